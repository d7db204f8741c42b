"""Details that are one click away."""

from collections.abc import Callable

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QFrame, QWidget

from mokp_gui.widgets.parts import STRETCH, button, column, frame, label, row, scrolling

_LETTERS = 56
_MOST_LINES = 24


class Popover(QFrame):
    """Plain text under a control, with a button for each offer. A click elsewhere closes it."""

    def __init__(self, anchor: QWidget, text: str, offers: dict[str, Callable[[], object]] | None = None) -> None:
        super().__init__(anchor, Qt.WindowType.Popup)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setProperty("look", "popover")
        self.words = label(text, wrap=True)
        self.words.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        buttons = [button(words, self.close) for words in offers or ()]
        for each, run in zip(buttons, (offers or {}).values(), strict=True):
            each.clicked.connect(lambda _=False, run=run: run())
        area, metrics = scrolling(frame(column(self.words, STRETCH))), self.fontMetrics()
        width = metrics.horizontalAdvance("n" * _LETTERS)
        area.setFixedSize(width, min(self.words.heightForWidth(width) + 2, _MOST_LINES * metrics.height()))
        self.setLayout(column(area, *[row(*buttons, STRETCH)] * bool(buttons), margin=14, spacing=10))
        self.adjustSize()
        place, window = anchor.mapToGlobal(QPoint(0, anchor.height() + 2)), anchor.window().geometry()
        self.move(min(place.x(), window.right() - self.width()), min(place.y(), window.bottom() - self.height()))
        self.show()
