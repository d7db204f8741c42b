"""A search tree over some decisions, for a score that is a sum, or the least of several sums."""

import math
from functools import cached_property

import numpy as np

from solver.labeling.branching import nodes
from solver.labeling.branching.filling import MOST_AMOUNTS, MOST_SUMS
from solver.labeling.branching.simplex import OPTION, PRICES, ROOM, SCORE, SLACK, VECTORS
from solver.labeling.presolve.decisions import Decisions
from solver.labeling.runtime.simd import LANES

MOST_ROWS = 200  # with the sums, they must fit a kernel's scratch
_STACK_BYTES = 64 << 20  # for the nodes' tables, and as much for their entries. Only what is used is ever touched
_ROUNDING = 2.0**-52
_NOISE = 1e-11  # of an average option's worth. It breaks the ties on which the simplex method would stall


class Tree:
    """A portfolio's score is the least, over the columns of (options, sums) `shares`, of its sum plus an offset."""

    def __init__(self, decisions: Decisions, shares: np.ndarray, offsets: np.ndarray) -> None:
        self.decisions = decisions
        count, (use_starts, uses) = len(decisions.owners), decisions.uses
        spread = float((decisions.most(shares) - decisions.least(shares)).sum(axis=0).max())
        self.unit = (spread or 1.0) / len(decisions)  # an average amount is about 1 in every row
        shares, offsets = shares / self.unit, offsets / self.unit
        self.lowest = (float((decisions.least(shares).sum(axis=0) + offsets).min()) - 1) * self.unit
        self.blur = (
            _ROUNDING * (len(decisions) + 32) * float((np.abs(shares).sum(axis=0) + np.abs(offsets)).max()) * self.unit
        )
        values = _NOISE * (np.arange(count) * 0.6180339887 % 1)
        sizes = np.array([row.amounts.mean() if len(row.items) else 1.0 for row in decisions.rows])
        holders = np.repeat(np.arange(count), np.diff(use_starts))
        amounts, room, offset = uses[:, 1] / sizes[uses[:, 0]], decisions.limits / sizes, 0.0
        self._first_goal = len(room)
        if len(offsets) == 1:
            values, offset = values + shares[:, 0], offsets[0]
        else:  # each sum is a row that the score must stay under
            more, goal = shares.nonzero()
            holders = np.concatenate([holders, more])
            order = np.argsort(holders, kind="stable")
            uses = np.concatenate([uses, np.column_stack([len(room) + goal, 0 * goal])])[order]
            amounts, room = np.concatenate([amounts, -shares[more, goal]])[order], np.concatenate([room, offsets])
            use_starts = np.searchsorted(holders[order], np.arange(count + 1))
        if not len(room):
            room, self._first_goal = np.ones(1), 1
        rows = len(room)
        extents = np.bincount(uses[:, 0], np.abs(amounts), rows) + np.abs(room)
        paddings = _ROUNDING * (len(decisions) + rows + 32) * np.append(extents, np.abs(values).sum() + abs(offset))
        options = np.column_stack([np.append(decisions.owners, 0), np.append(decisions.kin, 0), use_starts])
        self._problem = (options, np.ascontiguousarray(uses), amounts, values, decisions.gains, paddings)

        scales = np.zeros(rows)
        for at, row in enumerate(decisions.rows):
            kin = decisions.kin[row.items]
            scales[at] = (np.bincount(kin)[kin] < np.bincount(decisions.kin)[kin]).any() / sizes[at]
        width = -(-rows // LANES) * LANES
        depths = max(4, min(count + 3, _STACK_BYTES // (8 * (rows + 2) * width)))
        listed = max(4 * count, min(count * depths, _STACK_BYTES // 28))
        self.allowed = np.ones(count, np.bool_)
        self._known = np.full(decisions.gains.shape[1], np.iinfo(np.int64).min)
        self._scores, self._counts = np.array([self.lowest / self.unit, -math.inf]), np.zeros(nodes.COUNTS, np.int64)
        self._picks = decisions.starts[:-1].copy()
        self._marks, self._figures = np.zeros((depths, nodes.MARKS), np.int64), np.zeros((depths, nodes.FIGURES))
        self._tables, integers = np.empty((depths, rows + 2, width)), np.zeros((depths, 3, rows), np.int64)
        self._entries, self._reduced = np.empty((listed, 3), np.int32), np.empty((listed, 2))
        self._stack = (self._marks, self._figures, self._tables, integers, self._entries, self._reduced)
        self._scratch = (
            np.empty((len(decisions) + 1, 4), np.int64),
            np.empty(len(decisions), np.int64),
            np.empty(len(decisions) + 1),
            np.zeros((VECTORS, width)),
            np.zeros((count, 4, 2)),
            scales,
            np.empty((rows * scales.any(), MOST_AMOUNTS + 1), np.int64),
            np.empty((2, MOST_SUMS), np.int64),
        )

        # The first node has the basis of the slacks, in which only the first sum counts.
        table, goal = self._tables[0], self._first_goal
        table[:] = np.eye(rows + 2, width) * (np.arange(rows + 2) < rows)[:, None]
        table[ROOM, :rows], integers[0, 0], integers[0, 1, : len(sizes)] = room, SLACK, decisions.limits
        self._entries[:count], self._reduced[:count, 0] = 0, values
        self._entries[:count, OPTION] = np.arange(count)
        if goal < rows:
            table[goal, goal + 1 : rows], table[PRICES, goal], integers[0, 0, goal] = -1, 1, SCORE
            self._reduced[:count, 0] += shares[:, 0]
        self._marks[0, nodes.LAST], self._figures[0] = count, (math.inf, offset, 0)
        self._figures[1, nodes.BOUND] = -math.inf  # where it stays, if the relaxation has no solution
        self._top, self.highest_aim = 0, -math.inf
        self.restart()
        self.walk(1)
        self._top = 1
        self.root_bound = float(self._figures[1, nodes.BOUND]) * self.unit
        self.restart()

    @property
    def work(self) -> int:
        return int(self._counts[nodes.WORK])

    @property
    def bound(self) -> float:
        """No portfolio that is still to be found, among the allowed ones, scores more."""
        depths = slice(self._top, self._counts[nodes.DEPTH] + 1)
        bounds = np.minimum.accumulate(self._figures[depths, nodes.BOUND])[self._marks[depths, nodes.LEFT] > 0]
        return float(max(bounds.max(initial=-math.inf), self._scores[nodes.UNSEEN])) * self.unit

    @cached_property
    def regrets(self) -> np.ndarray:
        """(options,) what each takes off the bound of the root."""
        first, last = self._marks[1, [nodes.FIRST, nodes.LAST]]
        reduced = np.full(len(self.allowed), -1e30)
        reduced[self._entries[first:last, OPTION]] = self._reduced[first:last, 0]
        return (self.decisions.most(reduced)[self.decisions.owners] - reduced) * self.unit

    def want(self, score: float, known: np.ndarray | None) -> None:
        """Look only for this score or more. Portfolios with the gains of the `known` picks may be passed over."""
        self._scores[nodes.CUTOFF] = (score - self.blur) / self.unit
        self.highest_aim = max(self.highest_aim, score)
        if known is not None:
            self._known[:] = self.decisions.gains[known].sum(axis=0)

    def restart(self) -> None:
        self.highest_aim = -math.inf
        self._counts[nodes.DEPTH], self._scores[nodes.UNSEEN] = self._top, -math.inf
        self._marks[self._top, [nodes.SPLIT, nodes.LEFT]] = -1, 1

    def walk(self, until: int) -> np.ndarray | None:
        """The (decisions,) picks of a feasible portfolio that may be wanted. None at the end, or at so much work."""
        state = (self.allowed, self._known, self._scores, self._counts, self._picks)
        found = nodes.walk(until, self._top, self._first_goal, *self._problem, *state, *self._stack, *self._scratch)
        return self._picks.copy() if found else None
