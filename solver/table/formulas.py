"""Columns that are calculated from others, as text: 0.5*[Jobs] + [Homes] / ([Cost] + 10). It is parsed, never run."""

import operator
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal
from fractions import Fraction
from functools import cached_property
from typing import TypeVar

from solver.errors import InputError
from solver.table.columns import Column, Combined, Kind, Reading, Terms
from solver.table.table import Table
from solver.text.decimals import EXACT, LARGEST_EXPONENT, Exact, plain
from solver.text.numbers import any_reading, is_ambiguous
from solver.text.units import Unit

MOST_NESTING = 20
MOST_PRODUCTS = 100  # multiplications and divisions, unless it is a weighted sum
_QUOTIENT_STEP = Decimal("1e-6")
_EXAMPLE = "Write it like 0.5*[Jobs] + [Homes] / ([Cost] + 10)."
# A name may hold brackets of its own.
_TOKEN = re.compile(
    r"\s*(?:\[(?P<name>(?:[^][]|\[[^][]*\])+)\]|(?P<number>[\d.,]+(?:[eE][-+]?\d+)?(?:\s*%)?)|(?P<sign>[-−+*×/÷()]))"
)
_SIGNS = str.maketrans("−×÷", "-*/")
_OPERATIONS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
_DIVIDES_BY_0, _OUT_OF_RANGE = "it divides by 0", "the result is out of range"
T = TypeVar("T")


@dataclass(frozen=True)
class Formula(Kind):
    """Any arithmetic on columns. It is exact, but that one with a division is rounded, once, to 6 decimals."""

    tokens: tuple[str, ...]  # signs, plain decimals, and column ids between square brackets

    calculated = True

    @cached_property
    def steps(self) -> list[str]:
        """The tokens in postfix order. Raises InputError if they are no formula."""
        return _Parser(self.tokens).steps

    @property
    def parts(self) -> tuple[int, ...]:
        return tuple(dict.fromkeys(int(token[1:-1]) for token in self.tokens if token[0] == "["))

    def read(self, table: Table, column: Column) -> Sequence[Reading]:
        constants = {step: Fraction(Decimal(step)) for step in self.steps if step[-1].isdigit()}
        readings = {part: table.readings(part) for part in self.parts}

        def of_row(at: int) -> Reading:
            known = dict(constants)
            for part, values in readings.items():
                if isinstance(value := values[at], str):
                    return f'it needs a number in "{table.column(part).name}"'
                known[f"[{part}]"] = Fraction(value)
            try:
                return self._decimal(_worked_out(self.steps, known.__getitem__, lambda op, a, b: _OPERATIONS[op](a, b)))
            except ZeroDivisionError:
                return _DIVIDES_BY_0

        return [of_row(at) for at in range(len(table.rows))]

    def _decimal(self, result: Fraction) -> Reading:
        value = EXACT.divide(result.numerator, result.denominator)
        if "/" in self.tokens and value.adjusted() <= LARGEST_EXPONENT:
            value = value.quantize(_QUOTIENT_STEP, ROUND_HALF_UP, EXACT)
        return _OUT_OF_RANGE if value and abs(value.adjusted()) > LARGEST_EXPONENT else Exact(plain(value))

    def is_own_fault(self, reason: str) -> bool:
        return reason in (_DIVIDES_BY_0, _OUT_OF_RANGE)

    def unit(self, table: Table, column: Column) -> Unit:
        """That of a price, where it is multiplied by a bare quantity or a percentage."""
        units = {unit for unit in map(table.unit, self.parts) if unit and not unit.percent}
        return units.pop() if len(units) == 1 and "/" not in self.tokens else Unit()


class _Parser:
    def __init__(self, tokens: Sequence[str]) -> None:
        self._waiting = ["", *reversed(tokens)]
        self.steps: list[str] = []
        self._sum(0)
        if self._waiting != [""]:
            closing = self._waiting[-1] == ")"
            raise InputError(f"The formula lacks {'a (' if closing else 'a sign between two parts'}. {_EXAMPLE}")

    def _sum(self, depth: int) -> None:
        if depth > MOST_NESTING:
            raise InputError(f"The formula nests over {MOST_NESTING} parentheses. Make a column for a part of it.")
        self._product(depth)
        while self._waiting[-1] in ("+", "-"):
            sign = self._waiting.pop()
            self._product(depth)
            self.steps.append(sign)

    def _product(self, depth: int) -> None:
        self._factor(depth)
        while self._waiting[-1] in ("*", "/"):
            sign = self._waiting.pop()
            self._factor(depth)
            self.steps.append(sign)

    def _factor(self, depth: int) -> None:
        negative = False
        while (token := self._waiting.pop()) in ("+", "-"):
            negative ^= token == "-"
        if token == "(":
            self._sum(depth + 1)
            if self._waiting.pop() != ")":
                raise InputError(f"The formula lacks a ). {_EXAMPLE}")
        elif re.fullmatch(r"\[\d{1,20}\]|\d{1,120}(\.\d{1,120})?", token):
            self.steps.append(token)
        else:
            place = f"before {token}" if token else "at its end"
            raise InputError(f"The formula lacks a column or a number {place}. {_EXAMPLE}")
        self.steps += ["-1", "*"] * negative


def _worked_out(steps: Sequence[str], value_of: Callable[[str], T], apply: Callable[[str, T, T], T]) -> T:
    stack: list[T] = []
    for step in steps:
        if step in _OPERATIONS:
            second = stack.pop()
            stack.append(apply(step, stack.pop(), second))
        else:
            stack.append(value_of(step))
    return stack[0]


_Weights = dict[str, Decimal] | None  # by column token, with a constant under ""; None unless it is linear


def _weights_of(step: str) -> _Weights:
    return {step: Decimal(1)} if step[0] == "[" else {"": Decimal(step)}


def _joined_weights(sign: str, first: _Weights, second: _Weights) -> _Weights:
    if first is None or second is None or sign == "/":
        return None
    if sign == "*":
        constant, rest = (first, second) if list(first) == [""] else (second, first)
        if list(constant) != [""]:
            return None
        weights = {key: EXACT.multiply(constant[""], weight) for key, weight in rest.items()}
        return weights if all(abs(weight.adjusted()) <= LARGEST_EXPONENT for weight in weights.values()) else None
    add = EXACT.add if sign == "+" else EXACT.subtract
    return first | {key: add(first.get(key, 0), weight) for key, weight in second.items()}


def read_formula(table: Table, text: str) -> Combined | Formula:
    """A weighted sum where it is one. A column that is named twice in that gets the sum of its weights."""
    tokens = tuple(_tokens(table, text.strip()))
    weights = _worked_out(_Parser(tokens).steps, _weights_of, _joined_weights)
    if weights and "" not in weights:
        return Combined(tuple((int(token[1:-1]), plain(weight)) for token, weight in weights.items()))
    return checked_formula(tokens)


def checked_formula(tokens: tuple[str, ...]) -> Formula:
    formula = Formula(tokens)
    if formula.steps and tokens.count("*") + tokens.count("/") > MOST_PRODUCTS:
        raise InputError(f"The formula has over {MOST_PRODUCTS} products and quotients. Make a column for a part.")
    return formula


def _tokens(table: Table, text: str) -> Iterator[str]:
    at, after_number = 0, False
    while at < len(text):
        token = _TOKEN.match(text, at)
        if token is None:
            rest = text[at:].strip()[:40]
            raise InputError(f'"{rest}" is not a formula. Put each column between square brackets. {_EXAMPLE}')
        if token["name"]:
            yield from ("*",) * after_number  # as in 2 [Jobs]
            yield f"[{table.find_column(token['name'])}]"
        else:
            yield plain(_constant(token["number"])) if token["number"] else token["sign"].translate(_SIGNS)
        at, after_number = token.end(), bool(token["number"])


def _constant(text: str) -> Decimal:
    number = any_reading(text)
    if number is None or ("," in text and is_ambiguous(text)):
        raise InputError(f'The number "{text.strip()}" is not clear. Write it like 1250 or 0.25.')
    return number


def write_terms(table: Table, terms: Terms) -> str:
    words = []
    for column, weight in terms:
        size = weight.removeprefix("-")
        words += ["+" if size == weight else "-", f"{'' if size == '1' else size + '*'}[{table.column(column).name}]"]
    return " ".join(words).removeprefix("+ ")


def write_formula(table: Table, kind: Kind) -> str:
    """What `read_formula` reads as this kind; empty for a kind that has no formula."""
    if not isinstance(kind, Formula):
        return write_terms(table, kind.terms) if isinstance(kind, Combined) else ""
    written = {f"[{part}]": f"[{table.column(part).name}]" for part in kind.parts}
    written |= {sign: f" {sign} " for sign in _OPERATIONS}
    return "".join(written.get(token, token) for token in kind.tokens).strip()
