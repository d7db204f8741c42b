"""Edits. Each takes a project and returns a new one."""

import itertools
import secrets
from collections.abc import Collection, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Literal

from solver import names
from solver.errors import InputError
from solver.limits import MAX_COLUMNS, MAX_ITEMS
from solver.problem import Sense
from solver.project.building import cell_faults
from solver.project.cells import Mark, any_reading, write_cell, yes_or_no
from solver.project.columns import Column, Combined, Kind, Numbers
from solver.project.rules import Lock, ProjectRule
from solver.project.table import CriterionSpec, Project, Role, Row
from solver.units import Unit

LockKind = Literal["include", "exclude"]


def _new_id() -> int:
    # A counter would be wound back by undo, and give a shortlisted row's id to another row.
    return secrets.randbits(48)


def empty_project(mark: Mark = "point") -> Project:
    headers = ("Project", "Cost", "Benefit", "Risk")
    return Project(
        columns=tuple(Column(position, name, mark) for position, name in enumerate(headers)),
        rows=(),
        name_column=0,
        cost_column=1,
        criteria=(CriterionSpec(2, "max"), CriterionSpec(3, "min")),
        decimal=mark,
    )


def set_cells(project: Project, texts: dict[tuple[int, int], str]) -> Project:
    """Set cells by (row id, column id). Those of a calculated column stay as they are."""
    calculated = {column.id for column in project.columns if column.kind.parts}
    changed: dict[int, list[str]] = {}
    for (row, column), text in texts.items():
        if column not in calculated:
            at = project.row_at[row]
            if at not in changed:
                changed[at] = list(project.rows[at].cells)
            changed[at][project.column_at[column]] = text
    rows = list(project.rows)
    for at, cells in changed.items():
        rows[at] = replace(rows[at], cells=tuple(cells))
    return replace(project, rows=tuple(rows))


def with_numbers(project: Project, column: int, values: Sequence[Decimal]) -> Project:
    """The column as plain numbers, given one for each active row."""
    project = _with_column(project, replace(project.column(column), kind=Numbers(), decimal="point"))
    cells = zip(project.item_at, values, strict=True)
    return set_cells(project, {(row, column): write_cell(value, "point") for row, value in cells})


def add_rows(project: Project, count: int) -> Project:
    _check_rows(len(project.rows) + count)
    added = (Row(_new_id(), ("",) * len(project.columns)) for _ in range(count))
    return replace(project, rows=(*project.rows, *added))


def duplicate_rows(project: Project, ids: Collection[int]) -> Project:
    _check_rows(len(project.rows) + len(ids))
    rows, renamed = [], {}
    for row in project.rows:
        rows.append(row)
        if row.id in ids:
            rows.append(Row(_new_id(), row.cells, row.enabled))
            if project.name_column is not None:
                renamed[rows[-1].id, project.name_column] = f"{project.names[row.id]} copy"
            if project.id_column is not None and project.ids[row.id]:
                renamed[rows[-1].id, project.id_column] = f"{project.ids[row.id]} copy"
    return set_cells(replace(project, rows=tuple(rows)), renamed)


def _check_rows(count: int) -> None:
    if count > MAX_ITEMS:
        raise InputError(f"That would make {count:,} projects, and the limit is {MAX_ITEMS:,}.")


def delete_rows(project: Project, ids: Collection[int]) -> Project:
    rules = (rule.without_rows(ids) for rule in project.rules)
    return replace(
        project,
        rows=tuple(row for row in project.rows if row.id not in ids),
        rules=tuple(rule for rule in rules if rule is not None),
        current=tuple(row for row in project.current if row not in ids),
    )


def enable_rows(project: Project, ids: Collection[int], enabled: bool) -> Project:
    return replace(project, rows=tuple(replace(r, enabled=enabled) if r.id in ids else r for r in project.rows))


def sort_rows(project: Project, column: int, descending: bool) -> Project:
    """Numbers by size, then texts, then blanks."""
    mark = project.column(column).decimal
    numbers, texts, blanks = [], [], []
    for row, text, reading in zip(project.rows, project.texts(column), project.readings(column), strict=True):
        if (number := any_reading(text, mark) if isinstance(reading, str) else reading) is not None:
            numbers.append((number, row))
        elif text.strip():
            texts.append((names.fold(text), row))
        else:
            blanks.append(row)
    ordered = [row for _, row in sorted(numbers, key=lambda pair: pair[0], reverse=descending)]
    ordered += [row for _, row in sorted(texts, key=lambda pair: pair[0], reverse=descending)]
    return replace(project, rows=(*ordered, *blanks))


def add_column(project: Project, name: str, role: Role) -> Project:
    if len(project.columns) >= MAX_COLUMNS:
        raise InputError(f"A table can have {MAX_COLUMNS} columns. Delete one first.")
    column = Column(_new_id(), _checked_name(project, name), project.decimal)
    rows = tuple(replace(row, cells=(*row.cells, "")) for row in project.rows)
    return set_role(replace(project, columns=(*project.columns, column), rows=rows), column.id, role)


def unused_column_name(project: Project) -> str:
    taken = {names.fold(column.name) for column in project.columns}
    return next(name for at in itertools.count(len(taken) + 1) if names.fold(name := f"Column {at}") not in taken)


def rename_column(project: Project, column: int, name: str) -> Project:
    return _with_column(project, replace(project.column(column), name=_checked_name(project, name, column)))


def set_mark(project: Project, column: int, mark: Mark) -> Project:
    return _with_column(project, replace(project.column(column), decimal=mark))


def set_unit(project: Project, column: int, unit: Unit) -> Project:
    return _with_column(project, replace(project.column(column), unit=unit))


def set_kind(project: Project, column: int, kind: Kind) -> Project:
    if column in project.with_parts(kind.parts):
        raise InputError(f'"{project.column(column).name}" cannot be calculated from itself. Leave that part out.')
    return _with_column(project, replace(project.column(column), kind=kind))


def add_combined(project: Project, name: str, terms: Sequence[tuple[int, str]]) -> Project:
    """A last column that is the sum of others, each given with its weight."""
    project = add_column(project, name, "info")
    return set_kind(project, project.columns[-1].id, Combined(tuple(terms)))


def _with_column(project: Project, new: Column) -> Project:
    return replace(project, columns=tuple(new if old.id == new.id else old for old in project.columns))


def _checked_name(project: Project, name: str, own: int | None = None) -> str:
    if not name.strip():
        raise InputError("A column needs a name. Type one.")
    if any(names.fold(name) == names.fold(column.name) and column.id != own for column in project.columns):
        raise InputError(f'There is a column named "{name.strip()}" already. Choose another name.')
    return " ".join(name.split())


def delete_column(project: Project, column: int) -> Project:
    """The rules that use it go too, and a combined column goes on without it."""
    if len(project.columns) == 1:
        raise InputError("A table needs at least one column.")
    for other in project.columns:
        project = set_kind(project, other.id, other.kind.without(column)) if column in other.kind.parts else project
    position = project.column_at[column]
    return replace(
        set_role(project, column, "info"),
        columns=project.columns[:position] + project.columns[position + 1 :],
        rows=tuple(replace(r, cells=r.cells[:position] + r.cells[position + 1 :]) for r in project.rows),
        rules=tuple(rule for rule in project.rules if column not in rule.used_columns),
    )


def set_role(project: Project, column: int, role: Role) -> Project:
    """A column that was the name, the id or the cost before becomes information."""
    if role == "cost" and project.cost_column not in (None, column):
        project = set_criterion(project, project.cost_column, None)
    name = None if project.name_column == column else project.name_column
    cost = None if project.cost_column == column else project.cost_column
    identity = None if project.id_column == column else project.id_column
    project = replace(
        project,
        name_column=column if role == "name" else name,
        cost_column=column if role == "cost" else cost,
        id_column=column if role == "id" else identity,
    )
    return set_criterion(project, column, "max" if role == "max" else "min" if role == "min" else None)


def set_criterion(project: Project, column: int | None, sense: Sense | None, enabled: bool = True) -> Project:
    """Add or change a criterion, or remove it with a sense of None. The cost column may be one too."""
    specs = {spec.column: spec for spec in project.criteria if sense is not None or spec.column != column}
    if sense is not None and column is not None:
        specs[column] = CriterionSpec(column, sense, enabled)
    return replace(project, criteria=tuple(specs.values()))


def add_rules(project: Project, rules: Sequence[ProjectRule]) -> Project:
    return replace(project, rules=(*project.rules, *rules))


def set_rule(project: Project, position: int, rule: ProjectRule | None) -> Project:
    changed = () if rule is None else (rule,)
    return replace(project, rules=project.rules[:position] + changed + project.rules[position + 1 :])


def replace_like(project: Project, rule: ProjectRule) -> Project:
    """Add the rule in place of any that is like it."""
    return replace(project, rules=(*(other for other in project.rules if not rule.is_like(other)), rule))


def toggle_rule(project: Project, rule: ProjectRule) -> Project:
    return set_rule(project, project.rules.index(rule), None) if rule in project.rules else replace_like(project, rule)


def locks_of(project: Project) -> dict[int, LockKind]:
    """By row id, whether set by hand or read from a column."""
    locks = (lock for rule in project.active_rules for lock in rule.locks(project).items())
    return {row: "include" if inside else "exclude" for row, inside in locks}


def set_lock(project: Project, ids: Collection[int], lock: LockKind | None) -> Project:
    """Locks that are read from a column stay."""
    rows = set(ids)
    kept = (rule for rule in project.rules if not (isinstance(rule, Lock) and rule.row in rows))
    return replace(project, rules=(*kept, *(Lock(row, lock == "include") for row in ids if lock)))


def set_current(project: Project, ids: Collection[int], member: bool) -> Project:
    plan = set(project.current) | set(ids) if member else set(project.current) - set(ids)
    return replace(project, current=tuple(row.id for row in project.rows if row.id in plan))


def current_from_column(project: Project, column: int) -> Project:
    answers = [yes_or_no(text) for text in project.texts(column)]
    for row, answer, text in zip(project.rows, answers, project.texts(column), strict=True):
        if answer is None:
            place = project.names[row.id] if row.line is None else f"Row {row.line}"
            raise InputError(f'{place}, column "{project.column(column).name}": "{text}" must be yes or no.')
    return replace(project, current=tuple(row.id for row, yes in zip(project.rows, answers, strict=True) if yes))


def settle_blanks(project: Project, policy: str) -> Project:
    """Put "zero" in every missing number that is used, or "skip" its row by switching it off."""
    missing = [fault for fault in cell_faults(project) if fault.missing]
    if policy == "zero":
        return set_cells(project, {(fault.row.id, fault.column): "0" for fault in missing})
    return enable_rows(project, {fault.row.id for fault in missing}, False)
