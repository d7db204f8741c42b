"""What a portfolio, given as row ids, comes to in the table's terms: limits used, spending, and options."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from solver.table.columns import Combined, Numbers
from solver.table.ratings import proposed_scale
from solver.table.rules import Funds
from solver.table.rules.bounds import Use
from solver.table.rules.limits import AnyLimit
from solver.table.sharing import sharing_among
from solver.table.table import Table
from solver.text.decimals import EXACT, total
from solver.text.names import counted, fold, listing, spellings
from solver.text.numbers import is_number, yes_or_no
from solver.text.shortening import project_listing
from solver.text.units import Unit

_MOST_UNASKED_GROUPS = 25
_GROUP_HEADER = re.compile(r"\b(district|department|dept|division|region|ward|borough|sector|category)\b", re.I)

LATE_STARTS = "Late starts move spending, so a year can get more than was requested for it."


def limit_uses(table: Table, chosen: np.ndarray) -> list[Use]:
    """For an (items,) portfolio: one for each fund, each limit, and each group of a limit."""
    return [use for rule in table.active_rules for use in rule.uses(table, chosen)]


def lock_warning(table: Table) -> str:
    """Empty unless a project that a rule locks in is switched off."""
    rows = dict.fromkeys(row for rule in table.active_rules for row in rule.overruled(table))
    if not rows:
        return ""
    return f"Locked in by a rule, but switched off, so in no plan: {project_listing([*map(table.label, rows)])}."


def financing_warnings(table: Table) -> list[str]:
    """What about the funds and years may not be meant."""
    said = [] if table.funds is None else list(_fund_warnings(table, table.funds))
    years, cost = table.years, table.cost_column
    if years and Decimal(years.inflation) and cost is not None and not table.typed_columns(cost) & set(years.columns):
        said.append(f'Inflation raises the yearly costs, but not "{table.column(cost).name}", which is not their sum.')
    return said


def _fund_warnings(table: Table, funds: Funds) -> Iterator[str]:
    if rows := funds.unmatched(table):
        some, them = project_listing([*map(table.label, rows)]), "them" if len(rows) > 1 else "it"
        yield f"No fund may pay for {counted(len(rows), 'project')}, so no plan has {them}: {some}."
    for fund in funds.funds:
        if not fund.eligible(table):
            yield f'No project matches the fund "{fund.name}", so that money cannot be spent.'
            continue
        for column, text in fund.conditions:
            present = set(map(fold, table.all_groups(column)))
            absent = [f'"{each.strip()}"' for each in text.split("|") if fold(each) not in present | {""}]
            if absent and fold(text) not in present:
                heading = table.column(column).name
                yield f'The fund "{fund.name}" lists {listing(absent)}, which no project has as its {heading}.'


@dataclass(frozen=True)
class Share:
    """What a group is given, and what all of its projects ask for."""

    name: str
    amount: Decimal
    projects: int
    requested: Decimal
    requests: int


@dataclass(frozen=True)
class Spending:
    """The cost, split. The amounts add up to it."""

    title: str  # the group column's name, "Year", or "Part of" and the cost's name
    shares: tuple[Share, ...]
    unit: Unit


def spend_by(table: Table, chosen: np.ndarray, group: int | None = None) -> list[Spending]:
    """Of an (items,) portfolio: by group, and by the years or the other parts of the cost.

    Without a `group` column it is each one that a limit goes by, or else the likeliest.
    """
    if table.cost_column is None:
        return []
    columns = [group] if group is not None else _limited_groups(table) or group_columns(table)[:1]
    splits = [spend_by_group(table, chosen, column) for column in columns]
    cost, unit = table.column(table.cost_column), table.unit(table.cost_column)
    if table.years is not None:
        shares = (_part(table, year, Decimal(1), chosen) for year in table.years.columns)
        splits.append(Spending("Year", tuple(shares), unit))
    elif isinstance(cost.kind, Combined) and len(cost.kind.terms) > 1:
        shares = (_part(table, part, Decimal(weight), chosen) for part, weight in cost.kind.terms)
        splits.append(Spending(f"Part of {cost.name}", tuple(shares), unit))
    return splits


def spend_by_group(table: Table, chosen: np.ndarray, column: int) -> Spending:
    """A project in several groups counts once in each, and its cost is shared."""
    ways, costs = table.ways, table.ways.totals(table.cost_column)
    paid = {int(ways.owner[item]): costs[item] for item in ways.taken(chosen).tolist()}
    asked, sharing = dict(enumerate(costs[: ways.projects])), sharing_among(table.groups(column))
    groups = {name: set(items) for name, items in table.groups(column).items()}
    if rest := set(asked).difference(*groups.values()):
        groups[f"(no {table.column(column).name})"] = rest

    def split(by_project: dict[int, Decimal]) -> tuple[list[Decimal], list[int]]:
        members = [items & by_project.keys() for items in groups.values()]
        scaled = [total(sharing.scaled(item, by_project[item]) for item in items) for items in members]
        return sharing.amounts(scaled), list(map(len, members))

    shares = map(Share, groups, *split(paid), *split(asked))
    return Spending(table.column(column).name, tuple(shares), table.unit(table.cost_column))


def _part(table: Table, column: int, weight: Decimal, chosen: np.ndarray) -> Share:
    paid = list(filter(None, map(table.ways.totals(column).__getitem__, table.ways.taken(chosen).tolist())))
    asked = list(filter(None, table.values(column)))
    amount, requested = (EXACT.multiply(weight, total(each)) for each in (paid, asked))
    return Share(table.column(column).name, amount, len(paid), requested, len(asked))


def _limited_groups(table: Table) -> list[int]:
    groups = (rule.group for rule in table.active_rules if isinstance(rule, AnyLimit))
    return [group for group in dict.fromkeys(groups) if group is not None]


def group_columns(table: Table) -> list[int]:
    """Those that limits go by, and then the others that sort the projects into a few groups, the likeliest first."""
    taken = {column for rule in table.active_rules if rule is not table.funds for column in rule.used_columns}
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
