"""The table of the Compare panel: one column for each portfolio."""

from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QTableView

from mokp_gui.widgets import theme
from mokp_gui.widgets.parts import CENTRE, tip, two_lines
from mokp_gui.widgets.tables import Cell, FlatModel, FlatTable, Role
from solver.choice.result import Result
from solver.session.shortlist import GOOD_JUDGEMENTS, HELD, NOT_HELD, Line

_PADDING = 14
_FEWEST_LETTERS, _ENOUGH_LETTERS = 24, 44  # of a name


class _Model(FlatModel):
    name_column = 0

    def __init__(self) -> None:
        super().__init__()
        self.lines: list[Line] = []
        self.titles: list[str] = []  # of the portfolios
        self.headers: list[str] = []
        self.result: Result | None = None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation != Qt.Orientation.Horizontal or not 0 < section <= len(self.headers):
            return None
        if role == Role.ToolTipRole:
            return tip(self.titles[section - 1])
        return self.headers[section - 1] if role == Role.DisplayRole else None

    def names(self) -> list[str]:
        return super().names() + ([] if self.result is None else self.result.labels)

    def cell(self, row: int, section: int) -> Cell:
        line, colours = self.lines[row], theme.current()
        if section == 0:
            return Cell(line.title, fill=None if line.kind == "project" else colours.window)
        text = line.cells[section - 1]
        bad = line.kind != "total" and text not in (*GOOD_JUDGEMENTS, HELD, NOT_HELD)
        return Cell(text, CENTRE, colours.error if bad else None, bold=section - 1 in line.best)

    def hint(self, row: int, section: int) -> str:
        line, result = self.lines[row], self.result
        item = None if result is None or line.row is None else result.item_at.get(line.row)
        return line.title if result is None or item is None else result.describe(item)


class ComparisonTable(FlatTable):
    """The names take what they need of the room that the portfolios leave."""

    def __init__(self) -> None:
        cells = _Model()
        super().__init__(cells, "Shortlist")
        self.cells = cells
        self._widths: list[int] = []
        self._longest_name = 0
        self.verticalHeader().hide()
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectColumns)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)

    def show_lines(self, titles: list[str], lines: list[Line], result: Result | None) -> None:
        cells, metrics = self.cells, self.fontMetrics()
        totals = {text for line in lines for text in line.cells}
        # Bold figures are wider than plain ones.
        least = round(1.15 * max(map(metrics.horizontalAdvance, ["Favours", *totals])))
        headers = [two_lines(title, max(least, 10 * metrics.horizontalAdvance("n")), metrics) for title in titles]
        cells.beginResetModel()
        # All of it within the reset, whose end may resize the table.
        cells.lines, cells.titles, cells.headers, cells.result = lines, titles, headers, result
        cells.shape = (len(lines), len(titles) + 1)
        self._widths = [max(least, metrics.size(0, header).width()) + _PADDING for header in headers]
        self._longest_name = max((metrics.horizontalAdvance(line.title) for line in lines[:200]), default=0) + _PADDING
        cells.endResetModel()
        self._fit()

    def _name_room(self, letters: int) -> int:
        return min(self._longest_name, letters * self.fontMetrics().horizontalAdvance("n"))

    def widths(self) -> list[int]:
        """The least in which every portfolio is in view, and that in which the names are comfortable too."""
        rest = sum(self._widths) + self.verticalScrollBar().sizeHint().width() + 4
        return [self._name_room(letters) + rest for letters in (_FEWEST_LETTERS, _ENOUGH_LETTERS)]

    def _fit(self) -> None:
        room = self.viewport().width() - sum(self._widths)
        names = max(self._name_room(_FEWEST_LETTERS), min(room, self._longest_name))
        spare = max(0, room - names) // max(1, len(self._widths))
        for section, width in enumerate([names, *(width + spare for width in self._widths)]):
            self.setColumnWidth(section, width)
        titled = zip(self.cells.titles, self._widths, strict=True)
        self.cells.headers = [two_lines(title, width + spare - _PADDING, self.fontMetrics()) for title, width in titled]
        self.horizontalHeader().viewport().update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()
