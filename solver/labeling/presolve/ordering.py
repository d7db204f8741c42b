"""Puts the decisions in the order that keeps labels few."""

import numpy as np

from solver.labeling.presolve.decisions import Decisions
from solver.labeling.presolve.directions import Directions

_MANY_CRITERIA = 5
_SMALL_ROW = 12  # decisions
_WORTH_GROUPING = 1.5  # slack columns saved, in the average layer


def order_decisions(decisions: Decisions, directions: Directions) -> np.ndarray:
    """Clear cases first and doubtful ones last. The decisions of a small row stay side by side.

    So do those of larger rows, such as group budgets, where that leaves fewer rows open at a time.
    """
    clarity = _clarity(decisions, directions)
    rows = sorted(map(decisions.touched, decisions.rows), key=len)
    partial = [row for row in rows if 0 < len(row) <= len(decisions) // 2]
    small = [row for row in partial if len(row) <= _SMALL_ROW]
    order = _nested(clarity, small)
    if len(small) < len(partial):
        grouped = _nested(clarity, partial)
        if _open_rows(rows, grouped) + _WORTH_GROUPING <= _open_rows(rows, order):
            return grouped
    return order


def _clarity(decisions: Decisions, directions: Directions) -> np.ndarray:
    """How far each decision's best option leads the next, in the average direction."""
    regrets = directions.bounds(decisions)[1]
    if len(decisions.scales) >= _MANY_CRITERIA and len(decisions.owners) == 2 * len(decisions):
        # Here dominance does most of the work. It removes the most where the directions agree.
        leads = regrets[::2] - regrets[1::2]
        return np.abs(leads.mean(axis=1)) / (leads.std(axis=1) + 1e-12)
    alone = np.add.reduceat(regrets == 0, decisions.starts[:-1], axis=0, dtype=np.int64) == 1
    return np.where(alone, decisions.least(np.where(regrets == 0, np.inf, regrets)), 0).mean(axis=1)


def _nested(clarity: np.ndarray, rows: list[np.ndarray]) -> np.ndarray:
    """Each row in turn joins the blocks that it touches into one, the clearest block first."""
    block_of = np.arange(len(clarity))
    blocks = {decision: [decision] for decision in range(len(clarity))}
    sums = clarity.tolist()

    def joined(keys: list[int]) -> list[int]:
        keys.sort(key=lambda key: -sums[key] / len(blocks[key]))
        return [decision for key in keys for decision in blocks.pop(key)]

    for row in rows:
        keys = sorted(set(block_of[row].tolist()))
        members = blocks[keys[0]] = joined(keys.copy())
        block_of[members] = keys[0]
        sums[keys[0]] = sum(sums[key] for key in keys)
    return np.array(joined(sorted(blocks)), np.int64)


def _open_rows(rows: list[np.ndarray], order: np.ndarray) -> float:
    layer_of = np.argsort(order)
    return sum(int(np.ptp(layer_of[row])) for row in rows if len(row)) / len(order)
