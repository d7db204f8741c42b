"""Runs slow steps off the window's thread."""

from collections.abc import Callable
from concurrent.futures import Future
from typing import Any, TypeVar

from PySide6.QtCore import QEventLoop, QObject, Qt, QThread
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
