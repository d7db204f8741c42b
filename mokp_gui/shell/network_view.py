"""Draws the layered network of plain labeling."""

from decimal import Decimal

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from mokp_gui.widgets import theme
from mokp_gui.widgets.parts import CENTRE
from solver.search.tracing import Trace
from solver.text.decimals import readable

Node = tuple[int, Decimal | None]  # layer and total cost; the sink has no cost
_GAP = 52


class NetworkView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.trace: Trace | None = None
        self.path: list[Node] = []
        self._taken: tuple[int, ...] = ()
        self._texts: dict[Node, list[str]] = {}
        self._boxes: dict[Node, QRectF] = {}

    def show_trace(self, trace: Trace | None) -> None:
        self.trace, self.path, self._texts, self._boxes = trace, [], {}, {}
        if trace is not None:
            for layer, nodes in enumerate(trace.layers):
                for cost, labels in nodes.items():
                    self._texts[layer, cost] = [f"cost {readable(cost)}", *map(_label_text, labels)]
            self._texts[len(trace.layers), None] = ["front", *map(_label_text, trace.front)]
            self._place()
        self.update()

    def show_path(self, items: tuple[int, ...] | None) -> None:
        self.path, self._taken = [], items or ()
        if self.trace is not None and items is not None:
            self.path = [*enumerate(self.trace.costs_along(items)), (len(self.trace.layers), None)]
        self.update()

    def _place(self) -> None:
        metrics = self.fontMetrics()
        width = 14 + max(metrics.horizontalAdvance(line) for lines in self._texts.values() for line in lines)
        bottoms: dict[int, float] = {}
        for node, lines in self._texts.items():
            top = bottoms.get(node[0], 1.6 * metrics.height())
            self._boxes[node] = QRectF(4 + node[0] * (width + _GAP), top, width, len(lines) * metrics.height() + 6)
            bottoms[node[0]] = self._boxes[node].bottom() + 8
        for (layer, _), box in self._boxes.items():
            box.translate(0, (max(bottoms.values()) - bottoms[layer]) / 2)
        self.setMinimumSize(len(bottoms) * (width + _GAP) - _GAP + 8, int(max(bottoms.values())))

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.trace is None:
            return
        colours = theme.current()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for layer, tail, head, takes in self.trace.steps():
                ends = (layer, tail), (layer + 1, head)
                on_path = set(ends) <= set(self.path) and (head is None or takes == (layer in self._taken))
                pen = QPen(QColor(colours.accent if on_path else colours.muted), 2.5 if on_path else 1)
                pen.setStyle(
                    Qt.PenStyle.DotLine if head is None else Qt.PenStyle.SolidLine if takes else Qt.PenStyle.DashLine
                )
                painter.setPen(pen)
                left, right = (self._boxes[node] for node in ends)
                painter.drawLine(QPointF(left.right(), left.center().y()), QPointF(right.left(), right.center().y()))
            painter.setBrush(QColor(colours.base))
            for node, box in self._boxes.items():
                painter.setPen(QPen(QColor(colours.accent), 2) if node in self.path else QPen(QColor(colours.line)))
                painter.drawRoundedRect(box, 4, 4)
                painter.setPen(QColor(colours.text))
                painter.drawText(box, CENTRE, "\n".join(self._texts[node]))
            painter.setPen(QColor(colours.muted))
            lefts = {layer: box for (layer, _), box in self._boxes.items()}
            for layer, title in enumerate(["Source", *self.trace.problem.items, "Sink"]):
                area = QRectF(
                    lefts[layer].left() - _GAP / 2, 0, lefts[layer].width() + _GAP, self.fontMetrics().height()
                )
                painter.drawText(
                    area, CENTRE, self.fontMetrics().elidedText(title, Qt.TextElideMode.ElideRight, int(area.width()))
                )


def _label_text(totals: tuple[Decimal, ...]) -> str:
    return f"({'; '.join(readable(total, 4) for total in totals)})"
