"""Tries the installer and the zip in dist/ under wine, as a user would: `uv run packaging/smoke.py`.

Screenshots and the files that the window wrote are left in dist/smoke/.
"""

import argparse
import json
import shutil
import signal
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable
from pathlib import Path

from build import INSTALLER, PORTABLE
from runtime import CACHE, HERE, PACKAGES, ROOT, RUNTIME
from wine import Wine, check, windows_computer

from mokp_gui.places import TITLE, WINDOWS_ID
from solver.version import VERSION

_RESULTS = ROOT / "dist" / "smoke"
_FOLDER = rf"C:\Büro Łódź\{TITLE}"
_LISTING = rf"HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\{WINDOWS_ID}"
_WORKBOOK, _PROJECT, _BUDGET = "Wnioski żłobków.xlsx", "Nasz wybór.mokp", "3000000"
_SAVED = "Z wiersza poleceń.mokp"
_LONG_PATH = ";".join([r"%USERPROFILE%\tools", *(rf"C:\other programs\{number}" for number in range(60))])


class Smoke:
    def __init__(self, wine: Wine) -> None:
        self.wine, self.work, self.folder = wine, wine.work, wine.path(_FOLDER)
        self.data = wine.home / "AppData" / "Local" / "mokp-explorer"
        self.mokp = rf"{_FOLDER}\mokp.exe"
        shutil.copyfile(ROOT / "tests" / "fixtures" / "plan.xlsx", self.work / _WORKBOOK)
        self.solving = ("solve", _WORKBOOK, "--budget", _BUDGET)
        self.linux_front = self.on_linux(*self.solving)["portfolios"]

    def inside(self, script: str, *arguments: str, python: str = "python.exe") -> str:
        return self.wine.run(rf"{_FOLDER}\{RUNTIME}\{python}", f"Z:{HERE / script}", *arguments).stdout

    def shortcuts(self) -> list[Path]:
        return list(self.wine.home.glob(f"AppData/Roaming/Microsoft/Windows/Start Menu/Programs/{TITLE}.lnk"))

    def set_path(self, path: str) -> None:
        self.wine.run("reg", "add", r"HKCU\Environment", "/v", "Path", "/t", "REG_EXPAND_SZ", "/d", path, "/f")

    def install(self) -> None:
        self.set_path(r"C:\tools")
        # /D takes the rest of the line without quotes, which wine would add to one word with spaces.
        self.wine.run(INSTALLER, "/S", *f"/D={_FOLDER}".split(" "))
        self.wine.lend_c_library(self.folder / RUNTIME)
        self.wine.spare_qt_the_colours(self.folder / RUNTIME)
        check(self.shortcuts(), "a Start menu entry")
        check(self.wine.registry(_LISTING)["DisplayVersion"] == VERSION, "the version in the list of programs")
        check(self.wine.registry(r"HKCU\Environment")["Path"] == rf"C:\tools;{_FOLDER}", "one more folder on PATH")
        check("numba" in (self.folder / "Licences.txt").read_text("utf-8"), "the licences")
        check(VERSION in self.wine.run("cmd", "/c", "mokp", "--version").stdout, "the command on PATH")

    def first_run(self) -> str:
        """The solver is not compiled yet."""
        times = self.use_the_window("first")
        check(
            self.on_linux("sweep", f"first {_PROJECT}", "--budgets", "90%"), "a saved choice that Linux can ask about"
        )
        check((self.work / "report.pdf").read_bytes().count(b"/FontFile"), "a PDF with letters in it")
        return times

    def second_run(self) -> str:
        return self.use_the_window("second")

    def use_the_window(self, run: str) -> str:
        started = time.time()
        self.inside("smoke_window.py", run, _WORKBOOK, _BUDGET, f"{run} {_PROJECT}", python="pythonw.exe")
        seen = json.loads((self.work / f"{run}.json").read_bytes())
        check("error" not in seen, f"a walk through the window, but:\n{seen.get('error')}")
        check(seen["preparing"] == (run == "first"), "word that the solver is being prepared, on the first run only")
        check(seen["portfolios"] == len(self.linux_front), "as many portfolios as on Linux")
        check("Traceback" not in (log := (self.data / "log.txt").read_text("utf-8")), f"a clean log, but:\n{log}")
        return f"window after {seen['window'] - started:.1f} s, front after {seen['front'] - started:.1f} s"

    def on_linux(self, *arguments: str) -> dict:
        command = [Path(sys.executable).with_name("mokp"), *arguments, "--format", "json"]
        done = subprocess.run(command, cwd=self.work, capture_output=True, text=True)
        check(done.returncode == 0, f"an answer on Linux, but:\n{done.stderr}")
        return json.loads(done.stdout)

    def same_front(self, mokp: str, *more: str) -> str:
        here = json.loads(self.wine.run(mokp, *self.solving, "--format", "json", *more).stdout)
        check(here["status"] == "complete" and len(here["portfolios"]) > 1, "a complete front")
        check(here["portfolios"] == self.linux_front, "the front that Linux finds")
        return f"{len(here['portfolios'])} portfolios, as on Linux"

    def command(self) -> str:
        found = self.same_front(self.mokp, "--save", _SAVED)
        self.inside("smoke_desktop.py", "load")
        self.wine.run(self.mokp, "report", _SAVED, "--weights", "1,1,1", "-o", "command.pdf")
        check((self.work / "command.pdf").read_bytes().count(b"/FontFile"), "a PDF with letters in it")
        return found

    def shell_and_held_files(self) -> None:
        example = rf"{_FOLDER}\{PACKAGES}\mokp_gui\resources\examples\worked-example.knp"
        shutil.copyfile(self.wine.path(example), self.work / "small.knp")
        self.wine.run("cmd", "/c", "mokp solve small.knp --format csv > out.csv")
        check((self.work / "out.csv").read_bytes().startswith(b"\xef\xbb\xbf"), "a byte-order mark for Excel")
        self.wine.run(self.mokp, "solve", "small.knp", "--format", "csv", "-o", "NUL")
        check("Łódź.csv" in self.wine.run(self.mokp, "solve", "Łódź.csv", status=2).stderr, "a message without escapes")
        self.inside("smoke_desktop.py", "hold", "small.knp", "out.csv")

    def double_click(self) -> None:
        """wine 8 ignores a user's own file types, so their command is read and run here."""
        kind = self.wine.registry(r"HKCU\Software\Classes\.mokp")[""]
        command = self.wine.registry(rf"HKCU\Software\Classes\{kind}\shell\open\command")[""]
        check(command == rf'"{_FOLDER}\{TITLE}.exe" "%1"', "the program as the opener of .mokp files")
        self.wine.start(rf"{_FOLDER}\{TITLE}.exe", f"Z:{self.work / _SAVED}")
        self.inside("smoke_desktop.py", "await", Path(_SAVED).stem)
        self.wine.run(INSTALLER, "/S", status=2)  # it must not pull files from under a running window
        self.inside("smoke_desktop.py", "close", Path(_SAVED).stem)

    def failed_start(self) -> None:
        (self.folder / PACKAGES / "PySide6" / "Qt6Widgets.dll").unlink()
        self.wine.start(rf"{_FOLDER}\{TITLE}.exe")
        check("log.txt" in self.inside("smoke_desktop.py", "close", "could not start"), "a message that names the log")
        check("DLL load failed" in (self.data / "log.txt").read_text("utf-8"), "the reason in the log")

    def users_files(self) -> list[Path]:
        return [self.folder / "saved here.mokp", self.data / "recovery" / "unsaved.mokp"]

    def upgrade(self) -> None:
        obsolete = self.folder / PACKAGES / "solver" / "obsolete.py"
        for path in (obsolete, *self.users_files()):
            path.write_text("kept")
        self.set_path(f"{_FOLDER};{_LONG_PATH}")  # not before now, since wine 8 ignores so long a PATH
        self.wine.run("reg", "add", _LISTING, "/v", "DisplayVersion", "/d", "0.1", "/f")
        self.wine.run(INSTALLER, "/S")
        self.wine.lend_c_library(self.folder / RUNTIME)
        check(not obsolete.exists() and (self.folder / PACKAGES / "PySide6" / "Qt6Widgets.dll").exists(), "new files")
        check(self.wine.registry(_LISTING)["DisplayVersion"] == VERSION, "the new version in the list of programs")
        check(self.wine.registry(r"HKCU\Environment")["Path"].count(_FOLDER) == 1, "the folder on PATH once")
        self.wine.run(self.mokp, "solve", "small.knp")

    def portable(self) -> str:
        with zipfile.ZipFile(PORTABLE) as archive:
            archive.extractall(self.wine.path(r"C:\Pendrive ż"))
        self.wine.lend_c_library(self.wine.path(rf"C:\Pendrive ż\{TITLE}\{RUNTIME}"))
        return self.same_front(rf"C:\Pendrive ż\{TITLE}\mokp.exe")

    def uninstall(self) -> None:
        uninstaller = self.folder / f"Uninstall {TITLE}.exe"
        self.wine.run(uninstaller, "/S")  # it goes on as a copy of itself
        for _ in range(600):
            if uninstaller.exists():
                time.sleep(0.1)
        check([path.name for path in self.folder.iterdir()] == ["saved here.mokp"], "only the user's file left")
        check(all(path.read_text() == "kept" for path in self.users_files()), "the user's files kept")
        check(not self.shortcuts() and not (self.data / "Cache").exists(), "no Start menu entry or cache left")
        check(not self.wine.registry(_LISTING) and not self.wine.registry(r"HKCU\Software\Classes\.mokp"), "no keys")
        check(self.wine.registry(r"HKCU\Environment")["Path"] == _LONG_PATH, "PATH as it was")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--display", help="an X display to watch it on; default: a virtual one")
    display = parser.parse_args().display
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that wine is shut down then too
    check(INSTALLER.exists() and PORTABLE.exists(), "an installer in dist/. Run packaging/build.py first")
    shutil.rmtree(_RESULTS, ignore_errors=True)
    _RESULTS.mkdir()
    CACHE.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=CACHE) as scratch, windows_computer(Path(scratch), _RESULTS, display) as wine:
        smoke = Smoke(wine)
        steps = (
            *(smoke.first_run, smoke.second_run, smoke.command, smoke.shell_and_held_files, smoke.double_click),
            *(smoke.failed_start, smoke.upgrade, smoke.portable, smoke.uninstall),
        )
        passed = passes(smoke.install) and [passes(step) for step in steps].count(False) == 0
    print(f"{'Passed' if passed else 'FAILED'}. Look at the screenshots and reports in {_RESULTS}")
    sys.exit(not passed)


def passes(step: Callable[[], str | None]) -> bool:
    """A failure does not end the run, so that one run shows them all."""
    print(f"{step.__name__.replace('_', ' ')}: ", end="", flush=True)
    started = time.monotonic()
    try:
        print(f"{step() or 'ok'} ({time.monotonic() - started:.0f} s)")
    except (SystemExit, OSError, subprocess.TimeoutExpired) as failure:
        print(f"FAILED. {failure}")
        return False
    return True


if __name__ == "__main__":
    main()
