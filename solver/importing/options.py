"""What the caller says about reading a file, and the roles that follow from it."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import Literal

from solver.errors import InputError
from solver.importing.detecting import Detected
from solver.importing.notices import Notice
from solver.importing.profiles import Profile
from solver.importing.roles import cost_doubt, guess_roles, passed_over
from solver.names import fold
from solver.problem import Sense
from solver.project import edits
from solver.project.cells import Mark
from solver.project.origin import Plan
from solver.project.table import NO_BUDGET, CriterionSpec, Project


@dataclass(frozen=True, kw_only=True)
class Options:
    """How to read a file. What is None or empty comes from the file, or is guessed."""

    sheet: str | None = None
    header_row: int | None = None
    header_rows: int | None = None
    decimal: Mark | None = None
    encoding: str | None = None
    votes_by: str | None = None
    hidden: Literal["keep", "skip"] | None = None
    keep_row: Sequence[int] = ()
    skip_row: Sequence[int] = ()
    name: str | None = None
    id: str | None = None
    cost: str | None = None
    criteria: Sequence[tuple[str, Sense]] = ()
    data: Path | None = None
    budget: str | None = None  # read here only to know whether a cost is needed
    rule_columns: Sequence[str] = ()  # those from which rules take groups, ids or yes and no

    def over(self, plan: Plan) -> Plan:
        given = {field.name: getattr(self, field.name, None) for field in fields(Plan)}
        return replace(plan, **{name: value for name, value in given.items() if value is not None})


def with_given_names(project: Project, options: Options) -> Project:
    if options.name is not None:
        project = replace(project, name_column=project.find_column(options.name))
    return project if options.id is None else replace(project, id_column=project.find_column(options.id))


def with_given_roles(project: Project, options: Options) -> Project:
    project = with_given_names(project, options)
    if options.cost is not None:
        project = replace(project, cost_column=project.find_column(options.cost))
    criteria = tuple(CriterionSpec(project.find_column(name), sense) for name, sense in options.criteria)
    columns = [criterion.column for criterion in criteria]
    for column in columns:
        if columns.count(column) > 1:
            raise InputError(f'"{project.column(column).name}" is named twice as a criterion. Name it once.')
    return replace(project, criteria=criteria or project.criteria)


def with_guessed_roles(
    project: Project, profiles: list[Profile], detected: Detected, options: Options, notices: list[Notice]
) -> Project:
    given, flags = project, []
    needs_cost = fold(options.budget or "") != NO_BUDGET
    for_rules = [project.find_column(name) for name in options.rule_columns]
    guesses = guess_roles(project, profiles, needs_cost, detected.hidden_columns, for_rules)
    for column in project.columns:
        guess = guesses.get(column.id)
        if guess is None:
            continue
        if guess.role in ("name", "id", "cost") and getattr(given, f"{guess.role}_column") is None:
            # The cost may be a criterion too, which setting its role would undo.
            project = replace(edits.set_role(project, column.id, guess.role), criteria=project.criteria)
        elif guess.role in ("max", "min") and not given.criteria:
            project = edits.set_role(project, column.id, guess.role)
        else:
            continue
        flags.append(f'--{guess.role} "{column.name}"')
    notices += () if given.criteria else passed_over(project, guesses)
    if any(not flag.startswith(("--name", "--id")) for flag in flags):
        notices.append(Notice(f"Guessed the roles: {' '.join(flags)}"))
    notices += cost_doubt(project, profiles) if given.cost_column is None else ()
    return project
