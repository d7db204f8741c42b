"""The linked views, each gesture by mouse or key, and the exports."""

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QColor, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QToolTip

from mokp_gui.plots.raster import line_density
from mokp_gui.shell.details import DetailsDialog
from mokp_gui.tradeoffs.shares_panel import WITH, WITHOUT
from mokp_gui.widgets import theme
from solver.choice.ranking import Ranking
from solver.session.decision import Decision
from solver.table.table import table_of
from tests.gui.user import LEFT, PLAIN
from tests.support import simple


@pytest.fixture
def worked(user):
    user.menu("File", "example", "Worked")
    user.wait_for_front()
    return user


def selection(user):
    """The selected portfolio, which every view must agree on."""
    table, position = user.tradeoffs.table, user.document.view.selected
    assert table.portfolios.positions[table.currentIndex().row()] == position
    assert user.scatter.shows.selected.tolist() == user.document.result.space.steps[position].tolist()
    assert user.parallel.shows is user.scatter.shows
    assert user.tradeoffs.portfolio.projects.items == list(user.front[position].items)
    return position


def shown_values(user):
    return user.document.result.space.values[user.document.shown]


def on_line(user, position):
    drawing, merits = user.parallel.drawing(), user.document.result.space.merits[position]
    y = 0.75 * drawing.heights(merits[0], 0) + 0.25 * drawing.heights(merits[1], 1)
    return QPoint(round(0.75 * drawing.xs[0] + 0.25 * drawing.xs[1]), round(y))


def test_all_views_share_one_selection(worked):
    worked.click(worked.scatter.viewport(), worked.scatter.point_of(3))
    assert selection(worked) == 3
    worked.press("Up")
    assert selection(worked) == 2
    worked.click(worked.parallel, on_line(worked, 0))
    assert selection(worked) == 0
    worked.pick_plan(1)
    worked.press("Down")
    assert selection(worked) == 2


def test_the_scatter_starts_on_the_criteria_that_conflict_most(user):
    rng = np.random.default_rng(2)
    first = rng.integers(1, 99, 12)
    values = np.column_stack([first, first + rng.integers(0, 9, 12), np.zeros(12, int), 100 - first])
    user.document.open(Decision(table_of(simple([1] * 12, 5, values))), "Conflict")
    user.solve()
    assert (user.scatter.shows.x, user.scatter.shows.y) == (0, 3)


def test_the_charts_take_over_half_of_the_page(example):
    example.window.resize(1366, 730)
    example.settle()
    plots, page = example.tradeoffs.plots, example.tradeoffs
    assert plots.width() * plots.height() > page.width() * page.height() / 2


def test_hovering_gives_details(worked):
    worked.move(worked.scatter.viewport(), worked.scatter.point_of(3))
    assert "value2: 10" in QToolTip.text()
    worked.move(worked.parallel, on_line(worked, 0))
    assert "value1: 14" in QToolTip.text()


def test_a_rectangle_filters_and_its_points_stay_clickable(example):
    scatter = example.scatter
    corners = [scatter.viewport().rect().center() + QPoint(step, step) for step in (-30, 30)]
    example.drag(scatter.viewport(), *corners)
    low, high = (scatter.value_at(corner) for corner in corners)
    values = shown_values(example)
    assert 0 < len(values) < len(example.front)
    values = values[:, [scatter.shows.x, scatter.shows.y]]
    assert (values[:, 0].min(), values[:, 0].max()) == pytest.approx((low.x(), high.x()), rel=0.03)
    assert (values[:, 1].min(), values[:, 1].max()) == pytest.approx((high.y(), low.y()), rel=0.03)
    # The lowest, since a badge may cover any other.
    inside = max(np.flatnonzero(example.document.shown), key=lambda at: scatter.point_of(at).y())
    example.click(scatter.viewport(), scatter.point_of(inside))
    assert (scatter.point_of(selection(example)) - scatter.point_of(inside)).manhattanLength() <= 2
    example.click(example.tradeoffs.filters.chips[0])
    assert [bounds.axis for bounds in example.document.view.filters.ranges] == [scatter.shows.y]
    example.click(example.tradeoffs.filters.reset)
    assert example.document.shown.all()


def test_zoom_and_reset(worked):
    view, middle = worked.scatter.view, QPointF(worked.scatter.viewport().rect().center())
    whole = view.viewRect()
    screen = worked.scatter.viewport().mapToGlobal(middle)
    wheel = QWheelEvent(
        middle, screen, QPoint(), QPoint(0, 240), Qt.MouseButton.NoButton, PLAIN, Qt.ScrollPhase.NoScrollPhase, False
    )
    QApplication.sendEvent(worked.scatter.viewport(), wheel)
    assert view.viewRect().width() < whole.width()
    worked.menu_of(worked.tradeoffs.plots.axes, "zoom")
    assert view.viewRect() == whole


def test_axes_are_picked_from_the_menu_or_the_matrix(worked):
    plots = worked.tradeoffs.plots
    worked.menu_of(plots.axes, "Up", "cost")
    assert worked.scatter.getAxis("left").labelText == "cost"
    worked.menu_of(plots.axes, "pairs")
    matrix = QApplication.activePopupWidget()
    worked.click(matrix, matrix.cell(2, 0).center())
    assert [worked.scatter.getAxis(side).labelText for side in ("bottom", "left")] == ["value3", "value1"]


def test_up_is_better_on_a_minimised_axis_and_a_filter_can_be_moved(example):
    emissions = example.document.result.space.values[:, 3]
    example.drag(example.parallel, example.on_axis(3, 0.3), example.on_axis(3, -0.05))
    assert shown_values(example)[:, 3].min() == emissions.min()
    assert shown_values(example)[:, 3].max() == pytest.approx(emissions.min() + 0.3 * np.ptp(emissions), rel=0.03)
    assert "at most" in example.tradeoffs.filters.chips[0].text()
    example.drag(example.parallel, example.on_axis(3, 0.15), example.on_axis(3, 0.65))
    assert shown_values(example)[:, 3].min() == pytest.approx(emissions.min() + 0.5 * np.ptp(emissions), rel=0.05)
    assert example.document.shown[selection(example)]


def test_axes_are_reordered_and_bounds_typed(worked):
    worked.drag(worked.parallel, QPoint(worked.on_axis(0, 0).x(), 10), QPoint(worked.on_axis(2, 0).x() + 15, 10))
    assert worked.parallel.shows.order == (1, 2, 0, 3)

    def answer(dialog):
        worked.type("many\n")
        assert '"many" is not a number' in dialog.problem.text()
        worked.fill(dialog.fields[0][0], "9\t13\n")

    worked.through(
        lambda: QTest.mouseDClick(worked.parallel, LEFT, PLAIN, QPoint(worked.on_axis(2, 0).x(), 10)), answer
    )
    assert worked.tradeoffs.filters.count.text() == "2 of 4 plans"


def test_the_table_sorts_best_first_and_then_the_other_way(worked):
    table = worked.tradeoffs.table
    worked.look_at(table)
    for expected in (["10", "8", "7", "3"], ["3", "7", "8", "10"]):
        worked.click_header(table, 2)
        assert [table.model().index(row, 2).data() for row in range(4)] == expected


def test_the_projects_panel_filters_and_locks(worked):
    panel = worked.tradeoffs.shares
    worked.look_at(panel)
    assert panel.shares.lines == ["Sometimes (4)", 2, 1, 3, 0]
    worked.click_cell(panel.table, 3, WITH)
    assert panel.shares.lines == ["Always (1)", 3, "Sometimes (2)", 1, 2, "Never (1)", 0]
    worked.click_cell(panel.table, 3, WITHOUT)
    assert worked.document.shown.tolist() == [True, False, False, False]
    worked.click(panel.make_rules)
    assert worked.rules() == ["Item 4 is locked in", "Item 2 is locked out"]
    assert worked.document.out_of_date


def test_ranking_by_weights_and_goals(worked):
    rank = worked.tradeoffs.rank
    for slider in (rank.sliders[0], rank.sliders[2]):
        slider.setFocus()
        worked.press("Home")
    assert (selection(worked), worked.tradeoffs.table.portfolios.positions.tolist()) == (3, [3, 0, 2, 1])
    worked.click(rank.modes.buttons[1])
    worked.fill(rank.goals[0], "9\t7\t5")
    assert selection(worked) == 2
    worked.click(rank.clear)
    assert (worked.document.view.ranking.by, [slider.value() for slider in rank.sliders]) == ("", [50] * 3)


def test_weights_from_the_command_keep_their_proportions_and_are_not_rewritten(worked):
    rank = worked.tradeoffs.rank
    for weights in ((8, 4, 2), (2, 1, 0.5)):
        worked.document.set_ranking(Ranking("weights", weights, (None,) * 3))
        assert [slider.value() for slider in rank.sliders] == [80, 40, 20]
    for mode in (1, 0):
        worked.click(rank.modes.buttons[mode])
    assert worked.document.view.ranking.weights == (2, 1, 0.5)
    worked.click(rank.sliders[2], rank.sliders[2].rect().center())
    assert worked.document.view.ranking.weights == pytest.approx((80, 40, 50), abs=1)


def test_more_of_this_a_few_different_ones_and_support(example, qtbot):
    panel, before = example.tradeoffs.portfolio, example.front[selection(example)]
    example.click(panel.gauges[3])
    assert example.front[selection(example)].values[3] < before.values[3]
    after = example.front[selection(example)]
    changes = example.document.result.space.decimals(np.array([*(gauge.change for gauge in panel.gauges), 0]))
    assert changes[:4] == [new - old for new, old in zip(after.values, before.values, strict=True)]
    assert f": {len({*after.items} - {*before.items})} in, " in panel.move_words.text()
    details = example.popover(lambda: example.click(panel.verdicts.move_note.button))
    assert all(word in details for word in ("Gains: ", "Gives up: ", "In: ", "Out: "))
    example.pick_plan(0)
    assert "not set by you" in example.popover(lambda: example.menu_of(panel.more, "weights"))
    example.through(lambda: example.menu_of(example.tradeoffs.filters.add, "few"), "Filter")
    assert example.tradeoffs.table.model().rowCount() == 6


def test_what_if_keeps_the_old_front_and_judges_the_shortlist(worked):
    for row in (0, 1):
        worked.pick_plan(row)
        worked.click(worked.tradeoffs.portfolio.star)
    worked.press("Ctrl+1")
    worked.fill(worked.projects.settings.budget, "5")
    worked.press("Ctrl+2")
    assert worked.tradeoffs.banner.words.text().startswith("Out of date")
    worked.click(worked.tradeoffs.banner.again)
    worked.wait_for_front()
    assert (len(worked.scatter.shows.previous), len(worked.front)) == (4, 3)
    decision = worked.document.decision
    assert [decision.judge(entry.funding).word for entry in decision.shortlist] == ["efficient", "infeasible"]


def test_a_removed_choice_comes_back_with_undo(worked):
    page = worked.tradeoffs
    worked.click(page.portfolio.star)
    worked.pick_plan(2)
    worked.choose_and_return()
    worked.through(lambda: worked.press("Ctrl+D"), "Remove")
    assert worked.document.decision.marked is None
    worked.press("Ctrl+Z")
    assert [entry.chosen for entry in worked.document.decision.shortlist] == [False, True]


@pytest.mark.parametrize(
    "problem",
    [
        simple([1, 2], 9, [(1,), (2,)]),
        simple([1, 1], 1, [(5, 7, 0), (6, 7, 1)], ["max", "max", "min"]),
        simple([1] * 6, 3, np.random.default_rng(0).integers(0, 9, (6, 20))),
        simple([1, 1], 1, [("1e-9", 10**15 + 1), ("2e-9", 10**15)]),
    ],
    ids=["one point", "constant", "twenty", "extreme"],
)
def test_odd_fronts_are_drawn(user, problem):
    user.document.open(Decision(table_of(problem)), "Odd")
    user.solve()
    accent = QColor(theme.current().accent)
    assert user.scatter.grab().toImage().pixelColor(user.scatter.point_of(selection(user))) == accent
    user.drag(user.parallel, user.on_axis(0, 0.2), user.on_axis(0, 0.8))
    assert user.window.width() == 1280


def test_rasterised_lines_keep_an_outlier_among_many():
    ends = np.r_[np.full(50_000, 0.9), 0.1]
    density = line_density(ends, ends, (20, 101), most=100)
    assert (density[10].tolist(), density[90, 0], density[50].sum()) == ([1] * 20, 50_000, 0)


def test_the_dark_theme_reaches_the_plots(worked):
    try:
        worked.menu("View", "Theme", "Dark")
        for view in (worked.scatter, worked.parallel):
            assert view.grab().toImage().pixelColor(3, 3) == QColor(theme.DARK.base)
    finally:
        theme.choose("Light")


def test_solver_details_draw_the_network_and_the_selected_path(worked, qtbot):
    def plain(dialog):
        worked.pick(dialog.method, "Plain")
        worked.click(dialog.ok)

    worked.through(lambda: worked.menu("Solve", "settings"), plain)
    worked.solve()
    worked.menu("Solve", "details")
    details = worked.window.findChild(DetailsDialog)
    qtbot.waitUntil(lambda: details.network.trace is not None)
    assert (details.figures["Nodes"].text(), details.figures["Arcs"].text()) == ("19", "27")
    assert len(list(details.network.trace.steps())) == 27
    worked.pick_plan(3)
    assert [cost for _, cost in details.network.path] == [0, 2, 2, 4, 4, None]
