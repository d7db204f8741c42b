"""What the import noticed: proposals to tick, then warnings and notes."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QCheckBox, QLabel, QWidget

from mokp_gui.widgets.parts import STRETCH, button, column, empty, frame, label, row, scrolling
from solver.importing.columns.proposals import Proposal
from solver.importing.notices import Notice


class _Offer(QWidget):
    """A tick box whose words wrap."""

    def __init__(self, text: str) -> None:
        super().__init__()
        self.box = QCheckBox()
        self.box.setAccessibleName(text)
        layout = row(self.box, (label(text, wrap=True), 1), spacing=2)
        layout.setAlignment(self.box, Qt.AlignmentFlag.AlignTop)
        self.setLayout(layout)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.box.click()


class Findings(QWidget):
    answered = Signal(object, bool)  # a list of proposals, and whether they are accepted
    line_wanted = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self._proposals: list[Proposal] = []
        self._notices: list[Notice] = []
        self.boxes: list[QCheckBox] = []
        self.use_all = button("Use all", lambda: self.answered.emit(self._proposals, True))
        self._offers, self._warnings, self._notes = column(spacing=3), column(spacing=4), column(spacing=4)
        heading = row(label("This table can do more", "heading"), STRETCH, self.use_all)
        self._card = frame(column(heading, self._offers, margin=6, spacing=3), "note")
        content = QWidget()
        content.setLayout(column(self._warnings, self._card, self._notes, STRETCH))
        self.setLayout(column(scrolling(content)))

    def show_proposals(self, proposals: list[Proposal], accepted: frozenset[tuple[str, ...]]) -> None:
        if [each.action for each in proposals] != [each.action for each in self._proposals]:
            empty(self._offers)
            offers = [_Offer(proposal.action) for proposal in proposals]
            self.boxes = [offer.box for offer in offers]
            for at, offer in enumerate(offers):
                offer.box.clicked.connect(partial(self._answer, at))
                self._offers.addWidget(offer)
        self._proposals = proposals
        for box, proposal in zip(self.boxes, proposals, strict=True):
            box.setChecked(proposal.key in accepted)
        self._card.setVisible(bool(proposals))
        self.use_all.setVisible(len(proposals) > 1)

    def _answer(self, at: int, *_: object) -> None:
        self.answered.emit([self._proposals[at]], self.boxes[at].isChecked())

    def show_notices(self, notices: list[Notice]) -> None:
        if notices == self._notices:
            return
        self._notices = notices
        empty(self._warnings)
        empty(self._notes)
        for notice in notices:
            words = label(notice.in_window, "" if notice.warning else "muted", wrap=True)
            line = row((words, 1), margin=5 * notice.warning)
            if notice.line is not None:
                show = button("Show", partial(self.line_wanted.emit, notice.line), "chip")
                line.addWidget(show, alignment=Qt.AlignmentFlag.AlignTop)
            (self._warnings if notice.warning else self._notes).addWidget(frame(line, "banner" * notice.warning))

    def text(self) -> str:
        return "\n".join(each.text() for each in self.findChildren(QLabel) if each.isVisibleTo(self))
