"""The project file: each of its versions, and damage to each of its parts."""

import json
import math
from dataclasses import replace
from decimal import Decimal

import pytest

import solver
from solver.choice.filters import Filters
from solver.choice.ranking import Ranking
from solver.choice.view import NO_COLOUR, Layout
from solver.questions.adjust_words import by_hand
from solver.session.on_demand import ranking_finding
from solver.storage import saving
from solver.storage.project_file import dump_decision, load_decision
from solver.table import building
from solver.table.building import build_problem
from tests.support import FIXTURES, points

# Written by the release that had version 1, with made-up data. They are never written again.
VERSION_1 = ["version-1", "version-1-rules", "version-1-stale", "version-1-partial"]


def content_of(name):
    return (FIXTURES / f"{name}.mokp").read_bytes()


def whole(name):
    decision, notices = load_decision(content_of(name))
    assert notices == []
    return decision


def changed(name, change):
    document = json.loads(content_of(name))
    change(document)
    return json.dumps(document).encode()


def solved_afresh(result):
    return points(solver.solve(build_problem(result.table)))


def test_version_1_opens_whole():
    decision = whole("version-1")
    table, view = decision.table, decision.view
    assert (table.budget, table.rows[0].cells) == ("1,000", ("Library", "400", "14", "0.3", "North"))
    assert [row.enabled for row in table.rows] == [True] * 5 + [False]
    assert [rule.sentence(table) for rule in table.rules] == [
        "Choose at most 2 projects for each District",
        "Total Risk is at most 1.5",
        "Park requires Library",
        "Depot is locked out",
    ]
    assert list(decision.result.front) == list(solver.solve(build_problem(table)))
    assert decision.previous.front.problem.budget == 800
    assert [(entry.name, entry.note, entry.chosen) for entry in decision.shortlist] == [("Safe", "Lowest risk", True)]
    assert view.filters == Filters().with_range(0, "10", None).with_holding(1, False)
    assert (view.ranking, view.selected) == (Ranking("weights", (70, 30), (30, None)), 1)
    assert (table.current, view.layout) == ((0, 1), Layout(0, 1, NO_COLOUR, (2, 0, 1)))


def test_version_1_with_every_kind_of_rule_and_things_switched_off():
    decision = whole("version-1-rules")
    assert (len(decision.table.rules), len(decision.result.front), decision.view.selected) == (10, 5, 2)
    assert points(decision.result.front) == solved_afresh(decision.result)
    assert decision.intent.filters.bounds == {decision.table.find_column("Cost"): (None, "800000")}
    assert decision.intent.filters.held == {decision.table.find_row("Project 9"): True}
    assert decision.ranking_for(decision.result) == Ranking("goals", goals=(150, None, 500_000))
    assert decision.view.layout == Layout(2, 1, 0, (1, 2, 0))


def test_version_1_views_follow_the_table_that_was_solved():
    decision = whole("version-1-stale")
    assert decision.out_of_date
    assert [points(each.front) == solved_afresh(each) for each in (decision.result, decision.previous)] == [True, True]
    weights = {decision.table.column(column).name: weight for column, weight in decision.intent.ranking.weights.items()}
    assert weights == {"Jobs": 80, "Risk": 15, "Access": 5}
    assert [decision.name_of(row) for row in decision.intent.filters.held] == ["Project 2"]


def test_a_partial_front_of_version_1_can_be_continued():
    front = whole("version-1-partial").result.front
    assert (front.status, front.stopped, len(front), front.margins) == ("partial", "stop", 25, None)
    assert points(solver.solve(front.problem, resume=front)) == points(solver.solve(front.problem))


@pytest.mark.parametrize("name", VERSION_1)
def test_version_1_is_saved_as_version_3_with_nothing_lost(name):
    old = whole(name)
    new, notices = load_decision(content := dump_decision(old))
    assert (json.loads(content)["format_version"], notices) == (3, [])
    assert (new.table, new.shortlist, new.intent) == (old.table, old.shortlist, old.intent)
    assert (list(new.result.front), new.result.table) == (list(old.result.front), old.result.table)


def test_version_2_opens_whole():
    decision = whole("version-2")
    table, front = decision.table, decision.result.front
    assert [rule.sentence(table) for rule in table.rules] == [
        "Each District has its own limit on Cost (3 groups, at most $155 in all)",
        "Average Risk is at most 20%",
        "At most one option for each District",
        "Total Cost is at most 75% of the budget ($67.50) for each District",
        "A4 Library requires A5 Park",
    ]
    assert table.values(table.find_column("Score")) == [Decimal(n) for n in ("10.5", "8", "6", "3", "7", "5.5")]
    assert (table.origin.path, table.origin.cells_of[4][2], table.rows[4].cells[2]) == ("projects.csv", "1", "2")
    assert (front.status, front.stopped, front.margins) == ("partial", "time", (7, Decimal("0.15"), 7))
    assert set(points(front)) < set(solved_afresh(decision.result))
    assert (decision.previous.front.problem.budget, decision.notes) == (60, {"report title": "Made-up plan"})
    assert decision.view.filters == Filters(importance=(0, 2, 1), few=4).with_range(0, "5", None).with_holding(0, False)
    assert decision.view.ranking == Ranking("weights", (70, 20, 10), (15, None, None))
    assert (decision.view.layout, set(decision.selected)) == (Layout(0, 1, NO_COLOUR, (3, 0, 1, 2)), {1, 2, 5})
    assert (decision.marked.name, decision.marked.names) == ("Most jobs", ("Clinic", "Depot", "School"))
    assert decision.result.words(decision.result.findings[0]).startswith("Proven the best for these weights")
    assert ranking_finding(decision) is None  # it was proven on the scales of the list, not on those of the problem
    assert decision.judge(decision.marked.funding).word == "efficient"


def test_version_3_opens_whole():
    decision = whole("version-3")
    base = decision.showing(0)
    assert (decision.name, [each.name for each in decision.scenarios]) == ("Cut", ["Base", "Cut", "Chair"])
    assert [rule.sentence(base.table) for rule in base.table.rules] == [
        "The yearly costs are FY26 to FY28. A project may start up to 1 year late. "
        "For each year of delay it costs 3% more and achieves 5% less",
        "Each project is paid from one fund (2 funds, $1,100 in all)",
        "A project with a yes in Divisible may also be funded at 50%",
        "Total FY26 is at most $500",
        "C2 Library roof can only be paid from Parks grant",
    ]
    assert by_hand(base.result, base.marked) == [
        "Changed by hand: add C1 Harbour wall.",
        "Changed on the program's advice: drop C4 Depot yard; drop C5 School hall; start C1 Harbour wall 1 year later.",
        "Against the plan before: Jobs −25, Safety +2.62. It costs $62 less.",
    ]
    assert [each.result.front.problem.budget for each in decision.scenarios] == [1100, 880, 1100]
    assert all(points(each.result.front) == solved_afresh(each.result) for each in decision.scenarios)
    assert decision.scenarios[2].result is base.result and base.table.ranked_by is not None
    assert decision.showing(2).choice.weights == (1, 4)


@pytest.mark.parametrize(
    "damage",
    [
        lambda cut: cut.pop("setup"),
        lambda cut: cut.update(id="one"),
        lambda cut: cut["setup"]["criteria"][0].update(column=99),
        lambda cut: cut["setup"]["rules"][0]["financing"].update(inflation="much"),
        lambda cut: cut["setup"]["rules"][0]["financing"].update(years=[3, 3]),
        lambda cut: cut["setup"]["rules"][1]["financing"]["funds"][0].update(amount=None),
        lambda cut: cut["setup"]["rules"][1]["financing"]["funds"][0].update(name="Parks grant"),
        lambda cut: cut["setup"]["rules"][2]["financing"].update(shares=["0"]),
    ],
)
def test_a_damaged_scenario_is_named_and_left_out(damage):
    decision, notices = load_decision(changed("version-3", lambda document: damage(document["scenarios"][0])))
    assert notices == ['Left out, since it is damaged or does not fit the table: the saved scenario "Cut".']
    assert (decision.name, decision.scenarios) == ("Base", whole("version-3").scenarios[::2])


def test_a_scenario_outlives_its_damaged_front():
    decision, notices = load_decision(changed("version-3", lambda d: d["scenarios"][0]["front"]["portfolios"].pop()))
    assert len(notices) == 1 and notices[0].startswith('Scenario "Cut": Left out')
    assert (decision.result, decision.marked) == (None, whole("version-3").marked)


@pytest.mark.parametrize(("spare", "fronts_kept"), [(-1, [False, True, False]), (-400, [False] * 3)])
def test_fronts_that_are_left_out_for_size_leave_their_choices(monkeypatch, spare, fronts_kept):
    chair = whole("version-3").showing(2)
    decision = replace(chair, shortlist=()).showing(1)  # the chair's choice is only selected
    monkeypatch.setattr(saving, "MAX_FILE_BYTES", len(dump_decision(decision)) + spare)
    content, notices = saving.content_to_save(decision)
    saved = load_decision(content)[0]
    assert notices[0].startswith("Saved without the front")
    assert [each.result is not None for each in saved.scenarios] == fronts_kept
    assert all(saved.showing(at).marked.funding == decision.showing(at).choice.funding for at in range(3))


def test_a_file_that_the_release_saved_and_then_refused():
    decision, notices = load_decision(content_of("unopenable"))
    assert notices == ["Left out, since it is damaged or does not fit the table: the saved ranking."]
    assert (len(decision.table.rules), len(decision.shortlist), decision.view.selected) == (8, 2, 538)
    assert (len(decision.result.front), len(decision.previous.front)) == (1962, 1079)
    jobs = sum(decision.table.values(decision.table.find_column("Jobs")))
    assert decision.result.front.margins[1] == math.ceil(decision.result.front.gap * float(jobs))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (changed("version-1", lambda d: d.update(format_version=4)), "newer"),
        (content_of("version-1")[:900], "damaged"),
        (changed("version-1", lambda d: d["project"]["rows"][0]["cells"].pop()), "rows.cells"),
        (changed("version-1", lambda d: d["project"]["rules"][2].update(rows=[0, 99])), "rules"),
        (changed("version-1", lambda d: d.pop("project")), "project"),
        (b"[]", "no format_version"),
    ],
)
def test_a_newer_file_or_a_damaged_table_is_refused(content, message):
    with pytest.raises(solver.InputError, match=message):
        load_decision(content)


@pytest.mark.parametrize("name", ["version-1", "version-2"])
@pytest.mark.parametrize(
    ("change", "notice"),
    [
        (lambda d: d["project"].update(budget="2000"), "changed outside this program"),
        (lambda d: d["front"]["portfolios"].pop(), "the saved front"),
        (lambda d: d["front"].update(status="done"), "the saved front"),
        (lambda d: d.update(previous_front=7), "the saved previous front"),
        (lambda d: d["filters"].update(few=0), "the saved set of filters"),
        (lambda d: d["filters"]["ranges"][0].update(low="many"), "the saved set of filters"),
        (lambda d: d["ranking"].update(weights=[1]), "the saved ranking"),
        (lambda d: d["ranking"].update(by="luck"), "the saved ranking"),
        (lambda d: d.update(layout=[]), "the saved layout"),
        (lambda d: d.update(selected=10**6), "the saved selection"),
        (lambda d: d["shortlist"].append({"name": "?"}), "of the shortlist"),
    ],
)
def test_any_other_damaged_part_is_left_out_and_named(name, change, notice):
    decision, notices = load_decision(changed(name, change))
    assert len(notices) == 1 and notice in notices[0]
    assert (decision.table.rows, decision.shortlist) == (whole(name).table.rows, whole(name).shortlist)
    assert (decision.result is None) == ("saved front" in notices[0])
    assert decision.intent.ranking == whole(name).intent.ranking or "ranking" in notice
    assert len(decision.view.shown) == (0 if decision.result is None else len(decision.result.front))


def test_a_front_is_left_out_once_its_cells_are_read_as_other_numbers(monkeypatch):
    def read_differently(table):
        problem = build_problem(table)
        return solver.Problem([cost - Decimal(1) for cost in problem.costs], problem.budget, problem.criteria)

    monkeypatch.setattr(building, "build_problem", read_differently)
    decision, notices = load_decision(content_of("version-2"))
    assert decision.result is None and "read differently" in notices[0]
