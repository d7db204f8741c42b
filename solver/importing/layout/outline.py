"""Finds the tables in a grid, from where its numbers and its words stand."""

import re
import statistics
from collections import deque
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import islice, pairwise

from solver.importing import words
from solver.importing.formats.grid import Grid
from solver.importing.layout.shapes import Shape, dense_columns, number_columns, probe_columns, shape_of
from solver.sizes import MAX_ITEMS
from solver.text.names import fold
from solver.text.numbers import currency_of, is_number

MOST_JUDGED = 4 * MAX_ITEMS  # rows of a sheet, of which each is looked at
_ENDS = 1000
_YEAR = re.compile(r"(19|20)\d\d")


@dataclass(frozen=True)
class Place:
    """Where a table stands."""

    header: tuple[int, ...]  # its rows, if it has any
    rows: tuple[int, ...]


def _same_title(one: str, other: str) -> bool:
    """But for letter case, punctuation, a plural, a word such as "continued", or a currency that only one states."""

    def bare(title: str) -> list[str]:
        text = words.words_of(fold(title.replace(currency_of(title), "", 1)))
        return [word.removesuffix("s") for word in words.CONTINUED.sub("", text).split()]

    if fold(one) == fold(other):
        return True
    currencies = {fold(currency_of(title)) for title in (one, other)} - {""}
    return not is_number(one) and len(currencies) < 2 and bare(one) == bare(other) != []


class Outline:
    def __init__(self, grid: Grid) -> None:
        self.grid = grid
        self._probes = probe_columns(grid)
        # A long sheet is an export of one table, which its two ends show.
        rows = list(grid.rows)
        looked_at = rows[:_ENDS] + rows[-_ENDS:] if len(rows) > MOST_JUDGED else rows
        self.shapes = {row: self.shape_of(grid.rows[row]) for row in looked_at}
        widths = [len(shape.filled) for shape in self.shapes.values() if shape.numbers and len(shape.filled) > 1]
        self._width = statistics.median_low(widths) if widths else 2
        self._data = self._data_rows()
        self._headers = self._find_headers()

    def shape(self, row: int) -> Shape:
        return self.shapes.get(row) or self.shape_of(self.grid.rows[row])

    def shape_of(self, cells: Sequence[str]) -> Shape:
        return shape_of(cells, self._probes)

    def _data_rows(self) -> set[int]:
        found = set()
        below: deque[int] = deque(maxlen=6)
        for row, shape in reversed(self.shapes.items()):
            wide = shape.numbers and len(shape.filled) > max(1, self._width / 3)
            if wide and not (below and self._heads_with_numbers(row, below)):
                found.add(row)
                below.appendleft(row)
        return found

    def _heads_with_numbers(self, row: int, below: Sequence[int]) -> bool:
        """A header may hold years, and have a setting such as the budget beside it."""
        shape = self.shapes[row]
        if shape == self.shapes[below[0]] and not _YEAR.fullmatch(self.grid.cell(row, max(shape.numbers))):
            return False
        numeric = number_columns([self.shapes[other] for other in below])
        own, titles = sorted(shape.numbers & numeric), shape.words & numeric
        years = self._years(row, own)
        if len(years) < len(own) or (own and self._years(below[0], own)):
            return False
        in_a_run = len(years) > 1 and all(later == year + 1 or later <= years[0] for year, later in pairwise(years))
        in_a_run |= len(years) > 2 and {later - year for year, later in pairwise(years)} in ({2}, {5}, {10})
        return in_a_run or (bool(titles) and len(titles) + len(years) >= len(numeric) / 2)

    def _years(self, row: int, columns: Iterable[int]) -> list[int]:
        return [int(cell) for column in columns if _YEAR.fullmatch(cell := self.grid.cell(row, column))]

    def _find_headers(self) -> list[tuple[int, ...]]:
        """Each table's header is sought among the rows without data that lead up to its first numbers."""
        headers: list[tuple[int, ...]] = []
        order = list(self.shapes)
        start = 0
        for at, row in enumerate(order):
            if row in self._data:
                if at > start or not headers:
                    body = list(islice(self._run_from(order, at), 8))
                    header = self._header_among(order[start:at], body)
                    if not headers:
                        headers.append(header or ((row,) if self._names_projects(row) else ()))
                    elif header and self._starts_table(header, headers[-1], order[start - 1]):
                        headers.append(header)
                start = at + 1
        return headers or [tuple(islice((row for row in order if len(self.shapes[row].filled) > 1), 1))]

    def _run_from(self, order: list[int], start: int) -> Iterable[int]:
        for row in order[start : start + 30]:
            if row in self._data:
                yield row
            elif len(self.shapes[row].words) > 1:
                return

    def _header_among(self, rows: list[int], body: list[int]) -> tuple[int, ...]:
        numeric = number_columns([self.shapes[row] for row in body])
        dense = dense_columns([self.shapes[row].filled for row in body])
        least = max(1, len(numeric) / 3)
        candidates = [r for r in rows if len(self._titles(r, numeric)) >= least and len(self.shapes[r].filled) > 1]
        if not candidates:
            return ()

        def likeness(row: int) -> tuple[float, int]:
            titles = set(self._titles(row, dense))
            known = any(words.COST.search(title) or words.NAME.search(title) for title in titles)
            gaps_below = sum(later - earlier > 1 for earlier, later in pairwise([r for r in rows if r >= row]))
            return len(titles) + 1.5 * (known or self._names_projects(row)), -gaps_below

        main = max(candidates, key=likeness)
        for top, left, bottom, _ in self.grid.merges:
            if left == min(dense, default=0) and top <= main <= bottom and top < bottom and {top, bottom} <= set(rows):
                return tuple(range(top, bottom + 1))
        above, below = main - 1, main + 1
        if below in rows and self._is_refined(main, below, numeric):
            return main, below
        return (above, main) if above in rows and self._is_grouped(main, above, dense) else (main,)

    def _titles(self, row: int, columns: Iterable[int]) -> list[str]:
        shape = self.shapes[row]
        return [words.words_of(self.grid.cell(row, c)) for c in sorted(columns) if c in shape.words | shape.numbers]

    def _is_refined(self, upper: int, lower: int, numeric: set[int]) -> bool:
        """Whether the lower row tells apart the columns under one title."""
        titled = numeric & self.shapes[lower].filled
        spanning = len(set(self._titles(upper, titled))) < len(titled) > 1
        pairs = {(self.grid.cell(upper, column), self.grid.cell(lower, column)) for column in titled}
        return spanning and len(set(self._titles(lower, titled))) > 1 and len(pairs) > 1

    def _is_grouped(self, lower: int, upper: int, dense: set[int]) -> bool:
        """Whether the upper row is needed to name some of the lower one's columns."""
        above = self.shapes[upper].filled & dense
        if not above - {min(dense)}:
            return False
        titles = self._titles(lower, dense)
        if len(set(titles)) < len(titles) or any(map(words.ESTIMATE.fullmatch, titles)):
            return True
        return bool(above - self.shapes[lower].filled or self._years(lower, dense))

    def _names_projects(self, row: int) -> bool:
        titles = self._titles(row, self.shapes[row].words)
        return any(words.SUBJECT.fullmatch(title) or words.NAME.fullmatch(title) for title in titles)

    def _starts_table(self, header: tuple[int, ...], previous: tuple[int, ...], last_data: int) -> bool:
        """Not so for a header that is repeated on every page, nor for a project with words in place of numbers."""
        if any(self.repeats(row, previous) for row in header):
            return False
        own, before = ({t for row in rows for t in self._titles(row, self._probes)} for rows in (header, previous))
        shape, last = self.shapes[header[-1]], self.shapes[last_data]
        if len(shape.filled) > len(last.filled) + 1 or len(own & before) > 1:
            return True
        apart = header[0] > last_data + 1
        known = any(words.COST.fullmatch(title) for title in own) or any(map(self._names_projects, header))
        return known or (apart and (shape.filled != last.filled or not previous) and len(own) == len(shape.filled))

    def repeats(self, row: int, header: Iterable[int]) -> bool:
        def is_like(other: int) -> bool:
            return all(_same_title(self.grid.cell(row, c), self.grid.cell(other, c)) for c in self._probes)

        shape = self.shape(row)
        return any(shape == self.shapes.get(other) and is_like(other) for other in header)

    def shares_titles(self, row: int, header: Sequence[int]) -> bool:
        """Whether most of a row's titles are in the header too."""
        own = self._titles(row, self._probes)
        known = {title for other in header for title in self._titles(other, self._probes)}
        return sum(title in known for title in own) > len(own) / 2

    @property
    def header_rows(self) -> list[int]:
        """The first row of each table's header."""
        return [header[0] for header in self._headers if header]

    def place(self, header_row: int, depth: int | None = None) -> Place:
        """The table under a given header, or with 0 the first one, without a header."""
        header = tuple(range(header_row, header_row + (depth or 1))) if header_row else ()
        if depth is None:
            header = next((found for found in self._headers if header_row in found), header)
        return self._place(header)

    def _place(self, header: tuple[int, ...]) -> Place:
        start = max(header, default=0)
        first = next((row for row in self.shapes if row > start and row in self._data), start)
        end = min((row for row in self.header_rows if row > first), default=None)
        while end is not None and end - 1 in self.shapes and end - 1 not in self._data:
            end -= 1  # the next table's title
        return Place(header, tuple(row for row in self.grid.rows if row > start and (end is None or row < end)))

    def likely_place(self) -> Place:
        """The first table that is more than a few lines of settings."""
        places = [self._place(header) for header in self._headers]
        if len(places) == 1:
            return places[0]
        sizes = [sum(len(self.shapes[row].numbers) for row in place.rows if row in self.shapes) for place in places]
        for place, size in zip(places, sizes, strict=True):
            count = sum(row in self._data for row in place.rows)
            if size == max(sizes) or (place.header and size >= max(max(sizes) / 10, 1.5 * count) and count > 1):
                break
        return place

    def promise(self) -> tuple[bool, bool, bool, int]:
        """How much the sheet looks like a list of projects: visible, with names, a cost, and varied numbers."""
        place = self.likely_place()
        rows = [row for row in place.rows if row in self._data]
        named = bool(place.header) and len(rows) > 1 and all(self.shapes[row].words for row in rows[:2])
        titles = [title for row in place.header for title in self._titles(row, self._probes)]
        costed = any(words.COST.search(title) for title in titles)
        varied = len({self.grid.cell(row, column) for row in rows for column in self.shapes[row].numbers})
        return bool(rows) and not self.grid.hidden, named, costed, varied


def outline_of(grid: Grid) -> Outline:
    if Outline not in grid.memo:
        grid.memo[Outline] = Outline(grid)
    outline: Outline = grid.memo[Outline]
    return outline
