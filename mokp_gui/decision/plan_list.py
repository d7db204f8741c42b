"""The list of projects, with its search and its filter."""

from collections.abc import Mapping

import numpy as np
from PySide6.QtWidgets import QWidget

from mokp_gui.decision.plan_table import PlanTable
from mokp_gui.widgets.parts import column, row
from mokp_gui.widgets.search import SearchField
from mokp_gui.widgets.segments import Segments
from solver.choice.choice import Choice


class PlanList(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._choice: Choice | None = None
        self.search, self.which = SearchField(), Segments("All", "Funded", "Not funded", "Changed")
        self.table = PlanTable()
        self.setLayout(column(row((self.search, 1), self.which, spacing=10), (self.table, 1), margin=12, spacing=8))
        self.search.textChanged.connect(self.refresh)
        self.which.changed.connect(self.refresh)

    def set_choice(self, choice: Choice | None) -> None:
        self._choice = choice
        adjusted = choice is not None and choice.entry.origin is not None
        self.which.buttons[3].setEnabled(adjusted)
        if self.which.current == 3 and not adjusted:
            self.which.set_current(0)
        self.refresh()

    def show_notes(self, notes: Mapping[int, str]) -> None:
        self.table.cells.notes = notes
        self.table.viewport().update()

    def reveal(self, project: int) -> None:
        if project not in self.table.cells.items:
            self.search.clear()
            self.which.set_current(0)
        self.table.select(project)

    def refresh(self) -> None:
        """A project that the user has just ticked stays in view, whatever the filter."""
        if (choice := self._choice) is None:
            return
        result, entry = choice.result, choice.entry
        funded, changed = choice.chosen[: len(result.rows)], np.zeros(len(result.rows), np.bool_)
        rows = (
            []
            if entry.origin is None
            else [*choice.funding.changes_from(entry.origin), *(tick.row for tick in entry.ticks)]
        )
        changed[[result.item_at[each] for each in rows if each in result.item_at]] = True
        wanted = (funded | ~funded, funded | changed, ~funded | changed, changed)[self.which.current]
        self.table.show_choice(choice, self.search.among(result, np.flatnonzero(wanted).tolist()))
