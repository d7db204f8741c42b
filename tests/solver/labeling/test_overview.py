"""The overview of a front that is not listed in full, and its proven margins."""

import math
from fractions import Fraction
from itertools import pairwise, product
from threading import Event

import numpy as np
import pytest

import solver
from benchmarks.programmes import made
from solver.front import listing_of
from solver.labeling import anytime
from solver.labeling.overview import overview
from solver.labeling.overview.margin import prove
from solver.labeling.runtime.control import Control
from solver.problem import model_of
from solver.search.solving import solve_or_survey
from tests import oracle
from tests.support import SHARED, needs_shared, points, problem_of


@pytest.fixture
def only_the_overview(monkeypatch):
    monkeypatch.setattr(anytime.AnytimeSearch, "_survey_is_due", lambda search: True)


def fronts_until(problem, passes, **options):
    """The front after each pass, and the one at the stop."""
    stop, fronts = Event(), []

    def progress(report):
        fronts.extend([report.front] * (report.front is not None))
        if len(fronts) >= passes:
            stop.set()

    last = solver.solve(problem, progress=progress, stop=stop, **options)
    return [*fronts, last]


def totals(front):
    return listing_of(front).totals[:, :-1]


def assert_matched(front, vectors):
    reach = totals(front) + np.array(front.margins, int)
    assert all((reach >= vector).all(axis=1).any() for vector in vectors)


def assert_never_grow(fronts):
    for earlier, later in pairwise(fronts):
        assert all(new <= old for old, new in zip(earlier.margins, later.margins, strict=True))
        assert later.gap <= earlier.gap


def test_margins_hold_for_every_feasible_portfolio(only_the_overview, monkeypatch):
    monkeypatch.setattr(anytime, "_FIRST_RUNS", 2)
    needed = 0
    for seed in range(160):
        case = oracle.structured_case(seed, 9) if seed % 2 else oracle.random_case(seed, with_rules=seed % 4)
        front, feasible = fronts_until(problem_of(case), 1)[-1], oracle.feasible(case)
        assert {portfolio.items for portfolio in front} <= {subset for subset, _, _ in feasible}, case
        if front.margins is not None:
            signs = np.array([1 if sense == "max" else -1 for sense in case.senses])
            listed = np.array([[Fraction(value) for value in values] for values in points(front)]) * signs
            reach = listed + [Fraction(margin) for margin in front.margins]
            wanted = [np.array(values) * signs for values in oracle.front(case)]
            assert all((reach >= values).all(axis=1).any() for values in wanted), case
            needed += not all((listed >= values).all(axis=1).any() for values in wanted)
    assert needed > 30


@pytest.mark.parametrize("criteria", [1, 2, 3, 4])
def test_a_proof_is_valid_and_nearly_the_least_that_a_grid_finds(criteria):
    random = np.random.default_rng(criteria)
    weights = np.vstack([np.eye(criteria), random.dirichlet(np.ones(criteria), 40)])
    listed = np.abs(random.normal(size=(30, criteria)))
    listed *= 0.95 / np.linalg.norm(listed, axis=1, keepdims=True)
    bounds = np.linalg.norm(weights, axis=1)
    grid = np.array(list(product(np.linspace(0, 1, 17), repeat=criteria)))
    grid = grid[(grid @ weights.T <= bounds).all(axis=1)]
    proof = prove(listed, weights, bounds, np.zeros(criteria), 0.001, math.inf, Control())
    true = (grid[:, None] - listed[proof.witnesses]).max(axis=2).min(axis=1).max()
    assert true <= proof.share <= 1.05 * (true + 1 / 16)


@needs_shared
@pytest.mark.parametrize("name", ["random-2D-500", "random-3D-100", "negative-3D-50", "random-4D-60", "random-6D-30"])
def test_margins_hold_for_published_fronts_stopped_early(name, only_the_overview):
    path = SHARED / "fronts" / f"{name}.in"
    problem = solver.read(path)
    published = np.loadtxt(path, int, skiprows=len(problem.items) + 3)
    fronts = fronts_until(problem, 3)
    for front in (fronts[0], fronts[-1]):
        assert_matched(front, published)
    assert_never_grow(fronts)
    efficient = set(map(tuple, published.tolist()))
    assert np.mean([tuple(vector) in efficient for vector in totals(fronts[0]).tolist()]) > 0.4


def test_a_thinned_list_stays_bounded_and_keeps_its_margins_through_a_resume(only_the_overview, monkeypatch):
    monkeypatch.setattr(overview, "MOST_PORTFOLIOS", 400)
    problem = made(40, 4, dependencies=4)
    fronts = fronts_until(problem, 4)
    fronts += fronts_until(problem, 2, resume=fronts[-1])
    monkeypatch.undo()
    whole = solver.solve(problem)
    assert len(whole) > 800 > max(map(len, fronts))
    assert_never_grow(fronts)
    for front in fronts:
        assert_matched(front, totals(whole))


def test_a_vast_front_ends_as_an_overview_of_feasible_portfolios_that_do_not_beat_each_other():
    problem = made(300, 5, years=3, dependencies=30)
    front = solve_or_survey(problem, 0)
    listing = listing_of(front)
    assert (front.status, front.stopped, listing.vast) == ("partial", "time", True)
    assert len(front) > 50
    assert model_of(problem).knapsack.allows(listing.chosen).all()
    assert oracle.pareto(points(front)) == set(points(front))


@pytest.mark.parametrize("bounds", [(0.95, None), (None, 1.1), (0.98, 1.02)])
def test_fills_meet_tight_group_budgets(bounds):
    plain = made(400, 4)
    rules = []
    for group in range(9):
        costs = [cost * (item % 9 == group) for item, cost in enumerate(plain.costs)]
        least, most = (share and int(share * int(plain.budget) / 9) for share in bounds)
        rules.append(solver.Limit(f"group {group}", costs, at_least=least, at_most=most))
    front = solve_or_survey(solver.Problem(plain.costs, plain.budget, plain.criteria, rules=rules), 0)
    assert len(front) > 100
    assert model_of(front.problem).knapsack.allows(listing_of(front).chosen).all()


def test_a_front_that_can_be_listed_is_completed_although_the_overview_ran(monkeypatch):
    problem = made(45, 3, dependencies=3)
    expected = list(solver.solve(problem))
    monkeypatch.setattr(anytime, "_HEAD_START", -1)
    assert list(solve_or_survey(problem, 60)) == expected
