"""The Decision page."""

from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtCore import QEvent, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent, QShowEvent
from PySide6.QtWidgets import QMenu, QSplitter, QStackedWidget, QTabWidget, QWidget

from mokp_gui.decision.budget_dialog import BudgetDialog
from mokp_gui.decision.fit_panel import FitPanel
from mokp_gui.decision.money_panel import MoneyPanel
from mokp_gui.decision.plan_list import PlanList
from mokp_gui.decision.ranking_panel import RankingPanel
from mokp_gui.decision.spending import SpendingPanel
from mokp_gui.decision.sure_panel import SurePanel
from mokp_gui.decision.totals import Totals
from mokp_gui.decision.why_panel import WhyPanel
from mokp_gui.document.document import Document
from mokp_gui.document.worker import Worker
from mokp_gui.editors.plan_dialog import PlanDialog
from mokp_gui.widgets.command import Command, Key
from mokp_gui.widgets.parts import (
    CENTRE,
    GAP,
    STRETCH,
    Line,
    button,
    caption,
    card,
    column,
    frame,
    label,
    menu_button,
    row,
    set_look,
)
from solver.choice.choice import Choice
from solver.session import shortlist
from solver.table import edits
from solver.table.funding import Funding, Tick

_STALE = "The table, budget or rules have changed. These figures are from before."
_BETTERED = 'Fits the budget and rules, but an offer under "Make it fit" gains something and loses nothing.'
_UNNAMED = "The selected plan"
_PAUSE = 2500  # milliseconds after a change, so that its repairs have the processor to themselves


class DecisionPage(QWidget):
    """It follows the document only while it is shown, so that it costs the other pages nothing."""

    report_wanted = Signal()
    workbook_wanted = Signal()
    tradeoffs_wanted = Signal()
    solve_wanted = Signal()  # without leaving the page

    def __init__(self, document: Document, worker: Worker) -> None:
        super().__init__()
        self._document, self._worker = document, worker
        self.choice: Choice | None = None
        self._previewing = False
        self.title, self.state, self.totals = Line(look="headline"), Line(look="muted"), Totals()
        self.again = button("Solve again", self.solve_wanted.emit, "link")
        self.better = button(
            "Use a better one", self._use_better, "link", "As good on every criterion, and better on one"
        )
        self.budget = button("Change the budget…", self.change_budget)
        self.more = menu_button("Plan", self._offer_more)
        self.report = button("Report…", self.report_wanted.emit, "primary")
        self.workbook = button("Workbook…", self.workbook_wanted.emit)
        self.placeholder = label(wrap=True)
        self.placeholder.setAlignment(CENTRE)
        self.projects, self.spending, self.ranking = PlanList(), SpendingPanel(), RankingPanel(document)
        self.fit, self.why = FitPanel(document), WhyPanel(document)
        self.money, self.sure = MoneyPanel(document), SurePanel(document)
        self._panels = self.fit, self.why, self.money, self.sure, self.ranking
        self.lists, self.tabs = QTabWidget(), QTabWidget()
        self._lay_out()
        self.commands = [Command("Edit", "&Find project", self._find, (Key.Find,), lambda: self.choice is not None)]

        self._pause = QTimer(self, singleShot=True, interval=_PAUSE)
        self._pause.timeout.connect(self._check)
        self.projects.table.picked.connect(self._explain_item)
        self.projects.table.ticked.connect(self._tick)
        for panel in (self.fit, self.why):
            panel.offers.pointed.connect(self._preview)
        self.fit.offered.connect(self._follow)
        self.money.listed.connect(self.projects.show_notes)
        document.opened.connect(self._start_afresh)
        document.changed.connect(self._follow)
        worker.state_changed.connect(self._follow)

    def _lay_out(self) -> None:
        for side, title in (
            (self.projects, "Projects"),
            (self.spending, "Spending"),
            (self.ranking, "Against a ranking"),
        ):
            self.lists.addTab(side, title)
        for panel, title in zip(self._panels, ("Make it fit", "Why?", "More or less money", "How sure?"), strict=False):
            self.tabs.addTab(panel, title)
        self._splitter = splitter = QSplitter(childrenCollapsible=False, handleWidth=GAP)
        splitter.setObjectName("plan")
        splitter.addWidget(self.lists)
        splitter.addWidget(self.tabs)
        name = column(self.title, row((self.state, 1), self.again, self.better), spacing=0)
        heading = row((name, 1), 12, self.budget, self.more, self.workbook, self.report)
        for link in (self.again, self.better):
            link.setFixedHeight(self.state.sizeHint().height())
            link.setStyleSheet("padding: 0 4px; min-height: 0;")
        onward = row(STRETCH, button("Go to Trade-offs", self.tradeoffs_wanted.emit, "primary"), STRETCH)
        self._stack = QStackedWidget()
        self._stack.addWidget(card(STRETCH, self.placeholder, onward, STRETCH, margin=30, spacing=14))
        self._stack.addWidget(frame(column(card(heading, self.totals), (splitter, 1), spacing=GAP)))
        self.setLayout(column(self._stack, margin=GAP))
        self.setFocusProxy(self.projects.table)

    def explain_row(self, row: int) -> None:
        """Show why the project in this row is funded or not."""
        self._update()
        self.why.explain_row(row)
        self.tabs.setCurrentWidget(self.why)
        if self.why.item is not None:
            self.lists.setCurrentWidget(self.projects)
            self.projects.reveal(self.why.item)

    def _explain_item(self, item: int) -> None:
        if self.choice is not None:
            self.explain_row(self.choice.result.rows[item].id)

    def _tick(self, tick: Tick) -> None:
        decision = self._document.decision
        text = "taking out" if not tick.funded else "the change to" if tick.row in self._funding else "putting in"
        self.tabs.setCurrentWidget(self.fit)
        self._document.edit_shortlist(f"{text} {decision.name_of(tick.row)}", shortlist.ticking(decision, tick))

    @property
    def _funding(self) -> Funding:
        return Funding() if self.choice is None else self.choice.entry.funding

    def change_budget(self) -> None:
        if BudgetDialog(self, self._document).run():
            self.tabs.setCurrentWidget(self.fit)
            if self._document.out_of_date:
                self.solve_wanted.emit()

    def _offer_more(self, menu: QMenu) -> None:
        assert self.choice is not None
        document, decision, entry = self._document, self._document.decision, self.choice.entry
        menu.addAction("Name and note…", lambda: PlanDialog(self, document, entry).run())
        if not entry.chosen:
            menu.addAction(
                "Choose this plan", lambda: document.edit_shortlist("choosing", shortlist.with_marked(decision))
            )
        if entry.origin is not None:
            back = shortlist.adjusting(decision, entry.origin, ())
            menu.addAction("Take back all changes", partial(document.edit_shortlist, "taking back all changes", back))
            agreed = tuple(
                replace(each, origin=None, ticks=()) if each is entry else each for each in decision.shortlist
            )
            menu.addAction(
                "Count further changes from here", partial(document.edit_shortlist, "starting from here", agreed)
            )
        announced = edits.with_current(decision.table, self.choice.funding)
        menu.addAction("Use as the current plan", partial(document.edit, "the current plan", announced))
        others = [(each.name, each.funding) for each in (*decision.shortlist, *shortlist.current_plan(decision))]
        others += [
            (f"The plan of {own.name}", each.funding)
            for own in decision.others
            for each in own.shortlist
            if each.chosen
        ]
        menu.addSeparator()
        for name, funding in others:
            if funding != entry.funding:
                menu.addAction(caption(f"Switch to: {name}"), partial(document.choose, funding, name))

    def _use_better(self) -> None:
        if self.choice is not None and (funding := self.choice.better) is not None:
            self._document.edit_shortlist("the better plan", shortlist.adjusting(self._document.decision, funding))

    def showEvent(self, event: QShowEvent) -> None:
        self._update()

    def changeEvent(self, event: QEvent) -> None:
        """The lists hold colours."""
        if event.type() == QEvent.Type.PaletteChange and self.choice is not None:
            self.spending.refresh()
            self.sure.show_answer()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            for panel in self._panels:
                panel.job.stop()
        else:
            event.ignore()

    def _start_afresh(self) -> None:
        self.why.row = None
        self._show(None)
        self.projects.search.clear()
        self.projects.which.set_current(0)
        for tabs in (self.lists, self.tabs):
            tabs.setCurrentIndex(0)

    def _follow(self) -> None:
        if self.isVisible():
            self._update()

    def _update(self) -> None:
        decision = self._document.decision
        unsolved = decision.result is None or not len(decision.result.front)
        choice = None if unsolved else decision.choice
        if choice is not self.choice:
            self._show(choice)
        self._stack.setCurrentIndex(int(choice is not None))
        if choice is not None:
            self._show_state(choice)
        elif decision.result is not None and decision.result.front.status == "infeasible" and not decision.out_of_date:
            rules = "\n".join(decision.result.front.conflict)
            self.placeholder.setText(
                f"No plan fits. These cannot all hold:\n\n{rules}\n\nUndo the last change, or loosen one."
            )
        else:
            self.placeholder.setText(
                f"{'Solve, and then choose' if unsolved else 'Choose'} a plan on the Trade-offs page."
            )

    def _show(self, choice: Choice | None) -> None:
        first, self.choice, self._previewing = self.choice is None, choice, False
        for part in (self.projects, self.spending):
            part.set_choice(choice)
        asked = None if choice is None or choice.judgement.out_of_date else choice
        for panel in self._panels:
            panel.set_choice(asked)
        self.tabs.setEnabled(asked is not None)
        if choice is not None:
            if first:
                self._splitter.setSizes([6600, 3400] if choice.result.table.years else [5800, 4200])
            self.totals.show_choice(choice)
            self._pause.start()

    def _show_state(self, choice: Choice) -> None:
        judgement, stale = choice.judgement, choice.judgement.out_of_date
        self.title.setText(choice.entry.name or shortlist.suggested_name(self._document.decision) or _UNNAMED)
        solving = stale and self._worker.solving
        if self._previewing:
            words, look = "With this applied, the totals would be:", "heading"
        elif stale:
            words, look = ("Working out the new figures…", "muted") if solving else (_STALE, "error")
        elif not judgement.good:
            words, look = choice.brief_warning, "muted" if judgement.feasible else "error"
        else:
            words, look = (_BETTERED, "muted") if self.fit.beats_the_choice else (f"{judgement}.", "good")
        self.state.setText(words)
        set_look(self.state, look)
        self.again.setVisible(stale and not solving)
        self.better.setVisible(not stale and choice.better is not None)
        self.budget.setVisible(choice.result.table.cost_column is not None)

    def _preview(self, plan: np.ndarray | None) -> None:
        """The totals as they would be with an offer applied."""
        if (choice := self.choice) is None:
            return
        self.totals.show_choice(choice, plan)
        self._previewing = plan is not None
        self._show_state(choice)

    def _check(self) -> None:
        if self.isVisible() and self._document.decision.marked is not None:
            self._worker.asker.check_choice()

    def _find(self) -> None:
        self.lists.setCurrentWidget(self.projects)
        self.projects.search.begin()
