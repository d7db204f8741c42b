"""A change to the plan in a line, which one click applies."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame

from mokp_gui.widgets.parts import button, column, divider, label, row, show_text


class Offer(QFrame):
    def __init__(self, title: str, moves: str, effect: str, apply: Callable[[], object], doubt: str = "") -> None:
        super().__init__()
        self.title, self.moves, self.effect = (
            label(title, "heading", True),
            label(moves, wrap=True),
            label(effect, "muted", True),
        )
        self.doubt = label(look="muted", wrap=True)
        self.apply = button("Apply", apply, hint="You can undo it")
        self.apply.setAccessibleName(f"Apply: {moves}")
        self.title.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.title.setFixedWidth(self.fontMetrics().horizontalAdvance("00 changes") + 14)
        words = column(self.moves, self.effect, self.doubt, spacing=2)
        self.setLayout(column(divider(), row(self.title, (words, 1), column(self.apply, None), spacing=10), spacing=8))
        show_text(self.doubt, doubt)
