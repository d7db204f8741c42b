"""Shows an export while it is made off the window's thread, and then offers to open it."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QApplication, QDialog, QProgressBar, QWidget

from mokp_gui.document.jobs import Job, Task
from mokp_gui.widgets.parts import STRETCH, button, column, label, row
from solver.storage.atomic import write_atomically

Make = Callable[[Task], bytes]


class Cancelled(Exception):
    pass


def watching(task: Task) -> Callable[[float], None]:
    """A `watch` for an export: it reports each whole percent gained, and raises once the task is stopped."""
    reported = 0

    def watch(share: float) -> None:
        nonlocal reported
        if task.stop.is_set():
            raise Cancelled
        if int(100 * share) > reported:
            reported = int(100 * share)
            task.report(reported)

    return watch


def _deliver(make: Make, path: Path | None, task: Task) -> bytes:
    content = make(task)
    watching(task)(1)
    if path is not None:
        write_atomically(path, content)
    return content


class Delivery(QDialog):
    """Without a path, the content is text for the clipboard."""

    def __init__(self, parent: QWidget, job: Job, make: Make, path: Path | None) -> None:
        super().__init__(parent)
        self.setWindowTitle("Export")
        self.setMinimumWidth(420)
        self._job, self._path = job, path
        self._outcome = "The export was cancelled. Nothing was written."
        self._error: Exception | None = None
        self.words = label("Copying…" if path is None else f"Writing {path.name}…", wrap=True)
        self.bar = QProgressBar(maximum=0, textVisible=False)
        self.open_file = button("&Open", self._open, "primary")
        self.open_folder = button("Show &folder", lambda: self._open(folder=True))
        self.leave = button("Cancel", self.reject)
        buttons = row(STRETCH, self.open_file, self.open_folder, self.leave)
        self.setLayout(column(self.words, self.bar, STRETCH, buttons, margin=14, spacing=12))
        self.open_file.hide()
        self.open_folder.hide()
        job.progressed.connect(self._advance)
        job.done.connect(self._offer)
        job.failed.connect(self._fail)
        job.start(partial(_deliver, make, path))

    def run(self) -> str:
        """Says what was done, or raises what went wrong."""
        self.exec()
        for signal, slot in ((self._job.progressed, self._advance), (self._job.done, self._offer)):
            signal.disconnect(slot)
        self._job.failed.disconnect(self._fail)
        self.deleteLater()
        if self._error is not None:
            raise self._error
        return self._outcome

    def reject(self) -> None:
        """It stays until the job has ended, so that what it says of the file is true."""
        self._job.stop()
        if self._job.running:
            self.words.setText("Cancelling…")
        else:
            super().reject()

    def _advance(self, percent: int) -> None:
        self.bar.setMaximum(100)
        self.bar.setValue(percent)

    def _offer(self, content: bytes) -> None:
        if self._path is None:
            QApplication.clipboard().setText(content.decode())
            self._outcome = "Copied to the clipboard."
            self.accept()
            return
        self._outcome = f"Exported {self._path}"
        self.words.setText(f"{self._path.name} is ready, in {self._path.parent}.")
        self.leave.setText("Close")
        self.bar.hide()
        self.open_file.show()
        self.open_folder.show()
        self.open_file.setDefault(True)
        self.open_file.setFocus()

    def _fail(self, error: Exception) -> None:
        self._error = None if isinstance(error, Cancelled) else error
        self.reject()

    def _open(self, folder: bool = False) -> None:
        assert self._path is not None
        path = self._path.parent if folder else self._path
        if QDesktopServices.openUrl(QUrl.fromLocalFile(path)):
            self.accept()
        else:
            self.words.setText(f"No program here opens {path.name}. The export is at {self._path}.")
