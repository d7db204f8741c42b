"""The corners of the region that a set of points leaves undominated.

These are the local bounds of Klamroth, Lacour and Vanderpooten (2015). A vector that no point matches
or beats is above some corner in every criterion.
"""

import numpy as np

from solver.labeling.exact.tree import LARGEST_KEY, lanes_at_least
from solver.labeling.runtime.buffers import aligned
from solver.labeling.runtime.control import Control
from solver.labeling.runtime.jit import helper, kernel
from solver.labeling.runtime.simd import LANES, lowest_bit

_POINTS_PER_CALL = 1024


def list_corners(points: np.ndarray, most: int, control: Control) -> np.ndarray | None:
    """(corners, criteria) floats for mutually nondominated points, or None if there are over `most`.

    A corner is minus infinity in a criterion that it leaves open.
    """
    count, criteria = points.shape
    control.reserve(most * criteria * 18)
    points = points[np.argsort(points[:, 0], kind="stable")[::-1]]
    # Ranks break ties. After the points come stand-ins, each lowest in one criterion and highest in the rest.
    ranks = np.full((count + criteria, criteria), count, np.int32)
    ranks[:count] = np.argsort(np.argsort(points[::-1], axis=0, kind="stable"), axis=0)[::-1]
    np.fill_diagonal(ranks[count:], -1)
    keys = ((count - ranks) * (LARGEST_KEY / (count + 1))).astype(np.int16)
    keys[:, 0] = 0  # the sweep takes care of criterion 0

    # Each corner is listed as the point that defines it in each criterion.
    live, done = np.empty((2, most + criteria, criteria), np.int32)
    blocks = aligned((len(live) // LANES + 1, criteria, LANES), np.int16)
    live[0] = count + np.arange(criteria)
    blocks[0] = LARGEST_KEY
    counts = np.array([1, 0])
    for first in range(0, count, _POINTS_PER_CALL):
        if not _sweep(first, min(first + _POINTS_PER_CALL, count), ranks, keys, live, blocks, done, counts):
            return None
        control.check()
    defining = np.concatenate([done[: counts[1]], live[: counts[0]]])
    values = np.concatenate([points, np.full((criteria, criteria), -np.inf)])
    return values[defining, np.arange(criteria)]


@kernel("b1(i8, i8, i4[:, ::1], i2[:, ::1], i4[:, ::1], i2[:, :, ::1], i4[:, ::1], i8[::1])")
def _sweep(
    first: int,
    last: int,
    ranks: np.ndarray,
    keys: np.ndarray,
    live: np.ndarray,
    blocks: np.ndarray,
    done: np.ndarray,
    counts: np.ndarray,
) -> bool:
    """Add points in falling order of criterion 0. Only corners still open in it can be covered later."""
    criteria = ranks.shape[1]
    alive, finished = counts[0], counts[1]
    for point in range(first, last):
        covered = finished
        for block in range((alive - 1) // LANES, -1, -1):
            mask = lanes_at_least(blocks, block, keys[point])
            while mask != 0:
                slot = block * LANES + lowest_bit(mask)
                if slot < alive and _covers(ranks, point, live[slot]):
                    alive -= 1
                    for criterion in range(criteria):
                        done[finished, criterion] = live[slot, criterion]
                    finished += 1
                    _place(live[alive], slot, keys, live, blocks)
                    # The lane holds another corner now, so its bit stays set.
                else:
                    mask &= mask - 1
        for old in range(covered, finished):
            corner = done[old]
            if alive + finished + criteria > len(live):
                return False
            for raised in range(1, criteria):
                # Raising one coordinate gives a corner only if the other defining points stay above it.
                needed = True
                for other in range(1, criteria):
                    needed &= (other == raised) | (ranks[point, raised] < ranks[corner[other], raised])
                if needed:
                    defined_by = corner[raised]
                    corner[raised] = point
                    _place(corner, alive, keys, live, blocks)
                    corner[raised] = defined_by
                    alive += 1
            corner[0] = point
    counts[0], counts[1] = alive, finished
    return True


@helper
def _covers(ranks: np.ndarray, point: int, corner: np.ndarray) -> bool:
    above = True
    for criterion in range(1, len(corner)):
        above &= ranks[point, criterion] > ranks[corner[criterion], criterion]
    return above


@helper
def _place(corner: np.ndarray, slot: int, keys: np.ndarray, live: np.ndarray, blocks: np.ndarray) -> None:
    for criterion in range(len(corner)):
        live[slot, criterion] = corner[criterion]
        blocks[slot // LANES, criterion, slot % LANES] = keys[corner[criterion], criterion]
