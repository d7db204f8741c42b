"""What another budget buys."""

from decimal import Decimal

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QLineEdit

from mokp_gui.decision.budget_views import Curve, Strips
from mokp_gui.decision.panel import QuestionPanel
from mokp_gui.decision.subject import Subject
from mokp_gui.document.document import Document
from mokp_gui.widgets.paragraph import Paragraph
from mokp_gui.widgets.parts import STRETCH, Line, column, frame, label, row, scrolling, show_text
from solver.errors import InputError
from solver.questions import sweep, sweep_words
from solver.questions.sweep import Sweep

_WORD_LINES = 5


class BudgetPanel(QuestionPanel):
    seconds, doing = 2.0, "Solving for budgets from 50% to 150%…"
    answer: Sweep | None

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.curve, self.strips = Curve(), Strips()
        self.words, self.about = label(wrap=True), Paragraph()
        self.about.setProperty("look", "muted")
        self._typed: Decimal | None = None
        self.amount = QLineEdit(placeholderText="Try an amount, or +12%")
        self.amount.setAccessibleName("Another budget")
        self.amount.setFixedWidth(self.fontMetrics().horizontalAdvance(self.amount.placeholderText()) + 24)
        self.amount.returnPressed.connect(self._try_amount)
        self.words.setAlignment(Qt.AlignmentFlag.AlignTop)
        # Of one height, so that the picture does not move under the mouse as the words change.
        self._note = frame(column(scrolling(self.words), margin=5), "note")
        self._note.setFixedHeight(_WORD_LINES * self.fontMetrics().lineSpacing() + 12)
        self._strips = scrolling(self.strips)
        self._strips.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self._strips.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self._strips.setMinimumHeight(2 * self.strips.line_height)
        scroll_bar = self._strips.verticalScrollBar().sizeHint().width()
        curve = row((self.curve, 1), scroll_bar, spacing=0)
        order = Line("Funding order, and the budgets at which each project is funded", "muted")
        self._views = frame(column(self._note, (curve, 5), order, (self._strips, 4), spacing=4))
        ending = row((self.about, 1), column(self.amount, self.longer, spacing=2))
        layout = column(self.status, (self._views, 100), STRETCH, ending, margin=8)
        self.setLayout(layout)
        for view in (self.curve, self.strips):
            view.pointed.connect(self._mark)

    def set_subject(self, subject: Subject | None) -> None:
        self._typed = None
        self.amount.clear()
        super().set_subject(subject)
        self._begin()

    def showEvent(self, event: QShowEvent) -> None:
        self._begin()

    def _begin(self) -> None:
        if not self.asked and self.isVisible():
            self._sweep()

    def _sweep(self) -> None:
        subject, earlier = self.subject, self.answer
        if subject is None or not (usual := sweep.budgets_around(subject.result)):
            return
        budgets = usual if self._typed is None else sorted({*usual, self._typed})
        self.ask(
            lambda effort, advance: sweep.sweep(
                subject.result,
                subject.chosen,
                subject.weighing(effort),
                budgets,
                effort,
                advance,
                self.answer or earlier,
            )
        )

    def _try_amount(self) -> None:
        if self.subject is None:
            return
        table, text = self.subject.result.table, self.amount.text().strip()
        try:
            self._typed = sweep.read_budget(text, table, table.decimal) if text else None
        except InputError as error:
            show_text(self.problem, str(error))
        else:
            self._sweep()

    def answer_is_open(self) -> bool:
        return self.answer is not None and not self.answer.proven

    def show_answer(self) -> None:
        swept = self.curve.swept = self.answer
        self.strips.show_sweep(swept)
        self._views.setVisible(swept is not None)
        unlimited = self.subject is not None and self.subject.result.front.problem.budget is None
        self.amount.setVisible(not unlimited)
        if swept is None:
            self.about.setText(sweep.NO_BUDGET if unlimited else "")
            return
        self.about.setText(" ".join(sweep_words.sweep_caveats(swept)))
        typed = next((step for step in swept.steps if step.budget == self._typed), None)
        self._mark(swept.steps.index(typed or sweep.step_near(swept, 1) or swept.steps[-1]))
        QTimer.singleShot(0, self, self._scroll_to_the_margin)

    def _scroll_to_the_margin(self) -> None:
        """To the place in the funding order where the present budget runs out."""
        if self.answer is not None:
            self._strips.verticalScrollBar().setValue(
                int(self.answer.baseline.sum()) * self.strips.line_height - self._strips.height() // 2
            )

    def _mark(self, step: int) -> None:
        if self.answer is not None:
            self.words.setText("\n".join(sweep_words.step_sentences(self.answer, self.answer.steps[step])))
            for view in (self.curve, self.strips):
                view.show_step(step)
