"""Columns, the budget and rules, set up in the window."""

from decimal import Decimal

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from mokp_gui.projects.model import FIRST, LOCK
from solver.session.decision import Decision
from solver.table import edits
from solver.text.units import Unit
from tests.gui.projects.steps import add_rule, choose, header_menu, paste_into, read_amounts, shown, tint
from tests.gui.user import LEFT
from tests.solver.table import tables as t
from tests.support import points


@pytest.fixture
def planner(user):
    user.document.open(Decision(t.BASE), "Plan")
    user.settle()
    return user


def test_a_combined_column_becomes_the_cost_and_stays_live(planner):
    def define(dialog):
        planner.type("Total cost")
        choose(planner, dialog.role, "Cost")
        planner.click_cell(dialog.grid, 2, 1)
        planner.type("1\n2")  # the last is still being typed
        planner.click(dialog.ok)

    planner.through(lambda: planner.menu("Edit", "formula"), define)
    planner.solve()
    assert planner.front.problem.costs == (50, 35, 50, Decimal("17.5"), 60)
    planner.press("Ctrl+1")
    planner.edit_cell(t.POOL, t.Y2, "1.25")
    assert (shown(planner, t.POOL, "Total cost"), planner.document.out_of_date) == ("$32.50", True)
    (question,) = planner.through(lambda: header_menu(planner, "Y2", "Delete column"), "Delete")
    assert 'no longer count in "Total cost"' in question
    assert shown(planner, t.POOL, "Total cost") == "$30"


def test_a_rating_gets_a_scale_that_can_be_edited_and_extended(planner):
    def rate(dialog):
        assert dialog.grid.lines == [["High", "3"], ["Medium", "2"], ["low", "1"], ["Vital", ""]]
        planner.type("5\n")
        planner.click(dialog.ok)
        assert dialog.problem.text() == 'Give "Vital" a number.'
        planner.click_cell(dialog.grid, 3, 1)
        planner.type("9\n")
        planner.click(dialog.ok)

    header_menu(planner, "Fit", "More is better")
    planner.activate(planner.window)
    planner.edit_cell(t.PARK, t.FIT, "Vital")
    assert (shown(planner, t.POOL, "Fit"), bool(tint(planner, t.PARK, "Fit"))) == ("High (3)", True)
    planner.through(lambda: planner.click(planner.projects.rate), rate)
    assert planner.document.table.values(t.FIT) == [5, 1, 2, 1, 9]


def test_rules_from_columns_follow_the_cells(planner):
    header_menu(planner, "Needs", "Dependencies")
    header_menu(planner, "Must", "Lock in")
    planner.activate(planner.window)
    planner.click_cell(planner.projects.table, t.BRIDGE, LOCK)
    assert (planner.projects.table.cells.cell(t.BRIDGE, LOCK).text, len(planner.rules())) == ("In", 2)
    planner.edit_cell(t.POOL, t.NEEDS, "Z9")
    assert tint(planner, t.POOL, "Needs")
    assert planner.projects.message.text() == 'A1 Pool, column "Needs": "Z9" is not the id or name of a project.'
    planner.edit_cell(t.POOL, t.NEEDS, "C1")
    planner.solve()
    assert [portfolio.items for portfolio in planner.front] == [(t.LIDO, t.ROAD, t.BRIDGE)]


def test_options_are_shown_together_and_edited_where_they_are_shown(planner):
    planner.edit_cell(t.PARK, t.SCHEME, "Swim")
    header_menu(planner, "Scheme", "exactly one")
    planner.activate(planner.window)
    assert [shown(planner, row, "Name") for row in range(5)] == ["Pool", "Lido", "Park", "Road", "Bridge"]
    planner.edit_cell(2, t.JOBS, "many")
    planner.click_cell(planner.projects.table, 0, FIRST)
    planner.press("F5")
    planner.type("20\n")
    assert [cells[t.JOBS] for cells in planner.cells()] == ["4", "3", "9", "1", "20"]


def test_the_budget_takes_millions_changes_and_none(planner):
    field, share = planner.projects.settings.budget, planner.projects.settings.share
    add_rule(planner, "total of a column", lambda dialog: planner.fill(dialog.least, "15%"))
    planner.fill(field, "$9M\n")
    planner.fill(field, "+10%")
    assert planner.rules() == ["Total Cost is at least 15% of the budget ($1,485,000)"]
    planner.type("\n")
    assert field.text() == "9,900,000"
    planner.fill(field, "none")
    assert share.text() == "No overall budget: only the rules limit a plan. All projects together cost $150."
    planner.press("F5")
    assert "15% of the budget, and there is none" in planner.projects.message.text()


def test_a_percentage_on_a_column_without_any_is_remarked(planner):
    def fill_in(dialog):
        planner.fill(dialog.most, "15%")
        assert not dialog.remark.isVisible()
        choose(planner, dialog.column, "Y1")
        assert '"Y1" holds no percentages, so 15% is read as $0.15' in dialog.remark.text()
        choose(planner, dialog.column, "Risk")
        assert not dialog.remark.isVisible()

    add_rule(planner, "average", fill_in)
    assert planner.rules() == ["Average Risk is at most 15%"]


def test_several_limits_are_typed_down_one_grid(planner):
    def fill_in(dialog):
        planner.click_cell(dialog.grid, 2, 2)
        planner.type("60\n0.025k\n")

    add_rule(planner, "several totals", fill_in)
    assert planner.rules() == ["Total Y1 is at most $60", "Total Y2 is at most $25"]


@pytest.mark.parametrize("way", ["typed", "pasted with names", "pasted", "file"])
def test_group_budgets(planner, tmp_path, way):
    (tmp_path / "caps.csv").write_text("District,Budget\nsouth,50\nNorth,25\n")

    def answer(dialog):
        if way == "typed":
            planner.type("25\n50\n")
        elif way == "file":
            read_amounts(planner, dialog, tmp_path / "caps.csv")
        else:
            paste_into(planner, dialog.grid, "25\n50\n" if way == "pasted" else "Ward\tCap\nsouth\t50\nNorth\t25\n")
        assert dialog.grid.lines == [["North", "", "25"], ["South", "", "50"]]
        planner.click(dialog.ok)

    planner.through(lambda: header_menu(planner, "District", "A budget for each"), answer)
    planner.fill(planner.projects.settings.budget, "")
    assert planner.projects.settings.share.text().startswith("The sum of the groups' budgets is 50%")
    planner.solve()
    assert points(planner.front) == [(12,)]


def test_pickers_are_searched_by_id_and_keep_their_ticks(planner):
    def fill_in(dialog):
        for text in ("b2", "lido"):
            planner.fill(dialog.members.search, text)
            assert dialog.members.list.model().rowCount() == 1
            planner.click_cell(dialog.members.list, 0, 1)

    add_rule(planner, "All or none", fill_in)
    assert planner.rules() == ["All or none of A2 Lido and B2 Bridge"]


def test_every_rule_comes_back_unchanged_from_its_dialog(user):
    user.document.open(Decision(t.RULED), "Plan")
    for position in range(len(t.RULED.rules)):
        user.projects.rules.list.setCurrentRow(position)
        user.through(lambda: user.click(user.projects.rules.change_button), "OK")
    assert user.rules() == [rule.sentence(t.RULED) for rule in t.RULED.rules]
    assert user.document.table.problem_key == t.RULED.problem_key


def test_stored_fractions_are_shown_and_typed_as_percentages(user):
    table = edits.set_unit(edits.set_cells(t.BASE, {(t.POOL, t.RISK): "0.1"}), t.RISK, Unit(suffix="%"))
    user.document.open(Decision(table), "Plan")
    user.edit_cell(t.LIDO, t.RISK, "35")
    user.edit_cell(t.ROAD, t.RISK, "0.4")
    assert [shown(user, row, "Risk") for row in range(3)] == ["10%", "35%", "40%"]


def test_name_cost_and_criteria_come_first_and_stay_in_view(planner):
    table = planner.projects.table
    names = [column.name for column in table.cells.columns]
    assert names[:4] == ["Id", "Name", "Cost", "Jobs"]
    planner.window.resize(1024, 640)
    planner.click_cell(table, t.ROAD, table.model().columnCount() - 1)
    assert table.horizontalScrollBar().value() > 0
    jobs = table.visualRect(table.model().index(t.ROAD, FIRST + 3)).center()
    planner.click(table.viewport(), jobs)
    planner.type("77\n")
    assert (planner.cells()[t.ROAD][t.JOBS], table.horizontalScrollBar().value() > 0) == ("77", True)


def test_whole_rows_are_copied_and_pasted_in_the_files_order(planner):
    table, row = planner.projects.table, t.BASE.rows[t.ROAD].cells
    planner.click_cell(table, t.ROAD, FIRST)
    planner.press("Shift+End", "Ctrl+C")
    assert QApplication.clipboard().text() == "\t".join(row) + "\n"
    planner.click_cell(table, len(t.BASE.rows), FIRST)
    planner.press("Ctrl+V")
    assert planner.cells()[-1] == row


def test_many_columns_get_their_roles_in_one_step(planner):
    def tick(dialog):
        planner.click(dialog.clear)
        planner.click_cell(dialog.grid, t.Y1, 3)
        place = dialog.grid.visualRect(dialog.grid.model().index(t.Y2, 3)).center()
        QTest.mouseClick(dialog.grid.viewport(), LEFT, Qt.KeyboardModifier.ShiftModifier, place)
        planner.click_cell(dialog.grid, t.FIT, 2)
        planner.click(dialog.ok)

    planner.through(lambda: planner.click(planner.projects.criteria.choose), tick)
    lines = [(used.words, sense.text()) for used, sense in planner.projects.criteria.lines]
    assert lines == [("Y1", "▼ less"), ("Y2", "▼ less"), ("Fit", "▲ more")]
    assert planner.projects.message.text() == ""
    planner.press("Ctrl+Z")
    assert planner.document.table == t.BASE


def test_the_number_of_projects_is_a_criterion_on_request(planner):
    planner.menu_of(planner.projects.criteria.more, "number of projects")
    planner.click(planner.projects.solve)
    planner.wait_for_front()
    assert all(each.values[-1] == len(each.items) for each in planner.front)
    assert planner.projects.solve.text() == "See the trade-offs"


def test_many_locks_share_a_line_that_switches_and_removes_them_all(planner):
    planner.click_cell(planner.projects.table, 0, FIRST)
    planner.press("Ctrl+A")
    planner.context_menu(planner.projects.table.viewport(), "Lock out")
    assert planner.rules() == ["5 projects are locked out"]
    planner.projects.rules.list.setFocus()
    planner.press("Home", "Space")
    assert planner.document.table.active_rules == []
    planner.click(planner.projects.rules.remove_button)
    assert planner.document.table.rules == ()


def test_an_edit_repaints_the_other_rows_that_it_bears_on(planner):
    header_menu(planner, "Needs", "Dependencies")
    planner.activate(planner.window)
    planner.edit_cell(t.POOL, t.NEEDS, "Z9")
    repainted = set()
    planner.projects.table.cells.dataChanged.connect(lambda a, b: repainted.update(range(a.row(), b.row() + 1)))
    planner.edit_cell(t.PARK, 0, "Z9")
    assert {t.POOL, t.PARK} <= repainted and not tint(planner, t.POOL, "Needs")


def test_a_limit_on_percentages_shows_its_unit_and_takes_a_bare_number(planner):
    def fill_in(dialog):
        choose(planner, dialog.column, "Risk")
        assert dialog.most.unit_words == "%"
        planner.fill(dialog.most, "18")

    add_rule(planner, "average", fill_in)
    assert planner.rules() == ["Average Risk is at most 18%"]


def test_a_pivot_tables_total_does_not_block_pasting_caps(planner):
    def answer(dialog):
        paste_into(planner, dialog.grid, "Row Labels\tSum\nNorth\t25\nSouth\t50\nGrand Total\t75\n")
        planner.click(dialog.ok)

    planner.through(lambda: header_menu(planner, "District", "A budget for each"), answer)
    assert planner.document.table.group_budgets.caps_total == 75
