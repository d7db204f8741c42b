"""The main search, as a job that puts its fronts into the document."""

import time
from dataclasses import asdict, dataclass
from functools import partial

from PySide6.QtCore import QObject, Signal

from mokp_gui.document.document import Document
from mokp_gui.document.jobs import Job, Task, close_jobs
from solver import Front, Problem, Progress, solve
from solver.project.result import Result
from solver.project.table import Project

_REPORT_EVERY = 0.05  # seconds


@dataclass(frozen=True)
class Settings:
    method: str = "bounded"
    time_limit: float | None = None
    memory_limit: float | None = None
    threads: int | None = None


class Worker(QObject):
    state_changed = Signal()
    progressed = Signal(object)  # a Progress
    failed = Signal(object)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.settings = Settings()
        self._document = document
        self._job = job = Job(document)
        job.progressed.connect(self._on_progress)
        job.done.connect(document.set_result)
        job.failed.connect(self.failed)
        job.state_changed.connect(self.state_changed)
        document.compiler.state_changed.connect(self.state_changed)

    @property
    def solving(self) -> bool:
        return self._job.running

    @property
    def stopping(self) -> bool:
        return self._job.stopping

    @property
    def compiling(self) -> bool:
        return self._document.compiler.running

    def prepare(self) -> None:
        self._document.compiler.prepare()

    def start(self, project: Project, problem: Problem, resume: Front | None = None) -> None:
        self._job.start(partial(_search, project, problem, self.settings, resume))

    def stop(self) -> None:
        """End early, and keep the best front so far."""
        self._job.stop()

    def close(self) -> None:
        """Ends every job of the document."""
        close_jobs(self._document)

    def _on_progress(self, report: tuple[Progress, Result | None]) -> None:
        progress, result = report
        if result is not None:
            self._document.set_result(result)
        if not self.stopping:
            self.progressed.emit(progress)


def _search(project: Project, problem: Problem, settings: Settings, resume: Front | None, task: Task) -> Result:
    reported_at = 0.0

    def report(progress: Progress) -> None:
        nonlocal reported_at
        front = progress.front
        if front is not None or time.monotonic() - reported_at > _REPORT_EVERY:
            reported_at = time.monotonic()
            task.report((progress, Result(project, front).prepared() if front else None))

    front = solve(problem, progress=report, stop=task.stop, resume=resume, **asdict(settings))
    return Result(project, front).prepared()
