"""Conditions on the rows to keep, as text: Year=2027|2028, Status!=Withdrawn, Cost<=1M."""

import difflib
import operator
import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from solver.errors import InputError
from solver.importing.formats.grid import ACCOUNTING_ZERO
from solver.importing.notices import CurableError, Notice
from solver.table.columns import quoted
from solver.text import names
from solver.text.amounts import in_unit, read_amount
from solver.text.numbers import Mark, any_reading, is_ambiguous, read_cell
from solver.text.units import Unit

_ORDERS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_SIGN = re.compile(r"!=|<>|<=|>=|==|[=<>≠≤≥]")
_SAME = {"<>": "!=", "≠": "!=", "==": "=", "≤": "<=", "≥": ">="}
_DATE = re.compile(r"\d{4}-\d\d-\d\d\b")
SIGN_WORDS = {"=": "is", "!=": "is not", "<": "is under", "<=": "is at most", ">": "is over", ">=": "is at least"}


@dataclass(frozen=True)
class Condition:
    column: str
    sign: str  # one of SIGN_WORDS
    values: tuple[str, ...]

    def __str__(self) -> str:
        """What `read_condition` reads."""
        return self.column + self.sign + "|".join(re.sub(r"([\\|])", r"\\\1", value) for value in self.values)

    @property
    def words(self) -> str:
        shown = [value or "blank" for value in self.values]
        shown[3:] = [f"{len(shown) - 3:,} more"] if len(shown) > 4 else shown[3:]
        return f"{self.column} {SIGN_WORDS[self.sign]} {' or '.join(shown)}"

    def met_by(self, texts: Collection[str], mark: Mark | None, unit: Unit) -> tuple[set[str], set[str]]:
        """Of a column's different texts, those that meet it, and those that cannot be compared with its bound."""
        if self.sign in _ORDERS:
            return self._in_range(texts, mark, unit)
        equal = {text for found in self._equal(texts, mark).values() for text in found}
        return equal if self.sign == "=" else set(texts) - equal, set()

    def _equal(self, texts: Collection[str], mark: Mark | None) -> dict[str, list[str]]:
        """For each value the texts that are like it, or else those that are the same number."""
        by_key: dict[str, list[str]] = {}
        for text in texts:
            by_key.setdefault(names.fold(text), []).append(text)
        equal = {value: by_key.get(names.fold(value), []) for value in self.values}
        for value in self.values:
            if not equal[value] and (number := any_reading(value, mark)) is not None:
                equal[value] = [text for text in texts if any_reading(text, mark) == number]
        return equal

    def _in_range(self, texts: Collection[str], mark: Mark | None, unit: Unit) -> tuple[set[str], set[str]]:
        holds, value = _ORDERS[self.sign], "|".join(self.values)
        if _DATE.fullmatch(value):
            dates = {text for text in texts if _DATE.match(text)}
            return {text for text in dates if holds(text[:10], value)}, set(texts) - dates
        bound = read_amount(value, unit, "point" if mark == "point" else None)
        met, unread = set(), set()
        for text in texts:
            number = read_cell("0" if text == ACCOUNTING_ZERO else text, mark)
            if isinstance(number, str) and is_ambiguous(text):
                cures = "Say which with --decimal point or --decimal comma.", "Say which with Decimal mark."
                raise CurableError(f'Column "{self.column}": {number}.', *cures)
            if isinstance(number, str):
                unread.add(text)
            elif holds(in_unit(number, text, unit), bound):
                met.add(text)
        return met, unread

    def unknown_values(self, texts: Collection[str], mark: Mark | None) -> Iterator[Notice]:
        """A value that no row has may be mistyped."""
        for value, found in () if self.sign in _ORDERS else self._equal(texts, mark).items():
            if value and not found:
                some = list(islice(filter(None, texts), 2000))
                known = names.listing([*map(quoted, difflib.get_close_matches(value, some) or some)], most=6)
                yield Notice(f'No row has "{value}" as its "{self.column}", which holds {known}.', warning=True)


def read_condition(text: str, titles: Sequence[str]) -> Condition:
    """A title may hold a sign too, so the longest that fits is taken."""
    signs, known = list(_SIGN.finditer(text)), set(map(names.fold, titles))
    if not signs or not text[: signs[-1].start()].strip():
        raise InputError(f'Write the condition "{text}" as "COL=VALUE", or with != < <= > >=, in quotes.')
    sign = next((sign for sign in reversed(signs) if names.fold(text[: sign.start()]) in known), signs[0])
    column = titles[names.find(text[: sign.start()].strip(), titles, "column")] if titles else text[: sign.start()]
    values = re.findall(r"((?:\\[\\|]|[^|])*)\|", text[sign.end() :] + " |")
    return Condition(column, _SAME.get(sign[0], sign[0]), tuple(re.sub(r"\\([\\|])", r"\1", v).strip() for v in values))
