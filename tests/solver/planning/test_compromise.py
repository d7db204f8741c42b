"""Scenarios made and compared by the command, against enumeration."""

from dataclasses import replace
from fractions import Fraction

import pytest

from tests.solver.planning.enumeration import (
    exact,
    funded,
    made,
    scaled_fund,
    seeds,
    shortfall,
    some_rules,
    terms,
    worth,
)


def variant(base, dice, folder):
    """The base with one difference, and the flags for that."""
    kind = dice.choice(["view", "budget", "rule", "rule", "criteria", *["funds", "other funds"] * bool(base.funds)])
    if kind == "budget":
        case = replace(base, budget=base.overall * dice.choice([6, 8, 13]) / 10)
        return case, ["--budget", case.budget]
    if kind == "rule" and (rule := some_rules(dice, base, 1)[0]).flags[0] not in ("--pin", "--max-changes"):
        return replace(base, rules=(*base.rules, rule)), list(rule.flags)
    if kind == "criteria":
        case = replace(base, criteria=(("C", -1), *dice.sample([("B", 1), ("projects", 1), ("changes", -1)], 1)))
        return case, [*case.criterion_flags(), "--current", "Now"]
    if "funds" in kind and not any(rule.flags[0] == "--pin" for rule in base.rules):
        funds = [scaled_fund(fund, dice.choice([5, 10, 15]), 10) for fund in base.funds]
        funds[0] |= dice.choice([{"Fund": "Loan"}, {"Dept": "", "Kind": ""}]) if kind == "other funds" else {}
        case = replace(base, funds=tuple(funds), budget=None)
        return case, case.fund_flags(folder)
    return base, []


def plans_in_all(cases):
    """The gains in each scenario, by plan. Scenarios with funds of the same names must also agree on which pays."""
    by_funds = {}
    for at, case in enumerate(cases):
        by_funds.setdefault(tuple(fund["Fund"] for fund in case.funds), []).append(at)
    found = {}
    for places in by_funds.values():
        for plan in set.intersection(*(set(cases[at].feasible) for at in places)):
            found.setdefault(tuple(map(terms, plan)), {}).update({at: cases[at].feasible[plan] for at in places})
    return {plan: gains for plan, gains in found.items() if len(gains) == len(cases)}


@pytest.mark.parametrize("seed", seeds(16))
def test_compare(mokp, tmp_path, seed):
    base, dice = made(seed)
    saved, cases, weights, choices = tmp_path / "plan.mokp", [], [], []
    for name in ("Base", "Cut", "Chair")[: dice.randint(2, 3)]:
        case, flags = variant(base, dice, tmp_path) if cases else (base, base.arguments(tmp_path))
        if not case.feasible:
            case, flags = base, []
        own = [dice.randint(at == 0, 4) for at in range(len(case.criteria))] if dice.random() < 0.6 else None
        flags += ["--weights", ",".join(map(str, own))] if own else ["--goals", ",".join("3" * len(case.criteria))]
        flags = [saved, "--scenario", name, *flags, "--format", "json"] if cases else flags
        run = mokp("solve", *flags, "--save", saved)
        assert run.status == 0, run.err
        cases, weights, choices = [*cases, case], [*weights, own], [*choices, case.plan_of(run.json["choice"])]

    run = mokp("compare", saved, "--format", "json")
    assert run.status == 0, run.err
    answer, listed, projects = run.json, run.json["scenarios"], range(len(base.rows))
    assert [each["name"] for each in listed] == ["Base", "Cut", "Chair"][: len(cases)]
    assert [exact(each["budget"]) for each in listed] == [case.overall for case in cases]
    assert [case.plan_of(each["choice"]) for case, each in zip(cases, listed, strict=True)] == choices
    holders = [sum(at in funded(choice) for choice in choices) for at in projects]
    assert answer["funded_in_all"] == [at for at in projects if holders[at] == len(cases)]
    assert answer["contested"] == [at for at in projects if 0 < holders[at] < len(cases)]
    assert answer["funded_in_none"] == [at for at in projects if not holders[at]]

    scales = [case.scales(each) for case, each in zip(cases, listed, strict=True)]
    shares = [own and [Fraction(weight, sum(own)) for weight in own] for own in weights]
    best = [
        own and max(worth(g, own, s) for g in case.front) for case, own, s in zip(cases, shares, scales, strict=True)
    ]

    def regret(at, gains):
        if shares[at] is None:
            return shortfall(gains, cases[at].gains(choices[at]), scales[at])
        return best[at] - worth(gains, shares[at], scales[at])

    regrets = {plan: [regret(at, gains[at]) for at in sorted(gains)] for plan, gains in plans_in_all(cases).items()}
    if regrets:
        plan = base.plan_of(answer["compromise"]["portfolio"])
        own = regrets[tuple(map(terms, plan))]
        assert base.fits(plan) and max(own) == min(map(max, regrets.values()))
        assert answer["compromise"]["regrets"] == pytest.approx(list(map(float, own)), abs=1e-9)
    else:
        assert answer["compromise"] is None and answer["conflict"]
