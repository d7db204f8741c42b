"""Edits. Each takes a project and returns a new one."""

import itertools
import secrets
from collections.abc import Collection, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Literal

from solver.errors import InputError
from solver.problem import Sense
from solver.sizes import MAX_COLUMNS, MAX_ITEMS
from solver.table.building import cell_faults
from solver.table.columns import Column, Combined, Kind, Numbers
from solver.table.formulas import Formula
from solver.table.funding import Funding
from solver.table.rules import Fund, Funds, Lock, Pin, TableRule, Years
from solver.table.table import CriterionSpec, Role, Row, Table
from solver.text import names
from solver.text.numbers import Mark, any_reading, write_cell, yes_or_no
from solver.text.units import Unit

LockKind = Literal["include", "exclude"]


def _new_id() -> int:
    # A counter would be wound back by undo, and give a shortlisted row's id to another row.
    return secrets.randbits(48)


def empty_table(mark: Mark = "point") -> Table:
    headers = ("Project", "Cost", "Benefit", "Risk")
    return Table(
        columns=tuple(Column(position, name, mark) for position, name in enumerate(headers)),
        rows=(),
        name_column=0,
        cost_column=1,
        criteria=(CriterionSpec(2, "max"), CriterionSpec(3, "min")),
        decimal=mark,
    )


def set_cells(table: Table, texts: dict[tuple[int, int], str]) -> Table:
    """Set cells by (row id, column id). Those of a calculated column stay as they are."""
    calculated = {column.id for column in table.columns if column.kind.calculated}
    changed: dict[int, list[str]] = {}
    for (row, column), text in texts.items():
        if column not in calculated:
            at = table.row_at[row]
            if at not in changed:
                changed[at] = list(table.rows[at].cells)
            changed[at][table.column_at[column]] = text
    rows = list(table.rows)
    for at, cells in changed.items():
        rows[at] = replace(rows[at], cells=tuple(cells))
    return replace(table, rows=tuple(rows))


def with_numbers(table: Table, column: int, values: Sequence[Decimal]) -> Table:
    """The column as plain numbers, given one for each active row. Formulas that use it keep their numbers."""
    for other in table.columns:
        if isinstance(other.kind, Formula) and column in table.with_parts(other.kind.parts):
            table = _as_typed(table, other.id)
    table = _with_column(table, replace(table.column(column), kind=Numbers(), decimal="point"))
    cells = zip(table.item_at, values, strict=True)
    return set_cells(table, {(row, column): write_cell(value, "point") for row, value in cells})


def _as_typed(table: Table, column: int) -> Table:
    """A calculated column as one that holds the same numbers."""
    cells = {(row, column): text for row, text in zip(table.row_at, table.texts(column), strict=True)}
    return set_cells(_with_column(table, replace(table.column(column), kind=Numbers(), unit=table.unit(column))), cells)


def add_rows(table: Table, count: int) -> Table:
    _check_rows(len(table.rows) + count)
    added = (Row(_new_id(), ("",) * len(table.columns)) for _ in range(count))
    return replace(table, rows=(*table.rows, *added))


def duplicate_rows(table: Table, ids: Collection[int]) -> Table:
    _check_rows(len(table.rows) + len(ids))
    rows, renamed = [], {}
    for row in table.rows:
        rows.append(row)
        if row.id in ids:
            rows.append(Row(_new_id(), row.cells, row.enabled))
            if table.name_column is not None:
                renamed[rows[-1].id, table.name_column] = f"{table.names[row.id]} copy"
            if table.id_column is not None and table.ids[row.id]:
                renamed[rows[-1].id, table.id_column] = f"{table.ids[row.id]} copy"
    return set_cells(replace(table, rows=tuple(rows)), renamed)


def _check_rows(count: int) -> None:
    if count > MAX_ITEMS:
        raise InputError(f"That would make {count:,} projects, and the limit is {MAX_ITEMS:,}.")


def delete_rows(table: Table, ids: Collection[int]) -> Table:
    rules = (rule.without_rows(ids) for rule in table.rules)
    return replace(
        table,
        rows=tuple(row for row in table.rows if row.id not in ids),
        rules=tuple(rule for rule in rules if rule is not None),
        current=tuple(row for row in table.current if row not in ids),
        current_ways=tuple(pair for pair in table.current_ways if pair[0] not in ids),
    )


def enable_rows(table: Table, ids: Collection[int], enabled: bool) -> Table:
    return replace(table, rows=tuple(replace(r, enabled=enabled) if r.id in ids else r for r in table.rows))


def sort_rows(table: Table, column: int, descending: bool) -> Table:
    """Numbers by size, then texts, then blanks."""
    mark = table.column(column).decimal
    numbers, texts, blanks = [], [], []
    for row, text, reading in zip(table.rows, table.texts(column), table.readings(column), strict=True):
        if (number := any_reading(text, mark) if isinstance(reading, str) else reading) is not None:
            numbers.append((number, row))
        elif text.strip():
            texts.append((names.fold(text), row))
        else:
            blanks.append(row)
    ordered = [row for _, row in sorted(numbers, key=lambda pair: pair[0], reverse=descending)]
    ordered += [row for _, row in sorted(texts, key=lambda pair: pair[0], reverse=descending)]
    return replace(table, rows=(*ordered, *blanks))


def add_column(table: Table, name: str, role: Role) -> Table:
    if len(table.columns) >= MAX_COLUMNS:
        raise InputError(f"A table can have {MAX_COLUMNS} columns. Delete one first.")
    column = Column(_new_id(), _checked_name(table, name), table.decimal)
    rows = tuple(replace(row, cells=(*row.cells, "")) for row in table.rows)
    return set_role(replace(table, columns=(*table.columns, column), rows=rows), column.id, role)


def unused_column_name(table: Table) -> str:
    taken = {names.fold(column.name) for column in table.columns}
    return next(name for at in itertools.count(len(taken) + 1) if names.fold(name := f"Column {at}") not in taken)


def rename_column(table: Table, column: int, name: str) -> Table:
    return _with_column(table, replace(table.column(column), name=_checked_name(table, name, column)))


def set_mark(table: Table, column: int, mark: Mark) -> Table:
    return _with_column(table, replace(table.column(column), decimal=mark))


def set_unit(table: Table, column: int, unit: Unit) -> Table:
    return _with_column(table, replace(table.column(column), unit=unit))


def set_split(table: Table, column: int, split: bool = True) -> Table:
    return _with_column(table, replace(table.column(column), split=split))


def set_kind(table: Table, column: int, kind: Kind) -> Table:
    if column in table.with_parts(kind.parts):
        raise InputError(f'"{table.column(column).name}" cannot be calculated from itself. Leave that part out.')
    return _with_column(table, replace(table.column(column), kind=kind))


def add_combined(table: Table, name: str, terms: Sequence[tuple[int, str]]) -> Table:
    """A last column that is the sum of others, each given with its weight."""
    return add_calculated(table, name, Combined(tuple(terms)))


def add_calculated(table: Table, name: str, kind: Kind, role: Role = "info") -> Table:
    table = add_column(table, name, role)
    return set_kind(table, table.columns[-1].id, kind)


def _with_column(table: Table, new: Column) -> Table:
    return replace(table, columns=tuple(new if old.id == new.id else old for old in table.columns))


def _checked_name(table: Table, name: str, own: int | None = None) -> str:
    if not name.strip():
        raise InputError("A column needs a name. Type one.")
    if any(names.fold(name) == names.fold(column.name) and column.id != own for column in table.columns):
        raise InputError(f'There is a column named "{name.strip()}" already. Choose another name.')
    return " ".join(name.split())


def delete_column(table: Table, column: int) -> Table:
    """The rules that use it go too. A weighted sum goes on without it, and a formula keeps its numbers."""
    if len(table.columns) == 1:
        raise InputError("A table needs at least one column.")
    for other in table.columns:
        if column in other.kind.parts and not isinstance(other.kind, Combined):
            table = _as_typed(table, other.id)
    for other in table.columns:
        if column in other.kind.parts and isinstance(other.kind, Combined):
            table = set_kind(table, other.id, other.kind.without(column))
    position = table.column_at[column]
    return replace(
        set_role(table, column, "info"),
        columns=table.columns[:position] + table.columns[position + 1 :],
        rows=tuple(replace(r, cells=r.cells[:position] + r.cells[position + 1 :]) for r in table.rows),
        rules=tuple(rule for rule in table.rules if column not in rule.used_columns),
        ranked_by=table.ranked_by if table.ranked_by and table.ranked_by.column != column else None,
    )


def set_role(table: Table, column: int, role: Role) -> Table:
    """A column that was the name, the id or the cost before becomes information."""
    if role == "cost" and table.cost_column not in (None, column):
        table = set_criterion(table, table.cost_column, None)
    name = None if table.name_column == column else table.name_column
    cost = None if table.cost_column == column else table.cost_column
    identity = None if table.id_column == column else table.id_column
    table = replace(
        table,
        name_column=column if role == "name" else name,
        cost_column=column if role == "cost" else cost,
        id_column=column if role == "id" else identity,
    )
    return set_criterion(table, column, "max" if role == "max" else "min" if role == "min" else None)


def set_criterion(table: Table, column: int | None, sense: Sense | None, enabled: bool = True) -> Table:
    """Add or change a criterion, or remove it with a sense of None. The cost column may be one too."""
    specs = {spec.column: spec for spec in table.criteria if sense is not None or spec.column != column}
    if sense is not None and column is not None:
        specs[column] = CriterionSpec(column, sense, enabled)
    return replace(table, criteria=tuple(specs.values()))


def add_rules(table: Table, rules: Sequence[TableRule]) -> Table:
    return replace(table, rules=(*table.rules, *rules))


def set_rule(table: Table, position: int, rule: TableRule | None) -> Table:
    changed = () if rule is None else (rule,)
    return replace(table, rules=table.rules[:position] + changed + table.rules[position + 1 :])


def replace_like(table: Table, rule: TableRule) -> Table:
    """Add the rule in place of any that is like it."""
    return replace(table, rules=(*(other for other in table.rules if not rule.is_like(other)), rule))


def toggle_rule(table: Table, rule: TableRule) -> Table:
    return set_rule(table, table.rules.index(rule), None) if rule in table.rules else replace_like(table, rule)


def locks_of(table: Table) -> dict[int, LockKind]:
    """By row id, whether set by hand or read from a column."""
    locks = (lock for rule in table.active_rules for lock in rule.locks(table).items())
    return {row: "include" if inside else "exclude" for row, inside in locks}


def set_lock(table: Table, ids: Collection[int], lock: LockKind | None) -> Table:
    """Locks that are read from a column stay."""
    rows = set(ids)
    kept = (rule for rule in table.rules if not (isinstance(rule, Lock) and rule.row in rows))
    return replace(table, rules=(*kept, *(Lock(row, lock == "include") for row in ids if lock)))


def set_current(table: Table, ids: Collection[int], member: bool) -> Table:
    plan = set(table.current) | set(ids) if member else set(table.current) - set(ids)
    return replace(table, current=tuple(row.id for row in table.rows if row.id in plan))


def rows_with_yes(table: Table, column: int) -> tuple[int, ...]:
    answers = [yes_or_no(text) for text in table.texts(column)]
    for row, answer, text in zip(table.rows, answers, table.texts(column), strict=True):
        if answer is None:
            place = table.names[row.id] if row.line is None else f"Row {row.line}"
            raise InputError(f'{place}, column "{table.column(column).name}": "{text}" must be yes or no.')
    return tuple(row.id for row, yes in zip(table.rows, answers, strict=True) if yes)


def current_from_column(table: Table, column: int) -> Table:
    return with_current(table, Funding(rows_with_yes(table, column)))


def with_current(table: Table, plan: Funding) -> Table:
    """The plan to compare with, and to count changes from."""
    ways = tuple(pair for pair in plan.special if pair[0] in table.row_at)
    return replace(table, current=tuple(row.id for row in table.rows if row.id in plan), current_ways=ways)


def with_years(table: Table, columns: Sequence[int], as_cost: bool = True) -> Table:
    """These columns as the yearly costs. With `as_cost` their sum is the cost, in a new column unless one has it."""
    table = replace_like(table, replace(table.years or Years(()), columns=tuple(columns)))
    if not as_cost:
        return table
    kind = Combined(tuple((column, "1") for column in columns))
    if all(column.kind != kind for column in table.columns):
        taken = {names.fold(column.name) for column in table.columns}
        titles = ("Total cost", "Total cost (all years)", unused_column_name(table))
        table = add_calculated(table, next(title for title in titles if names.fold(title) not in taken), kind)
    return replace(table, cost_column=next(column.id for column in table.columns if column.kind == kind))


def with_funds(table: Table, funds: Sequence[Fund]) -> Table:
    """In place of any before. A budget that was typed as their very sum goes on as that sum."""
    if not funds:
        return replace(table, rules=tuple(rule for rule in table.rules if not isinstance(rule, Funds)))
    rule = Funds(tuple(funds))
    return replace(replace_like(table, rule), budget="" if table.budget_amount == rule.size else table.budget)


def with_pin(table: Table, pin: Pin) -> Table:
    """In place of the project's earlier pin. One that leaves everything free only removes that."""
    table = replace_like(table, pin)
    return replace(table, rules=table.rules[:-1]) if pin == Pin(pin.row) else table


def settle_blanks(table: Table, policy: str) -> Table:
    """Put "zero" in every missing number that is used, or "skip" its row by switching it off."""
    missing = [fault for fault in cell_faults(table) if fault.missing]
    if policy == "zero":
        return set_cells(table, {(fault.row.id, fault.column): "0" for fault in missing})
    return enable_rows(table, {fault.row.id for fault in missing}, False)
