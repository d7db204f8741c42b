"""The Decision page."""

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QKeyEvent, QShowEvent
from PySide6.QtWidgets import QSplitter, QStackedWidget, QTabWidget, QWidget

from mokp_gui.decision.budget_panel import BudgetPanel
from mokp_gui.decision.lists import LineTable
from mokp_gui.decision.overview import EveryProject, spending_lines
from mokp_gui.decision.subject import Subject, subject_of
from mokp_gui.decision.sure_panel import SurePanel
from mokp_gui.decision.why_panel import WhyPanel
from mokp_gui.document.document import Document
from mokp_gui.widgets.command import Command, Key
from mokp_gui.widgets.paragraph import Paragraph
from mokp_gui.widgets.parts import CENTRE, STRETCH, Line, button, column, frame, label, row
from solver.questions.words import size_words, total_words

_STALE = "The problem has changed since it was solved. Everything here is about the table as it was then."


class DecisionPage(QWidget):
    """It follows the document only while it is shown, so that it costs the other pages nothing."""

    report_wanted = Signal()
    workbook_wanted = Signal()
    tradeoffs_wanted = Signal()
    solve_wanted = Signal()
    choose_wanted = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.subject: Subject | None = None
        self.title, self.summary, self.caveat = Line(look="heading"), Paragraph(), Paragraph()
        self.choose = button("✓ Choose", self.choose_wanted.emit, "primary", "Mark it as the decision")
        self.report = button("Report…", self.report_wanted.emit, "primary")
        self.workbook = button("Workbook…", self.workbook_wanted.emit)
        self.again = button("Solve again", self.solve_wanted.emit, "primary")
        self.banner = frame(row(4, (self.caveat, 1), self.again, margin=6), "banner")
        self.placeholder = label(wrap=True)
        self.placeholder.setAlignment(CENTRE)
        self.projects, self.spending = EveryProject(), LineTable("Spending and limits")
        self.spending.horizontalHeader().hide()
        self.why, self.budget, self.sure = self._panels = WhyPanel(document), BudgetPanel(document), SurePanel(document)
        self.lists, self.tabs = QTabWidget(), QTabWidget()
        self._lay_out()
        self.commands = [Command("Edit", "&Find a project", self._find, (Key.Find,), lambda: self.subject is not None)]
        self.projects.picked.connect(self._explain_item)
        self.sure.answered.connect(self.projects.show_shares)
        document.opened.connect(self._start_afresh)
        document.changed.connect(self._follow)

    def _lay_out(self) -> None:
        self.lists.addTab(self.projects, "Projects")
        self.lists.addTab(frame(column(self.spending, margin=8)), "Spending and limits")
        for panel, title in zip(self._panels, ("Why not?", "Budget", "How sure?"), strict=True):
            self.tabs.addTab(panel, title)
        splitter = QSplitter(childrenCollapsible=False, handleWidth=8)
        splitter.setObjectName("decision")
        splitter.addWidget(self.lists)
        splitter.addWidget(self.tabs)
        splitter.setSizes([4500, 5500])
        heading = column(row((self.title, 1), self.choose, self.report, self.workbook), self.summary, spacing=2)
        onward = row(STRETCH, button("Go to Trade-offs", self.tradeoffs_wanted.emit, "primary"), STRETCH)
        self._stack = QStackedWidget()
        self._stack.addWidget(frame(column(STRETCH, self.placeholder, onward, STRETCH, margin=30, spacing=14), "card"))
        self._stack.addWidget(frame(column(self.banner, heading, (splitter, 1))))
        self.setLayout(column(self._stack, margin=8))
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
        if self.subject is not None:
            self.explain_row(self.subject.result.rows[item].id)

    def showEvent(self, event: QShowEvent) -> None:
        self._update()

    def changeEvent(self, event: QEvent) -> None:
        """The lists hold colours."""
        if event.type() == QEvent.Type.PaletteChange and self.subject is not None:
            self._show_spending()
            self.sure.show_answer()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            for panel in self._panels:
                panel.job.stop()
        else:
            event.ignore()

    def _start_afresh(self) -> None:
        self.why.row = None
        self._set_subject(None)
        self.projects.search.clear()
        self.projects.which.setCurrentIndex(0)
        for tabs in (self.lists, self.tabs):
            tabs.setCurrentIndex(0)

    def _follow(self) -> None:
        if self.isVisible():
            self._update()

    def _update(self) -> None:
        decision = self._document.decision
        if (subject := subject_of(decision)) != self.subject:
            self._set_subject(subject)
        self._stack.setCurrentIndex(int(subject is not None))
        if subject is None:
            unsolved = decision.result is None or not len(decision.result.front)
            first = "Solve the problem and choose" if unsolved else "Choose"
            self.placeholder.setText(f"{first} a portfolio on the Trade-offs page. This page then helps to defend it.")
            return
        entry, judgement = decision.marked, decision.judge(subject.rows)
        self.title.setText("The selected portfolio, not chosen yet" if entry is None else f"Decision: {entry.name}")
        self.choose.setVisible(entry is None)
        for each in (self.report, self.workbook):
            each.setVisible(entry is not None)
        sound = judgement is not None and judgement.good and not decision.out_of_date
        about = subject.result, subject.chosen
        self.summary.setText(" · ".join([*size_words(*about), *[str(judgement)] * sound, *total_words(*about)]))
        self.caveat.setText(_STALE if decision.out_of_date else f"{judgement}.")
        self.again.setVisible(decision.out_of_date)
        self.banner.setVisible(not sound)

    def _set_subject(self, subject: Subject | None) -> None:
        self.subject = subject
        self.why.set_subject(subject)
        self.budget.set_subject(subject)
        self.projects.show_subject(subject, self.why.item)
        self.sure.set_subject(subject)  # after the list, to which it gives the shares of a kept outcome
        self._show_spending()

    def _show_spending(self) -> None:
        lines = [] if self.subject is None else spending_lines(self.subject)
        self.spending.show_lines(["", "", ""], lines)
        self.lists.setTabVisible(1, bool(lines))

    def _find(self) -> None:
        self.lists.setCurrentWidget(self.projects)
        self.projects.search.begin()
