"""The flags for columns and rules: their messages, and the known answers of real files."""

import csv
from dataclasses import replace

import pytest

from solver.session.decision import Decision
from solver.storage.saving import save_decision
from solver.table import edits
from tests.solver.table.public import LARGE, LOGOS_CAPS, first_stands
from tests.solver.table.tables import BASE, CAPS, CELLS, HEADER
from tests.support import needs_shared


@pytest.fixture
def solve(mokp, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with open("plan.csv", "w", newline="") as file:
        csv.writer(file).writerows([HEADER, *CELLS])
    roles = ["--id", "Id", "--name", "Name", "--cost", "Cost", "--max", "Jobs"]
    return lambda *flags: mokp("solve", "plan.csv", *roles, *flags, "--format", "json")


def test_a_percentage_is_a_share_on_the_cost_and_a_fraction_elsewhere(solve):
    run = solve("--budget", "$0.2K", "--limit", "Cost<=30%", "--limit", "Risk<=15%", "--limit", "Y1>=15%")
    assert run.json["rules"] == [
        "Total Cost is at most 30% of the budget ($60)",
        "Total Risk is at most 15%",
        "Total Y1 is at least $0.15",
    ]
    assert '"Y1" holds no percentages, so 15% is read as $0.15' in run.err
    assert "Risk" not in run.err


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--rating", "Fit:High=3,Low=1", "--min", "Fit"], 'Row 4 (B1 Road), column "Fit": "Medium" is not on'),
        (["--rating", "Fit:High=3,Low"], '"COL:High=3,Medium=2,Low=1"'),
        (["--rating", "Fit:High=3,high=1"], "gives a word twice"),
        (["--combine", "Jobs=[Y1]"], 'a column named "Jobs" already'),
        (["--combine", "Sum=[Y1]+[Fit]", "--min", "Sum"], 'column "Fit": "High" is not a number'),
        (["--requires-from", "Scheme"], 'Row 2 (A1 Pool), column "Scheme": "swim" is not the id or name'),
        (["--include-from", "Fit"], 'Row 2 (A1 Pool), column "Fit": "High" must be yes or no'),
        (["--limit-per", "District", "projects<=1.5"], "whole number"),
        (["--requires", "A1", "Pool"], "two different projects"),
        (["--budget", "none", "--limit", "Cost>=5%"], "5% of the budget, and there is none"),
    ],
)
def test_mistakes_are_named(solve, flags, message):
    run = solve("--budget", "100", *flags)
    assert run.status == 2
    assert message in run.err


@pytest.mark.parametrize(
    "content",
    [
        "District,Budget\nsouth,$50\nNorth,25\n",
        "North;25\nSouth;50\n",
        "Budget,Residents,Area\n25,9000,North\n50,4000,South\n",
        "District,Budget\nNorth,25\nSouth,50\nTotal,75\n",
        "District,At least,At most\nNorth,,25\nSouth,10,50\n",
    ],
)
def test_group_budgets_add_up_to_the_budget(solve, tmp_path, content):
    (tmp_path / "caps.csv").write_text(content)
    run = solve("--budgets-per", "District", "caps.csv")
    assert (run.json["budget"], run.json["portfolios"]) == (75, [{"values": [12], "cost": 70, "items": [1, 2]}])
    assert "With a blank District, 1 project" in run.err


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("District,Budget\nNorth,25\nWest,5\n", 'caps.csv has no budget for District "South"'),
        ("District,Budget\nNorth,25\nSouth,\nWest,5\n", 'Row 3, column "Budget": the number is missing'),
        ("District,Budget\nNorth,25\nSouth,5\nnorth,9\n", '"north" is listed twice'),
        ("District,Old,New\nNorth,25,9\nSouth,5,7\n", 'could be "Old" and "New"'),
        ("Ward,Budget\nEast,25\nWest,5\n", "No column holds the groups' names"),
    ],
)
def test_a_doubtful_table_of_budgets_is_refused(solve, tmp_path, content, message):
    (tmp_path / "caps.csv").write_text(content)
    run = solve("--budgets-per", "District", "caps.csv")
    assert run.status == 2
    assert message in run.err


def test_a_saved_project_takes_a_change_of_budget_and_new_group_budgets(mokp, tmp_path):
    save_decision(tmp_path / "plan.mokp", Decision(edits.add_rules(replace(BASE, budget=""), [CAPS])))
    (tmp_path / "caps.csv").write_text("District,Budget\nNorth,60\nSouth,10\n")
    for flags, budget, jobs in (
        (["--budget", "-50%"], 52.5, 5),
        (["--budgets-per", "District", tmp_path / "caps.csv"], 70, 8),
    ):
        result = mokp("solve", tmp_path / "plan.mokp", *flags, "--format", "json").json
        assert (result["budget"], result["portfolios"][0]["values"]) == (budget, [jobs])


def test_a_group_whose_budget_is_the_sum_of_the_others_is_no_total(mokp, tmp_path):
    (tmp_path / "plan.csv").write_text("Name,Cost,Jobs,Ward\nA,9,1,1\nB,8,2,2\nC,7,4,3\nD,39,8,4\n")
    (tmp_path / "caps.csv").write_text("Ward,Budget\n1,10\n2,7\n3,23\n4,40\n")
    flags = ["--cost", "Cost", "--max", "Jobs", "--budgets-per", "Ward", tmp_path / "caps.csv", "--format", "json"]
    run = mokp("solve", tmp_path / "plan.csv", *flags)
    assert (run.json["budget"], run.json["portfolios"][0]["values"]) == (80, [13])


@needs_shared
def test_logos(mokp):
    limits = [f"--limit={column}<={cap}" for column, cap in LOGOS_CAPS.items()]
    flags = ["--budget", "none", "--max", "NPV", "--exactly-one-per", "Project", *limits, "--format", "json"]
    run = mokp("solve", LARGE / "logos-nuclear.csv", *flags)
    assert (run.status, run.json["budget"]) == (0, None)
    assert [(each["values"], each["cost"]) for each in run.json["portfolios"]] == [([253.53], 0)]


@needs_shared
def test_warsaw(mokp):
    flags = ["--cost", "Cost", "--max", "Votes total", "--budgets-per", "District", LARGE / "warsaw-2023-budgets.csv"]
    run = mokp("solve", LARGE / "warsaw-2023.csv", *flags, "--time-limit", "30", "--format", "json")
    assert (run.status, run.json["budget"], run.json["portfolios"][0]["values"]) == (0, 70_791_569, [594_428])


@needs_shared
def test_thirty_stands_of_the_forest(mokp, tmp_path):
    flags = ["--budget", "none", "--max", "Timber revenue", "--max", "Carbon", "--exactly-one-per", "Stand"]
    run = mokp("solve", first_stands(30, tmp_path), *flags, "--time-limit", "30", "--format", "json")
    assert (run.status, len(run.json["portfolios"])) == (0, 2083)
