"""What several test files share."""

from pathlib import Path

import pytest

import solver

ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "resources" / "examples"
FIXTURES = ROOT / "tests" / "fixtures"
SHARED = ROOT.parent / "shared" / "data"
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="the public data sets are not beside the checkout")

_ITEM_RULES = {
    "include": solver.Include,
    "exclude": solver.Exclude,
    "requires": solver.Requires,
    "at_most_one": solver.AtMostOne,
    "exactly_one": solver.ExactlyOne,
    "together": solver.Together,
}


def rule_of(position, rule):
    kind, *arguments = rule
    if kind == "limit":
        return solver.Limit(f"limit {position}", arguments[0], at_least=arguments[1], at_most=arguments[2])
    if kind == "count":
        return solver.Count(at_least=arguments[0], at_most=arguments[1])
    return _ITEM_RULES[kind](*(f"Item {item + 1}" for item in arguments))


def problem_of(case):
    criteria = [solver.Criterion(f"c{k}", *pair) for k, pair in enumerate(zip(case.columns, case.senses, strict=True))]
    return solver.Problem(case.costs, case.budget, criteria, rules=[rule_of(*pair) for pair in enumerate(case.rules)])


def simple(costs, budget, rows, senses=None, **more):
    columns = list(zip(*rows, strict=True))
    pairs = zip(columns, senses or ["max"] * len(columns), strict=True)
    return solver.Problem(costs, budget, [solver.Criterion(f"c{k}", *pair) for k, pair in enumerate(pairs)], **more)


def points(front):
    return [portfolio.values for portfolio in front]


def tiny_tuning(**changes):
    """Problems small enough for brute force reach the bounds, passes and neighbours only under tiny caps."""
    from solver.labeling.exact.bounded import Tuning

    headrooms = dict.fromkeys(("headroom", "headroom_with_neighbours", "headroom_without_region"), 1)
    tiny = {"first_cap": 1, "growth": 2, "flare": 0, "delay": 0, "stride": 0, "options_for_neighbours": 0}
    return Tuning(**headrooms | tiny | changes)
