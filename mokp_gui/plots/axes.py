"""The look of pyqtgraph's axes."""

import html
import math

import pyqtgraph as pg

from mokp_gui.widgets.parts import shortened
from mokp_gui.widgets.theme import Colours


class NumberAxis(pg.AxisItem):
    """Ticks read 1,250,000 and never 1.25e6."""

    def __init__(self, side: str) -> None:
        super().__init__(side)
        self.finest = 0.0  # no ticks between whole numbers, say, where the values are whole
        self.enableAutoSIPrefix(False)
        self.setStyle(maxTickLevel=0, tickLength=4, hideOverlappingLabels=True)

    def tickSpacing(self, low: float, high: float, pixels: float) -> list[tuple[float, float]]:
        if not high > low:
            return []
        room = 55 if self.orientation == "left" else 40 + 9 * len(f"{max(abs(low), abs(high)):,.0f}")
        rough = max(self.finest, (high - low) / max(3.2, pixels / room))
        power = 10.0 ** math.floor(math.log10(rough))
        return [(next(step * power for step in (1, 2, 5, 10) if step * power >= rough * 0.8), 0)]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        places = max(0, math.ceil(-math.log10(spacing) - 1e-9))
        return [f"{round(value, places) + 0.0:,.{places}f}" for value in values]


def style_plot(plot: pg.PlotWidget, colours: Colours, across: str, up: str) -> None:
    plot.setBackground(colours.base)
    plot.plotItem.setMenuEnabled(False)
    plot.plotItem.hideButtons()
    for side, title in (("bottom", across), ("left", up)):
        axis = plot.getAxis(side)
        axis.setPen(colours.line)
        axis.setTextPen(colours.muted)
        axis.setLabel(html.escape(shortened(title, 44)), color=colours.text)
