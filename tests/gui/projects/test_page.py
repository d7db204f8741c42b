"""Importing and editing."""

import pytest
from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication

from mokp_gui.projects.model import FIRST, LOCK, PLAN, USE
from tests.gui.projects.steps import choose
from tests.gui.user import LEFT, PLAIN
from tests.support import EXAMPLES, FIXTURES, points


@pytest.fixture
def editor(user):
    user.open(EXAMPLES / "worked-example.knp")
    return user


def names(user):
    return [cells[0] for cells in user.cells()]


def test_every_edit_can_be_undone_and_redone(editor):
    user, page = editor, editor.projects
    states = [user.document.table]

    def rename(dialog):
        user.type("Jobs\n")

    def through_column_menu(text, *answers):
        user.context_menu(page.criteria.lines[0][0])
        user.through(lambda: user.pick_from_popup(text), *answers)

    for edit in (
        lambda: user.edit_cell(0, 0, "Library"),
        lambda: user.project_menu(0, "Duplicate"),
        lambda: user.project_menu(0, "Delete"),
        lambda: user.project_menu(0, "Switch off"),
        lambda: user.click_cell(page.table, 1, USE),
        lambda: user.click_cell(page.table, 2, LOCK),
        lambda: (user.menu_of(page.current.set, "Tick"), user.click_cell(page.table, 2, PLAN)),
        lambda: user.click_header(page.table, FIRST + 3),
        lambda: user.click(page.criteria.lines[0][1]),
        lambda: user.click(page.criteria.lines[1][0]),
        lambda: user.menu_of(page.criteria.more, "Cost"),
        lambda: user.fill(page.settings.budget, "1,000"),
        lambda: through_column_menu("Rename", rename),
        lambda: through_column_menu("Delete column"),
        lambda: user.through(lambda: user.menu("Edit", "criterion"), rename),
    ):
        edit()
        assert user.document.table != states[-1], len(states)
        states.append(user.document.table)
    for state in reversed(states[:-1]):
        user.press("Ctrl+Z")
        assert user.document.table == state
    user.press(*["Ctrl+Y"] * (len(states) - 1))
    assert user.document.table == states[-1]


def test_blocks_are_copied_and_pasted_and_the_table_grows(editor):
    editor.click_cell(editor.projects.table, 0, FIRST)
    editor.press("Shift+Right", "Shift+Down", "Ctrl+C")
    assert QApplication.clipboard().text() == "Item 1\t2\nItem 2\t3\n"
    editor.click_cell(editor.projects.table, 3, FIRST)
    editor.press("Ctrl+V")
    assert editor.cells()[3:] == [("Item 1", "2", "9", "2", "2"), ("Item 2", "3", "", "", "")]
    editor.click(editor.projects.zero)
    assert editor.cells()[4] == ("Item 2", "3", "0", "0", "0")


def test_search_sort_and_the_budgets_share(editor):
    assert editor.projects.settings.share.text() == "6 is 60% of all costs (10)."
    editor.click_header(editor.projects.table, FIRST + 3)
    assert names(editor) == ["Item 2", "Item 4", "Item 1", "Item 3"]
    editor.press("Ctrl+F")
    editor.type("item 3")
    editor.edit_cell(0, 1, "7")
    assert editor.projects.table.model().rowCount() == 1
    assert editor.cells()[3][:2] == ("Item 3", "7")


def test_cost_as_a_criterion_shows_what_more_money_buys(editor):
    editor.menu_of(editor.projects.criteria.more, "Cost")
    editor.solve()
    assert (0, 0, 0, 0) in points(editor.front)
    assert len(editor.parallel.shows.order) == 4


def test_rules_read_as_sentences_follow_renames_and_switch_off(editor):
    def group(dialog):
        choose(editor, dialog.kind, "At most one of")
        editor.click(dialog.ok)
        assert "two different" in dialog.problem.text()
        dialog.members.list.setFocus()
        editor.press("Home", "Space", "Down", "Space")
        editor.click(dialog.ok)

    def requires(dialog):
        choose(editor, dialog.kind, "requires another")
        editor.fill(dialog.first.search, "item 4")
        editor.click_cell(dialog.second.list, 0, 1)
        editor.click(dialog.ok)

    editor.through(lambda: editor.press("Ctrl+R"), requires)
    editor.through(lambda: editor.press("Ctrl+R"), group)
    editor.edit_cell(0, 0, "Library")
    assert editor.rules() == ["Item 4 requires Library", "At most one of Library and Item 2"]
    editor.solve()
    assert (12, 6, 3) in points(editor.front)
    editor.press("Ctrl+1")
    editor.projects.rules.list.setFocus()
    editor.press("Home", "Space")
    editor.solve()
    assert len(editor.front) == 4


def test_a_limit_for_each_district_shows_its_use(example):
    example.press("Ctrl+1")
    example.add_rule("number of projects", most="1", group="District")
    example.solve()
    assert max(len(portfolio.items) for portfolio in example.front) == 5
    assert "projects (District: Harbour): 1 (at most 1)" in example.popover(
        lambda: example.menu_of(example.tradeoffs.portfolio.more, "limit")
    )


def test_conflicting_rules_are_named(editor):
    editor.click_cell(editor.projects.table, 0, LOCK)
    table = editor.projects.table
    editor.click_cell(table, 1, FIRST)
    editor.press("Shift+Down")
    editor.context_menu(table.viewport(), "Lock in")
    editor.solve()
    assert editor.front.status == "infeasible"
    assert "The budget is 6\nItem 1 is locked in" in editor.tradeoffs.placeholder.text()


def test_a_dropped_file_opens(user, qtbot):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(FIXTURES / "version-1.mokp")])
    copy = Qt.DropAction.CopyAction
    QApplication.sendEvent(user.window, QDragEnterEvent(QPoint(5, 5), copy, data, LEFT, PLAIN))
    QApplication.sendEvent(user.window, QDropEvent(QPointF(5, 5), copy, data, LEFT, PLAIN))
    qtbot.waitUntil(lambda: user.document.result is not None)
    assert user.tradeoffs.portfolio.title.text().startswith("Safe")


def test_a_bad_file_or_a_cancelled_question_loses_nothing(editor, tmp_path):
    editor.edit_cell(0, 0, "Precious")
    (tmp_path / "new.mokp").write_text('{"format_version": 99}')
    assert "newer" in editor.open(tmp_path / "new.mokp", "Discard", "OK")[1]
    assert editor.document.unsaved
    editor.through(lambda: editor.press("Ctrl+N"), "Cancel")
    editor.through(lambda: editor.press("Ctrl+Q"), "Cancel")
    assert (names(editor)[0], editor.window.isVisible()) == ("Precious", True)


def test_tab_across_the_empty_row_stays_in_the_table(user):
    user.press("Ctrl+N")
    user.type("\t300\n")
    assert (user.cells(), user.document.table.budget) == ([("", "300", "", "")], "")


def test_a_cell_still_being_typed_is_saved(editor, tmp_path):
    editor.click_cell(editor.projects.table, 0, FIRST)
    editor.type("Half typed")
    editor.through(lambda: editor.press("Ctrl+S"), tmp_path / "plan.mokp")
    assert "Half typed" in (tmp_path / "plan.mokp").read_text()
    assert not editor.document.unsaved
