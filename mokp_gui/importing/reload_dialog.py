"""Shows what a newer table would change, before it is applied."""

from itertools import islice
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QCheckBox, QHeaderView, QTableView, QWidget

from mokp_gui.document.background import wait_for
from mokp_gui.importing.dialog import ImportDialog
from mokp_gui.widgets import theme
from mokp_gui.widgets.dialogs import FormDialog
from mokp_gui.widgets.parts import STRETCH, button, column, frame, label, row, show_text
from mokp_gui.widgets.tables import Cell, FlatModel, FlatTable, Role
from solver.errors import InputError
from solver.importing import review
from solver.importing.formats.source import Source
from solver.importing.notices import Notice, in_window
from solver.importing.reload.changes import GRAVE, LOSSES, Change, Reloaded
from solver.importing.reload.reloading import reload
from solver.importing.reload.updates import Update, plan_of, read_update
from solver.session.decision import Decision
from solver.table.building import cell_faults
from solver.table.origin import Plan
from solver.table.table import Table

_TITLES = ("Change", "Project", "Column", "Here", "In the file")
_MOST_NOTICES = 4


class _Changes(FlatModel):
    name_column = 1
    changes: tuple[Change, ...] = ()

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        return _TITLES[section] if role == Role.DisplayRole and orientation == Qt.Orientation.Horizontal else None

    def hint(self, row: int, section: int) -> str:
        change = self.changes[row]
        return (change.kind, change.subject, change.column, change.before, change.after)[section]

    def cell(self, row: int, section: int) -> Cell:
        loses = self.changes[row].kind in GRAVE
        return Cell(" ".join(self.hint(row, section)[:300].split()), fill=theme.current().warning if loses else None)


class ReloadDialog(FormDialog):
    def __init__(self, parent: QWidget, table: Table, source: Source, decision: Decision | None = None) -> None:
        name = Path(source.path).name
        super().__init__(parent, f"Reload from {name}" if name else "Update from the pasted table", "Apply")
        self._table, self._source, self._plan = table, source, plan_of(table)
        self._decision = decision
        self._update: Update | None = None
        self.reloaded: Reloaded | None = None
        self._changes = _Changes()
        self.table = FlatTable(self._changes, "Changes")
        self.table.verticalHeader().hide()
        self.table.setSelectionMode(QTableView.SelectionMode.NoSelection)
        self.summary, self.warnings = label(look="heading", wrap=True), label(wrap=True)
        self.notes = label(look="muted", wrap=True)
        self._banner = frame(column(self.warnings, margin=6), "banner")
        self.keep_edits = QCheckBox("Keep the edits that I made here")
        self.keep_missing = QCheckBox("Keep the projects that the table lacks")
        choices = row(self.keep_edits, self.keep_missing, STRETCH, spacing=16)
        if source.grids:
            choices.addWidget(button("How it is read…", self._correct))
        self.body.removeItem(self.form)
        self.body.insertLayout(0, column(self.summary, (self.table, 1), self._banner, self.notes, choices), 1)
        for box in (self.keep_edits, self.keep_missing):
            box.clicked.connect(lambda: self._compare())
        self.resize(QSize(1100, 500).boundedTo(self.screen().availableSize() - QSize(20, 40)))
        self._compare()

    def _correct(self) -> None:
        plan = self._plan if self._update is None else self._update.plan
        dialog = ImportDialog(self, self._source, plan)
        if dialog.run():
            self._source, self._update = dialog.source, None
            self._compare(dialog.plan)

    def _compare(self, corrected: Plan | None = None) -> None:
        keep_edits, keep_missing = self.keep_edits.isChecked(), self.keep_missing.isChecked()

        def compare() -> tuple[Reloaded, list[Notice]]:
            update = self._update or read_update(self._table, self._source, corrected or self._plan, bool(corrected))
            self._update = update
            reloaded = reload(self._table, update, self._decision, keep_edits=keep_edits, keep_missing=keep_missing)
            new = reloaded.table
            grave = [str(change) for change in reloaded.changes if change.kind in LOSSES]
            grave[2:] = [f"And {len(grave) - 2:,} more like these, listed above."] if len(grave) > 3 else grave[2:]
            grave += (review.fault_notice(new, fault).text for fault in islice(cell_faults(new), 1))
            warnings = (Notice(text, warning=True) for text in grave)
            return reloaded, [*warnings, *review.value_warnings(new), *update.notices]

        try:
            self.reloaded, notices = wait_for(self, "Comparing…", compare)
        except InputError as error:
            self.reloaded, notices = None, []
            show_text(self.problem, in_window(error))
        else:
            self.problem.hide()
        self._show(notices)

    def _show(self, notices: list[Notice]) -> None:
        reloaded = self.reloaded
        changes = () if reloaded is None else reloaded.changes
        self._changes.beginResetModel()
        self._changes.changes, self._changes.shape = changes, (len(changes), len(_TITLES))
        self._changes.endResetModel()
        self.table.fit_columns(110, 190)
        self.table.horizontalHeader().setSectionResizeMode(1, QHeaderView.ResizeMode.Stretch)
        self.summary.setText("" if reloaded is None else reloaded.summary if changes else "Nothing has changed.")
        for target, warning in ((self.warnings, True), (self.notes, False)):
            show_text(target, "\n".join([n.text for n in notices if n.warning == warning][:_MOST_NOTICES]))
        self._banner.setVisible(bool(self.warnings.text()))
        kinds = {change.kind for change in changes}
        self.keep_edits.setVisible(self.keep_edits.isChecked() or "Edit overwritten" in kinds)
        self.keep_missing.setVisible(self.keep_missing.isChecked() or "Removed" in kinds)
        self.ok.setEnabled(reloaded is not None)
