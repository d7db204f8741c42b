"""The command, its outputs and its exit statuses."""

import csv
import json
import signal
import subprocess
import sys
from decimal import Decimal

import numpy as np
import openpyxl
import pytest

import solver
from solver.generating import random_problem
from tests.support import EXAMPLES, FIXTURES, ROOT, SHARED, needs_shared

WORKED = EXAMPLES / "worked-example.knp"
TABLE = """name,cost,benefit,risk,staff,plan,note
=1+1,2,3,0.1,1,yes,@home
<b>x</b>,3,4,0.2,2,no,007
Pool,2,5,0.29,3,no,<r>y</r>
Road,3,9,0.7,1,no,
"""


@pytest.fixture
def table(tmp_path):
    path = tmp_path / "table.csv"
    path.write_text(TABLE)
    return ["solve", path, "--budget", "6", "--cost", "cost", "--max", "benefit", "--min", "risk"]


def test_json_result(mokp):
    run = mokp("solve", WORKED, "--method", "plain", "--format", "json")
    assert (run.status, run.err, run.json["status"], run.json["budget"]) == (0, "", "complete", 6)
    assert run.json["criteria"][0] == {"name": "value1", "sense": "max"}
    assert run.json["portfolios"][0] == {"values": [14, 8, 4], "cost": 5, "items": [2, 3]}
    assert list(run.json["statistics"]) == ["method", "seconds", "peak_memory_mb", "max_labels", "nodes", "arcs"]


def test_knp_and_table(mokp):
    lines = mokp("solve", WORKED, "--format", "knp").out.splitlines()
    assert lines[:4] == ["14 8 4 0011", "13 3 5 0101", "9 7 5 0110", "8 10 3 1010"]
    assert {"points 4", "items 4", "capacity 6", "status complete"} <= set(lines)
    assert "Item 3; Item 4" in mokp("solve", WORKED).out


def test_criteria_keep_their_order_and_decimals_are_exact(mokp, table):
    run = mokp(*table[:6], "--min", " RISK ", "--max", "benefit", "--min", "cost", "--format", "json")
    assert [criterion["name"] for criterion in run.json["criteria"]] == ["risk", "benefit", "cost"]
    assert '{"values": [0.3, 7, 5], "cost": 5, "items": [0, 1]}' in run.out
    assert run.json["information"]["note"] == ["@home", "007", "<r>y</r>", ""]


def test_guessed_roles_are_printed(mokp, table):
    assert '--cost "cost" --max "benefit" --min "risk"' in mokp(*table[:4]).err


@pytest.mark.parametrize(
    ("flags", "allowed"),
    [
        (["--limit", "staff<=2"], lambda items: sum((1, 2, 3, 1)[item] for item in items) <= 2),
        (["--limit", "Benefit >= 9"], lambda items: sum((3, 4, 5, 9)[item] for item in items) >= 9),
        (["--min-items", "1", "--max-items", "1"], lambda items: len(items) == 1),
        (["--include", "pool", "--exclude", "Road"], lambda items: 2 in items and 3 not in items),
        (["--requires", "Road", "=1+1"], lambda items: 3 not in items or 0 in items),
        (["--at-most-one", "Road", "Pool", "=1+1"], lambda items: len(items & {0, 2, 3}) <= 1),
        (["--together", "Road", "<b>x</b>"], lambda items: (1 in items) == (3 in items)),
    ],
)
def test_rule_flags(mokp, table, flags, allowed):
    free, ruled = (mokp(*table, *more, "--format", "json").json["portfolios"] for more in ([], flags))
    assert ruled
    assert all(allowed(set(portfolio["items"])) for portfolio in ruled)
    assert not all(allowed(set(portfolio["items"])) for portfolio in free)


def test_infeasible_rules_exit_4_with_a_minimal_conflict(mokp, table):
    run = mokp(
        *table,
        "--include",
        "Road",
        "--max-items",
        "3",
        "--requires",
        "Road",
        "Pool",
        "--exclude",
        "Pool",
        "--format",
        "json",
    )
    assert (run.status, run.json["status"], run.json["portfolios"]) == (4, "infeasible", [])
    assert set(run.json["conflict"]) == {"Road is locked in", "Pool is locked out", "Road requires Pool"}
    assert "Road requires Pool" in run.err


@pytest.mark.parametrize("kind", ["table", "csv", "knp", "xlsx"])
def test_an_infeasible_result_can_be_written_in_every_format(mokp, table, tmp_path, kind):
    assert mokp(*table, "--min-items", "4", "--weights", "1,1", "--format", kind, "-o", tmp_path / "out").status == 4
    with (tmp_path / "out").open("rb") as file:
        text = openpyxl.load_workbook(file)["Summary"]["A3"].value if kind == "xlsx" else file.read().decode()
    assert "No portfolio meets the rules" in text and "at least 4 projects" in text


def test_a_format_that_belies_the_name_is_remarked_on(mokp, table, tmp_path):
    assert "will hold json" in mokp(*table, "--format", "json", "-o", tmp_path / "out.csv").err
    assert json.loads((tmp_path / "out.csv").read_text())["status"] == "complete"


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--max", "benfit"], 'Did you mean "benefit"'),
        (["--max", "benefit"], "named twice"),
        (["--budget", "lots"], "not an amount"),
        (["--limit", "staff<3"], "COL<=N"),
        (["--limit", "note<=3"], 'Row 2 (=1+1), column "note"'),
        (["--include", "Lake"], 'no project named "Lake"'),
        (["--together", "Road"], "two different"),
        (["--method", "plain", "--max-items", "1"], "only the budget"),
        (["--weights", "1"], "1 weight for 2 criteria"),
        (["--weights", "0,0"], "not all 0"),
        (["--goals", "a,b"], "numbers between commas"),
        (["--current", "note"], "must be yes or no"),
        (["--votes-by", "sex"], "Pabulib"),
        (["--encoding", "klingon"], "no encoding"),
        (["--format", "xlsx"], "needs a file"),
        (["-o", "no/such/folder.csv"], "folder does not exist"),
        (["--time-limit", "-1"], "0 or more"),
        (["--threads", "0"], "1 or more"),
    ],
)
def test_bad_usage_exits_2_with_a_message(mokp, table, flags, message):
    run = mokp(*table, *flags)
    assert (run.status, run.out) == (2, "")
    assert message in run.err


def test_the_input_is_never_overwritten(mokp, table):
    assert mokp(*table, "-o", table[1]).status == 2
    assert table[1].read_text() == TABLE


def test_choosing_and_the_current_plan(mokp, table):
    def first(*flags):
        return mokp(*table, *flags, "--top", "1", "--format", "json").json

    assert [portfolio["items"] for portfolio in first("--weights", "0,1")["portfolios"]] == [[]]
    assert (first("--weights", "0,1")["best_within"], "best_within" in first()) == (0, False)
    assert first("--goals", "8,0.39")["portfolios"][0]["items"] == [0, 2]
    assert first("--goals", "-5,-5")["portfolios"][0]["items"] == []
    assert first("--current", "plan")["current"] == {"values": [3, 0.1], "cost": 2, "feasible": True, "dominated_by": 0}


def test_text_stays_text_in_spreadsheets(mokp, table, tmp_path):
    for name in ("out.csv", "out.xlsx"):
        assert mokp(*table, "--goals", "8,0.39", "-o", tmp_path / name).status == 0
    content = (tmp_path / "out.csv").read_bytes()
    assert content.startswith(b"\xef\xbb\xbf")
    assert list(csv.reader(content.decode().splitlines()))[1] == ["8", "0.39", "4", "'=1+1; Pool"]
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    assert book.sheetnames == ["Summary", "Chosen projects", "All projects", "Not funded", "Front"]
    sheet = book["Chosen projects"]
    assert [[cell.value for cell in row] for row in sheet["A2:G3"]] == [
        ["=1+1", 2, 3, 0.1, 1, "yes", "@home"],
        ["Pool", 2, 5, 0.29, 3, "no", "<r>y</r>"],
    ]
    assert (sheet["A2"].data_type, sheet["D4"].value) == ("s", 0.39)


def test_long_totals_read_back_exactly(mokp, tmp_path):
    (tmp_path / "long.knp").write_text("n 2\nl 1\nw 2\ni 1 123456789012.345\ni 1 0.000001\n")
    mokp("solve", tmp_path / "long.knp", "-o", tmp_path / "out.xlsx")
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    assert book["Front"]["A2"].value == 123456789012.345
    assert "123456789012.345001" in [cell.value for row in book.worksheets[-1] for cell in row]
    exact = json.loads(mokp("solve", tmp_path / "long.knp", "--format", "json").out, parse_float=Decimal)
    assert exact["portfolios"][0]["values"] == [Decimal("123456789012.345001")]


def test_every_format_of_a_partial_front_says_so(mokp, tmp_path):
    mokp("generate", "--items", 300, "--criteria", 4, "-o", tmp_path / "big.knp")
    solve = ["solve", tmp_path / "big.knp", "--time-limit", "0"]
    for kind in ("table", "csv", "knp", "json"):
        run = mokp(*solve, "--format", kind)
        assert run.status == 3
        assert "Partial front" in run.out
    assert (run.json["status"], run.json["stopped"], len(run.json["gap_scales"])) == ("partial", "time", 4)
    mokp(*solve, "-o", tmp_path / "out.xlsx")
    assert "Partial front" in openpyxl.load_workbook(tmp_path / "out.xlsx")["Summary"]["A3"].value


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_a_terminal_gets_a_progress_bar_and_ctrl_c_writes_the_front_so_far(mokp, tmp_path):
    import os
    import termios

    mokp("generate", "--items", 400, "--criteria", 4, "-o", tmp_path / "big.knp")
    ours, theirs = os.openpty()
    termios.tcsetwinsize(theirs, (24, 100))
    command = [sys.executable, "-m", "solver.cli", "solve", tmp_path / "big.knp", "-o", tmp_path / "out.json"]
    with subprocess.Popen([*command, "--time-limit", "60"], stderr=theirs, cwd=ROOT) as process:
        os.close(theirs)
        seen = b""
        while b"gap" not in seen:
            seen += os.read(ours, 4096)
        process.send_signal(signal.SIGINT)
    os.close(ours)
    result = json.loads((tmp_path / "out.json").read_text())
    assert b"of 400" in seen
    assert (process.returncode, result["stopped"]) == (3, "stop")
    assert 0 < result["gap"] < 0.2


def test_a_project_file_is_solved_with_its_rules(mokp):
    run = mokp("solve", FIXTURES / "version-1.mokp", "--format", "json")
    assert (run.status, len(run.json["items"])) == (0, 5)
    assert "Park requires Library" in run.json["rules"]


@pytest.mark.parametrize("suffix", [".knp", ".in", ".dat", ".mokp"])
def test_generated_files_read_back(mokp, tmp_path, suffix):
    path = tmp_path / f"random{suffix}"
    mokp("generate", "--items", 9, "--criteria", 3, "--seed", 5, "--budget-share", 0.3, "-o", path)
    assert solver.read(path) == random_problem(9, 3, 5, budget_share=0.3)


def test_a_seed_gives_the_same_problem_everywhere(mokp):
    assert mokp("generate", "--items", 2, "--criteria", 2).out == "n 2\nl 2\nw 20\ni 14 85 77\ni 26 50 45\n"


@pytest.mark.parametrize("wanted", [-0.4, 0, 0.8])
def test_generated_criteria_have_the_correlation_asked_for(wanted):
    values = np.array([criterion.values for criterion in random_problem(3000, 3, 1, wanted).criteria], int)
    assert np.corrcoef(values)[np.triu_indices(3, 1)] == pytest.approx([wanted] * 3, abs=0.05)
    assert (values.min(), values.max()) == (1, 100)


def test_experiment(mokp):
    grid = ["experiment", "--items", "5,10", "--criteria", "2,3", "--instances", 2, "--method", "both"]
    result = mokp(*grid, "--format", "json").json
    assert (len(result["instances"]), len(result["means"])) == (16, 8)
    bounded, plain = result["means"][:2]
    assert (bounded["points"], bounded["nodes"]) == (plain["points"], None)
    assert plain["nodes"] == (result["instances"][2]["nodes"] + result["instances"][3]["nodes"]) / 2
    assert len(list(csv.DictReader(mokp(*grid, "--format", "csv").out.splitlines()))) == 24
    assert mokp(*grid).out.count("mean") == 8


TRANSPORT = ["--cost", "funding_request", "--budget", "66,622,500"]
TRANSPORT += [f"--max={name}" for name in ("center", "access", "equity", "safety", "climate", "readiness")]
BRIDGES = ["--cost", "HINTA*", "--budget", "1030260"]
BRIDGES += [f"--max={name}*" for name in ("VPS", "VERKAS", "KANTAV", "LEVEYS", "SUOLA", "ESTETS")]


@needs_shared
@pytest.mark.parametrize(
    ("name", "flags", "key", "count"),
    [
        ("fifteen.csv", ["--budget", "300"], "portfolios", 9),
        ("transport.csv", TRANSPORT, "portfolios", 976),
        ("bridges.xlsx", BRIDGES, "portfolios", 390),
        ("warsaw-targowek.pb", ["--votes-by", "sex"], "portfolios", 2),
        ("transport-raw.xlsx", ["--budget", "2e7"], "items", 10),
        ("transport-raw.xlsx", ["--budget", "2e7", "--header-row", "19"], "items", 21),
        ("conservation.csv", ["--budget", "5e8"], "items", 23),
        ("gdansk-stogi.pb", ["--votes-by", "age"], "criteria", 5),
        ("wieliczka.pb", [], "portfolios", 1),
    ],
)
def test_real_files(mokp, name, flags, key, count):
    run = mokp("solve", SHARED / "real" / name, *flags, "--format", "json")
    assert (run.status, len(run.json[key]), run.json.get("notices")) == (0, count, None)


@needs_shared
def test_the_funded_transport_plan(mokp):
    run = mokp("solve", SHARED / "real" / "transport.csv", *TRANSPORT, "--current", "funded", "--format", "json")
    assert (run.json["current"]["values"], run.json["current"]["dominated_by"]) == ([190, 211, 86, 59, 170, 50], 280)


@needs_shared
def test_bridges_with_their_rules(mokp):
    rules = ["--max-items", "6", "--limit", "VPS-VÄH*>=837", "--format", "json"]
    run = mokp("solve", SHARED / "real" / "bridges.xlsx", *BRIDGES, *rules)
    listed = np.loadtxt(SHARED / "real" / "bridges-front.csv", delimiter=",", skiprows=1, encoding="utf-8")
    assert sorted(portfolio["values"] for portfolio in run.json["portfolios"]) == sorted(listed.tolist())
