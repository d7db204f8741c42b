"""One portfolio, searched for in the whole problem: the best for some weights, or the closest to some goals."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from threading import Event
from typing import TYPE_CHECKING

import numpy as np

from solver.model import Knapsack

if TYPE_CHECKING:
    from solver.labeling.runtime.pool import Pool
    from solver.labeling.single import SingleSearch


@dataclass(frozen=True)
class Effort:
    """The limits of one search."""

    time_limit: float | None = None
    stop: Event | None = None
    threads: int | None = None

    def pool(self, memory_limit: float | None = None) -> Pool:
        """Its clock starts now."""
        from solver.labeling.runtime.control import Control
        from solver.labeling.runtime.pool import Pool, usable_cores

        return Pool(Control(self.stop, self.time_limit, memory_limit), int(self.threads or usable_cores()))

    def countdown(self) -> Callable[..., Effort]:
        """For searches that share this effort: a function that gives what is left of it, or a share of that."""
        started = time.perf_counter()

        def remaining(share: float = 1) -> Effort:
            if self.time_limit is None:
                return self
            return replace(self, time_limit=share * max(0, self.time_limit - (time.perf_counter() - started)))

        return remaining


@dataclass(frozen=True)
class Optimum:
    """A feasible portfolio, if one was found, and by how much another might still beat it on the objective.

    With no portfolio, `within` is 0 where there is none, and infinite where that is open. A claim that is
    not `exact` rests on the tolerances of HiGHS. The portfolio itself is always checked on the integers.
    """

    chosen: np.ndarray | None  # (items,) of bool
    within: float
    exact: bool = True


def best_sum(knapsack: Knapsack, weights: np.ndarray, effort: Effort, start: np.ndarray | None = None) -> Optimum:
    """Maximise `totals @ weights`, for weights of 0 or more on a step of each gain. `start` may be infeasible."""
    from solver.labeling.single import SumSearch

    steps, unit = _weighted_steps(knapsack.gains, np.asarray(weights, float))
    single = knapsack.with_gains(steps[:, None])
    if (unweighted := np.asarray(weights) == 0).any():
        # Ties go to the criteria without weight instead of to the cost, so that nothing beats the winner.
        scales = np.maximum(np.abs(knapsack.gains).sum(axis=0), 1)
        single = replace(single, costs=-_weighted_steps(knapsack.gains, unweighted / scales)[0])
    return _run(lambda pool: SumSearch(single, pool, unit), effort, start)


def closest(
    knapsack: Knapsack,
    goals: np.ndarray,
    spans: np.ndarray,
    effort: Effort,
    start: np.ndarray | None = None,
    tolerance: float = 0.002,
) -> Optimum:
    """Minimise the largest `(goal - total) / span`, in steps of the gains. A goal of NaN is left out.

    The answer is exact where that is quick, and otherwise within the tolerance, if the effort suffices.
    """
    from solver.labeling.single import GoalSearch

    if np.isnan(goals).all():
        return best_sum(knapsack, 1 / spans, effort, start)
    return _run(
        lambda pool: GoalSearch(knapsack.with_gains(knapsack.gains), pool, goals, spans, tolerance), effort, start
    )


def _run(make: Callable[[Pool], SingleSearch], effort: Effort, start: np.ndarray | None) -> Optimum:
    with effort.pool() as pool:
        search = make(pool)
        search.run(start)
    return Optimum(search.best, float(search.within), search.exact)


def _weighted_steps(gains: np.ndarray, weights: np.ndarray) -> tuple[np.ndarray, float]:
    """Each item's weighted sum as an integer, to 11 digits at least, and the worth of one such step."""
    unit = float(np.abs(gains).sum(axis=0) @ weights) / 2**61 or 1.0
    steps = np.zeros(len(gains), np.int64)
    for column, factor in zip(gains.T, (weights / unit).tolist(), strict=True):
        if column.any():
            # Rounding the factor, where it has the digits, keeps equal totals equal.
            steps += column * round(factor) if factor > 2**36 else np.rint(column * factor).astype(np.int64)
    return steps, unit
