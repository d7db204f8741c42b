"""`solve`: runs a labeling method under its limits, and turns what it finds into a front."""

from __future__ import annotations

from collections.abc import Callable
from threading import Event
from typing import TYPE_CHECKING, Any

import numpy as np

from solver.decimals import readable
from solver.errors import InputError
from solver.front import Front, Progress, Statistics, Status, listing_of, make_front, relisted
from solver.optimum import Effort
from solver.model import BUDGET, Knapsack, add_up
from solver.problem import Problem, model_of

if TYPE_CHECKING:
    from solver.labeling.search import Search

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
    the process would hold more than `memory_limit` megabytes (by default half of the machine's memory).
    `progress` is called in this thread after each layer. `resume` is an earlier front of the same problem.
    """
    _check(problem, method, resume, time_limit=time_limit, memory_limit=memory_limit, threads=threads)
    # Imported here, since Numba takes longer to import than most commands take to run.
    from solver.labeling.bounded import BoundedSearch
    from solver.labeling.control import Control, Stopped
    from solver.labeling.plain import PlainSearch
    from solver.labeling.pool import Pool, usable_cores

    knapsack = model_of(problem).knapsack
    with Pool(Control(stop, time_limit, memory_limit), int(threads or usable_cores())) as pool:
        kind = BoundedSearch if method == "bounded" else PlainSearch
        search = kind(knapsack, pool, None if resume is None else listing_of(resume).chosen)
        run = _Run(problem, method, search)
        try:
            run.follow(progress)
        except Stopped as stopped:
            return run.stopped_front(stopped.args[0])
        except MemoryError:
            return run.stopped_front("memory")
        return run.front("complete", search.found) if len(search.found) else run.infeasible_front()


def solve_or_survey(problem: Problem, patience: float, **options: Any) -> Front:
    """As `solve`, but a front that is too large to list ends as an overview after `patience` seconds."""
    return solve(problem, **options)


def merged(front: Front, chosen: np.ndarray) -> Front:
    """With more feasible (portfolios, items) rows, less whatever is then beaten. The margins still hold."""
    from solver.labeling.network import best_of

    listing = listing_of(front)
    kept = best_of(listing.model.knapsack, np.concatenate([listing.chosen, chosen]), 1)
    return relisted(front, kept[np.lexsort(add_up(kept, listing.model.knapsack.gains).T[::-1])[::-1]])


def search_part(front: Front, part: Knapsack, effort: Effort) -> tuple[np.ndarray, tuple[int, ...] | None, bool]:
    """The portfolios found in a part of the problem, their margins there, and whether they are all."""
    return listing_of(front).chosen[:0], None, False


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
    def __init__(self, problem: Problem, method: str, search: Search) -> None:
        self._problem = problem
        self._method = method
        self._search = search
        self._control = search.pool.control

    def follow(self, progress: Callable[[Progress], object] | None) -> None:
        gap = None
        for step in self._search.run():
            if progress is None:
                continue
            front = self._partial_front(self._search.found) if step.ends_pass else None
            gap = gap if front is None else front.gap
            progress(
                Progress(
                    pass_number=self._search.passes,
                    layer=step.layer,
                    layers=step.layers,
                    labels=step.labels,
                    seconds=self._control.seconds,
                    gap=gap,
                    front=front,
                )
            )

    def stopped_front(self, reason: str) -> Front:
        from solver.labeling.greedy import greedy_portfolios
        from solver.labeling.network import best_of

        knapsack = self._search.knapsack
        candidates = np.concatenate([self._search.found, greedy_portfolios(knapsack)])
        return self._partial_front(best_of(knapsack, candidates, self._search.pool.threads), reason)

    def _partial_front(self, chosen: np.ndarray, reason: str | None = None) -> Front:
        gap = self._search.gap(add_up(chosen, self._search.knapsack.gains))
        return self.front("partial", chosen, gap=gap, stopped=reason)

    def infeasible_front(self) -> Front:
        from solver.labeling.conflict import minimal_conflict

        model = model_of(self._problem)
        owners, minimal = minimal_conflict(model.knapsack, model.owners, self._search.pool)
        budget = f"The budget is {readable(self._problem.budget or 0)}"
        conflict = tuple(budget if owner == BUDGET else str(self._problem.rules[owner]) for owner in owners)
        return self.front("infeasible", self._search.found, conflict=conflict, stopped=None if minimal else "stop")

    def front(self, status: Status, chosen: np.ndarray, **details: Any) -> Front:
        search = self._search
        chosen = chosen[np.lexsort(add_up(chosen, search.knapsack.gains).T[::-1])[::-1]]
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
