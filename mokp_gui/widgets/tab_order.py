"""The Tab key follows the layouts.

Qt's own order is that in which widgets got their parents, which puts rows that are laid out late, and anything
rebuilt for a new front, at the very end.
"""

from collections.abc import Iterator

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLayout, QScrollArea, QSplitter, QTabWidget, QWidget


def tab_stops(part: QWidget | QLayout | None) -> Iterator[QWidget]:
    if isinstance(part, QLayout):
        for item in filter(None, map(part.itemAt, range(part.count()))):
            yield from tab_stops(item.widget() or item.layout())
    elif part is None or not part.isVisible() or not part.isEnabled():
        return
    elif isinstance(part, QTabWidget):
        yield part.tabBar()
        yield from tab_stops(part.currentWidget())
    elif isinstance(part, QSplitter):
        for at in range(part.count()):
            yield from tab_stops(part.widget(at))
    elif isinstance(part, QScrollArea):
        yield from tab_stops(part.widget())
    elif part.focusPolicy() & Qt.FocusPolicy.TabFocus:
        yield part
    else:
        yield from tab_stops(part.layout())


def move_focus(stops: list[QWidget], focused: QWidget | None, forward: bool) -> bool:
    """False if the focus is on none of the stops, which leaves the move to Qt."""
    for at, stop in enumerate(stops):
        if focused is not None and (stop is focused or stop.isAncestorOf(focused)):
            reason = Qt.FocusReason.TabFocusReason if forward else Qt.FocusReason.BacktabFocusReason
            stops[(at + (1 if forward else -1)) % len(stops)].setFocus(reason)
            return True
    return False
