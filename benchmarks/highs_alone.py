"""The whole problem in HiGHS, with no start and no fixing: the yardstick for single answers and for the miss."""

import highspy
import numpy as np

from solver.model import Knapsack


class Program:
    """One column an item, and a last one for the largest shortfall. Totals are in `ranges`."""

    def __init__(self, knapsack: Knapsack, ranges: np.ndarray, whole: bool, seconds: float = np.inf) -> None:
        self._shares = knapsack.gains / ranges
        self._ranges = ranges
        self._items = items = len(knapsack.costs)
        self._highs = highs = highspy.Highs()
        highs.silent()
        highs.setOptionValue("threads", 1)  # as the solver has it, with which it shares a scheduler
        highs.setOptionValue("time_limit", float(seconds))
        highs.setOptionValue("mip_rel_gap", 0.0)
        highs.addVars(items + 1, np.r_[np.zeros(items), -np.inf], np.r_[np.ones(items), np.inf])
        highs.changeColsIntegrality(items, np.arange(items), np.full(items, whole, np.uint8))
        for column in self._shares.T:
            highs.addRow(-np.inf, np.inf, items + 1, np.arange(items + 1), np.r_[column, 1])
        for row in knapsack.rows:
            size = np.abs(row.amounts).sum() / max(1, len(row.items)) or 1
            highs.addRow(-np.inf, row.limit / size, len(row.items), row.items, row.amounts / size)

    def best_sum(self, weights: np.ndarray, floors: np.ndarray | None = None) -> tuple[np.ndarray, float]:
        """The portfolio, and by how much another might beat it."""
        self._highs.changeColBounds(self._items, 0, 0)
        return self._solve(
            np.r_[-self._shares @ weights, 0], np.full(len(weights), -np.inf) if floors is None else floors
        )

    def closest(self, goals: np.ndarray) -> tuple[np.ndarray, float]:
        self._highs.setOptionValue("mip_abs_gap", 0.002)
        return self._solve(np.r_[np.zeros(self._items), 1], goals)

    def least_shortfall(self, goals: np.ndarray) -> float:
        self.closest(goals)
        return self._highs.getInfo().objective_function_value

    def _solve(self, costs: np.ndarray, floors: np.ndarray) -> tuple[np.ndarray, float]:
        highs = self._highs
        highs.changeColsCost(len(costs), np.arange(len(costs)), costs)
        for row, floor in enumerate(floors / self._ranges):
            highs.changeRowBounds(row, floor - 1e-9, np.inf)
        highs.run()
        figures = highs.getInfo()
        return np.array(highs.getSolution().col_value)[
            :-1
        ] > 0.5, figures.objective_function_value - figures.mip_dual_bound
