"""Finds a minimal set of rules that no portfolio can meet together."""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from solver.labeling.bounded import any_portfolio
from solver.labeling.control import Stopped
from solver.labeling.pool import Pool
from solver.model import Knapsack


def minimal_conflict(knapsack: Knapsack, owners: np.ndarray, pool: Pool) -> tuple[list[int], bool]:
    """The owners of rows that conflict, and whether dropping any one of them is proven to end the conflict.

    Blocks of rules are dropped while the rest still conflict, first large blocks and at last single rules.
    """
    needed = np.unique(owners).tolist()
    size = len(needed)
    with suppress(Stopped):
        while size > 1:
            size = (size + 1) // 2
            for block in [needed[first : first + size] for first in range(0, len(needed), size)]:
                rest = [owner for owner in needed if owner not in block]
                if not len(any_portfolio(_only(knapsack, owners, rest), pool)):
                    needed = rest
        return needed, True
    return needed, False


def _only(knapsack: Knapsack, owners: np.ndarray, kept: Sequence[int]) -> Knapsack:
    active = np.isin(owners, kept)
    return Knapsack(knapsack.gains, knapsack.uses * active, knapsack.limits * active, knapsack.costs)
