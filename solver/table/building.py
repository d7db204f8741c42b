"""Turns a table into a problem, or says which cell or setting is in the way."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from decimal import Decimal

from solver.errors import InputError
from solver.model import Extras
from solver.problem import Criterion, Problem, columns_of, rows_of_problem, with_extras
from solver.sizes import MAX_CRITERIA
from solver.table.rules import TableRule
from solver.table.rules.bounds import NoBudgetToShare
from solver.table.table import Row, Table
from solver.table.ways import TooManyWays
from solver.text.numbers import is_ambiguous, is_missing


@dataclass(frozen=True)
class Fault:
    row: Row
    column: int
    reason: str
    missing: bool = False  # a number, that is
    ambiguous: bool = False


class TableError(InputError):
    """`subject` is a cell's fault, or one of "budget", "cost", "criteria", "rules" and "rows"."""

    def __init__(self, message: str, subject: Fault | str) -> None:
        super().__init__(message)
        self.subject = subject


def cell_faults(table: Table) -> Iterator[Fault]:
    """The cells that lack a number, row by row, and then those that a rule cannot use."""
    faulty = [column for column in table.number_columns if str in map(type, table.readings(column))]
    for row in table.active_rows if faulty else ():
        for column in faulty:
            if isinstance(reason := table.readings(column)[table.row_at[row.id]], str):
                text, kind = row.cells[table.column_at[column]], table.column(column).kind
                if not kind.calculated:
                    yield Fault(row, column, reason, is_missing(text), is_ambiguous(text))
                elif kind.is_own_fault(reason):
                    yield Fault(row, column, reason)
    for rule in table.active_rules:
        yield from rule_faults(table, rule)


def rule_faults(table: Table, rule: TableRule) -> Iterator[Fault]:
    return (Fault(table.rows[table.row_at[row]], column, reason) for row, column, reason in rule.faults(table))


def describe_fault(table: Table, fault: Fault, by_line: bool = False) -> str:
    """Names the project and, with `by_line`, its row in the file."""
    place = table.label(fault.row.id)
    if by_line:
        place = f"Row {fault.row.line or table.row_at[fault.row.id] + 1} ({place})"
    return f'{place}, column "{table.column(fault.column).name}": {fault.reason}.'


def build_problem(table: Table) -> Problem:
    if not table.active_rows:
        raise TableError("There are no projects. Add at least one.", "rows")
    if table.cost_column is None and not table.unlimited:
        raise TableError("No column is marked as the cost. Choose one, or set the budget to none.", "cost")
    if not 1 <= len(table.active_criteria) <= MAX_CRITERIA:
        count = len(table.active_criteria)
        raise TableError(f"There are {count} criteria. Use from 1 to {MAX_CRITERIA}.", "criteria")
    for fault in cell_faults(table):
        raise TableError(describe_fault(table, fault), fault)
    if table.budget_amount is None and not table.unlimited:
        typed = table.budget.strip()
        raise TableError(f'The budget "{typed}" is not an amount.' if typed else "There is no budget.", "budget")
    if table.funds is not None and table.cost_column is None:
        raise TableError("Funds pay for costs, and no column is marked as the cost. Choose one.", "cost")
    try:
        rules = [built for rule in table.active_rules for built in rule.build(table)]
        ways, count = table.ways, len(table.active_rows)
    except (NoBudgetToShare, TooManyWays) as error:
        raise TableError(str(error), "rules") from None
    costs, values = ways.values(table.cost_column), [ways.values(spec.column) for spec in table.active_criteria]
    criteria = [
        Criterion(table.column(spec.column).name, own[:count], spec.sense)
        for spec, own in zip(table.active_criteria, values, strict=True)
    ]
    items = [table.names[row.id] for row in table.active_rows]
    problem = Problem(costs[:count], table.budget_amount, criteria, items=items, rules=rules)
    delays = [way.delay for way in ways.way[count:]]
    return with_extras(
        problem, Extras(costs[count:], [own[count:] for own in values], ways.owner[count:].tolist(), delays)
    )


def item_keys(table: Table) -> list[Hashable]:
    """What each item stands for, whatever the order of the rows."""
    ids, ways = list(table.item_at), table.ways
    if ways.size == len(ids) and table.funds is None:
        return [*ids]
    keys = [(ids[project], way) for project, way in zip(ways.owner.tolist(), ways.way, strict=True)]
    return [*keys, *[None] * ways.has_constant]


def poses_same_problem(first: Table, second: Table) -> bool:
    """Most edits show at once whether they change the problem. Only the others need it built."""
    if first is second:
        return True
    if _outline(first) != _outline(second) or first.item_at.keys() != second.item_at.keys():
        return False
    if first.current_funding == second.current_funding and first.columns == second.columns:
        edited = _edited_columns(first, second)
        if edited is not None and _settings(first) == _settings(second) and not edited & first.columns_read:
            return True
        totalled = {first.cost_column, *(each.column for each in first.active_criteria)}
        affected = (each for each in totalled if each is not None and first.with_parts([each]) & (edited or set()))
        if any(_numbers(first, column) != _numbers(second, column) for column in affected):
            return False
    return _bounds(first) == _bounds(second) and first.problem_key == second.problem_key


def _settings(table: Table) -> object:
    return table.rules, table.name_column, table.id_column, table.origin and table.origin.off


def _outline(table: Table) -> object:
    return table.cost_column, table.active_criteria, table.budget_amount, table.unlimited


def _edited_columns(first: Table, second: Table) -> set[int] | None:
    """Those in which a cell differs, between tables with the same columns. None unless they have the same rows."""
    if first.rows is second.rows:
        return set()
    if first.row_at.keys() != second.row_at.keys():
        return None
    pairs = [(first.rows[first.row_at[row.id]], row) for row in second.rows]
    changed = [(old, new) for old, new in pairs if old is not new]
    if any(old.enabled != new.enabled for old, new in changed):
        return None
    return {column for old, new in changed if old.cells != new.cells for column in first.differing(old, new)}


def _numbers(table: Table, column: int) -> dict[int, Decimal]:
    return dict(zip(table.item_at, table.values(column), strict=True))


def _bounds(table: Table) -> object:
    """Enough of the rules to tell most scenarios apart, at a small part of the key's cost."""
    if table.problem is None:
        return None
    ids = [table.active_rows[project].id for project in table.ways.owner.tolist()] + [0] * table.ways.has_constant
    rows = (row for rows in rows_of_problem(table.problem) for row in rows)
    return {(row.most, sum(map(ids.__getitem__, row.amounts))) for row in rows}


def problem_key_of(table: Table) -> object:
    """The problem's numbers by row id, with none of its words. A table that poses no problem is like no other."""
    if (problem := table.problem) is None:
        return object()
    keys = item_keys(table)
    conditions = {
        (frozenset(zip(map(keys.__getitem__, row.amounts), row.amounts.values(), strict=True)), row.most)
        for rows in rows_of_problem(problem)
        for row in rows
    }
    numbers = dict(zip(keys, zip(*columns_of(problem), strict=True), strict=True))
    return (table.cost_column, table.active_criteria), problem.budget, numbers, conditions
