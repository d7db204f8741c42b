"""Previews a table with everything that was guessed about it, before it becomes the project."""

from dataclasses import replace
from functools import partial
from itertools import islice
from pathlib import Path

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QLineEdit, QSpinBox, QWidget

from mokp_gui.document.background import wait_for
from mokp_gui.importing.tables import PreviewTable, RoleTable
from mokp_gui.projects.settings import budget_share
from mokp_gui.widgets.dialogs import FormDialog
from mokp_gui.widgets.parts import STRETCH, Line, button, column, combo, empty, fill, frame, label, row, show_text
from solver.errors import InputError
from solver.importing import reader
from solver.importing.importing import Imported, import_table
from solver.importing.roles import guess_roles
from solver.importing.source import Source
from solver.importing.text import CODE_PAGES
from solver.names import counted
from solver.project import edits
from solver.project.building import cell_faults, describe_fault
from solver.project.table import Project, Role


class ImportDialog(FormDialog):
    def __init__(self, parent: QWidget, source: Source, path: Path | None) -> None:
        super().__init__(parent, "Import the pasted table" if path is None else f"Import {path.name}", "Import")
        self._source, self._path = source, path
        self._remarks: dict[int, str] = {}
        self._notices: list[str] = []
        self.project = Project((), ())
        self.sheet, self.decimal = combo("Sheet", 20), combo("Decimal mark", 15)
        self.encoding, self.votes = combo("Encoding", 9), combo("Votes", 16)
        self.header_row = QSpinBox(minimum=0, maximum=2_000_000)
        self.header_row.setSpecialValueText("None")
        self.header_row.setKeyboardTracking(False)
        self.other_tables = row()
        self.roles, self.preview = RoleTable(), PreviewTable()
        self.notes = label(look="muted", wrap=True)
        self.fault = Line()
        self.blanks = combo("Missing numbers", 22)
        self.banner = frame(row((self.fault, 1), self.blanks, margin=6), "banner")
        self.budget = QLineEdit("" if source.work is None else source.work.project.budget)
        self.budget.setMaximumWidth(180)
        self.share = Line(look="muted")
        self._fill_choices()
        self._lay_out()
        self._read(header_row=None)
        self.budget.setFocus()

    def _fill_choices(self) -> None:
        source = self._source
        fill(self.sheet, [(sheet.name, sheet.name) for sheet in source.sheets])
        self.sheet.setCurrentIndex(-1)
        fill(self.decimal, [("From the file", None), ("Point: 1,234.5", "point"), ("Comma: 1.234,5", "comma")])
        pages = dict.fromkeys([source.encoding or "utf-8", *CODE_PAGES])
        fill(self.encoding, [(page, page) for page in pages])
        fill(self.votes, [("in total", None), *((f"by {field}", field) for field in source.groupings)])
        cures = [("I will fill them in", None), ("Take blanks as 0", "zero"), ("Skip those projects", "skip")]
        fill(self.blanks, cures)

    def _lay_out(self) -> None:
        source, options = self._source, row()
        offered: list[tuple[str, QWidget, object]] = [
            ("Sheet", self.sheet, len(source.sheets) > 1),
            ("Decimal mark", self.decimal, source.sheets),
            ("Encoding", self.encoding, source.encoding),
            ("Count votes", self.votes, source.work),
            ("Header row", self.header_row, source.sheets),
        ]
        for words, field, wanted in offered:
            if wanted:
                options.addLayout(row(label(words), field, 10))
        hint = label("Each row is a project. Check what each column is for, and click a circle to change it.", "muted")
        budget = row(label("Budget", "heading"), self.budget, (self.share, 1), spacing=10)
        top = row(options, self.other_tables, STRETCH)
        self.body.removeItem(self.form)
        self.body.insertLayout(
            0, column(top, hint, (self.roles, 3), (self.preview, 2), self.notes, self.banner, budget), 1
        )
        self.sheet.activated.connect(lambda: self._read(header_row=None))
        for signal in (self.decimal.activated, self.header_row.valueChanged):
            signal.connect(lambda: self._read(self.header_row.value()))
        for signal in (self.encoding.activated, self.votes.activated):
            signal.connect(self._reopen)
        self.roles.role_picked.connect(self._set_role)
        self.budget.textChanged.connect(self._refresh)
        self.resize(QSize(1060, 700).boundedTo(self.screen().availableSize() - QSize(40, 60)))

    def _reopen(self) -> None:
        path, encoding = self._path, self.encoding.currentData() if self._source.encoding else None
        assert path is not None
        try:
            votes = self.votes.currentData()
            self._source = wait_for(self, "Reading the file…", lambda: reader.open_source(path, encoding, votes))
        except InputError as error:
            self._fail(error)
        else:
            self._read(self.header_row.value())

    def _read(self, header_row: int | None) -> None:
        source, sheet, decimal = self._source, self.sheet.currentData(), self.decimal.currentData()
        self._notices = list(source.notices)
        if source.work is not None:
            self.project = source.work.project
            self._refresh()
            return

        def read() -> tuple[Imported, dict]:
            imported = import_table(source, sheet, header_row, decimal)
            return imported, guess_roles(imported.project)

        try:
            imported, guesses = wait_for(self, "Looking at the table…", read)
        except InputError as error:
            self._fail(error)
            return
        old, self.project = self.project, imported.project
        # The roles that the user has set stay, as long as the columns do.
        same = [each.name for each in old.columns] == [each.name for each in self.project.columns]
        for each, guess in guesses.items():
            self.project = edits.set_role(self.project, each, old.role(each) if same else guess.role)
        self._remarks = {each: guess.remark[:1].upper() + guess.remark[1:] for each, guess in guesses.items()}
        self._notices += imported.notices
        self._show_place(imported)
        self._refresh()

    def _show_place(self, imported: Imported) -> None:
        self.sheet.setCurrentIndex(self.sheet.findData(imported.sheet))
        self.header_row.blockSignals(True)
        self.header_row.setValue(imported.header_row)
        self.header_row.blockSignals(False)
        empty(self.other_tables)
        for other in [each for each in imported.header_rows if each and each != imported.header_row][:2]:
            self.other_tables.addWidget(button(f"Table at row {other}", partial(self.header_row.setValue, other)))

    def _fail(self, error: InputError) -> None:
        self.project, self._notices = Project((), ()), []
        self._refresh()
        show_text(self.problem, str(error))

    def _set_role(self, column: int, role: Role) -> None:
        self.project = edits.set_role(self.project, column, role)
        self._refresh()

    def _refresh(self) -> None:
        self.project = project = replace(self.project, budget=self.budget.text().strip())
        self.roles.show_project(project, self._remarks)
        self.preview.show_project(project)
        self.notes.setText(" ".join([f"{counted(len(project.rows), 'project')}.", *self._notices]))
        self.share.setText(budget_share(project))
        self.problem.hide()
        faults = list(islice(cell_faults(project), 5000))
        undecided = [fault for fault in faults if fault.ambiguous]
        cure = " Choose the decimal mark above." if undecided else f" And {len(faults) - 1:,} more." * (len(faults) > 1)
        self.fault.setText(describe_fault(project, (undecided or faults)[0], by_line=True) + cure if faults else "")
        self.banner.setVisible(bool(faults))
        self.blanks.setVisible(any(fault.missing for fault in faults))
        self.ok.setEnabled(bool(project.rows) and not undecided)

    def finished_project(self) -> Project:
        policy = self.blanks.currentData()
        return edits.used_columns_first(self.project if policy is None else edits.settle_blanks(self.project, policy))
