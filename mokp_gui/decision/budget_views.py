"""The curve of a budget sweep, and under it a strip for each project."""

from itertools import pairwise

from PySide6.QtCore import QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from mokp_gui.plots.curve import BudgetAxis, paint_curve
from mokp_gui.widgets import theme
from mokp_gui.widgets.parts import LEFT, RIGHT, tip
from solver.questions.sweep import Sweep
from solver.text.shortening import Shortener


class _SweepView(QWidget):
    """The mouse, or the left and right keys, point at a step."""

    pointed = Signal(int)

    def __init__(self, name: str) -> None:
        super().__init__()
        self.swept: Sweep | None = None
        self.marked = 0
        self.setAccessibleName(name)
        self.setMouseTracking(True)

    def show_step(self, marked: int) -> None:
        self.marked = marked
        self.update()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self.swept is not None:
            axis = BudgetAxis(self.swept, 0, self.width())
            if event.position().x() <= axis.right:
                self.pointed.emit(axis.step_at(event.position().x()))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        move = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}.get(Qt.Key(event.key()))
        if move is None or self.swept is None:
            event.ignore()
        elif 0 <= self.marked + move < len(self.swept.steps):
            self.pointed.emit(self.marked + move)


class Curve(_SweepView):
    def __init__(self) -> None:
        super().__init__("Value against budget")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setMinimumHeight(7 * self.fontMetrics().height())

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.swept is not None:
            with QPainter(self) as painter:
                paint_curve(painter, QRectF(self.rect()), self.swept, theme.current(), self.marked)


class Strips(_SweepView):
    """In the funding order. A project that the marked step adds or drops is in the accent."""

    def __init__(self) -> None:
        super().__init__("The budgets at which each project is funded")
        self.order: list[int] = []
        self._shortener = Shortener(())

    @property
    def line_height(self) -> int:
        return self.fontMetrics().height() + 1

    def show_sweep(self, swept: Sweep | None) -> None:
        self.swept, self.order = swept, [] if swept is None else swept.funding_order()
        self._shortener = Shortener(() if swept is None else swept.result.labels)
        self.updateGeometry()
        self.update()

    def minimumSizeHint(self) -> QSize:
        return QSize(0, len(self.order) * self.line_height)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        place = int(event.position().y() // self.line_height)
        if self.swept is not None and 0 <= place < len(self.order):
            self.setToolTip(tip(self.swept.result.describe(self.order[place])))
        super().mouseMoveEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        swept, colours, height = self.swept, theme.current(), self.line_height
        if swept is None:
            return
        axis, area = BudgetAxis(swept, 0, self.width()), event.rect()
        (left, room), marked = axis.names, swept.steps[self.marked].chosen
        with QPainter(self) as painter:
            for place in range(area.top() // height, min(len(self.order), area.bottom() // height + 1)):
                item, top = self.order[place], place * height
                moved = marked is not None and marked[item] != swept.chosen[item]
                for step, ((start, end), funded) in enumerate(
                    zip(pairwise(axis.edges), swept.funded[:, item].tolist(), strict=True)
                ):
                    colour = colours.accent if funded and step == self.marked else colours.data
                    block = QRectF(start, top + 3, end - start + 0.5, height - 6)
                    painter.fillRect(block, QColor(colour if funded else colours.faded))
                painter.setPen(QColor(colours.muted))
                painter.drawText(QRectF(0, top, axis.left - 5, height), RIGHT, f"{place + 1:,}")
                painter.setPen(QColor(colours.accent if moved else colours.text))
                name = self._shortener.shorten(swept.result.labels[item], room, self.fontMetrics().horizontalAdvance)
                painter.drawText(QRectF(left, top, room, height), LEFT, name)
