"""Answers on demand. Each searches the whole problem, and adds what it finds to a partial front."""

from solver.text.amounts import percent_at_most
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

import numpy as np

from solver.choice import ranking
from solver.choice.filters import Filters
from solver.choice.margins import beaten_by_at_most, rounded_up
from solver.choice.space import Space
from solver.front import Front
from solver.model import Knapsack
from solver.search.optimum import Effort, Optimum, best_sum, closest
from solver.search.solving import merged, search_part
from solver.text.decimals import readable
from solver.text.names import counted, isolated

_STRIDE = 0.02  # of the range: the least that More asks for, where so much can be had
_MOST_RESCALINGS = 12


@dataclass(frozen=True)
class Answer:
    """`within` is how far a feasible portfolio might still beat `chosen`, on the 0 to 1 scale of the ranking."""

    front: Front
    chosen: np.ndarray | None  # (items,) of bool
    sentence: str
    within: float = math.inf
    exact: bool = True  # False where the claim rests on the tolerances of HiGHS
    efficient: bool = False  # whether it is proven exactly that nothing beats `chosen`


def best_for_weights(space: Space, weights: Sequence[float], effort: Effort) -> Answer:
    shares = np.array(weights, float) / sum(weights)

    def search(space: Space, start: np.ndarray, effort: Effort) -> Optimum:
        return best_sum(space.model.knapsack, shares / space.ranges, effort, start)

    answer = _first_of_all(space, lambda space: ranking.by_weights(space, weights), search, effort)
    return _claiming(replace(answer, efficient=answer.exact and not answer.within), "the best for these weights")


def closest_to_goals(space: Space, goals: Sequence[float | None], effort: Effort) -> Answer:
    wanted = np.array(goals, float) / space.units[: space.criteria] * space.model.signs

    def search(space: Space, start: np.ndarray, effort: Effort) -> Optimum:
        varies = (space.best != space.worst)[: space.criteria]
        asked = np.where(varies, wanted, np.nan) if (varies & ~np.isnan(wanted)).any() else wanted
        return closest(space.model.knapsack, asked, space.ranges, effort, start)

    answer = _first_of_all(space, lambda space: ranking.by_goals(space, goals), search, effort)
    return _claiming(answer, "the closest to these goals")


def _first_of_all(
    space: Space,
    order: Callable[[Space], np.ndarray],
    search: Callable[[Space, np.ndarray, Effort], Optimum],
    effort: Effort,
) -> Answer:
    """A ranking scales by the list's range, so a find that moves the range is searched for again."""
    remaining = effort.countdown()
    for _ in range(_MOST_RESCALINGS):
        optimum = search(space, space.chosen[order(space)[0]], remaining())
        assert optimum.chosen is not None
        before, space = space, Space(merged(space.front, optimum.chosen[None]))
        if np.array_equal(before.ranges, space.ranges):
            return Answer(space.front, space.chosen[order(space)[0]], "", optimum.within, optimum.exact)
    return Answer(space.front, space.chosen[order(space)[0]], "")


def _claiming(answer: Answer, title: str) -> Answer:
    if not answer.within:
        claim = f"Proven {title}, among all possible portfolios."
    elif math.isfinite(answer.within):
        claim = f"Proven {title} to within {percent_at_most(answer.within)} of the range, among all possible portfolios."
    else:
        claim = f"Of those found, this is {title}. The search ended before it proved more."
    return replace(answer, sentence=claim + _doubt(answer))


def _doubt(claim: Answer | Optimum) -> str:
    return "" if claim.exact else " This rests on the tolerances of a numerical solver."


def more_of(space: Space, chosen: np.ndarray, axis: int, effort: Effort) -> Answer:
    """The portfolio that is a stride better on a criterion and gives up least on the others."""
    knapsack, spans, remaining = space.model.knapsack, space.ranges, effort.countdown()
    totals, name = chosen @ knapsack.gains, isolated(space.axes[axis].name)
    alone = np.arange(space.criteria) == axis
    listed = space.steps[:, : space.criteria] * space.model.signs
    top = best_sum(knapsack, alone / spans, remaining(0.4), space.chosen[listed[:, axis].argmax()])
    assert top.chosen is not None
    most = int(top.chosen @ knapsack.gains[:, axis])
    if most <= totals[axis]:
        claim = (
            f"No portfolio does better on {name}." if not top.within else f"None better on {name} was found in time."
        )
        return Answer(space.front, None, claim + _doubt(top), top.within, top.exact)
    floor = min(most, int(totals[axis]) + math.ceil(_STRIDE * spans[axis]))
    shortfalls = np.where(
        listed[:, axis] >= floor, ((totals - listed) / spans)[:, ~alone].max(axis=1, initial=-1), np.inf
    )
    optimum = top
    if space.criteria > 1:
        start = space.chosen[shortfalls.argmin()] if np.isfinite(shortfalls.min()) else top.chosen
        part = knapsack.at_least([floor if own else None for own in alone])
        optimum = closest(part, np.where(alone, np.nan, totals), spans, remaining(), start)
    claim = f"No portfolio does this well on {name} and gives up less"
    ending = f" (to within {percent_at_most(optimum.within)} of the range)." if optimum.within else "."
    return replace(_adding(space, optimum), sentence=claim + ending + _doubt(optimum))


def beat(space: Space, chosen: np.ndarray, effort: Effort) -> Answer:
    """Whether a portfolio can be beaten. The answer's `chosen` is the one that beats it, or else itself."""
    knapsack = space.model.knapsack
    totals = chosen @ knapsack.gains
    rivals = np.flatnonzero(space.at_least_as_good(space.steps_of(chosen)))
    start = space.chosen[rivals[space.merits[rivals, : space.criteria].sum(axis=1).argmax()]] if len(rivals) else chosen
    optimum = best_sum(knapsack.at_least(totals), 1 / (space.criteria * space.ranges), effort, start)
    proven, doubt = optimum.exact and not optimum.within, _doubt(optimum)
    if optimum.chosen is not None and (optimum.chosen @ knapsack.gains > totals).any():
        claim = "It can be beaten: this portfolio is as good on every criterion, and better on at least one."
        return replace(_adding(space, optimum), sentence=claim, efficient=proven)
    if optimum.chosen is not None and not knapsack.allows(chosen[None])[0]:
        claim = "It breaks the budget or a rule, but this portfolio keeps them and has the same totals."
        return replace(_adding(space, optimum), sentence=claim, efficient=proven)
    if not optimum.within:
        claim = f"Proven: no portfolio beats it.{doubt}"
    elif math.isfinite(optimum.within):
        share = percent_at_most(optimum.within)
        claim = f"Nothing that beats it was found in time. Any that does gains at most {share} of the average range."
        claim += doubt
    else:
        claim = "Nothing that beats it was found in time, and nothing is proven."
    feasible = optimum.chosen is not None
    front = merged(space.front, chosen[None]) if feasible else space.front
    return Answer(front, chosen, claim, optimum.within, optimum.exact, proven and feasible)


def _adding(space: Space, optimum: Optimum) -> Answer:
    """Where a listed portfolio is as good as the find, the answer is that one."""
    assert optimum.chosen is not None
    space = Space(merged(space.front, optimum.chosen[None]))
    position = space.at_least_as_good(space.steps_of(optimum.chosen)).argmax()
    return Answer(space.front, space.chosen[position], "", optimum.within, optimum.exact)


def search_inside(space: Space, filters: Filters, current: np.ndarray | None, effort: Effort) -> Answer:
    """Search the part that the filters show. `current` is the current plan's totals; `within` is 0 if it completes."""
    found, margins, complete = search_part(space.front, _part_of(space, filters, current), effort)
    after = Space(merged(space.front, found))
    shown = counted(int(replace(filters, few=None).shown(after, current).sum()), "portfolio")
    if complete and not len(found):
        return Answer(after.front, None, "Proven: no portfolio lies inside these filters.", 0)
    if complete:
        return Answer(after.front, None, f"Complete inside these filters: {shown}. Any other is matched or beaten.", 0)
    margin = beaten_by_at_most(space, margins, "No portfolio inside them")
    return Answer(after.front, None, f"{shown} inside these filters. {margin}")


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
