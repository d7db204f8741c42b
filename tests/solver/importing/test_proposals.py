"""The import notices columns that could do more, and its flags do what its click does."""

import re
import shlex
from dataclasses import replace

import pytest

from solver.importing.formats.sources import open_source, pasted_source
from solver.importing.preview import Preview, find
from solver.table.building import build_problem
from solver.table.origin import Plan
from solver.text.units import Unit
from tests.support import FIXTURES, SHARED, needs_shared

PLAN = FIXTURES / "plan.xlsx"


def flags_for(source):
    return [" ".join(proposal.flags) for proposal in find(source, Plan()).proposals]


def test_the_flags_in_the_notices_give_the_problem_that_the_clicks_give(command):
    flags = [word for line in re.findall(r"To use that, add (.*)", command(PLAN).said) for word in shlex.split(line)]
    flags += ["--max", "Residents served", "--max", "Jobs", "--min", "Delivery risk", "--budget", "9000000"]
    typed = command(PLAN, *flags)
    assert "To use that" not in typed.said

    preview = Preview(find(open_source(PLAN), Plan()))
    for proposal in preview.found.proposals:
        preview = preview.accepting(proposal, True)
    table = preview.finished("$9M", None)
    clicked = build_problem(table)
    assert clicked.costs == typed.problem.costs and clicked.costs[:2] == (490_000, 520_000)
    assert set(clicked.criteria) == set(typed.problem.criteria) and len(clicked.criteria) == 4
    assert sorted(map(str, clicked.rules)) == sorted(map(str, typed.problem.rules)) and len(clicked.rules) == 8 + 4
    assert table.unit(table.cost_column) == Unit("$")
    assert table.unit(table.find_column("Delivery risk")).percent
    assert [column.name for column in replace(table).columns[:3]] == ["ID", "Project name", "Department"]


@pytest.mark.parametrize(
    ("table", "flags"),
    [
        ("Name,FY27,FY28,Jobs\na,5,6,1\nb,7,,4", ["--years FY27 FY28"]),
        ("Name,Cost 2027,Cost 2028,Total,Jobs\na,5,6,11,1\nb,7,1,8,4", ["--years Cost 2027 Cost 2028 --cost Total"]),
        ("Name,Cost,Jobs 2027,Jobs 2028\na,5,6,1\nb,7,1,4", []),
        ("Name,Cost,Jobs,Risk\na,5,6,Low\nb,7,1,High", ["--rating Risk:High=2,Low=1 --min Risk"]),
        ("Id,Name,Cost,Jobs,Requires\n11,a,5,6,\n12,b,7,1,11\n14,c,2,2,11;12", ["--requires-from Requires"]),
        ("Name,Cost,Jobs,Conflicts with\na,5,6,b\nb,7,1,a", []),
        (
            "Name,Cost,Jobs,Must do,Withdrawn\na,5,6,1,\nb,7,1,0,x",
            ["--include-from Must do", "--exclude-from Withdrawn"],
        ),
        ("Site,Option,Cost,Jobs\ne,Small,5,6\ne,Big,7,9\nw,Small,2,1\nw,Big,4,3", ["--at-most-one-per Site"]),
        ("Name,Option group,Cost,Jobs\na,g,5,6\nb,g,7,9\nc,,2,1", ["--at-most-one-per Option group"]),
        ("Name,Department,Cost,Jobs\na,e,5,6\nb,e,7,9\nc,w,2,1\nd,w,4,3", []),
    ],
)
def test_what_is_proposed(table, flags):
    assert flags_for(pasted_source(table)) == flags


@needs_shared
def test_real_options_are_proposed_and_their_mandatory_projects_are_not_locked():
    assert flags_for(open_source(SHARED / "large/forest-500-stands.csv")) == ["--exactly-one-per Stand"]
    flags = flags_for(open_source(SHARED / "large/logos-nuclear.csv"))
    assert [each for each in flags if not each.startswith("--combine")] == ["--exactly-one-per Project"]
    assert flags_for(open_source(SHARED / "large/smartscale-2018.csv")) == []
