"""Results as a formatted workbook."""

import io
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Any

from solver.choice.explaining import limit_uses
from solver.decimals import EXACT, plain
from solver.errors import InputError
from solver.exporting.export import Cell, Export

_MOST_ROWS = 1_048_575
_LONGEST_TEXT = 32_767
_HEADER: dict[str, Any] = {"bold": True, "font_color": "white", "bg_color": "#1F4E79"}


def as_xlsx(export: Export) -> bytes:
    import xlsxwriter

    if len(export.front) > _MOST_ROWS:
        raise InputError(f"A sheet holds {_MOST_ROWS:,} portfolios at most. Export them as CSV.")
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as workbook:
        book = _Book(workbook)
        book.summary(export)
        book.table("Chosen projects", export.project_rows(), has_total=True, wrap=True)
        if export.shortlist:
            book.table("Shortlist", list(export.shortlist_rows()), wrap=True)
        if export.scope != "shortlist":
            book.table("Shown portfolios" if export.scope == "shown" else "Front", list(export.portfolio_rows()))
    return buffer.getvalue()


class _Book:
    def __init__(self, workbook: Any) -> None:
        self._workbook = workbook
        self._formats: dict[str, Any] = {}

    def _format(self, **style: Any) -> Any:
        key = repr(style)
        if key not in self._formats:
            self._formats[key] = self._workbook.add_format({"valign": "top", **style})
        return self._formats[key]

    def _write(self, sheet: Any, row: int, column: int, cell: Cell, places: int | None = None, **style: Any) -> None:
        if isinstance(cell, str):
            # Left to itself, XlsxWriter takes text in these tags for its own markup.
            if cell.startswith("<r>") and cell.endswith("</r>"):
                sheet.write_rich_string(row, column, cell[:1], self._format(), cell[1:], self._format(**style))
            else:
                sheet.write_string(row, column, cell[:_LONGEST_TEXT], self._format(**style))
        elif Decimal(f"{float(cell):.15g}") != cell:
            # A spreadsheet number holds 15 digits, so a longer one stays exact only as text.
            sheet.write_string(row, column, plain(Decimal(cell)), self._format(**style | {"align": "right"}))
        else:
            places = _places([cell]) if places is None else places
            pattern = "#,##0" + ("." + "0" * places if places else "")
            sheet.write_number(row, column, float(cell), self._format(num_format=pattern, **style))

    def table(self, name: str, rows: Sequence[Sequence[Cell]], has_total: bool = False, wrap: bool = False) -> None:
        sheet = self._workbook.add_worksheet(name)
        widths = []
        for column, (title, *cells) in enumerate(zip(*rows, strict=True)):
            places = _places(cells)
            numeric = any(not isinstance(cell, str) for cell in cells)
            longest = max((len(str(cell)) for cell in cells), default=0)
            widths.append(min(60, max(len(str(title)) + 5, longest * 1.2 + 3)))
            sheet.set_column(column, column, widths[-1])
            look: dict[str, Any] = {} if numeric else {"align": "left", "indent": 1, "text_wrap": wrap}
            self._write(sheet, 0, column, title, **_HEADER | (look or {"align": "center"}))
            for row, cell in enumerate(cells, 1):
                closing = {"bold": True, "top": 1} if has_total and row == len(cells) else {}
                self._write(sheet, row, column, cell, places, **look | closing)
        for row, line in enumerate(rows):
            # A list of projects too long for one cell runs on into the next ones.
            text = str(line[-1])
            for part, start in enumerate(range(_LONGEST_TEXT, len(text), _LONGEST_TEXT)):
                self._write(sheet, row, len(line) + part, text[start : start + _LONGEST_TEXT])
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, max(0, len(rows) - 1 - has_total), len(rows[0]) - 1)
        sheet.set_landscape()
        sheet.repeat_rows(0)
        if wrap and sum(widths) < 200:
            sheet.fit_to_pages(1, 0)

    def summary(self, export: Export) -> None:
        sheet = self._workbook.add_worksheet("Summary")
        sheet.hide_gridlines(2)
        sheet.set_column(0, 0, 32)
        sheet.set_column(1, 5, 18)
        sheet.fit_to_pages(1, 0)
        self._write(sheet, 0, 0, export.choice_title, bold=True, font_size=15)
        self._write(sheet, 1, 0, export.summary())
        for row, caveat in enumerate(export.caveats, 2):
            self._write(sheet, row, 0, caveat, bold=True, font_color="#9C3D00")
        row = 3 + len(export.caveats)
        for title, *lines in _summary_blocks(export):
            for column, cell in enumerate(title):
                self._write(sheet, row, column, cell, align="right" if column else "left", **_HEADER)
            for offset, line in enumerate(lines, 1):
                for column, cell in enumerate(line):
                    self._write(sheet, row + offset, column, cell, align="right" if column else "left")
            row += len(lines) + 2


def _summary_blocks(export: Export) -> Iterable[list[Sequence[Cell]]]:
    space, problem = export.space, export.front.problem
    budget: list[Sequence[Cell]] = [["Budget", ""], ["Available", "none" if problem.budget is None else problem.budget]]
    if export.choice is not None:
        yield export.total_rows()
        cost = space.decimals(space.steps_of(export.choice))[space.cost_axis]
        budget += [["Used", cost], ["Number of projects", int(export.choice.sum())]]
    yield budget
    uses = [] if export.choice is None else limit_uses(problem, export.choice)
    for title, sentences in (("Rules", export.rules), ("Limits used", uses), ("Filters", export.filters)):
        if sentences:
            yield [[title, ""], *([sentence] for sentence in sentences)]


def _places(cells: Iterable[Cell]) -> int:
    exponents = (int(cell.normalize(EXACT).as_tuple().exponent) for cell in cells if isinstance(cell, Decimal))
    return max(0, min(20, -min(exponents, default=0)))
