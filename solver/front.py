"""The answer: nondominated portfolios, and what is known about how complete they are."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from typing import Literal

import numpy as np

from solver.model import add_up
from solver.problem import Problem

Status = Literal["complete", "partial", "infeasible"]


@dataclass(frozen=True)
class Portfolio:
    """Totals in the user's units and signs, the cost, and positions in `Problem.items`."""

    values: tuple[Decimal, ...]
    cost: Decimal
    items: tuple[int, ...]


@dataclass(frozen=True, kw_only=True)
class Statistics:
    """What the solve took. `seconds` leaves out start-up and compilation."""

    method: str
    seconds: float
    peak_memory_mb: float
    max_labels: int
    nodes: int | None = None
    arcs: int | None = None
    passes: int = 1
    labels_by_layer: tuple[int, ...] = field(default=(), repr=False)


@dataclass(frozen=True, eq=False, kw_only=True)
class Front:
    """A sequence of portfolios, best on the first criterion first. Made by `solve`.

    A partial front says why it `stopped`, and carries a proven `gap` where there is one.
    An infeasible one names rules that `conflict`.
    """

    problem: Problem = field(repr=False)
    status: Status
    statistics: Statistics
    gap: float | None = None
    stopped: str | None = None
    conflict: tuple[str, ...] = ()
    _chosen: np.ndarray = field(repr=False)  # (portfolios, items) of bool

    @property
    def notices(self) -> tuple[str, ...]:
        """Numbers that had to be rounded. Empty when the result is exact for the numbers given."""
        return self.problem._model.notices

    def __len__(self) -> int:
        return len(self._chosen)

    def __getitem__(self, position: int) -> Portfolio:
        model = self.problem._model
        *values, cost = self._totals[position].tolist()
        return Portfolio(
            tuple(column.decimal(steps) for column, steps in zip(model.criteria, values, strict=True)),
            model.cost.decimal(cost),
            tuple(np.flatnonzero(self._chosen[position]).tolist()),
        )

    def __iter__(self) -> Iterator[Portfolio]:
        return (self[position] for position in range(len(self)))

    @cached_property
    def _totals(self) -> np.ndarray:
        """(portfolios, criteria + 1) totals in steps and in the user's signs; the last is the cost."""
        model = self.problem._model
        return add_up(self._chosen, np.column_stack([c.steps for c in (*model.criteria, model.cost)]))


@dataclass(frozen=True, kw_only=True)
class Progress:
    """Sent as layers finish. `front` comes once after each pass that did not end the search."""

    pass_number: int
    layer: int
    layers: int
    labels: int
    seconds: float
    gap: float | None = None
    front: Front | None = None
