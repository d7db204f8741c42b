"""Draws a report for `mokp report`: the content comes pickled on standard input, and the PDF leaves likewise."""

import pickle
import sys

from mokp_gui.launch import find_obstacle
from solver.errors import InputError
from solver.exporting.blocks import Report
from solver.exporting.pdf_out import REFUSED


def draw(report: Report | None) -> tuple[bytes, str]:
    """Without a report, it only checks that one could be drawn."""
    if obstacle := find_obstacle():
        raise InputError(obstacle.replace("The window", "A PDF") + ".")
    try:
        from PySide6.QtGui import QGuiApplication

        from mokp_gui.export import fonts, paper
    except ImportError as error:
        raise InputError(f"A PDF needs Qt, which does not load ({error}). Install PySide6-Essentials.") from None
    application = QGuiApplication(["mokp"])
    try:
        fonts.family()
        if report is None:
            return b"", ""
        pages = paper.typeset(report)
        return pages.as_pdf(), pages.font_problem
    finally:
        application.shutdown()


if __name__ == "__main__":
    try:
        sys.stdout.buffer.write(pickle.dumps(draw(pickle.load(sys.stdin.buffer))))
    except InputError as error:
        print(error, file=sys.stderr)
        sys.exit(REFUSED)
