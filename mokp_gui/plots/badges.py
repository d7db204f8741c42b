"""The lettered badges that tie a highlighted portfolio's button to its place in the plots."""

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QFont, QPainter, QPen

from mokp_gui.widgets.parts import CENTRE
from mokp_gui.widgets.theme import Colours

RADIUS = 9


def draw_badge(painter: QPainter, centre: QPointF, letter: str, colours: Colours, selected: bool) -> None:
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(QPen(QColor(colours.base), 1.5))
    painter.setBrush(QColor(colours.accent if selected else colours.text))
    painter.drawEllipse(centre, RADIUS, RADIUS)
    font = QFont(painter.font())
    font.setPixelSize(RADIUS + 2)
    font.setBold(True)
    painter.setFont(font)
    painter.drawText(QRectF(centre.x() - RADIUS, centre.y() - RADIUS, 2 * RADIUS, 2 * RADIUS), CENTRE, letter)
    painter.restore()
