"""The whole state of an open project: the work, its history, and the fronts of its earlier states.

A session is frozen, and each change returns a new one whose view is already resolved. So a change that fails
leaves nothing half done.
"""

from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import Any

from solver.choice.filters import Filters
from solver.choice.ranking import Ranking
from solver.choice.view import Layout
from solver.project import shelf
from solver.project.asking import Reply
from solver.project.decision import Work
from solver.project.intent import Intent, Wanted
from solver.project.result import Entry, Result
from solver.project.table import Project

_DRAG = "drag"


@dataclass(frozen=True)
class Step:
    """What undo or redo puts back. Changes that share a `streak`, such as keys typed in a field, are one step."""

    text: str
    project: Project
    shortlist: tuple[Entry, ...]
    filters: Wanted
    streak: str | None = None


@dataclass(frozen=True, eq=False)
class Session:
    work: Work
    done: tuple[Step, ...] = ()
    undone: tuple[Step, ...] = ()
    fronts: shelf.Fronts = ()
    before_drag: Intent | None = None

    def __post_init__(self) -> None:
        _ = self.work.view, self.work.out_of_date

    @classmethod
    def of(cls, work: Work) -> "Session":
        fronts = tuple(result for result in (work.result, work.previous) if result is not None)
        return _with_work(cls(work, fronts=fronts), work)

    def edited(self, text: str, project: Project, streak: str | None = None) -> "Session":
        return self._stepped(text, replace(self.work, project=project), streak)

    def shortlisted(self, text: str, entries: tuple[Entry, ...], streak: str | None = None) -> "Session":
        intent = self.work.intent if self.work.selected_rows is None else self._pinned()
        return self._stepped(text, replace(self.work, shortlist=entries, intent=intent), streak)

    def filtered(self, filters: Filters, dragging: bool = False) -> "Session":
        """The selection stays still during a drag. Afterwards, one that is hidden gives way to the best shown."""
        work = self.work
        if work.result is None:
            return self
        before = self.before_drag or work.intent
        wanted = work.intent.filters.changed_to(filters, work.result, bool(work.project.current))
        intent = replace(self._pinned() if dragging else before.picking(before.picked), filters=wanted)
        work = replace(work, intent=intent)
        if not dragging and work.view.selected is not None and not work.view.shown[work.view.selected]:
            work = replace(work, intent=intent.picking(None)) if work.view.shown.any() else work
        session = self._stepped("filtering", work, _DRAG if dragging or self.before_drag else None)
        return replace(session, before_drag=before) if dragging else replace(session.settled(), before_drag=None)

    def unfiltered(self) -> "Session":
        """Without any filter, the resting ones included."""
        work = replace(self.work, intent=replace(self.work.intent, filters=Wanted()))
        return self._stepped("removing the filters", work, None)

    def ranked(self, ranking: Ranking) -> "Session":
        intent, result = self.work.intent, self.work.result
        if result is None:
            return self
        intent = intent.picking(None) if ranking.by else self._pinned()
        return self._intending(replace(intent, ranking=intent.ranking.changed_to(ranking, result)))

    def laid_out(self, layout: Layout) -> "Session":
        intent, result = self.work.intent, self.work.result
        if result is None:
            return self
        return self._intending(replace(intent, layout=intent.layout.changed_to(layout, result)))

    def selecting(self, position: int | None) -> "Session":
        intent, result = self.work.intent, self.work.result
        if result is None or position is None:
            return self._intending(replace(intent, picked=None, unselected=True))
        return self.picking(result.rows_of(result.space.chosen[position]))

    def picking(self, rows: Collection[int]) -> "Session":
        return self._intending(self.work.intent.picking(rows))

    def noted(self, key: str, value: Any) -> "Session":
        return replace(self, work=replace(self.work, notes={**self.work.notes, key: value}))

    def solved(self, result: Result) -> "Session":
        """With a new front. One for another state than today's waits for undo or redo, unless today's has none."""
        work, known = self.work, shelf.front_for(result.project, self.fronts)
        if known is not None:
            marked = [entry.rows for entry in work.shortlist] + [work.intent.picked or ()]
            result = shelf.succeeding(known, result, marked)
        session = replace(self, fronts=shelf.shelved(result, self.fronts))
        work = replace(work, intent=work.intent.picking(work.intent.picked))
        return _with_work(session, _showing(work, result) if work.result is None or work.out_of_date else work)

    def answered(self, reply: Reply) -> "Session":
        """A portfolio that beats another is selected. So is the one that More finds, unless the user has moved on."""
        question, work = reply.question, self.work
        known = shelf.front_for(question.result.project, self.fronts)
        if known is None:
            return self
        result = shelf.with_finds(known, question.result, reply.result)
        if result.solves(work.project):
            moved_on = question.kind == "more" and question.rows != frozenset(work.selected_rows or ())
            if question.rows is not None and reply.finding.rows not in (None, question.rows) and not moved_on:
                work = replace(work, intent=work.intent.picking(reply.finding.rows))
            elif question.rows is not None:
                work = replace(work, intent=self._pinned())
        return _with_work(replace(self, fronts=shelf.shelved(result, self.fronts)), work)

    def rehearsed(self, result: Result) -> Result:
        """The front as `solved` would keep it. Any thread can do this slow part, and `solved` is then quick."""
        return shelf.front_for(result.project, self.solved(result).fronts) or result

    def rehearsed_reply(self, reply: Reply) -> Reply:
        """The same for `answered`."""
        project = reply.result.project
        known, result = (shelf.front_for(project, session.fronts) for session in (self, self.answered(reply)))
        if known is None or result is None:
            return reply
        return replace(reply, question=replace(reply.question, result=known), result=result)

    def without_previous(self) -> "Session":
        return replace(self, work=replace(self.work, previous=None))

    def settled(self) -> "Session":
        """With the streak ended, so that the next change is a step of its own."""
        return replace(self, done=(*self.done[:-1], replace(self.done[-1], streak=None))) if self.done else self

    def undo(self) -> "Session":
        if not self.done:
            return self
        *earlier, step = self.done
        session = replace(self, done=tuple(earlier), undone=(*self.undone, _step_of(step.text, self.work)))
        return _restored(session, step)

    def redo(self) -> "Session":
        if not self.undone:
            return self
        *later, step = self.undone
        session = replace(self, done=(*self.done, _step_of(step.text, self.work)), undone=tuple(later))
        return _restored(session, step)

    def _stepped(self, text: str, work: Work, streak: str | None) -> "Session":
        step = _step_of(text, self.work, streak)
        if step == _step_of(text, work, streak):
            return _with_work(self, work)
        done = self.done
        if streak is None or not done or done[-1].streak != streak:
            done = (*done, step)
        return replace(_with_work(self, work), done=done, undone=())

    def _intending(self, intent: Intent) -> "Session":
        return replace(self, work=replace(self.work, intent=intent))

    def _pinned(self) -> Intent:
        """The intent with today's selection as the user's own."""
        rows = self.work.selected_rows
        return replace(self.work.intent, unselected=True) if rows is None else self.work.intent.picking(rows)


def _step_of(text: str, work: Work, streak: str | None = None) -> Step:
    return Step(text, work.project, work.shortlist, work.intent.filters, streak)


def _restored(session: Session, step: Step) -> Session:
    intent = replace(session.work.intent, filters=step.filters)
    work = replace(session.work, project=step.project, shortlist=step.shortlist, intent=intent)
    return replace(_with_work(session, work), before_drag=None).settled()


def _with_work(session: Session, work: Work) -> Session:
    """Shows the front of the work's own problem where one is known, under today's names and order."""
    result = shelf.front_for(work.project, session.fronts)
    if result is None:
        return replace(session, work=work)
    return replace(session, work=_showing(work, result), fronts=shelf.shelved(result, session.fronts))


def _showing(work: Work, result: Result) -> Work:
    """The front of another problem that it takes the place of becomes the previous one."""
    old = work.result
    if result is old:
        return work
    previous = old if old is not None and len(old.front) and not old.solves(result.project) else work.previous
    if previous is not None and previous.solves(result.project):
        previous = None
    return replace(work, result=result, previous=previous)
