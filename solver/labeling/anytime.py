"""The default method. It shares the time between the exact search and the overview that stands until that ends."""

import math
from collections.abc import Generator, Iterator

import numpy as np

from solver.labeling.feasibility import any_portfolio
from solver.labeling.packing import best_of
from solver.labeling.parts import PartedSearch
from solver.labeling.search import Search, Step
from solver.labeling.standing import Standing

_LONG = 250  # decisions, from which the overview goes first
_HEAD_START = 0.5  # seconds that the exact search has to itself otherwise
_FIRST_RUNS = 256
_LONGEST_PASS = 2.0  # seconds
_HOPELESS = 10_000  # expected seconds
_PROOF_WORK = 2e8  # for each second of filling


class AnytimeSearch(Search):
    def __init__(self, standing: Standing, deadline: float) -> None:
        """The search is to be ended after `deadline` seconds, which may be infinite."""
        super().__init__(standing.knapsack, standing.pool, standing.known)
        self._standing, self._deadline = standing, deadline
        self._runs, self._surveyed = _FIRST_RUNS, 0.0

    def run(self) -> Iterator[Step]:
        decisions = self._standing.decisions
        exact = PartedSearch(decisions, self.pool, self.found)
        self.labels_by_layer = exact.labels_by_layer
        steps = exact.run()
        # One row that can be met at all is met by its least options. Floors are left to the search itself.
        feasible = len(decisions.rows) < 2 or bool(self.knapsack.floors)
        step: Step | None
        while decisions.possible:
            if self._survey_is_due():
                step = yield from self._survey()
            elif (step := next(steps, None)) is None:
                break
            elif step.ends_pass and self._surveyed:
                exact.found = best_of(
                    self.knapsack, np.concatenate([exact.found, self._standing.overview.chosen]), self.pool
                )
            self.found, self.max_labels = exact.found, exact.max_labels
            if step.ends_pass and not feasible:
                if not len(self.found) and not (self._surveyed and len(self._standing.overview)):
                    exact.found = self.found = yield from any_portfolio(self.knapsack, self.pool)
                    if not len(self.found):
                        return
                feasible = True
            yield step
            self.passes += step.ends_pass
        self.found, self.max_labels = exact.found, exact.max_labels

    def _survey_is_due(self) -> bool:
        seconds = self.pool.control.seconds
        if not self._surveyed:
            return len(self._standing.decisions) > _LONG or seconds > _HEAD_START
        return self._surveyed < self._overview_allowance(seconds)

    def _overview_allowance(self, seconds: float) -> float:
        """How much of the first `seconds` the overview may take: the more, the further off the end is."""
        expected = self._standing.expected_seconds
        if expected > 30 * self._deadline:
            return math.inf
        if expected > 3 * self._deadline:
            return 0.7 * seconds
        if expected > _HOPELESS:  # this keeps the exact search, and so its memory, growing slowly
            return 20 + 0.9 * seconds
        return 0.04 * seconds + min(0.7 * seconds, 0.03 * expected)

    def _survey(self) -> Generator[Step, None, Step]:
        """One pass of the overview. Its labels cross the layers in batches, so progress is the share that has."""
        standing, control, layers = self._standing, self.pool.control, len(self._standing.decisions)
        started = control.seconds
        for share in standing.overview.extend(self._runs, self.pool):
            yield Step(int(share * layers), layers, self._runs)
        filling = control.seconds - started
        standing.update(self.found, self.pool, _PROOF_WORK * filling)
        self._surveyed += control.seconds - started
        self._runs = 16 + int(self._runs * min(3, _LONGEST_PASS / 2 / max(filling, 1e-3)))
        return Step(layers, layers, len(standing.overview), ends_pass=True)
