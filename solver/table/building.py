"""Turns a project into a problem, or says which cell or setting is in the way."""

from collections.abc import Iterator
from dataclasses import dataclass

from solver.errors import InputError
from solver.problem import Criterion, Problem, rows_of_problem
from solver.sizes import MAX_CRITERIA
from solver.table.rules import TableRule
from solver.table.rules.bounds import NoBudgetToShare
from solver.table.table import Row, Table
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
    try:
        rules = [built for rule in table.active_rules for built in rule.build(table)]
    except NoBudgetToShare as error:
        raise TableError(str(error), "rules") from None
    criteria = [
        Criterion(table.column(spec.column).name, table.values(spec.column), spec.sense)
        for spec in table.active_criteria
    ]
    items = [table.names[row.id] for row in table.active_rows]
    return Problem(table.values(table.cost_column), table.budget_amount, criteria, items=items, rules=rules)


def problem_key_of(table: Table) -> object:
    """The problem's numbers by row id, with none of its words. A project that poses no problem is like no other."""
    try:
        problem = build_problem(table)
    except InputError:
        return object()
    ids = list(table.item_at)
    numbers = zip(problem.costs, *(criterion.values for criterion in problem.criteria), strict=True)
    conditions = {
        (frozenset(zip(map(ids.__getitem__, row.amounts), row.amounts.values(), strict=True)), row.most)
        for rows in rows_of_problem(problem)
        for row in rows
    }
    roles = table.cost_column, table.active_criteria
    return roles, problem.budget, dict(zip(ids, numbers, strict=True)), conditions
