"""Finds one feasible portfolio, or proves that there is none and names the rules that conflict."""

import math
from collections.abc import Generator, Sequence
from dataclasses import replace

import numpy as np

from solver.labeling.exact.parts import PartedSearch
from solver.labeling.exact.search import LayerDone
from solver.labeling.overview.narrow import Narrow
from solver.labeling.presolve.decisions import Decisions
from solver.labeling.presolve.directions import choose_directions
from solver.labeling.presolve.linear import IntegerProgram, Relaxation
from solver.labeling.presolve.structure import decide
from solver.labeling.runtime.control import Stopped
from solver.labeling.runtime.pool import Pool
from solver.model import WAYS, Constraint, Knapsack

_RUNS = 16
_LABELS_BEFORE_HIGHS = 200_000
_MOST_RANKED_ROWS = 200
_HIGHS_SECONDS = 3
_MANY_RULES = 50  # a conflict of more is not worth a long wait to make it minimal
_PATIENCE = 2  # seconds


def any_portfolio(knapsack: Knapsack, pool: Pool) -> Generator[LayerDone, None, np.ndarray]:
    """One (1, items) row, or none. Fills and HiGHS only ever find one; that there is none is proven exactly."""
    blank = knapsack.with_gains(np.zeros((len(knapsack.costs), 1), np.int64)).at_least([0])
    decisions = decide(blank, pool.control)
    if decisions.possible:
        decisions = choose_directions(decisions, 1, pool.control).within_reach(decisions)
    if decisions.possible and len(fills := _frugal_fills(decisions, pool)):
        return fills[:1]
    # Each row is a dimension of the labels, so the tightest go first: they often cannot be met even alone.
    tightest = _tightest_rows(decisions)
    if 0 < len(tightest) < len(decisions.rows):
        found = yield from _labeled(replace(decisions, rows=tightest), pool, most_labels=_LABELS_BEFORE_HIGHS * 4)
        if found is not None and (not len(found) or blank.allows(found)[0]):
            return found
    if (found := (yield from _labeled(decisions, pool, _LABELS_BEFORE_HIGHS))) is not None:
        return found
    values = np.zeros(len(decisions.owners))
    picks = IntegerProgram(decisions, pool.control, _HIGHS_SECONDS).best_sum(values, -1).picks
    if picks is not None and blank.allows(chosen := decisions.portfolios(picks[None]))[0]:
        return chosen
    found = yield from _labeled(decisions, pool, math.inf)
    assert found is not None
    return found


def _labeled(decisions: Decisions, pool: Pool, most_labels: float) -> Generator[LayerDone, None, np.ndarray | None]:
    """As `any_portfolio`, or None after so many labels."""
    search = PartedSearch(decisions, pool)
    for step in search.run():
        if len(search.found):
            break
        if (most_labels := most_labels - step.labels) < 0:
            return None
        yield step._replace(ends_pass=False)
    return search.found[:1]


def _tightest_rows(decisions: Decisions) -> tuple[Constraint, ...]:
    """Those that keep the relaxation from leaving more slack in every row. None where rows are few, or very many."""
    if not 2 < len(decisions.rows) <= _MOST_RANKED_ROWS:
        return ()
    uses = np.column_stack([decisions.amounts(row) for row in decisions.rows])
    spans = decisions.most(uses).sum(axis=0)
    weights, _ = Relaxation(replace(decisions, rows=())).toward(-uses / spans, -decisions.limits / spans)
    return tuple(row for row, weight in zip(decisions.rows, weights, strict=True) if weight > 1e-9)


def _frugal_fills(decisions: Decisions, pool: Pool) -> np.ndarray:
    """For values that favour the options that use least."""
    random = np.random.default_rng(0)
    values = np.zeros((_RUNS, len(decisions.owners)))
    for row in decisions.rows:
        values[:, row.items] -= (
            random.random((_RUNS, 1)) * row.amounts / (row.amounts.sum(dtype=float) * len(decisions.rows))
        )
    return Narrow(decisions).fill(values, np.zeros((_RUNS, len(decisions.rows))), pool, width=32).chosen


def minimal_conflict(
    knapsack: Knapsack, owners: np.ndarray, pool: Pool
) -> Generator[LayerDone, None, tuple[list[int], str | None]]:
    """The owners of rows that conflict, and why the search ended early, if one of them might not be needed.

    Blocks of rules are dropped while the rest still conflict, first large blocks and at last single rules.
    The rows of WAYS always hold, and are never listed.
    """
    needed = sorted(set(owners.tolist()) - {WAYS})
    size, started = max(2, len(needed)), pool.control.seconds
    try:
        while size > 1:
            size = (size + 1) // 2
            for block in [set(needed[first : first + size]) for first in range(0, len(needed), size)]:
                if len(needed) > _MANY_RULES and pool.control.seconds > started + _PATIENCE:
                    return needed, "time"
                rest = [owner for owner in needed if owner not in block]
                if not len((yield from any_portfolio(_only(knapsack, owners, rest), pool))):
                    needed = rest
    except Stopped as stopped:
        return needed, stopped.args[0]
    return needed, None


def _only(knapsack: Knapsack, owners: np.ndarray, kept: Sequence[int]) -> Knapsack:
    wanted = {WAYS, *kept}
    return replace(
        knapsack, rows=tuple(row for row, owner in zip(knapsack.rows, owners.tolist(), strict=True) if owner in wanted)
    )
