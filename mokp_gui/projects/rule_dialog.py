"""The form for one rule."""

from decimal import Decimal

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLineEdit, QListWidget, QListWidgetItem, QWidget

from mokp_gui.document.document import Document
from mokp_gui.widgets.dialogs import FormDialog
from mokp_gui.widgets.parts import combo, fill, label
from solver.errors import InputError
from solver.names import fold
from solver.project import edits
from solver.project.building import sentence
from solver.project.cells import is_number, read_bounds, write_cell
from solver.project.table import RuleKind, RuleSpec

_KINDS: dict[RuleKind, str] = {
    "limit": "Limit the total of a column",
    "count": "Limit the number of projects",
    "requires": "One project requires another",
    "at_most_one": "At most one of a group",
    "together": "All or none of a group",
    "include": "Lock a project in",
    "exclude": "Lock a project out",
}


class RuleDialog(FormDialog):
    def __init__(self, parent: QWidget, document: Document, position: int | None) -> None:
        super().__init__(
            parent, "Add a rule" if position is None else "Edit the rule", "Add" if position is None else "OK"
        )
        self._document, self._position = document, position
        project = document.project
        self._rule = rule = RuleSpec("limit") if position is None else project.rules[position]
        self.kind, self.column, self.group = combo("Kind", 34), combo("Column"), combo("For each")
        self.first, self.second = combo("Project"), combo("Requires")
        numeric = [
            c for c in project.columns if c.id in project.number_columns or any(map(is_number, project.texts(c.id)))
        ]
        groups = [
            (f"each {c.name}", c.id) for c in project.columns if project.role(c.id) == "info" or c.id == rule.group
        ]
        projects = [(name, row) for row, name in project.names.items()]
        fill(self.kind, [(words, kind) for kind, words in _KINDS.items()], rule.kind)
        fill(
            self.column, [(c.name, c.id) for c in numeric], project.cost_column if rule.column is None else rule.column
        )
        fill(self.group, [("the whole portfolio", None), *groups], rule.group)
        rows = (*rule.rows, *project.row_at, None, None)
        fill(self.first, projects, rows[0])
        fill(self.second, projects, rows[1])
        self.least, self.most = (
            QLineEdit("" if bound is None else write_cell(Decimal(bound), project.decimal), placeholderText="no limit")
            for bound in (rule.at_least, rule.at_most)
        )
        self.search = QLineEdit(placeholderText="Find a project", clearButtonEnabled=True)
        self.members = QListWidget()
        for name, row in projects:
            QListWidgetItem(name, self.members).setCheckState(
                Qt.CheckState.Checked if row in rule.rows else Qt.CheckState.Unchecked
            )
        self.preview = label(look="heading", wrap=True)
        self._lay_out()

    def _lay_out(self) -> None:
        fields = {"&Rule": self.kind, "&Column": self.column, "At &least": self.least, "At &most": self.most}
        for words, field in (fields | {"&For": self.group, "&Project": self.first, "Re&quires": self.second}).items():
            self.form.addRow(words, field)
        for wide in (self.search, self.members, self.preview):
            self.form.addRow(wide)
        for box in (self.kind, self.column, self.group, self.first, self.second):
            box.currentIndexChanged.connect(self._refresh)
        for signal in (self.least.textChanged, self.most.textChanged, self.members.itemChanged):
            signal.connect(self._refresh)
        self.search.textChanged.connect(self._filter)
        self.kind.setFocus()
        self._refresh()

    def _filter(self, text: str) -> None:
        for item in map(self.members.item, range(self.members.count())):
            item.setHidden(fold(text) not in fold(item.text()))

    def _refresh(self) -> None:
        kind = self.kind.currentData()
        uses: dict[tuple[str, ...], list[QWidget]] = {
            ("limit",): [self.column],
            ("limit", "count"): [self.least, self.most, self.group],
            ("requires", "include", "exclude"): [self.first],
            ("requires",): [self.second],
            ("at_most_one", "together"): [self.search, self.members],
        }
        for kinds, fields in uses.items():
            for field in fields:
                self.form.setRowVisible(field, kind in kinds)
        self.problem.hide()
        try:
            self.preview.setText(sentence(self._document.project, self._read()))
        except InputError:
            self.preview.setText("")

    def _read(self) -> RuleSpec:
        kind, project = self.kind.currentData(), self._document.project
        if kind in ("limit", "count"):
            least, most = read_bounds(self.least.text(), self.most.text(), project.decimal)
            bounds = [bound for bound in (least, most) if bound is not None]
            if not bounds or (kind == "limit" and not self.column.count()):
                raise InputError("Give a lower limit, an upper limit, or both, for a column of numbers.")
            if kind == "count" and not all(bound.isdecimal() for bound in bounds):
                raise InputError("A number of projects must be a whole number, 0 or more.")
            column = self.column.currentData() if kind == "limit" else None
            return RuleSpec(kind, (), column, self.group.currentData(), least, most, self._rule.enabled)
        rows = [self.first.currentData(), self.second.currentData()][: 1 + (kind == "requires")]
        if kind in ("at_most_one", "together"):
            rows = [
                row
                for at, row in enumerate(project.row_at)
                if self.members.item(at).checkState() == Qt.CheckState.Checked
            ]
        if not project.rows or len(set(rows)) < (1 if kind in ("include", "exclude") else 2):
            raise InputError("Pick at least two different projects." if project.rows else "Add some projects first.")
        return RuleSpec(kind, tuple(rows), enabled=self._rule.enabled)

    def apply(self) -> None:
        project = self._document.project
        position = len(project.rules) if self._position is None else self._position
        self._document.edit("the rule", edits.set_rule(project, position, self._read()))
