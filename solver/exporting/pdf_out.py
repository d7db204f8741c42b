"""The report as a PDF. Qt draws it, in a process of its own, so that the command neither loads Qt nor dies with it."""

import os
import pickle
import subprocess
import sys
from pathlib import Path

from solver.errors import InputError
from solver.exporting.blocks import Report

REFUSED = 2  # the drawing process's exit status when its last line says what to install
_OTHER_WAY = "An HTML report needs none of this: end the name in .html."


def check_pdf() -> None:
    """Fail before a long search rather than after it."""
    _drawn(None)


def as_pdf(report: Report) -> tuple[bytes, str]:
    """The file, and a sentence on the letters that no font has, if there are any."""
    content, problem = pickle.loads(_drawn(report))
    return content, problem


def _drawn(report: Report | None) -> bytes:
    environment = os.environ | {"QT_QPA_PLATFORM": "offscreen", "QT_QPA_PLATFORMTHEME": "", "PYTHONIOENCODING": "utf-8"}
    if sys.platform == "win32":  # without a screen, Qt does not ask Windows for its fonts
        environment.setdefault("QT_QPA_FONTDIR", str(Path(os.environ.get("WINDIR", "C:/Windows"), "Fonts")))
    # -P keeps the user's folder off the import path.
    command = [sys.executable, "-P", "-m", "mokp_gui.draw_report"]
    done = subprocess.run(command, input=pickle.dumps(report), capture_output=True, env=environment, check=False)
    if done.returncode:
        said = done.stderr.decode(errors="replace").strip().splitlines() or [f"exit status {done.returncode}"]
        reason = said[-1] if done.returncode == REFUSED else f"Qt could not draw the PDF ({said[-1]})."
        raise InputError(f"{reason} {_OTHER_WAY}")
    return done.stdout
