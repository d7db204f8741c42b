"""Quick portfolios, so that even a search stopped at once has an answer."""

import numpy as np

from solver.labeling.directions import lattice, scales_of
from solver.labeling.ordering import settle
from solver.model import Knapsack

_DIRECTIONS = 32


def greedy_portfolios(knapsack: Knapsack) -> np.ndarray:
    """Fill by value per use, once for each of several weightings. Returns the feasible results."""
    knapsack, free, taken = settle(knapsack)
    values = knapsack.gains @ (lattice(knapsack.gains.shape[1], _DIRECTIONS) / scales_of(knapsack)).T
    burdens = (np.maximum(knapsack.uses, 0) / np.maximum(np.abs(knapsack.limits), 1)).sum(axis=1)
    order = np.argsort(-values / (burdens[:, None] + 1e-12), axis=0, kind="stable")
    each = np.arange(_DIRECTIONS)
    chosen = np.tile(taken | (free & (knapsack.costs < 0) & (knapsack.limits[0] < 0)), (_DIRECTIONS, 1))
    left = knapsack.limits - chosen.astype(np.int64) @ knapsack.uses
    for items in order:
        uses = knapsack.uses[items]
        wanted = (values[items, each] > 0) | ((uses < 0) & (left < 0)).any(axis=1)
        take = free[items] & ~chosen[each, items] & wanted & ((uses <= 0) | (uses <= left)).all(axis=1)
        chosen[each, items] |= take
        left -= uses * take[:, None]
    return chosen[(left >= 0).all(axis=1)]
