"""How far the plans are proven: one short phrase, with the figures behind a click."""

from collections.abc import Callable

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QPushButton

from mokp_gui.document.document import Document
from mokp_gui.document.worker import Worker
from mokp_gui.widgets.popover import Popover
from solver.choice.margins import margin_sentence
from solver.choice.result import Result
from solver.exporting.export import ending
from solver.front import listing_of
from solver.session import on_demand
from solver.text.amounts import percent_at_most

_COMPLETE = (
    "None of these plans is beaten on every criterion by another. Any other plan that fits the budget and rules "
    "is matched or beaten by one of them."
)
_SPREAD = "There are too many good plans to list, so this is a spread of them."
_SHARE = "The percentage is the largest of these amounts, as a share of how much its criterion can vary."


def proof_phrase(result: Result) -> str:
    front, space = result.front, result.space
    rounded = ", with rounded numbers" * bool(front.notices)
    if front.status != "partial":
        return f"proven complete{rounded}"
    margins = listing_of(front).margins
    share = 1 if margins is None else max(margins[: space.criteria] / space.scales)
    if share >= 1:
        return f"better ones may exist{rounded}"
    return f"within {percent_at_most(share)} of the best possible{rounded}"


class Proof(QPushButton):
    resume_wanted = Signal()

    def __init__(self, document: Document, worker: Worker) -> None:
        super().__init__()
        self._document, self._worker = document, worker
        self.setProperty("look", "link")
        self.setToolTip("What is proven")
        self.clicked.connect(self._explain)
        for signal in (document.result_changed, document.shown_changed, worker.state_changed):
            signal.connect(self._follow)

    def can_search_inside(self) -> bool:
        return self._worker.asker.possible and on_demand.for_inside(self._document.decision) is not None

    def search_inside(self) -> None:
        self._worker.asker.ask(on_demand.for_inside(self._document.decision))

    def _follow(self) -> None:
        document, result = self._document, self._document.result
        if result is None or not len(result.front) or document.dragging:
            return
        inside = on_demand.finding_for(on_demand.for_inside(document.decision)) if result.findings else None
        if document.out_of_date:
            self.setText("out of date")
        elif inside is not None and inside.settled:
            self.setText("complete inside these filters")
        else:
            self.setText(proof_phrase(result) + " so far" * self._worker.solving)

    def details(self) -> str:
        result, worker = self._document.result, self._worker
        assert result is not None
        front, said = result.front, [_COMPLETE]
        if front.status == "partial":
            opening = f"The search {ending(front)}, so better plans may exist."
            if worker.solving:
                opening = "Still searching, and you can look around meanwhile."
            elif front.stopped == "time" and listing_of(front).vast:
                opening = _SPREAD
            said = [opening, f"{margin_sentence(result.space)} {_SHARE * ('%' in proof_phrase(result))}".strip()]
            if (finding := on_demand.finding_for(on_demand.for_inside(self._document.decision))) is not None:
                said.insert(0, result.words(finding))
        return "\n\n".join([*said, *front.notices])

    def _explain(self) -> None:
        offers: dict[str, Callable[[], object]] = {}
        if self._worker.asker.possible and not self._worker.solving:
            offers["Keep searching"] = self.resume_wanted.emit
        if self.can_search_inside():
            offers["Search inside the filters"] = self.search_inside
        Popover(self, self.details(), offers)
