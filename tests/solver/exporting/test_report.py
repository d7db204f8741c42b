"""What the report says, and that it claims no more than is proven."""

from dataclasses import asdict, replace

import pytest
from solver.exporting.comparing import alternatives

from solver.choice.filters import Filters
from solver.exporting.export import export_of
from solver.exporting.report import SECTIONS, Contents, budget_curve, report_sections
from solver.questions.stress import Assumptions, stress
from solver.questions.stress_notes import ASSUMPTIONS, OUTCOME, outcome_note
from solver.questions.weighing import weighing_for
from solver.search.optimum import Effort
from solver.session import on_demand
from solver.session.session import Session
from solver.storage.project_file import dump_decision, load_decision
from solver.table import edits, rules
from tests.solver.exporting.plans import CELLS, COST, FIT, entry, lines, plan, solved, stopped_early, weighted
from tests.solver.exporting.test_files import book


def report(decision, contents=None, curve=False):
    export = export_of(decision, "choice")
    sections = report_sections(export, contents or Contents(), budget_curve(export, Effort(5)) if curve else None)
    return {section.title: lines(section.blocks) for section in sections}


def page_one(decision):
    return "\n".join(report(decision)[""])


def test_page_one_stands_alone():
    decision = weighted(solved(note="Both were promised."), 75, 25)
    decision = replace(decision, shortlist=(*decision.shortlist, entry(decision.table, "Cheap", (0,))))
    page = report(decision, Contents("Plan 2027"))[""]
    assert page[0] == "Plan 2027"
    assert {
        "What is proposed: Both",
        "Projects and options chosen | 2 of 5",
        "Cost | $4,000",
        "Budget | $4,200",
        "Left over | $200",
        "P-3 Large pool | $2,500",
        "Jobs | more | 22 | 0 | 22",
        "Risk (mean per project) | 25.0%",
        "Risk (sum) | less | 50% | 50% | 0%",
        "Both were promised.",
        "Proposed | Cheap",
        "Cost | $4,000 | $1,500",
        "Added and dropped | +0 −1",
    } <= set(page)
    assert report(decision)["The alternatives in detail"][-2:] == [
        "It drops 1 project | Cost",
        "P-3 Large pool | $2,500",
    ]
    text = " ".join(page)
    assert "weights were set at Jobs 75% and Risk 25%. On these weights it ranks first" in text
    assert "Proven: no portfolio" in text and "proven the best of all" in text
    assert not any(word in text for word in ("supported", "nondominated", "label", "front"))


def test_weights_that_were_not_set_are_not_the_users():
    assert "no weights or goals were set" in page_one(solved())
    assert "best of all" not in page_one(solved())
    curve = " ".join(report(solved(), curve=True)[SECTIONS["curve"]])
    assert "derived" in curve and "$4,200 | $4,000 | 2 | 22 | 25.0% | 50%" in curve
    assert "Risk sum −15% (mean from 25.0% to 11.7%)" in curve and "Proposed | $4,000 | 2" in curve


def test_a_choice_that_the_weights_do_not_favour_says_so():
    text = page_one(weighted(solved(), 0, 100))
    assert "would rank above it" in text and "best of all" not in text


def test_filters_are_a_reason_only_for_a_choice_that_meets_them():
    def filtered(least):
        return Session.of(solved()).filtered(Filters().with_range(0, least, None)).decision

    assert "meet these conditions: Jobs at least 12" in page_one(filtered("12"))
    assert "conditions" not in page_one(filtered("23"))


def test_a_partial_search_proves_only_what_was_asked():
    decision = stopped_early(weighted(solved(), 75, 25))
    text = page_one(decision)
    assert "It is not proven" in text and "by more than 3 Jobs and 2% Risk" in text and "Best found" in text
    assert not any(claim in text for claim in ("Proven", "best of all", "Best possible", "efficient"))
    reply = on_demand.answered(on_demand.for_ranking(decision), Effort(10))
    assert reply.finding.sentence in page_one(Session.of(decision).answered(reply).decision)


@pytest.mark.parametrize("rows", [(0, 3), (0, 5), (1, 2), (1, 4, 0)], ids=["dear", "off", "rule", "feasible"])
def test_the_judgement_is_the_screens(rows):
    decision = solved(choice=rows)
    judgement, text = decision.judge(rows), page_one(decision)
    assert ("cannot be relied on" in text) == (not judgement.feasible)
    assert ("Proven" in text) == judgement.good
    assert judgement.good or str(judgement) in text


def test_a_stale_report_warns_and_compares_with_todays_current_plan():
    decision = solved(replace(plan(), current=(4,)))
    decision = replace(decision, table=replace(decision.table, budget="5000", current=(1,)))
    page = report(decision)[""]
    assert page[2].startswith("Out of date")
    assert any(line.startswith("Jobs | 22 | 4 |") for line in page)


def test_the_sections():
    sections = report(solved())
    assert sections["Where the money goes"] == [
        "Team | Projects | Spend | Share",
        "Culture | 1 | $1,500 | 37.5%",
        "Sport | 1 | $2,500 | 62.5%",
        "Total | 2 | $4,000",
        "Part of Cost | Projects | Spend | Share",
        "Y1 | 2 | $3,000 | 75.0%",
        "Y2 | 2 | $1,000 | 25.0%",
        "Total | $4,000",
    ]
    assert sections["Funded projects"] == [
        "ID | Name | Option | Team | Cost | Jobs | Risk",
        "P-1 | Town library | Culture | $1,500 | 10 | 20%",
        "P-3 | Large pool | 2 of 2 for Pool | Sport | $2,500 | 12 | 30%",
        "Total | $4,000 | 22 | 50%",
        "Mean | 25.0%",
    ]
    _, _, road, stop, options, off = sections["Projects not funded"]
    assert road == "P-4 | Ring road | Culture | $9,000 | 0% | It costs more than the whole budget."
    assert stop.startswith("P-5 | Bus stop | Sport | $750") and "nearest listed portfolio with it means Jobs −7" in stop
    assert "1 other option" in options and "P-6 Old mill" in off
    assert "Cost: Y1 + Y2." in sections["Method"]


def test_sections_and_columns_can_be_chosen_and_are_remembered():
    contents = Contents("T", frozenset(SECTIONS) - {"funded"}, (FIT, COST, 99))
    assert Contents.noted_in({"report": contents.as_note()}) == contents
    assert Contents.noted_in({"report": {"title": 3}}) == Contents()
    sections = report(solved(), contents)
    assert list(sections) == ["", "Funded projects"]
    assert sections["Funded projects"][1] == "P-1 | Town library | High | $1,500"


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
    assert "simulation" not in str(report(decision, Contents(left_out=frozenset({"sure"}))))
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
    assert "switched off, so in no portfolio: P-6" in page_one(solved(edits.add_rules(table, [rules.LocksFrom(10)])))


def test_a_switched_off_project_is_not_counted_in_the_comparison():
    assert "\nProjects | 1 |" in page_one(solved(choice=(0, 5)))


def test_suggested_alternatives_do_not_take_the_choices_name():
    decision = solved()
    taken = alternatives(export_of(decision, "choice"))[0].name
    decision = replace(decision, shortlist=(replace(decision.marked, name=taken),))
    assert taken not in [each.name for each in alternatives(export_of(decision, "choice"))]


def test_names_that_are_codes_get_their_description():
    cells = [(row[0], f"{at}", f"Works at {row[1]}", *row[3:]) for at, row in enumerate(CELLS)]
    assert "P-3 2 Works at Large pool | $2,500" in page_one(solved(plan(cells)))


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
