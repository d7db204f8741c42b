"""The lettered badges that tie a highlighted portfolio's button to its place in the plots."""

from collections.abc import Iterable

from PySide6.QtCore import QLineF, QPoint, QPointF, QRectF
from PySide6.QtGui import QColor, QFont, QPainter, QPen

from mokp_gui.widgets.parts import CENTRE
from mokp_gui.widgets.theme import Colours

RADIUS = 9
# From a point to its badge, in order of preference.
_STEMS = [QLineF.fromPolar(length, angle).p2().toPoint() for length in (19, 34) for angle in range(90, 450, 45)]


def clearance(place: QPointF, taken: Iterable[QPointF]) -> float:
    """How far a badge is from the nearest of these, counted only up to where it covers none."""
    return min([2 * RADIUS, *(QLineF(place, other).length() for other in taken)])


def places_beside(points: list[QPoint], area: QRectF, others: Iterable[QPoint] = ()) -> list[QPoint]:
    """For each point a place for its badge, inside the area, that hides no other badge or point."""
    taken = [QPointF(point) for point in (*others, *points)]
    first = len(taken)
    room = area.adjusted(RADIUS, RADIUS / 2, 0, -RADIUS)
    for point in points:
        options = [QPointF(point + stem) for stem in _STEMS]
        taken.append(max(options, key=lambda place: (room.contains(place), clearance(place, taken))))
    return [place.toPoint() for place in taken[first:]]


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
