"""What is going on: a search and its Stop button, or a passing note. Results are the pages' to tell."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QWidget

from mokp_gui.document.worker import Worker
from mokp_gui.widgets.parts import RIGHT, Line, button, row, tip
from solver import Progress

PREPARING = "Preparing the solver for this computer, only once…"
_NOTE_SECONDS = 8
_PROGRESS_HELP = "Each pass looks harder than the last, and takes longer. You can stop at any time."


class Status(QWidget):
    def __init__(self, worker: Worker) -> None:
        super().__init__()
        self._worker = worker
        self.line = Line(look="muted")
        self.line.setAlignment(RIGHT)
        self.bar = QProgressBar(textVisible=False)
        self.bar.setFixedWidth(80)
        self.stop = button("Stop", worker.stop, "link", "Keep the best plans found so far (Esc)")
        self.setLayout(row((self.line, 1), self.bar, self.stop, spacing=8))
        self._note = QTimer(self, singleShot=True, interval=_NOTE_SECONDS * 1000)
        self._note.timeout.connect(self._refresh)
        worker.state_changed.connect(self._refresh)
        worker.progressed.connect(self._show_progress)
        self._refresh()

    def note(self, text: str) -> None:
        self.line.setText(text)
        self._note.start()

    def _refresh(self) -> None:
        worker = self._worker
        self.bar.setVisible(worker.busy or worker.compiling)
        self.bar.setRange(0, 0)
        self.stop.setVisible(worker.busy)
        self.stop.setEnabled(not worker.stopping)
        if (activity := self._activity()) or not self._note.isActive():
            self._note.stop()
            self.line.setText(activity)

    def _activity(self) -> str:
        worker = self._worker
        if worker.stopping:
            return "Stopping. The best plans so far are kept."
        if worker.compiling:
            return PREPARING
        if worker.solving:
            return "Searching…"
        return "" if worker.asker.question is None else f"Searching for {worker.asker.question.words}…"

    def _show_progress(self, progress: Progress) -> None:
        self.bar.setRange(0, progress.layers)
        self.bar.setValue(progress.layer)
        self.bar.setToolTip(tip(f"Pass {progress.pass_number}. {_PROGRESS_HELP}"))
        if not self._note.isActive():
            self.line.setText(f"Searching for {progress.seconds:,.0f} s…")
