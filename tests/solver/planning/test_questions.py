"""The questions about a choice with funds, years, levels and rules, against enumeration."""

from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from itertools import product
from operator import sub

import numpy as np
import pytest

from tests.solver.planning.enumeration import (
    YEARS,
    beats,
    changed,
    exact,
    funded,
    made,
    nearness,
    scaled_fund,
    seeds,
    shortfall,
    total,
    worth,
)


def choosing(case, dice):
    """By a column, which may break rules or be beaten, by weights, or by goals."""
    signs = [sign for _, sign in case.criteria]
    goals = (f"{sign * gain:f}" for sign, gain in zip(signs, dice.choice(case.front), strict=True))
    weights = (str(dice.randint(1, 4)) for _ in signs)
    return dice.choice([["--choice", "Pick"], ["--weights", ",".join(weights)], ["--goals=" + ",".join(goals)]])


def asked(mokp, *arguments):
    run = mokp(*arguments)
    assert run.status == 0 and run.json["proven"], run.err
    return run.json


def check_moves(written, before, after, edits=()):
    assert written["adds"] == [at for at in funded(after) if not before[at] and at not in edits]
    assert written["drops"] == [at for at in funded(before) if not after[at] and at not in edits]
    assert written["changes"] == len(set(changed(before, after)) - set(edits))


@pytest.mark.parametrize("seed", seeds(32))
def test_adjust(mokp, tmp_path, seed):
    case, dice = made(seed)
    saved, most = tmp_path / "plan.mokp", dice.choice([0, 1, 2, 5])
    choice = case.plan_of(
        mokp("solve", *case.arguments(tmp_path), *choosing(case, dice), "--save", saved).json["choice"]
    )
    edits = dice.sample(range(len(choice)), dice.choice([0, 1, 1, 2, 3]))
    flags = [flag for at in edits for flag in ("--drop" if choice[at] else "--add", f"P{at}")]
    if (not edits or dice.random() < 0.2) and (cut := replace(case, budget=case.overall * 7 / 10)).feasible:
        case, flags = cut, [*flags, "--budget", cut.budget]
    answer = asked(mokp, "adjust", saved, *flags, *["--changes", most] * (most != 5), "--format", "json")
    assert case.plan_of(answer["choice"]) == choice

    edited, goal, scales = case.plan_of(answer["as_edited"]), case.gains(choice), case.scales(answer)
    assert sorted(changed(choice, edited)) == sorted(edits)
    assert answer["as_edited"]["feasible"] == case.fits(edited) != bool(answer["as_edited"]["broken"])
    assert case.fits(edited) == case.fits_somehow(edited)

    def keeps_edits(plan):
        return all(not plan[at] if choice[at] else plan[at] and plan[at].share == 1 for at in edits)

    by_count = {}
    for plan in filter(keeps_edits, case.feasible):
        by_count.setdefault(len(set(changed(choice, plan)) - set(edits)), set()).add(case.feasible[plan])
    expected = []
    for count in sorted(by_count):
        best = min(map(nearness(goal, scales), by_count[count]))
        if not expected or (count <= most and best[0] < expected[-1][1][0]):
            expected.append((count, best))
    assert bool(answer.get("conflict")) == (not expected) or not all(case.ways[at][1:] for at in edits)
    assert len(answer["proposals"]) == len(expected)
    for proposal, (count, best) in zip(answer["proposals"], expected, strict=True):
        plan = case.plan_of(proposal["portfolio"])
        assert case.fits(plan) and keeps_edits(plan) and nearness(goal, scales)(case.gains(plan)) == best
        assert (proposal["changes"], proposal["proof"]) == (count, "exact")
        assert proposal["shortfall"] == pytest.approx(float(best[0]))
        check_moves(proposal, choice, plan, edits)


def break_even(case, goal, at):
    """The highest cost at which it is funded in full with nothing lost. Every slack is a line in that cost."""
    row = case.rows[at]
    parts = ["Price"] if case.priced else YEARS
    cost, highest = sum(row[part] for part in parts), None
    doubled = row | {part: 2 * row[part] for part in parts}
    dearer = replace(case, rows=(*case.rows[:at], doubled, *case.rows[at + 1 :]))
    for plan in (plan for plan in product(*case.ways) if plan[at] and plan[at].share == 1):
        dear = (*plan[:at], dearer.way(at, plan[at].fund, plan[at].delay), *plan[at + 1 :])
        now, then = ([*case.slacks(each), *map(sub, case.gains(each), goal)] for each in (plan, dear))
        if all(a >= 0 for a, b in zip(now, then, strict=True) if a == b):
            ends = [
                (Fraction(cost) * (1 + Fraction(a) / Fraction(a - b)), b < a)
                for a, b in zip(now, then, strict=True)
                if a != b
            ]
            high = min(end for end, falls in ends if falls)
            if high >= max([0, *(end for end, falls in ends if not falls)]):
                highest = high if highest is None else max(highest, high)
    return highest


@pytest.mark.parametrize("seed", seeds(16))
def test_explain(mokp, tmp_path, seed):
    case, dice = made(seed, rates=seed % 3 == 0)
    (file, *flags), at = case.arguments(tmp_path), dice.randrange(len(case.rows))
    answer = asked(mokp, "explain", file, f"P{at}", *flags, *choosing(case, dice))
    choice = case.plan_of(answer["choice"])
    goal, scales = case.gains(choice), case.scales(answer)
    assert answer["funded"] == bool(choice[at])
    if others := {gains for plan, gains in case.feasible.items() if bool(plan[at]) != bool(choice[at])}:
        plan, key = case.plan_of(answer["alternative"]), nearness(goal, scales)
        assert case.fits(plan) and bool(plan[at]) != bool(choice[at]) and key(case.gains(plan)) == min(map(key, others))
        assert answer["shortfall"] == pytest.approx(float(shortfall(case.gains(plan), goal, scales)))
    else:
        assert answer["alternative"] is None and answer["conflict"]

    if reason := answer["reason"]:
        added = [(*choice[:at], way, *choice[at + 1 :]) for way in case.ways[at][1:]]
        assert not case.fits(choice) or reason.startswith("It would fit") == any(map(case.fits, added))
        assert any(words in reason for words in ("ruled out", "whole budget", "No plan that")) == (not others)
    if not (choice[at] or case.inflation) and case.way(at).amounts["cost"]:
        highest, found = break_even(case, goal, at), answer["break_even_cost"]
        assert (found is None) == (highest is None)
        assert found is None or 0 <= highest - Fraction(exact(found)) < Fraction(1, 100)


def varied(case, dice):
    """The flags for a cap, its amount, and the programme at another amount."""
    caps = [([], case.overall, case.with_budget)]
    for fund in case.funds:
        size = sum(fund[key] for key in ("Amount", *YEARS) if key in fund)

        def with_fund(amount, fund=fund, size=size):
            return replace(case, funds=tuple(scaled_fund(f, amount, size) if f is fund else f for f in case.funds))

        caps.append((["--vary", fund["Fund"]], size, with_fund))
    for year, cap in case.year_caps:

        def with_cap(amount, year=year):
            return replace(case, year_caps=tuple((dict(case.year_caps) | {year: amount}).items()))

        caps.append((["--vary", year], cap, with_cap))
    return dice.choice([caps[0], *caps])


@pytest.mark.parametrize("seed", seeds(24))
def test_sweep(mokp, tmp_path, seed):
    case, dice = made(seed)
    (vary, own, moved_to), nested, how = varied(case, dice), dice.random() < 0.5, choosing(case, dice)
    shares = dice.sample([40, 75, 100, 125, 200], 5)
    flags = [*how, *vary, *["--nested"] * nested, "--budgets", ",".join(f"{share}%" for share in shares)]
    answer = asked(mokp, "sweep", *case.arguments(tmp_path), *flags)
    choice, steps = case.plan_of(answer["choice"]), dict(zip(shares, answer["steps"], strict=True))
    goal, scales, weights = case.gains(choice), case.scales(answer), list(map(Fraction, answer["weights"]))
    good = case.fits(choice) and not any(beats(gains, goal) for gains in case.front)
    trails = max(worth(gains, weights, scales) for gains in case.front) - worth(goal, weights, scales)
    assert answer["steered_by"] == ("weights" if good and trails < 1e-9 else "choice")
    assert answer["steered_by"] == "weights" or "--weights" not in how
    assert case.plan_of(steps[100]["portfolio"]) == choice if good else "The chosen plan" in answer["notices"][0]

    def check(share, allowed):
        step, other = steps[share], case if share == 100 else moved_to(own * share / 100)
        assert exact(step["amount"]) == own * share / 100 and exact(step["budget"]) == other.overall
        totals = {gains for plan, gains in other.feasible.items() if not nested or allowed(plan)}
        if not totals:
            assert step["portfolio"] is None and step["conflict"]
            return None
        plan = case.plan_of(step["portfolio"])
        assert other.fits(plan) and (not nested or allowed(plan))
        if answer["steered_by"] == "weights":
            best = max(worth(gains, weights, scales) for gains in totals)
            assert best - worth(case.gains(plan), weights, scales) < 1e-9
        else:
            assert nearness(goal, scales)(case.gains(plan)) == min(map(nearness(goal, scales), totals))
        check_moves(step, choice, plan)
        return plan

    def within(part, whole):
        return not any(part[at] for at in changed(part, whole))

    start = choice if nested and case.fits(choice) else check(100, lambda plan: within(plan, choice)) or choice
    up, down = [start], [choice, start]
    for more, less in ((125, 75), (200, 40)):
        up.append(check(more, lambda plan: within(up[-1], plan)) or up[-1])
        down.append(check(less, lambda plan: within(plan, down[-1])) or down[-1])
    for key, plans in (("reserve", up), ("cuts", down)) if nested else ():
        listed = iter(answer[key])
        for moved in map(changed, plans, plans[1:]):
            assert sorted(next(listed) for _ in moved) == moved
        assert list(listed) == []


@pytest.mark.parametrize("seed", seeds(8))
def test_stress(mokp, tmp_path, seed):
    """The test draws the same random numbers, moves the table's cells by them, and enumerates."""
    (case, dice), runs = made(seed, rates=False), 3
    weights = [dice.randint(1, 4) for _ in case.criteria]
    flags = ["--weights", ",".join(map(str, weights)), "--scores", "30%", "--costs", "20%", "--runs", runs]
    answer = asked(mokp, "stress", *case.arguments(tmp_path), *flags, "--seed", seed)
    choice, scales, size = case.plan_of(answer["choice"]), case.scales(answer), len(case.rows)
    surely, possibly, regrets, costs, misfits = np.zeros(size), np.zeros(size), [], [], 0
    for number in range(runs):
        random = np.random.default_rng([seed, number])
        random.uniform(-1, 1, len(weights))
        moves = random.uniform(-1, 1, (1 + len(weights), size))
        spreads = dict.fromkeys(["Price"] if case.priced else YEARS, 0.2 * moves[0])
        spreads |= {name: 0.3 * own for (name, _), own in zip(case.criteria, moves[1:], strict=True) if name in "ABC"}
        rows = [
            row | {c: row[c] * Decimal(1 + by[at]) for c, by in spreads.items()} for at, row in enumerate(case.rows)
        ]
        moved = replace(case, rows=tuple(rows))
        own = tuple(way and moved.way(at, way.fund, way.delay, way.share) for at, way in enumerate(choice))
        values = {plan: float(worth(gains, weights, scales)) / sum(weights) for plan, gains in moved.feasible.items()}
        top = max(values.values(), default=-np.inf)
        regrets.append(max(0, top - float(worth(moved.gains(own), weights, scales)) / sum(weights)))
        costs.append(float(total(own, "cost")))
        misfits += own not in values
        best = [plan for plan, value in values.items() if value > top - 1e-7]
        surely += [bool(best) and all(plan[at] for plan in best) for at in range(size)]
        possibly += [any(plan[at] for plan in best) for at in range(size)]
    shares = np.round(np.array(answer["funded_share"]) * runs)
    assert (surely <= shares).all() and (shares <= possibly).all()
    assert (answer["infeasible_share"], answer["highest_cost"]) == pytest.approx((misfits / runs, max(costs)))
    assert answer["regret"]["worst"] == pytest.approx(max(regrets), abs=1e-6)
