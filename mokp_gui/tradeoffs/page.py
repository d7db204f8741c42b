"""The Trade-offs page."""

from PySide6.QtCore import Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QSplitter, QStackedWidget, QWidget

from mokp_gui.document.document import Document
from mokp_gui.document.worker import Worker
from mokp_gui.tradeoffs.banner import Banner
from mokp_gui.tradeoffs.filter_bar import FilterBar
from mokp_gui.tradeoffs.plots import Plots
from mokp_gui.tradeoffs.portfolio_panel import PortfolioPanel
from mokp_gui.tradeoffs.portfolios import PortfolioTable
from mokp_gui.tradeoffs.proof import Proof
from mokp_gui.tradeoffs.rank_panel import RankPanel
from mokp_gui.tradeoffs.shares_panel import SharesPanel
from mokp_gui.widgets.command import Command, Key
from mokp_gui.widgets.parts import CENTRE, GAP, STRETCH, button, card, column, frame, label, row
from mokp_gui.widgets.segments import Segments
from solver.choice.filters import Filters

_ROOMY = 1250
_VIEWS = {
    "Charts": "Each point and each line is a plan",
    "Table": "The plans as rows that can be sorted",
    "By project": "How many of the plans fund each project",
}


class TradeoffsPage(QWidget):
    solve_wanted = Signal()
    resume_wanted = Signal()
    rules_wanted = Signal()
    decision_wanted = Signal()
    compare_wanted = Signal()

    def __init__(self, document: Document, worker: Worker) -> None:
        super().__init__()
        self._document, self._worker = document, worker
        self.banner, self.proof = Banner(document, worker), Proof(document, worker)
        self.rank, self.portfolio = RankPanel(document, worker.asker), PortfolioPanel(document, worker.asker)
        self.plots, self.table, self.shares = Plots(document), PortfolioTable(document), SharesPanel(document)
        self.highlights, self.filters = self.plots.highlights, FilterBar(document, self.proof)
        self.views = Segments(*_VIEWS, hints=list(_VIEWS.values()))
        self.headline, self.placeholder = label(look="headline"), label(look="muted", wrap=True)
        self._solve = button("Find the best plans", self.solve_wanted.emit, "primary")
        self._to_rules = button("Go to the rules", self.rules_wanted.emit, "primary")
        self._lay_out()
        self.banner.solve_wanted.connect(self.solve_wanted)
        self.proof.resume_wanted.connect(self.resume_wanted)
        self.portfolio.decision_wanted.connect(self.decision_wanted)
        self.portfolio.compare_wanted.connect(self.highlights.compare)
        self.highlights.compare_wanted.connect(self.compare_wanted)
        self.views.changed.connect(self._views.setCurrentIndex)
        self.views.changed.connect(self._show_chart_tools)
        document.shown_changed.connect(self._show_chart_tools)
        self.plots.stepped.connect(self.table.step)
        document.opened.connect(lambda: self.show_view(self.plots))
        for signal in (document.result_changed, worker.state_changed):
            signal.connect(self._follow)
        self.commands = [
            Command("Edit", "&Find project", self._find, (Key.Find,), self.views.isVisible),
            Command(
                "View",
                "&Shortlist the selected plan",
                self.portfolio.toggle_shortlisted,
                ("Ctrl+D",),
                lambda: document.view.selected is not None,
            ),
            Command("Solve", "Search &inside the filters", self.proof.search_inside, (), self.proof.can_search_inside),
        ]
        self._follow()

    def show_view(self, view: QWidget) -> None:
        self.views.set_current(self._views.indexOf(view))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._show_chart_tools()

    def _show_chart_tools(self) -> None:
        """In a small window the key gives way to the filters."""
        charts = self._views.currentWidget() is self.plots
        self.plots.axes.setVisible(charts)
        self.plots.legend.setVisible(charts and (self.width() > _ROOMY or self._document.view.filters == Filters()))

    def _find(self) -> None:
        (self.shares if self.shares.isVisible() else self.portfolio.projects).search.begin()

    def _lay_out(self) -> None:
        self._views = QStackedWidget()
        for view in (self.plots, self.table, self.shares):
            self._views.addWidget(view)
        heading = row(4, self.filters.count, self.proof, STRETCH, self.views, spacing=4)
        plans = card(
            heading,
            (self._views, 1),
            row(self.plots.axes, (self.filters, 1), self.plots.legend, spacing=2),
            margin=9,
            spacing=3,
        )
        self.portfolio.setMinimumWidth(self.fontMetrics().horizontalAdvance("n" * 37))
        splitter = QSplitter(childrenCollapsible=False, handleWidth=GAP)
        splitter.setObjectName("plans")
        splitter.addWidget(frame(column(self.rank, (plans, 1), spacing=GAP)))
        splitter.addWidget(self.portfolio)
        splitter.setStretchFactor(0, 1)
        splitter.setSizes([900, 320])
        for words in (self.headline, self.placeholder):
            words.setAlignment(CENTRE)
        actions = row(STRETCH, self._solve, self._to_rules, STRETCH)
        self._stack = QStackedWidget()
        self._stack.addWidget(card(STRETCH, self.headline, self.placeholder, actions, STRETCH, margin=30, spacing=14))
        self._stack.addWidget(splitter)
        self.setLayout(column(self.banner, (self._stack, 1), margin=GAP, spacing=GAP))
        self.setFocusProxy(self.plots.parallel)

    def _follow(self) -> None:
        document, solving = self._document, self._worker.solving
        front = None if document.result is None else document.result.front
        infeasible = front is not None and front.status == "infeasible" and not solving
        if self._stack.currentIndex() != (has_plans := int(front is not None and len(front) > 0)):
            self._stack.setCurrentIndex(has_plans)
            if self.isVisible():
                self.setFocus()
        if front is not None and infeasible:
            cure = "The search ended early, so some may play no part." if front.stopped else "Loosen any one of them."
            words = (
                "No plan fits the budget and rules",
                "\n".join(["These cannot all hold:\n", *front.conflict, "", cure]),
            )
        elif solving:
            words = "Searching…", "The first plans appear in a moment."
        else:
            words = "No plans yet", "The best plans, and what each gives up, will be shown here."
        self.headline.setText(words[0])
        self.placeholder.setText(words[1])
        self._solve.setVisible(not infeasible and not solving)
        self._to_rules.setVisible(infeasible)
