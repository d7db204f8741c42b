"""The search region: drops the labels whose bounds reach nothing that is still wanted."""

import numpy as np

from solver.labeling.exact.bounds import Bounds, bound_lanes
from solver.labeling.exact.grouping import grouped
from solver.labeling.exact.tree import LARGEST_KEY, begin_search, build_tree, next_match
from solver.labeling.runtime.buffers import aligned
from solver.labeling.runtime.jit import helper, kernel
from solver.labeling.runtime.pool import Pool
from solver.labeling.runtime.simd import LANES, load, maximum, minimum, nonnegative_lanes, scratch, store

_BATCH = 64  # labels whose hints are tried before any of them searches the tree
_ALL_LANES = 2**LANES - 1


class Region:
    """A label lives only if one target lies within its bound in every direction.

    The targets are the least totals that would be new, and the points found so far, so that a cheaper
    portfolio with the same totals survives.
    """

    def __init__(self, targets: np.ndarray, points: np.ndarray, weights: np.ndarray, bounds: Bounds, pool: Pool):
        self._bounds = bounds
        directions = weights.shape[1]
        pool.control.reserve(len(targets) * (6 * directions + 24 * len(weights) + 32))
        # Keys fall as the weighted total rises, and spend their few bits on the range of the front.
        sample = points[:: 1 + len(points) // 256] if len(points) else targets
        highest = bounds.optima
        span = np.maximum(1.5 * (highest - (sample @ weights).min(axis=0)), 1e-9)
        self._scale = np.array([highest, -LARGEST_KEY / span], np.float32)
        # Neighbours in the criteria themselves make tighter nodes than neighbours in the weighted totals.
        places = np.maximum(targets, sample.min(axis=0)).astype(np.int64)
        targets = targets[grouped(places, np.arange(len(targets)), len(weights), LANES, pool, ways=2)]
        self._keys = aligned((len(targets), directions), np.int16)
        numbers = (np.ascontiguousarray(array, np.float32) for array in (targets, weights))
        pool.run(_target_keys, len(targets), 1024, *numbers, self._scale, self._keys)
        self._tree = build_tree(self._keys, pool)

    def prune(self, labels: np.ndarray, alive: np.ndarray, layer: int, pool: Pool) -> None:
        """Clear `alive` for hopeless labels. The others note, as their hint, the target that they reach."""
        index = (self._scale, self._keys, self._tree.blocks, self._tree.starts)
        room = _BATCH * self._keys.shape[1]
        pool.run(_prune, len(labels), 128, labels, alive, *self._bounds.at(layer), *index, workspace=room)


@helper
def _to_keys(totals: np.ndarray, scale: np.ndarray, lane: int) -> np.ndarray:
    keys = (totals - load(scale, lane)) * load(scale, scale.shape[1] + lane)
    return minimum(maximum(keys, 0), LARGEST_KEY)


@kernel("void(i8, i8, f4[:, ::1], f4[:, ::1], f4[:, ::1], i2[:, ::1])")
def _target_keys(
    first: int, last: int, targets: np.ndarray, weights: np.ndarray, scale: np.ndarray, keys: np.ndarray
) -> None:
    count = weights.shape[1]
    for row in range(first, last):
        for lane in range(0, count, LANES):
            totals = load(weights, lane) * targets[row, 0]
            for criterion in range(1, len(weights)):
                totals = totals + load(weights, criterion * count + lane) * targets[row, criterion]
            store(keys, row * count + lane, _to_keys(totals, scale, lane))


@kernel(
    "void(i8, i8, i8[:, ::1], b1[::1], f4[:, ::1], f4[:, ::1], i8[:, ::1],"
    " f4[:, ::1], i2[:, ::1], i2[:, :, ::1], i8[::1], u4[::1])"
)
def _prune(
    first: int,
    last: int,
    labels: np.ndarray,
    alive: np.ndarray,
    factors: np.ndarray,
    cells: np.ndarray,
    places: np.ndarray,
    scale: np.ndarray,
    keys: np.ndarray,
    blocks: np.ndarray,
    starts: np.ndarray,
    workspace: np.ndarray,
) -> None:
    queries = workspace.view(np.int16)
    count, hint = factors.shape[1], labels.shape[1] - 1
    masks, missed = scratch(starts), scratch(starts)
    for batch in range(first, last, _BATCH):
        # The target that kept the parent alive usually serves the child too. Searches wait, so that reads overlap.
        misses = 0
        for row in range(batch, min(batch + _BATCH, last)):
            if not alive[row]:
                continue
            label = labels[np.uint64(row)]
            margin = load(keys, 0) * 0
            for lane in range(0, count, LANES):
                bounds = bound_lanes(label, factors, cells, places, lane)
                store(queries, misses * count + lane, _to_keys(bounds, scale, lane))
                margin = minimum(margin, load(keys, label[hint] * count + lane) - load(queries, misses * count + lane))
            missed[misses] = row
            misses += nonnegative_lanes(margin) != _ALL_LANES
        for miss in range(misses):
            row = missed[miss]
            begin_search(starts, masks)
            labels[row, hint] = next_match(blocks, starts, queries[miss * count :], masks, labels[row, hint])
            alive[row] = labels[row, hint] >= 0
