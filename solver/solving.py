"""`solve`: runs a labeling method under its limits, and turns what it finds into a front."""

from __future__ import annotations

import math
from collections.abc import Callable
from operator import truediv
from threading import Event
from typing import TYPE_CHECKING, Any

import numpy as np

from solver.decimals import readable
from solver.errors import InputError
from solver.front import Front, Progress, Statistics, Status, listing_of, make_front, relisted
from solver.model import BUDGET, Knapsack, add_up
from solver.optimum import Effort
from solver.problem import Problem, model_of

if TYPE_CHECKING:
    from solver.labeling.pool import Pool
    from solver.labeling.search import Step

METHODS = ("bounded", "plain")
_FORBEARANCE = 5  # times the patience, for a search that was expected to end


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
    early_fronts: bool = True,
    **limits: Any,
) -> Front:
    """As `solve`, but a front that is too large to list ends as an overview after `patience` seconds.

    Without `early_fronts`, progress carries a front only once it is found to be too large.
    """
    _check(problem, method, resume, **limits)
    effort = Effort(limits.get("time_limit"), stop, limits.get("threads"))
    with _pool(effort, limits.get("memory_limit")) as pool:
        earlier = None if resume is None else listing_of(resume)
        known, margins = (None, None) if earlier is None else (earlier.chosen, earlier.margins)
        run = _Run(problem, method, model_of(problem).knapsack, pool, known, margins, patience)
        stopped = run.follow(progress, early_fronts)
        if stopped is not None:
            return run.partial_front(stopped)
        return run.front("complete", run.search.found) if len(run.search.found) else run.infeasible_front(progress)


def search_part(
    front: Front, part: Knapsack, effort: Effort, progress: Callable[[Progress], object] | None = None
) -> tuple[np.ndarray, tuple[int, ...] | None, bool]:
    """The portfolios found in a part of a front's problem, their margins there, and whether they are all.

    The margins hold once the portfolios are merged into the front, so they start from the front's own.
    """
    with _pool(effort) as pool:
        chosen, margins = listing_of(front).chosen, listing_of(front).margins
        run = _Run(front.problem, "bounded", part, pool, chosen[part.allows(chosen)], margins, None)
        if run.follow(progress, early_fronts=False, ever=False) is None:
            return run.search.found, None, True
        listing = listing_of(run.partial_front(None))
        return listing.chosen, listing.margins, False


def merged(front: Front, chosen: np.ndarray) -> Front:
    """With more feasible (portfolios, items) rows, less whatever is then beaten. The margins still hold."""
    from solver.labeling.packing import best_of

    listing = listing_of(front)
    with _pool(Effort()) as pool:
        kept = best_of(listing.model.knapsack, np.concatenate([listing.chosen, chosen]), pool)
    return relisted(front, _in_order(listing.model.knapsack, kept))


def _pool(effort: Effort, memory_limit: float | None = None) -> Pool:
    # The labeling package is imported late, since most commands can do without it.
    from solver.labeling.control import Control
    from solver.labeling.pool import Pool, usable_cores

    return Pool(Control(effort.stop, effort.time_limit, memory_limit), int(effort.threads or usable_cores()))


def _in_order(knapsack: Knapsack, chosen: np.ndarray) -> np.ndarray:
    return chosen[np.lexsort(add_up(chosen, knapsack.gains).T[::-1])[::-1]]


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


class _Run:
    def __init__(
        self,
        problem: Problem,
        method: str,
        knapsack: Knapsack,
        pool: Pool,
        known: np.ndarray | None,
        margins: tuple[int, ...] | None,
        patience: float | None,
    ) -> None:
        from solver.labeling.anytime import AnytimeSearch
        from solver.labeling.plain import PlainSearch
        from solver.labeling.standing import Standing

        self._problem, self._method, self._control = problem, method, pool.control
        self._patience = math.inf if patience is None else patience
        self._standing = Standing(knapsack, pool, known, margins)
        self._scales = np.maximum(np.abs(knapsack.gains).sum(axis=0), 1).tolist()
        deadline = min(self._patience, pool.control.seconds_left)
        self.search = (
            AnytimeSearch(self._standing, deadline) if method == "bounded" else PlainSearch(knapsack, pool, known)
        )

    def follow(
        self, progress: Callable[[Progress], object] | None, early_fronts: bool, ever: bool = True
    ) -> str | None:
        """Search to the end, or give the reason for stopping."""
        from solver.labeling.control import Stopped

        try:
            for step in self.search.run():
                if self._control.seconds > self._patience * (1 if self._standing.vast else _FORBEARANCE):
                    self._standing.expected_seconds = math.inf
                    return "time"
                if progress is not None:
                    wanted = step.ends_pass and (early_fronts or (ever and self._standing.vast))
                    ever = ever and not wanted
                    progress(self._progress(step, self.partial_front(None) if wanted else None))
        except Stopped as stopped:
            return stopped.args[0]
        except MemoryError:
            return "memory"
        return None

    def _progress(self, step: Step, front: Front | None = None) -> Progress:
        figures = {"layer": step.layer, "layers": step.layers, "labels": step.labels}
        return Progress(
            pass_number=self.search.passes, seconds=self._control.seconds, gap=self._gap, front=front, **figures
        )

    def partial_front(self, reason: str | None) -> Front:
        standing = self._standing
        with _pool(Effort(threads=self.search.pool.threads)) as pool:
            standing.update(self.search.found, pool)
        details = {"margins": standing.margins, "vast": standing.vast, "gap": self._gap, "stopped": reason}
        return self.front("partial", standing.overview.chosen, **details)

    @property
    def _gap(self) -> float | None:
        """The largest margin as a share of its criterion's scale, rounded up."""
        margins = self._standing.margins
        share = None if margins is None else max(map(truediv, margins, self._scales))
        return share and min(1.0, math.nextafter(share, 2))

    def infeasible_front(self, progress: Callable[[Progress], object] | None) -> Front:
        from solver.labeling.feasibility import minimal_conflict
        from solver.labeling.search import finish

        model = model_of(self._problem)
        watch = None if progress is None else lambda step: progress(self._progress(step))
        owners, stopped = finish(minimal_conflict(model.knapsack, model.owners, self.search.pool), watch)
        budget = f"The budget is {readable(self._problem.budget or 0)}"
        conflict = tuple(budget if owner == BUDGET else str(self._problem.rules[owner]) for owner in owners)
        return self.front("infeasible", self.search.found, conflict=conflict, stopped=stopped)

    def front(self, status: Status, chosen: np.ndarray, **details: Any) -> Front:
        search = self.search
        chosen = _in_order(search.knapsack, chosen)
        statistics = Statistics(
            method=self._method,
            seconds=self._control.seconds,
            peak_memory_mb=self._control.peak_memory_mb,
            max_labels=search.max_labels,
            nodes=search.nodes,
            arcs=search.arcs,
            passes=search.passes,
            labels_by_layer=tuple(search.labels_by_layer),
        )
        return make_front(self._problem, chosen, status=status, statistics=statistics, **details)
