"""`solve`, and the other ways to search for many portfolios. The labeling package is imported at first use."""

from __future__ import annotations

import math
from collections.abc import Callable
from threading import Event
from typing import TYPE_CHECKING, Any

import numpy as np

from solver.errors import InputError
from solver.front import Front, Listing, Progress, listing_of, relisted
from solver.model import Knapsack
from solver.problem import Problem, model_of
from solver.search.optimum import Effort

if TYPE_CHECKING:
    from solver.search.running import EarlyFronts

METHODS = ("bounded", "plain")


def solve(
    problem: Problem,
    *,
    method: str = "bounded",
    time_limit: float | None = None,
    memory_limit: float | None = None,
    threads: int | None = None,
    progress: Callable[[Progress], object] | None = None,
    stop: Event | None = None,
    resume: Front | None = None,
) -> Front:
    """Every nondominated vector of totals, each with the cheapest portfolio that reaches it.

    The search ends early, with a partial front, when `stop` is set, after `time_limit` seconds, or before
    the process would hold more than `memory_limit` megabytes (by default half of the machine's or container's).
    `progress` is called in this thread after each layer. `resume` is an earlier front of the same problem.
    """
    limits: dict[str, Any] = {"time_limit": time_limit, "memory_limit": memory_limit, "threads": threads}
    return solve_or_survey(problem, None, method=method, progress=progress, stop=stop, resume=resume, **limits)


def solve_or_survey(
    problem: Problem,
    patience: float | None,
    *,
    method: str = "bounded",
    progress: Callable[[Progress], object] | None = None,
    stop: Event | None = None,
    resume: Front | None = None,
    fronts: EarlyFronts = "each",
    **limits: Any,
) -> Front:
    """As `solve`, but a front that is too large to list ends as an overview after `patience` seconds."""
    _check(problem, method, resume, **limits)
    from solver.search.running import Run

    effort = Effort(limits.get("time_limit"), stop, limits.get("threads"), limits.get("memory_limit"))
    with effort.pool() as pool:
        earlier = None if resume is None else listing_of(resume)
        run = Run(
            problem, model_of(problem).knapsack, method, pool, earlier, math.inf if patience is None else patience
        )
        stopped = run.follow(progress, fronts)
        if stopped is not None:
            return run.partial_front(stopped)
        return run.front("complete", run.search.found) if len(run.search.found) else run.infeasible_front(progress)


def search_part(front: Front, part: Knapsack, effort: Effort) -> tuple[np.ndarray, tuple[int, ...] | None, bool]:
    """The portfolios found in a part of a front's problem, their margins there, and whether they are all."""
    from solver.search.running import Run

    whole = listing_of(front)
    with effort.pool() as pool:
        inside = Listing(whole.model, whole.chosen[part.allows(whole.chosen)])
        run = Run(front.problem, part, "bounded", pool, inside, math.inf)
        if run.follow(None, "none") is None:
            return run.search.found, None, True
        own = listing_of(run.partial_front(None))
    # The front's margins hold in the part too, and a short search of a large part may not better them.
    if own.margins is None or (whole.margins and np.mean(np.divide(own.margins, np.add(whole.margins, 1))) > 1):
        return own.chosen, whole.margins, False
    return own.chosen, own.margins, False


def merged(front: Front, chosen: np.ndarray) -> Front:
    """With more feasible (portfolios, items) rows, less whatever is then beaten. The margins still hold."""
    from solver.labeling.exact.packing import best_of

    listing = listing_of(front)
    with Effort(threads=1, memory_limit=math.inf).pool() as pool:  # brief, and a find must not be lost
        kept = best_of(listing.model.knapsack, np.concatenate([listing.chosen, chosen]), pool)
    return relisted(front, listing.model.knapsack.in_order(kept))


def _check(problem: Problem, method: str, resume: Front | None, **limits: float | None) -> None:
    if method not in METHODS:
        raise InputError(f'There is no method "{method}". Use "bounded" or "plain".')
    if method == "plain" and problem.rules:
        raise InputError("Plain labeling knows only the budget. Use the bounded method, or drop the rules.")
    for name, limit in limits.items():
        if limit is not None and not limit >= (1 if name == "threads" else 0):
            raise InputError(f"{name} cannot be {limit}. Give a positive number.")
    if resume is not None and model_of(resume.problem).fingerprint != model_of(problem).fingerprint:
        raise InputError("The front to resume from belongs to another problem. Solve from the start.")
