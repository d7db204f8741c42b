"""The project: a table as typed, the roles of its columns, the budget and the rules.

It is frozen, so that an edit makes a new one and undo keeps the old. Rows and columns have ids, by which
rules and the shortlist follow them through renaming and sorting.
"""

from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from typing import Literal, get_args

from solver import names
from solver.decimals import plain
from solver.problem import Problem, Sense
from solver.project.cells import Mark, any_reading

Role = Literal["name", "cost", "max", "min", "info"]
ROLES: tuple[Role, ...] = get_args(Role)
RuleKind = Literal["include", "exclude", "limit", "count", "requires", "at_most_one", "together"]


@dataclass(frozen=True)
class Column:
    id: int
    name: str
    decimal: Mark | None = "point"  # None while the file leaves it open


@dataclass(frozen=True)
class Row:
    id: int
    cells: tuple[str, ...]
    enabled: bool = True
    line: int | None = field(default=None, compare=False)  # in the imported file, for messages


@dataclass(frozen=True)
class CriterionSpec:
    column: int
    sense: Sense
    enabled: bool = True


@dataclass(frozen=True)
class RuleSpec:
    """A limit or a count with a `group` column holds for each value of that column."""

    kind: RuleKind
    rows: tuple[int, ...] = ()
    column: int | None = None
    group: int | None = None
    at_least: str | None = None  # plain decimals
    at_most: str | None = None
    enabled: bool = True


@dataclass(frozen=True)
class Project:
    columns: tuple[Column, ...]
    rows: tuple[Row, ...]
    name_column: int | None = None
    cost_column: int | None = None
    criteria: tuple[CriterionSpec, ...] = ()
    budget: str = ""
    decimal: Mark = "point"  # of the budget, and of new columns
    rules: tuple[RuleSpec, ...] = ()
    current: tuple[int, ...] = ()  # the rows of the current plan

    @cached_property
    def column_at(self) -> dict[int, int]:
        return {column.id: position for position, column in enumerate(self.columns)}

    @cached_property
    def row_at(self) -> dict[int, int]:
        return {row.id: position for position, row in enumerate(self.rows)}

    @cached_property
    def names(self) -> dict[int, str]:
        """A distinct name for each row id."""
        typed = [""] * len(self.rows) if self.name_column is None else self.texts(self.name_column)
        return dict(zip(self.row_at, names.distinct(typed, "Item"), strict=True))

    @cached_property
    def active_rows(self) -> tuple[Row, ...]:
        """The items of the problem: rows that are switched on and not empty."""
        return tuple(row for row in self.rows if row.enabled and "".join(row.cells).strip())

    @property
    def active_criteria(self) -> tuple[CriterionSpec, ...]:
        return tuple(criterion for criterion in self.criteria if criterion.enabled)

    @property
    def number_columns(self) -> list[int]:
        """The ids of the columns whose cells must be numbers."""
        limited = (rule.column for rule in self.rules if rule.enabled)
        used = {self.cost_column, *limited, *(criterion.column for criterion in self.active_criteria)}
        return [column.id for column in self.columns if column.id in used]

    @cached_property
    def essence(self) -> object:
        """Equal for two projects that pose the same problem, whatever their names and order of rows."""
        rules = [rule for rule in self.rules if rule.enabled]
        used = [*self.number_columns, *(rule.group for rule in rules if rule.group is not None)]
        positions = [self.column_at[column] for column in used]
        cells = {row.id: [row.cells[position] for position in positions] for row in self.active_rows}
        marks = [self.columns[position].decimal for position in positions]
        return cells, marks, self.cost_column, self.active_criteria, rules, self.budget_amount

    @property
    def budget_amount(self) -> Decimal | None:
        return None if "%" in self.budget else any_reading(self.budget, self.decimal)

    def column(self, column: int) -> Column:
        return self.columns[self.column_at[column]]

    def find_column(self, name: str) -> int:
        return self.columns[names.find(name, [column.name for column in self.columns], "column")].id

    def find_row(self, name: str) -> int:
        return self.active_rows[names.find(name, [self.names[r.id] for r in self.active_rows], "project")].id

    def texts(self, column: int) -> list[str]:
        position = self.column_at[column]
        return [row.cells[position] for row in self.rows]

    def criterion(self, column: int | None) -> CriterionSpec | None:
        return next((criterion for criterion in self.criteria if criterion.column == column), None)

    def role(self, column: int) -> Role:
        if column in (self.name_column, self.cost_column):
            return "name" if column == self.name_column else "cost"
        criterion = self.criterion(column)
        return "info" if criterion is None else criterion.sense


def project_of(problem: Problem) -> Project:
    """A table for a problem without rules."""
    headers = ["name", "cost", *(criterion.name for criterion in problem.criteria)]
    numbers = zip(problem.costs, *(criterion.values for criterion in problem.criteria), strict=True)
    cells = [(name, *map(plain, values)) for name, values in zip(problem.items, numbers, strict=True)]
    return Project(
        columns=tuple(Column(position, name) for position, name in enumerate(headers)),
        rows=tuple(Row(position, row) for position, row in enumerate(cells)),
        name_column=0,
        cost_column=1,
        criteria=tuple(CriterionSpec(2 + k, criterion.sense) for k, criterion in enumerate(problem.criteria)),
        budget=plain(problem.budget),
    )
