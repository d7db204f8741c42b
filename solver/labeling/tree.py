"""A wide k-d tree that finds the points which are at least a query in every dimension.

Points are keys from 0 to LARGEST_KEY. Any rounding to keys that keeps order loses no answer, and only adds some.
A node holds the maxima of LANES children, so one vector comparison a dimension tests them all.
"""

from typing import NamedTuple

import numpy as np

from solver.labeling.jit import helper, kernel
from solver.labeling.pool import Pool
from solver.labeling.simd import LANE_BITS, LANES, largest, load, lowest_bit, minimum, nonnegative_lanes

LARGEST_KEY = 32767
_PADDING = -1  # below every key, so an empty lane never passes
_POSITION_MASK = 0xFFFFFFFF
_SAMPLES = 12
_DIMENSIONS_PER_LOOK = 8


class Tree(NamedTuple):
    blocks: np.ndarray  # (blocks, dimensions, LANES) int16: the leaves, then each level above them
    starts: np.ndarray  # (levels,) the first block of each level
    order: np.ndarray  # (points,) the point in each leaf lane


def build_tree(keys: np.ndarray, pool: Pool, places: np.ndarray | None = None) -> Tree:
    """Index (points, dimensions) int16 keys, grouped by themselves or by other keys in `places`.

    There must be at least one point.
    """
    places = keys if places is None else places
    order = np.arange(len(keys))
    size = max(LANES, 1 << (len(keys) - 1).bit_length())
    # The top splits go one level at a time, until the parts are small enough to hand out.
    while size > max(1024, min(len(keys) // 4, 8192)):
        pool.run(_split, -(-len(keys) // size), max(1, 8192 // size), places, order, size, size // 2)
        size //= 2
    pool.run(_split, -(-len(keys) // size), max(1, 2048 // size), places, order, size, LANES)

    counts = [-(-len(keys) // LANES)]
    while counts[-1] > 1:
        counts.append(-(-counts[-1] // LANES))
    starts = np.array([sum(counts[:level]) for level in range(len(counts))])
    blocks = aligned_blocks(sum(counts), keys.shape[1])
    members = order
    for start, count in zip(starts.tolist(), counts, strict=True):
        maxima = np.empty((count, keys.shape[1]), np.int16)
        pool.run(_fill, count, 1 + 2048 // keys.shape[1], keys, members, blocks[start:], maxima)
        keys, members = maxima, np.arange(count)
    return Tree(blocks, starts, order)


def aligned_blocks(count: int, dimensions: int) -> np.ndarray:
    """Uninitialised blocks. Where there are enough for it to matter, they start on a cache line."""
    size = count * dimensions * LANES
    if size < 8192:
        return np.empty((count, dimensions, LANES), np.int16)
    spare = np.empty(size + 32, np.int16)
    skip = -spare.__array_interface__["data"][0] % 64 // 2
    return spare[skip : skip + size].reshape(count, dimensions, LANES)


@kernel("void(i8, i8, i2[:, ::1], i8[::1], i8, i8)")
def _split(first: int, last: int, keys: np.ndarray, order: np.ndarray, size: int, smallest: int) -> None:
    """Halve each part of `size` points along its widest dimension, down to parts of `smallest`."""
    begin, end = first * size, min(last * size, len(order))
    while size > smallest:
        for low in range(begin, end - size // 2, size):
            part = order[low : min(low + size, end)]
            dimension = _widest(keys, part)
            for i in range(len(part)):
                part[i] += np.int64(keys[np.uint64(part[i]), dimension]) << 32
            _select(part, size // 2)
            for i in range(len(part)):
                part[i] &= _POSITION_MASK
        size //= 2


@helper
def _widest(keys: np.ndarray, part: np.ndarray) -> int:
    stride = len(part) // _SAMPLES
    best, best_spread = 0, np.int64(-1)
    for dimension in range(keys.shape[1]):
        total = squares = np.int64(0)
        for sample in range(_SAMPLES):
            key = np.int64(keys[np.uint64(part[sample * stride]), dimension])
            total += key
            squares += key * key
        spread = _SAMPLES * squares - total * total
        if spread > best_spread:
            best, best_spread = dimension, spread
    return best


@helper
def _select(values: np.ndarray, rank: int) -> None:
    """Move the `rank` smallest of the distinct values to the front, without unpredictable branches."""
    low, high = 0, len(values)
    state = high
    while low < rank < high:
        state = (state * 1103515245 + 12345) & 0x7FFFFFFF
        pick = low + (state * (high - low) >> 31)
        pivot = values[pick]
        values[pick] = values[low]
        edge = low + 1
        for i in range(low + 1, high):
            value = values[np.uint64(i)]
            values[np.uint64(i)] = values[np.uint64(edge)]
            values[np.uint64(edge)] = value
            edge += value < pivot
        values[low] = values[edge - 1]
        values[edge - 1] = pivot
        if edge <= rank:
            low = edge
        else:
            high = edge - 1


@kernel("void(i8, i8, i2[:, ::1], i8[::1], i2[:, :, ::1], i2[:, ::1])")
def _fill(first: int, last: int, keys: np.ndarray, members: np.ndarray, blocks: np.ndarray, maxima: np.ndarray) -> None:
    dimensions = keys.shape[1]
    for block in range(first, last):
        for lane in range(LANES):
            present = block * LANES + lane < len(members)
            point = np.uint64(members[block * LANES + lane] if present else 0)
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
    whole = dimensions - dimensions % _DIMENSIONS_PER_LOOK
    for first in range(0, whole, _DIMENSIONS_PER_LOOK):
        for offset in range(_DIMENSIONS_PER_LOOK):  # of fixed length, so it is unrolled
            dimension = first + offset
            margin = minimum(margin, load(blocks, start + dimension * LANES) - query[np.uint64(dimension)])
        if nonnegative_lanes(margin) == 0:
            return 0
    for dimension in range(whole, dimensions):
        margin = minimum(margin, load(blocks, start + dimension * LANES) - query[np.uint64(dimension)])
    return nonnegative_lanes(margin)


@helper
def begin_search(starts: np.ndarray, masks: np.ndarray) -> None:
    for level in range(len(starts)):
        masks[level] = -1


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
