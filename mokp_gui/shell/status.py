"""The status bar: progress while solving, and otherwise the state of the front."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QStatusBar

from mokp_gui.document.document import Document
from mokp_gui.document.worker import Worker
from mokp_gui.widgets.parts import Line, button, tip
from solver import Progress
from solver.choice.margins import margin_sentence
from solver.text.names import counted

_NOTE_SECONDS = 8
_PROGRESS_HELP = (
    "Each pass looks harder than the last, and takes longer. The bar shows this pass. Each layer decides one "
    "project, and a label is a partly built portfolio that is still in the running. You can stop at any time."
)


class StatusBar(QStatusBar):
    def __init__(self, document: Document, worker: Worker) -> None:
        super().__init__()
        self._document, self._worker = document, worker
        self._found = ""  # by the search that is running
        self.line = Line()
        self.bar = QProgressBar(textVisible=False)
        self.bar.setFixedWidth(120)
        self.stop = button("Stop", worker.stop, hint="Keep the best portfolios found so far (Esc)")
        self.addWidget(self.line, 1)
        self.addWidget(self.bar)
        self.addWidget(self.stop)
        self.setSizeGripEnabled(False)
        self.setContentsMargins(8, 0, 8, 0)
        self.setFixedHeight(self.stop.sizeHint().height() + 6)
        self._note = QTimer(self, singleShot=True, interval=_NOTE_SECONDS * 1000)
        self._note.timeout.connect(self._refresh)
        worker.state_changed.connect(self._restart)
        worker.progressed.connect(self._show_progress)
        document.result_changed.connect(self._refresh)
        document.table_changed.connect(self._refresh)
        self._restart()

    def note(self, text: str) -> None:
        self.line.setText(text)
        self._note.start()

    def _restart(self) -> None:
        worker = self._worker
        self.bar.setVisible(worker.busy or worker.compiling)
        self.bar.setRange(0, 0)
        self.stop.setVisible(worker.busy)
        self.stop.setEnabled(not worker.stopping)
        if not worker.solving:
            self._found = ""
        self._refresh()

    def _refresh(self) -> None:
        if self._worker.stopping:
            self.line.setText("Stopping. The best portfolios found so far are kept.")
        elif self._worker.compiling:
            waiting = " Solving starts as soon as it is ready." if self._worker.solving else ""
            self.line.setText(f"Preparing the solver for this computer. This happens only once.{waiting}")
        elif not self._worker.solving:
            question = self._worker.asker.question
            self.line.setText(self._summary() if question is None else f"Searching for {question.words}…")
        elif not self._found:
            self.line.setText("Searching…")

    def _summary(self) -> str:
        result = self._document.result
        if result is None:
            return "Not solved yet. Press Solve to see the trade-offs." if self._document.name else ""
        if self._document.out_of_date:
            return "The problem has changed. Solve again to bring the results up to date."
        front = result.front
        if front.status == "infeasible":
            return "No portfolio meets the rules."
        if front.status == "partial":  # it may hold the finds of several searches, so no one time is its own
            return f"Not complete: {counted(len(front), 'portfolio')} found. {margin_sentence(result.space)}"
        seconds = f"{front.statistics.seconds:,.{2 if front.statistics.seconds < 10 else 0}f} s"
        exact = "for rounded numbers" if front.notices else "and exact"
        return f"Complete {exact}: {counted(len(front), 'efficient portfolio')}, found in {seconds}."

    def _show_progress(self, progress: Progress) -> None:
        self.bar.setRange(0, progress.layers)
        self.bar.setValue(progress.layer)
        result = self._document.result
        if progress.front is not None and result is not None and not self._document.out_of_date:
            self._found = f" {counted(len(result.front), 'portfolio')} so far. {margin_sentence(result.space)}"
        self.line.setText(f"Searching for {progress.seconds:,.0f} s.{self._found}")
        layer = f"Pass {progress.pass_number}, layer {progress.layer:,} of {progress.layers:,}"
        self.bar.setToolTip(tip(f"{layer}, {counted(progress.labels, 'label')}.\n{_PROGRESS_HELP}"))
