"""CSV, TSV and pasted tables."""

import csv
import io
import re
from collections import Counter, deque
from collections.abc import Callable, Iterable, Iterator
from itertools import islice

from solver.errors import InputError
from solver.importing.formats.books.sheet import Limits, Sheet, TooLarge
from solver.importing.formats.grid import ACCOUNTING_ZERO, Grid, grid_of
from solver.importing.formats.source import too_many
from solver.sizes import MAX_ITEMS
from solver.text.numbers import is_number

_DELIMITERS = "\t;,|"
_DECLARED = re.compile(r'"?sep=(.)"?[\t;,]*\s*', re.IGNORECASE)
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def guard(text: str) -> str:
    """Keep a spreadsheet from running text as a formula. Reading takes the apostrophe off again."""
    return f"'{text}" if text.lstrip("' ").startswith(_FORMULA_STARTS) else text


def unguard(text: str) -> str:
    return text[1:] if text.startswith("'") and guard(text[1:]) == text else text


def read_delimited(lines: Callable[[], Iterable[str]], limits: Limits) -> Grid:
    """`lines` gives the text's lines afresh each time it is called."""
    head = [line[:20_000] for line in islice(filter(str.strip, lines()), 200)]
    declared = _DECLARED.fullmatch(head[0]) if head else None
    delimiter = declared[1] if declared else max(_DELIMITERS, key=lambda d: _fit(head, d))
    if not declared and not any(delimiter in line for line in head):
        delimiter = " "
    sheet = Sheet("", limits)
    try:
        # Spreadsheets hide the line that declares the separator, and number the rows without it.
        for number, cells in enumerate(records(lines(), delimiter), 0 if declared else 1):
            if number:
                sheet.add(number, _trimmed(cells))
    except TooLarge as reason:
        raise too_many(str(reason), limits) from None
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
    rows = islice(records(lines_of(text), "\t"), 4 * MAX_ITEMS)
    return [[unguard(cell) for cell in row] or [""] for row in rows] or [[""]]


def records(lines: Iterable[str], delimiter: str) -> Iterator[list[str]]:
    """Rows of cells. A stray quotation mark is a part of its cell, and never swallows lines that are whole rows."""
    source, again, held = iter(lines), deque[str](), list[str]()
    width = 0  # of the last row that was beyond doubt
    taken = 0

    def remembered() -> Iterator[str]:
        while line := again.popleft() if again else next(source, ""):
            held.append(line)
            yield line

    while True:
        try:
            for cells in csv.reader(remembered(), delimiter=delimiter, skipinitialspace=True, strict=True):
                if (len(held) > 1 or len(cells) < width) and '"' in held[0] and _is_stray(held, delimiter, width):
                    break
                width, taken = len(cells) if len(cells) > 1 else width, taken + len(held)
                held.clear()
                yield cells
            else:
                return
        except csv.Error:
            closed = len(held) == 1 and held[0].count('"') % 2 == 0
            first = _cells_of_line(held[0], delimiter)
            whole = len(first) == width and any(map(is_number, first))
            if len(held[0]) > csv.field_size_limit() or not (closed or whole):
                raise InputError(
                    f'Line {taken + 1}: a quotation mark (") is never closed, or a cell is far too long. Mend it.'
                ) from None
            if closed and not (whole and '"' in first):
                taken += 1
                yield next(csv.reader([held.pop()], delimiter=delimiter, skipinitialspace=True))
                continue
        yield _cells_of_line(held[0], delimiter)
        again.extendleft(reversed(held[1:]))
        held.clear()
        taken += 1


def _cells_of_line(line: str, delimiter: str) -> list[str]:
    """A quotation mark counts only if it is closed on this line, and is no ditto mark."""
    apart = re.escape(delimiter)
    cell = re.compile(
        rf'(?:^|{apart})(?: *"(?!{apart}(?:"|[^"]*{apart}"))((?:[^"]|"")*+)" *(?={apart}|$)|([^{apart}]*))'
    )
    padded = line.rstrip("\r\n")
    found = cell.findall(f" {padded}" if padded.startswith(delimiter) else padded)
    return [quoted.replace('""', '"') or bare for quoted, bare in found]


def _is_stray(lines: list[str], delimiter: str, width: int) -> bool:
    """Whether lines that a quotation mark would make one row read better as they stand: as whole rows, with numbers."""
    first, last = (_cells_of_line(line, delimiter) for line in (lines[0], lines[-1]))
    if len(first) != width or len(last) != width:
        return False
    if len(lines) == 1:
        return '"' in map(str.strip, first)
    return any(is_number(one) and is_number(other) for one, other in zip(first, last, strict=True))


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
