"""Above the plots: every way in which the front is less than the exact answer, and what can be done about it."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame

from mokp_gui.document.document import Document
from mokp_gui.document.worker import Worker
from mokp_gui.tradeoffs.answer_note import searching_words
from mokp_gui.widgets.paragraph import Paragraph
from mokp_gui.widgets.parts import button, row
from solver.choice.margins import margin_sentence
from solver.choice.result import Result
from solver.exporting.export import OUT_OF_DATE, ending
from solver.front import listing_of
from solver.session import on_demand
from solver.table.summaries import lock_warning

_OVERVIEW = "There are too many good portfolios to list, so this is an even overview of them."
_INSIDE = "Search inside the filters"


class Banner(QFrame):
    solve_wanted = Signal()
    resume_wanted = Signal()

    def __init__(self, document: Document, worker: Worker) -> None:
        super().__init__()
        self._document, self._worker = document, worker
        self.words = Paragraph()
        self.again = button("Solve again", self.solve_wanted.emit, "primary")
        hint = "Spend the effort on the filtered part, and leave the problem as it is"
        self.inside = button(_INSIDE, self.search_inside, hint=hint)
        self.inside.setMinimumWidth(self.inside.sizeHint().width())
        self.resume = button("Continue", self.resume_wanted.emit, hint="Search on from the portfolios found so far")
        self.setProperty("look", "banner")
        self.setLayout(row(4, (self.words, 1), self.again, self.inside, self.resume, margin=6))
        for signal in (document.result_changed, document.shown_changed, worker.state_changed):
            signal.connect(self._follow)
        self._follow()

    def can_search_inside(self) -> bool:
        return self._worker.asker.possible and on_demand.for_inside(self._document.decision) is not None

    def search_inside(self) -> None:
        if self._searching_inside():
            self._worker.asker.job.stop()
        else:
            self._worker.asker.ask(on_demand.for_inside(self._document.decision))

    def _searching_inside(self) -> bool:
        question = self._worker.asker.question
        return question is not None and question.kind == "inside"

    def _follow(self) -> None:
        document, worker, result = self._document, self._worker, self._document.result
        if document.dragging:  # the plots must stay still under the mouse
            return
        partial = result is not None and result.front.status == "partial" and not document.out_of_date
        said = [OUT_OF_DATE] * document.out_of_date
        if result is not None:
            said += [self._partial_words(result)] * partial + list(result.front.notices)
            said += filter(None, [lock_warning(result.table)])
        self.words.setText(" ".join(said))
        self.setVisible(bool(said))
        self.again.setVisible(document.out_of_date and not worker.solving)
        self.resume.setVisible(partial and not worker.solving)
        self.inside.setVisible(self._searching_inside() or self.can_search_inside())
        self.inside.setText("Stop" if self._searching_inside() else _INSIDE)

    def _partial_words(self, result: Result) -> str:
        worker = self._worker
        if self._searching_inside():
            return searching_words(worker.asker)
        if (finding := on_demand.finding_for(on_demand.for_inside(self._document.decision))) is not None:
            return result.words(finding)
        opening = f"The search {ending(result.front)}, so better portfolios may exist."
        if worker.solving:
            opening = "Stopping…" if worker.stopping else "Still searching, and you can look around meanwhile."
        elif result.front.stopped == "time" and listing_of(result.front).vast:
            opening = _OVERVIEW
        return f"{opening} {margin_sentence(result.space)}"
