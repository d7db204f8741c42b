"""Drops the labels that another label beats."""

import numpy as np

from solver.labeling.jit import helper, kernel
from solver.labeling.pool import Pool
from solver.labeling.simd import scratch
from solver.labeling.tree import LARGEST_KEY, begin_search, build_tree, next_match


def nondominated(
    labels: np.ndarray, criteria: int, compared: int, pool: Pool, among: np.ndarray | None = None
) -> np.ndarray:
    """Of all rows, or those listed in `among`, the ones that no other beats, with neighbours side by side.

    A row beats another when it is at least as large in the first `compared` columns, and either larger
    in one of the first `criteria` or, failing that, first in the order of the remaining columns.
    """
    rows = np.arange(len(labels)) if among is None else among
    if len(rows) < 2:
        return labels[rows]
    # A sample will do: keys outside its range are clamped, and any tie in keys is checked exactly.
    ranges = np.empty((compared, 3), np.int64)
    ranges = ranges[: _find_ranges(labels, np.ascontiguousarray(rows[:: 1 + len(rows) // 2048]), ranges)]
    keys = np.empty((len(rows), len(ranges)), np.int16)
    pool.run(_make_keys, len(rows), 8192, labels, rows, ranges, keys)
    tree = build_tree(keys, pool)
    rows = rows.take(tree.order)
    alive = np.empty(len(rows), np.bool_)
    pool.run(_mark_unbeaten, len(rows), 512, labels, rows, criteria, compared, keys, *tree, alive)
    return labels.take(rows.compress(alive), axis=0)


@kernel("i8(i8[:, ::1], i8[::1], i8[:, ::1])")
def _find_ranges(labels: np.ndarray, rows: np.ndarray, ranges: np.ndarray) -> int:
    """Write (column, lowest, highest) for the columns that vary, and return how many, 1 at least.

    A rule that has not started, or is finished, has one value throughout and tells nothing apart.
    """
    for column in range(len(ranges)):
        ranges[column, 1] = ranges[column, 2] = labels[rows[0], column]
    for row in rows:
        for column in range(len(ranges)):
            if labels[row, column] < ranges[column, 1]:
                ranges[column, 1] = labels[row, column]
            if labels[row, column] > ranges[column, 2]:
                ranges[column, 2] = labels[row, column]
    count = 0
    for column in range(len(ranges)):
        ranges[count, 0], ranges[count, 1], ranges[count, 2] = column, ranges[column, 1], ranges[column, 2]
        count += ranges[count, 1] < ranges[count, 2]
    return count + (count == 0)


@kernel("void(i8, i8, i8[:, ::1], i8[::1], i8[:, ::1], i2[:, ::1])")
def _make_keys(
    first: int, last: int, labels: np.ndarray, rows: np.ndarray, ranges: np.ndarray, keys: np.ndarray
) -> None:
    for dimension in range(len(ranges)):
        column, lowest, highest = ranges[dimension, 0], ranges[dimension, 1], ranges[dimension, 2]
        factor = LARGEST_KEY / (highest - lowest + 1.0)
        for at in range(first, last):
            value = labels[rows[at], column]
            value = lowest if value < lowest else highest if value > highest else value
            keys[at, dimension] = np.int64((value - lowest) * factor)


@kernel("void(i8, i8, i8[:, ::1], i8[::1], i8, i8, i2[:, ::1], i2[:, :, ::1], i8[::1], i8[::1], b1[::1])")
def _mark_unbeaten(
    first: int,
    last: int,
    labels: np.ndarray,
    rows: np.ndarray,
    criteria: int,
    compared: int,
    keys: np.ndarray,
    blocks: np.ndarray,
    starts: np.ndarray,
    order: np.ndarray,
    alive: np.ndarray,
) -> None:
    masks = scratch(starts)
    for lane in range(first, last):
        begin_search(starts, masks)
        match = lane
        while True:
            match = next_match(blocks, starts, keys[order[lane]], masks, match)
            if match < 0 or (match != lane and _beats(labels, rows[match], rows[lane], criteria, compared)):
                break
        alive[lane] = match < 0


@helper
def _beats(labels: np.ndarray, row: int, other: int, criteria: int, compared: int) -> bool:
    better = False
    for column in range(compared):
        if labels[row, column] < labels[other, column]:
            return False
        better |= (column < criteria) & (labels[row, column] > labels[other, column])
    if better:
        return True
    for column in range(compared, labels.shape[1]):
        if labels[row, column] != labels[other, column]:
            return labels[row, column] > labels[other, column]
    return row < other
