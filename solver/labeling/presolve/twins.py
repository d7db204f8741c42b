"""Twins are options of one decision with the same gains, such as a project started now or a year late."""

import numpy as np

from solver.labeling.presolve.decisions import MOST_PICKS, Decisions, fill_slacks, use
from solver.labeling.runtime.jit import kernel
from solver.labeling.runtime.pool import Pool


class Twins:
    def __init__(self, decisions: Decisions) -> None:
        self._decisions = decisions
        keys = np.column_stack([decisions.kin, decisions.totals(decisions.knapsack.costs)])
        self._order = np.lexsort(keys.T[::-1])
        differs = np.diff(keys[self._order], axis=0, prepend=0) != 0
        # For each option, where its cheaper twins start and end in that order.
        self._cheaper = np.empty((len(keys), 2), np.int64)
        for end, changes in enumerate((differs[:, :-1], differs)):
            self._cheaper[self._order, end] = np.maximum.accumulate(np.arange(len(keys)) * changes.any(axis=1))

    def cheapest(self, chosen: np.ndarray, pool: Pool) -> np.ndarray:
        """Feasible (portfolios, items) rows, changed until no option has a cheaper twin that fits."""
        decisions = self._decisions
        if (self._cheaper[:, 0] == self._cheaper[:, 1]).all():
            return chosen
        rows, chosen = (*decisions.uses, decisions.limits), chosen.copy()
        size, room = 1 + MOST_PICKS // len(decisions), 2 * len(decisions.rows) + 2
        for batch in np.split(chosen, range(size, len(chosen), size)):
            before = decisions.picks_in(batch, pool)
            pool.run(_switch, len(batch), 16, picks := before.copy(), *rows, self._order, self._cheaper, workspace=room)
            changed = (picks != before).any(axis=1)
            batch[changed] ^= decisions.portfolios(before[changed]) ^ decisions.portfolios(picks[changed])
        return chosen


@kernel("void(i8, i8, i8[:, ::1], i8[::1], i8[:, ::1], i8[::1], i8[::1], i8[:, ::1], u4[::1])")
def _switch(
    first: int,
    last: int,
    all_picks: np.ndarray,
    use_starts: np.ndarray,
    uses: np.ndarray,
    limits: np.ndarray,
    order: np.ndarray,
    cheaper: np.ndarray,
    workspace: np.ndarray,
) -> None:
    slacks = workspace[: 2 * len(limits)].view(np.int64)
    for portfolio in range(first, last):
        picks, changed = all_picks[portfolio], True
        fill_slacks(slacks, limits, use_starts, uses, picks)
        while changed:
            changed = False
            for decision in range(len(picks)):
                old = picks[decision]
                for new in order[cheaper[old, 0] : cheaper[old, 1]]:
                    if use(slacks, use_starts, uses, old, -1) + use(slacks, use_starts, uses, new, 1) <= 0:
                        picks[decision], changed = new, True
                        break
                    use(slacks, use_starts, uses, new, -1)
                    use(slacks, use_starts, uses, old, 1)
