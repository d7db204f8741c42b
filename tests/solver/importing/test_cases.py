"""Ordinary files that are easy to misread, through the command."""

import re

import pytest

import solver
from solver.text.units import Unit
from tests.solver.importing.cases import CASES, COSTS, NAMES, TABLES
from tests.support import SHARED, needs_shared


def test_every_file_is_a_case():
    assert {path.name for path in TABLES.iterdir()} == set(CASES)


@pytest.mark.parametrize("name", CASES)
def test_case(command, name):
    right = CASES[name]
    if right.fault:
        with pytest.raises(solver.InputError, match=right.fault):
            command(TABLES / name)
    else:
        read = command(TABLES / name)
        right.check(read.table)
        assert re.search(right.says, read.said)


def test_the_cures_that_the_messages_name(command):
    assert command(TABLES / "de_thousands_lat.csv", "--decimal", "comma").problem.costs == COSTS
    assert command(TABLES / "ragged_header.csv", "--blank", "zero").problem.costs == (2000, 100, 50, 900, 60)
    assert command(TABLES / "pending_first.csv", "--blank", "skip").problem.items == NAMES
    hidden = TABLES / "hidden_rows.xlsx"
    assert command(hidden, "--hidden", "skip").problem.items == ("Bridge", "Depot", "Park", "School")
    assert "hidden" not in command(hidden, "--hidden", "keep").said
    with pytest.warns(UserWarning):
        assert len(solver.read(hidden, budget=50, hidden="skip", id="Project").items) == 4
    overruled = command(TABLES / "total_top.csv", "--keep-row", 2, "--skip-row", 3)
    assert overruled.problem.items == ("All projects", *NAMES[1:])
    with pytest.raises(solver.InputError, match=r"Row 40 is not in the table"):
        command(TABLES / "total_top.csv", "--keep-row", 40)


@pytest.mark.parametrize(
    ("name", "header", "unit"),
    [
        ("units_row.csv", "Cost", Unit("$", "k")),
        ("units_row.csv", "Jobs", Unit(suffix="FTE")),
        ("eur_dash.csv", "Cost", Unit(suffix="€")),
        ("durations.xlsx", "Time saved", Unit(suffix="h")),
    ],
)
def test_units_stay_with_their_columns(command, name, header, unit):
    table = command(TABLES / name).table
    assert table.unit(table.find_column(header)) == unit


@pytest.mark.parametrize(
    ("name", "chosen"), [("threshold.pb", "Oak"), ("ordinal.pb", "Oak"), ("default_score.pb", "b")]
)
def test_pabulib_winners(mokp, name, chosen):
    result = mokp("solve", TABLES / name, "--format", "json").json
    assert [[result["items"][item] for item in each["items"]] for each in result["portfolios"]] == [[chosen]]


def test_pabulib_without_its_first_line_and_with_nulls(command):
    assert command(TABLES / "no_key_value.pb").problem.budget == 100
    criteria = command(TABLES / "null_sex.pb", "--votes-by", "sex").problem.criteria
    assert {each.name: each.values for each in criteria} == {"votes sex F": (1, 0), "votes sex M": (1, 0)}


@pytest.mark.parametrize(("category", "best"), [("a", 3 + 2 + 1), ("a,b", 3 + 2)])
def test_pabulib_category_budgets_bind_and_other_rules_are_named(command, category, best):
    content = (
        "META\nkey;value\nbudget;100\ncategories;a,b\nbudget_per_category;35,30\nmax_project_cost;90\nPROJECTS\n"
        f"project_id;cost;category;votes\nw;20;{category};3\nx;20;a;2\ny;10;b;2\nz;15;b;1\n"
    )
    read = command(content, suffix=".pb")
    assert [each.values for each in solver.solve(read.problem)] == [(best,)]
    assert "Not applied, though the file states it: max_project_cost" in read.said


def test_a_count_that_slipped_into_its_comment(command):
    read = command("# N2\r\n\r\n# P\r\n2\r\n# K\r\n1\r\n3 4\r\n4 1\r\n2 3\r\n6\r\n", suffix=".dat")
    assert (read.problem.costs, read.problem.criteria[1].values) == ((2, 3), (4, 1))


@needs_shared
@pytest.mark.parametrize(
    ("name", "flags", "count", "cost", "criteria"),
    [
        ("real/fifteen.csv", (), 15, "Constraint..1", 3),
        ("real/transport.csv", (), 31, "funding_request", 6),
        ("real/transport-raw.xlsx", (), 10, "Requested Amount", 7),
        ("real/transport-raw.xlsx", ("--header-row", 19), 21, "Requested Amount", 6),
        ("real/conservation.csv", (), 23, "Cost", 3),
        ("large/smartscale-2018.csv", (), 404, "SMART SCALE Request", 12),
        ("large/warsaw-2023.csv", (), 1189, "Cost", 4),
        ("large/forest-500-stands.csv", ("--budget", "none"), 2715, None, 4),
        ("large/logos-nuclear.csv", ("--budget", "none"), 43, None, 1),
    ],
)
def test_real_files_need_no_roles_given(command, name, flags, count, cost, criteria):
    table = command(SHARED / name, *flags).table
    assert len(table.rows) == len(table.active_rows) == count
    assert table.cost_column == (cost and table.find_column(cost))
    assert [each.sense for each in table.criteria] == ["max"] * criteria
