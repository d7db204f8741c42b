"""The kinds of column. Each says how its cells become numbers."""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import lru_cache
from itertools import islice
from typing import TYPE_CHECKING

from solver.text.amounts import in_unit, magnitude_of
from solver.text.decimals import EXACT, Exact
from solver.text.names import fold
from solver.text.numbers import Mark, currency_of, is_missing, is_number, read_cell, yes_or_no
from solver.text.units import Unit

if TYPE_CHECKING:
    from solver.table.table import Table

Reading = Decimal | str  # the number, or the reason why there is none
Scale = tuple[tuple[str, str], ...]  # each word, and its number as a plain decimal
Terms = tuple[tuple[int, str], ...]  # each column id, and its weight as a plain decimal

ZERO = Exact(0)
_UNIT_SAMPLE = 40
# Whole columns of numbers that need no cleaning or rounding, as most are.
_WHOLE = re.compile(r"(?:[0-9]{1,15}\0)++")
_PLAIN = re.compile(r"(?:[0-9]{1,9}(?:\.[0-9]{1,6})?\0)++")


class Kind(ABC):
    calculated = False  # if so, its own cells stay empty

    @property
    def parts(self) -> tuple[int, ...]:
        """The columns that this one is calculated from."""
        return ()

    @abstractmethod
    def read(self, table: Table, column: Column) -> Sequence[Reading]:
        """A reading for every row."""

    def unit(self, table: Table, column: Column) -> Unit:
        """The unit of a column that was given none."""
        return Unit()

    def is_own_fault(self, reason: str) -> bool:
        """Whether a calculated cell lacks its number though its parts have theirs."""
        return False


@dataclass(frozen=True)
class Numbers(Kind):
    def read(self, table: Table, column: Column) -> Sequence[Reading]:
        return _numbers(tuple(table.texts(column.id)), column.decimal, column.unit)

    def unit(self, table: Table, column: Column) -> Unit:
        """The currency or percent sign that is typed in its first cells, if they agree on one."""
        position = table.column_at[column.id]
        sample = list(islice(filter(None, (row.cells[position] for row in table.rows)), _UNIT_SAMPLE))
        units = Counter(filter(None, map(typed_unit, sample)))
        if len({unit.prefix + unit.suffix for unit in units}) != 1:
            return Unit()
        ((unit, count),) = units.most_common(1)
        # Accountants put a currency on the first row alone, but one stray % does not make a column of percentages.
        return Unit() if unit.percent and 2 * count < sum(map(is_number, sample)) else unit


@lru_cache(maxsize=64)
def _numbers(texts: tuple[str, ...], mark: Mark | None, unit: Unit) -> Sequence[Reading]:
    """Kept by content, so that an edit reads only its own column again. A problem takes Exact numbers unchecked."""
    joined = "\0".join(texts) + "\0"
    if joined.count("\0") == len(texts) and (
        _WHOLE.fullmatch(joined) or (mark == "point" and _PLAIN.fullmatch(joined))
    ):
        return list(map(Exact, texts))
    readings = [read_cell(text, mark) for text in texts]
    if magnitude_of(unit):
        pairs = zip(readings, texts, strict=True)
        readings = [each if isinstance(each, str) else in_unit(each, text, unit) for each, text in pairs]
    return [reading if isinstance(reading, str) else Exact(reading) for reading in readings]


def typed_unit(text: str) -> Unit:
    """The currency or percent sign written with a number."""
    if not is_number(text):
        return Unit()
    if "%" in text or "％" in text:
        return Unit(suffix="%")
    currency = currency_of(text)
    after_digits = any(map(str.isdigit, text[: text.index(currency)]))
    return Unit(suffix=currency) if after_digits else Unit(prefix=currency)


@dataclass(frozen=True)
class YesNo(Kind):
    """Yes counts 1, and no or a blank 0."""

    def read(self, table: Table, column: Column) -> Sequence[Reading]:
        texts = table.texts(column.id)
        known = {text: self.reading(text) for text in set(texts)}
        return [known[text] for text in texts]

    @staticmethod
    def reading(text: str) -> Reading:
        answer = yes_or_no(text)
        return f"{quoted(text)} must be yes or no" if answer is None else Decimal(answer)


@dataclass(frozen=True)
class Rating(Kind):
    """Words that stand for numbers, in any letter case."""

    scale: Scale

    def read(self, table: Table, column: Column) -> Sequence[Reading]:
        # "0" is what a blank becomes when blanks are taken as zero.
        numbers = {"0": ZERO} | {fold(word): Exact(number) for word, number in self.scale}
        texts = table.texts(column.id)
        known = {text: numbers.get(fold(text), self._reason(text)) for text in set(texts)}
        return [known[text] for text in texts]

    @staticmethod
    def _reason(text: str) -> str:
        if not text.strip():
            return "the rating is missing"
        return f"{quoted(text)} {'stands for a missing rating' if is_missing(text) else 'is not on the rating scale'}"


@dataclass(frozen=True)
class Combined(Kind):
    """A weighted sum of other columns, with no rounding."""

    terms: Terms

    calculated = True

    @property
    def parts(self) -> tuple[int, ...]:
        return tuple(part for part, _ in self.terms)

    def read(self, table: Table, column: Column) -> Sequence[Reading]:
        sums: list[Reading] = [ZERO] * len(table.rows)
        for part, weight in self.terms:
            factor, lack = Decimal(weight), f'it needs a number in "{table.column(part).name}"'
            for at, (so_far, value) in enumerate(zip(sums, table.readings(part), strict=True)):
                if isinstance(so_far, Decimal):
                    sums[at] = lack if isinstance(value, str) else Exact(EXACT.fma(factor, value, so_far))
        return sums

    def unit(self, table: Table, column: Column) -> Unit:
        """The one that its parts share, empty ones aside."""
        units = {table.unit(part) for part in self.parts if table.unit(part) or not table.is_empty(part)}
        return units.pop() if len(units) == 1 else Unit()

    def without(self, part: int) -> Kind:
        """What it becomes when one of its parts is deleted."""
        rest = tuple(term for term in self.terms if term[0] != part)
        return Combined(rest) if rest else Numbers()


@dataclass(frozen=True)
class ProjectCount(Kind):
    """1 for every project, so that its total is the number that are funded. It is never shared, and has no error."""

    calculated = True

    def read(self, table: Table, column: Column) -> Sequence[Reading]:
        return [Exact(1)] * len(table.rows)


@dataclass(frozen=True)
class ChangeCount(ProjectCount):
    """Its total is the number of changes from the current plan. A cell shows whether funding its project is one."""

    def read(self, table: Table, column: Column) -> Sequence[Reading]:
        current = set(table.current)
        return [Exact(row.id not in current) for row in table.rows]


@dataclass(frozen=True)
class Column:
    id: int
    name: str
    decimal: Mark | None = "point"  # None while the file leaves it open
    unit: Unit = field(default_factory=Unit)  # as the file or the user gave it; see Project.unit
    kind: Kind = field(default_factory=Numbers)
    split: bool = False  # whether a cell may list several groups


def quoted(text: str) -> str:
    """A cell's text for a message."""
    return f'"{" ".join(text.split())[:40]}"'
