"""Opening, importing and saving, and the list of recent files."""

import json
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QLocale, QObject, Signal
from PySide6.QtWidgets import QApplication, QWidget

from mokp_gui import places
from mokp_gui.document.background import wait_for
from mokp_gui.document.document import Document
from mokp_gui.importing.dialog import ImportDialog
from mokp_gui.shell.solver_dialogs import RandomDialog
from mokp_gui.widgets.dialogs import ask, choose_file, tell, telling
from solver.importing import reader
from solver.importing.source import Source
from solver.project import edits
from solver.project.decision import Work
from solver.project.table import project_of
from solver.storage.atomic import write_atomically
from solver.storage.project_file import dump_work

_MOST_RECENT = 8
_OPENS = f"Projects and tables ({' '.join(f'*{suffix}' for suffix in reader.SUFFIXES)});;All files (*)"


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

    def may_discard(self) -> bool:
        if not self._document.unsaved:
            return True
        text = f'Save the changes to "{self._document.name}" first?'
        answer = ask(self._window, "Unsaved changes", text, "Save", "Discard", "Cancel")
        return self.save() if answer == "Save" else answer == "Discard"

    def _open(self, work: Work, name: str) -> bool:
        if allowed := self.may_discard():
            self._document.open(work, name)
        return allowed

    def new(self) -> None:
        self._open(Work(edits.empty_project("comma" if QLocale().decimalPoint() == "," else "point")), "Untitled")

    def new_random(self) -> None:
        dialog = RandomDialog(self._window)
        if dialog.run():
            self._open(Work(project_of(dialog.generated)), "Random problem")

    def open_capital_example(self) -> None:
        project = reader.read_project(places.RESOURCES / "examples" / "capital-programme.csv", reader.Options(), [])
        project = edits.set_role(replace(project, budget="6,000,000"), project.find_column("Staff"), "info")
        project = edits.current_from_column(project, project.find_column("In current plan"))
        project = edits.delete_column(project, project.find_column("In current plan"))
        if self._open(Work(project), "Capital programme (made-up example)"):
            self.example_opened.emit()

    def open_worked_example(self) -> None:
        project = reader.read_project(places.RESOURCES / "examples" / "worked-example.knp", reader.Options(), [])
        if self._open(Work(project), "Worked example (made up)"):
            self.example_opened.emit()

    def choose(self) -> None:
        if path := choose_file(self._window, "Open", _OPENS):
            self.open(path)

    def open(self, path: Path) -> None:
        if not self.may_discard():
            return
        with telling(self._window, "Cannot open the file"), reader.naming(path.name):
            source = wait_for(self._window, "Reading the file…", lambda: reader.open_source(path))
            if source.work is not None and path.suffix.lower() != ".pb":
                self._document.open(source.work, path.stem, path.absolute() if path.suffix.lower() == ".mokp" else None)
                if source.notices:
                    tell(self._window, "About this file", "\n".join(source.notices))
            elif not self._import(source, path):
                return
            self._remember(path)

    def paste(self) -> None:
        text = QApplication.clipboard().text()
        if not text.strip():
            tell(self._window, "Nothing to paste", "Copy a table in your spreadsheet first, with its header row.")
        elif self.may_discard():
            with telling(self._window, "Cannot read the pasted table"):
                self._import(wait_for(self._window, "Reading the table…", lambda: reader.pasted_source(text)), None)

    def _import(self, source: Source, path: Path | None) -> bool:
        dialog = ImportDialog(self._window, source, path)
        if not dialog.run():
            return False
        self._document.open(
            Work(dialog.finished_project()), "Pasted table" if path is None else path.stem, unsaved=True
        )
        return True

    def save(self) -> bool:
        return self.save_as() if self._document.path is None else self._write(self._document.path)

    def save_as(self) -> bool:
        path = choose_file(self._window, "Save project", "MOKP project (*.mokp)", f"{self._document.name}.mokp")
        if path is not None and path.suffix.lower() != ".mokp":
            # Never over the spreadsheet that the project came from.
            path = path.with_name(f"{path.name}.mokp")
            if path.exists() and ask(self._window, "Save", f"Replace {path.name}?", "Replace", "Cancel") == "Cancel":
                return False
        return path is not None and self._write(path)

    def _write(self, path: Path) -> bool:
        work = self._document.work
        with telling(self._window, "Cannot save"):
            wait_for(self._window, "Saving…", lambda: write_atomically(path, dump_work(work)))
            self._document.mark_saved(work, path)
            self._remember(path)
            self.saved.emit(f"Saved {path}")
            return True
        return False

    def _remember(self, path: Path) -> None:
        paths = list(dict.fromkeys([path.absolute(), *recent_files()]))[:_MOST_RECENT]
        places.settings().setValue("recent", json.dumps([str(each) for each in paths]))
        self.recent_changed.emit()
