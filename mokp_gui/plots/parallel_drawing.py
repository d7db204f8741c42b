"""Draws parallel coordinates with any painter. Better is always up."""

import math
from functools import cached_property
from itertools import pairwise

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFontMetrics, QPainter, QPen

from mokp_gui.plots.badges import draw_badge
from mokp_gui.plots.raster import density_image, line_density
from mokp_gui.plots.scene import Scene
from mokp_gui.widgets.parts import CENTRE
from mokp_gui.widgets.theme import translucent
from solver.decimals import readable

_MOST_STROKES = 120  # more lines than this are rasterised
_MOST_RASTERISED = {False: 6000, True: 1500}  # by whether the scene is coarse
_ROOM_BEYOND = 0.6  # how far, in ranges of the front, an axis stretches for a plan that lies outside it
BRUSH_WIDTH = 16


class Drawing:
    """The places of everything, for one scene at one size."""

    def __init__(self, scene: Scene, size: QSizeF, metrics: QFontMetrics) -> None:
        self.scene, self.size, self._metrics = scene, size, metrics
        self.gap = size.width() / len(scene.order)
        self.xs = [(at + 0.5) * self.gap for at in range(len(scene.order))]
        self.title_height = 2 * metrics.height() + 4
        self.top = self.title_height + metrics.height() + 4
        self.bottom = max(self.top + 10, size.height() - metrics.height() - 6)
        marks = [steps for steps in (scene.current, scene.selected, *scene.shortlist) if steps is not None]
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
        self.draw_mass(painter, merits.T.compress(self.scene.shown, axis=1).T, self.scene.colours.data, 0.95, density)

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
        if scene.selected is not None:
            self.draw_line(painter, scene.selected, QPen(QColor(colours.accent), 2.5), halo=True)
        painter.setPen(QPen(QColor(colours.text), 1))
        painter.setBrush(translucent(colours.text, 0.14))
        for x, axis in zip(self.xs, scene.order, strict=True):
            if (brush := self.brush(axis)) is not None:
                painter.drawRoundedRect(QRectF(x - BRUSH_WIDTH / 2, brush[0], BRUSH_WIDTH, brush[1] - brush[0]), 2, 2)

    def draw_badges(self, painter: QPainter) -> None:
        """Each sits on its line, at a different share of the way along, so that they do not cover one another."""
        badges, stops = self.scene.badges(), self.stops
        for at, (letter, steps, selected) in enumerate(badges):
            merits = self.scene.space.merits_of(steps)
            (left, first), (right, second) = stops[at % (len(stops) - 1) :][:2]
            share = 0.5 if len(stops) > len(badges) else 0.3 + 0.4 * at / (len(badges) - 1)
            start, end = (float(self.heights(merits[axis], axis)) for axis in (first, second))
            centre = QPointF(left + share * (right - left), start + share * (end - start))
            draw_badge(painter, centre, letter, self.scene.colours, selected)

    def draw_axes(self, painter: QPainter, density: float = 1) -> None:
        for x, axis in zip(self.xs, self.scene.order, strict=True):
            self._draw_axis(painter, x, axis)

    def _draw_axis(self, painter: QPainter, x: float, axis: int) -> None:
        space, colours, line = self.scene.space, self.scene.colours, self._metrics.height()
        painter.setPen(QPen(QColor(colours.muted), 1))
        painter.drawLine(QLineF(x, self.top, x, self.bottom))
        painter.setPen(QColor(colours.text))
        title = QRectF(x - self.gap / 2 + 2, 2, self.gap - 4, 2 * line)
        painter.drawText(title, Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignBottom, self._title(axis))

        best, worst = (
            float(self.heights(merit, axis)) for merit in space.merits_of(np.array([space.best, space.worst]))[:, axis]
        )
        labels = {best - line * 0.65: space.text(axis, space.best[axis])}
        if space.best[axis] != space.worst[axis]:
            labels[worst + line * 0.65] = space.text(axis, space.worst[axis])
            for value in self._ticks(axis):
                y = self.height_of(axis, value)
                if best + line * 0.7 < y < worst - line * 0.7:
                    labels[y] = readable(value, 12)
        for y, text in labels.items():
            width = self._metrics.horizontalAdvance(text) + 6
            box = QRectF(x - width / 2, y - line / 2 + 1, width, line - 2)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(translucent(colours.base, 0.75))
            painter.drawRoundedRect(box, 3, 3)
            painter.setPen(QColor(colours.muted))
            painter.drawText(box.adjusted(-20, -2, 20, 2), CENTRE, text)

    def _ticks(self, axis: int) -> list[float]:
        space = self.scene.space
        low, high = sorted(space.floats(ends)[axis] for ends in (space.worst, space.best))
        rough = max((high - low) / max(2, (self.bottom - self.top) / 85), space.units[axis])
        power = 10.0 ** math.floor(math.log10(rough))
        step = next(factor * power for factor in (1, 2, 5, 10) if factor * power >= rough * 0.9)
        return [count * step for count in range(math.ceil(low / step), math.floor(high / step) + 1)]

    def _title(self, axis: int) -> str:
        """On two lines at most."""
        words, room = self.scene.space.axes[axis].name.split(), int(self.gap - 4)
        fits = max(1, sum(self._metrics.horizontalAdvance(" ".join(words[: n + 1])) <= room for n in range(len(words))))
        lines = filter(None, (" ".join(words[:fits]), " ".join(words[fits:])))
        return "\n".join(self._metrics.elidedText(line, Qt.TextElideMode.ElideRight, room) for line in lines)
