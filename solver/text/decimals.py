"""Exact decimals: taking them in, scaling a column of them to integers, and writing them out."""

import math
import numbers
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context, Decimal, InvalidOperation
from functools import reduce
from itertools import repeat

import numpy as np

from solver.errors import InputError

Number = int | float | str | Decimal

LARGEST_EXPONENT = 100
LARGEST_TOTAL = 2**63 - 2
_SPREADSHEET = Context(prec=15)
# Wide enough that no sum of accepted numbers is rounded.
EXACT = Context(prec=2 * LARGEST_EXPONENT + 40)


class Exact(Decimal):
    """A number that was already checked, or calculated exactly. It keeps every digit."""


def to_decimal(number: Number, where: str) -> Decimal:
    """Read a number as spreadsheets do, to 15 significant digits. Whole numbers keep every digit."""
    if type(number) is Exact:
        return number
    try:
        whole = not isinstance(number, Decimal | str) and isinstance(number, numbers.Integral)
        value = Decimal(int(number) if whole else str(number))
    except InvalidOperation:
        raise InputError(f"{where}: {number!r} is not a number.") from None
    if not value.is_finite():
        raise InputError(f"{where}: {number!r} is not a finite number.")
    if not value:
        return Decimal(0)
    if abs(value.adjusted()) > LARGEST_EXPONENT:
        raise InputError(f"{where}: {value:.3e} is out of range. Use sizes from 1e-100 to 1e100.")
    return value if value.as_tuple().exponent == 0 else _SPREADSHEET.plus(value)


def total(values: Iterable[Decimal]) -> Decimal:
    """Add without rounding."""
    return reduce(EXACT.add, values, Decimal(0))


def most_places(values: Iterable[Decimal]) -> int:
    """The most decimals that any is written with, which are those of their exact sum."""
    return -int(total(values).as_tuple().exponent)


def plain(value: Decimal) -> str:
    """Every digit, with no exponent and no separators: text that reads back exactly."""
    return f"{value.normalize(EXACT):f}" if value else "0"


def readable(value: Decimal | float, digits: int | None = None) -> str:
    """With thousands separators. `digits` shortens the decimals, never the whole part."""
    number = value if isinstance(value, Decimal) else Decimal(f"{value:.15g}")
    if digits is not None and number:
        places = max(0, digits - number.adjusted() - 1)
        number = number.quantize(Decimal(1).scaleb(-places), context=EXACT)
    return f"{number.normalize(EXACT):,f}" if number else "0"


@dataclass(frozen=True)
class Scaled:
    """A column as 64-bit integers, each counting steps of 10**exponent."""

    steps: np.ndarray
    exponent: int
    rounded: bool

    def decimal(self, steps: int) -> Decimal:
        return Decimal(plain(Decimal(int(steps)).scaleb(self.exponent, EXACT)))

    def floor(self, value: Decimal) -> int:
        return _in_steps(value, self.exponent, ROUND_FLOOR)

    def ceiling(self, value: Decimal) -> int:
        return _in_steps(value, self.exponent, ROUND_CEILING)


def scale(values: Sequence[Decimal], *, round_up: bool = False) -> Scaled:
    """Scale by the column's own power of ten, or round to the finest step whose total fits 64 bits."""
    whole, exact = _as_integers(values)
    if sum(map(abs, whole)) <= LARGEST_TOTAL:
        return Scaled(np.array(whole, np.int64), exact, rounded=False)
    exponent = max(exact + 1, max(value.adjusted() for value in values if value) - 19)
    while True:
        steps = [_in_steps(v, exponent, ROUND_CEILING if round_up else ROUND_HALF_EVEN) for v in values]
        if sum(map(abs, steps)) <= LARGEST_TOTAL:
            return Scaled(np.array(steps, np.int64), exponent, rounded=True)
        exponent += 1


def _as_integers(values: Sequence[Decimal]) -> tuple[list[int], int]:
    """In steps of the largest power of ten that divides them all, and its exponent."""
    exponent = -most_places(values)
    whole = list(map(int, map(EXACT.scaleb, values, repeat(Decimal(-exponent))) if exponent else values))
    divisor = str(math.gcd(*whole))
    if divisor == "0":
        return whole, 0
    zeros = len(divisor) - len(divisor.rstrip("0"))
    return [number // 10**zeros for number in whole] if zeros else whole, exponent + zeros


def _in_steps(value: Decimal, exponent: int, rounding: str) -> int:
    return int(value.scaleb(-exponent, EXACT).to_integral_value(rounding))
