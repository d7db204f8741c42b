"""Copies of a problem in which the scores and costs have been moved at random."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from solver.choice.result import Result
from solver.model import Constraint, Knapsack, constraint
from solver.questions.contributions import Amounts, Sum, cost_columns, parts_from, sums_of
from solver.table.ways import Ways
from solver.text.decimals import Scaled

_FINE_TOTAL = 10**10  # steps are made finer until a sum's amounts add up to about this many


@dataclass(frozen=True)
class _Moving:
    """A sum over `items`, in steps so fine that rounding a moved amount does not matter."""

    items: np.ndarray
    column: Scaled
    parts: np.ndarray  # (sources, items) how much of each amount each source gives
    limit: int | None

    def moved(self, moves: np.ndarray) -> np.ndarray:
        return self.column.steps + np.rint((self.parts * moves[:, self.items]).sum(axis=0)).astype(np.int64)

    def row(self, moves: np.ndarray) -> Constraint:
        return constraint(self.items, self.moved(moves), self.limit)


class Perturber:
    """A project's cost is one source of error, and so is its score on each criterion.

    The parts of a combined column move together. A column that several of them share moves with the first.
    """

    def __init__(self, result: Result, scores: float, costs: float) -> None:
        table, model = result.table, result.space.model
        self._knapsack, self._cost, count = model.knapsack, model.cost, len(model.criteria)
        ways, taken = table.ways, cost_columns(table)
        self._projects, self._owners = ways.projects, np.r_[ways.owner, [0] * ways.has_constant].astype(int)
        sources = [set(taken)]
        for column in result.criterion_columns:
            sources.append(table.typed_columns(column) - taken)
            taken |= sources[-1]
        self._spreads = np.array([costs, *[scores] * count])[:, None]

        sums = sums_of(result.front.problem)
        parts: list[list[Amounts]] = [
            parts_from(result, columns) if columns and spread else [{}] * len(sums)
            for columns, spread in zip(sources, self._spreads[:, 0], strict=True)
        ]
        pieces = [(each, shares, ways.size) for each, *shares in zip(sums, *parts, strict=True)]
        self._criteria = [_moving(*piece) for piece in pieces[:count]]
        cost = _moving(*pieces[count])
        self._rows = [cost, *(_moving(*piece, cost) for piece in pieces[count + 1 :])]
        # The rows that more cost can break: the budget, and any other cap on spending.
        self.caps = [0, *(at for at, part in enumerate(parts[0][count:]) if at and _adds_cost(ways, part))]
        # The size of a step of each gain here, in steps of the problem's own.
        pairs = zip(self._criteria, model.criteria, strict=True)
        self.step_sizes = np.array(
            [1.0 if new is None else 10.0 ** (new.column.exponent - old.exponent) for new, old in pairs]
        )

    def cost_of(self, knapsack: Knapsack, chosen: np.ndarray) -> float:
        """In the cost's own units, under one of these copies."""
        column = self._cost if self._rows[0] is None else self._rows[0].column
        return float(column.decimal((self._cost.steps if self._rows[0] is None else knapsack.costs)[chosen].sum()))

    def knapsack(self, random: np.random.Generator | None) -> Knapsack:
        """With no generator, nothing is moved."""
        shape = (len(self._spreads), self._projects)
        moves = np.zeros(shape) if random is None else self._spreads * random.uniform(-1, 1, shape)
        moves = moves[:, self._owners]
        gains, costs = self._knapsack.gains.copy(), self._knapsack.costs
        for criterion, moving in enumerate(self._criteria):
            if moving is not None:
                gains[:, criterion] = -moving.moved(moves)
        if self._rows[0] is not None:
            costs = self._rows[0].moved(moves)
        pairs = zip(self._rows, self._knapsack.rows, strict=True)
        return Knapsack(gains, costs, tuple(row if moving is None else moving.row(moves) for moving, row in pairs))


def _adds_cost(ways: Ways, part: Amounts) -> bool:
    amounts = np.zeros(ways.size)
    amounts[list(part)] = list(map(float, part.values()))
    return bool(ways.by_way(amounts).sum() > 0)


def _moving(each: Sum, shares: Sequence[Amounts], size: int, cost: _Moving | None = None) -> _Moving | None:
    """A sum of costs takes the steps of the `cost`, so that the search still sees that it is a part of the budget."""
    if not any(shares):
        return None
    items = sorted(set(each.amounts).union(*shares))
    column = each.in_steps(size)
    parts = np.array([[float(share.get(item, 0)) for item in items] for share in shares])
    reach = float(np.abs(column.steps).sum()) + np.abs(parts).sum() / 10.0**column.exponent
    finer = max(0, math.floor(math.log10(_FINE_TOTAL / reach)))
    if cost is not None and shares[0]:
        finer = max(0, column.exponent - cost.column.exponent)
    finer = min(finer, math.floor(math.log10(2**61 / reach)))  # the moved amounts must fit 64 bits
    steps = column.steps[items] * 10**finer if finer >= 0 else column.steps[items] // 10**-finer
    column = Scaled(steps, column.exponent - finer, column.rounded)
    limit = None if each.most is None else column.floor(each.most)
    return _Moving(np.array(items), column, parts / 10.0**column.exponent, limit)
