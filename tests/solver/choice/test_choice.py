"""Filters, rankings and explanations."""

import numpy as np
import pytest

import solver
from solver.choice import explaining, ranking
from solver.choice.filters import Filters
from solver.choice.space import Space
from solver.choice.support import describe_support, supporting_weights
from solver.generating import random_problem
from solver.search.optimum import Effort
from solver.text.amounts import whole_percent
from tests.support import simple


@pytest.fixture(scope="module")
def space():
    return Space(solver.solve(random_problem(40, 3, seed=4)))


@pytest.fixture
def three():
    """Its middle portfolio is unsupported, and its second criterion minimised."""
    return Space(solver.solve(simple([1, 1, 1], 1, [(1, 0), (0.4, -0.4), (0, -1)], ["max", "min"])))


def test_bounds_are_inclusive_and_exact(three):
    assert Filters().with_range(0, "0.4", "0.4").shown(three).tolist() == [False, True, False]
    assert Filters().with_range(1, "-0.39999", None).shown(three).tolist() == [True, False, False]
    assert Filters().with_range(0, "-1e40", "1e40").with_holding(1, False).shown(three).tolist() == [True, False, True]


def test_weights_never_pick_an_unsupported_portfolio_but_goals_do(three):
    assert {ranking.by_weights(three, [weight, 1 - weight])[0] for weight in np.linspace(0, 1, 21)} == {0, 2}
    assert ranking.by_goals(three, [0.35, -0.35])[0] == 1
    assert [supporting_weights(three, position, Effort()) is not None for position in range(3)] == [True, False, True]
    assert describe_support(three, None).startswith("A compromise")


def test_the_lead_is_on_the_scale_of_the_ranking(three):
    assert ranking.lead(three, [3, 1], None, 0, 1) == pytest.approx(0.75 - 0.4)
    assert ranking.lead(three, None, [0.4, -0.4], 1, 2) == pytest.approx(0.4)


def test_goals_reach_every_portfolio(space):
    assert all(ranking.by_goals(space, space.values[at, :3].tolist())[0] == at for at in range(len(space)))


def test_supporting_weights_do_rank_it_first_and_no_winner_is_missed(space):
    supports = [supporting_weights(space, position, Effort()) for position in range(len(space))]
    winners = {ranking.by_weights(space, w)[0] for w in np.random.default_rng(0).dirichlet([1] * 3, 2000)}
    assert all(supports[winner] is not None for winner in winners)
    assert all(ranking.by_weights(space, s.weights)[0] == at for at, s in enumerate(supports) if s and s.alone)
    assert None in supports


def test_representatives_cover_the_front_better_than_random_picks(space):
    def reach(picked):
        merits = space.merits[:, :3]
        return np.linalg.norm(merits[:, None] - merits[picked], axis=2).min(axis=1).max()

    picked = np.flatnonzero(Filters(few=8).shown(space))
    random = np.random.default_rng(0)
    assert len(picked) == 8
    assert reach(picked) < np.median([reach(random.choice(len(space), 8)) for _ in range(20)])


def test_more_of_steps_to_the_nearest_better_one_and_says_what_changes(three):
    shown = np.ones(3, bool)
    assert [ranking.more_of(three, position, 1, shown) for position in range(3)] == [1, 2, None]
    assert dict(explaining.describe_step(three, *three.chosen[:2], three.front.problem.items)) == {
        "Gains": "c1 −0.4",
        "Gives up": "c0 −0.6",
        "In": "Item 2",
        "Out": "Item 1",
    }


def test_shares_count_the_shown_portfolios(space):
    shown = np.arange(len(space)) % 11 > 0
    counts = explaining.holding_counts(space, shown)
    assert shown.sum() > 255
    assert counts.tolist() == [
        sum(item in p.items for p, s in zip(space.front, shown, strict=True) if s) for item in range(40)
    ]
    assert explaining.share_groups(np.array([0, 5, 1, 4]), 5) == {"Always": [1], "Sometimes": [3, 2], "Never": [0]}
    assert [whole_percent(share) for share in (0, 0.001, 0.999, 1)] == ["0%", "<1%", ">99%", "100%"]


def test_a_long_list_of_projects_is_cut_short(space):
    labels = [f"Project number {item:02}, and more" for item in range(40)]
    step = dict(explaining.describe_step(space, np.zeros(40, bool), np.ones(40, bool), labels))
    assert step["In"] == "; ".join([*labels[:5], "and 35 more"])
