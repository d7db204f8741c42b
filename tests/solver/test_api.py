"""The public names are kept for good, and bad arguments get a message."""

import pytest

import solver
from solver import Criterion, Problem

ONE = [Criterion("gain", [1])]


def test_the_public_names():
    values = {"Criterion", "Problem", "Front", "Portfolio", "Progress", "Statistics", "InputError"}
    rules = {"Limit", "Count", "Include", "Exclude", "Requires", "AtMostOne", "Together"}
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
