"""The field for the budget, and the line that says how it is read."""

from dataclasses import replace
from decimal import Decimal

from PySide6.QtWidgets import QLineEdit

from mokp_gui.document.document import Document
from mokp_gui.widgets.parts import leave_undo_to_window, tip
from solver.table.budget import changed_budget, with_budget
from solver.table.table import Table
from solver.text.amounts import whole_percent
from solver.text.decimals import readable, total


def budget_share(table: Table, if_blank: str = "Type the amount available, or none.") -> str:
    budget, unit = table.budget_amount, table.unit(table.cost_column)
    costs = total(table.values(table.cost_column))
    if budget is None:
        if table.unlimited:
            wanted = "No overall budget: only the rules limit a plan."
        elif table.budget.strip():
            wanted = "⚠ Write an amount, such as 1,250,000 or 9M, or none."
        else:
            wanted = if_blank
        return f"{wanted} All projects together cost {unit.show(costs, digits=9)}." if costs else wanted
    parts = None if table.budget.strip() else table.budget_parts
    amount = unit.show(budget) if parts is None else f"The sum of {parts[0]}"
    if costs <= 0:
        return f"Read as {amount}." if parts is None else f"{amount}."
    return f"{amount} is {whole_percent(float(budget / costs))} of all costs ({unit.show(costs, digits=9)})."


class BudgetField(QLineEdit):
    """A change such as +10% applies at once to the budget as it was before typing began, and Enter writes it out."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._before = document.table  # when typing began
        self._typed: Table | None = None  # what the text in the field gave
        leave_undo_to_window(self)
        self.setAccessibleName("Budget")
        self.setToolTip(tip("An amount such as 9,000,000 or $9M, a change such as +10%, or none"))
        self.textEdited.connect(self._edit)
        self.editingFinished.connect(self._show)
        document.table_changed.connect(self._follow)
        self._show()

    def _edit(self, text: str) -> None:
        if self._typed is None:
            self._before = self._document.table
        before = self._before
        amount = changed_budget(text, before.budget_amount, before.decimal, before.unit(before.cost_column))
        if amount is None:
            self._typed = replace(before, budget=text)
        else:
            changed = with_budget(before, amount)
            self._typed = replace(changed, budget=changed.budget and _written(amount, before))
        self._document.edit("the budget", self._typed, streak="budget")

    def _follow(self) -> None:
        if self._document.table != self._typed:
            self._show()

    def _show(self) -> None:
        table, self._typed = self._document.table, None
        bare = table.budget.isdecimal() and table.budget_amount is not None and table.budget_amount == int(table.budget)
        if self.text() != (text := _written(Decimal(table.budget), table) if bare else table.budget):
            self.setText(text)
        implied = None if table.budget.strip() else table.budget_amount
        self.setPlaceholderText("" if implied is None else table.unit(table.cost_column).show(implied))


def _written(amount: Decimal, table: Table) -> str:
    text = readable(amount)
    return text.translate(str.maketrans(",.", ".,")) if table.decimal == "comma" else text
