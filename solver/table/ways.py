"""The ways in which each project may be funded: from which fund, how late, and at what share.

The problem has an item for each project, which stands for its first way. Each further way is an extra item after
those, taken only beside its project's, whose numbers are the differences from the first way. So totals are still sums
over items, and whatever speaks of projects looks at the first items alone.
"""

from collections import deque
from collections.abc import Callable, Iterable, Sequence, Sized
from copy import copy
from decimal import ROUND_HALF_UP, Decimal
from functools import cached_property
from itertools import product
from typing import TYPE_CHECKING

import numpy as np

from solver.errors import InputError
from solver.sizes import MAX_WAYS
from solver.table.columns import ZERO, ChangeCount, Combined, ProjectCount
from solver.table.funding import AS_ASKED, WHOLE, Funding, Way
from solver.text.decimals import EXACT, Exact, most_places, total
from solver.text.names import listing

if TYPE_CHECKING:
    from solver.table.table import Table

_RECENT: deque[tuple[object, "Ways"]] = deque(maxlen=4)


class TooManyWays(InputError):
    pass


def ways_of(table: "Table") -> "Ways":
    """What was worked out for a recent table is used again, as far as this one has the same cells."""
    funds = table.funds and [(fund.name, fund.conditions) for fund in table.funds.funds]
    terms = (funds, table.years, table.levels, table.criteria, table.current_funding, table.columns)
    alike = (ways.reused_for(table) for other, ways in list(_RECENT) if other == terms)
    ways = next(filter(None, alike), None) or Ways(table)
    if all(ways is not known for _, known in list(_RECENT)):
        _RECENT.appendleft((terms, ways))
    return ways


class Ways:
    """A project is given by its position among the active rows, which is also its first item."""

    def __init__(self, table: "Table") -> None:
        self._table, self.projects = table, len(table.active_rows)
        self._totals: dict[int | None, list[Decimal]] = {}
        self._values: dict[tuple[int | None, str | None], list[Decimal]] = {}
        self.way: list[Way] = [AS_ASKED] * self.projects  # of each item
        self.extras: dict[int, range] = {}  # by project
        owners = list(range(self.projects))
        for project, (first, *others) in enumerate(_choices(table)):
            self.way[project] = first
            if others:
                self.extras[project] = range(len(owners), len(owners) + len(others))
                self.way += others
                owners += [project] * len(others)
        self.owner = np.array(owners, np.int64)  # the project of each item
        # A count of changes starts from the size of the current plan. A last item, in every portfolio, carries that.
        self.has_constant = any(isinstance(column.kind, ChangeCount) for column in table.columns)
        self.size = len(owners) + self.has_constant

    def reused_for(self, table: "Table") -> "Ways | None":
        """For a table with the same columns and terms of funding. None if its projects or their ways may differ."""
        own = self._table
        if table.rows == own.rows:
            return self
        if list(table.item_at) != list(own.item_at) or list(table.row_at) != list(own.row_at):
            return None
        edited = {column for old, new in zip(own.rows, table.rows, strict=True) for column in own.differing(old, new)}
        deciding = [column for rule in (own.funds, own.years, own.levels) if rule for column in rule.used_columns]
        if edited & own.with_parts(deciding):
            return None
        stale = {column.id for column in own.columns if edited & own.with_parts([column.id])}
        ways = copy(self)
        totals = {column: each for column, each in self._totals.copy().items() if column not in stale}
        values = {key: each for key, each in self._values.copy().items() if key[0] not in stale}
        vars(ways).update(_table=table, _totals=totals, _values=values)
        return ways

    def items(self, project: int) -> list[int]:
        return [project, *self.extras.get(project, ())]

    def with_extras(self, projects: Iterable[int]) -> list[int]:
        return [item for project in projects for item in self.items(project)] if self.extras else list(projects)

    def taken(self, chosen: np.ndarray) -> np.ndarray:
        """For each project that an (items,) portfolio funds, in order, the item of its way."""
        items, extras = np.arange(self.projects), np.flatnonzero(chosen[self.projects : len(self.way)]) + self.projects
        items[self.owner[extras]] = extras
        return items[chosen[: self.projects]]

    def chosen(self, taken: Sequence[int] | np.ndarray) -> np.ndarray:
        """The inverse of `taken`."""
        chosen, items = np.zeros(self.size, np.bool_), np.asarray(taken, np.int64)
        chosen[items] = chosen[self.owner[items]] = True
        chosen[len(self.way) :] = True
        return chosen

    def differences(self, by_way: np.ndarray) -> np.ndarray:
        """The amounts of the items, for an amount of each way."""
        amounts = np.zeros((self.size, *by_way.shape[1:]), by_way.dtype)
        amounts[: len(by_way)] = by_way
        amounts[self.projects : len(by_way)] -= by_way[self.owner[self.projects :]]
        return amounts

    def by_way(self, amounts: np.ndarray) -> np.ndarray:
        """The inverse of `differences`."""
        by_way = amounts[: len(self.way)].copy()
        by_way[self.projects :] += amounts[self.owner[self.projects :]]
        return by_way

    def amounts(self, projects: Iterable[int], of_way: Callable[[int], Decimal]) -> dict[int, Decimal]:
        """As `differences`, for some projects and in decimals. `of_way` is given the item of a way."""
        amounts = {}
        for project in projects:
            amounts[project] = first = of_way(project)
            for item in self.extras.get(project, ()):
                amounts[item] = Exact(EXACT.subtract(of_way(item), first))
        return amounts

    def counting(self, projects: Iterable[int], counts: Callable[[int], bool], sign: int = 1) -> dict[int, Decimal]:
        """The amounts that add up to the number of these projects that are funded in a way that counts."""
        amounts = self.amounts(projects, lambda item: Decimal(sign * counts(item)))
        return {item: amount for item, amount in amounts.items() if amount}

    def is_whole(self, item: int) -> bool:
        return self.way[item].share == WHOLE

    def changes(self, before: Funding) -> tuple[np.ndarray, int]:
        """For each way what it adds to the number of changes from a plan, and that number when nothing is funded."""
        item_at = self._table.item_at
        terms = {item_at[row]: way.terms for row, way in before.items() if row in item_at}
        pairs = zip(self.owner.tolist(), self.way, strict=True)
        added = [-(terms[project] == way.terms) if project in terms else 1 for project, way in pairs]
        return np.array(added, np.int64), len(terms)

    def values(self, column: int | None, fund: str | None = None) -> list[Decimal]:
        """A column's amount for each item. With a `fund`, only as far as that one pays."""
        if (column, fund) not in self._values:
            totals = self.totals(column)
            if fund is not None:
                totals = [amount if way.fund == fund else ZERO for way, amount in zip(self.way, totals, strict=True)]
            firsts = map(totals.__getitem__, self.owner[self.projects :].tolist())
            extras = map(Exact, map(EXACT.subtract, totals[self.projects :], firsts))
            constant = [self._constant(column)] if self.has_constant else []
            self._values[column, fund] = [*totals[: self.projects], *extras, *constant]
        return self._values[column, fund]

    def total(self, column: int | None, chosen: np.ndarray) -> Decimal:
        """Over an (items,) portfolio."""
        return total([self._constant(column), *map(self.totals(column).__getitem__, self.taken(chosen).tolist())])

    def _constant(self, column: int | None) -> Decimal:
        counts_changes = column is not None and isinstance(self._table.column(column).kind, ChangeCount)
        return Exact(self.changes(self._table.current_funding)[1]) if counts_changes else ZERO

    def totals(self, column: int | None) -> list[Decimal]:
        """A column's value for each way."""
        if column not in self._totals:
            self._totals[column] = self._totals_of(column)
        return self._totals[column]

    def _totals_of(self, column: int | None) -> list[Decimal]:
        table = self._table
        kind = None if column is None else table.column(column).kind
        if isinstance(kind, ChangeCount):
            return list(map(Exact, self.changes(table.current_funding)[0].tolist()))
        values = table.values(column)
        if not self.extras or column is None or isinstance(kind, ProjectCount):
            return values + [values[project] for project in self.owner[self.projects :].tolist()]
        late = {delay: self._delayed(column, delay) for delay in {way.delay for way in self.way}}
        pairs = zip(self.owner.tolist(), self.way, strict=True)
        return [Exact(EXACT.multiply(late[way.delay][project], way.share)) for project, way in pairs]

    def _delayed(self, column: int, delay: int) -> list[Decimal]:
        """Each project's value if it starts so late."""
        table, years = self._table, self._table.years
        if years is None or not delay:
            return table.values(column)
        values, criterion = self._moved(column, delay), table.criterion(column)
        if criterion is None or criterion.sense != "max" or not Decimal(years.loss):
            return values
        return _compounded(values, -Decimal(years.loss), delay, most_places(table.values(column)) + 2)

    def _moved(self, column: int, delay: int) -> list[Decimal]:
        """Spending moves to later years, and grows with inflation. So do the sums that are made of it."""
        table, years = self._table, self._table.years
        assert years is not None
        kind = table.column(column).kind
        if column in years.columns:
            earlier = years.columns.index(column) - delay
            values = table.values(None if earlier < 0 else years.columns[earlier])
            return _compounded(values, Decimal(years.inflation), delay, self._yearly_places)
        if isinstance(kind, Combined) and table.with_parts([column]) & set(years.columns):
            parts = ([EXACT.multiply(Decimal(w), each) for each in self._moved(part, delay)] for part, w in kind.terms)
            return list(map(total, zip(*parts, strict=True)))
        return table.values(column)

    @cached_property
    def _yearly_places(self) -> int:
        years = self._table.years
        return max((most_places(self._table.values(column)) for column in (years.columns if years else ())), default=0)

    @cached_property
    def _spans(self) -> list[range]:
        years = self._table.years
        return [range(0)] * self.projects if years is None else years.spans(self._table)

    def span(self, item: int) -> range:
        """From a way's first year with spending to its last, as positions among the years. Empty if it has none."""
        span, delay = self._spans[self.owner[item]], self.way[item].delay
        return range(span.start + delay, span.stop + delay)


def _choices(table: "Table") -> Iterable[Iterable[Way]]:
    """For each project its ways, with the first fund, no delay and the whole amount first."""
    count = len(table.active_rows)
    if not (table.funds or table.years or table.levels):
        return ()
    funds = [names or [""] for names in table.funds.names_for(table)] if table.funds else [[""]] * count
    delays = [range(most + 1) for most in (table.years.delays(table) if table.years else [0] * count)]
    shares = table.levels.shares_for(table) if table.levels else [[WHOLE]] * count
    ways = sum(len(f) * len(d) * len(s) for f, d, s in zip(funds, delays, shares, strict=True))
    if ways > MAX_WAYS:
        cures: dict[str, Sequence[Sized]] = {
            "fewer funds for each project": funds,
            "a shorter delay": delays,
            "fewer levels": shares,
        }
        helpful = [cure for cure, choices in cures.items() if any(len(each) > 1 for each in choices)]
        raise TooManyWays(
            f"The projects could be funded in {ways:,} ways in all, and the limit is {MAX_WAYS:,}. "
            f"Use {listing([*helpful, 'fewer projects'], last='or')}."
        )
    return (
        (Way(fund, delay, share) for share, delay, fund in product(*choices))
        for choices in zip(shares, delays, funds, strict=True)
    )


def _compounded(values: list[Decimal], rate: Decimal, years: int, places: int) -> list[Decimal]:
    """Rounded once, half up."""
    factor, step = EXACT.power(1 + rate, years), Decimal(1).scaleb(-places)
    return [EXACT.multiply(value, factor).quantize(step, ROUND_HALF_UP, EXACT) for value in values] if rate else values
