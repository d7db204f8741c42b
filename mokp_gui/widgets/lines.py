"""A table that shows lines of ready-made cells."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QHeaderView, QTableView

from mokp_gui.widgets import theme
from mokp_gui.widgets.parts import CENTRE, LEFT, RIGHT
from mokp_gui.widgets.tables import Cell, FlatModel, FlatTable, Role
from solver.choice.result import Result


class ListLine(NamedTuple):
    cells: Sequence[Cell]
    item: int | None = None  # of the project that it shows
    bar: tuple[float, float] | None = None  # in the second column: a part over a whole, as shares of its width


class _Lines(FlatModel):
    name_column = 0

    def __init__(self) -> None:
        super().__init__()
        self.result: Result | None = None
        self.alignment = RIGHT
        self.titles: Sequence[str] = ()
        self.lines: Sequence[ListLine] = ()

    def cell(self, row: int, column: int) -> Cell:
        cells = self.lines[row].cells
        return cells[column] if column < len(cells) else Cell()

    def names(self) -> list[str]:
        return super().names() if self.result is None else self.result.labels

    def hint(self, row: int, column: int) -> str:
        item = self.lines[row].item
        return self.cell(row, column).text if item is None or self.result is None else self.result.describe(item)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> object:
        if orientation != Qt.Orientation.Horizontal or section >= len(self.titles):
            return None
        if role == Role.TextAlignmentRole:
            return self.alignment if section else LEFT
        return self.titles[section] if role == Role.DisplayRole else None


class LineTable(FlatTable):
    """The first column holds names and takes the room that the others, which are never cut short, leave."""

    picked = Signal(int)  # an item

    def __init__(self, name: str, selectable: bool = False) -> None:
        self.cells = _Lines()
        super().__init__(self.cells, name)
        self.setShowGrid(False)
        self.setProperty("look", "bare")
        self.verticalHeader().hide()
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(self.SelectionMode.SingleSelection if selectable else self.SelectionMode.NoSelection)
        self.selectionModel().selectionChanged.connect(self._announce)

    def show_lines(self, titles: Sequence[str], lines: Sequence[ListLine], result: Result | None = None) -> None:
        """With a `result`, the names are those of its projects."""
        cells, scrolled = self.cells, self.verticalScrollBar().value()
        cells.beginResetModel()
        cells.result, cells.titles, cells.lines, cells.shape = result, titles, lines, (len(lines), len(titles))
        cells.endResetModel()
        self.verticalScrollBar().setValue(scrolled)
        header, advance = self.horizontalHeader(), self.fontMetrics().horizontalAdvance
        for section in range(1, len(titles)):
            texts = sorted({cells.cell(row, section).text for row in range(len(lines))}, key=len)[-5:]
            self.setColumnWidth(section, max(header.sectionSizeHint(section), max(map(advance, texts), default=0) + 20))
        if any(line.bar for line in lines):
            header.setSectionResizeMode(1, QHeaderView.ResizeMode.Stretch)
        if titles:
            header.setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)

    def spread(self, names: int) -> None:
        """Centres the other columns in equal shares of all but so many pixels."""
        others = range(1, self.cells.shape[1])
        self.cells.alignment = CENTRE
        for section in others:
            self.setColumnWidth(
                section, max(self.columnWidth(section), (self.viewport().width() - names) // len(others))
            )

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        colours, first = theme.current(), max(0, self.rowAt(0))
        with QPainter(self.viewport()) as painter:
            for row, line in enumerate(self.cells.lines[first : first + self.height() // 8], first):
                area = QRectF(self.visualRect(self.cells.index(row, 1))).adjusted(4, 6, -4, -6)
                part, whole = line.bar or (0, 0)
                for share, colour in ((whole, colours.faded), (part, colours.error if part > whole else colours.data)):
                    painter.fillRect(
                        QRectF(area.left(), area.top(), area.width() * max(0, share), area.height()), QColor(colour)
                    )

    def sizeHint(self) -> QSize:
        """Small, so that a scrolling panel shrinks the table before it shows a second scroll bar."""
        return self.minimumSizeHint()

    def _announce(self) -> None:
        for index in self.selectionModel().selectedRows():
            if (item := self.cells.lines[index.row()].item) is not None:
                self.picked.emit(item)


def heading(text: str) -> ListLine:
    return ListLine([Cell(text, bold=True)])
