"""What the commands say, choices from project files, bad input, and searches that end early."""

from decimal import Decimal
from operator import ge
from threading import Event

import pytest

from solver.choice.ranking import Ranking
from solver.choice.result import Entry
from solver.questions.reasons import unfunded_reasons
from solver.questions.steering import steering_for
from solver.questions.stress import Assumptions, stress
from solver.questions.stress_words import caveats, findings, verdicts
from solver.questions.sweep import amounts_around, sweep
from solver.questions.sweep_words import step_sentences, sweep_caveats
from solver.questions.weighing import weighing_for
from solver.search.optimum import Effort
from solver.session.decision import Decision
from solver.session.session import Session
from solver.storage.saving import save_decision
from solver.table.budget import budget_cap
from tests.solver.questions.conftest import solved
from tests.solver.questions.made import made_case

JOBS, JSON = ("--weights", "1,0"), ("--format", "json")


def choice_of(result, *ids):
    return result.chosen([result.table.find_row(each) for each in ids])


def saved(arguments, *ids):
    result, path = solved(arguments), arguments[0].with_suffix(".mokp")
    rows = result.funding_of(choice_of(result, *ids))
    save_decision(path, Decision(result.table, result, shortlist=(Entry("Ours", rows, ids, chosen=True),)))
    return path


def test_an_explanation_in_words(mokp, town):
    said = mokp("explain", *town, "bridge", *JOBS).out
    assert (
        "To fund T2 Bridge with the fewest changes: drop T1 Library." in said
        and "Gains: Homes +8." in said
        and "Gives up: Jobs −6." in said
    )
    assert "T2 Bridge would fit with nothing lost at a cost of $10 or less. It costs $50." in said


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
    assert "To fund T1 Library with the fewest changes: drop T" in mokp("explain", path, "T1").out
    run = mokp("explain", saved(town, "T3"), "T1")
    assert "This beats the choice" in run.out and run.out.startswith("The chosen plan can be beaten: 3 other")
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
    assert "25% more ($100) spends $100. Gains: Jobs +4 and Homes +4. Adds: T4 Second clinic." in said
    assert "50% less ($40) spends $40. Gives up: Jobs −4 and Homes −4. Drops: T3 Clinic." in said


def test_a_budget_is_read_in_the_unit_of_the_cost(mokp, tmp_path):
    (tmp_path / "t.csv").write_text("Name,Cost ($000),Jobs\nA,900,3\nB,5000,5\n")
    flags = ["--cost", "Cost ($000)", "--budget", 1000, "--max", "Jobs", "--weights", 1, "--budgets", "2M", *JSON]
    assert mokp("sweep", tmp_path / "t.csv", *flags).json["steps"][0]["budget"] == 2000


def steered(result, ids):
    """From these projects, while the weights are all on the first criterion."""
    decision = Session.of(Decision(result.table, result)).ranked(Ranking("weights", (1, 0))).decision
    return steering_for(decision.as_choice(decision.entry_of(result.funding_of(choice_of(result, *ids)), "")), Effort())


def swept_words(arguments, ids, *budgets):
    swept = sweep(steered(solved(arguments), ids), list(map(Decimal, budgets)), Effort(10))
    return swept, [" ".join(step_sentences(swept, step)) for step in swept.steps]


def test_a_choice_that_the_weights_have_left_behind_steers_the_sweep_itself(town):
    swept, (little, more, present) = swept_words(town, ["T2", "T3"], 88, 110, 80)
    assert little == "10% more ($88) spends $80 on the same plan."
    assert more == "37.5% more ($110) spends $110. Gains: Jobs +4 and Homes +4. Adds: T4 Second clinic."
    assert present == "The present budget ($80) spends $80 on the same plan."
    assert swept.value(swept.steps[0]) == 100 and "keeps the balance of the chosen one" in sweep_caveats(swept)[0]


def test_a_sweep_names_the_rules_in_the_way(town):
    rules = ["--limit-per", "Dept", "Cost<=45", "--include", "T1"]
    _, (more, less) = swept_words([*town, *rules], ["T1", "T3"], 120, 30)
    assert (
        "spends $70 on the same plan. What the other $50 could add is barred by" in more
        and "South is at most $45" in more
    )
    assert "These cannot all hold" in less and "Library is locked in" in less and "$45" not in less


def test_a_break_even_cost_is_rounded_down_only_as_far_as_it_fits(mokp, tmp_path):
    (tmp_path / "t.csv").write_text("Name,Cost,Jobs\nA,356981,5\nB,900000,5\n")
    flags = [
        "explain",
        tmp_path / "t.csv",
        "B",
        "--cost",
        "Cost",
        "--max",
        "Jobs",
        "--budget",
        356981.13,
        "--weights",
        1,
    ]
    assert "at a cost of 356,000 or less" in mokp(*flags).out
    assert "at a cost of 356,900." in mokp(*flags, "--limit", "Cost>=356850").out
    assert mokp(*flags, *JSON).json["break_even_cost"] == 356981.13


def test_a_loss_is_no_share_of_a_range_that_does_not_exist(mokp, town):
    assert "It loses most on Jobs: 100% of the range" in mokp("explain", *town, "T2", *JOBS).out
    said = mokp("explain", *town[:-4], "--budget", 80, "T2", "--weights", 1).out
    assert "Gives up: Jobs −6." in said and "%" not in said


def test_without_a_cost_column_no_cost_is_said_to_move(mokp, tmp_path):
    (tmp_path / "t.csv").write_text("Name,Jobs\nA,3\nB,5\nC,4\n")
    flags = ["--name", "Name", "--budget", "none", "--max", "Jobs", "--max-items", 2, "--weights", 1]
    said = mokp("stress", tmp_path / "t.csv", *flags, "--scores", "5%", "--costs", "50%", "--runs", 3).out
    assert "no cost is moved" in said and "each cost" not in said


def test_verdicts_at_odds_with_the_choice_are_set_apart(town):
    result, effort = solved([*town, "--exclude", "T4"]), Effort(10)
    chosen = choice_of(result, "T2", "T5")
    test = stress(result, chosen, weighing_for(result, chosen, [1, 0], effort), Assumptions(0.01, runs=2), effort)
    assert verdicts(test) == {"Safe, yet not funded": [0, 2], "Out, yet funded": [1, 4], "Out": [3, 5]}
    assert "Nearly every run funds T1 Library and T3 Clinic, which the choice leaves out." in findings(test)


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
        (["sweep", "--budget", "none", "--budgets", "80%", *JOBS], "Give an amount"),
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
    assert 0 < test.tally.runs < 5000 and "of 5,000 runs, after a stop" in caveats(test)[0]
    assert stress(result, chosen, weighing, Assumptions(0.3), effort) is None
    swept = sweep(steered(result, ["T1", "T3"]), amounts_around(budget_cap(result.table)), effort)
    assert "ended early at 21 of 21 amounts" in sweep_caveats(swept)[-1]


def test_reasons(town):
    beaten = "Every plan with it is beaten or matched by one without it."
    result = solved([*town, "--requires-from", "Needs", "--at-most-one", "T3", "T4"])
    assert unfunded_reasons(result, choice_of(result, "T2", "T3"), Effort()) == {
        0: "There is no room for it in the budget (nothing left). "
        "The nearest listed plan with it means Homes −8, for a gain on Jobs.",
        3: f"T3 Clinic is funded instead, and only one of them may be. {beaten}",
        4: "It costs more than the whole budget.",
        5: f"It needs T1 Library, which is not funded. {beaten}",
    }
    assert unfunded_reasons(result, choice_of(result, "T1", "T3"), Effort())[5] == (
        "There is no room for it in the budget ($10 left); "
        f"T3 Clinic is funded, costs no more and is as good on every criterion. {beaten}"
    )


def test_a_project_that_only_several_rules_together_forbid(town):
    result = solved([*town, "--include", "T1"])
    assert unfunded_reasons(result, choice_of(result, "T1", "T3"), Effort())[1].startswith("No plan that funds it can")


@pytest.mark.parametrize("seed", range(400, 425))
def test_reasons_are_true(tmp_path, seed):
    case = made_case(seed)
    result, feasible = solved(case.arguments(tmp_path)[:-2]), case.feasible()
    chosen = result.space.chosen[0]
    for item, reason in unfunded_reasons(result, chosen, Effort()).items():
        added = tuple(sorted([item, *chosen.nonzero()[0].tolist()]))
        holders = [case.gains(items) for items in feasible if item in items]
        others = [case.gains(items) for items in feasible if item not in items]
        assert reason.startswith("It would fit") == (added in feasible)
        assert any(words in reason for words in ("ruled out", "whole budget", "No plan")) == (not holders)
        if "beaten or matched" in reason:
            assert all(any(all(map(ge, other, holder)) for other in others) for holder in holders)
