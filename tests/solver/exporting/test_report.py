"""What the report says, and that it claims no more than is proven."""

from dataclasses import asdict, replace
from decimal import Decimal

import pytest

from solver.choice.filters import Filters
from solver.choice.result import Result
from solver.exporting.export import export_of
from solver.exporting.report import SECTIONS, Contents, Press
from solver.front import relisted
from solver.importing.reload.updates import with_origin
from solver.questions.stress import Assumptions, stress
from solver.questions.stress_notes import ASSUMPTIONS, OUTCOME, outcome_note
from solver.questions.weighing import weighing_for
from solver.search.optimum import Effort
from solver.session import on_demand, scenarios, shortlist
from solver.session.session import Session
from solver.storage.project_file import dump_decision, load_decision
from solver.table import edits, rules
from solver.table.funding import Funding, Tick, Way
from solver.table.origin import Plan
from solver.table.rules import Fund
from solver.table.table import RankedBy
from tests.solver.exporting.plans import (
    CELLS,
    COST,
    FIT,
    JOBS,
    RISK,
    entry,
    lines,
    plan,
    solved,
    stopped_early,
    weighted,
)
from tests.solver.exporting.test_files import book

QUICK = Contents(left_out=frozenset({"lists", "curve"}))  # those take most searches


def report(decision, contents=None):
    press, contents = Press(export_of(decision, "choice", Effort(30))), contents or QUICK
    press.search(contents)
    return {section.title: lines(section.blocks) for section in press.report(contents).sections}


def page_one(decision):
    return "\n".join(report(decision, Contents(left_out=frozenset(SECTIONS) - {"sure"}))[""])


def test_page_one_stands_alone():
    page = report(weighted(solved(note="Both were promised."), 75, 25), replace(QUICK, title="Plan 2027"))[""]
    assert page[0] == "Plan 2027"
    assert {
        "What is proposed: Both",
        "Projects and options chosen | 2 of 5",
        "Cost | $4,000",
        "Budget | $4,200",
        "Left over | $200",
        "Funded: P-3 Large pool ($2,500); P-1 Town library ($1,500).",
        "Jobs | 22 | 0 | 22",
        "Risk (mean per project) | 25.0%",
        "Risk (sum), less is better | 50% | 50% | 0%",
        "Both were promised.",
        "Weights: Jobs 75%, Risk 25%. On these weights it comes first of the 9 plans compared.",
        "At most one option for each Scheme.",
        "Proven the best for these weights, among all possible plans.",
    } <= set(page)


def test_the_report_keeps_to_the_users_words():
    for decision in (weighted(solved(), 75, 25), stopped_early(solved()), solved(choice=(0, 1, 2, 3, 5))):
        text = str(report(decision, Contents())).lower()
        assert not [
            word for word in ("feasible", "efficient", "front", "standing", "dominat", "portfolio") if word in text
        ]


def test_weights_that_were_not_set_are_not_the_users():
    assert "no priorities were set" in page_one(solved())
    assert "best for these weights" not in page_one(solved())
    assert "derived" in " ".join(report(solved(), Contents())[SECTIONS["curve"]])


def test_page_one_says_what_was_locked_in_and_what_that_takes():
    table = edits.set_lock(edits.set_lock(plan(), [0], "include"), [4], "exclude")
    assert (
        "1 of the 5 projects was locked in, for $1,500 (36% of the budget): P-1 Town library.\n"
        "1 of the 5 projects was locked out: P-5 Bus stop."
    ) in page_one(solved(table))
    assert report(solved(table))["Funded projects"][2].endswith("Locked in")


def test_page_one_says_what_was_changed_by_hand_and_what_that_cost():
    decision = weighted(solved(), 75, 25)
    for tick in (Tick(0, funded=False), Tick(4)):
        decision = replace(decision, shortlist=shortlist.ticking(decision, tick))
    sections = report(decision)
    text = " ".join(sections[""])
    assert "drop P-1 Town library; add P-5 Bus stop" in text and "Jobs −9" in text and "$750 less" in text
    assert sections[""][2] == decision.choice.warning != ""
    assert "Dropped by hand" in sections["Projects not funded"][1]
    assert sections["Funded projects"][3].endswith("Added by hand")


def test_the_gain_over_the_ranked_list_and_the_current_plan():
    text = page_one(solved(replace(plan(), current=(1, 4), ranked_by=RankedBy(RISK, lowest_first=True))))
    # The least risky first: Bus stop, Small pool and Town library, for $3,250.
    assert "Jobs | 22 | 15 | +47% | 5 | +340%" in text and "funds 3 projects for $3,250" in text
    assert "Against the ranked list, this plan is better on Jobs, and worse on Risk." in text
    assert (
        "The current plan funds 2 projects for $1,750. This plan keeps 0 of its projects, drops 2 and adds 2." in text
    )


def test_funds_years_and_levels():
    funds = rules.Funds((Fund("Sport fund", "2500", conditions=((2, "Sport"),)), Fund("General", "1700")))
    table = edits.add_rules(plan(), [funds, rules.Years((4, 5), delay=1), rules.Levels(("0.5",))])
    funding = Funding({0: Way("General", 0, Decimal("0.5")), 1: Way("Sport fund", 1)})
    decision = solved(table, choice=None)
    sections = report(replace(decision, shortlist=shortlist.choosing(decision, funding)))
    assert "The plan starts 1 project late and funds 1 project in part." in " ".join(sections[""])
    assert sections["Where the money goes"][:4] == [
        "Fund | Projects | Eligible requests | Funded | Available | Left",
        "Sport fund | 1 | $4,250 | $1,000 | $2,500 | $1,500",
        "General | 1 | $14,750 | $750 | $1,700 | $950",
        "Total | 2 | $1,750 | $4,200 | $2,450",
    ]
    assert sections["When it is spent"] == [
        "Project | Y1 | Y2 | Start",
        "P-1 Town library | $500 | $250",
        "P-2 Small pool | $1,000 | 1 year late",
        "Total | $500 | $1,250 | 1 late",
    ]
    assert sections["Funded projects"][2].startswith("P-1 | Town library | General | Y1 | 50% | Culture | $750")


def test_scenarios_stand_side_by_side_with_their_compromise():
    lean = scenarios.duplicated(weighted(solved(choice=None), 75, 25), "Lean")
    table = replace(lean.table, budget="2500")
    lean = replace(lean.with_table(table), result=solved(table).result)
    sections = report(lean.showing(0))
    assert "Scenario: Base" in sections[""][1]
    assert {
        "Base (proposed) | Lean | Compromise",
        "Budget | $4,200 | $2,500",
        "Cost | $4,000 | $2,500 | $2,500",
        "Lean — Budget $2,500.",
        "P-3 Large pool | ● | –",
    } <= set(sections["The alternatives"])


def test_a_choice_that_the_weights_do_not_favour_says_so():
    text = page_one(weighted(solved(), 0, 100))
    assert "would come before it" in text and "best for these" not in text


def test_filters_are_a_reason_only_for_a_choice_that_meets_them():
    def filtered(least):
        return Session.of(solved()).filtered(Filters().with_range(0, least, None)).decision

    assert "meet these conditions: Jobs at least 12" in page_one(filtered("12"))
    assert "conditions" not in page_one(filtered("23"))


def test_a_partial_search_proves_only_what_was_asked():
    decision = stopped_early(weighted(solved(), 75, 25))
    text = " ".join(lines(Press(export_of(decision, "choice")).report(QUICK).sections[0].blocks))
    assert "It is not proven" in text and "Best found" in text
    assert "by more than 3 Jobs and 2% Risk" in " ".join(report(decision)["Method"])
    assert not any(claim in text for claim in ("Proven", "best of all", "Best possible", "efficient"))
    reply = on_demand.answered(on_demand.for_ranking(decision), Effort(10))
    assert reply.result.words(reply.finding) in page_one(Session.of(decision).answered(reply).decision)


def test_a_plan_that_only_an_unlisted_one_beats_says_so():
    decision = solved(choice=(1, 4))
    table = replace(plan(), criteria=plan().criteria[:1])
    front = stopped_early(solved(table), (3,)).result.front
    decision = replace(decision, table=table, result=Result(table, relisted(front, decision.choice.chosen[None])))
    assert decision.choice.warning == "" and page_one(decision).splitlines()[2].startswith(
        "The chosen plan can be beaten"
    )


@pytest.mark.parametrize("rows", [(0, 3), (0, 5), (1, 2), (1, 4, 0)], ids=["dear", "off", "rule", "feasible"])
def test_the_judgement_is_the_screens(rows):
    decision = solved(choice=rows)
    judgement, text = decision.judge(rows), page_one(decision)
    assert text.splitlines()[2] == (decision.choice.warning or "What is proposed: Both")
    assert ("Proven" in text) == judgement.good
    assert all(fault in text for fault in judgement.faults)


def test_a_stale_report_warns_and_compares_with_todays_current_plan():
    decision = solved(replace(plan(), current=(4,)))
    decision = replace(decision, table=replace(decision.table, budget="5000", current=(1,)))
    page = report(decision)[""]
    assert page[2].startswith("Out of date")
    assert any(line.startswith("Jobs | 22 | 4 |") for line in page)


def test_the_sections():
    sections = report(solved(), Contents())
    assert sections["Where the money goes"][:-1] == [
        "Team | Projects | Out of | Requested | Funded | Share met | At most",
        "Culture | 1 | 2 | $10,500 | $1,500 | 14% | $9,500",
        "Sport | 1 | 3 | $4,250 | $2,500 | 59% | $9,500",
        "Total | 2 | 5 | $14,750 | $4,000 | 27%",
        "Part of Cost | Projects | Out of | Requested | Funded | Share met",
        "Y1 | 2 | 5 | $13,500 | $3,000 | 22%",
        "Y2 | 2 | 3 | $1,250 | $1,000 | 80%",
        "Total | 2 | 5 | $14,750 | $4,000 | 27%",
    ]
    assert sections["Funded projects"][1:] == [
        "ID | Name | Option | Team | Cost | Jobs | Risk | Cut list | Why",
        "P-1 | Town library | Culture | $1,500 | 10 | 20% | 1 | In 56% of plans",
        "P-3 | Large pool | 2 of 2 for Pool | Sport | $2,500 | 12 | 30% | In 11% of plans",
        "Total | $4,000 | 22 | 50%",
        "Mean | 25.0%",
    ]
    _, road, stop, options, off = sections["Projects not funded"]
    assert road == "P-4 | Ring road | Culture | $9,000 | It costs more than the whole budget."
    assert stop.startswith("P-5 | Bus stop | Sport | $750 | 1 | ") and "Jobs −7" in stop
    assert "1 other option" in options and "P-6 Old mill" in off
    assert "Cost: [Y1] + [Y2]." in sections["Method"]
    assert {"1 | P-5 Bus stop | $750 | 15% more", "1 | P-1 Town library | $1,500 | 5% less"} <= set(
        sections[SECTIONS["lists"]]
    )
    assert "$4,200 | proposed | $4,000 | 2 | 22 | 50%" in sections[SECTIONS["curve"]]


def test_sections_and_columns_can_be_chosen_and_are_remembered():
    contents = Contents("T", frozenset(SECTIONS) - {"funded"}, (FIT, COST, 99))
    assert Contents.noted_in({"report": contents.as_note()}) == contents
    assert Contents.noted_in({"report": {"title": 3}}) == Contents()
    sections = report(solved(), contents)
    assert list(sections) == ["", "Funded projects"]
    assert sections["Funded projects"][2] == "P-1 | Town library | High | $1,500 | In 56% of plans"


def stressed(decision):
    export, effort = export_of(decision, "choice"), Effort(5)
    weighing = weighing_for(decision.result, export.chosen, export.ranking.weights, effort)
    assumptions = Assumptions(scores=0.01, runs=4)
    test = stress(decision.result, export.chosen, weighing, assumptions, effort)
    return replace(decision, notes={ASSUMPTIONS: asdict(assumptions), OUTCOME: outcome_note(test)})


def test_how_sure_is_saved_and_reaches_the_report_and_the_workbook():
    decision, _ = load_decision(dump_decision(stressed(weighted(solved(), 75, 25))))
    assert "2 of the 2 funded projects kept their place" in page_one(decision)
    assert "P-1 | Town library | yes | 100.0% | Safe" in report(decision)[SECTIONS["sure"]]
    assert "simulation" not in str(report(decision, Contents(left_out=QUICK.left_out | {"sure"})))
    assert ("P-4", "Ring road", "no", 0, "Out") in book(decision)["How sure"].values


def test_how_sure_lapses_when_what_it_rests_on_changes():
    decision = stressed(weighted(solved(), 75, 25))
    notes, richer = decision.notes, weighted(solved(replace(plan(), budget="4300")), 75, 25)
    for changed in (
        weighted(decision, 70, 30),
        replace(richer, notes=notes),
        replace(decision, shortlist=(entry(decision.table, "Other", (0,), chosen=True),)),
        replace(decision, notes=notes | {ASSUMPTIONS: notes[ASSUMPTIONS] | {"seed": 2}}),
        replace(decision, notes=notes | {OUTCOME: notes[OUTCOME] | {"funded_share": "damaged"}}),
    ):
        assert "simulation" not in str(report(changed))


def test_a_locked_project_that_is_switched_off_is_on_page_one():
    table = plan([(*row[:-1], "yes" if row[0] == "P-6" else "no") for row in CELLS])
    assert "switched off, so in no plan: P-6" in page_one(solved(edits.add_rules(table, [rules.LocksFrom(10)])))


def test_a_switched_off_project_is_not_counted_in_the_comparison():
    assert "chosen | 1 of 5" in page_one(solved(choice=(0, 5)))


def test_suggested_alternatives_do_not_take_the_choices_name():
    def titles(decision):
        return report(decision)["The alternatives"][0].split(" | ")

    decision = solved()
    taken = titles(decision)[1]
    assert taken not in titles(replace(decision, shortlist=(replace(decision.marked, name=taken),)))


def test_names_that_are_codes_get_their_description():
    cells = [(row[0], f"{at}", f"Works at {row[1]}", *row[3:]) for at, row in enumerate(CELLS)]
    assert "P-3 2 Works at Large pool ($2,500)" in page_one(solved(plan(cells)))


def test_without_a_budget_or_a_cost():
    sections = report(solved(replace(plan(), budget="none", cost_column=None, rules=()), choice=(0, 1, 2, 3, 4)))
    assert "Projects funded | 5 of 5" in sections[""]
    assert "$" not in " ".join(sections[""])
    assert sections["Budget and rules"] == ["No overall budget."]


def test_an_empty_choice():
    sections = report(solved(choice=()))
    assert sections["Funded projects"] == ["No project is funded."]
    assert "Left over | $4,200" in sections[""]


def test_a_budget_keeps_decimals_that_no_cost_has():
    assert {"Budget | $4,200.50", "Left over | $200.50"} <= set(report(solved(replace(plan(), budget="4200.5")))[""])


def test_page_one_owns_up_to_numbers_that_are_not_the_files():
    read = edits.set_cells(plan(), {(0, JOBS): "n/a", (1, JOBS): "", (2, 4): "$1,900", (2, 9): "2031"})
    page = page_one(solved(edits.set_cells(with_origin(plan(), read, "", Plan()), {(0, JOBS): "0", (1, JOBS): "0"})))
    assert "Missing numbers were counted as zero (2 in Jobs)." in page and "1 cost or score was changed after" in page


def test_a_plan_that_is_beaten_only_by_undoing_a_change_by_hand_says_so():
    def warning(tick):
        adjusted = entry(plan(), "Ours", (2,), chosen=True, origin=Funding((0, 2)), ticks=(tick,))
        return replace(solved(), shortlist=(adjusted,)).choice.warning

    assert warning(Tick(0, funded=False)).endswith("undoes a change made by hand.")
    assert warning(Tick(4, funded=False)).endswith("better on at least one.")


def test_a_second_report_of_the_same_plan_searches_for_nothing():
    decision = solved()
    first = Press(export_of(decision, "choice", Effort(30)))
    first.search(QUICK)
    noted = Press(export_of(replace(decision, notes={"title": "New"}), "choice", Effort(30)), first)
    other = replace(decision, shortlist=(entry(decision.table, "Other", (0, 1), chosen=True),))
    assert not noted.needs_search(QUICK) and Press(export_of(other, "choice", Effort(30)), first).needs_search(QUICK)
