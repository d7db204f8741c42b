"""An even list of good portfolios, bounded in size, with a proven margin."""

import math
from collections.abc import Iterator

import numpy as np

from solver.labeling.exact.dominance import nondominated, unbeaten
from solver.labeling.exact.packing import finished_labels, unpack
from solver.labeling.overview.margin import prove
from solver.labeling.overview.narrow import Narrow
from solver.labeling.presolve.decisions import Decisions
from solver.labeling.presolve.directions import choose_directions
from solver.labeling.presolve.twins import Twins
from solver.labeling.runtime.control import Control
from solver.labeling.runtime.pool import Pool

MOST_PORTFOLIOS = 40_000
_FIRST_ROOM, _RUNS_IN_FIRST_ROOM = 20_000, 200_000
_MOST_CELLS, _MOST_ADDED = 50_000_000, 10_000_000  # portfolios × items
_MOST_PLANES = 50_000
_VALUES_PER_BATCH = 1 << 19
_JOLTED = 150  # the largest decisions, whose values some runs disturb
_LOPSIDED = 0.5  # of the range, between a portfolio's strongest criterion and its weakest


class Overview:
    def __init__(self, decisions: Decisions, known: np.ndarray, margins: tuple[int, ...] | None) -> None:
        """`known` are portfolios that do not beat each other, and `margins` those already proven, if any."""
        self._decisions, self._knapsack = decisions, decisions.knapsack
        self._criteria = len(decisions.scales)
        self._labels = finished_labels(self._knapsack, known)
        self._random = np.random.default_rng(0 if margins is None else margins)
        self._narrow: Narrow | None = None
        self._twins = Twins(decisions)
        self._planes = np.zeros((0, self._criteria + 1))  # weights on a step of each criterion, and a bound
        self._cell = 1e-5  # of the range: what thinning cannot tell apart
        # The margins are one share of fixed ranges, so none of them can grow while the share falls.
        self._ranges = None if margins is None else np.maximum(margins, 1.0)
        self._share = math.inf if margins is None else 1.0
        self._witnesses = self._labels[: 0 if margins is None else None]  # those that the proof of the margins needs
        self._step = 3 ** (-1 / max(2, self._criteria - 1))  # of the share, for about three times the work
        self._credit = self._next_work = 0.0
        self.margins = margins
        self.runs = 0

    def __len__(self) -> int:
        return len(self._labels)

    @property
    def _most(self) -> int:
        """The list may grow a little with the work behind it."""
        earned = int(_FIRST_ROOM * max(1, self.runs / _RUNS_IN_FIRST_ROOM) ** 0.5)
        return min(earned, MOST_PORTFOLIOS, _MOST_CELLS // max(1, len(self._decisions.taken)))

    @property
    def points(self) -> np.ndarray:
        return self._labels[:, : self._criteria]

    @property
    def chosen(self) -> np.ndarray:
        return unpack(self._labels[:, self._criteria + 2 :], len(self._decisions.taken))

    def add(self, chosen: np.ndarray, pool: Pool) -> None:
        """Of far more than the list can hold, a sample: a stop must not wait for them all."""
        if len(chosen) > (most := max(self._most, _MOST_ADDED // max(1, chosen.shape[1]))):
            chosen = chosen[np.arange(most) * len(chosen) // most]
        self._merge([self._labels_of(chosen, pool)], pool)

    def _labels_of(self, chosen: np.ndarray, pool: Pool) -> np.ndarray:
        return finished_labels(self._knapsack, self._twins.cheapest(chosen, pool))

    def _merge(self, batches: list[np.ndarray], pool: Pool) -> None:
        labels = np.concatenate([self._labels, *batches])
        above = (labels[:, : self._criteria] >= self._decisions.lowest).all(axis=1) | (not self._knapsack.floors)
        self._labels = nondominated(labels, self._criteria, self._criteria, pool, among=np.flatnonzero(above))

    def extend(self, runs: int, pool: Pool) -> Iterator[float]:
        """Fill for so many more weightings. Gives the share that is done, after each batch."""
        size = max(16, _VALUES_PER_BATCH // max(1, len(self._decisions.owners)))
        batches = []
        try:
            for first in range(0, runs, size):
                pool.control.reserve(64 * _VALUES_PER_BATCH)
                batches.append(self._labels_of(self._fill(min(size, runs - first), pool), pool))
                yield min(1, (first + size) / runs)
        finally:  # a stop loses nothing
            with Pool(Control(memory_limit=math.inf), pool.threads) as unlimited:
                self._merge(batches, unlimited)

    def _fill(self, runs: int, pool: Pool) -> np.ndarray:
        decisions, criteria = self._decisions, self._criteria
        if self._narrow is None:
            self._extremes = choose_directions(decisions, criteria, pool.control)
            self._narrow = Narrow(decisions)
        mixes = self._mixes(runs) / (self._spreads() @ self._extremes.weights)
        mixes /= mixes.sum(axis=1, keepdims=True)
        weights = mixes @ self._extremes.weights.T
        values = np.einsum("rk,ko->ro", weights, decisions.gains.T.astype(float, order="C"))  # on this thread alone
        # A large project splits the front into sheets, which reach past where any weighting prefers them.
        plain = runs if self.runs == 0 else runs // 3 + 1
        largest = np.argsort(np.argsort(-self._narrow.sizes))[decisions.owners]  # each option's rank by size
        jolts = self._random.standard_normal((runs - plain, _JOLTED), np.float32)
        jolts = np.exp(jolts * np.linspace(0.03, 0.3, runs - plain, dtype=np.float32)[:, None])
        values[plain:, largest < _JOLTED] *= jolts[:, largest[largest < _JOLTED]]
        prices = mixes @ self._extremes.prices.T
        chosen, bounds = self._narrow.fill(values, prices, pool)
        extent = weights @ np.abs(self._knapsack.gains).sum(axis=0) + prices @ self._narrow.spans
        bounds += weights @ decisions.base + 1e-11 * extent  # the padding covers every rounding
        planes = np.concatenate([self._planes, np.column_stack([weights, bounds])[:plain]])
        self._planes = np.delete(planes, slice(_MOST_PLANES // 2, max(0, len(planes) - _MOST_PLANES // 2)), axis=0)
        self.runs += runs
        return chosen

    def _mixes(self, runs: int) -> np.ndarray:
        """Shares of the extreme directions: most from the balanced middle, and the rest from near the faces."""
        shapes = self._random.choice([2.0, 2.0, 1.0, 0.4], (runs, 1))
        mixes = self._random.gamma(shapes, size=(runs, self._criteria))
        mixes *= (shapes > 1) | (self._random.random(mixes.shape) < 0.7)
        if self.runs == 0:
            mixes[: self._criteria] = np.eye(self._criteria)[:runs]
        return mixes + 1e-6

    def _spreads(self) -> np.ndarray:
        scales = self._decisions.scales
        return scales if len(self) < 2 else np.maximum(np.ptp(self.points, axis=0), 1e-4 * scales)

    def tighten(self, work: float, pool: Pool, most_work: float = math.inf) -> None:
        """Prove ever smaller margins, with this work and any that was saved up, and then thin the list."""
        if len(self) and len(self._planes):
            self._credit += work
            set_aside = max(0.0, self._credit - most_work)
            self._credit -= set_aside
            try:
                self._prove(pool.control)
            finally:
                self._credit += set_aside
        if len(self) > self._most:
            self._thin(pool)

    def _prove(self, control: Control) -> None:
        origin = self.points.min(axis=0)
        weights, bounds = self._planes[:, :-1], self._planes[:, -1] - self._planes[:, :-1] @ origin
        if self._ranges is None:
            lowest = (self._decisions.lowest - origin).astype(float)
            ideal = lowest + ((bounds - weights @ lowest)[:, None] / np.maximum(weights, 1e-300)).min(axis=0)
            ideal = np.minimum(ideal, self._decisions.highest - origin)
            self._ranges = np.maximum(ideal, np.maximum(np.ptp(self.points, axis=0), 1e-4 * self._decisions.scales))
        ranges = self._ranges
        scaled = ((self.points - origin) / ranges, weights * ranges, bounds, (self._decisions.lowest - origin) / ranges)
        while self.margins is None or self._credit > self._next_work:
            aim = 1.05 if self.margins is None else self._share * self._step
            proof = prove(*scaled, aim, math.inf if self.margins is None else self._credit, control)
            if proof is None:  # save up for a smaller step
                self._credit, self._next_work, self._step = 0, 1.5 * self._credit, min(0.97, self._step**0.5)
                break
            self._credit, self._next_work = self._credit - proof.work, 2 * proof.work
            if proof.share < self._share:
                self._share, self._witnesses = proof.share, self._labels[proof.witnesses]
                # Totals are whole steps, so a fraction of one is no margin.
                self.margins = tuple(math.floor(proof.share * size) for size in ranges.tolist())
            if proof.share > 1.01 * aim or not any(self.margins or ()):  # the list or the bounds allow no less
                break

    def _thin(self, pool: Pool) -> None:
        """Keep the witnesses, and the best portfolio in each cell of a grid that no other cell beats.

        People choose from the balanced middle, so the cells of lopsided portfolios are twice as wide.
        """
        points = self.points
        places = (points - points.min(axis=0)) / self._spreads()
        pinned = np.concatenate([self._labels[points.argmax(axis=0)], self._witnesses])
        room = max(self._most - len(pinned), min(self._most, MOST_PORTFOLIOS - len(pinned)) // 4, 100)
        sizes = 1 + (np.ptp(places, axis=1, keepdims=True) > _LOPSIDED)
        self._cell /= 1.2
        while True:
            corners = places // (self._cell * sizes) * sizes
            cells = np.column_stack([corners, places.sum(axis=1) * 2**40]).astype(np.int64)
            kept = unbeaten(cells, np.arange(len(cells)), self._criteria, self._criteria, pool)
            if len(kept) <= room:
                break
            widening = max(1.03, (len(kept) / room) ** (1 / max(1, self._criteria - 1)))
            self._cell *= 3 if len(kept) > 0.98 * len(cells) else widening
        self._labels = self._labels[kept]
        self._merge([pinned], pool)
