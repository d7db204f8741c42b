"""Changing the budget."""

import re
from dataclasses import replace
from decimal import ROUND_FLOOR, Context, Decimal

from solver.table.table import NO_BUDGET, Table
from solver.text.amounts import read_amount
from solver.text.decimals import EXACT, plain
from solver.text.numbers import Mark, any_reading, write_cell
from solver.text.units import NO_UNIT, Unit

_CHANGE = re.compile(r"(.*?)\s*([-−+]\s*[\d.,]+\s*%)\s*")
_DOWNWARDS = Context(prec=28, rounding=ROUND_FLOOR)


def with_budget(table: Table, amount: Decimal | None) -> Table:
    """Shares of the budget follow it. Where it is the sum of the groups' budgets, those change in proportion."""
    groups, old = table.group_budgets, table.budget_amount
    if amount is None:
        return replace(table, budget=NO_BUDGET)
    if groups is not None and old and not table.budget.strip():
        caps = (_DOWNWARDS.divide(EXACT.multiply(Decimal(each.at_most or 0), amount), old) for each in groups.amounts)
        amounts = tuple(replace(each, at_most=plain(cap)) for each, cap in zip(groups.amounts, caps, strict=True))
        scaled = replace(groups, amounts=amounts)
        table = replace(table, rules=tuple(scaled if rule is groups else rule for rule in table.rules))
        if table.budget_amount == amount:
            return table
    return replace(table, budget=write_cell(amount, table.decimal))


def changed_budget(text: str, before: Decimal | None, mark: Mark | None, unit: Unit = NO_UNIT) -> Decimal | None:
    """The amount for "+10%" after the budget `before`, or for "9M -5%". None for any other text."""
    parts = _CHANGE.fullmatch(text)
    if parts is None or "%" in parts[1]:
        return None
    start, change = read_amount(parts[1], unit, mark) if parts[1] else before, any_reading(parts[2], mark)
    return None if start is None or change is None else EXACT.fma(start, change, start)
