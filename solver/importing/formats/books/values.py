"""The text of a cell that a workbook stores as a number, by what its format says that it is."""

import math
import re
import unicodedata
from collections.abc import Sequence
from datetime import datetime, timedelta
from decimal import Decimal
from functools import cache
from typing import NamedTuple

WINDOWS_EPOCH, MAC_EPOCH = datetime(1899, 12, 30), datetime(1904, 1, 1)
GENERAL = "General"
HOURS = '0.##" h"'
_LITERALS = re.compile(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]', re.IGNORECASE)
_ESCAPED_CONTROL = re.compile(r"_x00([01][0-9A-F])_", re.IGNORECASE)
_FOOTNOTE = re.compile(r"[\s(\[]*(?:(?:\d{1,2}|[a-zA-Z]|[*†‡§]+)(?:, ?(?=\w)|[\s)\]]*$))+")


class Run(NamedTuple):
    """A part of a cell's text with a style of its own."""

    text: str
    raised: bool = False
    struck: bool | None = False  # None where it follows the cell


class Styled(NamedTuple):
    text: str
    struck: bool = False  # all of it
    trimmed: bool = False  # of a footnote's mark, or of a part that is struck out


def styled_text(runs: Sequence[Run]) -> Styled:
    """Without what would be misread: 5000 with a raised 1 is not 50001, and neither is a struck 5000 before a 1."""
    struck = all(run.struck for run in runs if run.text.strip())
    text, trimmed = "", False
    for run in runs:
        is_power = run.text.strip() in ("2", "3") and re.search(r"(\b[kc]?m|\bft|\d ?[kc]?m)$", text)
        is_mark = run.raised and text.strip() and not is_power and _FOOTNOTE.fullmatch(run.text)
        if is_mark or (run.struck and not struck and run.text.strip()):
            trimmed = True
        else:
            text += run.text
    return Styled(text_of(text), struck and bool(text.strip()), trimmed)


def text_of(value: str) -> str:
    """Excel writes a control character, such as a carriage return, as _x000D_."""
    if "_x00" in value:
        value = _ESCAPED_CONTROL.sub(lambda match: {"0D": "\r", "0A": "\n"}.get(match[1].upper(), " "), value)
    if not value.isascii():
        value = unicodedata.normalize("NFC", value.encode(errors="replace").decode())
    return value.replace("\r\n", "\n").replace("\r", "\n").replace("\0", "").strip()


def number_of(value: float, code: str, epoch: datetime) -> tuple[str, str]:
    """The cell's text, and its format; no format where the text is no longer an amount."""
    if not math.isfinite(value):
        return "#NUM!", ""
    kind = kind_of(code)
    if kind == "number":
        return plain(value), code
    if kind == "percent":
        return f"{plain(value * 100)}%", code
    if kind == "duration":
        return plain(round(value * 24, 9)), HOURS
    if kind == "code":
        return (plain(value).zfill(len(code)), "") if value >= 0 and value == int(value) else (plain(value), code)
    try:
        # The Windows calendar counts a 29 February 1900.
        days = value + (epoch == WINDOWS_EPOCH and 0 < value < 60)
        return str(epoch + timedelta(seconds=round(days * 86400))).removesuffix(" 00:00:00"), ""
    except (OverflowError, ValueError):
        return "#VALUE!", ""


def plain(value: float) -> str:
    """To the 15 digits that a spreadsheet shows."""
    text = f"{value:.15g}"
    return f"{Decimal(text):f}" if "e" in text else text


@cache
def kind_of(code: str) -> str:
    symbols = _LITERALS.sub("", code).split(";")[0].lower()
    if "general" not in symbols and re.search("[dmyhs]", symbols):
        return "duration" if re.search("[hs]|\\[m", symbols) and not re.search("[dy]", symbols) else "date"
    if re.fullmatch("00+", code):
        return "code"
    return "percent" if "%" in symbols else "number"
