"""Finished portfolios as labels without slacks, so that dominance and the tie rule can judge them."""

import numpy as np

from solver.labeling.exact.dominance import nondominated
from solver.labeling.runtime.pool import Pool
from solver.model import Knapsack, add_up

BITS = 56  # items a word: whole bytes, clear of the sign


def finished_labels(knapsack: Knapsack, chosen: np.ndarray) -> np.ndarray:
    """totals | -cost | -number of items | one bit an item, for (portfolios, items) rows of bool."""
    count, items = chosen.shape
    words = -(-items // BITS)
    packed = np.zeros((count, words * 7), np.uint8)
    packed[:, : -(-items // 8)] = np.packbits(chosen, axis=1)
    octets = np.zeros((count, words, 8), np.uint8)
    octets[:, :, 1:] = packed.reshape(count, words, 7)
    totals = add_up(chosen, np.column_stack([knapsack.gains, -knapsack.costs, np.full(items, -1)]))
    return np.hstack([totals, octets.view(">i8")[:, :, 0]], dtype=np.int64)


def unpack(words: np.ndarray, items: int) -> np.ndarray:
    """(labels, items) rows of bool from the labels' bits."""
    octets = words.astype(">i8").view(np.uint8).reshape(*words.shape, 8)[:, :, 1:]
    return np.unpackbits(octets.reshape(len(words), words.shape[1] * 7), axis=1, count=items).view(np.bool_)


def best_of(knapsack: Knapsack, chosen: np.ndarray, pool: Pool) -> np.ndarray:
    """The nondominated ones among feasible (portfolios, items) rows, each the cheapest with its totals."""
    criteria = knapsack.gains.shape[1]
    labels = nondominated(finished_labels(knapsack, chosen), criteria, criteria, pool)
    return unpack(labels[:, criteria + 2 :], chosen.shape[1])
