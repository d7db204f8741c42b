"""Reads numbers as people type them and spreadsheets save them."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from decimal import Decimal
from functools import lru_cache
from typing import Literal

from solver.errors import InputError
from solver.text.decimals import LARGEST_EXPONENT, plain, to_decimal

Mark = Literal["point", "comma"]
MARKS: tuple[Mark, Mark] = ("point", "comma")

_MISSING = re.compile(
    r"|[-–—?.]+|n\.? ?/?a\.?|nan|none|null|nil|tb[adc]|unknown|missing|pending|not (?:available|known|applicable)"
    r"|\\N|err:\d+|#(?:[¡¿]?[^\W\d][\w/ ]*[!?]|[^\W\d]/?[^\W\d]|[a-z_]{3,13}|#+)",
    re.IGNORECASE,
)
_CURRENCY = re.compile(
    r"(?<![^\W\d])(?:[a-z]{0,2}\$|usd|eur|gbp|chf|jpy|cny|rmb|cad|aud|nzd|sek|nok|dkk|isk|pln|czk|huf|ron|bgn|rsd|uah"
    r"|rub|inr|brl|mxn|clp|ars|zar|kes|ngn|egp|aed|sar|ils|krw|hkd|sgd|twd|thb|idr|myr|vnd|euros?|dollars?|pounds?"
    r"|francs?|franken|pesos?|rupees?|yen|yuan|kron(?:or|er)|forint|lei|zł|zl|kč|(?:[sdn]?kr|rs|s?fr|rp|руб|грн|лв)\.?"
    r"|(?-i:Ft|TL|RM|TRY|PHP|COP|R(?= \d|\d+[ ,.]\d)))(?![^\W\d])|[¢-¥₠-₿円元원￥฿]",
    re.IGNORECASE,
)
# A small m or b counts only beside a currency: alone, it may be metres.
_SCALES = (
    (3, re.compile(r"(?:k|thousand|tsd\.?|tys\.?|tis\.?|тыс\.?)$", re.IGNORECASE)),
    (9, re.compile(r"(?:(?-i:B)|bn|billion|mrd\.?|mld\.?|млрд\.?)$", re.IGNORECASE)),
    (6, re.compile(r"(?:(?-i:MM?)|mn|million(?:s|en)?|mio\.?|mln\.?|млн\.?)$", re.IGNORECASE)),
)
_NO_CENTS = re.compile(r"(?<=\d)(?:([.,])|[:/]) ?[-=]{1,2}$")
_SAME = str.maketrans(
    dict.fromkeys("−‒–—‐‑－", "-")
    | dict.fromkeys("\u00a0\u202f\u2009\u2007'’", " ")
    | dict.fromkeys("\u200b\u200e\u200f\ufeff", "")
    | {"，": ",", "．": ".", "％": "%"}
)


def _pattern(group: str, point: str) -> re.Pattern[str]:
    western, spaced = (rf"[1-9]\d{{0,2}}(?:{separator}\d{{3}})+" for separator in (group, " "))
    indian = rf"[1-9]\d?(?:{group}\d\d)+{group}\d{{3}}"
    return re.compile(rf"(\d*|{western}|{spaced}|{indian})(?:{point}(\d*))?([eE][-+]?\d{{1,4}})?")


_PATTERNS = (_pattern(",", r"\."), _pattern(r"\.", ","))
_DIGIT = re.compile(r"\d")
# The usual numbers, which need no cleaning. Three decimals might be a group of thousands instead.
_SIMPLE = re.compile(r"-?[0-9]+(\.(?:[0-9]{1,2}|[0-9]{4,}))?")
_YES = {"yes", "y", "true", "1", "x", "✓", "✔", "ja", "oui", "sí", "si", "tak", "kyllä"}
_NO = {"no", "n", "false", "0", "", "-", "nein", "non", "nie", "ei"}


def is_missing(text: str) -> bool:
    """Blank, or a stand-in such as n/a or #DIV/0!."""
    return _MISSING.fullmatch(text.strip()) is not None


def has_currency(text: str) -> bool:
    return bool(currency_of(text))


def currency_of(text: str) -> str:
    match = _CURRENCY.search(text) if text.strip("0123456789.,-% ") else None
    return match[0] if match else ""


def yes_or_no(text: str) -> bool | None:
    word = text.strip().casefold()
    return True if word in _YES else False if word in _NO else None


@lru_cache(maxsize=1 << 17)
def readings(text: str) -> tuple[Decimal | None, Decimal | None]:
    """The number with a decimal point, and with a decimal comma; None where it cannot be read so."""
    if len(text) > 2 * LARGEST_EXPONENT:
        return None, None
    if not _DIGIT.search(text):
        zero = Decimal(0) if _is_accounting_zero(text) else None
        return zero, zero
    if len(text) <= 15 and (simple := _SIMPLE.fullmatch(text)):
        return Decimal(text), None if simple[1] else Decimal(text)
    body = text.translate(_SAME).strip()
    if not body.isascii():
        body = "".join(str(unicodedata.decimal(letter, letter)) for letter in body)
    body = body.removeprefix('="').removesuffix('"') if body[:2] == '="' else body
    body, money = _CURRENCY.subn("", body, 1)
    sign, body = _split_sign(_NO_CENTS.sub(lambda dash: f"{dash[1]}00" if dash[1] else "", body.strip()))
    shift, body = _split_scale(body.upper() if money else body)
    point, comma = (_read(pattern, sign, body, shift) for pattern in _PATTERNS)
    return point, comma


def _is_accounting_zero(text: str) -> bool:
    """A dash beside a currency sign."""
    return has_currency(text) and _CURRENCY.sub("", text, 1).translate(_SAME).strip() == "-"


def _split_scale(body: str) -> tuple[int, str]:
    """The power of ten that a closing %, K or million stands for, and the number before it."""
    if body.endswith("%"):
        return -2, body[:-1].strip()
    if not body[-1:].isdigit():
        for shift, pattern in _SCALES:
            if match := pattern.search(body):
                return shift, body[: match.start()].strip()
    return 0, body


def _split_sign(body: str) -> tuple[str, str]:
    if body.startswith("(") and body.removesuffix("%").endswith(")"):
        return "-", body[1:].replace(")", "", 1).strip()
    if body.startswith(("-", "+")):
        return body[0], body[1:].strip()
    return ("-", body[:-1].strip()) if body.endswith("-") else ("", body)


def _read(pattern: re.Pattern[str], sign: str, body: str, shift: int) -> Decimal | None:
    match = pattern.fullmatch(body)
    if match is None or not (match[1] or match[2]):
        return None
    exponent = int((match[3] or "e0")[1:]) + shift
    try:
        return to_decimal(f"{sign}{re.sub('[ ,.]', '', match[1]) or 0}.{match[2] or ''}e{exponent}", "")
    except InputError:
        return None


def any_reading(text: str, mark: Mark | None = None) -> Decimal | None:
    """The number under `mark` if it can be read so, or else under the other mark."""
    point, comma = readings(text)
    return point if comma is None or (mark != "comma" and point is not None) else comma


def is_number(text: str) -> bool:
    return (len(text) <= 15 and _SIMPLE.fullmatch(text) is not None) or any_reading(text) is not None


def is_ambiguous(text: str) -> bool:
    point, comma = readings(text)
    return point is not None and comma is not None and point != comma


def evidence(texts: Iterable[str]) -> Counter[Mark]:
    """How many of the texts can be read with only one of the marks."""
    pairs = map(readings, texts)
    return Counter(MARKS[point is None] for point, comma in pairs if (point is None) != (comma is None))


@lru_cache(maxsize=1 << 17)
def read_cell(text: str, mark: Mark | None) -> Decimal | str:
    """The number, or the reason why there is none."""
    point, comma = readings(text)
    if point is not None and (mark == "point" or point == comma):
        return point
    shown = f'"{" ".join(text.split())[:40]}"'
    if point is None and comma is None:
        if is_missing(text):
            return f"{shown} stands for a missing number" if text.strip() else "the number is missing"
        return f"{shown} is not a number"
    if mark is None and point is not None and comma is not None and point != comma:
        return f"{shown} could be {plain(point)} or {plain(comma)}"
    value = any_reading(text) if mark is None else (point, comma)[mark == "comma"]
    return f"{shown} does not fit this column, whose decimal mark is a {mark}" if value is None else value


def write_cell(value: Decimal, mark: Mark | None) -> str:
    return plain(value).replace(".", ",") if mark == "comma" else plain(value)
