"""Values alone, through calamine: for XLSB, and for workbooks that the stricter readers refuse."""

from collections.abc import Callable, Iterator
from datetime import timedelta
from typing import IO, Any

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from .sheet import Sheet, TooLarge
from .values import GENERAL, HOURS, plain, text_of


def read(file: IO[bytes], new_sheet: Callable[[str], Sheet]) -> Iterator[Sheet]:
    book = CalamineWorkbook.from_filelike(file)
    for about in book.sheets_metadata:
        if about.typ == SheetTypeEnum.WorkSheet:
            sheet = new_sheet(about.name)
            sheet.hidden = about.visible != SheetVisibleEnum.Visible
            found = book.get_sheet_by_name(about.name)
            merges = found.merged_cell_ranges or ()
            sheet.merges = [(top + 1, left, bottom + 1, right) for (top, left), (bottom, right) in merges]
            try:
                for number, row in enumerate(found.to_python(skip_empty_area=False), 1):
                    cells = [_cell(value) for value in row]
                    sheet.add(number, [text for text, _ in cells], tuple(code for _, code in cells))
            except TooLarge as reason:
                sheet.refuse(reason)
            yield sheet


def _cell(value: Any) -> tuple[str, str]:
    if isinstance(value, bool):
        return str(value).upper(), ""
    if isinstance(value, timedelta):
        return plain(value / timedelta(hours=1)), HOURS
    return (plain(value), GENERAL) if isinstance(value, int | float) else (text_of(str(value)), "")
