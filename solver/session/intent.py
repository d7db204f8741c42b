"""What the user asked to see, kept by column and row id so that it outlives any one front.

Whatever names a column or a row that a front lacks rests, and applies again when that comes back.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from typing import TypeVar

import numpy as np

from solver.choice.filters import Filters, Holding, Range
from solver.choice.ranking import USUAL_WEIGHT, Basis, Ranking
from solver.choice.result import Result
from solver.choice.view import NO_COLOUR, Layout, View
from solver.table.funding import Funding

T = TypeVar("T")


@dataclass(frozen=True)
class Wanted:
    """The filters."""

    bounds: Mapping[int, tuple[str | None, str | None]] = field(default_factory=dict)  # by column
    held: Mapping[int, bool] = field(default_factory=dict)  # by row
    beats_current: bool = False
    importance: tuple[int, ...] = ()  # columns, the most important first
    few: int | None = None

    def on(self, result: Result, has_plan: bool) -> Filters:
        axis_at, item_at = result.axis_at, result.item_at
        return Filters(
            tuple(Range(axis_at[column], *ends) for column, ends in self.bounds.items() if column in axis_at),
            tuple(Holding(item_at[row], held) for row, held in self.held.items() if row in item_at),
            self.beats_current and has_plan,
            self.few,
            _in_order(self.importance, result.criterion_columns),
        )

    def changed_to(self, filters: Filters, result: Result, has_plan: bool) -> "Wanted":
        columns = result.axis_columns
        bounds = {columns[each.axis]: (each.low, each.high) for each in filters.ranges}
        held = {result.rows[each.item].id: each.held for each in filters.holdings}
        return Wanted(
            _resting(self.bounds, columns) | bounds,
            _resting(self.held, result.item_at) | held,
            filters.beats_current if has_plan else self.beats_current,
            _reordered(self.importance, filters.importance, result.criterion_columns),
            filters.few,
        )


@dataclass(frozen=True)
class Preference:
    """The ranking, with its numbers by column."""

    by: Basis = ""
    weights: Mapping[int, float] = field(default_factory=dict)
    goals: Mapping[int, float] = field(default_factory=dict)

    def on(self, result: Result) -> Ranking:
        return self.for_columns(result.criterion_columns)

    def for_columns(self, columns: list[int]) -> Ranking:
        weights = tuple(self.weights.get(column, USUAL_WEIGHT) for column in columns)
        return Ranking(self.by, weights, tuple(map(self.goals.get, columns)))

    def changed_to(self, ranking: Ranking, result: Result) -> "Preference":
        columns = result.criterion_columns
        goals = {column: goal for column, goal in zip(columns, ranking.goals, strict=False) if goal is not None}
        weights = dict(self.weights) | dict(zip(columns, ranking.weights, strict=False))
        return Preference(ranking.by, weights, _resting(self.goals, columns) | goals)


@dataclass(frozen=True)
class Arrangement:
    """The layout of the plots, by column."""

    x: int | None = None
    y: int | None = None
    colour: int | None = None
    coloured: bool = True
    order: tuple[int, ...] = ()

    def on(self, result: Result) -> Layout:
        x, y, colour = (None if each is None else result.axis_at.get(each) for each in (self.x, self.y, self.colour))
        return Layout(x, y, colour if self.coloured else NO_COLOUR, _in_order(self.order, result.axis_columns))

    def changed_to(self, layout: Layout, result: Result) -> "Arrangement":
        columns = result.axis_columns
        x, y, colour = (None if at in (None, NO_COLOUR) else columns[at] for at in (layout.x, layout.y, layout.colour))
        return Arrangement(x, y, colour, layout.colour != NO_COLOUR, _reordered(self.order, layout.order, columns))


@dataclass(frozen=True)
class Intent:
    """While `picked` is None or not on the front, the best shown portfolio is selected, unless `unselected`."""

    filters: Wanted = field(default_factory=Wanted)
    ranking: Preference = field(default_factory=Preference)
    layout: Arrangement = field(default_factory=Arrangement)
    picked: Funding | None = None
    unselected: bool = False

    def picking(self, funding: Funding | None) -> "Intent":
        return replace(self, picked=funding, unselected=False)


def resolve(intent: Intent, result: Result, plan: np.ndarray | None) -> View:
    """The one place where ids become positions. `plan` is the current plan's totals, if there is one."""
    filters, ranking = intent.filters.on(result, plan is not None), intent.ranking.on(result)
    shown = result.shown(filters, plan)
    selected = None if intent.picked is None else result.position_of(intent.picked)
    if selected is None and shown.any():
        selected = ranking.best(result.space, shown)
    return View(filters, ranking, intent.layout.on(result), shown, None if intent.unselected else selected)


def _resting(by_id: Mapping[int, T], present: Collection[int]) -> dict[int, T]:
    return {key: value for key, value in by_id.items() if key not in present}


def _in_order(order: tuple[int, ...], columns: list[int]) -> tuple[int, ...]:
    """The positions of all the columns, with those that the order leaves out last; () for no order."""
    listed = dict.fromkeys([*order, *columns]) if order else {}
    return tuple(columns.index(column) for column in listed if column in columns)


def _reordered(old: tuple[int, ...], positions: tuple[int, ...], columns: list[int]) -> tuple[int, ...]:
    """The columns at the positions, with the resting ones of the old order where they were."""
    if positions == _in_order(old, columns):
        return old
    order = [columns[position] for position in positions]
    for place, column in enumerate(old if order else ()):
        if column not in columns:
            order.insert(place, column)
    return tuple(order)
