"""Regenerates the manual's pictures: `uv run python docs/screenshots.py`. It needs no display."""

import os
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QApplication, QWidget

from mokp_gui import places
from mokp_gui.importing.dialog import ImportDialog
from mokp_gui.shell.main_window import MainWindow
from mokp_gui.widgets import theme
from solver.importing.reader import open_source
from solver.project import edits
from solver.project.table import RuleSpec


def pause(milliseconds: int) -> None:
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    loop.exec()


def main(folder: Path) -> None:
    def save(widget: QWidget, name: str) -> None:
        pause(400)
        widget.grab().save(str(folder / f"{name}.png"))

    theme.choose("Light")
    window = MainWindow()
    document, page = window.document, window.tradeoffs
    window.resize(1280, 760)
    window.show()

    example = places.RESOURCES / "examples" / "capital-programme.csv"
    dialog = ImportDialog(window, open_source(example), example)
    dialog.budget.setText("6,000,000")
    dialog.resize(1000, 640)
    dialog.show()
    save(dialog, "import")
    dialog.close()

    window.files.open_capital_example()
    while window.worker.solving:
        pause(50)
    document.set_filters(document.view.filters.with_range(1, "150", None))
    save(window, "tradeoffs")

    document.set_filters(replace(document.view.filters, few=4))
    for position in document.shown.nonzero()[0][:3].tolist():
        document.select(position)
        page.portfolio.toggle_shortlisted()
    document.set_filters(replace(document.view.filters, few=None))
    page.portfolio.choose.click()
    page.tabs.setCurrentWidget(page.compare)
    theme.choose("Dark")
    save(window, "compare")

    theme.choose("Light")
    project = document.project
    rules = [
        RuleSpec("count", group=project.find_column("District"), at_most="3"),
        RuleSpec("requires", (project.find_row("Harbour cycle route"), project.find_row("Mill Lane footbridge"))),
        RuleSpec("include", (project.find_row("Safe routes to school"),)),
    ]
    document.edit("rules", edits.add_rules(project, rules))
    window.show_page(window.projects)
    save(window, "projects")
    document.mark_saved(document.work, folder / "unused.mokp")
    window.close()


if __name__ == "__main__":
    application = QApplication([])
    with tempfile.TemporaryDirectory() as settings:
        places.data_folder = lambda: Path(settings)
        main(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parent / "images")
