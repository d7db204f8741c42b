"""Both methods against brute force, and against fronts that others have published."""

from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from functools import cache

import numpy as np
import pytest

import solver
from solver.generating import random_problem
from solver.labeling.exact import axes, bounded
from tests import oracle
from tests.support import EXAMPLES, SHARED, needs_shared, points, problem_of, simple, tiny_tuning

both_methods = pytest.mark.parametrize("method", ["bounded", "plain"])
TUNINGS = {
    "usual": bounded.Tuning(),
    "tiny caps": tiny_tuning(options_for_neighbours=100),
    "coarse tables": tiny_tuning(first_cap=2, flare=4, table_steps=3, stride=12),
}


@pytest.fixture(params=TUNINGS)
def tuning(request, monkeypatch):
    monkeypatch.setattr(bounded.BoundedSearch, "tuning", TUNINGS[request.param])


@cache
def solved_by_force(seed, with_rules=False):
    case = oracle.random_case(seed, with_rules=with_rules)
    return case, oracle.front(case)


def assert_exact(case, expected, front):
    assert front.status == ("complete" if expected else "infeasible"), case
    found = [(tuple(map(Fraction, p.values)), (Fraction(p.cost), len(p.items))) for p in front]
    assert found == list(expected.items()), case
    for portfolio in front:
        assert oracle.total(case.costs, portfolio.items) == portfolio.cost
        assert tuple(oracle.total(column, portfolio.items) for column in case.columns) == portfolio.values
        assert all(oracle.holds(rule, portfolio.items) for rule in case.rules)


def test_bounded_labeling_equals_brute_force(tuning):
    for seed in range(200):
        case, expected = solved_by_force(seed)
        assert_exact(case, expected, solver.solve(problem_of(case)))


def test_plain_labeling_equals_brute_force_and_picks_the_same_portfolios():
    for seed in range(200):
        case, expected = solved_by_force(seed)
        front = solver.solve(problem_of(case), method="plain")
        assert_exact(case, expected, front)
        assert list(front) == list(solver.solve(problem_of(case)))


def test_mixes_of_rules_equal_brute_force(tuning):
    statuses = set()
    for seed in range(200):
        case, expected = solved_by_force(seed, with_rules=True)
        front = solver.solve(problem_of(case))
        assert_exact(case, expected, front)
        statuses.add(front.status)
    assert statuses == {"complete", "infeasible"}


@cache
def limits_solved_by_force(seed):
    case = oracle.case_of_shared_limits(seed)
    return case, oracle.front(case)


def test_limits_that_all_projects_share_equal_brute_force(tuning, monkeypatch):
    balances, balance = [], vars(axes)["_balance"]
    monkeypatch.setattr(axes, "_balance", lambda *given: balances.append(balance(*given)) or balances[-1])
    for seed in range(60):
        case, expected = limits_solved_by_force(seed)
        assert_exact(case, expected, solver.solve(problem_of(case)))
    assert sum(axis is not None for axis in balances) > 20 or bounded.BoundedSearch.tuning is TUNINGS["usual"]


def test_a_conflict_is_infeasible_and_minimal():
    checked = 0
    for seed in range(250):
        case = oracle.random_case(seed, most_items=7, with_rules=True)
        problem = problem_of(case)
        sentences = [str(rule) for rule in problem.rules]
        front = solver.solve(problem)
        if front.status != "infeasible" or len(set(sentences)) < len(sentences):
            continue

        def feasible_under(named, case=case, sentences=sentences):
            budget = case.budget if any(words.startswith("The budget") for words in named) else 10**40
            rules = [rule for rule, words in zip(case.rules, sentences, strict=True) if words in named]
            return bool(oracle.feasible(replace(case, budget=budget, rules=rules)))

        assert not feasible_under(front.conflict)
        assert all(feasible_under(set(front.conflict) - {dropped}) for dropped in front.conflict)
        checked += 1
    assert checked > 30


def test_negating_a_column_and_flipping_its_sense_changes_no_portfolio():
    for seed in range(40):
        case = oracle.random_case(seed)
        columns = [[-Decimal(value) for value in case.columns[0]], *case.columns[1:]]
        flipped = replace(
            case, columns=columns, senses=[{"max": "min", "min": "max"}[case.senses[0]], *case.senses[1:]]
        )
        assert [p.items for p in solver.solve(problem_of(case))] == [p.items for p in solver.solve(problem_of(flipped))]


@pytest.mark.parametrize("seed", range(12))
def test_methods_agree_on_problems_that_need_many_passes(seed):
    random = np.random.default_rng(seed)
    criteria, most = (2, 3, 4, 6)[seed % 4], (5, 100, 1000)[seed % 3]
    size = {2: 62, 3: 30, 4: 24, 6: 20}[criteria]
    costs = random.integers(-3, 30, size)
    rows = random.integers(-most // 5, most, (size, criteria)) + costs[:, None] * (seed % 2)
    problem = simple(costs, int(costs.sum() * (0.2, 0.5, 0.8)[seed % 3]), rows)
    assert list(solver.solve(problem)) == list(solver.solve(problem, method="plain"))


@pytest.mark.parametrize("seed", range(4))
def test_methods_agree_where_cost_is_a_criterion_or_costs_are_large(tuning, seed):
    random = np.random.default_rng(seed)
    costs = random.integers(-(10**seed), 100**seed * 30, 15)
    rows = random.integers(0, 50, (15, 2 + 4 * (seed % 2)))
    budget = int(costs.sum() // 2)
    for problem in (simple(costs, budget, rows), simple(costs, budget, np.column_stack([rows, -costs]))):
        assert list(solver.solve(problem)) == list(solver.solve(problem, method="plain"))


def test_a_layer_that_comes_in_batches_gives_the_same_portfolios(monkeypatch):
    base = random_problem(30, 3)
    rules = [solver.AtMostOne(*base.items[first : first + 6]) for first in range(0, 30, 6)]
    problem = solver.Problem(base.costs, 150, base.criteria, rules=rules)
    whole = list(solver.solve(problem))
    monkeypatch.setattr("solver.labeling.exact.wave._MOST_CHILDREN", 1)
    assert list(solver.solve(problem)) == whole


def test_worked_example():
    front = solver.solve(solver.read(EXAMPLES / "worked-example.knp"), method="plain")
    assert (front.statistics.nodes, front.statistics.arcs) == (19, 27)
    expected = [((14, 8, 4), (2, 3)), ((13, 3, 5), (1, 3)), ((9, 7, 5), (1, 2)), ((8, 10, 3), (0, 2))]
    assert [(portfolio.values, portfolio.items) for portfolio in front] == expected


@both_methods
@pytest.mark.parametrize(
    ("problem", "expected"),
    [
        pytest.param(simple([1, 1, 1], 1, [(10, 0), (4, 4), (0, 10)]), [(0,), (1,), (2,)], id="unsupported"),
        pytest.param(simple([1, 1], 1, [(5, 3), (5, 4)]), [(1,)], id="weakly dominated"),
        pytest.param(simple([1, 1], 1, [(10**9, 10**9 + 1), (10**9 + 1, 10**9)]), [(1,), (0,)], id="differ by 1"),
        pytest.param(simple([1], 1, [(5, 2)], ["max", "min"]), [(0,), ()], id="empty is efficient"),
        pytest.param(simple([0, 0, 0], 0, [(1, 0), (0, -1), (0, 0)]), [(0,)], id="free items"),
        pytest.param(simple([0.1, 0.2], 0.3, [(1,), (1,)]), [(0, 1)], id="0.1 + 0.2"),
        pytest.param(simple([3, 2, 9], 3, [(1,), (1,), (99,)]), [(1,)], id="cheapest tie"),
        pytest.param(simple([5, 6], 4, [(1,), (1,)]), [()], id="nothing fits"),
        pytest.param(simple([5, -2], 3, [(4,), (-1,)]), [(0, 1)], id="a negative cost makes room"),
        pytest.param(simple([1] * 300, 1, [(int(i == 287),) for i in range(300)]), [(287,)], id="300 items"),
        pytest.param(solver.Problem([], 0, [solver.Criterion("c", [])]), [()], id="no items"),
    ],
)
def test_named_cases(problem, expected, method):
    assert [portfolio.items for portfolio in solver.solve(problem, method=method)] == expected


def test_a_column_too_wide_for_64_bits_is_rounded_safely_and_says_so():
    front = solver.solve(simple(["1e15", "1e-9"], "1e15", [(2,), (1,)]))
    assert [portfolio.items for portfolio in front] == [(0,)]
    assert "rounded up" in front.notices[0]


@pytest.mark.parametrize(("items", "criteria"), [(70, 3), (26, 6)])
def test_any_number_of_threads_gives_the_same_portfolios(items, criteria):
    problem = random_problem(items, criteria, seed=3)
    one, *others = (solver.solve(problem, threads=threads) for threads in (1, 2, 5))
    assert one.statistics.max_labels > 1024
    assert all(list(other) == list(one) for other in others)


@needs_shared
@pytest.mark.parametrize(
    "name",
    [
        *("random-2D-100", "random-2D-200", "negative-2D-200", "random-3D-35", "random-3D-50", "negative-3D-50"),
        *("random-3D-100", "random-4D-40", "random-5D-20", "random-5D-40", "random-6D-30"),
    ],
)
def test_published_fronts(name):
    path = SHARED / "fronts" / f"{name}.in"
    problem = solver.read(path)
    published = {tuple(map(int, line.split())) for line in path.read_text().splitlines()[len(problem.items) + 3 :]}
    assert sorted(points(solver.solve(problem))) == sorted(published)


@needs_shared
@both_methods
@pytest.mark.parametrize("name", ["2KP50-11", "2KP50-50", "2KP50-92"])
def test_voptlib_fronts(name, method):
    path = SHARED / "voptlib" / f"{name}.dat"
    published = {tuple(map(Decimal, line.split())) for line in path.with_suffix(".min").read_text().splitlines()}
    assert set(points(solver.solve(solver.read(path), method=method))) == published - {()}
