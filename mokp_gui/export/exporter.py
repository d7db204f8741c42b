"""The commands that export: each asks what it needs, and then hands a snapshot to a job."""

import re
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QLocale, QObject, Signal
from PySide6.QtWidgets import QApplication, QWidget

from mokp_gui.document.background import wait_for
from mokp_gui.document.document import Document
from mokp_gui.document.jobs import Job, Task
from mokp_gui.export.delivery import Delivery, Make, watching
from mokp_gui.export.format_dialog import FORMATS, REPORTS, ExportDialog, Format
from mokp_gui.export.paper import typeset
from mokp_gui.export.pictures import plot_image, plot_svg, png_of
from mokp_gui.export.report_dialog import ReportDialog, report_of
from mokp_gui.plots.scene import Scene, scene_of
from mokp_gui.widgets.command import Command
from mokp_gui.widgets.dialogs import ask, choose_file, telling
from solver.choice.result import Entry
from solver.errors import InputError
from solver.exporting.csv_out import as_csv
from solver.exporting.export import Export, export_of
from solver.exporting.html_out import as_html
from solver.exporting.report import NOTE, SECONDS_A_SEARCH, Contents, Press
from solver.exporting.writer import file_content
from solver.session import shortlist

_SUFFIXES = {".mokp", ".txt", ".xls", ".htm", *(each.suffix for each in (FORMATS | REPORTS).values())}


class Exporter(QObject):
    noted = Signal(str)

    def __init__(self, window: QWidget, document: Document) -> None:
        super().__init__(window)
        self._window, self._document = window, document
        self._press: Press | None = None  # of the last report
        self._writing, self._solving = Job(document, needs_solver=False), Job(document)
        self.commands = [
            Command("File", "Re&port…", self.report, ("Ctrl+P",), self._has_choice, starts_group=True),
            Command("File", "&Workbook…", self.workbook, (), self._has_choice),
            Command("File", "&Export…", self.export, ("Ctrl+E",), self._has_portfolios),
        ]

    def _has_portfolios(self) -> bool:
        return self._document.result is not None and len(self._document.result.front) > 0

    def _has_choice(self) -> bool:
        document = self._document
        return self._has_portfolios() and (document.decision.marked is not None or document.view.selected is not None)

    def _export(self) -> Export:
        return export_of(self._document.decision, "choice", self._document.settings.effort(None, SECONDS_A_SEARCH))

    def report(self) -> None:
        if self._has_choice():
            self._report(self._export())

    def workbook(self) -> None:
        if self._has_choice():
            self._data(self._export(), "xlsx")

    def export(self) -> None:
        """The snapshot comes first, so that a search that is still running cannot change what the dialog promises."""
        export, scene = self._export(), scene_of(self._document)
        dialog = ExportDialog(self._window, export)
        if scene is None or not dialog.run():
            return
        if dialog.kind == "report":
            self._report(export)
        elif FORMATS[dialog.kind].plot:
            self._plot(export, scene, FORMATS[dialog.kind])
        else:
            self._data(export_of(export.decision, dialog.scope, export.effort), dialog.kind)

    def copy_choice(self) -> None:
        """Put the selected portfolio's projects on the clipboard."""
        result, selected = self._document.result, self._document.view.selected
        if result is not None and selected is not None:
            export = replace(self._export(), entry=result.entry_for(selected, ""))
            text = wait_for(self._window, "Copying…", lambda: as_csv(export, "\t", _decimal_point()))
            QApplication.clipboard().setText(text)
            self.noted.emit("Copied the plan's projects.")

    def _report(self, export: Export) -> None:
        assert export.entry is not None
        press = self._press = Press(export, self._press)
        dialog = ReportDialog(self._window, press, self._writing, self._solving)
        accepted = dialog.run()
        kind, contents, note = dialog.kind, dialog.contents, dialog.note.toPlainText()
        if contents != Contents.noted_in(export.decision.notes):
            self._document.set_note(NOTE, contents.as_note())
        if note != export.entry.note:
            self._keep_note(export.entry, note)

        def make(task: Task) -> bytes:
            press.search(contents, task.stop)
            report, watch = report_of(press, contents, note, task), watching(task)
            return as_html(report, watch) if kind == "html" else typeset(report, watch).as_pdf(watch)

        if accepted:
            job = self._solving if press.needs_search(contents) else self._writing
            self._save(REPORTS[kind], contents.title.strip() or f"{self._document.name} report", make, job)

    def _keep_note(self, entry: Entry, note: str) -> None:
        """A note lives in the shortlist, so a portfolio that was only selected joins it."""
        decision = self._document.decision
        entries = shortlist.with_entry(decision, entry.funding, "Proposal")
        noted = (replace(each, note=note) if each.funding == entry.funding else each for each in entries)
        self._document.edit_shortlist("Write the reason", tuple(noted))

    def _plot(self, export: Export, scene: Scene, kind: Format) -> None:
        """It is drawn here, since the scatter plot is a widget."""
        name = f"{self._document.name} {kind.plot}"
        if kind.suffix == ".png":
            image = plot_image(kind.plot, scene, export.caveats_on("list"))
            self._save(kind, name, lambda task: png_of(image), self._writing)
        else:
            drawing = plot_svg(kind.plot, scene, export.caveats_on("list"))
            self._save(kind, name, lambda task: drawing, self._writing)

    def _data(self, export: Export, kind: str) -> None:
        point = _decimal_point()

        def make(task: Task) -> bytes:
            watched = replace(export, watch=watching(task), effort=replace(export.effort, stop=task.stop))
            if kind == "clipboard":
                return as_csv(watched, "\t", point).encode(errors="replace")
            return file_content(watched, kind, point)

        self._save(
            FORMATS[kind],
            f"{self._document.name} {export.scope}",
            make,
            self._solving if kind == "xlsx" else self._writing,
        )

    def _save(self, kind: Format, name: str, make: Make, job: Job) -> None:
        with telling(self._window, "Cannot export"):
            path = self._ask_path(kind, name) if kind.suffix else None
            if path is not None or not kind.suffix:
                self.noted.emit(Delivery(self._window, job, make, path).run())

    def _ask_path(self, kind: Format, name: str) -> Path | None:
        """Its extension is always the format's."""
        suggested = re.sub(r'[\\/:*?"<>|\x00-\x1f]', "", name)[:80] + kind.suffix
        typed = choose_file(self._window, "Export", f"{kind.title} (*{kind.suffix})", suggested)
        if typed is None:
            return None
        path = typed
        if typed.suffix.lower() != kind.suffix:
            path = typed.with_name((typed.stem if typed.suffix.lower() in _SUFFIXES else typed.name) + kind.suffix)
        origin = self._document.table.origin
        if origin is not None and origin.path and path.resolve() == Path(origin.path).resolve():
            raise InputError(f"{path.name} is the file that the projects came from. Give the export another name.")
        question = f"The export will be named {path.name}, and that file exists. Replace it?"
        if path != typed and path.exists() and ask(self._window, "Export", question, "Replace", "Cancel") != "Replace":
            return None
        return path


def _decimal_point() -> str:
    return "," if QLocale().decimalPoint() == "," else "."
