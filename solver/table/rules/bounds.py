"""The bounds of a limit: as typed, as stored, as amounts, and in words."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import TYPE_CHECKING, Literal

from solver.errors import InputError
from solver.rules import between
from solver.table.columns import typed_unit
from solver.table.sharing import WHOLE, Sharing
from solver.text.amounts import read_amount, read_field, write_field
from solver.text.decimals import EXACT, Exact, plain
from solver.text.numbers import Mark, any_reading, write_cell
from solver.text.units import Unit

if TYPE_CHECKING:
    from solver.table.table import Table
    from solver.table.ways import Ways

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
    return _bound(table, column, text, read_amount(text, table.unit(column), mark)) if text.strip() else None


def _bound(table: Table, column: int | None, text: str, number: Decimal | None) -> Bound:
    if number is not None and column is not None and column == table.cost_column and typed_unit(text).percent:
        return f"{plain(number.scaleb(2))}%"
    return None if number is None else plain(number)


def read_range(table: Table, column: int | None, low: str, high: str) -> tuple[Bound, Bound]:
    """A lower and an upper bound, as typed in fields of the window."""
    unit = table.unit(column)
    least, most = (_bound(table, column, text, read_field(text, unit, table.decimal)) for text in (low, high))
    if least and most and is_share(least) == is_share(most) and Decimal(least.rstrip("%")) > Decimal(most.rstrip("%")):
        raise InputError(f"The lower limit, {low.strip()}, is above the upper one. Swap them.")
    return least, most


def write_bound(table: Table, column: int | None, bound: Bound) -> str:
    """Text that `read_range` reads as this bound."""
    if bound is not None and is_share(bound):
        return f"{write_cell(Decimal(bound[:-1]), table.decimal)}%"
    return write_field(None if bound is None else Decimal(bound), table.unit(column), table.decimal)


def doubt_about(table: Table, column: int | None, text: str, mark: Mark | None, in_field: bool = True) -> str:
    """A remark where a percent sign may not mean what was intended, or outside a field the lack of one."""
    number = any_reading(text, mark)
    if number is None or column is None or column == table.cost_column:
        return ""
    name, typed, held = table.column(column).name, typed_unit(text).percent, table.unit(column).percent
    if typed and not held:
        return (
            f'"{name}" holds no percentages, so {text.strip()} is read as {table.unit(column).show(number)}. '
            "A percentage is a share of the budget only in a limit on the cost."
        )
    if held and not typed and not in_field and abs(number) > 1:
        return (
            f'"{name}" holds percentages, so {text.strip()} is read as {_PERCENT.show(number)}. '
            f"If you mean {text.strip()}%, write that."
        )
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
    """The bounds on some projects, as amounts."""

    title: str
    name: str  # in the solver's rule
    items: Sequence[int]
    least: Decimal | None
    most: Decimal | None
    unit: Unit
    sharing: Sharing = WHOLE

    def amounts(self, ways: Ways, column: int) -> dict[int, Decimal]:
        """What each item uses of it, times the sharing's factor."""
        values = ways.values(column)
        amounts = {item: values[item] for item in ways.with_extras(self.items)}
        if ways.has_constant and len(self.items) == ways.projects and values[-1]:
            return amounts | {ways.size - 1: values[-1]}  # a count of changes, which is never shared
        if not self.sharing.weights:
            return amounts
        return {item: self.sharing.scaled(int(ways.owner[item]), amount) for item, amount in amounts.items()}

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
    kind: Literal["fund", "year", "limit"] = "limit"

    @property
    def broken(self) -> bool:
        if self.used is None:
            return False
        return (self.least is not None and self.used < self.least) or (self.most is not None and self.used > self.most)

    @property
    def used_words(self) -> str:
        return "none chosen" if self.used is None else self.unit.show(self.used, digits=4 if self.is_mean else None)

    @property
    def bounds_words(self) -> str:
        return between(self.least, self.most, self.unit.show)

    def __str__(self) -> str:
        return f"{self.title}: {self.used_words} ({self.bounds_words})"
