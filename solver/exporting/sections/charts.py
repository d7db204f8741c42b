"""The report's charts, as data."""

from collections.abc import Mapping

import numpy as np

from solver.choice.conflict import most_conflicting
from solver.exporting.blocks import Chart, ChartAxis, Series
from solver.exporting.export import Export
from solver.questions.sweep import Sweep
from solver.questions.words import total_name
from solver.text.units import Unit

_MOST_LINES = 8


def plans_chart(export: Export, marked: Mapping[str, np.ndarray]) -> Chart:
    """Every listed plan on two criteria. `marked` are the totals, in steps, of plans to show beside the proposal."""
    space, pair = export.space, list(_pair(export))

    def point(steps: np.ndarray) -> list[list[float]]:
        return [space.floats(steps)[pair].tolist()]

    def axis(at: int) -> ChartAxis:
        about = space.axes[at]
        return ChartAxis(total_name(export.result, at) + ", less is better" * (about.sign < 0), about.unit)

    series = [
        Series("Proposed", "proposal", point(space.steps_of(export.chosen))),
        *(Series(name, "mark", point(steps)) for name, steps in marked.items()),
        Series(f"The {len(space):,} plans compared", "mass", space.values[:, pair].tolist()),
    ]
    across, up = map(axis, pair)
    return Chart(f"The plans compared, by {across.name} and {up.name}", across, up, series)


def _pair(export: Export) -> tuple[int, int]:
    """The axes that the user picked in the window, or else the two criteria that conflict most."""
    layout = export.decision.view.layout
    if layout.x is not None and layout.y is not None and layout.x != layout.y:
        return layout.x, layout.y
    return most_conflicting(export.space)


def budget_chart(export: Export, curve: Sweep) -> Chart:
    """Each criterion against the budget, with its present total at 100 and better upwards."""
    result, budgets = export.result, [float(step.amount) for step in curve.steps]
    series = [Series("Proposed", "proposal", [(float(max(curve.amount, result.cost_of(export.chosen))), 100.0)])]
    for at, indices in enumerate(curve.indices()[:_MOST_LINES].tolist()):
        if points := sorted(point for point in zip(budgets, indices, strict=True) if np.isfinite(point[1])):
            series.append(Series("Low " * (result.space.axes[at].sign < 0) + total_name(result, at), "line", points))
    across = ChartAxis("Budget", export.table.unit(export.table.cost_column))
    up = ChartAxis("What each budget achieves (proposed = 100, up is better)", Unit())
    return Chart(up.name, across, up, series)
