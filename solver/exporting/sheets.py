"""Writes rows and blocks into the sheets of a workbook, a row at a time so that memory stays small."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

from solver.exporting.blocks import Amount, Bar, Block, Cell, Figures, TableBlock, Text, places_of
from solver.text.decimals import plain
from solver.text.units import Unit

_LONGEST_TEXT = 32_767  # in UTF-16 units
_WIDEST = 60
_PAGE_WIDTHS = (44, 20, 20, 20, 20, 20)
_HEADER = {"bold": True, "font_color": "white", "bg_color": "#1F4E79", "text_wrap": True}
_LOOKS: dict[str, dict[str, Any]] = {
    "number": {"align": "right"},
    "text": {"align": "left", "indent": 1},
    "wrapped": {"align": "left", "indent": 1, "text_wrap": True},
    "number header": _HEADER | {"align": "center"},
    "text header": _HEADER | {"align": "left", "indent": 1},
    "title": {"bold": True, "font_size": 15},
    "heading": {"bold": True, "font_size": 12, "font_color": "#1F4E79"},
    "warning": {"bold": True, "font_color": "#9C3D00"},
    "quote": {"italic": True},
    "small": {"font_color": "#5D6878"},
}


class Book:
    def __init__(self, workbook: Any) -> None:
        self._workbook = workbook
        self._formats: dict[tuple[object, ...], Any] = {}

    def table(self, name: str, rows: Iterable[Sequence[Cell]], total_at: int | None = None, wrap: bool = False) -> None:
        """A sheet of a header and its rows, to sort and filter. From `total_at` on, the rows are totals."""
        sheet = self._workbook.add_worksheet(name)
        rows = iter(rows)
        header = next(rows)
        widths = [min(len(str(title)), 24) + 5.0 for title in header]
        for column, title in enumerate(header):
            self._cell(sheet, 0, column, title, "text header")
        last, text_look = 0, "wrapped" if wrap else "text"
        for last, cells in enumerate(rows, 1):
            closing = total_at is not None and last >= total_at
            for column, cell in enumerate(cells):
                self._cell(sheet, last, column, cell, text_look if isinstance(cell, str) else "number", closing)
            widths = [max(width, _width(cell)) for width, cell in zip(widths, cells, strict=True)]
            for column, text in enumerate(_overflow(header, cells), len(cells)):
                self._cell(sheet, last, column, text, "text")
        for column, width in enumerate(widths):
            sheet.set_column(column, column, width)
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, last if total_at is None else total_at - 1, len(header) - 1)
        sheet.set_landscape()
        sheet.repeat_rows(0)
        if wrap and sum(widths) < 260:
            sheet.fit_to_pages(1, 0)

    def page(self, name: str, blocks: Iterable[Block]) -> None:
        """A sheet to read, with the blocks one under another. Pictures are left out."""
        sheet = self._workbook.add_worksheet(name)
        sheet.hide_gridlines(2)
        sheet.fit_to_pages(1, 0)
        sheet.set_column(len(_PAGE_WIDTHS), 40, _PAGE_WIDTHS[-1])
        for column, width in enumerate(_PAGE_WIDTHS):
            sheet.set_column(column, column, width)
        row, after_grid = 0, False
        for block in blocks:
            if isinstance(block, Text):
                row = self._text(sheet, row + (block.look == "heading"), block)
            elif isinstance(block, Figures):
                row = self._grid(sheet, row, TableBlock((), [(caption, value) for value, caption in block.figures]))
            elif isinstance(block, TableBlock):
                row = self._grid(sheet, row + after_grid, block)
            after_grid = not isinstance(block, Text)

    def _text(self, sheet: Any, row: int, block: Text) -> int:
        """Returns the next free row, as `_grid` does. A merged cell does not grow by itself, so it is measured."""
        for line in block.text.splitlines():
            for start in range(0, len(line), 2000):
                part = line[start : start + 2000]
                size = _LOOKS.get(block.look, {}).get("font_size", 11)
                sheet.set_row(row, (size + 4) * math.ceil(len(part) * size / 11 / sum(_PAGE_WIDTHS)))
                sheet.merge_range(row, 0, row, len(_PAGE_WIDTHS) - 1, "", self._format(block.look))
                self._cell(sheet, row, 0, part, block.look)
                row += 1
        return row

    def _grid(self, sheet: Any, row: int, table: TableBlock) -> int:
        if table.header and not table.header[-1]:  # bars that only picture the column before
            table = replace(table, header=table.header[:-1], rows=[cells[:-1] for cells in table.rows])
        for column, title in enumerate(table.header):
            self._cell(sheet, row, column, title, "number header" if table.is_numeric(column) else "text header")
        row += bool(table.header)
        looks = ["number" if table.is_numeric(column) else "wrapped" for column in range(len(table.rows[0]))]
        for number, cells in enumerate(table.rows):
            for column, (cell, look) in enumerate(zip(cells, looks, strict=True)):
                self._cell(sheet, row + number, column, cell, look, number >= len(table.rows) - table.totals)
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
        number = float(amount.value)
        if Decimal(f"{number:.15g}") == amount.value:
            unit = amount.unit if amount.grouped else None
            sheet.write_number(row, column, number, self._format(look, closing, unit, amount.places))
        else:
            # A spreadsheet number holds 15 digits, so a longer one stays exact only as text.
            sheet.write_string(row, column, plain(amount.value), self._format(look, closing))

    def _format(self, look: str, closing: bool = False, unit: Unit | None = None, places: int | None = None) -> Any:
        key = (look, closing, unit, places)
        if key not in self._formats:
            style = {"valign": "top", "text_wrap": look not in ("text", "number")} | _LOOKS.get(look, {})
            if closing:
                style |= {"bold": True, "top": 1}
            if unit is not None:
                style["num_format"] = unit.number_format(min(places or 0, 20))
            self._formats[key] = self._workbook.add_format(style)
        return self._formats[key]


def _amount(cell: Decimal | int | Amount | Bar) -> Amount:
    if isinstance(cell, Bar):
        return Amount(Decimal(f"{cell.share:.4f}"), Unit("", "%"), 0)
    return cell if isinstance(cell, Amount) else Amount(Decimal(cell), Unit(), places_of([Decimal(cell)], Unit()))


def _width(cell: Cell) -> float:
    """In letters. A number that does not fit would show as ####."""
    if isinstance(cell, str):
        return min(_WIDEST, len(cell) * 1.1 + 3)
    amount = _amount(cell)
    return (
        max(amount.value.adjusted(), 2) * 1.5 + (amount.places or 0) + len(amount.unit.prefix + amount.unit.suffix) + 6
    )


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
