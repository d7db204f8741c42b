"""The base of the large tables.

Qt's own painting asks a model seven questions a cell, each a call into Python. Here a model answers once,
with a `Cell`, and the view paints all cells in one loop.
"""

from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QHeaderView, QTableView

from mokp_gui.widgets import theme
from mokp_gui.widgets.parts import LEFT, tip

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
_TOP = QModelIndex()
_TEXT_ROLES = (Role.DisplayRole.value, Role.AccessibleTextRole.value)
_TIP_ROLE, _CHECK_ROLE = Role.ToolTipRole.value, Role.CheckStateRole.value
_ELIDE = Qt.TextElideMode.ElideRight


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

    def cell(self, row: int, column: int) -> Cell:
        raise NotImplementedError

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

    def __init__(self, cells: FlatModel, name: str) -> None:
        super().__init__()
        self._cells = cells
        cells.setParent(self)
        self.setModel(cells)
        self.setAccessibleName(name)
        self.setTabKeyNavigation(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        for header in (self.horizontalHeader(), self.verticalHeader()):
            header.setHighlightSections(False)

    def fit_columns(self, narrowest: int = 0, widest: int = 260) -> None:
        """To the header and a sample of the rows."""
        (rows, columns), advance = self._cells.shape, self.fontMetrics().horizontalAdvance
        sample = range(0, rows, 1 + rows // (50 if columns < 40 else 8))
        for column in range(columns):
            content = max((advance(self._cells.cell(row, column).text) for row in sample), default=0) + 20
            title = self.horizontalHeader().sectionSizeHint(column) + 2
            self.setColumnWidth(column, max(narrowest, title, min(widest, content)))

    def _in_view(self, header: QHeaderView, first: int, last: int) -> list[tuple[int, int, int]]:
        """The section, start and size of everything between two pixels."""
        low, high = header.logicalIndexAt(first), header.logicalIndexAt(last)
        sections = range(low, header.count() if high < 0 else high + 1) if low >= 0 else ()
        return [(at, header.sectionViewportPosition(at), header.sectionSize(at)) for at in sections]

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, area, metrics = theme.current(), event.rect(), self.fontMetrics()
        rows = self._in_view(self.verticalHeader(), area.top(), area.bottom())
        columns = self._in_view(self.horizontalHeader(), area.left(), area.right())
        edge = self.viewport().width()
        with QPainter(self.viewport()) as painter:
            self._paint_ground(painter, rows, columns)
            pen = None
            for row, top, height in rows:
                for column, left, width in columns:
                    cell = self._cells.cell(row, column)
                    if cell.fill is not None:
                        painter.fillRect(left, top + 1, round((width - 1) * cell.filled), height - 3, QColor(cell.fill))
                    if cell.ticked is not None:
                        self._paint_tick(painter, QRect(left, top, width, height), cell.ticked)
                    if cell.text:
                        if pen != (pen := (cell.colour or colours.text, cell.bold)):
                            painter.setPen(QColor(pen[0]))
                            painter.setFont(
                                QFont(self.font().family(), self.font().pointSize(), 600 if cell.bold else 400)
                            )
                        # A number cut by the view's edge would read as another, so it gets an ellipsis.
                        start, room = max(left, 0) + 5, min(left + width, edge) - max(left, 0) - 11
                        painter.drawText(
                            start, top, room, height - 1, cell.align, metrics.elidedText(cell.text, _ELIDE, room)
                        )
            if self.hasFocus() and self.selectionBehavior() == QTableView.SelectionBehavior.SelectItems:
                painter.setPen(QColor(colours.data))
                painter.drawRect(self.visualRect(self.currentIndex()).adjusted(0, 0, -1, -1))

    def _paint_ground(
        self, painter: QPainter, rows: list[tuple[int, int, int]], columns: list[tuple[int, int, int]]
    ) -> None:
        if not rows or not columns:
            return
        colours, right, bottom = theme.current(), sum(columns[-1][1:]), sum(rows[-1][1:])
        for row, top, height in rows if self.alternatingRowColors() else ():
            if row % 2:
                painter.fillRect(0, top, right, height, QColor(colours.stripe))
        for selected in self.visualRegionForSelection(self.selectionModel().selection()):  # type: ignore[attr-defined]
            painter.fillRect(selected, QColor(colours.tint))
        if self.showGrid():
            line = QColor(colours.line)
            for _, top, height in rows:
                painter.fillRect(0, top + height - 1, right, 1, line)
            for _, left, width in columns:
                painter.fillRect(left + width - 1, 0, 1, bottom, line)

    def _paint_tick(self, painter: QPainter, area: QRect, ticked: bool) -> None:
        colours, centre = theme.current(), QPointF(area.center())
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QColor(colours.muted))
        painter.drawRoundedRect(QRectF(centre.x() - 6.5, centre.y() - 6.5, 13, 13), 2, 2)
        if ticked:
            painter.setPen(QPen(QColor(colours.text), 1.6))
            painter.drawPolyline([centre + QPointF(*at) for at in ((-3.5, 0), (-1, 3), (3.5, -3.5))])
        painter.restore()

    def scrollContentsBy(self, across: int, down: int) -> None:
        super().scrollContentsBy(across, down)
        if across:
            self.viewport().update()  # other cells are cut by the edges now
