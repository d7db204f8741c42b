"""The main search, as a job that puts its fronts into the document, and the questions beside it."""

import math
import time
from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, Signal

from mokp_gui.document.asker import Asker
from mokp_gui.document.document import Document
from mokp_gui.document.jobs import Job, Task, close_jobs
from solver import Front, Problem, Progress
from solver.choice.result import Result
from solver.errors import InputError
from solver.session.comparison import scenario_columns
from solver.session.decision import Decision
from solver.session.solving import Settings, search
from solver.table.building import build_problem, poses_same_problem
from solver.table.table import Table

_REPORT_EVERY = 0.05  # seconds
_PATIENCE = 12  # seconds, after which a front that will not complete ends as an overview
_PATIENCE_TO_CONTINUE = 30
_BRIEF = 0.1  # of the patience


def unsolved_problems(decision: Decision) -> tuple[list[tuple[Table, Problem]], int | None]:
    """Each different problem that a scenario lacks the front of, and the place of the first that poses none."""
    problems: list[tuple[Table, Problem]] = []
    for column in scenario_columns(decision):
        table = column.decision.table
        if not column.solved and not any(poses_same_problem(table, other) for other, _ in problems):
            try:
                problems.append((table, build_problem(table)))
            except InputError:
                return [], column.decision.place
    return problems, None


class Worker(QObject):
    state_changed = Signal()
    progressed = Signal(object)  # a Progress
    failed = Signal(object)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._queued: list[tuple[Table, Problem]] = []
        self._document = document
        self._next_report = 0.0
        self._job = job = Job(document)
        job.progressed.connect(self._on_progress)
        job.done.connect(self._on_done)
        document.leaving.connect(self._queued.clear)
        self.warming = Job(document, needs_solver=False)
        document.opened.connect(self._warm_others)
        self.asker = Asker(document)
        for each in (job, self.asker.job):
            each.failed.connect(self.failed)
            each.state_changed.connect(self.state_changed)
        document.compiler.state_changed.connect(self.state_changed)

    @property
    def settings(self) -> Settings:
        return self._document.settings

    @settings.setter
    def settings(self, settings: Settings) -> None:
        self._document.settings = settings

    @property
    def solving(self) -> bool:
        return self._job.running

    @property
    def busy(self) -> bool:
        """With the main search, or with a question."""
        return self.solving or self.asker.job.running

    @property
    def stopping(self) -> bool:
        return self._job.stopping

    @property
    def compiling(self) -> bool:
        return self._document.compiler.running

    def prepare(self) -> None:
        self._document.compiler.prepare()

    def _warm_others(self) -> None:
        """So that the first switch to each scenario of an opened file is as quick as the next."""
        if results := [each.result for each in self._document.decision.others if each.result is not None]:
            self.warming.start(lambda task: [result.prepared() for result in results if not task.stop.is_set()])

    def start(self, table: Table, problem: Problem, resume: Front | None = None, brief: bool = False) -> None:
        """Without a time limit, a search ends by itself once its front plainly will not complete.

        A `brief` one ends sooner, since other answers are waited for.
        """
        self._queued.clear()
        self._start(table, problem, resume, self._document.result if self.asker.possible else None, brief)

    def start_each(self, problems: list[tuple[Table, Problem]]) -> None:
        """Those of several scenarios, one after another."""
        if problems:
            self._queued[:] = problems[1:]
            self._start(*problems[0], None)

    def _start(
        self, table: Table, problem: Problem, resume: Front | None, known: Result | None = None, brief: bool = False
    ) -> None:
        patience = _PATIENCE * (_BRIEF if brief else 1)
        if resume is not None:
            patience = max(_PATIENCE_TO_CONTINUE, 3 * resume.statistics.seconds)
        if resume is None and known is not None:
            resume = known.front  # so that solving again never makes the front worse
        solving = partial(search, table, problem, self.settings, patience=patience, resume=resume)
        self._job.start(partial(self._search, table, solving))

    def stop(self) -> None:
        """End early, and keep the best front so far."""
        self._queued.clear()
        self._job.stop()
        self.asker.job.stop()

    def close(self) -> None:
        """Ends every job of the document."""
        close_jobs(self._document)

    def _on_done(self, result: Result) -> None:
        self._document.set_result(result)
        if result.front.stopped != "stop":
            self.asker.settle_ranking()
        if self._queued:
            self._start(*self._queued.pop(0), None)

    def _on_progress(self, report: tuple[Progress, Result | None]) -> None:
        progress, result = report
        if result is not None:
            self._document.set_result(result)
        if not self.stopping:
            self.progressed.emit(progress)
        self._next_report = time.monotonic() + _REPORT_EVERY

    def _search(self, table: Table, solving: Callable[..., Result], task: Task) -> Result:
        """Runs on the job's thread. Mere progress waits until the last was shown, so that it never piles up."""

        def keepable(result: Result) -> Result:
            return self._document.session.precomputed(result).prepared(self.settings.effort(task.stop))

        def report(progress: Progress) -> None:
            if progress.front is not None or time.monotonic() > self._next_report:
                self._next_report = math.inf
                task.report((progress, keepable(Result(table, progress.front)) if progress.front else None))

        self._next_report = 0.0
        return keepable(solving(progress=report, stop=task.stop))
