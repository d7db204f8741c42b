"""One plan's totals, each between the worst and the best of the listed plans."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QAbstractButton

from mokp_gui.widgets import theme
from mokp_gui.widgets.parts import LEFT, RIGHT, elided, tip
from solver.choice.space import Space


class Gauge(QAbstractButton):
    """A click asks for a plan that is better on its criterion."""

    def __init__(self, space: Space, axis: int) -> None:
        super().__init__()
        self._space, self._axis = space, axis
        self._steps = space.best
        self._current: np.ndarray | None = None
        self._mean = ""
        self.change = 0  # in steps, from the plan that the user stepped from
        self._verb = "More" if space.axes[axis].sign > 0 else "Less"
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setFixedHeight(self.fontMetrics().height() + 15)

    def sizeHint(self) -> QSize:
        return QSize(100, self.height())

    def show_totals(self, steps: np.ndarray, current: np.ndarray | None, mean: str = "") -> None:
        """`mean` is over the plan's projects, where the total alone makes little sense."""
        space, axis, about = self._space, self._axis, self._space.axes[self._axis]
        self._steps, self._current, self._mean = steps, current, mean and f"mean {mean}"
        self.setAccessibleName(f"{about.name}: {about.amount(steps[axis])} {self._mean}".strip())
        worst, best = (space.text(axis, ends[axis]) for ends in (space.worst, space.best))
        lines = [self.accessibleName(), f"The plans run from {worst} to {best}."]
        lines += [] if current is None else [f"◇ Current plan: {about.amount(current[axis])}"]
        self.setToolTip(tip("\n".join([*lines, f"Click for a plan with {self._verb.lower()}."])))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        space, axis, colours, metrics = self._space, self._axis, theme.current(), self.fontMetrics()
        total, large = space.text(axis, self._steps[axis]), self.font()
        large.setWeight(QFont.Weight.DemiBold)
        large.setPointSizeF(1.15 * large.pointSizeF())
        line = QRectF(0, 0, self.width(), metrics.height() + 4)
        offering = self.isEnabled() and (self.underMouse() or self.hasFocus())
        remark, colour = (f"{self._verb} ›", colours.data) if offering else (self._mean, colours.muted)
        if self.change:
            about = space.axes[axis]
            remark = about.unit.change(about.column.decimal(self.change))
            colour = colours.good if self.change * about.sign > 0 else colours.error
        room = self.width() - QFontMetrics(large).horizontalAdvance(total) - 10
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QColor(colour))
            painter.drawText(QRectF(0, 0, room, line.height()), RIGHT, remark)
            painter.setPen(QColor(colours.text))
            painter.drawText(
                line, LEFT, elided(space.axes[axis].name, room - metrics.horizontalAdvance(remark) - 6, metrics)
            )
            painter.setFont(large)
            painter.drawText(line, RIGHT, total)
            self._draw_bar(painter, line.bottom() + 4)

    def _draw_bar(self, painter: QPainter, height: float) -> None:
        colours = theme.current()

        def place(merit: float) -> QPointF:
            return QPointF(3 + float(np.clip(merit, 0, 1)) * (self.width() - 7), height)

        for merit, colour in ((1, colours.faded), (self._space.merits_of(self._steps)[self._axis], colours.accent)):
            painter.setPen(QPen(QColor(colour), 5, c=Qt.PenCapStyle.RoundCap))
            painter.drawLine(place(0), place(merit))
        if self._current is not None and 0 <= (merit := self._space.merits_of(self._current)[self._axis]) <= 1:
            painter.setPen(QPen(QColor(colours.text), 1.2))
            painter.setBrush(QColor(colours.base))
            painter.drawPolygon([place(merit) + QPointF(*at) for at in ((0, -5), (4, 0), (0, 5), (-4, 0))])
