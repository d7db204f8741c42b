"""The status bar: progress while solving, and otherwise the state of the front."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QStatusBar

from mokp_gui.document.document import Document
from mokp_gui.document.worker import Worker
from mokp_gui.widgets.parts import Line, button, tip
from solver import Progress
from solver.exporting.export import percent
from solver.names import counted

_NOTE_SECONDS = 8
_PROGRESS_HELP = (
    "Each pass looks harder than the last, and takes longer. The bar shows this pass. Each layer decides one "
    "project, and a label is a partly built portfolio that is still in the running. You can stop at any time."
)


class StatusBar(QStatusBar):
    def __init__(self, document: Document, worker: Worker) -> None:
        super().__init__()
        self._document, self._worker = document, worker
        self.line = Line()
        self.bar = QProgressBar(textVisible=False)
        self.bar.setFixedWidth(220)
        self.stop = button("Stop", worker.stop, hint="Keep the best portfolios found so far (Esc)")
        self.addWidget(self.line, 1)
        self.addWidget(self.bar)
        self.addWidget(self.stop)
        self.setSizeGripEnabled(False)
        self.setContentsMargins(8, 0, 8, 0)
        self.setFixedHeight(self.stop.sizeHint().height() + 10)
        self._note = QTimer(self, singleShot=True, interval=_NOTE_SECONDS * 1000)
        self._note.timeout.connect(self._refresh)
        worker.state_changed.connect(self._restart)
        worker.progressed.connect(self._show_progress)
        document.result_changed.connect(self._refresh)
        document.project_changed.connect(self._refresh)
        self._restart()

    def note(self, text: str) -> None:
        self.line.setText(text)
        self._note.start()

    def _restart(self) -> None:
        worker = self._worker
        self.bar.setVisible(worker.solving or worker.compiling)
        self.bar.setRange(0, 0)
        self.stop.setVisible(worker.solving)
        if worker.solving:
            self.line.setText("Starting…")
        self._refresh()

    def _refresh(self) -> None:
        if self._worker.compiling:
            waiting = " Solving starts as soon as it is ready." if self._worker.solving else ""
            self.line.setText(f"Preparing the solver for this computer. This happens only once.{waiting}")
        elif not self._worker.solving:
            self.line.setText(self._summary())

    def _summary(self) -> str:
        result = self._document.result
        if result is None:
            return "Not solved yet. Press Solve to see the trade-offs." if self._document.name else ""
        if self._document.out_of_date:
            return "The problem has changed. Solve again to bring the front up to date."
        front = result.front
        if front.status == "infeasible":
            return "No portfolio meets the rules."
        seconds = f"{front.statistics.seconds:,.2f} s"
        if front.status == "partial":
            return f"Partial front: {counted(len(front), 'portfolio')} after {seconds}."
        exact = "for rounded numbers" if front.notices else "and exact"
        return f"Complete {exact}: {counted(len(front), 'efficient portfolio')}, found in {seconds}."

    def _show_progress(self, progress: Progress) -> None:
        self.bar.setRange(0, progress.layers)
        self.bar.setValue(progress.layer)
        parts = [
            f"Searching: pass {progress.pass_number}",
            f"layer {progress.layer:,} of {progress.layers:,}",
            counted(progress.labels, "label"),
            f"{progress.seconds:,.0f} s",
            "no gap proven yet" if progress.gap is None else f"proven gap {percent(progress.gap)}",
        ]
        self.line.setText(" · ".join(parts))
        self.line.setToolTip(tip(_PROGRESS_HELP))
