"""The searches that come before any question about the choice. The window and the command both use these."""

from collections.abc import Callable
from dataclasses import dataclass
from threading import Event
from typing import TYPE_CHECKING

from solver.choice.result import Result
from solver.front import Front, Progress
from solver.problem import Problem
from solver.search.optimum import Effort
from solver.search.solving import solve_or_survey
from solver.session import on_demand
from solver.session.on_demand import Question
from solver.session.session import Session
from solver.table.table import Table

if TYPE_CHECKING:
    from solver.search.running import EarlyFronts


@dataclass(frozen=True)
class Settings:
    """The user's limits. Every search gets its `Effort` from here."""

    method: str = "bounded"
    time_limit: float | None = None
    memory_limit: float | None = None
    threads: int | None = None

    def effort(self, stop: Event | None = None, seconds: float | None = None) -> Effort:
        """`seconds` is the search's own allowance, which the time limit can only shorten."""
        effort = Effort(self.time_limit, stop, self.threads, self.memory_limit)
        return effort if seconds is None else effort.at_most(seconds)


def search(
    table: Table,
    problem: Problem,
    settings: Settings,
    stop: Event,
    patience: float | None,
    progress: Callable[[Progress], object] | None = None,
    resume: Front | None = None,
    fronts: "EarlyFronts" = "each",
) -> Result:
    """Without a time limit, a front that is too large to list ends as an overview after `patience` seconds."""
    patience = patience if settings.time_limit is None else None
    front = solve_or_survey(
        problem, patience, progress=progress, stop=stop, resume=resume, fronts=fronts, **vars(settings)
    )
    return Result(table, front).prepared(settings.effort(stop))


def with_best(session: Session, effort: Effort) -> Session:
    """With the best of all under the weights or goals on its front, and what is proven of that."""
    question = on_demand.for_ranking(session.decision) if on_demand.can_ask(session.decision) else None
    return session if on_demand.finding_for(question) else _answered(session, question, effort)


def with_choice_checked(session: Session, effort: Effort) -> Session:
    """With a portfolio that beats the choice on its front, if there is one."""
    if session.decision.marked is None and session.decision.selected is not None:
        session = session.picking(session.decision.selected)
    return _answered(session, on_demand.for_checking(session.decision), effort)


def _answered(session: Session, question: Question | None, effort: Effort) -> Session:
    return session if question is None else session.answered(on_demand.answered(question, effort))
