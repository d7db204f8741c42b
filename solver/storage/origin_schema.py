"""Where a table came from, as JSON values."""

from dataclasses import dataclass
from typing import Any

from solver.storage.records import Mismatch, from_json, to_json
from solver.table.origin import Origin
from solver.table.table import Table


def dump_origin(origin: Origin, table: Table) -> dict[str, Any]:
    """Holds only the cells that differ from the project's."""
    now = _present_cells(origin, table)
    edited = [
        {"row": row, "column": column, "text": text}
        for row, imported, present in zip(origin.rows, origin.cells, now, strict=True)
        if imported != present
        for column, text, other in zip(origin.columns, imported, present, strict=True)
        if text != other
    ]
    return {
        "path": origin.path,
        "plan": to_json(origin.plan),
        "columns": list(origin.columns),
        "headers": list(origin.headers),
        "rows": list(origin.rows),
        "off": list(origin.off),
        "edited": edited,
    }


@dataclass(frozen=True)
class _Edit:
    row: int
    column: int
    text: str


def load_origin(content: Any, table: Table) -> Origin | None:
    """None if it is damaged: the project is whole without it."""
    try:
        origin = from_json(Origin, content, "origin")
        cells = dict(zip(origin.rows, map(list, _present_cells(origin, table)), strict=True))
        for edit in (from_json(_Edit, each, "edited") for each in content["edited"]):
            cells[edit.row][origin.columns.index(edit.column)] = edit.text
    except (Mismatch, KeyError, ValueError, TypeError):
        return None
    if len(origin.headers) != len(origin.columns):
        return None
    rows = tuple(tuple(cells[row]) for row in origin.rows)
    return Origin(origin.path, origin.plan, origin.columns, origin.headers, origin.rows, rows, origin.off)


def _present_cells(origin: Origin, table: Table) -> list[tuple[str, ...]]:
    """Today's cells in the imported rows and columns, blank where they were deleted."""
    positions = [table.column_at.get(column) for column in origin.columns]
    present = {row.id: row.cells for row in table.rows}
    return [
        tuple("" if at is None or row not in present else present[row][at] for at in positions) for row in origin.rows
    ]
