"""Why each project is left out, as far as arithmetic on the choice proves it. Nothing is searched."""

from collections import defaultdict
from decimal import Decimal

import numpy as np

from solver.decimals import EXACT, total
from solver.model import BUDGET
from solver.names import counted, isolated, listing
from solver.project.result import Result
from solver.questions.sums import Sum, sums_of
from solver.questions.words import brief_name, cost_of, items_of, money


def unfunded_reasons(result: Result, chosen: np.ndarray) -> dict[int, str]:
    """A sentence for each item that the choice lacks."""
    funded = set(items_of(chosen))
    forbidding: dict[int, Sum] = {}
    blocking: dict[int, list[Sum]] = defaultdict(list)
    for limit in sums_of(result.front.problem):
        if limit.most is None:
            continue
        left = EXACT.subtract(limit.most, limit.over(limit.amounts.keys() & funded))
        widest = EXACT.subtract(limit.most, total(amount for amount in limit.amounts.values() if amount < 0))
        for item, amount in limit.amounts.items():
            if amount <= 0:
                continue
            if amount > widest:
                forbidding.setdefault(item, limit)
            elif amount > left:
                blocking[item].append(limit)

    reasons = {}
    for item in items_of(~chosen):
        if item in forbidding:
            reasons[item] = _forbidden(result, forbidding[item])
        elif item in blocking:
            reasons[item] = _blocked(result, chosen, item, blocking[item])
        else:
            reasons[item] = _passed_over(result, item)
    return reasons


def _forbidden(result: Result, limit: Sum) -> str:
    if limit.owner in (BUDGET, None):
        return "It costs more than the whole budget."
    return f'It is ruled out by "{result.front.problem.rules[limit.owner]}".'


def _blocked(result: Result, chosen: np.ndarray, item: int, limits: list[Sum]) -> str:
    problem = result.front.problem
    for limit in limits:
        if limit.owner == BUDGET or limit.most not in (0, 1):
            continue
        others = {other: amount for other, amount in limit.amounts.items() if other != item}
        if limit.most == 0 and limit.amounts[item] == 1 and list(others.values()) == [-1]:
            return f"It needs {brief_name(result, *others)}, which is not funded."
        if limit.most == 1 and set(limit.amounts.values()) == {1}:
            rival = next(other for other in others if chosen[other])
            return f"{brief_name(result, rival)} is funded instead, and only one of them may be."

    if limits[0].owner == BUDGET and problem.budget is not None:
        left = max(Decimal(0), EXACT.subtract(problem.budget, cost_of(result, chosen)))
        reason = f"It costs more than the {money(result, left)} left" if left else "The budget is used up"
    else:
        rules = dict.fromkeys(f'"{problem.rules[limit.owner]}"' for limit in limits if limit.owner is not None)
        reason = f"Adding it would break {listing(list(rules), most=2)}"
    return f"{reason}{_outdone(result, chosen, item, limits)}."


def _outdone(result: Result, chosen: np.ndarray, item: int, limits: list[Sum]) -> str:
    """Only projects that draw on the same limits count, and none that draws more."""
    knapsack = result.space.model.knapsack
    cheaper = np.flatnonzero(chosen & (knapsack.costs <= knapsack.costs[item]))
    better = cheaper[(knapsack.gains[cheaper] >= knapsack.gains[item]).all(axis=1)].tolist()
    for limit in limits:
        better = [other for other in better if 0 < limit.amounts.get(other, Decimal(0)) <= limit.amounts[item]]
    if not better:
        return ""
    if len(better) == 1:
        return f"; {brief_name(result, better[0])} is funded, costs no more and is as good on every criterion"
    return f"; {counted(len(better), 'funded project')} each cost no more and are as good on every criterion"


def _passed_over(result: Result, item: int) -> str:
    gains = result.space.model.knapsack.gains[item]
    worse = [isolated(result.space.axes[axis].name) for axis in items_of(gains < 0)]
    if worse:
        return f"It would fit, but would worsen {listing(worse)}."
    return "It would fit, and would lose nothing." if gains.any() else "It would fit, but adds to no criterion."
