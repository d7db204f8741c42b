"""One portfolio, searched for in the whole problem: the best for some weights, or the closest to some goals."""

from __future__ import annotations

import math
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from operator import mul
from threading import Event
from typing import TYPE_CHECKING, Any

import numpy as np

from solver.model import Knapsack

if TYPE_CHECKING:
    from solver.labeling.runtime.control import Control
    from solver.labeling.runtime.pool import Pool
    from solver.labeling.single import SingleSearch


@dataclass(frozen=True)
class Effort:
    """The limits of one search."""

    time_limit: float | None = None
    stop: Event | None = None
    threads: int | None = None
    memory_limit: float | None = None  # megabytes, of the whole process

    def control(self) -> Control:
        """Its clock starts now."""
        from solver.labeling.runtime.control import Control

        return Control(self.stop, self.time_limit, self.memory_limit)

    def highs(self) -> Any:
        """An empty, silent HiGHS solver that keeps these limits. Its clock starts now."""
        from solver.labeling.presolve.highs import new_highs

        return new_highs(self.control())

    def pool(self) -> Pool:
        """Its clock starts now."""
        from solver.labeling.runtime.pool import Pool, usable_cores

        return Pool(self.control(), int(self.threads or usable_cores()))

    def at_most(self, seconds: float) -> Effort:
        return replace(self, time_limit=seconds if self.time_limit is None else min(seconds, self.time_limit))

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
    columns = [steps]
    if (unweighted := np.asarray(weights) == 0).any():
        # Ties go to the criteria without weight before the cost, so that nothing beats the winner.
        scales = np.maximum(np.abs(knapsack.gains).sum(axis=0), 1)
        columns.append(_weighted_steps(knapsack.gains, unweighted / scales)[0])
    single = knapsack.with_gains(np.column_stack(columns))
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


def conflict(knapsack: Knapsack, owners: np.ndarray, effort: Effort) -> list[int] | None:
    """The owners of rows that no portfolio meets together. None unless it is proven that there is no portfolio."""
    from solver.labeling.exact.search import finish
    from solver.labeling.feasibility import any_portfolio, minimal_conflict
    from solver.labeling.runtime.control import Stopped

    with effort.pool() as pool, suppress(Stopped, MemoryError):
        if not len(finish(any_portfolio(knapsack, pool))):
            return finish(minimal_conflict(knapsack, owners, pool))[0]
    return None


def relaxed_extremes(knapsack: Knapsack) -> np.ndarray:
    """(criteria, criteria) for each criterion, the totals at its best when projects may be funded in part.

    Ties go to the sum of the others. The result depends on the knapsack alone.
    """
    from solver.labeling.presolve.linear import Relaxation
    from solver.labeling.presolve.structure import decide

    decisions, count = decide(knapsack, Effort().control()), knapsack.gains.shape[1]
    if not len(decisions):
        return np.tile(decisions.base.astype(float), (count, 1))
    relaxation, shares = Relaxation(decisions), decisions.gains / decisions.scales
    return decisions.base + np.array([relaxation.best_totals(shares @ weights) for weights in np.eye(count) + 1e-5])


def _run(make: Callable[[Pool], SingleSearch], effort: Effort, start: np.ndarray | None) -> Optimum:
    with effort.pool() as pool:
        search = make(pool)
        search.run(start)
    return Optimum(search.best, float(search.within), search.exact)


def _weighted_steps(gains: np.ndarray, weights: np.ndarray) -> tuple[np.ndarray, float]:
    """Each item's weighted sum as an integer, to 11 digits at least, and the worth of one such step."""
    if (whole := _whole_weights(weights)) and sum(map(mul, whole, np.abs(gains).sum(axis=0).tolist())) < 2**61:
        return gains @ np.array(whole), float(weights.max()) / max(whole)
    unit = float(np.abs(gains).sum(axis=0) @ weights) / 2**61 or 1.0
    steps = np.zeros(len(gains), np.int64)
    for column, factor in zip(gains.T, (weights / unit).tolist(), strict=True):
        if column.any():
            # Rounding the factor, where it has the digits, keeps equal totals equal.
            steps += column * round(factor) if factor > 2**36 else np.rint(column * factor).astype(np.int64)
    return steps, unit


def _whole_weights(weights: np.ndarray) -> list[int]:
    """Whole numbers in the same ratios, where those are simple fractions. Sums that are equal then tie exactly."""
    if not weights.any():
        return []
    shares = (weights / weights.max()).tolist()
    ratios = [Fraction(share).limit_denominator(10**7) for share in shares]
    common = math.lcm(*(ratio.denominator for ratio in ratios))
    simple = all(abs(ratio - share) <= 1e-15 * share for ratio, share in zip(ratios, shares, strict=True))
    return [int(ratio * common) for ratio in ratios] if simple and common < 2**61 else []
