"""The budget and the criteria."""

from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QCheckBox, QGridLayout, QMenu, QPushButton, QWidget

from mokp_gui.document.document import Document
from mokp_gui.editors.budget_field import BudgetField, budget_share
from mokp_gui.projects.column_dialogs import CombinedDialog
from mokp_gui.projects.column_menu import ColumnMenu
from mokp_gui.widgets.dialogs import ask_text, telling
from mokp_gui.widgets.parts import STRETCH, Line, button, caption, column, empty, label, row, tip
from mokp_gui.widgets.role_words import ROLE_WORDS
from solver.table import edits
from solver.table.suggestions import holds_yes_and_no, numeric_columns, with_role
from solver.table.table import CriterionSpec, Role
from solver.text.numbers import yes_or_no


class Settings(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.budget = BudgetField(document)
        self.share = label(look="muted", wrap=True)
        self.cost_too = QCheckBox("Cost is a criterion too")
        self.cost_too.setToolTip(tip("Also show cheaper portfolios, to see what more money buys"))
        self.cost_too.clicked.connect(self._set_cost_too)
        self.criteria = QGridLayout()
        self.criteria.setColumnStretch(1, 1)
        self.criteria.setSpacing(4)
        self._listed: object = None
        self.add = button("Add", look="menu", hint="Add a criterion, a sum of columns, or a column of information")
        self.add.setMenu(QMenu(self))
        self.add.menu().aboutToShow.connect(self._offer_columns)
        self.plan = button("Set", look="menu")
        self.plan.setMenu(QMenu(self))
        self.plan.menu().aboutToShow.connect(self._offer_plans)
        self._plan_words = Line(look="muted")
        self.setLayout(
            column(
                *(row(label("Budget", "heading"), (self.budget, 1), spacing=12), self.share, 8),
                *(row(label("Criteria", "heading"), STRETCH, self.add), self.criteria, self.cost_too, 8),
                row(label("Current plan", "heading"), (self._plan_words, 1), self.plan),
            )
        )
        document.table_changed.connect(self._follow)
        self._follow()

    def edit_budget(self) -> None:
        self.budget.setFocus()
        self.budget.selectAll()

    def _set_cost_too(self, ticked: bool) -> None:
        table = self._document.table
        self._document.edit("the criteria", edits.set_criterion(table, table.cost_column, "min" if ticked else None))

    def _follow(self) -> None:
        table = self._document.table
        self.share.setText(budget_share(table))
        self.cost_too.setEnabled(table.cost_column is not None)
        self.cost_too.setChecked(table.criterion(table.cost_column) is not None)
        self._plan_words.setText(f"{len(table.current):,} ticked" if table.current else "none (optional)")
        specs = [spec for spec in table.criteria if spec.column != table.cost_column]
        listed = [(spec.column, table.column(spec.column).name) for spec in specs]
        if listed != self._listed:
            self._listed = listed
            empty(self.criteria)
            self._controls = [self._add_line(at, *entry) for at, entry in enumerate(listed)]
        for spec, (used, sense) in zip(specs, self._controls, strict=True):
            used.setChecked(spec.enabled)
            sense.setText(f"{'▲' if spec.sense == 'max' else '▼'} {ROLE_WORDS[spec.sense]}")

    def _add_line(self, line: int, column: int, name: str) -> tuple[QCheckBox, QPushButton]:
        used = QCheckBox()
        used.setAccessibleName(f"Use {name}")
        used.clicked.connect(lambda: self._switch(column, used.isChecked()))
        sense = button("", partial(self._flip, column), hint="Click to turn it round")
        more = button("…", hint="Rename, delete and more")
        more.clicked.connect(
            lambda: ColumnMenu(self, self._document, column).popup(more.mapToGlobal(more.rect().bottomLeft()))
        )
        for at, widget in enumerate((used, Line(name), sense, more)):
            self.criteria.addWidget(widget, line, at)
        return used, sense

    def _spec(self, column: int) -> CriterionSpec:
        return next(spec for spec in self._document.table.criteria if spec.column == column)

    def _switch(self, column: int, enabled: bool) -> None:
        changed = edits.set_criterion(self._document.table, column, self._spec(column).sense, enabled)
        self._document.edit("the criteria", changed)

    def _flip(self, column: int) -> None:
        spec = self._spec(column)
        changed = edits.set_criterion(
            self._document.table, column, "min" if spec.sense == "max" else "max", spec.enabled
        )
        self._document.edit("the criteria", changed)

    def add_column(self, role: Role) -> None:
        name = ask_text(self, "New column" if role == "info" else "New criterion", "&Name")
        if name is not None:
            with telling(self, "Cannot add the column"):
                self._document.edit("the new column", edits.add_column(self._document.table, name, role))

    def add_combined(self) -> None:
        CombinedDialog(self, self._document).run()

    def _use(self, column: int) -> None:
        self._document.edit("the criteria", with_role(self._document.table, column, "max"))

    def _offer_columns(self) -> None:
        menu, table = self.add.menu(), self._document.table
        menu.clear()
        menu.addAction("New criterion…", partial(self.add_column, "max"))
        menu.addAction("New combined column, a sum of others…", self.add_combined)
        menu.addAction("New information column…", partial(self.add_column, "info"))
        menu.addSeparator()
        for each in numeric_columns(table):
            if table.role(each.id) == "info":
                menu.addAction(f"Use {caption(each.name)}", partial(self._use, each.id))

    def _offer_plans(self) -> None:
        menu, table, edit = self.plan.menu(), self._document.table, self._document.edit
        menu.clear()
        for each in table.columns:
            answers = set(map(yes_or_no, table.texts(each.id))) if holds_yes_and_no(table, each.id) else set()
            if True in answers and None not in answers:
                changed = edits.current_from_column(table, each.id)
                menu.addAction(f"From the column {caption(each.name)}", partial(edit, "the current plan", changed))
        menu.addAction("Tick projects under Current plan in the table").setEnabled(False)
        menu.addAction("Clear", partial(edit, "the current plan", replace(table, current=())))
