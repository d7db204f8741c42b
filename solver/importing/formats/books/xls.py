"""XLS, through xlrd."""

import io
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import IO, Any

import xlrd

from .sheet import Sheet, TooLarge
from .values import GENERAL, MAC_EPOCH, WINDOWS_EPOCH, Run, Styled, number_of, styled_text, text_of


def read(file: IO[bytes], new_sheet: Callable[[str], Sheet]) -> Iterator[Sheet]:
    book = xlrd.open_workbook(file_contents=file.read(), formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    for found in book.sheets():
        sheet = new_sheet(text_of(found.name))
        sheet.hidden = bool(found.visibility)
        sheet.hidden_rows = {row + 1 for row, about in found.rowinfo_map.items() if about.hidden}
        sheet.hidden_columns = {column for column, about in found.colinfo_map.items() if about.hidden}
        sheet.merges = [(top + 1, left, below, beyond - 1) for top, below, left, beyond in found.merged_cells]
        try:
            for number, row in enumerate(found.get_rows(), 1):
                cells = [_cell(book, cell) for cell in row]
                texts, formats = [text for text, _ in cells], tuple(code for _, code in cells)
                struck = [bool(_font(book, cell).struck_out) for cell in row]
                for column, cell in enumerate(row):
                    if starts := found.rich_text_runlist_map.get((number - 1, column)):
                        texts[column], struck[column], trimmed = _styled(book, cell, starts)
                        sheet.trimmed += [(number, column)] * trimmed
                sheet.strike(number, texts, formats, [column for column, each in enumerate(struck) if each])
                sheet.add(number, texts, formats)
        except TooLarge as reason:
            sheet.refuse(reason)
        yield sheet


def _font(book: Any, cell: Any) -> Any:
    return book.font_list[book.xf_list[cell.xf_index].font_index]


def _styled(book: Any, cell: Any, starts: list[tuple[int, int]]) -> Styled:
    """`starts` has the place and the font of each run but a first one in the cell's own font."""
    fonts = [_font(book, cell), *(book.font_list[font] for _, font in starts)]
    places = pairwise([0, *(start for start, _ in starts), len(cell.value)])
    runs = zip(places, fonts, strict=True)
    return styled_text([Run(cell.value[a:b], font.escapement == 1, bool(font.struck_out)) for (a, b), font in runs])


def _cell(book: Any, cell: Any) -> tuple[str, str]:
    if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
        code = book.format_map[book.xf_list[cell.xf_index].format_key].format_str
        code = code or ("yyyy-mm-dd" if cell.ctype == xlrd.XL_CELL_DATE else GENERAL)
        return number_of(cell.value, code, MAC_EPOCH if book.datemode else WINDOWS_EPOCH)
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code.get(cell.value, "#VALUE!"), ""
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return str(bool(cell.value)).upper(), ""
    return text_of(cell.value), ""
