"""Regenerates the manual's pictures: `uv run python docs/screenshots.py`. It needs no display."""

import os
import sys
import tempfile
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QApplication, QWidget

from mokp_gui import places
from mokp_gui.export.report_dialog import ReportDialog
from mokp_gui.importing.dialog import ImportDialog
from mokp_gui.projects.model import FIRST
from mokp_gui.shell.main_window import MainWindow
from mokp_gui.widgets import theme
from solver.importing.formats.sources import open_source

Save = Callable[[QWidget, str], None]
NOTE = "It keeps every department above its floor, and no other option does better on its weakest aim."


def pause(milliseconds: int) -> None:
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    loop.exec()


def wait_while(busy: Callable[[], bool]) -> None:
    pause(50)
    while busy():
        pause(50)


def forget_changes(window: MainWindow) -> None:
    window.document.mark_saved(window.document.decision, Path("unused.mokp"))


def importing(window: MainWindow, save: Save) -> None:
    dialog = ImportDialog(window, open_source(places.RESOURCES / "examples" / "three-year-plan.csv"))
    dialog.resize(1060, 640)
    dialog.show()
    dialog.findings.use_all.click()
    dialog.budget.setText("$7.5M")
    save(dialog, "import")
    dialog.close()


def exploring(window: MainWindow, save: Save) -> None:
    window.files.open_capital_example()
    wait_while(lambda: window.worker.busy)
    save(window, "tradeoffs")
    window.tradeoffs.highlights.compare()
    theme.choose("Dark")
    save(window, "compare")
    theme.choose("Light")
    forget_changes(window)


def deciding(window: MainWindow, save: Save) -> None:
    document, page = window.document, window.decision
    window.files.open_plan_example()
    wait_while(lambda: window.worker.busy)
    window.show_page(window.projects)
    table = window.projects.table
    pause(50)
    table.horizontalScrollBar().setValue(table.horizontalScrollBar().maximum())
    table.go_to(0, FIRST)
    save(window, "projects")

    window.tradeoffs.highlights.compare()
    entries = document.decision.shortlist
    document.edit_shortlist("choosing", (replace(entries[0], chosen=True, note=NOTE), *entries[1:]))
    window.show_page(page)
    page.explain_row(next(row.id for row in document.table.rows[3:] if row.id not in entries[0].rows))
    wait_while(lambda: page.why.job.running or page.why.answer is None)
    page.why.longer.click()  # so that a slow computer makes the same picture
    wait_while(lambda: page.why.job.running)
    save(window, "decision")

    def save_report() -> None:
        dialog = window.findChild(ReportDialog)
        wait_while(lambda: dialog.busy)
        save(dialog, "report")
        dialog.reject()

    QTimer.singleShot(200, save_report)
    window.exporter.report()
    forget_changes(window)


def main(folder: Path) -> None:
    def save(widget: QWidget, name: str) -> None:
        pause(400)
        widget.grab().save(str(folder / f"{name}.png"))

    theme.choose("Light")
    window = MainWindow()
    window.resize(1280, 760)
    window.show()
    for pictures in (importing, exploring, deciding):
        pictures(window, save)
    window.close()


if __name__ == "__main__":
    application = QApplication([])
    with tempfile.TemporaryDirectory() as settings:
        places.data_folder = lambda: Path(settings)
        main(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parent / "images")
