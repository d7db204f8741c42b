"""The parallel coordinates view, and its gestures."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QMoveEvent, QPainter, QPaintEvent, QPen, QPixmap
from PySide6.QtWidgets import QToolTip, QWidget

from mokp_gui.plots.parallel_drawing import BRUSH_WIDTH, LABEL_MARGIN, Drawing, brief_ends
from mokp_gui.plots.scene import Scene
from mokp_gui.widgets.parts import tip

_REACH = 6  # pixels
_NARROWEST_GAP = 54  # between axes
Cursor = Qt.CursorShape


@dataclass
class _Gesture:
    """`kind` is "title", "new", "move" or "line". A new filter runs from `anchor` to the mouse."""

    kind: str
    axis: int
    start: QPointF
    anchor: float = 0
    brush: tuple[float, float] = (0, 0)
    moved_to: QPointF | None = None


class Parallel(QWidget):
    picked = Signal(object)
    hovered = Signal(object)
    filtered = Signal(object, bool)
    reordered = Signal(object)  # the axes from left to right
    bounds_wanted = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Chart of all criteria, with a line for each plan")
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.shows: Scene | None = None
        self._hover: int | None = None
        self._gesture: _Gesture | None = None
        self._layers: dict[str, tuple[object, QPixmap]] = {}

    def show_scene(self, scene: Scene | None) -> None:
        old, self.shows = self.shows, scene
        if scene is not None and (old is None or old.space is not scene.space):
            self._hover = None
            if old is None or len(old.order) != len(scene.order):
                self._gesture = None
            ends = (text for axis in scene.order for text in brief_ends(scene.space, axis))
            gap = max(_NARROWEST_GAP, max(map(self.fontMetrics().horizontalAdvance, ends)) + LABEL_MARGIN)
            self.setMinimumSize(len(scene.order) * gap, 90)
        self.update()

    def show_hover(self, position: int | None) -> None:
        if position != self._hover:
            self._hover = position
            self.update()

    def drawing(self) -> Drawing:
        assert self.shows is not None
        return Drawing(self.shows, QSizeF(self.size()), self.fontMetrics())

    def _layer(
        self, name: str, key: object, under: QPixmap | QColor, draw: Callable[[QPainter, float], None]
    ) -> QPixmap:
        """A picture that is kept for as long as its key stays the same."""
        if name not in self._layers or self._layers[name][0] != key:
            if isinstance(under, QPixmap):
                pixmap = under.copy()
            else:
                pixmap = QPixmap(self.size() * self.devicePixelRatioF())
                pixmap.setDevicePixelRatio(self.devicePixelRatioF())
                pixmap.fill(under)
            with QPainter(pixmap) as painter:
                painter.setFont(self.font())
                painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.SmoothPixmapTransform)
                draw(painter, self.devicePixelRatioF())
            self._layers[name] = key, pixmap
        return self._layers[name][1]

    def paintEvent(self, event: QPaintEvent) -> None:
        scene = self.shows
        if scene is None:
            return
        drawing = self.drawing()
        sharp = Drawing(replace(scene, coarse=False), drawing.size, self.fontMetrics())
        frame = (scene.space, scene.previous, scene.order, scene.colours, drawing.size, self.devicePixelRatioF())
        key = (frame, drawing.lows.tolist(), drawing.highs.tolist(), bool(scene.shown.all()))
        background = self._layer("background", key, QColor(scene.colours.base), sharp.draw_background)
        mass = self._layer("shown", (key, scene.shown.tobytes(), scene.coarse), background, drawing.draw_shown)
        in_view = QRectF(self.visibleRegion().boundingRect())
        axes = self._layer("axes", (key, in_view), QColor(0, 0, 0, 0), partial(drawing.draw_axes, in_view=in_view))
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, mass)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if self._hover is not None:
                drawing.draw_line(
                    painter, scene.space.steps[self._hover], QPen(QColor(scene.colours.text), 1.5), halo=True
                )
            drawing.draw_marks(painter)
            painter.drawPixmap(0, 0, axes)
            drawing.draw_totals(painter)
            gesture = self._gesture
            if gesture is not None and gesture.kind == "title" and gesture.moved_to is not None:
                painter.setPen(QPen(QColor(scene.colours.text), 2, Qt.PenStyle.DotLine))
                painter.drawLine(QLineF(gesture.moved_to.x(), 0, gesture.moved_to.x(), drawing.bottom))

    def moveEvent(self, event: QMoveEvent) -> None:
        self.update()  # scrolled, so that other numbers meet the edges

    def nearest(self, point: QPointF) -> int | None:
        drawing = self.drawing()
        stops, scene = drawing.stops, drawing.scene
        if not stops[0][0] - _REACH <= point.x() <= stops[-1][0] + _REACH or not scene.shown.any():
            return None
        at = min(len(stops) - 2, max(0, sum(x <= point.x() for x, _ in stops) - 1))
        (left, first), (right, second) = stops[at : at + 2]
        starts, ends = (drawing.heights(scene.space.merits[:, axis], axis) for axis in (first, second))
        slopes = (ends - starts) / (right - left)
        distances = np.abs(starts + slopes * (point.x() - left) - point.y()) / np.sqrt(1 + slopes * slopes)
        position = int(np.where(scene.shown, distances, np.inf).argmin())
        return position if distances[position] <= _REACH else None

    def _gesture_at(self, point: QPointF) -> _Gesture:
        drawing = self.drawing()
        place = min(len(drawing.xs) - 1, max(0, int(point.x() // drawing.gap)))
        axis, y = drawing.scene.order[place], point.y()
        if y < drawing.title_height:
            return _Gesture("title", axis, point)
        if abs(point.x() - drawing.xs[place]) > BRUSH_WIDTH * 0.7:
            return _Gesture("line", axis, point)
        if (brush := drawing.brush(axis)) is not None:
            for edge, other in (brush, brush[::-1]):
                if abs(y - edge) <= 4:
                    return _Gesture(
                        "new", axis, point, anchor=other + (other >= drawing.bottom) - (other <= drawing.top)
                    )
            if brush[0] < y < brush[1]:
                return _Gesture("move", axis, point, brush=brush)
        return _Gesture("new", axis, point, anchor=y)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.shows is not None and event.button() == Qt.MouseButton.LeftButton:
            self._gesture = self._gesture_at(event.position())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        gesture, point = self._gesture, event.position()
        if self.shows is None:
            return
        if gesture is None:
            self._point_out(self.shows, event)
        elif gesture.moved_to is not None or (point - gesture.start).manhattanLength() > 3:
            gesture.moved_to = point
            self._drag(gesture, point, dragging=True)

    def _point_out(self, scene: Scene, event: QMouseEvent) -> None:
        under = self._gesture_at(event.position())
        position = self.nearest(event.position()) if under.kind == "line" else None
        self.setCursor(
            {"title": Cursor.OpenHandCursor, "new": Cursor.CrossCursor, "move": Cursor.SizeVerCursor}.get(
                under.kind, Cursor.ArrowCursor
            )
        )
        words = "" if position is None else scene.describe(position)
        if under.kind == "title":
            axis = scene.space.axes[under.axis]
            words = f"{axis.name}: {'more' if axis.sign > 0 else 'less'} is better"
            words += "\nDrag to reorder. Double-click to type limits."
        QToolTip.showText(event.globalPosition().toPoint(), tip(words), self)
        self.hovered.emit(position)

    def _drag(self, gesture: _Gesture, point: QPointF, dragging: bool) -> None:
        drawing = self.drawing()
        scene = drawing.scene
        if gesture.kind in ("new", "move"):
            shift = point.y() - gesture.start.y()
            ends = (gesture.anchor, point.y()) if gesture.kind == "new" else tuple(y + shift for y in gesture.brush)
            values = (drawing.value_at(gesture.axis, y) for y in ends)
            self.filtered.emit(scene.filters.with_dragged(scene.space, gesture.axis, *values), dragging)
        elif gesture.kind == "title" and not dragging:
            places = dict(zip(scene.order, drawing.xs, strict=True)) | {gesture.axis: point.x()}
            self.reordered.emit(tuple(sorted(places, key=places.__getitem__)))
        self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        gesture, self._gesture = self._gesture, None
        if gesture is None or self.shows is None:
            return
        if gesture.moved_to is not None:
            self._drag(gesture, event.position(), dragging=False)
        elif gesture.kind != "title" and (position := self.nearest(event.position())) is not None:
            self.picked.emit(position)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self.shows is not None and (gesture := self._gesture_at(event.position())).kind != "line":
            self.bounds_wanted.emit(gesture.axis)
