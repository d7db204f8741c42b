"""The search for one best portfolio: narrow labeling, exact labeling above it, and HiGHS where that is too wide."""

import math
from abc import ABC, abstractmethod
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

import numpy as np

from solver.labeling.exact.parts import PartedSearch
from solver.labeling.exact.search import finish
from solver.labeling.feasibility import any_portfolio
from solver.labeling.overview.narrow import Narrow
from solver.labeling.presolve.decisions import Decisions
from solver.labeling.presolve.directions import choose_directions, floor_rows
from solver.labeling.presolve.linear import IntegerProgram, Relaxation, Verdict, upper_bounds
from solver.labeling.presolve.structure import decide
from solver.labeling.presolve.twins import Twins
from solver.labeling.runtime.control import Control, Stopped
from solver.labeling.runtime.pool import Pool
from solver.model import Knapsack, add_up

_DIRECTIONS = 16
_NOISE = 1e-9  # in the objective, as HiGHS reports it


class SingleSearch(ABC):
    """Maximises a score of the totals. After `run`, no portfolio scores more than `within` above `best`."""

    tolerance = 0.0
    most_labels = 2_000_000  # in all layers of the exact labeling

    def __init__(self, knapsack: Knapsack, pool: Pool) -> None:
        self.knapsack, self.pool = knapsack, pool
        self.best: np.ndarray | None = None
        self.exact = True
        self._score, self._bound = -math.inf, math.inf

    @property
    def within(self) -> float:
        return 0.0 if self._bound <= self._score else self._bound - self._score

    def run(self, start: np.ndarray | None) -> None:
        if start is not None:
            self._offer(start[None][self.knapsack.allows(start[None])])
        decisions = decide(self.knapsack, Control())
        if decisions.possible and not len(decisions):
            self._offer(decisions.taken[None])
        if not decisions.possible or not len(decisions):
            self._bound = self._score
            return
        with Pool(Control()) as pool:  # so that even with no time left something is proven
            self._relax(decisions, pool)
        with suppress(Stopped, MemoryError):
            self._close_in(decisions)
        if self.best is not None:
            self.best = Twins(decisions).cheapest(self.best[None], self.pool)[0]

    def _close_in(self, decisions: Decisions) -> None:
        if self.best is None:
            self._offer(finish(any_portfolio(self.knapsack, self.pool)))
        if self.best is None or self._label(self._above(decisions, self._score)):
            self._bound = self._score
        elif self.within > self.tolerance:
            wanted = self._score + 0.98 * self.tolerance
            core = self._above(decisions, wanted)
            if not core.possible or not len(core):
                self._offer(core.taken[None][self.knapsack.allows(core.taken[None])])
                self._bound = wanted
                return
            verdict = self._branch(core, wanted)
            if verdict.picks is not None:
                chosen = core.portfolios(verdict.picks[None])
                self._offer(chosen[self.knapsack.allows(chosen)])
            if verdict.bound < self._bound:
                self._bound, self.exact = verdict.bound - _NOISE, False

    def _above(self, decisions: Decisions, score: float) -> Decisions:
        """The decisions that remain for a portfolio that is to score so much."""
        decisions = replace(decisions, knapsack=self.knapsack.at_least(self._floors(score)))
        return choose_directions(decisions, max(_DIRECTIONS, len(decisions.scales)), self.pool.control).within_reach(
            decisions
        )

    def _label(self, core: Decisions) -> bool:
        """Whether exact labeling ends within its allowance."""
        assert self.best is not None
        search, labels = PartedSearch(core, self.pool, self.best[None]), 0
        try:
            for step in search.run():
                labels += step.labels
                if labels > self.most_labels:
                    return False
            return True
        finally:
            self._offer(search.found)

    def _offer(self, chosen: np.ndarray) -> None:
        """Keep the best of these feasible portfolios and the one so far."""
        if len(chosen):
            chosen = chosen if self.best is None else np.vstack([self.best, chosen])
            scores = self._scores(add_up(chosen, self.knapsack.gains))
            near = np.flatnonzero(scores >= scores.max() - 1e-12 * abs(scores.max()))
            first = max(near, key=lambda row: self._rank(chosen[row]))
            self.best, self._score = chosen[first], scores[first]

    def _rank(self, chosen: np.ndarray) -> tuple[object, ...]:
        """In exact numbers. Ties go as on a front: to the cheapest, the fewest items, and then the earliest."""
        totals, cost = self.knapsack.gains[chosen].sum(axis=0), int(self.knapsack.costs[chosen].sum())
        return *self._merit(totals.tolist()), -cost, -int(chosen.sum()), chosen.tobytes()

    @abstractmethod
    def _merit(self, totals: list[int]) -> tuple[Fraction | int, ...]:
        """The exact score, and what breaks its ties before the cost does."""

    @abstractmethod
    def _scores(self, totals: np.ndarray) -> np.ndarray: ...

    @abstractmethod
    def _floors(self, score: float) -> list[int | None]:
        """Totals that every portfolio reaches which has this score, the best's or more."""

    @abstractmethod
    def _relax(self, decisions: Decisions, pool: Pool) -> None:
        """Set the bound from the linear relaxation, and offer fills."""

    @abstractmethod
    def _branch(self, core: Decisions, wanted: float) -> Verdict: ...


class SumSearch(SingleSearch):
    """The knapsack has one criterion, whose steps are worth `unit`, and perhaps a second that breaks ties."""

    def __init__(self, knapsack: Knapsack, pool: Pool, unit: float) -> None:
        super().__init__(knapsack, pool)
        self._unit = unit

    def _scores(self, totals: np.ndarray) -> np.ndarray:
        return totals[:, 0] * self._unit

    def _merit(self, totals: list[int]) -> tuple[Fraction | int, ...]:
        return tuple(totals)

    def _floors(self, score: float) -> list[int | None]:
        return [int(self.knapsack.gains[self.best, 0].sum())]

    def _relax(self, decisions: Decisions, pool: Pool) -> None:
        decisions = replace(decisions, knapsack=replace(self.knapsack, gains=self.knapsack.gains[:, :1]))
        direction = choose_directions(decisions, 1, pool.control)
        self._bound = direction.bounds(decisions)[0][0] / direction.weights[0, 0] * self._unit
        values = direction.weights.T @ decisions.gains.T
        self._offer(
            Narrow(decisions).fill(values, direction.prices.T.copy(), pool, width=128, depth=2, reprice=False).chosen
        )

    def _branch(self, core: Decisions, wanted: float) -> Verdict:
        base = core.base[0] * self._unit
        picks, bound = IntegerProgram(core, self.pool.control).best_sum(core.gains[:, 0] * self._unit, wanted - base)
        return Verdict(picks, bound + base)


class GoalSearch(SingleSearch):
    """The score is minus the largest shortfall. Among equals, the larger sum of all criteria wins."""

    most_labels = 300_000

    def __init__(self, knapsack: Knapsack, pool: Pool, goals: np.ndarray, spans: np.ndarray, tolerance: float) -> None:
        super().__init__(knapsack, pool)
        self._asked, self._goals, self._spans = np.flatnonzero(~np.isnan(goals)), goals, spans
        self.tolerance = tolerance

    def _scores(self, totals: np.ndarray) -> np.ndarray:
        return ((totals - self._goals) / self._spans)[:, self._asked].min(axis=1)

    def _merit(self, totals: list[int]) -> tuple[Fraction | int, ...]:
        spans = list(map(Fraction, self._spans.tolist()))
        score = min((totals[k] - Fraction(self._goals[k])) / spans[k] for k in self._asked)
        return score, sum(total / span for total, span in zip(totals, spans, strict=True))

    def _floors(self, score: float) -> list[int | None]:
        moves = score * self._spans
        floors = self._goals + moves - 1e-14 * (np.abs(self._goals) + np.abs(moves))
        return [None if math.isnan(floor) else math.ceil(floor) for floor in floors.tolist()]

    def _shares(self, decisions: Decisions) -> tuple[np.ndarray, np.ndarray]:
        """The options' gains and the goals that remain for them, in spans."""
        return (decisions.gains / self._spans)[:, self._asked], ((self._goals - decisions.base) / self._spans)[
            self._asked
        ]

    def _relax(self, decisions: Decisions, pool: Pool) -> None:
        shares, goals = self._shares(decisions)
        weights, prices = Relaxation(decisions).toward(shares, goals)
        values = shares @ weights
        self._bound = upper_bounds(decisions, values[:, None], prices[:, None])[0][0] - goals @ weights + 1e-12
        # The goals, eased ever further, become rows that carry most of their weight as a price.
        floor_prices = dict(zip(self._asked.tolist(), 0.9 * weights / self._spans[self._asked], strict=True))
        size = float((decisions.most(values) - decisions.least(values)).sum()) or 1.0
        self._offer(
            Narrow(decisions).fill(values[None] / size, prices[None] / size, pool, width=64, reprice=False).chosen
        )
        for ease in 0.0008 * 2.0 ** np.arange(9):
            if self.within <= ease:
                break
            floors = floor_rows(replace(decisions, knapsack=self.knapsack.at_least(self._floors(self._bound - ease))))
            floors = {criterion: row for criterion, row in floors.items() if len(row.items) or row.limit < 0}
            eased = replace(decisions, rows=(*decisions.rows, *floors.values()))
            if eased.possible:
                start = np.array([[*prices, *(floor_prices[criterion] for criterion in floors)]]) / size
                self._offer(
                    Narrow(eased).fill(0.1 * values[None] / size, start, pool, width=256, depth=1, reprice=False).chosen
                )

    def _branch(self, core: Decisions, wanted: float) -> Verdict:
        return IntegerProgram(core, self.pool.control).closest(*self._shares(core), wanted, 0.98 * self.tolerance)
