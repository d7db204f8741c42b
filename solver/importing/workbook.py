"""XLSX, XLS and ODS workbooks."""

import json
import math
import subprocess
import sys
import unicodedata
import zipfile
from decimal import Decimal
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from solver.decimals import plain
from solver.errors import InputError
from solver.importing.source import MAX_SHEET_ROWS, Sheet, Source, StoredNumber, too_many_columns, too_many_rows
from solver.limits import MAX_COLUMNS, MAX_FILE_BYTES
from solver.names import listing

SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_UNREADABLE = (
    "The workbook cannot be read. It may be damaged, have a password, or have a stray cell very far from "
    "the table. Copy the table into a new workbook, or save it as CSV."
)
_LONGEST_WAIT = 60


def read_workbook(path: Path) -> Source:
    request = {
        "path": str(path),
        "skip": _overlong_sheets(path),
        "rows": MAX_SHEET_ROWS,
        "columns": MAX_COLUMNS,
    }
    worker = [sys.executable, "-P", str(Path(__file__).with_name("workbook_worker.py"))]
    try:
        answer = subprocess.run(
            worker,
            input=json.dumps(request).encode(),
            capture_output=True,
            check=True,
            timeout=_LONGEST_WAIT,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except subprocess.SubprocessError:
        raise InputError(_UNREADABLE) from None
    notices: list[str] = []
    return Source(tuple(_sheet(found, notices) for found in json.loads(answer.stdout)), notices=tuple(notices))


def _sheet(found: dict[str, Any], notices: list[str]) -> Sheet:
    if "refusal" in found:
        error = too_many_rows() if found["refusal"] == "rows" else too_many_columns()
        return Sheet(found["name"], {}, refusal=str(error))
    rows = {int(number): [_text(value) for value in row] for number, row in found["rows"].items()}
    rows = {number: row for number, row in rows.items() if any(row)}
    shared = []
    # A cell merged downwards belongs to each of its rows. One merged across is a title.
    for (top, left), (bottom, _) in found["merged"]:
        column = left - found["first_column"]
        if top + 1 in rows and 0 <= column < len(rows[top + 1]):
            value = rows[top + 1][column]
            below = [number for number in range(top + 2, min(bottom + 2, top + MAX_SHEET_ROWS)) if number in rows]
            for number in below:
                rows[number][column] = value
            if below and isinstance(value, StoredNumber):
                shared.append(f"{top + 1}–{bottom + 1}")
    if shared:
        where = f'Sheet "{found["name"]}", rows {listing(shared, most=5)}'
        notices.append(f"{where}: a merged number counts in full for each of its rows.")
    return Sheet(found["name"], rows, hidden=found["hidden"])


def _text(value: str | float) -> str:
    if isinstance(value, str):
        return unicodedata.normalize("NFC", value.encode(errors="replace").decode())
    return StoredNumber(plain(Decimal(f"{value:.15g}"))) if math.isfinite(value) else "#NUM!"


def _overlong_sheets(path: Path) -> list[str]:
    """Refuse an archive that unpacks past the limit, and name the sheets with too many rows to load."""
    if not zipfile.is_zipfile(path):
        return []
    try:
        with zipfile.ZipFile(path) as archive:
            if sum(part.file_size for part in archive.infolist()) > MAX_FILE_BYTES:
                raise InputError("Unpacked, the workbook is over the limit of 100 MB. Save the table alone.")
            parts = archive.namelist()
            if "content.xml" in parts and _counts_past(archive, "content.xml", b"</table:table-row>", 3):
                raise too_many_rows()
            if "xl/workbook.xml" not in parts:
                return []
            return [name for name, part in _sheet_parts(archive) if _counts_past(archive, part, b"</c></row>", 1)]
    except InputError:
        raise
    except Exception:
        # Damage shows as any of a dozen errors of zipfile, zlib and the XML parser.
        raise InputError(_UNREADABLE) from None


def _sheet_parts(archive: zipfile.ZipFile) -> list[tuple[str, str]]:
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    found = []
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        target = next((targets.get(value, "") for key, value in sheet.items() if key.endswith("}id")), "")
        found.append((sheet.get("name", ""), target[1:] if target.startswith("/") else f"xl/{target}"))
    return [(name, part) for name, part in found if part in archive.namelist()]


def _counts_past(archive: zipfile.ZipFile, part: str, row_end: bytes, sheets: int) -> bool:
    rows = 0
    with archive.open(part) as file:
        while rows <= sheets * MAX_SHEET_ROWS and (chunk := file.read(1 << 20)):
            rows += chunk.count(row_end)
    return rows > sheets * MAX_SHEET_ROWS
