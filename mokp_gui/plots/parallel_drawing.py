"""Draws parallel coordinates with any painter. Better is always up."""

import math
from functools import cached_property
from itertools import pairwise

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFontMetrics, QPainter, QPen

from mokp_gui.plots.raster import density_image, line_density
from mokp_gui.plots.scene import Scene
from mokp_gui.widgets.parts import CENTRE, wrapped
from mokp_gui.widgets.theme import translucent
from solver.choice.space import Space
from solver.exporting.ticks import axis_title, tick_text

_MOST_STROKES = 120  # more lines than this are rasterised
_MOST_RASTERISED = {False: 6000, True: 1500}  # by whether the scene is coarse
_ROOM_BEYOND = 0.6  # how far, in ranges of the front, an axis stretches for a plan that lies outside it
BRUSH_WIDTH = 16
LABEL_MARGIN = 8


class Drawing:
    """The places of everything, for one scene at one size."""

    def __init__(self, scene: Scene, size: QSizeF, metrics: QFontMetrics) -> None:
        self.scene, self.size, self._metrics = scene, size, metrics
        self.gap = size.width() / len(scene.order)
        self.xs = [(at + 0.5) * self.gap for at in range(len(scene.order))]
        titles = (axis_title(axis.name, axis.unit) for axis in scene.space.axes)
        self._titles = [wrapped(title, int(self.gap - 4), metrics, 3 if size.height() > 220 else 2) for title in titles]
        self.title_height = max(2, *map(len, self._titles)) * metrics.height() + 4
        self.top = self.title_height + metrics.height() + 4
        self.bottom = max(self.top + 10, size.height() - metrics.height() - 6)
        marks = [
            steps for steps in (scene.current, scene.ranked, scene.selected, *scene.shortlist) if steps is not None
        ]
        ends = scene.space.merits_of(np.array([scene.space.worst, scene.space.best, *marks]))
        self.lows = np.clip(ends.min(axis=0), -_ROOM_BEYOND, 0)
        self.highs = np.clip(ends.max(axis=0), 1, 1 + _ROOM_BEYOND)

    def depths(self, merits: np.ndarray | float, axis: int) -> np.ndarray:
        """0 at the top of the axis and 1 at its bottom."""
        return np.clip((self.highs[axis] - merits) / (self.highs[axis] - self.lows[axis]), 0, 1)

    def heights(self, merits: np.ndarray | float, axis: int) -> np.ndarray:
        return self.top + self.depths(merits, axis) * (self.bottom - self.top)

    def height_of(self, axis: int, value: float) -> float:
        return float(self.heights(self.scene.space.merit_at(axis, value), axis))

    def value_at(self, axis: int, y: float) -> float:
        depth = (y - self.top) / (self.bottom - self.top)
        return self.scene.space.value_at(axis, self.highs[axis] - depth * (self.highs[axis] - self.lows[axis]))

    def brush(self, axis: int) -> tuple[float, float] | None:
        """The top and bottom of the axis's filter."""
        low, high = self.scene.filters.range_of(axis).bounds()
        if low is None and high is None:
            return None
        ends = (-math.inf if low is None else float(low), math.inf if high is None else float(high))
        top, bottom = sorted(self.height_of(axis, end) for end in ends)
        return top, bottom

    @cached_property
    def stops(self) -> list[tuple[float, int]]:
        """Where a line bends, as (x, axis). Beside a single axis it is a short dash."""
        if len(self.xs) == 1:
            return [(self.xs[0] + side, self.scene.order[0]) for side in (-40, 40)]
        return list(zip(self.xs, self.scene.order, strict=True))

    def draw_mass(
        self, painter: QPainter, merits: np.ndarray, colour: str, strength: float, density: float = 1
    ) -> None:
        """Lines for (portfolios, axes) merits. `density` is the device's pixels per unit."""
        few = len(merits) <= (0 if self.scene.coarse and len(merits) > 30 else _MOST_STROKES)
        painter.setPen(QPen(translucent(colour, strength * (0.9 if len(merits) < 25 else 0.5)), 1))
        density = 0.5 if self.scene.coarse else min(density, 2)
        for (left, first), (right, second) in pairwise(self.stops):
            if few:
                ends = zip(self.heights(merits[:, first], first), self.heights(merits[:, second], second), strict=True)
                painter.drawLines([QLineF(left, start, right, end) for start, end in ends])
                continue
            area = QRectF(left, self.top, right - left, self.bottom - self.top)
            size = max(2, round(area.width() * density)), max(2, round(area.height() * density))
            depths = self.depths(merits[:, first], first), self.depths(merits[:, second], second)
            counts = line_density(*depths, size, _MOST_RASTERISED[self.scene.coarse])
            painter.drawImage(area, density_image(counts, colour, 0.13 * strength, strength))

    def draw_background(self, painter: QPainter, density: float = 1) -> None:
        """What stays while filters move: the previous front, and the whole front, faded."""
        scene, space = self.scene, self.scene.space
        before = scene.previous_values(tuple(range(len(space.axes))))
        if before is not None:
            self.draw_mass(painter, space.merits_of(before / space.units), scene.colours.accent, 0.22, density)
        if not scene.shown.all():
            self.draw_mass(painter, space.merits, scene.colours.muted, 0.3, density)

    def draw_shown(self, painter: QPainter, density: float = 1) -> None:
        merits = self.scene.space.merits
        self.draw_mass(painter, merits.T.compress(self.scene.shown, axis=1).T, self.scene.colours.data, 0.8, density)

    def draw_line(self, painter: QPainter, steps: np.ndarray, pen: QPen, halo: bool = False) -> None:
        merits = self.scene.space.merits_of(steps)
        points = [QPointF(x, float(self.heights(merits[axis], axis))) for x, axis in self.stops]
        for each in [QPen(QColor(self.scene.colours.base), pen.widthF() + 2)] * halo + [pen]:
            painter.setPen(each)
            painter.drawPolyline(points)

    def draw_marks(self, painter: QPainter) -> None:
        scene, colours = self.scene, self.scene.colours
        for steps in scene.shortlist:
            self.draw_line(painter, steps, QPen(QColor(colours.text), 1.2))
        if scene.current is not None:
            self.draw_line(painter, scene.current, QPen(QColor(colours.text), 2, Qt.PenStyle.DashLine), halo=True)
        if scene.ranked is not None:
            self.draw_line(painter, scene.ranked, QPen(QColor(colours.text), 2, Qt.PenStyle.DotLine), halo=True)
        if scene.selected is not None:
            self.draw_line(painter, scene.selected, QPen(QColor(colours.accent), 3.5), halo=True)
        painter.setPen(QPen(QColor(colours.text), 1))
        painter.setBrush(translucent(colours.text, 0.14))
        for x, axis in zip(self.xs, scene.order, strict=True):
            if (brush := self.brush(axis)) is not None:
                painter.drawRoundedRect(QRectF(x - BRUSH_WIDTH / 2, brush[0], BRUSH_WIDTH, brush[1] - brush[0]), 2, 2)

    def draw_totals(self, painter: QPainter) -> None:
        """The selected plan's, on its line."""
        scene, space, metrics = self.scene, self.scene.space, self._metrics
        if scene.selected is None:
            return
        merits = space.merits_of(scene.selected)
        for x, axis in zip(self.xs, scene.order, strict=True):
            text = self._brief(axis, scene.selected[axis])
            box = QRectF(0, 0, metrics.horizontalAdvance(text) + 12, metrics.height() + 4)
            box.moveCenter(QPointF(x, float(self.heights(merits[axis], axis))))
            box.moveTop(min(max(box.top(), self.top), self.bottom - box.height()))  # clear of the axis's ends
            painter.setPen(QPen(QColor(scene.colours.accent), 2))
            painter.setBrush(QColor(scene.colours.base))
            painter.drawRoundedRect(box, box.height() / 2, box.height() / 2)
            painter.setPen(QColor(scene.colours.text))
            painter.drawText(box, CENTRE, text)

    def _brief(self, axis: int, steps: int) -> str:
        """About three digits, or as many as tell the plans apart."""
        space = self.scene.space
        value, ends = steps * space.units[axis], space.floats(np.array([space.best, space.worst]))[:, axis]
        step = max(space.units[axis], (np.ptp(ends) or abs(value)) / 20)
        return tick_text(space.axes[axis].unit, value, step, max(abs(value), *np.abs(ends)))

    def draw_axes(self, painter: QPainter, density: float = 1, in_view: QRectF | None = None) -> None:
        """A number that `in_view` would cut is left out."""
        colours, line = self.scene.colours, self._metrics.height()
        for x, axis in zip(self.xs, self.scene.order, strict=True):
            painter.setPen(QPen(QColor(colours.muted), 1))
            painter.drawLine(QLineF(x, self.top, x, self.bottom))
            painter.setPen(QColor(colours.text))
            painter.drawText(
                QRectF(x - self.gap / 2 + 2, 2, self.gap - 4, self.title_height - 4),
                Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignBottom,
                "\n".join(self._titles[axis]),
            )
            for y, text in self.labels(axis).items():
                width = self._metrics.horizontalAdvance(text) + 4
                box = QRectF(x - width / 2, y - line / 2 + 1, width, line - 2)
                if in_view is None or (in_view.left() <= box.left() and box.right() <= in_view.right()):
                    painter.setPen(Qt.PenStyle.NoPen)
                    painter.setBrush(translucent(colours.base, 0.75))
                    painter.drawRoundedRect(box, 3, 3)
                    painter.setPen(QColor(colours.muted))
                    painter.drawText(box.adjusted(-20, -2, 20, 2), CENTRE, text)

    def labels(self, axis: int) -> dict[float, str]:
        """The best and worst totals, by height."""
        space, line = self.scene.space, self._metrics.height()
        best, worst = (self.height_of(axis, space.floats(end)[axis]) for end in (space.best, space.worst))
        texts = brief_ends(space, axis)
        return {best - line * 0.65: texts[0]} | ({} if best == worst else {worst + line * 0.65: texts[1]})


def brief_ends(space: Space, axis: int) -> list[str]:
    """The best and worst totals, rounded to within a tenth of the distance between them."""
    ends = [float(space.floats(end)[axis]) for end in (space.best, space.worst)]
    largest = max(map(abs, ends))
    step = max(space.units[axis], (abs(ends[0] - ends[1]) or largest) / 10)
    return [tick_text(space.axes[axis].unit, end, step, largest) for end in ends]
