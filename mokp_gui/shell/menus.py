"""Turns commands into menu entries, and keeps them enabled as they state."""

from collections.abc import Callable, Iterable
from functools import partial

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QMenuBar

from mokp_gui.widgets.command import Command, Key


def _plain(text: str) -> str:
    return text.replace("&", "").rstrip("…")


class Menus:
    """`prepare` is called before any command runs."""

    def __init__(self, bar: QMenuBar, titles: Iterable[str], prepare: Callable[[], None]) -> None:
        self._menus = {_plain(title): bar.addMenu(title) for title in titles}
        self._prepare = prepare
        self._entries: list[tuple[QAction, Command, Callable[[], bool]]] = []
        for menu in self._menus.values():
            menu.aboutToShow.connect(self.refresh)

    def menu(self, path: str) -> QMenu:
        if _plain(path) not in self._menus:
            above, _, title = path.rpartition("/")
            self._menus[_plain(path)] = self.menu(above).addMenu(title)
        return self._menus[_plain(path)]

    def action(self, text: str) -> QAction:
        return next(action for action, command, _ in self._entries if _plain(command.text) == text)

    def add(self, commands: Iterable[Command], applies: Callable[[], bool] = lambda: True) -> None:
        """As a group of their own in each menu."""
        begun = set()
        for command in commands:
            top = command.menu.partition("/")[0]
            if top not in begun or command.starts_group:
                self.menu(top).addSeparator()
            begun.add(top)
            action = self.menu(command.menu).addAction(command.text)
            action.setIconText(_plain(command.text))
            action.setCheckable(command.checked is not None)
            _set_keys(action, command.keys)
            action.triggered.connect(partial(self._run, command))
            self._entries.append((action, command, applies))

    def _run(self, command: Command, checked: bool = False) -> None:
        self._prepare()
        command.run()
        self.refresh()

    def refresh(self) -> None:
        for action, command, applies in self._entries:
            action.setEnabled(applies() and command.enabled())
            if command.checked is not None:
                action.setChecked(command.checked())


def _set_keys(action: QAction, keys: tuple[Key | str, ...]) -> None:
    sequences = [QKeySequence(key) for key in keys if isinstance(key, str)]
    sequences += [each for key in keys if isinstance(key, Key) for each in QKeySequence.keyBindings(key)]
    action.setShortcuts([each for at, each in enumerate(sequences) if each not in sequences[:at]])
    if sequences:
        action.setToolTip(f"{action.iconText()} ({action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)})")
