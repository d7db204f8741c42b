"""The layered network: one layer a decision, one arc an option, and the labels that travel it.

A label is a row of 64-bit integers, larger being better in every column:

    totals | slacks | -cost | -number of items | one bit an item | hint

Following an arc adds the arc's own row to the label. Slack is what a row has left once the remaining
decisions are made in its favour, and a label is feasible while no slack is negative. A row holds a slack
column from its first layer to its last, and then leaves it to another. The columns after the slacks break
ties the same way in any order of the layers. The hint belongs to `region`.
"""

import heapq

import numpy as np

from solver.labeling.exact.packing import BITS, unpack
from solver.labeling.presolve.decisions import Decisions
from solver.labeling.runtime.jit import helper, kernel
from solver.labeling.runtime.pool import Pool

_MOST_SUMS = 2048
_CELL_BITS = 13
_NO_SUMS = (np.empty(0, np.int64), 0)


class Network:
    """The decisions in `order`, one a layer."""

    def __init__(self, decisions: Decisions, order: np.ndarray) -> None:
        self.decisions = decisions
        self.layers = len(order)
        self.criteria = len(decisions.scales)
        counts = np.diff(decisions.starts)[order]
        self.starts = np.concatenate([[0], np.cumsum(counts)])  # (layers + 1,) the first arc of each
        options = np.repeat(decisions.starts[order] - self.starts[:-1], counts) + np.arange(self.starts[-1])

        # (layers + 1, slack columns): the row in each column, or -1, and the most slack that can still be used.
        self.rows, lives = _share_columns(decisions, order)
        # Paths may pass where no row begins or ends, since no slack has to be cut off there.
        self._passable = [True] * self.layers + [False]
        for _, first, last in lives:
            self._passable[first] = self._passable[last + 1] = False
        self.spans = np.zeros_like(self.rows)
        self.compared = self.criteria + self.rows.shape[1]
        self.slacks = slice(self.criteria, self.compared)

        self._items = np.flatnonzero(np.bincount(decisions.members, minlength=1))
        self.arcs = self._option_labels()[options]  # (arcs, columns)
        source = np.zeros((1, self.arcs.shape[1]), np.int64)
        source[0, : self.criteria] = decisions.base
        self.tops = np.zeros_like(self.rows)  # the most slack that a label can hold
        self._sums: dict[int, tuple[np.ndarray, int]] = {}
        for row, (column, first, last) in zip(decisions.rows, lives, strict=True):
            uses = decisions.amounts(row)[options]
            spans = np.cumsum(np.maximum.reduceat(uses, self.starts[:-1])[::-1])[::-1]
            slack = min(row.limit, int(spans[:1].sum()))
            self.arcs[:, self.criteria + column] -= uses
            opening = self.arcs[self.starts[first] : self.starts[first + 1]] if first else source
            opening[:, self.criteria + column] += slack
            held = slice(first + (first > 0), last + 1)
            self.spans[held, column] = spans[held]
            self.tops[held, column] = np.minimum(spans[held], slack)
            if column == 0:
                self._sums |= _subset_sums(uses, self.starts, range(last, first, -1), slack)
        self.source = source if decisions.possible else source[:0]

    def _option_labels(self) -> np.ndarray:
        decisions, sizes = self.decisions, np.diff(self.decisions.member_starts)
        labels = np.zeros((len(sizes), self.compared + 3 - (-len(self._items) // BITS)), np.int64)
        labels[:, : self.criteria] = decisions.gains
        labels[:, self.compared] = -decisions.totals(decisions.knapsack.costs)
        labels[:, self.compared + 1] = -sizes
        words, bits = np.divmod(np.searchsorted(self._items, decisions.members), BITS)
        np.add.at(labels, (np.repeat(np.arange(len(sizes)), sizes), self.compared + 2 + words), 1 << (BITS - 1 - bits))
        return labels

    def arcs_of(self, layer: int) -> np.ndarray:
        return self.arcs[self.starts[layer] : self.starts[layer + 1]]

    def chosen_in(self, labels: np.ndarray) -> np.ndarray:
        """The (labels, items) rows of bool that the labels have taken."""
        held = unpack(labels[:, self.compared + 2 : -1], len(self._items))
        if len(self._items) == len(self.decisions.taken):
            return held
        chosen = np.tile(self.decisions.taken, (len(labels), 1))
        chosen[:, self._items] = held
        return chosen

    def stride(self, layer: int, most: int) -> tuple[np.ndarray, int]:
        """The paths from a layer, as arcs, through as many layers as keep them to `most`. And the layer they reach."""
        paths, end = self.arcs_of(layer), layer + 1
        while self._passable[end] and len(paths) * len(arcs := self.arcs_of(end)) <= most:
            paths, end = (paths[:, None] + arcs).reshape(-1, arcs.shape[1]), end + 1
        return paths, end

    def usable(self, layer: int) -> tuple[np.ndarray, np.ndarray, int]:
        """What `follow` needs to cut off the slack that cannot be used after so many layers."""
        return self.spans[layer], *self._sums.get(layer, _NO_SUMS)

    def extend(
        self,
        labels: np.ndarray,
        arcs: np.ndarray,
        end: int,
        wanted: np.ndarray,
        hints: np.ndarray,
        children: np.ndarray,
        pool: Pool,
    ) -> np.ndarray:
        """Write the `wanted` children, which are numbered label by label and then by arc. Gives the feasible rows."""
        feasible = np.empty(len(wanted), np.bool_)
        usable = self.usable(end)
        pool.run(_extend, len(wanted), 1024, labels, arcs, self.criteria, *usable, wanted, hints, children, feasible)
        return feasible.nonzero()[0]


def _share_columns(decisions: Decisions, order: np.ndarray) -> tuple[np.ndarray, list[tuple[int, int, int]]]:
    """The row in each slack column at each layer, and each row's column, first layer and last."""
    layer_of = np.argsort(order)
    layers = [layer_of[decisions.touched(row)] for row in decisions.rows]
    ends = [(int(each.min()), int(each.max())) if len(each) else (0, len(order) - 1) for each in layers]
    if (ends and len(layers[0]) > len(order) // 2) or len(ends) == 1:
        ends[0] = (0, ends[0][1])  # the budget keeps the first column
    column_of, busy, width = {}, [(-1, 0)], 1
    for row in sorted(range(len(ends)), key=lambda row: ends[row][0]):
        if busy[0][0] < ends[row][0]:
            column_of[row] = heapq.heappop(busy)[1]
        else:
            column_of[row], width = width, width + 1
        heapq.heappush(busy, (ends[row][1], column_of[row]))
    rows = np.full((len(order) + 1, width), -1)
    for row, (first, last) in enumerate(ends):
        rows[first : last + 1, column_of[row]] = row
    return rows, [(column_of[row], *ends[row]) for row in range(len(ends))]


def _subset_sums(uses: np.ndarray, starts: np.ndarray, layers: range, most: int) -> dict[int, tuple[np.ndarray, int]]:
    """For each of a row's last few layers, a table and a shift that round slack down to what can still be used.

    At `slack >> shift`, the table holds the largest sum of the remaining arcs that any slack in that cell allows.
    """
    sums, current = {}, np.zeros(1, np.int64)
    for count, layer in enumerate(layers, 1):
        arcs = uses[starts[layer] : starts[layer + 1]].tolist()
        merged = np.concatenate([[-1], *(current[current <= most - use] + use for use in arcs)])
        merged.sort(kind="stable")
        current = merged[1:][merged[1:] > merged[:-1]]
        # Once nearly every total can be made, rounding down to one gains nothing.
        if not 0 < len(current) <= _MOST_SUMS or (count > 8 and len(current) > 0.9 * current[-1]):
            break
        shift = max(0, int(current[-1]).bit_length() - _CELL_BITS)
        table = np.zeros((current[-1] >> shift) + 1, np.int64)
        np.maximum.at(table, current >> shift, current)
        sums[layer] = np.maximum.accumulate(table), shift
    return sums


@kernel("void(i8, i8, i8[:, ::1], i8[:, ::1], i8, i8[::1], i8[::1], i8, i8[::1], i4[::1], i8[:, ::1], b1[::1])")
def _extend(
    first: int,
    last: int,
    labels: np.ndarray,
    arcs: np.ndarray,
    criteria: int,
    spans: np.ndarray,
    sums: np.ndarray,
    shift: int,
    wanted: np.ndarray,
    hints: np.ndarray,
    children: np.ndarray,
    feasible: np.ndarray,
) -> None:
    for row in range(first, last):
        feasible[row] = follow(labels, arcs, wanted[row], criteria, spans, sums, shift, children[np.uint64(row)])
        children[np.uint64(row), children.shape[1] - 1] = hints[np.uint64(wanted[row])]


@helper
def parent_of(number: int, arcs: int) -> int:
    return number >> 1 if arcs == 2 else number // arcs


@helper
def follow(
    labels: np.ndarray,
    arcs: np.ndarray,
    number: int,
    criteria: int,
    spans: np.ndarray,
    sums: np.ndarray,
    shift: int,
    child: np.ndarray,
) -> bool:
    """Write as many columns of a child as it has room for, and tell whether it is feasible.

    Slack that the remaining decisions cannot use is cut off, so that it stops telling labels apart.
    """
    parent = parent_of(number, len(arcs))
    label, arc = labels[np.uint64(parent)], arcs[np.uint64(number - parent * len(arcs))]
    for column in range(len(child)):
        child[column] = label[column] + arc[column]
    fits = True
    for rule in range(len(spans)):
        slack = child[np.uint64(criteria + rule)]
        fits &= slack >= 0
        child[np.uint64(criteria + rule)] = slack if slack < spans[rule] else spans[rule]
    if len(sums) > 0 and fits:
        slack = child[criteria]
        usable = sums[slack >> shift if slack >> shift < len(sums) else len(sums) - 1]
        child[criteria] = slack if slack < usable else usable
    return fits
