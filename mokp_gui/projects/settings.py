"""The budget, and the baselines that plans are compared with."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QMenu, QWidget

from mokp_gui.document.document import Document
from mokp_gui.editors.budget_field import BudgetField, budget_share
from mokp_gui.widgets.dialogs import FormDialog
from mokp_gui.widgets.parts import STRETCH, Line, caption, column, combo, fill, label, menu_button, row
from solver.questions.ranked_list import ranked_title, ranking_order
from solver.table import edits
from solver.table.funding import Funding
from solver.table.suggestions import holds_numbers, holds_yes_and_no
from solver.table.table import RankedBy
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


class RankingDialog(FormDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent, "Funding down a ranking")
        self._document, table, by = document, document.table, document.table.ranked_by
        self.column = combo("Ranked by", 28)
        scores = [(each.name, each.id) for each in table.columns if holds_numbers(table, each.id)]
        fill(self.column, [("no ranking", None), *scores], by and by.column)
        self.lowest_first = QCheckBox("The &lowest comes first, as in a column of ranks")
        self.lowest_first.setChecked(by is not None and by.lowest_first)
        self.per_cost = QCheckBox("&Divide it by the cost")
        self.per_cost.setChecked(by is not None and by.per_cost)
        about = (
            "The usual method: go down the list and fund each project that still fits. The plans are compared with it."
        )
        self.form.addRow(label(about, "muted", wrap=True))
        self.form.addRow("&Ranked by", self.column)
        self.form.addRow(self.lowest_first)
        self.form.addRow(self.per_cost)

    def apply(self) -> None:
        table, score = self._document.table, self.column.currentData()
        by = None if score is None else RankedBy(score, self.lowest_first.isChecked(), self.per_cost.isChecked())
        if by is not None:
            ranking_order(table, by)  # which names a cell that is no number
        self._document.edit("the ranking", replace(table, ranked_by=by))


class CurrentPlan(QWidget):
    ticking = Signal(bool)  # whether the table should offer its column of ticks

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.set = menu_button("Set…", self._offer, "link", "Today's plan or the usual ranking, to compare with")
        self._words = Line(look="muted")
        self.setLayout(row(label("Compare with", "heading"), (self._words, 1), self.set, spacing=8))
        document.table_changed.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        table = self._document.table
        count = len(table.current)
        said = [f"current plan ({count:,})"] * bool(count)
        said += [] if table.ranked_by is None else [f"ranking by {ranked_title(table, table.ranked_by)}"]
        self._words.setText(", ".join(said) or "nothing yet")
        self.set.setText("Change…" if said else "Set…")

    def _offer(self, menu: QMenu) -> None:
        table, edit = self._document.table, self._document.edit
        for each in table.columns:
            answers = set(map(yes_or_no, table.texts(each.id))) if holds_yes_and_no(table, each.id) else set()
            if True in answers and None not in answers:
                changed = edits.current_from_column(table, each.id)
                menu.addAction(
                    f"Current plan from the column {caption(each.name)}", partial(edit, "the current plan", changed)
                )
        menu.addAction("Tick the current plan in the table", partial(self.ticking.emit, True))
        menu.addAction("Clear the current plan", self._clear).setEnabled(bool(table.current))
        menu.addSeparator()
        menu.addAction("Funding down a ranking…", lambda: RankingDialog(self, self._document).run())

    def _clear(self) -> None:
        self._document.edit("the current plan", edits.with_current(self._document.table, Funding()))
        self.ticking.emit(False)
