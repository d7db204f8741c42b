from itertools import combinations

import numpy as np
import pytest

from solver import solve
from solver.choice.highlights import highlights
from solver.choice.space import Space
from tests.support import simple


def everything(problem):
    space = Space(solve(problem))
    return space, np.ones(len(space), np.bool_)


@pytest.mark.parametrize("seed", range(12))
def test_each_is_shown_distinct_and_good_at_what_it_is_named_for(seed):
    random, count = np.random.default_rng(seed), 3 + seed % 5
    senses = ["max"] * (count - 1) + ["min" if seed % 2 else "max"]
    space, shown = everything(simple(random.integers(1, 20, 12), 60, random.integers(0, 50, (12, count)), senses))
    if seed % 3 == 0:
        shown[::2] = False
    signs = [1 if sense == "max" else -1 for sense in senses]
    gains = {
        at: [float(value) * sign for value, sign in zip(portfolio.values, signs, strict=True)]
        for at, portfolio in enumerate(space.front)
        if shown[at]
    }
    ends = [(min(column), max(column)) for column in zip(*gains.values(), strict=True)]

    def shares(highlight):
        return [(gain - low) / (high - low) for gain, (low, high) in zip(gains[highlight.position], ends, strict=True)]

    found = highlights(space, shown)
    assert 2 <= len(found) <= 5
    assert len({each.name for each in found}) == len(found)
    for each in found:
        assert all(shares(each)[axis] > 0.9 - 1e-9 for axis in each.favours)
        assert each.name.startswith("Favours" if each.favours else "Balanced")
    for one, other in combinations(found, 2):
        assert max(abs(a - b) for a, b in zip(shares(one), shares(other), strict=True)) > 0.15 - 1e-9


def test_names():
    space, shown = everything(simple([1] * 3, 1, [(10, 10), (6, 4), (1, 1)], ["max", "min"]))
    named = [(each.name, space.front[each.position].items) for each in highlights(space, shown)]
    assert named == [("Balanced", (1,)), ("Favours c0", (0,)), ("Favours low c1", (2,))]


def test_two_extremes_are_not_called_balanced_and_one_portfolio_needs_no_name():
    space, shown = everything(simple([1, 1], 1, [(9, 1, 8), (1, 9, 1)]))
    assert [each.name for each in highlights(space, shown)] == ["Favours c0 and c2", "Favours c1"]
    assert highlights(space, np.array([True, False])) == ()
