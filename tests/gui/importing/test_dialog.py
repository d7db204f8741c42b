"""Importing and reloading, with clicks and keys."""

import re
import shutil
from pathlib import Path

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from mokp_gui.importing.dialog import ImportDialog
from mokp_gui.importing.roles import NUMBERS, SENSE
from mokp_gui.importing.sheet_table import TICK, WHY
from mokp_gui.widgets import theme
from solver.errors import InputError
from solver.importing.formats.sources import open_source
from solver.importing.notices import in_window
from solver.table import edits
from solver.table.building import build_problem
from tests.solver.importing.cases import CASES, COSTS, NAMES, TABLES
from tests.support import FIXTURES


def names(table):
    return tuple(table.names[row.id] for row in table.active_rows)


def offer(dialog, header):
    return [each.header for each in dialog.roles.criteria.offers].index(header)


def paste(user, text, *answers):
    QApplication.clipboard().setText(text)
    return user.through(lambda: user.press("Ctrl+V"), *answers)


@pytest.mark.parametrize("name", CASES)
def test_case(look, qtbot, name):
    right = CASES[name]
    try:
        source = open_source(TABLES / name)
    except InputError as error:
        assert right.fault and re.search(right.fault, in_window(error))
        return
    dialog = ImportDialog(None, source)
    qtbot.addWidget(dialog)
    dialog.show()
    dialog.grab()
    said = dialog.findings.text()
    assert "--" not in said + dialog.fault.text()
    assert dialog.banner.isVisible() == bool(right.fault)
    if right.fault:
        assert re.search(right.fault, dialog.fault.text())
    else:
        assert re.search(right.says, said)
        right.check(dialog.finished_table())


def test_one_click_reverses_a_verdict(user):
    def answer(dialog):
        sheet = dialog.sheet.model()
        assert sheet.cell(1, WHY).text == "Left out: a total or summary"
        assert sheet.cell(1, 3).fill == theme.current().faded
        user.click_cell(dialog.sheet, 1, TICK)
        user.click_cell(dialog.sheet, 2, TICK)
        user.click_cell(dialog.sheet, 3, TICK)
        user.press("Space")
        assert dialog.count.text() == "6 projects"
        user.importing("5000")(dialog)

    user.open(TABLES / "total_top.csv", answer)
    assert names(user.document.table) == ("All projects", *NAMES[1:])


def test_hidden_rows_are_left_out_and_a_budget_for_all_is_remarked(user):
    def answer(dialog):
        user.pick(dialog.bar.hidden, "Leave")
        user.fill(dialog.budget, "5000")
        assert "covers every project" in dialog.findings.text()
        user.importing("4000")(dialog)

    user.open(TABLES / "hidden_rows.xlsx", answer)
    assert names(user.document.table) == ("Bridge", "Depot", "Park", "School")


def test_a_column_gets_its_own_decimal_mark(user):
    def answer(dialog):
        assert not dialog.ok.isEnabled()
        user.click_cell(dialog.roles.criteria, offer(dialog, "Cost"), NUMBERS)
        user.importing("5000")(dialog)

    user.open(TABLES / "de_thousands_lat.csv", answer)
    table = user.document.table
    assert tuple(table.values(table.cost_column)) == COSTS
    assert str(table.values(table.find_column("Latitude"))[0]) == "52.5201"


def test_doubts_are_asked_about_and_roles_outlast_the_answer(user):
    def answer(dialog):
        assert "could be 1.234 or 1234" in dialog.fault.text()
        user.click_cell(dialog.roles.criteria, offer(dialog, "Jobs"), SENSE)
        user.pick(dialog.bar.decimal, "Comma")
        assert 'Row 2 (A), column "Noise"' in dialog.fault.text()
        user.click_button(dialog.blanks, "Take blanks as 0")
        user.importing("2.000")(dialog)

    paste(user, "Name\tCost\tJobs\tNoise\nA\t1.234\t1\t\nB\t900\t2\t7\nC\t5\t3\t1\n", answer)
    problem = build_problem(user.document.table)
    assert (problem.costs, problem.budget) == ((1234, 900, 5), 2000)
    assert [(c.sense, c.values) for c in problem.criteria] == [("min", (1, 2, 3)), ("min", (0, 7, 1))]


def test_enter_imports_after_another_table_is_picked(user):
    def answer(dialog):
        user.fill(dialog.budget, "9")
        user.click_button(dialog, "Table at row 5")
        user.press("Return")

    paste(user, "Name\tCost\tJobs\nA\t5\t1\nB\t7\t2\n\nName\tPrice\tHomes\nC\t4\t3\nD\t8\t1\n", answer)
    assert names(user.document.table) == ("C", "D")


def test_a_wrong_header_row_can_be_taken_back(user):
    def answer(dialog):
        user.click(dialog.bar.more)
        user.fill(dialog.bar.header_row, "2\t")
        assert "Row 2 is empty" in dialog.problem.text() and not dialog.ok.isEnabled()
        user.fill(dialog.bar.header_row, "3\t")
        user.importing("9")(dialog)

    paste(user, "Plan\n\nName\tCost\tJobs\nA\t5\t1\nB\t7\t2\n", answer)
    assert names(user.document.table) == ("A", "B")


def test_the_encoding_and_the_votes_are_chosen(user, tmp_path):
    content = "META\nbudget;9\nPROJECTS\nproject_id;cost;name\n1;5;čaj\nVOTES\nvoter_id;vote;sex\n1;1;F\n2;1;M\n"
    (tmp_path / "city.pb").write_bytes(content.encode("cp1250"))

    def answer(dialog):
        user.click(dialog.bar.more)
        user.pick(dialog.bar.encoding, "cp1250: čaj")
        user.pick(dialog.bar.votes, "by sex")
        user.click(dialog.ok)

    user.open(tmp_path / "city.pb", answer)
    problem = build_problem(user.document.table)
    assert (problem.items, problem.budget) == (("čaj",), 9)
    assert [criterion.name for criterion in problem.criteria] == ["votes sex F", "votes sex M"]


def test_options_need_no_cost_and_no_budget(user):
    def answer(dialog):
        user.click(dialog.findings.boxes[0])
        user.click(dialog.ok)

    rows = ("S1 cut\tS1\tcut\t9\t1", "S1 rest\tS1\trest\t0\t5", "S2 cut\tS2\tcut\t4\t2", "S2 rest\tS2\trest\t0\t3")
    paste(user, "\n".join(["Option\tStand\tRegime\tRevenue\tHabitat", *rows]), answer)
    user.solve()
    assert user.front.problem.budget is None
    assert {portfolio.values for portfolio in user.front} == {(13, 3), (9, 4), (4, 7), (0, 8)}


def test_a_plan_is_imported_with_its_proposals_and_reloaded_in_one_step(user, tmp_path):
    path = Path(shutil.copy(FIXTURES / "plan.xlsx", tmp_path))

    def accept(dialog):
        user.click(dialog.findings.use_all)
        user.click(dialog.findings.boxes[3])
        assert len(dialog.table.rules) == 2
        user.click(dialog.findings.boxes[3])
        user.importing("$9M")(dialog)

    user.open(path, accept)
    table = user.document.table
    table = edits.set_lock(table, [table.find_row("CIP-108")], "include")
    user.document.edit("typing", edits.set_cells(table, {(table.find_row("CIP-102"), table.find_column("Jobs")): "1"}))
    before = user.document.table
    shutil.copy(FIXTURES / "plan-updated.xlsx", path)

    def apply(dialog):
        assert "1 added, 1 removed, 3 changed" in dialog.summary.text()
        assert [dialog.table.model().cell(0, at).text[:16] for at in (0, 2, 3, 4)] == [
            "Edit overwritten",
            "Jobs",
            "1",
            "40",
        ]
        user.click(dialog.keep_edits)
        user.click(dialog.ok)

    user.through(lambda: user.press("Ctrl+Shift+R"), apply)
    after = user.document.table
    problem = build_problem(after)
    assert (len(problem.items), problem.costs[0], after.rules) == (60, 690_000, before.rules)
    assert after.names[after.find_row("CIP-108")].startswith("Renamed")
    assert after.texts(after.find_column("Jobs"))[1] == "1"
    user.press("Ctrl+Z")
    assert user.document.table == before


def test_pasting_a_table_with_headers_keeps_locks_with_their_projects(user):
    paste(user, "Name\tCost\tJobs\nA\t5\t1\nB\t7\t2\nC\t3\t9\n", user.importing("9"))
    user.document.edit("locking", edits.set_lock(user.document.table, [0], "include"))

    def correct(dialog):
        def leave_out():
            if isinstance(reading := QApplication.activeModalWidget(), ImportDialog):
                timer.stop()
                user.click_cell(reading.sheet, 1, TICK)
                user.click(reading.ok)

        timer = QTimer(interval=5)
        timer.timeout.connect(leave_out)
        timer.start()
        user.click_button(dialog, "How it is read")
        user.click(dialog.ok)

    user.click_cell(user.projects.table, 0, 3)
    paste(user, "Jobs\tName\tCost\n4\tD\t1\n9\tC\t3\n2\tB\t8\n1\tA\t5\n", correct)
    table = user.document.table
    assert [row.cells for row in table.rows] == [("C", "3", "9"), ("B", "8", "2"), ("A", "5", "1")]
    assert [table.names[row] for row in edits.locks_of(table)] == ["A"]


def test_a_budget_line_is_offered_until_another_amount_is_typed(look, qtbot):
    dialog = ImportDialog(None, open_source(TABLES / "budget_line.csv"))
    qtbot.addWidget(dialog)
    dialog.show()
    assert dialog.finished_table().budget_amount == 9000
    qtbot.keyClicks(dialog.budget, "8000")
    dialog.sheet.row_reversed.emit(2)
    assert dialog.finished_table().budget_amount == 8000
