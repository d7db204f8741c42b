"""Any order of edits, solves, questions, rankings, filters, scenarios, ticks, undo, saving and reopening.

Beside the session runs a plain record of what the user asked for, and every front is checked against brute force.
"""

import tempfile
from dataclasses import replace
from itertools import product
from pathlib import Path
from random import Random
from threading import Event

import numpy as np
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, precondition, rule

import solver
from solver.choice.ranking import Ranking
from solver.choice.result import Result
from solver.choice.view import NO_COLOUR, Layout
from solver.front import listing_of, make_front
from solver.importing.formats.sources import pasted_source
from solver.importing.reload.reloading import reload
from solver.importing.reload.updates import read_update
from solver.problem import model_of
from solver.questions.adjust import adjust
from solver.search.optimum import Effort
from solver.session import on_demand, scenarios, shortlist
from solver.session.comparison import Comparison, columns_of
from solver.session.decision import Decision
from solver.session.session import POINTS_OF_VIEW, Session
from solver.storage.project_file import dump_decision, load_decision
from solver.storage.saving import save_decision
from solver.table import edits, rules
from solver.table.building import build_problem
from solver.table.columns import Column, Rating
from solver.table.funding import Funding, Tick
from solver.table.origin import Plan
from solver.table.table import ROLES, CriterionSpec, Row, Table

NAME, COST, JOBS, RISK, NEED, DISTRICT, ID = range(7)
CELLS = [
    ("Bridge", "$40", "9", "30%", "High", "North", "A1"),
    ("Clinic", "$25", "4", "5%", "High", "North", "A2"),
    ("Depot", "$30", "8", "20%", "Low", "South", "A3"),
    ("Library", "$15", "2", "10%", "Low", "South", "A4"),
    ("Park", "$10", "1", "0%", "High", "East", "A5"),
    ("School", "$35", "7", "15%", "Low", "East", "A6"),
]
HEADERS = ("Project", "Cost", "Jobs", "Risk", "Need", "District", "Id")
SCALE = Rating((("High", "3"), ("Low", "1")))
START = Table(
    columns=tuple(Column(at, name, kind=SCALE) if at == NEED else Column(at, name) for at, name in enumerate(HEADERS)),
    rows=tuple(Row(at, cells) for at, cells in enumerate(CELLS)),
    name_column=NAME,
    id_column=ID,
    cost_column=COST,
    criteria=(CriterionSpec(JOBS, "max"), CriterionSpec(RISK, "min"), CriterionSpec(NEED, "max")),
    budget="90",
)
picks = st.integers(0, 59)
orders = st.randoms(use_true_random=False)


def pick(things, number):
    return things[number % len(things)]


def efficient_totals(problem, ways):
    """Of every feasible plan, in gains."""
    knapsack = model_of(problem).knapsack
    taken = product(*([None, *ways.items(project)] for project in range(ways.projects)))
    subsets = np.array([ways.chosen([item for item in items if item is not None]) for items in taken])
    totals = np.unique(subsets[knapsack.allows(subsets)] @ knapsack.gains, axis=0)
    return {tuple(own) for own in totals if (totals >= own).all(axis=1).sum() == 1}


def front_content(result):
    front = result.front
    details = front.status, front.stopped, front.gap, front.margins, front.statistics, listing_of(front).vast
    return result.table, list(front), result.findings, details


def content_of(decision):
    """All that a user can tell of the work."""
    fronts = [result and front_content(result) for result in (decision.result, decision.previous)]
    view = (
        decision.view.filters,
        decision.view.ranking,
        decision.view.layout,
        decision.view.shown.tolist(),
        decision.view.selected,
    )
    findings = on_demand.ranking_finding(decision), on_demand.finding_for(on_demand.for_inside(decision))
    verdicts = [str(decision.judge(entry.funding)) for entry in decision.shortlist], str(decision.current_judgement)
    return (
        decision.table,
        decision.shortlist,
        decision.intent,
        decision.notes,
        decision.out_of_date,
        fronts,
        view,
        findings,
        verdicts,
    )


def undoable(decision):
    table = decision.showing(0).table
    return table, [(each.name, each.setup, each.shortlist, each.intent.filters) for each in decision.scenarios]


def every_content_of(decision):
    """The front before the last is kept only while its scenario is in view, and saved only for the base."""
    session = Session.of(replace(decision, previous=None) if decision.others else decision)
    places = range(len(decision.scenarios))
    return decision.place, [content_of(session.showing(place).without_previous().decision) for place in places]


def has_portfolios(machine):
    return machine.decision.result is not None and len(machine.decision.result.front) > 0


class User(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.folder = tempfile.TemporaryDirectory()
        self.session = Session.of(Decision(START))
        self.past, self.future = [], []
        self.weights = {0: {}}  # by scenario and column
        self.solved_projects = []
        self.pending = None  # a front or a reply that is still on its way

    def teardown(self):
        self.folder.cleanup()

    @property
    def decision(self):
        return self.session.decision

    @property
    def table(self):
        return self.decision.table

    def change(self, session):
        if undoable(session.decision) != undoable(self.decision):
            self.past, self.future = [*self.past, undoable(self.decision)], []
        self.session = session

    def edit(self, make, *arguments):
        try:
            table = make(self.table, *arguments)
        except solver.InputError:
            return
        before = self.decision.scenarios
        self.change(self.session.edited("editing", table))
        for old, new in zip(before, self.decision.scenarios, strict=True):
            if old.id != self.decision.id and self.decision.place:
                assert new.setup == old.setup.within(table)
            elif old.setup == before[self.decision.place].setup:
                assert new.setup.on(table) == table
        if self.habit and self.decision.out_of_date:
            self.solve(self.habit, late=False)
        if self.habit and self.decision.out_of_date:
            self.undo(1)

    def row(self, number):
        return pick(self.table.rows, number).id

    def column(self, number):
        return pick(self.table.columns, number).id

    @initialize(habit=st.sampled_from([3, 2, 1, None]), random=orders)
    def start(self, habit, random):
        """Left to chance, few edits would be followed by a solve. So most users solve after each, out of habit."""
        self.habit = habit
        self.solve(habit or 2, late=False)
        self.rank("weights", random)

    @rule(row=picks, column=picks, text=st.sampled_from(["3", "12.5", "Low", "North", "", "-2", "<b>\x00é"]))
    def type_in_a_cell(self, row, column, text):
        self.edit(edits.set_cells, {(self.row(row), self.column(column)): text})

    @rule(row=picks, how=st.sampled_from(["switch", "delete", "duplicate", "plan", "sort", "include", "exclude"]))
    def change_rows(self, row, how):
        ids, count = [self.row(row)], len(self.table.rows)
        if how == "switch":
            self.edit(edits.enable_rows, ids, not pick(self.table.rows, row).enabled)
        elif how == "delete" and count > 2:
            self.edit(edits.delete_rows, ids)
        elif how == "duplicate" and count < 8:
            self.edit(edits.duplicate_rows, ids)
        elif how == "plan":
            self.edit(edits.set_current, ids, ids[0] not in self.table.current)
        elif how == "sort":
            self.edit(edits.sort_rows, self.column(row), row % 2 == 0)
        elif how in ("include", "exclude"):
            self.edit(edits.set_lock, ids, how)

    @rule(column=picks, role=st.sampled_from(ROLES))
    def change_a_role(self, column, role):
        self.edit(edits.set_role, self.column(column), role)

    @rule(number=picks)
    def switch_a_criterion(self, number):
        criterion = pick([*self.table.criteria, CriterionSpec(self.table.cost_column, "min", False)], number)
        self.edit(edits.set_criterion, criterion.column, criterion.sense, not criterion.enabled)
        if number % 2 and has_portfolios(self):
            self.rank("weights", Random(number))

    @rule(column=picks, how=st.sampled_from(["rename", "delete", "rate", "combine"]))
    def change_columns(self, column, how):
        own, name = self.column(column), edits.unused_column_name(self.table)
        if how == "rename":
            self.edit(edits.rename_column, own, name)
        elif how == "delete":
            self.edit(edits.delete_column, own)
        elif how == "rate" and NEED in self.table.column_at:
            self.edit(edits.set_kind, NEED, Rating((("High", str(column)), ("Low", "0.5"))))
        elif how == "combine" and {JOBS, RISK} <= self.table.column_at.keys():
            self.edit(edits.add_combined, name, [(JOBS, "0.5"), (RISK, "-2")])
            self.edit(edits.set_role, self.table.columns[-1].id, "max")

    @rule(number=picks, keep_edits=st.booleans())
    def reload(self, number, keep_edits):
        """From a table in another order, that lacks one project, has a new one, and prices another anew."""
        rows = [list(cells) for cells in CELLS[::-1]]
        pick(rows, number)[COST] = f"${number + 1}"
        rows[number // 10] = ["Wharf", "$20", "5", "25%", "Low", "South", "A7"]
        source = pasted_source("\n".join("\t".join(cells) for cells in (HEADERS, *rows)))
        self.edit(lambda table: reload(table, read_update(table, source, Plan()), keep_edits=keep_edits).table)

    @rule(budget=st.sampled_from(["0", "60", "90", "200", "none", ""]))
    def set_the_budget(self, budget):
        self.edit(lambda table: replace(table, budget=budget))

    @rule(number=picks)
    def add_or_remove_a_rule(self, number):
        budgets = tuple(rules.GroupAmount(name, at_most="45") for name in ("North", "South", "East"))
        new = pick(
            [
                rules.Options(DISTRICT, exactly=number % 2 == 0),
                rules.GroupLimits(column=COST, group=DISTRICT, amounts=budgets),
                rules.TotalLimit(column=COST, group=DISTRICT, at_most="50%"),
                rules.AverageLimit(column=RISK, at_most="0.15"),
                rules.CountLimit(at_least="2"),
                rules.Needs(self.row(number), self.row(number + 1)),
                rules.AllOrNone((self.row(number), self.row(number + 1))),
            ],
            number,
        )
        if set(new.used_columns) <= self.table.column_at.keys():
            self.edit(edits.toggle_rule, new)

    @rule(amount=st.sampled_from([None, "20", "45"]))
    def set_the_funds(self, amount):
        if DISTRICT in self.table.column_at:
            funds = [rules.Fund("Bonds", "50"), rules.Fund("Grant", amount, (), ((DISTRICT, "North"),))]
            self.edit(edits.with_funds, funds if amount else [])

    @rule(number=picks, how=st.sampled_from(["duplicate", "duplicate", "rename", "delete"]))
    def change_scenarios(self, number, how):
        before, name = self.decision, f"Case {number}"
        if how == "delete":
            self.change(self.session.restructured("deleting", scenarios.deleted(before)))
            assert len(self.decision.others) == len(before.others) - bool(before.place)
        elif scenarios.place_of(before, name) is not None:
            return
        elif how == "rename" and before.place:
            self.change(self.session.restructured("renaming", scenarios.renamed(before, name)))
        elif len(before.others) < 2:
            self.change(self.session.restructured("duplicating", scenarios.duplicated(before, name)))
            self.weights[self.decision.id] = self.weights[before.id]
            assert (self.table, self.decision.out_of_date) == (before.table, before.out_of_date)

    @precondition(lambda self: self.decision.others)
    @rule(number=picks)
    def switch(self, number):
        place = number % len(self.decision.scenarios)
        own, self.session = self.decision.scenarios[place], self.session.showing(place)
        assert (self.decision.name, self.decision.shortlist, self.table.rules) == (
            own.name,
            own.shortlist,
            own.setup.rules,
        )

    @precondition(lambda self: self.table.active_criteria and scenarios.place_of(self.decision, "Chair") is None)
    @rule(weight=st.sampled_from([1, 7]))
    def add_a_point_of_view(self, weight):
        before, columns = self.decision, [each.column for each in self.table.active_criteria]
        lines = [["", *(self.table.column(each).name for each in columns)], ["Chair", *[str(weight)] * len(columns)]]
        self.change(self.session.restructured(POINTS_OF_VIEW, scenarios.with_points_of_view(before, lines)))
        chair = self.session.showing(len(before.scenarios)).decision
        self.weights[chair.id] = dict.fromkeys(columns, weight)
        assert self.decision.place == before.place and (before.out_of_date or chair.result is before.result)

    @precondition(lambda self: self.decision.choice is not None and not self.decision.out_of_date)
    @rule(number=picks, repair=st.booleans())
    def tick(self, number, repair):
        before = self.decision.choice.funding
        row = pick(self.decision.result.rows, number).id
        self.change(self.session.shortlisted("ticking", shortlist.ticking(self.decision, Tick(row, row not in before))))
        choice = self.decision.choice
        assert set(choice.funding) ^ set(before) == {row}
        *_, answer = adjust(choice.result, choice.chosen, choice.chosen, choice.entry.ticks, 1, Effort(threads=1))
        if repair and answer.proposals:
            funding = choice.result.funding_of(pick(answer.proposals, number).chosen)
            self.change(self.session.shortlisted("repairing", shortlist.adjusting(self.decision, funding)))
            assert self.decision.choice.judgement.feasible and self.decision.marked.funding == funding
            assert all((tick.row in funding) == tick.funded for tick in answer.ticks)

    @rule(thinning=st.sampled_from([0, 1, 1, 2, 3]), late=st.booleans())
    def solve(self, thinning, late):
        """0 stops it at once. From 2 on, only some of the front is listed, as for a large problem."""
        try:
            problem = build_problem(self.table)
        except solver.InputError:
            return
        stop = Event()
        if not thinning:
            stop.set()
        front = solver.solve(problem, stop=stop, threads=1)
        if thinning > 1 and len(front):
            some, margins = listing_of(front).chosen[::thinning], (1000,) * len(problem.criteria)
            front = make_front(problem, some, margins, True, status="partial", statistics=front.statistics)
        result = Result(self.table, front)
        self.send(self.session.precomputed(result) if late else result, late)

    @precondition(lambda self: on_demand.can_ask(self.decision))
    @rule(number=picks, late=st.booleans())
    def ask(self, number, late):
        decision = self.decision
        portfolios = [
            decision.selected or Funding(),
            decision.table.current_funding,
            *(entry.funding for entry in decision.shortlist),
        ]
        questions = [
            on_demand.for_ranking(decision),
            on_demand.for_inside(decision),
            on_demand.for_more(decision, number % decision.result.space.criteria),
            on_demand.for_beating(decision, pick(portfolios, number)),
        ]
        if questions := list(filter(None, questions)):
            reply = on_demand.answered(pick(questions, number), Effort(threads=1))
            self.send(self.session.precomputed_reply(reply) if number % 2 else reply, late)

    def send(self, outcome, late):
        if late:
            self.pending = outcome
        elif isinstance(outcome, Result):
            self.session = self.session.solved(outcome)
            self.solved_projects.append(outcome.table)
        else:
            self.session = self.session.answered(outcome)

    @precondition(lambda self: self.pending is not None)
    @rule()
    def deliver(self):
        pending, self.pending = self.pending, None
        self.send(pending, late=False)

    @precondition(has_portfolios)
    @rule(by=st.sampled_from(["", "weights", "goals"]), random=orders)
    def rank(self, by, random):
        result = self.decision.result
        weights = {column: float(random.choice([0, 10, 90])) for column in result.criterion_columns}
        goals = tuple(random.choice([None, 0.2, 12.0]) for _ in weights)
        before = self.decision.scenarios
        self.session = self.session.ranked(Ranking(by, tuple(weights.values()), goals))
        follows = [not self.decision.place and each.intent.ranking == before[0].intent.ranking for each in before]
        for each, following in zip(before, follows, strict=True):
            if following or each.id == self.decision.id:
                self.weights[each.id] = {**self.weights[each.id], **weights}
            else:
                assert each in self.decision.scenarios

    @precondition(has_portfolios)
    @rule(number=picks, how=st.sampled_from(["low", "high", "hold", "plan", "few", "order", "reset"]), random=orders)
    def filter(self, number, how, random):
        space, filters = self.decision.result.space, self.decision.view.filters
        axis = number % len(space.axes)
        bound = str(space.decimals(pick(space.steps, number))[axis])
        wanted = {
            "low": filters.with_range(axis, bound, None),
            "high": filters.with_range(axis, None, bound),
            "hold": filters.with_holding(number % space.funded.shape[1], number < 30),
            "plan": replace(filters, beats_current=bool(self.table.current)),
            "few": replace(filters, few=2),
            "order": replace(filters, importance=tuple(random.sample(range(space.criteria), space.criteria))),
        }
        self.change(self.session.unfiltered() if how == "reset" else self.session.filtered(wanted[how]))
        assert self.decision.view.filters == wanted.get(how, type(filters)())

    @precondition(has_portfolios)
    @rule(number=picks, random=orders)
    def look(self, number, random):
        space = self.decision.result.space
        axes = range(len(space.axes))
        layout = Layout(
            *random.choices(axes, k=2), random.choice([NO_COLOUR, *axes]), (*random.sample(axes, len(axes)),)
        )
        position = pick([None, *range(len(space))], number)
        self.session = self.session.laid_out(layout).selecting(position).noted("title", {"draft": [number]})
        assert (self.decision.view.layout, self.decision.view.selected) == (layout, position)

    @precondition(lambda self: self.decision.selected is not None)
    @rule(choose=st.booleans())
    def shortlist(self, choose):
        entries = shortlist.with_entry(self.decision, self.decision.selected)
        self.change(self.session.shortlisted("shortlisting", shortlist.with_choice(entries, 0) if choose else entries))

    @precondition(lambda self: self.past)
    @rule(steps=st.integers(1, 3))
    def undo(self, steps):
        for _ in range(min(steps, len(self.past))):
            self.future.append(undoable(self.decision))
            self.travel(self.session.done[-1], self.session.undo())
            assert undoable(self.decision) == self.past.pop()

    @precondition(lambda self: self.future)
    @rule()
    def redo(self):
        self.past.append(undoable(self.decision))
        self.travel(self.session.undone[-1], self.session.redo())
        assert undoable(self.decision) == self.future.pop()

    def travel(self, step, session):
        """Weights go back in time only with the points of view, and with a scenario that comes back."""
        present = {each.id for each in self.decision.scenarios if step.text != POINTS_OF_VIEW}
        self.weights |= {each.id: each.intent.ranking.weights for each in step.scenarios if each.id not in present}
        self.session = session

    @rule()
    def save_and_reopen(self):
        path = Path(self.folder.name) / "plan.mokp"
        assert save_decision(path, self.decision) == []
        self.session = Session.of(load_decision(path.read_bytes())[0])
        self.past, self.future, self.solved_projects, self.pending = [], [], [], None

    @invariant()
    def what_is_reopened_is_what_was_saved(self):
        decision, notices = load_decision(dump_decision(self.decision))
        assert (every_content_of(decision), notices) == (every_content_of(self.decision), [])
        assert self.decision.others or content_of(Session.of(decision).decision) == content_of(self.decision)

    @invariant()
    def the_view_fits_the_front(self):
        decision, view = self.decision, self.decision.view
        assert (len(self.session.done), len(self.session.undone)) == (len(self.past), len(self.future))
        if decision.result is not None:
            weights = self.weights[decision.id]
            assert view.ranking.weights == tuple(weights.get(c, 50) for c in decision.result.criterion_columns)
            assert len(view.shown) == len(decision.result.front)
            assert view.selected is None or view.selected in range(len(view.shown))
            assert all(words for words, _ in view.filters.described(decision.result.space))
            assert not columns_of(decision) or Comparison(columns_of(decision)).totals()

    @invariant()
    def a_state_that_was_solved_has_its_front(self):
        assert self.table not in self.solved_projects or not self.decision.out_of_date

    @invariant()
    def what_is_called_efficient_is(self):
        decision, result = self.decision, self.decision.result
        if result is None or decision.out_of_date:
            return
        problem = build_problem(self.table)
        assert result.front.problem.items == problem.items
        assert list(map(str, result.front.problem.rules)) == list(map(str, problem.rules))
        assert model_of(result.front.problem).fingerprint == model_of(problem).fingerprint
        efficient, gains = efficient_totals(problem, self.table.ways), model_of(problem).knapsack.gains
        listed = [tuple(totals) for totals in result.space.chosen @ gains]
        assert result.front.status == "partial" or sorted(listed) == sorted(efficient)
        for rows in [
            *map(result.funding_of, result.space.chosen),
            self.table.current,
            *(e.funding for e in decision.shortlist),
        ]:
            assert decision.judge(rows).word != "efficient" or tuple(result.chosen(rows) @ gains) in efficient


TestUser = User.TestCase
TestUser.settings = settings(max_examples=30, stateful_step_count=35)
