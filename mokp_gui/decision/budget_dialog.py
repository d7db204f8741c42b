"""Changing the budget in the meeting, while the plan stays as it is."""

from contextlib import suppress
from dataclasses import replace

from PySide6.QtWidgets import QWidget

from mokp_gui.document.document import Document
from mokp_gui.widgets.dialogs import FormDialog
from mokp_gui.widgets.fields import AmountField
from mokp_gui.widgets.parts import combo, fill, label
from solver.errors import InputError
from solver.session import shortlist
from solver.table.budget import Cap, budget_cap, caps_of
from solver.table.table import Table
from solver.text.amounts import read_relative


class BudgetDialog(FormDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent, "Change the budget", "Change")
        self._document, decision = document, document.decision
        self._caps = [budget_cap(decision.table), *(cap for cap in caps_of(decision.table) if not cap.is_budget)]
        self.cap, self.amount, self.reading = combo("What to change", 28), AmountField(), label(look="muted", wrap=True)
        fill(self.cap, [(cap.title[0].upper() + cap.title[1:], at) for at, cap in enumerate(self._caps)])
        self.amount.setPlaceholderText("An amount, or a change such as -10%")
        self.form.addRow("&What", self.cap)
        self.form.setRowVisible(self.cap, len(self._caps) > 1)
        self.form.addRow("&New amount", self.amount)
        self.form.addRow(self.reading)
        if decision.others:
            followers = ", and those scenarios that do not differ from it there" if decision.place == 0 else " alone"
            self.form.addRow(label(f'This changes the scenario "{decision.name}"{followers}.', "muted", True))
        self.cap.currentIndexChanged.connect(self._preview)
        self.amount.textChanged.connect(self._preview)
        self._preview()
        self.amount.setFocus()

    @property
    def _chosen(self) -> Cap:
        return self._caps[self.cap.currentIndex()]

    def _preview(self) -> None:
        cap, table = self._chosen, self._document.table
        self.amount.set_unit(cap.unit)
        said = "There is none now." if cap.amount is None else f"Now {cap.unit.show(cap.amount)}."
        with suppress(InputError):
            amount = read_relative(self.amount.text(), cap.amount, cap.unit, table.decimal)
            said += f" It becomes {cap.unit.show(amount)}."
            if cap.is_budget and table.budget_parts and not table.budget.strip():
                said += f" {table.budget_parts[0].capitalize()} change in proportion."
        self.reading.setText(said)

    def _changed(self) -> Table:
        cap = self._chosen
        if not self.amount.text().strip():
            raise InputError("Type an amount, or a change such as -10%.")
        return cap.moved_to(read_relative(self.amount.text(), cap.amount, cap.unit, self._document.table.decimal))

    def apply(self) -> None:
        table, decision = self._changed(), self._document.decision
        kept = replace(decision, shortlist=shortlist.with_marked(decision))
        self._document.edit_scenarios("the budget", kept.with_table(table))
