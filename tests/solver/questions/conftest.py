import argparse

import pytest

from solver.choice.result import Result
from solver.cli import deciding
from solver.search.solving import solve as solve_problem
from solver.table.building import build_problem

TOWN = """ID,Name,Dept,Cost,Jobs,Homes,Needs
T1,Library,North,$40,8,1,
T2,Bridge,North,$50,2,9,
T3,Clinic,South,$30,4,4,
T4,Second clinic,South,$30,4,4,
T5,Stadium,South,$500,9,9,
T6,Annex,North,$35,1,0,T1
"""


def solved(arguments):
    parser = argparse.ArgumentParser()
    deciding.add_to(parser)
    table = deciding.read(parser.parse_args(list(map(str, arguments)))).table
    return Result(table, solve_problem(build_problem(table)))


@pytest.fixture
def town(tmp_path):
    """The arguments for a made-up table, in which $80 buys two projects."""
    (tmp_path / "town.csv").write_text(TOWN)
    roles = ["--id", "ID", "--name", "Name", "--cost", "Cost", "--max", "Jobs", "--max", "Homes"]
    return [tmp_path / "town.csv", *roles, "--budget", 80]
