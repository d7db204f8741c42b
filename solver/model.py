"""The problem in 64-bit integers, on which dominance and feasibility are decided."""

from __future__ import annotations

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from solver.decimals import Scaled, readable, scale
from solver.rules import Row

if TYPE_CHECKING:
    from solver.problem import Problem

BUDGET = -1


@dataclass(frozen=True)
class Knapsack:
    """Maximise `x @ gains` over 0/1 vectors x with `x @ uses <= limits`; among ties, minimise `x @ costs`."""

    gains: np.ndarray  # (items, criteria)
    uses: np.ndarray  # (items, rows); row 0 is the budget
    limits: np.ndarray  # (rows,)
    costs: np.ndarray  # (items,)

    def allows(self, chosen: np.ndarray) -> np.ndarray:
        """Which of the (portfolios, items) 0/1 rows are feasible."""
        return np.all(add_up(chosen, self.uses) <= self.limits, axis=1)

    def with_row(self, amounts: np.ndarray, limit: int) -> Knapsack:
        """With the rule that the (items,) amounts add up to `limit` or less."""
        return replace(self, uses=np.column_stack([self.uses, amounts]), limits=np.r_[self.limits, limit])

    def fixing(self, item: int, taken: bool) -> Knapsack:
        amounts = np.zeros(len(self.costs), np.int64)
        amounts[item] = -1 if taken else 1
        return self.with_row(amounts, -int(taken))

    def at_least(self, floors: Sequence[int | None] | np.ndarray) -> Knapsack:
        """With a floor under each gain's total, or None."""
        knapsack = self
        for gains, floor in zip(self.gains.T, floors, strict=True):
            knapsack = knapsack if floor is None else knapsack.with_row(-gains, -int(floor))
        return knapsack


@dataclass(frozen=True)
class Model:
    """A knapsack, and what is needed to turn its integers back into the user's numbers."""

    knapsack: Knapsack
    criteria: tuple[Scaled, ...]  # in the user's signs
    signs: np.ndarray  # (criteria,) +1 where maximised, -1 where minimised
    cost: Scaled
    owners: np.ndarray  # (rows,) the position of the rule behind each row, or BUDGET
    notices: tuple[str, ...]

    def broken(self, chosen: np.ndarray) -> list[int]:
        """The positions of the rules that an (items,) choice breaks, after BUDGET if it is over that."""
        return np.unique(self.owners[chosen @ self.knapsack.uses > self.knapsack.limits]).tolist()

    @cached_property
    def fingerprint(self) -> str:
        """Equal for two problems that differ at most in their names. Project files store it."""
        exponents = np.array([column.exponent for column in (*self.criteria, self.cost)])
        digest = hashlib.sha256()
        for part in (self.knapsack.gains, self.knapsack.uses, self.knapsack.limits, self.signs, exponents):
            digest.update(f"{part.shape}".encode() + part.astype("<i8").tobytes())
        return digest.hexdigest()


def add_up(chosen: np.ndarray, columns: np.ndarray) -> np.ndarray:
    """Exact (portfolios, columns) totals for (portfolios, items) 0/1 rows."""
    # Floating point is exact below 2**53, and its matrix product is many times faster.
    kind = np.float64 if np.abs(columns).sum(axis=0).max(initial=0) < 2**53 else np.int64
    factors = columns.astype(kind)
    totals = np.empty((len(chosen), columns.shape[1]), np.int64)
    rows = max(1, 250_000 // max(1, len(columns)))
    for first in range(0, len(chosen), rows):
        totals[first : first + rows] = chosen[first : first + rows].astype(kind) @ factors
    return totals


def build_model(problem: Problem, rule_rows: Sequence[Sequence[Row]]) -> Model:
    cost = scale(problem.costs, round_up=True)
    criteria = tuple(scale(criterion.values) for criterion in problem.criteria)
    signs = np.array([1 if criterion.sense == "max" else -1 for criterion in problem.criteria])
    notices = [_rounding("Costs were rounded up", cost)] if cost.rounded else []
    for criterion, column in zip(problem.criteria, criteria, strict=True):
        if column.rounded:
            notices.append(_rounding(f'"{criterion.name}" was rounded', column))

    uses, limits, owners = [cost.steps], [_limit(cost, problem.budget)], [BUDGET]
    for owner, rows in enumerate(rule_rows):
        for row in rows:
            column = scale(list(row.amounts.values()), round_up=True)
            uses.append(np.zeros(len(problem.costs), np.int64))
            uses[-1][list(row.amounts)] = column.steps
            limits.append(_limit(column, row.most))
            owners.append(owner)
            if column.rounded:
                notices.append(_rounding(f'Values of "{problem.rules[owner]}" were rounded safely', column))

    gains = np.column_stack([column.steps for column in criteria]) * signs
    knapsack = Knapsack(gains, np.column_stack(uses), np.array(limits, np.int64), cost.steps)
    return Model(knapsack, criteria, signs, cost, np.array(owners), tuple(notices))


def _limit(column: Scaled, most: Decimal | None) -> int:
    """The limit in steps, brought within 64 bits without changing what it allows."""
    lowest, highest = int(np.minimum(column.steps, 0).sum()), int(np.maximum(column.steps, 0).sum())
    return highest if most is None else max(lowest - 1, min(highest, column.floor(most)))


def _rounding(what: str, column: Scaled) -> str:
    return (
        f"{what} to steps of {readable(column.decimal(1))}, so that the total fits 64 bits. "
        "The result holds for the rounded numbers, and is not exact for those given."
    )
