"""Reads a file into a project or a problem, as the command and the public function do."""

from __future__ import annotations

import gc
import os
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from solver.errors import InputError
from solver.importing import review
from solver.importing.columns.profiles import Profile, profiles_of
from solver.importing.formats.source import LONG, SHORT
from solver.importing.formats.sources import open_source
from solver.importing.notices import Notice
from solver.importing.notices import naming as naming
from solver.importing.options import Options, detected_with, stacking_proposals, with_given_roles, with_guessed_roles
from solver.importing.reload import updates
from solver.problem import Problem, Sense
from solver.table import edits
from solver.table.building import Fault, TableError, build_problem, cell_faults
from solver.table.columns import Rating
from solver.table.formulas import Formula
from solver.table.origin import Plan
from solver.table.table import NO_BUDGET, Table
from solver.text.decimals import Number, to_decimal
from solver.text.names import counted, fold, listing
from solver.text.numbers import MARKS, Mark, is_missing, write_cell

if TYPE_CHECKING:
    from solver.session.decision import Decision

_CURES = {
    "budget": "Give it with --budget.",
    "cost": "Name it with --cost.",
    "criteria": "Name them with --max and --min.",
}


@dataclass(frozen=True)
class Reading:
    table: Table
    saved: Decision | None = None  # what else the file held
    profiles: Sequence[Profile] = ()  # of a table that was just imported
    is_table: bool = False

    @property
    def decision(self) -> Decision:
        from solver.session.decision import Decision  # which a mere problem can do without

        return Decision(self.table) if self.saved is None else self.saved.with_table(self.table)


def read(
    path: str | os.PathLike[str],
    *,
    budget: Number | None = None,
    cost: str | None = None,
    criteria: dict[str, Sense] | None = None,
    name: str | None = None,
    sheet: str | None = None,
    header_row: int | None = None,
    blank: str | None = None,
    decimal: Mark | None = None,
    encoding: str | None = None,
    votes_by: str | None = None,
    id: str | None = None,
    hidden: Literal["keep", "skip"] | None = None,
) -> Problem:
    """Read a problem. The options are those of `mokp solve`; `criteria` maps columns to "max" or "min".

    Whatever is guessed or left out is reported as a UserWarning. Bad input raises InputError.
    """
    if blank not in (None, "zero", "skip") or decimal not in (None, *MARKS) or hidden not in (None, "keep", "skip"):
        raise InputError('blank must be "zero" or "skip", decimal "point" or "comma", and hidden "keep" or "skip".')
    unlimited = isinstance(budget, str) and fold(budget) == NO_BUDGET
    options = Options(
        sheet=sheet,
        header_row=header_row,
        decimal=decimal,
        encoding=encoding,
        votes_by=votes_by,
        hidden=hidden,
        name=name,
        id=id,
        cost=cost,
        criteria=list((criteria or {}).items()),
        budget=NO_BUDGET if unlimited else None,
    )
    notices: list[Notice] = []
    try:
        with naming(path), uncollected():
            reading = read_decision(Path(path), options, notices)
            table = reading.table
            if budget is not None:
                amount = NO_BUDGET if unlimited else write_cell(to_decimal(budget, "The budget"), table.decimal)
                table = replace(table, budget=amount)
            return checked_problem(without_blanks(table, blank, notices), notices if reading.is_table else [])
    finally:
        for notice in notices:
            warnings.warn(f"{path}: {notice}", stacklevel=2)


@contextmanager
def uncollected() -> Iterator[None]:
    """Reading makes many small objects and no cycles, and the garbage collector would walk them again and again."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()


def read_table(path: Path, options: Options, notices: list[Notice]) -> Table:
    return read_decision(path, options, notices).table


def read_decision(
    path: Path,
    options: Options,
    notices: list[Notice],
    with_columns: Callable[[Table], Table] = lambda same: same,
    pick: Callable[[Decision], Decision] = lambda saved: saved.showing(0),
) -> Reading:
    """Adds to `notices` what was guessed or left out. `with_columns` adds those that may take a role.

    `pick` brings one of a project file's scenarios into view.
    """
    limits = LONG if options.where else SHORT
    source = open_source(path, options.encoding, options.votes_by if options.data is None else None, limits)
    notices += source.notices
    if options.data is not None and not source.is_project:
        raise InputError("--data reloads the table of a project file (.mokp). Give one as FILE, or leave it out.")
    if options.votes_by is not None and not source.groupings and options.data is None:
        raise InputError("--votes-by is for Pabulib (.pb) files. Leave it out.")
    if source.decision is not None and options.data is None and options.over(Plan()).has_steps:
        cure = "Add --data FILE to reload its table with them." if source.is_project else "Leave them out."
        raise InputError(f"--where, --sheets, --join and --fill-down shape a sheet as it is read. {cure}")
    if source.decision is not None:
        decision = pick(source.decision)
        table = decision.table
        if options.data is not None:
            from solver.importing.reload.reporting import reloaded_table

            table = reloaded_table(decision, options.data, options, notices)
        table = with_given_roles(with_columns(table), options)
        return Reading(table, saved=decision, is_table=options.data is not None)

    detected = detected_with(source, options.over(Plan()), options)
    table = with_given_roles(with_columns(detected.table), options)
    profiles = profiles_of(table)
    guessed: list[Notice] = []
    if options.sheet is None:
        guessed += (proposal.notice for proposal in stacking_proposals(source, detected))
    table = with_guessed_roles(table, profiles, detected, options, guessed)
    notices += (*detected.notices, *review.row_notices(detected, table), *guessed)
    return Reading(updates.with_origin(table, detected.table, source.path, detected.settled), None, profiles, True)


def without_blanks(table: Table, policy: str | None, notices: list[Notice]) -> Table:
    if policy is None:
        return table
    missing = [fault for fault in cell_faults(table) if fault.missing]
    if not missing:
        return table
    if policy == "zero":
        notices.append(Notice(f"Took {counted(len(missing), 'missing number')} as 0."))
    else:
        skipped = list(dict.fromkeys(table.names[fault.row.id] for fault in missing))
        notices.append(
            Notice(f"Skipped {counted(len(skipped), 'project')} with a missing number: {listing(skipped, most=5)}.")
        )
    return edits.settle_blanks(table, policy)


def check_made_columns(table: Table) -> None:
    """A word without a number, or a division by 0, is an error even in a column that is not in use."""
    for column in (column for column in table.columns if isinstance(column.kind, Rating | Formula)):
        for row, text, reading in zip(table.rows, table.texts(column.id), table.readings(column.id), strict=True):
            if row.enabled and isinstance(reading, str) and (column.kind.is_own_fault(reading) or not is_missing(text)):
                raise InputError(str(review.fault_notice(table, Fault(row, column.id, reading))))


def checked_problem(table: Table, notices: list[Notice]) -> Problem:
    """The problem, with warnings about its numbers; or an error that gives the place and what would help."""
    try:
        problem = build_problem(table)
    except TableError as error:
        if isinstance(error.subject, Fault):
            raise InputError(str(review.fault_notice(table, error.subject))) from None
        if error.subject == "criteria" and not table.criteria:
            cure = "Name one with --max or --min, or fund as many projects as can be with --max projects."
            raise InputError(f"No column is a criterion. {cure}") from None
        raise InputError(f"{error} {_CURES.get(error.subject, '')}".strip()) from None
    notices += (*review.value_warnings(table), *review.budget_warnings(table))
    return problem
