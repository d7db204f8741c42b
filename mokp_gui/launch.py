"""`mokp-gui`: opens the window, or says why it cannot, even where there is no console."""

import argparse
import ctypes
import os
import shutil
import sys
import traceback
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

from mokp_gui import log, places

# Each library that Qt loads on Linux, with the Debian package that holds it.
_ALWAYS = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libxkbcommon.so.0": "libxkbcommon0",
}
_X11 = {
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
}
_NO_DISPLAY = "There is no display to open a window on. Without one, use the command: mokp solve FILE"


def main(arguments: Sequence[str] | None = None) -> int:
    parser = _Parser(prog="mokp-gui", description="Open the MOKP Explorer window.")
    parser.add_argument("file", nargs="?", type=Path, metavar="FILE", help="a project, spreadsheet or instance")
    options = parser.parse_args(arguments)
    log.start()
    if obstacle := find_obstacle():
        log.write(obstacle)
        _tell(obstacle)
        return 2
    try:
        from mokp_gui.shell.app import run

        return run(options.file, report_failure)
    except Exception as error:
        report_failure(f"{type(error).__name__}: {error}", traceback.format_exc())
        return 1


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.print_usage(sys.stderr)
        _tell(f"error: {message}")
        sys.exit(2)


def report_failure(reason: str, details: str = "") -> None:
    where = f"The details are in {log.path()}" if log.write(details or reason) else details
    _tell(f"{places.TITLE} could not start. Installing it again may help.\n\n{reason}\n\n{where}")


def _tell(message: str) -> None:
    """Without Qt, which may be what failed."""
    if sys.platform == "win32" and sys.__stderr__ is None:
        error_icon = 0x10
        ctypes.windll.user32.MessageBoxW(None, message, places.TITLE, error_icon)
    else:
        print(f"mokp-gui: {message}", file=sys.stderr)


def find_obstacle() -> str | None:
    if sys.platform != "linux":
        return None
    platform = os.environ.get("QT_QPA_PLATFORM") or ("wayland" if os.environ.get("WAYLAND_DISPLAY") else "xcb")
    on_x11 = platform.startswith("xcb")
    if on_x11 and not os.environ.get("DISPLAY"):
        return _NO_DISPLAY
    missing = [package for library, package in (_ALWAYS | (_X11 if on_x11 else {})).items() if not _loads(library)]
    if not _has_fonts():
        missing.append("fonts-dejavu-core")
    if missing:
        return f"The window needs more system packages. On Debian or Ubuntu: sudo apt install {' '.join(missing)}"
    return _NO_DISPLAY if on_x11 and not _display_answers() else None


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def _has_fonts() -> bool:
    folders = (Path("/usr/share/fonts"), Path("/usr/local/share/fonts"), Path.home() / ".local/share/fonts")
    return bool(shutil.which("fc-list")) or any(any(folder.rglob("*.?t[fc]")) for folder in folders)


def _display_answers() -> bool:
    xcb = ctypes.CDLL("libxcb.so.1")
    xcb.xcb_connect.restype = ctypes.c_void_p
    connection = ctypes.c_void_p(xcb.xcb_connect(None, None))
    failed = xcb.xcb_connection_has_error(connection)
    xcb.xcb_disconnect(connection)
    return not failed
