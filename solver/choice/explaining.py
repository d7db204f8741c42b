"""Facts about portfolios, by project and in words."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from solver.choice.space import Space
from solver.model import BUDGET
from solver.text.names import counted, isolated, listing
from solver.text.shortening import project_listing

_MOST_RULES = 4


def holding_counts(space: Space, shown: np.ndarray) -> np.ndarray:
    """(items,) how many of the shown portfolios hold each project."""
    rows = space.chosen.compress(shown, axis=0).view(np.uint8)
    # Adding bytes is many times faster than widening them, and 255 of them cannot overflow.
    whole = len(rows) // 255 * 255
    partial = rows[:whole].reshape(255, whole // 255, rows.shape[1]).sum(axis=0, dtype=np.uint8)
    return partial.sum(axis=0, dtype=np.int64) + rows[whole:].sum(axis=0, dtype=np.int64)


def share_groups(counts: np.ndarray, shown: int) -> dict[str, list[int]]:
    """The items held Always, Sometimes and Never, the most often held first."""
    order = np.argsort(-counts, kind="stable")
    held = counts[order]
    groups = {"Always": held == shown, "Sometimes": (held > 0) & (held < shown), "Never": held == 0}
    return {title: order[members].tolist() for title, members in groups.items() if shown and members.any()}


@dataclass(frozen=True, eq=False)
class Judgement:
    """How any set of projects compares with a front. `project.judging.judge` gives it."""

    steps: np.ndarray  # (axes,)
    over_budget: bool
    broken_rules: tuple[str, ...]
    dominated_by: int
    complete: bool  # whether it is proven that none but the listed portfolios can beat it
    missing: tuple[str, ...] = ()  # its projects that are deleted or switched off
    unknown: tuple[str, ...] = ()  # its projects that came into the problem after the solve
    out_of_date: bool = False

    @property
    def feasible(self) -> bool:
        return not (self.over_budget or self.broken_rules or self.missing or self.unknown)

    @property
    def good(self) -> bool:
        return self.feasible and not self.dominated_by

    @property
    def word(self) -> str:
        if not self.feasible:
            return "not judged" if self.unknown and not self.missing else "infeasible"
        return "beaten" if self.dominated_by else "efficient" if self.complete else "unbeaten"

    @property
    def in_sentence(self) -> str:
        return str(self)[0].lower() + str(self)[1:]

    def __str__(self) -> str:
        if self.missing:
            return f"Not feasible: {listing(self.missing, most=3)} deleted or switched off"
        if self.unknown:
            return f"Not judged: {listing(self.unknown, most=3)} came in after the last solve"
        return self._verdict() + " (before the latest changes)" * self.out_of_date

    def _verdict(self) -> str:
        if not self.feasible:
            broken = [f'Breaks the rule "{rule}"' for rule in self.broken_rules[:_MOST_RULES]]
            if len(self.broken_rules) > _MOST_RULES:
                broken.append(f"Breaks {counted(len(self.broken_rules) - _MOST_RULES, 'more rule')}")
            return ". ".join(["Over budget"] * self.over_budget + broken)
        if self.dominated_by:
            return f"Feasible, but beaten by {counted(self.dominated_by, 'portfolio')}"
        return "Feasible and efficient" if self.complete else "Feasible, and unbeaten so far"


def judgement_of(space: Space, chosen: np.ndarray) -> Judgement:
    problem = space.front.problem
    owners = space.model.broken(chosen)
    broken = tuple(str(problem.rules[owner]) for owner in owners if owner != BUDGET)
    steps = space.steps_of(chosen)
    beaten = space.at_least_as_good(steps) & (space.steps != steps)[:, : space.criteria].any(axis=1)
    return Judgement(steps, BUDGET in owners, broken, int(beaten.sum()), space.front.status != "partial")


def gains_and_losses(space: Space, changes: np.ndarray) -> tuple[list[str], list[str]]:
    """In words, the criteria that these (axes,) changes in steps make better, and those that they make worse."""
    gained: list[str] = []
    lost: list[str] = []
    for axis, change in zip(space.axes[: space.criteria], changes.tolist(), strict=False):
        if change:
            words = f"{isolated(axis.name)} {'+' if change > 0 else '−'}{axis.amount(abs(change), 6)}"
            words += " (a sum of percentages)" * axis.unit.percent
            (gained if change * axis.sign > 0 else lost).append(words)
    return gained, lost


def describe_step(space: Space, before: np.ndarray, after: np.ndarray, labels: Sequence[str]) -> list[tuple[str, str]]:
    """What a step between two (items,) portfolios gains and gives up, and which projects go in and out."""
    gained, lost = gains_and_losses(space, space.steps_of(after) - space.steps_of(before))
    parts = {"Gains": listing(gained), "Gives up": listing(lost)}
    for title, moved in (("In", after & ~before), ("Out", before & ~after)):
        parts[title] = project_listing([labels[item] for item in np.flatnonzero(moved).tolist()])
    return [(title, words) for title, words in parts.items() if words]
