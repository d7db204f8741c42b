"""Asks what to export and how, and does it."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np
from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QApplication, QButtonGroup, QRadioButton, QWidget

from mokp_gui.document.background import wait_for
from mokp_gui.document.document import Document
from mokp_gui.export.pictures import plot_file
from mokp_gui.export.report import report_pdf, report_pictures
from mokp_gui.plots.scene import Scene, scene_of
from mokp_gui.widgets.dialogs import FormDialog, choose_file
from mokp_gui.widgets.parts import STRETCH, caption, column, frame, label, row
from solver.errors import InputError
from solver.exporting import writer
from solver.exporting.export import Export
from solver.exporting.text_out import as_csv
from solver.project.shortlist import selected_entry
from solver.storage.atomic import write_atomically

# Each format's words and file suffix.
_FORMATS = {
    "pdf": ("Report (PDF)", ".pdf"),
    "xlsx": ("Excel workbook", ".xlsx"),
    "csv": ("CSV", ".csv"),
    "json": ("JSON", ".json"),
    "knp": ("Research format (knp)", ".knp"),
    "clipboard": ("Copy to the clipboard", ""),
    "scatter.png": ("Scatter plot (PNG)", ".png"),
    "scatter.svg": ("Scatter plot (SVG)", ".svg"),
    "parallel.png": ("Parallel coordinates (PNG)", ".png"),
    "parallel.svg": ("Parallel coordinates (SVG)", ".svg"),
}


def export_of(document: Document, scope: str) -> Export:
    """The choice is the shortlist's marked entry, or else the selected portfolio."""
    work, result = document.work, document.result
    assert result is not None
    space = result.space
    entry = next((entry for entry in work.shortlist if entry.chosen), None)
    if entry is None and document.view.selected is not None:
        at = selected_entry(work)
        entry = (
            result.entry_for(document.view.selected, f"Portfolio {document.view.selected + 1:,}")
            if at is None
            else work.shortlist[at]
        )
    choice = None if entry is None else result.chosen(entry.rows)
    if scope in ("front", "shown"):
        order = document.view.ranking.order(space)
        order = np.arange(len(space)) if order is None else order
        portfolios = space.chosen[order[document.shown[order]] if scope == "shown" else order]
    else:
        entries = work.shortlist if scope == "shortlist" else [] if entry is None else [entry]
        portfolios = np.array([result.chosen(each.rows) for each in entries], np.bool_).reshape(-1, len(result.rows))
    filters = tuple(words for words, _ in document.view.filters.described(space))
    return Export(result, portfolios, choice, scope, entry, work.shortlist, filters, document.out_of_date)


def _decimal_point() -> str:
    return "," if QLocale().decimalPoint() == "," else "."


def copy_choice(document: Document) -> str:
    """Put the selected portfolio on the clipboard, and say so."""
    result, selected = document.result, document.view.selected
    assert result is not None and selected is not None
    chosen = result.space.chosen[selected]
    export = Export(result, chosen[None], chosen, "choice", out_of_date=document.out_of_date)
    QApplication.clipboard().setText(as_csv(export, "\t", _decimal_point()))
    return f"Copied the projects of portfolio {selected + 1:,}."


class ExportDialog(FormDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent, "Export", "Export")
        self._window, self._document = parent, document
        # Taken now, so that a solve that is still running cannot change what the dialog promises.
        self._exports = {scope: export_of(document, scope) for scope in ("choice", "shortlist", "shown", "front")}
        self._scene = scene_of(document)
        choice = self._exports["choice"]
        counts = {scope: len(export.portfolios) for scope, export in self._exports.items()}
        marked = choice.entry is not None and choice.entry.chosen
        words = {
            "choice": f"The {'choice' if marked else 'selected one'}: {caption(choice.choice_name, 28) or 'none'}",
            "shortlist": f"The shortlist ({counts['shortlist']:,})",
            "shown": f"The shown portfolios ({counts['shown']:,})",
            "front": f"The whole front ({counts['front']:,})",
        }
        self.formats = self._radios({kind: text for kind, (text, _) in _FORMATS.items()})
        self.scopes = self._radios(words)
        for scope, radio in self.scopes.items():
            radio.setEnabled(counts[scope] > 0)
        self.formats["pdf"].setEnabled(counts["choice"] > 0)
        self._about = label(look="muted", wrap=True)
        self._what = frame(column(label("Portfolios", "heading"), *self.scopes.values()))
        left = column(label("Format", "heading"), *self.formats.values())
        self.form.addRow(row(left, column(self._what, self._about, STRETCH, spacing=14), spacing=30))
        if choice.caveats:
            self.form.addRow(
                frame(
                    column(label(" ".join([*choice.caveats, "The export will say so."]), wrap=True), margin=8), "banner"
                )
            )
        for radios in (self.scopes, self.formats):
            first = next(radio for radio in radios.values() if radio.isEnabled())
            first.setChecked(True)
            first.setFocus()
        self._refresh()

    def _radios(self, words: dict[str, str]) -> dict[str, QRadioButton]:
        group = QButtonGroup(self)
        radios = {key: QRadioButton(text) for key, text in words.items()}
        for radio in radios.values():
            group.addButton(radio)
        group.buttonClicked.connect(self._refresh)
        return radios

    def _refresh(self) -> None:
        self._kind, self._scope = (
            next(k for k, r in radios.items() if r.isChecked()) for radios in (self.formats, self.scopes)
        )
        self._what.setEnabled(self._kind != "pdf" and "." not in self._kind)
        about = {
            "pdf": "The choice, its projects, its place on the front, the shortlist, and the rules and filters.",
            "xlsx": "Sheets for a summary, the chosen projects with all their columns, the shortlist and the front.",
        }
        self._about.setText(about.get(self._kind, ""))

    def export(self) -> str:
        """Ask where, write, and say what was done."""
        kind, (words, suffix) = self._kind, _FORMATS[self._kind]
        export = self._exports[self._scope if self._what.isEnabled() else "choice"]
        if kind == "clipboard":
            QApplication.clipboard().setText(
                wait_for(self._window, "Copying…", lambda: as_csv(export, "\t", _decimal_point()))
            )
            return "Copied to the clipboard."
        stem = re.sub(r'[\\/:*?"<>|]', "", self._document.name)
        topic = {"pdf": "report"}.get(kind, kind.partition(".")[0] if "." in kind else export.scope)
        path = choose_file(self._window, "Export", f"{words.partition(' (')[0]} (*{suffix})", f"{stem} {topic}{suffix}")
        if path is None:
            return ""
        if path.suffix.lower() == ".mokp":
            raise InputError(f"{path.name} names a project file. End the export's name in {suffix}.")
        self._write(export, path)
        return f"Exported {path}"

    def _write(self, export: Export, path: Path) -> None:
        kind, title = self._kind, self._document.name
        assert self._scene is not None
        scene: Scene = self._scene
        if "." in kind:
            picture = plot_file(kind.partition(".")[0], _FORMATS[kind][1], scene, export.caveats)
            write_atomically(path, picture)
        elif kind == "pdf":
            assert export.choice is not None
            pictures = report_pictures(
                replace(scene, selected=export.space.steps_of(export.choice), selected_words=export.choice_name[:20])
            )
            wait_for(
                self._window, "Writing the report…", lambda: write_atomically(path, report_pdf(export, title, pictures))
            )
        else:
            if kind == "xlsx" and export.scope == "choice":
                export = self._exports["front"]
            wait_for(self._window, "Exporting…", lambda: writer.write_export(export, path, kind, _decimal_point()))
