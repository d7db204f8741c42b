"""Small changes to good portfolios give feasible ones, and most of a front."""

import numpy as np

import solver
from solver.front import listing_of
from solver.generating import random_problem
from solver.labeling.exact.neighbours import Neighbours
from solver.labeling.presolve.directions import choose_directions
from solver.labeling.presolve.structure import decide
from solver.problem import model_of
from solver.search.optimum import Effort
from tests import oracle
from tests.support import problem_of


def spread(problem, chosen, most=10_000, threads=2):
    with Effort(threads=threads).pool() as pool:
        decisions = decide(model_of(problem).knapsack, pool.control)
        neighbours = Neighbours(decisions, choose_directions(decisions, 16, pool.control))
        return list(neighbours.spread(chosen[:0], chosen, most, pool))[-1]


def test_neighbours_meet_every_rule_and_lose_nothing():
    gained = 0
    for seed in range(80):
        case = (oracle.structured_case, oracle.case_of_shared_limits)[seed % 2](seed)
        problem, subsets = problem_of(case), [subset for subset, _, _ in oracle.feasible(case)]
        knapsack = model_of(problem).knapsack
        if len(subsets) > 1:
            start = np.isin(np.arange(len(case.costs)), subsets[seed % len(subsets)])[None]
            found = spread(problem, start)
            assert {tuple(np.flatnonzero(chosen)) for chosen in found} <= set(subsets)
            assert (found @ knapsack.gains >= start @ knapsack.gains).all(axis=1).any()
            gained += len(found) > 1
    assert gained > 30


def test_a_few_portfolios_lead_to_most_of_the_front_whatever_the_threads():
    problem = random_problem(60, 3)
    front = listing_of(solver.solve(problem)).chosen
    found = spread(problem, front[::100])
    assert len({row.tobytes() for row in found} & {row.tobytes() for row in front}) > len(front) / 2
    assert np.array_equal(found, spread(problem, front[::100], threads=1))
    assert len(spread(problem, front[::100], most=len(front) // 10)) < len(found) / 2
