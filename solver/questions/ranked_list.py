"""The usual method as a baseline: fund down a ranking for as long as the money lasts."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

import numpy as np

from solver.choice.judgement import Judgement, judgement_of
from solver.choice.result import Result
from solver.errors import InputError
from solver.questions.growing_plan import GrowingPlan
from solver.questions.searching import Proof, proof_of, weakest
from solver.questions.words import changes, items_of
from solver.search.optimum import Effort, best_sum, closest
from solver.table.edits import locks_of
from solver.table.table import RankedBy, Table
from solver.text.amounts import percent
from solver.text.names import counted, isolated, listing
from solver.text.numbers import is_missing


@dataclass(frozen=True, eq=False)
class RankedList:
    result: Result
    title: str  # what it ranks by
    chosen: np.ndarray
    judgement: Judgement
    same_for_less: np.ndarray | None  # the cheapest portfolio that is as good on every criterion
    more_for_same: np.ndarray | None  # for no more money, the one that gains most on its weakest criterion
    proof: Proof


def ranked_title(table: Table, by: RankedBy) -> str:
    return isolated(table.column(by.column).name) + " ÷ cost" * by.per_cost + ", lowest first" * by.lowest_first


def ranking_order(table: Table, by: RankedBy) -> list[int]:
    """The projects, best first and ties by row. Those without a number come last."""
    costs, keys = table.values(table.cost_column), []
    for row, cost, text in zip(table.item_at, costs, table.active_texts(by.column), strict=True):
        score = table.readings(by.column)[table.row_at[row]]
        if isinstance(score, str) and not is_missing(text):
            raise InputError(f'{table.label(row)}, column "{table.column(by.column).name}": {score}. Rank by numbers.')
        keys.append((2, Fraction(0)) if isinstance(score, str) else _key(score, cost, by))
    return sorted(range(len(keys)), key=keys.__getitem__)


def _key(score: Decimal, cost: Decimal, by: RankedBy) -> tuple[int, Fraction]:
    sign = 1 if by.lowest_first else -1
    if by.per_cost and cost <= 0:
        return -1, sign * Fraction(score)
    return 0, sign * Fraction(score) / (Fraction(cost) if by.per_cost else 1)


def fund_down(result: Result, by: RankedBy) -> np.ndarray:
    """The locked-in projects, and then each in turn, with what it requires, that still fits every cap."""
    order = ranking_order(result.table, by)
    plan = GrowingPlan(result, order)
    locked = {result.item_at.get(row) for row, lock in locks_of(result.table).items() if lock == "include"}
    for project in order:
        if project in locked:
            plan.take(project, even_over_a_cap=True)
    for project in order:
        plan.take(project)
    return plan.chosen


def ranked_list(result: Result, by: RankedBy, effort: Effort) -> RankedList:
    """Each of its two searches has the effort's whole time limit."""
    chosen, space = fund_down(result, by), result.space
    knapsack, costs = space.model.knapsack, space.model.cost.steps
    totals, rivals = knapsack.gains[chosen].sum(axis=0), space.chosen[space.at_least_as_good(space.steps_of(chosen))]
    start = rivals[(rivals @ costs).argmin()] if len(rivals) else chosen
    as_good = knapsack.at_least(totals)
    cheapest = best_sum(as_good.with_gains(-costs[:, None]), np.ones(1), effort, start)
    title, judgement = ranked_title(result.table, by), judgement_of(result, chosen)
    if cheapest.chosen is None:
        return RankedList(result, title, chosen, judgement, None, None, proof_of(cheapest))
    no_dearer = knapsack.with_row(costs, int(costs[chosen].sum()))
    best = closest(no_dearer, totals.astype(float), space.scales, effort, cheapest.chosen)
    more = best.chosen if best.chosen is not None and as_good.allows(best.chosen[None])[0] else None
    return RankedList(result, title, chosen, judgement, cheapest.chosen, more, weakest(map(proof_of, (cheapest, best))))


def ranked_sentences(ranked: RankedList, choice: np.ndarray | None = None) -> list[str]:
    """What can be gained over the ranked list, and then how the choice compares with it."""
    result, chosen = ranked.result, ranked.chosen
    cost = result.cost_of(chosen)
    funded = counted(result.count(chosen), "project")
    said = [f"Going down the ranking by {ranked.title} funds {funded} for {result.money(cost)}."]
    if not ranked.judgement.feasible:
        said.append(f"That does not fit. {ranked.judgement.first_faults}.")
    gains = [] if ranked.more_for_same is None else _with_shares(result, chosen, ranked.more_for_same)[0]
    saved = Decimal(0) if ranked.same_for_less is None else cost - result.cost_of(ranked.same_for_less)
    if gains:
        said.append(f"The same money can buy {listing(gains)}, with nothing lost.")
    if saved > 0:
        share = percent(saved / abs(cost or Decimal(1)))
        said.append(f"The same results can be had for {result.money(saved)} less ({share}).")
    if ranked.proof == "open" and (gains or saved > 0):
        said.append("The search ended early, so the gain may be larger.")
    if ranked.judgement.feasible and not gains and saved <= 0:
        found = "No plan that was found" if ranked.proof == "open" else "No plan"
        said.append(f"The ranking is as good here. {found} gives more for that money, or the same for less.")
    if choice is not None:
        gained, lost = _with_shares(result, chosen, choice)
        sides = [f"{verb} {listing(words)}" for verb, words in (("gains", gained), ("gives up", lost)) if words]
        said.append(f"Against the ranking, this plan {', and '.join(sides) or 'has the same totals'}.")
    return said


def _with_shares(result: Result, before: np.ndarray, after: np.ndarray) -> list[list[str]]:
    """The gains and the losses, each with its share of the total before."""
    old, new = result.totals_of(before), result.totals_of(after)
    shares = {at: f" ({percent(abs((new[at] - old[at]) / old[at]))})" for at in items_of(np.array(old) != 0)}
    return [[words + shares.get(at, "") for at, words in side.items()] for side in changes(result, before, after)]
