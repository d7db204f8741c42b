"""The one reader of typed amounts, and the one writer of shares. `Unit` writes the amounts themselves.

An amount is read in its column's unit, so that $9M among thousands of dollars is 9,000.
"""

import re
from decimal import ROUND_CEILING, ROUND_HALF_EVEN, Context, Decimal
from functools import lru_cache

from solver.errors import InputError
from solver.text.decimals import EXACT, plain, readable
from solver.text.numbers import Mark, any_reading, currency_of, is_ambiguous, readings, write_cell
from solver.text.units import NO_UNIT, Unit

_LETTER_AFTER_NUMBER = re.compile(r"[^\W\d]\D*$")
_SMALL_MAGNITUDE = re.compile(r"(?<=\d)\s*[mb]$")
_CHANGE = re.compile(r"(.*?)\s*([-−+]\s*[\d.,]+\s*%)\s*")
_THOUSANDS = re.compile(r"['’]?000s?|thousands", re.IGNORECASE)
_BEFORE_A_CODE = {"k": 3, "K": 3, "T": 3, "M": 6}  # as in kUSD, TEUR and MEUR


@lru_cache(maxsize=256)
def magnitude_of(unit: Unit) -> int:
    """The power of ten that a unit counts in: 3 for "$ k", and 0 for "$" or "km"."""
    text = f"{unit.prefix} {unit.suffix}"
    currency = currency_of(text)
    for word in text.replace(currency or " ", " ").split():
        if _THOUSANDS.fullmatch(word):
            return 3
        if word[0] in _BEFORE_A_CODE and len(word) == 4 and currency_of(word[1:]):
            return _BEFORE_A_CODE[word[0]]
        if word[0].isalpha() and (one := any_reading(f"{currency} 1 {word}")):
            return one.adjusted()
    return 0


def in_unit(number: Decimal, text: str, unit: Unit) -> Decimal:
    """The number that `text` was read as. Only one with a magnitude of its own is converted."""
    shift = magnitude_of(unit)
    if shift and _LETTER_AFTER_NUMBER.search(text.replace(currency_of(text), "")):
        return number.scaleb(-shift, EXACT)
    return number


def read_amount(text: str, unit: Unit = NO_UNIT, mark: Mark | None = "point") -> Decimal:
    """It may be written with the unit, as the window shows it. With no `mark`, one that reads two ways is refused."""
    text = text.strip()
    bare = text.removeprefix(unit.prefix).removesuffix(unit.suffix)
    # In a cell a small m may be metres. Typed where the unit is known to be another, it is millions.
    for typed in (text, bare, _SMALL_MAGNITUDE.sub(lambda letter: letter[0].upper(), bare)):
        if (number := any_reading(typed, mark)) is None:
            continue
        if mark is None and is_ambiguous(typed):
            fraction, whole = sorted((each or Decimal(0) for each in readings(typed)), key=abs)
            raise InputError(f'"{text}" can be read two ways. Write {plain(whole)} or {fraction:.4f}.')
        return in_unit(number, typed, unit)
    raise InputError(f'"{text}" is not an amount. Write it like 1250000, 9M or {write_cell(Decimal("12.5"), mark)}.')


def read_change(text: str, before: Decimal | None, unit: Unit, mark: Mark | None) -> Decimal | None:
    """The amount for "+10%" after the amount `before`, or for "9M -5%". None for any other text."""
    parts = _CHANGE.fullmatch(text)
    if parts is None or "%" in parts[1]:
        return None
    start = read_amount(parts[1], unit, mark) if parts[1] else before
    if start is None:
        raise InputError(f'There is no amount yet for "{text.strip()}" to change. Give an amount.')
    return Decimal(plain(EXACT.fma(start, read_amount(parts[2], mark=mark), start)))


def read_relative(text: str, before: Decimal | None, unit: Unit, mark: Mark | None) -> Decimal:
    """An amount, a change such as +10%, or a share of the amount `before` such as 80%."""
    if (changed := read_change(text, before, unit, mark)) is not None:
        return changed
    number = read_amount(text, unit, mark)
    if "%" not in text:
        return number
    if before is None:
        raise InputError(f'There is no amount for "{text.strip()}" to be a share of. Give an amount.')
    return Decimal(plain(EXACT.multiply(before, number)))


def read_field(text: str, unit: Unit, mark: Mark) -> Decimal | None:
    """From a field of the window, which shows the unit: among percentages, 18 is 18%. None if it is empty."""
    if not text.strip():
        return None
    try:
        return read_amount(f"{text.strip().removesuffix('%')}%" if unit.percent else text, unit, mark)
    except InputError:
        raise InputError(f'"{text.strip()}" is not a number. Correct it, or leave it empty.') from None


def write_field(value: Decimal | None, unit: Unit, mark: Mark) -> str:
    """Text that `read_field` reads as this value."""
    if value is None:
        return ""
    return f"{write_cell(value.scaleb(2, EXACT), mark)}%" if unit.percent else write_cell(value, mark)


def read_share(text: str, mark: Mark | None = "point") -> Decimal:
    """From 0 to 1, written as 3% or 0.03. A bare 1 could mean 1% or 100%."""
    share = any_reading(text, mark)
    if share is None or not 0 <= share <= 1 or (share == 1 and "%" not in text):
        raise InputError(f'"{text.strip()}" must be a percentage from 0% to 100%, such as 20%.')
    return share


def percent(share: float | Decimal, rounding: str = ROUND_HALF_EVEN, digits: int = 2) -> str:
    """To a few digits, but never rounded to none or all. A bound is rounded to the side on which it still holds."""
    hundredths = Decimal(f"{100 * share:.12g}")
    shown = Context(prec=max(digits, hundredths.adjusted() + 1), rounding=rounding).plus(hundredths)
    if shown == 100 != hundredths and rounding == ROUND_HALF_EVEN:
        return percent(share, rounding, digits + 1) if digits < 5 else "100%"
    return f"{readable(shown)}%"


def percent_at_most(share: float) -> str:
    return percent(share, ROUND_CEILING)


def whole_percent(share: float) -> str:
    """For a column of shares. Never rounded to none or all."""
    return "<1%" if 0 < share < 0.01 else ">99%" if 0.99 < share < 1 else f"{share:.0%}"
