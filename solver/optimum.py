"""One portfolio, searched for in the whole problem: the best for some weights, or the closest to some goals."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from threading import Event

import numpy as np

from solver.model import Knapsack


@dataclass(frozen=True)
class Effort:
    """The limits of one search."""

    time_limit: float | None = None
    stop: Event | None = None
    threads: int | None = None

    def countdown(self) -> Callable[..., "Effort"]:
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
    return _program(knapsack, knapsack.gains @ weights, [], effort)


def closest(
    knapsack: Knapsack, goals: np.ndarray, spans: np.ndarray, effort: Effort, start: np.ndarray | None = None
) -> Optimum:
    """Minimise the largest `(goal - total) / span`, in steps of the gains. A goal of NaN is left out."""
    asked = np.flatnonzero(~np.isnan(goals))
    return _program(knapsack, None, [(knapsack.gains[:, k] / spans[k], goals[k] / spans[k]) for k in asked], effort)


def _program(knapsack: Knapsack, values: np.ndarray | None, goals: list, effort: Effort) -> Optimum:
    import highspy

    count = len(knapsack.costs)
    every = np.arange(count + 1)
    program = highspy.Highs()
    program.silent()
    program.setOptionValue("time_limit", float(effort.time_limit or math.inf))
    program.setOptionValue("mip_rel_gap", 0.0)
    program.setOptionValue("mip_abs_gap", 0.002 if goals and count > 40 else 1e-9)
    program.addVars(count + 1, np.r_[np.zeros(count), -np.inf if goals else 0], np.r_[np.ones(count), np.inf])
    program.changeColsIntegrality(count, every[:-1], np.ones(count, np.uint8))
    program.changeColsCost(count + 1, every, np.r_[np.zeros(count) if values is None else -values, 1.0])
    for uses, limit in zip(knapsack.uses.T, knapsack.limits, strict=True):
        program.addRow(-np.inf, float(limit), count, every[:-1], uses.astype(float))
    for shares, goal in goals:
        program.addRow(goal, np.inf, count + 1, every, np.r_[shares, 1.0])
    program.run()
    if program.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        return Optimum(None, 0, False)
    chosen = np.array(program.getSolution().col_value)[:count] > 0.5
    if not knapsack.allows(chosen[None])[0]:
        return Optimum(None, math.inf)
    gap = program.getInfo().objective_function_value - program.getInfo().mip_dual_bound
    return Optimum(chosen, gap if gap > 1e-8 else 0, False)
