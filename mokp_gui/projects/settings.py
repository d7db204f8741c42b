"""The budget, and the current plan."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QMenu, QWidget

from mokp_gui.document.document import Document
from mokp_gui.editors.budget_field import BudgetField, budget_share
from mokp_gui.widgets.parts import STRETCH, Line, caption, column, label, menu_button, row
from solver.table import edits
from solver.table.suggestions import holds_yes_and_no
from solver.text.names import counted
from solver.text.numbers import yes_or_no


class Settings(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.budget = BudgetField(document)
        self.budget.setProperty("look", "figure")
        self.share = label(look="muted", wrap=True)
        self.setLayout(column(row(label("Budget", "headline"), STRETCH), self.budget, self.share))
        document.table_changed.connect(self._follow)
        self._follow()

    def edit_budget(self) -> None:
        self.budget.setFocus()
        self.budget.selectAll()

    def _follow(self) -> None:
        self.share.setText(budget_share(self._document.table))


class CurrentPlan(QWidget):
    ticking = Signal(bool)  # whether the table should offer its column of ticks

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.set = menu_button("Set…", self._offer, "link", "Today's plan, to compare the best plans with")
        self._words = Line(look="muted")
        self.setLayout(row(label("Current plan", "heading"), (self._words, 1), self.set, spacing=8))
        document.table_changed.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        count = len(self._document.table.current)
        self._words.setText(counted(count, "project") if count else "none")
        self.set.setText("Change…" if count else "Set…")

    def _offer(self, menu: QMenu) -> None:
        table, edit = self._document.table, self._document.edit
        for each in table.columns:
            answers = set(map(yes_or_no, table.texts(each.id))) if holds_yes_and_no(table, each.id) else set()
            if True in answers and None not in answers:
                changed = edits.current_from_column(table, each.id)
                menu.addAction(f"From the column {caption(each.name)}", partial(edit, "the current plan", changed))
        menu.addAction("Tick its projects in the table", partial(self.ticking.emit, True))
        menu.addAction("Clear", self._clear).setEnabled(bool(table.current))

    def _clear(self) -> None:
        self._document.edit("the current plan", replace(self._document.table, current=()))
        self.ticking.emit(False)
