"""The criteria, each with its direction."""

from functools import partial

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QPushButton, QWidget

from mokp_gui.document.document import Document
from mokp_gui.projects.column_dialogs import CombinedDialog
from mokp_gui.projects.column_menu import ColumnMenu
from mokp_gui.projects.roles_dialog import RolesDialog
from mokp_gui.widgets.dialogs import ask_text, telling
from mokp_gui.widgets.fields import Tick
from mokp_gui.widgets.icons import IconButton
from mokp_gui.widgets.parts import STRETCH, add_switch, attach_menu, button, column, empty, frame, label, row, show_text
from mokp_gui.widgets.role_words import ROLE_WORDS
from solver.table import edits
from solver.table.columns import ChangeCount, Kind, ProjectCount
from solver.table.table import CriterionSpec, Role
from solver.text.names import fold

_MANY = 7


class Criteria(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.choose = button("Choose…", self.choose_columns, "link", "Say what each column is for")
        self.more = IconButton("more", "Other criteria and new columns")
        attach_menu(self.more, self._offer)
        self.advice = label(look="muted", wrap=True)
        self.lines: list[tuple[Tick, QPushButton]] = []
        self._list, self._listed = column(spacing=0), object()
        heading = row(label("Criteria", "headline"), STRETCH, self.choose, self.more, spacing=0)
        self.setLayout(column(heading, self.advice, self._list, spacing=4))
        document.table_changed.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        table = self._document.table
        listed = [(spec.column, table.column(spec.column).name) for spec in table.criteria]
        if listed != self._listed:
            self._listed = listed
            empty(self._list)
            self.lines = [self._add_line(*entry) for entry in listed]
        for spec, (used, sense) in zip(table.criteria, self.lines, strict=True):
            used.setChecked(spec.enabled)
            sense.setText("▲ more" if spec.sense == "max" else "▼ less")
            sense.setAccessibleName(f"{used.words}: {ROLE_WORDS[spec.sense]}")
        count = len(table.active_criteria)
        advice = "Choose the columns that say what a project achieves." * (not count)
        show_text(
            self.advice, advice + f"With {count}, few plans beat others. Keep those that matter." * (count > _MANY)
        )

    def _add_line(self, identity: int, name: str) -> tuple[Tick, QPushButton]:
        used = Tick(name)
        used.clicked.connect(lambda: self._switch(identity, used.isChecked()))
        used.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        used.customContextMenuRequested.connect(partial(self._show_menu, used, identity))
        sense = button("", partial(self._flip, identity), "quiet", "Whether more or less is better. Click to change it")
        self._list.addWidget(frame(row((used, 1), sense)))
        return used, sense

    def _show_menu(self, line: QWidget, identity: int, point: QPoint) -> None:
        ColumnMenu(self, self._document, identity).popup(line.mapToGlobal(point))

    def _spec(self, identity: int) -> CriterionSpec:
        return next(spec for spec in self._document.table.criteria if spec.column == identity)

    def _switch(self, identity: int, enabled: bool) -> None:
        changed = edits.set_criterion(self._document.table, identity, self._spec(identity).sense, enabled)
        self._document.edit("the criteria", changed)

    def _flip(self, identity: int) -> None:
        spec, table = self._spec(identity), self._document.table
        changed = edits.set_criterion(table, identity, "min" if spec.sense == "max" else "max", spec.enabled)
        self._document.edit("the criteria", changed)

    def choose_columns(self) -> None:
        RolesDialog(self, self._document).run()

    def add_column(self, role: Role) -> None:
        name = ask_text(self, "New column" if role == "info" else "New criterion", "&Name")
        if name is not None:
            with telling(self, "Cannot add the column"):
                self._document.edit("the new column", edits.add_column(self._document.table, name, role))

    def add_calculated(self) -> None:
        CombinedDialog(self, self._document).run()

    def _offer(self, menu: QMenu) -> None:
        table = self._document.table
        cost_too = table.criterion(table.cost_column) is not None
        changed = edits.set_criterion(table, table.cost_column, None if cost_too else "min")
        switch = partial(self._document.edit, "the criteria", changed)
        add_switch(menu, "Cost, to see what more money buys", switch, cost_too).setEnabled(
            table.cost_column is not None
        )
        self._offer_count(menu, "The number of projects funded", "Projects", ProjectCount(), "max")
        changes = self._offer_count(
            menu, "The number of changes from the current plan", "Changes", ChangeCount(), "min"
        )
        changes.setEnabled(bool(table.current) or changes.isChecked())
        menu.addSeparator()
        menu.addAction("New criterion…", partial(self.add_column, "max"))
        menu.addAction("New column from a formula…", self.add_calculated)
        menu.addAction("New information column…", partial(self.add_column, "info"))

    def _offer_count(self, menu: QMenu, words: str, name: str, kind: Kind, role: Role) -> QAction:
        """A criterion that needs no numbers typed. Its column is made when first wanted."""
        table = self._document.table
        found = next((each.id for each in table.columns if each.kind == kind), None)
        used = found is not None and table.criterion(found) is not None
        taken = any(fold(each.name) == fold(name) for each in table.columns)

        def switch() -> None:
            with telling(self, "Cannot add the column"):
                if found is None:
                    changed = edits.add_calculated(table, f"Number of {name.lower()}" if taken else name, kind, role)
                else:
                    changed = edits.set_role(table, found, "info" if used else role)
                self._document.edit("the criteria", changed)

        return add_switch(menu, words, switch, used)
