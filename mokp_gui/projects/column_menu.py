"""What can be done with one column."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMenu, QWidget

from mokp_gui.document.document import Document
from mokp_gui.projects.column_dialogs import CombinedDialog, RatingDialog, UnitDialog
from mokp_gui.projects.roles_dialog import RolesDialog
from mokp_gui.projects.rule_dialog import RuleDialog
from mokp_gui.widgets.dialogs import ask, ask_text, telling
from mokp_gui.widgets.role_words import ROLE_WORDS
from solver.table import edits, rules
from solver.table.columns import Numbers, Rating, YesNo
from solver.table.formulas import write_formula
from solver.table.suggestions import holds_numbers, holds_yes_and_no, with_role
from solver.table.table import Role, Table
from solver.text.names import listing
from solver.text.numbers import MARKS, Mark

_ROLES: tuple[Role, ...] = ("id", "name", "cost", "max", "min", "info")


class ColumnMenu(QMenu):
    """It offers the rules that suit what the column holds."""

    def __init__(self, parent: QWidget, document: Document, column: int) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._parent, self._document, self._table, self._column = parent, document, document.table, column
        table = document.table
        for role in _ROLES:
            change = partial(with_role, table, column, role)
            _add(self, ROLE_WORDS[role], self._editing("the column's role", change), table.role(column) == role)
        _add(self, "Roles of all columns…", lambda: RolesDialog(parent, document).run())
        self.addSeparator()
        self._add_rules()
        self.addSeparator()
        if write_formula(table, table.column(column).kind):
            _add(self, "Change the formula…", lambda: CombinedDialog(parent, document, column).run())
        elif not table.column(column).kind.calculated:
            self._add_readings(self.addMenu("Read as"))
        _add(self, "Unit…", lambda: UnitDialog(parent, document, column).run())
        _add(self, "Rename…", self._editing("renaming", self._renamed))
        _add(self, "Delete column", self._editing("deleting the column", self._deleted))

    def _editing(self, action: str, change: Callable[[], Table]) -> Callable[[], None]:
        parent, document = self._parent, self._document

        def run() -> None:
            with telling(parent, "Cannot change the column"):
                document.edit(action, change())

        return run

    def _add_rules(self) -> None:
        table, column, parent, document = self._table, self._column, self._parent, self._document

        def start(text: str, rule: rules.TableRule) -> None:
            _add(self, text, lambda: RuleDialog(parent, document, None, rule).run())

        def switch(text: str, rule: rules.TableRule) -> None:
            _add(self, text, self._editing("the rule", partial(edits.toggle_rule, table, rule)), rule in table.rules)

        if holds_yes_and_no(table, column):
            switch("Lock in the projects with a yes", rules.LocksFrom(column, inside=True))
            switch("Lock out the projects with a yes", rules.LocksFrom(column, inside=False))
            change = partial(edits.current_from_column, table, column)
            _add(self, "Use as the current plan", self._editing("the current plan", change))
        elif holds_numbers(table, column):
            start("Limit the total…", rules.TotalLimit(column=column))
            start("Limit the average…", rules.AverageLimit(column=column))
        else:
            if table.cost_column is not None:
                start("The same limit for each value…", rules.TotalLimit(column=table.cost_column, group=column))
                start("A budget for each value…", rules.GroupLimits(column=table.cost_column, group=column, amounts=()))
            switch("Options: at most one for each value", rules.Options(column, exactly=False))
            switch("Options: exactly one for each value", rules.Options(column, exactly=True))
            switch("Phases: all or none of the rows that share a value", rules.TogetherPer(column))
            switch("Dependencies: lists what a project requires", rules.NeedsFrom(column))
            split = table.column(column).split
            change = partial(edits.set_split, table, column, not split)
            _add(self, "Cells list several groups", self._editing("the groups", change), split)

    def _add_readings(self, menu: QMenu) -> None:
        table, column, parent, document = self._table, self._column, self._parent, self._document
        kind = table.column(column).kind

        def as_numbers(mark: Mark) -> Table:
            return edits.set_mark(edits.set_kind(table, column, Numbers()), column, mark)

        for mark, sample in zip(MARKS, ("1,234.5", "1.234,5"), strict=True):
            ticked = kind == Numbers() and table.column(column).decimal == mark
            run = self._editing("the decimal mark", partial(as_numbers, mark))
            _add(menu, f"Numbers with a decimal {mark} ({sample})", run, ticked)
        rating = isinstance(kind, Rating)
        _add(menu, "Ratings, such as High and Low…", lambda: RatingDialog(parent, document, column).run(), rating)
        run = self._editing("the kind of column", partial(edits.set_kind, table, column, YesNo()))
        _add(menu, "Yes and no, as 1 and 0", run, kind == YesNo())

    def _renamed(self) -> Table:
        name = ask_text(self._parent, "Rename column", "&Name", self._table.column(self._column).name)
        return self._table if name is None else edits.rename_column(self._table, self._column, name)

    def _deleted(self) -> Table:
        """Asks first where more than the column would change."""
        table, column = self._table, self._column
        losses = [f'"{rule.sentence(table)}" goes too.' for rule in table.rules if column in rule.used_columns][:8]
        if sums := [f'"{other.name}"' for other in table.columns if column in other.kind.parts]:
            losses.append(f"It will no longer count in {listing(sums)}.")
        question = "\n".join([f'Delete "{table.column(column).name}"?', "", *losses])
        if losses and ask(self._parent, "Delete column", question, "Delete", "Cancel") != "Delete":
            return table
        return edits.delete_column(table, column)


def _add(menu: QMenu, text: str, run: Callable[[], object], ticked: bool | None = None) -> None:
    entry = menu.addAction(text, run)
    entry.setCheckable(ticked is not None)
    entry.setChecked(bool(ticked))
