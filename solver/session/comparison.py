"""Scenarios and shortlisted plans side by side. Each is judged under its own scenario's rules."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from typing import Literal

from solver.choice.choice import Choice
from solver.choice.result import Entry
from solver.questions.compromise import Compromise, compromise
from solver.questions.words import OF_THE_RANGE
from solver.search.optimum import Effort
from solver.session import front_cache
from solver.session.decision import Decision
from solver.session.scenarios import differences, preference_words
from solver.session.shortlist import current_plan
from solver.table.funding import AS_ASKED, Funding
from solver.table.way_words import way_cells
from solver.text.amounts import percent, percent_at_most
from solver.text.names import counted, isolated, listing
from solver.text.units import NO_UNIT, Unit

FUNDED, NOT_FUNDED = "●", "–"


@dataclass(frozen=True, eq=False)
class Column:
    """A scenario with its choice, another plan on the shortlist of the scenario in view, or the current plan."""

    kind: Literal["scenario", "shortlisted", "current", "compromise"]
    title: str
    decision: Decision  # with its scenario in view
    choice: Choice | None  # None while it is not solved, and where no plan fits

    @property
    def funding(self) -> Funding:
        return Funding() if self.choice is None else self.choice.entry.funding

    @property
    def solved(self) -> bool:
        return self.decision.result is not None and not self.decision.out_of_date

    @property
    def state(self) -> str:
        """The answer to "Fits the budget and rules?"."""
        if not self.solved:
            return "not solved" if self.decision.result is None else "out of date"
        if self.kind == "compromise":
            return "yes, in all"
        return "no plan fits" if self.choice is None else self.choice.judgement.title


@dataclass(frozen=True)
class Line:
    """`best` are the columns that lead on it among those that fit, where they differ."""

    title: str
    cells: Sequence[Decimal | str]
    unit: Unit = NO_UNIT
    best: tuple[int, ...] = ()
    row: int | None = None  # of a project


def scenario_columns(decision: Decision, places: Sequence[int] | None = None) -> list[Column]:
    """Each takes the front of any scenario that poses the same problem."""
    fronts = tuple(dict.fromkeys(each.result for each in decision.scenarios if each.result is not None))
    columns = []
    for place in range(len(decision.scenarios)) if places is None else places:
        own = decision.showing(place)
        if own.result is None or own.result.table is not own.table:
            known = fronts if own.result is None else (own.result, *fronts)
            own = replace(own, result=front_cache.front_for(own.table, known) or own.result)
        columns.append(Column("scenario", own.name, own, own.choice))
    return columns


def columns_of(decision: Decision) -> list[Column]:
    """Every scenario, then the other plans on the shortlist, then the current plan."""
    columns = scenario_columns(decision) if decision.others else []
    shown = [columns[decision.place].funding] if columns else []
    entries = [entry for entry in decision.shortlist if entry.funding not in shown]
    columns += (Column("shortlisted", entry.name, decision, decision.as_choice(entry)) for entry in entries)
    columns += (Column("current", entry.name, decision, decision.as_choice(entry)) for entry in current_plan(decision))
    return columns


def has_comparison(decision: Decision) -> bool:
    return bool(decision.others) or len(decision.shortlist) > 1 or bool(decision.shortlist and decision.table.current)


@dataclass(frozen=True, eq=False)
class Comparison:
    columns: Sequence[Column]

    @property
    def _decision(self) -> Decision:
        return self.columns[0].decision

    def differences(self) -> list[list[str]]:
        """For each column that is a scenario, what sets it apart from the base. For the base, its weights or goals."""
        return list(map(self._differences, self.columns))

    @staticmethod
    def _differences(column: Column) -> list[str]:
        own = column.decision
        if column.kind != "scenario":
            return [f"Under the rules of {isolated(own.name)}"] * (column.kind != "compromise" and bool(own.others))
        if own.place:
            return differences(own, own.scenarios[own.place]) or ["The same as Base"]
        return list(filter(None, [preference_words(own.table, own.intent)]))

    def totals(self) -> list[Line]:
        """Whether each fits, its budget and cost, every criterion that any of them has, and the number of projects."""
        table = self._decision.table
        money = table.unit(table.cost_column)
        lines = [Line("Fits the budget and rules", [each.state for each in self.columns])]
        budgets = [each.decision.table.budget_amount for each in self.columns]
        if len(set(budgets)) > 1:
            pairs = zip(self.columns, budgets, strict=True)
            cells = [
                "" if each.kind == "compromise" else "none" if budget is None else budget for each, budget in pairs
            ]
            lines.append(Line("Budget", cells, money))
        if table.cost_column is not None:
            costs = ["" if c.choice is None else c.choice.result.cost_of(c.choice.chosen) for c in self.columns]
            lines.append(Line(table.column(table.cost_column).name, costs, money))
        senses = {spec.column: spec.sense for each in self.columns for spec in each.decision.table.active_criteria}
        for column, sense in senses.items():
            if column != table.cost_column:
                lines += self._criterion(column, 1 if sense == "max" else -1)
        counts = ["" if c.choice is None else Decimal(c.choice.result.count(c.choice.chosen)) for c in self.columns]
        return [*lines, Line("Projects funded", counts)]

    def _criterion(self, column: int, sign: int) -> list[Line]:
        table = self._decision.table
        name, unit = table.column(column).name, table.unit(column)
        known = {
            at: c.choice for at, c in enumerate(self.columns) if c.choice and column in c.choice.result.table.column_at
        }
        totals = {at: each.result.table.ways.total(column, each.chosen) for at, each in known.items()}
        fitting = {at: sign * value for at, value in totals.items() if known[at].judgement.feasible}
        best = tuple(
            at for at, value in fitting.items() if value == max(fitting.values()) and len(set(totals.values())) > 1
        )
        cells = [totals.get(at, "") for at in range(len(self.columns))]
        if not table.wants_mean(column):
            return [Line(name, cells, unit, best)]
        means = {
            at: round(totals[at] / count, 4) for at, each in known.items() if (count := each.result.count(each.chosen))
        }
        return [
            Line(f"{name} (sum)", cells, unit, best),
            Line(f"{name} (mean)", [means.get(at, "") for at in range(len(cells))], unit),
        ]

    @cached_property
    def groups(self) -> dict[str, list[int]]:
        """The rows that are funded in some, in all and in none of the columns that have a plan."""
        plans = [each.funding for each in self.columns if each.choice is not None]
        holders = Counter(row for plan in plans for row in plan)
        rows = list(dict.fromkeys([*self._decision.table.item_at, *holders]))
        return {
            "contested": [row for row in rows if 0 < holders[row] < len(plans)],
            "funded_in_all": [row for row in rows if holders[row] == len(plans) > 0],
            "funded_in_none": [row for row in rows if not holders[row]],
        }

    def summary(self) -> str:
        some, every, none = (len(rows) for rows in self.groups.values())
        return (
            f"{counted(every, 'project is', 'projects are')} funded "
            f"in all of these, {some:,} in some, and {none:,} in none."
        )

    def projects(self, group: str) -> list[Line]:
        """Those that most of the columns fund come first."""
        rows = sorted(self.groups[group], key=lambda row: -sum(row in each.funding for each in self.columns))
        return [Line(self._label(row), [self._mark(each, row) for each in self.columns], row=row) for row in rows]

    def _label(self, row: int) -> str:
        return next((each for each in self.columns if row in each.funding), self.columns[0]).decision.label_of(row)

    @staticmethod
    def _mark(column: Column, row: int) -> str:
        table, choice = column.decision.table, column.choice
        if choice is None or row not in column.funding:
            return "" if choice is None else NOT_FUNDED
        if row not in table.item_at or row not in choice.result.item_at:
            return "new" if row in table.item_at else "switched off" if row in table.row_at else "deleted"
        way = column.funding[row]
        if way.terms == AS_ASKED.terms:
            return FUNDED
        cells = way_cells(choice.result.table, choice.result.item_of(row, way))
        shown = [cells.get("Start", "")] * bool(way.delay) + [cells.get("Level", "")] * (way.share != 1)
        return " ".join([FUNDED, *shown])


def find_compromise(columns: Sequence[Column], effort: Effort) -> Compromise | None:
    """Between the columns that are scenarios. None unless each of those is solved and has a choice."""
    scenarios = [each for each in columns if each.kind == "scenario"]
    choices = [each.choice for each in scenarios if each.solved and each.choice and len(each.choice.result.front)]
    if not choices or len(choices) < len(scenarios):
        return None
    return compromise(choices, [each.title for each in scenarios], effort)


def compromise_entry(found: Compromise, columns: Sequence[Column], place: int) -> Entry:
    """As the scenario at this place has it, or else the first."""
    at = next((at for at, each in enumerate(columns) if each.kind == "scenario" and each.decision.place == place), 0)
    return columns[at].decision.entry_of(found.choices[at].result.funding_of(found.chosen[at]), "Compromise")


def with_compromise(columns: Sequence[Column], found: Compromise | None) -> list[Column]:
    if found is None or not found.chosen:
        return list(columns)
    first = columns[0].decision
    return [
        *columns,
        Column("compromise", "Compromise", first, first.as_choice(compromise_entry(found, columns, first.place))),
    ]


def compromise_sentences(found: Compromise, columns: Sequence[Column]) -> list[str]:
    if not found.chosen:
        if found.proof == "open":
            return ["No plan that fits every scenario was found in the time allowed."]
        return [f"No plan fits every scenario. These cannot all hold: {'; '.join(found.conflict)}."]
    names = [isolated(each.title) for each in columns if each.kind == "scenario"]
    losses = listing([f"{name} {regret_words(regret)}" for name, regret in zip(names, found.regrets, strict=True)])
    if found.proof != "open":
        proof = "No such plan asks less of the one that gives up most."
    elif 0 < found.within < 1:
        proof = f"Another may ask up to {percent_at_most(found.within)} less of the one that gives up most."
    else:
        proof = "It is not proven the best."
    return [
        "The compromise fits the budget and rules of every scenario.",
        f"Against the best that it could have alone, each gives up this much {OF_THE_RANGE}: {losses}.",
        proof,
    ]


def regret_words(regret: float) -> str:
    return percent(regret) if regret > 0 else "nothing"
