"""The three commands on made-up tables, against enumeration."""

import math
from fractions import Fraction

import numpy as np
import pytest

from solver.questions.break_even import break_even
from solver.search.optimum import Effort
from tests.solver.questions.conftest import solved
from tests.solver.questions.made import YEARS, made_case, total


def worth(case, weights, items, table=None):
    return sum(weight * gain for weight, gain in zip(weights, case.gains(items, table), strict=True))


def unit_weights(case):
    return [Fraction(weight) / span for weight, span in zip(case.weights, case.spans(), strict=True)]


def items_of(case, portfolio, budget=None):
    """Of a portfolio in the JSON, which must be feasible and have its totals right."""
    items = tuple(portfolio["items"])
    assert min(case.slacks(items, budget=budget), default=0) >= 0
    signs = [sign for _, sign in case.criteria]
    assert tuple(sign * value for sign, value in zip(signs, portfolio["values"], strict=True)) == case.gains(items)
    return items


@pytest.mark.parametrize("seed", range(36))
def test_explain(mokp, tmp_path, seed):
    case = made_case(seed)
    feasible, spans, (file, *flags) = case.feasible(), case.spans(), case.arguments(tmp_path)
    for item in range(seed % 2, len(case.table), 2):
        run = mokp("explain", file, f"P{item}", *flags)
        assert run.status == 0 and run.json["proven"], run.err
        answer, choice = run.json, items_of(case, run.json["choice"])
        assert answer["funded"] == (item in choice)

        def shortfall(items, choice=choice):
            return max(
                Fraction(a - b) / s for a, b, s in zip(case.gains(choice), case.gains(items), spans, strict=True)
            )

        others = [items for items in feasible if (item in items) != (item in choice)]
        if others:
            alternative = items_of(case, answer["alternative"])
            assert alternative in others and shortfall(alternative) == min(map(shortfall, others))
            assert answer["tied"] == any(case.gains(items) == case.gains(choice) for items in others)
        else:
            assert answer["alternative"] is None and answer["conflict"]

        highest = None if item in choice else case.break_even(choice, item)
        if highest is None or highest == math.inf:
            assert answer["break_even_cost"] is None
            assert (answer.get("break_even_portfolio") is not None) == (highest == math.inf)
        else:
            found = Fraction(str(answer["break_even_cost"]))
            assert found == highest if (highest * 100).denominator == 1 else 0 <= highest - found < Fraction(1, 100)


@pytest.mark.parametrize("seed", range(500, 520))
def test_with_no_time_the_break_even_cost_is_bracketed(tmp_path, seed):
    case = made_case(seed)
    result = solved(case.arguments(tmp_path)[:-2])
    chosen = result.space.chosen[-1]
    for item in np.flatnonzero(~chosen).tolist():
        found, true = break_even(result, chosen, item, Effort(0)), case.break_even(np.flatnonzero(chosen), item)
        assert found.cost is None or found.cost <= true
        assert found.at_most is None or true <= found.at_most
        assert found.proof == "open" or (found.chosen is None) == (true is None)


@pytest.mark.parametrize("seed", [seed for seed in range(100, 130) if made_case(seed).budget is not None])
def test_sweep(mokp, tmp_path, seed):
    case = made_case(seed)
    run = mokp("sweep", *case.arguments(tmp_path), "--budgets", "100%,20%,75%,12.5,150%")
    assert run.status == 0, run.err
    weights = unit_weights(case)
    signed = [float(weight * sign) for weight, (_, sign) in zip(weights, case.criteria, strict=True)]
    assert run.json["unit_weights"] == pytest.approx(signed)
    budgets = [case.budget, case.budget / 5, case.budget * 3 / 4, Fraction(25, 2), case.budget * 3 / 2]
    assert run.json["steps"][0]["portfolio"] == run.json["present"]["portfolio"] == run.json["choice"]
    for budget, step in zip(budgets, run.json["steps"], strict=True):
        assert Fraction(str(step["budget"])) == budget
        if feasible := case.feasible(budget=budget):
            best = max(worth(case, weights, items) for items in feasible)
            assert worth(case, weights, items_of(case, step["portfolio"], budget)) == best
        else:
            assert step["portfolio"] is None and step["conflict"]


@pytest.mark.parametrize("seed", range(200, 220))
def test_stress(mokp, tmp_path, seed):
    """The test draws the same random numbers, moves the table's cells by them, and enumerates."""
    case, runs = made_case(seed), 8
    spreads = ["--scores", "30%", "--costs", "20%", "--weight-spread", "40%", "--runs", runs, "--seed", seed]
    answer = mokp("stress", *case.arguments(tmp_path), *spreads).json
    choice, size = tuple(answer["choice"]["items"]), len(case.table)
    surely, possibly, regrets, spent, overruns = np.zeros(size), np.zeros(size), [], [], 0
    for number in range(runs):
        dice = np.random.default_rng([seed, number])
        factors = 1 + 0.4 * dice.uniform(-1, 1, len(case.criteria))
        costs, *scores = dice.uniform(-1, 1, (1 + len(case.criteria), size))
        table = [row | {year: row[year] * (1 + 0.2 * costs[at]) for year in YEARS} for at, row in enumerate(case.table)]
        for (column, _), moves in zip(case.criteria, scores, strict=True):
            for row, move in zip(table, moves, strict=True) if column != "Cost" else ():
                row[column] *= 1 + 0.3 * move
        weights = np.array(unit_weights(case), float) * factors / (factors @ case.weights)
        values = {items: worth(case, weights, items, table) for items in case.feasible(table)}
        regrets.append(max([0, *(value - worth(case, weights, choice, table) for value in values.values())]))
        spent.append(total([table[item] for item in choice], "Cost"))
        overruns += min(case.slacks(choice, table, rules=case.caps), default=0) < 0
        best = [items for items, value in values.items() if value > max(values.values()) - 1e-9]
        best = [choice] if choice in best else best
        surely += [bool(best) and all(item in items for items in best) for item in range(size)]
        possibly += [any(item in items for items in best) for item in range(size)]
    funded = np.array(answer["funded_share"]) * runs
    assert (surely <= funded).all() and (funded <= possibly).all()
    assert answer["over_budget_share"] == overruns / runs
    assert answer["highest_cost"] == pytest.approx(max(spent))
    assert answer["regret"]["median"] == pytest.approx(np.median(regrets), abs=1e-7)
    assert answer["regret"]["worst"] == pytest.approx(max(regrets), abs=1e-7)


@pytest.mark.parametrize("seed", range(300, 312))
def test_with_no_spread_every_run_funds_the_choice(mokp, tmp_path, seed):
    """Goals can choose a portfolio that no weights put first."""
    case = made_case(seed)
    *flags, _, weights, _, _ = case.arguments(tmp_path)
    middle = np.mean([case.gains(items) for items in case.feasible()], axis=0) * [sign for _, sign in case.criteria]
    for preference in (["--weights", weights], ["--goals", ",".join(map(str, middle))]):
        answer = mokp("stress", *flags, *preference, "--format", "json").json
        assert answer["funded_share"] == [item in answer["choice"]["items"] for item in range(len(case.table))]
        assert answer["over_budget_share"] == 0 and answer["weights_derived"] == ("--goals" in preference)
        assert answer["weights_derived"] or answer["regret"] == {"median": 0, "worst": 0, "as_given": 0}
