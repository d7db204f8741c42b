"""Regenerates the manual's pictures: `uv run python docs/screenshots.py`. It needs no display."""

import os
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QApplication, QWidget

from mokp_gui import places
from mokp_gui.export.report_dialog import ReportDialog
from mokp_gui.importing.dialog import ImportDialog
from mokp_gui.shell.main_window import MainWindow
from mokp_gui.widgets import theme
from solver.importing.formats.sources import open_source
from solver.session import scenarios
from solver.table.funding import Tick

Save = Callable[[QWidget, str], None]
WANTED = "Station Road bridge"
REASON = "It does well on all three of the council's aims, and neglects none of them."
POINTS_OF_VIEW = [
    ["Who", "Residents served", "Jobs", "CO2 saved (t)"],
    ["Business forum", "2", "3", "2"],
    ["Climate panel", "2", "1", "4"],
]


def pause(milliseconds: int) -> None:
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    loop.exec()


def wait_while(busy: Callable[[], bool]) -> None:
    pause(50)
    while busy():
        pause(50)


def importing(window: MainWindow, save: Save) -> None:
    dialog = ImportDialog(window, open_source(places.RESOURCES / "examples" / "three-year-plan.csv"))
    dialog.resize(1180, 560)
    dialog.show()
    dialog.findings.use_all.click()
    dialog.budget.setText("4.5M")
    save(dialog, "import")
    dialog.close()


def exploring(window: MainWindow, save: Save) -> None:
    window.files.open_plan_example()
    wait_while(lambda: window.worker.busy)
    save(window, "tradeoffs")
    window.show_page(window.projects)
    save(window, "projects")


def adjusting(window: MainWindow, save: Save) -> None:
    page = window.decision
    window.show_page(window.tradeoffs)
    window.tradeoffs.portfolio.choose.click()
    row = next(row.id for row in window.document.table.rows if WANTED in row.cells)
    page.projects.table.ticked.emit(Tick(row, True))
    wait_while(lambda: page.fit.job.running)
    if page.fit.answer_is_open():  # so that a slow computer makes the same picture
        page.fit.longer.click()
        wait_while(lambda: page.fit.job.running)
    save(window, "decision")
    window.document.undo()
    wait_while(lambda: window.worker.busy or page.fit.job.running)


def reporting(window: MainWindow, save: Save) -> None:
    def fill_in() -> None:
        dialog = window.findChild(ReportDialog)
        try:
            dialog.title.setText("Capital plan 2027 to 2029 (made up)")
            dialog.note.setPlainText(REASON)
            dialog.resize(880, 860)
            wait_while(lambda: dialog.busy)
            save(dialog, "report")
        finally:
            dialog.reject()

    QTimer.singleShot(200, fill_in)
    window.exporter.report()


def comparing(window: MainWindow, save: Save) -> None:
    document = window.document
    document.edit_scenarios("the points of view", scenarios.with_points_of_view(document.decision, POINTS_OF_VIEW))
    window.show_page(window.compare)
    wait_while(lambda: window.worker.busy or window.compare.busy)
    save(window, "compare")


def main(folder: Path) -> None:
    def save(widget: QWidget, name: str) -> None:
        pause(400)
        widget.grab().save(str(folder / f"{name}.png"), quality=0)  # for a PNG, the smallest file

    theme.choose("Light")
    window = MainWindow()
    window.resize(1280, 720)
    window.show()
    for pictures in (importing, exploring, adjusting, reporting, comparing):
        pictures(window, save)
    window.document.mark_saved(window.document.decision, Path("unused.mokp"))
    window.close()


if __name__ == "__main__":
    application = QApplication([])
    with tempfile.TemporaryDirectory() as settings:
        places.data_folder = lambda: Path(settings)
        main(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parent / "images")
