"""What the panels of the three questions share: a search off the window's thread, with progress and Stop."""

from collections.abc import Callable
from typing import Any

from PySide6.QtWidgets import QProgressBar, QWidget

from mokp_gui.decision.subject import Subject
from mokp_gui.document.document import Document
from mokp_gui.document.jobs import Job
from mokp_gui.widgets.parts import Line, button, column, frame, label, row, show_text
from solver.errors import InputError
from solver.questions.searching import Advance
from solver.search.optimum import Effort

Question = Callable[[Effort, Advance], object]
_LONGER = 10  # times the last time limit


class QuestionPanel(QWidget):
    """Subclasses put `status` in their layout, call `ask`, and show what comes in `show_answer`."""

    seconds: float  # the usual limit for each search
    doing: str

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self.subject: Subject | None = None
        self.answer: Any = None
        self.job = Job(document)
        self._question: Question | None = None
        self._seconds = self.seconds
        self._bar, self._doing = QProgressBar(textVisible=False), Line(look="muted")
        self.stop = button("Stop", self.job.stop, hint="Keep what has been found so far (Esc)")
        self.longer = button("Search longer", self._search_longer, hint="Ask again with ten times as much time")
        self.problem = label(look="error", wrap=True)
        self._progress = frame(row((self._doing, 1), (self._bar, 1), self.stop))
        self.status = column(self._progress, self.problem)
        self.problem.hide()
        self.job.done.connect(self._finish)
        self.job.failed.connect(self._fail)
        self.job.progressed.connect(self._advance)
        self.job.state_changed.connect(self._follow_job)
        self._progress.hide()

    def set_subject(self, subject: Subject | None) -> None:
        self.subject = subject
        self.forget()

    def forget(self) -> None:
        self.job.abandon()
        self._question = None
        self._finish(None)

    @property
    def asked(self) -> bool:
        return self._question is not None

    def ask(self, question: Question) -> None:
        self._question = question
        self._finish(None)
        self._start(question, self.seconds)

    def show_answer(self) -> None:
        """`answer` is None while there is none."""
        raise NotImplementedError

    def answer_is_open(self) -> bool:
        """Whether more time could improve it."""
        raise NotImplementedError

    def _search_longer(self) -> None:
        """The answer so far stays in view meanwhile."""
        if self._question is not None:
            self._start(self._question, self._seconds * _LONGER)

    def _start(self, question: Question, seconds: float) -> None:
        self._seconds = seconds
        self._bar.setRange(0, 0)
        self.job.start(lambda task: question(Effort(seconds, task.stop), lambda *counts: task.report(counts)))

    def _finish(self, answer: object) -> None:
        self.answer = answer
        self.problem.hide()
        self.show_answer()
        self._follow_job()

    def _fail(self, error: Exception) -> None:
        if not isinstance(error, InputError):
            raise error
        show_text(self.problem, str(error))

    def _advance(self, counts: tuple[int, int]) -> None:
        self._bar.setRange(0, counts[1])
        self._bar.setValue(counts[0])

    def _follow_job(self) -> None:
        running = self.job.running
        self._progress.setVisible(running)
        self._doing.setText("Stopping…" if self.job.stopping else self.doing)
        self.stop.setEnabled(not self.job.stopping)
        self.longer.setVisible(self.asked and not running and (self.answer is None or self.answer_is_open()))
