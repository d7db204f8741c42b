"""The one way out: an export in any format."""

from pathlib import Path

from solver.exporting import text_out
from solver.exporting.export import Export
from solver.exporting.xlsx_out import as_xlsx
from solver.storage.atomic import write_atomically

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


def write_export(export: Export, path: Path, kind: str, point: str = ".") -> None:
    """`point` is the decimal mark of a CSV file. Where it is a comma, Excel expects semicolons between cells."""
    if kind == "xlsx":
        content = as_xlsx(export)
    elif kind == "csv":
        # Without the byte-order mark, Excel reads the file in a legacy code page.
        content = text_out.as_csv(export, ";" if point == "," else ",", point).encode("utf-8-sig", errors="replace")
    else:
        content = TEXT_FORMATS[kind](export).encode(errors="replace")
    write_atomically(path, content)
