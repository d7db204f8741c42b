"""The highest cost at which a project fits into a portfolio that is as good as the choice on every criterion."""

import math
from dataclasses import dataclass, replace
from decimal import ROUND_FLOOR, Context, Decimal
from fractions import Fraction

import numpy as np

from solver.choice.result import Result
from solver.model import Constraint, Knapsack, constraint
from solver.questions.contributions import Sum, cost_slopes, sums_of
from solver.questions.searching import Proof, proof_of, stopped, weakest
from solver.questions.words import items_of
from solver.search.optimum import Effort, Optimum, best_sum, closest
from solver.text.decimals import EXACT, plain

_SPARE_PLACES = 2  # a cost that no decimal can write is rounded down to this many more places than costs have


@dataclass(frozen=True)
class BreakEven:
    """While the proof is open, the cost is one that does fit, and a higher one may."""

    chosen: np.ndarray | None  # holds the project at that cost; None if no portfolio does, even when it is free
    cost: Decimal | None  # None with a portfolio where no cost is too high
    proof: Proof
    or_less: bool = False  # whether that portfolio holds it at every lower cost too
    at_most: Decimal | None = None  # while the proof is open: no higher cost fits
    round_cost: Decimal | None = None  # the cost, rounded down to few digits but still one that fits


@dataclass(frozen=True)
class _Bound:
    """The other items' `amounts`, and `slope` times the project's cost, add up to `room` or less. All in steps."""

    items: np.ndarray
    amounts: np.ndarray
    slope: Fraction
    room: Fraction

    def at(self, cost: Fraction) -> Constraint:
        return constraint(self.items, self.amounts, math.floor(self.room - self.slope * cost))

    def left(self, chosen: np.ndarray) -> Fraction:
        return self.room - int(self.amounts[chosen[self.items]].sum())


def break_even(
    result: Result, chosen: np.ndarray, project: int, effort: Effort, start: np.ndarray | None = None
) -> BreakEven | None:
    """The highest over its ways of being funded in full. None where a cost would give it other ways."""
    slopes, ways, remaining = cost_slopes(result, project), result.table.ways, effort.countdown()
    if slopes is None:
        return None
    items, sums = [item for item in ways.items(project) if ways.is_whole(item)], sums_of(result.front.problem)
    found = []
    for done, item in enumerate(items):
        bounds = _bounds(result, chosen, item, sums, slopes)
        found.append(_break_even(result, chosen, item, bounds, remaining(1 / (len(items) - done)), start))
    best = max(found, key=lambda each: (each.chosen is not None, each.cost is None, each.cost or 0))
    return best if len(found) == 1 else replace(best, proof=weakest(each.proof for each in found), at_most=None)


def _break_even(
    result: Result, chosen: np.ndarray, item: int, bounds: list[_Bound], effort: Effort, start: np.ndarray | None
) -> BreakEven:
    """Caps limit the cost from above, and floors, such as a department's least share, from below.

    The search makes the tightest cap as loose as it can, with the floors judged at a ceiling that the answer cannot
    exceed. If its portfolio misses a floor at the cost that the caps allow, that cost becomes the ceiling.
    """
    remaining, ways = effort.countdown(), result.table.ways
    project = int(ways.owner[item])
    caps = [bound for bound in bounds if bound.slope > 0]
    if start is None:
        start = chosen | ways.chosen([item])
    ceiling: Fraction | None = None
    proofs: list[Proof] = []
    at_most, exponent = None, result.space.model.cost.exponent
    while True:
        rows = [bound.at(Fraction(0)) for bound in bounds if bound.slope >= 0]
        rows += [bound.at(ceiling) for bound in bounds if bound.slope < 0 and ceiling is not None]
        knapsack = replace(result.space.model.knapsack, rows=tuple(rows))
        for own in ways.items(project):
            knapsack = knapsack.fixing(own, own in (project, item))
        optimum = _most_room(knapsack, caps, remaining(), start)
        proofs.append(proof_of(optimum))
        if (found := optimum.chosen) is None:
            break
        if not caps:
            return BreakEven(found, None, "exact")
        cost = min(cap.left(found) / cap.slope for cap in caps)
        if proofs.count("open") == 1 and 0 < optimum.within < math.inf:
            at_most = _decimal(Fraction(math.ceil(cost + Fraction(optimum.within))), exponent)
        if all(bound.slope * cost <= bound.left(found) for bound in bounds):
            or_less = cost > 0 and all(bound.left(found) >= 0 for bound in bounds)
            floors = [bound.left(found) / bound.slope for bound in bounds if bound.slope < 0]
            today, exact = Fraction(result.front.problem.costs[project]), _decimal(cost, exponent)
            least = max([*floors, today if today <= cost else Fraction(0)])
            return BreakEven(found, exact, weakest(proofs), or_less, at_most, _rounded_down(exact, least))
        if stopped(effort) or remaining().time_limit == 0:
            proofs.append("open")
            break
        ceiling = cost
    return BreakEven(None, None, weakest(proofs))


def _bounds(
    result: Result, chosen: np.ndarray, item: int, sums: list[Sum], slopes: list[dict[int, Fraction]]
) -> list[_Bound]:
    problem, model, project = result.front.problem, result.space.model, int(result.table.ways.owner[item])
    taken, own = list({project, item}), result.table.ways.items(project)
    bounds = []
    for at, (each, moves) in enumerate(zip(sums, slopes, strict=True)):
        if each.owner is None:
            steps, exponent = -model.knapsack.gains[:, at], model.criteria[at].exponent
            most = Fraction(int(steps[chosen].sum()))
        elif each.most is not None:
            column = each.in_steps(len(chosen))
            steps, exponent = column.steps, column.exponent
            most = Fraction(each.most.scaleb(-exponent, EXACT))
        else:
            continue
        slope = sum(moves.get(one, 0) for one in taken) / Fraction(10) ** exponent
        when_free = int(steps[taken].sum()) - slope * Fraction(problem.costs[project])
        others = np.array([other for other in items_of(steps) if other not in own], np.int64)
        bounds.append(_Bound(others, steps[others], slope, most - when_free))
    return bounds


def _most_room(knapsack: Knapsack, caps: list[_Bound], effort: Effort, start: np.ndarray) -> Optimum:
    """The portfolio under which the caps allow the highest cost. Its `within` is a cost too."""
    savings = np.zeros((len(start), max(1, len(caps))), np.int64)
    for column, cap in enumerate(caps):
        savings[cap.items, column] = -cap.amounts
    knapsack = knapsack.with_gains(savings)
    slopes = np.array([float(cap.slope) for cap in caps] or [1.0])
    if len(caps) < 2:
        optimum = best_sum(knapsack, np.ones(1), effort, start)
        return replace(optimum, within=optimum.within / slopes[0])
    # A cap's shortfall from the goal of using all of its room is then minus the cost that it allows, scaled.
    size = max(1.0, float(np.abs(savings).sum(axis=0).max())) / slopes.max()
    goals = np.array([-float(cap.room) for cap in caps])
    optimum = closest(knapsack, goals, slopes * size, effort, start, tolerance=0)
    return replace(optimum, within=optimum.within * size)


def _rounded_down(cost: Decimal, least: Fraction) -> Decimal:
    """To three digits, or to as many more as keep it at `least` or above."""
    shorter = (Context(digits, ROUND_FLOOR).plus(cost) for digits in range(3, len(cost.as_tuple().digits)))
    return next((Decimal(plain(each)) for each in shorter if Fraction(each) >= least), cost)


def _decimal(cost: Fraction, exponent: int) -> Decimal:
    quotient = EXACT.divide(cost.numerator, cost.denominator)
    if quotient != cost:
        places = max(0, -exponent) + _SPARE_PLACES
        quotient = Decimal(math.floor(cost * 10**places)).scaleb(-places, EXACT)
    return Decimal(plain(quotient))
