"""The key to the lettered plans, which are a few to start from."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QPointF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QPushButton, QSizePolicy, QWidget

from mokp_gui.document.document import Document
from mokp_gui.plots.badges import RADIUS, draw_badge
from mokp_gui.widgets import theme
from mokp_gui.widgets.parts import LEFT, STRETCH, row, tip
from solver.choice.explaining import gains_and_losses
from solver.choice.highlights import LETTERS, Highlight, highlights
from solver.choice.space import Space
from solver.session import shortlist
from solver.text.names import listing

_TEXT_LEFT = 2 * RADIUS + 12
_FAVOURS = "Favours "


class _Card(QPushButton):
    """It takes the width of its name where there is room, and gives up the word "Favours" first."""

    def __init__(self, letter: str) -> None:
        super().__init__()
        self._letter = letter
        self.name = ""
        self.setCheckable(True)
        self.setProperty("look", "quiet")
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)

    def show_name(self, name: str, hint: str) -> None:
        self.name = name
        self.setAccessibleName(name)
        self.setToolTip(tip(hint))
        self.updateGeometry()
        self.update()

    def sizeHint(self) -> QSize:
        metrics = self.fontMetrics()
        return QSize(_TEXT_LEFT + metrics.horizontalAdvance(self.name) + 12, metrics.height() + 10)

    def minimumSizeHint(self) -> QSize:
        short = self.fontMetrics().horizontalAdvance(self.name.removeprefix(_FAVOURS))
        return QSize(_TEXT_LEFT + min(short + 8, 70), self.sizeHint().height())

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        area, metrics = self.rect().adjusted(_TEXT_LEFT, 0, -6, 0), self.fontMetrics()
        name = self.name if metrics.horizontalAdvance(self.name) <= area.width() else self.name.removeprefix(_FAVOURS)
        with QPainter(self) as painter:
            draw_badge(painter, QPointF(RADIUS + 6, self.height() / 2), self._letter, theme.current(), self.isChecked())
            painter.setPen(QColor(theme.current().text))
            painter.drawText(area, LEFT, metrics.elidedText(name, Qt.TextElideMode.ElideRight, area.width()))


class HighlightStrip(QWidget):
    compare_wanted = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._highlights: tuple[Highlight, ...] = ()
        self.cards = [_Card(letter) for letter in LETTERS]
        for at, card in enumerate(self.cards):
            card.clicked.connect(partial(self._pick, at))
        self.setLayout(row(*self.cards, STRETCH, spacing=2))
        self.setFixedHeight(self.cards[0].sizeHint().height())
        for signal in (document.result_changed, document.shown_changed):
            signal.connect(self._follow_front)
        document.shortlist_changed.connect(self._follow_front)
        document.selection_changed.connect(self._follow)

    def _follow_front(self) -> None:
        result = self._document.result
        if self._document.dragging:
            return
        self._highlights = () if result is None else highlights(result.space, self._document.shown)
        decision, names = self._document.decision, []
        for at, card in enumerate(self.cards):
            card.setVisible(at < len(self._highlights))
            if result is not None and at < len(self._highlights):
                space, highlight = result.space, self._highlights[at]
                rows = result.funding_of(space.chosen[highlight.position])
                # A card never takes a name that the shortlist gives to another portfolio.
                names.append(shortlist.name_for(decision, rows, highlight.name))
                card.show_name(names[-1], self._describe(space, highlight, names[0]))
        self._follow()

    def _describe(self, space: Space, highlight: Highlight, first_name: str) -> str:
        first = self._highlights[0]
        if highlight is first and not first.favours:
            return "Balanced: its weakest criterion is as strong as in any plan shown."
        title = f"{highlight.name}, among the plans shown"
        if highlight is first:
            return title
        gained, lost = gains_and_losses(space, space.steps[highlight.position] - space.steps[first.position])
        return f'{title}. Compared with "{first_name}"\nGains: {listing(gained)}\nGives up: {listing(lost)}'

    def _follow(self) -> None:
        for card, highlight in zip(self.cards, self._highlights, strict=False):
            card.setChecked(highlight.position == self._document.view.selected)

    def _pick(self, at: int, checked: bool = False) -> None:
        self._document.select(self._highlights[at].position)
        self._follow()

    def compare(self) -> None:
        result = self._document.result
        if result is not None:
            decision = self._document.decision
            for each in self._highlights:
                rows = result.funding_at(each.position)
                decision = replace(decision, shortlist=shortlist.with_entry(decision, rows, each.name))
            self._document.edit_shortlist("shortlisting", decision.shortlist)
            self.compare_wanted.emit()
