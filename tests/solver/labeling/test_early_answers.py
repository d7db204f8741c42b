"""Progress, limits, Stop, proven gaps and resuming."""

import threading
from fractions import Fraction

import numpy as np
import psutil
import pytest

import solver
from solver.generating import random_problem
from solver.labeling.exact import bounded
from solver.labeling.overview import overview
from solver.labeling.overview.interim import Interim
from solver.labeling.runtime.control import Control, Stopped
from solver.labeling.runtime.pool import Pool
from solver.problem import model_of
from tests import oracle
from tests.support import points, problem_of, simple, tiny_tuning


def stopped_after(problem, steps, **options):
    stop, seen = threading.Event(), []

    def progress(report):
        seen.append(report)
        if len(seen) >= steps:
            stop.set()

    return solver.solve(problem, progress=progress, stop=stop, **options), seen


def assert_usable(front):
    assert front.status == "partial"
    assert len(front) > 0
    assert all(portfolio.cost <= front.problem.budget for portfolio in front)
    sample = points(front)[:150]
    assert oracle.pareto(sample) == set(sample)


def test_progress_reports_each_layer_and_a_front_after_each_pass():
    seen = []
    front = solver.solve(random_problem(60, 3), progress=seen.append)
    assert [report.layer for report in seen[:5]] == [1, 2, 3, 4, 5]
    assert (seen[-1].layer, seen[-1].pass_number) == (60, front.statistics.passes)
    early = [report.front for report in seen if report.front is not None]
    assert len(early) == front.statistics.passes - 1 > 0
    assert all(each.status == "partial" and each.gap > 0 for each in early)


@pytest.mark.parametrize("method", ["bounded", "plain"])
@pytest.mark.parametrize("reason", ["stop", "time", "memory"])
def test_every_limit_leaves_a_usable_front(method, reason):
    problem = random_problem(300, 5)
    if reason == "stop":
        front, _ = stopped_after(problem, 10, method=method)
    else:
        held = psutil.Process().memory_info().rss / 2**20
        limit = {"time_limit": 0.05} if reason == "time" else {"memory_limit": held + 10}
        front = solver.solve(problem, method=method, **limit)
    assert_usable(front)
    assert front.stopped == reason


def test_a_search_stopped_before_it_found_anything_is_partial_not_infeasible():
    rule = solver.Limit("odd", [2] * 12, at_least=11, at_most=11)
    problem = simple([1] * 12, 12, [(i, 12 - i) for i in range(12)], rules=[rule])
    front, _ = stopped_after(problem, 1)
    assert (front.status, len(front), front.gap) == ("partial", 0, None)
    assert solver.solve(problem).conflict == ("Total odd is exactly 11",)


def test_a_stated_gap_is_never_smaller_than_the_true_one(monkeypatch):
    monkeypatch.setattr(bounded.BoundedSearch, "tuning", tiny_tuning())
    checked = 0
    for seed in range(150):
        case = oracle.random_case(seed, with_rules=seed % 2)
        case.columns, case.senses = case.columns[:6], case.senses[:6]
        front, seen = stopped_after(problem_of(case), 6 + seed % 12)
        scales = [sum(abs(Fraction(str(value))) for value in column) or 1 for column in case.columns]
        factors = [(1 if sense == "max" else -1) / Fraction(s) for sense, s in zip(case.senses, scales, strict=True)]
        for early in [front, *(report.front for report in seen)]:
            if early is not None and early.gap is not None:
                listed = np.array([[Fraction(value) for value in values] for values in points(early)])
                true = max(((values - listed) * factors).max(axis=1).min() for values in oracle.front(case))
                assert early.gap >= true, case
                checked += true > 0
    assert checked > 40


def test_resuming_keeps_what_was_found_and_ends_with_the_same_front():
    problem = random_problem(50, 3)
    early, _ = stopped_after(problem, 70)
    assert_usable(early)
    again, _ = stopped_after(problem, 1, resume=early)
    later = np.array(points(again))
    assert all((later >= values).all(axis=1).any() for values in points(early))
    assert list(solver.solve(problem, resume=early)) == list(solver.solve(problem))
    with pytest.raises(solver.InputError, match="another problem"):
        solver.solve(random_problem(50, 3, seed=2), resume=early)


def test_the_front_after_a_stop_does_not_spend_the_work_that_was_saved_up_for_proofs(monkeypatch):
    stop, allowed, prove = threading.Event(), [], overview.prove
    with Pool(Control(stop)) as pool, Pool(Control()) as unlimited:
        interim = Interim(model_of(random_problem(100, 4)).knapsack, pool, None, None)
        interim.update(interim.known, pool, proof_work=0)
        stop.set()
        with pytest.raises(Stopped):
            interim.update(interim.known, pool, proof_work=1e12)
        monkeypatch.setattr(overview, "prove", lambda *given: allowed.append(given[-2]) or prove(*given))
        interim.update(interim.known, unlimited)
    assert 0 < max(allowed) < 1e8
