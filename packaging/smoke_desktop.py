"""The smoke test's checks that need Windows's own calls. The installed Python runs them."""

import ctypes
import importlib
import pkgutil
import subprocess
import sys
import threading
import time
from ctypes import wintypes
from pathlib import Path

_USER, _KERNEL = ctypes.windll.user32, ctypes.windll.kernel32
_CLOSE = 0x10


def load() -> None:
    """Nothing that the product needs was left out of the bundle."""
    for package in map(importlib.import_module, ("solver", "mokp_gui")):
        for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
            if not module.name.endswith("__main__"):
                importlib.import_module(module.name)
    for name in ("highspy", "python_calamine", "xlrd", "xlsxwriter", "charset_normalizer", "psutil", "tqdm"):
        importlib.import_module(name)


def hold(source: str, target: str) -> None:
    """Hold files as Excel does, and as a virus scanner does."""
    from solver.storage.atomic import write_atomically

    mokp = Path(sys.executable).parents[1] / "mokp.exe"
    read_and_write, share_reading, share_nothing, existing = 0xC0000000, 1, 0, 3
    for name, sharing in ((target, share_reading), (source, share_nothing)):
        handle = _KERNEL.CreateFileW(name, wintypes.DWORD(read_and_write), sharing, None, existing, 0, None)
        done = subprocess.run([mokp, "solve", source, "-o", target], input="", capture_output=True, encoding="utf-8")
        _KERNEL.CloseHandle(handle)
        assert done.returncode == 2 and "open in another program" in done.stderr, done.stderr

    threading.Timer(0.5, open(target, "rb").close).start()  # noqa: SIM115
    write_atomically(Path(target), b"new")


def _texts(parent: int | None) -> dict[int, str]:
    found = {}

    @ctypes.WINFUNCTYPE(wintypes.BOOL, wintypes.HWND, wintypes.LPARAM)
    def note(window: int, _: int) -> bool:
        text = ctypes.create_unicode_buffer(2000)
        if _USER.IsWindowVisible(window) and _USER.InternalGetWindowText(window, text, len(text)):
            found[window] = text.value
        return True

    _USER.EnumChildWindows(parent, note, 0) if parent else _USER.EnumWindows(note, 0)
    return found


def find(words: str) -> int:
    """Wait for a window with these words in its title or its message."""
    for _ in range(600):
        for window, title in _texts(None).items():
            if words in (text := "\n".join([title, *_texts(window).values()])):
                print(ascii(text))
                return window
        time.sleep(0.2)
    raise SystemExit(f"No window says {words!a}, among {_texts(None)!a}")


def close(words: str) -> None:
    window = find(words)
    process = wintypes.DWORD()
    _USER.GetWindowThreadProcessId(window, ctypes.byref(process))
    synchronize = 0x100000
    handle = _KERNEL.OpenProcess(synchronize, False, process)
    _USER.PostMessageW(window, _CLOSE, 0, 0)
    assert _KERNEL.WaitForSingleObject(handle, 60_000) == 0, f"It stayed open, with {_texts(None)!a}"


if __name__ == "__main__":
    {"load": load, "hold": hold, "await": find, "close": close}[sys.argv[1]](*sys.argv[2:])
