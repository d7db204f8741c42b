"""Everything that a project file holds: the table, its fronts, the shortlist, and what the user asked to see."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from solver.choice.ranking import Ranking
from solver.choice.result import Entry, Result
from solver.choice.view import View
from solver.session.intent import Intent, resolve
from solver.table.table import Table


@dataclass(frozen=True)
class Decision:
    """`notes` are small settings of other pages, as JSON values."""

    table: Table
    result: Result | None = None
    previous: Result | None = None
    shortlist: tuple[Entry, ...] = ()
    intent: Intent = field(default_factory=Intent)
    notes: Mapping[str, Any] = field(default_factory=dict)

    @cached_property
    def view(self) -> View:
        result, plan = self.result, self.table.current
        if result is None:
            return View()
        return resolve(self.intent, result, result.space.steps_of(result.chosen(plan)) if plan else None)

    @cached_property
    def out_of_date(self) -> bool:
        return self.result is not None and not self.result.solves(self.table)

    @property
    def choice(self) -> Entry | None:
        return next((entry for entry in self.shortlist if entry.chosen), None)

    @cached_property
    def selected_rows(self) -> tuple[int, ...] | None:
        result, selected = self.result, self.view.selected
        return None if result is None or selected is None else result.rows_of(result.space.chosen[selected])

    def ranking_for(self, result: Result) -> Ranking:
        """The weights or the goals that the user ranks by, for that front's criteria. Empty if there are none."""
        return self.intent.ranking.on(result).in_use()

    def name_of(self, row: int) -> str:
        """Today's name of a row, or the last known one."""
        return self.table.names.get(row) or self._former_names.get(row, "A deleted project")

    def label_of(self, row: int) -> str:
        """The same with its id, where that is known."""
        projects = (self.table, *(each.table for each in (self.result, self.previous) if each is not None))
        return next((table.label(row) for table in projects if row in table.row_at), None) or self.name_of(row)

    @cached_property
    def _former_names(self) -> dict[int, str]:
        kept = {row: name for entry in self.shortlist for row, name in zip(entry.rows, entry.names, strict=True)}
        return kept if self.result is None else kept | self.result.table.names
