"""Prices for thousands of weightings, by coordinate descent: each row in turn gets the price that just fills it."""

import numpy as np

from solver.labeling.presolve.decisions import Decisions
from solver.labeling.runtime.jit import helper, kernel
from solver.labeling.runtime.pool import Pool

_MOST_SWEEPS = 6
_SETTLED = 0.003  # the largest change of a price, as a share of it, that ends the descent


class Pricing:
    def __init__(self, decisions: Decisions, highest: np.ndarray) -> None:
        """`highest` is the price of each row where it cannot be met."""
        touched = [decisions.touched(row) for row in decisions.rows]
        amounts = [np.zeros(0)]
        for row, own in zip(decisions.rows, touched, strict=True):
            amounts.append(decisions.amounts(row)[np.bincount(own, minlength=len(decisions))[decisions.owners] > 0])
        # Row by row: the decisions that it touches, and the amounts of all their options.
        firsts = np.cumsum(
            [[0, 0], *([len(own), len(all)] for own, all in zip(touched, amounts[1:], strict=True))], axis=0
        )
        self._rows = (firsts, np.concatenate([np.zeros(0, np.int64), *touched]), np.concatenate(amounts))
        self._limits, self._highest, self._starts = decisions.limits.astype(float), highest, decisions.starts
        simple = len(touched) <= 1 and len(decisions.owners) == 2 * len(decisions)
        self._sweeps = 1 if simple else _MOST_SWEEPS

    def improve(
        self, values: np.ndarray, prices: np.ndarray, pool: Pool, reprice: bool
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Change the prices in place. Returns each run's best options, their leads over the next, and its bound."""
        runs, count = len(values), len(self._starts) - 1
        picks, leads, bounds = np.empty((runs, count), np.int64), np.empty((runs, count)), np.empty(runs)
        scratch = np.empty((runs, 3, values.shape[1]))
        problem = (self._starts, *self._rows, self._limits, self._highest, self._sweeps * reprice)
        pool.run(_descend, runs, 8, values, *problem, scratch, prices, picks, leads, bounds)
        return picks, leads, bounds


@kernel(
    "void(i8, i8, f8[:, ::1], i8[::1], i8[:, ::1], i8[::1], f8[::1], f8[::1], f8[::1], i8,"
    " f8[:, :, ::1], f8[:, ::1], i8[:, ::1], f8[:, ::1], f8[::1])"
)
def _descend(
    first: int,
    last: int,
    values: np.ndarray,
    starts: np.ndarray,
    firsts: np.ndarray,
    touched: np.ndarray,
    amounts: np.ndarray,
    limits: np.ndarray,
    highest: np.ndarray,
    sweeps: int,
    scratch: np.ndarray,
    prices: np.ndarray,
    picks: np.ndarray,
    leads: np.ndarray,
    bounds: np.ndarray,
) -> None:
    reduced, steps, shifts = scratch[first, 0], scratch[first, 1], scratch[first, 2]
    for run in range(first, last):
        for option in range(len(reduced)):
            reduced[option] = values[run, option]
        unsettled = True
        for sweep in range(-1, sweeps):  # the first round only charges the prices that were given
            if not unsettled:
                break
            unsettled = sweep < 0
            for row in range(len(limits)):
                own, uses = touched[firsts[row, 0] : firsts[row + 1, 0]], amounts[firsts[row, 1] : firsts[row + 1, 1]]
                change = prices[run, row]
                if sweep >= 0:
                    change = _filling_change(reduced, starts, own, uses, limits[row], picks[run], steps, shifts)
                    change = min(max(prices[run, row] + change, 0.0), highest[row]) - prices[run, row]
                    prices[run, row] += change
                    unsettled |= abs(change) > _SETTLED * prices[run, row]
                at = 0
                for decision in own[: len(own) * (change != 0)]:
                    for option in range(starts[decision], starts[decision + 1]):
                        reduced[option] -= change * uses[at]
                        at += 1
        bounds[run] = 0.0
        for row in range(len(limits)):
            bounds[run] += prices[run, row] * limits[row]
        for decision in range(len(starts) - 1):
            best, second = _best_option(reduced, starts, decision), -np.inf
            for option in range(starts[decision], starts[decision + 1]):
                second = max(second, -np.inf if option == best else reduced[option])
            picks[run, decision], leads[run, decision] = best, reduced[best] - second
            bounds[run] += reduced[best]


@helper
def _best_option(reduced: np.ndarray, starts: np.ndarray, decision: int) -> int:
    best = starts[decision]
    for option in range(best + 1, starts[decision + 1]):
        best += (option - best) * (reduced[option] > reduced[best])
    return best


@helper
def _filling_change(
    reduced: np.ndarray,
    starts: np.ndarray,
    own: np.ndarray,
    uses: np.ndarray,
    limit: float,
    picks: np.ndarray,
    steps: np.ndarray,
    shifts: np.ndarray,
) -> float:
    """The change of a row's price at which enough decisions switch option to bring its use to the limit."""
    excess, at = -limit, 0
    for decision in own:
        picks[decision] = _best_option(reduced, starts, decision)
        excess += uses[at + picks[decision] - starts[decision]]
        at += starts[decision + 1] - starts[decision]
    sign, count, at = 1.0 if excess > 0 else -1.0, 0, 0
    for decision in own:
        best, offset = picks[decision], at - starts[decision]
        steps[count], shifts[count] = np.inf, 0.0
        for option in range(starts[decision], starts[decision + 1]):
            shift = sign * (uses[offset + best] - uses[offset + option])
            if shift > 0 and reduced[best] - reduced[option] < steps[count] * shift:
                steps[count], shifts[count] = (reduced[best] - reduced[option]) / shift, shift
        count += shifts[count] > 0
        at += starts[decision + 1] - starts[decision]
    if count == 0:
        return -np.inf if excess < 0 else 0.0
    # A weighted quickselect for the step at which the shifts add up to the excess.
    needed, step = abs(excess), 0.0
    while count > 0 and needed > 0:
        pivot, below, equal = steps[count // 2], 0.0, 0.0
        for at in range(count):
            below += shifts[at] * (steps[at] < pivot)
            equal += shifts[at] * (steps[at] == pivot)
        side, kept = -1.0 if below >= needed else 1.0, 0
        if side > 0:
            needed, step = needed - below - equal, pivot
        for at in range(count):
            steps[kept], shifts[kept] = steps[at], shifts[at]
            kept += side * (steps[at] - pivot) > 0
        count = kept
    return sign * step
