"""Upper bounds on the weighted total that a label can still reach, in every direction.

Every row's slack is priced, so a bound is

    weights · totals + prices · slacks + table[layer, slack of one column]

where the table is a backward single-criterion knapsack over that column's rows, with the price of its slack taken
out. That leaves it nearly flat, so a coarse grid of slack loses little, and neither time nor memory
depends on the size of the budget. Every cell bounds all slacks in it, and every rounding goes up.
"""

import math
from typing import NamedTuple

import numpy as np

from solver.labeling.exact.network import Network
from solver.labeling.presolve.directions import Directions
from solver.labeling.runtime.buffers import aligned
from solver.labeling.runtime.jit import helper, kernel
from solver.labeling.runtime.pool import Pool
from solver.labeling.runtime.simd import LANES, load, maximum, minimum, smallest, store

_MOST_TABLES = 3
_MOST_BYTES = 256 * 1024 * 1024
# Eight times the relative error of one float32 operation; a layer of a table makes up to four.
_SINGLE_ERROR = 2.0**-21


class LayerBounds(NamedTuple):
    factors: np.ndarray  # (compared columns, directions): the weights, then the prices
    cells: np.ndarray  # (cells, directions), of all tables and layers
    places: np.ndarray  # (tables, 3): the label's column, the shift from slack to cell, the first cell


class Bounds:
    def __init__(self, network: Network, directions: Directions, steps: int, pool: Pool) -> None:
        count = directions.weights.shape[1]
        # The weights, each row's price, and a price of 0 for a column that no row holds.
        self._factors = np.concatenate([directions.weights, directions.prices, np.zeros((1, count))], dtype=np.float32)
        criteria = np.broadcast_to(np.arange(network.criteria), (network.layers + 1, network.criteria))
        self._picks = np.hstack([criteria, np.where(network.rows < 0, -1, network.rows + network.criteria)])
        columns = _binding_columns(network, self._factors.mean(axis=1)[self._picks[:, network.slacks]])
        # The first layers hold the clear cases and few labels, so a coarse grid does there.
        shares = np.where(np.arange(network.layers + 1) < 0.6 * network.layers, 1 / 8, 1)
        room = min(_MOST_BYTES, pool.control.free_bytes() / 4) / (4 * count * len(columns) * shares.sum())
        grids = np.maximum(2, shares * min(steps, room)).astype(np.int64)
        tops = network.tops[:, columns].T
        shifts = np.array([[ratio.bit_length() for ratio in table] for table in (tops // grids).tolist()])
        sizes = (tops >> shifts) + 1
        firsts = np.cumsum(sizes).reshape(sizes.shape) - sizes
        pool.control.reserve(4 * count * int(sizes.sum()))
        self._cells = aligned((int(sizes.sum()), count), np.float32)
        places = np.broadcast_to(network.criteria + columns[:, None], shifts.shape)
        self._places = np.stack([places.T, shifts.T, firsts.T], axis=2).copy()

        layer_of = np.repeat(np.arange(network.layers), np.diff(network.starts))
        gains, held = np.zeros((len(layer_of), count)), np.zeros((network.layers + 1, count))
        for column, picks in enumerate(self._picks.T):
            gains += network.arcs[:, column, None] * self._factors[picks[layer_of]]
            if column >= network.criteria:
                held += (network.spans[:, column - network.criteria, None] + 1.0) * self._factors[picks]
        reach = np.cumsum(np.maximum.reduceat(np.abs(gains), network.starts[:-1])[::-1], axis=0)[::-1]
        totals = np.abs(network.decisions.knapsack.gains).sum(axis=0) + 1.0
        extent = totals @ directions.weights + 2 * held.max(axis=0)
        for table, column in enumerate(columns):
            prices = self._factors[self._picks[:-1, network.criteria + column]]
            uses = -network.arcs[:, network.criteria + column]
            largest_uses = np.maximum.reduceat(np.abs(uses), network.starts[:-1])
            lost = np.cumsum((prices * largest_uses[:, None])[::-1], axis=0)[::-1]
            padded = (gains + (_SINGLE_ERROR * (reach + lost))[layer_of]).astype(np.float32)
            # This margin covers the rounding of a label's weighted total, and of a target's.
            self._cells[firsts[table, -1]] = _SINGLE_ERROR * (network.compared + 2) * extent / 2
            grid = np.column_stack([tops[table], shifts[table], firsts[table], network.starts])
            pool.run(_fill_table, count // LANES, 1, grid, uses, padded, prices, self._cells)
            pool.control.check()
        self.optima = self.best(network.source, 0)

    def at(self, layer: int) -> LayerBounds:
        """For labels that have crossed `layer` layers."""
        return LayerBounds(self._factors.take(self._picks[layer], axis=0), self._cells, self._places[layer])

    def best(self, labels: np.ndarray, layer: int) -> np.ndarray:
        """The highest bound among the labels, in each direction."""
        best = np.full(self._factors.shape[1], -np.inf, np.float32)
        _raise_best(labels, *self.at(layer), best)
        return best

    def most_promising(self, labels: np.ndarray, layer: int, count: int, pool: Pool) -> np.ndarray:
        """The `count` labels whose bound lies closest to the best of some direction."""
        shortfalls = np.empty(len(labels), np.float32)
        best = self.best(labels, layer)
        pool.run(_measure_shortfalls, len(labels), 256, labels, *self.at(layer), best, shortfalls)
        return labels.take(np.sort(np.argpartition(shortfalls, count)[:count]), axis=0)


def _binding_columns(network: Network, prices: np.ndarray) -> np.ndarray:
    """The slack columns worth a table: the one whose use is worth most, and those that come near it."""
    uses = -np.minimum.reduceat(np.minimum(network.arcs[:, network.slacks], 0), network.starts[:-1])
    worth = (prices[:-1] * uses).sum(axis=0)
    first, *others = np.argsort(-worth, kind="stable")[:_MOST_TABLES].tolist()
    return np.array([first, *(column for column in others if worth[column] > 0.2 * worth[first])])


@kernel("void(i8, i8, i8[:, ::1], i8[::1], f4[:, ::1], f4[:, ::1], f4[:, ::1])")
def _fill_table(
    start: int, end: int, grid: np.ndarray, uses: np.ndarray, gains: np.ndarray, prices: np.ndarray, cells: np.ndarray
) -> None:
    """For a range of LANES directions each. The last layer's cell is filled.

    `grid` gives each layer's largest slack, shift, first cell and first arc.
    """
    count = prices.shape[1]
    for layer in range(len(prices) - 1, -1, -1):
        top, shift, first = grid[layer, 0], grid[layer, 1], grid[layer, 2]
        next_top, next_shift, next_first = grid[layer + 1, 0], grid[layer + 1, 1], grid[layer + 1, 2]
        for cell in range((top >> shift) + 1):
            for lane in range(start * LANES, end * LANES, LANES):
                price = load(prices, layer * count + lane)
                best = price - math.inf
                for arc in range(grid[layer, 3], grid[layer + 1, 3]):
                    low = (cell << shift) - uses[arc]
                    high = low + ((1 << shift) - 1)
                    # Slack that the later decisions cannot use is lost, and so is its price.
                    lost = low - next_top if low > next_top else 0
                    gain = load(gains, arc * count + lane) - price * lost
                    other = (low - lost if low > 0 else 0) >> next_shift
                    while other <= (high if high < next_top else next_top) >> next_shift:
                        best = maximum(best, load(cells, (next_first + other) * count + lane) + gain)
                        other += 1
                store(cells, (first + cell) * count + lane, best)


@helper
def bound_lanes(label: np.ndarray, factors: np.ndarray, cells: np.ndarray, places: np.ndarray, lane: int) -> np.ndarray:
    """The label's bounds in LANES directions, from direction `lane` on."""
    count = factors.shape[1]
    bounds = load(factors, lane) + math.inf
    for table in range(len(places)):
        cell = places[table, 2] + (label[np.uint64(places[table, 0])] >> places[table, 1])
        bounds = minimum(bounds, load(cells, cell * count + lane))
    for column in range(len(factors)):
        bounds = bounds + load(factors, column * count + lane) * np.float32(label[column])
    return bounds


@kernel("void(i8[:, ::1], f4[:, ::1], f4[:, ::1], i8[:, ::1], f4[::1])")
def _raise_best(
    labels: np.ndarray, factors: np.ndarray, cells: np.ndarray, places: np.ndarray, best: np.ndarray
) -> None:
    for row in range(len(labels)):
        for lane in range(0, len(best), LANES):
            store(best, lane, maximum(load(best, lane), bound_lanes(labels[row], factors, cells, places, lane)))


@kernel("void(i8, i8, i8[:, ::1], f4[:, ::1], f4[:, ::1], i8[:, ::1], f4[::1], f4[::1])")
def _measure_shortfalls(
    first: int,
    last: int,
    labels: np.ndarray,
    factors: np.ndarray,
    cells: np.ndarray,
    places: np.ndarray,
    best: np.ndarray,
    shortfalls: np.ndarray,
) -> None:
    for row in range(first, last):
        least = load(best, 0) + math.inf
        for lane in range(0, len(best), LANES):
            least = minimum(least, load(best, lane) - bound_lanes(labels[row], factors, cells, places, lane))
        shortfalls[row] = smallest(least)
