"""Where a project's table came from, so that a newer version can be read the same way and compared."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

from solver.project.cells import Mark
from solver.storage.records import Mismatch, from_json, to_json

if TYPE_CHECKING:
    from solver.project.table import Project

# What becomes of a row: a project, a project that is switched off, or nothing.
Fate = Literal["project", "off", "out"]


@dataclass(frozen=True)
class ColumnMark:
    header: str
    mark: Mark


@dataclass(frozen=True)
class Ruling:
    """The user's verdict on a row, which is known by its words so that it may move."""

    label: str
    fate: Fate


@dataclass(frozen=True, kw_only=True)
class Plan:
    """What is settled about reading a file. What is None or empty is detected."""

    sheet: str | None = None
    header_row: int | None = None  # the header's first row; 0 for none
    header_rows: int | None = None  # how many rows it takes
    decimal: Mark | None = None
    marks: tuple[ColumnMark, ...] = ()
    encoding: str | None = None
    votes_by: str | None = None
    hidden: Literal["keep", "skip"] | None = None
    rulings: tuple[Ruling, ...] = ()


@dataclass(frozen=True)
class Origin:
    """`path` is empty for a pasted table. The rest is the table as imported, by which later edits are known."""

    path: str
    plan: Plan
    columns: tuple[int, ...] = ()
    headers: tuple[str, ...] = ()
    rows: tuple[int, ...] = ()
    cells: tuple[tuple[str, ...], ...] = ()
    off: tuple[int, ...] = ()  # the rows that came in switched off

    @cached_property
    def cells_of(self) -> dict[int, tuple[str, ...]]:
        return dict(zip(self.rows, self.cells, strict=True))


def dump_origin(origin: Origin, project: "Project") -> dict[str, Any]:
    """Holds only the cells that differ from the project's."""
    now = _present_cells(origin, project)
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


def load_origin(content: Any, project: "Project") -> Origin | None:
    """None if it is damaged: the project is whole without it."""
    try:
        origin = from_json(Origin, content, "origin")
        cells = dict(zip(origin.rows, map(list, _present_cells(origin, project)), strict=True))
        for edit in (from_json(_Edit, each, "edited") for each in content["edited"]):
            cells[edit.row][origin.columns.index(edit.column)] = edit.text
    except (Mismatch, KeyError, ValueError, TypeError):
        return None
    if len(origin.headers) != len(origin.columns):
        return None
    rows = tuple(tuple(cells[row]) for row in origin.rows)
    return Origin(origin.path, origin.plan, origin.columns, origin.headers, origin.rows, rows, origin.off)


def _present_cells(origin: Origin, project: "Project") -> list[tuple[str, ...]]:
    """Today's cells in the imported rows and columns, blank where they were deleted."""
    positions = [project.column_at.get(column) for column in origin.columns]
    present = {row.id: row.cells for row in project.rows}
    return [
        tuple("" if at is None or row not in present else present[row][at] for at in positions) for row in origin.rows
    ]
