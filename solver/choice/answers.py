"""Answers on demand. Each searches the whole problem, and adds what it finds to a partial front."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from solver.choice import ranking
from solver.choice.filters import Filters
from solver.choice.findings import Claim
from solver.choice.space import Space
from solver.front import Front
from solver.model import Knapsack
from solver.search.optimum import Effort, Optimum, best_sum, closest
from solver.search.solving import merged, search_part

_STRIDE = 0.02  # of the range: the least that More asks for, where so much can be had


@dataclass(frozen=True)
class Answer:
    front: Front
    chosen: np.ndarray | None  # (items,) of bool
    claim: Claim
    efficient: bool = False  # whether it is proven exactly that nothing beats `chosen`


def best_for_weights(space: Space, weights: Sequence[float], effort: Effort) -> Answer:
    shares, start = np.array(weights, float) / sum(weights), space.chosen[ranking.by_weights(space, weights)[0]]
    optimum = best_sum(space.model.knapsack, shares / space.scales, effort, start)
    after = _with_find(space, optimum)
    claim = Claim("weights", optimum.within, optimum.exact)
    return Answer(
        after.front, after.chosen[ranking.by_weights(after, weights)[0]], claim, optimum.exact and not optimum.within
    )


def closest_to_goals(space: Space, goals: Sequence[float | None], effort: Effort) -> Answer:
    wanted = np.array(goals, float) / space.units[: space.criteria] * space.model.signs
    optimum = closest(
        space.model.knapsack, wanted, space.scales, effort, space.chosen[ranking.by_goals(space, goals)[0]]
    )
    after = _with_find(space, optimum)
    return Answer(
        after.front, after.chosen[ranking.by_goals(after, goals)[0]], Claim("goals", optimum.within, optimum.exact)
    )


def more_of(space: Space, chosen: np.ndarray, axis: int, effort: Effort) -> Answer:
    """The portfolio that is a stride better on a criterion and gives up least on the others."""
    knapsack, scales, remaining = space.model.knapsack, space.scales, effort.countdown()
    totals, alone = chosen @ knapsack.gains, np.arange(space.criteria) == axis
    listed = space.steps[:, : space.criteria] * space.model.signs
    top = best_sum(knapsack, alone / scales, remaining(0.4), space.chosen[listed[:, axis].argmax()])
    assert top.chosen is not None
    most = int(top.chosen @ knapsack.gains[:, axis])
    if most <= totals[axis]:
        return Answer(space.front, None, Claim("most", top.within, top.exact, axis))

    floor = min(most, int(totals[axis]) + math.ceil(_STRIDE * scales[axis]))
    losses = ((totals - listed) / scales)[:, ~alone].max(axis=1, initial=-1)
    shortfalls = np.where(listed[:, axis] >= floor, losses, np.inf)
    optimum = top
    if space.criteria > 1:
        start = space.chosen[shortfalls.argmin()] if np.isfinite(shortfalls.min()) else top.chosen
        part = knapsack.at_least([floor if own else None for own in alone])
        optimum = closest(part, np.where(alone, np.nan, totals), scales, remaining(), start)
    return _adding(space, optimum, Claim("more", optimum.within, optimum.exact, axis))


def beat(space: Space, chosen: np.ndarray, effort: Effort) -> Answer:
    """Whether a portfolio can be beaten. The answer's `chosen` is the one that beats it, or else itself."""
    knapsack = space.model.knapsack
    totals = chosen @ knapsack.gains
    rivals = np.flatnonzero(space.at_least_as_good(space.steps_of(chosen)))
    start = space.chosen[rivals[space.scores[rivals].sum(axis=1).argmax()]] if len(rivals) else chosen
    optimum = best_sum(knapsack.at_least(totals), 1 / (space.criteria * space.scales), effort, start)
    proven, feasible = optimum.exact and not optimum.within, knapsack.allows(chosen[None])[0]
    if optimum.chosen is not None and ((better := (optimum.chosen @ knapsack.gains > totals).any()) or not feasible):
        return replace(
            _adding(space, optimum, Claim("beaten" if better else "matched", optimum.within)), efficient=proven
        )
    front = merged(space.front, chosen[None]) if feasible else space.front
    return Answer(front, chosen, Claim("unbeaten", optimum.within, optimum.exact), bool(proven and feasible))


def _with_find(space: Space, optimum: Optimum) -> Space:
    assert optimum.chosen is not None
    return Space(merged(space.front, optimum.chosen[None]))


def _adding(space: Space, optimum: Optimum, claim: Claim) -> Answer:
    """Where a listed portfolio is as good as the find, the answer is that one."""
    assert optimum.chosen is not None
    space = _with_find(space, optimum)
    return Answer(space.front, space.chosen[space.at_least_as_good(space.steps_of(optimum.chosen)).argmax()], claim)


def search_inside(space: Space, filters: Filters, current: np.ndarray | None, effort: Effort) -> Answer:
    """Search the part that the filters show. `current` is the current plan's totals; `within` is 0 if it completes."""
    found, margins, complete = search_part(space.front, _part_of(space, filters, current), effort)
    after = Space(merged(space.front, found))
    if complete and not len(found):
        return Answer(after.front, None, Claim("empty", 0))
    count = int(replace(filters, few=None).shown(after, current).sum())
    return Answer(after.front, None, Claim("inside", 0 if complete else math.inf, count=count, margins=margins))


def _part_of(space: Space, filters: Filters, current: np.ndarray | None) -> Knapsack:
    part = space.model.knapsack
    for bounds in filters.ranges:
        (low, high), axis = bounds.bounds(), space.axes[bounds.axis]
        ends = {
            1: None if low is None else axis.column.ceiling(low),
            -1: None if high is None else -axis.column.floor(high),
        }
        for sign, floor in ends.items():
            if floor is not None and sign == axis.sign and bounds.axis < space.criteria:
                part = part.at_least([floor if k == bounds.axis else None for k in range(space.criteria)])
            elif floor is not None:
                part = part.with_row(-sign * axis.column.steps, -floor)
    for holding in filters.holdings:
        part = part.fixing(holding.item, holding.held)
    if filters.beats_current and current is not None:
        part = part.at_least(current[: space.criteria] * space.model.signs)
    return part
