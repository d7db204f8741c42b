"""The problem in 64-bit integers, on which dominance and feasibility are decided."""

from __future__ import annotations

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property, lru_cache
from itertools import zip_longest
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from solver.rules import Row
from solver.text.decimals import LARGEST_TOTAL, Scaled, readable, scale

if TYPE_CHECKING:
    from solver.problem import Problem

BUDGET = -1
WAYS = -2


class Constraint(NamedTuple):
    """The amounts of the chosen ones among these items add up to `limit` or less."""

    items: np.ndarray  # positions, rising
    amounts: np.ndarray
    limit: int


def constraint(items: np.ndarray, amounts: np.ndarray, limit: int | None) -> Constraint:
    """Without zeros, and with the limit brought within 64 bits without changing what it allows."""
    order = np.argsort(items, kind="stable")
    order = order[amounts[order] != 0]
    lowest, highest = int(np.minimum(amounts, 0).sum()), int(np.maximum(amounts, 0).sum())
    return Constraint(items[order], amounts[order], highest if limit is None else max(lowest - 1, min(highest, limit)))


class Extras(NamedTuple):
    """Items after the projects. Each turns its project's first way of being funded into another: see `table.ways`."""

    costs: Sequence[Decimal]
    values: Sequence[Sequence[Decimal]]  # of each criterion
    owners: Sequence[int]  # each one's project. An item beyond these is in every portfolio
    delays: Sequence[int]

    def rows(self, projects: int) -> list[Constraint]:
        rows = _ways_rows(tuple(self.owners), projects)
        always = range(projects + len(self.owners), projects + len(self.costs))
        return [*rows, *(Constraint(np.array([item]), np.array([-1]), -1) for item in always)]


@lru_cache(maxsize=2)  # scenarios and the steps of a sweep have the same
def _ways_rows(owners: tuple[int, ...], projects: int) -> list[Constraint]:
    """At most one of a project's extra items is taken, and only beside its own."""
    members: dict[int, list[int]] = {}
    for item, owner in enumerate(owners, projects):
        members.setdefault(owner, [owner]).append(item)
    return [Constraint(np.array(items), np.array([-1] + [1] * (len(items) - 1)), 0) for items in members.values()]


@dataclass(frozen=True)
class Knapsack:
    """Maximise `x @ gains` over the 0/1 vectors x that meet every row; among ties, minimise `x @ costs`."""

    gains: np.ndarray  # (items, criteria)
    costs: np.ndarray  # (items,)
    rows: tuple[Constraint, ...]  # in a model, the first is the budget
    floors: tuple[int | None, ...] = ()  # under each gain's total, if any

    def allows(self, chosen: np.ndarray) -> np.ndarray:
        """Which of the (portfolios, items) 0/1 rows are feasible."""
        if len(chosen) == 1:
            return np.array([not (self.slack(chosen[0]) < 0).any()])
        allowed = np.ones(len(chosen), np.bool_)
        for row in (*self.rows, *self.floor_rows().values()):
            allowed &= add_up(chosen[:, row.items], row.amounts[:, None])[:, 0] <= row.limit
        return allowed

    def slack(self, chosen: np.ndarray) -> np.ndarray:
        """What an (items,) portfolio leaves of each row, and then of each floor."""
        items, amounts, ends, limits = self._flat
        sums = np.r_[0, np.cumsum(amounts * chosen[items])]  # any overflow cancels in the differences
        return limits - np.diff(sums[ends])

    @cached_property
    def _flat(self) -> tuple[np.ndarray, ...]:
        rows, nothing = (*self.rows, *self.floor_rows().values()), np.zeros(0, np.int64)
        items, amounts = (np.concatenate([nothing, *(row[part] for row in rows)]) for part in (0, 1))
        ends = np.cumsum([0, *(len(row.items) for row in rows)])
        return items, amounts, ends, np.array([row.limit for row in rows], np.int64)

    def in_order(self, chosen: np.ndarray) -> np.ndarray:
        """Best on the first criterion first, then on the second, and so on."""
        return chosen[np.lexsort(add_up(chosen, self.gains).T[::-1])[::-1]]

    def floor_rows(self) -> dict[int, Constraint]:
        """The floors as rows, by criterion."""
        every = np.arange(len(self.costs))
        return {k: constraint(every, -self.gains[:, k], -low) for k, low in enumerate(self.floors) if low is not None}

    def with_row(self, amounts: np.ndarray, limit: int) -> Knapsack:
        """With the rule that the (items,) amounts add up to `limit` or less."""
        return replace(self, rows=(*self.rows, constraint(np.arange(len(amounts)), amounts, limit)))

    def fixing(self, item: int, taken: bool) -> Knapsack:
        row = Constraint(np.array([item]), np.array([-1 if taken else 1]), -int(taken))
        return replace(self, rows=(*self.rows, row))

    def at_least(self, floors: Sequence[int | None] | np.ndarray) -> Knapsack:
        """With a floor under each gain's total, or None."""
        pairs = zip_longest(self.floors, floors)
        highest = (max((int(low) for low in pair if low is not None), default=None) for pair in pairs)
        return replace(self, floors=tuple(highest))

    def with_gains(self, gains: np.ndarray) -> Knapsack:
        """The same feasible portfolios, under other gains."""
        return Knapsack(gains, self.costs, (*self.rows, *self.floor_rows().values()))


@dataclass(frozen=True)
class Model:
    """A knapsack, and what is needed to turn its integers back into the user's numbers."""

    knapsack: Knapsack
    criteria: tuple[Scaled, ...]  # in the user's signs
    signs: np.ndarray  # (criteria,) +1 where maximised, -1 where minimised
    cost: Scaled
    owners: np.ndarray  # (rows,) the position of the rule behind each row, BUDGET, or WAYS
    notices: tuple[str, ...]

    def broken(self, chosen: np.ndarray) -> list[int]:
        """The positions of the rules that an (items,) choice breaks, after BUDGET if it is over that."""
        return sorted(set(self.owners[self.knapsack.slack(chosen) < 0].tolist()))

    @cached_property
    def fingerprint(self) -> str:
        """Equal for two problems that differ at most in their names. It is never stored."""
        exponents = np.array([column.exponent for column in (*self.criteria, self.cost)])
        digest = hashlib.sha256()
        rows = (np.asarray(part) for row in self.knapsack.rows for part in row)
        for part in (self.knapsack.gains, self.knapsack.costs, self.signs, exponents, *rows):
            digest.update(f"{part.shape}".encode() + part.astype("<i8").tobytes())
        return digest.hexdigest()


def add_up(chosen: np.ndarray, columns: np.ndarray) -> np.ndarray:
    """Exact (portfolios, columns) totals for (portfolios, items) 0/1 rows."""
    # Floating point is exact below 2**53, and its matrix product is many times faster.
    kind = np.float64 if np.abs(columns).sum(axis=0).max(initial=0) < 2**53 else np.int64
    factors = columns.astype(kind)
    totals = np.empty((len(chosen), columns.shape[1]), np.int64)
    rows = max(1, 250_000 // max(1, columns.size))  # too little for the library to start threads of its own
    for first in range(0, len(chosen), rows):
        totals[first : first + rows] = chosen[first : first + rows].astype(kind) @ factors
    return totals


def build_model(
    problem: Problem, columns: Sequence[Sequence[Decimal]], rule_rows: Sequence[Sequence[Row]], extras: Extras
) -> Model:
    """`columns` are the criteria and then the cost, over all items."""
    cost, criteria = scale(columns[-1], round_up=True), tuple(map(scale, columns[:-1]))
    signs = np.array([1 if criterion.sense == "max" else -1 for criterion in problem.criteria])
    notices = [_rounding("Costs were rounded up", cost)] if cost.rounded else []
    for criterion, column in zip(problem.criteria, criteria, strict=True):
        if column.rounded:
            notices.append(_rounding(f'"{criterion.name}" was rounded', column))

    budget = None if problem.budget is None else cost.floor(problem.budget)
    constraints, owners = [constraint(np.arange(len(cost.steps)), cost.steps, budget)], [BUDGET]
    for owner, rows in enumerate(rule_rows):
        for row in rows:
            column = scale(list(row.amounts.values()), round_up=True)
            constraints.append(constraint(np.array(list(row.amounts), np.int64), column.steps, column.floor(row.most)))
            owners.append(owner)
            if column.rounded:
                notices.append(_rounding(f'Values of "{problem.rules[owner]}" were rounded safely', column))

    gains = np.column_stack([column.steps for column in criteria]) * signs
    ties = extras.rows(len(problem.items))
    owners += [WAYS] * len(ties)
    knapsack = Knapsack(gains, _tie_costs(cost.steps, len(problem.items), extras), (*constraints, *ties))
    return Model(knapsack, criteria, signs, cost, np.array(owners), tuple(notices))


def _tie_costs(costs: np.ndarray, projects: int, extras: Extras) -> np.ndarray:
    """Among equal totals the least cost wins, and then the least delay, where 64 bits leave room to say so."""
    delays = np.zeros_like(costs)
    delays[projects : projects + len(extras.delays)] = extras.delays
    factor = 1 + sum(dict(sorted(zip(extras.owners, extras.delays, strict=True))).values())
    fits = int(np.abs(costs).sum()) * factor + int(delays.sum()) <= LARGEST_TOTAL
    return costs * factor + delays if fits else costs


def _rounding(what: str, column: Scaled) -> str:
    return (
        f"{what} to steps of {readable(column.decimal(1))}, so that the total fits 64 bits. "
        "The result holds for the rounded numbers, and is not exact for those given."
    )
