"""Times the window on the ten scenarios of 2,000 made-up projects that scenarios.py makes.

Each time is that of the window's own thread, from the click or key until all is repainted. Searches run meanwhile.
"""

import argparse
import os
import statistics
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

from common import header, row
from PySide6.QtCore import Qt, qInstallMessageHandler
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from scenarios import JOBS, made_table, solved, with_scenarios
from views import timed

from mokp_gui import places
from mokp_gui.decision.plan_table import TICK
from mokp_gui.document.collector import collecting_here
from mokp_gui.shell.main_window import MainWindow
from mokp_gui.widgets import theme
from solver.session.decision import Decision
from solver.session.session import Session


def milliseconds(step: Callable[[int], object], runs: int = 9) -> str:
    """The median, and the longest."""
    times = timed(step, runs, time.thread_time)
    return f"{statistics.median(times):.0f} ({max(times):.0f})"


def gestures(window: MainWindow, decision: Decision) -> list[str]:
    document, plan, projects = window.document, window.decision.projects.table, window.projects
    document.open(decision, "Meeting")
    while window.worker.warming.running:
        time.sleep(0.05)
        QApplication.processEvents()

    def tick(run: int) -> None:
        place = plan.visualRect(plan.model().index(run, TICK)).center()
        QTest.mouseClick(plan.viewport(), Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier, place)

    def edit(run: int) -> None:
        cells = projects.table.cells
        cells.setData(cells.index(run, cells.section_of(JOBS)), str(200 + run))

    steps = (
        (window.decision, tick),
        (window.decision, lambda _: document.undo()),
        (window.decision, lambda run: document.show_scenario(run + 1)),
        (projects, edit),
        (projects, lambda run: QTest.keyClick(projects.settings.budget, Qt.Key.Key_Backspace if run % 2 else "0")),
    )
    figures = []
    for page, step in steps:
        window.show_page(page)
        QTest.qWait(300)
        figures.append(milliseconds(step))
    document.open(Decision(document.table), "")
    return figures


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=1, help="for each scenario's search")
    seconds = parser.parse_args().seconds
    theme.apply()
    window = MainWindow()
    window.resize(1366, 745)
    window.show()
    header("Table", "Tick, ms (longest)", "Undo", "Switch scenario", "Edit a cell", "Type in the budget")
    for title, financed in (("Plain", False), ("Funds and delays", True)):
        session = with_scenarios(solved(Session.of(Decision(made_table(financed))), seconds), seconds)
        row([title, *gestures(window, session.decision)])
    window.close()


if __name__ == "__main__":
    application = QApplication([])
    qInstallMessageHandler(lambda *_: None)  # the offscreen platform remarks on every tooltip
    with tempfile.TemporaryDirectory() as settings, collecting_here():
        places.data_folder = lambda: Path(settings)
        main()
