"""Decisions as a linear program for HiGHS. Prices from it give valid bounds, whatever its tolerances."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solver.labeling.presolve.decisions import Decisions
from solver.labeling.presolve.highs import new_highs
from solver.labeling.runtime.control import Control
from solver.model import Constraint

# A row that cannot be met gets this price for its whole span, against values that add up to 1 at most.
HIGHEST_PRICE = 100.0
_DOUBLE_ERROR = 2.0**-50


def upper_bounds(decisions: Decisions, values: np.ndarray, prices: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The most that (options, directions) values can add up to, and what each option takes off that bound.

    `prices` are (rows, directions), and 0 or more. The bounds are padded for every rounding in them.
    """
    reduced = values.copy()
    for row, price in zip(decisions.rows, prices, strict=True):
        reduced[row.items] -= row.amounts[:, None] * price
    best = decisions.most(reduced)
    worth = decisions.limits @ prices
    extent = decisions.most(np.abs(values) + (values - reduced)).sum(axis=0) + worth
    padding = _DOUBLE_ERROR * (len(decisions) + len(prices) + 32) * extent
    return best.sum(axis=0) + worth + padding, best[decisions.owners] - reduced


class Verdict(NamedTuple):
    """What HiGHS says of the integer program. Neither part is checked yet."""

    picks: np.ndarray | None  # (decisions,) the option of each
    bound: float  # on the objective


class _Program:
    """A column for each option but the first of its decision, which holds whenever the others do not."""

    def __init__(self, decisions: Decisions, rows: Sequence[Constraint], control: Control | None = None) -> None:
        import highspy

        self._decisions, self._status = decisions, highspy.HighsModelStatus
        self._firsts = decisions.starts[:-1][decisions.owners]
        self._options = np.flatnonzero(self._firsts != np.arange(len(self._firsts)))
        self._columns = count = len(self._options)
        self._highs = highs = new_highs(control)
        highs.addVars(count, np.zeros(count), np.ones(count))
        self._sizes = np.array([max(1.0, float(np.abs(row.amounts).sum(dtype=float))) for row in rows])
        self._sizes /= [max(1, len(row.items)) for row in rows]  # an average amount becomes 1
        for row, size in zip(rows, self._sizes, strict=True):
            self._add_row(decisions.amounts(row) / size, row.limit / size)
        counts = np.diff(decisions.starts) - 1
        for first, count in zip((np.cumsum(counts) - counts)[counts > 1], counts[counts > 1], strict=True):
            highs.addRow(-np.inf, 1.0, count, np.arange(first, first + count), np.ones(count))

    def _relative(self, by_option: np.ndarray) -> tuple[np.ndarray, float]:
        """By column, and what the first options add up to."""
        return (by_option - by_option[self._firsts])[self._options], float(by_option[self._decisions.starts[:-1]].sum())

    def _add_row(self, amounts: np.ndarray, limit: float) -> None:
        amounts, fixed = self._relative(amounts)
        used = amounts.nonzero()[0]
        self._highs.addRow(-np.inf, limit - fixed, len(used), used, amounts[used])

    def _maximise(self, values: np.ndarray) -> float:
        values, fixed = self._relative(values)
        self._highs.changeColsCost(self._columns, np.arange(self._columns), -values)
        return fixed

    def _add_shortfall(self, shares: np.ndarray, goals: np.ndarray, worth: float) -> None:
        """A column that costs `worth`, and is at least each goal less its total of (options, goals) shares."""
        first = self._highs.getNumRow()
        for column, goal in zip(shares.T, goals, strict=True):
            self._add_row(-column, -goal)
        self._highs.addCol(worth, -np.inf, np.inf, len(goals), first + np.arange(len(goals)), -np.ones(len(goals)))


class Relaxation(_Program):
    """Options may be taken in part, and a row may be overrun at the highest price."""

    def __init__(self, decisions: Decisions, more_rows: Sequence[Constraint] = ()) -> None:
        rows = (*decisions.rows, *more_rows)
        super().__init__(decisions, rows)
        self._highs.setOptionValue("presolve", "off")
        self._scale = max(1, len(decisions))  # an average value becomes about 1
        self._highest = HIGHEST_PRICE * self._scale / np.array([max(1, len(row.items)) for row in rows])
        every = np.arange(len(rows))
        self._highs.addCols(
            len(rows), self._highest, 0.0 * every, every + np.inf, len(rows), every, every, -np.ones(len(rows))
        )

    def prices(self, values: np.ndarray, control: Control) -> np.ndarray:
        """(rows, directions) for (options, directions) values whose spans add up to about 1."""
        prices = np.zeros((len(self._sizes), values.shape[1]))
        for direction, value in enumerate(values.T):
            control.check()
            self._maximise(value * self._scale)
            prices[:, direction] = self._solve()[0]
        return prices

    def best_totals(self, values: np.ndarray) -> np.ndarray:
        """(criteria,) the options' gains where (options,) values, whose spans add up to about 1, are largest."""
        self._maximise(values * self._scale)
        self._highs.run()
        parts = np.array(self._highs.getSolution().col_value[: self._columns])
        return np.array([parts @ gains + fixed for gains, fixed in map(self._relative, self._decisions.gains.T)])

    def toward(self, shares: np.ndarray, goals: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The weights on the shares, and the prices, at which the largest shortfall from the goals is least."""
        self._add_shortfall(shares * self._scale, goals * self._scale, 1.0)
        prices, duals = self._solve()
        weights = duals[-len(goals) :]
        return (
            (weights / weights.sum(), prices / weights.sum()) if weights.any() else (0 * goals + 1 / len(goals), prices)
        )

    def _solve(self) -> tuple[np.ndarray, np.ndarray]:
        """The prices, and every dual. A failed solve gives poor ones, which are still valid."""
        self._highs.run()
        duals = np.zeros(self._highs.getNumRow())
        if self._highs.getModelStatus() == self._status.kOptimal:
            duals = np.maximum(-np.array(self._highs.getSolution().row_dual), 0)
        return np.minimum(duals[: len(self._sizes)], self._highest) / (self._sizes * self._scale), duals


class IntegerProgram(_Program):
    """Branch and bound, in floating point."""

    _SCALE = 1000.0  # of the objective, which keeps its differences clear of the tolerances

    def __init__(self, decisions: Decisions, control: Control, seconds: float = math.inf) -> None:
        super().__init__(decisions, decisions.rows, control)
        self._highs.setOptionValue("time_limit", float(min(seconds, control.seconds_left)))
        self._highs.changeColsIntegrality(self._columns, np.arange(self._columns), np.ones(self._columns, np.uint8))
        for name, value in (("mip_rel_gap", 0.0), ("mip_abs_gap", 1e-7), ("mip_feasibility_tolerance", 1e-9)):
            self._highs.setOptionValue(name, value)

    def best_sum(self, values: np.ndarray, wanted: float) -> Verdict:
        """Maximise (options,) values, among portfolios that reach what is `wanted`."""
        fixed = self._maximise(values * self._SCALE) / self._SCALE
        picks, bound = self._search(wanted - fixed)
        return Verdict(picks, bound + fixed)

    def closest(self, shares: np.ndarray, goals: np.ndarray, wanted: float, tolerance: float) -> Verdict:
        """Maximise minus the largest shortfall, to within a tolerance, among portfolios that reach what is `wanted`."""
        self._add_shortfall(shares * self._SCALE, goals * self._SCALE, 1.0)
        self._highs.setOptionValue("mip_abs_gap", max(1e-7, tolerance * self._SCALE))
        return self._search(wanted)

    def _search(self, wanted: float) -> Verdict:
        """HiGHS minimises, so every sign is turned on the way in and out."""
        highs = self._highs
        highs.setOptionValue("objective_bound", float(-wanted * self._SCALE))
        highs.run()
        status, kinds = highs.getModelStatus(), self._status
        if status in (kinds.kInfeasible, kinds.kObjectiveBound):
            return Verdict(None, wanted)
        if status not in (kinds.kOptimal, kinds.kTimeLimit, kinds.kInterrupt):
            return Verdict(None, math.inf)
        picks, solution = None, highs.getSolution()
        if solution.value_valid:
            picked = np.zeros(len(self._firsts), np.bool_)
            picked[self._options] = np.array(solution.col_value[: self._columns]) > 0.5
            picked[self._decisions.starts[:-1]] = ~self._decisions.most(picked)
            picks = np.flatnonzero(picked)
        return Verdict(picks, max(wanted, -highs.getInfo().mip_dual_bound / self._SCALE))
