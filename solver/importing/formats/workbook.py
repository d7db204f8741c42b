"""Workbooks: tells what a file really is, and has it read in a process of its own."""

import marshal
import re
import sys
from pathlib import Path

from solver.errors import InputError
from solver.importing.formats.books.sheet import Limits
from solver.importing.formats.grid import Grid, grid_of
from solver.importing.formats.source import Source
from solver.importing.notices import Notice
from solver.sizes import MAX_FILE_BYTES

SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_UNREADABLE = (
    "The workbook cannot be read. It may be damaged, or have a password. "
    "Copy the table into a new workbook, or save it as CSV."
)
_VALUES_ALONE = Notice(
    "Only the values of this workbook could be read, so hidden rows and error cells are not noticed. "
    "Save it as XLSX to have them checked.",
    warning=True,
)
_SAVE_AS = "Open it in your spreadsheet, and save it as XLSX or CSV."
_OTHER_FORMATS = (
    (r"(?s)\s*<.*urn:schemas-microsoft-com:office:spreadsheet", f"an Excel 2003 XML spreadsheet. {_SAVE_AS}"),
    (r"(?is)\s*(<.*)?<(html|table|!doctype html)\b|\s*MIME-Version:", f"a web page (HTML). {_SAVE_AS}"),
    (r"\s*<\?xml", f"an XML document. {_SAVE_AS}"),
    (r"%PDF-", "a PDF document. Ask for the spreadsheet that it was made from."),
)
_START = "import sys; sys.path.append(sys.argv[1]); from books.worker import main; main()"
_LONGEST_WAIT = 120


def refuse_other_formats(head: bytes) -> None:
    """Many systems export a web page or XML under the name .xls."""
    text = head.replace(b"\0", b"").decode("ascii", "ignore")
    for pattern, what in _OTHER_FORMATS:
        if re.match(pattern, text):
            raise InputError(f"This file is really {what}")


def read_workbook(path: Path, limits: Limits) -> Source:
    reader = _reader_for(path)
    if reader != "bare" and (grids := _grids(path, reader, limits)) is not None:
        return Source(grids)
    if (grids := _grids(path, "bare", limits)) is None:
        raise InputError(_UNREADABLE)
    return Source(grids, notices=(_VALUES_ALONE,))


def _reader_for(path: Path) -> str:
    import zipfile

    with path.open("rb") as file:
        if file.read(4) == SIGNATURES[1]:
            return "xls"
    try:
        with zipfile.ZipFile(path) as archive:
            parts = {part.filename: part.file_size for part in archive.infolist()}
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        raise InputError(_UNREADABLE) from None
    if sum(parts.values()) > MAX_FILE_BYTES:
        raise InputError("Unpacked, the workbook is over the limit of 100 MB. Save the table alone.")
    if "Index/Document.iwa" in parts:
        raise InputError("This file is really an Apple Numbers document. Export it as Excel or CSV.")
    if "word/document.xml" in parts:
        raise InputError("This file is really a Word document. Copy its table, and paste that.")
    return "ods" if "content.xml" in parts else "bare" if "xl/workbook.bin" in parts else "xlsx"


def _grids(path: Path, reader: str, limits: Limits) -> tuple[Grid, ...] | None:
    """None if the reader fails."""
    import subprocess

    try:
        answer = subprocess.run(
            [sys.executable, "-P", "-c", _START, str(Path(__file__).parent)],
            input=marshal.dumps((str(path), reader, tuple(limits))),
            capture_output=True,
            check=True,
            timeout=_LONGEST_WAIT,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except subprocess.TimeoutExpired:
        raise InputError("The workbook takes too long to read. Save the table of projects alone.") from None
    except subprocess.SubprocessError:
        return None
    return tuple(map(grid_of, marshal.loads(answer.stdout))) or None
