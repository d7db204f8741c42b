"""The dialog for one rule."""

from dataclasses import replace

from PySide6.QtWidgets import QWidget

from mokp_gui.document.document import Document
from mokp_gui.projects.entry_grid import EntryGrid
from mokp_gui.projects.forms import FORMS, GROUP_LIMITS
from mokp_gui.projects.picker import ProjectPicker
from mokp_gui.widgets.dialogs import TABLE_FILES, FormDialog, choose_file, telling
from mokp_gui.widgets.fields import AmountField
from mokp_gui.widgets.parts import STRETCH, button, combo, fill, frame, label, row, show_text
from solver.errors import InputError
from solver.importing.amounts import read_amounts
from solver.table import edits
from solver.table.building import describe_fault, rule_faults
from solver.table.rules import TableRule
from solver.table.suggestions import numeric_columns, source_columns, with_numeric

_LABELS = {
    "column": "&Column",
    "source": "&Column",
    "by": "&For each",
    "least": "At &least",
    "most": "At &most",
    "group": "&For",
    "first": "&Project",
    "second": "Re&quires",
    "members": "&Projects",
    "grid": "",
    "grid_tools": "",
}


class RuleDialog(FormDialog):
    """Edits the rule at `position`. Without one it adds a rule, and `start` may be the beginning of that."""

    def __init__(
        self, parent: QWidget, document: Document, position: int | None, start: TableRule | None = None
    ) -> None:
        adding = position is None
        super().__init__(parent, "Add a rule" if adding else "Edit the rule", "Add" if adding else "OK")
        self.setMinimumWidth(560)
        self._document, self._position = document, position
        self.table = table = document.table
        self.rule = start if position is None else table.rules[position]
        self.numeric = numeric_columns(table)
        self._make_fields()
        forms = [form for section in FORMS for form in section]
        self._form = next((form for form in forms if self.rule and form.load(self, self.rule)), forms[0])
        self.kind.setCurrentIndex(self.kind.findText(self._form.words))
        self._forms = {form.words: form for form in forms}
        self._lay_out()
        self._switch()
        first = self.grid if "grid" in self._form.fields else self.most if "most" in self._form.fields else self.kind
        (self.kind if self.rule is None else first).setFocus()

    def _make_fields(self) -> None:
        table = self.table
        self.kind, self.column, self.source = combo("Kind", 44), combo("Column"), combo("Column")
        self.group, self.by = combo("For"), combo("For each")
        for section in FORMS:
            if self.kind.count():
                self.kind.insertSeparator(self.kind.count())
            self.kind.addItems([form.words for form in section])
        self.kind.setMaxVisibleItems(self.kind.count())
        groups = source_columns(table)
        fill(self.column, [(column.name, column.id) for column in self.numeric], table.cost_column)
        fill(self.source, [(column.name, column.id) for column in groups])
        fill(self.by, [(column.name, column.id) for column in groups])
        fill(self.group, [("the whole plan", None), *((f"each {column.name}", column.id) for column in groups)])
        self.least, self.most = AmountField(), AmountField()
        self.first, self.second = ProjectPicker(table, "Project"), ProjectPicker(table, "Requires")
        self.members = ProjectPicker(table, "Projects", several=True)
        self.grid = EntryGrid("Limits", ("", "At least", "At most"), "no limit")
        tools = button("Paste", self.grid.paste), button("Read a file…", self._read_file)
        self.grid_tools = frame(row(*tools, STRETCH))
        self.preview, self.remark = label(look="heading", wrap=True), label(look="muted", wrap=True)

    def choose(self, **columns: int | None) -> None:
        """Set boxes, by their names, to these columns."""
        for name, column in columns.items():
            box = getattr(self, name)
            if column is not None and box.findData(column) < 0:
                box.addItem(self.table.column(column).name, column)
            box.setCurrentIndex(box.currentIndex() if column is None else box.findData(column))

    def _lay_out(self) -> None:
        self.form.addRow("&Rule", self.kind)
        for name, words in _LABELS.items():
            self.form.addRow(words, getattr(self, name)) if words else self.form.addRow(getattr(self, name))
        self.form.addRow(self.preview)
        self.form.addRow(self.remark)
        for box in (self.kind, self.by):
            box.currentIndexChanged.connect(self._switch)
        changes = [box.currentIndexChanged for box in (self.column, self.source, self.group)]
        changes += [picker.changed for picker in (self.first, self.second, self.members)]
        for signal in (*changes, self.least.textChanged, self.most.textChanged, self.grid.edited):
            signal.connect(self._refresh)

    def _switch(self) -> None:
        self._form = self._forms[self.kind.currentText()]
        for name in _LABELS:
            self.form.setRowVisible(getattr(self, name), name in self._form.fields)
        self._form.begin(self)
        self._refresh()
        self.resize(self.width(), self.sizeHint().height())

    def _refresh(self) -> None:
        self.problem.hide()
        table, fields = self.table, self._form.fields
        column = self.column.currentData() if "column" in fields else None
        shares = column is not None and column == table.cost_column
        for field in (self.least, self.most):
            field.setPlaceholderText("an amount, or a share of the budget such as 15%" if shares else "no limit")
            field.set_unit(table.unit(column))
        try:
            rules = self._form.read(self)
        except InputError:
            rules = []
        self.preview.setText("\n".join(rule.sentence(table) for rule in rules[:4]) + "\n…" * (len(rules) > 4))
        faults = (fault for rule in rules for fault in rule_faults(table, rule))
        show_text(self.remark, self._form.remark(self) or next((describe_fault(table, f) for f in faults), ""))

    def _read_file(self) -> None:
        column, group = self.column.currentData(), self.by.currentData()
        path = None if None in (column, group) else choose_file(self, "Read each group's amount", TABLE_FILES)
        if path is not None:
            with telling(self, "Cannot read the amounts"):
                GROUP_LIMITS.show(self, read_amounts(path, self.table, column, group))

    def apply(self) -> None:
        self.grid.finish_typing()
        table, position = self._document.table, self._position
        enabled = self.rule is None or self.rule.enabled
        first, *others = (replace(rule, enabled=enabled) for rule in self._form.read(self))
        table = edits.set_rule(table, len(table.rules) if position is None else position, first)
        for rule in (first, *others):
            for column in rule.number_columns:
                table = with_numeric(table, column)
        self._document.edit("the rule", edits.add_rules(table, others))
