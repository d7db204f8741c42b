"""Turns a project into a problem, or says which cell or setting is in the way."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from solver import rules
from solver.errors import InputError
from solver.limits import MAX_CRITERIA
from solver.names import fold, listing
from solver.problem import Criterion, Problem
from solver.project.cells import is_ambiguous, is_missing
from solver.project.table import Project, Row, RuleSpec

_MOST_GROUPS = 200


@dataclass(frozen=True)
class Fault:
    row: Row
    column: int
    reason: str
    missing: bool
    ambiguous: bool


class ProjectError(InputError):
    """`subject` is a cell's fault, or one of "budget", "cost", "criteria" and "rows"."""

    def __init__(self, message: str, subject: Fault | str) -> None:
        super().__init__(message)
        self.subject = subject


def cell_faults(project: Project) -> Iterator[Fault]:
    typed = [column for column in project.number_columns if not project.column(column).kind.parts]
    used = [(column, project.readings(column)) for column in typed]
    for row in project.active_rows:
        for column, readings in used:
            if isinstance(reason := readings[project.row_at[row.id]], str):
                text = row.cells[project.column_at[column]]
                yield Fault(row, column, reason, is_missing(text), is_ambiguous(text))


def numbers_of(project: Project, column: int) -> list[Decimal]:
    return project.values(column)


def describe_fault(project: Project, fault: Fault, by_line: bool = False) -> str:
    """Names the project and, with `by_line`, its row in the file."""
    place = project.names[fault.row.id]
    if by_line:
        place = f"Row {fault.row.line or project.row_at[fault.row.id] + 1} ({place})"
    return f'{place}, column "{project.column(fault.column).name}": {fault.reason}.'


def build_problem(project: Project) -> Problem:
    if not project.active_rows:
        raise ProjectError("There are no projects. Add at least one.", "rows")
    if project.cost_column is None:
        raise ProjectError("No column is marked as the cost. Choose one.", "cost")
    if not 1 <= len(project.active_criteria) <= MAX_CRITERIA:
        count = len(project.active_criteria)
        raise ProjectError(f"There are {count} criteria. Use from 1 to {MAX_CRITERIA}.", "criteria")
    for fault in cell_faults(project):
        raise ProjectError(describe_fault(project, fault), fault)
    budget = project.budget_amount
    if budget is None:
        typed = project.budget.strip()
        raise ProjectError(f'The budget "{typed}" is not an amount.' if typed else "There is no budget.", "budget")
    criteria = [
        Criterion(project.column(spec.column).name, numbers_of(project, spec.column), spec.sense)
        for spec in project.active_criteria
    ]
    return Problem(
        numbers_of(project, project.cost_column),
        budget,
        criteria,
        items=[project.names[row.id] for row in project.active_rows],
        rules=[rule for spec in project.rules if spec.enabled for rule in _rules_of(project, spec)],
    )


def sentence(project: Project, spec: RuleSpec) -> str:
    if spec.kind in ("limit", "count"):
        each = "" if spec.group is None else f" for each {project.column(spec.group).name}"
        return f"{_bounded_rule(project, spec, [])}{each}"
    return str(_ITEM_RULES[spec.kind](*(project.names[row] for row in spec.rows)))


_ITEM_RULES: dict[str, type[rules.Rule]] = {
    "include": rules.Include,
    "exclude": rules.Exclude,
    "requires": rules.Requires,
    "at_most_one": rules.AtMostOne,
    "together": rules.Together,
}


def _rules_of(project: Project, spec: RuleSpec) -> list[rules.Rule]:
    if spec.kind in ("limit", "count"):
        values = [] if spec.column is None else numbers_of(project, spec.column)
        return [_bounded_rule(project, spec, values)] if spec.group is None else _group_rules(project, spec)
    active = {row.id for row in project.active_rows}
    present = [project.names[row] for row in spec.rows if row in active]
    if len(present) == len(spec.rows) or (spec.kind == "at_most_one" and len(present) > 1):
        return [_ITEM_RULES[spec.kind](*present)]
    # A project that is switched off is never chosen, and neither is one that needs it.
    if spec.kind == "together" or (spec.kind == "requires" and spec.rows[0] in active):
        off = listing([project.names[row] for row in spec.rows if row not in active])
        return [_Stranded(name, off) for name in present]
    return []


@dataclass(frozen=True)
class _Stranded(rules.Exclude):
    needs: str

    def __str__(self) -> str:
        return f"{self.item} is out, since it needs {self.needs} (switched off)"


def _bounded_rule(project: Project, spec: RuleSpec, values: list[Decimal]) -> rules.Rule:
    if spec.column is not None:
        return rules.Limit(project.column(spec.column).name, values, at_least=spec.at_least, at_most=spec.at_most)
    least, most = (None if bound is None else int(bound) for bound in (spec.at_least, spec.at_most))
    return rules.Count(at_least=least, at_most=most)


def _group_rules(project: Project, spec: RuleSpec) -> list[rules.Rule]:
    """One limit for each value of the group column. Rows that leave it blank belong to no group."""
    assert spec.group is not None
    texts = [row.cells[project.column_at[spec.group]].strip() for row in project.active_rows]
    keys = [fold(text) for text in texts]
    groups = {key: texts[keys.index(key)] for key in dict.fromkeys(keys) if key}
    heading = project.column(spec.group).name
    if len(groups) > _MOST_GROUPS:
        raise InputError(f'"{heading}" has {len(groups):,} different values. A rule can cover {_MOST_GROUPS}.')
    what = "projects" if spec.column is None else project.column(spec.column).name
    values = [Decimal(1)] * len(keys) if spec.column is None else numbers_of(project, spec.column)
    return [
        rules.Limit(
            f"{what} with {heading} {text}",
            [value if other == key else 0 for value, other in zip(values, keys, strict=True)],
            at_least=spec.at_least,
            at_most=spec.at_most,
        )
        for key, text in groups.items()
    ]
