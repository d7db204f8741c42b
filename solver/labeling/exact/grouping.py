"""Orders rows so that neighbours lie side by side, as in the leaves of a k-d tree."""

import math

import numpy as np

from solver.labeling.runtime.jit import helper, kernel
from solver.labeling.runtime.pool import Pool
from solver.labeling.runtime.simd import SCRATCH_SIZE, scratch

_SAMPLES = 16
_DEVIATIONS = 6  # that the buckets span; the rest goes to the first and last


def grouped(points: np.ndarray, rows: np.ndarray, columns: int, size: int, pool: Pool, ways: int = 4) -> np.ndarray:
    """The rows, with each `size` of them close together in the first `columns`. Only speed depends on how close.

    Each step sorts the parts along their widest column, and cuts them `ways` ways.
    """
    part = size
    while part < len(rows):
        part *= ways
    while part > size:
        result = np.empty_like(rows)
        parts, workspace = -(-len(rows) // part), min(part, len(rows)) + columns
        pool.run(_sort_parts, parts, 1 + 1024 // part, points, rows, columns, part, result, workspace=workspace)
        rows, part = result, part // ways
    return rows


@kernel("void(i8, i8, i8[:, ::1], i8[::1], i8, i8, i8[::1], u4[::1])")
def _sort_parts(
    first: int,
    last: int,
    points: np.ndarray,
    rows: np.ndarray,
    columns: int,
    size: int,
    result: np.ndarray,
    buckets: np.ndarray,
) -> None:
    """A counting sort, into buckets so narrow that their order within hardly matters."""
    starts, count = scratch(rows), min(size, SCRATCH_SIZE)
    for start in range(first * size, last * size, size):
        part = rows[start : start + size]
        column, widest = 0, -1.0
        for other in range(columns):
            width = _spread(points, part, other)[1] / (_spread(points, rows, other)[1] + 0.1)
            if width > widest:
                column, widest = other, width
        mean, deviation = _spread(points, part, column)
        scale = count / (_DEVIATIONS * deviation + 1)
        for at in range(len(part)):
            place = (points[np.uint64(part[at]), column] - mean) * scale + count / 2
            place = place if place > 0 else 0.0
            buckets[at] = place if place < count - 1.0 else count - 1.0

        for bucket in range(count):
            starts[bucket] = 0
        for at in range(len(part)):
            starts[buckets[at]] += 1
        end = start
        for bucket in range(count):
            starts[bucket], end = end, end + starts[bucket]
        for at in range(len(part)):
            result[np.uint64(starts[buckets[at]])] = part[at]
            starts[buckets[at]] += 1


@helper
def _spread(points: np.ndarray, rows: np.ndarray, column: int) -> tuple[float, float]:
    """The mean and the standard deviation of a sample."""
    origin = np.float64(points[rows[0], column])
    total = squares = 0.0
    for sample in range(_SAMPLES):
        value = points[rows[(2 * sample + 1) * len(rows) // (2 * _SAMPLES)], column] - origin
        total += value
        squares += value * value
    mean = total / _SAMPLES
    return origin + mean, math.sqrt(abs(squares / _SAMPLES - mean * mean))
