"""Weights, goals and an order of importance at the command line, on fronts that are not complete."""

import numpy as np
import pytest

import solver
from tests.support import points


@pytest.fixture
def instance(mokp, tmp_path):
    mokp("generate", "--items", 60, "--criteria", 3, "--seed", 4, "-o", tmp_path / "a.knp")
    return tmp_path / "a.knp"


def values(result):
    return np.array([portfolio["values"] for portfolio in result.json["portfolios"]], float)


@pytest.mark.parametrize("flag", ["--weights", "--goals"])
def test_the_first_portfolio_is_as_good_as_best_within_says(mokp, instance, flag):
    whole = np.array(points(solver.solve(solver.read(instance))), float)
    numbers = np.array([3, 1, 2]) if flag == "--weights" else whole.max(axis=0) - [100, 250, 50]
    arguments = ("solve", instance, flag, ",".join(map(str, numbers)), "--format", "json")
    result = mokp(*arguments, "--time-limit", 0)
    listed = values(result)
    spans = np.ptp(listed, axis=0)

    def scores(totals):
        return (
            totals / spans @ numbers / numbers.sum()
            if flag == "--weights"
            else ((totals - numbers) / spans).min(axis=1)
        )

    assert (result.status, len(result.json["margins"])) == (3, 3)
    assert scores(listed).argmax() == 0
    assert scores(whole).max() - scores(listed)[0] <= result.json["best_within"] + 1e-9 < 0.1
    assert mokp(*arguments).json["best_within"] == 0


def test_an_order_of_importance_keeps_those_unbeaten_at_its_corners(mokp, instance):
    whole = values(mokp("solve", instance, "--format", "json"))
    sums = np.cumsum((whole / np.ptp(whole, axis=0))[:, [1, 2, 0]], axis=1)
    unbeaten = [not ((sums >= own - 1e-12).all(axis=1) & (sums > own + 1e-12).any(axis=1)).any() for own in sums]
    result = mokp("solve", instance, "--format", "json", "--importance", "value2", "value3", "value1")
    assert values(result).tolist() == whole[unbeaten].tolist()
    assert "each criterion once" in mokp("solve", instance, "--importance", "value2", "value1").err
