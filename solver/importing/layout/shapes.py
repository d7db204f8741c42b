"""Where a row has its numbers and its words."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from solver.importing.formats.grid import Grid
from solver.importing.notation import looks_numeric
from solver.text.numbers import is_missing

_THOUSANDS = re.compile(r"\(?\D{0,4}'?000s?\)?")
_MOST_PROBES = 24


@dataclass(frozen=True)
class Shape:
    """The columns in which a row has numbers, words, and stand-ins such as n/a."""

    numbers: frozenset[int]
    words: frozenset[int]
    stand_ins: frozenset[int]

    @property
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
    return _shape("".join([_kind(cells[c]) if c < len(cells) else " " for c in columns]), columns)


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
