"""The window around the pages: its size, keys, memory and status bar."""

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtGui import QColor, QKeySequence
from PySide6.QtWidgets import QApplication, QCheckBox, QLabel, QRadioButton, QSpinBox, QSplitter

from mokp_gui.widgets import theme
from mokp_gui.widgets.dialogs import FormDialog
from mokp_gui.widgets.search import SearchField
from solver.generating import random_problem
from solver.session.decision import Decision
from solver.table.table import table_of

SMALLEST = (952, 540)  # 1920×1200 at 200%, less the frame and a panel


def test_every_page_fits_the_smallest_screen_at_its_fullest(example):
    example.menu_of(example.tradeoffs.portfolio.more, "lettered")
    example.press("Ctrl+2")
    example.click(example.tradeoffs.portfolio.choose)
    example.press("Ctrl+1")
    example.fill(example.projects.settings.budget, "5000000")
    example.window.resize(*SMALLEST)
    for key in ("Ctrl+1", "Ctrl+2", "Ctrl+3"):
        example.press(key)
        assert example.window.size().toTuple() == SMALLEST


def test_tab_follows_the_page_and_comes_back(example):
    page, met = example.tradeoffs, []
    page.rank.sliders[0].setFocus()
    while QApplication.focusWidget() not in met:
        met.append(QApplication.focusWidget())
        example.press("Tab")
    wanted = [*page.rank.sliders, page.proof, example.scatter, example.parallel, page.filters.add]
    wanted += [page.portfolio.gauges[0], page.portfolio.choose]
    assert [each for each in met if each in wanted] == wanted
    example.press("Shift+Tab")
    assert QApplication.focusWidget() is met[-1]


def test_no_two_commands_share_a_key(example):
    for page in ("Ctrl+1", "Ctrl+2", "Ctrl+3"):
        example.press(page)
        actions = example.window.menuBar().findChildren(type(example.window.commands.menus.action("Undo")))
        keys = [key.toString() for action in actions if action.isEnabled() for key in action.shortcuts()]
        assert len(keys) == len(set(keys))
        assert (QKeySequence("Ctrl+B").toString() in keys) == (page == "Ctrl+1")


def test_the_size_and_dragged_panels_are_remembered(launch):
    user = launch()
    user.press("Ctrl+N")
    handle = user.projects.findChild(QSplitter, "projects").handle(1)
    user.drag(handle, QPoint(3, 100), QPoint(-60, 100))
    side = user.projects.findChild(QSplitter, "projects").sizes()[1]
    user.window.resize(1280, 610)
    user.press("Ctrl+Q")

    later = launch()
    later.press("Ctrl+N")
    assert later.first_size.height() == 610
    assert later.projects.findChild(QSplitter, "projects").sizes()[1] == side > 400


@pytest.mark.parametrize("kind", [QCheckBox, QRadioButton])
def test_a_ticked_box_stands_out_in_the_dark_theme(user, qtbot, kind):
    try:
        theme.choose("Dark")
        box = kind(checked=True)
        qtbot.addWidget(box)
        image = box.grab().toImage()
        colours = {image.pixelColor(x, image.height() // 2).name() for x in range(16)}
        assert max(QColor(each).lightness() for each in colours) > 200  # the mark
        assert theme.DARK.primary in colours
    finally:
        theme.choose("Light")


def test_enter_in_a_spin_box_applies_what_was_typed_and_then_accepts(user):
    dialog, box = FormDialog(user.window, "Form"), QSpinBox(keyboardTracking=False)
    dialog.form.addRow("Row", box)

    def answer(dialog):
        user.fill(box, "12\n")
        assert (box.value(), dialog.isVisible()) == (12, True)
        user.type("\n")

    user.through(dialog.run, answer)


def test_stop_is_acknowledged_at_once_and_then_the_bar_is_silent(user, qtbot):
    status = user.window.status
    user.document.open(Decision(table_of(random_problem(300, 4))), "Large")
    user.press("F5")
    qtbot.waitUntil(lambda: user.document.result is not None)
    assert status.line.text().startswith("Searching")
    status.stop.click()
    assert (status.line.text().split(".")[0], status.stop.isEnabled()) == ("Stopping", False)
    user.wait_for_front()
    assert (status.line.text(), status.stop.isVisible(), user.front.status) == ("", False, "partial")


def test_one_find_serves_every_page(example):
    menu = example.window.commands.menus.menu("Edit")
    assert sum("Find" in action.text() for action in menu.actions()) == 1
    for page in ("Ctrl+1", "Ctrl+2", "Ctrl+3"):
        example.press(page, "Ctrl+F")
        assert isinstance(QApplication.focusWidget(), SearchField)
        assert example.window.pages.currentWidget().isAncestorOf(QApplication.focusWidget())


def test_about_names_the_version(user):
    user.menu("Help", "About")
    assert any("Version " in each.text() and "Numba 0." in each.text() for each in user.window.findChildren(QLabel))


def test_under_the_real_time_limits_the_example_reaches_a_decision(real_limits, example):
    example.click_button(example.tradeoffs, "Choose")
    example.qtbot.waitUntil(lambda: not example.window.worker.busy)
    assert example.document.decision.judge(example.document.decision.marked.funding).feasible


def test_under_the_real_time_limits_a_vast_problem_ends_by_itself_with_plans(real_limits, user):
    user.document.open(Decision(table_of(random_problem(400, 6))), "Vast")
    user.solve()
    assert (user.front.status, user.front.stopped, user.window.status.stop.isVisible()) == ("partial", "time", False)
    assert user.document.decision.judge(user.document.decision.selected).good
