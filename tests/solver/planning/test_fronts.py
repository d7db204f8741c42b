"""`mokp solve` with funds, years, levels and rules, against enumeration."""

import pytest

from tests.solver.planning.enumeration import (
    beats,
    changed,
    delay_of,
    exact,
    funded,
    made,
    needs_of,
    seeds,
    total,
    worth,
)


@pytest.mark.parametrize("seed", seeds(48))
def test_the_front_and_the_choice(mokp, tmp_path, seed):
    case, dice = made(seed, may_be_infeasible=True)
    weights = [dice.randint(1, 4) for _ in case.criteria]
    choosing = dice.choice([["--choice", "Pick"], ["--weights", ",".join(map(str, weights))]])
    run = mokp("solve", *case.arguments(tmp_path), *choosing)
    assert run.status == (0 if case.feasible else 4), run.err
    if not case.feasible:
        assert run.json["conflict"] and run.json["portfolios"] == []
        return
    answer, plans = run.json, [case.plan_of(each) for each in run.json["portfolios"]]
    assert sorted(map(case.gains, plans), reverse=True) == case.front
    ties = {}
    for plan, gains in case.feasible.items():
        ties.setdefault(gains, []).append((total(plan, "cost"), delay_of(plan)))
    assert all(
        case.fits(plan) and (total(plan, "cost"), delay_of(plan)) == min(ties[case.gains(plan)]) for plan in plans
    )

    current = answer["current"]
    assert current["feasible"] == case.fits_somehow(case.current)
    assert current["dominated_by"] == sum(beats(gains, case.gains(case.current)) for gains in case.front)
    assert exact(current["cost"]) == total(case.current, "cost")

    choice, standing, scales = case.plan_of(answer["choice"]), answer["choice_standing"], case.scales(answer)
    if "--choice" in choosing:
        assert not changed(choice, case.column_plan("Pick"))
    else:
        assert choice == plans[0]
        assert worth(case.gains(choice), weights, scales) == max(worth(each, weights, scales) for each in case.front)
    assert standing["feasible"] == case.fits(choice) == case.fits_somehow(choice) != bool(standing["broken"])
    assert standing["dominated_by"] == sum(beats(gains, case.gains(choice)) for gains in case.front)
    if standing["broken"] or standing["dominated_by"]:
        assert all(words in answer["notices"][0] for words in ("The chosen plan", *standing["broken"]))


def funded_down(case, lowest_first):
    """Where each project has one way."""
    order = sorted(range(len(case.rows)), key=lambda at: case.rows[at]["Rank"] * (1 if lowest_first else -1))

    def with_needs(projects):
        more = projects | {other for at, other in needs_of(case) if at in projects}
        return projects if more == projects else with_needs(more)

    def plan_of(projects):
        return tuple(case.way(at) if at in projects else None for at in range(len(order)))

    taken = with_needs({int(rule.flags[1][1:]) for rule in case.rules if rule.flags[0] == "--include"})
    for at in order:
        if min(case.slacks(plan_of(more := with_needs(taken | {at})), ["cap"])) >= 0:
            taken = more
    return plan_of(taken)


@pytest.mark.parametrize("seed", seeds(16))
def test_the_ranked_list(mokp, tmp_path, seed):
    case, dice = made(seed if seed % 2 else seed * 8)
    lowest_first = dice.random() < 0.5
    ranked = mokp("solve", *case.arguments(tmp_path), "--ranked-by" + "-lowest" * lowest_first, "Rank").json[
        "ranked_list"
    ]
    plan, flags = case.plan_of(ranked), {flag for rule in case.rules for flag in rule.flags}
    gains = case.gains(plan)
    assert ranked["feasible"] == case.fits(plan) and all(plan[at].share == 1 for at in funded(plan))
    assert ranked["dominated_by"] == sum(beats(other, gains) for other in case.front)
    if not flags & {"--include", "--exactly-one-per", "--max-changes", "changes<=2"}:
        assert min(case.slacks(plan, ["cap", "need"])) >= 0
    if not (case.funds or case.delay or flags & {"--exactly-one-per", "--max-changes", "changes<=2", "--average"}):
        assert plan == funded_down(case, lowest_first)

    costs = [total(each, "cost") for each, other in case.feasible.items() if other == gains or beats(other, gains)]
    if costs:
        cheapest = case.plan_of(ranked["same_for_less"])
        assert case.fits(cheapest) and total(cheapest, "cost") == min(costs)
        assert case.gains(cheapest) == gains or beats(case.gains(cheapest), gains)
    else:
        assert ranked["same_for_less"] is None
