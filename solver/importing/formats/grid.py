"""A sheet as it stands in its file, with all that tells what its cells mean."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import compress, count
from typing import Any

from solver.importing.formats.books.sheet import SEPARATOR

Cells = tuple[str, ...]
ACCOUNTING_ZERO = " - "  # the one cell that is not trimmed


@dataclass(frozen=True, eq=False)
class Grid:
    """Rows count from 1, as in the file, and columns from 0. Empty rows are absent.

    A number that a workbook stores has a decimal point and an entry in `formats`. An error is its text, such
    as #N/A, and a formula that was never calculated is a text that starts with "=".
    """

    name: str
    rows: dict[int, Cells]
    formats: dict[int, Cells] = field(default_factory=dict)
    hidden_rows: Collection[int] = ()
    hidden_columns: Collection[int] = ()
    merges: Sequence[tuple[int, int, int, int]] = ()  # top, left, bottom, right
    hidden: bool = False
    refusal: str = ""  # "rows" or "columns" where there are too many, and only the head is here
    passed_over: int = 0  # rows at the end of a long run with next to nothing in them
    delimiter: str | None = None

    @cached_property
    def columns(self) -> list[int]:
        """Those that hold anything."""
        used: set[int] = set()
        for cells in self.rows.values():
            used.update(compress(count(), cells))
        return sorted(used)

    def cell(self, row: int, column: int) -> str:
        cells = self.rows.get(row, ())
        return cells[column] if column < len(cells) else ""

    def format(self, row: int, column: int) -> str:
        codes = self.formats.get(row, ())
        return codes[column] if column < len(codes) else ""

    def merged_across(self, row: int) -> dict[int, int]:
        """For each column that a merge covers in this row, the column where its text stands."""
        return self._across.get(row, {})

    @cached_property
    def _across(self) -> dict[int, dict[int, int]]:
        found: dict[int, dict[int, int]] = {}
        for top, left, _, right in self.merges:
            if right > left:
                found.setdefault(top, {}).update(dict.fromkeys(range(left + 1, min(right, left + 1000) + 1), left))
        return found


def grid_of(content: dict[str, Any], delimiter: str | None = None) -> Grid:
    """From what `books.sheet.Sheet` gathered."""
    rows = {number: tuple(text.split(SEPARATOR)) for number, text in sorted(content["rows"].items())}
    others = {key: value for key, value in content.items() if key != "rows"}
    return Grid(rows=rows, delimiter=delimiter, **others)


def letters(column: int) -> str:
    """A spreadsheet's name for a column."""
    before, last = divmod(column, 26)
    return (letters(before - 1) if before else "") + chr(ord("A") + last)
