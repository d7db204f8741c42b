"""Files that another program holds: a virus scanner or a sync client for a moment, Excel for as long as it likes."""

import ctypes
import errno
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

T = TypeVar("T")

OPEN_ELSEWHERE = "it is open in another program. Close it there, and try again"
_PAUSES = (0.05, 0.1, 0.2, 0.4, 0.5, 0.75)  # seconds
_SHARING_ERRORS = (32, 33)  # Windows's sharing violation and lock violation


def patiently(act: Callable[[], T]) -> T:
    """Try again for two seconds while a file may be held."""
    for pause in _PAUSES:
        try:
            return act()
        except OSError as error:
            if not isinstance(error, PermissionError) and error.errno != errno.EBUSY:
                raise
        time.sleep(pause)
    return act()


def reason_for(error: OSError, path: Path) -> str:
    """Why a file could not be read or written, to follow a colon."""
    if is_held(error, path):
        return OPEN_ELSEWHERE
    return str(error.strerror or error)


def is_held(error: OSError, path: Path) -> bool:
    if error.errno == errno.EBUSY or getattr(error, "winerror", None) in _SHARING_ERRORS:
        return True
    return isinstance(error, PermissionError) and _refuses_sole_use(path)


def _refuses_sole_use(path: Path) -> bool:
    """Python on Windows says "Permission denied" both for a held file and for a lack of rights. This tells which."""
    if sys.platform == "win32":
        kernel = ctypes.WinDLL("kernel32", use_last_error=True)
        kernel.CreateFileW.restype = ctypes.c_ssize_t
        read, share_nothing, existing = 1, 0, 3
        handle = kernel.CreateFileW(str(path), read, share_nothing, None, existing, 0, None)
        if handle == -1:
            return ctypes.get_last_error() in _SHARING_ERRORS
        kernel.CloseHandle(ctypes.c_ssize_t(handle))
    return False
