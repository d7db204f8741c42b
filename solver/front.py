"""The answer: nondominated portfolios, and what is known about how complete they are."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cached_property
from typing import Any, Literal

import numpy as np

from solver.model import Model, add_up
from solver.problem import Problem, model_of
from solver.text.decimals import Scaled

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


@dataclass(frozen=True, eq=False)
class Listing:
    """A front's portfolios as arrays. This is internal; `listing_of` gives it."""

    model: Model
    chosen: np.ndarray  # (portfolios, items) of bool
    margins: tuple[int, ...] | None = None  # in steps of each criterion, where a partial front has them proven
    vast: bool = False  # whether the search judged the whole front too large to list

    @cached_property
    def totals(self) -> np.ndarray:
        """(portfolios, criteria + 1) totals in steps and in the user's signs; the last is the cost."""
        return add_up(self.chosen, np.column_stack([c.steps for c in (*self.model.criteria, self.model.cost)]))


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
    _listing: Listing = field(repr=False)

    @property
    def margins(self) -> tuple[Decimal, ...] | None:
        """If partial, in each criterion's own units: every feasible portfolio is matched to within these."""
        model, steps = self._listing.model, self._listing.margins
        return None if steps is None else tuple(map(Scaled.decimal, model.criteria, steps))

    @property
    def notices(self) -> tuple[str, ...]:
        """Numbers that had to be rounded. Empty when the result is exact for the numbers given."""
        return self._listing.model.notices

    def __len__(self) -> int:
        return len(self._listing.chosen)

    def __getitem__(self, position: int) -> Portfolio:
        model = self._listing.model
        *values, cost = self._listing.totals[position].tolist()
        return Portfolio(
            tuple(column.decimal(steps) for column, steps in zip(model.criteria, values, strict=True)),
            model.cost.decimal(cost),
            tuple(np.flatnonzero(self._listing.chosen[position, : len(self.problem.items)]).tolist()),
        )

    def __iter__(self) -> Iterator[Portfolio]:
        return (self[position] for position in range(len(self)))


def make_front(
    problem: Problem, chosen: np.ndarray, margins: tuple[int, ...] | None = None, vast: bool = False, **details: Any
) -> Front:
    """`margins` are in steps, and `details` are the other fields of a front."""
    return Front(problem=problem, _listing=Listing(model_of(problem), chosen, margins, vast), **details)


def listing_of(front: Front) -> Listing:
    return vars(front)["_listing"]


def relisted(front: Front, chosen: np.ndarray, problem: Problem | None = None) -> Front:
    """Other portfolios under the same status and margins. A `problem` may differ in its names and their order."""
    problem = problem or front.problem
    return replace(front, problem=problem, _listing=replace(listing_of(front), model=model_of(problem), chosen=chosen))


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
