"""Reads a file into a project or a problem, as the command and the public function do."""

import os
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

from solver.errors import InputError
from solver.importing import review
from solver.importing.columns.profiles import Profile, profiles_of
from solver.importing.detecting import Detected, detect
from solver.importing.formats.source import LONG, SHORT, Source
from solver.importing.formats.sources import open_source
from solver.importing.notices import CurableError, Notice
from solver.importing.options import Options, with_given_names, with_given_roles, with_guessed_roles
from solver.importing.reload import updates
from solver.importing.reload.changes import LOSSES
from solver.importing.reload.reloading import reload
from solver.problem import Problem, Sense
from solver.session.decision import Decision
from solver.session.scenarios import rules_lost
from solver.table import edits
from solver.table.building import Fault, TableError, build_problem, cell_faults
from solver.table.columns import Rating
from solver.table.formulas import Formula
from solver.table.origin import Fate, Plan
from solver.table.table import NO_BUDGET, Table
from solver.text.decimals import Number, to_decimal
from solver.text.names import counted, fold, listing
from solver.text.numbers import MARKS, Mark, is_missing, write_cell

_CURES = {
    "budget": "Give it with --budget.",
    "cost": "Name it with --cost.",
    "criteria": "Name them with --max and --min.",
}
_MOST_CHANGES = 200


@dataclass(frozen=True)
class Reading:
    decision: Decision
    profiles: Sequence[Profile] = ()  # of a table that was just imported
    is_table: bool = False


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
        with naming(path):
            reading = read_decision(Path(path), options, notices)
            table = reading.decision.table
            if budget is not None:
                amount = NO_BUDGET if unlimited else write_cell(to_decimal(budget, "The budget"), table.decimal)
                table = replace(table, budget=amount)
            return checked_problem(without_blanks(table, blank, notices), notices if reading.is_table else [])
    finally:
        for notice in notices:
            warnings.warn(f"{path}: {notice}", stacklevel=2)


@contextmanager
def naming(path: object) -> Iterator[None]:
    """Put the file's name before every message."""
    try:
        yield
    except CurableError as error:
        raise CurableError(f"{path}: {error.notice.text}", error.notice.flags, error.notice.controls) from None
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def read_table(path: Path, options: Options, notices: list[Notice]) -> Table:
    return read_decision(path, options, notices).decision.table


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
            table = _reloaded(decision, options.data, options, notices)
            notices += map(Notice, rules_lost(decision, table))
        table = with_given_roles(with_columns(table), options)
        return Reading(decision.with_table(table), is_table=options.data is not None)

    detected = _detect(source, options.over(Plan()), options)
    table = with_given_roles(with_columns(detected.table), options)
    profiles = profiles_of(table)
    guessed: list[Notice] = []
    table = with_guessed_roles(table, profiles, detected, options, guessed)
    notices += (*detected.notices, *review.row_notices(detected, table), *guessed)
    return Reading(Decision(updates.with_origin(table, detected.table, source.path, detected.settled)), profiles, True)


def _detect(source: Source, plan: Plan, options: Options) -> Detected:
    detected = detect(source, plan)
    fates: dict[int, Fate] = dict.fromkeys(options.keep_row, "project")
    fates |= dict.fromkeys(options.skip_row, "out")
    return detect(source, detected.overruled(fates)) if fates else detected


def _reloaded(decision: Decision, path: Path, options: Options, notices: list[Notice]) -> Table:
    table = decision.table
    # The rows are matched by the name and id that were given, unless only the newer table has that column.
    for given in (Options(name=options.name), Options(id=options.id)):
        with suppress(InputError):
            table = with_given_names(table, given)
    plan = options.over(updates.plan_of(table))
    with naming(path):
        source = updates.open_newer(path, plan)
        update = updates.read_update(table, source, plan, insist=(options.sheet, options.header_row) != (None, None))
        if source.grids and (options.keep_row or options.skip_row):
            update = updates.read_update(table, source, _detect(source, update.plan, options).plan, insist=True)
        reloaded = reload(table, update, decision)
    notices += (*update.notices, Notice(f"Reloaded {path}. {reloaded.summary}"))
    most = _MOST_CHANGES + sum(change.kind in LOSSES for change in reloaded.changes)
    notices += (Notice(f"  {change}") for change in reloaded.changes[:most])
    if len(reloaded.changes) > most:
        notices.append(Notice(f"  And {len(reloaded.changes) - most:,} more changes."))
    return reloaded.table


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
