"""A clipped number is a wrong number."""

import re

import numpy as np
import pytest

from mokp_gui.widgets.parts import elided
from solver.exporting.ticks import axis_title, tick_text
from solver.session.decision import Decision
from solver.table.table import table_of
from solver.text.units import Unit
from tests.support import simple


@pytest.mark.parametrize(
    ("unit", "value", "step", "text"),
    [
        (Unit(), 120_000_000, 2e7, "120M"),
        (Unit("$"), 8_950_000, 5e4, "$8.95M"),
        (Unit("$"), -2e9, 1e9, "-$2bn"),
        (Unit(), 120_000_001, 1, "120,000,001"),
        (Unit(suffix="km"), 12_500, 500, "12,500"),
        (Unit(suffix="%"), 0.325, 0.005, "32.5%"),
        (Unit(), 0.1 + 0.2, 0.1, "0.3"),
    ],
)
def test_ticks(unit, value, step, text):
    assert tick_text(unit, value, step, abs(value)) == text


def test_a_title_names_its_unit_once():
    assert [axis_title(name, Unit(suffix="km")) for name in ("Length", "Length (km)")] == ["Length (km)"] * 2


def test_large_totals_fit_between_the_axes_of_a_small_window(user):
    random = np.random.default_rng(3)
    problem = simple(random.integers(10**7, 10**8, 10), 2 * 10**8, random.integers(10**7, 10**8, (10, 5)))
    user.window.resize(1016, 604)
    user.document.open(Decision(table_of(problem)), "Large")
    user.solve()
    drawing, space = user.parallel.drawing(), user.document.result.space
    for axis in range(len(space.axes)):
        best, worst, *_ = texts = list(drawing.labels(axis).values())
        assert max(map(user.parallel.fontMetrics().horizontalAdvance, texts)) < drawing.gap
        read = [float(text.replace(",", "").replace("M", "e6")) for text in (best, worst)]
        assert read == pytest.approx([space.best[axis], space.worst[axis]], rel=0.005)


def test_text_is_never_cut_inside_a_number(user):
    metrics, text = user.window.fontMetrics(), "All 404 together cost $8,564,743.50 a year"
    for room in range(20, metrics.horizontalAdvance(text)):
        assert set(re.findall(r"\d[\d,.]*", elided(text, room, metrics))) <= {"404", "8,564,743.50"}
