"""Facts about portfolios, by project and in words."""

from collections.abc import Sequence

import numpy as np

from solver.choice.space import Space
from solver.text.names import isolated, listing
from solver.text.shortening import project_listing


def holding_counts(space: Space, shown: np.ndarray) -> np.ndarray:
    """(projects,) how many of the shown portfolios hold each project."""
    rows = space.funded.compress(shown, axis=0).view(np.uint8)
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


def gains_and_losses(space: Space, changes: np.ndarray) -> tuple[list[str], list[str]]:
    """In words, the criteria that these (axes,) changes in steps make better, and those that they make worse."""
    gained: list[str] = []
    lost: list[str] = []
    for axis, change in zip(space.axes[: space.criteria], changes.tolist(), strict=False):
        if change:
            words = f"{isolated(axis.name)} {'+' if change > 0 else '−'}{axis.amount(abs(change), 3)}"
            words += " (a sum of percentages)" * axis.unit.percent
            (gained if change * axis.sign > 0 else lost).append(words)
    return gained, lost


def describe_step(space: Space, before: np.ndarray, after: np.ndarray, labels: Sequence[str]) -> list[tuple[str, str]]:
    """What a step between two (items,) portfolios gains and gives up, and which projects go in and out."""
    gained, lost = gains_and_losses(space, space.steps_of(after) - space.steps_of(before))
    parts = {"Gains": listing(gained), "Gives up": listing(lost)}
    for title, moved in (("In", after & ~before), ("Out", before & ~after)):
        parts[title] = project_listing([labels[item] for item in np.flatnonzero(moved[: len(labels)]).tolist()])
    return [(title, words) for title, words in parts.items() if words]
