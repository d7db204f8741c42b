"""A project as JSON values. The keys are the fields of the records here, which extend those of format version 1."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from decimal import Decimal, InvalidOperation
from typing import Any, Literal

from solver.decimals import LARGEST_EXPONENT
from solver.errors import InputError
from solver.limits import MAX_COLUMNS, MAX_ITEMS
from solver.problem import Sense
from solver.project.cells import Mark
from solver.project.columns import Column, Combined, Kind, Numbers, Rating, YesNo
from solver.project.origin import dump_origin, load_origin
from solver.project.rules import ProjectRule
from solver.project.table import CriterionSpec, Project, Row
from solver.storage.records import Mismatch, from_json, to_json
from solver.storage.rule_schema import StoredRule, dump_rule, load_rule
from solver.units import Unit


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
    kind: Literal["numbers", "yes_no", "rating", "combined"] = "numbers"
    scale: tuple[_Word, ...] = ()
    terms: tuple[_Term, ...] = ()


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
class _Project:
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


def dump_project(project: Project) -> dict[str, Any]:
    stored = _Project(
        columns=tuple(map(_dump_column, project.columns)),
        rows=tuple(_Row(row.id, row.cells, row.enabled) for row in project.rows),
        name_column=project.name_column,
        id_column=project.id_column,
        cost_column=project.cost_column,
        criteria=tuple(_Criterion(each.column, each.sense, each.enabled) for each in project.criteria),
        budget=project.budget,
        decimal=project.decimal,
        rules=tuple(map(dump_rule, project.rules)),
        current=project.current,
    )
    return to_json(stored) | {"origin": None if project.origin is None else dump_origin(project.origin, project)}


def load_project(content: Any, path: str = "project") -> Project:
    """Raises Mismatch, with the place, for content that is damaged, and InputError for a table that is too large."""
    stored = from_json(_Project, content, path)
    if len(stored.rows) > MAX_ITEMS or len(stored.columns) > MAX_COLUMNS:
        raise InputError(f"Its table is over the limit of {MAX_ITEMS:,} projects and {MAX_COLUMNS} columns.")
    project = Project(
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
    _check(project)
    origin = content.get("origin")
    return project if origin is None else replace(project, origin=load_origin(origin, project))


def _dump_column(column: Column) -> _Column:
    stored = _Column(column.id, column.name, column.decimal, column.unit.prefix, column.unit.suffix)
    match column.kind:
        case Rating(scale):
            return replace(stored, kind="rating", scale=tuple(_Word(*pair) for pair in scale))
        case Combined(terms):
            return replace(stored, kind="combined", terms=tuple(_Term(*pair) for pair in terms))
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
    }
    return Column(stored.id, stored.name, stored.decimal, Unit(stored.prefix, stored.suffix), kinds[stored.kind])


def _load_rule(stored: StoredRule) -> ProjectRule:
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


def _check(project: Project) -> None:
    columns = project.column_at.keys()
    require(project.columns and len(columns) == len(project.columns), "columns")
    require(all(columns >= set(column.kind.parts) for column in project.columns), "columns.terms")
    require(all(column.id not in project.with_parts(column.kind.parts) for column in project.columns), "columns.terms")
    require(len(project.row_at) == len(project.rows), "rows")
    require(all(len(row.cells) == len(project.columns) for row in project.rows), "rows.cells")
    criteria = [criterion.column for criterion in project.criteria]
    require(len(set(criteria)) == len(criteria), "criteria")
    require({project.name_column, project.id_column, project.cost_column, *criteria} <= {None, *columns}, "roles")
    require(set(project.current) <= project.row_at.keys(), "current")
    for rule in project.rules:
        require(columns >= set(rule.used_columns) and project.row_at.keys() >= set(rule.used_rows), "rules")
