"""A front together with the table that it was solved from, which ties its positions to rows and columns."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from solver.choice.filters import Filters
from solver.choice.findings import Finding
from solver.choice.space import Space
from solver.front import Front, relisted
from solver.table.building import build_problem
from solver.table.rules import TableRule
from solver.table.summaries import Option, options_of
from solver.table.table import Row, Table
from solver.text.names import isolated

_MOST_FINDINGS = 200


@dataclass(frozen=True, eq=False)
class Result:
    """A front, and the project as it stood when it was solved."""

    table: Table
    front: Front
    findings: tuple[Finding, ...] = ()  # the newest first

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
        """The row behind each item."""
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
        about, count = self.space.axes[axis], int(chosen.sum())
        if not count or not self.table.wants_mean(self.axis_columns[axis]):
            return ""
        mean = about.column.decimal(about.column.steps[chosen].sum()) / count
        return about.unit.show(mean, 1 if about.unit.percent else 2)

    @cached_property
    def conflicting_rules(self) -> list[TableRule]:
        """The project's rules behind an infeasible front's conflict."""
        conflict, table = set(self.front.conflict), self.table
        return [rule for rule in table.active_rules if conflict and conflict & set(map(str, rule.build(table)))]

    def entry_for(self, position: int, name: str) -> "Entry":
        rows = self.rows_of(self.space.chosen[position])
        return Entry(name, rows, tuple(self.table.names[row] for row in rows))

    def chosen(self, rows: Collection[int]) -> np.ndarray:
        """(items,) of bool for row ids. Rows that are not items are left out."""
        chosen = np.zeros(len(self.rows), np.bool_)
        chosen[[self.item_at[row] for row in rows if row in self.item_at]] = True
        return chosen

    def rows_of(self, chosen: np.ndarray) -> tuple[int, ...]:
        return tuple(self.rows[item].id for item in np.flatnonzero(chosen))

    def position_of(self, rows: Collection[int]) -> int | None:
        """Where the portfolio of exactly these rows is in the front."""
        return self.space.position_of(self.chosen(rows)) if all(row in self.item_at for row in rows) else None

    def shown(self, filters: Filters, plan: np.ndarray | None) -> np.ndarray:
        """`Filters.shown`, remembered, since most changes leave the filters as they are."""
        key = (filters, None if plan is None else plan.tolist())
        last = vars(self).get("_shown")
        if last is None or last[0] != key:
            last = vars(self)["_shown"] = (key, filters.shown(self.space, plan))
        return last[1]

    def prepared(self) -> "Result":
        """With the arrays that every view reads worked out, so that the window's thread need not."""
        _ = self.space.merits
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
        """Whether the project poses this front's problem, whatever its names and its order of rows."""
        return table is self.table or table.problem_key == self.table.problem_key

    def rebound(self, table: Table) -> "Result | None":
        """This front under the project's names and order of rows, or None if the problem differs."""
        if table == self.table:
            return self
        if not self.solves(table):
            return None
        items = [self.item_at[row.id] for row in table.active_rows]
        chosen = self.space.chosen if items == sorted(items) else self.space.chosen.take(items, axis=1)
        front = relisted(self.front, chosen, build_problem(table))
        return replace(self, table=table, front=front)


@dataclass(frozen=True)
class Entry:
    """A shortlisted portfolio. It keeps its projects' names, in case they are deleted."""

    name: str
    rows: tuple[int, ...]
    names: tuple[str, ...]
    note: str = ""
    chosen: bool = False
