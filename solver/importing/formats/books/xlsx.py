"""XLSX, through openpyxl's streaming parser.

Its read-only worksheets drop hidden rows and merges, and give a formula or its value but not both. The parser
beneath them keeps all of these in one pass. It is not public, so openpyxl's minor version is pinned.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cache
from typing import IO, Any
from zipfile import ZipFile

from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.stylesheet import apply_stylesheet
from openpyxl.utils import column_index_from_string
from openpyxl.worksheet._reader import FORMULA_TAG, VALUE_TAG, WorkSheetParser
from openpyxl.worksheet.worksheet import Worksheet

from .sheet import SEPARATOR, UNCALCULATED, Sheet, TooLarge
from .values import GENERAL, number_of, text_of

_YES = ("1", "true")
_HEAD = 50  # as a limit on rows, it stops the reading just past the head


class _Parser(WorkSheetParser):
    def parse_cell(self, element: Any) -> tuple[int, Any, str, int, bool]:
        """The column, the value, its type, the style, and whether a formula gave it."""
        place = element.get("r")
        if place and len(element) == 1 and element.get("t", "n") == "n" and element[0].tag == VALUE_TAG:
            # A plain number, as most cells are. This way takes half the time.
            self.col_counter, text = column_index_from_string(place.rstrip("0123456789")), element[0].text
            return self.col_counter, float(text) if text else None, "n", int(element.get("s", 0)), False
        cell = super().parse_cell(element)
        formula = element.find(FORMULA_TAG) is not None
        return cell["column"], cell["value"], cell["data_type"], cell["style_id"], formula


def read(file: IO[bytes], new_sheet: Callable[[str], Sheet]) -> Iterator[Sheet]:
    reader = ExcelReader(file, read_only=True, data_only=True, keep_links=False)
    reader.read_manifest()
    reader.read_strings()
    reader.read_workbook()
    apply_stylesheet(reader.archive, reader.wb)
    styled = Worksheet(reader.wb)
    # openpyxl reports this flag as set where the file leaves it out.
    settings = reader.archive.read(reader.parser.workbook_part_name)
    stale = re.search(rb'fullCalcOnLoad="(1|true)"', settings) is not None

    @cache
    def format_of(style: int) -> str:
        try:
            return ReadOnlyCell(styled, 1, 1, None, style_id=style).number_format or GENERAL
        except IndexError:
            return GENERAL

    for about, link in reader.parser.find_sheets():
        if link.Type.endswith("/worksheet"):
            sheet = new_sheet(text_of(about.name))
            sheet.hidden = about.state != "visible"
            if _is_plainly_too_long(reader.archive, link.target, sheet.most_rows):
                sheet.most_rows = _HEAD
            with reader.archive.open(link.target) as part:
                parser = _Parser(part, reader.shared_strings, data_only=True)
                try:
                    zeros = _read_rows(parser, sheet, format_of, reader.wb.epoch)
                except TooLarge as reason:
                    sheet.refuse(reason)
                else:
                    _read_layout(parser, sheet)
                    _mark_uncalculated(sheet, zeros if stale else {})
            yield sheet


def _is_plainly_too_long(archive: ZipFile, name: str, most_rows: int) -> bool:
    """Counting tags is far quicker than parsing. Formulas count against the values, as they may be filled down."""
    if archive.getinfo(name).file_size < 1 << 23:
        return False
    rows = typed = 0
    with archive.open(name) as part:
        while chunk := part.read(1 << 20):
            rows += chunk.count(b"</v></c></row>")
            typed += chunk.count(b"<v>") - chunk.count(b"<f")
    return rows > 2 * most_rows and typed > 10 * rows


def _read_rows(parser: _Parser, sheet: Sheet, format_of: Callable[[int], str], epoch: Any) -> dict[int, list[int]]:
    """Returns, for each column whose formulas all give 0, the rows of those formulas."""
    zeros: defaultdict[int, list[int]] = defaultdict(list)
    calculated = set()
    for number, cells in parser.parse():
        cells = [cell for cell in cells if cell[1] is not None or cell[4]]
        width = max((cell[0] for cell in cells), default=0)
        texts, formats = [""] * width, [""] * width
        for column, value, kind, style, formula in cells:
            at = column - 1
            if value is None:
                texts[at] = "" if kind == "str" else UNCALCULATED
            elif kind == "n":
                texts[at], formats[at] = number_of(value, format_of(style), epoch)
            else:
                texts[at] = str(value).upper() if isinstance(value, bool) else text_of(str(value))
            if formula and kind == "n":
                if value:
                    calculated.add(at)
                else:
                    zeros[at].append(number)
        sheet.add(number, texts, tuple(formats))
    return {column: rows for column, rows in zeros.items() if column not in calculated}


def _read_layout(parser: _Parser, sheet: Sheet) -> None:
    sheet.hidden_rows = {int(row) for row, about in parser.row_dimensions.items() if _is_hidden(about, "ht")}
    for about in parser.column_dimensions.values():
        if _is_hidden(about, "width"):
            sheet.hidden_columns.update(range(int(about["min"]) - 1, min(int(about["max"]), 1 << 14)))
    merges = parser.merged_cells.mergeCell if parser.merged_cells else ()
    sheet.merges = [(each.min_row, each.min_col - 1, each.max_row, each.max_col - 1) for each in merges]


def _is_hidden(about: dict[str, str], size: str) -> bool:
    return about.get("hidden") in _YES or float(about.get(size, 1)) == 0


def _mark_uncalculated(sheet: Sheet, zeros: dict[int, list[int]]) -> None:
    """Some libraries store 0 for every formula, and ask for the workbook to be calculated when it is opened."""
    columns_of = defaultdict(list)
    for column, rows in zeros.items():
        for row in rows:
            columns_of[row].append(column)
    for row in columns_of.keys() & sheet.rows.keys():
        cells = sheet.rows[row].split(SEPARATOR)
        for column in columns_of[row]:
            cells[column] = UNCALCULATED
        sheet.rows[row] = SEPARATOR.join(cells)
