"""A project as JSON values. The keys are the fields of the records here, which extend those of format version 1."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from decimal import Decimal, InvalidOperation
from typing import Any, Literal

from solver.errors import InputError
from solver.problem import Sense
from solver.session.scenario import Setup
from solver.sizes import MAX_COLUMNS, MAX_ITEMS
from solver.storage.origin_schema import dump_origin, load_origin
from solver.storage.records import Mismatch, from_json, to_json
from solver.storage.rule_schema import StoredRule, dump_rule, load_rule
from solver.table.columns import ChangeCount, Column, Combined, Kind, Numbers, ProjectCount, Rating, YesNo
from solver.table.formulas import Formula, checked_formula
from solver.table.funding import AS_ASKED, Funding, Way
from solver.table.rules import TableRule
from solver.table.table import CriterionSpec, RankedBy, Row, Table
from solver.text.decimals import LARGEST_EXPONENT, plain
from solver.text.numbers import Mark
from solver.text.units import Unit


@dataclass(frozen=True)
class _Word:
    word: str
    number: str


@dataclass(frozen=True)
class _Term:
    column: int
    weight: str


@dataclass(frozen=True)
class _Column:
    id: int
    name: str
    decimal: Mark | None = "point"
    prefix: str = ""
    suffix: str = ""
    kind: Literal["numbers", "yes_no", "rating", "combined", "formula", "count", "changes"] = "numbers"
    scale: tuple[_Word, ...] = ()
    terms: tuple[_Term, ...] = ()
    formula: tuple[str, ...] = ()
    split: bool = False


@dataclass(frozen=True)
class _Row:
    id: int
    cells: tuple[str, ...]
    enabled: bool = True


@dataclass(frozen=True)
class _Criterion:
    column: int
    sense: Sense
    enabled: bool = True


@dataclass(frozen=True)
class StoredWay:
    """Of a funded row that has a fund, a delay or a share."""

    row: int
    fund: str = ""
    delay: int = 0
    share: str = "1"


def dump_ways(ways: Iterable[tuple[int, Way]]) -> tuple[StoredWay, ...]:
    return tuple(StoredWay(row, way.fund, way.delay, plain(way.share)) for row, way in ways)


def load_funding(rows: Iterable[int], ways: Iterable[StoredWay]) -> Funding:
    require(are_shares(each.share for each in ways), "ways")
    special = {each.row: Way(each.fund, each.delay, Decimal(each.share)) for each in ways}
    return Funding({row: special.get(row, AS_ASKED) for row in rows})


@dataclass(frozen=True)
class _RankedBy:
    column: int
    lowest_first: bool = False
    per_cost: bool = False


@dataclass(frozen=True)
class StoredSetup:
    """The keys of a table that each scenario has for itself."""

    cost_column: int | None = None
    criteria: tuple[_Criterion, ...] = ()
    budget: str = ""
    rules: tuple[StoredRule, ...] = ()

    @classmethod
    def of(cls, setup: Setup) -> "StoredSetup":
        criteria = tuple(_Criterion(each.column, each.sense, each.enabled) for each in setup.criteria)
        return cls(setup.cost_column, criteria, setup.budget, tuple(map(dump_rule, setup.rules)))

    def loaded(self, table: Table) -> Setup:
        criteria = tuple(CriterionSpec(each.column, each.sense, each.enabled) for each in self.criteria)
        setup = Setup(self.budget, tuple(map(_load_rule, self.rules)), criteria, self.cost_column)
        require(len({each.column for each in criteria}) == len(criteria), "criteria")
        whole = setup.within(table)
        require((whole.criteria, whole.cost_column) == (criteria, self.cost_column), "roles")
        require(whole.rules == setup.rules, "rules")
        return setup


@dataclass(frozen=True, kw_only=True)
class _Table(StoredSetup):
    columns: tuple[_Column, ...]
    rows: tuple[_Row, ...]
    name_column: int | None = None
    id_column: int | None = None
    decimal: Mark = "point"
    current: tuple[int, ...] = ()
    current_ways: tuple[StoredWay, ...] = ()
    ranked_by: _RankedBy | None = None


def dump_table(table: Table) -> dict[str, Any]:
    stored = _Table(
        columns=tuple(map(_dump_column, table.columns)),
        rows=tuple(_Row(row.id, row.cells, row.enabled) for row in table.rows),
        name_column=table.name_column,
        id_column=table.id_column,
        decimal=table.decimal,
        **vars(StoredSetup.of(Setup.of(table))),
        current_ways=dump_ways(table.current_ways),
        ranked_by=None if table.ranked_by is None else _RankedBy(**vars(table.ranked_by)),
        current=table.current,
    )
    return to_json(stored) | {"origin": None if table.origin is None else dump_origin(table.origin, table)}


def load_table(content: Any, path: str = "project") -> Table:
    """Raises Mismatch, with the place, for content that is damaged, and InputError for a table that is too large."""
    stored = from_json(_Table, content, path)
    if len(stored.rows) > MAX_ITEMS or len(stored.columns) > MAX_COLUMNS:
        raise InputError(f"Its table is over the limit of {MAX_ITEMS:,} projects and {MAX_COLUMNS} columns.")
    table = Table(
        columns=tuple(map(_load_column, stored.columns)),
        rows=tuple(Row(row.id, row.cells, row.enabled) for row in stored.rows),
        name_column=stored.name_column,
        id_column=stored.id_column,
        decimal=stored.decimal,
        current_ways=tuple(load_funding(stored.current, stored.current_ways).special),
        ranked_by=None if stored.ranked_by is None else RankedBy(**vars(stored.ranked_by)),
        current=stored.current,
    )
    _check(table)
    table = stored.loaded(table).on(table)
    origin = content.get("origin")
    return table if origin is None else replace(table, origin=load_origin(origin, table))


def _dump_column(column: Column) -> _Column:
    stored = _Column(column.id, column.name, column.decimal, column.unit.prefix, column.unit.suffix, split=column.split)
    match column.kind:
        case Rating(scale):
            return replace(stored, kind="rating", scale=tuple(_Word(*pair) for pair in scale))
        case Combined(terms):
            return replace(stored, kind="combined", terms=tuple(_Term(*pair) for pair in terms))
        case Formula(tokens):
            return replace(stored, kind="formula", formula=tokens)
        case ChangeCount():
            return replace(stored, kind="changes")
        case ProjectCount():
            return replace(stored, kind="count")
        case YesNo():
            return replace(stored, kind="yes_no")
    return stored


def _load_column(stored: _Column) -> Column:
    require(are_numbers(word.number for word in stored.scale), "columns.scale")
    require(are_numbers(term.weight for term in stored.terms), "columns.terms")
    require(stored.terms or stored.kind != "combined", "columns.terms")
    kinds: dict[str, Kind] = {
        "numbers": Numbers(),
        "yes_no": YesNo(),
        "rating": Rating(tuple((word.word, word.number) for word in stored.scale)),
        "combined": Combined(tuple((term.column, term.weight) for term in stored.terms)),
        "count": ProjectCount(),
        "changes": ChangeCount(),
    }
    try:
        kind = checked_formula(stored.formula) if stored.kind == "formula" else kinds[stored.kind]
    except InputError:
        raise Mismatch("columns.formula") from None
    return Column(stored.id, stored.name, stored.decimal, Unit(stored.prefix, stored.suffix), kind, stored.split)


def _load_rule(stored: StoredRule) -> TableRule:
    bounds = [stored.at_least, stored.at_most]
    bounds += [bound for amount in stored.amounts for bound in (amount.at_least, amount.at_most)]
    require(are_numbers(bound.removesuffix("%") for bound in bounds if bound is not None), "rules")
    if (terms := stored.financing) is not None:
        require(are_numbers(terms.amounts) and are_shares([terms.inflation, terms.loss, *terms.shares]), "rules")
    return load_rule(stored)


def are_shares(texts: Iterable[str]) -> bool:
    return all(are_numbers([text]) and 0 <= Decimal(text) <= 1 for text in texts)


def require(condition: object, path: str) -> None:
    if not condition:
        raise Mismatch(path)


def are_numbers(texts: Iterable[str | None]) -> bool:
    try:
        numbers = [Decimal(text) for text in texts if text is not None]
    except InvalidOperation:
        return False
    return all(number.is_finite() and abs(number.adjusted()) <= LARGEST_EXPONENT + 10 for number in numbers)


def _check(table: Table) -> None:
    columns = table.column_at.keys()
    require(table.columns and len(columns) == len(table.columns), "columns")
    require(all(columns >= set(column.kind.parts) for column in table.columns), "columns.terms")
    require(all(column.id not in table.with_parts(column.kind.parts) for column in table.columns), "columns.terms")
    require(len(table.row_at) == len(table.rows), "rows")
    require(all(len(row.cells) == len(table.columns) for row in table.rows), "rows.cells")
    ranked = table.ranked_by and table.ranked_by.column
    require({table.name_column, table.id_column, ranked} <= {None, *columns}, "roles")
    require(set(table.current) <= table.row_at.keys(), "current")
