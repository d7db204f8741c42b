"""A table as typed, the roles of its columns, the budget and the rules.

It is frozen, so that an edit makes a new one and undo keeps the old. Rows and columns have ids, by which
rules and the shortlist follow them through renaming and sorting.
"""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from typing import Literal, TypeVar, get_args

from solver.errors import InputError
from solver.problem import Problem, Sense
from solver.table import indexes
from solver.table.columns import ZERO, Column, Combined, ProjectCount, Rating, Reading
from solver.table.funding import AS_ASKED, Funding, Way
from solver.table.origin import Origin
from solver.table.rules import Funds, GroupLimits, Levels, NeedsFrom, Options, TableRule, TotalLimit, Years
from solver.table.rules.bounds import is_share
from solver.table.ways import Ways, ways_of
from solver.text import names
from solver.text.amounts import read_amount
from solver.text.decimals import plain, total
from solver.text.numbers import Mark, is_number, write_cell
from solver.text.units import Unit

Role = Literal["name", "cost", "max", "min", "info", "id"]
ROLES: tuple[Role, ...] = get_args(Role)
NO_BUDGET = "none"
T = TypeVar("T")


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
class RankedBy:
    """The ranking that the office would fund its way down, as a baseline."""

    column: int
    lowest_first: bool = False
    per_cost: bool = False


@dataclass(frozen=True)
class Table:
    columns: tuple[Column, ...]
    rows: tuple[Row, ...]
    name_column: int | None = None
    cost_column: int | None = None
    criteria: tuple[CriterionSpec, ...] = ()
    budget: str = ""  # as typed; see budget_amount
    decimal: Mark = "point"  # of the budget, and of new columns
    rules: tuple[TableRule, ...] = ()
    current: tuple[int, ...] = ()  # the rows of the current plan
    id_column: int | None = None
    origin: Origin | None = None  # where the table came from; no part of the problem
    current_ways: tuple[tuple[int, Way], ...] = ()  # of the current plan's rows that have a fund, delay or share
    ranked_by: RankedBy | None = None  # no part of the problem either

    @cached_property
    def column_at(self) -> dict[int, int]:
        return {column.id: position for position, column in enumerate(self.columns)}

    @cached_property
    def row_at(self) -> dict[int, int]:
        return {row.id: position for position, row in enumerate(self.rows)}

    @cached_property
    def names(self) -> dict[int, str]:
        """A distinct name for each row id."""
        typed = self._typed(self.id_column if self.name_column is None else self.name_column)
        return dict(zip(self.row_at, indexes.distinct_names(typed), strict=True))

    @cached_property
    def ids(self) -> dict[int, str]:
        """What identifies each row id to the user, or ""."""
        return dict(zip(self.row_at, indexes.tidied(self._typed(self.id_column)), strict=True))

    def _typed(self, column: int | None) -> indexes.Texts:
        return ("",) * len(self.rows) if column is None else tuple(self.texts(column))

    def label(self, row: int) -> str:
        """The project's id and name, to show."""
        identity, name = self.ids[row], self.names[row]
        return name if not identity or f"{name} ".startswith(f"{identity} ") else f"{identity} {name}"

    def matches(self, text: str) -> Sequence[int]:
        """The rows that a typed name or id may mean."""
        return self._rows_by_text.get(names.fold(text), ())

    @cached_property
    def _rows_by_text(self) -> Mapping[str, Sequence[int]]:
        """A distinct name comes before an id, and that before a name that several rows share."""
        columns = tuple(self.names.values()), tuple(self.ids.values()), self._typed(self.name_column)
        return indexes.rows_by_text(tuple(self.row_at), *columns)

    @cached_property
    def active_rows(self) -> tuple[Row, ...]:
        """The items of the problem: rows that are switched on and not empty."""
        return tuple(row for row in self.rows if row.enabled and "".join(row.cells).strip())

    @cached_property
    def item_at(self) -> dict[int, int]:
        """The position among the active rows, by row id."""
        return {row.id: item for item, row in enumerate(self.active_rows)}

    @property
    def active_criteria(self) -> tuple[CriterionSpec, ...]:
        return tuple(criterion for criterion in self.criteria if criterion.enabled)

    @property
    def active_rules(self) -> list[TableRule]:
        return [rule for rule in self.rules if rule.enabled]

    @property
    def option_rules(self) -> list[Options]:
        return [rule for rule in self.active_rules if isinstance(rule, Options)]

    def _first(self, kind: type[T]) -> T | None:
        return next((rule for rule in self.rules if rule.enabled and isinstance(rule, kind)), None)

    @cached_property
    def funds(self) -> Funds | None:
        return self._first(Funds)

    @cached_property
    def years(self) -> Years | None:
        return self._first(Years)

    @cached_property
    def levels(self) -> Levels | None:
        return self._first(Levels)

    @cached_property
    def ways(self) -> Ways:
        """Raises InputError where they are too many."""
        return ways_of(self)

    @cached_property
    def current_funding(self) -> Funding:
        ways = dict(self.current_ways)
        return Funding({row: ways.get(row, AS_ASKED) for row in self.current})

    @property
    def number_columns(self) -> list[int]:
        """The ids of the columns whose cells must be numbers, with those that they are calculated from."""
        limited = (column for rule in self.active_rules for column in rule.number_columns)
        used = {self.cost_column, *limited, *(criterion.column for criterion in self.active_criteria)}
        needed = self.with_parts(column for column in used if column is not None)
        return [column.id for column in self.columns if column.id in needed]

    @cached_property
    def columns_read(self) -> set[int]:
        """Those whose cells the problem depends on, but for its words. A list of needs names projects."""
        used = [column for rule in self.active_rules for column in rule.used_columns]
        if any(isinstance(rule, NeedsFrom) for rule in self.active_rules):
            used += (column for column in (self.name_column, self.id_column) if column is not None)
        return self.with_parts([*self.number_columns, *used])

    def with_parts(self, columns: Iterable[int]) -> set[int]:
        """These columns, and all that they are calculated from."""
        found, waiting = set(), list(columns)
        while waiting:
            if (column := waiting.pop()) not in found:
                found.add(column)
                waiting += self.column(column).kind.parts
        return found

    def typed_columns(self, column: int) -> set[int]:
        """The columns whose numbers a column adds up: itself, unless it is a weighted sum or the count of projects."""
        found = self.column(column)
        if isinstance(found.kind, Combined):
            return {each for part in found.kind.parts for each in self.typed_columns(part)}
        return set() if isinstance(found.kind, ProjectCount) else {column}

    @cached_property
    def problem(self) -> Problem | None:
        """None where it poses none. `build_problem` says why."""
        from solver.table.building import build_problem  # which builds on this module

        with suppress(InputError):
            return build_problem(self)
        return None

    @cached_property
    def problem_key(self) -> object:
        """Equal for two tables that pose the same problem, whatever their names and order of rows."""
        from solver.table.building import problem_key_of

        return problem_key_of(self)

    @property
    def unlimited(self) -> bool:
        """Whether there is, on purpose, no overall budget."""
        return names.fold(self.budget) == NO_BUDGET

    @cached_property
    def budget_amount(self) -> Decimal | None:
        """In the cost's unit. With nothing typed it is the sum of its parts, if it has such."""
        if not self.budget.strip():
            return None if self.budget_parts is None else self.budget_parts[1]
        with suppress(InputError):
            return None if "%" in self.budget else read_amount(self.budget, self.unit(self.cost_column), self.decimal)
        return None

    @cached_property
    def budget_parts(self) -> tuple[str, Decimal, list[TableRule]] | None:
        """The caps that cover all spending between them: what to call them, their sum, and their rules."""
        if self.funds is not None:
            return "the funds", self.funds.size, [self.funds]
        if (groups := self.group_budgets) is not None:
            return "the groups' budgets", groups.caps_total or ZERO, [groups]
        years = self.years.columns if self.years else ()
        caps = [cap for cap in map(self.cap_on, years) if cap is not None and not is_share(cap.at_most)]
        cost = None if self.cost_column is None else self.column(self.cost_column).kind
        if years and len(caps) == len(years) and cost == Combined(tuple((year, "1") for year in years)):
            return "the yearly caps", total(Decimal(cap.at_most or 0) for cap in caps), [*caps]
        return None

    def cap_on(self, column: int) -> TotalLimit | None:
        """The first rule that caps the column's total over all projects."""
        limits = (rule for rule in self.active_rules if isinstance(rule, TotalLimit) and rule.at_most is not None)
        return next((rule for rule in limits if (rule.column, rule.group) == (column, None)), None)

    @property
    def group_budgets(self) -> GroupLimits | None:
        """The first rule that gives every group its own cap on the cost."""
        limits = (rule for rule in self.active_rules if isinstance(rule, GroupLimits))
        return next((r for r in limits if r.column == self.cost_column and r.caps_total is not None), None)

    def differing(self, old: Row, new: Row) -> list[int]:
        """The columns in which two states of a row differ."""
        if old is new:
            return []
        return [column.id for column, a, b in zip(self.columns, old.cells, new.cells, strict=True) if a != b]

    def column(self, column: int) -> Column:
        return self.columns[self.column_at[column]]

    def find_column(self, name: str) -> int:
        return self.columns[names.find(name, [column.name for column in self.columns], "column")].id

    def find_row(self, text: str) -> int:
        """The active row with this name or id."""
        rows = [row for row in self.matches(text) if row in self.item_at]
        if len(rows) > 1:
            choices = names.listing([f'"{self.names[row]}"' for row in rows], most=5)
            raise InputError(f'"{text}" fits {len(rows):,} projects: {choices}. Name one of them.')
        if rows:
            return rows[0]
        if self.matches(text):
            raise InputError(f'The project "{text}" is switched off or skipped, so a rule cannot name it.')
        known = {word: row for row in self.item_at for word in (self.ids[row], self.names[row]) if word}
        return list(known.values())[names.find(text, list(known), "project")]

    def texts(self, column: int) -> list[str]:
        """The cell of every row. A calculated one is written out, or blank where it has no number."""
        if self.column(column).kind.calculated:
            mark = self.column(column).decimal
            return ["" if isinstance(value, str) else write_cell(value, mark) for value in self.readings(column)]
        position = self.column_at[column]
        return [row.cells[position] for row in self.rows]

    def readings(self, column: int) -> Sequence[Reading]:
        """For every row its number, or the reason why there is none. A column is read when first asked for."""
        if column not in self._readings:
            readings = self.column(column).kind.read(self, self.column(column))
            yearly = self.years is not None and column in self.years.columns and str in map(type, readings)
            self._readings[column] = self._blank_years_as_zero(column, readings) if yearly else readings
        return self._readings[column]

    def _blank_years_as_zero(self, column: int, readings: Sequence[Reading]) -> list[Reading]:
        """A blank year is one without spending, unless the project has no number in any year."""
        assert self.years is not None
        own, every = self.column_at[column], [self.column_at[year] for year in self.years.columns]

        def is_idle(row: Row) -> bool:
            return not row.cells[own].strip(" -–—") and any(is_number(row.cells[at]) for at in every)

        pairs = zip(readings, self.rows, strict=True)
        return [ZERO if isinstance(reading, str) and is_idle(row) else reading for reading, row in pairs]

    @cached_property
    def _readings(self) -> dict[int, Sequence[Reading]]:
        return {}

    def values(self, column: int | None) -> list[Decimal]:
        """The numbers of the active rows. A cell with a fault counts as 0, as does every cell of no column."""
        if column is None:
            return [ZERO] * len(self.active_rows)
        return [ZERO if isinstance(value, str) else value for value in self._of_active(self.readings(column))]

    def groups(self, column: int) -> Mapping[str, Sequence[int]]:
        """The positions among the active rows for each value of a column. If it is split, one may have several."""
        return indexes.positions_by_value(tuple(self._of_active(self.texts(column))), self.column(column).split)

    def all_groups(self, column: int) -> Mapping[str, Sequence[int]]:
        """As `groups`, but the positions are among all rows, switched off or not."""
        return indexes.positions_by_value(tuple(self.texts(column)), self.column(column).split)

    def active_texts(self, column: int) -> Sequence[str]:
        return self._of_active(self.texts(column))

    def _of_active(self, each: Sequence[T]) -> Sequence[T]:
        return each if len(self.item_at) == len(self.rows) else [each[self.row_at[row]] for row in self.item_at]

    def unit(self, column: int | None) -> Unit:
        """The unit that the column was given, or else the one that its cells, its parts or its fellow years show."""
        if column is None:
            return Unit()
        if column not in self._units:
            self._units[column] = self._unit_of(column)
        return self._units[column]

    @cached_property
    def _units(self) -> dict[int, Unit]:
        return {}

    def _unit_of(self, column: int) -> Unit:
        found = self.column(column)
        unit = found.unit or found.kind.unit(self, found)
        if not unit and self.years is not None and column in self.years.columns and self.is_empty(column):
            return self.unit(next((year for year in self.years.columns if not self.is_empty(year)), None))
        return unit

    def is_empty(self, column: int) -> bool:
        """Whether no row has a number in it but 0."""
        return not any(value and not isinstance(value, str) for value in self.readings(column))

    def wants_mean(self, column: int | None) -> bool:
        """Whether a total makes little sense without the mean beside it, as for percentages and ratings."""
        return column is not None and (self.unit(column).percent or isinstance(self.column(column).kind, Rating))

    def criterion(self, column: int | None) -> CriterionSpec | None:
        return next((criterion for criterion in self.criteria if criterion.column == column), None)

    def role(self, column: int) -> Role:
        if column in (self.name_column, self.cost_column):
            return "name" if column == self.name_column else "cost"
        criterion = self.criterion(column)
        if criterion is None:
            return "id" if column == self.id_column else "info"
        return criterion.sense


def table_of(problem: Problem) -> Table:
    """A table for a problem without rules."""
    headers = ["name", "cost", *(criterion.name for criterion in problem.criteria)]
    numbers = zip(problem.costs, *(criterion.values for criterion in problem.criteria), strict=True)
    cells = [(name, *map(plain, values)) for name, values in zip(problem.items, numbers, strict=True)]
    return Table(
        columns=tuple(Column(position, name) for position, name in enumerate(headers)),
        rows=tuple(Row(position, row) for position, row in enumerate(cells)),
        name_column=0,
        cost_column=1,
        criteria=tuple(CriterionSpec(2 + k, criterion.sense) for k, criterion in enumerate(problem.criteria)),
        budget=NO_BUDGET if problem.budget is None else plain(problem.budget),
    )
