"""Why each project is left out, as far as the rules and the portfolios already found prove it."""

from collections import defaultdict
from decimal import Decimal
from weakref import WeakKeyDictionary

import numpy as np

from solver.choice.result import Result
from solver.model import BUDGET, Knapsack
from solver.questions.contributions import Sum, sums_of
from solver.questions.words import brief_name, changes, cost_of, items_of, money
from solver.search.optimum import Effort, best_sum
from solver.text.decimals import EXACT, total
from solver.text.names import counted, isolated, listing

_SECONDS = 3.0  # for all the searches that ask whether a project can be funded at all
_IMPOSSIBLE: WeakKeyDictionary[Result, set[int]] = WeakKeyDictionary()  # a preview asks again at every key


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

    reasons, nearest = {}, _nearest_holders(result, chosen)
    for item in items_of(~chosen):
        if item in forbidding:
            reasons[item] = _forbidden(result, forbidding[item])
            continue
        if item not in nearest and item in _impossible(result):
            reasons[item] = "No portfolio that funds it can keep to the budget and rules."
            continue
        limits = blocking.get(item, [])
        said = [_tied_to(result, chosen, item, limits) if limits else _passed_over(result, item)]
        if item in nearest:
            said.append(_price(result, chosen, nearest[item]))
        elif not said[0] and result.front.status == "complete":
            beaten = "Every portfolio with it is beaten or matched by one without it"
            said.append(f"{beaten}{_outdone(result, chosen, item, limits)}.")
        elif not said[0]:
            said += ["No portfolio found funds it.", _blocked(result, chosen, item, limits)]
        reasons[item] = " ".join(filter(None, said))
    return reasons


def _nearest_holders(result: Result, chosen: np.ndarray) -> dict[int, np.ndarray]:
    """For each item that a listed portfolio holds, the one whose largest shortfall from the choice is least."""
    space = result.space
    if not len(space):
        return {}
    losses = ((space.steps_of(chosen) - space.steps) * space.signs)[:, : space.criteria] / space.ranges
    order = np.lexsort((losses.sum(axis=1), losses.max(axis=1)))
    first = order[space.chosen[order].argmax(axis=0)].tolist()
    return {item: space.chosen[at] for item, at in enumerate(first) if space.chosen[at, item]}


def _price(result: Result, chosen: np.ndarray, other: np.ndarray) -> str:
    gained, lost = changes(result, chosen, other)
    if not lost:
        return f"A portfolio with it is {'better than' if gained else 'as good as'} the proposal."
    names = listing([isolated(result.space.axes[at].name) for at in gained])
    gain = f", for a gain on {names}" if names else ""
    return f"The nearest listed portfolio with it means {listing(list(lost.values()))}{gain}."


def _impossible(result: Result) -> set[int]:
    """The items that no feasible portfolio holds, as far as a short search proves it. The dearest are tried first."""
    if result not in _IMPOSSIBLE:
        knapsack, remaining = result.space.model.knapsack, Effort(_SECONDS, threads=1).countdown()
        nothing = np.zeros_like(knapsack.costs)
        aimless = Knapsack(nothing[:, None], nothing, knapsack.rows)
        held, impossible = np.asarray(result.space.chosen.any(axis=0)), set()
        for item in np.argsort(-knapsack.costs, kind="stable").tolist():
            if held[item] or remaining().time_limit == 0 or knapsack.allows(np.arange(len(held))[None] == item)[0]:
                continue
            optimum = best_sum(aimless.fixing(item, True), np.ones(1), remaining(0.25))
            if optimum.chosen is not None:
                held |= optimum.chosen
            elif not optimum.within:
                impossible.add(item)
        _IMPOSSIBLE[result] = impossible
    return _IMPOSSIBLE[result]


def _forbidden(result: Result, limit: Sum) -> str:
    if limit.owner in (BUDGET, None):
        return "It costs more than the whole budget."
    return f'It is ruled out by "{result.front.problem.rules[limit.owner]}".'


def _tied_to(result: Result, chosen: np.ndarray, item: int, limits: list[Sum]) -> str:
    """The other project on which its fate hangs, if there is one."""
    for limit in limits:
        if limit.owner == BUDGET or limit.most not in (0, 1):
            continue
        others = {other: amount for other, amount in limit.amounts.items() if other != item}
        if limit.most == 0 and limit.amounts[item] == 1 and list(others.values()) == [-1]:
            return f"It needs {brief_name(result, *others)}, which is not funded."
        if limit.most == 1 and set(limit.amounts.values()) == {1}:
            rival = next(other for other in others if chosen[other])
            return f"{brief_name(result, rival)} is funded instead, and only one of them may be."
    return ""


def _blocked(result: Result, chosen: np.ndarray, item: int, limits: list[Sum]) -> str:
    problem = result.front.problem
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
