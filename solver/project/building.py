"""Turns a project into a problem, or says which cell or setting is in the way."""

from collections.abc import Iterator
from dataclasses import dataclass

from solver.errors import InputError
from solver.limits import MAX_CRITERIA
from solver.problem import Criterion, Problem, rows_of_problem
from solver.project.cells import is_ambiguous, is_missing
from solver.project.rules import ProjectRule
from solver.project.rules.bounds import NoBudgetToShare
from solver.project.table import Project, Row


@dataclass(frozen=True)
class Fault:
    row: Row
    column: int
    reason: str
    missing: bool = False  # a number, that is
    ambiguous: bool = False


class ProjectError(InputError):
    """`subject` is a cell's fault, or one of "budget", "cost", "criteria", "rules" and "rows"."""

    def __init__(self, message: str, subject: Fault | str) -> None:
        super().__init__(message)
        self.subject = subject


def cell_faults(project: Project) -> Iterator[Fault]:
    """The cells that lack a number, row by row, and then those that a rule cannot use."""
    typed = [column for column in project.number_columns if not project.column(column).kind.parts]
    faulty = [column for column in typed if str in map(type, project.readings(column))]
    for row in project.active_rows if faulty else ():
        for column in faulty:
            if isinstance(reason := project.readings(column)[project.row_at[row.id]], str):
                text = row.cells[project.column_at[column]]
                yield Fault(row, column, reason, is_missing(text), is_ambiguous(text))
    for rule in project.active_rules:
        yield from rule_faults(project, rule)


def rule_faults(project: Project, rule: ProjectRule) -> Iterator[Fault]:
    return (Fault(project.rows[project.row_at[row]], column, reason) for row, column, reason in rule.faults(project))


def describe_fault(project: Project, fault: Fault, by_line: bool = False) -> str:
    """Names the project and, with `by_line`, its row in the file."""
    place = project.label(fault.row.id)
    if by_line:
        place = f"Row {fault.row.line or project.row_at[fault.row.id] + 1} ({place})"
    return f'{place}, column "{project.column(fault.column).name}": {fault.reason}.'


def build_problem(project: Project) -> Problem:
    if not project.active_rows:
        raise ProjectError("There are no projects. Add at least one.", "rows")
    if project.cost_column is None and not project.unlimited:
        raise ProjectError("No column is marked as the cost. Choose one, or set the budget to none.", "cost")
    if not 1 <= len(project.active_criteria) <= MAX_CRITERIA:
        count = len(project.active_criteria)
        raise ProjectError(f"There are {count} criteria. Use from 1 to {MAX_CRITERIA}.", "criteria")
    for fault in cell_faults(project):
        raise ProjectError(describe_fault(project, fault), fault)
    if project.budget_amount is None and not project.unlimited:
        typed = project.budget.strip()
        raise ProjectError(f'The budget "{typed}" is not an amount.' if typed else "There is no budget.", "budget")
    try:
        rules = [built for rule in project.active_rules for built in rule.build(project)]
    except NoBudgetToShare as error:
        raise ProjectError(str(error), "rules") from None
    criteria = [
        Criterion(project.column(spec.column).name, project.values(spec.column), spec.sense)
        for spec in project.active_criteria
    ]
    items = [project.names[row.id] for row in project.active_rows]
    return Problem(project.values(project.cost_column), project.budget_amount, criteria, items=items, rules=rules)


def essence_of(project: Project) -> object:
    """The problem's numbers by row id, with none of its words. A project that poses no problem is like no other."""
    try:
        problem = build_problem(project)
    except InputError:
        return object()
    ids = list(project.item_at)
    numbers = zip(problem.costs, *(criterion.values for criterion in problem.criteria), strict=True)
    conditions = {
        (frozenset(zip(map(ids.__getitem__, row.amounts), row.amounts.values(), strict=True)), row.most)
        for rows in rows_of_problem(problem)
        for row in rows
    }
    roles = project.cost_column, project.active_criteria
    return roles, problem.budget, dict(zip(ids, numbers, strict=True)), conditions
