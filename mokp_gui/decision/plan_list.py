"""The list of projects, with its search and its filter."""

from collections.abc import Mapping

import numpy as np
from PySide6.QtWidgets import QWidget

from mokp_gui.decision.plan_table import PlanTable
from mokp_gui.widgets.parts import Line, column, row
from mokp_gui.widgets.search import SearchField
from mokp_gui.widgets.segments import Segments
from solver.choice.choice import Choice


class PlanList(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._choice: Choice | None = None
        self.search, self.which = SearchField(), Segments("All", "Funded", "Not funded", "Changed")
        self.table = PlanTable()
        self._hint = Line("Click the fund, level or year of a funded project to change it.", "muted")
        above = row((self.search, 1), self.which, spacing=10)
        self.setLayout(column(above, (self.table, 1), self._hint, margin=12, spacing=8))
        self.search.textChanged.connect(self.refresh)
        self.which.changed.connect(self.refresh)

    def set_choice(self, choice: Choice | None) -> None:
        self._choice = choice
        adjusted = choice is not None and choice.entry.origin is not None
        self._hint.setVisible(choice is not None and bool(choice.result.table.ways.extras))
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
        now, before = entry.funding, entry.funding if entry.origin is None else entry.origin
        rows = [each for each in {*now, *before} if now.get(each) != before.get(each)]
        rows += (tick.row for tick in entry.ticks)
        changed[[result.item_at[each] for each in rows if each in result.item_at]] = True
        wanted = (funded | ~funded, funded | changed, ~funded | changed, changed)[self.which.current]
        self.table.show_choice(choice, self.search.among(result, np.flatnonzero(wanted).tolist()))
