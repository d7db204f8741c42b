"""The menus and the toolbar."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QSizePolicy, QWidget

from mokp_gui.document.files import recent_files
from mokp_gui.widgets import theme
from mokp_gui.widgets.parts import caption

if TYPE_CHECKING:
    from mokp_gui.shell.main_window import MainWindow

Key = QKeySequence.StandardKey


def _add(menu: QMenu, text: str, run: Callable[[], object], *keys: Key | str) -> QAction:
    action = menu.addAction(text)
    sequences = [QKeySequence(key) for key in keys if isinstance(key, str)]
    sequences += [each for key in keys if isinstance(key, Key) for each in QKeySequence.keyBindings(key)]
    action.setShortcuts([each for at, each in enumerate(sequences) if each not in sequences[:at]])
    if sequences:
        action.setToolTip(f"{action.iconText()} ({action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)})")
    action.triggered.connect(lambda: run())
    return action


class Commands:
    def __init__(self, window: MainWindow) -> None:
        self._window = window
        bar = window.menuBar()
        self._file_menu(bar.addMenu("&File"))
        self._edit_menu(bar.addMenu("&Edit"))
        self._solve_menu(bar.addMenu("&Solve"))
        self._view_menu(bar.addMenu("&View"))
        _add(bar.addMenu("&Help"), "&How it works", window.show_help, "F1")
        self._toolbar()

    def _file_menu(self, menu: QMenu) -> None:
        window, files = self._window, self._window.files
        _add(menu, "&New empty table", files.new, Key.New)
        _add(menu, "New &random problem…", files.new_random)
        _add(menu, "New from &pasted table…", files.paste, "Ctrl+Shift+V")
        self.open = _add(menu, "&Open…", files.choose, Key.Open)
        self.recent = menu.addMenu("Open recen&t")
        files.recent_changed.connect(self._list_recent)
        self._list_recent()
        examples = menu.addMenu("Open e&xample")
        _add(examples, "&Capital programme (40 projects)", files.open_capital_example)
        _add(examples, "&Worked example (4 projects)", files.open_worked_example)
        menu.addSeparator()
        self.save = _add(menu, "&Save", window.after_typing(files.save), Key.Save)
        self.save_as = _add(menu, "Save &as…", window.after_typing(files.save_as), "Ctrl+Shift+S")
        self.export = _add(menu, "&Export…", window.export, "Ctrl+E")
        menu.addSeparator()
        _add(menu, "&Quit", window.close, "Ctrl+Q")

    def _list_recent(self) -> None:
        for action in self.recent.actions():
            self.recent.removeAction(action)
            action.deleteLater()
        for path in recent_files():
            _add(self.recent, caption(str(path), 80), partial(self._window.files.open, path))
        self.recent.setEnabled(not self.recent.isEmpty())

    def _edit_menu(self, menu: QMenu) -> None:
        window, history, page = self._window, self._window.document.history, self._window.projects
        self.undo = _add(menu, "&Undo", history.undo, Key.Undo)
        self.redo = _add(menu, "&Redo", history.redo, "Ctrl+Y", Key.Redo)
        for action in (self.undo, self.redo):
            action.setIconText(action.iconText())
        menu.addSeparator()
        self.editing = [
            _add(menu, "Cu&t", page.table.cut, Key.Cut),
            _add(menu, "&Copy", window.copy, Key.Copy),
            _add(menu, "&Paste", window.paste, Key.Paste),
            _add(menu, "&Find project", page.search.setFocus, Key.Find),
            menu.addSeparator(),
            _add(menu, "&Add project", page.table.add_project, "Ctrl+Shift+A"),
            _add(menu, "Dup&licate projects", page.table.duplicate, "Ctrl+Shift+D"),
            _add(menu, "&Delete projects", page.table.delete, "Ctrl+-"),
            _add(menu, "Add cr&iterion…", partial(page.settings.add_column, "max")),
            _add(menu, "Add rul&e…", page.rules.add, "Ctrl+R"),
            _add(menu, "Set the &budget", page.settings.edit_budget, "Ctrl+B"),
        ]
        self.copy, self.paste = self.editing.pop(1), self.editing.pop(1)

    def _solve_menu(self, menu: QMenu) -> None:
        window = self._window
        self.solve = _add(menu, "&Solve", window.solve, "F5", "Ctrl+Return")
        self.solve.setIconText("▶ Solve")
        self.stop = _add(menu, "S&top", window.worker.stop, "Esc")
        self.resume = _add(menu, "&Continue", window.resume)
        menu.addSeparator()
        _add(menu, "Solver s&ettings…", window.show_settings)
        self.details = _add(menu, "Solver &details", window.show_details)

    def _view_menu(self, menu: QMenu) -> None:
        window = self._window
        self.projects = _add(menu, "&Projects", partial(window.show_page, window.projects), "Ctrl+1")
        self.tradeoffs = _add(menu, "&Trade-offs", partial(window.show_page, window.tradeoffs), "Ctrl+2")
        menu.addSeparator()
        self.shortlist = _add(
            menu, "&Shortlist the selected portfolio", window.tradeoffs.portfolio.toggle_shortlisted, "Ctrl+D"
        )
        self.forget = _add(menu, "&Hide the previous front", window.document.forget_previous)
        looks = menu.addMenu("T&heme")
        themes = [_add(looks, choice, partial(theme.choose, choice)) for choice in theme.CHOICES]
        for actions in (themes, [self.projects, self.tradeoffs]):
            group = QActionGroup(window)
            for action in actions:
                action.setCheckable(True)
                action.setChecked(action.text() == theme.chosen())
                group.addAction(action)

    def _toolbar(self) -> None:
        self.toolbar = bar = self._window.addToolBar("Main")
        bar.setMovable(False)
        bar.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        bar.addActions([self.open, self.save, self.undo, self.redo])
        bar.addSeparator()
        bar.addActions([self.solve, self.export])
        gap = QWidget()
        gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        bar.addWidget(gap)
        bar.addActions([self.projects, self.tradeoffs])

    def refresh(self) -> None:
        window = self._window
        document, solving, page = window.document, window.worker.solving, window.pages.currentWidget()
        result, history = document.result, document.history
        started = page is not window.welcome
        self.toolbar.setVisible(started)
        for action in (self.save, self.save_as, self.projects, self.tradeoffs, self.copy):
            action.setEnabled(started)
        for action in self.editing:
            action.setEnabled(page is window.projects)
        for action, verb, possible, what in (
            (self.undo, "&Undo", history.canUndo(), history.undoText()),
            (self.redo, "&Redo", history.canRedo(), history.redoText()),
        ):
            action.setEnabled(possible)
            action.setText(f"{verb} {what}".strip())
        self.paste.setEnabled(page is not window.tradeoffs)
        self.solve.setEnabled(started and (not solving or document.out_of_date))
        self.stop.setEnabled(solving)
        self.resume.setEnabled(window.can_resume())
        self.export.setEnabled(result is not None and len(result.front) > 0)
        self.details.setEnabled(result is not None)
        self.shortlist.setEnabled(page is window.tradeoffs and document.view.selected is not None)
        self.forget.setEnabled(document.work.previous is not None)
        (self.tradeoffs if page is window.tradeoffs else self.projects).setChecked(True)
        self._emphasise(self.solve, result is None or document.out_of_date)

    def _emphasise(self, action: QAction, is_next_step: bool) -> None:
        widget, look = self.toolbar.widgetForAction(action), "primary" if is_next_step else ""
        if widget is not None and widget.property("look") != look:
            widget.setProperty("look", look)
            widget.style().unpolish(widget)
            widget.style().polish(widget)
