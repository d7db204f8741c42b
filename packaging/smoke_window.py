"""Starts the installed window, and walks it from a workbook to a saved choice and a report.

It goes by shortcuts, default buttons and the document, so that it does not depend on how the pages are laid out.
"""

import json
import os
import sys
import time
import traceback
from collections.abc import Callable, Iterator
from pathlib import Path

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QApplication, QDialog, QFileDialog, QLabel, QLineEdit, QMessageBox, QPushButton, QWidget

from mokp_gui import launch
from mokp_gui.shell.main_window import MainWindow

RUN, WORKBOOK, BUDGET, PROJECT = sys.argv[1:]
_PATIENCE = 60  # seconds
_PATIENCE_TO_COMPILE = 300
seen: dict[str, object] = {}


def walk(window: MainWindow) -> Iterator[None]:
    document = window.document
    seen["window"] = time.time()
    yield
    labels = [label for label in window.findChildren(QLabel) if label.isVisible()]
    seen["preparing"] = any("Preparing the solver" in label.text() for label in labels)
    yield from photograph(window, "1 start")

    yield from press(window, "Ctrl+O")
    yield from answer(WORKBOOK, lambda: bool(document.table.rows))
    yield from photograph(window, "2 projects")
    yield from press(window, "F5")
    yield from until(lambda: document.result is not None and not window.worker.busy, _PATIENCE_TO_COMPILE)
    seen["front"], seen["portfolios"] = time.time(), len(document.result.front)
    yield from photograph(window, "3 trade-offs")
    if RUN == "first":
        yield from choose_and_report(window)
    yield from press(window, "Ctrl+S")
    yield from answer(PROJECT, lambda: Path(PROJECT).exists() and not document.unsaved)
    yield from press(window, "Ctrl+Q")


def choose_and_report(window: MainWindow) -> Iterator[None]:
    yield from until(lambda: bool(choosers(window)))
    QTimer.singleShot(0, choosers(window)[0])
    yield from answer("", lambda: window.document.decision.marked is not None)
    yield from press(window, "Ctrl+3")
    yield from press(window, "Ctrl+P")
    yield from answer("report.pdf", Path("report.pdf").exists)
    yield from photograph(window, "4 decision")


def choosers(window: MainWindow) -> list[Callable[[], None]]:
    buttons = [(each, each.click) for each in window.findChildren(QPushButton)]
    actions = [(each, each.trigger) for each in window.findChildren(QAction)]
    usable = [(each.text(), act) for each, act in (*buttons, *actions) if each.isVisible() and each.isEnabled()]
    return [act for text, act in usable if text.replace("&", "").lstrip("✓ ").startswith("Choose")]


def press(window: MainWindow, keys: str) -> Iterator[None]:
    def actions() -> list[QAction]:
        return [each for each in window.findChildren(QAction) if QKeySequence(keys) in each.shortcuts()]

    yield from until(lambda: any(each.isEnabled() for each in actions()))
    QTimer.singleShot(0, next(each for each in actions() if each.isEnabled()).trigger)
    yield


def answer(file: str, done: Callable[[], bool]) -> Iterator[None]:
    """Name the file where one is asked for, and take each other dialog's default, until it is done."""

    def step() -> bool:
        dialog = QApplication.activeModalWidget()
        if not isinstance(dialog, QDialog):
            return done()
        assert not isinstance(dialog, QMessageBox), f"{dialog.text()}\n{dialog.detailedText()}"
        if done():
            dialog.reject()
        elif isinstance(dialog, QFileDialog):
            dialog.findChild(QLineEdit, "fileNameEdit").setText(str(Path(file).absolute()))
            QTimer.singleShot(0, dialog, dialog.accept)
        else:
            for field in dialog.findChildren(QLineEdit):
                if field.accessibleName() == "Budget" and not field.text():
                    field.setText(BUDGET)
            for button in dialog.findChildren(QPushButton):
                if button.isDefault() and button.isVisible() and button.text() != "Cancel":
                    QTimer.singleShot(0, button, button.click)
        return False

    yield from until(step)


def until(holds: Callable[[], bool], seconds: float = _PATIENCE) -> Iterator[None]:
    end = time.monotonic() + seconds
    while not holds():
        assert time.monotonic() < end, "It waited in vain."
        yield


def photograph(widget: QWidget, name: str) -> Iterator[None]:
    yield from (None, None)  # so that what has just changed is laid out
    widget.grab().save(f"{RUN} {name}.png")


def report() -> None:
    Path(f"{RUN}.json").write_text(json.dumps(seen))


def start_and_walk(window: MainWindow, file: Path | None, start: Callable[..., None] = MainWindow.start) -> None:
    start(window, file)
    steps = walk(window)

    def advance() -> None:
        try:
            next(steps, None)
        except Exception:
            seen["error"] = traceback.format_exc()
            list(photograph(QApplication.activeModalWidget() or window, "failure"))
            report()
            os._exit(0)

    timer = QTimer(window, interval=100)
    timer.timeout.connect(advance)
    timer.start()


MainWindow.start = start_and_walk
QApplication.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
status = launch.main([])
report()
sys.exit(status)
