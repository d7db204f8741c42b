"""Funds, start years and levels, as the engine sees them: extra items, and a tie key that is not the budget's row."""

from fractions import Fraction
from functools import cache

import numpy as np
import pytest

from solver.labeling import single
from solver.labeling.anytime import AnytimeSearch
from solver.labeling.overview.interim import Interim
from solver.labeling.presolve.structure import decide
from solver.labeling.runtime.control import Control
from solver.model import WAYS, Knapsack, constraint
from solver.search.optimum import Effort, best_sum, closest, conflict, relaxed_extremes
from tests.solver.labeling.ways import every_portfolio, feasible, knapsack_with_ways


@cache
def case(seed):
    knapsack, options = knapsack_with_ways(seed, criteria=2 + seed % 2)
    every = every_portfolio(knapsack, options)
    cheapest = {}
    for totals, cost in zip((every @ knapsack.gains).tolist(), (every @ knapsack.costs).tolist(), strict=True):
        cheapest[tuple(totals)] = min(cost, cheapest.get(tuple(totals), cost))
    return knapsack, cheapest


def test_a_project_and_its_ways_are_one_decision_whatever_their_number():
    knapsack, options = knapsack_with_ways(1, projects=300, most_ways=61)
    decisions = decide(knapsack, Control())
    found = [decisions.options_of(at) for at in range(len(decisions))]
    assert sum(own in found for own in options) >= 294
    assert len(decisions.rows) <= 7


def test_the_front_has_the_lowest_tie_keys():
    for seed in range(40):
        knapsack, cheapest = case(seed)
        points = np.array(list(cheapest))
        front = {point: cost for point, cost in cheapest.items() if (points >= point).all(axis=1).sum() == 1}
        with Effort().pool() as pool:
            search = AnytimeSearch(Interim(knapsack, pool, None, None), np.inf)
            list(search.run())
        assert feasible(knapsack, search.found).all()
        assert {tuple(chosen @ knapsack.gains): chosen @ knapsack.costs for chosen in search.found} == front


@pytest.mark.parametrize("question", ["goals", "weights", "one weight"])
@pytest.mark.parametrize("method", ["labeling", "branching"])
def test_single_answers_break_ties_exactly(question, method, monkeypatch):
    if method == "branching":
        monkeypatch.setattr(single, "SMALL", 0)
    for seed in range(40):
        knapsack, cheapest = case(seed)
        count, random = knapsack.gains.shape[1], np.random.default_rng(seed)
        spans, goals = random.choice([3, 7, 21], count), random.integers(0, 12, count)
        if question == "one weight":
            spans = np.maximum(np.abs(knapsack.gains).sum(axis=0), 1)

        def rank(totals, cost, spans=spans, goals=goals):
            shortfall = max(Fraction(int(g - t), int(s)) for g, t, s in zip(goals, totals, spans, strict=True))
            first = {"goals": shortfall, "weights": 0, "one weight": -totals[0]}[question]
            return first, -sum(Fraction(int(t), int(s)) for t, s in zip(totals, spans, strict=True)), cost

        if question == "goals":
            optimum = closest(knapsack, goals.astype(float), spans.astype(float), Effort())
        else:
            optimum = best_sum(knapsack, 1 / spans if question == "weights" else np.eye(count)[0], Effort())
        assert (optimum.within, optimum.exact, optimum.chosen is None) == (0, True, not cheapest)
        if cheapest:
            assert feasible(knapsack, optimum.chosen[None])[0]
            best = min(rank(*each) for each in cheapest.items())
            found = rank(optimum.chosen @ knapsack.gains, optimum.chosen @ knapsack.costs)
            assert found == best if method == "labeling" else found[:2] == best[:2], seed


def test_unproven_portfolios_have_no_needless_delay():
    knapsack, options = knapsack_with_ways(3, projects=80, criteria=3, rules=False)
    with Effort().pool() as pool:
        interim = Interim(knapsack, pool, None, None)
        interim.update(interim.known, pool)
    hurried = best_sum(knapsack, np.ones(3), Effort(0)).chosen
    portfolios = np.vstack([interim.overview.chosen, hurried])
    assert len(portfolios) > 10
    assert feasible(knapsack, portfolios).all()
    for own in options:
        for option in own[1:]:
            moved = portfolios.copy()
            moved[:, [each[-1] for each in own[1:]]] = False
            moved[:, option] = True
            same = (moved @ knapsack.gains == portfolios @ knapsack.gains).all(axis=1)
            assert not (same & (moved @ knapsack.costs < portfolios @ knapsack.costs) & feasible(knapsack, moved)).any()


def test_a_conflict_keeps_the_rows_of_the_ways_and_never_lists_them():
    knapsack, options = knapsack_with_ways(3, rules=False)
    project, extra = max(options, key=len)[-1]
    owners = np.array([0, 1, 2, 3, *[WAYS] * (len(knapsack.rows) - 4), 8, 9])
    assert conflict(knapsack, owners[:-2], Effort()) is None
    assert conflict(knapsack.fixing(extra, True).fixing(project, False), owners, Effort()) == [8, 9]


def test_the_relaxed_extremes_fund_parts_and_break_ties_by_the_other_criteria():
    costs = np.array([2, 2, 2])
    knapsack = Knapsack(np.array([[8, 0], [0, 2], [0, 4]]), costs, (constraint(np.arange(3), costs, 3),))
    assert relaxed_extremes(knapsack) == pytest.approx(np.array([[8, 2], [0, 5]]))
