"""The default method. It shares the time between the exact search and the overview that stands until that ends."""

import math
from collections.abc import Generator, Iterator
from dataclasses import replace

import numpy as np

from solver.labeling.exact.packing import best_of
from solver.labeling.exact.parts import PartedSearch
from solver.labeling.exact.search import LayerDone, Search
from solver.labeling.feasibility import any_portfolio
from solver.labeling.overview.interim import Interim
from solver.labeling.presolve.decisions import Decisions
from solver.labeling.presolve.directions import choose_directions

_LONG = 250  # decisions, from which the exact search is forecast before it starts
_HEAD_START = 1.0  # seconds that the exact search has to itself, unless it is plainly vast
_FIRST_RUNS = 256
_LONGEST_PASS = 2.0  # seconds
_PLAINLY_VAST, _HOPELESS = 200, 10_000  # expected seconds
_PROOF_WORK = 2e8  # for each second of filling


class AnytimeSearch(Search):
    def __init__(self, interim: Interim, deadline: float) -> None:
        """The search is to be ended after `deadline` seconds, which may be infinite."""
        super().__init__(interim.knapsack, interim.pool, interim.known)
        self._interim, self._deadline = interim, deadline
        self._runs, self._surveyed = _FIRST_RUNS, 0.0

    def run(self) -> Iterator[LayerDone]:
        decisions = self._interim.decisions
        if len(decisions) > _LONG:
            self._interim.update(self.found, self.pool, proof_work=0)  # for the forecast
            self.found = self._interim.overview.chosen
            decisions = self._above_a_fill(decisions) if len(decisions.scales) == 1 else decisions
        exact = PartedSearch(decisions, self.pool, self.found)
        self.labels_by_layer = exact.labels_by_layer
        steps = exact.run()
        # One row that can be met at all is met by its least options. Floors are left to the search itself.
        feasible = len(decisions.rows) < 2 or bool(self.knapsack.floors)
        step: LayerDone | None
        while decisions.possible:
            if self._survey_is_due():
                step = yield from self._survey()
            elif (step := next(steps, None)) is None:
                break
            elif step.ends_pass and self._surveyed:
                both = np.concatenate([exact.found, self._interim.overview.chosen])
                exact.found = best_of(self.knapsack, both, self.pool)
            self.found, self.max_labels = exact.found, max(self.max_labels, exact.max_labels)
            if step.ends_pass and not feasible:
                if not len(self.found) and not (self._surveyed and len(self._interim.overview)):
                    exact.found = self.found = yield from any_portfolio(self.knapsack, self.pool)
                    if not len(self.found):
                        return
                feasible = True
            yield step
            self.passes += step.ends_pass
        self.found = exact.found

    def _above_a_fill(self, decisions: Decisions) -> Decisions:
        """With one criterion, a good portfolio is a floor that settles nearly every decision."""
        if not len(overview := self._interim.overview):
            return decisions
        floored = replace(decisions, knapsack=self.knapsack.at_least(overview.points[0]))
        return choose_directions(floored, 1, self.pool.control).within_reach(floored)

    def _survey_is_due(self) -> bool:
        seconds = self.pool.control.seconds
        if not self._surveyed:
            return seconds > _HEAD_START or self._interim.expected_seconds > _PLAINLY_VAST
        return self._surveyed < self._overview_allowance(seconds)

    def _overview_allowance(self, seconds: float) -> float:
        """How much of the first `seconds` the overview may take: the more, the further off the end is."""
        expected = self._interim.expected_seconds
        if len(self._interim.decisions.scales) <= 2:  # a curve is soon surveyed, and often completes after all
            expected = min(expected, _PLAINLY_VAST)
        if expected > 100 * self._deadline:
            return math.inf
        if expected > _HOPELESS:  # this keeps the exact search, and so its memory, growing slowly
            return 20 + 0.9 * seconds
        if expected > _PLAINLY_VAST and expected > 20 * self._deadline:
            return 0.7 * seconds
        return 0.03 * seconds + min(0.5 * (seconds - _HEAD_START), 0.04 * expected * self._interim.vast)

    def _survey(self) -> Generator[LayerDone, None, LayerDone]:
        """One pass of the overview. Its labels cross the layers in batches, so progress is the share that has."""
        interim, control, layers = self._interim, self.pool.control, len(self._interim.decisions)
        started, self.max_labels = control.seconds, max(self.max_labels, self._runs)
        for share in interim.overview.extend(self._runs, self.pool):
            yield LayerDone(int(share * layers), layers, self._runs)
        filling = control.seconds - started
        interim.update(self.found, self.pool, _PROOF_WORK * filling)
        self._surveyed += control.seconds - started
        self._runs = 16 + int(self._runs * min(3, _LONGEST_PASS / 2 / max(filling, 1e-3)))
        return LayerDone(layers, layers, len(interim.overview), ends_pass=True)
