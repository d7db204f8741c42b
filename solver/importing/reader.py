"""The one way in: any file, or a pasted table, to a project or a problem."""

import os
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from solver.decimals import Number, to_decimal
from solver.errors import InputError
from solver.importing import instances
from solver.importing.delimited import lines_of, read_delimited
from solver.importing.importing import import_table
from solver.importing.pabulib import read_pabulib
from solver.importing.roles import guess_roles
from solver.importing.source import Source
from solver.importing.text import TextFile, open_text
from solver.importing.workbook import SIGNATURES, read_workbook
from solver.limits import MAX_FILE_BYTES
from solver.names import counted, listing
from solver.problem import Problem, Sense
from solver.project import edits
from solver.project.building import Fault, ProjectError, build_problem, cell_faults, describe_fault
from solver.project.cells import MARKS, Mark, write_cell
from solver.project.decision import Work
from solver.project.table import CriterionSpec, Project, project_of
from solver.storage.project_file import load_work

SUFFIXES = (".mokp", ".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods", ".pb", ".knp", ".in", ".dat")
_INSTANCE_READERS = {".knp": instances.read_knp, ".in": instances.read_in, ".dat": instances.read_dat}
_CURES = {
    "budget": "Give it with --budget.",
    "cost": "Name it with --cost.",
    "criteria": "Name them with --max and --min.",
}


@dataclass(frozen=True, kw_only=True)
class Options:
    """How to read a file. What is None or empty comes from the file, or is guessed."""

    sheet: str | None = None
    header_row: int | None = None
    name: str | None = None
    cost: str | None = None
    criteria: Sequence[tuple[str, Sense]] = ()
    decimal: Mark | None = None
    encoding: str | None = None
    votes_by: str | None = None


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
) -> Problem:
    """Read a problem. The options are those of `mokp solve`; `criteria` maps columns to "max" or "min".

    Whatever is guessed or left out is reported as a UserWarning. Bad input raises InputError.
    """
    if blank not in (None, "zero", "skip") or decimal not in (None, *MARKS):
        raise InputError('blank must be "zero" or "skip", and decimal "point" or "comma".')
    roles = {"name": name, "cost": cost, "sheet": sheet, "encoding": encoding, "votes_by": votes_by}
    options = Options(criteria=list((criteria or {}).items()), header_row=header_row, decimal=decimal, **roles)
    notices: list[str] = []
    try:
        with naming(path):
            project = read_project(Path(path), options, notices)
            if budget is not None:
                project = replace(project, budget=write_cell(to_decimal(budget, "The budget"), project.decimal))
            return checked_problem(without_blanks(project, blank, notices))
    finally:
        for notice in notices:
            warnings.warn(f"{path}: {notice}", stacklevel=2)


@contextmanager
def naming(path: object) -> Iterator[None]:
    """Put the file's name before every message."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def open_source(path: Path, encoding: str | None = None, votes_by: str | None = None) -> Source:
    try:
        if not path.is_file():
            raise InputError("This is not a file." if path.exists() else "There is no such file. Check its name.")
        if path.stat().st_size > MAX_FILE_BYTES:
            raise InputError("The file is over the limit of 100 MB. Save the table of projects alone.")
        with path.open("rb") as file:
            head = file.read(64)
        if head.startswith(SIGNATURES):
            return read_workbook(path)
        if path.suffix.lower() == ".mokp" or b'"format_version"' in head:
            work, notices = load_work(path.read_bytes())
            return Source(work=work, notices=tuple(notices))
        text = open_text(path, encoding)
        source = _read_text(text, votes_by)
    except OSError as error:
        raise InputError(f"The file cannot be read: {error.strerror or error}.") from None
    if text.guessed:
        guess = f"The text was read as {text.encoding}, a guess. If names look wrong, set the encoding (--encoding)."
        source = replace(source, notices=(guess, *source.notices))
    return replace(source, encoding=text.encoding if text.guessed or encoding else None)


def _read_text(text: TextFile, votes_by: str | None) -> Source:
    suffix = text.path.suffix.lower()
    if suffix == ".pb":
        return read_pabulib(text.lines, votes_by)
    if suffix not in (".csv", ".tsv", *_INSTANCE_READERS) and instances.looks_like_knp(text.lines()):
        suffix = ".knp"
    if suffix in _INSTANCE_READERS:
        return Source(work=Work(project_of(_INSTANCE_READERS[suffix](text.lines()))))
    return Source((read_delimited(text.lines),))


def pasted_source(text: str) -> Source:
    if len(text) > MAX_FILE_BYTES:
        raise InputError("The pasted text is over the limit of 100 MB. Copy the table of projects alone.")
    return Source((read_delimited(partial(lines_of, text)),))


def read_project(path: Path, options: Options, notices: list[str]) -> Project:
    return read_work(path, options, notices).project


def read_work(path: Path, options: Options, notices: list[str]) -> Work:
    """Adds to `notices` what was guessed or left out."""
    source = open_source(path, options.encoding, options.votes_by)
    notices += source.notices
    if options.votes_by is not None and not source.groupings:
        raise InputError("--votes-by is for Pabulib (.pb) files. Leave it out.")
    if source.work is not None:
        return replace(source.work, project=_with_given_roles(source.work.project, options))
    imported = import_table(source, options.sheet, options.header_row, options.decimal)
    notices += imported.notices
    return Work(_with_guessed_roles(_with_given_roles(imported.project, options), notices))


def _with_given_roles(project: Project, options: Options) -> Project:
    if options.name is not None:
        project = replace(project, name_column=project.find_column(options.name))
    if options.cost is not None:
        project = replace(project, cost_column=project.find_column(options.cost))
    criteria = tuple(CriterionSpec(project.find_column(name), sense) for name, sense in options.criteria)
    columns = [criterion.column for criterion in criteria]
    for column in columns:
        if columns.count(column) > 1:
            raise InputError(f'"{project.column(column).name}" is named twice as a criterion. Name it once.')
    return replace(project, criteria=criteria or project.criteria)


def _with_guessed_roles(project: Project, notices: list[str]) -> Project:
    given = [criterion.column for criterion in project.criteria]
    guesses = guess_roles(project, project.name_column, project.cost_column)
    flags = []
    for column, guess in guesses.items():
        name = project.column(column).name
        if guess.role == "name" and project.name_column is None:
            project = replace(project, name_column=column)
            flags.append(f'--name "{name}"')
        elif guess.role == "cost" and project.cost_column is None:
            project = replace(project, cost_column=column)
            flags.append(f'--cost "{name}"')
        elif guess.role in ("max", "min") and not given:
            project = edits.set_role(project, column, guess.role)
            flags.append(f'--{guess.role} "{name}"')
        elif guess.remark and not given:
            notices.append(f'Column "{name}" {guess.remark}, so it is not taken as a criterion.')
    if any(not flag.startswith("--name") for flag in flags):
        notices.append(f"Guessed the roles: {' '.join(flags)}")
    return project


def without_blanks(project: Project, policy: str | None, notices: list[str]) -> Project:
    if policy is None:
        return project
    missing = [fault for fault in cell_faults(project) if fault.missing]
    if not missing:
        return project
    if policy == "zero":
        notices.append(f"Took {counted(len(missing), 'missing number')} as 0.")
    else:
        skipped = list(dict.fromkeys(project.names[fault.row.id] for fault in missing))
        notices.append(f"Skipped {counted(len(skipped), 'project')} with a missing number: {listing(skipped, most=5)}.")
    return edits.settle_blanks(project, policy)


def checked_problem(project: Project) -> Problem:
    """The problem, or an error that gives the place in the file and the option that would help."""
    try:
        return build_problem(project)
    except ProjectError as error:
        fault = error.subject
        if not isinstance(fault, Fault):
            raise InputError(f"{error} {_CURES.get(fault, '')}".strip()) from None
        cure = "Correct the cell."
        if fault.missing:
            cure = "Fill it in, or use --blank zero or --blank skip."
        elif fault.ambiguous:
            cure = "Say which with --decimal point or --decimal comma."
        raise InputError(f"{describe_fault(project, fault, by_line=True)} {cure}") from None
