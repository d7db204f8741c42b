"""What the caller says about reading a file, and the roles that follow from it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import Literal

from solver.errors import InputError
from solver.importing.columns.profiles import Profile
from solver.importing.columns.proposals import Proposal
from solver.importing.columns.roles import cost_doubt, guess_roles, passed_over
from solver.importing.detecting import Detected, detect
from solver.importing.formats.source import Source
from solver.importing.notices import Notice
from solver.importing.shaping.stacking import sheets_like
from solver.problem import Sense
from solver.table import edits
from solver.table.origin import Fate, Join, Plan
from solver.table.table import NO_BUDGET, CriterionSpec, Table
from solver.text.names import fold, listing
from solver.text.numbers import Mark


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
    sheets: Sequence[str] = ()
    fill_down: Sequence[str] = ()
    joins: Sequence[Join] = ()
    where: Sequence[str] = ()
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
        given |= {step: tuple(given[step] or ()) or None for step in ("sheets", "fill_down", "joins", "where")}
        if self.sheet is not None and self.sheets:
            raise InputError("Give --sheet for one sheet, or --sheets to stack several, but not both.")
        if self.sheet is not None:
            plan = replace(plan, sheets=())
        if self.sheets:
            plan = replace(plan, sheet=None, header_row=None)
        return replace(plan, **{name: value for name, value in given.items() if value is not None})


def with_given_names(table: Table, options: Options) -> Table:
    if options.name is not None:
        table = replace(table, name_column=table.find_column(options.name))
    return table if options.id is None else replace(table, id_column=table.find_column(options.id))


def with_given_roles(table: Table, options: Options) -> Table:
    table = with_given_names(table, options)
    if options.cost is not None:
        table = replace(table, cost_column=table.find_column(options.cost))
    criteria = tuple(CriterionSpec(table.find_column(name), sense) for name, sense in options.criteria)
    columns = [criterion.column for criterion in criteria]
    for column in columns:
        if columns.count(column) > 1:
            raise InputError(f'"{table.column(column).name}" is named twice as a criterion. Name it once.')
    return replace(table, criteria=criteria or table.criteria)


def with_guessed_roles(
    table: Table, profiles: list[Profile], detected: Detected, options: Options, notices: list[Notice]
) -> Table:
    given, flags = table, []
    needs_cost = fold(options.budget or "") != NO_BUDGET
    for_rules = [table.find_column(name) for name in options.rule_columns]
    guesses = guess_roles(table, profiles, needs_cost, detected.hidden_columns, for_rules)
    for column in table.columns:
        guess = guesses.get(column.id)
        if guess is None:
            continue
        if guess.role in ("name", "id", "cost") and getattr(given, f"{guess.role}_column") is None:
            # The cost may be a criterion too, which setting its role would undo.
            table = replace(edits.set_role(table, column.id, guess.role), criteria=table.criteria)
        elif guess.role in ("max", "min") and not given.criteria:
            table = edits.set_role(table, column.id, guess.role)
        else:
            continue
        flags.append(f'--{guess.role} "{column.name}"')
    notices += () if given.criteria else passed_over(table, guesses)
    if any(not flag.startswith(("--name", "--id")) for flag in flags):
        notices.append(Notice(f"Guessed the roles: {' '.join(flags)}"))
    notices += cost_doubt(table, profiles) if given.cost_column is None else ()
    return table


def detected_with(source: Source, plan: Plan, options: Options) -> Detected:
    detected = detect(source, plan)
    fates: dict[int, Fate] = dict.fromkeys(options.keep_row, "project")
    fates |= dict.fromkeys(options.skip_row, "out")
    return detect(source, detected.overruled(fates)) if fates else detected


def stacking_proposals(source: Source, detected: Detected) -> Iterator[Proposal]:
    sheets = () if detected.plan.sheets else tuple(sheets_like(source, detected.shaped.listing))
    if len(sheets) > 1:
        named = listing([f'"{sheet}"' for sheet in sheets], most=5)
        yield Proposal(
            f"The sheets {named} have the same headers.",
            f"Stack the sheets {named} into one list",
            ("--sheets", *sheets),
            lambda same: same,
            (),
            lambda plan: replace(plan, sheets=sheets, sheet=None, header_row=None, header_rows=None),
        )
