"""The report's typeface, and the letters that no font on this computer can draw."""

import sys
import unicodedata
from collections.abc import Iterable
from functools import cache

from PySide6.QtGui import QFont, QFontDatabase, QFontMetricsF

from solver.errors import InputError
from solver.text.names import listing

# Named, so that the window and the command set the same pages.
_PREFERRED = ("Segoe UI", "Helvetica Neue", "Noto Sans", "Liberation Sans", "Arial", "DejaVu Sans")
_MOST_NAMED = 4


@cache
def family() -> str:
    installed = QFontDatabase.families()  # with no font at all, it still lists stand-ins such as "Serif"
    name = next((name for name in _PREFERRED if name in installed), QFont().family())
    if not QFontMetricsF(QFont(name)).inFontUcs4(ord("a")):
        cure = " On Debian or Ubuntu: sudo apt install fonts-dejavu-core." if sys.platform == "linux" else ""
        raise InputError(f"A PDF needs a font, and none was found on this computer.{cure}")
    return name


@cache
def is_drawn(letter: str) -> bool:
    """By the report's font or by any that Qt falls back on. Marks that only steer the text need no shape."""
    unseen = unicodedata.category(letter) in ("Cf", "Zs") or "VARIATION SELECTOR" in unicodedata.name(letter, "")
    return letter.isascii() or unseen or QFontMetricsF(QFont(family())).inFontUcs4(ord(letter))


def legible(text: str) -> str:
    """With a question mark where a box would be printed."""
    return text if text.isascii() else "".join(letter if is_drawn(letter) else "?" for letter in text)


def font_problem(texts: Iterable[str]) -> str:
    """Empty if every letter can be drawn. It names letters by their code too, since a screen may lack them as well."""
    missing = sorted(letter for letter in set().union(*texts) if not is_drawn(letter))
    if not missing:
        return ""
    names = listing([f"{letter} (U+{ord(letter):04X})" for letter in missing], _MOST_NAMED)
    cure = " (on Debian or Ubuntu: fonts-noto-core or fonts-noto-cjk)" if sys.platform == "linux" else ""
    return (
        f'No font on this computer has {names}, so the PDF shows "?" there. '
        f"Install a font for that script{cure}, or save the report as HTML."
    )
