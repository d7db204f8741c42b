"""Solving in a worker thread, and compiling the solver ahead of it."""

import sys
import threading
import time
from dataclasses import asdict, dataclass

from PySide6.QtCore import QObject, QProcess, QThread, Signal

from mokp_gui.document.document import Document
from solver import Front, Problem, Progress, solve
from solver.labeling import cache
from solver.project.decision import Result
from solver.project.table import Project

_REPORT_EVERY = 0.05  # seconds
_COMPILERS = 2


@dataclass(frozen=True)
class Settings:
    method: str = "bounded"
    time_limit: float | None = None
    memory_limit: float | None = None
    threads: int | None = None


class _SolveThread(QThread):
    reported = Signal(object, object)  # this thread, and a Progress

    def __init__(self, parent: QObject, project: Project, problem: Problem, settings: Settings, resume: Front | None):
        super().__init__(parent)
        self.project = project
        self.stop = threading.Event()
        self.outcome: Result | Exception | None = None
        self._arguments = {"problem": problem, "resume": resume, **asdict(settings)}
        self._reported_at = 0.0

    def run(self) -> None:
        try:
            self.outcome = self.result_of(solve(progress=self._report, stop=self.stop, **self._arguments))
        except Exception as error:
            self.outcome = error

    def result_of(self, front: Front) -> Result:
        result = Result(self.project, front)
        _ = result.space.merits  # worked out here, and not in the window's thread
        return result

    def _report(self, progress: Progress) -> None:
        if progress.front is not None or time.monotonic() - self._reported_at > _REPORT_EVERY:
            self._reported_at = time.monotonic()
            self.reported.emit(self, progress)


class Worker(QObject):
    """Runs one solve at a time for a document. Whatever an abandoned solve still sends is dropped."""

    state_changed = Signal()
    progressed = Signal(object)
    failed = Signal(object)

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.settings = Settings()
        self._document = document
        self._thread: _SolveThread | None = None
        self._compilers: list[QProcess] = []
        self._loader = threading.Thread(target=cache.load_kernels, name="mokp-loader")
        document.opened.connect(self.abandon)

    @property
    def solving(self) -> bool:
        return self._thread is not None

    @property
    def compiling(self) -> bool:
        return bool(self._compilers)

    def prepare(self) -> None:
        """Compiling holds the GIL for seconds, so on the first run other processes fill the cache."""
        if cache.is_filled():
            self._loader.start()
            return
        for part in range(_COMPILERS):
            process = QProcess(self)
            process.finished.connect(self._compiler_ended)
            process.errorOccurred.connect(self._compiler_ended)
            self._compilers.append(process)
            process.start(sys.executable, ["-P", "-m", cache.__name__, str(part), str(_COMPILERS)])
        self.state_changed.emit()

    def _compiler_ended(self) -> None:
        self._compilers = [p for p in self._compilers if p.state() != QProcess.ProcessState.NotRunning]
        if not self._compilers and self._loader.ident is None:
            self._loader.start()
            if self._thread is not None:
                self._thread.start()
            self.state_changed.emit()

    def start(self, project: Project, problem: Problem, resume: Front | None = None) -> None:
        self.abandon()
        self._thread = _SolveThread(self, project, problem, self.settings, resume)
        self._thread.reported.connect(self._on_progress)
        self._thread.finished.connect(self._on_finished)
        if not self.compiling:
            self._thread.start()
        self.state_changed.emit()

    def stop(self) -> None:
        """End early, and keep the best front so far."""
        if self.compiling:
            self.abandon()
        elif self._thread is not None:
            self._thread.stop.set()

    def abandon(self) -> None:
        if self._thread is not None:
            self._thread.stop.set()
            self._thread = None
            self.state_changed.emit()

    def close(self) -> None:
        """Qt aborts if a thread outlives the window."""
        self.abandon()
        for process in self._compilers:
            process.blockSignals(True)
            process.kill()
            process.waitForFinished()
        self._compilers = []
        for thread in self.findChildren(_SolveThread):
            thread.wait()
        if self._loader.is_alive():
            self._loader.join()

    def _on_progress(self, thread: _SolveThread, progress: Progress) -> None:
        if thread is self._thread:
            if progress.front is not None and len(progress.front):
                self._document.set_result(thread.result_of(progress.front))
            self.progressed.emit(progress)

    def _on_finished(self) -> None:
        thread = self.sender()
        assert isinstance(thread, _SolveThread)
        thread.wait()
        thread.deleteLater()
        if thread is not self._thread:
            return
        self._thread = None
        if isinstance(thread.outcome, Result):
            self._document.set_result(thread.outcome)
        self.state_changed.emit()
        if isinstance(thread.outcome, Exception):
            self.failed.emit(thread.outcome)
