"""Where a row has its numbers and its words."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

from solver.importing.formats.grid import Grid
from solver.importing.notation import looks_numeric
from solver.text.numbers import is_missing

_THOUSANDS = re.compile(r"\(?\D{0,4}'?000s?\)?")
_MOST_PROBES = 24
_ALIKE = str.maketrans("13456789", "2" * 8)


@dataclass(frozen=True)
class Shape:
    """The columns in which a row has numbers, words, and stand-ins such as n/a."""

    numbers: frozenset[int]
    words: frozenset[int]
    stand_ins: frozenset[int]

    @cached_property
    def filled(self) -> frozenset[int]:
        return self.numbers | self.words | self.stand_ins


def probe_columns(grid: Grid) -> tuple[int, ...]:
    """Of a wide sheet, a few columns of numbers and a few of words show the layout as well as all would."""
    if len(grid.columns) <= 2 * _MOST_PROBES:
        return tuple(grid.columns)
    sample = list(grid.rows)[:: len(grid.rows) // 20 + 1]
    numeric = {c: sum(_kind(grid.cell(row, c)) == "n" for row in sample) > len(sample) / 3 for c in grid.columns}
    kinds = ([c for c in grid.columns if numeric[c] == wanted][:_MOST_PROBES] for wanted in (True, False))
    return tuple(sorted(column for columns in kinds for column in columns))


def shape_of(cells: Sequence[str], columns: tuple[int, ...]) -> Shape:
    if len(cells) != len(columns) or columns[-1] != len(cells) - 1:
        cells = [cells[column] if column < len(cells) else "" for column in columns]
    # Cells that differ only in their digits are of one kind, so few need be looked at.
    return _shape("".join(map(_kind, "\0".join(cells).translate(_ALIKE).split("\0"))), columns)


@lru_cache(maxsize=1 << 16)
def _kind(cell: str) -> str:
    if not cell:
        return " "
    if looks_numeric(cell) and not _THOUSANDS.fullmatch(cell):
        return "n"
    return "?" if is_missing(cell) else "w"


@lru_cache(maxsize=1 << 12)
def _shape(kinds: str, columns: tuple[int, ...]) -> Shape:
    return Shape(*(frozenset(c for c, kind in zip(columns, kinds, strict=True) if kind == each) for each in "nw?"))


def dense_columns(sets: Sequence[frozenset[int]]) -> set[int]:
    """Those that at least half of the sets hold."""
    counts = Counter(column for columns in sets for column in columns)
    return {column for column, count in counts.items() if count >= len(sets) / 2}


def number_columns(shapes: Sequence[Shape]) -> set[int]:
    some = {column for shape in set(shapes) for column in shape.numbers}
    return dense_columns([shape.numbers | (shape.stand_ins & some) for shape in shapes])
