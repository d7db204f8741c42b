"""Writes rows and blocks into the sheets of a workbook, a row at a time so that memory stays small."""

import math
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import chain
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
_USUAL_LINES, _MOST_LINES = 3, 20  # of a cell. No row can be taller than 27
_HEADER = {"bold": True, "font_color": "white", "bg_color": colours.PRIMARY, "valign": "bottom"}
_LOOKS: dict[str, dict[str, Any]] = {
    "number": {"align": "right", "text_wrap": False},
    "shaded": {"align": "right", "text_wrap": False, "bg_color": colours.PALE},
    "among numbers": {"align": "right"},
    "text": {"align": "left", "indent": 1},
    "one line": {"align": "left", "indent": 1, "text_wrap": False},
    "number header": _HEADER | {"align": "right"},
    "text header": _HEADER | {"align": "left", "indent": 1},
    "filter header": _HEADER | {"align": "center", "valign": "top"},
    "title": {"bold": True, "font_size": 16},
    "section": {"bold": True, "font_size": 14, "font_color": colours.PRIMARY},
    "heading": {"bold": True, "font_size": 12, "font_color": colours.PRIMARY},
    "lead": {"font_size": 12},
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

    def table(self, name: str, rows: Iterable[Sequence[Cell]], total_at: int | None = None, unprinted: int = 0) -> None:
        """A sheet of a header and its rows, to sort and filter. From `total_at` on, the rows are totals.

        Text wraps, but for that in the last `unprinted` columns, which stays on one line and off the paper.
        """
        sheet = self._sheet(name)
        rows = iter(rows)
        header = next(rows)
        printed = len(header) - unprinted
        widths = [_title_width(str(title)) + 2 for title in header]  # with room for the filter's button
        for column, title in enumerate(header):
            self._cell(sheet, 0, column, title, "filter header")
        last = 0
        for last, cells in enumerate(rows, 1):
            closing = total_at is not None and last >= total_at
            for column, cell in enumerate(cells):
                look = "one line" if column >= printed else "text" if isinstance(cell, str) else "number"
                self._cell(sheet, last, column, cell, look, closing)
            widths = [max(width, _width(cell)) for width, cell in zip(widths, cells, strict=True)]
            for column, text in enumerate(_overflow(header, cells), len(cells)):
                self._cell(sheet, last, column, text, "one line")
        for column, width in enumerate(widths):
            sheet.set_column(column, column, width if column < printed else _WRAPS_AT)
        sheet.autofilter(0, 0, last if total_at is None else total_at - 1, len(header) - 1)
        sheet.print_area(0, 0, last, printed - 1)
        sheet.hide_gridlines(0)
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
            if isinstance(part, Text):
                row = self._text(sheet, row + (part.look in ("section", "heading")), part, widths)
            elif isinstance(part, TableBlock):
                row = self._grid(sheet, row + after_grid, part)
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
        """Returns the next free row, as `_grid` does. A merged cell does not grow by itself, so it is measured."""
        size = _LOOKS.get(block.look, {}).get("font_size", 11)
        for line in ("• " * (block.look == "item") + block.text).splitlines():
            for start in range(0, len(line), 1500):
                part = line[start : start + 1500]
                sheet.set_row(row, 2 + 1.37 * size * math.ceil(_length(part) * size / 11 / sum(widths)))
                sheet.merge_range(row, 0, row, len(widths) - 1, "", self._format(block.look))
                self._cell(sheet, row, 0, part, block.look)
                row += 1
        return row

    def _grid(self, sheet: Any, row: int, table: TableBlock) -> int:
        numeric = [table.is_numeric(column) for column in range(len(table.rows[0]))]
        for column, title in enumerate(table.header):
            self._cell(sheet, row, column, title, "number header" if numeric[column] else "text header")
        row += bool(table.header)
        for number, cells in enumerate(table.rows):
            closing = number >= len(table.rows) - table.totals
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
        number, unit = float(amount.value), amount.unit if amount.grouped else None
        sheet.write_number(row, column, number, self._format(look, closing, unit, amount.places))
        if Decimal(f"{number:.15g}") != amount.value:
            self._too_exact.append((sheet.name, row, column, amount.value))

    def _format(self, look: str, closing: bool = False, unit: Unit | None = None, places: int | None = None) -> Any:
        key = (look, closing, unit, places)
        if key not in self._formats:
            style = {"valign": "top", "text_wrap": True} | _LOOKS.get(look, {})
            if closing:
                style |= {"bold": True, "top": 1}
            if unit is not None:
                style["num_format"] = unit.number_format(min(places or 0, 20))
            self._formats[key] = self._workbook.add_format(style)
        return self._formats[key]


def _as_grid(block: Figures | TableBlock) -> TableBlock:
    """Without the bars, which only picture the numbers beside them."""
    if isinstance(block, Figures):
        return TableBlock((), [(caption, value) for value, caption in block.figures])
    kept = [at for at in range(len(block.header)) if not any(isinstance(row[at], Bar) for row in block.rows)]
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
    return (len(text) + wide) * (_LETTER if text.isupper() else 1)


def _title_width(title: str) -> float:
    """A title wraps, but not within a word."""
    longest_word = max(map(_length, title.split()), default=0)
    return min(_WRAPS_AT, max(longest_word, _length(title) / _USUAL_LINES) * _LETTER + 1)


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
