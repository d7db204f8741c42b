"""A few distinct portfolios to start from, each named for what it favours."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from solver.choice.ranking import balanced
from solver.choice.space import Space
from solver.text.names import isolated, listing

LETTERS = "ABCDE"
# Shares of each criterion's range among the shown portfolios.
_NEAR_BEST = 0.9
_APART = 0.15


@dataclass(frozen=True)
class Highlight:
    position: int
    name: str
    favours: tuple[int, ...] = ()  # criteria; none for the balanced portfolio


def highlights(space: Space, shown: np.ndarray) -> tuple[Highlight, ...]:
    """The balanced one of the shown portfolios, then some that lean towards a criterion. None if they are all alike.

    The very best on one criterion is often absurd on the others (funding nothing emits least), so a leaning
    portfolio is the one that gives up least among those within a tenth of the best.
    """
    return _highlights(space, shown.tobytes())


@lru_cache(maxsize=1)  # every view asks for the same ones
def _highlights(space: Space, shown: bytes) -> tuple[Highlight, ...]:
    among = np.flatnonzero(np.frombuffer(shown, np.bool_))
    if len(among) < 2:
        return ()
    merits = space.merits.T[: space.criteria].take(among, axis=1)  # (criteria, portfolios)
    lows, spans = merits.min(axis=1, keepdims=True), np.ptp(merits, axis=1, keepdims=True)
    merits = np.divide(merits - lows, spans, out=np.ones_like(merits), where=spans > 0)
    middle = int(np.searchsorted(among, balanced(space, among)))
    # Where even the most even portfolio is worst at something, none is balanced.
    picked = [middle] if merits[:, middle].min() > 0 else []
    found = [Highlight(int(among[at]), "Balanced") for at in picked]
    leanings = {}
    # Where there is no room for all, the first criteria get it, and the cost last.
    for axis in sorted(np.flatnonzero(spans).tolist(), key=lambda each: each == space.cost_axis):
        if len(picked) < len(LETTERS) and _distance(merits, at := _leaning(merits, axis), picked) >= _APART:
            picked.append(at)
            leanings[axis] = at
    for axis, at in sorted(leanings.items()):
        strong = np.flatnonzero((merits[:, at] >= _NEAR_BEST) & (spans[:, 0] > 0)).tolist()
        favours = (axis, *(other for other in strong if other not in leanings))
        found.append(Highlight(int(among[at]), _name(space, favours), favours))
    return tuple(found) if len(found) > 1 else ()


def _leaning(merits: np.ndarray, axis: int) -> int:
    near = np.flatnonzero(merits[axis] >= _NEAR_BEST)
    return int(near[(merits[:, near].min(axis=0) + 0.01 * merits[:, near].mean(axis=0)).argmax()])


def _distance(merits: np.ndarray, at: int, others: list[int]) -> float:
    """To the nearest of the others, on the criterion where they differ most."""
    return min((float(np.abs(merits[:, at] - merits[:, other]).max()) for other in others), default=1)


def _name(space: Space, favours: tuple[int, ...]) -> str:
    axes = [space.axes[at] for at in favours]
    return "Favours " + listing([f"{'low ' * (axis.sign < 0)}{isolated(axis.name)}" for axis in axes], most=2)
