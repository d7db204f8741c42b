"""Narrow labeling: one good portfolio for each of thousands of weightings, under any rows.

Prices make one option of most decisions the clear best. A few labels then reconsider the doubtful
decisions, in stages: first those of each group that has its own budget, and then those of the whole.
"""

from typing import NamedTuple

import numpy as np

from solver.labeling.overview.beam import GRAIN, RECORD, reconsider
from solver.labeling.overview.pivoting import MOST_ROWS, Pivoting
from solver.labeling.overview.pricing import Pricing
from solver.labeling.presolve.decisions import Decisions
from solver.labeling.presolve.linear import HIGHEST_PRICE
from solver.labeling.runtime.pool import Pool

_LAYERS = 24
_LAYERS_PER_ROW = 8
_SMALLEST_GROUP = 4  # decisions


class Fills(NamedTuple):
    chosen: np.ndarray  # (feasible runs, items) of bool
    bounds: np.ndarray  # (runs,) the most that each run's values can add up to, before rounding is allowed for


class Narrow:
    def __init__(self, decisions: Decisions) -> None:
        self._decisions = decisions
        rows, (use_starts, uses) = decisions.rows, decisions.uses
        counts = np.array([len(row.items) for row in rows], np.int64)
        options, (row_of, amounts) = np.repeat(np.arange(len(decisions.owners)), np.diff(use_starts)), uses.T
        self._groups, self._dues = _stages(decisions)
        totals = np.bincount(row_of, amounts, len(rows))
        self._fines = 0.1 * counts / (max(1, len(decisions)) * totals)  # so that no overrun is free
        self.spans = totals + decisions.limits  # (rows,) the largest numbers that a price is multiplied by
        shares = amounts * (counts / totals)[row_of]
        self.sizes = decisions.most(np.bincount(options, shares, len(decisions.owners)))  # how much each can use
        coupled = 1 < len(rows) <= MOST_ROWS and len(decisions) > _LAYERS
        self._pricing = Pivoting(decisions, self.sizes) if coupled else Pricing(decisions, HIGHEST_PRICE / totals)

    def fill(
        self, values: np.ndarray, prices: np.ndarray, pool: Pool, width: int = 8, depth: int = 1, reprice: bool = True
    ) -> Fills:
        """For (runs, options) values whose spans add up to about 1, and (runs, rows) prices, which it may improve."""
        decisions, runs = self._decisions, len(values)
        picks, leads, bounds = self._pricing.improve(values, prices, pool, reprice)
        # A small lead matters less where the decision is large.
        doubts = np.divide(leads, np.sqrt(self.sizes), out=np.full_like(leads, np.inf), where=self.sizes > 0)
        priced = np.bincount(self._dues, (prices > 0).mean(axis=0), len(self._groups))  # rows, in the average run
        counts = (depth * (_LAYERS + _LAYERS_PER_ROW * priced)).astype(int).tolist()
        cores = [
            group[_most_doubtful(doubts[:, group], count)] for group, count in zip(self._groups, counts, strict=True)
        ]
        # Under several rows the largest go first, so that the smallest are left to fill the gaps.
        keys = np.broadcast_to(-self.sizes, doubts.shape) if len(decisions.rows) > 1 else doubts
        cores = [np.take_along_axis(core, np.take_along_axis(keys, core, 1).argsort(axis=1), 1) for core in cores]
        stages = np.cumsum([0, *(core.shape[1] for core in cores)])
        # Scratch for each piece of the work, of which only the pages in use are ever touched.
        records = np.empty((-(-runs // GRAIN), np.diff(stages).max() + 1, width + 1, RECORD))
        slacks = np.empty((len(records), width + 4, max(width, len(decisions.rows))), np.int64)
        feasible = np.empty(runs, np.bool_)
        plan = (np.ascontiguousarray(np.hstack(cores)), stages, self._dues)
        problem = (decisions.starts, *decisions.uses, decisions.limits, self._fines)
        pool.run(reconsider, runs, GRAIN, values, prices, *plan, *problem, records, slacks, picks, feasible)
        return Fills(decisions.portfolios(picks[feasible]), bounds)


def _stages(decisions: Decisions) -> tuple[list[np.ndarray], np.ndarray]:
    """The decisions of each group that has rows of its own, then all of them; and the stage of each row."""
    touched = [decisions.touched(row) for row in decisions.rows]
    local = [own for own in touched if _SMALLEST_GROUP <= len(own) <= len(decisions) // 2]
    groups = {own.tobytes(): own for own in sorted(local, key=len)}
    stage_of = {key: stage for stage, key in enumerate(groups)}
    dues = np.array([stage_of.get(own.tobytes(), len(groups)) for own in touched], np.int64)
    return [*groups.values(), np.arange(len(decisions))], dues


def _most_doubtful(doubts: np.ndarray, count: int) -> np.ndarray:
    """The columns of each row's `count` least numbers."""
    return np.argpartition(doubts, min(count, doubts.shape[1] - 1), axis=1)[:, :count]
