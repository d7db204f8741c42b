"""One portfolio's totals, each between the front's worst and best."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QFont, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from mokp_gui.widgets import theme
from mokp_gui.widgets.parts import LEFT, RIGHT, button, row, tip
from solver.choice.space import Space


class _Bar(QWidget):
    def __init__(self, space: Space, axis: int) -> None:
        super().__init__()
        self.space, self.axis = space, axis
        self.steps = space.best
        self.current: np.ndarray | None = None
        self.mean = ""
        self.setFixedHeight(2 * self.fontMetrics().height() + 2)

    def paintEvent(self, event: QPaintEvent) -> None:
        space, axis, colours, metrics = self.space, self.axis, theme.current(), self.fontMetrics()
        line, total = metrics.height(), space.text(axis, self.steps[axis])
        upper, lower = (QRectF(0, top, self.width(), line) for top in (0, line))
        worst, best = (space.text(axis, ends[axis]) for ends in (space.worst, space.best))
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            room = self.width() - int(1.2 * metrics.horizontalAdvance(total)) - 8
            plan = "" if self.current is None else f"◇ {space.text(axis, self.current[axis])}"
            remarks = "   ".join(filter(None, (plan, self.mean)))
            painter.setPen(QColor(colours.muted))
            painter.drawText(QRectF(0, 0, room, line), RIGHT, remarks)
            painter.setPen(QColor(colours.text))
            room -= metrics.horizontalAdvance(remarks) + 6
            painter.drawText(upper, LEFT, metrics.elidedText(space.axes[axis].name, Qt.TextElideMode.ElideRight, room))
            painter.setFont(_varied(self.font(), weight=QFont.Weight.DemiBold))
            painter.drawText(upper, RIGHT, total)
            painter.setFont(_varied(self.font(), scale=0.85))
            painter.setPen(QColor(colours.muted))
            painter.drawText(lower, LEFT, worst)
            painter.drawText(lower, RIGHT, best)
            margin = max(52, *(painter.fontMetrics().horizontalAdvance(text) + 10 for text in (worst, best)))

            def place(steps: np.ndarray) -> QPointF:
                merit = float(np.clip(space.merits_of(steps)[axis], 0, 1))
                return QPointF(margin + merit * (self.width() - 2 * margin), lower.center().y())

            start = QPointF(margin, lower.center().y())
            for end, colour in (
                (QPointF(self.width() - margin, start.y()), colours.faded),
                (place(self.steps), colours.accent),
            ):
                painter.setPen(QPen(QColor(colour), 6, c=Qt.PenCapStyle.RoundCap))
                painter.drawLine(start, end)
            if self.current is not None and 0 <= space.merits_of(self.current)[axis] <= 1:
                painter.setPen(QPen(QColor(colours.text), 1.2))
                painter.setBrush(QColor(colours.base))
                painter.drawPolygon([place(self.current) + QPointF(*at) for at in ((0, -5), (4, 0), (0, 5), (-4, 0))])


def _varied(font: QFont, weight: QFont.Weight = QFont.Weight.Normal, scale: float = 1) -> QFont:
    font.setWeight(weight)
    if font.pointSizeF() > 0:
        font.setPointSizeF(font.pointSizeF() * scale)
    return font


class Gauge(QWidget):
    more_wanted = Signal(int)

    def __init__(self, space: Space, axis: int) -> None:
        super().__init__()
        self._bar = _Bar(space, axis)
        about = space.axes[axis]
        hint = f"Go to the nearest shown portfolio that is better on {about.name}"
        self.more = button("More" if about.sign > 0 else "Less", lambda: self.more_wanted.emit(axis), hint=hint)
        self.more.setFixedWidth(self.fontMetrics().horizontalAdvance("More") + 24)
        self.setLayout(row((self._bar, 1), self.more, spacing=10))

    def show_totals(self, steps: np.ndarray, current: np.ndarray | None, mean: str = "") -> None:
        """`mean` is over the portfolio's projects, where the total alone makes little sense."""
        bar = self._bar
        bar.steps, bar.current, bar.mean = steps, current, f"mean {mean}" if mean else ""
        about = bar.space.axes[bar.axis]
        words = f"{about.name}: {about.amount(steps[bar.axis])} {bar.mean}".strip()
        bar.setAccessibleName(words)
        bar.setToolTip(tip(f"{words}\nThe bar runs from the front's worst to its best."))
        bar.update()
