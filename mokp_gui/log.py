"""The log of starts and faults. It imports Qt only to show itself, so that it works where Qt does not."""

import faulthandler
import platform
import sys
import time
from contextlib import suppress
from pathlib import Path

from mokp_gui import places

_MOST_BYTES = 200_000


def path() -> Path:
    return places.data_folder() / "log.txt"


def write(text: str) -> bool:
    """Whether it could be written."""
    try:
        path().parent.mkdir(parents=True, exist_ok=True)
        with path().open("a", encoding="utf-8", errors="replace") as file:
            file.write(f"{time.strftime('%Y-%m-%d %H:%M:%S')} {text.rstrip()}\n")
    except OSError:
        return False
    return True


def start() -> None:
    """Note this start. Without a console, what Python would have said there goes to the log too."""
    with suppress(OSError):
        if path().stat().st_size > _MOST_BYTES:
            path().write_bytes(path().read_bytes()[-_MOST_BYTES // 2 :].partition(b"\n")[2])
    written = write(f"Started {places.TITLE}, Python {platform.python_version()}, {sys.platform}")
    if written and sys.stderr is None:
        sys.stderr = path().open("a", buffering=1, encoding="utf-8", errors="replace")
        faulthandler.enable()


def show() -> None:
    """Open the log in the system's viewer, or say where it is."""
    from PySide6.QtCore import QUrl
    from PySide6.QtGui import QDesktopServices
    from PySide6.QtWidgets import QApplication, QMessageBox

    if not path().is_file():
        QMessageBox.information(QApplication.activeWindow(), "Log", f"No log could be written to {path()}.")
    elif not QDesktopServices.openUrl(QUrl.fromLocalFile(path())):
        QMessageBox.information(QApplication.activeWindow(), "Log", f"No program here opens the log, {path()}.")
