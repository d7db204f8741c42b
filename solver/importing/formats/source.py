"""What every format is read into, before a table is picked and its columns get their roles."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from solver.errors import InputError
from solver.importing.formats.books.sheet import MOST_CELLS, Limits
from solver.importing.formats.grid import Grid
from solver.importing.notices import CurableError, Notice
from solver.sizes import MAX_COLUMNS, MAX_ITEMS, MAX_ROWS

if TYPE_CHECKING:
    from solver.session.decision import Decision

# Titles, totals and further tables take rows too, so a sheet is read somewhat past its limit.
SHORT = Limits(4 * MAX_ITEMS, 5 * MAX_ITEMS // 4, MAX_COLUMNS)  # enough where every row is to be kept
LONG = Limits(MAX_ROWS + 100, MAX_ROWS + 100, MAX_COLUMNS)


@dataclass(frozen=True)
class Source:
    """Either `grids` in which to find a table, or a finished `decision`."""

    grids: tuple[Grid, ...] = ()
    decision: Decision | None = None
    notices: tuple[Notice, ...] = ()
    is_project: bool = False  # a project file
    path: str = ""  # empty for a pasted table
    encodings: tuple[tuple[str, str], ...] = ()  # unless certain: each with a sample as it reads, the one used first
    groupings: tuple[str, ...] = ()  # what Pabulib votes can be split by
    limits: Limits = LONG  # under which it was read


def too_many_rows() -> InputError:
    return InputError(f"There are more than {MAX_ITEMS:,} projects, which is the limit. Leave some out.")


def too_many_columns() -> InputError:
    return InputError(f"There are more than {MAX_COLUMNS} columns, which is the limit. Delete some.")


def too_many_to_keep(count: int | None = None) -> CurableError:
    found = "more rows" if count is None else f"{count:,} rows, which is more"
    text = f"There are {found} than the limit of {MAX_ITEMS:,} projects."
    return CurableError(text, 'Keep some with --where "COL=VALUE".', "Say which to keep.")


def too_many(what: str, limits: Limits) -> InputError:
    if what == "columns":
        return too_many_columns()
    if what == "rows" and limits == SHORT:
        return too_many_to_keep()
    most = f"{MAX_ROWS:,} rows" if what == "rows" else f"{MOST_CELLS:,} cells"
    return InputError(f"There are more than {most}, which is the limit. Export a part of the table.")
