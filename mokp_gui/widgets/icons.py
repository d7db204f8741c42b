"""Icons in the theme's colours."""

from collections.abc import Callable
from functools import cache

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtGui import QIcon, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QPushButton

from mokp_gui import places
from mokp_gui.widgets import theme
from mokp_gui.widgets.parts import tip

_SIZE = QSize(18, 18)


@cache
def icon(name: str, colour: str) -> QIcon:
    drawing = (places.RESOURCES / "icons" / f"{name}.svg").read_bytes().replace(b"currentColor", colour.encode())
    result = QIcon()
    for density in (1, 2, 3):
        for mode, opacity in ((QIcon.Mode.Normal, 1), (QIcon.Mode.Disabled, 0.35)):
            pixmap = QPixmap(_SIZE * density)
            pixmap.fill(Qt.GlobalColor.transparent)
            with QPainter(pixmap) as painter:
                painter.setOpacity(opacity)
                QSvgRenderer(drawing).render(painter)
            result.addPixmap(pixmap, mode)
    return result


class IconButton(QPushButton):
    """`words` are its tooltip, and its name for screen readers."""

    def __init__(self, name: str, words: str, clicked: Callable[[], object] | None = None) -> None:
        super().__init__()
        self._name = name
        self.setProperty("look", "icon")
        self.setAutoDefault(False)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setIconSize(_SIZE)
        self.setIcon(icon(name, theme.current().muted))
        self.describe(words)
        if clicked is not None:
            self.clicked.connect(lambda: clicked())

    def describe(self, words: str) -> None:
        self.setAccessibleName(words)
        self.setToolTip(tip(words))

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.StyleChange:
            self.setIcon(icon(self._name, theme.current().muted))
        super().changeEvent(event)
