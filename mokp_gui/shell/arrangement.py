"""Remembers the window's size and place, and the panels as the user dragged them."""

from functools import partial

from PySide6.QtCore import QByteArray, QSize
from PySide6.QtWidgets import QMainWindow, QSplitter

from mokp_gui import places

_FIRST_SIZE = QSize(1440, 860)
_FRAME = QSize(8, 36)


def restore(window: QMainWindow) -> None:
    """Panels are those of the splitters that have an object name. Qt brings back a window whose screen is gone."""
    settings = places.settings()
    geometry = settings.value("window")
    if not (isinstance(geometry, QByteArray) and window.restoreGeometry(geometry)):
        window.resize(_FIRST_SIZE.boundedTo(window.screen().availableSize() - _FRAME))
    for splitter in window.findChildren(QSplitter):
        if splitter.objectName():
            if isinstance(state := settings.value(f"panels/{splitter.objectName()}"), QByteArray):
                splitter.restoreState(state)
            splitter.splitterMoved.connect(partial(_note_drag, splitter))


def _note_drag(splitter: QSplitter, *place: int) -> None:
    """Pages also move their splitters for a while, as Compare does, and that is not to be remembered."""
    splitter.setProperty("dragged", splitter.saveState())


def remember(window: QMainWindow) -> None:
    settings = places.settings()
    settings.setValue("window", window.saveGeometry())
    for splitter in window.findChildren(QSplitter):
        if (state := splitter.property("dragged")) is not None:
            settings.setValue(f"panels/{splitter.objectName()}", state)
