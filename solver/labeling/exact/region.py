"""The search region: drops the labels whose bounds reach nothing that is still wanted."""

import math

import numpy as np

from solver.labeling.exact.bounds import Bounds, look_up
from solver.labeling.exact.grouping import grouped
from solver.labeling.exact.network import follow, parent_of
from solver.labeling.exact.tree import LARGEST_KEY, begin_search, build_tree, next_match
from solver.labeling.runtime.buffers import aligned
from solver.labeling.runtime.jit import helper, kernel
from solver.labeling.runtime.pool import Pool
from solver.labeling.runtime.simd import LANES, load, maximum, minimum, nonnegative_lanes, scratch, smallest, store

_BATCH = 64  # labels whose hints are tried before any of them searches the tree
_GRAIN = 256  # children
_ALL_LANES = 2**LANES - 1


class Region:
    """A label lives only if one target lies within its bound in every direction.

    The targets are the least totals that would be new, and the points found so far, so that a cheaper
    portfolio with the same totals survives.
    """

    def __init__(self, targets: np.ndarray, points: np.ndarray, bounds: Bounds, pool: Pool) -> None:
        self._bounds, self._network, weights = bounds, bounds.network, bounds.weights
        directions = weights.shape[1]
        pool.control.reserve(len(targets) * (6 * directions + 24 * len(weights) + 32))
        # Keys fall as the weighted total rises, and spend their few bits on the range of the front.
        sample = points[:: 1 + len(points) // 256] if len(points) else targets
        highest = bounds.optima
        span = np.maximum(1.5 * (highest - (sample @ weights).min(axis=0)), 1e-9)
        scale = np.array([highest, -LARGEST_KEY / span], np.float32)
        # Neighbours in the criteria themselves make tighter nodes than neighbours in the weighted totals.
        places = np.maximum(targets, sample.min(axis=0)).astype(np.int64)
        targets = targets[grouped(places, np.arange(len(targets)), len(weights), LANES, pool, ways=2)]
        keys = aligned((len(targets), directions), np.int16)
        numbers = (np.ascontiguousarray(array, np.float32) for array in (targets, weights))
        pool.run(_target_keys, len(targets), 1024, *numbers, scale, keys)
        self._index = (scale, keys, *build_tree(keys, pool))

    def judge(
        self, labels: np.ndarray, arcs: np.ndarray, end: int, best: np.ndarray | None, pool: Pool
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Of the children that `Network.extend` would write: their hints, their shortfalls, and their best bounds.

        A hint is the target that a child reaches, or -1 if it is infeasible or hopeless. A shortfall is how far its
        bound lies below `best` in the direction where that is least.
        """
        network, count = self._network, len(labels) * len(arcs)
        best = self._bounds.optima if best is None else best
        hints, shortfalls = np.empty(count, np.int32), np.empty(count, np.float32)
        highest = np.empty((count // _GRAIN + 1, len(best)), np.float32)  # for each piece of the work
        highest.fill(-np.inf)
        crossing = (labels, arcs, network.criteria, *network.usable(end), *self._bounds.at(end))
        room = (_BATCH + 2) * (2 * len(best) + network.compared)
        pool.run(_judge, count, _GRAIN, *crossing, *self._index, best, hints, shortfalls, highest, workspace=room)
        return hints, shortfalls, np.maximum.reduce(highest)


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
    "void(i8, i8, i8[:, ::1], i8[:, ::1], i8, i8[::1], i8[::1], i8, f4[:, ::1], f4[:, ::1], i8[:, ::1],"
    " f4[:, ::1], i2[:, ::1], i2[:, :, ::1], i8[::1], f4[::1], i4[::1], f4[::1], f4[:, ::1], u4[::1])"
)
def _judge(
    first: int,
    last: int,
    labels: np.ndarray,
    arcs: np.ndarray,
    criteria: int,
    spans: np.ndarray,
    sums: np.ndarray,
    shift: int,
    factors: np.ndarray,
    cells: np.ndarray,
    tables: np.ndarray,
    scale: np.ndarray,
    keys: np.ndarray,
    blocks: np.ndarray,
    starts: np.ndarray,
    best: np.ndarray,
    hints: np.ndarray,
    shortfalls: np.ndarray,
    all_highest: np.ndarray,
    workspace: np.ndarray,
) -> None:
    count, compared, highest = len(best), len(factors), all_highest[first // _GRAIN]
    child, floats = workspace[: 2 * compared].view(np.int64), workspace[2 * compared :].view(np.float32)
    queries, numbers = workspace[_BATCH * (count + compared) + 2 * compared :].view(np.int16), floats[_BATCH * count :]
    masks, waiting, own = scratch(starts), scratch(starts), scratch(starts)
    for batch in range(first, last, _BATCH):
        # Each step is taken for the whole batch before the next, so that reads overlap.
        feasible = misses = 0
        for number in range(batch, min(batch + _BATCH, last)):
            hints[number], waiting[feasible] = -1, number
            fits = follow(labels, arcs, number, criteria, spans, sums, shift, child)
            for column in range(compared):
                numbers[feasible * compared + column] = child[column]
            look_up(child, cells, tables, own, floats, feasible * count)
            feasible += fits
        for at in range(feasible):
            # The target that kept the parent alive usually serves the child too.
            number = waiting[at]
            hint = hints[number] = labels[np.uint64(parent_of(number, len(arcs))), labels.shape[1] - 1]
            margin, least = load(keys, 0) * 0, load(scale, 0) * 0 + math.inf
            for lane in range(0, count, LANES):
                bounds = load(floats, at * count + lane)
                for column in range(compared):
                    bounds = bounds + load(factors, column * count + lane) * numbers[np.uint64(at * compared + column)]
                least = minimum(least, load(best, lane) - bounds)
                store(highest, lane, maximum(load(highest, lane), bounds))
                store(queries, misses * count + lane, _to_keys(bounds, scale, lane))
                margin = minimum(margin, load(keys, hint * count + lane) - load(queries, misses * count + lane))
            shortfalls[np.uint64(number)], waiting[np.uint64(misses)] = smallest(least), number
            misses += nonnegative_lanes(margin) != _ALL_LANES
        for miss in range(misses):
            number = waiting[miss]
            begin_search(starts, masks)
            hints[number] = next_match(blocks, starts, queries[miss * count :], masks, np.int64(hints[number]))
