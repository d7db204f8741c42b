"""What follows a column or a row through changes, what undo brings back, and the one judgement."""

from dataclasses import replace

import numpy as np
import pytest

import solver
from solver.choice.explaining import gains_and_losses
from solver.choice.filters import Filters
from solver.choice.ranking import Ranking
from solver.choice.result import Result
from solver.choice.view import Layout
from solver.front import make_front
from solver.generating import random_problem
from solver.search.optimum import Effort
from solver.session import on_demand, shortlist
from solver.session.comparison import Comparison, columns_of
from solver.session.decision import Decision
from solver.session.session import Session
from solver.table import edits
from solver.table.building import build_problem
from solver.table.funding import Funding
from solver.table.table import table_of
from solver.text.units import Unit
from tests.support import points

BASE = table_of(random_problem(9, 3))
COST, FIRST, SECOND, THIRD = range(1, 5)


def solved(table):
    return Result(table, solver.solve(build_problem(table)))


def solving(session, table):
    return session.edited("editing", table).solved(solved(table))


@pytest.fixture
def session():
    return Session.of(Decision(BASE, solved(BASE)))


def test_weights_filters_and_layout_rest_while_their_criterion_is_off(session):
    filters = Filters(importance=(1, 0, 2)).with_range(0, "100", None).with_range(2, "120", None)
    session = session.ranked(Ranking("weights", (70, 20, 10))).filtered(filters).laid_out(Layout(0, 2, 1, (2, 0, 3, 1)))
    before = session.decision.view
    session = solving(session, edits.set_criterion(BASE, FIRST, "max", enabled=False))
    view = session.decision.view
    assert (view.ranking.weights, view.layout) == ((20, 10), Layout(None, 1, 0, (1, 2, 0)))
    assert view.filters == Filters(importance=(0, 1)).with_range(1, "120", None)
    session = session.ranked(Ranking("weights", (25, 10))).filtered(view.filters.with_range(1, "130", None))
    view = solving(session, BASE).decision.view
    assert (view.ranking.weights, view.layout) == ((70, 25, 10), before.layout)
    assert view.filters == filters.with_range(2, "130", None)


def test_a_new_criterion_gets_the_usual_weight_and_no_goal(session):
    session = session.ranked(Ranking("goals", (70, 20, 10), (300, None, 200)))
    decision = solving(session, edits.set_criterion(BASE, COST, "min")).decision
    assert decision.view.ranking == Ranking("goals", (70, 20, 10, 50), (300, None, 200, None))
    assert decision.ranking_for(decision.result) == Ranking("goals", goals=(300, None, 200, None))


def test_numbers_that_rank_nothing_are_not_the_users_ranking(session):
    for ranking in (Ranking("", (70, 20, 10)), Ranking("weights", (0, 0, 0)), Ranking("goals", (), (None,) * 3)):
        decision = session.ranked(ranking).decision
        assert decision.ranking_for(decision.result) == Ranking()


def test_renaming_and_sorting_keep_the_front_the_filters_and_the_selection(session):
    session = session.filtered(Filters().with_holding(0, True)).selecting(1)
    before = session.decision
    after = session.edited("sorting", edits.sort_rows(edits.set_cells(BASE, {(0, 0): "Pool"}), COST, True)).decision
    assert (after.out_of_date, points(after.result.front)) == (False, points(before.result.front))
    assert [words for words, _ in after.view.filters.described(after.result.space)] == ["With Pool"]
    assert (after.view.shown.tolist(), after.view.selected) == (before.view.shown.tolist(), 1)


def test_other_edits_leave_the_front_out_of_date(session):
    for edited in (
        replace(BASE, budget="1"),
        edits.set_cells(BASE, {(0, FIRST): "101"}),
        edits.set_cells(BASE, {(0, FIRST): "many"}),
        edits.set_role(BASE, FIRST, "min"),
        edits.enable_rows(BASE, {0}, False),
    ):
        decision = session.edited("editing", edited).decision
        assert (decision.out_of_date, decision.result) == (True, session.decision.result)


def test_a_budget_that_is_missing_is_not_the_same_as_none(session):
    unlimited = solving(session, replace(BASE, budget="none"))
    assert unlimited.edited("the budget", replace(BASE, budget="")).decision.out_of_date


def test_undo_and_redo_bring_back_each_states_front_and_the_users_pick(session):
    session = session.selecting(2)
    states = [session]
    for budget in ("100", "150", "200"):
        states.append(session := solving(session, replace(BASE, budget=budget)))
    for state in states[-2::-1]:
        left, session = session.decision.result, session.undo()
        assert (session.decision.result, session.decision.previous) == (state.decision.result, left)
    assert (session.decision.view.selected, session.redo().decision.result) == (2, states[1].decision.result)


def test_a_front_that_arrives_after_undo_waits_for_redo(session):
    late = solved(replace(BASE, budget="100"))
    after = session.edited("the budget", late.table).undo().solved(late)
    assert (after.decision.result, after.redo().decision.result) == (session.decision.result, late)


def test_a_drag_is_one_step_and_holds_the_selection_still(session):
    space, selected = session.decision.result.space, session.decision.view.selected
    for _ in range(2):
        start = session.decision.view.filters
        for low in (0, space.best[0] - len(session.done)):
            session = session.filtered(start.with_range(0, str(low), None), dragging=True)
            assert session.decision.view.selected == selected
        session = session.filtered(session.decision.view.filters)
        assert session.decision.view.selected == (selected := 0)
    assert [step.text for step in session.done] == ["filtering"] * 2
    assert session.undo().undo().decision.view.shown.all()


def test_a_change_that_fails_is_not_made(session):
    with pytest.raises(IndexError):
        session.filtered(Filters().with_range(9, "1", None))
    assert (session.done, session.decision.view.filters) == ((), Filters())


def test_a_portfolio_is_judged_under_each_new_front(session):
    rows = session.selecting(0).decision.selected
    session = session.shortlisted("shortlisting", shortlist.with_entry(session.decision, rows))
    projects = {
        "Fits the budget and rules, and no plan beats it": BASE,
        f"Over budget by {session.decision.result.front[0].cost - 10}": replace(BASE, budget="10"),
        "Fits the budget and rules, but is beaten by 1 other plan": replace(BASE, budget="9999"),
        f"Holds {BASE.names[min(rows)]}, deleted or switched off": edits.delete_rows(BASE, {min(rows)}),
    }
    assert [str(solving(session, table).decision.judge(rows)) for table in projects.values()] == list(projects)
    stale = session.edited("the budget", replace(BASE, budget="10")).decision
    assert str(stale.judge(rows)) == "Fits the budget and rules, and no plan beats it (before the latest changes)"


def test_a_plan_with_a_project_switched_off_is_infeasible_everywhere():
    rest = solved(edits.enable_rows(BASE, {0}, False))
    table = replace(rest.table, current=(0, *rest.funding_of(rest.space.chosen[0])))
    decision = Session.of(Decision(table, rest)).decision
    assert str(decision.current_judgement) == "Holds Item 1, deleted or switched off"
    assert Comparison(columns_of(decision)).totals()[0].cells == ["no"]
    back_on = Session.of(decision).edited("using", edits.enable_rows(table, {0}, True)).decision
    assert (back_on.current_judgement.word, np.shape(back_on.current_judgement.steps)) == ("not judged", (4,))


def test_a_comparison_gives_the_mean_of_a_percentage_beside_its_total():
    table = edits.set_unit(edits.set_cells(BASE, {(0, FIRST): "0.1", (1, FIRST): "0.25"}), FIRST, Unit(suffix="%"))
    decision = Decision(table, solved(table))
    decision = replace(decision, shortlist=shortlist.with_entry(decision, Funding((0, 1))))
    lines = Comparison(columns_of(decision)).totals()
    shown = [(line.title, *map(line.unit.show, line.cells)) for line in lines[2:4]]
    assert shown == [("value1 (sum)", "35%"), ("value1 (mean)", "17.5%")]
    assert lines[4].title == "value2"


def listing_only(whole, positions):
    details = {"status": "partial", "statistics": whole.front.statistics}
    return Result(whole.table, make_front(whole.front.problem, whole.space.chosen[positions], **details))


def test_a_later_search_keeps_what_is_shortlisted_or_proven_and_an_answer_joins_it():
    whole = solved(table_of(random_problem(16, 3)))
    rows = [whole.funding_of(chosen) for chosen in whole.space.chosen]
    session = Session.of(Decision(whole.table, listing_only(whole, [0, 1, 2, 3])))
    session = session.shortlisted("shortlisting", shortlist.with_entry(session.decision, rows[1]))
    session = session.answered(on_demand.answered(on_demand.for_beating(session.decision, rows[2]), Effort()))
    late = on_demand.answered(on_demand.for_beating(session.decision, rows[5]), Effort())
    decision = session.selecting(1).solved(listing_only(whole, [4])).answered(late).decision
    assert [decision.result.funding_of(chosen) for chosen in decision.result.space.chosen] == [
        rows[at] for at in (1, 2, 4, 5)
    ]
    assert [decision.judge(rows[at]).word for at in (1, 2, 5)] == ["unbeaten", "efficient", "efficient"]


@pytest.mark.parametrize(
    ("filters", "word"),
    [
        (Filters().with_range(0, "0", None), "efficient"),
        (Filters().with_range(0, None, "200"), "unbeaten"),
        (Filters().with_range(3, None, "150"), "unbeaten"),
        (Filters().with_holding(0, True), "unbeaten"),
    ],
)
def test_a_complete_part_proves_its_portfolios_efficient_only_above_floors(filters, word):
    session = Session.of(Decision(BASE, listing_only(solved(BASE), [0]))).filtered(filters)
    decision = session.answered(on_demand.answered(on_demand.for_inside(session.decision), Effort())).decision
    assert decision.result.words(on_demand.finding_for(on_demand.for_inside(decision))).startswith("Complete inside")
    assert {decision.judge(decision.result.funding_of(each)).word for each in decision.result.space.chosen} == {word}


def test_a_change_in_a_total_of_percentages_says_what_it_is():
    space = solved(edits.set_unit(BASE, FIRST, Unit(suffix="%"))).space
    gained, _ = gains_and_losses(space, np.array([1, 1, 0, 0]))
    assert gained == ["value1 +100% (a sum of percentages)", "value2 +1"]
