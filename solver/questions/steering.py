"""What "best" means at another budget, so that a sweep starts from the choice."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from solver.choice.choice import Choice
from solver.model import Knapsack
from solver.questions.weighing import TIE, Weighing, weighing_for
from solver.search.optimum import Effort, Optimum, best_sum, closest


@dataclass(frozen=True, eq=False)
class Steering:
    """What "best" means at another amount: most on the weights, or else the least shortfall from the choice."""

    choice: Choice
    weighing: Weighing
    by: Literal["weights", "choice"]

    def best(self, knapsack: Knapsack, effort: Effort, start: np.ndarray) -> Optimum:
        """Where `start` ties for best, it is the one given."""
        if self.by == "weights":
            optimum = best_sum(knapsack, self.weighing.per_step, effort, start)
        else:
            goals = knapsack.gains[self.choice.chosen].sum(axis=0).astype(float)
            optimum = closest(knapsack, goals, self.weighing.space.scales, effort, start, tolerance=0)
        return replace(optimum, chosen=start) if self._ties(knapsack, start, optimum.chosen) else optimum

    def _ties(self, knapsack: Knapsack, start: np.ndarray, best: np.ndarray | None) -> bool:
        if not knapsack.allows(start[None])[0]:
            return False
        if best is None:
            return True
        if self.by == "weights":
            return self.weighing.lead(best, start) <= TIE
        return bool((knapsack.gains[best].sum(axis=0) == knapsack.gains[start].sum(axis=0)).all())

    def lead(self, chosen: np.ndarray, other: np.ndarray) -> float:
        """By how much one portfolio is better than another, as a share of the scales."""
        if self.by == "weights":
            return self.weighing.lead(chosen, other)
        space, own = self.weighing.space, self.choice.chosen
        return space.shortfall(other, own) - space.shortfall(chosen, own)


def steering_for(choice: Choice, effort: Effort) -> Steering:
    """By the weights, set or derived, only if the choice is the best under them."""
    steering = Steering(choice, weighing_for(choice.result, choice.chosen, choice.weights, effort), "weights")
    knapsack = choice.result.space.model.knapsack
    if choice.judgement.good and steering.best(knapsack, effort, choice.chosen).chosen is choice.chosen:
        return steering
    return replace(steering, by="choice")
