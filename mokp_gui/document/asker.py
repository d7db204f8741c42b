"""Answers on demand, as a job beside the main search."""

from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from mokp_gui.document.document import Document
from mokp_gui.document.jobs import Job, Task
from solver.session import on_demand
from solver.session.on_demand import Question, Reply
from solver.table.funding import Funding

_SECONDS = 10  # for a question; asking it again triples them
_PAUSE = 350  # milliseconds after the last change of a weight or a goal


class Asker(QObject):
    """It asks for the ranking's best by itself. The latest question wins."""

    state_changed = Signal()
    replied = Signal(object)  # a Reply, once it is in the document

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self._question: Question | None = None
        self._last_key, self.seconds = "", _SECONDS
        self.job = job = Job(document)
        job.done.connect(self._deliver)
        job.state_changed.connect(self.state_changed)
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE)
        self._pause.timeout.connect(self._ask_unanswered_ranking)
        document.ranking_changed.connect(self._follow_ranking)
        document.result_changed.connect(self._follow_result)
        document.leaving.connect(self._pause.stop)

    @property
    def possible(self) -> bool:
        return on_demand.can_ask(self._document.decision)

    @property
    def question(self) -> Question | None:
        """The one being answered."""
        return self._question if self.job.running else None

    @property
    def awaits_ranking(self) -> bool:
        """Whether the ranking's best is being searched for, or is about to be."""
        if (question := self.question) is not None:
            return question.kind == "ranking"
        wanted = on_demand.for_ranking(self._document.decision) if self._pause.isActive() and self.possible else None
        return wanted is not None and on_demand.finding_for(wanted) is None

    def ask(self, question: Question | None) -> None:
        if question is None or not self.possible:
            return
        self._pause.stop()
        key, known = question.key_for(question.result), on_demand.finding_for(question)
        self.seconds = self.seconds * 3 if key == self._last_key and known is not None else _SECONDS
        self._question, self._last_key = question, key
        self.job.start(partial(_answer, self._document, question, self.seconds))

    def beat(self, rows: Funding) -> None:
        self.ask(on_demand.for_beating(self._document.decision, rows))

    def check_choice(self) -> None:
        """Ask whether the choice can be beaten, unless that is known or would push another question aside."""
        if self.question is None:
            self.ask(on_demand.for_checking(self._document.decision))

    def settle_ranking(self) -> None:
        """Ask for the ranking's best, unless that would push another question aside."""
        if self.question is None:
            self._ask_unanswered_ranking()

    def _ask_unanswered_ranking(self) -> None:
        question = on_demand.for_ranking(self._document.decision)
        if on_demand.finding_for(question) is None:
            self.ask(question)

    def _follow_ranking(self) -> None:
        self._pause.start()
        if self.question is not None and self.question.kind == "ranking":
            self.job.abandon()

    def _follow_result(self) -> None:
        question = self.question
        if question is not None and not (self.possible and question.result.solves(self._document.table)):
            self.job.abandon()

    def _deliver(self, reply: Reply) -> None:
        self._document.take_reply(reply)
        self.replied.emit(reply)


def _answer(document: Document, question: Question, seconds: float, task: Task) -> Reply:
    return document.session.precomputed_reply(
        on_demand.answered(question, document.settings.effort(task.stop, seconds))
    )
