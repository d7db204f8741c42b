"""Twins are options of one decision with the same gains, such as a project started now or a year late."""

import numpy as np

from solver.labeling.presolve.decisions import Decisions
from solver.labeling.runtime.jit import helper, kernel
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
        chosen = np.array(chosen, order="C")
        options = (decisions.starts, decisions.member_starts, decisions.members, *decisions.uses, decisions.limits)
        room = 2 * (len(decisions) + len(decisions.rows))
        pool.run(_switch, len(chosen), 16, chosen, *options, self._order, self._cheaper, workspace=room)
        return chosen


@kernel(
    "void(i8, i8, b1[:, ::1], i8[::1], i8[::1], i8[::1], i8[::1], i8[:, ::1], i8[::1], i8[::1], i8[:, ::1], u4[::1])"
)
def _switch(
    first: int,
    last: int,
    chosen: np.ndarray,
    starts: np.ndarray,
    member_starts: np.ndarray,
    members: np.ndarray,
    use_starts: np.ndarray,
    uses: np.ndarray,
    limits: np.ndarray,
    order: np.ndarray,
    cheaper: np.ndarray,
    workspace: np.ndarray,
) -> None:
    slacks = workspace[: 2 * len(limits)].view(np.int64)
    picks = workspace[2 * len(limits) : 2 * (len(limits) + len(starts) - 1)].view(np.int64)
    for portfolio in range(first, last):
        held, changed = chosen[portfolio], True
        for row in range(len(limits)):
            slacks[row] = limits[row]
        for decision in range(len(picks)):
            picks[decision] = _option_held(held, starts[decision], starts[decision + 1], member_starts, members)
            _use(slacks, use_starts, uses, picks[decision], 1)
        while changed:
            changed = False
            for decision in range(len(picks)):
                old = picks[decision]
                for new in order[cheaper[old, 0] : cheaper[old, 1]]:
                    _use(slacks, use_starts, uses, old, -1)
                    if _use(slacks, use_starts, uses, new, 1):
                        for at in range(member_starts[old], member_starts[old + 1]):
                            held[members[at]] = False
                        for at in range(member_starts[new], member_starts[new + 1]):
                            held[members[at]] = True
                        picks[decision], changed = new, True
                        break
                    _use(slacks, use_starts, uses, new, -1)
                    _use(slacks, use_starts, uses, old, 1)


@helper
def _option_held(held: np.ndarray, first: int, last: int, member_starts: np.ndarray, members: np.ndarray) -> int:
    """The largest whose members are all held."""
    best, most = first, -1
    for option in range(first, last):
        size = member_starts[option + 1] - member_starts[option]
        for at in range(member_starts[option], member_starts[option + 1]):
            size = size if held[members[at]] else -1
        if size > most:
            best, most = option, size
    return best


@helper
def _use(slacks: np.ndarray, use_starts: np.ndarray, uses: np.ndarray, option: int, times: int) -> bool:
    """Take an option's amounts off the slacks. Returns whether they fit."""
    fits = True
    for at in range(use_starts[option], use_starts[option + 1]):
        slacks[uses[at, 0]] -= times * uses[at, 1]
        fits &= slacks[uses[at, 0]] >= 0
    return fits
