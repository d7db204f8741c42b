"""The top bar: the scenario, undo, what is going on, and the pages as steps."""

from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QPushButton, QToolBar, QWidget

from mokp_gui.widgets.icons import IconButton
from mokp_gui.widgets.parts import button, frame, row

_NUMBERED = 3


@dataclass(frozen=True)
class Step:
    """A page. Its `commands`, if it has any, join the menus."""

    title: str
    page: QWidget
    offered: Callable[[], bool] = lambda: True


class ToolBar(QToolBar):
    """Its buttons mirror entries of the menus."""

    def __init__(self, undo: QAction, redo: QAction, status: QWidget, steps: list[QAction]) -> None:
        super().__init__("Main")
        self.setMovable(False)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        self._history = {undo: IconButton("undo", "Undo", undo.trigger), redo: IconButton("redo", "Redo", redo.trigger)}
        self.steps = {action: _step(number, action) for number, action in enumerate(steps, 1)}
        self._left = row()
        path = frame(row(*self.steps.values(), margin=2, spacing=2), "segments")
        self.content = frame(row(self._left, *self._history.values(), 12, (status, 1), 12, path))
        self.addWidget(self.content)

    def add_at_left(self, control: QWidget) -> None:
        self._left.addWidget(control)

    def refresh(self) -> None:
        for action, each in self._history.items():
            each.setEnabled(action.isEnabled())
            each.describe(action.text().replace("&", "", 1).replace("&&", "&"))
        for action, step in self.steps.items():
            step.setVisible(action.isEnabled())
            step.setChecked(action.isChecked())


def _step(number: int, action: QAction) -> QPushButton:
    name = action.iconText()
    step = button(f"{number}  {name}" if number <= _NUMBERED else name, action.trigger, "step", action.toolTip())
    step.setCheckable(True)
    step.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    return step
