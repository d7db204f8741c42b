"""An order of importance, for those who cannot give weights (Liesiö, Mild and Salo's robust portfolio modelling).

Every weighting with w1 ≥ w2 ≥ … ≥ 0 is a mixture of (1, 0, 0, …), (1, 1, 0, …), (1, 1, 1, …) and so on. So one
portfolio beats another under all of them exactly when it dominates it on the running sums of its scaled criteria.
"""

import math
from collections.abc import Sequence

import numpy as np

from solver.choice.space import Space

_ROUNDING = 1e-12  # far more than a sum of 20 numbers between 0 and 1 can be off
_LEADERS = 32


def unbeaten_in_order(space: Space, order: Sequence[int], among: np.ndarray | None = None) -> np.ndarray:
    """The positions that no other matches under every weighting in this order, and beats under one.

    `order` holds every criterion, the most important first.
    """
    among = np.arange(len(space)) if among is None else among
    varying = [axis for axis in order if space.varies[axis]]
    if not varying or not len(among):
        return among
    ranges = np.abs(space.best - space.worst) if space.front.status == "complete" else space.scales
    spans = [int(ranges[axis]) for axis in varying]
    gains = np.abs(space.steps[among][:, varying] - space.worst[varying])
    # Floating point drops those that are plainly beaten, and whole numbers decide among the rest.
    sums = np.cumsum(gains / np.array(spans, float), axis=1)
    close = _undominated(sums, _ROUNDING)
    common = math.lcm(*spans)
    exact = np.cumsum(gains[close].astype(object) * np.array([common // span for span in spans], object), axis=1)
    ranks = np.column_stack([np.unique(column, return_inverse=True)[1] for column in exact.T])
    return among[close[_undominated(ranks, 0)]]


def _undominated(points: np.ndarray, lead: float) -> np.ndarray:
    """The rows, in order, that no other row differs from and leads by `lead` or more in every column."""
    totals = points.sum(axis=1)
    left = np.argsort(-totals, kind="stable")
    kept = []
    while len(left):
        leaders, rest = left[:_LEADERS], points[left].T
        beats = totals[leaders, None] > totals[left]
        for leading, others in zip(points[leaders].T - lead, rest, strict=True):
            beats &= leading[:, None] >= others
        alive = ~beats.any(axis=0)
        kept.append(leaders[alive[:_LEADERS]])
        left = left[_LEADERS:][alive[_LEADERS:]]
    return np.sort(np.concatenate(kept))
