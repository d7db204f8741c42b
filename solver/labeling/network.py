"""The layered network: one layer an item, two arcs (skip and take), and the labels that travel it.

A label is a row of 64-bit integers, larger being better in every column:

    totals | slack of each row | -cost | -number of items | one bit an item | hint

Following an arc adds the arc's own row to the label. Slack is what a row has left once the remaining
items are decided in its favour, so arcs only ever use it up, whatever the signs, and a label is feasible
while no slack is negative. The columns after the slacks break ties the same way in any item order.
The hint belongs to `region`.
"""

import numpy as np

from solver.labeling.control import Control
from solver.labeling.dominance import nondominated
from solver.labeling.jit import kernel
from solver.labeling.pool import Pool
from solver.model import Knapsack, add_up

_BITS = 56  # whole bytes, clear of the sign
_MOST_SUMS = 8192
_NO_SUMS = np.empty(0, np.int64)


class Network:
    """The items in `order`, one a layer. Those in `taken` are in every portfolio, and the rest in none."""

    def __init__(self, knapsack: Knapsack, order: np.ndarray, taken: np.ndarray) -> None:
        self.knapsack = knapsack
        self.layers = len(order)
        self.criteria = knapsack.gains.shape[1]
        self.compared = self.criteria + len(knapsack.limits)
        self.slacks = slice(self.criteria, self.compared)
        self._bits = slice(self.compared + 2, -1)

        uses = knapsack.uses[order]
        alone = np.zeros((len(order), len(taken)), np.bool_)
        alone[np.arange(len(order)), order] = True
        take = self._compose(knapsack.gains[order], knapsack.costs[order], alone)
        self.arcs = np.stack([np.zeros_like(take), take], axis=1)  # (layers, 2, columns)
        self.arcs[:, 0, self.slacks] = np.minimum(uses, 0)
        self.arcs[:, 1, self.slacks] = -np.maximum(uses, 0)
        # (layers + 1, rows): the most slack that the items from each layer on can use.
        self.spans = np.zeros((len(order) + 1, uses.shape[1]), np.int64)
        self.spans[:-1] = np.cumsum(np.abs(uses)[::-1], axis=0)[::-1]

        slack = knapsack.limits - knapsack.uses[taken].sum(axis=0) - np.minimum(uses, 0).sum(axis=0)
        start = self.labels_of(taken[None])
        start[0, self.slacks] = np.minimum(slack, self.spans[0])
        self.source = start if (slack >= 0).all() else start[:0]
        self._sums = _subset_sums(np.abs(uses[:, 0]), int(slack[0]))

    def labels_of(self, chosen: np.ndarray) -> np.ndarray:
        """Finished labels for (portfolios, items) rows of bool."""
        totals = add_up(chosen, np.column_stack([self.knapsack.gains, self.knapsack.costs]))
        return self._compose(totals[:, :-1], totals[:, -1], chosen)

    def chosen_in(self, labels: np.ndarray) -> np.ndarray:
        """The (labels, items) rows of bool that the labels have taken."""
        words = labels[:, self._bits].astype(">i8")
        octets = words.view(np.uint8).reshape(*words.shape, 8)[:, :, 1:]
        flat = octets.reshape(len(labels), words.shape[1] * 7)
        return np.unpackbits(flat, axis=1, count=len(self.knapsack.costs)).view(np.bool_)

    def _compose(self, totals: np.ndarray, costs: np.ndarray, chosen: np.ndarray) -> np.ndarray:
        words = -(-chosen.shape[1] // _BITS)
        packed = np.zeros((len(chosen), words * 7), np.uint8)
        packed[:, : -(-chosen.shape[1] // 8)] = np.packbits(chosen, axis=1)
        octets = np.zeros((len(chosen), words, 8), np.uint8)
        octets[:, :, 1:] = packed.reshape(len(chosen), words, 7)
        labels = np.zeros((len(chosen), self.compared + words + 3), np.int64)
        labels[:, : self.criteria] = totals
        labels[:, self.compared] = -costs
        labels[:, self.compared + 1] = -np.count_nonzero(chosen, axis=1)
        labels[:, self._bits] = octets.view(">i8")[:, :, 0]
        return labels

    def extend(self, labels: np.ndarray, layer: int, pool: Pool) -> tuple[np.ndarray, np.ndarray]:
        """Follow both arcs of a layer. Returns the children, and which of them are feasible.

        Slack that the remaining items cannot use is cut off, so that it stops telling labels apart.
        """
        # The children, a copy of the survivors of each test, and the tree's keys and order.
        pool.control.reserve(5 * labels.nbytes + len(labels) * (8 * self.compared + 48))
        children = np.empty((2 * len(labels), labels.shape[1]), np.int64)
        feasible = np.empty(len(children), np.bool_)
        remaining = self.spans[layer + 1], self._sums.get(self.layers - layer - 1, _NO_SUMS)
        pool.run(
            _extend,
            len(labels),
            4096,
            labels,
            self.arcs[layer],
            self.criteria,
            *remaining,
            children,
            feasible,
        )
        return children, feasible

    def front_of(self, labels: np.ndarray, pool: Pool) -> np.ndarray:
        """The nondominated labels among finished ones, each the cheapest with its totals."""
        finished = labels.copy()
        finished[:, self.slacks] = 0
        return nondominated(finished, self.criteria, self.criteria, pool)


def best_of(knapsack: Knapsack, chosen: np.ndarray, threads: int) -> np.ndarray:
    """The nondominated ones among feasible (portfolios, items) rows. No limit interrupts this."""
    network = Network(knapsack, np.arange(0), np.zeros(len(knapsack.costs), np.bool_))
    with Pool(Control(), threads) as pool:
        return network.chosen_in(network.front_of(network.labels_of(chosen), pool))


def _subset_sums(costs: np.ndarray, most: int) -> dict[int, np.ndarray]:
    """For each small number of last items, every total up to `most` that some of them add up to."""
    sums, current = {}, np.zeros(1, np.int64)
    for count, cost in enumerate(costs[::-1].tolist(), 1):
        merged = np.sort(np.concatenate([current, current[current <= most - cost] + cost]), kind="stable")
        current = merged[np.diff(merged, prepend=-1) > 0]
        # Once nearly every total can be made, rounding down to one gains nothing.
        if len(current) > _MOST_SUMS or (count > 8 and len(current) > 0.9 * current[-1]):
            break
        sums[count] = current
    return sums


@kernel("void(i8, i8, i8[:, ::1], i8[:, ::1], i8, i8[::1], i8[::1], i8[:, ::1], b1[::1])")
def _extend(
    first: int,
    last: int,
    labels: np.ndarray,
    arcs: np.ndarray,
    criteria: int,
    spans: np.ndarray,
    sums: np.ndarray,
    children: np.ndarray,
    feasible: np.ndarray,
) -> None:
    for arc in range(2):
        for row in range(first, last):
            child = children[arc * len(labels) + row]
            for column in range(len(child)):
                child[column] = labels[row, column] + arcs[arc, column]
            slacks = child[criteria:]
            fits = True
            for rule in range(len(spans)):
                fits &= slacks[rule] >= 0
                slacks[rule] = slacks[rule] if slacks[rule] < spans[rule] else spans[rule]
            feasible[arc * len(labels) + row] = fits
            if len(sums) > 0:
                low, size = 0, len(sums)
                while size > 1:
                    half = size >> 1
                    low += half * (sums[np.uint64(low + half)] <= slacks[0])
                    size -= half
                slacks[0] = sums[low]
