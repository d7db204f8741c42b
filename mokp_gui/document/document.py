"""The open project as Qt sees it: a session, and a signal for each part of it that a change touched."""

from collections.abc import Collection
from pathlib import Path
from typing import Any

import numpy as np
from PySide6.QtCore import QObject, Signal

from mokp_gui.document.compiler import Compiler
from solver.choice.explaining import Standing
from solver.choice.filters import Filters
from solver.choice.ranking import Ranking
from solver.choice.view import Layout, View
from solver.project import edits, shortlist
from solver.project.asking import Reply
from solver.project.decision import Work
from solver.project.judging import current_standing
from solver.project.result import Entry, Result
from solver.project.session import Session
from solver.project.table import Project

_WORTH_KEEPING_SECONDS = 5


class Document(QObject):
    leaving = Signal()  # before another project is opened
    opened = Signal()
    project_changed = Signal()
    result_changed = Signal()  # views then read everything anew, so none of the next four comes with it
    shown_changed = Signal()
    selection_changed = Signal()
    ranking_changed = Signal()
    layout_changed = Signal()
    shortlist_changed = Signal()
    changed = Signal()  # after any change, and after saving

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.compiler = Compiler(self)
        self.name = ""
        self.path: Path | None = None
        self.current: Standing | None = None  # of the current plan
        self._session = Session(Work(edits.empty_project()))
        self._saved: Work | None = self.work

    @property
    def session(self) -> Session:
        """It is frozen, so any thread may read it."""
        return self._session

    @property
    def work(self) -> Work:
        return self._session.work

    @property
    def project(self) -> Project:
        return self.work.project

    @property
    def result(self) -> Result | None:
        return self.work.result

    @property
    def view(self) -> View:
        return self.work.view

    @property
    def shown(self) -> np.ndarray:
        return self.view.shown

    @property
    def out_of_date(self) -> bool:
        return self.work.out_of_date

    @property
    def dragging(self) -> bool:
        """Views may draw coarsely meanwhile."""
        return self._session.before_drag is not None

    @property
    def undo_text(self) -> str | None:
        return self._session.done[-1].text if self._session.done else None

    @property
    def redo_text(self) -> str | None:
        return self._session.undone[-1].text if self._session.undone else None

    @property
    def unsaved(self) -> bool:
        """Whether closing would lose more than a moment's work."""
        work, saved = self.work, self._saved
        if saved is None or (work.project, work.shortlist, work.notes) != (saved.project, saved.shortlist, saved.notes):
            return True
        if work.result is not None and (saved.result is None or not work.result.matches(saved.result)):
            return self.path is not None or work.result.front.statistics.seconds > _WORTH_KEEPING_SECONDS
        now, then = work.intent, saved.intent
        return self.path is not None and (now.filters, now.ranking) != (then.filters, then.ranking)

    def open(self, work: Work, name: str, path: Path | None = None, unsaved: bool = False) -> None:
        session = Session.of(work)
        self.leaving.emit()
        self.current, self._session = current_standing(session.work), session
        self.name, self.path, self._saved = name, path, None if unsaved else session.work
        self._announce(self.project_changed, self.result_changed, self.opened)

    def mark_saved(self, work: Work, path: Path) -> None:
        self._saved, self.path, self.name = work, path, path.stem
        self._commit(self._session.settled())

    def edit(self, text: str, project: Project, streak: str | None = None) -> None:
        if project != self.project:
            self._commit(self._session.edited(text, project, streak))

    def edit_shortlist(self, text: str, entries: tuple[Entry, ...], streak: str | None = None) -> None:
        if entries != self.work.shortlist:
            self._commit(self._session.shortlisted(text, entries, streak))

    def shortlist_rows(self, rows: Collection[int], name: str = "") -> int:
        """Where the portfolio now is in the shortlist. One that was there already keeps its name."""
        self.edit_shortlist("shortlisting", shortlist.with_rows(self.work, rows, name))
        return shortlist.entry_at(self.work, rows) or 0

    def undo(self) -> None:
        self._commit(self._session.undo())

    def redo(self) -> None:
        self._commit(self._session.redo())

    def set_result(self, result: Result) -> None:
        self._commit(self._session.solved(result))

    def take_reply(self, reply: Reply) -> None:
        self._commit(self._session.answered(reply))

    def forget_previous(self) -> None:
        self._commit(self._session.without_previous())

    def set_filters(self, filters: Filters, dragging: bool = False) -> None:
        self._commit(self._session.filtered(filters, dragging))

    def reset_filters(self) -> None:
        self._commit(self._session.unfiltered())

    def select(self, position: int | None) -> None:
        self._commit(self._session.selecting(position))

    def set_ranking(self, ranking: Ranking) -> None:
        self._commit(self._session.ranked(ranking))

    def set_layout(self, layout: Layout) -> None:
        self._commit(self._session.laid_out(layout))

    def set_note(self, key: str, value: Any) -> None:
        """Keep a small setting, as a JSON value, in the project file."""
        self._commit(self._session.noted(key, value))

    def _commit(self, session: Session) -> None:
        old, new = self.work, session.work
        signals = [self.project_changed] * (new.project is not old.project)
        current = current_standing(new) if signals or new.result is not old.result else self.current
        if _front_of(old, self.current) != _front_of(new, current):
            signals.append(self.result_changed)
        else:
            before, after = old.view, new.view
            touched = (
                (self.ranking_changed, before.ranking != after.ranking),
                (self.selection_changed, before.selected != after.selected),
                (self.shown_changed, before.filters != after.filters or self.dragging != bool(session.before_drag)),
                (self.layout_changed, before.layout != after.layout),
            )
            signals += [signal for signal, differs in touched if differs]
        signals += [self.shortlist_changed] * (new.shortlist != old.shortlist)
        self._session, self.current = session, current
        self._announce(*signals)

    def _announce(self, *signals: Any) -> None:
        for signal in (*signals, self.changed):
            signal.emit()


def _front_of(work: Work, current: Standing | None) -> object:
    """All that `result_changed` stands for."""
    return work.result, work.previous, work.out_of_date, work.project.current, str(current)
