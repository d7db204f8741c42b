"""A row of buttons, one of which is down."""

from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QButtonGroup, QFrame, QSizePolicy

from mokp_gui.widgets.parts import button, row


class Segments(QFrame):
    """`changed` gives the place of the new one, whether it was clicked or set."""

    changed = Signal(int)

    def __init__(self, *texts: str, hints: Sequence[str] = ()) -> None:
        super().__init__()
        self.setProperty("look", "segments")
        self.setSizePolicy(QSizePolicy.Policy.Maximum, QSizePolicy.Policy.Fixed)
        self.buttons = [button(text, look="segment", hint=hints[at] if hints else "") for at, text in enumerate(texts)]
        self._group = QButtonGroup(self)
        for at, each in enumerate(self.buttons):
            each.setCheckable(True)
            each.setChecked(at == 0)
            self._group.addButton(each, at)
        self._group.idToggled.connect(self._announce)
        self.setLayout(row(*self.buttons, margin=2, spacing=2))

    @property
    def current(self) -> int:
        return self._group.checkedId()

    def set_current(self, place: int) -> None:
        self.buttons[place].setChecked(True)

    def _announce(self, place: int, down: bool) -> None:
        if down:
            self.changed.emit(place)
