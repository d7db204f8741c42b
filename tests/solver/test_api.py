"""The public names are kept for good, and bad arguments get a message."""

from dataclasses import replace

import pytest

import solver
from solver import Criterion, Problem
from solver.importing.reader import Options, read_table
from solver.session.decision import Decision
from solver.storage.project_file import dump_decision
from solver.table.rules import TotalLimit
from tests.support import EXAMPLES

ONE = [Criterion("gain", [1])]


def test_the_public_names():
    values = {"Criterion", "Problem", "Front", "Portfolio", "Progress", "Statistics", "InputError"}
    rules = {"Limit", "Count", "Include", "Exclude", "Requires", "AtMostOne", "ExactlyOne", "Together"}
    assert set(solver.__all__) >= {"read", "solve"} | values | rules


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Criterion("gain", [1], "most"), "sense"),
        (lambda: Criterion("gain", [1, float("nan")]), "item 2"),
        (lambda: Problem([1, 2], 1, ONE), "1 values for 2 items"),
        (lambda: Problem([1], "lots", ONE), "The budget"),
        (lambda: Problem([1], 1, []), "0 criteria"),
        (lambda: Problem([1], 1, ONE * 21), "21 criteria"),
        (lambda: Problem([1] * 5001, 1, ONE), "5,000"),
        (lambda: Problem([1], 1, ONE, rules=[solver.Include("Park")]), "no project named"),
        (lambda: solver.Count(at_most=-1), "whole number"),
        (lambda: solver.Limit("staff", [1]), "at_least or at_most"),
        (lambda: solver.solve(Problem([1], 1, ONE), method="fast"), "no method"),
        (lambda: solver.solve(Problem([1], 1, ONE), threads=0), "threads"),
    ],
)
def test_bad_arguments(make, message):
    with pytest.raises(solver.InputError, match=message):
        make()


def test_the_group_limits_of_a_project_file_are_limits_with_a_value_for_each_item(tmp_path):
    table = read_table(EXAMPLES / "capital-programme.csv", Options(), [])
    limit = TotalLimit(column=table.cost_column, group=table.find_column("District"), at_most="900000")
    (tmp_path / "a.mokp").write_bytes(dump_decision(Decision(replace(table, budget="6000000", rules=(limit,)))))
    problem = solver.read(tmp_path / "a.mokp")
    assert all(isinstance(rule, solver.Limit) and rule.at_most == 900_000 for rule in problem.rules)
    assert tuple(map(sum, zip(*(rule.values for rule in problem.rules), strict=True))) == problem.costs
    assert "Cost with District Harbour" in [rule.name for rule in problem.rules]
