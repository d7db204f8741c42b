"""Gathers the rows of a sheet, and stops as soon as they are past the limits."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, NamedTuple

SEPARATOR = "\0"
UNCALCULATED = "=not calculated"
MOST_CELLS = 10_000_000
_NOTHING = {"", "0", "0.0", "0.00", "0,00", "0%", "-", "FALSE", UNCALCULATED}
_MOST_IDLE = 50
_HEAD = 200
_MANY_CELLS = 500_000


class TooLarge(Exception):
    """Its message is "rows", "columns" or "cells"."""


class Limits(NamedTuple):
    rows: int
    wide_rows: int  # where the sheet has many cells
    columns: int


@dataclass
class Sheet:
    """Rows count from 1 and columns from 0. A row is held as one text, a tenth of the size of its cells."""

    name: str
    limits: Limits
    hidden: bool = False
    rows: dict[int, str] = field(default_factory=dict)
    formats: dict[int, tuple[str, ...]] = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)
    struck_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    merges: list[tuple[int, int, int, int]] = field(default_factory=list)  # top, left, bottom, right
    trimmed: list[tuple[int, int]] = field(default_factory=list)  # cells without their raised or struck-out part
    refusal: str = ""
    passed_over: int = 0
    _cells: int = 0
    _idle: int = 0
    _known_formats: dict[tuple[str, ...], tuple[str, ...]] = field(default_factory=dict)

    def add(self, number: int, cells: Sequence[str], formats: tuple[str, ...] = ()) -> None:
        if not any(cells):
            return
        self._idle = self._idle + 1 if is_idle(cells) else 0
        if self._idle > _MOST_IDLE:
            self.passed_over += 1
            return
        self.rows[number] = SEPARATOR.join(cells).rstrip(SEPARATOR) if formats else SEPARATOR.join(cells)
        if formats:
            self.formats[number] = self._known_formats.setdefault(formats, formats)
        self._cells += len(cells)
        most_rows, most_wide_rows, most_columns = self.limits
        if len(cells) > most_columns and len(cells) - cells.count("") > most_columns:
            raise TooLarge("columns")
        if len(self.rows) > (most_wide_rows if self._cells > _MANY_CELLS else most_rows):
            raise TooLarge("rows")
        if self._cells > MOST_CELLS:
            raise TooLarge("cells")

    def strike(self, number: int, cells: Sequence[str], formats: Sequence[str], struck: Sequence[int]) -> None:
        """Notes a row as struck out if its name is, or a number, or half of its cells. A mere remark may be."""
        filled = [column for column, text in enumerate(cells) if text]
        struck = [column for column in struck if column in filled]
        if struck and (2 * len(struck) >= len(filled) or struck[0] in filled[:2] or any(formats[c] for c in struck)):
            self.struck_rows.add(number)

    def refuse(self, reason: TooLarge) -> None:
        """Keep only the head, which shows whether this is the sheet that was meant."""
        self.refusal = str(reason)
        self.rows = dict(islice(self.rows.items(), _HEAD))
        self.formats = {}

    def content(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if not key.startswith(("_", "limits"))}


def is_idle(cells: Sequence[str]) -> bool:
    """Whether a row holds only what formulas and numbering leave when they are filled far down."""
    typed = ""
    for cell in cells:
        if cell not in _NOTHING and not (cell[0] == "#" and is_error(cell)):
            if typed:
                return False
            typed = cell
    return not typed or typed.isdigit() or cells.count("") == len(cells) - 1


def is_error(cell: str) -> bool:
    return cell[0] == "#" and (cell[-1] in "!?" or cell == "#N/A")
