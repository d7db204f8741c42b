"""Long and wide tables, with clicks and keys."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from mokp_gui.importing.roles import NAME, SENSE
from solver.table import edits
from tests.gui.importing.test_dialog import offer, paste
from tests.solver.importing.exports import write_export
from tests.support import FIXTURES


def test_a_long_export_and_its_scores_reach_a_front_and_are_reloaded(user, tmp_path):
    path, scores, facts = write_export(tmp_path, 6200)
    wanted = [fact for fact in facts.values() if fact[0] == 2030]

    def keep(dialog):
        assert dialog.column.currentText() == "Request year"
        last = dialog.values.item(dialog.values.count() - 1)
        dialog.values.scrollToItem(last)
        user.click(dialog.values.viewport(), dialog.values.visualItemRect(last).center())
        assert dialog.count.text().startswith(f"That keeps {sum(len(amounts) + 1 for _, amounts, _ in wanted)} of 20,")
        user.click(dialog.ok)

    def shape(dialog):
        assert dialog.sheet.model().rowCount() > 100 and not dialog.ok.isEnabled()
        user.through(lambda: user.click(dialog.choose_rows), keep)
        user.through(lambda: user.click(dialog.roles.add_scores), scores, "Add")
        user.click_cell(dialog.roles.criteria, offer(dialog, "Homes"), NAME)
        user.importing("100M")(dialog)

    def totals():
        table = user.document.table
        return sum(table.values(table.cost_column)), sum(table.values(table.find_column("Jobs")))

    user.open(path, shape)
    assert totals() == (sum(sum(amounts) for _, amounts, _ in wanted), sum(jobs for _, _, jobs in wanted))
    user.solve()
    assert len(user.front) == 1
    table = user.document.table
    row = next(row.id for row in table.rows if table.names[row.id].endswith("(3)"))
    user.document.edit("locking", edits.set_lock(table, [row], "include"))
    before = totals()
    write_export(tmp_path, 6200, raised=1)
    user.through(lambda: user.press("Ctrl+Shift+R"), "Apply")
    assert totals() == (before[0] + len(table.rows), before[1] + len(wanted))
    assert list(edits.locks_of(user.document.table)) == [row] and user.document.table.names[row] == table.names[row]


def test_many_criteria_are_asked_for_and_set_at_once(user):
    def answer(dialog):
        criteria = dialog.roles.criteria
        user.click(dialog.ok)
        assert not dialog.table.criteria and "Tick the columns" in dialog.problem.text()
        for section in (NAME, SENSE):
            user.click_cell(criteria, 1, section)
            place = criteria.visualRect(criteria.model().index(3, section)).center()
            QTest.mouseClick(criteria.viewport(), Qt.MouseButton.LeftButton, Qt.KeyboardModifier.ShiftModifier, place)
        user.click_cell(criteria, offer(dialog, "Number of projects"), NAME)
        user.pick(dialog.roles.cost, "Ward")
        assert 'holds words, such as "North"' in dialog.fault.text() and not dialog.ok.isEnabled()
        user.pick(dialog.roles.cost, "Cost")
        user.importing("9")(dialog)

    paste(user, "Name\tWard\tCost\tA\tB\tC\tD\tE\tF\tG\na\tNorth\t5" + "\t3" * 7 + "\nb\tNorth\t7" + "\t4" * 7, answer)
    table = user.document.table
    senses = {table.column(each.column).name: each.sense for each in table.criteria}
    assert senses == {"B": "min", "C": "min", "D": "min", "Number of projects": "max"}


def test_a_proposed_step_is_shown_and_can_be_undone(user):
    def answer(dialog):
        for undo in (True, False):
            user.click(dialog.findings.boxes[0])
            assert dialog.table.texts(0) == ["North"] * 3 + ["South"] * 3 and not dialog.findings.boxes
            if undo:
                user.click(dialog.bar.steps.undo_buttons[0])
                assert dialog.table.texts(0).count("") == 4
        user.importing("900")(dialog)

    user.open(FIXTURES / "lists" / "group_written_once.csv", answer)
    assert user.document.table.origin.plan.fill_down == ("District",)


def test_a_formula_is_typed(user):
    def define(dialog):
        user.type("Price")
        user.fill(dialog.formula, "[Cost] / ([Jobs]")
        user.click(dialog.ok)
        assert "lacks a )" in dialog.problem.text()
        user.fill(dialog.formula, "[Cost] / ([Jobs] + 2)")
        user.click(dialog.ok)

    paste(user, "Name\tCost\tJobs\nA\t5\t1\nB\t7\t2\n", user.importing("9"))
    user.through(lambda: user.menu("Edit", "formula"), define)
    assert user.document.table.texts(user.document.table.find_column("Price")) == ["1.666667", "1.75"]
