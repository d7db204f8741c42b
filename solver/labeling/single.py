"""The search for one best portfolio. Narrow labeling finds a good one, and up to three methods try to prove it.

Labeling suits few rows, parts that share little, and many ties. Branch and bound suits several rows that all
projects share, as goals are. HiGHS takes what is left.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from threading import Event

import numpy as np

from solver.labeling.branching.search import Branching
from solver.labeling.branching.tree import MOST_ROWS
from solver.labeling.exact.parts import PartedSearch, parts_of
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

SMALL = 24  # decisions. With no more, labeling goes first: it ends at once, and settles every tie
QUICK_WORK, SHORT_WORK, LONG_WORK = 2e6, 2e7, 3e8  # of branch and bound
_FEW = 100  # decisions, among which other projects with the same totals are looked for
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
        with Pool(Control()) as unlimited:  # so that even with no time left something is proven
            self._relax(decisions, unlimited)
            with suppress(Stopped, MemoryError):
                self._close_in(decisions)
            if self.best is not None:
                self.best = Twins(decisions).cheapest(self.best[None], unlimited)[0]

    def _close_in(self, decisions: Decisions) -> None:
        small = len(decisions) <= SMALL or (len(decisions.scales) <= 2 and bool(parts_of(decisions).any()))
        if small and self._label(decisions):
            return
        branching = None
        if len(decisions.rows) + len(decisions.scales) <= MOST_ROWS:
            branching = Branching(decisions, *self._shares(decisions), self._next_score)
            if self._branch(branching, QUICK_WORK, 0) or self._branch(branching, SHORT_WORK, self.tolerance):
                return
        narrow = len(decisions.scales) <= 2 or len(decisions.scales) + len(decisions.rows) <= 4
        if self.within <= self.tolerance or (not small and (narrow or not branching) and self._label(decisions)):
            return
        if self.best is None and branching and self._branch(branching, LONG_WORK, self.tolerance):
            return
        if self.best is not None or not self._label(decisions):
            self._ask_highs(decisions, branching)

    def _branch(self, branching: Branching, work: float, tolerance: float) -> bool:
        """Whether branch and bound ends within the work."""
        decisions = branching.decisions
        if self.best is not None:
            branching.offer(decisions.picks_of(self.best))
        try:
            branching.run(work, tolerance, self.pool)
        finally:
            if branching.finds:
                self._offer(decisions.portfolios(np.array(branching.finds)))
            self._bound = self._score if branching.proven else min(self._bound, branching.bound)
        if branching.ended and self.best is not None:
            self._break_ties(decisions, max(QUICK_WORK, branching.work) * branching.proven)
        return branching.ended

    def _break_ties(self, decisions: Decisions, work: float) -> None:
        """Search the portfolios of the same score for the best by each tie rule in turn, with so much work each."""
        assert self.best is not None
        if work and (weights := self._tie_weights) is not None:
            self.exact = self._ties_may_stay
            level = _with_floors(decisions, self._floors(self._score))
            self.exact = self._maximise(level, level.gains @ weights, 0, work) or self.exact or self._label(decisions)
        if work and (len(decisions) <= _FEW or len(decisions.scales) == 1):
            level = _with_floors(decisions, self.knapsack.gains[self.best].sum(axis=0))
        else:  # only other ways to fund the same projects
            level = decisions.settled(decisions.kin == decisions.kin[decisions.picks_of(self.best)][decisions.owners])
        level = replace(level, knapsack=replace(self.knapsack, gains=-self.knapsack.costs[:, None]))
        if len(level) and (level.gains[level.picks_of(self.best)] < level.most(level.gains)).any():
            self._maximise(level, level.gains[:, 0].astype(float), 1, QUICK_WORK)

    def _maximise(self, decisions: Decisions, values: np.ndarray, step: float, work: float) -> bool:
        """Offer the portfolio with the most of other (options,) values. Returns whether that most is proven."""
        assert self.best is not None
        branching = Branching(decisions, values[:, None], np.zeros(1), lambda score: score + step)
        branching.offer(decisions.picks_of(self.best))
        try:
            branching.run(work, 0, self.pool)
        finally:
            self._offer(decisions.portfolios(np.array(branching.finds)))
        return branching.proven

    def _label(self, decisions: Decisions) -> bool:
        """Whether exact labeling ends within its allowance."""
        if self.best is None:
            self._offer(finish(any_portfolio(self.knapsack, self.pool)))
        if self.best is not None:
            search, labels = PartedSearch(self._above(decisions, self._score), self.pool, self.best[None]), 0
            try:
                for step in search.run():
                    labels += step.labels
                    if labels > self.most_labels:
                        return False
            finally:
                self._offer(search.found)
        self._bound = self._score
        return True

    def _ask_highs(self, decisions: Decisions, branching: Branching | None) -> None:
        """Branch and bound goes on beside HiGHS, or with one thread has the first turn."""
        control = self.pool.control
        if branching and self.pool.threads == 1:
            began, left = branching.work, control.seconds_left
            while branching.work - began < LONG_WORK and control.seconds_left >= left / 3:
                if self._branch(branching, QUICK_WORK, self.tolerance):
                    return
        wanted = self._score + 0.98 * self.tolerance
        core = self._above(decisions, wanted)
        if not core.possible or not len(core):
            self._offer(core.taken[None][self.knapsack.allows(core.taken[None])])
            self._bound = wanted
            return
        enough = Event()
        program = IntegerProgram(core, Control(enough, memory_limit=math.inf), control.seconds_left)
        with ThreadPoolExecutor(1, "mokp-highs") as beside:
            asked = beside.submit(self._verdict, program, *self._shares(core), wanted)
            try:
                while not wait([asked], 0 if branching and self.pool.threads > 1 else 0.02).done:
                    control.check_all()
                    if branching and self.pool.threads > 1 and self._branch(branching, QUICK_WORK, self.tolerance):
                        return
            finally:
                enough.set()
                if not (branching and branching.ended):
                    self._accept(core, asked.result())

    def _accept(self, core: Decisions, verdict: Verdict) -> None:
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

    _tie_weights: np.ndarray | None  # on the gains, for what breaks ties of the score before the cost does
    _ties_may_stay: bool  # whether the answer counts as exact though such a tie is left open

    @abstractmethod
    def _merit(self, totals: list[int]) -> tuple[Fraction | int, ...]:
        """The exact score, and what breaks its ties before the cost does."""

    @abstractmethod
    def _scores(self, totals: np.ndarray) -> np.ndarray: ...

    @abstractmethod
    def _next_score(self, score: float) -> float:
        """Totals are whole steps, so every portfolio that scores more reaches this."""

    @abstractmethod
    def _floors(self, score: float) -> list[int | None]:
        """Totals that every portfolio reaches which has this score, the best's or more."""

    @abstractmethod
    def _shares(self, decisions: Decisions) -> tuple[np.ndarray, np.ndarray]:
        """(options, sums) and (sums,). The score is the least of a portfolio's sums, each plus its offset."""

    @abstractmethod
    def _relax(self, decisions: Decisions, pool: Pool) -> None:
        """Set the bound from the linear relaxation, and offer fills."""

    @abstractmethod
    def _verdict(self, program: IntegerProgram, shares: np.ndarray, offsets: np.ndarray, wanted: float) -> Verdict: ...


def _with_floors(decisions: Decisions, floors: Sequence[int | None] | np.ndarray) -> Decisions:
    rows = floor_rows(replace(decisions, knapsack=decisions.knapsack.at_least(floors)))
    return replace(decisions, rows=(*decisions.rows, *rows.values()))


class SumSearch(SingleSearch):
    """The knapsack has one criterion, whose steps are worth `unit`, and perhaps a second that breaks ties."""

    _ties_may_stay = False  # an exact answer is called efficient

    def __init__(self, knapsack: Knapsack, pool: Pool, unit: float) -> None:
        super().__init__(knapsack, pool)
        self._unit = unit
        self._tie_weights = np.array([0, 1.0]) if knapsack.gains.shape[1] > 1 else None

    def _scores(self, totals: np.ndarray) -> np.ndarray:
        return totals[:, 0] * self._unit

    def _merit(self, totals: list[int]) -> tuple[Fraction | int, ...]:
        return tuple(totals)

    def _next_score(self, score: float) -> float:
        return score + self._unit

    def _floors(self, score: float) -> list[int | None]:
        return [int(self.knapsack.gains[self.best, 0].sum())]

    def _shares(self, decisions: Decisions) -> tuple[np.ndarray, np.ndarray]:
        return decisions.gains[:, :1] * self._unit, decisions.base[:1] * self._unit

    def _relax(self, decisions: Decisions, pool: Pool) -> None:
        decisions = replace(decisions, knapsack=replace(self.knapsack, gains=self.knapsack.gains[:, :1]))
        direction = choose_directions(decisions, 1, pool.control)
        self._bound = direction.bounds(decisions)[0][0] / direction.weights[0, 0] * self._unit
        values = direction.weights.T @ decisions.gains.T
        self._offer(
            Narrow(decisions).fill(values, direction.prices.T.copy(), pool, width=128, depth=2, reprice=False).chosen
        )

    def _verdict(self, program: IntegerProgram, shares: np.ndarray, offsets: np.ndarray, wanted: float) -> Verdict:
        picks, bound = program.best_sum(shares[:, 0], wanted - offsets[0])
        return Verdict(picks, bound + offsets[0])


class GoalSearch(SingleSearch):
    """The score is minus the largest shortfall. Among equals, the larger sum of all criteria wins."""

    most_labels = 300_000
    _ties_may_stay = True

    def __init__(self, knapsack: Knapsack, pool: Pool, goals: np.ndarray, spans: np.ndarray, tolerance: float) -> None:
        super().__init__(knapsack, pool)
        self._asked, self._goals, self._spans = np.flatnonzero(~np.isnan(goals)), goals, spans
        self.tolerance, self._tie_weights = tolerance, 1 / spans

    def _scores(self, totals: np.ndarray) -> np.ndarray:
        return ((totals - self._goals) / self._spans)[:, self._asked].min(axis=1)

    def _merit(self, totals: list[int]) -> tuple[Fraction | int, ...]:
        spans = list(map(Fraction, self._spans.tolist()))
        score = min((totals[k] - Fraction(self._goals[k])) / spans[k] for k in self._asked)
        return score, sum(total / span for total, span in zip(totals, spans, strict=True))

    def _next_score(self, score: float) -> float:
        return float(self._scores(np.floor(self._totals_at(score, 1))[None] + 1)[0])

    def _floors(self, score: float) -> list[int | None]:
        return [None if math.isnan(floor) else math.ceil(floor) for floor in self._totals_at(score, -1).tolist()]

    def _totals_at(self, score: float, side: int) -> np.ndarray:
        """Moved to one side by more than their rounding."""
        moves = score * self._spans
        return self._goals + moves + side * 1e-14 * (np.abs(self._goals) + np.abs(moves))

    def _shares(self, decisions: Decisions) -> tuple[np.ndarray, np.ndarray]:
        offsets = (decisions.base - self._goals) / self._spans
        return (decisions.gains / self._spans)[:, self._asked], offsets[self._asked]

    def _relax(self, decisions: Decisions, pool: Pool) -> None:
        shares, offsets = self._shares(decisions)
        weights, prices = Relaxation(decisions).toward(shares, -offsets)
        values = shares @ weights
        self._bound = upper_bounds(decisions, values[:, None], prices[:, None])[0][0] + offsets @ weights + 1e-12
        size = float((decisions.most(values) - decisions.least(values)).sum()) or 1.0
        self._offer(
            Narrow(decisions).fill(values[None] / size, prices[None] / size, pool, width=64, reprice=False).chosen
        )

    def _verdict(self, program: IntegerProgram, shares: np.ndarray, offsets: np.ndarray, wanted: float) -> Verdict:
        return program.closest(shares, -offsets, wanted, 0.98 * self.tolerance)
