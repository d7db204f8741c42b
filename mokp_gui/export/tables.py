"""Lays a table out as strips, one a row. A number is never wrapped or cut: a table too wide is set in parts."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from PySide6.QtCore import QRectF

from mokp_gui.export.marks import Fill, Mark, Ruler, Strip, Style, Words
from mokp_gui.widgets.theme import LIGHT
from solver.exporting.blocks import Bar, Cell, Table, text_of

_BODY = Style(11)
_STRONG = Style(11, bold=True)
_HEADER = Style(10, LIGHT.muted, bold=True)
_PAD = 6  # on either side of a cell
_ABOVE = 3  # and below its text
_BAR = 110
_MOST_LINES = 14
_NARROWEST_NAME, _NARROWEST_TEXT, _WIDEST_WORD = 190, 100, 130


@dataclass(frozen=True)
class _Column:
    at: int
    numeric: bool
    least: float
    wanted: float


def table_strips(table: Table, width: float, ruler: Ruler) -> Iterator[Strip]:
    columns = [_measured(table, at, ruler) for at in range(len(table.header))]
    for part in _parts(columns, table.keys, width):
        placed = list(zip(part, _widths(part, width), strict=True))
        header = replace(_row(table, table.header, placed, _HEADER, ruler), holds_next=True)
        yield header
        last = len(table.rows) - 1
        for number, cells in enumerate(table.rows):
            style = _STRONG if number > last - table.totals else _BODY
            lonely = number < last and (number == 0 or number >= last - max(1, table.totals))
            yield replace(_row(table, cells, placed, style, ruler), holds_next=lonely, heading=header)
        yield Strip(8)


def _measured(table: Table, at: int, ruler: Ruler) -> _Column:
    cells = [row[at] for row in table.rows]
    title = table.header[at]
    longest_word = min(_WIDEST_WORD, max((ruler.width(word, _HEADER) for word in title.split()), default=0))
    widths = [ruler.width(text, _BODY) for text in set(map(text_of, cells))]
    widths += [ruler.width(text_of(cell), _STRONG) for cell in cells[len(cells) - table.totals :]]
    widest = _BAR if any(isinstance(cell, Bar) for cell in cells) else max(widths, default=0)
    numeric = table.is_numeric(at)
    narrowest = _NARROWEST_NAME if at == table.keys - 1 else _NARROWEST_TEXT
    least = max(longest_word, widest if numeric else min(widest, narrowest))
    wanted = max(widest, min(ruler.width(title, _HEADER), _WIDEST_WORD), least)
    return _Column(at, numeric, least + 2 * _PAD + 1, wanted + 2 * _PAD + 1)


def _parts(columns: list[_Column], keys: int, width: float) -> list[list[_Column]]:
    """Each part starts with the key columns, which name the rows."""
    parts = [columns[: keys + 1]]
    for column in columns[keys + 1 :]:
        if sum(each.least for each in parts[-1]) + column.least > width:
            parts.append(columns[:keys])
        parts[-1].append(column)
    return parts


def _widths(columns: list[_Column], width: float) -> list[float]:
    spare = width - sum(column.least for column in columns)
    wishes = [min(column.wanted - column.least, width / 2) for column in columns]
    if sum(wishes) > max(spare, 0):
        return [column.least + spare * wish / sum(wishes) for column, wish in zip(columns, wishes, strict=True)]
    extra = (spare - sum(wishes)) / len(columns)
    return [column.least + wish + extra for column, wish in zip(columns, wishes, strict=True)]


def _row(table: Table, cells: Sequence[Cell], placed: list[tuple[_Column, float]], style: Style, ruler: Ruler) -> Strip:
    texts = [_lines(cells[column.at], style, width - 2 * _PAD, ruler) for column, width in placed]
    height = max(map(len, texts)) * style.leading + 2 * _ABOVE + 1
    marks: list[Mark] = []
    left = 0.0
    for (column, width), lines in zip(placed, texts, strict=True):
        if column.at == table.highlight:
            marks.append(Fill(QRectF(left, 0, width, height), LIGHT.tint))
        if isinstance(cell := cells[column.at], Bar):
            track = QRectF(left + _PAD, _ABOVE + 4, width - 2 * _PAD, 7)
            filled = track.adjusted(0, 0, -track.width() * (1 - min(max(cell.share, 0), 1)), 0)
            marks += [Fill(track, LIGHT.faded), Fill(filled, LIGHT.data)]
        top = height - 1 - _ABOVE - len(lines) * style.leading if style is _HEADER else _ABOVE
        for number, line in enumerate(lines):
            x = left + width - _PAD - ruler.width(line, style) if column.numeric else left + _PAD
            if line:
                marks.append(Words(x, top + number * style.leading, line, style))
        left += width
    if style is _STRONG:
        marks.append(Fill(QRectF(0, -1, left, 1), LIGHT.muted))
    else:
        marks.append(Fill(QRectF(0, height - 1, left, 1), LIGHT.muted if style is _HEADER else LIGHT.faded))
    return Strip(height, tuple(marks))


def _lines(cell: Cell, style: Style, width: float, ruler: Ruler) -> list[str]:
    return ruler.lines(cell, style, width, _MOST_LINES) if isinstance(cell, str) else [text_of(cell)]
