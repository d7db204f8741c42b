"""What a portfolio, given as row ids, comes to in the table's terms: limits used, spending, and options."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal

from solver.decimals import EXACT, total
from solver.names import spellings
from solver.project.cells import is_number, yes_or_no
from solver.project.columns import Combined, Numbers
from solver.project.ratings import proposed_scale
from solver.project.rules.bounds import Use
from solver.project.rules.limits import AnyLimit
from solver.project.table import Project
from solver.shortening import project_listing
from solver.units import Unit

_MOST_UNASKED_GROUPS = 25
_GROUP_HEADER = re.compile(r"\b(district|department|dept|division|region|ward|borough|sector|category)\b", re.I)


def _items(project: Project, rows: Iterable[int]) -> set[int]:
    return {project.item_at[row] for row in rows if row in project.item_at}


def limit_uses(project: Project, rows: Iterable[int]) -> list[Use]:
    """One for each limit, and for each group of a limit. `str(use)` is a line of text."""
    chosen = _items(project, rows)
    return [use for rule in project.active_rules if isinstance(rule, AnyLimit) for use in rule.uses(project, chosen)]


def lock_warning(project: Project) -> str:
    """Empty unless a project that a rule locks in is switched off."""
    rows = dict.fromkeys(row for rule in project.active_rules for row in rule.overruled(project))
    if not rows:
        return ""
    return f"Locked in by a rule, but switched off, so in no portfolio: {project_listing([*map(project.label, rows)])}."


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


def spend_by(project: Project, rows: Iterable[int], group: int | None = None) -> list[Spending]:
    """By group, and by the parts of a combined cost, such as its years.

    Without a `group` column it is each one that a limit goes by, or else the likeliest.
    """
    if project.cost_column is None:
        return []
    chosen, costs, unit = _items(project, rows), project.values(project.cost_column), project.unit(project.cost_column)
    splits = []
    for column in [group] if group is not None else _limited_groups(project) or group_columns(project)[:1]:
        groups = {name: chosen.intersection(items) for name, items in project.groups(column).items()}
        if rest := chosen.difference(*groups.values()):
            groups[f"(no {project.column(column).name})"] = rest
        shares = (Share(name, total(costs[item] for item in items), len(items)) for name, items in groups.items())
        splits.append(Spending(project.column(column).name, tuple(shares), unit))
    cost = project.column(project.cost_column)
    if isinstance(cost.kind, Combined) and len(cost.kind.terms) > 1:
        shares = (_part(project, part, Decimal(weight), chosen) for part, weight in cost.kind.terms)
        splits.append(Spending(f"Part of {cost.name}", tuple(shares), unit))
    return splits


def _part(project: Project, column: int, weight: Decimal, chosen: set[int]) -> Share:
    values = [value for item, value in enumerate(project.values(column)) if value and item in chosen]
    return Share(project.column(column).name, EXACT.multiply(weight, total(values)), len(values))


def _limited_groups(project: Project) -> list[int]:
    groups = (rule.group for rule in project.active_rules if isinstance(rule, AnyLimit))
    return [group for group in dict.fromkeys(groups) if group is not None]


def group_columns(project: Project) -> list[int]:
    """Those that limits go by, and then the others that sort the projects into a few groups, the likeliest first."""
    taken = {column for rule in project.active_rules for column in rule.used_columns}
    free = (c for c in project.columns if project.role(c.id) == "info" and c.kind == Numbers() and c.id not in taken)
    others = [column for column in free if _looks_like_groups(project.texts(column.id))]
    others.sort(key=lambda column: not _GROUP_HEADER.search(column.name))
    return [*_limited_groups(project), *(column.id for column in others)]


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


def options_of(project: Project) -> dict[int, Option]:
    """By row id, for the active rows that have an alternative. The first rule of options that covers a row counts."""
    found: dict[int, Option] = {}
    for rule in project.option_rules:
        heading = project.column(rule.column).name
        for name, items in rule.groups(project).items():
            rows = tuple(project.active_rows[item].id for item in items)
            for number, row in enumerate(rows if len(rows) > 1 else (), 1):
                found.setdefault(row, Option(heading, name, rows, number))
    return found
