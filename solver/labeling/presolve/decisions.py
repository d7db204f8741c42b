"""A knapsack as a list of decisions, each with its options. An option is a set of items."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, pairwise

import numpy as np

from solver.labeling.runtime.jit import helper, kernel
from solver.labeling.runtime.pool import Pool
from solver.model import Constraint, Knapsack

Option = tuple[int, ...]
MOST_PICKS = 1 << 19  # portfolios × decisions, to ask of `picks_in` at one time


@dataclass(frozen=True, eq=False)
class Decisions:
    """A portfolio holds the `taken` items, and one option of each decision.

    The rows are on options. Each decision's least amount is taken out of a row's limit, so amounts are
    never negative, and the limit is the slack that the options use up.
    """

    knapsack: Knapsack
    taken: np.ndarray  # (items,) of bool
    starts: np.ndarray  # (decisions + 1,) the first option of each
    member_starts: np.ndarray  # (options + 1,) the first member of each
    members: np.ndarray  # items
    rows: tuple[Constraint, ...]

    @classmethod
    def of(cls, knapsack: Knapsack, groups: Sequence[Sequence[Option]], rows: Iterable[Constraint]) -> Decisions:
        """From each decision's options, of which it has one at least, and rows on items."""
        options = list(chain.from_iterable(groups))
        members = np.fromiter(chain.from_iterable(options), np.int64)
        taken = np.zeros(len(knapsack.costs), np.bool_)
        bare = cls(knapsack, taken, _starts(list(map(len, groups))), _starts(list(map(len, options))), members, ())
        spread = ((_dense(row, len(taken)), row.limit) for row in rows)
        return replace(bare, rows=tuple(bare.row(bare.totals(amounts), limit) for amounts, limit in spread))

    def __len__(self) -> int:
        return len(self.starts) - 1

    @property
    def possible(self) -> bool:
        """False where it is plain that no portfolio exists."""
        return all(row.limit >= 0 for row in self.rows)

    @cached_property
    def owners(self) -> np.ndarray:
        """(options,) the decision of each."""
        return np.repeat(np.arange(len(self)), np.diff(self.starts))

    @cached_property
    def gains(self) -> np.ndarray:
        """(options, criteria)"""
        return self.totals(self.knapsack.gains)

    @cached_property
    def kin(self) -> np.ndarray:
        """(options,) the same number for those of one decision that have the same gains."""
        keys = np.column_stack([self.owners, self.gains])
        order, kin = np.lexsort(keys.T[::-1]), np.empty(len(keys), np.int64)
        kin[order] = np.cumsum(np.diff(keys[order], axis=0, prepend=keys[order[:1]]).any(axis=1))
        return kin

    @cached_property
    def base(self) -> np.ndarray:
        """(criteria,) the totals of the taken items."""
        return self.knapsack.gains[self.taken].sum(axis=0)

    @cached_property
    def lowest(self) -> np.ndarray:
        """(criteria,) totals that no wanted portfolio falls below."""
        lowest = self.base + self.least(self.gains).sum(axis=0)
        for criterion, floor in enumerate(self.knapsack.floors):
            if floor is not None:
                lowest[criterion] = max(int(lowest[criterion]), min(floor, int(self.highest[criterion]) + 1))
        return lowest

    @cached_property
    def highest(self) -> np.ndarray:
        return self.base + self.most(self.gains).sum(axis=0)

    @cached_property
    def scales(self) -> np.ndarray:
        """(criteria,) how far the decisions can move each total, and 1 at least."""
        return np.maximum((self.most(self.gains) - self.least(self.gains)).sum(axis=0), 1).astype(float)

    @cached_property
    def limits(self) -> np.ndarray:
        return np.array([row.limit for row in self.rows], np.int64)

    @cached_property
    def uses(self) -> tuple[np.ndarray, np.ndarray]:
        """The rows, option by option: (options + 1,) where its uses start, and (uses, 2) the row and amount of each."""
        nothing = np.zeros(0, np.int64)
        options = np.concatenate([nothing, *(row.items for row in self.rows)])
        amounts = np.concatenate([nothing, *(row.amounts for row in self.rows)])
        row_of = np.repeat(np.arange(len(self.rows)), [len(row.items) for row in self.rows])
        order = np.argsort(options, kind="stable")
        starts = np.searchsorted(options[order], np.arange(len(self.owners) + 1))
        return starts, np.column_stack([row_of, amounts])[order]

    def totals(self, columns: np.ndarray) -> np.ndarray:
        """Each option's sum of integers that are given by item."""
        sums = np.zeros((len(self.members) + 1, *columns.shape[1:]), np.int64)
        np.cumsum(columns[self.members], axis=0, out=sums[1:])  # any overflow cancels in the differences
        return np.diff(sums[self.member_starts], axis=0)

    def most(self, by_option: np.ndarray) -> np.ndarray:
        """The largest of each decision."""
        return np.maximum.reduceat(by_option, self.starts[:-1], axis=0)

    def least(self, by_option: np.ndarray) -> np.ndarray:
        return np.minimum.reduceat(by_option, self.starts[:-1], axis=0)

    def amounts(self, row: Constraint) -> np.ndarray:
        """(options,) a row in full."""
        return _dense(row, len(self.owners))

    def touched(self, row: Constraint) -> np.ndarray:
        """The decisions that use a row."""
        owners = self.owners[row.items]
        return owners[np.diff(owners, prepend=-1) > 0]

    def row(self, amounts: np.ndarray, limit: int) -> Constraint:
        """The row that holds (options,) amounts to a limit."""
        least = self.least(amounts)
        amounts = amounts - least[self.owners]
        used = amounts.nonzero()[0]
        return Constraint(used, amounts[used], max(-1, limit - int(least.sum())))

    def impossible(self) -> Decisions:
        nothing = np.zeros(0, np.int64)
        return replace(Decisions.of(self.knapsack, [], []), rows=(Constraint(nothing, nothing, -1),))

    def only(self, kept: np.ndarray) -> Decisions:
        """With these (options,) alone. A decision that keeps none is left out."""
        counts, sizes = np.bincount(self.owners[kept]), np.diff(self.member_starts)
        members = self.members[np.repeat(kept, sizes)]
        bare = Decisions(self.knapsack, self.taken, _starts(counts[counts > 0]), _starts(sizes[kept]), members, ())
        return replace(bare, rows=tuple(bare.row(self.amounts(row)[kept], row.limit) for row in self.rows))

    def settled(self, allowed: np.ndarray | None = None) -> Decisions:
        """Without options that are not `allowed` or cannot fit, decisions that are made, and rows that cannot bind."""
        current = self
        allowed = np.ones(len(self.owners), np.bool_) if allowed is None else allowed.copy()
        while True:
            for row in current.rows:
                allowed[row.items[row.amounts > row.limit]] = False
            if not current.possible or not current.most(allowed).all():
                return self.impossible()
            if allowed.all():
                break
            current = current.only(allowed)
            allowed = np.ones(len(current.owners), np.bool_)
        rows = tuple(row for row in current.rows if int(current.most(current.amounts(row)).sum()) > row.limit)
        made = (np.diff(current.starts) == 1)[current.owners]
        taken = current.taken.copy()
        taken[current.members[np.repeat(made, np.diff(current.member_starts))]] = True
        current = replace(current, taken=taken, rows=rows)
        return current.only(~made) if made.any() else current

    def options_of(self, decision: int) -> list[Option]:
        ends = self.member_starts[self.starts[decision] : self.starts[decision + 1] + 1].tolist()
        return [tuple(self.members[first:last].tolist()) for first, last in pairwise(ends)]

    def picks_of(self, chosen: np.ndarray) -> np.ndarray:
        """(decisions,) the options of a feasible (items,) portfolio: the largest whose members it holds."""
        picks = np.empty((1, len(self)), np.int64)
        _find_picks(0, 1, np.ascontiguousarray(chosen[None]), self.starts, self.member_starts, self.members, picks)
        return picks[0]

    def picks_in(self, chosen: np.ndarray, pool: Pool) -> np.ndarray:
        """As `picks_of`, for (portfolios, items) rows."""
        picks, options = np.empty((len(chosen), len(self)), np.int64), (self.starts, self.member_starts, self.members)
        pool.run(_find_picks, len(chosen), 64, np.ascontiguousarray(chosen), *options, picks)
        return picks

    def portfolios(self, picks: np.ndarray) -> np.ndarray:
        """(portfolios, items) of bool, for the (portfolios, decisions) options that they take."""
        chosen = np.tile(self.taken, (len(picks), 1))
        _hold(np.ascontiguousarray(picks), self.member_starts, self.members, chosen)
        return chosen


@kernel("void(i8[:, ::1], i8[::1], i8[::1], b1[:, ::1])")
def _hold(picks: np.ndarray, member_starts: np.ndarray, members: np.ndarray, chosen: np.ndarray) -> None:
    for portfolio in range(len(picks)):
        for option in picks[portfolio]:
            for at in range(member_starts[option], member_starts[option + 1]):
                chosen[portfolio, members[at]] = True


@kernel("void(i8, i8, b1[:, ::1], i8[::1], i8[::1], i8[::1], i8[:, ::1])")
def _find_picks(
    first: int,
    last: int,
    chosen: np.ndarray,
    starts: np.ndarray,
    member_starts: np.ndarray,
    members: np.ndarray,
    picks: np.ndarray,
) -> None:
    for portfolio in range(first, last):
        held = chosen[portfolio]
        for decision in range(len(starts) - 1):
            best, most = starts[decision], -1
            for option in range(starts[decision], starts[decision + 1]):
                begin, end = member_starts[np.uint64(option)], member_starts[np.uint64(option + 1)]
                whole = True
                for at in range(begin, end):
                    whole &= held[np.uint64(members[np.uint64(at)])]
                larger = whole & (end - begin > most)
                best, most = best + larger * (option - best), most + larger * (end - begin - most)
            picks[portfolio, decision] = best


@helper
def use(slacks: np.ndarray, use_starts: np.ndarray, uses: np.ndarray, option: int, times: int) -> int:
    """Take an option's `uses` off the slacks, so many times. Gives by how many the overrun rows have grown."""
    overrun = 0
    for at in range(use_starts[np.uint64(option)], use_starts[np.uint64(option + 1)]):
        row = np.uint64(uses[np.uint64(at), 0])
        overrun -= int(slacks[row] < 0)
        slacks[row] -= times * uses[np.uint64(at), 1]
        overrun += int(slacks[row] < 0)
    return overrun


@helper
def fill_slacks(
    slacks: np.ndarray, limits: np.ndarray, use_starts: np.ndarray, uses: np.ndarray, picks: np.ndarray
) -> int:
    """Write what a portfolio's picks leave of each limit. Gives the number of rows that they overrun."""
    for row in range(len(limits)):
        slacks[row] = limits[row]
    overrun = 0
    for option in picks:
        overrun += use(slacks, use_starts, uses, option, 1)
    return overrun


def _starts(sizes: Sequence[int] | np.ndarray) -> np.ndarray:
    starts = np.zeros(len(sizes) + 1, np.int64)
    starts[1:] = np.cumsum(sizes)
    return starts


def _dense(row: Constraint, size: int) -> np.ndarray:
    amounts = np.zeros(size, np.int64)
    amounts[row.items] = row.amounts
    return amounts
