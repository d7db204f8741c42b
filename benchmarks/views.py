"""Times the window's gestures on 10,000 and 100,000 portfolios of 5 criteria, and a table of 5,000 projects.

The portfolios are random sets of 60 projects: what drawing costs does not depend on their being efficient.
Each time runs from the mouse event until all views are repainted, and is the median of 20.
"""

import os
import statistics
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

import numpy as np
import pyqtgraph as pg
from common import header, row
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, qInstallMessageHandler
from PySide6.QtGui import QMouseEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QWidget

from mokp_gui import places
from mokp_gui.document.collector import collecting_here
from mokp_gui.shell.main_window import MainWindow
from mokp_gui.widgets import theme
from solver import Problem, Statistics
from solver.choice.result import Result
from solver.front import make_front
from solver.generating import random_problem
from solver.session.decision import Decision
from solver.table import edits
from solver.table.table import table_of

LEFT, NONE = Qt.MouseButton.LeftButton, Qt.MouseButton.NoButton
PLAIN = Qt.KeyboardModifier.NoModifier


def timed(step: Callable[[int], object], runs: int, clock: Callable[[], float] = time.perf_counter) -> list[float]:
    """The milliseconds of each run, until all is repainted."""
    times = []
    for run in range(runs):
        started = clock()
        step(run)
        QApplication.processEvents()
        QApplication.processEvents()
        times.append(1000 * (clock() - started))
    return times


def milliseconds(
    step: Callable[[int], object], runs: int = 20, summary: Callable[..., float] = statistics.median
) -> float:
    return summary(timed(step, runs))


def move(widget: QWidget, point: QPoint, buttons: Qt.MouseButton) -> None:
    place = QPointF(point)
    QApplication.sendEvent(widget, QMouseEvent(QEvent.Type.MouseMove, place, place, NONE, buttons, PLAIN))


def one_curve(merits: np.ndarray, like: QWidget) -> float:
    plot = pg.PlotWidget()
    plot.resize(like.size())
    count, axes = merits.shape
    joined = np.tile(np.arange(axes) < axes - 1, count)
    plot.addItem(
        pg.PlotCurveItem(np.tile(np.arange(axes), count), merits.ravel(), connect=joined, pen=(43, 108, 176, 40))
    )
    plot.show()
    taken = milliseconds(lambda _: plot.viewport().repaint(), runs=3)
    plot.close()
    return taken


def random_result(problem: Problem, count: int) -> Result:
    chosen = np.random.default_rng(1).random((count, len(problem.items))) < 0.4
    figures = Statistics(method="bounded", seconds=0, peak_memory_mb=0, max_labels=0)
    return Result(table_of(problem), make_front(problem, chosen, status="complete", statistics=figures)).prepared()


def front_views(window: MainWindow, count: int) -> None:
    result = random_result(random_problem(60, 5), count)
    window.document.open(Decision(result.table, result), "Views")
    page = window.tradeoffs
    parallel, scatter = page.plots.parallel, page.plots.scatter.viewport()
    milliseconds(lambda _: None, runs=2)
    drawing = parallel.drawing()
    top = QPoint(round(drawing.xs[1]), drawing.top)
    depth = QPoint(0, round(0.5 * (drawing.bottom - drawing.top)))
    QTest.mousePress(parallel, LEFT, PLAIN, top)
    drag = milliseconds(lambda run: move(parallel, top + depth + QPoint(0, 2 * run), LEFT))
    release = milliseconds(lambda _: QTest.mouseRelease(parallel, LEFT, PLAIN, top + depth), runs=1)
    between, middle = top + depth + QPoint(round(drawing.gap / 2), 0), scatter.rect().center()
    hover = max(
        milliseconds(lambda run: move(parallel, between - QPoint(0, run), NONE)),
        milliseconds(lambda run: move(scatter, middle - QPoint(0, 2 * run), NONE)),
    )
    select = milliseconds(lambda run: QTest.mouseClick(scatter, LEFT, PLAIN, middle - QPoint(0, 2 * run)))
    row([count, drag, release, hover, select, one_curve(result.space.merits, parallel) / drag])


def project_table(window: MainWindow, count: int) -> list[object]:
    """An edit is timed before and after a solve, since it must then be told whether the results still hold."""
    document, page, table = window.document, window.projects, window.projects.table
    problem = random_problem(count, 5)
    opened = table_of(problem)

    def edit(run: int) -> None:
        table.cells.setData(table.cells.index(count // 2 + 60, 5), str(200 + run))

    def lock_all(run: int) -> None:
        document.edit(
            "lock", edits.set_lock(document.table, list(document.table.row_at), None if run % 2 else "exclude")
        )

    stalls = {"opening": milliseconds(lambda _: document.open(Decision(opened), "Table"), runs=1)}
    scroll = milliseconds(lambda run: table.verticalScrollBar().setValue(3 * run + count // 2))
    unsolved = milliseconds(edit)
    document.open(Decision(opened, random_result(problem, 200)), "Table")
    window.show_page(page)
    table.verticalScrollBar().setValue(count // 2 + 55)
    solved = milliseconds(edit)
    gestures: dict[str, Callable[[int], object]] = {
        "sorting": lambda run: table.horizontalHeader().sectionClicked.emit(4 + run),
        "searching": lambda run: page.search.setText("" if run % 2 else "item 1"),
        "the budget": lambda _: QTest.keyClick(page.settings.budget, "0"),
        "a criterion": lambda _: page.criteria.lines[0][0].click(),
        "locking all": lock_all,
        "undo": lambda _: document.undo(),
        "turning the page": lambda run: window.show_page(page if run % 2 else window.tradeoffs),
    }
    stalls |= {name: milliseconds(step, runs=4, summary=max) for name, step in gestures.items()}
    longest = max(stalls, key=stalls.__getitem__)
    return [count, scroll, unsolved, solved, stalls[longest], longest]


def main() -> None:
    theme.apply()
    window = MainWindow()
    window.resize(1280, 720)
    window.show()
    header("Portfolios", "Filter drag, ms", "On release", "Hover", "Select", "One pyqtgraph curve ÷ drag")
    for count in (10_000, 100_000):
        front_views(window, count)
    header("Projects", "Scroll step, ms", "Edit a cell, ms", "After a solve", "Longest other step, ms", "Which")
    for count in (500, 5000):
        row(project_table(window, count))
    window.document.open(Decision(window.document.table), "")
    window.close()


if __name__ == "__main__":
    application = QApplication([])
    qInstallMessageHandler(lambda *_: None)  # the offscreen platform remarks on every tooltip
    with tempfile.TemporaryDirectory() as settings, collecting_here():  # as in the application
        places.data_folder = lambda: Path(settings)
        main()
