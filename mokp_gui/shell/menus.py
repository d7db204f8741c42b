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
        self._entries: dict[QAction, list[tuple[Command, Callable[[], bool]]]] = {}
        for menu in self._menus.values():
            menu.aboutToShow.connect(self.refresh)

    def menu(self, path: str) -> QMenu:
        if _plain(path) not in self._menus:
            above, _, title = path.rpartition("/")
            self._menus[_plain(path)] = self.menu(above).addMenu(title)
        return self._menus[_plain(path)]

    def action(self, text: str) -> QAction:
        return next(action for action, ((command, _), *_) in self._entries.items() if _plain(command.text) == text)

    def add(self, commands: Iterable[Command], applies: Callable[[], bool] = lambda: True) -> None:
        """As a group of their own in each menu. Those with the same keys, as each page's Find, are one entry."""
        begun = set()
        for command in commands:
            if twin := self._with_keys(command.keys):
                self._entries[twin].append((command, applies))
                continue
            top = command.menu.partition("/")[0]
            if top not in begun or command.starts_group:
                self.menu(top).addSeparator()
            begun.add(top)
            action = self.menu(command.menu).addAction(command.text)
            action.setIconText(_plain(command.text))
            action.setCheckable(command.checked is not None)
            _set_keys(action, command.keys)
            action.triggered.connect(partial(self._run, action))
            self._entries[action] = [(command, applies)]

    def _with_keys(self, keys: tuple[Key | str, ...]) -> QAction | None:
        return next((action for action, each in self._entries.items() if keys and each[0][0].keys == keys), None)

    def _applying(self, action: QAction) -> Command | None:
        return next((command for command, applies in self._entries[action] if applies()), None)

    def _run(self, action: QAction, checked: bool = False) -> None:
        self._prepare()
        if command := self._applying(action):
            command.run()
        self.refresh()

    def refresh(self) -> None:
        for action in self._entries:
            command = self._applying(action)
            action.setEnabled(command is not None and command.enabled())
            if command is not None and command.checked is not None:
                action.setChecked(command.checked())


def _set_keys(action: QAction, keys: tuple[Key | str, ...]) -> None:
    sequences = [QKeySequence(key) for key in keys if isinstance(key, str)]
    sequences += [each for key in keys if isinstance(key, Key) for each in QKeySequence.keyBindings(key)]
    action.setShortcuts([each for at, each in enumerate(sequences) if each not in sequences[:at]])
    if sequences:
        action.setToolTip(f"{action.iconText()} ({action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)})")
