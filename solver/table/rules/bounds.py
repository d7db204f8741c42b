"""The bounds of a limit: as typed, as stored, as amounts, and in words."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import TYPE_CHECKING

from solver.errors import InputError
from solver.rules import between
from solver.table.columns import typed_unit
from solver.table.sharing import WHOLE, Sharing
from solver.text.amounts import read_amount
from solver.text.decimals import EXACT, Exact, plain
from solver.text.numbers import Mark, any_reading, write_cell
from solver.text.units import Unit

if TYPE_CHECKING:
    from solver.table.table import Table

Bound = str | None  # a plain decimal, or with a closing % that share of the budget
_PERCENT = Unit(suffix="%")


class NoBudgetToShare(InputError):
    def __init__(self, share: str) -> None:
        super().__init__(f"A rule asks for {share} of the budget, and there is none. Give a budget, or an amount.")


def is_share(bound: Bound) -> bool:
    return bound is not None and bound.endswith("%")


def amount_of(bound: Bound, table: Table) -> Decimal | None:
    if bound is None or not is_share(bound):
        return None if bound is None else Decimal(bound)
    if table.budget_amount is None:
        raise NoBudgetToShare(bound)
    return Exact(EXACT.multiply(table.budget_amount, Decimal(bound[:-1])).scaleb(-2, EXACT))


def read_bound(table: Table, column: int | None, text: str, mark: Mark | None) -> Bound:
    """None for an empty text. On the cost, a percentage is a share of the budget."""
    if not text.strip():
        return None
    number = read_amount(text, table.unit(column), mark)
    if number is None:
        raise InputError(f'"{text.strip()}" is not a number. Correct it, or leave it empty for no limit.')
    if column is not None and column == table.cost_column and typed_unit(text).percent:
        return f"{plain(number.scaleb(2))}%"
    return plain(number)


def read_range(table: Table, column: int | None, low: str, high: str) -> tuple[Bound, Bound]:
    """A lower and an upper bound, as typed in the window."""
    least, most = (read_bound(table, column, text, table.decimal) for text in (low, high))
    if least and most and is_share(least) == is_share(most) and Decimal(least.rstrip("%")) > Decimal(most.rstrip("%")):
        raise InputError(f"The lower limit, {low.strip()}, is above the upper one. Swap them.")
    return least, most


def write_bound(table: Table, column: int | None, bound: Bound) -> str:
    """Text that `read_range` reads as this bound."""
    if bound is None:
        return ""
    if is_share(bound):
        return f"{write_cell(Decimal(bound[:-1]), table.decimal)}%"
    if column != table.cost_column and table.unit(column).percent:
        return f"{write_cell(Decimal(bound).scaleb(2), table.decimal)}%"
    return write_cell(Decimal(bound), table.decimal)


def doubt_about(table: Table, column: int | None, text: str, mark: Mark | None) -> str:
    """A remark where a percent sign, or the lack of one, may not mean what was intended."""
    number = any_reading(text, mark)
    if number is None or column is None or column == table.cost_column:
        return ""
    name, typed, held = table.column(column).name, typed_unit(text).percent, table.unit(column).percent
    if typed and not held:
        return (
            f'"{name}" holds no percentages, so {text.strip()} is read as {table.unit(column).show(number)}. '
            "A percentage is a share of the budget only in a limit on the cost."
        )
    if held and not typed and abs(number) > 1:
        return f'"{name}" holds percentages, so {text.strip()} is read as {_PERCENT.show(number)}.'
    return ""


def bounds_in_words(least: Bound, most: Bound, table: Table, unit: Unit) -> str:
    def words(bound: str) -> str:
        if not is_share(bound):
            return unit.show(Decimal(bound))
        amount = None if table.budget_amount is None else amount_of(bound, table)
        return f"{bound} of the budget" + ("" if amount is None else f" ({unit.show(amount)})")

    return between(least, most, words)


@dataclass(frozen=True)
class Band:
    """The bounds on some items, as amounts."""

    title: str
    name: str  # in the solver's rule
    items: Sequence[int]
    least: Decimal | None
    most: Decimal | None
    unit: Unit
    sharing: Sharing = WHOLE

    def amounts(self, values: Sequence[Decimal]) -> dict[int, Decimal]:
        """What each of its items uses of it, times the sharing's factor. `values` has one for every item."""
        return {item: self.sharing.scaled(item, values[item]) for item in self.items}

    @property
    def words(self) -> str:
        return between(self.least, self.most, self.unit.show)


@dataclass(frozen=True)
class Use:
    """How much of a limit a portfolio uses. `used` is None for the mean of no projects."""

    title: str
    used: Decimal | None
    least: Decimal | None
    most: Decimal | None
    unit: Unit
    is_mean: bool = False

    @property
    def used_words(self) -> str:
        return "none chosen" if self.used is None else self.unit.show(self.used, digits=4 if self.is_mean else None)

    @property
    def bounds_words(self) -> str:
        return between(self.least, self.most, self.unit.show)

    def __str__(self) -> str:
        return f"{self.title}: {self.used_words} ({self.bounds_words})"
