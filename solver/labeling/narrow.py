"""Narrow labeling: one good portfolio for each of thousands of weightings, under any rows.

Prices make one option of most decisions the clear best. A few labels then reconsider the doubtful
decisions. Each label is a whole portfolio, which may overrun a row on the way, at a rising fine.
"""

from typing import NamedTuple

import numpy as np

from solver.labeling.decisions import Decisions
from solver.labeling.jit import helper, kernel
from solver.labeling.linear import HIGHEST_PRICE
from solver.labeling.pool import Pool
from solver.labeling.pricing import Pricing

_LAYERS = 24
_LAYERS_PER_ROW = 8
_ATTEMPTS = 3
_VALUE, _RANK, _PARENT, _OPTION = range(4)  # the columns of a label's record


class Fills(NamedTuple):
    chosen: np.ndarray  # (feasible runs, items) of bool
    bounds: np.ndarray  # (runs,) the most that each run's values can add up to, before rounding is allowed for


class Narrow:
    def __init__(self, decisions: Decisions) -> None:
        self._decisions = decisions
        rows, options = decisions.rows, len(decisions.owners)
        uses = np.concatenate([np.zeros(0, np.int64), *(row.items for row in rows)])
        order = np.argsort(uses, kind="stable")
        # The rows and amounts that each option uses.
        self._uses = (
            np.searchsorted(uses[order], np.arange(options + 1)),
            np.repeat(np.arange(len(rows)), [len(row.items) for row in rows])[order],
            np.concatenate([np.zeros(0, np.int64), *(row.amounts for row in rows)])[order],
        )
        averages = np.array([row.amounts.mean() for row in rows])
        # Overrunning a row that has no price must still cost something.
        self._fines = 0.1 / (max(1, len(decisions)) * averages)
        self._pricing = Pricing(decisions, HIGHEST_PRICE / (averages * [len(row.items) for row in rows]))
        self.spans = np.array([row.amounts.sum(dtype=float) + row.limit for row in rows])
        shares = self._uses[2] / averages[self._uses[1]]
        self.sizes = decisions.most(np.bincount(uses[order], shares, options))  # (decisions,) how much they use

    def fill(
        self, values: np.ndarray, prices: np.ndarray, pool: Pool, width: int = 8, depth: int = 1, reprice: bool = True
    ) -> Fills:
        """For (runs, options) values whose spans add up to about 1, and (runs, rows) prices, which it improves."""
        decisions, runs = self._decisions, len(values)
        picks, leads, bounds = self._pricing.improve(values, prices, pool, reprice)
        priced = int(np.count_nonzero(prices.any(axis=0)))
        layers = min(int(np.count_nonzero(self.sizes)), depth * (_LAYERS + _LAYERS_PER_ROW * priced))
        # A small lead matters less where the decision is large.
        doubts = np.divide(leads, np.sqrt(self.sizes), out=np.full_like(leads, np.inf), where=self.sizes > 0)
        cores = np.argpartition(doubts, layers - 1, axis=1)[:, :layers] if layers else picks[:, :0]
        cores = np.take_along_axis(cores, np.take_along_axis(doubts, cores, axis=1).argsort(axis=1), axis=1)
        # Scratch for each piece of the work, of which only the pages in use are ever touched.
        records, slacks = (
            np.empty((runs, layers + 1, width, 4)),
            np.empty((runs, 2 * width + 1, len(decisions.rows)), np.int64),
        )
        feasible = np.empty(runs, np.bool_)
        problem = (decisions.starts, *self._uses, decisions.limits, self._fines)
        pool.run(_reconsider, runs, 8, values, prices, cores, *problem, records, slacks, picks, feasible)
        picked = np.zeros(values.shape, np.bool_)
        np.put_along_axis(picked, picks, True, axis=1)
        return Fills(decisions.portfolios(picked[feasible]), bounds)


@kernel(
    "void(i8, i8, f8[:, ::1], f8[:, ::1], i8[:, ::1], i8[::1], i8[::1], i8[::1], i8[::1], i8[::1], f8[::1],"
    " f8[:, :, :, ::1], i8[:, :, ::1], i8[:, ::1], b1[::1])"
)
def _reconsider(
    first: int,
    last: int,
    values: np.ndarray,
    prices: np.ndarray,
    cores: np.ndarray,
    starts: np.ndarray,
    use_starts: np.ndarray,
    use_rows: np.ndarray,
    use_amounts: np.ndarray,
    limits: np.ndarray,
    fines: np.ndarray,
    all_records: np.ndarray,
    all_slacks: np.ndarray,
    picks: np.ndarray,
    feasible: np.ndarray,
) -> None:
    """Change each run's `picks` on its core. The slacks hold two layers of labels, and then one arc's change."""
    records, slacks = all_records[first], all_slacks[first]
    layers, width, rows = cores.shape[1], records.shape[1], len(limits)
    change = slacks[2 * width]
    for run in range(first, last):
        for attempt in range(_ATTEMPTS):
            for row in range(rows):
                slacks[0, row] = limits[row]
            for option in picks[run]:
                for use in range(use_starts[option], use_starts[option + 1]):
                    slacks[0, use_rows[use]] -= use_amounts[use]
            records[0, 0, _VALUE], count = 0.0, 1
            best_value, best_layer, best_parent, best_option = -np.inf, -1, 0, 0
            for layer in range(layers):
                old, new, kept = layer % 2 * width, (layer + 1) % 2 * width, 0
                held = picks[run, cores[run, layer]]
                # Slack is worth less, and overrunning costs more, as fewer decisions remain to put them right.
                worth = 0.95 - 0.5 * layer / layers
                fine = (1.05 + layer / layers) * (1 + 3 * attempt**4)
                for option in range(starts[cores[run, layer]], starts[cores[run, layer] + 1]):
                    for row in range(rows):
                        change[row] = 0
                    for use in range(use_starts[held], use_starts[held + 1]):
                        change[use_rows[use]] += use_amounts[use]
                    for use in range(use_starts[option], use_starts[option + 1]):
                        change[use_rows[use]] -= use_amounts[use]
                    for parent in range(count):
                        value = records[layer, parent, _VALUE] + values[run, option] - values[run, held]
                        room = excess = 0.0
                        for row in range(rows):
                            slack = slacks[old + parent, row] + change[row]
                            room += prices[run, row] * max(slack, 0)
                            excess += (prices[run, row] + fines[row]) * max(-slack, 0)
                        if excess == 0 and value > best_value:
                            best_value, best_layer, best_parent, best_option = value, layer, parent, option
                        kept = _insert(
                            records[layer + 1], kept, value, value + worth * room - fine * excess, parent, option
                        )
                count = kept
                for label in range(count):
                    parent, option = int(records[layer + 1, label, _PARENT]), int(records[layer + 1, label, _OPTION])
                    for row in range(rows):
                        slacks[new + label, row] = slacks[old + parent, row]
                    for use in range(use_starts[held], use_starts[held + 1]):
                        slacks[new + label, use_rows[use]] += use_amounts[use]
                    for use in range(use_starts[option], use_starts[option + 1]):
                        slacks[new + label, use_rows[use]] -= use_amounts[use]
            feasible[run] = best_layer >= 0 or layers == 0
            if not feasible[run]:  # the next attempt starts from the best ranked label
                best_layer = layers - 1
                best_parent, best_option = int(records[layers, 0, _PARENT]), int(records[layers, 0, _OPTION])
            for layer in range(best_layer, -1, -1):
                picks[run, cores[run, layer]] = best_option
                if layer > 0:
                    best_option = int(records[layer, best_parent, _OPTION])
                    best_parent = int(records[layer, best_parent, _PARENT])
            if feasible[run]:
                break


@helper
def _insert(records: np.ndarray, count: int, value: float, rank: float, parent: int, option: int) -> int:
    """Keep the best ranked records in order, each rank once. Returns how many there are."""
    place = count
    while place > 0 and records[place - 1, _RANK] < rank:
        place -= 1
    if place == len(records) or (place > 0 and records[place - 1, _RANK] == rank):
        return count
    count = min(count + 1, len(records))
    for later in range(count - 1, place, -1):
        for column in range(4):
            records[later, column] = records[later - 1, column]
    records[place, _VALUE], records[place, _RANK] = value, rank
    records[place, _PARENT], records[place, _OPTION] = parent, option
    return count
