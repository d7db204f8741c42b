"""A wide k-d tree that finds the points which are at least a query in every dimension.

Points are keys from 0 to LARGEST_KEY. Any rounding to keys that keeps order loses no answer, and only adds some.
A node holds the maxima of LANES children, so one vector comparison a dimension tests them all.
"""

from typing import NamedTuple

import numpy as np

from solver.labeling.runtime.buffers import aligned
from solver.labeling.runtime.jit import helper, kernel
from solver.labeling.runtime.pool import Pool
from solver.labeling.runtime.simd import LANE_BITS, LANES, largest, load, lowest_bit, minimum, nonnegative_lanes, store

LARGEST_KEY = 32767
_PADDING = -1  # below every key, so an empty lane never passes
_DIMENSIONS_PER_LOOK = 16


class Tree(NamedTuple):
    blocks: np.ndarray  # (blocks, dimensions, LANES) int16: the leaves, then each level above them
    starts: np.ndarray  # (levels,) the first block of each level


def build_tree(keys: np.ndarray, pool: Pool) -> Tree:
    """Index one or more (points, dimensions) int16 keys, in which neighbours lie side by side."""
    counts = [-(-len(keys) // LANES)]
    while counts[-1] > 1:
        counts.append(-(-counts[-1] // LANES))
    starts = np.array([sum(counts[:level]) for level in range(len(counts))])
    blocks = aligned((sum(counts), keys.shape[1], LANES), np.int16)
    for start, count in zip(starts.tolist(), counts, strict=True):
        maxima = np.empty((count, keys.shape[1]), np.int16)
        pool.run(_fill, count, 1 + 2048 // keys.shape[1], keys, blocks[start:], maxima)
        keys = maxima
    return Tree(blocks, starts)


@kernel("void(i8, i8, i2[:, ::1], i2[:, :, ::1], i2[:, ::1])")
def _fill(first: int, last: int, keys: np.ndarray, blocks: np.ndarray, maxima: np.ndarray) -> None:
    dimensions = keys.shape[1]
    for block in range(first, last):
        for lane in range(LANES):
            present = block * LANES + lane < len(keys)
            point = np.uint64(block * LANES + lane if present else 0)
            for dimension in range(dimensions):
                blocks[np.uint64(block), dimension, lane] = keys[point, dimension] if present else _PADDING
        for dimension in range(dimensions):
            maxima[block, dimension] = largest(load(blocks, (block * dimensions + dimension) * LANES))


@helper
def lanes_at_least(blocks: np.ndarray, block: int, query: np.ndarray) -> int:
    """A bit for each lane of the block that is at least `query` in every dimension."""
    dimensions = blocks.shape[1]
    start = block * dimensions * LANES
    margin = load(blocks, start) - query[0]
    whole = dimensions - dimensions % 4
    for first in range(0, whole, 4):  # four at a time, so that they do not wait for each other
        at = start + first * LANES
        one = minimum(load(blocks, at) - query[first], load(blocks, at + LANES) - query[first + 1])
        two = minimum(load(blocks, at + 2 * LANES) - query[first + 2], load(blocks, at + 3 * LANES) - query[first + 3])
        margin = minimum(margin, minimum(one, two))
        if (first + 4) % _DIMENSIONS_PER_LOOK == 0 and nonnegative_lanes(margin) == 0:
            return 0
    for dimension in range(whole, dimensions):
        margin = minimum(margin, load(blocks, start + dimension * LANES) - query[np.uint64(dimension)])
    return nonnegative_lanes(margin)


@helper
def begin_search(starts: np.ndarray, masks: np.ndarray) -> None:
    store(masks, 0, load(masks, 0) * 0 - 1)


@helper
def next_match(blocks: np.ndarray, starts: np.ndarray, query: np.ndarray, masks: np.ndarray, lane: int) -> int:
    """The next leaf lane that is at least `query`, or -1.

    The search widens from `lane`: a likely place at first, then the last match. For each level, `masks`
    holds the lanes still to visit, or -1 where the search has not been yet.
    """
    level, block, visited = 0, lane >> LANE_BITS, 0
    mask = masks[0]
    while True:
        if mask < 0:
            mask = lanes_at_least(blocks, starts[np.uint64(level)] + block, query) & ~visited
        if mask != 0:
            masks[np.uint64(level)] = mask & (mask - 1)
            block = block * LANES + lowest_bit(mask)
            if level == 0:
                return block
            level, mask, visited = level - 1, -1, 0
        else:
            level += 1
            if level == len(starts):
                return -1
            mask, visited = masks[np.uint64(level)], 1 << (block & (LANES - 1))
            block >>= LANE_BITS
