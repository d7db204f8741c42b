"""The scatter plot."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPoint, QPointF, QRect, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter
from PySide6.QtWidgets import QRubberBand, QToolTip

from mokp_gui.plots.axes import NumberAxis, style_plot
from mokp_gui.plots.badges import places_beside
from mokp_gui.plots.point_mass import Layer, PointMass
from mokp_gui.plots.raster import SHADES, ramp
from mokp_gui.plots.scatter_marks import draw_pins, extent, point_to_far_plan, spots
from mokp_gui.plots.scene import Scene
from mokp_gui.widgets.parts import tip
from mokp_gui.widgets.theme import translucent
from solver.choice.view import NO_COLOUR
from solver.exporting.ticks import axis_title

_MOST_SYMBOLS = 400  # more points than this are rasterised
_REACH = 10  # pixels


class Scatter(pg.PlotWidget):
    picked = Signal(object)  # a position in the front
    hovered = Signal(object)  # a position, or None
    filtered = Signal(object, bool)  # Filters, and whether the drag goes on

    def __init__(self) -> None:
        self.shows: Scene | None = None
        super().__init__(axisItems={side: NumberAxis(side) for side in ("left", "bottom")})
        self.setAccessibleName("Chart of two criteria, with a point for each plan")
        self.setMinimumSize(220, 90)
        self.plotItem.setContentsMargins(2, 8, 12, 2)
        self.view = self.plotItem.getViewBox()
        self.view.disableAutoRange()
        self._mass = PointMass()
        self._symbols, self._marks, self._ring = (pg.ScatterPlotItem(antialias=True) for _ in range(3))
        self._far_plan = pg.TextItem()
        for item in (self._mass, self._symbols, self._marks, self._ring, self._far_plan):
            self.addItem(item, ignoreBounds=True)
        self._band = QRubberBand(QRubberBand.Shape.Rectangle, self.viewport())
        self._pressed: QPoint | None = None
        self._banding = False
        self._zoomed = False
        self._fitted: list[tuple[float, float]] = []
        self.view.sigRangeChangedManually.connect(self._note_zoom)

    def show_scene(self, scene: Scene | None) -> None:
        old, self.shows = self.shows, scene
        if scene is None:
            return

        def changed(*fields: str) -> bool:
            return old is None or any(getattr(old, name) != getattr(scene, name) for name in fields)

        if changed("space", "x", "y", "colours"):
            self._label_axes(scene)
        if changed("space", "x", "y", "colours", "colour", "previous") or old is None or old.shown is not scene.shown:
            self._draw_points(scene)
        self._marks.setData(spots(scene))
        point_to_far_plan(self._far_plan, scene)
        self.viewport().update()
        if changed("x", "y") or (not self._zoomed and extent(scene) != self._fitted):
            self.reset_view()

    def _note_zoom(self) -> None:
        self._zoomed = True
        self._fit_left_axis()

    def reset_view(self) -> None:
        if self.shows is not None:
            self._zoomed, self._fitted = False, extent(self.shows)
            self.view.setRange(xRange=self._fitted[0], yRange=self._fitted[1], padding=0)
            self._fit_left_axis()

    def _fit_left_axis(self) -> None:
        left = self.getAxis("left")
        left.setWidth(left.widest_tick(self.fontMetrics()) + self.fontMetrics().height() + 16)

    def _label_axes(self, scene: Scene) -> None:
        titles = []
        for side, at in (("bottom", scene.x), ("left", scene.y)):
            axis, about = self.getAxis(side), scene.space.axes[at]
            axis.finest, axis.unit = scene.space.units[at], about.unit
            titles.append(axis_title(about.name, about.unit))
        style_plot(self, scene.colours, *titles)
        self._fit_left_axis()

    def _draw_points(self, scene: Scene) -> None:
        space, colours, shown = scene.space, scene.colours, scene.shown
        x, y = space.values[:, scene.x], space.values[:, scene.y]
        # From 0 up: nothing, the previous front, hidden portfolios, then the shades of those shown.
        palette = [QColor(0, 0, 0, 0), translucent(colours.accent, 0.16), QColor(colours.faded)]
        plain = translucent(colours.data, 0.9 if shown.sum() < 40 else 0.7)
        palette += [plain] * SHADES if scene.colour == NO_COLOUR else ramp(colours.ramp)
        shades = (space.merits[:, max(0, scene.colour)][shown] * (SHADES - 1) + 3.5).astype(np.uint8)
        before = scene.previous_values((scene.x, scene.y))
        layers: list[Layer] = [] if before is None else [(before[:, 0], before[:, 1], 1)]
        layers += [(x[~shown], y[~shown], 2), (x[shown], y[shown], shades)]
        # Only upper layers become symbols, since symbols lie over the mass.
        heavy = max((at + 1 for at, layer in enumerate(layers) if len(layer[0]) > _MOST_SYMBOLS), default=0)
        self._mass.layers, self._mass.colours = layers[:heavy], palette
        self._mass.invalidate()
        brushes = [pg.mkBrush(colour) for colour in palette]
        light = layers[heavy:]
        self._symbols.setData(
            x=np.concatenate([[], *(layer[0] for layer in light)]),
            y=np.concatenate([[], *(layer[1] for layer in light)]),
            brush=[brushes[shade] for xs, _, each in light for shade in np.broadcast_to(each, len(xs))],
            pen=pg.mkPen(None),
            size=11 if len(shades) < 40 else 7,
        )

    def _pins(self) -> dict[int, tuple[QPoint, QPoint]]:
        """By position, the point and the badge of each highlighted portfolio in view."""
        area = self.view.sceneBoundingRect()
        points = {position: self.point_of(position) for position in (self.shows.highlighted if self.shows else ())}
        inside = {position: point for position, point in points.items() if area.contains(point)}
        marks = [QPointF(*spot.pos()) for spot in self._marks.points()]
        others = [self.mapFromScene(self.view.mapViewToScene(mark)) for mark in marks]
        places = places_beside(list(inside.values()), area, others)
        return {position: (inside[position], place) for position, place in zip(inside, places, strict=True)}

    def drawForeground(self, painter: QPainter, area: QRectF | QRect) -> None:
        if self.shows is not None:
            draw_pins(painter, self.shows, self._pins())

    def show_hover(self, position: int | None) -> None:
        scene = self.shows
        if scene is None or position is None:
            self._ring.setData([])
        else:
            place = scene.space.values[position, [scene.x, scene.y]]
            self._ring.setData(
                pos=[place], size=16, brush=pg.mkBrush(None), pen=pg.mkPen(scene.colours.text, width=1.5)
            )

    def draw_on(self, painter: QPainter, target: QRectF) -> None:
        """For exports: symbols are drawn as shapes, not from a cache of pixels."""
        for item in (self._symbols, self._marks):
            item.setExportMode(True, {"antialias": True})
        self.scene().render(painter, target, QRectF(self.viewport().rect()))

    def value_at(self, point: QPoint) -> QPointF:
        return self.view.mapSceneToView(self.mapToScene(point))

    def point_of(self, position: int) -> QPoint:
        assert self.shows is not None
        x, y = self.shows.space.values[position, [self.shows.x, self.shows.y]]
        return self.mapFromScene(self.view.mapViewToScene(QPointF(x, y)))

    def nearest(self, point: QPoint) -> int | None:
        scene = self.shows
        if scene is None:
            return None
        at, (wide, tall) = self.value_at(point), self.view.viewPixelSize()
        x, y = scene.space.values[:, scene.x], scene.space.values[:, scene.y]
        near = np.flatnonzero(scene.shown & (np.abs(x - at.x()) < _REACH * wide) & (np.abs(y - at.y()) < _REACH * tall))
        return int(near[np.hypot((x[near] - at.x()) / wide, (y[near] - at.y()) / tall).argmin()]) if len(near) else None

    def _pointed_at(self, point: QPoint) -> int | None:
        badges = (at for at, (_, place) in self._pins().items() if (place - point).manhattanLength() <= _REACH)
        return next(badges, self.nearest(point))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed = event.position().toPoint()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        point = event.position().toPoint()
        if self._pressed is None or event.buttons() == Qt.MouseButton.NoButton:
            position = self._pointed_at(point)
            self.hovered.emit(position)
            words = "" if position is None or self.shows is None else tip(self.shows.describe(position))
            QToolTip.showText(event.globalPosition().toPoint(), words, self)
        elif event.buttons() != Qt.MouseButton.LeftButton:
            self.view.translateBy(self.value_at(self._pressed) - self.value_at(point))
            self._note_zoom()
            self._pressed = point
        elif self._banding or (point - self._pressed).manhattanLength() > 6:
            self._banding = True
            self._band.setGeometry(QRect(self._pressed, point).normalized())
            self._band.show()
            self._filter(self._pressed, point, dragging=True)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        point = event.position().toPoint()
        if self._pressed is not None and self._banding:
            self._filter(self._pressed, point, dragging=False)
        elif event.button() == Qt.MouseButton.LeftButton and (position := self._pointed_at(point)) is not None:
            self.picked.emit(position)
        self._band.hide()
        self._pressed, self._banding = None, False

    def _filter(self, first: QPoint, second: QPoint, dragging: bool) -> None:
        scene = self.shows
        if scene is None:
            return
        a, b, filters = self.value_at(first), self.value_at(second), scene.filters
        for axis, ends in ((scene.x, (a.x(), b.x())), (scene.y, (a.y(), b.y()))):
            filters = filters.with_dragged(scene.space, axis, *ends)
        self.filtered.emit(filters, dragging)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.reset_view()
