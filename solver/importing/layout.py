"""Finds the tables in a sheet: their header, their rows, and what around them is not data."""

import re
import statistics
from dataclasses import dataclass

from solver import names
from solver.errors import InputError
from solver.importing.source import Sheet, too_many_rows
from solver.importing.totals import total_rows
from solver.limits import MAX_ITEMS
from solver.project.cells import is_missing, is_number

_YEAR = re.compile(r"(19|20)\d\d")
NO_HEADER = 0


@dataclass(frozen=True)
class Table:
    headers: tuple[str, ...]
    rows: dict[int, list[str]]  # by their number in the file
    notices: tuple[str, ...]


class Outline:
    """Which cells of a sheet are numbers and which are words."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        self._order = list(sheet.rows)
        self._numbers = {
            n: {c for c, cell in enumerate(row) if cell and is_number(cell)} for n, row in sheet.rows.items()
        }
        self._words = {
            n: {c for c, cell in enumerate(row) if c not in self._numbers[n] and not is_missing(cell)}
            for n, row in sheet.rows.items()
        }
        widths = [self._filled(n) for n in self._order if len(self._numbers[n]) > 1]
        self._width = statistics.median_low(widths) if widths else 2
        self._starts = self._find_headers()
        self.header_rows = list(self._starts)

    def _filled(self, row: int) -> int:
        return len(self._numbers[row]) + len(self._words[row])

    def _is_data(self, row: int) -> bool:
        return bool(self._numbers[row]) and self._filled(row) > max(1, self._width / 3)

    def _find_headers(self) -> dict[int, int]:
        """Each table's header row, with the last row of its heading (a line of units may follow it)."""
        starts: dict[int, int] = {}
        after_data = False
        for at, row in enumerate(self._order):
            apart = at == 0 or self._order[at - 1] != row - 1 or not after_data
            if (apart or not starts) and self._heads(row, self._order[at + 1 : at + 5]):
                above = row - 1
                units = above in self._words and not self._numbers[above] and self._words[above] > self._words[row]
                starts[above if units else row] = row
            elif not starts and len(self._numbers[row]) > 1 and self._filled(row) >= self._width:
                worded = len(self._words.get(row - 1, ())) > 2 and not self._numbers[row - 1]
                starts[row - 1 if worded else NO_HEADER] = row - 1
            after_data = self._is_data(row)
        return starts

    def _heads(self, row: int, following: list[int]) -> bool:
        below = [other for other in following if self._filled(other) > 1]
        if not below or not self._numbers[below[0]] or self._filled(row) < 2:
            return False
        numeric = set().union(*(self._numbers[other] for other in below if self._is_data(other)))
        years = {c for c in self._numbers[row] if _YEAR.fullmatch(self.sheet.rows[row][c])}
        over = (self._words[row] | years) & numeric
        return bool(over - years) and self._numbers[row] == years and len(over) >= max(2, len(numeric) / 2)

    def _span(self, header_row: int) -> list[int]:
        start = self._starts.get(header_row, header_row)
        end = min((row for row in self._starts if row > start + 1), default=None)
        return [row for row in self._order if row > start and (end is None or row < end)]

    def likely_header_row(self) -> int:
        """The first table that is more than a few lines of settings."""
        sizes = {row: sum(len(self._numbers[other]) for other in self._span(row)) for row in self.header_rows}
        fallback = next((row for row in self._order if self._filled(row) > 1), NO_HEADER)
        return next((row for row, size in sizes.items() if size >= max(sizes.values()) / 10), fallback)

    def promise(self) -> tuple[bool, bool, int]:
        """How much the sheet looks like a list of projects: visible, named rows with varied numbers."""
        header_row = self.likely_header_row()
        rows = [row for row in self._span(header_row) if len(self._numbers[row]) > 1]
        named = header_row != NO_HEADER and len(rows) > 1 and all(self._words[row] for row in rows[:2])
        varied = len({self.sheet.rows[row][column] for row in rows for column in self._numbers[row]})
        return bool(rows) and not self.sheet.hidden, named, varied

    def table(self, header_row: int) -> Table:
        cells = self.sheet.rows
        if header_row != NO_HEADER and header_row not in cells:
            raise InputError(
                f"Row {header_row} is empty, so it cannot be the header. Try row {self.likely_header_row()}."
            )
        header = cells.get(header_row, [])
        span = [row for row in self._span(header_row) if cells[row] != header]
        body = [row for row in span if self._is_project(row, span[-1])]
        if not body:
            raise InputError("There are no projects. Put one on each row, with its cost and scores, under a header.")
        width = max(len(cells[row]) for row in body)
        padded = {row: cells[row] + [""] * (width - len(cells[row])) for row in body}
        if len(body) > 2 * MAX_ITEMS:
            raise too_many_rows()
        totals = [body[position] for position in sorted(total_rows(list(padded.values())))]
        rows = {row: padded[row] for row in body if row not in totals}
        if len(rows) > MAX_ITEMS:
            raise too_many_rows()
        self._check_overflow(header, rows)

        used = [
            column
            for column in range(max(width, len(header)))
            if self._title(header, column) or any(r[column] for r in rows.values() if column < width)
        ]
        titles = [self._title(header, column) or self._title_above(header_row, column) for column in used]
        notices = [f"Left out {_rows(totals)}: a total, not a project."] if totals else []
        if notes := [row for row in span if row not in padded and not self._leads_to_header(row)]:
            notices.append(f"Left out {_rows(notes)}: a note or heading, not a project.")
        if header_row == NO_HEADER:
            notices.append("There is no header row, so the columns are numbered.")
        if others := [row for row in self.header_rows if row not in (header_row, NO_HEADER)]:
            notices.append(f"Another table has its header in {_rows(others)}. It is not read.")
        kept = {number: [row[c] if c < width else "" for c in used] for number, row in rows.items()}
        return Table(names.distinct(titles, "Column"), kept, tuple(notices))

    def _is_project(self, row: int, last: int) -> bool:
        """A row without numbers is a project with blanks if it stands amid the others, or is as wide."""
        if self._numbers[row]:
            return self._filled(row) > 1 or row - 1 in self._numbers
        amid = row != last and bool(self._numbers.get(row - 1)) and bool(self._numbers.get(row + 1))
        wide = sum(map(bool, self.sheet.rows[row])) >= max(2, self._width) and not self._leads_to_header(row)
        return amid or wide

    def _leads_to_header(self, row: int) -> bool:
        return row + 1 in self._starts

    @staticmethod
    def _title(header: list[str], column: int) -> str:
        return header[column] if column < len(header) else ""

    def _title_above(self, header_row: int, column: int) -> str:
        """In a header of two lines, a column without a subtitle is named in the upper one."""
        above = header_row - 1
        return self._title(self.sheet.rows[above], column) if len(self._words.get(above, ())) > 1 else ""

    def _check_overflow(self, header: list[str], rows: dict[int, list[str]]) -> None:
        """An unquoted separator in a cell shifts the rest of its row, which would be misread."""
        if self.sheet.delimiter is None or not header:
            return
        for number, row in rows.items():
            if any(row[len(header) :]):
                raise InputError(
                    f"Row {number} has more cells than the header's {len(header)}. Name every column, and put "
                    f'quotation marks round any cell that holds "{self.sheet.delimiter}".'
                )


def _rows(numbers: list[int]) -> str:
    return f"row{'s' * (len(numbers) > 1)} {names.listing([str(number) for number in numbers], most=8)}"
