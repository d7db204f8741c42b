"""Solver details: the figures of the last solve, and the network of a small problem."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QSize
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QDialog, QFormLayout, QWidget

from mokp_gui.document.document import Document
from mokp_gui.document.jobs import Job
from mokp_gui.plots.axes import NumberAxis, style_plot
from mokp_gui.shell.network_view import NetworkView
from mokp_gui.widgets import theme
from mokp_gui.widgets.parts import STRETCH, button, column, label, row, scrolling
from solver.search.tracing import MOST_ITEMS, Trace, trace_plain
from solver.text.decimals import readable

_FIGURES = {
    "Method": "",
    "Status": "",
    "Capacity": "The budget",
    "Points": "Portfolios on the front",
    "Nodes": "In plain labeling, one for each layer and total cost",
    "Arcs": "In plain labeling, the skip and take steps between nodes",
    "Most labels": "Partly built portfolios that one layer held",
    "Passes": "",
    "Seconds": "Without start-up and compilation",
    "Memory": "The peak of the whole program",
}


class DetailsDialog(QDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent)
        self.setWindowTitle("Solver details")
        self._document = document
        self.figures = {name: label() for name in _FIGURES}
        form = QFormLayout(verticalSpacing=3)
        for name, meaning in _FIGURES.items():
            self.figures[name].setToolTip(meaning)
            form.addRow(label(name, "muted"), self.figures[name])
        self.plot = pg.PlotWidget(axisItems={side: NumberAxis(side) for side in ("left", "bottom")})
        self.plot.setMouseEnabled(False, False)
        self.plot.setFixedHeight(12 * self.fontMetrics().height() + 10)
        for side in ("left", "bottom"):
            self.plot.getAxis(side).finest = 1
        self.network = NetworkView()
        self._about = label(look="muted", wrap=True)
        self._network_area = scrolling(self.network)
        top = row(form, (self.plot, 1), spacing=20)
        self.setLayout(
            column(top, self._about, (self._network_area, 1), row(STRETCH, button("Close", self.close)), margin=12)
        )
        self._tracer = Job(document)
        self._tracer.done.connect(self._show_trace)
        document.result_changed.connect(self._refresh)
        document.selection_changed.connect(self._highlight)
        self.resize(QSize(900, 680).boundedTo(self.screen().availableSize() - QSize(40, 60)))

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        result = self._document.result
        self._tracer.abandon()
        self.network.show_trace(None)
        if result is None or not self.isVisible():
            self.hide()
            return
        front, statistics = result.front, result.front.statistics
        network = [
            "plain labeling only" if count is None else f"{count:,}" for count in (statistics.nodes, statistics.arcs)
        ]
        values = [
            f"{statistics.method} labeling",
            front.status + ", out of date" * self._document.out_of_date,
            "none" if front.problem.budget is None else readable(front.problem.budget),
            f"{len(front):,}",
            *network,
            f"{statistics.max_labels:,}",
            str(statistics.passes),
            f"{statistics.seconds:,.3f}",
            f"{statistics.peak_memory_mb:,.0f} MB",
        ]
        for name, value in zip(_FIGURES, values, strict=True):
            self.figures[name].setText(value)
        counts = np.array(statistics.labels_by_layer or [0])
        self.plot.clear()
        style_plot(self.plot, theme.current(), "Layer (one for each project)", "Labels")
        bars = pg.BarGraphItem(
            x=np.arange(len(counts)) + 1, height=counts, width=0.85, pen=pg.mkPen(None), brush=theme.current().data
        )
        self.plot.addItem(bars)
        self._about.setText(
            f"The network of plain labeling is drawn for small problems: up to {MOST_ITEMS} projects, without rules."
        )
        self._tracer.start(lambda _: trace_plain(front.problem))

    def _show_trace(self, trace: Trace | None) -> None:
        self.network.show_trace(trace)
        if trace is not None:
            self._about.setText(
                f"Plain labeling's network has {trace.nodes} nodes and {trace.arcs} arcs. A node is a total cost, "
                "with its nondominated labels. Dashed arcs skip a project and solid ones take it. "
                "The selected portfolio's path is orange."
            )
            self._highlight()

    def _highlight(self) -> None:
        result, selected = self._document.result, self._document.view.selected
        self.network.show_path(None if result is None or selected is None else result.front[selected].items)
