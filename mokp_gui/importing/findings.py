"""What the import noticed: proposals to tick, then warnings and notes."""

from functools import partial

from PySide6.QtCore import QCoreApplication, QEvent, Qt, Signal
from PySide6.QtGui import QMouseEvent, QResizeEvent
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
        self._content = QWidget()
        self._content.setLayout(column(self._warnings, self._card, self._notes, STRETCH))
        self.setLayout(column(scrolling(self._content)))

    def _fit(self) -> None:
        """As high as what it has to say, but never so that the sheet is crowded out."""
        wanted = self._content.heightForWidth(self.width()) if self._proposals or self._notices else 0
        self.setFixedHeight(max(0, min(wanted, int(0.4 * self.window().height()))))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.LayoutRequest:
            self._fit()
        return super().event(event)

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
        self._fit_soon()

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
                show = button("Show", partial(self.line_wanted.emit, notice.line), "link")
                line.addWidget(show, alignment=Qt.AlignmentFlag.AlignTop)
            (self._warnings if notice.warning else self._notes).addWidget(frame(line, "banner" * notice.warning))
        self._fit_soon()

    def _fit_soon(self) -> None:
        QCoreApplication.postEvent(self, QEvent(QEvent.Type.LayoutRequest), Qt.EventPriority.LowEventPriority.value)

    def text(self) -> str:
        return "\n".join(each.text() for each in self.findChildren(QLabel) if each.isVisibleTo(self))
