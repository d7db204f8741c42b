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
from solver.model import BUDGET, WAYS
from solver.problem import Problem, columns_of, extras_of, rows_of_problem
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
    """Each criterion (negated where more is better), then the cost, then each other row of the knapsack."""
    *criteria, costs = columns_of(problem)
    sums = [
        Sum(dict(enumerate(values if each.sense == "min" else map(Decimal.copy_negate, values))))
        for each, values in zip(problem.criteria, criteria, strict=True)
    ]
    sums.append(Sum(dict(enumerate(costs)), problem.budget, BUDGET))
    for owner, rows in enumerate(rows_of_problem(problem)):
        sums += [Sum(row.amounts, row.most, owner) for row in rows]
    for tie in extras_of(problem).rows(len(problem.items)):
        amounts = dict(zip(tie.items.tolist(), map(Decimal, tie.amounts.tolist()), strict=True))
        sums.append(Sum(amounts, Decimal(tie.limit), WAYS))
    return sums


def cost_columns(table: Table) -> set[int]:
    """The typed columns that make up the cost."""
    return set() if table.cost_column is None else table.typed_columns(table.cost_column)


def parts_from(result: Result, columns: set[int]) -> list[Amounts]:
    """For each sum, the part of each item's amount that comes from these typed columns."""
    table = result.table
    for column in columns:
        # Doubled, since without them a project's years of spending, and so its ways, would be others.
        table = edits.with_numbers(table, column, [EXACT.multiply(2, value) for value in table.values(column)])
    return _differences(build_problem(table), result.front.problem)


def cost_slopes(result: Result, project: int) -> list[dict[int, Fraction]] | None:
    """For each sum, how far the amounts of a project's items move when its cost rises by one.

    The parts of a combined cost keep their proportions. Where they add up to nothing, the first takes all the rise.
    """
    table, problem = result.table, result.front.problem
    columns = sorted(cost_columns(table), key=table.column_at.__getitem__)
    trials = [{column: EXACT.multiply(2, table.values(column)[project]) for column in columns}]
    trials += [{column: table.values(column)[project] + 1} for column in columns]
    for numbers in trials:
        changed = table
        for column, number in numbers.items():
            values = list(table.values(column))
            values[project] = number
            changed = edits.with_numbers(changed, column, values)
        other = build_problem(changed)
        if changed.ways.way != table.ways.way or len(sums_of(other)) != len(sums_of(problem)):
            return None
        moves = _differences(other, problem)
        if rise := Fraction(moves[len(problem.criteria)].get(project, _ZERO)):
            return [{item: Fraction(move) / rise for item, move in each.items()} for each in moves]
    return [{} for _ in sums_of(problem)]


def _differences(problem: Problem, other: Problem) -> list[Amounts]:
    differences = []
    for first, second in zip(sums_of(problem), sums_of(other), strict=True):
        pairs = ((i, first.amounts.get(i, _ZERO), second.amounts.get(i, _ZERO)) for i in first.amounts | second.amounts)
        differences.append({item: EXACT.subtract(one, two) for item, one, two in pairs if one != two})
    return differences
