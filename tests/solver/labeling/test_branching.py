"""Branch and bound against brute force, with nothing to start from and no other method to fall back on."""

import numpy as np
import pytest

from solver.labeling.branching import tree
from solver.labeling.branching.search import Branching
from solver.labeling.presolve.structure import decide
from solver.labeling.runtime.control import Control
from solver.model import Knapsack, constraint
from solver.search.optimum import Effort, closest
from tests.solver.labeling.ways import every_portfolio, feasible, knapsack_with_ways


def rough_knapsack(seed, items=13):
    """Rows of either sign, over amounts whose sizes differ widely. Some cannot be met."""
    random = np.random.default_rng(seed)

    def column():
        return (random.uniform(-0.2, 1, items) * 10.0 ** random.uniform(0.5, random.choice([1, 4, 12]), items)).astype(
            int
        )

    rows = []
    for _ in range(random.integers(1, 20)):
        amounts = column() * (random.random(items) < 0.7) * random.choice([1, 1, 1, -1])
        rows.append(constraint(np.arange(items), amounts, int(np.minimum(amounts, 0).sum() + 0.7 * abs(amounts).sum())))
    gains = np.column_stack([column() for _ in range(random.integers(1, 5))])
    return Knapsack(gains, column(), tuple(rows)), [[(), (item,)] for item in range(items)]


def searched(knapsack, goals, spans, tolerance):
    decisions = decide(knapsack, Control())
    if not decisions.possible or not len(decisions):
        return None
    branching = Branching(decisions, decisions.gains / spans, (decisions.base - goals) / spans, lambda s: s + 1e-10)
    with Effort().pool() as pool:
        branching.run(1e7, tolerance, pool)
    return branching


@pytest.mark.parametrize("make", [rough_knapsack, knapsack_with_ways])
@pytest.mark.parametrize("way", ["exact", "tolerance", "no room"])
def test_the_best_is_found_and_the_bound_holds(make, way, monkeypatch):
    if way == "no room":
        monkeypatch.setattr(tree, "_STACK_BYTES", 0)
        monkeypatch.setattr(Branching, "_improve", lambda self: [])
    for seed in range(10 if way == "no room" else 50):
        knapsack, options = make(seed)
        spans = np.abs(knapsack.gains).sum(axis=0) + 1
        goals = np.random.default_rng(seed).random(len(spans)) * spans
        best = ((every_portfolio(knapsack, options) @ knapsack.gains - goals) / spans).min(axis=1).max(initial=-np.inf)
        if branching := searched(knapsack, goals, spans, 0.05 * (way == "tolerance")):
            assert max(branching.bound, branching.score) >= best - 1e-10, seed
            if branching.finds:
                assert feasible(knapsack, branching.decisions.portfolios(np.array(branching.finds))).all()
            if way != "no room":
                assert branching.ended, seed
                assert branching.score >= best - (1e-10 if way == "exact" else 0.05), seed


def test_an_answer_to_a_tolerance_is_the_same_for_any_number_of_threads():
    random = np.random.default_rng(1)
    table = random.integers(1, 1000, (80, 8))
    rows = tuple(constraint(np.arange(80), column, 15_000) for column in table.T[:3])
    knapsack = Knapsack(table[:, 3:].copy(), table[:, 0].copy(), rows)
    one, two = (closest(knapsack, np.full(5, 25e3), np.full(5, 1e4), Effort(threads=n), None, 0.01) for n in (1, 2))
    assert (one.chosen == two.chosen).all()
    assert one.exact
    assert one.within == two.within <= 0.01


def test_naive_indexes_stay_inside_their_arrays():
    """The tests named so also run with the JIT off, where Python checks every index."""
    for seed in range(6):
        for knapsack, _ in (rough_knapsack(seed, 8), knapsack_with_ways(seed, 4)):
            spans = np.abs(knapsack.gains).sum(axis=0) + 1
            branching = searched(knapsack, spans / 2, spans, 0)
            assert branching is None or (branching.ended and branching.decisions.kin.min() == 0)
