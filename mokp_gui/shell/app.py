"""Creates the application and its window."""

import ctypes
import os
import signal
import sys
import traceback
from collections.abc import Callable
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QLoggingCategory, QTimer, QtMsgType, qInstallMessageHandler, qVersion
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from mokp_gui import log, places
from mokp_gui.document.collector import collecting_here
from mokp_gui.shell.main_window import MainWindow
from mokp_gui.widgets import theme
from mokp_gui.widgets.dialogs import tell
from solver.version import VERSION


def _application(report_failure: Callable[[str], None]) -> QApplication:
    """Qt aborts where it cannot reach the screen, and says why only in its messages."""

    def hear(kind: QtMsgType, _: object, message: str) -> None:
        if kind == QtMsgType.QtFatalMsg:
            report_failure(message.strip())
            os._exit(1)
        log.write(message)

    if sys.platform == "win32":
        # Otherwise the taskbar takes the window for Python's, and shows Python's icon.
        ctypes.windll.shell32.SetCurrentProcessExplicitAppUserModelID(places.WINDOWS_ID)
    qInstallMessageHandler(hear)
    application = QApplication(["mokp-gui"])
    qInstallMessageHandler(None)
    return application


def run(file: Path | None, report_failure: Callable[[str], None]) -> int:
    log.write(f"Version {VERSION}, Qt {qVersion()}")
    application = _application(report_failure)
    application.setApplicationName(places.TITLE)
    application.setWindowIcon(QIcon(str(places.RESOURCES / "icon.svg")))
    # Qt remarks on every font that it tries for a script, and then falls back by itself.
    QLoggingCategory.setFilterRules("qt.text.font.db=false")
    theme.apply()
    application.styleHints().colorSchemeChanged.connect(lambda _: theme.apply())
    # One repaint enters Python hundreds of times, and each entry may wait this long for a worker.
    sys.setswitchinterval(0.0002)
    # Ctrl-C in the terminal ends the process at once. Unsaved work is offered back at the next start.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    window = MainWindow()

    def report(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        sys.excepthook = sys.__excepthook__  # a fault in painting must not stack up messages
        details = "".join(traceback.format_exception(kind, error, trace))
        log.write(details)
        QTimer.singleShot(0, lambda: show(details))

    def show(details: str) -> None:
        tell(
            window,
            "Something went wrong",
            "That step failed because of a fault in this program. Save your work.",
            details,
        )
        sys.excepthook = report

    sys.excepthook = report
    window.show()
    QTimer.singleShot(0, lambda: window.start(file))
    with collecting_here():
        return application.exec()
