"""Limits on a total, a count or an average, over the whole portfolio or for each group."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from solver import rules
from solver.rules import Linear, PartLimit, Row, Rule, bounded_rows
from solver.table.columns import ChangeCount, ProjectCount, quoted
from solver.table.rules.base import CellFault, TableRule
from solver.table.rules.bounds import Band, Bound, Use, amount_of, bounds_in_words, is_share
from solver.table.sharing import WHOLE, Sharing, sharing_among
from solver.text.decimals import EXACT, total
from solver.text.names import counted, fold, isolated

if TYPE_CHECKING:
    from solver.table.table import Table


def _total_of(subject: str) -> str:
    return subject if subject.casefold().startswith("total ") else f"Total {subject}"


@dataclass(frozen=True, kw_only=True)
class AnyLimit(TableRule):
    """With a `group` column it holds for each value of that. Rows that leave it blank belong to no group."""

    column: int | None = None  # None counts projects
    group: int | None = None

    @property
    def used_columns(self) -> tuple[int, ...]:
        return tuple(column for column in (self.column, self.group) if column is not None)

    @property
    def number_columns(self) -> tuple[int, ...]:
        return () if self.column is None else (self.column,)

    @property
    def _in_version_1(self) -> bool:
        """Whether format version 1 had such a rule, whose wording programs may rely on."""
        return False

    def _bounds(self, group: str) -> tuple[Bound, Bound]:
        raise NotImplementedError

    def _subject(self, table: Table) -> str:
        return "projects" if self.column is None else isolated(table.column(self.column).name)

    def _values(self, table: Table) -> list[Decimal]:
        """For each way of funding a project."""
        return [Decimal(1)] * len(table.ways.way) if self.column is None else table.ways.totals(self.column)

    def _sharing(self, table: Table) -> Sharing:
        """A project in several groups counts once in each, and its amounts are shared."""
        if self.group is None or self.column is None or isinstance(table.column(self.column).kind, ProjectCount):
            return WHOLE
        return sharing_among(table.groups(self.group)) if table.column(self.group).split else WHOLE

    def bands(self, table: Table) -> list[Band]:
        """One for the whole portfolio, or one for each group that has a bound."""
        subject, unit, sharing = self._subject(table), table.unit(self.column), self._sharing(table)
        groups = {"": range(len(table.item_at))} if self.group is None else table.groups(self.group)
        bands = []
        for group, items in groups.items():
            title = name = subject
            if self.group is not None:
                heading = table.column(self.group).name
                title = f"{subject} ({heading}: {group})"
                name = f"{subject} with {heading} {group}" if self._in_version_1 else title
            least, most = (amount_of(bound, table) for bound in self._bounds(group))
            if least is not None or most is not None:
                bands.append(Band(title, name, items, least, most, unit, sharing))
        return bands

    def build(self, table: Table) -> list[Rule]:
        values = self._values(table)
        return [self._rule(table, band, values) for band in self.bands(table)]

    def _rule(self, table: Table, band: Band, values: list[Decimal]) -> Rule:
        words, factor, ways = f"{_total_of(band.name)} is {band.words}", band.sharing.factor, table.ways
        amounts = dict.fromkeys(band.items, Decimal(1)) if self.column is None else band.amounts(ways, self.column)
        if factor == 1:
            return PartLimit(words, band.name, amounts, len(table.item_at), (band.least, band.most), band.unit)
        least, most = (None if bound is None else EXACT.multiply(bound, factor) for bound in (band.least, band.most))
        return Linear(words, tuple(bounded_rows(amounts, least, most)))

    def uses(self, table: Table, chosen: np.ndarray) -> list[Use]:
        values, taken = self._values(table), table.ways.taken(chosen)
        value_of = dict(zip(table.ways.owner[taken].tolist(), map(values.__getitem__, taken.tolist()), strict=True))
        yearly = self.group is None and table.years is not None and self.column in table.years.columns
        uses = (
            self._use(band, [band.sharing.scaled(each, value_of[each]) for each in band.items if each in value_of])
            for band in self.bands(table)
        )
        if self.column is not None and self.group is None and isinstance(table.column(self.column).kind, ChangeCount):
            return [use if use.is_mean else replace(use, used=table.ways.total(self.column, chosen)) for use in uses]
        return [replace(use, kind="year") if yearly and not use.is_mean else use for use in uses]

    def _use(self, band: Band, values: list[Decimal]) -> Use:
        used = band.sharing.amount(total(values), (band.least, band.most))
        return Use(band.title, used, band.least, band.most, band.unit)


@dataclass(frozen=True, kw_only=True)
class EvenLimit(AnyLimit):
    """Its bounds are the same for every group."""

    at_least: Bound = None
    at_most: Bound = None

    @property
    def _in_version_1(self) -> bool:
        return not (is_share(self.at_least) or is_share(self.at_most))

    def _bounds(self, group: str) -> tuple[Bound, Bound]:
        return self.at_least, self.at_most

    def _words(self, table: Table) -> str:
        return bounds_in_words(self.at_least, self.at_most, table, table.unit(self.column))

    def _each(self, table: Table) -> str:
        return "" if self.group is None else f" for each {table.column(self.group).name}"


@dataclass(frozen=True, kw_only=True)
class TotalLimit(EvenLimit):
    column: int = field()

    def sentence(self, table: Table) -> str:
        return f"{_total_of(self._subject(table))} is {self._words(table)}{self._each(table)}"

    def _rule(self, table: Table, band: Band, values: list[Decimal]) -> Rule:
        if (
            table.ways.size > len(table.item_at)
            or self.group is not None
            or band.unit
            or _total_of(band.title) == band.title
        ):
            return super()._rule(table, band, values)
        # The plain case is the public rule, which programs that read a project file may look into.
        return rules.Limit(table.column(self.column).name, values, at_least=band.least, at_most=band.most)


@dataclass(frozen=True, kw_only=True)
class CountLimit(EvenLimit):
    column: None = None

    def _count(self) -> Rule:
        least, most = (None if bound is None else int(bound) for bound in (self.at_least, self.at_most))
        return rules.Count(at_least=least, at_most=most)

    def sentence(self, table: Table) -> str:
        return f"{self._count()}{self._each(table)}"

    def _subject(self, table: Table) -> str:
        return "Projects" if self.group is None else "projects"

    def build(self, table: Table) -> list[Rule]:
        return [self._count()] if self.group is None else super().build(table)


@dataclass(frozen=True, kw_only=True)
class AverageLimit(EvenLimit):
    """Bounds the mean over the chosen projects. Choosing none meets it."""

    column: int = field()

    def sentence(self, table: Table) -> str:
        return f"Average {self._subject(table)} is {self._words(table)}{self._each(table)}"

    def _sharing(self, table: Table) -> Sharing:
        return WHOLE

    def _rule(self, table: Table, band: Band, values: list[Decimal]) -> Rule:
        # The mean is at most m just when the excesses over m add up to 0 or less.
        rows: list[Row] = []
        for bound, least, most in ((band.most, None, Decimal(0)), (band.least, Decimal(0), None)):
            if bound is not None:
                by_way = [EXACT.subtract(value, bound) for value in values]
                excesses = table.ways.amounts(band.items, by_way.__getitem__)
                rows += bounded_rows(excesses, least, most)
        return Linear(f"Average {band.title} is {band.words}", tuple(rows))

    def _use(self, band: Band, values: list[Decimal]) -> Use:
        mean = total(values) / len(values) if values else None
        return Use(f"Average {band.title}", mean, band.least, band.most, band.unit, is_mean=True)


@dataclass(frozen=True)
class GroupAmount:
    name: str
    at_least: Bound = None
    at_most: Bound = None


@dataclass(frozen=True, kw_only=True)
class GroupLimits(AnyLimit):
    """A floor or a cap of its own for each group. A group that is not listed is a fault, so that none is overlooked."""

    column: int = field()
    group: int = field()
    amounts: tuple[GroupAmount, ...]

    @cached_property
    def amount_for(self) -> dict[str, GroupAmount]:
        """By the folded name of the group."""
        return {fold(amount.name): amount for amount in self.amounts}

    def _bounds(self, group: str) -> tuple[Bound, Bound]:
        amount = self.amount_for.get(fold(group), GroupAmount(group))
        return amount.at_least, amount.at_most

    @property
    def caps_total(self) -> Decimal | None:
        """The sum of the caps, if each group has one that is an amount."""
        caps = [amount.at_most for amount in self.amounts if amount.at_most and not is_share(amount.at_most)]
        return total(map(Decimal, caps)) if len(caps) == len(self.amounts) else None

    def sentence(self, table: Table) -> str:
        caps, details = self.caps_total, counted(len(self.amounts), "group")
        if caps is not None:
            details += f", at most {table.unit(self.column).show(caps)} in all"
        return f"Each {table.column(self.group).name} has its own limit on {self._subject(table)} ({details})"

    def faults(self, table: Table) -> Iterator[CellFault]:
        for name, items in table.groups(self.group).items():
            if fold(name) not in self.amount_for:
                reason = f"{quoted(name)} is not among the groups that have a limit of their own"
                yield from ((table.active_rows[item].id, self.group, reason) for item in items)
