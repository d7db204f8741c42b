"""Format version 1's fingerprint, rebuilt from the table as that version's solver laid it out. Frozen.

Only the reading of a cell is today's. Where that has been corrected since, the old front is for wrong numbers,
and rightly fails to match.
"""

import hashlib
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context, Decimal
from functools import cached_property

import numpy as np

from solver.errors import InputError
from solver.text.decimals import to_decimal
from solver.text.numbers import Mark, any_reading, read_cell

_WIDE = Context(prec=240)
_ONE = Decimal(1)
Amounts = dict[int, Decimal]  # by item
Limit = tuple[Amounts, Decimal]


@dataclass(frozen=True)
class _Column:
    id: int
    decimal: Mark | None = "point"


@dataclass(frozen=True)
class _Row:
    id: int
    cells: tuple[str, ...]
    enabled: bool = True


@dataclass(frozen=True)
class _Criterion:
    column: int
    sense: str
    enabled: bool = True


@dataclass(frozen=True)
class _Rule:
    kind: str
    rows: tuple[int, ...] = ()
    column: int | None = None
    group: int | None = None
    at_least: str | None = None
    at_most: str | None = None
    enabled: bool = True


@dataclass(frozen=True)
class Table:
    columns: tuple[_Column, ...]
    rows: tuple[_Row, ...]
    cost_column: int | None = None
    criteria: tuple[_Criterion, ...] = ()
    budget: str = ""
    decimal: Mark = "point"
    rules: tuple[_Rule, ...] = ()

    @cached_property
    def active_rows(self) -> list[_Row]:
        return [row for row in self.rows if row.enabled and "".join(row.cells).strip()]

    @cached_property
    def item_at(self) -> dict[int, int]:
        return {row.id: item for item, row in enumerate(self.active_rows)}

    def texts(self, column: int | None) -> list[str]:
        position = [each.id for each in self.columns].index(column)  # type: ignore[arg-type]
        return [row.cells[position] for row in self.active_rows]

    def numbers(self, column: int | None) -> list[Decimal]:
        mark = next((each.decimal for each in self.columns if each.id == column), None)
        return [to_decimal(read_cell(text, mark), "") for text in self.texts(column)]


def fingerprint(table: Table) -> str | None:
    """None for a table that posed no problem."""
    try:
        arrays = _arrays(table)
    except (InputError, ValueError, IndexError):
        return None
    digest = hashlib.sha256()
    for part in arrays:
        digest.update(f"{part.shape}".encode() + part.astype("<i8").tobytes())
    return digest.hexdigest()


def _arrays(table: Table) -> list[np.ndarray]:
    """The gains, the uses and limits with the budget first, the signs, and the exponents."""
    criteria = [criterion for criterion in table.criteria if criterion.enabled]
    signs = np.array([1 if criterion.sense == "max" else -1 for criterion in criteria])
    scaled = [_scaled(table.numbers(criterion.column), ROUND_HALF_EVEN) for criterion in criteria]
    budget = to_decimal(str(any_reading(table.budget, table.decimal)), "")
    rows = [(dict(enumerate(table.numbers(table.cost_column))), budget)]
    rows += [row for rule in table.rules if rule.enabled for row in _rows(table, rule)]
    uses, limits, exponents = np.zeros((len(table.active_rows), len(rows)), np.int64), [], []
    for at, (amounts, most) in enumerate(rows):
        steps, exponent = _scaled(list(amounts.values()), ROUND_CEILING)
        uses[list(amounts), at] = steps
        lowest, highest = sum(step for step in steps if step < 0), sum(step for step in steps if step > 0)
        limits.append(max(lowest - 1, min(highest, _steps(most, exponent, ROUND_FLOOR))))
        exponents.append(exponent)
    gains = np.column_stack([np.array(steps, np.int64) for steps, _ in scaled]) * signs
    return [gains, uses, np.array(limits), signs, np.array([*(exponent for _, exponent in scaled), exponents[0]])]


def _rows(table: Table, rule: _Rule) -> Iterator[Limit]:
    if rule.kind not in ("limit", "count"):
        yield from _item_rows(table, rule)
        return
    values = [_ONE] * len(table.active_rows) if rule.column is None else table.numbers(rule.column)
    texts = ["all"] * len(values) if rule.group is None else table.texts(rule.group)
    keys = [" ".join(unicodedata.normalize("NFC", text).casefold().split()) for text in texts]
    for group in filter(None, dict.fromkeys(keys)):
        amounts = {item: value for item, value in enumerate(values) if keys[item] == group}
        if rule.at_most is not None:
            yield amounts, to_decimal(rule.at_most, "")
        if rule.at_least is not None:
            negated = {item: value.copy_negate() for item, value in amounts.items()}
            yield negated, to_decimal(rule.at_least, "").copy_negate()


def _item_rows(table: Table, rule: _Rule) -> list[Limit]:
    items = [table.item_at[row] for row in rule.rows if row in table.item_at]
    if rule.kind == "at_most_one":
        return [(dict.fromkeys(items, _ONE), _ONE)] if len(items) > 1 else []
    if rule.kind == "exclude" or len(items) < len(rule.rows):
        stranded = rule.kind != "requires" or rule.rows[0] in table.item_at
        return [({item: _ONE}, Decimal(0)) for item in items if stranded]
    if rule.kind == "include":
        return [({items[0]: -_ONE}, -_ONE)]
    others = items[1:] if rule.kind == "requires" else [*items[1:], items[0]]
    return [({item: _ONE, other: -_ONE}, Decimal(0)) for item, other in zip(items, others, strict=False)]


def _scaled(values: list[Decimal], rounding: str) -> tuple[list[int], int]:
    given = [value.normalize(_WIDE) for value in values if value]
    finest = min((int(value.as_tuple().exponent) for value in given), default=0)
    exponent = max(finest, max((value.adjusted() for value in given), default=0) - 19)
    while sum(map(abs, steps := [_steps(value, exponent, rounding) for value in values])) > 2**63 - 2:
        exponent += 1
    return steps, exponent


def _steps(value: Decimal, exponent: int, rounding: str) -> int:
    return int(value.scaleb(-exponent, _WIDE).to_integral_value(rounding))
