"""The base of the large tables.

Qt's own painting asks a model seven questions a cell, each a call into Python. Here a model answers once,
with a `Cell`, and the view paints all cells in one loop.
"""

from typing import Any, NamedTuple

from PySide6.QtCore import (
    QAbstractTableModel,
    QItemSelection,
    QModelIndex,
    QPersistentModelIndex,
    QPoint,
    QRect,
    Qt,
)
from PySide6.QtGui import QColor, QFont, QKeyEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QHeaderView, QTableView

from mokp_gui.widgets import theme
from mokp_gui.widgets.frozen_header import FrozenHeader
from mokp_gui.widgets.parts import LEFT, elided, tip
from mokp_gui.widgets.table_painting import Span, paint_ground, paint_tick
from solver.text.shortening import Shortener

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
_TOP = QModelIndex()
_TEXT_ROLES = (Role.DisplayRole.value, Role.AccessibleTextRole.value)
_TIP_ROLE, _CHECK_ROLE = Role.ToolTipRole.value, Role.CheckStateRole.value


class Cell(NamedTuple):
    text: str = ""
    align: Qt.AlignmentFlag = LEFT
    colour: str | None = None
    fill: str | None = None
    filled: float = 1  # the share of the cell, from the left
    ticked: bool | None = None
    bold: bool = False


class FlatModel(QAbstractTableModel):
    shape = (0, 0)
    # This column stays in view, and its texts are shortened so that they can still be told apart.
    name_column: int | None = None

    def cell(self, row: int, column: int) -> Cell:
        raise NotImplementedError

    def frozen(self) -> list[range]:
        """The columns to keep in view, and then fewer for where room is short."""
        return [] if self.name_column is None else [range(self.name_column, self.name_column + 1)]

    def names(self) -> list[str]:
        """The texts to tell apart."""
        return [self.cell(row, self.name_column or 0).text for row in range(self.shape[0])]

    def hint(self, row: int, column: int) -> str:
        """The tooltip, as plain text."""
        return ""

    def rowCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else self.shape[0]

    def columnCount(self, parent: Index = _TOP) -> int:
        return 0 if parent.isValid() else self.shape[1]

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role in _TEXT_ROLES:
            return self.cell(index.row(), index.column()).text
        if role == _CHECK_ROLE and (ticked := self.cell(index.row(), index.column()).ticked) is not None:
            return Qt.CheckState.Checked if ticked else Qt.CheckState.Unchecked
        return tip(self.hint(index.row(), index.column())) if role == _TIP_ROLE else None

    def refresh_all(self) -> None:
        """Say that the cells and headers changed, while the shape did not."""
        rows, columns = self.shape
        if rows and columns:
            self.dataChanged.emit(self.index(0, 0), self.index(rows - 1, columns - 1))
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, columns - 1)


class FlatTable(QTableView):
    """Its rows have one height, so that neither scrolling nor a reset has to measure them."""

    def __init__(self, cells: FlatModel, name: str, header: type[FrozenHeader] = FrozenHeader) -> None:
        super().__init__()
        self._cells = cells
        self._header = header(self, cells.frozen)
        self.setHorizontalHeader(self._header)
        self._names: list[str] = []
        self._names_checked = False
        self._shortener = Shortener(())
        self._shortened: dict[tuple[str, int], str] = {}
        for signal in (cells.modelReset, cells.dataChanged, cells.rowsInserted):
            signal.connect(self._doubt_names)
        cells.setParent(self)
        self.setModel(cells)
        self.setAccessibleName(name)
        self.setTabKeyNavigation(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 10)
        for each in (self.horizontalHeader(), self.verticalHeader()):
            each.setHighlightSections(False)

    def fit_columns(self, narrowest: int = 0, widest: int = 260) -> None:
        """To the header and a sample of the rows."""
        (rows, columns), advance = self._cells.shape, self.fontMetrics().horizontalAdvance
        sample = range(0, rows, 1 + rows // (50 if columns < 40 else 8))
        for column in range(columns):
            content = max((advance(self._cells.cell(row, column).text) for row in sample), default=0) + 20
            title = self.horizontalHeader().sectionSizeHint(column) + 2
            # Names may not crowd the numbers out of a small window.
            most = max(200, self.window().width() // 5) if column == self._cells.name_column else widest
            self.setColumnWidth(column, max(narrowest, title, min(most, content)))

    def _in_view(self, header: QHeaderView, first: int, last: int) -> list[Span]:
        """Everything between two pixels."""
        low, high = header.logicalIndexAt(first), header.logicalIndexAt(last)
        sections = range(low, header.count() if high < 0 else high + 1) if low >= 0 else ()
        return [(at, header.sectionViewportPosition(at), size) for at in sections if (size := header.sectionSize(at))]

    def _doubt_names(self) -> None:
        self._names_checked = False

    def text_within(self, text: str, column: int, room: int) -> str:
        """What is painted of a cell's text."""
        metrics = self.fontMetrics()
        if metrics.horizontalAdvance(text) <= room:
            return text
        if column != self._cells.name_column:
            return elided(text, room, metrics)
        if not self._names_checked:
            self._names_checked = True
            if (names := self._cells.names()) != self._names:
                self._names, self._shortener, self._shortened = names, Shortener(names), {}
        if (text, room) not in self._shortened:
            self._shortened[text, room] = self._shortener.shorten(text, room, metrics.horizontalAdvance)
        return self._shortened[text, room]

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, area = theme.current(), event.rect()
        stuck, covered = self._header.stuck()
        rows = self._in_view(self.verticalHeader(), area.top(), area.bottom())
        columns = self._in_view(self._header, max(covered, area.left()), area.right())
        with QPainter(self.viewport()) as painter:
            self._paint_cells(painter, rows, columns, covered)
            if stuck and rows:
                painter.fillRect(0, 0, covered, sum(rows[-1][1:]), QColor(colours.base))
                self._paint_cells(painter, rows, stuck, 0)
                painter.fillRect(covered - 1, 0, 1, sum(rows[-1][1:]), QColor(colours.muted))

    def _paint_cells(self, painter: QPainter, rows: list[Span], columns: list[Span], first: int) -> None:
        """`first` is the first pixel that is not covered by a stuck column."""
        if not rows or not columns:
            return
        colours, edge, pen = theme.current(), self.viewport().width(), None
        bold = self.font()
        bold.setWeight(QFont.Weight.DemiBold)
        paint_ground(painter, self, rows, columns)
        for row, top, height in rows:
            for column, left, width in columns:
                cell = self._cells.cell(row, column)
                if cell.fill is not None:
                    painter.fillRect(left, top + 1, round((width - 1) * cell.filled), height - 3, QColor(cell.fill))
                if cell.ticked is not None:
                    paint_tick(painter, QRect(left, top, width, height), cell.ticked)
                if cell.text:
                    if pen != (pen := (cell.colour or colours.text, cell.bold)):
                        painter.setPen(QColor(pen[0]))
                        painter.setFont(bold if cell.bold else self.font())
                    start = max(left, first) + 7
                    room = min(left + width, edge) - start - 7
                    text = self.text_within(cell.text, column, room)
                    if cell.bold:
                        text = elided(text, room, painter.fontMetrics())
                    painter.drawText(start, top, room, height - 1, cell.align, text)
        by_cell = self.selectionBehavior() == QTableView.SelectionBehavior.SelectItems
        if self.hasFocus() and by_cell and columns[0][0] <= self.currentIndex().column() <= columns[-1][0]:
            painter.setPen(QColor(colours.data))
            painter.drawRect(self.visualRect(self.currentIndex()).adjusted(0, 0, -1, -1))

    def scrollContentsBy(self, across: int, down: int) -> None:
        super().scrollContentsBy(across, down)
        if across:
            self.viewport().update()  # other cells are cut by the edges now
            self._header.viewport().update()
            self.updateEditorGeometries()

    def selectionChanged(self, selected: QItemSelection, deselected: QItemSelection) -> None:
        super().selectionChanged(selected, deselected)
        if self._header.stuck()[0]:
            self.viewport().update()  # Qt repaints where the stuck cells would have been

    def indexAt(self, point: QPoint) -> QModelIndex:
        span = self._header.stuck_at(point.x())
        return super().indexAt(point) if span is None else self._cells.index(self.rowAt(point.y()), span[0])

    def visualRect(self, index: Index) -> QRect:
        area = super().visualRect(index)
        for section, left, _ in self._header.stuck()[0]:
            if index.isValid() and index.column() == section:
                area.moveLeft(left)
        return area

    def scrollTo(self, index: Index, hint: QTableView.ScrollHint = QTableView.ScrollHint.EnsureVisible) -> None:
        bar, frozen, stuck = self.horizontalScrollBar(), self._header.frozen(), self._header.stuck()[0]
        before = bar.value()
        super().scrollTo(index, hint)
        if stuck and index.column() in frozen:
            bar.setValue(before)
        elif frozen and index.column() >= frozen.stop:
            hidden = self._header.stuck()[1] - self.columnViewportPosition(index.column())
            bar.setValue(bar.value() - max(0, hidden))


class TickTable(FlatTable):
    """The space bar clicks the current cell."""

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space and self.currentIndex().isValid():
            self.clicked.emit(self.currentIndex())
        else:
            super().keyPressEvent(event)
