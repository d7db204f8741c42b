"""Prices for thousands of weightings, by the simplex method.

Where a project can move between funds or years, their prices must move together. Coordinate descent stalls there,
and would not share such projects out between rows of equal price.
"""

import math

import numpy as np

from solver.labeling.branching.simplex import (
    BANNED,
    BASIC,
    BASICS,
    GUESS,
    KIN,
    OPTION,
    PRICES,
    REST,
    SLACK,
    START,
    VECTORS,
    add_option,
    best_entry,
    dot,
    improve_prices,
    swap,
)
from solver.labeling.presolve.decisions import Decisions
from solver.labeling.runtime.jit import kernel
from solver.labeling.runtime.pool import Pool
from solver.labeling.runtime.simd import LANES

MOST_ROWS = 60
_GRAIN = 4  # runs
_BLUR = 0.15  # of an average value


class Pivoting:
    def __init__(self, decisions: Decisions, sizes: np.ndarray) -> None:
        """`sizes` are how much each decision can use, an average use being 1."""
        self._random, self._blurs = np.random.default_rng(0), _BLUR * np.sqrt(sizes) / max(1, len(decisions))
        use_starts, uses = decisions.uses
        self._sizes = np.array([row.amounts.mean() if len(row.items) else 1.0 for row in decisions.rows])
        options = np.column_stack([np.append(decisions.owners, 0), np.append(decisions.kin, 0), use_starts])
        self._problem = (
            decisions.starts,
            options,
            uses,
            uses[:, 1] / self._sizes[uses[:, 0]],
            decisions.limits / self._sizes,
        )

    def improve(
        self, values: np.ndarray, prices: np.ndarray, pool: Pool, reprice: bool
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """As `Pricing.improve`. It always reprices, which is quick from good prices.

        Options with the same gains often tie. Each run doubts a different few of them, and leaves room for the rest.
        """
        (runs, options), count, rows = values.shape, len(self._problem[0]) - 1, len(self._sizes)
        picks, leads, bounds = np.empty((runs, count), np.int64), np.empty((2, runs, count)), np.empty(runs)
        pieces, width = -(-runs // _GRAIN), -(-rows // LANES) * LANES
        scratch = (  # for each piece of the work, of which only the pages in use are ever touched
            np.empty((pieces, options, 3), np.int32),
            np.empty((pieces, options, 2)),
            np.empty((pieces, count + 1, 4), np.int64),
            np.arange(count),
            np.empty((pieces, count + 1)),
            np.zeros((pieces, VECTORS + rows + 2, width)),
            np.empty((pieces, rows), np.int64),
        )
        scaled = prices * self._sizes
        pool.run(_solve, runs, _GRAIN, values, *self._problem, *scratch, scaled, picks, leads, bounds)
        prices[:] = scaled / self._sizes
        return picks, np.minimum(leads[0], leads[1] + self._random.random((runs, count)) * self._blurs), bounds


@kernel(
    "void(i8, i8, f8[:, ::1], i8[::1], i8[:, ::1], i8[:, ::1], f8[::1], f8[::1], i4[:, :, ::1], f8[:, :, ::1],"
    " i8[:, :, ::1], i8[::1], f8[:, ::1], f8[:, :, ::1], i8[:, ::1], f8[:, ::1], i8[:, ::1], f8[:, :, ::1], f8[::1])"
)
def _solve(
    first: int,
    last: int,
    values: np.ndarray,
    starts: np.ndarray,
    options: np.ndarray,
    uses: np.ndarray,
    amounts: np.ndarray,
    limits: np.ndarray,
    all_entries: np.ndarray,
    all_reduced: np.ndarray,
    all_segments: np.ndarray,
    segment_of: np.ndarray,
    all_steps: np.ndarray,
    tables: np.ndarray,
    bases: np.ndarray,
    prices: np.ndarray,
    picks: np.ndarray,
    leads: np.ndarray,
    bounds: np.ndarray,
) -> None:
    piece, rows, count = first // _GRAIN, len(limits), len(segment_of)
    entries, reduced, segments, steps = all_entries[piece], all_reduced[piece], all_segments[piece], all_steps[piece]
    vectors, table, basis = tables[piece, :VECTORS], tables[piece, VECTORS:], bases[piece]
    segments[count, START] = starts[count]
    for run in range(first, last):
        for row in range(rows):
            for place in range(rows):
                table[row, place] = row == place
            table[PRICES, row], vectors[REST, row] = prices[run, row], limits[row]
            basis[row] = GUESS if prices[run, row] > 0 else SLACK
        for decision in range(count):
            start, end = starts[decision], starts[decision + 1]
            segments[decision, START], segments[decision, BASICS] = start, 0
            for option in range(start, end):
                entries[option, OPTION], entries[option, BANNED], entries[option, BASIC] = option, False, False
                reduced[option, 0] = values[run, option] - dot(options, uses, amounts, option, table[PRICES])
            swap(entries, reduced, start, best_entry(entries, reduced, start, end))
            add_option(options, uses, amounts, entries[start, OPTION], -1.0, vectors[REST])
        # Values add up to about 1, so a bound that falls by much more shows that no portfolio exists.
        lead, most = 100.0, 8 * rows + 20
        improve_prices(
            options, uses, amounts, entries, reduced, segments, segment_of, steps, table, basis, vectors, lead, most
        )
        bounds[run] = 0.0
        for row in range(rows):
            prices[run, row] = table[PRICES, row]
            bounds[run] += prices[run, row] * limits[row]
        for decision in range(count):
            key = picks[run, decision] = entries[starts[decision], OPTION]
            held = akin = other = -math.inf
            for option in range(starts[decision], starts[decision + 1]):
                value = values[run, option] - dot(options, uses, amounts, option, table[PRICES])
                if option == key:
                    held = value
                elif options[option, KIN] == options[key, KIN]:
                    akin = max(akin, value)
                else:
                    other = max(other, value)
            leads[0, run, decision], leads[1, run, decision] = held - other, held - akin
            bounds[run] += max(held, akin, other)
