"""Weightings of the criteria, and the price of each row's slack under each of them."""

import math
from dataclasses import dataclass
from functools import cache
from itertools import combinations

import numpy as np

from solver.labeling.control import Control
from solver.model import Knapsack

# A row that cannot be met gets this price, against gains that add up to 1 at most.
_HIGHEST_PRICE = 100.0


@dataclass(frozen=True)
class Directions:
    """Any weights and prices of 0 or more give valid bounds. Good ones make them tight."""

    weights: np.ndarray  # (criteria, directions), per step of each criterion
    prices: np.ndarray  # (rows, directions), per step of slack

    def reduced_gains(self, knapsack: Knapsack) -> np.ndarray:
        """(items, directions): what taking an item gains, less the price of what it uses."""
        return knapsack.gains @ self.weights - knapsack.uses @ self.prices


def scales_of(knapsack: Knapsack) -> np.ndarray:
    """The distance between the lowest and highest total that any set of items has on each criterion."""
    return np.maximum(np.abs(knapsack.gains).sum(axis=0), 1).astype(float)


def choose_directions(knapsack: Knapsack, count: int, control: Control) -> Directions:
    weights = _single((lattice(knapsack.gains.shape[1], count) / scales_of(knapsack)).T)
    values = knapsack.gains @ weights
    if len(knapsack.limits) == 1 or not len(values):
        prices = np.zeros((len(knapsack.limits), weights.shape[1]))
        prices[0] = _break_ratios(values, knapsack.uses[:, 0], int(knapsack.limits[0]))
    else:
        prices = _dual_prices(values, knapsack, control)
    return Directions(weights, _single(prices))


def _single(numbers: np.ndarray) -> np.ndarray:
    """Rounded to float32, in which the kernels use them, and clear of underflow."""
    return np.ascontiguousarray(np.where(numbers < 1e-30, 0, numbers), np.float32).astype(float)


@cache
def lattice(criteria: int, most: int) -> np.ndarray:
    """Evenly spaced weightings that add up to 1, ordered so that any first few are spread widely."""
    if criteria == 1:
        return np.ones((most, 1))
    parts = 1
    while math.comb(parts + criteria, criteria - 1) <= most:
        parts += 1
    cuts = np.array(list(combinations(range(parts + criteria - 1), criteria - 1)))
    points = (np.diff(cuts, prepend=-1, append=parts + criteria - 1) - 1) / parts
    # With many criteria the lattice lies on the faces alone, so the rest is filled from the inside.
    inside = np.random.default_rng(0).dirichlet(np.ones(criteria), max(0, most - len(points)))
    points = np.concatenate([points, inside])
    apart = np.square(points[:, None] - points).sum(axis=2)
    order, distance = [0], apart[0]
    for _ in range(len(points) - 1):
        order.append(int(distance.argmax()))
        distance = np.minimum(distance, apart[order[-1]])
    return points[order]


def _break_ratios(values: np.ndarray, costs: np.ndarray, budget: int) -> np.ndarray:
    """For each direction, value per cost of the item at which a greedy fill runs out of budget."""
    priced = costs != 0
    if not priced.any():
        return np.zeros(values.shape[1])
    # An item of negative cost starts out taken, and leaving it out is what spends budget.
    ratios = values[priced] / costs[priced, None]
    order = np.argsort(-ratios, axis=0, kind="stable")
    over = np.cumsum(np.abs(costs[priced])[order], axis=0) > budget - int(np.minimum(costs, 0).sum())
    columns = np.arange(values.shape[1])
    return np.where(over.any(axis=0), np.maximum(ratios[order[over.argmax(axis=0), columns], columns], 0), 0)


def _dual_prices(values: np.ndarray, knapsack: Knapsack, control: Control) -> np.ndarray:
    """The duals of the linear relaxation, in which a row may be overrun at the highest price."""
    import highspy

    items, rows = knapsack.uses.shape
    sizes = np.maximum(np.abs(knapsack.uses).sum(axis=0), 1).astype(float)
    matrix = np.hstack([knapsack.uses.T / sizes[:, None], -np.eye(rows)])
    row, column = matrix.nonzero()
    program = highspy.Highs()
    program.silent()
    program.setOptionValue("presolve", "off")
    program.addVars(items + rows, np.zeros(items + rows), np.r_[np.ones(items), np.full(rows, np.inf)])
    starts = np.searchsorted(row, np.arange(rows))
    limits = knapsack.limits / sizes
    program.addRows(rows, np.full(rows, -np.inf), limits, len(row), starts, column, matrix[row, column])
    prices = np.zeros((rows, values.shape[1]))
    for direction, value in enumerate(values.T):
        control.check()
        costs = np.r_[-value, np.full(rows, _HIGHEST_PRICE)]
        program.changeColsCost(len(costs), np.arange(len(costs)), costs)
        program.run()
        duals = np.nan_to_num(-np.array(program.getSolution().row_dual))
        prices[:, direction] = np.clip(duals, 0, _HIGHEST_PRICE) / sizes
    return prices
