"""Upper bounds on the weighted total that a label can still reach, in every direction.

Every row's slack is priced, so a bound is

    weights · totals + prices · slacks + table[layer, place on an axis]

where the table is a backward single-criterion knapsack along one of the `axes`, with the price of all slack taken
out. That leaves it nearly flat, so a coarse grid loses little, and neither time nor memory
depends on the size of the budget. Every cell bounds all places in it, and every rounding goes up.
"""

import math

import numpy as np

from solver.labeling.exact.axes import choose_axes
from solver.labeling.exact.network import Network
from solver.labeling.presolve.directions import Directions
from solver.labeling.runtime.buffers import aligned
from solver.labeling.runtime.jit import helper, kernel
from solver.labeling.runtime.pool import Pool
from solver.labeling.runtime.simd import LANES, load, maximum, minimum, store

_MOST_BYTES = 256 * 1024 * 1024
# Eight times the relative error of one float32 operation; a layer of a table makes up to six.
_SINGLE_ERROR = 2.0**-21
# A table in a layer: the terms of its axis, the top, the shift from place to cell, and the first cell.
_COLUMN, _TIMES, _OTHER, _AGAINST, _LOW, _TOP, _SHIFT, _FIRST = range(8)


class Bounds:
    def __init__(self, network: Network, directions: Directions, steps: int, pool: Pool) -> None:
        self.network, self.weights = network, directions.weights
        count, criteria = directions.weights.shape[1], network.criteria
        # The weights, each row's price, and a price of 0 for a column that no row holds.
        self._factors = np.concatenate([directions.weights, directions.prices, np.zeros((1, count))], dtype=np.float32)
        weighted = np.broadcast_to(np.arange(criteria), (network.layers + 1, criteria))
        self._picks = np.hstack([weighted, np.where(network.rows < 0, -1, network.rows + criteria)])
        axes = choose_axes(network, self._factors, self._picks[:-1, network.slacks])
        # The first layers hold the clear cases and few labels, so a coarse grid does there.
        shares = np.where(np.arange(network.layers + 1) < 0.6 * network.layers, 1 / 8, 1)
        room = min(_MOST_BYTES, pool.control.free_bytes() / 4) / (4 * count * len(axes) * shares.sum())
        grids = np.maximum(2, shares * min(steps, room)).astype(np.int64)
        self._tables, cells = np.empty((network.layers + 1, len(axes), _FIRST + 1), np.int64), 0
        for table, axis in zip(self._tables.transpose(1, 2, 0), axes, strict=True):
            table[:_LOW] = [[criteria + axis.column], [axis.times], [criteria + axis.other], [axis.against]]
            table[_LOW], table[_TOP] = axis.lows, axis.tops
            table[_SHIFT] = [ratio.bit_length() for ratio in (axis.tops // grids).tolist()]
            sizes = (axis.tops >> table[_SHIFT]) + 1
            table[_FIRST], cells = cells + np.cumsum(sizes) - sizes, cells + int(sizes.sum())
        pool.control.reserve(4 * count * cells)
        self._cells = aligned((cells, count), np.float32)

        layer_of = np.repeat(np.arange(network.layers), np.diff(network.starts))
        gains, held = np.zeros((len(layer_of), count)), np.zeros((network.layers + 1, count))
        for column, picks in enumerate(self._picks.T):
            gains += network.arcs[:, column, None] * self._factors[picks[layer_of]]
            if column >= criteria:
                held += (network.spans[:, column - criteria, None] + 1.0) * self._factors[picks]
        reach = np.cumsum(np.maximum.reduceat(np.abs(gains), network.starts[:-1])[::-1], axis=0)[::-1]
        totals = np.abs(network.decisions.knapsack.gains).sum(axis=0) + 1.0
        extent = totals @ directions.weights + 2 * held.max(axis=0)
        for at, axis in enumerate(axes):
            table = np.ascontiguousarray(self._tables[:, at])
            payable = axis.prices.max(axis=1) if axis.against else axis.prices[:, 0]
            largest_moves = np.maximum.reduceat(np.abs(axis.moves), network.starts[:-1])
            lost = np.cumsum((payable * largest_moves[:, None])[::-1], axis=0)[::-1]
            padded = (gains + (_SINGLE_ERROR * (reach + lost))[layer_of]).astype(np.float32)
            # This margin covers the rounding of a label's weighted total, and of a target's.
            self._cells[table[-1, _FIRST]] = _SINGLE_ERROR * (network.compared + 2) * extent / 2
            arcs = (network.starts, axis.moves, padded, axis.prices)
            pool.run(_fill_table, count // LANES, 1, table, *arcs, self._cells)
            pool.control.check()
        # Roughly the most that can be reached. Only speed depends on it.
        firsts = [_cell_of(network.source[0].tolist(), table) for table in self._tables[0].tolist()]
        priced = network.source[0, : network.compared].astype(np.float32) @ self.at(0)[0]
        self.optima = self._cells[firsts].min(axis=0) + priced

    def at(self, layer: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """For labels that have crossed `layer` layers: the weights and prices of their columns, cells and tables."""
        return self._factors.take(self._picks[layer], axis=0), self._cells, self._tables[layer]


@kernel("void(i8, i8, i8[:, ::1], i8[::1], i8[::1], f4[:, ::1], f4[:, :, ::1], f4[:, ::1])")
def _fill_table(
    start: int,
    end: int,
    table: np.ndarray,
    starts: np.ndarray,
    moves: np.ndarray,
    gains: np.ndarray,
    prices: np.ndarray,
    cells: np.ndarray,
) -> None:
    """For a range of LANES directions each. The last layer's cell is filled."""
    count = prices.shape[2]
    for layer in range(len(prices) - 1, -1, -1):
        top, shift, first = table[layer, _TOP], table[layer, _SHIFT], table[layer, _FIRST]
        next_top, next_shift, next_first = table[layer + 1, _TOP], table[layer + 1, _SHIFT], table[layer + 1, _FIRST]
        for cell in range((top >> shift) + 1):
            for lane in range(start * LANES, end * LANES, LANES):
                above, below = load(prices, 2 * layer * count + lane), load(prices, (2 * layer + 1) * count + lane)
                best = above - math.inf
                for arc in range(starts[layer], starts[layer + 1]):
                    low = (cell << shift) - moves[arc]
                    high = low + ((1 << shift) - 1)
                    gain = load(gains, arc * count + lane)
                    # Slack that the later decisions cannot use is lost, and so is its price.
                    if low > next_top:
                        gain = gain - above * (low - next_top)
                    elif high < 0:
                        gain = gain + below * high
                    other = _within(low, next_top) >> next_shift
                    while other <= _within(high, next_top) >> next_shift:
                        best = maximum(best, load(cells, (next_first + other) * count + lane) + gain)
                        other += 1
                store(cells, (first + cell) * count + lane, best)


@helper
def _within(place: int, top: int) -> int:
    return 0 if place < 0 else place if place < top else top


@helper
def _cell_of(label: np.ndarray, table: np.ndarray) -> int:
    place = table[_TIMES] * label[np.uint64(table[_COLUMN])] - table[_AGAINST] * label[np.uint64(table[_OTHER])]
    return table[_FIRST] + (_within(place - table[_LOW], table[_TOP]) >> table[_SHIFT])


@helper
def look_up(
    label: np.ndarray, cells: np.ndarray, tables: np.ndarray, own: np.ndarray, result: np.ndarray, start: int
) -> None:
    """Write the least of a label's cells, in every direction. `own` is scratch."""
    count = cells.shape[1]
    for at in range(len(tables)):
        own[at] = _cell_of(label, tables[at]) * count
    for lane in range(0, count, LANES):
        least = load(cells, own[0] + lane)
        for at in range(1, len(tables)):
            least = minimum(least, load(cells, own[at] + lane))
        store(result, start + lane, least)
