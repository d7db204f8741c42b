"""The open project as Qt sees it: a session, and a signal for each part of it that a change touched."""

from pathlib import Path
from typing import Any

import numpy as np
from PySide6.QtCore import QObject, Signal

from mokp_gui.document.compiler import Compiler
from solver.choice.filters import Filters
from solver.choice.judgement import Judgement
from solver.choice.ranking import Ranking
from solver.choice.result import Entry, Result
from solver.choice.view import Layout, View
from solver.session import shortlist
from solver.session.decision import Decision
from solver.session.on_demand import Reply
from solver.session.scenario import Scenario
from solver.session.session import Session
from solver.session.solving import Settings
from solver.table import edits
from solver.table.funding import Funding
from solver.table.table import Table

_WORTH_KEEPING_SECONDS = 5


class Document(QObject):
    leaving = Signal()  # before another project is opened
    opened = Signal()
    table_changed = Signal()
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
        self.settings = Settings()  # the limits of every search
        self.name = ""
        self.path: Path | None = None
        self.current: Judgement | None = None  # of the current plan
        self._session = Session(Decision(edits.empty_table()))
        self._saved: Decision | None = self.decision

    @property
    def session(self) -> Session:
        """It is frozen, so any thread may read it."""
        return self._session

    @property
    def decision(self) -> Decision:
        return self._session.decision

    @property
    def table(self) -> Table:
        return self.decision.table

    @property
    def result(self) -> Result | None:
        return self.decision.result

    @property
    def view(self) -> View:
        return self.decision.view

    @property
    def shown(self) -> np.ndarray:
        return self.view.shown

    @property
    def out_of_date(self) -> bool:
        return self.decision.out_of_date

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
        decision, saved = self.decision, self._saved
        if saved is None or (decision.table.rows, decision.notes) != (saved.table.rows, saved.notes):
            return True
        if saved.scenarios[0].setup.on(decision.table) != saved.scenarios[0].setup.on(saved.table):
            return True
        if len(decision.scenarios) != len(saved.scenarios):
            return True
        return any(map(self._differs, decision.scenarios, saved.scenarios))

    def _differs(self, now: Scenario, then: Scenario) -> bool:
        if (now.name, now.setup, now.shortlist) != (then.name, then.setup, then.shortlist):
            return True
        if now.result is not None and (then.result is None or not now.result.matches(then.result)):
            return self.path is not None or now.result.front.statistics.seconds > _WORTH_KEEPING_SECONDS
        views = ((each.intent.filters, each.intent.ranking) for each in (now, then))
        return self.path is not None and next(views) != next(views)

    def open(self, decision: Decision, name: str, path: Path | None = None, unsaved: bool = False) -> None:
        session = Session.of(decision)
        self.leaving.emit()
        self.current, self._session = session.decision.current_judgement, session
        self.name, self.path, self._saved = name, path, None if unsaved else session.decision
        self._announce(self.table_changed, self.result_changed, self.opened)

    def mark_saved(self, decision: Decision, path: Path) -> None:
        self._saved, self.path, self.name = decision, path, path.stem
        self._commit(self._session.settled())

    def edit(self, text: str, table: Table, streak: str | None = None) -> None:
        if table != self.table:
            self._commit(self._session.edited(text, table, streak))

    def edit_shortlist(self, text: str, entries: tuple[Entry, ...], streak: str | None = None) -> None:
        if entries != self.decision.shortlist:
            self._commit(self._session.shortlisted(text, entries, streak))

    def choose(self, funding: Funding, name: str = "") -> None:
        self.edit_shortlist("choosing", shortlist.choosing(self.decision, funding, name))

    def show_scenario(self, place: int) -> None:
        self._commit(self._session.showing(place))

    def edit_scenarios(self, text: str, decision: Decision) -> None:
        self._commit(self._session.restructured(text, decision))

    def shortlist_rows(self, rows: Funding, name: str = "") -> int:
        """Where the portfolio now is in the shortlist. One that was there already keeps its name."""
        self.edit_shortlist("shortlisting", shortlist.with_entry(self.decision, rows, name))
        return shortlist.entry_at(self.decision, rows) or 0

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
        old, new = self.decision, session.decision
        signals = [self.table_changed] * (new.table is not old.table)
        current = new.current_judgement if signals or new.result is not old.result else self.current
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


def _front_of(decision: Decision, current: Judgement | None) -> object:
    """All that `result_changed` stands for."""
    return decision.id, decision.result, decision.previous, decision.out_of_date, decision.table.current, str(current)
