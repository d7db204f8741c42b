"""Where a question to the whole problem is asked, waited for and answered."""

from collections.abc import Callable

from PySide6.QtWidgets import QFrame

from mokp_gui.document.asker import Asker
from mokp_gui.widgets.parts import button, label, row, set_look, show_text
from solver.session.on_demand import Question


def searching_words(asker: Asker) -> str:
    if asker.job.stopping:
        return "Stopping…"
    return "" if asker.question is None else f"Searching for {asker.question.words}, for up to {asker.seconds:,} s…"


class AnswerNote(QFrame):
    """Its button asks, and while `owns` the running question it stops that."""

    def __init__(self, asker: Asker, ask: Callable[[], object], owns: Callable[[Question], bool]) -> None:
        super().__init__()
        self._asker, self._ask, self._owns = asker, ask, owns
        self._text = self._offer = ""
        self.words, self.button = label(wrap=True), button("", self._press, "link")
        self.setProperty("look", "note")
        self.setLayout(row(2, (self.words, 1), self.button, margin=6, spacing=4))
        asker.state_changed.connect(self._follow)
        self.hide()

    def show_answer(self, text: str, offer: str = "", warning: bool = False) -> None:
        """`offer` is the text of the button. With neither, the note is hidden."""
        self._text, self._offer = text, offer
        set_look(self, "banner" if warning else "note")
        self._follow()

    @property
    def searching(self) -> bool:
        return self._asker.question is not None and self._owns(self._asker.question)

    def _follow(self) -> None:
        text, offer = (searching_words(self._asker), "Stop") if self.searching else (self._text, self._offer)
        show_text(self.words, text)
        self.button.setText(offer)
        self.button.setVisible(bool(offer))
        self.setVisible(bool(text or offer))

    def _press(self) -> None:
        (self._asker.job.stop if self.searching else self._ask)()
