"""Filters hide portfolios of a front. They never change the problem."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

import numpy as np

from solver.choice.importance import unbeaten_in_order
from solver.choice.ranking import representatives
from solver.choice.space import Space
from solver.rules import between
from solver.text.decimals import readable
from solver.text.names import isolated


@dataclass(frozen=True)
class Range:
    """Inclusive bounds on an axis, as plain decimals."""

    axis: int
    low: str | None
    high: str | None

    def bounds(self) -> tuple[Decimal | None, Decimal | None]:
        low, high = (None if bound is None else Decimal(bound) for bound in (self.low, self.high))
        return low, high


@dataclass(frozen=True)
class Holding:
    item: int
    held: bool


@dataclass(frozen=True)
class Filters:
    ranges: tuple[Range, ...] = ()
    holdings: tuple[Holding, ...] = ()
    beats_current: bool = False
    few: int | None = None  # show only this many well-spread ones of the rest
    importance: tuple[int, ...] = ()  # every criterion, the most important first; applied before `few`

    def range_of(self, axis: int) -> Range:
        return next((bounds for bounds in self.ranges if bounds.axis == axis), Range(axis, None, None))

    def with_range(self, axis: int, low: str | None, high: str | None) -> "Filters":
        ranges = {bounds.axis: bounds for bounds in self.ranges} | {axis: Range(axis, low, high)}
        return replace(self, ranges=tuple(r for r in ranges.values() if (r.low, r.high) != (None, None)))

    def with_dragged(self, space: Space, axis: int, one_end: float, other_end: float) -> "Filters":
        """Bounds from a mouse drag. An end that lies past the whole front stays open."""
        low, high = sorted((one_end, other_end))
        lowest, highest = sorted(space.floats(ends)[axis] for ends in (space.worst, space.best))
        return self.with_range(
            axis,
            None if low <= lowest else space.round_bound(axis, low),
            None if high >= highest else space.round_bound(axis, high),
        )

    def with_holding(self, item: int, held: bool | None) -> "Filters":
        others = tuple(holding for holding in self.holdings if holding.item != item)
        return replace(self, holdings=others if held is None else (*others, Holding(item, held)))

    def shown(self, space: Space, current: np.ndarray | None = None) -> np.ndarray:
        """(portfolios,) of bool. `current` is the current plan's totals."""
        shown = np.ones(len(space), np.bool_)
        for bounds in self.ranges:
            (low, high), column = bounds.bounds(), space.axes[bounds.axis].column
            if low is not None:
                shown &= space.steps[:, bounds.axis] >= column.ceiling(low)
            if high is not None:
                shown &= space.steps[:, bounds.axis] <= column.floor(high)
        for holding in self.holdings:
            shown &= space.funded[:, holding.item] == holding.held
        if self.beats_current and current is not None:
            shown &= space.at_least_as_good(current)
        if self.importance or self.few is not None:
            kept = np.flatnonzero(shown)
            kept = unbeaten_in_order(space, self.importance, kept) if self.importance else kept
            shown[:] = False
            shown[kept if self.few is None else representatives(space, kept, self.few)] = True
        return shown

    def described(self, space: Space, labels: Sequence[str] = ()) -> list[tuple[str, "Filters"]]:
        """Each filter in words, with what remains when it is removed. `labels` stand in for the items' names."""
        parts = []
        for bounds in self.ranges:
            axis = space.axes[bounds.axis]
            words = f"{isolated(axis.name)} {between(*bounds.bounds(), axis.unit.show)}"
            parts.append((words, self.with_range(bounds.axis, None, None)))
        for holding in self.holdings:
            words = f"{'With' if holding.held else 'Without'} {(labels or space.front.problem.items)[holding.item]}"
            parts.append((words, self.with_holding(holding.item, None)))
        if self.beats_current:
            parts.append(("At least as good as the current plan", replace(self, beats_current=False)))
        if self.importance:
            order = " ≥ ".join(isolated(space.axes[axis].name) for axis in self.importance)
            parts.append((f"Importance: {order}", replace(self, importance=())))
        if self.few is not None:
            parts.append((f"{readable(self.few)} different ones", replace(self, few=None)))
        return parts
