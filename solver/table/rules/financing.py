"""The rules that give a project several ways of being funded: funds, start years and levels. See `table.ways`."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import TYPE_CHECKING

import numpy as np

from solver.errors import InputError
from solver.rules import Linear, Row, Rule
from solver.table.columns import YesNo, quoted
from solver.table.funding import WHOLE, Way
from solver.table.rules.base import CellFault, TableRule, locked
from solver.table.rules.bounds import Use
from solver.table.way_words import delay_words, share_words
from solver.text.amounts import percent, read_share
from solver.text.decimals import plain, total
from solver.text.names import counted, fold, isolated, listing
from solver.text.numbers import Mark, any_reading, yes_or_no

if TYPE_CHECKING:
    from solver.table.table import Table


class AboutFunds(Linear):
    """A rule that depends on which fund pays."""


@dataclass(frozen=True)
class Fund:
    """Amounts are plain decimals. A condition is a column, and the values that it may hold, as A|B."""

    name: str
    amount: str | None = None
    yearly: tuple[tuple[int, str], ...] = ()  # by column
    conditions: tuple[tuple[int, str], ...] = ()

    @property
    def size(self) -> Decimal:
        return total(Decimal(amount) for _, amount in self.yearly) if self.amount is None else Decimal(self.amount)

    @property
    def title(self) -> str:
        """Within a sentence."""
        says_so = fold(self.name).endswith(" fund") and not fold(self.name).startswith("the ")
        return f"the {isolated(self.name)}" if says_so else f"the fund {isolated(self.name)}"

    def caps(self, table: "Table") -> list[tuple[int | None, Decimal, str]]:
        """Each column that it has a cap on, the cap, and the words for its year if it has one."""
        caps = [] if self.amount is None else [(table.cost_column, Decimal(self.amount), "")]
        return caps + [(year, Decimal(cap), f" in {isolated(table.column(year).name)}") for year, cap in self.yearly]

    def eligible(self, table: "Table") -> list[int]:
        """The projects that it may pay for."""
        projects = set(range(len(table.active_rows)))
        for column, text in self.conditions:
            wanted = {fold(text), *map(fold, text.split("|"))}
            projects &= {item for name, items in table.groups(column).items() if fold(name) in wanted for item in items}
        return sorted(projects)


@dataclass(frozen=True)
class Funds(TableRule):
    """One fund pays for the whole of a project."""

    funds: tuple[Fund, ...]

    @property
    def size(self) -> Decimal:
        return total(fund.size for fund in self.funds)

    @property
    def used_columns(self) -> tuple[int, ...]:
        return tuple(dict.fromkeys(column for fund in self.funds for column, _ in (*fund.yearly, *fund.conditions)))

    @property
    def number_columns(self) -> tuple[int, ...]:
        return tuple(dict.fromkeys(column for fund in self.funds for column, _ in fund.yearly))

    def is_like(self, other: TableRule) -> bool:
        return isinstance(other, Funds)

    def names_for(self, table: "Table") -> list[list[str]]:
        """For each project, the funds that may pay for it."""
        names: list[list[str]] = [[] for _ in table.active_rows]
        for fund in self.funds:
            for project in fund.eligible(table):
                names[project].append(fund.name)
        return names

    def unmatched(self, table: "Table") -> list[int]:
        """The rows that no fund may pay for."""
        return [row for row, names in zip(table.item_at, self.names_for(table), strict=True) if not names]

    def sentence(self, table: "Table") -> str:
        size = table.unit(table.cost_column).show(self.size)
        return f"Each project is paid from one fund ({counted(len(self.funds), 'fund')}, {size} in all)"

    def build(self, table: "Table") -> list[Rule]:
        caps = [self._cap(table, fund, *cap) for fund in self.funds for cap in fund.caps(table)]
        barred = (locked(table, f"No fund may pay for {table.label(row)}", row, False) for row in self.unmatched(table))
        return [*caps, *barred]

    @staticmethod
    def _cap(table: "Table", fund: Fund, column: int | None, cap: Decimal, when: str) -> Rule:
        ways, unit = table.ways, table.unit(column)
        row = Row({item: amount for item, amount in enumerate(ways.values(column, fund.name)) if amount}, cap)
        return AboutFunds(f"T{fund.title[1:]} pays at most {unit.show(cap)}{when}", (row,), unit, fund.title + when)

    def uses(self, table: "Table", chosen: np.ndarray) -> list[Use]:
        ways, taken, uses = table.ways, table.ways.taken(chosen).tolist(), []
        for fund in self.funds:
            own = [item for item in taken if ways.way[item].fund == fund.name]
            for column, cap, when in fund.caps(table):
                used = total(map(ways.totals(column).__getitem__, own))
                uses.append(Use(f"{isolated(fund.name)}{when}", used, None, cap, table.unit(column), kind="fund"))
        return uses


@dataclass(frozen=True)
class Years(TableRule):
    """The columns of yearly costs, in order. The rates are plain decimals, for each year of delay."""

    columns: tuple[int, ...]
    delay: int = 0  # the most years that a project may start late
    delay_column: int | None = None  # says so for each project instead
    inflation: str = "0"
    loss: str = "0"

    @property
    def used_columns(self) -> tuple[int, ...]:
        return self.columns if self.delay_column is None else (*self.columns, self.delay_column)

    @property
    def number_columns(self) -> tuple[int, ...]:
        return self.columns

    def is_like(self, other: TableRule) -> bool:
        return isinstance(other, Years)

    def names(self, table: "Table") -> list[str]:
        """Without the words that all of them share: 2027 for "Cost 2027"."""
        words = [table.column(column).name.split() for column in self.columns]
        shared = set.intersection(*map(set, words))
        return [" ".join([word for word in each if word not in shared] or each) for each in words]

    def spans(self, table: "Table") -> list[range]:
        """For each project, from its first year with spending to its last."""
        spending = (
            [year for year, cost in enumerate(costs) if cost]
            for costs in zip(*map(table.values, self.columns), strict=True)
        )
        return [range(years[0], years[-1] + 1) if years else range(0) for years in spending]

    def delays(self, table: "Table") -> list[int]:
        """For each project, the most years that it may start late with all its spending within the years."""
        allowed = [self.delay] * len(table.active_rows)
        if self.delay_column is not None:
            allowed = [_whole_years(text) or 0 for text in table.active_texts(self.delay_column)]
        pairs = zip(allowed, self.spans(table), strict=True)
        return [min(most, len(self.columns) - span.stop) if span else 0 for most, span in pairs]

    def sentence(self, table: "Table") -> str:
        first, last = (isolated(table.column(self.columns[at]).name) for at in (0, -1))
        said = f"The yearly costs are {first} to {last}"
        if self.delay_column is not None:
            said += f". A project may start as many years late as {isolated(table.column(self.delay_column).name)} says"
        elif self.delay:
            said += f". A project may start up to {counted(self.delay, 'year')} late"
        rates = (("costs", self.inflation, "more"), ("achieves", self.loss, "less"))
        effects = [f"{verb} {percent(Decimal(rate), digits=6)} {side}" for verb, rate, side in rates if Decimal(rate)]
        return said + f". For each year of delay it {listing(effects)}" * bool(effects)

    def build(self, table: "Table") -> list[Rule]:
        return []

    def faults(self, table: "Table") -> Iterator[CellFault]:
        if self.delay_column is not None:
            for row, text in zip(table.item_at, table.active_texts(self.delay_column), strict=True):
                if _whole_years(text) is None:
                    yield row, self.delay_column, f"the delay {quoted(text)} must be a whole number of years, 0 or more"


def _whole_years(text: str) -> int | None:
    number = any_reading(text) if text.strip() else Decimal(0)
    return int(number) if number is not None and number >= 0 and number == int(number) else None


@dataclass(frozen=True)
class Levels(TableRule):
    """The shares, as plain decimals, at which a project may be funded besides in full."""

    shares: tuple[str, ...]
    column: int | None = None  # a yes there lets a project be funded in part; without one, all may be

    @property
    def used_columns(self) -> tuple[int, ...]:
        return () if self.column is None else (self.column,)

    def is_like(self, other: TableRule) -> bool:
        return isinstance(other, Levels)

    def shares_for(self, table: "Table") -> list[list[Decimal]]:
        shares = sorted({WHOLE, *map(Decimal, self.shares)}, reverse=True)
        if self.column is None:
            return [shares] * len(table.active_rows)
        return [shares if yes_or_no(text) else [WHOLE] for text in table.active_texts(self.column)]

    def sentence(self, table: "Table") -> str:
        which = "" if self.column is None else f" with a yes in {isolated(table.column(self.column).name)}"
        shares = listing([percent(Decimal(share), digits=6) for share in self.shares], last="or")
        return f"A project{which} may also be funded at {shares}"

    def build(self, table: "Table") -> list[Rule]:
        return []

    def faults(self, table: "Table") -> Iterator[CellFault]:
        if self.column is not None:
            for row, text in zip(table.item_at, table.active_texts(self.column), strict=True):
                if isinstance(reason := YesNo.reading(text), str):
                    yield row, self.column, reason


def read_levels(text: str, mark: Mark) -> tuple[str, ...]:
    """Shares between commas or semicolons, such as 50%, 75%."""
    parts = re.split(r"[;\s]+|(?<=%)," if mark == "comma" else r"[,;\s]+", re.sub(r"\s+%", "%", text))
    shares = sorted({read_share(part, mark) for part in parts if part})
    if not shares or not shares[0]:
        raise InputError(f'"{text.strip()}" must list shares above 0% and up to 100%, such as 50%,75%.')
    return tuple(map(plain, shares))


@dataclass(frozen=True)
class Pin(TableRule):
    """If the project is funded, it is funded so. What is None is left free."""

    row: int
    fund: str | None = None
    delay: int | None = None
    share: str | None = None

    @property
    def used_rows(self) -> tuple[int, ...]:
        return (self.row,)

    def allows(self, way: Way) -> bool:
        share = way.share if self.share is None else Decimal(self.share)
        return self.fund in (None, way.fund) and self.delay in (None, way.delay) and share == way.share

    def sentence(self, table: "Table") -> str:
        parts = [] if self.fund is None else [f"paid from {isolated(self.fund)}"]
        parts += [] if self.delay is None else [f"started {delay_words(self.delay)}"]
        parts += [] if self.share is None else [f"funded {share_words(Decimal(self.share))}"]
        return f"{table.label(self.row)} can only be {listing(parts)}"

    def build(self, table: "Table") -> list[Rule]:
        if self.row not in table.item_at:
            return []
        barred = table.ways.counting([table.item_at[self.row]], lambda item: not self.allows(table.ways.way[item]))
        return [(Linear if self.fund is None else AboutFunds)(self.sentence(table), (Row(barred, Decimal(0)),))]


@dataclass(frozen=True)
class MaxChanges(TableRule):
    """From the current plan."""

    most: int

    def is_like(self, other: TableRule) -> bool:
        return isinstance(other, MaxChanges)

    def sentence(self, table: "Table") -> str:
        return f"At most {counted(self.most, 'change')} from the current plan"

    def build(self, table: "Table") -> list[Rule]:
        added, start = table.ways.changes(table.current_funding)
        amounts = {item: Decimal(n) for item, n in enumerate(table.ways.differences(added).tolist()) if n}
        return [Linear(self.sentence(table), (Row(amounts, Decimal(self.most - start)),))]

    def uses(self, table: "Table", chosen: np.ndarray) -> list[Use]:
        added, start = table.ways.changes(table.current_funding)
        made = Decimal(start + int(added[table.ways.taken(chosen)].sum()))
        return [Use("Changes from the current plan", made, None, Decimal(self.most), table.unit(None))]
