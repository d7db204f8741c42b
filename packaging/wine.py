"""A fresh Windows computer for the smoke test, with the ways round what Debian's wine 8 lacks."""

import os
import re
import shutil
import subprocess
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from subprocess import DEVNULL, PIPE

from runtime import CACHE, install_conda, run

_WINE, _SERVER = "/usr/lib/wine/wine64", "/usr/lib/wine/wineserver"
_USER = "Zoë Żak"
_C_LIBRARY = "ucrt=10.0.26100.0"
_FONTS = Path("/usr/share/fonts/truetype/dejavu")
_NO_COLOURS = """import sys
if any(word == "mokp_gui" or word.endswith("smoke_window.py") for word in sys.orig_argv):
    from PySide6.QtGui import QGuiApplication
    QGuiApplication.setDesktopSettingsAware(False)
"""
_PATIENCE = 420  # seconds


def check(holds: object, expected: str) -> None:
    if not holds:
        raise SystemExit(f"Expected {expected}")


class Wine:
    def __init__(self, prefix: Path, work: Path, display: str) -> None:
        self.prefix, self.work, self.home = prefix, work, prefix / "drive_c" / "users" / _USER
        self.environment = {
            "HOME": str(prefix),
            "USER": _USER,
            "PATH": os.defpath,
            "DISPLAY": display,
            "LC_ALL": "C.UTF-8",
            "WINEPREFIX": str(prefix),
            "WINEDEBUG": "fixme-all",
            # No offers to download, no Linux menu entries, and no debugger that would wait for a click.
            "WINEDLLOVERRIDES": "mscoree,mshtml,winemenubuilder.exe,winedbg.exe=d;ucrtbase=n,b",
        }

    def path(self, windows_path: str) -> Path:
        return self.prefix / "drive_c" / windows_path.removeprefix("C:\\").replace("\\", "/")

    def run(self, *command: str | Path, status: int | None = 0) -> subprocess.CompletedProcess[str]:
        done = subprocess.run(
            [_WINE, *command],
            cwd=self.work,
            env=self.environment,
            input="",  # Python under wine takes only pipes for its standard streams
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            timeout=_PATIENCE,
        )
        said = f"{done.returncode}:\n{done.stdout[-2000:]}{done.stderr[-3000:]}"
        check(status in (None, done.returncode), f"status {status} from {' '.join(map(str, command))}, not {said}")
        return done

    def start(self, *command: str) -> None:
        """Without streams, as from Explorer."""
        self.detached(_WINE, "start", *command)

    def detached(self, *command: str) -> None:
        nowhere = {"stdin": DEVNULL, "stdout": DEVNULL, "stderr": DEVNULL}
        subprocess.run(command, cwd=self.work, env=self.environment, timeout=_PATIENCE, **nowhere)

    def registry(self, key: str) -> dict[str, str]:
        """A key's text values. The default one is named ""."""
        exported = self.path(r"C:\key.reg")
        exported.unlink(missing_ok=True)
        self.run("reg", "export", key, r"C:\key.reg", status=None)
        text = exported.read_text("utf-16").replace("\\\n  ", "") if exported.exists() else ""
        values = {}
        for name, plain, coded in re.findall(r'(?m)^(@|".*?")=(?:"(.*)"|hex\(2\):(.*))$', text):
            decoded = bytes.fromhex(coded.replace(",", "")).decode("utf-16-le").rstrip("\0")
            values[name.strip('@"')] = re.sub(r"\\(.)", r"\1", plain) or decoded
        return values

    def lend_c_library(self, folder: Path) -> None:
        """Microsoft's, which is part of Windows. wine's own lacks functions that NumPy calls."""
        kept = CACHE / _C_LIBRARY
        if not (kept / "ucrtbase.dll").exists():
            install_conda(kept, [_C_LIBRARY])
        shutil.copyfile(kept / "ucrtbase.dll", folder / "ucrtbase.dll")

    def add_random_numbers(self) -> None:
        """Rust libraries call a function of Windows 10 that wine 8 has only under an older name."""
        exports = self.path(r"C:\exports.def")
        exports.write_text("LIBRARY bcryptprimitives.dll\nEXPORTS\nProcessPrng=advapi32.SystemFunction036\n")
        library = self.path(r"C:\windows\system32\bcryptprimitives.dll")
        run("ld", "-m", "i386pep", "--shared", "--entry", "0", "-o", library, exports)

    def spare_qt_the_colours(self, folder: Path) -> None:
        """Qt aborts when it asks wine 8 for the desktop's colours, so a window in this Python is told not to ask."""
        with (folder / "python311._pth").open("a") as paths:
            paths.write("import site\n")
        (folder / "sitecustomize.py").write_text(_NO_COLOURS)


@contextmanager
def windows_computer(prefix: Path, work: Path, display: str | None) -> Iterator[Wine]:
    needs = Path(_WINE).exists() and _FONTS.is_dir() and shutil.which("ld") and (display or shutil.which("Xvfb"))
    check(needs, "the Debian packages wine, wine64, xvfb, binutils and fonts-dejavu-core")
    with ExitStack() as cleanup:
        if display is None:
            command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1366x768x24"]
            screen = cleanup.enter_context(subprocess.Popen(command, stdout=PIPE, stderr=DEVNULL, text=True))
            cleanup.callback(screen.terminate)
            display = f":{screen.stdout.readline().strip()}"
        wine = Wine(prefix, work, display)
        cleanup.callback(wine.detached, _SERVER, "-w")
        cleanup.callback(wine.detached, _SERVER, "-k")
        # Started apart, or wine's services would hold the first command's pipes open for ever.
        wine.detached(_SERVER, "-p")
        wine.detached(_WINE, "wineboot", "--init")
        wine.detached(_WINE, "winecfg", "-v", "win10")
        shutil.copytree(_FONTS, wine.path(r"C:\windows\Fonts"), dirs_exist_ok=True)
        wine.add_random_numbers()
        # Keeps wine's desktop running. Otherwise a child process starts it, and it holds that child's pipes for ever.
        wine.start("notepad")
        yield wine
