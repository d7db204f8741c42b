"""A change to the plan, which one click applies. Pointing at it shows its totals."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QCursor, QEnterEvent, QHideEvent
from PySide6.QtWidgets import QFrame, QWidget

from mokp_gui.widgets.parts import button, column, divider, empty, label, row, show_text, tip
from solver.choice.choice import Choice
from solver.questions import adjust_words
from solver.questions.words import changes

_MOST_MOVES, _MOST_EFFECTS = 5, 3


class Offer(QFrame):
    """It lists the moves from `start` to `plan`, and the effects against `goal`."""

    pointed = Signal(object)  # the plan, or None

    def __init__(
        self,
        title: str,
        choice: Choice,
        start: np.ndarray,
        goal: np.ndarray,
        plan: np.ndarray,
        apply: Callable[[], object],
        doubt: str,
    ) -> None:
        super().__init__()
        self.plan, result = plan, choice.result
        self._mouse_at_first = QCursor.pos()
        self.moves = list(map(adjust_words.capital, adjust_words.all_moves(result, start, plan)))
        shown = self.moves
        if len(shown) > _MOST_MOVES + 1:
            shown = [*shown[: _MOST_MOVES - 1], f"and {len(shown) - _MOST_MOVES + 1:,} more"]
        lines = [label(words, wrap=True) for words in shown]
        self.title, self.doubt = label(title, "heading", True), label(look="muted", wrap=True)
        self.effect = label(_largest_effects(choice, goal, plan), "muted", True)
        self.apply = button("Apply", apply, hint="You can undo it")
        self.apply.setAccessibleName(f"Apply: {'; '.join(self.moves)}")
        whole = tip("\n".join([*self.moves[:30], adjust_words.effect_words(result, goal, plan)]))
        for part in (*lines, self.effect):
            part.setToolTip(whole)
        self.title.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.title.setFixedWidth(self.fontMetrics().horizontalAdvance("00 changes") + 14)
        words = column(*lines, self.effect, self.doubt, spacing=2)
        self.setLayout(column(divider(), row(self.title, (words, 1), column(self.apply, None), spacing=8), spacing=8))
        show_text(self.doubt, doubt)

    def enterEvent(self, event: QEnterEvent) -> None:
        """Not when it has only appeared under the mouse, as after another was applied."""
        if event.globalPosition().toPoint() != self._mouse_at_first:
            self.pointed.emit(self.plan)

    def leaveEvent(self, event: QEvent) -> None:
        self.pointed.emit(None)

    def hideEvent(self, event: QHideEvent) -> None:
        if self.underMouse():
            self.pointed.emit(None)


class Offers(QWidget):
    pointed = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.listed: list[Offer] = []
        self._column = column(spacing=8)
        self.setLayout(self._column)

    def add(self, offer: Offer) -> None:
        offer.pointed.connect(self.pointed)
        self.listed.append(offer)
        self._column.addWidget(offer)

    def clear(self) -> None:
        self.listed = []
        empty(self._column)


def _largest_effects(choice: Choice, before: np.ndarray, after: np.ndarray) -> str:
    """The losses first, each side by its share of the criterion's scale, times its weight."""
    result = choice.result
    gained, lost = changes(result, before, after)
    space = result.space
    sizes = np.abs(space.scores_of(space.steps_of(after)) - space.scores_of(space.steps_of(before)))
    sizes = sizes[: space.criteria] * (choice.weights or 1)
    said = [side[at] for side in (lost, gained) for at in sorted(side, key=lambda at: -sizes[at])]
    if len(said) > _MOST_EFFECTS:
        said[_MOST_EFFECTS - 1 :] = [f"and {len(said) - _MOST_EFFECTS + 1} more"]
    return ", ".join(said) or "No criterion changes"
