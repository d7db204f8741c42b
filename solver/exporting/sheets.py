"""Writes rows and blocks into the sheets of a workbook, a row at a time so that memory stays small."""

import math
import textwrap
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import chain, islice
from typing import Any

from solver.exporting import colours
from solver.exporting.blocks import Amount, Bar, Block, Cell, Figures, TableBlock, Text, places_of
from solver.text.decimals import plain
from solver.text.units import Unit
from solver.version import VERSION

MOST_ROWS = 1_048_575  # under a header
_LONGEST_TEXT = 32_767  # in UTF-16 units
# Widths are in digits of the usual font. A letter is taken for a little more.
_LETTER, _WRAPS_AT, _WIDEST, _PAGE, _PORTRAIT = 1.15, 45, 255, 120, 110
_PROSE = 0.93  # a long text has its share of spaces and narrow letters
_USUAL_LINES, _MOST_LINES = 3, 20  # of a cell. No row can be taller than 27
_LINE, _TALLEST = 14.5, 409  # points
_LONGEST_SEEN = 28 * _WIDEST  # letters, which fill the tallest row
_MEASURED_FIRST = 6000  # rows, which is every project. Later ones can only widen a column
_RULED = {"bottom": 1, "bottom_color": colours.LINE}
_LEFT, _RIGHT = _RULED | {"align": "left", "indent": 1}, _RULED | {"align": "right"}
_HEADER = {"bold": True, "font_color": "white", "bg_color": colours.PRIMARY, "left": 1, "left_color": "white"}
_LOOKS: dict[str, dict[str, Any]] = {
    "number": _RIGHT | {"text_wrap": False},
    "shaded": _RIGHT | {"text_wrap": False, "bg_color": colours.PALE},
    "among numbers": _RIGHT,
    "text": _LEFT,
    "one line": _LEFT | {"text_wrap": False},
    "number title": _HEADER | _RIGHT,
    "text title": _HEADER | _LEFT,
    "title": {"bold": True, "font_size": 16},
    "section": {"bold": True, "font_size": 14, "font_color": colours.PRIMARY},
    "heading": {"bold": True, "font_size": 12, "font_color": colours.PRIMARY},
    "warning": {"bold": True, "bg_color": colours.WARNING},
    "quote": {"italic": True},
    "small": {"font_color": colours.MUTED},
}


class Book:
    def __init__(self, workbook: Any) -> None:
        self._workbook = workbook
        self._formats: dict[tuple[object, ...], Any] = {}
        self._too_exact: list[tuple[str, int, int, Decimal]] = []  # the sheet, row and column of each
        workbook.set_properties({"comments": f"Made with MOKP Explorer {VERSION}"})

    def table(
        self,
        name: str,
        rows: Iterable[Sequence[Cell]],
        total_at: int | None = None,
        printed: int | None = None,
        unwrapped: int = 0,
    ) -> None:
        """A sheet of a header and its rows, to sort and filter. From `total_at` on, the rows are totals.

        Only the first `printed` columns go on paper. The last `unwrapped` ones stay on one line, and off the paper.
        """
        sheet = self._sheet(name)
        rows = iter(rows)
        header, first = next(rows), list(islice(rows, _MEASURED_FIRST))
        wrapped = len(header) - unwrapped
        printed = printed or wrapped
        widths = [_title_width(str(title)) for title in header[:wrapped]]
        for cells in first:
            widths = list(map(max, widths, map(_width, cells)))
        sheet.set_row(0, _height(header, widths, bold=True) + _LINE)  # the filters' buttons get a line of their own
        for column, title in enumerate(header):
            numeric = bool(first) and not isinstance(first[0][column], str)
            self._cell(sheet, 0, column, title, "number title" if numeric else "text title")
        last = 0
        for last, cells in enumerate(chain(first, rows), 1):
            closing = total_at is not None and last >= total_at
            if last > len(first):
                widths = list(map(max, widths, map(_width, cells)))
            _fit_row(sheet, last, cells, widths, closing)
            for column, cell in enumerate(cells):
                look = "number" if not isinstance(cell, str) else "text" if column < wrapped else "one line"
                self._cell(sheet, last, column, cell, look, closing)
            for column, text in enumerate(_overflow(header, cells), len(cells)):
                self._cell(sheet, last, column, text, "one line")
        for column, width in enumerate(widths + [_WRAPS_AT] * unwrapped):
            sheet.set_column(column, column, width)
        sheet.autofilter(0, 0, last if total_at is None else total_at - 1, len(header) - 1)
        sheet.print_area(0, 0, last, printed - 1)
        if sum(widths[:printed]) > _PORTRAIT:
            sheet.set_landscape()

    def page(self, name: str, blocks: Iterable[Block]) -> None:
        """A sheet to read, with the blocks one under another and the first as its header. Charts are left out."""
        sheet = self._sheet(name)
        sheet.hide_gridlines(2)
        parts = [_as_grid(block) if isinstance(block, Figures | TableBlock) else block for block in blocks]
        widths = _page_widths([part for part in parts if isinstance(part, TableBlock)])
        for column, width in enumerate(widths):
            sheet.set_column(column, column, width)
        if sum(widths) > 1.4 * _PAGE:
            sheet.set_landscape()
        row, after_grid = 0, False
        for part in parts:
            if isinstance(part, Text) and part.text:
                row = self._text(sheet, row + (part.look in ("section", "heading")), part, widths)
            elif isinstance(part, TableBlock):
                row = self._grid(sheet, row + after_grid, part, widths)
            after_grid = isinstance(part, TableBlock)

    def add_exact_figures(self) -> None:
        """A spreadsheet's number holds 15 digits. Each that has more is listed here, as text."""
        from xlsxwriter.utility import xl_rowcol_to_cell

        header = ("Sheet", "Cell", "Exact figure (a number in a spreadsheet holds only 15 digits)")
        for number, first in enumerate(range(0, len(self._too_exact), MOST_ROWS), 1):
            part = self._too_exact[first : first + MOST_ROWS]
            rows = ((sheet, xl_rowcol_to_cell(row, column), plain(value)) for sheet, row, column, value in part)
            self.table("Exact figures" + f" {number}" * (number > 1), chain([header], rows))

    def _sheet(self, name: str) -> Any:
        sheet = self._workbook.add_worksheet(name)
        sheet.freeze_panes(1, 0)
        sheet.repeat_rows(0)
        sheet.fit_to_pages(1, 0)
        sheet.set_margins(0.45, 0.45, 0.55, 0.65)
        sheet.set_footer("&L&A&RPage &P of &N")
        return sheet

    def _text(self, sheet: Any, row: int, block: Text, widths: list[float]) -> int:
        """Returns the next free row, as `_grid` does."""
        size = _LOOKS.get(block.look, {}).get("font_size", 11)
        bold = _LOOKS.get(block.look, {}).get("bold", False)
        for line in ("• " * (block.look == "item") + block.text).splitlines():
            for start in range(0, len(line), 1500):
                part = line[start : start + 1500]
                sheet.set_row(row, size / 11 * _height([part], [sum(widths) * 11 / size], bold))
                sheet.merge_range(row, 0, row, len(widths) - 1, "", self._format(block.look))
                self._cell(sheet, row, 0, part, block.look)
                row += 1
        return row

    def _grid(self, sheet: Any, row: int, table: TableBlock, widths: list[float]) -> int:
        numeric = [table.is_numeric(column) for column in range(len(table.rows[0]))]
        _fit_row(sheet, row, table.header, widths, bold=True)
        for column, title in enumerate(table.header):
            self._cell(sheet, row, column, title, "number title" if numeric[column] else "text title")
        row += bool(table.header)
        for number, cells in enumerate(table.rows):
            closing = number >= len(table.rows) - table.totals
            _fit_row(sheet, row + number, cells, widths, closing)
            for column, cell in enumerate(cells):
                if isinstance(cell, str):
                    look = "among numbers" if numeric[column] else "text"
                else:
                    look = "shaded" if table.is_shaded(column, cell) and not closing else "number"
                self._cell(sheet, row + number, column, cell, look, closing)
        return row + len(table.rows)

    def _cell(self, sheet: Any, row: int, column: int, cell: Cell, look: str, closing: bool = False) -> None:
        if isinstance(cell, str):
            text, style = _pieces(cell)[0], self._format(look, closing)
            if not text:
                sheet.write_blank(row, column, None, style)
            elif text.startswith("<r>") and text.endswith("</r>"):
                # XlsxWriter can take text in these tags for its own markup.
                sheet.write_rich_string(row, column, text[:1], self._format("text"), text[1:], style)
            else:
                sheet.write_string(row, column, text, style)
            return
        amount = _amount(cell)
        number, digits = float(amount.value), ""
        if amount.grouped:
            digits = amount.unit.number_format(min(amount.places or 0, 20))
            digits = f"+{digits};-{digits};{digits}" if amount.signed else digits
        sheet.write_number(row, column, number, self._format(look, closing, digits))
        if Decimal(f"{number:.15g}") != amount.value:
            self._too_exact.append((sheet.name, row, column, amount.value))

    def _format(self, look: str, closing: bool = False, digits: str = "") -> Any:
        key = (look, closing, digits)
        if key not in self._formats:
            style = {"valign": "top", "text_wrap": True} | _LOOKS.get(look, {})
            if closing:
                style |= {"bold": True, "top": 1}
            if digits:
                style["num_format"] = digits
            self._formats[key] = self._workbook.add_format(style)
        return self._formats[key]


def _as_grid(block: Figures | TableBlock) -> TableBlock:
    """Without the bars, which only picture the numbers beside them."""
    if isinstance(block, Figures):
        return TableBlock((), [(caption, value) for value, caption in block.figures])
    kept = [at for at in range(len(block.header)) if not any(isinstance(row[at], Bar) for row in block.rows)]
    if block.keys > 1 and block.is_numeric(0):  # the first column is the wide one, so names go there
        kept[:2] = kept[1::-1]
    return replace(
        block, header=[block.header[at] for at in kept], rows=[[row[at] for at in kept] for row in block.rows]
    )


def _page_widths(tables: list[TableBlock]) -> list[float]:
    """Wide enough for every table's numbers, and together for a line of text."""
    widths = [30.0, 12.0]
    for table in tables:
        for cells in table.rows:
            widths += [12.0] * (len(cells) - len(widths))
            for at, cell in enumerate(cells):
                widths[at] = max(widths[at], min(_width(cell), 24) if at and isinstance(cell, str) else _width(cell))
        for at, title in enumerate(table.header):
            widths[at] = max(widths[at], _title_width(title))
    return [width * max(1, _PAGE / sum(widths)) for width in widths]


def _amount(cell: Cell) -> Amount:
    if isinstance(cell, Amount):
        return cell if cell.places is not None else replace(cell, places=places_of([cell.value], cell.unit))
    assert not isinstance(cell, str | Bar)
    return Amount(Decimal(cell), Unit(), places_of([Decimal(cell)], Unit()))


def _length(text: str) -> float:
    """In digits. Capitals are wider than other letters, and Chinese or Japanese ones twice as wide."""
    wide = 0 if text.isascii() else sum(unicodedata.east_asian_width(letter) in "WF" for letter in text[:2000])
    return (len(text) + wide) * (_LETTER if text.isupper() else _PROSE if len(text) > _WRAPS_AT else 1)


def _title_width(title: str) -> float:
    """A title wraps, but not within a word."""
    longest_word = max(map(_length, title.split()), default=0)
    return min(_WRAPS_AT, max(longest_word, _length(title) / _USUAL_LINES) * _LETTER + 3)


def _width(cell: Cell) -> float:
    """A number that does not fit would show as ####, and a row can hold only so many lines."""
    if isinstance(cell, str):
        length = _length(cell) + 3
        usual = min(2 * _WRAPS_AT, max(_WRAPS_AT, length / _USUAL_LINES))
        return min(_WIDEST, max(min(length, usual), length / _MOST_LINES))
    amount = _amount(cell)
    digits = max(amount.value.adjusted() + 2 * amount.unit.percent, 0) + 1
    marks = (digits - 1) // 3 + bool(amount.places) + amount.value.is_signed()
    length = digits + (amount.places or 0) + 0.6 * marks + 1.3 * len(amount.unit.prefix + amount.unit.suffix)
    return min(_WIDEST, 1.1 * length + 2.5)


def _fit_row(sheet: Any, row: int, cells: Sequence[Cell], widths: list[float], bold: bool) -> None:
    """Excel would make the row as tall as its text needs, but LibreOffice does not always."""
    if (height := _height(cells, widths, bold)) > 2 * _LINE:
        sheet.set_row(row, height)


def _height(cells: Sequence[Cell], widths: Sequence[float], bold: bool) -> float:
    """In points, for the cells that have a width."""
    texts = ((cell, width) for cell, width in zip(cells, widths, strict=False) if isinstance(cell, str))
    counts = (sum(_lines(line, width / (1.07 if bold else 1)) for line in text.splitlines()) for text, width in texts)
    return min(_TALLEST, 2 + _LINE * max([1, *counts]))


def _lines(text: str, width: float) -> int:
    room, length = width - 2, _length(text)  # less the indent
    if length <= room:
        return 1
    return len(textwrap.wrap(text[:_LONGEST_SEEN], max(1, math.floor(room * len(text) / length))))


def _pieces(text: str) -> list[str]:
    """The text in parts that each fit a cell."""
    if len(text) * 2 <= _LONGEST_TEXT:
        return [text]
    size = _LONGEST_TEXT // 2 if max(text) > "\uffff" else _LONGEST_TEXT
    return [text[start : start + size] for start in range(0, len(text), size)]


def _overflow(header: Sequence[Cell], cells: Sequence[Cell]) -> Iterator[str]:
    """What the cells could not hold, to go after the row: the last cell's rest, and others' under their titles."""
    for column in reversed(range(len(cells))):
        if isinstance(cell := cells[column], str) and (rest := _pieces(cell)[1:]):
            if column < len(cells) - 1:
                yield f"{header[column]}, continued:"
            yield from rest
