"""Scenarios and the Compare page, through clicks and keys."""

import pytest
from PySide6.QtWidgets import QApplication

from tests.gui.decision.steps import change_budget, funded, texts, tick
from tests.gui.decision.town import open_town


@pytest.fixture
def page(user, mokp):
    open_town(user, mokp)
    return user.window.compare


def name_scenario(user, entry, name):
    user.through(lambda: user.menu_of(user.window.scenario, entry), lambda dialog: user.fill(dialog.name, f"{name}\n"))


def compared(user):
    page = user.window.compare
    user.press("Ctrl+4")
    user.qtbot.waitUntil(lambda: not page.busy and not user.window.worker.busy)
    user.settle()
    return {title: [cell.text() for cell in cells] for title, cells in page.grid.cells.items()}


def step_shown(user):
    return list(user.window.commands.toolbar.steps.values())[-1].isVisible()


def test_a_scenario_has_its_own_budget_and_plan_and_switching_needs_no_solve(user, page):
    assert not step_shown(user)
    name_scenario(user, "New scenario", "<b>Cut</b>")
    change_budget(user, "60")
    user.click(user.window.decision.fit.offers.listed[-1].apply)
    assert funded(user) == ["Clinic", "Second clinic"] and user.window.scenario.text() == "Scenario: <b>Cut</b>"

    user.menu_of(user.window.scenario, "Base")
    assert funded(user) == ["Clinic", "Library"] and user.document.decision.choice.judgement.good
    assert not user.window.worker.busy and not user.document.out_of_date
    lines = compared(user)
    assert lines["Budget"][:2] == ["$80", "$60"] and lines["Jobs"][:2] == ["12", "8"]
    assert lines["Fits the budget and rules"][:2] == ["yes", "yes"] and page.compared.differences[1] == ["Budget $60"]
    assert [line[:3] for line in texts(page.table)] == [["T1 Library", "●", "–"], ["T4 Second clinic", "–", "●"]]


def test_a_new_scenario_keeps_a_plan_that_was_adjusted_by_hand(user, page):
    tick(user, "Library")
    name_scenario(user, "New scenario", "Cut")
    assert funded(user) == ["Clinic"] and user.document.decision.choice.entry.ticks


def test_rename_and_delete_can_be_undone(user, page):
    name_scenario(user, "New scenario", "Cut")
    name_scenario(user, "Rename", "Lean")
    user.menu_of(user.window.scenario, "Delete")
    assert [each.name for each in user.document.decision.scenarios] == ["Base"] and not step_shown(user)
    user.press("Ctrl+Z")
    assert user.document.decision.name == "Lean"
    user.press("Ctrl+Z")
    assert [each.name for each in user.document.decision.scenarios] == ["Base", "Cut"]


def test_a_reload_dates_all_and_one_command_solves_them(user, page):
    name_scenario(user, "New scenario", "More")
    change_budget(user, "+25%")
    source = user.folder / "town.csv"
    source.write_text(source.read_text().replace("$40,8,1", "$40,7,1"))
    user.through(lambda: user.press("Ctrl+Shift+R"), lambda dialog: user.click(dialog.ok))
    assert compared(user)["Fits the budget and rules"] == ["out of date", "out of date"]
    user.click(page.solve_all)
    assert compared(user)["Jobs"][:2] == ["11", "11"] and not page.solve_all.isVisible()


def test_pasted_points_of_view_share_a_front_and_their_compromise_can_be_adopted(user, page):
    QApplication.clipboard().setText("Who\tHomes\tJobs\nEmployers\t0\t1\nTenants\t1\t0\n")

    def paste(dialog):
        user.press("Ctrl+V")
        user.click(dialog.ok)

    user.through(lambda: user.menu_of(user.window.scenario, "Points of view"), paste)
    lines = compared(user)
    assert len({id(each.result) for each in user.document.decision.scenarios}) == 1
    assert lines["Jobs"] == ["12", "12", "6", "8"] and lines["Homes"] == ["5", "5", "13", "8"]
    assert lines["Gives up in the compromise"] == ["67%", "67%", "62%", ""]
    user.click_button(page, "Adopt")
    assert user.window.decision.isVisible() and funded(user) == ["Clinic", "Second clinic"]


def test_shortlisted_plans_are_compared_on_the_same_page(user, page):
    tick(user, "Bridge")
    assert compared(user)["Fits the budget and rules"] == ["yes", "no"]
    user.click_button(page, "Choose")
    assert funded(user) == ["Clinic", "Library"]
