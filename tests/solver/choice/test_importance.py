"""The order of importance, against a search over weightings in exact fractions."""

import random
from fractions import Fraction
from itertools import combinations_with_replacement

import numpy as np
import pytest

import solver
from solver.choice.filters import Filters
from solver.choice.importance import unbeaten_in_order
from solver.choice.space import Space
from solver.generating import random_problem
from tests import oracle
from tests.support import points, problem_of, simple


def unbeaten(vectors, senses, order, among):
    """Tries every falling weighting in 0, 1 and 2, which holds the corners of all of them."""
    columns = []
    for axis in order:
        gains = [Fraction(vector[axis]) * (1 if senses[axis] == "max" else -1) for vector in vectors]
        low, high = min(gains), max(gains)
        columns.append([(gain - low) / (high - low or 1) for gain in gains])
    weightings = list(combinations_with_replacement((2, 1, 0), len(order)))
    worth = {at: [sum(w * c[at] for w, c in zip(ws, columns, strict=True)) for ws in weightings] for at in among}
    return [
        at
        for at, own in worth.items()
        if not any(other != own and all(a >= b for a, b in zip(other, own, strict=True)) for other in worth.values())
    ]


@pytest.mark.parametrize("seed", range(120))
def test_it_agrees_with_brute_force(seed):
    case, shuffled = oracle.random_case(seed, most_items=7), random.Random(seed)
    case.columns, case.senses = case.columns[:5], case.senses[:5]
    front = solver.solve(problem_of(case))
    if not len(front):
        assert len(unbeaten_in_order(Space(front), range(len(case.senses)))) == 0
        return
    order = shuffled.sample(range(len(case.senses)), len(case.senses))
    for among in (range(len(front)), [at for at in range(len(front)) if shuffled.random() < 0.6]):
        found = unbeaten_in_order(Space(front), order, np.array(among, int))
        assert found.tolist() == unbeaten(points(front), case.senses, order, among)


def test_a_front_of_hundreds_agrees_too():
    front = solver.solve(random_problem(30, 4, seed=2))
    assert len(front) > 100
    expected = unbeaten(points(front), ["max"] * 4, [2, 0, 3, 1], range(len(front)))
    assert unbeaten_in_order(Space(front), [2, 0, 3, 1]).tolist() == expected


def test_sums_that_floating_point_cannot_tell_apart():
    size = 10**17
    for lead, expected in ((0, [(size, 0)]), (1, [(size, 0), (size // 10, size * 9 // 10 + 1)])):
        front = solver.solve(simple([1, 1, 1], 1, [(size, 0), (size // 10, size * 9 // 10 + lead), (0, size)]))
        assert [front[at].values for at in unbeaten_in_order(Space(front), [0, 1])] == expected


def test_as_a_filter_it_judges_those_that_the_others_leave():
    space = Space(solver.solve(simple([1, 1, 1], 1, [(10, 0), (6, 3), (0, 10)])))
    assert Filters(importance=(0, 1)).shown(space).tolist() == [True, False, False]
    assert Filters(importance=(0, 1)).with_holding(0, False).shown(space).tolist() == [False, True, True]
