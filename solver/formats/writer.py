"""The one way out: an export in any format."""

from pathlib import Path

from solver.formats import text_out
from solver.formats.atomic import write_atomically
from solver.formats.export import Export
from solver.formats.xlsx_out import as_xlsx

TEXT_FORMATS = {
    "table": text_out.as_table,
    "json": text_out.as_json,
    "csv": text_out.as_csv,
    "knp": text_out.as_knp,
}
FORMATS = (*TEXT_FORMATS, "xlsx")


def format_of(path: Path) -> str | None:
    suffix = path.suffix.lower().removeprefix(".")
    return "table" if suffix == "txt" else suffix if suffix in FORMATS else None


def csv_bytes(text: str) -> bytes:
    """Without the byte-order mark, Excel reads the file in a legacy code page."""
    return text.encode("utf-8-sig", errors="replace")


def write_export(export: Export, path: Path, kind: str) -> None:
    if kind == "xlsx":
        content = as_xlsx(export)
    else:
        text = TEXT_FORMATS[kind](export)
        content = csv_bytes(text) if kind == "csv" else text.encode(errors="replace")
    write_atomically(path, content)
