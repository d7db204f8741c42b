"""A front as arrays, with one axis for each criterion and one for the cost."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

import numpy as np

from solver.choice.scales import problem_scales
from solver.front import Front, listing_of
from solver.text.decimals import EXACT, Scaled, plain
from solver.text.units import Unit


@dataclass(frozen=True)
class Axis:
    name: str
    sign: int  # +1 where more is better, -1 where less is
    column: Scaled
    unit: Unit

    def amount(self, steps: int, digits: int | None = None) -> str:
        """With its unit and every digit, or only the decimals within `digits` significant ones."""
        return self.unit.show(self.column.decimal(steps), digits=digits)


class Space:
    """The cost has an axis of its own, after the criteria, unless it is a criterion itself or has no name."""

    def __init__(
        self,
        front: Front,
        cost_name: str | None = "cost",
        cost_criterion: int | None = None,
        units: Sequence[Unit] = (),
    ) -> None:
        listing = listing_of(front)
        self.model = model = listing.model
        self.front = front
        self.chosen = listing.chosen  # (portfolios, items) of bool
        self.funded = self.chosen[:, : len(front.problem.items)]  # (portfolios, projects)
        self.criteria = len(model.criteria)
        names = [criterion.name for criterion in front.problem.criteria]
        parts = list(zip(names, model.signs.tolist(), model.criteria, strict=True))
        self.cost_axis = cost_criterion
        if cost_criterion is None and cost_name is not None:
            self.cost_axis = self.criteria
            parts.append((cost_name, -1, model.cost))
        self.axes = [Axis(*part, unit) for part, unit in zip(parts, units or [Unit()] * len(parts), strict=True)]
        self.signs = np.array([axis.sign for axis in self.axes])
        self.units = np.array([10.0**axis.column.exponent for axis in self.axes])  # the size of a step
        # (portfolios, axes), column by column in memory: exact steps, and floats in the user's units.
        self.steps = np.asfortranarray(listing.totals[:, : len(self.axes)])
        self.values = self.floats(self.steps)
        gains = self.steps * self.signs if len(front) else np.zeros((1, len(self.axes)), np.int64)
        self.worst = gains.min(axis=0) * self.signs
        self.best = gains.max(axis=0) * self.signs
        flat = self.best == self.worst
        # Signed, and never 0: an axis with one value gets a span around it.
        self.spans = np.where(flat, self.signs * 2.0 * np.maximum(np.abs(self.best), 1), self.best - self.worst)
        self._worst_merits = np.where(flat, 0.5, 0)

    def __len__(self) -> int:
        return len(self.chosen)

    @cached_property
    def scales(self) -> np.ndarray:
        """(criteria,) in steps: what weights, goals and shortfalls divide each total by."""
        if self.front.status == "partial":
            return problem_scales(self.model)
        return np.abs(self.spans[: self.criteria])

    @property
    def scale_amounts(self) -> list[Decimal]:
        return [axis.column.decimal(round(scale)) for axis, scale in zip(self.axes, self.scales.tolist(), strict=False)]

    @property
    def varies(self) -> np.ndarray:
        """(criteria,) False where all of a complete front has one total."""
        return (self.best != self.worst)[: self.criteria] | (self.front.status == "partial")

    @cached_property
    def scores(self) -> np.ndarray:
        return self.scores_of(self.steps)

    def scores_of(self, steps: np.ndarray) -> np.ndarray:
        """The criteria in their scales, better upwards. On a complete front these are the merits."""
        count = self.criteria
        return (steps - self.worst)[..., :count] / (self.model.signs * self.scales) + self._worst_merits[:count]

    def shortfall(self, chosen: np.ndarray, other: np.ndarray) -> float:
        """The most that one (items,) portfolio is worse than another on any criterion, as a share of its scale."""
        return float((self.leads(other, chosen) / self.scales).max()) + 0.0

    def leads(self, chosen: np.ndarray, other: np.ndarray) -> np.ndarray:
        """(criteria,) in steps: by how much one portfolio is better than the other."""
        gains = self.model.knapsack.gains
        return gains[chosen].sum(axis=0) - gains[other].sum(axis=0)

    @cached_property
    def merits(self) -> np.ndarray:
        return self.merits_of(self.steps)

    def merits_of(self, steps: np.ndarray) -> np.ndarray:
        """For drawing: 0 at the list's worst and 1 at its best. On an axis with one value, that value is 0.5."""
        return (steps - self.worst) / self.spans + self._worst_merits

    def floats(self, steps: np.ndarray) -> np.ndarray:
        return steps * self.units

    def steps_of(self, chosen: np.ndarray) -> np.ndarray:
        """(axes,) totals of any (items,) choice."""
        return np.array([axis.column.steps[chosen].sum() for axis in self.axes])

    def decimals(self, steps: np.ndarray) -> list[Decimal]:
        return [axis.column.decimal(total) for axis, total in zip(self.axes, steps.tolist(), strict=True)]

    def text(self, axis: int, steps: int) -> str:
        """A total to read, with its unit and the decimals that tell the axis's values apart."""
        about = self.axes[axis]
        return about.unit.show(Decimal(int(steps)).scaleb(about.column.exponent), self._places[axis])

    @cached_property
    def _places(self) -> list[int]:
        sizes = np.abs(self.floats(np.where(self.best == self.worst, self.best, self.best - self.worst)))
        needed = 4 - np.floor(np.log10(np.where(sizes > 0, sizes, 1)))
        places = []
        for axis, count in zip(self.axes, needed, strict=True):
            count = max(0, min(-axis.column.exponent, int(count)) - 2 * axis.unit.percent)
            places.append(2 if count == 1 and axis.unit.prefix else count)  # money reads as $12.50
        return places

    def round_bound(self, axis: int, value: float) -> str:
        """A value picked with the mouse, as a plain decimal with no more digits than the picture has."""
        span = abs(self.floats(self.best - self.worst)[axis]) or abs(value) or 1
        exponent = max(self.axes[axis].column.exponent, math.floor(math.log10(span / 100)))
        return plain(Decimal(round(value / 10.0**exponent)).scaleb(exponent, EXACT))

    def merit_at(self, axis: int, value: float) -> float:
        return float(self.merits_of(np.full(len(self.axes), value) / self.units)[axis])

    def value_at(self, axis: int, merit: float) -> float:
        """The inverse of `merit_at`."""
        return float(self.floats(self.worst + (merit - self._worst_merits) * self.spans)[axis])

    def position_of(self, chosen: np.ndarray) -> int | None:
        """Where this very portfolio is in the front."""
        same = np.flatnonzero((self.steps == self.steps_of(chosen)).all(axis=1))
        return next((int(position) for position in same if (self.chosen[position] == chosen).all()), None)

    def better_on(self, axis: int, position: int) -> np.ndarray:
        """Which portfolios beat this one on the axis."""
        totals = self.steps[:, axis]
        return totals > totals[position] if self.signs[axis] > 0 else totals < totals[position]

    def beating(self, steps: np.ndarray) -> np.ndarray:
        """(portfolios,) of bool: as good on every criterion, and better on one."""
        return self.at_least_as_good(steps) & (self.steps != steps)[:, : self.criteria].any(axis=1)

    def at_least_as_good(self, steps: np.ndarray) -> np.ndarray:
        """Which portfolios match or beat these totals on every criterion."""
        return ((self.steps - steps) * self.signs >= 0)[:, : self.criteria].all(axis=1)
