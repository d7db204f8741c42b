"""Finds the decisions in a knapsack's rows, so that a rule about a few items costs no slack column."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from solver.labeling.presolve.decisions import Decisions, Option
from solver.labeling.presolve.linear import Relaxation, upper_bounds
from solver.labeling.runtime.control import Control
from solver.model import Constraint, Knapsack

MOST_OPTIONS = 16  # of a decision that lists the ways to meet a few rules
_MOST_JOINED = 8  # decisions


def item_by_item(knapsack: Knapsack) -> Decisions:
    """One decision an item, to skip or take it, and every row."""
    return Decisions.of(knapsack, [[(), (item,)] for item in range(len(knapsack.costs))], knapsack.rows)


def decide(knapsack: Knapsack, control: Control) -> Decisions:
    """Join the decisions of each rule whose feasible choices are few, and drop the rule."""
    groups: dict[int, list[Option]] = {item: [(), (item,)] for item in range(len(knapsack.costs))}
    group_of = np.arange(len(knapsack.costs))
    rules = _without_variants(knapsack.rows[1:], groups, group_of)
    # Locks and alternatives go first: they shrink what the other rules have to list.
    rules.sort(key=lambda row: (len(row.items) > 1, not _allows_one(row), len(row.items)))
    left = list(knapsack.rows[:1])
    for row in rules:
        control.check()
        joined = sorted(set(group_of[row.items].tolist()))
        most = max(MOST_OPTIONS, sum(len(groups[key]) for key in joined) if _allows_one(row) or len(joined) == 1 else 0)
        listable = len(joined) <= _MOST_JOINED or _allows_one(row)
        options = _ways_to_meet(row, [groups[key] for key in joined], most) if joined and listable else None
        if options is None:
            left.append(row)
        elif not options:
            return item_by_item(replace(knapsack, rows=())).impossible()
        else:
            for key in joined[1:]:
                del groups[key]
            moved = np.zeros(len(group_of), np.bool_)
            moved[joined] = True
            group_of[moved[group_of]] = joined[0]
            groups[joined[0]] = options
    return _without_implied_budget(Decisions.of(knapsack, list(groups.values()), left).settled(), control)


def _without_variants(
    rules: Sequence[Constraint], groups: dict[int, list[Option]], group_of: np.ndarray
) -> list[Constraint]:
    """Make one decision of each item and its variants, and give the other rules.

    A variant is a later item that changes how the first is funded, under the row `sum(variants) - item <= 0`.
    Some requirements have that shape too. Variants come after all projects, so the latest rows go first.
    """
    alternatives = np.zeros(len(group_of), np.bool_)
    for row in filter(_allows_one, rules):
        alternatives[row.items] = True
    shaped = [at for at, row in enumerate(rules) if _lists_variants(row)]
    used = set()
    for at in sorted(shaped, key=lambda at: -rules[at].items[1]):
        item, *variants = members = rules[at].items.tolist()
        if len(variants) == 1 and alternatives[variants[0]]:
            continue  # one of some alternatives requires the item, and they gain more from being joined
        if all(len(groups.get(member, ())) == 2 for member in members):
            groups[item] += [(item, *groups.pop(variant)[1]) for variant in variants]
            group_of[variants] = item
            used.add(at)
    return [row for at, row in enumerate(rules) if at not in used]


def _lists_variants(row: Constraint) -> bool:
    amounts = row.amounts
    return len(amounts) > 1 and row.limit == 0 and amounts[0] < 0 and bool((amounts[1:] == -amounts[0]).all())


def _allows_one(row: Constraint) -> bool:
    """Whether no two of its items fit together."""
    if len(row.items) < 2:
        return False
    first, second = np.partition(row.amounts, 1)[:2].tolist()
    return first > 0 and first + second > row.limit


def _ways_to_meet(row: Constraint, groups: list[list[Option]], most: int) -> list[Option] | None:
    """Every choice of one option a group that the row allows, or None if there are over `most`."""
    amount = dict(zip(row.items.tolist(), row.amounts.tolist(), strict=True))
    uses = [[sum(amount.get(item, 0) for item in option) for option in group] for group in groups]
    ways: list[tuple[Option, int]] = [((), row.limit - sum(map(min, uses)))]
    for group, use in zip(groups, uses, strict=True):
        least = min(use)
        extras = [(option, used - least) for option, used in zip(group, use, strict=True)]
        ways = [(way + option, slack - extra) for way, slack in ways for option, extra in extras if extra <= slack]
        if len(ways) > most:
            return None
    return [way for way, _ in ways]


def _without_implied_budget(decisions: Decisions, control: Control) -> Decisions:
    """Group budgets or yearly caps that add up to the budget leave it nothing to do."""
    if len(decisions.rows) < 2:
        return decisions
    budget, others = decisions.rows[0], replace(decisions, rows=decisions.rows[1:])
    uses = decisions.amounts(budget).astype(float)[:, None]
    prices = Relaxation(others).prices(uses / uses.sum(), control) * uses.sum()
    # Where the caps add up exactly, so must the prices: they are round numbers, less the solver's noise.
    prices = np.array([[float(f"{price:.8g}")] for price in prices[:, 0]])
    return others if upper_bounds(others, uses, prices)[0][0] < budget.limit + 0.99 else decisions
