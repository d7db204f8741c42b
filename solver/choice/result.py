"""A front together with the table that it was solved from, which ties its positions to rows and columns."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cached_property

import numpy as np

from solver.choice.filters import Filters
from solver.choice.findings import Finding
from solver.choice.placing import Placer
from solver.choice.space import Space
from solver.front import Front, relisted
from solver.problem import Problem
from solver.search.optimum import Effort
from solver.table.building import item_keys, poses_same_problem
from solver.table.funding import Funding, Tick, Way
from solver.table.rules import TableRule
from solver.table.summaries import Option, options_of
from solver.table.table import Row, Table
from solver.text.names import isolated
from solver.text.units import Unit

_MOST_FINDINGS = 200
_SECONDS_TO_PLACE = 0.5


@dataclass(frozen=True, eq=False)
class Result:
    """A front, and the table as it stood when it was solved."""

    table: Table
    front: Front
    findings: tuple[Finding, ...] = ()  # the newest first
    placed: dict[Funding, Funding] = field(default_factory=dict)  # the funds found for plans that name none

    @cached_property
    def space(self) -> Space:
        table = self.table
        cost_name = None if table.cost_column is None else table.column(table.cost_column).name
        return Space(self.front, cost_name, self.cost_criterion, [table.unit(each) for each in self.axis_columns])

    @property
    def cost_criterion(self) -> int | None:
        cost, columns = self.table.cost_column, self.criterion_columns
        return columns.index(cost) if cost in columns else None

    @property
    def rows(self) -> tuple[Row, ...]:
        """The row behind each project, which is also its first item."""
        return self.table.active_rows

    @cached_property
    def item_at(self) -> dict[int, int]:
        return {row.id: item for item, row in enumerate(self.rows)}

    @cached_property
    def criterion_columns(self) -> list[int]:
        return [criterion.column for criterion in self.table.active_criteria]

    @cached_property
    def axis_columns(self) -> list[int]:
        """The column behind each axis of the space."""
        columns = dict.fromkeys([*self.criterion_columns, self.table.cost_column])
        return [column for column in columns if column is not None]

    @cached_property
    def axis_at(self) -> dict[int, int]:
        return {column: axis for axis, column in enumerate(self.axis_columns)}

    @cached_property
    def labels(self) -> list[str]:
        """Each item's id and name, to show."""
        return [self.table.label(row.id) for row in self.rows]

    @cached_property
    def _options(self) -> dict[int, Option]:
        return options_of(self.table)

    def information(self, item: int) -> dict[str, str]:
        """The item's cells, on one line each, in the columns that are neither its name nor in the problem."""
        at = self.table.row_at[self.rows[item].id]
        return {name: " ".join(texts[at].split()) for name, texts in self._information.items() if texts[at].strip()}

    @cached_property
    def _information(self) -> dict[str, Sequence[str]]:
        columns = self.table.columns
        return {name: self.table.texts(columns[at].id) for name, at in self.information_columns.items()}

    @cached_property
    def information_columns(self) -> dict[str, int]:
        used = {self.table.name_column, self.table.id_column, *self.axis_columns}
        return {column.name: at for at, column in enumerate(self.table.columns) if column.id not in used}

    def describe(self, item: int) -> str:
        """The item's name, numbers and information, a line each."""
        facts = {axis.name: axis.amount(axis.column.steps[item]) for axis in self.space.axes}
        lines = (f"{isolated(name)}: {text[:200]}" for name, text in (facts | self.information(item)).items())
        option = self._options.get(self.rows[item].id)
        return "\n".join([self.labels[item] + (f" ({option})" if option else ""), *lines])

    def mean_text(self, axis: int, chosen: np.ndarray) -> str:
        """Over a portfolio's projects, for an axis whose total makes little sense alone. Otherwise empty."""
        about, count = self.space.axes[axis], self.count(chosen)
        if not count or not self.table.wants_mean(self.axis_columns[axis]):
            return ""
        mean = about.column.decimal(about.column.steps[chosen].sum()) / count
        return about.unit.show(mean, 1 if about.unit.percent else 2)

    @cached_property
    def conflicting_rules(self) -> list[TableRule]:
        """The table's rules behind an infeasible front's conflict."""
        conflict, table = set(self.front.conflict), self.table
        return [rule for rule in table.active_rules if conflict and conflict & set(map(str, rule.build(table)))]

    def chosen(self, rows: Collection[int]) -> np.ndarray:
        """(items,) of bool for row ids, or for a funding. Rows that are not items are left out.

        A way that is no longer allowed becomes the first, and a fund that is not named one that has room.
        """
        ways = self.table.ways
        if not ways.extras:
            return ways.chosen([self.item_at[row] for row in rows if row in self.item_at])
        funding = rows if isinstance(rows, Funding) else Funding(rows)
        settled, loose = list[int](), list[int]()
        for row, way in self.placed.get(funding, funding).items():
            if row in self.item_at:
                item = self.item_of(row, way)
                (settled if ways.way[item].fund == way.fund else loose).append(item)
        return ways.chosen(self.placer.filled(settled, loose) if loose else settled)

    def item_of(self, row: int, way: Way) -> int:
        """The item of this way, or else the likest."""
        ways, project = self.table.ways, self.item_at[row]
        if (item := self._item_by_way.get((project, way))) is not None:
            return item
        return max(
            ways.items(project), key=lambda each: (ways.way[each].terms == way.terms, ways.way[each].fund == way.fund)
        )

    @cached_property
    def _item_by_way(self) -> dict[tuple[int, Way], int]:
        ways = self.table.ways
        return {pair: item for item, pair in enumerate(zip(ways.owner.tolist(), ways.way, strict=True))}

    @cached_property
    def placer(self) -> Placer:
        return Placer(self.front.problem, self.table.ways)

    def funded_like(
        self, chosen: np.ndarray, reference: Funding, effort: Effort, problem: Problem | None = None
    ) -> np.ndarray:
        """The same plan within the funds, if that can be, with as few moves between funds from the reference.

        A `problem` may differ from the front's in its amounts.
        """
        ways = self.table.ways
        if self.table.funds is None or not ways.extras:
            return chosen
        funds = {self.item_at[row]: way.fund for row, way in reference.items() if row in self.item_at}
        placer = self.placer if problem is None else Placer(problem, ways)
        return ways.chosen(placer.nearest(ways.taken(chosen).tolist(), funds, effort))

    def place(self, funding: Funding, effort: Effort) -> Funding:
        """Search for funds that can pay for a plan that does not name them all, and remember those."""
        if funding not in self.placed and self.table.funds is not None:
            found = self.funding_of(self.funded_like(self.chosen(funding), funding, effort))
            self.placed[funding] = funding.edited({row: funding[row]._replace(fund=found[row].fund) for row in found})
        return self.placed.get(funding, funding)

    def projects_in(self, chosen: np.ndarray) -> list[int]:
        return np.flatnonzero(chosen[: len(self.rows)]).tolist()

    def count(self, chosen: np.ndarray) -> int:
        return int(chosen[: len(self.rows)].sum())

    def cost_of(self, chosen: np.ndarray) -> Decimal:
        cost = self.space.model.cost
        return cost.decimal(cost.steps[chosen].sum())

    def totals_of(self, chosen: np.ndarray) -> list[Decimal]:
        """Of each criterion."""
        return [column.decimal(column.steps[chosen].sum()) for column in self.space.model.criteria]

    def money(self, amount: Decimal) -> str:
        return self.cost_unit.show(amount)

    @cached_property
    def cost_unit(self) -> Unit:
        return self.table.unit(self.table.cost_column)

    def funding_of(self, chosen: np.ndarray) -> Funding:
        ways, rows = self.table.ways, self.rows
        taken = ways.taken(chosen)
        return Funding(
            {rows[own].id: ways.way[item] for own, item in zip(ways.owner[taken].tolist(), taken.tolist(), strict=True)}
        )

    def funding_at(self, position: int) -> Funding:
        return self.funding_of(self.space.chosen[position])

    def entry_for(self, position: int, name: str) -> "Entry":
        funding = self.funding_at(position)
        return Entry(name, funding, tuple(self.table.names[row] for row in funding))

    def position_of(self, rows: Collection[int]) -> int | None:
        """Where this very portfolio is in the front."""
        return self.space.position_of(self.chosen(rows)) if all(row in self.item_at for row in rows) else None

    def words(self, finding: Finding) -> str:
        return finding.claim.sentence(self.space)

    def shown(self, filters: Filters, plan: np.ndarray | None) -> np.ndarray:
        """`Filters.shown`, remembered, since most changes leave the filters as they are."""
        key = (filters, None if plan is None else plan.tolist())
        last = vars(self).get("_shown")
        if last is None or last[0] != key:
            last = vars(self)["_shown"] = (key, filters.shown(self.space, plan))
        return last[1]

    def prepared(self, effort: Effort | None = None) -> "Result":
        """With the arrays that every view reads worked out, so that the window's thread need not."""
        _ = self.space.merits, len(self.space) and self.space.scores, self.table.problem_key
        if self.table.current and effort is not None:
            self.place(self.table.current_funding, effort.at_most(_SECONDS_TO_PLACE))
        return self

    def with_findings(self, findings: tuple[Finding, ...]) -> "Result":
        result = replace(self, findings=findings)
        vars(result)["space"] = self.space
        return result

    def with_finding(self, finding: Finding) -> "Result":
        """An earlier answer to the same question stays behind it only for the sake of its proof."""
        others = (each for each in self.findings if each != finding and (each.key != finding.key or each.floors))
        return self.with_findings((finding, *others)[:_MOST_FINDINGS])

    def matches(self, other: "Result") -> bool:
        """Whether both come from the same search, with nothing found since."""
        return (self.front.statistics, self.findings) == (other.front.statistics, other.findings)

    def solves(self, table: Table) -> bool:
        """Whether the table poses this front's problem, whatever its names and its order of rows."""
        return poses_same_problem(self.table, table)

    def rebound(self, table: Table) -> "Result | None":
        """This front under the table's names and order of rows, or None if the problem differs."""
        if table == self.table:
            return self
        if not self.solves(table):
            return None
        if _wording(table) == _wording(self.table):
            return replace(self, table=table)
        before = {key: item for item, key in enumerate(item_keys(self.table))}
        items = [before[key] for key in item_keys(table)]
        chosen = self.space.chosen if items == sorted(items) else self.space.chosen.take(items, axis=1)
        front = relisted(self.front, chosen, table.problem)
        return replace(self, table=table, front=front)


def _wording(table: Table) -> object:
    """All that the names and sentences of its problem are made from."""
    texts = [table.texts(column) for column in sorted(table.columns_read) if not table.column(column).kind.calculated]
    return table.columns, table.rules, [*table.names.items()], table.ids, texts


@dataclass(frozen=True)
class Entry:
    """A shortlisted portfolio. It keeps its projects' names, in case they are deleted."""

    name: str
    funding: Funding
    names: tuple[str, ...]
    note: str = ""
    chosen: bool = False
    origin: Funding | None = None  # the plan that it was adjusted from
    ticks: tuple[Tick, ...] = ()  # the user's own changes to that, which no repair undoes
