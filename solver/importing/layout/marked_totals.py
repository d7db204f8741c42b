"""Finds totals that are marked alike, whatever the language: by one label, or by the cells that they leave empty.

One row that equals the sum of its neighbours may be chance. It is not, if most rows that look like it do so too.
"""

import math
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

_MOST = 0.7  # of the rows with a mark must add up
_UNLIKELY = 3  # digits of coincidence
_MOST_PARTS = 200
_TRIAL = 4  # rows with a mark, after which one that seldom adds up is given up


class Sum(NamedTuple):
    parts: range  # the positions that it spans
    above: bool


class _Column(NamedTuple):
    values: list[float]
    running: list[float]
    step: float
    grains: list[float]

    def adds(self, at: int, parts: range) -> bool:
        own, count = self.values[at], len(parts)
        rounding = min(self.step, 1) * math.sqrt(count) * (count > 1 and (self.step < 1 or abs(own) >= 30))
        error = abs(self.running[parts.stop] - self.running[parts.start] - own)
        return own != 0 and error <= 1e-9 * abs(own) + rounding


def marked_totals(
    values: np.ndarray,
    steps: np.ndarray,
    grains: np.ndarray,
    marks: Iterable[Sequence[Hashable]],
    worded: Collection[int],
    breaks: Collection[int],
) -> dict[int, Sum]:
    """By position. The `worded` rows say that they are totals, so it is enough that each repeats a single row."""
    running = np.concatenate([np.zeros((1, values.shape[1])), values.cumsum(axis=0)])
    columns = list(map(_Column, values.T.tolist(), running.T.tolist(), steps.tolist(), grains.T.tolist()))
    groups = dict.fromkeys(group for each in marks for group in _groups(each))
    groups |= dict.fromkeys(chain for column in columns for chain in _chains(column, columns))
    starts = sorted(breaks)
    best: tuple[float, dict[int, Sum]] = 0, {}
    for group in groups:
        for above in (False, True):
            for column in columns:
                found = _sums(group, column, above, starts, worded)
                several = [at for at, each in found.items() if len(each.parts) > 1]
                surprise = sum(math.log10(max(1, abs(column.values[at]) / column.grains[at])) for at in several)
                sure = len(several) > 1 and surprise >= _UNLIKELY + math.log10(len(groups)) / 2
                sure |= len(several) > 1 and len(found) == len(group) and _part_the_table(found, columns)
                enough = len(found) >= max(2, _MOST * len(group)) and (sure or all(at in worded for at in found))
                if enough and len(found) + surprise > best[0]:
                    best = len(found) + surprise, found
    return best[1]


def _part_the_table(found: dict[int, Sum], columns: list[_Column]) -> bool:
    """Chance can part a short table into groups that each end on the mark, but hardly in all their columns."""
    covered = {at for each in found.values() for at in each.parts} | found.keys()
    filled = (column for column in columns if any(column.values[at] for at in found))
    sums = [(at, each.parts) for at, each in found.items() if not found.keys() & set(each.parts)]
    agree = all(column.adds(at, parts) for column in filled for at, parts in sums)
    return agree and len(covered) >= len(columns[0].values) - 1


def _groups(marks: Sequence[Hashable]) -> list[tuple[int, ...]]:
    """The positions that share each mark. A total needs a row to add up, so few more than half can be totals."""
    if len(set(marks)) in (1, len(marks)):
        return []
    positions = defaultdict(list)
    for at, mark in enumerate(marks):
        positions[mark].append(at)
    return [tuple(group) for group in positions.values() if 2 <= len(group) <= 0.6 * len(marks)]


def _chains(column: _Column, columns: list[_Column]) -> Iterator[tuple[int, ...]]:
    """With no mark at all: rows that part the whole table into groups, each the sum of its own, from end to end."""
    size = len(column.values)
    for above, skipped in product((False, True), (0, 1)):  # a grand total may come first
        chain: dict[int, range] = {}
        at = skipped if above else size - 1 - skipped
        while 0 <= at < size:
            lengths = range(1, min(_MOST_PARTS, size - at if above else at + 1))
            runs = (range(at + 1, at + 1 + n) if above else range(at - n, at) for n in lengths)
            if (parts := next((run for run in runs if column.adds(at, run)), None)) is None:
                break
            chain[at], at = parts, parts.stop if above else parts.start - 1
        several = sum(len(parts) > 1 for parts in chain.values())
        agreeing = all(other.adds(row, parts) for other in columns for row, parts in chain.items())
        if not 0 < at < size - 1 and several >= (3 if agreeing and size > 10 else 5):
            yield tuple(sorted(chain))


def _sums(
    group: Sequence[int], column: _Column, above: bool, starts: list[int], worded: Collection[int]
) -> dict[int, Sum]:
    """The rows of the group that add up the rows since the last of them, or since a break."""
    found: dict[int, Sum] = {}
    edges = [-1, *group, len(column.values)]
    for tried, (before, at, after) in enumerate(zip(edges, group, edges[2:], strict=False)):
        if tried >= _TRIAL and 4 * len(found) < tried:
            return {}
        # One more or one fewer row passes over a total of a higher level.
        if above:
            ends = [after, after - 1, *starts[bisect_right(starts, at + 1) : bisect_left(starts, after)][:3]]
            runs = [range(at + 1, end) for end in ends]
        else:
            firsts = [before + 1, before + 2, *starts[bisect_right(starts, before) : bisect_left(starts, at)][-3:]]
            runs = [range(first, at) for first in firsts]
        if at in worded and not above:  # some rows before it may belong to no total
            runs += (range(first, at) for first in range(max(before + 3, at - _MOST_PARTS), at - 1))
        if parts := next((run for run in runs if run and column.adds(at, run)), None):
            found[at] = Sum(parts, above)
    return found | _of_subtotals(group[:: -1 if above else 1], found, column, above)


def _of_subtotals(group: Sequence[int], found: dict[int, Sum], column: _Column, above: bool) -> dict[int, Sum]:
    """The other rows of the group that add up a run of those that were found."""
    higher: dict[int, Sum] = {}
    run: list[int] = []
    for at in group:
        if at in found:
            run.append(at)
        elif len(run) > 1 and math.isclose(sum(column.values[each] for each in run), column.values[at]):
            first = found[run[0]].parts
            higher[at], run = Sum(range(at + 1, first.stop) if above else range(first.start, at), above), []
    return higher
