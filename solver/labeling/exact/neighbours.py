"""Most portfolios of a front differ from another in one or two decisions. Trying such changes is a cheap way to them.

It proves nothing. What it finds shrinks the search region.
"""

from collections.abc import Iterator

import numpy as np

from solver.labeling.exact.dominance import unbeaten
from solver.labeling.exact.packing import finished_labels
from solver.labeling.presolve.decisions import MOST_PICKS, Decisions, fill_slacks, use
from solver.labeling.presolve.directions import Directions
from solver.labeling.runtime.jit import helper, kernel
from solver.labeling.runtime.pool import Pool
from solver.labeling.runtime.simd import LANES, SCRATCH_SIZE, load, lowest_bit, minimum, nonnegative_lanes, scratch

_DOUBTFUL = 128  # options in each direction. They must fit a kernel's scratch
_KEPT = 12  # neighbours of a portfolio
_ENDLESS = 1e30
_FEW = 0.02  # of the portfolios: so few new ones are not worth another round
_KNOWN, _NONE = np.iinfo(np.int64).max, -1  # in place of a change


class Neighbours:
    """A portfolio's neighbours are judged in the direction in which it comes closest to the bound."""

    def __init__(self, decisions: Decisions, directions: Directions) -> None:
        self._decisions, self._weights = decisions, directions.weights
        self._bounds, regrets = directions.bounds(decisions)
        leads = decisions.least(np.where(regrets == 0, np.inf, regrets))[decisions.owners]
        doubts = np.where(regrets == 0, np.where(np.isinf(leads), 0, leads), regrets)
        values = decisions.gains @ directions.weights
        # By direction: the doubtful options, and of every option the value and the price of what it uses.
        self._tables = tuple(
            np.ascontiguousarray(table.T)
            for table in (doubts.argsort(axis=0)[:_DOUBTFUL], values, values + regrets, directions.prices)
        )

    def spread(self, known: np.ndarray, new: np.ndarray, most: int, pool: Pool) -> Iterator[np.ndarray]:
        """The nondominated ones among some (portfolios, items) rows, the new ones' neighbours, theirs, and so on.

        Gives them after each round, until few are new or there are over `most`.
        """
        decisions, criteria = self._decisions, len(self._weights)
        labels = finished_labels(decisions.knapsack, chosen := np.concatenate([known, new]))
        kept = unbeaten(labels, np.arange(len(labels)), criteria, criteria, pool)
        chosen, totals, fresh = chosen[kept], labels[kept, :criteria], kept >= len(known)
        yield chosen
        problem = (decisions.owners, decisions.gains, decisions.base, *decisions.uses, decisions.limits)
        size = 1 + MOST_PICKS // max(len(decisions), 4 * _KEPT)
        room = 2 * (len(decisions.rows) + (_DOUBTFUL + 2) * criteria)
        while np.count_nonzero(fresh) > _FEW * len(fresh) and len(fresh) <= most:
            parents = fresh.nonzero()[0][:size]
            fresh[parents] = False
            pool.control.reserve(24 * len(parents) * (len(decisions) + _KEPT * (criteria + 2)) + 2 * chosen.nbytes)
            picks = decisions.picks_in(chosen[parents], pool)
            facing = (self._bounds - totals[parents] @ self._weights).argmin(axis=1)
            # Totals, and the two options that make the change. Among equal totals, those that are known win.
            labels = np.empty((len(parents) * _KEPT + len(totals), criteria + 2), np.int64)
            tried, listed = np.split(labels, [len(parents) * _KEPT])
            listed[:, :criteria], listed[:, criteria:] = totals, _KNOWN
            arguments = (picks, facing, *self._tables, *problem, decisions.lowest, _KEPT, tried)
            pool.run(_best_changes, len(parents), 32, *arguments, workspace=room)
            kept = unbeaten(labels, (labels[:, -1] != _NONE).nonzero()[0], criteria, criteria, pool)
            added, old = kept[kept < len(tried)], kept[kept >= len(tried)] - len(tried)
            picks, changes = picks[added // _KEPT], tried[added, criteria:]
            np.put_along_axis(picks, decisions.owners[changes], changes, axis=1)
            chosen = np.concatenate([chosen[old], decisions.portfolios(picks)])
            totals = np.concatenate([totals[old], tried[added, :criteria]])
            fresh = np.concatenate([fresh[old], np.ones(len(added), np.bool_)])
            yield chosen


@kernel(
    "void(i8, i8, i8[:, ::1], i8[::1], i8[:, ::1], f8[:, ::1], f8[:, ::1], f8[:, ::1], i8[::1], i8[:, ::1], i8[::1],"
    " i8[::1], i8[:, ::1], i8[::1], i8[::1], i8, i8[:, ::1], u4[::1])"
)
def _best_changes(
    first: int,
    last: int,
    all_picks: np.ndarray,
    facing: np.ndarray,
    doubtful: np.ndarray,
    values: np.ndarray,
    charges: np.ndarray,
    prices: np.ndarray,
    owners: np.ndarray,
    gains: np.ndarray,
    base: np.ndarray,
    use_starts: np.ndarray,
    uses: np.ndarray,
    limits: np.ndarray,
    lowest: np.ndarray,
    most: int,
    all_labels: np.ndarray,
    workspace: np.ndarray,
) -> None:
    """Of each portfolio, the feasible neighbours of most value that gain in some criterion."""
    criteria, numbers = len(base), workspace[: len(workspace) // 2 * 2].view(np.int64)
    slacks, changes = numbers[: len(limits)], numbers[len(limits) :]
    options, helds, totals, pairs = scratch(base), scratch(base), scratch(base), scratch(base)
    rises, costs, kept = scratch(values), scratch(values), scratch(values)
    for portfolio in range(first, last):
        picks, direction = all_picks[portfolio], facing[portfolio]
        for k in range(criteria):
            totals[k], changes[k] = base[k], 0
        overrun, room = fill_slacks(slacks, limits, use_starts, uses, picks), 1e-12
        for option in picks:
            for k in range(criteria):
                totals[k] += gains[np.uint64(option), k]
        for row in range(len(limits)):
            room += prices[direction, row] * slacks[row]
        # The first change is none at all.
        count, options[0], helds[0], rises[0], costs[0] = 1, picks[0], picks[0], 0.0, 0.0
        for option in doubtful[direction]:
            at, held = np.uint64(count), np.uint64(picks[np.uint64(owners[option])])
            options[at], helds[at] = option, held
            rises[at] = values[direction, option] - values[direction, held]
            costs[at] = charges[direction, option] - charges[direction, held]
            for k in range(criteria):
                changes[np.uint64(count * criteria + k)] = gains[option, k] - gains[held, k]
            count += option != helds[at]
        for lane in range(LANES):
            rises[count + lane], costs[count + lane] = 0.0, _ENDLESS
        found, least = 0, -_ENDLESS
        for one in range(count - 1):
            for start in range(one + 1, count, LANES):
                enough = load(rises, start) + (rises[one] - least)
                mask = nonnegative_lanes(minimum(enough, load(costs, start) * -1 + (room - costs[one])))
                while mask != 0:
                    two = start + lowest_bit(mask)
                    mask &= mask - 1
                    better, wanted = False, (one == 0) | (helds[one] != helds[np.uint64(two)])
                    for k in range(criteria):
                        gain = changes[one * criteria + k] + changes[np.uint64(two * criteria + k)]
                        better |= gain > 0
                        wanted &= totals[k] + gain >= lowest[k]
                    if better & wanted and _fits(slacks, use_starts, uses, options, helds, one, two, overrun):
                        found = _insert(kept, pairs, found, most, rises[one] + rises[two], one * SCRATCH_SIZE + two)
                        least = kept[most - 1] + 1e-15 if found == most else least
        for slot in range(most):
            label = all_labels[portfolio * most + slot]
            label[criteria + 1] = _NONE
            if slot < found:
                one, two = pairs[slot] // SCRATCH_SIZE, pairs[slot] % SCRATCH_SIZE
                for k in range(criteria):
                    label[k] = totals[k] + changes[one * criteria + k] + changes[two * criteria + k]
                label[criteria], label[criteria + 1] = options[one if one > 0 else two], options[two]


@helper
def _fits(
    slacks: np.ndarray,
    use_starts: np.ndarray,
    uses: np.ndarray,
    options: np.ndarray,
    helds: np.ndarray,
    one: int,
    two: int,
    overrun: int,
) -> bool:
    """Make both changes, and take them back."""
    fits = False
    for step in range(4):
        at, times = np.uint64(two if step & 1 else one), 1 - (step & 2)
        overrun += use(slacks, use_starts, uses, helds[at], -times) + use(slacks, use_starts, uses, options[at], times)
        fits |= (step == 1) & (overrun == 0)
    return fits


@helper
def _insert(values: np.ndarray, pairs: np.ndarray, count: int, most: int, value: float, pair: int) -> int:
    """Into a falling list, which then holds so many."""
    at = count
    while at > 0 and values[np.uint64(at - 1)] < value:
        values[np.uint64(at)], pairs[np.uint64(at)] = values[np.uint64(at - 1)], pairs[np.uint64(at - 1)]
        at -= 1
    values[np.uint64(at)], pairs[np.uint64(at)] = value, pair
    return count + (count < most)
