"""Edits, rules that follow them, and the project file."""

import json
import os
from dataclasses import replace

import pytest

import solver
from solver.generating import random_problem
from solver.project import edits, shortlist
from solver.project.building import build_problem, sentence
from solver.project.decision import Result
from solver.project.table import RuleSpec, project_of
from solver.storage.atomic import write_atomically
from solver.storage.project_file import load_work
from tests.support import FIXTURES, points

BASE = project_of(random_problem(8, 2))
VERSION_1 = (FIXTURES / "version-1.mokp").read_bytes()


def solved(project):
    return Result(project, solver.solve(build_problem(project)))


def test_version_1_opens_whole():
    work, notices = load_work(VERSION_1)
    project = work.project
    assert notices == []
    assert (project.budget, project.rows[0].cells) == ("1,000", ("Library", "400", "14", "0.3", "North"))
    assert [row.enabled for row in project.rows] == [True] * 5 + [False]
    assert [sentence(project, rule) for rule in project.rules] == [
        "Choose at most 2 projects for each District",
        "Total Risk is at most 1.5",
        "Park requires Library",
        "Depot is locked out",
    ]
    assert list(work.result.front) == list(solver.solve(build_problem(project)))
    assert work.previous.front.problem.budget == 800
    assert [(entry.name, entry.note, entry.chosen) for entry in work.shortlist] == [("Safe", "Lowest risk", True)]
    assert (work.view.filters.ranges[0].low, work.view.ranking.weights, work.view.selected) == ("10", (70, 30), 1)
    assert (project.current, work.view.layout.order) == ((0, 1), (2, 0, 1))


def changed(change):
    document = json.loads(VERSION_1)
    change(document)
    return json.dumps(document).encode()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (changed(lambda d: d.update(format_version=3)), "newer"),
        (VERSION_1[:900], "damaged"),
        (changed(lambda d: d["project"]["rows"][0]["cells"].pop()), "rows.cells"),
        (changed(lambda d: d["project"]["rules"][2].update(rows=[0, 99])), "rules"),
        (b"[]", "no format_version"),
    ],
)
def test_newer_and_damaged_files_are_refused(content, message):
    with pytest.raises(solver.InputError, match=message):
        load_work(content)


def test_a_front_is_not_trusted_after_the_table_was_changed_by_hand():
    work, notices = load_work(changed(lambda d: d["project"].update(budget="2000")))
    assert (work.result, len(work.shortlist)) == (None, 1)
    assert "Solve again" in notices[0]


def test_a_failed_write_leaves_the_old_file_whole(tmp_path, monkeypatch):
    path = tmp_path / "plan.mokp"
    path.write_bytes(b"old")

    def full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(solver.InputError, match="No space left"):
        write_atomically(path, b"new")
    assert [(each.name, each.read_bytes()) for each in tmp_path.iterdir()] == [("plan.mokp", b"old")]


def test_rules_follow_renames_and_deletions():
    rules = [
        RuleSpec("requires", (0, 1)),
        RuleSpec("at_most_one", (1, 2, 3)),
        RuleSpec("limit", column=2, at_least="9"),
    ]
    project = edits.rename_column(edits.set_cells(edits.add_rules(BASE, rules), {(1, 0): "Pool"}), 2, "Jobs")
    assert [sentence(project, rule) for rule in project.rules] == [
        "Item 1 requires Pool",
        "At most one of Pool, Item 3 and Item 4",
        "Total Jobs is at least 9",
    ]
    project = edits.delete_column(edits.delete_rows(project, {1}), 2)
    assert project.rules == (RuleSpec("at_most_one", (2, 3)),)


@pytest.mark.parametrize("kind", ["requires", "together"])
def test_a_project_that_needs_one_switched_off_is_never_chosen(kind):
    project = edits.enable_rows(edits.add_rules(replace(BASE, budget="9999"), [RuleSpec(kind, (0, 7))]), {7}, False)
    assert [portfolio.items for portfolio in solved(project).front] == [(1, 2, 3, 4, 5, 6)]


def test_a_limit_for_each_value_of_a_text_column():
    project = edits.add_column(replace(BASE, budget="9999"), "District", "info")
    district = project.columns[-1].id
    texts = ["North", "north ", "North", "South", "South", "South", "", ""]
    project = edits.set_cells(project, {(row, district): text for row, text in enumerate(texts)})
    for portfolio in solved(edits.add_rules(project, [RuleSpec("count", group=district, at_most="1")])).front:
        assert [item // 3 for item in portfolio.items] == [0, 1, 2, 2]


def test_renaming_and_sorting_keep_a_front_but_other_edits_do_not():
    result = solved(BASE)
    moved = result.rebound(edits.sort_rows(edits.set_cells(BASE, {(0, 0): "Pool"}), 1, descending=True))
    assert points(moved.front) == points(result.front)
    assert "Pool" in moved.front.problem.items
    for edited in (
        replace(BASE, budget="1"),
        edits.set_cells(BASE, {(0, 2): "101"}),
        edits.set_role(BASE, 2, "min"),
        edits.set_lock(BASE, [0], "exclude"),
        edits.enable_rows(BASE, {0}, False),
    ):
        assert result.rebound(edited) is None


def test_a_shortlisted_portfolio_is_judged_under_each_new_front():
    entry = solved(BASE).entry_for(0, "A")
    projects = {
        "Feasible and efficient": BASE,
        "Over budget": replace(BASE, budget="10"),
        "Feasible, but beaten by 1 portfolio": replace(BASE, budget="9999"),
        'Breaks the rule "Choose at most 1 project"': edits.add_rules(BASE, [RuleSpec("count", at_most="1")]),
        f"Not feasible: {entry.names[0]} deleted or switched off": edits.delete_rows(BASE, {entry.rows[0]}),
    }
    assert [shortlist.entry_standing(solved(project), entry) for project in projects.values()] == list(projects)
