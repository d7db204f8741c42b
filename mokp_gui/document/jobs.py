"""Work that runs off the window's thread while the user carries on."""

import threading
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import QObject, Qt, Signal

from mokp_gui.document.background import Thread
from mokp_gui.document.document import Document


@dataclass(frozen=True, eq=False)
class Task:
    """What a step is given: it ends soon after `stop` is set, and may `report` any value as progress."""

    stop: threading.Event
    report: Callable[[object], None]


Routine = Callable[[Task], object]


class Job(QObject):
    """Runs one step at a time. The latest request wins: the one before is stopped, and all that it sends is dropped.

    Opening another project abandons it. With `needs_solver` it waits for the first run's compilation.
    """

    done = Signal(object)
    failed = Signal(object)  # the exception
    progressed = Signal(object)
    state_changed = Signal()
    _reported = Signal(object, object)

    def __init__(self, document: Document, needs_solver: bool = True) -> None:
        super().__init__(document)
        self._compiler = document.compiler if needs_solver else None
        self._wanted: threading.Event | None = None  # the stop of the request whose outcome counts
        self._waiting: Routine | None = None
        self._thread: Thread | None = None
        self._closed = False
        self._reported.connect(self._on_report, Qt.ConnectionType.QueuedConnection)
        document.compiler.state_changed.connect(self._begin)
        document.leaving.connect(self.abandon)

    @property
    def running(self) -> bool:
        return self._wanted is not None

    @property
    def stopping(self) -> bool:
        return self._wanted is not None and self._wanted.is_set()

    def start(self, step: Routine) -> None:
        if self._closed:
            return
        if self._wanted is not None:
            self._wanted.set()
        self._wanted, self._waiting = threading.Event(), step
        self._begin()
        self.state_changed.emit()

    def stop(self) -> None:
        """End early, and still deliver what the step returns."""
        if self._waiting is not None:
            self.abandon()
        elif self._wanted is not None:
            self._wanted.set()
            self.state_changed.emit()

    def abandon(self) -> None:
        if self._wanted is not None:
            self._wanted.set()
            self._wanted = self._waiting = None
            self.state_changed.emit()

    def close(self) -> None:
        """Qt aborts if a thread outlives the window."""
        self._closed = True
        self.abandon()
        if self._thread is not None:
            self._thread.wait()

    def _begin(self) -> None:
        busy = self._thread is not None or (self._compiler is not None and self._compiler.running)
        if busy or self._waiting is None or self._wanted is None:
            return
        task = Task(self._wanted, partial(self._report, self._wanted))
        self._thread, self._waiting = Thread(partial(self._waiting, task), self), None
        self._thread.finished.connect(self._on_finished, Qt.ConnectionType.QueuedConnection)
        self._thread.start()

    def _report(self, request: threading.Event, value: object) -> None:
        """Called on the step's thread."""
        self._reported.emit(request, value)

    def _on_report(self, request: threading.Event, value: object) -> None:
        if request is self._wanted:
            self.progressed.emit(value)

    def _on_finished(self) -> None:
        thread, self._thread = self._thread, None
        assert thread is not None
        thread.wait()
        thread.deleteLater()
        if self._wanted is None or self._waiting is not None:
            self._begin()
            return
        self._wanted = None
        if (error := thread.outcome.exception()) is None:
            self.done.emit(thread.outcome.result())
        self.state_changed.emit()
        if error is not None:
            self.failed.emit(error)


def close_jobs(document: Document) -> None:
    jobs = list(document.findChildren(Job))
    for job in jobs:
        job.abandon()
    for job in jobs:
        job.close()
    document.compiler.close()
