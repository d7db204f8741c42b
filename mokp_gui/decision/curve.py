"""The curve of each criterion against the budget."""

import math
from itertools import cycle, groupby, islice, pairwise

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from mokp_gui.widgets import theme
from mokp_gui.widgets.parts import CENTRE, LEFT, RIGHT
from mokp_gui.widgets.theme import Colours
from solver.exporting.ticks import round_step, tick_text
from solver.questions.sweep import Sweep
from solver.questions.words import total_name
from solver.text.units import Unit

_LEFT_ROOM, _GAP, _SAMPLE = 44, 14, 22  # pixels; the last is for a sample of a line beside its name
_STYLE = Qt.PenStyle
_DASHES = (_STYLE.SolidLine, _STYLE.DashLine, _STYLE.DotLine, _STYLE.DashDotLine)
# Legible on light and dark, and unlike the first line's blue and the orange of the mark. Dashes tell them apart too.
_HUES = ("#009e73", "#c45fa0", "#a88400", "#8a74e0", "#808890")


class BudgetAxis:
    """Places the steps across a width. Names are kept on its right."""

    def __init__(self, swept: Sweep, left: float, width: float) -> None:
        self._budgets = np.array([float(step.amount) for step in swept.steps])
        self.low, self.high = self._budgets.min(), self._budgets.max()
        self.left, self.right = left + _LEFT_ROOM, left + width * 0.64
        self.band = (self.right - self.left) / len(self._budgets)  # the width of one step
        self.xs = [self.x_of(budget) for budget in self._budgets]
        self.edges = [self.left, *((x + after) / 2 for x, after in pairwise(self.xs)), self.right]  # around the steps
        self.names = self.right + _GAP, left + width - self.right - _GAP  # their left edge and their room

    def x_of(self, budget: float) -> float:
        share = (budget - self.low) / (self.high - self.low) if self.high > self.low else 0.5
        return self.left + self.band / 2 + share * (self.right - self.left - self.band)

    def step_at(self, x: float) -> int:
        return int(np.abs(np.array(self.xs) - x).argmin())


def paint_curve(painter: QPainter, area: QRectF, swept: Sweep, colours: Colours, marked: int | None = None) -> None:
    """Each criterion, with the chosen plan at 100. `marked` is a step."""
    line, axis = painter.fontMetrics().height(), BudgetAxis(swept, area.left(), area.width())
    plot = QRectF(QPointF(axis.left, area.top() + 1.8 * line), QPointF(axis.right, area.bottom() - 1.4 * line))
    series = swept.indices()
    known = np.r_[series[~np.isnan(series)], 99, 101]
    low, high = known.min(), known.max()
    ys = plot.bottom() - (series - low) / (high - low) * plot.height()

    painter.save()
    painter.setPen(QColor(colours.muted))
    painter.drawText(
        QRectF(area.left(), area.top(), area.width(), line),
        LEFT,
        "Up is better, and the chosen plan is 100",
    )
    _paint_levels(painter, plot, low, high, colours)
    _paint_budgets(painter, plot, axis, swept, colours)
    if marked is not None:
        painter.fillRect(QRectF(axis.xs[marked] - 1, plot.top(), 2, plot.height()), QColor(colours.accent))
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    looks = zip(cycle((colours.data, *_HUES)), cycle(_DASHES))
    pens = [QPen(QColor(hue), 2.2, dashes) for hue, dashes in islice(looks, len(series))]
    for pen, heights in reversed(list(zip(pens, ys, strict=True))):
        painter.setPen(pen)
        points = sorted(zip(axis.xs, heights, strict=True))
        for missing, stretch in groupby(points, lambda point: math.isnan(point[1])):
            if not missing:
                painter.drawPolyline([QPointF(*point) for point in stretch])
    painter.setPen(QPen(QColor(colours.data), 1.2))
    for step, x, y in zip(swept.steps, axis.xs, ys[0], strict=True):
        if step.chosen is not None:
            painter.setBrush(QColor(colours.data if step.proven else colours.base))
            painter.drawEllipse(QPointF(x, y), 2.8, 2.8)
    signs = enumerate(swept.result.space.model.signs.tolist())
    names = ["Low " * (sign < 0) + total_name(swept.result, at) for at, sign in signs]
    _paint_names(painter, area.adjusted(0, line, 0, 0), axis, list(zip(names, pens, ys, strict=True)))
    painter.restore()


def _paint_levels(painter: QPainter, plot: QRectF, low: float, high: float, colours: Colours) -> None:
    line = painter.fontMetrics().height()
    step = round_step((high - low) / max(3.5, plot.height() / (2.2 * line)))
    for count in range(math.ceil(low / step), math.floor(high / step) + 1):
        y = plot.bottom() - (count * step - low) / (high - low) * plot.height()
        painter.fillRect(QRectF(plot.left(), y, plot.width(), 1), QColor(colours.faded))
        text = tick_text(Unit(), count * step, step, max(-low, high))
        painter.drawText(QRectF(plot.left() - 205, y - line / 2, 200, line), RIGHT, text)


def _paint_budgets(painter: QPainter, plot: QRectF, axis: BudgetAxis, swept: Sweep, colours: Colours) -> None:
    line = painter.fontMetrics().height()
    largest = max(-axis.low, axis.high)
    step = round_step(((axis.high - axis.low) or largest or 1) / max(2, plot.width() / (5 * line)))
    for count in range(math.ceil(axis.low / step), math.floor(axis.high / step) + 1):
        x = axis.x_of(count * step)
        painter.fillRect(QRectF(x, plot.bottom(), 1, 4), QColor(colours.muted))
        text = tick_text(swept.cap.unit, count * step, step, largest)
        painter.drawText(QRectF(x - 100, plot.bottom() + 4, 200, line), CENTRE, text)
    if axis.low <= swept.amount <= axis.high:
        painter.fillRect(QRectF(axis.x_of(float(swept.amount)), plot.top(), 1, plot.height()), QColor(colours.muted))


def _paint_names(painter: QPainter, area: QRectF, axis: BudgetAxis, lines: list[tuple[str, QPen, np.ndarray]]) -> None:
    """Each beside the end of its line, moved apart where they would overlap. Those with no room are left out."""
    metrics, (left, room) = painter.fontMetrics(), axis.names
    height, order = metrics.height(), np.argsort(axis.xs)
    drawn = order[~np.isnan(lines[0][2][order])]
    ends = [(ys[last], name, pen) for last in drawn[-1:] for name, pen, ys in lines[: int(area.height() // height)]]
    ends.sort(key=lambda end: end[0])
    top = area.top()
    for place, (y, name, pen) in enumerate(ends):
        top = min(max(top, y - height / 2), area.bottom() - (len(ends) - place) * height)
        painter.setPen(pen)
        painter.drawLine(QPointF(left, top + height / 2), QPointF(left + _SAMPLE - 4, top + height / 2))
        text = metrics.elidedText(name, Qt.TextElideMode.ElideRight, int(room) - _SAMPLE)
        painter.drawText(QRectF(left + _SAMPLE, top, room - _SAMPLE, height), LEFT, text)
        top += height


class Curve(QWidget):
    """The mouse, or the left and right keys, point at a step."""

    pointed = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.swept: Sweep | None = None
        self.marked = 0
        self.setAccessibleName("Each criterion against the budget")
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMinimumHeight(7 * self.fontMetrics().height())

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self.swept is not None and event.position().x() <= (axis := BudgetAxis(self.swept, 0, self.width())).right:
            self.pointed.emit(axis.step_at(event.position().x()))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        move = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}.get(Qt.Key(event.key()))
        if move is None or self.swept is None:
            event.ignore()
        elif 0 <= self.marked + move < len(self.swept.steps):
            self.pointed.emit(self.marked + move)

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.swept is not None:
            with QPainter(self) as painter:
                paint_curve(painter, QRectF(self.rect()), self.swept, theme.current(), self.marked)
