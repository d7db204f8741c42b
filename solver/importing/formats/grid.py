"""A sheet as it stands in its file, with all that tells what its cells mean."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import compress, count
from typing import Any

from solver.importing.formats.books.sheet import SEPARATOR

Cells = tuple[str, ...]
ACCOUNTING_ZERO = " - "  # the one cell that is not trimmed


class _Line(int):
    """A row's number in a stack of sheets, with the words that name it in a message."""

    words: str

    def __new__(cls, row: int, words: str = "") -> "_Line":
        line = super().__new__(cls, row)
        line.words = words
        return line

    def __str__(self) -> str:
        return self.words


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
    struck_rows: Collection[int] = ()
    hidden_columns: Collection[int] = ()
    trimmed: Sequence[tuple[int, int]] = ()  # cells that are read without their raised or struck-out part
    merges: Sequence[tuple[int, int, int, int]] = ()  # top, left, bottom, right
    hidden: bool = False
    refusal: str = ""  # "rows", "columns" or "cells" where there are too many, and only the head is here
    passed_over: int = 0  # rows at the end of a long run with next to nothing in them
    delimiter: str | None = None
    starts: tuple[tuple[int, str], ...] = ()  # of stacked sheets: the rows before each, and its name
    memo: dict[object, Any] = field(default_factory=dict)  # what was found in it, so that a correction is quick

    @cached_property
    def columns(self) -> list[int]:
        """Those that hold anything."""
        used: set[int] = set()
        gapless = 0  # the columns before this are all known to be used
        for cells in self.rows.values():
            if len(cells) > gapless:
                used.update(compress(count(), cells))
                while gapless in used:
                    gapless += 1
        return sorted(used)

    def line(self, row: int) -> int:
        """The row, which in a stack reads as its own sheet's."""
        if not self.starts:
            return row
        return next((_Line(row, f'{row - at} of "{name}"') for at, name in reversed(self.starts) if row > at), row)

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
