"""Lays a table out as strips, one a row. A number is never wrapped or cut: a table too wide is set in parts."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from PySide6.QtCore import QRectF

from mokp_gui.export.marks import Fill, Mark, Ruler, Strip, Style, Words
from solver.exporting import colours
from solver.exporting.blocks import Bar, Cell, TableBlock, text_of

_PAD = 5  # on either side of a cell
_ABOVE = 3  # and below its text
_BAR = 110
_MOST_LINES = 14
_KEPT_WHOLE = 12  # rows
_LONG, _VERY_LONG = 30, 200  # rows, from which the type is smaller, and smaller again if they wrap
_REMARK = Style(9, colours.MUTED)
_AFTER_NUMBERS = 8  # more room before a column of text
_NARROWEST_NAME, _NARROWEST_TEXT, _WIDEST_WORD = 150, 90, 130


@dataclass(frozen=True)
class _Column:
    at: int
    numeric: bool
    least: float
    wanted: float
    usual: float  # the width that all but a tenth of its cells stay within, unwrapped
    indent: float
    stretch: float  # its share of the room that no column needs


def table_strips(table: TableBlock, width: float, ruler: Ruler) -> Iterator[Strip]:
    """The type is made smaller where most rows would wrap, and smaller again before the table is parted."""
    remarks: list[str] = []
    if table.of_projects and _has_long_reasons(table, width, ruler):
        remarks = [text_of(row[-1]) for row in table.rows]
        table = replace(table, header=table.header[:-1], rows=[row[:-1] for row in table.rows])
    for size in (11, 10, 9)[len(table.rows) >= _LONG :]:
        setter = _Setter(table, size, ruler)
        columns = [setter.measured(at) for at in range(len(table.header))]
        if (
            sum(max(column.least, column.usual * (size == 11 or len(table.rows) >= _VERY_LONG)) for column in columns)
            <= width
        ):
            break
    for number, part in enumerate(_parts(columns, table.keys, width)):
        yield from setter.strips(list(zip(part, _widths(part, width), strict=True)), () if number else remarks)


def _has_long_reasons(table: TableBlock, width: float, ruler: Ruler) -> bool:
    """Those go under their rows, across the page, where they take far fewer lines than in a column."""
    usual = sorted((text_of(row[-1]) for row in table.rows), key=len)[len(table.rows) // 2]
    return len(table.header) > table.keys + 1 and ruler.width(usual, _REMARK) > width / 2


def _parts(columns: list[_Column], keys: int, width: float) -> list[list[_Column]]:
    """As few as fit, with about as many columns in each. Each starts with the key columns, which name the rows."""
    others = columns[keys:]
    for count in range(1, len(others) + 1):
        size = math.ceil(len(others) / count)
        parts = [columns[:keys] + others[first : first + size] for first in range(0, len(others), size)]
        if size == 1 or all(sum(column.least for column in part) <= width for part in parts):
            return parts
    return [columns]


def _widths(columns: list[_Column], width: float) -> list[float]:
    """Spare room goes, a little at a time, to the column whose cells wrap most."""
    widths = [column.least for column in columns]
    while (spare := width - sum(widths)) > 0.5:
        cramped = [at for at, column in enumerate(columns) if widths[at] < column.wanted]
        if not cramped:
            shares = [column.stretch for column in columns]
            return [each + spare * share / sum(shares) for each, share in zip(widths, shares, strict=True)]
        at = max(cramped, key=lambda at: columns[at].usual / widths[at] - columns[at].numeric)
        widths[at] = min(widths[at] + min(spare, 4), columns[at].wanted)
    return widths


class _Setter:
    def __init__(self, table: TableBlock, size: int, ruler: Ruler) -> None:
        self._table, self._ruler = table, ruler
        self._body, self._total = Style(size), Style(size, bold=True)
        self._header = Style(min(size, 10), colours.MUTED, bold=True)

    def measured(self, at: int) -> _Column:
        table, measure = self._table, self._ruler.width
        cells, title = [row[at] for row in table.rows], table.header[at]
        widths = [measure(text_of(cell), self._body) for cell in cells]
        widths += [measure(text_of(cell), self._total) for cell in cells[len(cells) - table.totals :]]
        has_bars = any(isinstance(cell, Bar) for cell in cells)
        widest = _BAR if has_bars else max(widths, default=0)
        longest_word = min(_WIDEST_WORD, max((measure(word, self._header) for word in title.split()), default=0))
        numeric = table.is_numeric(at)
        narrowest = _NARROWEST_NAME if at < table.keys else _NARROWEST_TEXT
        least = max(longest_word, widest if numeric else min(widest, narrowest))
        wanted = max(widest, min(measure(title, self._header), _WIDEST_WORD if numeric else math.inf), least)
        usual = sorted(widths)[len(widths) * 9 // 10] if widths else 0
        indent = _AFTER_NUMBERS * (at > table.keys and not numeric and table.is_numeric(at - 1))
        stretch = 4 if has_bars else 0.01 if at < table.keys - 1 else 1
        return _Column(
            at, numeric, least + indent + 2 * _PAD + 1, wanted + indent + 2 * _PAD + 1, usual, indent, stretch
        )

    def strips(self, placed: list[tuple[_Column, float]], remarks: Sequence[str]) -> Iterator[Strip]:
        """Neither the header nor the totals are left alone on a page."""
        table, last = self._table, len(self._table.rows) - 1
        header = replace(self._row(table.header, placed, self._header), holds_next=True)
        yield header
        for number, cells in enumerate(table.rows):
            strip = self._row(
                cells,
                placed,
                self._total if number > last - table.totals else self._body,
                "".join(remarks[number : number + 1]),
            )
            near_an_end = number == 0 or number >= last - max(1, table.totals)
            yield replace(strip, holds_next=number < last and (near_an_end or last < _KEPT_WHOLE), heading=header)
        yield Strip(8)

    def _row(self, cells: Sequence[Cell], placed: list[tuple[_Column, float]], style: Style, remark: str = "") -> Strip:
        texts = [self._lines(cells[column.at], style, width - 2 * _PAD - column.indent) for column, width in placed]
        height = max(map(len, texts)) * style.leading + 2 * _ABOVE + 1
        marks: list[Mark] = []
        left = 0.0
        for (column, width), lines in zip(placed, texts, strict=True):
            if column.at == self._table.highlight:
                marks.append(Fill(QRectF(left, 0, width, height), colours.TINT))
            if isinstance(cell := cells[column.at], Bar):
                room = width - 2 * _PAD
                for start, end, colour in cell.spans:
                    marks.append(Fill(QRectF(left + _PAD + start * room, _ABOVE + 4, (end - start) * room, 7), colour))
            elif style is self._body and self._table.is_shaded(column.at, cell):
                marks.append(Fill(QRectF(left, 1, width, height - 3), colours.PALE))
            top = height - 1 - _ABOVE - len(lines) * style.leading if style is self._header else _ABOVE
            for number, line in enumerate(filter(None, lines)):
                x = (
                    left + width - _PAD - self._ruler.width(line, style)
                    if column.numeric
                    else left + _PAD + column.indent
                )
                marks.append(Words(x, top + number * style.leading, line, style))
            left += width
        if remark:
            start = _PAD + placed[0][1] * (self._table.keys > 1 and placed[0][1] < _WIDEST_WORD)  # under the name
            for line in self._ruler.lines(remark, _REMARK, left - start - _PAD, _MOST_LINES):
                marks.append(Words(start, height - _ABOVE, line, _REMARK))
                height += _REMARK.leading
        if style is self._total:
            marks.append(Fill(QRectF(0, -1, left, 1), colours.MUTED))
        else:
            marks.append(Fill(QRectF(0, height - 1, left, 1), colours.MUTED if style is self._header else colours.LINE))
        return Strip(height, tuple(marks))

    def _lines(self, cell: Cell, style: Style, width: float) -> list[str]:
        return self._ruler.lines(cell, style, width, _MOST_LINES) if isinstance(cell, str) else [text_of(cell)]
