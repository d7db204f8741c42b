"""Ways to pick from a front: by weights, by goals, by spread, and by a step from one portfolio."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

import numpy as np

from solver.choice.space import Space
from solver.errors import InputError
from solver.text.names import counted

Basis = Literal["", "weights", "goals"]
USUAL_WEIGHT = 50.0  # of a criterion that has not been given one; the window's weights run from 0 to 100


@dataclass(frozen=True)
class Ranking:
    """`by` is "weights" or "goals", with one number for each criterion; "" leaves the front's order."""

    by: Basis = ""
    weights: tuple[float, ...] = ()
    goals: tuple[float | None, ...] = ()

    def in_use(self) -> "Ranking":
        """Only the numbers that decide the order. With none, it is no ranking."""
        if self.by == "weights" and any(self.weights):
            return Ranking("weights", weights=self.weights)
        if self.by == "goals" and any(goal is not None for goal in self.goals):
            return Ranking("goals", goals=self.goals)
        return Ranking()

    def order(self, space: Space) -> np.ndarray | None:
        """Positions, best first."""
        return _order(space, self.in_use())

    def best(self, space: Space, shown: np.ndarray) -> int:
        """The first of the shown portfolios, or without a ranking the balanced one."""
        order = self.order(space)
        return balanced(space, np.flatnonzero(shown)) if order is None else int(order[shown[order].argmax()])


@lru_cache(maxsize=1)  # the selection and the table both ask, after every change
def _order(space: Space, ranking: Ranking) -> np.ndarray | None:
    if ranking.by == "weights":
        return by_weights(space, ranking.weights)
    return by_goals(space, ranking.goals) if ranking.by else None


def check_numbers(kind: str, numbers: Sequence[float | None], criteria: int) -> None:
    """`kind` is "weights" or "goals"."""
    if len(numbers) != criteria:
        given_for = f"{counted(len(numbers), kind[:-1])} for {counted(criteria, 'criterion', 'criteria')}"
        raise InputError(f"There {'is' if len(numbers) == 1 else 'are'} {given_for}. Give one for each, in order.")
    given = [number for number in numbers if number is not None]
    if not all(map(math.isfinite, given)):
        raise InputError(f"The {kind} must be finite numbers.")
    if kind == "weights" and (min(given) < 0 or max(given) == 0):
        raise InputError("Weights must be 0 or more, and not all 0. Minimised criteria are turned round for you.")


def by_weights(space: Space, weights: Sequence[float]) -> np.ndarray:
    """Positions, best first, by the weighted sum of scaled criteria."""
    return np.argsort(-_weighted_sums(space, weights), kind="stable")


def by_goals(space: Space, goals: Sequence[float | None]) -> np.ndarray:
    """Positions, best first, by the largest scaled shortfall, and then by their sum.

    Unlike a weighted sum, this achievement function can put any portfolio of the front first.
    """
    return np.lexsort((-space.scores.sum(axis=1), _largest_shortfalls(space, goals)))


def lead(
    space: Space, weights: Sequence[float] | None, goals: Sequence[float | None] | None, first: int, other: int
) -> float:
    """By how much one position beats another, on the 0 to 1 scale of the weights or else of the goals."""
    scores = _weighted_sums(space, weights) / sum(weights) if weights else -_largest_shortfalls(space, goals or ())
    return float(scores[first] - scores[other])


def _weighted_sums(space: Space, weights: Sequence[float]) -> np.ndarray:
    return space.scores @ np.array(weights, float)


def _largest_shortfalls(space: Space, goals: Sequence[float | None]) -> np.ndarray:
    spans = space.scales * space.units[: space.criteria]
    asked = [(axis, goal) for axis, goal in enumerate(goals) if goal is not None and space.varies[axis]]
    shortfalls = [(goal - space.values[:, axis]) * space.signs[axis] / spans[axis] for axis, goal in asked]
    return np.max(shortfalls, axis=0) if asked else np.zeros(len(space))


def balanced(space: Space, among: np.ndarray) -> int:
    """The portfolio whose weakest criterion is strongest."""
    return int(among[space.merits[among, : space.criteria].min(axis=1).argmax()])


def representatives(space: Space, among: np.ndarray, count: int) -> np.ndarray:
    """The balanced portfolio, then each time the one farthest from all those picked."""
    if count >= len(among):
        return among
    merits = np.asfortranarray(space.merits[among, : space.criteria], np.float32)
    picked = [balanced(space, among)]
    distance = np.full(len(among), np.inf, np.float32)
    while len(picked) < count:
        last = int(np.searchsorted(among, picked[-1]))
        np.minimum(distance, np.square(merits - merits[last]).sum(axis=1), out=distance)
        distance[last] = -1
        picked.append(int(among[distance.argmax()]))
    return np.array(picked)


def more_of(space: Space, position: int, axis: int, shown: np.ndarray) -> int | None:
    """The nearest shown portfolio that is better on the axis."""
    better = np.flatnonzero(shown & space.better_on(axis, position))
    if not len(better):
        return None
    merits = space.merits[:, : space.criteria]
    return int(better[np.square(merits[better] - merits[position]).sum(axis=1).argmin()])
