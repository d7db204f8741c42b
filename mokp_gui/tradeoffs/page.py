"""The Trade-offs page."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QSplitter, QStackedWidget, QTabWidget, QWidget

from mokp_gui.document.document import Document
from mokp_gui.document.worker import Worker
from mokp_gui.tradeoffs.banner import Banner
from mokp_gui.tradeoffs.filter_bar import FilterBar
from mokp_gui.tradeoffs.highlight_strip import HighlightStrip
from mokp_gui.tradeoffs.plots import Plots
from mokp_gui.tradeoffs.portfolio_panel import PortfolioPanel
from mokp_gui.tradeoffs.portfolios import PortfolioTable
from mokp_gui.tradeoffs.rank_panel import RankPanel
from mokp_gui.tradeoffs.shares_panel import SharesPanel
from mokp_gui.widgets.command import Command, Key
from mokp_gui.widgets.parts import CENTRE, STRETCH, button, column, frame, label, row
from solver.session.on_demand import Reply

_MARGINS = 24  # around the two panels and between them


class TradeoffsPage(QWidget):
    solve_wanted = Signal()
    resume_wanted = Signal()
    rules_wanted = Signal()
    compare_wanted = Signal()

    def __init__(self, document: Document, worker: Worker) -> None:
        super().__init__()
        self._document, self._worker = document, worker
        self.plots, self.filters, self.table = Plots(document), FilterBar(document), PortfolioTable(document)
        self.portfolio, self.shares = PortfolioPanel(document, worker.asker), SharesPanel(document)
        self.rank = RankPanel(document, worker.asker)
        self.tabs = QTabWidget()
        self.tabs.setMinimumWidth(300)
        for panel, title in (
            (self.portfolio, "Portfolio"),
            (self.shares, "Projects"),
            (self.rank, "Rank"),
        ):
            self.tabs.addTab(panel, title)
        self.banner, self.highlights = Banner(document, worker), HighlightStrip(document)
        self.banner.solve_wanted.connect(self.solve_wanted)
        self.banner.resume_wanted.connect(self.resume_wanted)
        self.caveat, self.again, self.resume = self.banner.words, self.banner.again, self.banner.resume
        self.highlights.compare_wanted.connect(self.compare_wanted)
        self.placeholder = label(wrap=True)
        self.placeholder.setAlignment(CENTRE)
        self._solve = button("Solve", self.solve_wanted.emit, "primary")
        self._to_rules = button("Go to the rules", self.rules_wanted.emit, "primary")
        self._lay_out()
        document.opened.connect(lambda: self.tabs.setCurrentIndex(0))
        self.plots.stepped.connect(self.table.step)
        for signal in (document.result_changed, document.shortlist_changed, worker.state_changed):
            signal.connect(self._follow)
        worker.asker.replied.connect(self._show_reply)
        self.commands = [
            Command("Edit", "&Find project", self._find, (Key.Find,), self.tabs.isVisible),
            Command(
                "View",
                "&Shortlist the selected portfolio",
                self.portfolio.toggle_shortlisted,
                ("Ctrl+D",),
                lambda: document.view.selected is not None,
            ),
            Command(
                "Solve", "Search &inside the filters", self.banner.search_inside, (), self.banner.can_search_inside
            ),
        ]
        self._follow()

    def _find(self) -> None:
        self.tabs.setCurrentWidget(self.shares)
        self.shares.search.begin()

    def _show_reply(self, reply: Reply) -> None:
        if reply.question.kind == "beat" and reply.finding.funding != reply.question.funding:
            self.tabs.setCurrentWidget(self.portfolio)

    def _lay_out(self) -> None:
        self._views = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False, handleWidth=8)
        self._views.setObjectName("views")
        self._views.addWidget(self.plots)
        self._views.addWidget(frame(column(self.filters, (self.table, 1), spacing=2)))
        self._views.setSizes([640, 360])
        actions = row(STRETCH, self._solve, self._to_rules, STRETCH)
        self._stack = QStackedWidget()
        self._stack.addWidget(frame(column(STRETCH, self.placeholder, actions, STRETCH, margin=30, spacing=14), "card"))
        self._stack.addWidget(self._views)
        self._splitter = splitter = QSplitter(childrenCollapsible=False, handleWidth=8)
        splitter.setObjectName("tradeoffs")
        splitter.addWidget(self._stack)
        splitter.addWidget(self.tabs)
        splitter.setStretchFactor(0, 1)
        splitter.setSizes([900, 390])
        self.setLayout(column(self.banner, self.highlights, (splitter, 1), margin=8))
        self.setFocusProxy(self.plots.parallel)

    def _follow(self) -> None:
        document, solving = self._document, self._worker.solving
        front = None if document.result is None else document.result.front
        infeasible = front is not None and front.status == "infeasible" and not solving
        has_points = front is not None and len(front) > 0
        self._stack.setCurrentIndex(int(has_points))
        self.tabs.setVisible(has_points or bool(document.decision.shortlist))

        if front is not None and infeasible:
            cure = (
                "The search ended early, so some may play no part."
                if front.stopped
                else "Loosen any one to end this conflict."
            )
            self.placeholder.setText(
                "\n".join(["No portfolio meets the rules. These cannot all hold:\n", *front.conflict, "", cure])
            )
        elif solving:
            self.placeholder.setText("Solving. The first portfolios appear in a moment.")
        else:
            self.placeholder.setText(
                "Solve to see the best trade-offs here." if front is None else "No portfolio has been found yet."
            )
        self._solve.setVisible(front is None and not solving)
        self._to_rules.setVisible(infeasible)
