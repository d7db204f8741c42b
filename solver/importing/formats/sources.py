"""Opens any file, or a pasted table. What only some formats need is imported when they are met, to start quickly."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from solver.errors import InputError
from solver.importing.formats import instances
from solver.importing.formats.books.sheet import Limits
from solver.importing.formats.delimited import lines_of, read_delimited
from solver.importing.formats.source import LONG, Source
from solver.importing.formats.text import TextFile, open_text
from solver.importing.formats.workbook import SIGNATURES, read_workbook, refuse_other_formats
from solver.importing.notices import Notice
from solver.sizes import MAX_FILE_BYTES
from solver.storage.held import patiently, reason_for
from solver.table.table import table_of

SUFFIXES = (".mokp", ".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods", ".pb", ".knp", ".in", ".dat")
_INSTANCE_READERS = {".knp": instances.read_knp, ".in": instances.read_in, ".dat": instances.read_dat}


def open_source(path: Path, encoding: str | None = None, votes_by: str | None = None, limits: Limits = LONG) -> Source:
    try:
        return replace(
            patiently(lambda: _open(path, encoding, votes_by, limits)), path=str(path.absolute()), limits=limits
        )
    except OSError as error:
        raise InputError(f"The file cannot be read: {reason_for(error, path)}.") from None


def pasted_source(text: str) -> Source:
    if len(text) > MAX_FILE_BYTES:
        raise InputError("The pasted text is over the limit of 100 MB. Copy the table of projects alone.")
    return Source((read_delimited(partial(lines_of, text), LONG),))


def _open(path: Path, encoding: str | None, votes_by: str | None, limits: Limits) -> Source:
    if not path.is_file():
        raise InputError("This is not a file." if path.exists() else "There is no such file. Check its name.")
    if path.stat().st_size > MAX_FILE_BYTES:
        raise InputError("The file is over the limit of 100 MB. Save the table of projects alone.")
    with path.open("rb") as file:
        head = file.read(4096)
    if head.startswith(SIGNATURES):
        return read_workbook(path, limits)
    if path.suffix.lower() == ".mokp" or b'"format_version"' in head[:64]:
        from solver.storage.project_file import load_decision

        decision, notices = load_decision(path.read_bytes())
        return Source(decision=decision, notices=tuple(map(Notice, notices)), is_project=True)
    refuse_other_formats(head)
    text = open_text(path, encoding)
    source = _read_text(text, votes_by, limits)
    if not text.guessed and encoding is None:
        return source
    samples = text.samples()
    guess = (_guess(text, samples),) * text.guessed
    return replace(source, notices=(*guess, *source.notices), encodings=tuple(samples.items()))


def _guess(text: TextFile, samples: dict[str, str]) -> Notice:
    rivals = "".join(f' As {page} it would read "{samples[page]}".' for page in text.rivals[:2])
    return Notice(
        f'The text encoding was guessed to be {text.encoding}: "{samples[text.encoding]}".{rivals}',
        "If names look wrong, set the encoding (--encoding).",
        "If names look wrong, choose another Encoding under How it is read.",
    )


def _read_text(text: TextFile, votes_by: str | None, limits: Limits) -> Source:
    suffix = text.path.suffix.lower()
    if suffix == ".pb":
        from solver.importing.formats.pabulib import read_pabulib

        return read_pabulib(text.lines, votes_by)
    if suffix not in (".csv", ".tsv", *_INSTANCE_READERS) and instances.looks_like_knp(text.lines()):
        suffix = ".knp"
    if suffix in _INSTANCE_READERS:
        from solver.session.decision import Decision

        return Source(decision=Decision(table_of(_INSTANCE_READERS[suffix](text.lines()))))
    return Source((read_delimited(text.lines, limits),))
