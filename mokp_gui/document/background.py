"""Runs slow steps off the window's thread."""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from typing import Any, TypeVar

from PySide6.QtCore import QEventLoop, QObject, Qt, QThread, Signal
from PySide6.QtWidgets import QProgressDialog, QWidget

T = TypeVar("T")
_STACK_BYTES = 64 << 20  # a step may compile a kernel, and macOS gives a thread only 512 KB
_waiting = 0


def is_waiting() -> bool:
    return _waiting > 0


class Thread(QThread):
    """A Qt thread, since some steps lay out text."""

    def __init__(self, step: Callable[[], Any], parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.setStackSize(_STACK_BYTES)
        self._step = step
        self.outcome: Future[Any] = Future()

    def run(self) -> None:
        try:
            self.outcome.set_result(self._step())
        except Exception as error:
            self.outcome.set_exception(error)


def wait_for(parent: QWidget, text: str, step: Callable[[], T]) -> T:
    """The step's result. Meanwhile the window repaints and says what it is doing, and input waits."""
    global _waiting
    thread, loop = Thread(step), QEventLoop()
    thread.finished.connect(loop.quit, Qt.ConnectionType.QueuedConnection)
    thread.start()
    if not thread.wait(50):
        dialog = QProgressDialog(text, "", 0, 0, parent, Qt.WindowType.SplashScreen)
        dialog.setCancelButton(None)
        dialog.setMinimumDuration(400)
        dialog.setValue(0)
        _waiting += 1
        loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
        _waiting -= 1
        thread.wait()
        dialog.reset()
        dialog.deleteLater()
    return thread.outcome.result()


class Latest(QObject):
    """Runs steps one at a time in the background, and reports only the outcome of the one asked for last."""

    done = Signal(object)  # the step's Future
    _finished = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._thread = ThreadPoolExecutor(1, "mokp-latest")
        self._wanted: Future[Any] | None = None
        self._closed = False
        self._finished.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    def ask(self, step: Callable[[], object]) -> None:
        self.forget()
        if not self._closed:
            self._wanted = self._thread.submit(step)
            self._wanted.add_done_callback(self._announce)

    def forget(self) -> None:
        wanted, self._wanted = self._wanted, None
        if wanted is not None:
            wanted.cancel()

    def close(self) -> None:
        self.forget()
        self._closed = True
        self._thread.shutdown()

    def _announce(self, future: Future[Any]) -> None:
        with suppress(RuntimeError):  # the window is gone
            self._finished.emit(future)

    def _deliver(self, future: Future[Any]) -> None:
        if future is self._wanted:
            self.done.emit(future)
