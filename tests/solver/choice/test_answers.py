"""Answers on demand, from a front of a single portfolio, against brute force."""

from dataclasses import replace
from functools import cache
from threading import Event

import numpy as np
import pytest

import solver
from benchmarks.programmes import made
from solver.choice import answers, ranking
from solver.choice.filters import Filters
from solver.choice.margins import margin_sentence
from solver.choice.space import Space
from solver.front import listing_of, make_front
from solver.labeling import single
from solver.problem import model_of
from solver.search.optimum import Effort, best_sum, closest
from tests import oracle
from tests.support import problem_of, simple

ANY = Effort(threads=1)


@cache
def cases():
    """Each with its feasible portfolios, their gains, and a partial front that lists a few poor ones."""
    found = []
    for seed in range(70):
        case = oracle.structured_case(seed, 9)
        if feasible := oracle.feasible(case):
            signs = [1 if sense == "max" else -1 for sense in case.senses]
            chosen = np.array([[item in subset for item in range(9)] for subset, _, _ in feasible])
            gains = np.array([values for _, _, values in feasible], float) * signs
            few = [list(map(tuple, gains)).index(vector) for vector in oracle.pareto(list(map(tuple, gains[:6])))]
            whole = solver.solve(problem_of(case))
            front = make_front(whole.problem, chosen[few], status="partial", statistics=whole.statistics)
            found.append((np.random.default_rng(seed), Space(front), chosen, gains))
    return found


def gains_of(space, chosen):
    return space.floats(space.steps_of(chosen))[: space.criteria] * space.model.signs


def beaten(gains, vector):
    return bool(((gains >= vector).all(axis=1) & (gains > vector).any(axis=1)).any())


def spans(space):
    return space.scales * space.units[: space.criteria]


@pytest.fixture(params=["labeling", "branching", "HiGHS"])
def prover(request, monkeypatch):
    if request.param == "branching":
        monkeypatch.setattr(single, "SMALL", 0)
    if request.param == "HiGHS":
        monkeypatch.setattr(single, "MOST_ROWS", 0)
        monkeypatch.setattr(single.SingleSearch, "most_labels", -1)
    return request.param


def test_the_best_for_weights_is_the_best_of_all(prover):
    for random, space, _, gains in cases():
        weights = random.integers(0, 4, space.criteria) + np.eye(space.criteria)[0]
        answer = answers.best_for_weights(space, weights.tolist(), ANY)
        after = Space(answer.front)
        scores, own = gains @ (weights / spans(after)), gains_of(after, answer.chosen)
        assert answer.claim.within == 0
        assert own @ (weights / spans(after)) == pytest.approx(scores.max())
        assert (after.chosen[ranking.by_weights(after, weights)[0]] == answer.chosen).all()
        assert answer.claim.exact or (
            prover == "HiGHS" and "last digits" in answer.claim.sentence(space) and not answer.efficient
        )
        assert not (answer.efficient and beaten(gains, own))


def test_the_closest_to_goals_is_as_close_as_it_says(prover):
    for random, space, _, gains in cases():
        knapsack, units = space.model.knapsack, space.units[: space.criteria]
        goals, scales = gains.max(axis=0) - random.uniform(0, 3, space.criteria), random.uniform(1, 9, space.criteria)
        optimum = closest(knapsack, goals / units, scales / units, ANY)
        least = ((goals - gains) / scales).max(axis=1).min()
        own = ((goals - gains_of(space, optimum.chosen)) / scales).max()
        assert own - optimum.within <= least + 1e-8
        assert optimum.within <= (0 if prover == "labeling" else 0.002)


def test_single_answers_hold_for_awkward_numbers_and_up_to_twenty_criteria():
    counts = set()
    for seed in range(100, 150):
        whole = solver.solve(problem_of(oracle.random_case(seed, with_rules=seed % 4)))
        if len(whole):
            knapsack = model_of(whole.problem).knapsack
            front, scales = listing_of(whole).chosen @ knapsack.gains, np.abs(knapsack.gains).sum(axis=0) + 1.0
            best = best_sum(knapsack, 1 / scales, ANY).chosen @ knapsack.gains
            nearest = closest(knapsack, front.mean(axis=0), scales, ANY).chosen @ knapsack.gains
            shortfalls = ((front.mean(axis=0) - np.vstack([nearest, front])) / scales).max(axis=1)
            assert ((front - best) / scales).sum(axis=1).max() == pytest.approx(0, abs=1e-9)
            assert shortfalls[0] == pytest.approx(shortfalls.min(), abs=1e-9)
            counts.add(len(scales))
    assert {1, 20} <= counts


def test_whether_a_portfolio_can_be_beaten(prover):
    verdicts = []
    for random, space, chosen, gains in cases():
        at = random.integers(len(gains)) if random.random() < 0.5 else gains.sum(axis=1).argmax()
        answer = answers.beat(space, chosen[at], ANY)
        own = gains_of(space, answer.chosen)
        verdicts.append(beaten(gains, gains[at]))
        assert answer.claim.sentence(space).startswith(
            "It can be beaten" if verdicts[-1] else "Proven: no plan beats it"
        )
        assert beaten(own[None], gains[at]) == verdicts[-1]
        assert not beaten(gains, own)
    assert 10 < sum(verdicts) < len(verdicts) - 10


def test_more_of_a_criterion_gives_up_least():
    for _, space, _, gains in cases():
        start = gains_of(space, space.chosen[0])
        answer = answers.more_of(space, space.chosen[0], 0, ANY)
        if answer.chosen is None:
            assert start[0] == gains[:, 0].max()
            continue
        own = gains_of(space, answer.chosen)
        losses = ((start - np.vstack([own, gains[gains[:, 0] >= own[0]]])) / spans(space))[:, 1:].max(
            axis=1, initial=-9
        )
        assert own[0] > start[0]
        assert losses[0] == pytest.approx(losses.min())


def test_a_small_part_inside_the_filters_completes():
    completed = 0
    for random, space, chosen, gains in cases():
        floors = gains[random.integers(len(gains))] - random.integers(-1, 4, space.criteria)
        filters = Filters().with_holding(0, True) if random.random() < 0.3 else Filters()
        for axis, (floor, sign) in enumerate(zip(floors, space.model.signs, strict=True)):
            filters = filters.with_range(axis, *(f"{sign * floor:g}", None)[::sign])
        answer = answers.search_inside(space, filters, None, ANY)
        inside = gains[(gains >= floors).all(axis=1) & (chosen[:, 0] | (not filters.holdings))]
        listed = np.array([gains_of(space, row) for row in listing_of(answer.front).chosen])
        assert answer.claim.within == 0
        assert answer.claim.sentence(space).startswith("Complete inside" if len(inside) else "Proven: no plan")
        assert all((listed >= vector).all(axis=1).any() for vector in inside)
        completed += len(inside) > 1
    assert completed > 20


def test_the_floors_of_a_larger_problem_give_that_part_of_its_front():
    whole = solver.solve(made(60, 3, dependencies=5))
    space = Space(whole)
    floors = np.quantile(space.values[:, :3], 0.35, axis=0).round()
    filters = Filters()
    for axis, floor in enumerate(floors):
        filters = filters.with_range(axis, f"{floor:g}", None)
    poor = make_front(whole.problem, space.chosen[:1], status="partial", statistics=whole.statistics)
    found = answers.search_inside(Space(poor), filters, None, ANY).front
    inside = [portfolio for portfolio, shown in zip(whole, filters.shown(space), strict=True) if shown]
    assert len(inside) > 10
    assert set(found) == {whole[0], *inside}


def test_a_search_without_time_still_says_what_it_proved():
    knapsack = model_of(made(300, 3, years=3)).knapsack
    stop, weights = Event(), np.array([1e-4, 2e-4, 1e-4])
    stop.set()
    hurried, best = best_sum(knapsack, weights, Effort(stop=stop)), best_sum(knapsack, weights, ANY)
    lead = (best.chosen @ knapsack.gains - hurried.chosen @ knapsack.gains) @ weights
    assert best.within == 0 <= lead <= hurried.within < 0.05


def test_no_portfolio_is_told_apart_from_none_found():
    knapsack = model_of(
        simple([2] * 12, 24, [(1,)] * 12, rules=[solver.Limit("odd", [2] * 12, at_least=11, at_most=11)])
    ).knapsack
    optimum = best_sum(knapsack, np.ones(1), ANY)
    assert (optimum.chosen, optimum.within) == (None, 0)


def test_the_margin_is_said_in_each_criterion_s_units_and_rounded_up():
    whole = solver.solve(simple([1, 1], 1, [("10001", "0.5"), ("3", "2.25")]))
    partial = make_front(
        whole.problem, listing_of(whole).chosen, (1231, 14), status="partial", statistics=whole.statistics
    )
    assert margin_sentence(Space(partial)) == "No plan beats these by more than 1,240 c0 and 0.14 c1."
    assert margin_sentence(Space(replace(partial, status="complete"))) == ""
