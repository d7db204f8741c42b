"""The axes of the bound tables. An axis is the slack of one column, or the balance between those of two.

Where the same projects use two rows, slack in one is of little use without slack in the other. A table along
their balance knows this, and a table along either alone does not.
"""

from fractions import Fraction
from itertools import combinations
from typing import NamedTuple

import numpy as np

from solver.labeling.exact.network import Network

_MOST_COLUMNS = 3
_ALIKE = 0.3  # the cosine between the uses of two rows, from which their balance is worth a table
_LARGEST = 2**61
_OVERDRAWN = 1e18  # a price that no values can pay


class Axis(NamedTuple):
    """A label's place on it is `times * slack[column] - against * slack[other] - lows[layer]`, from 0 to the top."""

    column: int
    times: int
    other: int
    against: int
    lows: np.ndarray  # (layers + 1,)
    tops: np.ndarray  # (layers + 1,)
    moves: np.ndarray  # (arcs,) how far each lowers the place
    prices: np.ndarray  # (layers, 2, directions) of each step by which a place falls past the top, and past 0


def choose_axes(network: Network, prices: np.ndarray, picks: np.ndarray) -> list[Axis]:
    """`picks` tells, for (layers, slack columns), which of the (rows, directions) prices holds there."""
    uses = -network.arcs[:, network.slacks]
    most = np.maximum.reduceat(np.maximum(uses, 0), network.starts[:-1])
    worth = (prices.mean(axis=1)[picks] * most).sum(axis=0)
    first, *others = np.argsort(-worth, kind="stable")[:_MOST_COLUMNS].tolist()
    columns = [first, *(column for column in others if worth[column] > 0.2 * worth[first])]
    axes = []
    for column in columns:
        tops, own = network.tops[:, column], prices[picks[:, column]]
        sides = np.stack([own, np.full_like(own, _OVERDRAWN)], axis=1)
        axes.append(Axis(column, 1, column, 0, 0 * tops, tops, uses[:, column].copy(), sides))
    lasting = [column for column in columns if len(set(network.rows[:, column].tolist()) - {-1}) == 1]
    balances = (_balance(network, uses, prices[picks.max(axis=0)], *pair) for pair in combinations(lasting, 2))
    return axes + [axis for axis in balances if axis is not None]


def _balance(network: Network, uses: np.ndarray, prices: np.ndarray, column: int, other: int) -> Axis | None:
    """Of two columns that each hold one row only. A balance that is not 0 at the end is slack that was never used."""
    one, two = np.maximum(uses[:, [column, other]].T, 0).astype(float)
    if one @ two <= _ALIKE * np.sqrt((one @ one) * (two @ two)):
        return None
    if one.sum() > two.sum():
        column, other, one, two = other, column, two, one
    times, against = Fraction(two.sum() / one.sum()).limit_denominator(8).as_integer_ratio()
    if 4 * (times * one.sum() + against * two.sum()) > _LARGEST:
        return None
    moves, firsts = times * uses[:, column] - against * uses[:, other], network.starts[:-1]
    least, most = np.minimum.reduceat(moves, firsts), np.maximum.reduceat(moves, firsts)
    lows, tops = (np.append(np.cumsum(each[::-1])[::-1], 0) for each in (least, most - least))
    sides = np.stack([prices[column] / times, prices[other] / against])
    moves -= np.repeat(least, np.diff(network.starts))
    return Axis(column, times, other, against, lows, tops, moves, np.tile(sides, (network.layers, 1, 1)))
