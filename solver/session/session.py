"""The whole state of an open project: the decision, its history, and the fronts of its earlier states.

A session is frozen, and each change returns a new one whose view is already resolved. So a change that fails
leaves nothing half done.
"""

from dataclasses import dataclass, replace
from typing import Any

from solver.choice.filters import Filters
from solver.choice.ranking import Ranking
from solver.choice.result import Entry, Result
from solver.choice.view import Layout
from solver.session import front_cache
from solver.session.decision import Decision
from solver.session.intent import Intent, Wanted
from solver.session.on_demand import Reply
from solver.session.scenario import Scenario, Setup
from solver.table.funding import Funding
from solver.table.table import Table

_DRAG = "drag"
POINTS_OF_VIEW = "the points of view"  # the one step that puts weights back too


@dataclass(frozen=True)
class UndoStep:
    """What undo or redo puts back. Changes that share a `streak`, such as keys typed in a field, are one step."""

    text: str
    table: Table
    scenarios: tuple[Scenario, ...]  # of their intents, only the filters count
    place: int
    streak: str | None = None


@dataclass(frozen=True, eq=False)
class Session:
    decision: Decision
    done: tuple[UndoStep, ...] = ()
    undone: tuple[UndoStep, ...] = ()
    fronts: front_cache.Fronts = ()
    before_drag: Intent | None = None

    def __post_init__(self) -> None:
        _ = self.decision.view, self.decision.out_of_date

    @classmethod
    def of(cls, decision: Decision) -> "Session":
        results = (decision.result, decision.previous, *(each.result for each in decision.others))
        fronts = tuple(dict.fromkeys(result for result in results if result is not None))
        return _with_decision(cls(decision, fronts=fronts), decision)

    def edited(self, text: str, table: Table, streak: str | None = None) -> "Session":
        return self._stepped(text, self.decision.with_table(table), streak)

    def restructured(self, text: str, decision: Decision) -> "Session":
        """With scenarios added, renamed or deleted."""
        return self._stepped(text, decision, None)

    def showing(self, place: int) -> "Session":
        """With another scenario in view. That is no step to undo, but an undo shows the scenario that it changes."""
        return _with_decision(replace(self.settled(), before_drag=None), self.decision.showing(place))

    def shortlisted(self, text: str, entries: tuple[Entry, ...], streak: str | None = None) -> "Session":
        intent = self.decision.intent if self.decision.selected is None else self._pinned()
        return self._stepped(text, replace(self.decision, shortlist=entries, intent=intent), streak)

    def filtered(self, filters: Filters, dragging: bool = False) -> "Session":
        """The selection stays still during a drag. Afterwards, one that is hidden gives way to the best shown."""
        decision = self.decision
        if decision.result is None:
            return self
        before = self.before_drag or decision.intent
        wanted = decision.intent.filters.changed_to(filters, decision.result, bool(decision.table.current))
        intent = replace(self._pinned() if dragging else before.picking(before.picked), filters=wanted)
        decision = replace(decision, intent=intent)
        if not dragging and decision.view.selected is not None and not decision.view.shown[decision.view.selected]:
            decision = replace(decision, intent=intent.picking(None)) if decision.view.shown.any() else decision
        session = self._stepped("filtering", decision, _DRAG if dragging or self.before_drag else None)
        return replace(session, before_drag=before) if dragging else replace(session.settled(), before_drag=None)

    def unfiltered(self) -> "Session":
        """Without any filter, the resting ones included."""
        decision = replace(self.decision, intent=replace(self.decision.intent, filters=Wanted()))
        return self._stepped("removing the filters", decision, None)

    def ranked(self, ranking: Ranking) -> "Session":
        intent, result = self.decision.intent, self.decision.result
        if result is None:
            return self
        intent = intent.picking(None) if ranking.by else self._pinned()
        return self._intending(replace(intent, ranking=intent.ranking.changed_to(ranking, result)))

    def laid_out(self, layout: Layout) -> "Session":
        intent, result = self.decision.intent, self.decision.result
        if result is None:
            return self
        return self._intending(replace(intent, layout=intent.layout.changed_to(layout, result)))

    def selecting(self, position: int | None) -> "Session":
        intent, result = self.decision.intent, self.decision.result
        if result is None or position is None:
            return self._intending(replace(intent, picked=None, unselected=True))
        return self.picking(result.funding_at(position))

    def picking(self, rows: Funding) -> "Session":
        return self._intending(self.decision.intent.picking(rows))

    def noted(self, key: str, value: Any) -> "Session":
        return replace(self, decision=replace(self.decision, notes={**self.decision.notes, key: value}))

    def solved(self, result: Result) -> "Session":
        """With a new front. One for another state than today's waits for undo or redo, unless today's has none."""
        decision, known = self.decision, front_cache.front_for(result.table, self.fronts)
        if known is not None:
            marked = [entry.funding for each in decision.scenarios for entry in each.shortlist]
            marked += filter(None, (each.intent.picked for each in decision.scenarios))
            result = front_cache.succeeding(known, result, marked)
        session = replace(self, fronts=front_cache.with_front(result, self.fronts))
        decision = replace(decision.sharing(result), intent=decision.intent.picking(decision.intent.picked))
        setup = Setup.of(result.table)
        for_another = setup != Setup.of(decision.table) and any(each.setup == setup for each in decision.others)
        wanted = (decision.result is None or decision.out_of_date) and not for_another
        return _with_decision(session, _showing(decision, result) if wanted else decision)

    def answered(self, reply: Reply) -> "Session":
        """A portfolio that beats another is selected. So is the one that More finds, unless the user has moved on."""
        question, decision = reply.question, self.decision
        known = front_cache.front_for(question.result.table, self.fronts)
        if known is None:
            return self
        result = front_cache.with_finds(known, question.result, reply.result)
        if result.solves(decision.table):
            moved_on = question.kind == "more" and question.funding != decision.selected
            if question.funding is not None and reply.finding.funding not in (None, question.funding) and not moved_on:
                decision = replace(decision, intent=decision.intent.picking(reply.finding.funding))
            elif question.funding is not None:
                decision = replace(decision, intent=self._pinned())
        return _with_decision(
            replace(self, fronts=front_cache.with_front(result, self.fronts)), decision.sharing(result)
        )

    def precomputed(self, result: Result) -> Result:
        """The front as `solved` would keep it. Any thread can do this slow part, and `solved` is then quick."""
        return front_cache.front_for(result.table, self.solved(result).fronts) or result

    def precomputed_reply(self, reply: Reply) -> Reply:
        """The same for `answered`."""
        table = reply.result.table
        known, result = (front_cache.front_for(table, session.fronts) for session in (self, self.answered(reply)))
        if known is None or result is None:
            return reply
        return replace(reply, question=replace(reply.question, result=known), result=result)

    def without_previous(self) -> "Session":
        return replace(self, decision=replace(self.decision, previous=None))

    def settled(self) -> "Session":
        """With the streak ended, so that the next change is a step of its own."""
        return replace(self, done=(*self.done[:-1], replace(self.done[-1], streak=None))) if self.done else self

    def undo(self) -> "Session":
        if not self.done:
            return self
        *earlier, step = self.done
        session = replace(self, done=tuple(earlier), undone=(*self.undone, _step_of(step.text, self.decision)))
        return _restored(session, step)

    def redo(self) -> "Session":
        if not self.undone:
            return self
        *later, step = self.undone
        session = replace(self, done=(*self.done, _step_of(step.text, self.decision)), undone=tuple(later))
        return _restored(session, step)

    def _stepped(self, text: str, decision: Decision, streak: str | None) -> "Session":
        step = _step_of(text, self.decision, streak)
        if text != POINTS_OF_VIEW and _undoable(step) == _undoable(_step_of(text, decision, streak)):
            return _with_decision(self, decision)
        done = self.done
        if streak is None or not done or done[-1].streak != streak:
            done = (*done, step)
        return replace(_with_decision(self, decision), done=done, undone=())

    def _intending(self, intent: Intent) -> "Session":
        return replace(self, decision=self.decision.with_intent(intent))

    def _pinned(self) -> Intent:
        """The intent with today's selection as the user's own."""
        rows = self.decision.selected
        return replace(self.decision.intent, unselected=True) if rows is None else self.decision.intent.picking(rows)


def _step_of(text: str, decision: Decision, streak: str | None = None) -> UndoStep:
    scenarios = tuple(replace(each, result=None) for each in decision.scenarios)  # the cache bounds the fronts kept
    return UndoStep(text, decision.table, scenarios, decision.place, streak)


def _undoable(step: UndoStep) -> object:
    return step.table, [
        (each.id, each.name, each.setup, each.shortlist, each.intent.filters) for each in step.scenarios
    ]


def _restored(session: Session, step: UndoStep) -> Session:
    """Each scenario that is still there keeps its front, its ranking and its layout."""
    today = {each.id: each for each in session.decision.scenarios}

    def restored(then: Scenario) -> Scenario:
        if (now := today.get(then.id)) is None or step.text == POINTS_OF_VIEW:
            return replace(then, result=None if now is None else now.result)
        return replace(then, intent=replace(now.intent, filters=then.intent.filters), result=now.result)

    decision = replace(session.decision, table=step.table).showing(step.place, tuple(map(restored, step.scenarios)))
    return replace(_with_decision(session, decision), before_drag=None).settled()


def _with_decision(session: Session, decision: Decision) -> Session:
    """Shows the front of the work's own problem where one is known, under today's names and order."""
    result = front_cache.front_for(decision.table, session.fronts)
    if result is None:
        return replace(session, decision=decision)
    return replace(session, decision=_showing(decision, result), fronts=front_cache.with_front(result, session.fronts))


def _showing(decision: Decision, result: Result) -> Decision:
    """The front of another problem that it takes the place of becomes the previous one."""
    old = decision.result
    if result is old:
        return decision
    previous = old if old is not None and len(old.front) and not old.solves(result.table) else decision.previous
    if previous is not None and previous.solves(result.table):
        previous = None
    return replace(decision, result=result, previous=previous)
