"""Gathers the rows of a sheet, and stops as soon as they are past the limits."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

SEPARATOR = "\0"
UNCALCULATED = "=not calculated"
_NOTHING = {"", "0", "0.0", "0.00", "0,00", "0%", "-", "FALSE"}
_MOST_IDLE = 50
_HEAD = 200
_MANY_CELLS = 500_000


class TooLarge(Exception):
    """Its message is "rows" or "columns"."""


@dataclass
class Sheet:
    """Rows count from 1 and columns from 0. A row is held as one text, a tenth of the size of its cells."""

    name: str
    most_rows: int
    most_columns: int
    hidden: bool = False
    rows: dict[int, str] = field(default_factory=dict)
    formats: dict[int, tuple[str, ...]] = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    merges: list[tuple[int, int, int, int]] = field(default_factory=list)  # top, left, bottom, right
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
        if len(cells) - cells.count("") > self.most_columns:
            raise TooLarge("columns")
        # Titles, totals and further tables take rows too, so a narrow sheet is read well past the limit.
        if len(self.rows) > self.most_rows * (1.25 if self._cells > _MANY_CELLS else 4):
            raise TooLarge("rows")
        if self._cells > 4 * self.most_rows * self.most_columns:
            raise TooLarge("columns")

    def refuse(self, reason: TooLarge) -> None:
        """Keep only the head, which shows whether this is the sheet that was meant."""
        self.refusal = str(reason)
        self.rows = dict(islice(self.rows.items(), _HEAD))
        self.formats = {}

    def content(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if not key.startswith(("_", "most_"))}


def is_idle(cells: Sequence[str]) -> bool:
    """Whether a row holds only what formulas and numbering leave when they are filled far down."""
    typed = list(islice((c for c in cells if c not in _NOTHING and not is_error(c) and c != UNCALCULATED), 2))
    return not typed or (len(typed) == 1 and (typed[0].isdigit() or cells.count("") == len(cells) - 1))


def is_error(cell: str) -> bool:
    return cell[0] == "#" and (cell[-1] in "!?" or cell == "#N/A")
