"""The weights that turn a portfolio's totals into one value."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from solver.choice.result import Result
from solver.choice.space import Space
from solver.choice.support import widest_lead
from solver.search.optimum import Effort, best_sum
from solver.text.amounts import percent
from solver.text.names import isolated, listing

TIE = 1e-12  # as a share of the scales
_MOST_ROUNDS = 12


@dataclass(frozen=True)
class Weighing:
    """The scales are those of the front, and stay fixed while a budget or a number is varied."""

    space: Space
    weights: tuple[float, ...]  # on the scaled criteria
    derived: bool = False  # from the choice, since the user set none

    @property
    def shares(self) -> np.ndarray:
        return np.array(self.weights) / sum(self.weights)

    @property
    def per_step(self) -> np.ndarray:
        """The worth of one step of each gain, on the scale from 0 to 1."""
        return self.shares / self.space.scales

    @property
    def per_unit(self) -> np.ndarray:
        """The weight of one unit of each criterion, negative where less is better."""
        space = self.space
        return np.array(self.weights) / (space.model.signs * space.scales * space.units[: space.criteria]) + 0.0

    def lead(self, chosen: np.ndarray, other: np.ndarray) -> float:
        """By how much one portfolio is worth more than another."""
        return float(self.space.leads(chosen, other) @ self.per_step)

    def value(self, chosen: np.ndarray) -> float:
        return self.lead(chosen, np.zeros_like(chosen))

    def __str__(self) -> str:
        pairs = zip(self.space.axes, self.shares.tolist(), strict=False)
        shares = listing([f"{isolated(axis.name)} {percent(share, digits=3)}" for axis, share in pairs])
        if self.derived:
            return f"Weights derived from the choice, as those that favour it most: {shares}."
        return f"Weights, as set: {shares}."


def weighing_for(result: Result, chosen: np.ndarray, weights: Sequence[float] | None, effort: Effort) -> Weighing:
    """The user's weights, or else those under which the choice leads by most or trails by least."""
    space = result.space
    if weights is not None and any(weights):
        return Weighing(space, tuple(weights))
    own = space.scores_of(space.steps_of(chosen))
    leads = own - space.scores
    leads = leads[leads.any(axis=1)]
    remaining = effort.countdown()
    for _ in range(_MOST_ROUNDS):
        shares, lead = widest_lead(leads, effort)
        weighing = Weighing(space, tuple(shares.tolist()), derived=True)
        if space.front.status == "complete":
            break
        # A partial front lacks rivals, so the strongest under these weights is looked for and added.
        rival = best_sum(space.model.knapsack, weighing.per_step, remaining(), chosen).chosen
        if rival is None or weighing.lead(chosen, rival) >= min(lead, 0) - TIE:
            break
        leads = np.vstack([leads, own - space.scores_of(space.steps_of(rival))])
    return weighing
