"""What the commands say about funds, years, adjusting and scenarios, and their limits."""

import csv
import shutil

import openpyxl
import pytest

from benchmarks.programmes import made
from solver.search.optimum import Effort
from tests.support import FIXTURES

JSON = ("--format", "json")
PLAN = (FIXTURES / "three-years.csv", "--id", "ID", "--name", "Project", "--max", "Jobs", "--max", "Safety")
YEARS = (*PLAN, "--years", "FY26", "FY27", "FY28", "--budget", 900)


@pytest.fixture
def saved(tmp_path):
    return shutil.copy(FIXTURES / "version-3.mokp", tmp_path)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--delay", "1.5"], '--delay: "1.5" must be a whole number of years'),
        (["--delay", "Safety"], 'Row 2 (C1 Harbour wall), column "Safety": the delay "7.5" must be a whole number'),
        (["--inflation", "3"], '--inflation: "3" must be a percentage'),
        (["--levels", "50%,120%"], '--levels: "120%" must be a percentage from 0% to 100%'),
        (["--levels", "0%"], "shares above 0%"),
        (["--divisible", "Divisible"], "Give the shares with --levels"),
        (["--pin", "C1", "delay=1"], 'C1 Harbour wall cannot have "delay=1"'),
        (["--min", "changes"], "Name its yes/no column with --current"),
        (["--choice", "Dept"], 'Row 2, column "Dept": "Roads" must be yes or no'),
        (["--ranked-by", "Dept"], "Rank by numbers"),
        (
            ["--delay", 2, "--levels", ",".join(f"0.{n:04}" for n in range(1, 2000))],
            "Use a shorter delay, fewer levels",
        ),
    ],
)
def test_bad_flags(mokp, flags, message):
    run = mokp("solve", *YEARS, *flags)
    assert (run.status, run.out) == (2, "") and message in run.err


@pytest.mark.parametrize(
    ("lines", "status", "message"),
    [
        ("Fund,Amount,Ward/A,5,x", 2, 'one of the projects\' table. There is no column named "Ward"'),
        ("Fund,Amount,Dept/A,5,Raods", 2, 'The fund "A" matches no project: none has "Raods"'),
        ("Fund,Amount/A,lots", 2, 'Row 2: "Amount": "lots" is not an amount'),
        ("Fund,Amount/A,5/a,6", 2, 'Row 3: "a" is listed twice'),
        ("Fund,FY26/A,5", 2, "nothing for FY27 and FY28"),
        ("Fund,Amount,Dept/A,500,Roads|Prks", 0, 'lists "Prks", which no project has as its Dept'),
        ("Fund,Amount,Dept/A,500,Roads", 0, "No fund may pay for 3 projects, so no plan has them: C2 Library roof;"),
    ],
)
def test_bad_funds(mokp, tmp_path, lines, status, message):
    (tmp_path / "funds.csv").write_text(lines.replace("/", "\n"))
    run = mokp("solve", *YEARS, "--funds", tmp_path / "funds.csv")
    assert run.status == status and message in run.err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["adjust", "--add", "Skate prak"], '--add: There is no project named "Skate prak". Did you mean'),
        (["adjust", "--add", "C1", "--drop", "harbour wall"], "is both added and dropped"),
        (["solve", "--scenario", "Cuts"], 'The file has "Base", "Cut" and "Chair"'),
        (["sweep", "--vary", "Bond"], 'Did you mean "Bonds"'),
    ],
)
def test_unknown_names(mokp, saved, arguments, message):
    run = mokp(arguments[0], saved, *arguments[1:])
    assert run.status == 2 and message in run.err


@pytest.mark.parametrize("command", [["solve"], ["adjust"], ["explain", "C4"], ["sweep"], ["stress"], ["compare"]])
def test_a_choice_that_breaks_rules_says_so_first(mokp, saved, command):
    flags = [command[0], saved, *command[1:], "--budget", "-30%", "--exclude", "C1", "--limit", "FY27<=400"]
    first, notices = mokp(*flags).out.splitlines()[0], mokp(*flags, *JSON).json["notices"]
    assert first == notices[0] and first.removeprefix("Base: ") == (
        "The chosen plan does not fit. Over budget by $156. The fund Bonds is $128 over its $490. "
        "The fund Parks grant is $28 over its $280. Spending in FY27 is $110 over its $400. "
        'Breaks the rule "C1 Harbour wall is locked out".'
    )


def test_repairs_in_words_keep_the_earlier_ticks(mokp, saved):
    lines = mokp("adjust", saved, "--add", "C4").out.splitlines()
    assert lines[2:] == [
        "As edited: Jobs +35, Safety +0.5.",
        "Over budget by $126. The fund Bonds is $218 over its $700.",
        "No plan can keep your changes. This rule forbids it: The fund Bonds pays at most $700.",
    ]


def test_where_no_plan_fits_there_is_a_conflict_and_no_proposal(mokp, saved):
    run = mokp("adjust", saved, "--budget", 100, "--include", "C1", *JSON)
    assert (run.status, run.json["proposals"]) == (4, []) and "C1 Harbour wall is locked in" in run.json["conflict"]


def test_funds_that_follow_the_budget_are_shown_to_the_cent(mokp, saved):
    step = mokp("sweep", saved, "--include", "C1", "--budgets", "900", *JSON).json["steps"][0]
    assert "The fund Bonds pays at most $572.72" in step["conflict"]


def test_every_answer_is_about_the_plan_that_was_chosen_before_the_weights_moved(mokp, tmp_path):
    path, chosen = FIXTURES / "sliders_moved.mokp", [1, 3, 7]
    swept = mokp("sweep", path, "--budgets", "100%,110%", *JSON).json
    assert (swept["steered_by"], swept["choice"]["items"]) == ("choice", chosen)
    assert [(step["adds"], step["drops"]) for step in swept["steps"]] == [([], []), ([4], [])]
    assert mokp("solve", path, *JSON).json["choice"]["items"] == chosen
    said = mokp("stress", path).out
    assert "Nothing was varied" in said and "Safe" not in said
    mokp("solve", path, "-o", tmp_path / "plan.xlsx")
    cells = {cell.value for row in openpyxl.load_workbook(tmp_path / "plan.xlsx")["Chosen projects"] for cell in row}
    assert {"Clinic", "Library", "Hostel"} <= cells and not {"Bridge", "Depot", "Park", "School"} & cells


@pytest.mark.parametrize(
    "arguments",
    [
        ["solve", "--budget", "2.500"],
        ["solve", "--budget", "2.500 +10%"],
        ["solve", "--budget", "2500", "--limit", "Kosten<=2.500"],
        ["solve", "--budget", "2500", "--goals", "1.600"],
        ["sweep", "--budget", "2500", "--weights", "1", "--budgets", "1.600"],
    ],
)
def test_an_amount_that_reads_two_ways_is_refused_everywhere(mokp, arguments):
    run = mokp(arguments[0], FIXTURES / "decimal_comma.csv", *arguments[1:])
    assert run.status == 2 and "can be read two ways" in run.err


@pytest.mark.parametrize(
    "command",
    [
        ["solve"],
        ["adjust", "--drop", "C1"],
        ["explain", "C4"],
        ["sweep", "--nested", "--vary", "Bonds"],
        ["compare"],
        ["stress", "--costs", "10%", "--runs", 2],
    ],
)
def test_the_limits_reach_every_search(mokp, saved, monkeypatch, command):
    efforts, pool = [], Effort.pool
    monkeypatch.setattr(Effort, "pool", lambda effort: efforts.append(effort) or pool(effort))
    run = mokp(command[0], saved, *command[1:], "--time-limit", 50, "--memory-limit", 77777, "--threads", 1)
    assert run.status == 0 and efforts
    assert all((each.time_limit <= 50, each.memory_limit, each.threads) == (True, 77777, 1) for each in efforts)


def test_the_scales_and_the_best_plan_depend_neither_on_the_time_nor_on_the_order_of_rows(mokp, tmp_path):
    problem, answers = made(150, 4), []
    rows = list(zip(problem.items, problem.costs, *(each.values for each in problem.criteria), strict=True))
    flags = ["--name", "Name", "--cost", "Cost", "--budget", problem.budget, *(f"--max={name}" for name in "ABCD")]
    for order, seconds in ((1, 0.2), (-1, 0.6)):
        with (tmp_path / "t.csv").open("w", newline="") as file:
            csv.writer(file).writerows([["Name", "Cost", *"ABCD"], *rows[::order]])
        mokp("solve", tmp_path / "t.csv", *flags, "--time-limit", seconds, "--top", 1, "--save", tmp_path / "t.mokp")
        answers.append(mokp("stress", tmp_path / "t.mokp", "--weights", "4,1,2,1", "--runs", 1, *JSON).json)
    first, second = ((each["scales"], each["choice"]["values"], each["best_within"]) for each in answers)
    assert first == second and first[2] == 0
