"""A front as arrays, with one axis for each criterion and one for the cost."""

from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

import numpy as np

from solver.decimals import Scaled
from solver.front import Front
from solver.model import add_up


@dataclass(frozen=True)
class Axis:
    name: str
    sign: int  # +1 where more is better, -1 where less is
    column: Scaled


class Space:
    """The cost has an axis of its own, after the criteria, unless it is a criterion itself."""

    def __init__(self, front: Front, cost_name: str = "cost", cost_criterion: int | None = None) -> None:
        model = front.problem._model
        self.front = front
        self.chosen = front._chosen  # (portfolios, items) of bool
        self.criteria = len(model.criteria)
        parts = zip(front.problem.criteria, model.signs.tolist(), model.criteria, strict=True)
        self.axes = [Axis(criterion.name, sign, column) for criterion, sign, column in parts]
        if cost_criterion is None:
            self.axes.append(Axis(cost_name, -1, model.cost))
        self.cost_axis = self.criteria if cost_criterion is None else cost_criterion
        self.signs = np.array([axis.sign for axis in self.axes])
        self._units = np.array([10.0**axis.column.exponent for axis in self.axes])
        # (portfolios, axes), column by column in memory: exact steps, and floats in the user's units.
        self.steps = np.asfortranarray(front._totals[:, : len(self.axes)])
        self.values = self.floats(self.steps)
        gains = self.steps * self.signs if len(front) else np.zeros((1, len(self.axes)), np.int64)
        self.worst = gains.min(axis=0) * self.signs
        self.best = gains.max(axis=0) * self.signs

    def __len__(self) -> int:
        return len(self.chosen)

    @cached_property
    def merits(self) -> np.ndarray:
        return self.merits_of(self.steps)

    def merits_of(self, steps: np.ndarray) -> np.ndarray:
        """0 at the front's worst and 1 at its best. On an axis with one value, that value is 0.5."""
        span = self.best - self.worst
        flat = self.signs * 2.0 * np.maximum(np.abs(self.best), 1)
        return (steps - self.worst) / np.where(span == 0, flat, span) + np.where(span == 0, 0.5, 0)

    def floats(self, steps: np.ndarray) -> np.ndarray:
        return steps * self._units

    def steps_of(self, chosen: np.ndarray) -> np.ndarray:
        """(axes,) totals of any (items,) choice."""
        return add_up(chosen[None], np.column_stack([axis.column.steps for axis in self.axes]))[0]

    def decimals(self, steps: np.ndarray) -> list[Decimal]:
        return [axis.column.decimal(total) for axis, total in zip(self.axes, steps.tolist(), strict=True)]

    def position_of(self, chosen: np.ndarray) -> int | None:
        """Where this very portfolio is in the front."""
        same = np.flatnonzero((self.steps == self.steps_of(chosen)).all(axis=1))
        return next((int(position) for position in same if (self.chosen[position] == chosen).all()), None)

    def at_least_as_good(self, steps: np.ndarray) -> np.ndarray:
        """Which portfolios match or beat these totals on every criterion."""
        return ((self.steps - steps) * self.signs >= 0)[:, : self.criteria].all(axis=1)
