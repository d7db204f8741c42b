"""Weightings of the criteria, and the price of each row's slack under each of them."""

import math
import random
from dataclasses import dataclass
from functools import cache
from itertools import combinations

import numpy as np

from solver.labeling.presolve.decisions import Decisions
from solver.labeling.presolve.linear import Relaxation, upper_bounds
from solver.labeling.runtime.control import Control
from solver.model import Constraint


@dataclass(frozen=True)
class Directions:
    """Any weights and prices of 0 or more give valid bounds. Good ones make them tight."""

    weights: np.ndarray  # (criteria, directions), per step of each criterion
    prices: np.ndarray  # (rows, directions), per step of slack

    def bounds(self, decisions: Decisions) -> tuple[np.ndarray, np.ndarray]:
        """The most that the weighted totals can be, and (options, directions) what each option takes off that."""
        bounds, regrets = upper_bounds(decisions, decisions.gains @ self.weights, self.prices)
        padding = 1e-13 * np.abs(decisions.knapsack.gains).sum(axis=0) @ self.weights
        return bounds + decisions.base @ self.weights + padding, regrets

    def within_reach(self, decisions: Decisions) -> Decisions:
        """Without the options that no portfolio above the floors can hold."""
        bounds, regrets = self.bounds(decisions)
        room = bounds - decisions.lowest @ self.weights
        return decisions.impossible() if (room < 0).any() else decisions.settled((regrets <= room).all(axis=1))


def choose_directions(decisions: Decisions, count: int, control: Control) -> Directions:
    """Evenly spread over the front, or over its part above the floors. The first ones favour one criterion each."""
    criteria = len(decisions.scales)
    shares = lattice(criteria, count).T
    floors = floor_rows(decisions) if criteria > 1 else {}
    if not len(decisions) or (not floors and (not decisions.rows or _is_plain(decisions))):
        return priced_directions(decisions, shares / decisions.scales[:, None], control)
    relaxation = Relaxation(decisions, list(floors.values()))

    def priced(weights: np.ndarray) -> Directions:
        """A floor's price is more weight on its criterion."""
        prices = relaxation.prices(decisions.gains @ weights, control)
        weights[list(floors)] += prices[len(decisions.rows) :]
        sizes = decisions.scales @ weights
        return Directions(_single(weights / sizes), _single(prices[: len(decisions.rows)] / sizes))

    extremes = np.diag(1 / decisions.scales)
    if criteria == 1:
        one = priced(extremes)
        return Directions(one.weights.repeat(count, axis=1), one.prices.repeat(count, axis=1))
    return priced((priced(extremes).weights if floors else extremes) @ shares)


def priced_directions(decisions: Decisions, weights: np.ndarray, control: Control) -> Directions:
    """For (criteria, directions) weights, whatever the floors."""
    weights = _single(weights / (decisions.scales @ weights))
    if not len(decisions) or not decisions.rows:
        return Directions(weights, np.zeros((len(decisions.rows), weights.shape[1])))
    if _is_plain(decisions):
        return Directions(weights, _single(_break_ratios(decisions, weights)[None]))
    return Directions(weights, _single(Relaxation(decisions).prices(decisions.gains @ weights, control)))


def _is_plain(decisions: Decisions) -> bool:
    return len(decisions.rows) == 1 and len(decisions.owners) == 2 * len(decisions)


def floor_rows(decisions: Decisions) -> dict[int, Constraint]:
    """The floors that can bind, as rows on options, by criterion."""
    floors = (k for k, floor in enumerate(decisions.knapsack.floors) if floor is not None)
    rows = {k: decisions.row(-decisions.gains[:, k], int(decisions.base[k]) - int(decisions.lowest[k])) for k in floors}
    return {k: row for k, row in rows.items() if row.limit < decisions.scales[k]}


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
    source = random.Random(0)  # NumPy's generators take longer to import than a small problem takes to solve
    inside = np.reshape([source.expovariate(1) for _ in range((most - len(points)) * criteria)], (-1, criteria))
    points = np.concatenate([points, inside / inside.sum(axis=1, keepdims=True)])
    apart = np.square(points[:, None] - points).sum(axis=2)
    order, distance = [0], apart[0]
    for _ in range(len(points) - 1):
        order.append(int(distance.argmax()))
        distance = np.minimum(distance, apart[order[-1]])
    return points[order]


def _break_ratios(decisions: Decisions, weights: np.ndarray) -> np.ndarray:
    """With one row and two options a decision: the value per use at which a greedy fill runs out of slack."""
    row = decisions.rows[0]
    ratios = (decisions.gains[row.items] - decisions.gains[row.items ^ 1]) @ weights / row.amounts[:, None]
    order = np.argsort(-ratios, axis=0)
    over = np.cumsum(row.amounts[order], axis=0) > row.limit
    columns = np.arange(weights.shape[1])
    return np.where(over.any(axis=0), np.maximum(ratios[order[over.argmax(axis=0), columns], columns], 0), 0)
