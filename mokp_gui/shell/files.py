"""Opening, importing and saving, and the list of recent files."""

import json
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QLocale, QObject, Signal
from PySide6.QtWidgets import QApplication, QWidget

from mokp_gui import places
from mokp_gui.document.background import wait_for
from mokp_gui.document.document import Document
from mokp_gui.importing.dialog import ImportDialog
from mokp_gui.importing.reload_dialog import ReloadDialog
from mokp_gui.shell.example import three_year_plan
from mokp_gui.shell.solver_dialogs import RandomDialog
from mokp_gui.widgets.command import Command
from mokp_gui.widgets.dialogs import ask, choose_file, tell, telling
from solver.errors import InputError
from solver.importing import reader
from solver.importing.formats.source import Source
from solver.importing.formats.sources import SUFFIXES, open_source, pasted_source
from solver.importing.notices import in_window
from solver.importing.reload import updates
from solver.session.decision import Decision
from solver.session.scenarios import rules_lost
from solver.storage.saving import fingerprint_of, save_decision
from solver.table import edits
from solver.table.table import Table, table_of

_MOST_RECENT = 8
_OPENS = f"Projects and tables ({' '.join(f'*{suffix}' for suffix in SUFFIXES)});;All files (*)"


def recent_files() -> list[Path]:
    with suppress(ValueError, TypeError):
        return [Path(name) for name in json.loads(str(places.settings().value("recent", "[]")))]
    return []


class Files(QObject):
    recent_changed = Signal()
    example_opened = Signal()
    saved = Signal(str)

    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window)
        self._window, self._document = window, document
        self._on_disk: str | None = None  # the fingerprint of the project's file, as opened or last saved
        document.leaving.connect(self._forget_file)
        self.commands = [
            Command("File", "Re&load the table…", self.reload, ("Ctrl+Shift+R",), self._has_table, starts_group=True),
            Command("File", "Reload from another &file…", self.reload_from, enabled=self._has_table),
        ]

    def _has_table(self) -> bool:
        return bool(self._document.table.rows)

    def _forget_file(self) -> None:
        self._on_disk = None

    def may_discard(self) -> bool:
        if not self._document.unsaved:
            return True
        text = f'Save the changes to "{self._document.name}" first?'
        answer = ask(self._window, "Unsaved changes", text, "Save", "Discard", "Cancel")
        return self.save() if answer == "Save" else answer == "Discard"

    def _open(self, decision: Decision, name: str) -> bool:
        if allowed := self.may_discard():
            self._document.open(decision, name)
        return allowed

    def new(self) -> None:
        self._open(Decision(edits.empty_table("comma" if QLocale().decimalPoint() == "," else "point")), "Untitled")

    def new_random(self) -> None:
        dialog = RandomDialog(self._window)
        if dialog.run():
            self._open(Decision(table_of(dialog.generated)), "Random problem")

    def open_capital_example(self) -> None:
        table = reader.read_table(places.RESOURCES / "examples" / "capital-programme.csv", reader.Options(), [])
        table = edits.set_role(replace(table, budget="6,000,000"), table.find_column("Staff"), "info")
        table = edits.current_from_column(table, table.find_column("In current plan"))
        self._open_example(
            edits.delete_column(table, table.find_column("In current plan")), "Capital programme (made-up example)"
        )

    def open_plan_example(self) -> None:
        self._open_example(three_year_plan(), "Three-year plan (made-up example)")

    def open_worked_example(self) -> None:
        table = reader.read_table(places.RESOURCES / "examples" / "worked-example.knp", reader.Options(), [])
        self._open_example(table, "Worked example (made up)")

    def _open_example(self, table: Table, name: str) -> None:
        if self._open(Decision(replace(table, origin=None)), name):
            self.example_opened.emit()

    def choose(self) -> None:
        if path := choose_file(self._window, "Open", _OPENS):
            self.open(path)

    def open(self, path: Path) -> None:
        if not self.may_discard():
            return
        is_project = path.suffix.lower() == ".mokp"
        fingerprint = wait_for(self._window, "Reading…", lambda: fingerprint_of(path)) if is_project else None
        source = self._source(path, lambda: open_source(path))
        if source is None:
            return
        if source.decision is not None and path.suffix.lower() != ".pb":
            wait_for(self._window, "Reading…", source.decision.prepared)
            self._document.open(source.decision, path.stem, path.absolute() if is_project else None)
            self._on_disk = fingerprint
            if source.notices:
                tell(self._window, "About this file", "\n".join(notice.in_window for notice in source.notices))
        elif not self._import(source):
            return
        self._remember(path)

    def _source(self, path: Path | None, read: Callable[[], Source]) -> Source | None:
        """None, once the user is told why, if it cannot be read."""
        try:
            return wait_for(self._window, "Reading…", read)
        except InputError as error:
            title = "Cannot read the pasted table" if path is None else "Cannot open the file"
            tell(self._window, title, in_window(error) if path is None else f"{path.name}: {in_window(error)}")
            return None

    def paste(self) -> None:
        """A table under the project's own headers updates it. Any other starts a new project."""
        text = QApplication.clipboard().text()
        if not updates.has_headers(self._document.table, text):
            self.new_from_pasted()
        elif source := self._source(None, lambda: pasted_source(text)):
            self._update(source)

    def new_from_pasted(self) -> None:
        text = QApplication.clipboard().text()
        if not text.strip():
            tell(self._window, "Nothing to paste", "Copy a table in your spreadsheet first, with its header row.")
        elif self.may_discard() and (source := self._source(None, lambda: pasted_source(text))):
            self._import(source)

    def _import(self, source: Source) -> bool:
        dialog = ImportDialog(self._window, source)
        if accepted := dialog.run():
            self._document.open(
                Decision(dialog.finished_table()), Path(source.path).stem or "Pasted table", unsaved=True
            )
        return accepted

    def reload(self) -> None:
        """From the file that the table came from, or from one that is chosen if that is not known."""
        path = updates.source_path(self._document.table, self._document.path)
        if path is None:
            self.reload_from()
        else:
            self._reload(path)

    def reload_from(self) -> None:
        if path := choose_file(self._window, "Reload the table from", _OPENS):
            self._reload(path)

    def _reload(self, path: Path) -> None:
        plan = updates.plan_of(self._document.table)
        if source := self._source(path, lambda: updates.open_newer(path, plan)):
            self._update(source)

    def _update(self, source: Source) -> None:
        dialog = ReloadDialog(self._window, self._document.table, source, self._document.decision)
        if dialog.run() and dialog.reloaded is not None:
            lost = rules_lost(self._document.decision, dialog.reloaded.table)
            if not lost or ask(self._window, "Reload", "\n".join(lost), "Reload", "Cancel") == "Reload":
                self._document.edit("reloading" if source.path else "pasting", dialog.reloaded.table)

    def save(self) -> bool:
        path = self._document.path
        if path is None:
            return self.save_as()
        if wait_for(self._window, "Saving…", lambda: fingerprint_of(path)) in (None, self._on_disk):
            return self._write(path)
        # Recovered work does not know the file as it was opened.
        changed = "has been changed" if self._on_disk else "may have been changed"
        text = (
            f"{path.name} {changed} elsewhere since you opened or last saved it. "
            "Save your work under another name to keep both, or overwrite those changes."
        )
        answer = ask(self._window, "Save", text, "Save as…", "Overwrite", "Cancel")
        return self.save_as() if answer == "Save as…" else answer == "Overwrite" and self._write(path)

    def save_as(self) -> bool:
        path = choose_file(self._window, "Save project", "MOKP project (*.mokp)", f"{self._document.name}.mokp")
        if path is not None and path.suffix.lower() != ".mokp":
            # Never over the spreadsheet that the project came from.
            path = path.with_name(f"{path.name}.mokp")
            if path.exists() and ask(self._window, "Save", f"Replace {path.name}?", "Replace", "Cancel") == "Cancel":
                return False
        return path is not None and self._write(path)

    def _write(self, path: Path) -> bool:
        decision = self._document.decision
        with telling(self._window, "Cannot save"):
            notices, self._on_disk = wait_for(
                self._window, "Saving…", lambda: (save_decision(path, decision), fingerprint_of(path))
            )
            self._document.mark_saved(decision, path)
            self._remember(path)
            self.saved.emit(f"Saved {path}")
            if notices:
                tell(self._window, "Saved", "\n".join(notices))
            return True
        return False

    def _remember(self, path: Path) -> None:
        paths = list(dict.fromkeys([path.absolute(), *recent_files()]))[:_MOST_RECENT]
        places.settings().setValue("recent", json.dumps([str(each) for each in paths]))
        self.recent_changed.emit()
