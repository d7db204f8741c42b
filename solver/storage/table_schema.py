"""A project as JSON values. The keys are the fields of the records here, which extend those of format version 1."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from decimal import Decimal, InvalidOperation
from typing import Any, Literal

from solver.errors import InputError
from solver.problem import Sense
from solver.sizes import MAX_COLUMNS, MAX_ITEMS
from solver.storage.origin_schema import dump_origin, load_origin
from solver.storage.records import Mismatch, from_json, to_json
from solver.storage.rule_schema import StoredRule, dump_rule, load_rule
from solver.table.columns import Column, Combined, Kind, Numbers, ProjectCount, Rating, YesNo
from solver.table.formulas import Formula, checked_formula
from solver.table.rules import TableRule
from solver.table.table import CriterionSpec, Row, Table
from solver.text.decimals import LARGEST_EXPONENT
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
    kind: Literal["numbers", "yes_no", "rating", "combined", "formula", "count"] = "numbers"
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
class _Table:
    columns: tuple[_Column, ...]
    rows: tuple[_Row, ...]
    name_column: int | None = None
    id_column: int | None = None
    cost_column: int | None = None
    criteria: tuple[_Criterion, ...] = ()
    budget: str = ""
    decimal: Mark = "point"
    rules: tuple[StoredRule, ...] = ()
    current: tuple[int, ...] = ()


def dump_table(table: Table) -> dict[str, Any]:
    stored = _Table(
        columns=tuple(map(_dump_column, table.columns)),
        rows=tuple(_Row(row.id, row.cells, row.enabled) for row in table.rows),
        name_column=table.name_column,
        id_column=table.id_column,
        cost_column=table.cost_column,
        criteria=tuple(_Criterion(each.column, each.sense, each.enabled) for each in table.criteria),
        budget=table.budget,
        decimal=table.decimal,
        rules=tuple(map(dump_rule, table.rules)),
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
        cost_column=stored.cost_column,
        criteria=tuple(CriterionSpec(each.column, each.sense, each.enabled) for each in stored.criteria),
        budget=stored.budget,
        decimal=stored.decimal,
        rules=tuple(map(_load_rule, stored.rules)),
        current=stored.current,
    )
    _check(table)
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
    return load_rule(stored)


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
    criteria = [criterion.column for criterion in table.criteria]
    require(len(set(criteria)) == len(criteria), "criteria")
    require({table.name_column, table.id_column, table.cost_column, *criteria} <= {None, *columns}, "roles")
    require(set(table.current) <= table.row_at.keys(), "current")
    for rule in table.rules:
        require(columns >= set(rule.used_columns) and table.row_at.keys() >= set(rule.used_rows), "rules")
