"""CSV, TSV and pasted tables."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import islice

from solver.errors import InputError
from solver.importing.formats.books.sheet import Sheet, TooLarge
from solver.importing.formats.grid import ACCOUNTING_ZERO, Grid, grid_of
from solver.importing.formats.source import too_many
from solver.sizes import MAX_COLUMNS, MAX_ITEMS
from solver.text.numbers import is_number

_DELIMITERS = "\t;,|"
_DECLARED = re.compile(r'"?sep=(.)"?[\t;,]*\s*', re.IGNORECASE)
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def guard(text: str) -> str:
    """Keep a spreadsheet from running text as a formula. Reading takes the apostrophe off again."""
    return f"'{text}" if text.lstrip("' ").startswith(_FORMULA_STARTS) else text


def unguard(text: str) -> str:
    return text[1:] if text.startswith("'") and guard(text[1:]) == text else text


def read_delimited(lines: Callable[[], Iterable[str]]) -> Grid:
    """`lines` gives the text's lines afresh each time it is called."""
    head = [line[:20_000] for line in islice(filter(str.strip, lines()), 200)]
    declared = _DECLARED.fullmatch(head[0]) if head else None
    delimiter = declared[1] if declared else max(_DELIMITERS, key=lambda d: _fit(head, d))
    if not declared and not any(delimiter in line for line in head):
        delimiter = " "
    sheet = Sheet("", MAX_ITEMS, MAX_COLUMNS)
    try:
        # Spreadsheets hide the line that declares the separator, and number the rows without it.
        for number, cells in enumerate(records(lines, delimiter), 0 if declared else 1):
            if number:
                sheet.add(number, _trimmed(cells))
    except TooLarge as reason:
        raise too_many(str(reason)) from None
    return grid_of(sheet.content(), delimiter)


def _trimmed(cells: list[str]) -> list[str]:
    """A dash that is padded with spaces is how an accounting format shows 0."""
    trimmed = list(map(str.strip, cells))
    whole = "".join(cells)
    if "'" in whole:
        trimmed = list(map(unguard, trimmed))
    if "- " in whole and "-" in trimmed:
        trimmed = [
            ACCOUNTING_ZERO if text == "-" and "- " in cell else text for text, cell in zip(trimmed, cells, strict=True)
        ]
    return trimmed


def lines_of(text: str) -> Iterable[str]:
    return io.StringIO(text.replace("\0", ""), newline=None)


def pasted_block(text: str) -> list[list[str]]:
    """Cells as a spreadsheet puts them on the clipboard. There is always at least one."""
    rows = islice(records(lambda: lines_of(text), "\t"), 4 * MAX_ITEMS)
    return [[unguard(cell) for cell in row] or [""] for row in rows] or [[""]]


def records(lines: Callable[[], Iterable[str]], delimiter: str) -> Iterator[list[str]]:
    """Rows of cells. A stray quotation mark is forgiven, unless it swallows other rows."""
    held: list[str] = []

    def remembered() -> Iterator[str]:
        for line in lines():
            held.append(line)
            yield line

    reader = csv.reader(remembered(), delimiter=delimiter, skipinitialspace=True, strict=True)
    while True:
        start = reader.line_num + 1
        held.clear()
        try:
            yield next(reader)
        except StopIteration:
            return
        except csv.Error:
            if len(held) > 1 or held[0].count('"') % 2 or len(held[0]) > csv.field_size_limit():
                raise InputError(
                    f'Line {start}: a quotation mark (") is never closed, or a cell is far too long. Mend it.'
                ) from None
            yield next(csv.reader(held, delimiter=delimiter, skipinitialspace=True))


def _fit(head: list[str], delimiter: str) -> float:
    """How well a delimiter explains the lines: it splits them all, evenly, and into numbers."""
    try:
        rows = list(csv.reader(head, delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        return 0
    widths = Counter(len(row) for row in rows if len(row) > 1)
    if not widths:
        return 0
    cells = [cell for row in rows[:30] for cell in row[:30]]
    leftovers = sum(any(other in cell for other in "\t;") for cell in cells) / len(cells)
    return (
        (widths.total() + max(widths.values())) / len(rows)
        + sum(map(is_number, cells)) / len(cells) / 4
        - leftovers / 2
    )
