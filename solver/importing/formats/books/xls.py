"""XLS, through xlrd."""

import io
from collections.abc import Callable, Iterator
from typing import IO, Any

import xlrd
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH

from .sheet import Sheet, TooLarge
from .values import GENERAL, number_of, text_of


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
                sheet.add(number, [text for text, _ in cells], tuple(code for _, code in cells))
        except TooLarge as reason:
            sheet.refuse(reason)
        yield sheet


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
