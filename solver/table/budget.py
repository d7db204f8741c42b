"""Changing the budget, or any other cap."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from decimal import ROUND_FLOOR, Context, Decimal
from functools import partial

from solver.errors import InputError
from solver.table.rules import Fund, Funds, GroupLimits, TableRule, TotalLimit
from solver.table.rules.bounds import amount_of
from solver.table.table import NO_BUDGET, Table
from solver.text.amounts import read_change
from solver.text.decimals import EXACT, most_places, plain
from solver.text.names import find, fold
from solver.text.numbers import Mark, write_cell
from solver.text.units import NO_UNIT, Unit

_DOWNWARDS = Context(prec=28, rounding=ROUND_FLOOR)


def with_budget(table: Table, amount: Decimal | None) -> Table:
    """Shares of the budget follow it. Where it is the sum of funds or other caps, those change in proportion."""
    if amount is None:
        return replace(table, budget=NO_BUDGET)
    if table.budget_parts is not None and not table.budget.strip() and (old := table.budget_parts[1]):
        scale = partial(_in_proportion, table, amount, old)
        for rule in table.budget_parts[2]:
            table = _replaced(table, rule, _scaled(rule, scale))
        if table.budget_amount == amount:
            return table
    return replace(table, budget=write_cell(amount, table.decimal))


def changed_budget(text: str, before: Decimal | None, mark: Mark | None, unit: Unit = NO_UNIT) -> Decimal | None:
    """As `read_change`, for a field that is read at every key: text that is no change yet gives None."""
    try:
        return read_change(text, before, unit, mark)
    except InputError:
        return None


def _in_proportion(table: Table, new: Decimal, old: Decimal, amount: str | None) -> str:
    """A quotient that never ends is rounded down, to no fewer decimals than any sum of costs can have."""
    product = EXACT.multiply(Decimal(amount or 0), new)
    quotient = _DOWNWARDS.divide(product, old)
    if EXACT.multiply(quotient, old) == product or any(column.split for column in table.columns):
        return plain(quotient)
    costs = [table.cost_column, *(table.years.columns if table.years else ())]
    places = max(2, *(most_places(table.ways.totals(column)) for column in costs))
    return plain(quotient.quantize(Decimal(1).scaleb(-places), ROUND_FLOOR, EXACT))


def _scaled(rule: TableRule, scale: Callable[[str | None], str]) -> TableRule:
    if isinstance(rule, Funds):
        return replace(rule, funds=tuple(_scaled_fund(fund, scale) for fund in rule.funds))
    if isinstance(rule, GroupLimits):
        return replace(rule, amounts=tuple(replace(each, at_most=scale(each.at_most)) for each in rule.amounts))
    assert isinstance(rule, TotalLimit)
    return replace(rule, at_most=scale(rule.at_most))


def _scaled_fund(fund: Fund, scale: Callable[[str | None], str]) -> Fund:
    yearly = tuple((year, scale(cap)) for year, cap in fund.yearly)
    return replace(fund, amount=fund.amount and scale(fund.amount), yearly=yearly)


def _replaced(table: Table, old: TableRule, new: TableRule) -> Table:
    return replace(table, rules=tuple(new if rule is old else rule for rule in table.rules))


@dataclass(frozen=True, eq=False)
class Cap:
    """An amount that can be varied. `moved_to` gives the table with another."""

    name: str
    title: str  # within a sentence
    amount: Decimal | None
    unit: Unit
    moved_to: Callable[[Decimal], Table]
    is_money: bool = True
    is_budget: bool = False


def budget_cap(table: Table) -> Cap:
    return Cap(
        "Budget",
        "the budget",
        table.budget_amount,
        table.unit(table.cost_column),
        partial(with_budget, table),
        is_budget=True,
    )


def caps_of(table: Table) -> list[Cap]:
    """The budget if there is one, the funds, and every other cap on a total."""
    caps = [budget_cap(table)] if table.budget_amount is not None and table.cost_column is not None else []
    for rule in table.active_rules:
        if isinstance(rule, Funds):
            caps += (_fund_cap(table, rule, fund) for fund in rule.funds)
        elif isinstance(rule, GroupLimits):
            caps += (_group_cap(table, rule, at) for at, each in enumerate(rule.amounts) if each.at_most is not None)
        elif isinstance(rule, TotalLimit) and rule.at_most is not None:
            caps.append(_column_cap(table, rule))
    return caps


def find_cap(table: Table, name: str) -> Cap:
    """By the name of its fund, column or group. The cost's own name means the budget, unless it has another cap."""
    caps = caps_of(table)
    names = [cap.name for cap in caps]
    cost = "" if table.cost_column is None else table.column(table.cost_column).name
    if fold(name) in ("budget", fold(cost)) and fold(name) not in map(fold, names):
        return budget_cap(table)
    if not caps:
        raise InputError(f'There is no cap or fund named "{name}", nor any other. Add one first.')
    return caps[find(name, names, "cap or fund")]


def _is_money(table: Table, column: int) -> bool:
    cost = [] if table.cost_column is None else table.with_parts([table.cost_column])
    return column in cost or (table.years is not None and column in table.years.columns)


def _fund_cap(table: Table, rule: Funds, fund: Fund) -> Cap:
    def moved_to(amount: Decimal) -> Table:
        new = replace(fund, amount=plain(amount))
        if fund.yearly and fund.size:
            new = _scaled_fund(fund, partial(_in_proportion, table, amount, fund.size))
        return _replaced(table, rule, replace(rule, funds=tuple(new if each is fund else each for each in rule.funds)))

    return Cap(fund.name, fund.title, fund.size, table.unit(table.cost_column), moved_to)


def _group_cap(table: Table, rule: GroupLimits, at: int) -> Cap:
    def moved_to(amount: Decimal) -> Table:
        amounts = (*rule.amounts[:at], replace(own, at_most=plain(amount)), *rule.amounts[at + 1 :])
        return _replaced(table, rule, replace(rule, amounts=amounts))

    own = rule.amounts[at]
    return Cap(
        own.name,
        f"the cap for {own.name}",
        amount_of(own.at_most, table),
        table.unit(rule.column),
        moved_to,
        _is_money(table, rule.column),
    )


def _column_cap(table: Table, rule: TotalLimit) -> Cap:
    def moved_to(amount: Decimal) -> Table:
        return _replaced(table, rule, replace(rule, at_most=plain(amount)))

    name = table.column(rule.column).name
    each = "" if rule.group is None else f" for each {table.column(rule.group).name}"
    own_name = name + each if table.cap_on(rule.column) else name
    return Cap(
        own_name,
        f"the cap on {name}{each}",
        amount_of(rule.at_most, table),
        table.unit(rule.column),
        moved_to,
        _is_money(table, rule.column),
    )
