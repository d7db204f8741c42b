"""Asks what to export, and in which format."""

from dataclasses import dataclass

from PySide6.QtWidgets import QWidget

from mokp_gui.widgets.dialogs import FormDialog
from mokp_gui.widgets.parts import column, combo, fill, frame, label, shortened
from solver.exporting.export import Export, Scope


@dataclass(frozen=True)
class Format:
    title: str
    suffix: str
    about: str = ""
    plot: str = ""  # which, for a picture


_PICTURE, _DRAWING = "A picture for slides.", "A drawing that stays sharp at any size."
REPORTS = {"pdf": Format("PDF", ".pdf"), "html": Format("Web page", ".html")}
FORMATS = {
    "xlsx": Format("Excel workbook", ".xlsx", "A summary, and your table with what is funded."),
    "report": Format("Report, as PDF or web page", "", "For a board: one page, and then the detail."),
    "csv": Format("CSV", ".csv", "Plain numbers, for any other program."),
    "clipboard": Format("Copy to the clipboard", "", "To paste into a spreadsheet."),
    "scatter.png": Format("Scatter plot, PNG", ".png", _PICTURE, "scatter"),
    "scatter.svg": Format("Scatter plot, SVG", ".svg", _DRAWING, "scatter"),
    "parallel.png": Format("Line plot, PNG", ".png", _PICTURE, "parallel"),
    "parallel.svg": Format("Line plot, SVG", ".svg", _DRAWING, "parallel"),
    "json": Format("JSON", ".json", "Every figure, for programmers."),
    "knp": Format("Research format, knp", ".knp", "For comparing with other solvers."),
}


class ExportDialog(FormDialog):
    def __init__(self, parent: QWidget, export: Export) -> None:
        super().__init__(parent, "Export", "Export")
        self.formats, self.scopes = combo("Format", 28), combo("Plans", 28)
        offered = (kind for kind in FORMATS if kind != "report" or export.entry is not None)
        fill(self.formats, [(FORMATS[kind].title, kind) for kind in offered], "xlsx")
        scopes = _scopes(export)
        fill(self.scopes, scopes, scopes[0][1])
        self._about = label(look="muted")
        self.form.addRow("&Format", self.formats)
        self.form.addRow("", self._about)
        self.form.addRow("&Plans", self.scopes)
        if export.caveats_on("list"):
            warning = label(" ".join([*export.caveats_on("list"), "The export will say so."]), wrap=True)
            self.form.addRow(frame(column(warning, margin=8), "banner"))
        for box in (self.formats, self.scopes):
            box.currentIndexChanged.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        self.kind: str = self.formats.currentData()
        self.scope: Scope = self.scopes.currentData()
        self._about.setText(FORMATS[self.kind].about)
        self.scopes.setEnabled(self.kind != "report" and not FORMATS[self.kind].plot)


def _scopes(export: Export) -> list[tuple[str, Scope]]:
    """Those that hold a plan."""
    entry, decision = export.entry, export.decision
    shown = int(decision.view.shown.sum())
    name = f": {shortened(entry.name, 24)}" if entry and entry.name else ""
    choices: list[tuple[str, Scope, int]] = [
        (f"Your plan{name}", "choice", entry is not None),
        (f"The shortlist ({len(decision.shortlist):,})", "shortlist", len(decision.shortlist)),
        (f"Those shown ({shown:,})", "shown", shown),
        (f"All that were found ({len(export.space):,})", "front", len(export.space)),
    ]
    return [(words, scope) for words, scope, count in choices if count]
