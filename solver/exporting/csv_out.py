"""Results as CSV, or for the clipboard."""

from itertools import chain

from solver.exporting.export import Export
from solver.exporting.rows import chosen_rows, portfolio_rows
from solver.exporting.text_out import delimited


def as_csv(export: Export, delimiter: str = ",", point: str = ".") -> str:
    """Anything short of an exact answer is said in a last column, on every row."""
    rows = chosen_rows(export) if export.scope == "choice" else portfolio_rows(export)
    if not export.caveats:
        return delimited(rows, delimiter, point)
    header, status = next(rows), " ".join(export.caveats)
    first = next(rows, [""] * len(header))
    marked = ([*row, status] for row in chain([first], rows))
    return delimited(chain([[*header, "status"]], marked), delimiter, point)
