"""Reads an amount in its column's unit, so that $9M among thousands of dollars is 9,000."""

import re
from decimal import Decimal
from functools import lru_cache

from solver.text.decimals import EXACT
from solver.text.numbers import Mark, any_reading, currency_of
from solver.text.units import Unit

_LETTER_AFTER_NUMBER = re.compile(r"[^\W\d]\D*$")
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


def read_amount(text: str, unit: Unit, mark: Mark | None) -> Decimal | None:
    """It may be written with the unit, as the window shows it."""
    for typed in (text, text.strip().removeprefix(unit.prefix).removesuffix(unit.suffix)):
        if (number := any_reading(typed, mark)) is not None:
            return in_unit(number, typed, unit)
    return None
