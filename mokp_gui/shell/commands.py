"""The window's own commands, and the places of the pages' commands among them."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

from mokp_gui import log
from mokp_gui.shell.files import recent_files
from mokp_gui.shell.menus import Menus
from mokp_gui.shell.toolbar import Step, ToolBar
from mokp_gui.widgets import theme
from mokp_gui.widgets.command import Command, Key
from mokp_gui.widgets.parts import caption

if TYPE_CHECKING:
    from mokp_gui.shell.main_window import MainWindow


class Commands:
    def __init__(self, window: MainWindow) -> None:
        self._window = window
        titles = ("&File", "&Edit", "&Solve", "&View", "&Help")
        self.menus = menus = Menus(window.menuBar(), titles, window.projects.finish_typing)
        menus.add(self._opening())
        self._recent = menus.menu("File/Open recen&t")
        window.files.recent_changed.connect(self._list_recent)
        self._list_recent()
        menus.add(window.files.commands)
        menus.add(self._saving())
        menus.add(window.exporter.commands)
        menus.add(self._general())
        for step in window.steps:
            menus.add(getattr(step.page, "commands", ()), partial(self._on, step.page))
        menus.add(self._last())
        steps = [menus.action(step.title.replace("&", "")) for step in window.steps]
        self.toolbar = ToolBar(menus.action("Undo"), menus.action("Redo"), window.status, steps)
        window.addToolBar(self.toolbar)

    def _on(self, page: QWidget) -> bool:
        return self._window.pages.currentWidget() is page

    def _started(self) -> bool:
        return not self._on(self._window.welcome)

    def _opening(self) -> list[Command]:
        files = self._window.files
        return [
            Command("File", "&New empty table", files.new, (Key.New,)),
            Command("File", "New &random problem…", files.new_random),
            Command("File", "New from pasted ta&ble…", files.new_from_pasted, ("Ctrl+Shift+V",)),
            Command("File", "&Open…", files.choose, (Key.Open,)),
            Command("File/Open e&xample", "&Three-year plan with funds", files.open_plan_example),
            Command("File/Open e&xample", "&Capital programme with one budget", files.open_capital_example),
            Command("File/Open e&xample", "&Worked example (4 projects)", files.open_worked_example),
        ]

    def _saving(self) -> list[Command]:
        files = self._window.files
        return [
            Command("File", "&Save", files.save, (Key.Save,), self._started),
            Command("File", "Save &as…", files.save_as, ("Ctrl+Shift+S",), self._started),
        ]

    def _list_recent(self) -> None:
        self._recent.clear()
        for path in recent_files():
            self._recent.addAction(caption(str(path), 80), partial(self._window.open_later, path))
        self._recent.setEnabled(not self._recent.isEmpty())

    def _general(self) -> list[Command]:
        window = self._window
        document, worker = window.document, window.worker
        return [
            Command("Edit", "&Undo", document.undo, (Key.Undo,), lambda: document.undo_text is not None),
            Command("Edit", "&Redo", document.redo, ("Ctrl+Y", Key.Redo), lambda: document.redo_text is not None),
            Command("Edit", "&Copy", window.copy, (Key.Copy,), self._started, starts_group=True),
            Command(
                "Edit",
                "&Paste",
                window.paste,
                (Key.Paste,),
                lambda: self._on(window.welcome) or self._on(window.projects),
            ),
            Command("Solve", "&Find the best plans", window.solve, ("F5", "Ctrl+Return"), window.can_solve),
            Command("Solve", "S&top", worker.stop, ("Esc",), lambda: worker.busy and not worker.stopping),
            Command("Solve", "&Keep searching", window.resume, enabled=window.can_resume),
            *(self._step(number, step) for number, step in enumerate(window.steps, 1)),
            Command(
                "View",
                "&Hide the previous results",
                document.forget_previous,
                enabled=lambda: document.decision.previous is not None,
                starts_group=True,
            ),
        ]

    def _step(self, number: int, step: Step) -> Command:
        def offered() -> bool:
            return self._started() and (step.offered() or self._on(step.page))

        show = partial(self._window.show_page, step.page)
        return Command("View", step.title, show, (f"Ctrl+{number}",), offered, checked=partial(self._on, step.page))

    def _last(self) -> list[Command]:
        window = self._window
        return [
            Command("File", "&Quit", window.close, ("Ctrl+Q",)),
            Command("Solve", "Solver s&ettings…", window.show_settings),
            Command("Solve", "Solver &details", window.show_details, (), lambda: window.document.result is not None),
            *(
                Command("View/The&me", look, partial(theme.choose, look), checked=partial(theme.is_chosen, look))
                for look in theme.CHOICES
            ),
            Command("Help", "&How it works", window.show_help, ("F1",)),
            Command("Help", "Open the &log", log.show),
            Command("Help", "&About", window.show_about),
        ]

    def refresh(self) -> None:
        document = self._window.document
        self.menus.refresh()
        self.toolbar.setVisible(self._started())
        for verb, what in (("Undo", document.undo_text), ("Redo", document.redo_text)):
            action = self.menus.action(verb)
            action.setText(f"&{verb} {caption(what or '')}".strip())
        self.toolbar.refresh()
