"""Asks what to export, and in which format."""

from dataclasses import dataclass

from PySide6.QtWidgets import QButtonGroup, QGridLayout, QRadioButton, QWidget

from mokp_gui.widgets.dialogs import FormDialog
from mokp_gui.widgets.parts import STRETCH, caption, column, frame, label, row
from solver.exporting.export import Export, Scope


@dataclass(frozen=True)
class Format:
    title: str
    suffix: str
    about: str = ""  # only the formats that lead the dialog have this
    plot: str = ""  # which, for a picture

    @property
    def lists_portfolios(self) -> bool:
        return not self.plot and self.suffix != ".pdf"


FORMATS = {
    "pdf": Format("Report (PDF)", ".pdf", "For a board: one page, and then the detail."),
    "xlsx": Format("Excel workbook", ".xlsx", "A summary, and your table with what is funded."),
    "csv": Format("CSV", ".csv", "Plain numbers, for any other program."),
    "clipboard": Format("Copy to the clipboard", ""),
    "json": Format("JSON", ".json"),
    "knp": Format("Research format (knp)", ".knp"),
    "scatter.png": Format("Scatter plot (PNG)", ".png", plot="scatter"),
    "scatter.svg": Format("Scatter plot (SVG)", ".svg", plot="scatter"),
    "parallel.png": Format("Parallel plot (PNG)", ".png", plot="parallel"),
    "parallel.svg": Format("Parallel plot (SVG)", ".svg", plot="parallel"),
}


class ExportDialog(FormDialog):
    def __init__(self, parent: QWidget, export: Export) -> None:
        super().__init__(parent, "Export", "Export")
        self.formats = {kind: QRadioButton(each.title) for kind, each in FORMATS.items()}
        self.formats["pdf"].setEnabled(export.entry is not None)
        self.scopes = _scopes(export)
        self._what = frame(column(label("Portfolios", "heading"), *self.scopes.values(), STRETCH))
        leading, others = column(label("Format", "heading"), spacing=2), QGridLayout()
        for kind, each in FORMATS.items():
            if each.about:
                leading.addLayout(column(6, self.formats[kind], row(22, label(each.about, "muted")), spacing=0))
            else:
                at = others.count() + (others.count() > 2)
                others.addWidget(self.formats[kind], at % 4, at // 4)
        formats = column(leading, 10, label("Other formats", "muted"), others)
        self.form.addRow(row(formats, self._what, spacing=30))
        if export.caveats:
            warning = label(" ".join([*export.caveats, "The export will say so."]), wrap=True)
            self.form.addRow(frame(column(warning, margin=8), "banner"))
        for radios in (self.scopes.values(), self.formats.values()):
            group = QButtonGroup(self)
            for radio in radios:
                group.addButton(radio)
            group.buttonClicked.connect(self._refresh)
            first = next(radio for radio in radios if radio.isEnabled())
            first.setChecked(True)
            first.setFocus()
        self._refresh()

    def _refresh(self) -> None:
        self.kind = next(kind for kind, radio in self.formats.items() if radio.isChecked())
        self._what.setEnabled(FORMATS[self.kind].lists_portfolios)
        self.scope: Scope = next(scope for scope, radio in self.scopes.items() if radio.isChecked())


def _scopes(export: Export) -> dict[Scope, QRadioButton]:
    entry, decision = export.entry, export.decision
    one = "The choice" if entry is not None and entry.chosen else "The selected one"
    shown = int(decision.view.shown.sum())
    choices: dict[Scope, tuple[str, int]] = {
        "choice": (f"{one}: {caption(entry.name, 24)}" if entry and entry.name else one, entry is not None),
        "shortlist": (f"The shortlist ({len(decision.shortlist):,})", len(decision.shortlist)),
        "shown": (f"The shown portfolios ({shown:,})", shown),
        "front": (f"All portfolios ({len(export.space):,})", len(export.space)),
    }
    radios = {scope: QRadioButton(words) for scope, (words, _) in choices.items()}
    for scope, (_, count) in choices.items():
        radios[scope].setEnabled(count > 0)
    return radios
