"""The open project: its state, what follows from it, and undo. Views read it and ask it for changes."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from solver.choice import ranking
from solver.choice.explaining import Standing, standing_of
from solver.choice.filters import Filters
from solver.project import edits
from solver.project.decision import Entry, Layout, Ranking, Result, Work
from solver.project.table import Project

_WORTH_KEEPING_SECONDS = 5


class _Change(QUndoCommand):
    """Swaps one field of the work. Changes that share a `streak`, such as keys typed in a field, merge."""

    def __init__(self, document: "Document", text: str, field: str, value: object, streak: str | None) -> None:
        super().__init__(text)
        self._document, self._field, self.streak = document, field, streak
        self._before, self.after = getattr(document.work, field), value

    def redo(self) -> None:
        self._document.put(self._field, self.after)

    def undo(self) -> None:
        self._document.put(self._field, self._before)

    def id(self) -> int:
        return -1 if self.streak is None else 1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _Change) or other.streak != self.streak:
            return False
        self.after = other.after
        return True


class Document(QObject):
    opened = Signal()
    project_changed = Signal()
    result_changed = Signal()
    shown_changed = Signal()
    selection_changed = Signal()
    shortlist_changed = Signal()
    ranking_changed = Signal()
    layout_changed = Signal()
    changed = Signal()  # after any of the above, and after saving

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.history = QUndoStack(self)
        self.work = Work(edits.empty_project())
        self.name = ""
        self.path: Path | None = None
        self.out_of_date = False
        self.dragging = False  # views may draw coarsely
        self.shown = np.zeros(0, np.bool_)
        self.current: Standing | None = None
        self._selected_by_user = True
        self._saved: Work | None = self.work

    @property
    def project(self) -> Project:
        return self.work.project

    @property
    def view(self) -> Work:
        """The filters, ranking, layout and selection, by position in the front."""
        return self.work

    @property
    def result(self) -> Result | None:
        return self.work.result

    @property
    def unsaved(self) -> bool:
        """Whether closing would lose more than a moment's work."""
        work, saved = self.work, self._saved
        if saved is None or (work.project, work.shortlist) != (saved.project, saved.shortlist):
            return True
        statistics = [None if each.result is None else each.result.front.statistics for each in (work, saved)]
        if statistics[0] is not None and statistics[0] != statistics[1]:
            return self.path is not None or statistics[0].seconds > _WORTH_KEEPING_SECONDS
        return self.path is not None and (work.filters, work.ranking) != (saved.filters, saved.ranking)

    def open(self, work: Work, name: str, path: Path | None = None, unsaved: bool = False) -> None:
        self.work, self.name, self.path = work, name, path
        self._saved = None if unsaved else work
        self._selected_by_user = True
        self.history.clear()
        self._check_result()
        self._derive()
        self._announce(self.project_changed, self.result_changed, self.opened)

    def mark_saved(self, work: Work, path: Path) -> None:
        self._saved, self.path, self.name = work, path, path.stem
        self._announce()

    def edit(self, text: str, project: Project, streak: str | None = None) -> None:
        if project != self.project:
            self.history.push(_Change(self, text, "project", project, streak))

    def edit_shortlist(self, text: str, shortlist: tuple[Entry, ...], streak: str | None = None) -> None:
        if shortlist != self.work.shortlist:
            self._selected_by_user = True
            self.history.push(_Change(self, text, "shortlist", shortlist, streak))

    def put(self, field: str, value: Any) -> None:
        before, plan = (self.result, self.out_of_date), self.project.current
        self.work = replace(self.work, **{field: value})
        if field == "shortlist":
            self._announce(self.shortlist_changed)
            return
        self._check_result()
        if (self.result, self.out_of_date) == before and plan == self.project.current:
            self._announce(self.project_changed)
        else:
            self._derive()
            self._announce(self.project_changed, self.result_changed)

    def set_result(self, result: Result) -> None:
        old = self.result
        if old is not None and old.project.essence == result.project.essence:
            if old.front.status == "complete" and result.front.status == "partial":
                return
        elif old is not None and len(old.front):
            self.work = replace(self.work, previous=old)
        self.work = self.work.with_result(result)
        self._check_result()
        self._derive()
        if (self.work.selected is None or not self._selected_by_user) and self.shown.any():
            self.work, self._selected_by_user = replace(self.work, selected=self._best_shown(result)), False
        self._announce(self.result_changed)

    def forget_previous(self) -> None:
        self.work = replace(self.work, previous=None)
        self._announce(self.result_changed)

    def set_filters(self, filters: Filters, dragging: bool = False) -> None:
        self.work, self.dragging = replace(self.work, filters=filters), dragging
        self._filter()
        selected = self.work.selected
        if (
            not dragging
            and self.result is not None
            and self.shown.any()
            and (selected is None or not self.shown[selected])
        ):
            self.select(self._best_shown(self.result))
        self._announce(self.shown_changed)

    def select(self, position: int | None) -> None:
        self._selected_by_user = True
        if position != self.work.selected:
            self.work = replace(self.work, selected=position)
            self._announce(self.selection_changed)

    def set_ranking(self, order: Ranking) -> None:
        self.work = replace(self.work, ranking=order)
        self._announce(self.ranking_changed)
        if order.by and self.result is not None and self.shown.any():
            self.select(self._best_shown(self.result))

    def set_layout(self, layout: Layout) -> None:
        self.work = replace(self.work, layout=layout)
        self._announce(self.layout_changed)

    def _best_shown(self, result: Result) -> int:
        order = self.work.ranking.order(result.space)
        if order is None:
            return ranking.balanced(result.space, np.flatnonzero(self.shown))
        return int(order[self.shown[order].argmax()])

    def _check_result(self) -> None:
        """An edit that leaves the problem as it is, such as a new name, is carried into the front."""
        rebound = None if self.result is None else self.result.rebound(self.project)
        self.out_of_date = self.result is not None and rebound is None
        if rebound is not None and rebound is not self.result:
            self.work = self.work.with_result(rebound)

    def _derive(self) -> None:
        result, plan = self.result, self.project.current
        self.current = standing_of(result.space, result.chosen(plan)) if result is not None and plan else None
        if self.current is None:
            self.work = replace(self.work, filters=replace(self.work.filters, beats_current=False))
        self._filter()

    def _filter(self) -> None:
        steps = None if self.current is None else self.current.steps
        self.shown = np.zeros(0, np.bool_) if self.result is None else self.work.filters.shown(self.result.space, steps)

    def _announce(self, *signals: Any) -> None:
        for signal in (*signals, self.changed):
            signal.emit()
