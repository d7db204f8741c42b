"""Branch and bound from both sides: one tree lowers the bound, and another improves the best portfolio.

They work in rounds of fixed size, and share their finds between rounds. So no result depends on the threads.
"""

import math
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import cached_property

import numpy as np

from solver.labeling.branching.tree import Tree
from solver.labeling.presolve.decisions import Decisions
from solver.labeling.runtime.pool import Pool

# Work is counted in options looked at. A million take about a hundredth of a second.
_FIRST_ROUND, _LONGEST_ROUND = 500_000, 4_000_000
_NEIGHBOURHOOD_WORK = 150_000
_PASS_GROWTH = 3
_MOST_FINDS = 20  # in a round, since each costs more than a node


class Branching:
    """Maximises the least, over the columns of (options, sums) `shares`, of the portfolio's sum plus an offset.

    `next_score` gives a score that every portfolio reaches which is better than the given one.
    """

    def __init__(
        self, decisions: Decisions, shares: np.ndarray, offsets: np.ndarray, next_score: Callable[[float], float]
    ) -> None:
        self.decisions, self._shares, self._offsets, self._next_score = decisions, shares, offsets, next_score
        self._prover = Tree(decisions, shares, offsets)
        self._leader: np.ndarray | None = None  # the picks of the best portfolio so far
        self._tolerance = 0.0
        self.score, self.bound = -math.inf, self._prover.bound
        self.finds: list[np.ndarray] = []  # the picks of the best portfolios that were seen
        # The proof goes in passes, each for a lower aim. A high aim fixes many decisions, so early passes are short.
        self._stride, self._last_pass = 0.002 * self._prover.unit, 0
        self._aim, self._pass_began = self.bound - self._stride, self._prover.work
        self._random = np.random.default_rng(0)
        self._freed = 30.0  # options, in a neighbourhood
        self._round, self._rounds, self._improved = _FIRST_ROUND, 0, 0

    @property
    def work(self) -> int:
        return self._prover.work

    @property
    def ended(self) -> bool:
        return self.bound <= max(self._wanted(self.score), self._prover.lowest) and self._aim == math.inf

    @property
    def proven(self) -> bool:
        """Whether no portfolio scores more than the best, or there is none."""
        return self.ended and (self._leader is None or self.bound <= self._next_score(self.score))

    def offer(self, picks: np.ndarray) -> None:
        score = self._score(picks)
        if score > self.score + self._prover.blur:
            self.finds = []
        if score >= self.score - self._prover.blur:
            self.finds.append(picks)
            self.score, self._leader = max(score, self.score), picks

    def run(self, work: float, tolerance: float, pool: Pool) -> None:
        """For about so much work, or until no portfolio can be better by more than the tolerance."""
        self._tolerance = tolerance
        with ThreadPoolExecutor(1, "mokp-branching") as beside:
            while work > 0 and not self.ended:
                pool.control.check_all()
                self._rounds += 1
                improving = self._rounds > 1 and (self._rounds - self._improved < 6 or self._rounds % 3 == 0)
                if improving and pool.threads > 1:
                    others = beside.submit(self._improve)
                    finds = self._prove() + others.result()
                else:
                    finds = self._prove() + (self._improve() if improving else [])
                for picks in finds:
                    self._improved = self._rounds if self._score(picks) > self.score else self._improved
                    self.offer(picks)
                work, self._round = work - self._round, min(_LONGEST_ROUND, int(1.3 * self._round))

    def _score(self, picks: np.ndarray) -> float:
        return float((self._shares[picks].sum(axis=0) + self._offsets).min())

    def _wanted(self, score: float) -> float:
        if score == -math.inf:
            return score
        return max(score + 0.98 * self._tolerance, self._next_score(score))

    def _prove(self) -> list[np.ndarray]:
        tree, leader, score, finds = self._prover, self._leader, self.score, []
        until = tree.work + self._round
        while tree.work < until and self._aim < math.inf:
            wanted = max(self._wanted(score), tree.lowest)
            tree.want(max(self._aim, wanted), leader)
            if (picks := tree.walk(until)) is not None:
                finds.append(picks)
                leader, score = picks, max(score, self._score(picks))
                if len(finds) > _MOST_FINDS:
                    break
            elif tree.work < until:
                self._end_pass(wanted)
        self.bound = min(self.bound, max(tree.bound, tree.highest_aim))
        return finds

    def _end_pass(self, wanted: float) -> None:
        tree = self._prover
        self.bound = min(self.bound, max(tree.bound, tree.highest_aim))
        if self._aim <= wanted:
            self._aim = math.inf
            return
        work = tree.work - self._pass_began + 10_000
        growth = max(1.01, work / (self._last_pass or work))
        self._stride *= min(2.0, max(0.5, math.log(_PASS_GROWTH) / math.log(growth)))
        self._aim -= self._stride
        self._aim = -math.inf if self._aim - self._stride < wanted else self._aim  # the last pass
        self._last_pass, self._pass_began = work, tree.work
        tree.restart()

    @cached_property
    def _improver(self) -> Tree:
        return Tree(self.decisions, self._shares, self._offsets)

    def _improve(self) -> list[np.ndarray]:
        """Search neighbourhoods of the best portfolio. While there is none, search the whole, depth first."""
        tree, leader, score, finds = self._improver, self._leader, self.score, []
        until = tree.work + self._round
        if leader is None:
            first = tree.walk(until)
            return [] if first is None else [first]
        while tree.work < until:
            tree.allowed[:] = self._neighbourhood(leader)
            tree.restart()
            end = tree.work + _NEIGHBOURHOOD_WORK
            tree.want(max(self._next_score(score), score + 0.01 * (self._prover.root_bound - score)), leader)
            while (picks := tree.walk(end)) is not None and self._score(picks) > score:
                leader, score, finds = picks, self._score(picks), [picks]
                tree.want(max(self._next_score(score), score + 0.01 * (self._prover.root_bound - score)), leader)
            self._freed = min(len(tree.allowed), max(8, self._freed * (1.08 if tree.work < end else 0.9)))
            until -= 10_000  # for choosing it
        return finds

    def _neighbourhood(self, leader: np.ndarray) -> np.ndarray:
        """(options,) those of the leader, some that the prices put near them, and some of their kin."""
        decisions, random = self.decisions, self._random
        held = leader[decisions.owners]
        regrets = self._improver.regrets
        doubts = (np.maximum(regrets - regrets[held], 0) + 0.002 * self._improver.unit) / self._sizes
        doubts *= np.exp(random.standard_normal(len(held)))
        akin, allowed = decisions.kin == decisions.kin[held], held == np.arange(len(held))
        for among in (np.flatnonzero(akin & ~allowed), np.flatnonzero(~akin)):
            allowed[among[np.argsort(doubts[among])[: int(self._freed)]]] = True
        return allowed

    @cached_property
    def _sizes(self) -> np.ndarray:
        decisions = self.decisions
        spans = (decisions.most(self._shares) - decisions.least(self._shares)).mean(axis=1)
        return (spans / self._prover.unit + 0.01)[decisions.owners] ** 0.5
