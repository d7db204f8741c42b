"""What lies under a table's texts: stripes, the selection, the grid and ticks."""

from PySide6.QtCore import QPoint, QPointF, QRect, QRectF
from PySide6.QtGui import QColor, QPainter, QPen
from PySide6.QtWidgets import QTableView

from mokp_gui.widgets import theme

Span = tuple[int, int, int]  # a row or column, its first pixel, and its size


def paint_ground(painter: QPainter, table: QTableView, rows: list[Span], columns: list[Span]) -> None:
    colours, right, bottom = theme.current(), sum(columns[-1][1:]), sum(rows[-1][1:])
    for row, top, height in rows if table.alternatingRowColors() else ():
        if row % 2:
            painter.fillRect(0, top, right, height, QColor(colours.stripe))
    selection = table.selectionModel().selection()
    for block in map(selection.at, range(selection.count())):
        down = [span for span in rows if block.top() <= span[0] <= block.bottom()]
        across = [span for span in columns if block.left() <= span[0] <= block.right()]
        if down and across:
            corner = QPoint(sum(across[-1][1:]) - 1, sum(down[-1][1:]) - 1)
            painter.fillRect(QRect(QPoint(across[0][1], down[0][1]), corner), QColor(colours.tint))
    if table.showGrid():
        line = QColor(colours.line)
        for _, top, height in rows:
            painter.fillRect(0, top + height - 1, right, 1, line)
        for _, left, width in columns:
            painter.fillRect(left + width - 1, 0, 1, bottom, line)


def paint_tick(painter: QPainter, area: QRect, ticked: bool) -> None:
    colours, centre = theme.current(), QPointF(area.center())
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(QColor(colours.primary if ticked else colours.muted))
    painter.setBrush(QColor(colours.primary if ticked else colours.base))
    painter.drawRoundedRect(QRectF(centre.x() - 6.5, centre.y() - 6.5, 13, 13), 3, 3)
    if ticked:
        painter.setPen(QPen(QColor("white"), 1.7))
        painter.drawPolyline([centre + QPointF(*at) for at in ((-3.5, 0), (-1, 3), (3.5, -3))])
    painter.restore()
