"""How far a partial front can be from the complete one."""

import numpy as np

from solver.labeling.control import Control
from solver.labeling.corners import list_corners

_MOST_COORDINATES = 300_000


def proven_gap(points: np.ndarray, scales: np.ndarray, weights: np.ndarray, optima: np.ndarray) -> float:
    """A share g such that every feasible vector y has a point that is at least y - g * scales.

    Otherwise y - g * scales would lie above some corner, and g is chosen so that every corner, moved up
    by g * scales, passes the optimum of some direction. Any subset of the points gives a valid share,
    so ever larger ones are tried while their corners stay few.
    """
    # A corner that is open in a criterion is out of reach of every direction that weighs it.
    far = -1e30 * scales
    moves = scales @ weights
    nearest = ((points.max(axis=0) - points.astype(float)) / scales).max(axis=1).argmin()
    order = np.random.default_rng(0).permutation(len(points))
    order = np.r_[nearest, order[order != nearest]]
    gap, size = 1.0, 1
    most = _MOST_COORDINATES // points.shape[1]
    while (corners := list_corners(points[order[:size]], most, Control(memory_limit=np.inf))) is not None:
        parts = np.array_split(np.maximum(corners, far), 1 + len(corners) // 2048)
        gap = min(gap, max(float(((optima - part @ weights) / moves).min(axis=1).max()) for part in parts))
        if size >= len(points) or 2 * len(corners) > most:
            break
        size *= 4 if len(corners) * 8 < most else 2
    return max(0.0, gap)
