"""Settles the items that have no choice, and puts the rest in the order that keeps labels few."""

import numpy as np

from solver.labeling.directions import Directions
from solver.model import Knapsack

_LARGEST_GROUP = 12


def settle(knapsack: Knapsack) -> tuple[Knapsack, np.ndarray, np.ndarray]:
    """The knapsack without rules that cannot bind, and masks of the free items and of those always taken."""
    uses = knapsack.uses
    free = np.ones(len(uses), np.bool_)
    taken = np.zeros(len(uses), np.bool_)
    while True:
        slack = knapsack.limits - uses[taken].sum(axis=0) - np.minimum(uses[free], 0).sum(axis=0)
        too_much = np.abs(uses) > slack
        never = free & (too_much & (uses > 0)).any(axis=1)
        always = free & ~never & (too_much & (uses < 0)).any(axis=1)
        if (slack < 0).any() or not (never | always).any():
            break
        taken |= always
        free &= ~(never | always)
    binding = slack < np.abs(uses[free]).sum(axis=0)
    binding[0] = True
    return Knapsack(knapsack.gains, uses[:, binding], knapsack.limits[binding], knapsack.costs), free, taken


def restricted(knapsack: Knapsack, free: np.ndarray, taken: np.ndarray) -> Knapsack:
    """The choice that remains among the free items."""
    limits = knapsack.limits - knapsack.uses[taken].sum(axis=0)
    return Knapsack(knapsack.gains[free], knapsack.uses[free], limits, knapsack.costs[free])


def order_items(knapsack: Knapsack, directions: Directions) -> np.ndarray:
    """Clear cases first and doubtful ones last. Items that a small rule ties stay side by side."""
    clarity = np.abs(directions.reduced_gains(knapsack)).mean(axis=1)
    group = np.arange(len(clarity))
    for row in knapsack.uses.T[1:]:
        members = row.nonzero()[0]
        if 0 < len(members) <= min(_LARGEST_GROUP, len(clarity) // 2):
            group[np.isin(group, group[members])] = group[members[0]]
    shared = np.bincount(group, clarity)[group] / np.bincount(group)[group]
    return np.lexsort((-clarity, group, -shared))
