"""Whole journeys through the window, on made-up data."""

import random
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import openpyxl
import xlsxwriter
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication

from mokp_gui.projects.model import FIRST
from solver.labeling.runtime import cache
from tests.support import EXAMPLES, FIXTURES, ROOT, SHARED, needs_shared, points


def test_first_launch_to_a_report(user, tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "is_filled", lambda: False)
    user.window.start()
    assert "only once" in user.window.status.line.text()
    user.click(user.window.welcome.example)
    user.wait_for_front()
    assert (user.front.status, len(user.front.problem.items)) == ("complete", 20)
    assert user.scatter.isVisible() and user.parallel.isVisible()
    user.click(user.tradeoffs.portfolio.choose)
    assert [entry.chosen for entry in user.document.decision.shortlist] == [True]
    report = user.export("pdf", "report.pdf").read_bytes()
    assert report.startswith(b"%PDF")


def write_round(path, sizes):
    """A cover sheet, then stacked tables under a merged title."""
    r = random.Random(1)
    with xlsxwriter.Workbook(path) as book:
        book.add_worksheet("charts").write("A1", "See the next sheet")
        sheet = book.add_worksheet("Round")
        sheet.merge_range("A1:H1", "Funding round")
        line = 2
        for size in sizes:
            first = "No" if size == sizes[-1] else "Entry"  # under the very same header, it would be one table
            sheet.write_row(line, 0, [first, "Title", "Requested", "Funded", "Access", "Safety", "Climate", "Total"])
            for at in range(size):
                scores = [r.randint(1, 30) for _ in range(3)]
                funded = "Yes" if at < 4 else "No"
                sheet.write_row(
                    line + 1 + at, 0, [at + 1, f"P{at}", r.randint(10, 90) * 1000, funded, *scores, sum(scores)]
                )
            line += size + 3


def test_a_raw_workbook_to_a_compared_shortlist_and_a_workbook(user, tmp_path):
    write_round(tmp_path / "round.xlsx", (6, 18))

    def second_table(dialog):
        assert (dialog.bar.sheet.currentText(), len(dialog.table.rows)) == ("Round", 6)
        user.click_button(dialog, "Table at row 12")
        assert "is the sum of Access, Safety and Climate" in [each.remark for each in dialog.roles.criteria.offers]
        user.importing("300,000")(dialog)

    user.open(tmp_path / "round.xlsx", second_table)
    user.menu_of(user.projects.current.set, "Funded")
    assert len(user.document.table.current) == 4
    user.solve()
    user.menu_of(user.tradeoffs.filters.add, "current plan")
    plan = user.document.current.steps[:3]
    better = [
        values for values in points(user.front) if all(a >= b for a, b in zip(values, plan.tolist(), strict=True))
    ]
    assert user.tradeoffs.filters.count.text() == f"{len(better)} of {len(user.front)} plans"
    for row in range(3):
        user.pick_plan(row)
        user.press("Ctrl+D")
    book = openpyxl.load_workbook(user.export("xlsx", "out.xlsx"))
    assert book["Summary"]["A1"].value == f"{user.document.decision.shortlist[2].name} (selected; no choice is marked)"
    assert book.sheetnames == ["Summary", "Chosen projects", "All projects", "Not funded", "Shortlist"]
    assert [row[1:4] for row in book["Shortlist"].values][1:] == better[:3]
    assert (book["All projects"].max_row, book["Chosen projects"].max_column) == (19, 8)


def test_an_office_plan_from_open_to_a_report_and_a_reload(user, tmp_path):
    path = Path(shutil.copy(FIXTURES / "plan.xlsx", tmp_path))

    def with_every_proposal(dialog):
        user.click(dialog.findings.use_all)
        user.importing("$5M")(dialog)

    user.window.resize(1016, 604)
    user.open(path, with_every_proposal)
    user.solve()
    user.menu_of(user.tradeoffs.portfolio.more, "lettered")
    user.press("Ctrl+2")
    user.click(user.tradeoffs.portfolio.choose)
    assert user.window.decision.isVisible()
    assert user.export("pdf", "board.pdf").read_bytes().startswith(b"%PDF")

    shutil.copy(FIXTURES / "plan-updated.xlsx", path)
    user.through(lambda: user.press("Ctrl+Shift+R"), lambda dialog: user.click(dialog.ok))
    assert user.document.out_of_date
    user.solve()
    choice = user.document.decision.marked
    assert (user.front.status, choice.name) == ("complete", "Balanced")
    assert "CIP-200" in user.document.result.table.ids.values()
    assert user.window.size().toTuple() == (1016, 604)


def test_rules_narrowing_saving_and_reopening(launch, tmp_path):
    write_round(tmp_path / "round.xlsx", (20,))
    user = launch()
    user.open(tmp_path / "round.xlsx", user.importing("400000"))
    user.add_rule("number of projects", most="6")
    user.add_rule("total of a column", least="300", column="Total")
    assert user.rules() == ["Choose at most 6 projects", "Total Total is at least 300"]
    user.solve()
    assert all(len(portfolio.items) <= 6 and sum(portfolio.values) >= 300 for portfolio in user.front)
    user.drag(user.parallel, user.on_axis(1, 0.5), user.on_axis(1, -0.1))
    user.choose_and_return()
    user.through(lambda: user.press("Ctrl+Q"), "Save", tmp_path / "plan.mokp")
    assert not user.window.isVisible()

    later = launch()
    later.click_button(later.window.welcome, "plan.mokp")
    assert replace(later.document.decision, result=None) == replace(user.document.decision, result=None)
    assert list(later.front) == list(user.front)
    assert later.tradeoffs.filters.count.text() == user.tradeoffs.filters.count.text()
    assert (later.tradeoffs.isVisible(), later.document.unsaved, later.document.out_of_date) == (True, False, False)


def test_five_projects_by_keyboard_alone(user):
    user.press("Ctrl+N")
    user.type("A\t2\t3\t1\nB\t3\t4\t1\nC\t2\tfive\t2\nD\t3\t9\t2\nE\t9\t1\t1\nOops\n")
    user.press("Ctrl+Z")
    assert [cells[0] for cells in user.cells()] == list("ABCDE")
    user.press("F5")
    table = user.projects.table
    assert (table.currentIndex().row(), table.currentIndex().column()) == (2, FIRST + 2)
    assert table.currentIndex().data() == "five"
    assert "is not a number" in table.currentIndex().data(Qt.ItemDataRole.ToolTipRole)
    user.type("5")
    user.press("F5")
    assert QApplication.focusWidget() is user.projects.settings.budget
    user.type("6")
    user.solve()
    assert points(user.front) == [(14, 4), (13, 3), (9, 2), (4, 1), (0, 0)]


def test_a_problem_too_large_to_finish(user, qtbot):
    def large(dialog):
        user.fill(dialog.items, "300")
        user.fill(dialog.criteria, "4\n")

    def start_and_wait_for_a_pass():
        with qtbot.waitSignal(
            user.window.worker.progressed, timeout=60_000, check_params_cb=lambda p: p.front is not None
        ):
            user.press("F5")

    user.through(lambda: user.menu("File", "random"), large)
    start_and_wait_for_a_pass()
    assert "Searching" in user.window.status.line.text()
    user.press("Ctrl+1")
    user.edit_cell(0, 1, "777")
    user.click(user.window.status.stop)
    user.wait_for_front()
    assert (user.front.status, user.document.out_of_date) == ("partial", True)
    user.press("Ctrl+Z", "Ctrl+2")

    earlier = user.front
    said = user.popover(lambda: user.click(user.tradeoffs.proof), "Keep searching")
    assert said.startswith("The search was stopped")
    qtbot.waitUntil(lambda: user.front is not earlier, timeout=60_000)
    assert points(user.front)[0] >= points(earlier)[0]
    user.through(lambda: user.window.files.open(EXAMPLES / "worked-example.knp"), *["Discard"] * user.document.unsaved)
    qtbot.wait(300)
    assert (user.document.result, user.window.worker.solving) == (None, False)

    user.through(lambda: user.menu("File", "random"), large)
    start_and_wait_for_a_pass()
    user.press("Ctrl+Q")
    assert not user.window.isVisible()


CRASH = """
import os, sys
from pathlib import Path
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from mokp_gui import places
from tests.gui.user import User

places.data_folder = lambda: Path(sys.argv[1])
application = QApplication([])
user = User(None, None)
user.press("Ctrl+N")
user.type("Precious\\t12\\n")
while not any(b'"12"' in copy.read_bytes() for copy in places.data_folder().glob("recovery/*.mokp")):
    QTest.qWait(50)
os._exit(9)
"""


def test_unsaved_edits_come_back_after_a_kill(launch, tmp_path):
    assert subprocess.run([sys.executable, "-c", CRASH, tmp_path / "settings"], cwd=ROOT, timeout=120).returncode == 9
    user = launch()
    assert "Untitled" in user.through(user.window.start, "Recover")[0]
    assert (user.cells(), user.document.unsaved) == ([("Precious", "12", "", "")], True)
    # The copy now belongs to a live window, so another is not offered it.
    other = launch()
    other.through(other.window.start)
    assert other.cells() == []


@needs_shared
def test_the_main_job_on_a_published_instance(user):
    user.open(SHARED / "fronts" / "random-3D-100.in")
    user.solve()
    assert user.tradeoffs.filters.count.text() == "7,895 plans"
    lines = user.export("csv", "one.csv", "choice").read_text(encoding="utf-8-sig").splitlines()
    chosen = user.front[user.document.view.selected]
    assert lines[-1] == ",".join(map(str, ["Total", chosen.cost, *chosen.values]))


@needs_shared
def test_every_real_file_loads_and_solves_in_a_few_clicks(user):
    for path in sorted(set((SHARED / "real").iterdir()) - {SHARED / "real" / "bridges-front.csv"}):
        user.open(path, *["Discard"] * user.document.unsaved, user.importing("1000000"))
        user.solve()
        assert (user.document.name, user.front.status) == (path.stem, "complete")
