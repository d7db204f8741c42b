"""What a portfolio, given as row ids, comes to in the table's terms: limits used, spending, and options."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

from solver.table.columns import Combined, Numbers
from solver.table.ratings import proposed_scale
from solver.table.rules.bounds import Use
from solver.table.rules.limits import AnyLimit
from solver.table.sharing import sharing_among
from solver.table.table import Table
from solver.text.decimals import EXACT, total
from solver.text.names import spellings
from solver.text.numbers import is_number, yes_or_no
from solver.text.shortening import project_listing
from solver.text.units import Unit

_MOST_UNASKED_GROUPS = 25
_GROUP_HEADER = re.compile(r"\b(district|department|dept|division|region|ward|borough|sector|category)\b", re.I)


def _items(table: Table, rows: Iterable[int]) -> set[int]:
    return {table.item_at[row] for row in rows if row in table.item_at}


def limit_uses(table: Table, rows: Iterable[int]) -> list[Use]:
    """One for each limit, and for each group of a limit. `str(use)` is a line of text."""
    chosen = _items(table, rows)
    return [use for rule in table.active_rules if isinstance(rule, AnyLimit) for use in rule.uses(table, chosen)]


def lock_warning(table: Table) -> str:
    """Empty unless a project that a rule locks in is switched off."""
    rows = dict.fromkeys(row for rule in table.active_rules for row in rule.overruled(table))
    if not rows:
        return ""
    return f"Locked in by a rule, but switched off, so in no portfolio: {project_listing([*map(table.label, rows)])}."


@dataclass(frozen=True)
class Share:
    name: str
    amount: Decimal
    projects: int


@dataclass(frozen=True)
class Spending:
    """The cost, split. The amounts add up to it."""

    title: str  # the group column's name, or "Part of" and the cost's
    shares: tuple[Share, ...]
    unit: Unit


def spend_by(table: Table, rows: Iterable[int], group: int | None = None) -> list[Spending]:
    """By group, and by the parts of a combined cost, such as its years.

    Without a `group` column it is each one that a limit goes by, or else the likeliest.
    """
    if table.cost_column is None:
        return []
    chosen, costs, unit = _items(table, rows), table.values(table.cost_column), table.unit(table.cost_column)
    splits = []
    for column in [group] if group is not None else _limited_groups(table) or group_columns(table)[:1]:
        groups = {name: chosen.intersection(items) for name, items in table.groups(column).items()}
        if rest := chosen.difference(*groups.values()):
            groups[f"(no {table.column(column).name})"] = rest
        sharing = sharing_among(table.groups(column))
        amounts = sharing.amounts([total(sharing.scaled(i, costs[i]) for i in items) for items in groups.values()])
        by_group = map(Share, groups, amounts, map(len, groups.values()))
        splits.append(Spending(table.column(column).name, tuple(by_group), unit))
    cost = table.column(table.cost_column)
    if isinstance(cost.kind, Combined) and len(cost.kind.terms) > 1:
        shares = (_part(table, part, Decimal(weight), chosen) for part, weight in cost.kind.terms)
        splits.append(Spending(f"Part of {cost.name}", tuple(shares), unit))
    return splits


def _part(table: Table, column: int, weight: Decimal, chosen: set[int]) -> Share:
    values = [value for item, value in enumerate(table.values(column)) if value and item in chosen]
    return Share(table.column(column).name, EXACT.multiply(weight, total(values)), len(values))


def _limited_groups(table: Table) -> list[int]:
    groups = (rule.group for rule in table.active_rules if isinstance(rule, AnyLimit))
    return [group for group in dict.fromkeys(groups) if group is not None]


def group_columns(table: Table) -> list[int]:
    """Those that limits go by, and then the others that sort the projects into a few groups, the likeliest first."""
    taken = {column for rule in table.active_rules for column in rule.used_columns}
    free = (c for c in table.columns if table.role(c.id) == "info" and c.kind == Numbers() and c.id not in taken)
    others = [column for column in free if _looks_like_groups(table.texts(column.id))]
    others.sort(key=lambda column: not _GROUP_HEADER.search(column.name))
    return [*_limited_groups(table), *(column.id for column in others)]


def _looks_like_groups(texts: list[str]) -> bool:
    if len(set(texts)) > 3 * _MOST_UNASKED_GROUPS or texts.count("") > len(texts) / 4:
        return False
    words = list(spellings(texts).values())
    return (
        1 < len(words) <= min(_MOST_UNASKED_GROUPS, len(texts) / 2)
        and not any(map(is_number, words))
        and any(yes_or_no(word) is None for word in words)
        and proposed_scale(words) is None
    )


@dataclass(frozen=True)
class Option:
    """One of the rows that are alternatives for a project."""

    heading: str  # the name of the column that they share a value in
    group: str  # that value
    rows: tuple[int, ...]  # all of them, in the table's order
    number: int  # this one's place among them, from 1

    def __str__(self) -> str:
        return f"option {self.number} of {len(self.rows)} for {self.group}"


def options_of(table: Table) -> dict[int, Option]:
    """By row id, for the active rows that have an alternative. The first rule of options that covers a row counts."""
    found: dict[int, Option] = {}
    for rule in table.option_rules:
        heading = table.column(rule.column).name
        for name, items in rule.groups(table).items():
            rows = tuple(table.active_rows[item].id for item in items)
            for number, row in enumerate(rows if len(rows) > 1 else (), 1):
                found.setdefault(row, Option(heading, name, rows, number))
    return found
