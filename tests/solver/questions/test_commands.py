"""What the commands say, choices from project files, bad input, and searches that end early."""

from threading import Event

import pytest

from solver.optimum import Effort
from solver.project.decision import Work
from solver.project.result import Entry
from solver.questions.reasons import unfunded_reasons
from solver.questions.stress import Assumptions, caveats, stress
from solver.questions.sweep import budgets_around, sweep, sweep_caveats
from solver.questions.weighing import weighing_for
from solver.storage.saving import save_work
from tests.solver.questions.conftest import solved
from tests.solver.questions.made import made_case

JOBS, JSON = ("--weights", "1,0"), ("--format", "json")


def choice_of(result, *ids):
    return result.chosen([result.project.find_row(each) for each in ids])


def saved(arguments, *ids):
    result, path = solved(arguments), arguments[0].with_suffix(".mokp")
    rows = result.rows_of(choice_of(result, *ids))
    save_work(path, Work(result.project, result, shortlist=(Entry("Ours", rows, ids, chosen=True),)))
    return path


def test_an_explanation_in_words(mokp, town):
    said = mokp("explain", *town, "bridge", *JOBS).out
    assert "To fund T2, drop T1." in said and "Gains: Homes +8." in said and "Gives up: Jobs −6." in said
    assert "T2 would fit with nothing lost at a cost of $10 or less. It costs $50." in said


def test_a_cost_that_is_part_of_a_criterion(mokp, tmp_path):
    """E alone matches the choice's gain of 39.25 while its benefit of 60 less its cost does."""
    rows = "Name,Capital,Grant,Benefit,Risk\nA,10.5,2,30,10\nB,20.25,0,25,5\nC,8,8,4,40\nD,3,7,9,20\nE,40,1,60,30\n"
    (tmp_path / "net.csv").write_text(rows)
    sums = ["--combine", "Net=[Capital]-[Grant]", "--combine", "Gain=[Benefit]-[Net]"]
    roles = ["--name", "Name", "--cost", "Net", "--budget", "30.125", "--max", "Gain", "--min", "Risk"]
    answer = mokp("explain", tmp_path / "net.csv", "E", *sums, *roles, "--weights", "3,1", *JSON).json
    assert answer["choice"]["values"] == [39.25, 35] and answer["break_even_cost"] == 20.75


def test_a_project_that_lost_only_a_tie(mokp, town):
    assert "It lost only a tie" in mokp("explain", *town, "T4", *JOBS).out
    assert "It won only a tie" in mokp("explain", *town, "T3", *JOBS).out


@pytest.mark.parametrize(
    ("project", "rules", "conflict", "cost"),
    [
        ("T5", [], ["The budget is"], 50),
        ("T2", ["--exclude", "T2"], ["Bridge is locked out"], None),
        ("T1", ["--include", "T1"], ["Library is locked in"], None),
        ("T6", ["--requires-from", "Needs", "--exclude", "T1", "--max-items", 3], ["requires", "locked out"], None),
    ],
)
def test_the_rules_that_forbid_are_named(mokp, town, project, rules, conflict, cost):
    answer = mokp("explain", *town, project, *rules, *JOBS, *JSON).json
    assert answer["alternative"] is None and answer["alternative_proof"] == "exact"
    assert len(answer["conflict"]) == len(conflict)
    assert all(any(words in rule for rule in answer["conflict"]) for words in conflict)
    assert answer["break_even_cost"] == cost


def test_a_saved_choice_that_is_beaten(mokp, town):
    path = saved(town, "T3", "T4")
    assert "To fund T1, drop T" in mokp("explain", path, "T1").out
    run = mokp("explain", saved(town, "T3"), "T1")
    assert "This beats the choice" in run.out and "beaten by" in run.out
    answer = mokp("stress", path, *JSON).json
    assert answer["funded_share"] == [0, 0, 1, 0, 0, 0] and answer["weights_derived"]
    assert answer["regret"]["as_given"] == answer["regret"]["worst"] > 0


def test_a_saved_choice_that_flags_make_infeasible(mokp, town):
    path = saved(town, "T2", "T3")
    answer = mokp("stress", path, "--budget", 70, *JSON).json
    assert answer["choice"]["items"] == [1, 2] and answer["over_budget_share"] == 1
    assert "Over budget" in answer["notices"][0]
    assert (
        sum(cost * share for cost, share in zip([40, 50, 30, 30, 500, 35], answer["funded_share"], strict=True)) <= 70
    )
    assert mokp("explain", path, "T2", "--budget", 70, *JSON).json["alternative"]["items"] == [2, 3]


def test_derived_weights_put_a_supported_choice_first(mokp, town):
    answer = mokp("sweep", saved(town, "T2", "T3"), *JSON).json
    assert [step["budget"] for step in answer["steps"]] == list(range(40, 121, 4))
    assert answer["steps"][10]["portfolio"] == answer["choice"] and answer["weights_derived"]


def test_a_sweep_in_words(mokp, town):
    said = mokp("sweep", *town, *JOBS, "--budgets", "-50%,+25%").out
    assert "25% more ($100) adds T4. Gains: Jobs +4 and Homes +4." in said and "50% less ($40) drops T3." in said


def test_runs_depend_on_the_seed_alone(mokp, town):
    flags = ["stress", *town, "--weights", "1,1", "--scores", "50%", "--costs", "0.2", "--runs", 12, *JSON]
    first, again, other = (mokp(*flags, "--seed", s, "--threads", n).json for s, n in ((3, 1), (3, 2), (4, 2)))
    assert first == again and first["funded_share"] != other["funded_share"]
    assert sorted(first["safe"] + first["borderline"] + first["out"]) == list(range(6)) and 4 in first["out"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["explain", "T1"], "There is no choice to ask about"),
        (["explain", "Libary", *JOBS], 'Did you mean "Library"'),
        (["sweep", "--budgets", "1,200,000", *JOBS], "no commas inside a number"),
        (["sweep", "--budgets", "80%,", *JOBS], "is not a budget"),
        (["sweep", "--budget", "none", *JOBS], "no overall budget"),
        (["sweep", "--budget", "none", "--budgets", "80%", *JOBS], "Give amounts"),
        (["stress", "--scores", "20", *JOBS], "such as 20%"),
        (["stress", "--runs", "1000000", *JOBS], "100,000 runs"),
    ],
)
def test_bad_input(mokp, town, arguments, message):
    run = mokp(arguments[0], *town, *arguments[1:])
    assert (run.status, run.out) == (2, "") and message in run.err


def test_a_problem_with_no_portfolio(mokp, town):
    run = mokp("sweep", *town, "--include", "T5", *JOBS, *JSON)
    assert run.status == 4 and run.json["choice"] is None and len(run.json["conflict"]) == 2


def test_with_no_time_nothing_false_is_claimed(mokp, town):
    path = saved(town, "T1", "T3")
    hurried, full = (mokp("explain", path, "T2", *limit, *JSON) for limit in (["--time-limit", 0], []))
    assert (hurried.status, hurried.json["proven"], full.status) == (3, False, 0)
    assert hurried.json["shortfall"] - hurried.json["alternative_within"] <= full.json["shortfall"]
    assert hurried.json["break_even_cost"] <= full.json["break_even_cost"]


def test_a_stop_keeps_what_is_done(town):
    result, stop = solved(town), Event()
    chosen, effort = choice_of(result, "T1", "T3"), Effort(None, stop, 1)
    weighing = weighing_for(result, chosen, [1, 1], effort)
    test = stress(result, chosen, weighing, Assumptions(0.3, runs=5000), effort, lambda *_: stop.set())
    assert 0 < len(test.runs) < 5000 and "of 5,000 runs, after a stop" in caveats(test)[0]
    assert stress(result, chosen, weighing, Assumptions(0.3), effort) is None
    swept = sweep(result, chosen, weighing, budgets_around(result), effort)
    assert "ended early at 21 of 21 budgets" in sweep_caveats(swept)[0]


def test_reasons(town):
    result = solved([*town, "--requires-from", "Needs", "--at-most-one", "T3", "T4"])
    assert unfunded_reasons(result, choice_of(result, "T2", "T3")) == {
        0: "The budget is used up.",
        3: "T3 is funded instead, and only one of them may be.",
        4: "It costs more than the whole budget.",
        5: "It needs T1, which is not funded.",
    }
    reasons = unfunded_reasons(result, choice_of(result, "T1", "T3"))
    assert (
        reasons[5] == "It costs more than the $10 left; T3 is funded, costs no more and is as good on every criterion."
    )


@pytest.mark.parametrize("seed", range(400, 425))
def test_reasons_are_true(tmp_path, seed):
    case = made_case(seed)
    result, feasible = solved(case.arguments(tmp_path)[:-2]), case.feasible()
    chosen = result.space.chosen[0]
    for item, reason in unfunded_reasons(result, chosen).items():
        added = tuple(sorted([item, *chosen.nonzero()[0].tolist()]))
        assert reason.startswith("It would fit") == (added in feasible)
        if "ruled out" in reason or "whole budget" in reason:
            assert not any(item in items for items in feasible)
