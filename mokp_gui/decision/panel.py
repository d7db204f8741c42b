"""What the panels of the questions share: a search off the window's thread, begun when the panel is in view."""

from collections.abc import Callable
from typing import Any

from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QProgressBar, QWidget

from mokp_gui.document.document import Document
from mokp_gui.document.jobs import Job
from mokp_gui.widgets.parts import Line, button, column, frame, label, row, show_text
from solver.choice.choice import Choice
from solver.errors import InputError
from solver.search.optimum import Effort

# It may report a part of its answer, or how many searches are done and of how many.
Question = Callable[[Effort, Callable[[object], None]], object]
_LONGER = 10  # times the last time limit


class QuestionPanel(QWidget):
    """Subclasses put `status` in their layout, `ask` in `begin`, and show what comes in `show_answer`."""

    seconds: float  # the usual limit for each search
    doing: str
    runs_unseen = False

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self.choice: Choice | None = None
        self.answer: Any = None
        self.job = Job(document)
        self._basis: object = None
        self._question: Question | None = None
        self._seconds = self.seconds
        self._bar, self._doing = QProgressBar(textVisible=False), Line(look="muted")
        self._bar.setFixedWidth(90)
        self.stop = button("Stop", self.job.stop, "link", "Keep what has been found so far (Esc)")
        self.longer = button("Search longer", self._search_longer, "link", "Ask again with ten times as much time")
        self.problem = label(look="error", wrap=True)
        self._progress = frame(row((self._doing, 1), self._bar, self.stop))
        self.status = column(self.problem, self._progress, row(self.longer, None), spacing=2)
        self.job.done.connect(self.take)
        self.job.failed.connect(self._fail)
        self.job.progressed.connect(self._advance)
        self.job.state_changed.connect(self._follow_job)
        for each in (self.problem, self._progress, self.longer):
            each.hide()

    def basis(self, choice: Choice) -> object:
        """All that an answer depends on. It stays the same while a search only lists more plans."""
        return id(choice.result.table), choice.entry.funding, choice.result.space.scales.tolist()

    def set_choice(self, choice: Choice | None) -> None:
        self.choice, basis = choice, None if choice is None else self.basis(choice)
        if basis != self._basis:
            self._basis = basis
            self.start_over()

    def start_over(self) -> None:
        self.job.abandon()
        self._question = None
        self.take(None)
        self._begin_if_wanted()

    def showEvent(self, event: QShowEvent) -> None:
        self._begin_if_wanted()

    def hideEvent(self, event: QHideEvent) -> None:
        """A search that nobody is looking at gives way to the others, and begins again when its panel is shown."""
        if self.job.running and not self.runs_unseen and not event.spontaneous():
            self.job.abandon()
            self._question = None

    def _begin_if_wanted(self) -> None:
        if self.choice is not None and self._question is None and self.isVisible():
            self.begin(self.choice)

    def begin(self, choice: Choice) -> None:
        raise NotImplementedError

    def show_answer(self) -> None:
        """`answer` is None while there is none."""
        raise NotImplementedError

    def answer_is_open(self) -> bool:
        """Whether more time could improve it."""
        raise NotImplementedError

    def ask(self, question: Question) -> None:
        self._question = question
        self._start(question, self.seconds)

    def _search_longer(self) -> None:
        """The answer so far stays in view meanwhile."""
        if self._question is not None:
            self._start(self._question, self._seconds * _LONGER)

    def _start(self, question: Question, seconds: float) -> None:
        self._seconds, settings = seconds, self.document.settings
        self._bar.setRange(0, 0)
        self.job.start(lambda task: question(settings.effort(task.stop, seconds), task.report))

    def take(self, answer: object) -> None:
        self.answer = answer
        self.problem.hide()
        self.show_answer()
        self._follow_job()

    def _fail(self, error: Exception) -> None:
        if not isinstance(error, InputError):
            raise error
        show_text(self.problem, str(error))

    def _advance(self, report: object) -> None:
        if isinstance(report, tuple):
            self._bar.setRange(0, report[1])
            self._bar.setValue(report[0])
        else:
            self._bar.setRange(0, 0)
            self.take(report)

    def _follow_job(self) -> None:
        running = self.job.running
        self._progress.setVisible(running)
        self._doing.setText("Stopping…" if self.job.stopping else self.doing)
        self.stop.setEnabled(not self.job.stopping)
        self.longer.setVisible(
            self._question is not None and not running and (self.answer is None or self.answer_is_open())
        )
