"""The look of pyqtgraph's axes."""

import html

import pyqtgraph as pg
from PySide6.QtGui import QFontMetrics

from mokp_gui.widgets.parts import shortened
from mokp_gui.widgets.theme import Colours
from solver.exporting.ticks import round_step, tick_text
from solver.text.units import Unit


class NumberAxis(pg.AxisItem):
    """Ticks read $1.25M or 12,500, and never 1.25e6."""

    def __init__(self, side: str) -> None:
        super().__init__(side)
        self.finest = 0.0  # no ticks between whole numbers, say, where the values are whole
        self.unit = Unit()
        self.enableAutoSIPrefix(False)
        self.setStyle(maxTickLevel=0, tickLength=4, hideOverlappingLabels=True)

    def widest_tick(self, metrics: QFontMetrics) -> int:
        """No tick of the present range is wider."""
        low, high = self.range
        step = round_step(max(self.finest, (high - low) / 20) or 1)
        return max(map(metrics.horizontalAdvance, self.tickStrings([low, high], 1, step)))

    def tickSpacing(self, low: float, high: float, pixels: float) -> list[tuple[float, float]]:
        if not high > low:
            return []
        room = 70 if self.orientation == "left" else 34 + self.widest_tick(QFontMetrics(self.font()))
        step = round_step(max(self.finest, (high - low) / min(20, max(2, pixels / room))))
        edge = (high - low) * room / pixels / 3 if pixels and self.orientation == "bottom" else 0  # hides its labels
        if (high - edge) // step - (low + edge) // step < 2:  # one tick alone gives no scale
            step = round_step(max(self.finest, step / 2.5))
        return [(step, 0)]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        largest = max(map(abs, self.range))
        return [tick_text(self.unit, value, spacing, largest) for value in values]


def style_plot(plot: pg.PlotWidget, colours: Colours, across: str, up: str) -> None:
    plot.setBackground(colours.base)
    plot.plotItem.setMenuEnabled(False)
    plot.plotItem.hideButtons()
    for side, title in (("bottom", across), ("left", up)):
        axis = plot.getAxis(side)
        axis.setPen(colours.line)
        axis.setTextPen(colours.muted)
        axis.setLabel(html.escape(shortened(title, 44)), color=colours.text)
