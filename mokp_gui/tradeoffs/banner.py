"""Above the page: what keeps the results from being those of today's table."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame

from mokp_gui.document.document import Document
from mokp_gui.document.worker import Worker
from mokp_gui.widgets.paragraph import Paragraph
from mokp_gui.widgets.parts import button, row
from solver.exporting.export import OUT_OF_DATE
from solver.table.summaries import lock_warning


class Banner(QFrame):
    solve_wanted = Signal()

    def __init__(self, document: Document, worker: Worker) -> None:
        super().__init__()
        self._document, self._worker = document, worker
        self.words = Paragraph()
        self.again = button("Update the plans", self.solve_wanted.emit, "primary")
        self.setProperty("look", "banner")
        self.setLayout(row(8, (self.words, 1), self.again, margin=6))
        for signal in (document.result_changed, worker.state_changed):
            signal.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        document, result = self._document, self._document.result
        said = [OUT_OF_DATE * document.out_of_date, "" if result is None else lock_warning(result.table)]
        self.words.setText(" ".join(filter(None, said)))
        self.setVisible(any(said))
        self.again.setVisible(document.out_of_date and not self._worker.solving)
