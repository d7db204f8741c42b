"""What can be said of a problem while its exact search has not ended."""

import math
from functools import cached_property

import numpy as np

from solver.labeling.overview.overview import Overview
from solver.labeling.presolve.decisions import Decisions
from solver.labeling.presolve.directions import choose_directions
from solver.labeling.presolve.structure import decide
from solver.labeling.runtime.control import Control
from solver.labeling.runtime.pool import Pool
from solver.model import Knapsack

_DIRECTIONS = 32  # more than there can be criteria
_QUICK_RUNS = 48
_QUICK_PROOF = 2e7
_STEPS_A_SECOND = 1e5
_VAST_SECONDS = 60
_PLACINGS_A_ROW = 4
_SATURATED = 30  # runs for each portfolio, and portfolios of the front for each one listed


class Interim:
    """The overview is built at first use, so that a quick search pays nothing for it."""

    def __init__(
        self, knapsack: Knapsack, pool: Pool, known: np.ndarray | None, margins: tuple[int, ...] | None
    ) -> None:
        self.knapsack, self.pool = knapsack, pool
        self.known = np.zeros((0, len(knapsack.costs)), np.bool_) if known is None else known
        self.margins = margins
        self._added = self.known
        self.expected_seconds = 0.0  # of the exact search, once there is an overview to tell by

    @property
    def vast(self) -> bool:
        return self.expected_seconds > _VAST_SECONDS

    @cached_property
    def decisions(self) -> Decisions:
        """No limit interrupts this, since even a search that is stopped at once needs them."""
        control = Control()
        decisions = decide(self.knapsack, control)
        if self.knapsack.floors and decisions.possible:
            return choose_directions(decisions, _DIRECTIONS, control).within_reach(decisions)
        return decisions

    @cached_property
    def _placings(self) -> float:
        """How many times more labels there are where the same projects can be spread over several rows."""
        decisions = self.decisions
        movable = np.bincount(decisions.kin)[decisions.kin] > 1
        if 10 * np.count_nonzero(movable) < len(movable):
            return 1
        return _PLACINGS_A_ROW ** min(5, max(0, len(decisions.rows) - 1))

    @cached_property
    def overview(self) -> Overview:
        return Overview(self.decisions, self.known, self.margins)

    def update(self, found: np.ndarray, pool: Pool, proof_work: float | None = None) -> None:
        """Take in what another search has found. With no `proof_work` it is quick, as it must be after a stop."""
        overview = self.overview
        if found is not self._added:
            overview.add(found, pool)
            self._added = found
        if not overview.runs and self.decisions.possible:
            list(overview.extend(_QUICK_RUNS if len(self.decisions.scales) > 1 else 1, pool))
        if proof_work is None:
            overview.tighten(_QUICK_PROOF, pool, most_work=3 * _QUICK_PROOF)
        else:
            overview.tighten(proof_work, pool)
        self.margins = overview.margins
        if not self.expected_seconds and len(overview) > 1:
            self.expected_seconds = _expected_seconds(overview.chosen, self.decisions) * self._placings
        if overview.runs > _SATURATED * len(overview):  # fills find the same few again and again
            most = _SATURATED * (len(overview) + 1) * len(self.decisions) / _STEPS_A_SECOND * self._placings
            self.expected_seconds = min(self.expected_seconds, most)


def _expected_seconds(chosen: np.ndarray, decisions: Decisions) -> float:
    """A rough forecast of the exact search, from how much good portfolios differ. It only shares out the time.

    Where two differ in d items, a front in m criteria has on the order of C(d + m, m) portfolios, and each
    costs some work in every layer. Criteria past the fifth add little.
    """
    shares = chosen[:: 1 + len(chosen) // 256].mean(axis=0)
    differing, criteria = round(float(2 * shares @ (1 - shares))), min(5, len(decisions.scales))
    return math.comb(differing + criteria, criteria) * len(decisions) / _STEPS_A_SECOND
