"""Drops the labels that another label beats.

Neighbouring labels form blocks of 512. For each column, a block has a table of bitsets: which of its labels
reach each level of that column. The AND of one bitset a column leaves the few that may beat a given label.
Keys and levels keep order, so they can only let too much through, and the integers have the last word.
"""

import numpy as np

from solver.labeling.exact.grouping import grouped
from solver.labeling.runtime.jit import helper, kernel
from solver.labeling.runtime.pool import Pool
from solver.labeling.runtime.simd import (
    LANES,
    largest,
    load,
    lowest_bit,
    maximum,
    minimum,
    nonnegative_lanes,
    nonzero_lanes,
    scratch,
    smallest,
    store,
)

_WORD = 32  # bits in a lane of a bitset
_BLOCK = _WORD * LANES
_BATCH = 64  # labels whose levels are worked out together: one bit each in a mask
_TABLE_ROWS = 1024  # of all columns together, so that a block's tables stay close to the processor
_LOW, _HIGH = 0, 1
_UNBEATEN, _BEATEN = 0, -1


def nondominated(
    labels: np.ndarray, criteria: int, compared: int, pool: Pool, among: np.ndarray | None = None
) -> np.ndarray:
    """Of all rows, or those listed in `among`, the ones that no other beats, with neighbours side by side.

    A row beats another when it is at least as large in the first `compared` columns, and either larger
    in one of the first `criteria` or, failing that, first in the order of the remaining columns.
    """
    rows = np.arange(len(labels)) if among is None else among
    return labels.take(unbeaten(labels, rows, criteria, compared, pool), axis=0)


def unbeaten(labels: np.ndarray, rows: np.ndarray, criteria: int, compared: int, pool: Pool) -> np.ndarray:
    """As `nondominated`, but gives row numbers."""
    if len(rows) < 2:
        return rows
    rows = grouped(labels, rows, compared, _BLOCK, pool)
    blocks = -(-len(rows) // _BLOCK)
    keys = pool.buffers.get("keys", (blocks, compared, _BLOCK), np.float32)
    boxes = np.zeros((2, compared, blocks + LANES), np.float32)  # each block's lowest and highest keys
    fates = pool.buffers.get("fates", (blocks * _BLOCK,), np.float32)
    pool.run(_make_keys, blocks, 2, labels, rows, keys, boxes, fates)
    levels = min(len(rows), max(16, _TABLE_ROWS // compared))
    workspace = compared * (levels * LANES + _BATCH + 1)
    pool.run(_mark_beaten, blocks, 1, labels, rows, criteria, levels, keys, boxes, fates, workspace=workspace)
    return rows.compress(fates[: len(rows)] == _UNBEATEN)


@kernel("void(i8, i8, i8[:, ::1], i8[::1], f4[:, :, ::1], f4[:, :, ::1], f4[::1])")
def _make_keys(
    first: int, last: int, labels: np.ndarray, rows: np.ndarray, keys: np.ndarray, boxes: np.ndarray, fates: np.ndarray
) -> None:
    """The last batch is filled up with beaten copies of a label."""
    compared, origin = keys.shape[1], labels[rows[0]]
    for block in range(first, last):
        members, own = rows[block * _BLOCK : (block + 1) * _BLOCK], keys[block]
        padded = -(-len(members) // _BATCH) * _BATCH
        for at in range(padded):
            label = labels[np.uint64(members[at if at < len(members) else 0])]
            fates[block * _BLOCK + at] = _UNBEATEN if at < len(members) else _BEATEN
            for column in range(compared):
                own[column, at] = label[column] - origin[column]
        for column in range(compared):
            low = high = load(own, column * _BLOCK)
            for at in range(LANES, padded, LANES):
                low = minimum(low, load(own, column * _BLOCK + at))
                high = maximum(high, load(own, column * _BLOCK + at))
            boxes[_LOW, column, block], boxes[_HIGH, column, block] = smallest(low), largest(high)


@kernel("void(i8, i8, i8[:, ::1], i8[::1], i8, i8, f4[:, :, ::1], f4[:, :, ::1], f4[::1], u4[::1])")
def _mark_beaten(
    first: int,
    last: int,
    labels: np.ndarray,
    rows: np.ndarray,
    criteria: int,
    levels: int,
    keys: np.ndarray,
    boxes: np.ndarray,
    fates: np.ndarray,
    table: np.ndarray,
) -> None:
    """Mark every label that a member of these blocks beats. Threads that mark the same label agree."""
    blocks, compared = keys.shape[0], keys.shape[1]
    # The last blocks hold the highest keys and beat the most, and a block that is all beaten need not be tried.
    for block in range(blocks - 1 - first, blocks - 1 - last, -1):
        members = rows[block * _BLOCK : (block + 1) * _BLOCK]
        if not _any_unbeaten(fates, block * _BLOCK, len(members)):
            continue
        low, high = boxes[_LOW, :, block], boxes[_HIGH, :, block]
        _fill_table(keys[block], len(members), low, high, levels, table)
        for start in range(0, blocks, LANES):
            margin = load(boxes, start) * 0
            for column in range(compared):
                margin = minimum(margin, load(boxes, column * boxes.shape[2] + start) * -1 + high[column])
            within_reach = nonnegative_lanes(margin)
            for other in range(start, min(start + LANES, blocks)):
                if within_reach >> (other - start) & 1:
                    _test(other, members, low, high, labels, rows, criteria, levels, keys, boxes, fates, table)


@helper
def _any_unbeaten(fates: np.ndarray, first: int, count: int) -> bool:
    best = load(fates, first)
    for start in range(first + LANES, first + count, LANES):
        best = maximum(best, load(fates, start))
    return nonnegative_lanes(best) != 0


@helper
def _table_rows(keys: np.ndarray, column: int, low: float, high: float, levels: int) -> np.ndarray:
    """Where the levels of LANES keys lie in the table. Members and the labels tested must round alike."""
    scale = (levels - 1) / (high - low + 1.0)
    return (minimum(maximum(keys, low), high) - low) * scale + column * levels


@helper
def _fill_table(
    keys: np.ndarray, count: int, low: np.ndarray, high: np.ndarray, levels: int, table: np.ndarray
) -> None:
    """Member m is bit m // LANES of lane m % LANES, in the bitset of its own level and of each below it."""
    places, nobody = scratch(table), load(table, 0) * 0
    for column in range(len(keys)):
        for row in range(column * levels, (column + 1) * levels):
            store(table, row * LANES, nobody)
        for start in range(0, count, LANES):
            store(
                places, 0, _table_rows(load(keys, column * _BLOCK + start), column, low[column], high[column], levels)
            )
            for member in range(start, min(start + LANES, count)):
                table[np.uint64(places[member % LANES] * LANES + member % LANES)] |= 1 << (member // LANES)
        reached = nobody
        for row in range((column + 1) * levels - 1, column * levels - 1, -1):
            reached = reached | load(table, row * LANES)
            store(table, row * LANES, reached)


@helper
def _test(
    other: int,
    members: np.ndarray,
    low: np.ndarray,
    high: np.ndarray,
    labels: np.ndarray,
    rows: np.ndarray,
    criteria: int,
    levels: int,
    keys: np.ndarray,
    boxes: np.ndarray,
    fates: np.ndarray,
    table: np.ndarray,
) -> None:
    """Test the labels of the `other` block against the members of the block that the table describes."""
    compared, own = len(low), keys[other]
    places = table[compared * levels * LANES :]
    # A column in which every member reaches every one of those labels tells nothing.
    telling, count = places[compared * _BATCH :], 0
    for column in range(compared):
        telling[count] = column
        count += boxes[_HIGH, column, other] > low[column]
    everyone = load(table, 0)
    for start in range(0, min(_BLOCK, len(rows) - other * _BLOCK), _BATCH):
        first, waiting = other * _BLOCK + start, 0
        if not _any_unbeaten(fates, first, _BATCH):
            continue
        for lane in range(0, _BATCH, LANES):
            margin = load(fates, first + lane)
            for at in range(count):
                column = telling[at]
                key = load(own, column * _BLOCK + start + lane)
                margin = minimum(margin, key * -1 + high[column])
                store(places, at * _BATCH + lane, _table_rows(key, column, low[column], high[column], levels))
            waiting |= nonnegative_lanes(margin) << lane
        while waiting != 0:
            lane = lowest_bit(waiting)
            waiting &= waiting - 1
            rivals = everyone
            for at in range(count):
                rivals = rivals & load(table, places[at * _BATCH + lane] * LANES)
            if _any_beats(labels, members, rivals, rows[first + lane], criteria, compared):
                fates[first + lane] = _BEATEN


@helper
def _any_beats(
    labels: np.ndarray, members: np.ndarray, rivals: np.ndarray, row: int, criteria: int, compared: int
) -> bool:
    lanes = nonzero_lanes(rivals)
    while lanes != 0:
        lane = lowest_bit(lanes)
        lanes &= lanes - 1
        bits = int(rivals[lane])
        while bits != 0:
            rival = members[lowest_bit(bits) * LANES + lane]
            bits &= bits - 1
            if rival != row and _beats(labels, np.uint64(rival), np.uint64(row), criteria, compared):
                return True
    return False


@helper
def _beats(labels: np.ndarray, row: int, other: int, criteria: int, compared: int) -> bool:
    worse = better = False
    for column in range(compared):
        worse |= labels[row, column] < labels[other, column]
        better |= (column < criteria) & (labels[row, column] > labels[other, column])
    if worse or better:
        return not worse
    for column in range(compared, labels.shape[1]):
        if labels[row, column] != labels[other, column]:
            return labels[row, column] > labels[other, column]
    return row < other
