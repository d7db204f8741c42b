"""How the numbers typed for a project enter the totals that a problem judges and limits.

A cost appears in the budget, and may also appear in criteria, yearly caps, group budgets and averages. No kind of
rule is named here: the problem is built again with other numbers, and the difference shows where they went.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction

import numpy as np

from solver.choice.result import Result
from solver.model import BUDGET
from solver.problem import Problem, rows_of_problem
from solver.table import edits
from solver.table.building import build_problem
from solver.table.table import Table
from solver.text.decimals import EXACT, Scaled, scale, total

Amounts = dict[int, Decimal]  # by item; the others are 0
_ZERO = Decimal(0)


@dataclass(frozen=True)
class Sum:
    """A total over the chosen items, of which less is better or safer."""

    amounts: Amounts
    most: Decimal | None = None
    owner: int | None = None  # the position of its rule, BUDGET for the cost, or None for a criterion

    def over(self, items: Iterable[int]) -> Decimal:
        return total(self.amounts[item] for item in items if item in self.amounts)

    def in_steps(self, size: int) -> Scaled:
        """The amounts of all `size` items as integers, rounded up where they must be rounded."""
        column, steps = scale(list(self.amounts.values()), round_up=True), np.zeros(size, np.int64)
        steps[list(self.amounts)] = column.steps
        return replace(column, steps=steps)


def sums_of(problem: Problem) -> list[Sum]:
    """Each criterion (negated where more is better), then the cost, then each row of each rule."""
    sums = [
        Sum(dict(enumerate(each.values if each.sense == "min" else map(Decimal.copy_negate, each.values))))
        for each in problem.criteria
    ]
    sums.append(Sum(dict(enumerate(problem.costs)), problem.budget, BUDGET))
    for owner, rows in enumerate(rows_of_problem(problem)):
        sums += [Sum(row.amounts, row.most, owner) for row in rows]
    return sums


def cost_columns(table: Table) -> set[int]:
    """The typed columns that make up the cost."""
    return set() if table.cost_column is None else table.typed_columns(table.cost_column)


def parts_from(result: Result, columns: set[int]) -> list[Amounts]:
    """For each sum, the part of each item's amount that comes from these typed columns."""
    table = result.table
    for column in columns:
        table = edits.with_numbers(table, column, [_ZERO] * len(result.rows))
    return _differences(result.front.problem, build_problem(table))


def cost_slopes(result: Result, item: int) -> list[Fraction]:
    """For each sum, how far the item's amount moves when its cost rises by one.

    The parts of a combined cost keep their proportions. Where they add up to nothing, the first takes all the rise.
    """
    table, problem = result.table, result.front.problem
    columns = sorted(cost_columns(table), key=table.column_at.__getitem__)
    trials = [dict.fromkeys(columns, _ZERO)]
    trials += [{column: table.values(column)[item] + 1} for column in columns]
    for numbers in trials:
        changed = table
        for column, number in numbers.items():
            values = list(table.values(column))
            values[item] = number
            changed = edits.with_numbers(changed, column, values)
        moves = [Fraction(amounts.get(item, _ZERO)) for amounts in _differences(problem, build_problem(changed))]
        if rise := moves[len(problem.criteria)]:
            return [move / rise for move in moves]
    return [Fraction(0)] * len(moves)


def _differences(problem: Problem, other: Problem) -> list[Amounts]:
    differences = []
    for first, second in zip(sums_of(problem), sums_of(other), strict=True):
        pairs = ((i, first.amounts.get(i, _ZERO), second.amounts.get(i, _ZERO)) for i in first.amounts | second.amounts)
        differences.append({item: EXACT.subtract(one, two) for item, one, two in pairs if one != two})
    return differences
