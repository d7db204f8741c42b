"""What searches on demand have proven about a partial front."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from solver.choice.space import Space

Floors = tuple[Decimal | None, ...]  # for each criterion, a total to match or beat


@dataclass(frozen=True)
class Finding:
    """`key` stands for the question and all that the sentence depends on, so it is shown only while it holds."""

    key: str
    sentence: str
    settled: bool  # False where a longer search might prove more
    rows: frozenset[int] | None = None  # the portfolio that it is about
    floors: Floors | None = None  # the front is proven to list every efficient portfolio that reaches these


def in_complete_part(space: Space, findings: Sequence[Finding], steps: np.ndarray) -> np.ndarray:
    """Which of the (portfolios, axes) totals can be beaten only by a listed portfolio."""
    inside = np.zeros(len(steps), np.bool_)
    for floors in (finding.floors for finding in findings if finding.floors is not None):
        reached = np.ones(len(steps), np.bool_)
        for axis, floor, totals in zip(space.axes, floors, steps.T, strict=False):
            if floor is not None:
                reached &= totals >= axis.column.ceiling(floor) if axis.sign > 0 else totals <= axis.column.floor(floor)
        inside |= reached
    return inside
