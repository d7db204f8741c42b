"""Turns a project into a problem, or says which cell or setting is in the way."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass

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
    outlines = (
        (each.cost_column, each.active_criteria, each.budget_amount, each.item_at.keys()) for each in (first, second)
    )
    if next(outlines) != next(outlines):
        return False
    edited = [row for row in second.active_rows if row != first.rows[first.row_at[row.id]]]
    if not edited and (first.columns, first.rules, first.current_funding) == (
        second.columns,
        second.rules,
        second.current_funding,
    ):
        return True
    columns = [each.column for each in first.active_criteria] + [first.cost_column] * (first.cost_column is not None)
    for column in columns if edited and first.current_funding == second.current_funding else ():
        before, after = (each.readings(column or 0) for each in (first, second))
        if any(before[first.row_at[row.id]] != after[second.row_at[row.id]] for row in edited):
            return False
    return first.problem_key == second.problem_key


def problem_key_of(table: Table) -> object:
    """The problem's numbers by row id, with none of its words. A table that poses no problem is like no other."""
    try:
        problem = build_problem(table)
    except InputError:
        return object()
    keys = item_keys(table)
    conditions = {
        (frozenset(zip(map(keys.__getitem__, row.amounts), row.amounts.values(), strict=True)), row.most)
        for rows in rows_of_problem(problem)
        for row in rows
    }
    numbers = dict(zip(keys, zip(*columns_of(problem), strict=True), strict=True))
    return (table.cost_column, table.active_criteria), problem.budget, numbers, conditions
