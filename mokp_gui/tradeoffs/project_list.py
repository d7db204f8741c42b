"""The projects of one portfolio, each with its information columns."""

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from mokp_gui.widgets import theme
from mokp_gui.widgets.parts import LEFT, RIGHT, tip
from solver.decimals import readable
from solver.names import isolated
from solver.project.decision import Result

_ELIDE = Qt.TextElideMode.ElideRight


class ProjectList(QWidget):
    """As tall as its lines. It paints only those in view, so it can hold thousands."""

    def __init__(self) -> None:
        super().__init__()
        self.setMouseTracking(True)
        self._result: Result | None = None
        self.items: list[int] = []
        self._line = self.fontMetrics().height() + 4

    def show_items(self, result: Result, items: list[int]) -> None:
        self._result, self.items = result, items
        self.setFixedHeight(len(items) * self._line)
        self.setAccessibleName(", ".join(result.front.problem.items[item] for item in items[:100]))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._result is None:
            return
        colours, metrics, first = theme.current(), self.fontMetrics(), event.rect().top() // self._line
        with QPainter(self) as painter:
            for at, item in enumerate(self.items[first : event.rect().bottom() // self._line + 1], first):
                area = QRect(0, at * self._line, self.width(), self._line)
                name = metrics.elidedText(self._result.front.problem.items[item], _ELIDE, self.width())
                painter.setPen(QColor(colours.text))
                painter.drawText(area, LEFT, name)
                room = self.width() - metrics.horizontalAdvance(name) - 14
                if room > 50:
                    cost = self._result.space.axes[self._result.space.cost_axis]
                    known = {cost.name: readable(cost.column.decimal(cost.column.steps[item]), 6)}
                    known |= self._result.information(item)
                    facts = " · ".join(f"{isolated(key)} {text[:60]}" for key, text in known.items())
                    painter.setPen(QColor(colours.muted))
                    painter.drawText(area, RIGHT, metrics.elidedText(facts, _ELIDE, room))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        at = int(event.position().y()) // self._line
        if self._result is not None and 0 <= at < len(self.items):
            self.setToolTip(tip(self._result.describe(self.items[at])))
