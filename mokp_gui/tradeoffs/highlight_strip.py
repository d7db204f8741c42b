"""Above the plots: a few portfolios to start from, and the next step."""

from functools import partial

from PySide6.QtCore import QPointF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QPushButton, QSizePolicy, QWidget

from mokp_gui.document.document import Document
from mokp_gui.plots.badges import RADIUS, draw_badge
from mokp_gui.widgets import theme
from mokp_gui.widgets.parts import LEFT, STRETCH, Line, button, column, row, tip
from solver.choice.explaining import gains_and_losses
from solver.choice.highlights import LETTERS, Highlight, highlights
from solver.choice.judgement import Judgement
from solver.choice.space import Space
from solver.session import shortlist
from solver.text.names import counted, listing

_TEXT_LEFT = 2 * RADIUS + 12
_FAVOURS = "Favours "


class _Card(QPushButton):
    """It takes the width of its name where there is room, and gives up the word "Favours" first."""

    def __init__(self, letter: str) -> None:
        super().__init__()
        self._letter = letter
        self.name = ""
        self.setCheckable(True)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)

    def show_name(self, name: str, hint: str) -> None:
        self.name = name
        self.setAccessibleName(name)
        self.setToolTip(tip(hint))
        self.updateGeometry()
        self.update()

    def sizeHint(self) -> QSize:
        metrics = self.fontMetrics()
        return QSize(_TEXT_LEFT + metrics.horizontalAdvance(self.name) + 12, metrics.height() + 12)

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


def _advice_on(choice: str, judgement: Judgement) -> str:
    if judgement.out_of_date:
        return f"{choice}. Solve again to see whether it still holds."
    if not judgement.feasible:
        return f"⚠ {choice}, which no longer holds: choose another, or change the problem. {judgement}."
    if judgement.dominated_by:
        return f"⚠ {choice}, which is beaten by {counted(judgement.dominated_by, 'portfolio')}. Look at those first."
    return f"{choice}. Next, test the choice and write the report."


class HighlightStrip(QWidget):
    compare_wanted = Signal()
    decision_wanted = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._highlights: tuple[Highlight, ...] = ()
        self.cards = [_Card(letter) for letter in LETTERS]
        for at, card in enumerate(self.cards):
            card.clicked.connect(partial(self._pick, at))
        self.advice = Line()
        self.compare = button("Compare these", self._compare, "primary", "Shortlist them, and show them side by side")
        self.decide = button("Go to the decision", self.decision_wanted.emit, "primary")
        self.setLayout(column(self.advice, row(*self.cards, STRETCH, self.compare, self.decide, spacing=4), spacing=4))
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        for signal in (document.result_changed, document.shown_changed):
            signal.connect(self._follow_front)
        document.shortlist_changed.connect(self._follow_front)
        document.selection_changed.connect(self._follow)
        self.hide()

    def _follow_front(self) -> None:
        result = self._document.result
        if self._document.dragging:
            return
        self.setVisible(result is not None and len(result.front) > 0)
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
            return "Balanced: its weakest criterion is as strong as in any portfolio shown."
        title = f"{highlight.name}, among the portfolios shown"
        if highlight is first:
            return title
        gained, lost = gains_and_losses(space, space.steps[highlight.position] - space.steps[first.position])
        return f'{title}. Compared with "{first_name}"\nGains: {listing(gained)}\nGives up: {listing(lost)}'

    def _follow(self) -> None:
        entries, choice = self._document.decision.shortlist, self._document.decision.marked
        for card, highlight in zip(self.cards, self._highlights, strict=False):
            card.setChecked(highlight.position == self._document.view.selected)
        judgement = None if choice is None else self._document.decision.judge(choice.funding)
        self.decide.setVisible(judgement is not None and judgement.feasible and not judgement.out_of_date)
        self.compare.setVisible(choice is None and not entries and bool(self._highlights))
        if choice is not None and judgement is not None:
            advice = _advice_on(f'You chose "{choice.name}"', judgement)
        elif entries:
            advice = f"{counted(len(entries), 'portfolio')} shortlisted. Compare, and press Choose on the best one."
        elif self._highlights:
            advice = "No portfolio is best at everything. Start from one of these, or compare them side by side."
        else:
            advice = "Look at the selected portfolio, and press Choose if it suits you."
        self.advice.setText(advice)

    def _pick(self, at: int, checked: bool = False) -> None:
        self._document.select(self._highlights[at].position)
        self._follow()

    def _compare(self) -> None:
        result = self._document.result
        if result is not None:
            entries = tuple(result.entry_for(each.position, each.name) for each in self._highlights)
            self._document.edit_shortlist("shortlisting", entries)
            self.compare_wanted.emit()
