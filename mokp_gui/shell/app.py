"""Creates the application and its window."""

import signal
import sys
import traceback
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QLoggingCategory, QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from mokp_gui import places
from mokp_gui.document.collector import collecting_here
from mokp_gui.shell.main_window import MainWindow
from mokp_gui.widgets import theme
from mokp_gui.widgets.dialogs import tell


def run(file: Path | None) -> int:
    application = QApplication(["mokp-gui"])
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
