"""The text of a cell that a workbook stores as a number, by what its format says that it is."""

import math
import re
import unicodedata
from datetime import datetime
from decimal import Decimal
from functools import cache

from openpyxl.styles.numbers import is_date_format
from openpyxl.utils.datetime import from_excel

GENERAL = "General"
HOURS = '0.##" h"'
_LITERALS = re.compile(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]', re.IGNORECASE)
_ESCAPED_CONTROL = re.compile(r"_x00([01][0-9A-F])_", re.IGNORECASE)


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
    kind = _kind(code)
    if kind == "number":
        return plain(value), code
    if kind == "percent":
        return f"{plain(value * 100)}%", code
    if kind == "duration":
        return plain(round(value * 24, 9)), HOURS
    if kind == "code":
        return (plain(value).zfill(len(code)), "") if value >= 0 and value == int(value) else (plain(value), code)
    try:
        return str(from_excel(value, epoch)).removesuffix(" 00:00:00"), ""
    except (OverflowError, ValueError):
        return "#VALUE!", ""


def plain(value: float) -> str:
    """To the 15 digits that a spreadsheet shows."""
    text = f"{value:.15g}"
    return f"{Decimal(text):f}" if "e" in text else text


@cache
def _kind(code: str) -> str:
    symbols = _LITERALS.sub("", code).split(";")[0].lower()
    if "general" not in symbols and is_date_format(code):
        return "duration" if re.search("[hs]|\\[m", symbols) and not re.search("[dy]", symbols) else "date"
    if re.fullmatch("00+", code):
        return "code"
    return "percent" if "%" in symbols else "number"
