"""The one way out: an export in any format."""

from pathlib import Path

from solver.exporting.csv_out import as_csv
from solver.exporting.export import Export
from solver.exporting.json_out import as_json
from solver.exporting.knp_out import as_knp
from solver.exporting.table_out import as_table

TEXT_FORMATS = {"table": as_table, "json": as_json, "csv": as_csv, "knp": as_knp}
FORMATS = (*TEXT_FORMATS, "xlsx")


def format_of(path: Path) -> str | None:
    suffix = path.suffix.lower().removeprefix(".")
    return "table" if suffix == "txt" else suffix if suffix in FORMATS else None


def file_content(export: Export, kind: str, point: str = ".") -> bytes:
    """`point` is the decimal mark of a CSV file. Where it is a comma, Excel expects semicolons between cells."""
    if kind == "xlsx":
        from solver.exporting.xlsx_out import as_xlsx  # slow to import, with every section of the report

        return as_xlsx(export)
    if kind == "csv":
        # Without the byte-order mark, Excel reads the file in a legacy code page.
        return as_csv(export, ";" if point == "," else ",", point).encode("utf-8-sig", errors="replace")
    return TEXT_FORMATS[kind](export).encode(errors="replace")
