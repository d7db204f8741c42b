"""Options, group budgets and independent parts: the same portfolios as brute force, from fewer slack columns."""

from functools import cache

import numpy as np
import pytest

import solver
from solver.labeling import anytime
from solver.labeling.exact import bounded, wave
from solver.labeling.exact.stretches import StretchedSearch
from solver.labeling.presolve import structure
from solver.labeling.runtime.control import Control
from solver.problem import model_of
from tests import oracle
from tests.support import SHARED, needs_shared, problem_of, simple, tiny_tuning


@cache
def solved_by_force(seed):
    case = oracle.structured_case(seed)
    return case, oracle.winners(case)


def decisions_of(problem):
    return structure.decide(model_of(problem).knapsack, Control())


@pytest.mark.parametrize("way", ["usual", "tiny caps", "rules as rows", "arcs in batches"])
def test_mixed_structure_equals_brute_force_with_its_ties(way, monkeypatch):
    if way != "usual":
        monkeypatch.setattr(bounded.BoundedSearch, "tuning", tiny_tuning(stride=16 * (way == "rules as rows")))
    if way == "rules as rows":
        monkeypatch.setattr(structure, "MOST_OPTIONS", 0)
    if way == "arcs in batches":
        monkeypatch.setattr(wave, "_MOST_CHILDREN", 1)
    sizes = []
    for seed in range(120):
        case, expected = solved_by_force(seed)
        front = solver.solve(problem_of(case))
        assert [portfolio.items for portfolio in front] == expected, case
        assert front.status == ("complete" if expected else "infeasible")
        sizes.append(len(expected))
    assert min(sizes) == 0 < 10 < max(sizes)


def test_one_criterion_above_a_fill_equals_brute_force_with_its_ties(monkeypatch):
    monkeypatch.setattr(anytime, "_LONG", 0)
    for seed in range(60):
        case = oracle.structured_case(seed, 9)
        case.columns, case.senses = case.columns[:1], case.senses[:1]
        assert [portfolio.items for portfolio in solver.solve(problem_of(case))] == oracle.winners(case), case


def test_a_limit_that_allows_one_of_its_items_is_a_decision():
    rules = [solver.Limit("site", [7, 8, 9, 0, 0, 0], at_most=12), solver.ExactlyOne("Item 4", "Item 5", "Item 6")]
    decisions = decisions_of(simple([0] * 6, None, [(1,)] * 6, rules=rules))
    assert [sorted(decisions.options_of(at)) for at in (0, 1)] == [[(), (0,), (1,), (2,)], [(3,), (4,), (5,)]]
    assert decisions.rows == ()


@pytest.mark.parametrize(("budget", "rows"), [(2_000_000_001, 2), (2_000_000_000, 3)])
def test_a_budget_is_dropped_only_where_the_group_budgets_imply_it(budget, rows):
    costs = np.random.default_rng(1).integers(10**7, 10**8, 80)
    halves = [np.arange(80) % 2 == side for side in (0, 1)]
    rules = [solver.Limit("half", costs * half, at_most=10**9 + side) for side, half in enumerate(halves)]
    assert len(decisions_of(simple(costs, budget, [(1,)] * 80, rules=rules)).rows) == rows


def test_two_thousand_groups_need_no_rows():
    rules = [solver.ExactlyOne(f"Item {2 * group + 1}", f"Item {2 * group + 2}") for group in range(2000)]
    front = solver.solve(simple([0] * 4000, None, [(item % 2,) for item in range(4000)], rules=rules))
    assert [portfolio.items for portfolio in front] == [tuple(range(1, 4000, 2))]


def test_floors_that_must_be_met_to_the_unit_are_proven_impossible():
    costs = 2 * np.random.default_rng(2).integers(10**4, 10**6, 60)
    share = int(costs.sum() // 12) | 1  # odd, so no department can spend exactly this
    floors = [solver.Limit(f"d{d}", costs * (np.arange(60) % 5 == d), at_least=share) for d in range(5)]
    seen = []
    front = solver.solve(simple(costs, 5 * share, [(1, 2)] * 60, rules=floors), progress=seen.append)
    assert (front.status, front.stopped, len(front.conflict)) == ("infeasible", None, 6)
    assert max(step.labels for step in seen) < 2**13


def test_a_large_problem_whose_relaxation_is_infeasible_names_its_conflict():
    random = np.random.default_rng(3)
    costs, staff, land = random.integers(1, 10**6, (3, 600))
    rules = [
        solver.Limit("land", land, at_most=land.sum() // 2),
        solver.Limit("staff", staff, at_least=staff.sum() * 0.9),
    ]
    rules.append(solver.Requires("Item 1", "Item 2"))
    front = solver.solve(simple(costs, int(costs.sum()), random.integers(1, 99, (600, 3)), rules=rules))
    assert front.conflict == (str(rules[0]), str(rules[1]))


@needs_shared
def test_the_known_answers_of_warsaw_and_the_forest():
    from benchmarks.programmes import forest, warsaw

    assert [p.values for p in solver.solve(warsaw(SHARED, ["Votes total"]))] == [(594_428,)]
    front = solver.solve(warsaw(SHARED, ["Votes under 30", "Votes 60+"]))
    assert (len(front), front[0].values, front[-1].values) == (814, (143_306, 44_996), (138_808, 46_431))
    assert [len(solver.solve(forest(SHARED, stands, 2))) for stands in (30, 100)] == [2_083, 28_531]


@pytest.mark.parametrize("items_apart", [0, 2])
def test_two_criteria_in_stretches_give_the_same_portfolios(items_apart, monkeypatch):
    def fronts():
        for seed in range(8):
            random = np.random.default_rng(seed)
            costs, staff, *values = random.integers(-1, [8, 1000][seed % 2], (4, 36))
            values[1] = values[1] // 2 + values[0].max() - values[0]
            rules = [solver.Limit("staff", staff, at_most=staff.sum() // 2), solver.AtMostOne("Item 1", "Item 2")]
            problem = simple(costs, costs.sum() // 2, np.transpose(values), rules=rules[: seed % 3])
            yield [portfolio.items for portfolio in solver.solve(problem)]

    whole, stretches = list(fronts()), []
    tiny = tiny_tuning(
        first_cap=8, growth=5, least_stretches=1, worth_stretching=0, stretch=items_apart, stretch_cap=2, stride=64
    )
    monkeypatch.setattr(bounded.BoundedSearch, "tuning", tiny)
    stretch = vars(StretchedSearch)["_stretch"]
    monkeypatch.setattr(StretchedSearch, "_stretch", lambda *given: stretches.append(1) or stretch(*given))
    assert list(fronts()) == whole
    assert len(stretches) > 12
