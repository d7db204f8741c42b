"""Proves how far a list of portfolios can be from the complete front.

Upper bounds in many directions enclose every feasible vector of totals. The proof covers that polytope
with the listed points, each moved up by the margin. It takes a box of the polytope, finds a point that
covers the box's diagonal, and goes on with the disjoint boxes that the point leaves. Where no point does,
the margin is raised until one does, which leaves the earlier boxes covered.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solver.labeling.runtime.control import Control
from solver.labeling.runtime.jit import helper, kernel
from solver.labeling.runtime.simd import LANES, largest, load, minimum, scratch, smallest, store

_MOST_BOXES = 50_000  # waiting at one time
_WORK_PER_CALL = 20_000_000  # vector operations
_PADDING = 2.0**-18  # of the largest coordinate, for all the roundings of single precision
_FAR = 1e20
_RAISE = 1.02
_WAITING, _CUTS, _WITNESSES, _WORK = range(4)  # the kernel's counts


class Proof(NamedTuple):
    share: float  # of the ranges
    witnesses: np.ndarray  # positions of the points that it needs
    cuts: np.ndarray  # positions of the directions that it needs
    work: int


def prove(
    points: np.ndarray,
    weights: np.ndarray,
    bounds: np.ndarray,
    lowest: np.ndarray,
    aim: float,
    most_work: float,
    control: Control,
) -> Proof | None:
    """A share, `aim` or more, such that any y >= lowest with weights @ y <= bounds is at most some point + share.

    `points` are (points, criteria) and `weights` (directions, criteria), in units of each criterion's range.
    Some direction must weigh each criterion. None if the proof takes over `most_work`.
    """
    criteria = points.shape[1]
    padding = _PADDING * max(np.abs(points).max(), np.abs(lowest).max(), 1)
    sums = weights.sum(axis=1)
    planes = np.column_stack([weights / sums[:, None], bounds / sums + padding])
    all_cuts, all_points = _blocks(planes, [0] * criteria + [_FAR]), _blocks(points, -_FAR)
    cuts, witnesses = _blocks(planes[:0], [0] * criteria + [_FAR], len(planes)), _blocks(points[:0], -_FAR, len(points))
    used = np.empty((2, max(len(planes), len(points))), np.int64)
    boxes = np.empty((_MOST_BOXES, 2, criteria), np.float32)
    boxes[0, 0], boxes[0, 1] = lowest - padding, _FAR
    counts, share = np.array([1, 0, 0, 0]), np.array([aim], np.float32)
    while counts[_WAITING]:
        if counts[_WORK] >= most_work or counts[_WAITING] + criteria > _MOST_BOXES:
            return None
        control.check()
        _cover(
            int(min(counts[_WORK] + _WORK_PER_CALL, most_work + 1)),
            all_cuts,
            cuts,
            all_points,
            witnesses,
            used,
            boxes,
            counts,
            share,
        )
    return Proof(float(share[0]) + padding, used[1, : counts[_WITNESSES]], used[0, : counts[_CUTS]], int(counts[_WORK]))


def _blocks(rows: np.ndarray, filler: Sequence[float] | float, room: int = 0) -> np.ndarray:
    """(blocks, columns, LANES), with room for so many rows."""
    blocks = np.empty((max(len(rows), room) // LANES + 1, LANES, rows.shape[1]), np.float32)
    blocks[:] = filler
    blocks.reshape(-1, rows.shape[1])[: len(rows)] = rows
    return np.ascontiguousarray(blocks.transpose(0, 2, 1))


@kernel(
    "void(i8, f4[:, :, ::1], f4[:, :, ::1], f4[:, :, ::1], f4[:, :, ::1], i8[:, ::1], f4[:, :, ::1], i8[::1], f4[::1])"
)
def _cover(
    most_work: int,
    all_cuts: np.ndarray,
    cuts: np.ndarray,
    all_points: np.ndarray,
    witnesses: np.ndarray,
    used: np.ndarray,
    boxes: np.ndarray,
    counts: np.ndarray,
    share: np.ndarray,
) -> None:
    """The few cuts and witnesses used so far serve most boxes. Only where they fail are all searched."""
    criteria = boxes.shape[2]
    low, high, target, lanes = scratch(share), scratch(share), scratch(share), scratch(share)
    while 0 < counts[_WAITING] <= len(boxes) - criteria and counts[_WORK] < most_work:
        counts[_WAITING] -= 1
        for k in range(criteria):
            low[k], high[k] = boxes[counts[_WAITING], 0, k], boxes[counts[_WAITING], 1, k]
        point = -1
        for thorough in range(2):
            planes, count = (all_cuts, len(all_cuts)) if thorough else (cuts, counts[_CUTS] // LANES + 1)
            room, cut = _least_room(planes, count, low, lanes)
            counts[_WORK] += count * criteria
            if thorough and room < target[criteria]:
                _adopt(all_cuts, cut, cuts, counts[_CUTS])
                used[0, counts[_CUTS]] = cut
                counts[_CUTS] += 1
            if room < 0:
                break
            for k in range(criteria):
                target[k] = min(low[k] + room, high[k])
            target[criteria] = room
            count = counts[_WITNESSES] // LANES + 1
            lead, point = _best_point(witnesses, count, target, lanes)
            counts[_WORK] += count * criteria
            if lead + share[0] > 0:
                break
            if thorough:
                best, other = _best_point(all_points, len(all_points), target, lanes)
                counts[_WORK] += len(all_points) * criteria
                if best > lead:
                    point = counts[_WITNESSES]
                    _adopt(all_points, other, witnesses, point)
                    used[1, point] = other
                    counts[_WITNESSES] += 1
                if best + share[0] <= 0:
                    share[0] = -best * _RAISE + _PADDING
        for k in range(criteria * (room >= 0)):
            reach = witnesses[point // LANES, k, point % LANES] + share[0]
            if reach < high[k]:
                for other in range(criteria):
                    boxes[counts[_WAITING], 0, other], boxes[counts[_WAITING], 1, other] = low[other], high[other]
                boxes[counts[_WAITING], 0, k] = high[k] = reach
                counts[_WAITING] += 1


@helper
def _least_room(planes: np.ndarray, count: int, low: np.ndarray, lanes: np.ndarray) -> tuple[float, int]:
    """How far the corner can rise in every criterion at once, and the plane that stops it. Any below 0 will do."""
    criteria = planes.shape[1] - 1
    least, where = smallest(load(planes, 0)) + math.inf, 0
    for block in range(count):
        start = block * (criteria + 1) * LANES
        rooms = load(planes, start + criteria * LANES)
        for k in range(criteria):
            rooms = rooms - load(planes, start + k * LANES) * low[k]
        if smallest(rooms) < least:
            least, where = smallest(rooms), block * LANES
            store(lanes, 0, rooms)
            if least < 0:
                break
    return least, where + _lane_of(lanes, least)


@helper
def _best_point(points: np.ndarray, count: int, target: np.ndarray, lanes: np.ndarray) -> tuple[float, int]:
    """The widest lead that a point has over the target in every criterion, and that point."""
    criteria = points.shape[1]
    most, where = smallest(load(points, 0)) - math.inf, 0
    for block in range(count):
        start = block * criteria * LANES
        leads = load(points, start) - target[0]
        for k in range(1, criteria):
            leads = minimum(leads, load(points, start + k * LANES) - target[k])
        if largest(leads) > most:
            most, where = largest(leads), block * LANES
            store(lanes, 0, leads)
    return most, where + _lane_of(lanes, most)


@helper
def _lane_of(lanes: np.ndarray, value: float) -> int:
    lane = 0
    while lane < LANES - 1 and lanes[lane] != value:
        lane += 1
    return lane


@helper
def _adopt(source: np.ndarray, position: int, blocks: np.ndarray, slot: int) -> None:
    for column in range(source.shape[1]):
        blocks[slot // LANES, column, slot % LANES] = source[position // LANES, column, position % LANES]
