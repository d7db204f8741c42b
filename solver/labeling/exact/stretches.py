"""A long front of two criteria is finished stretch by stretch.

Each stretch has its own doubtful decisions. With these last, its labels cross a few dozen layers instead of hundreds.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from solver.labeling.exact.bounded import BoundedSearch
from solver.labeling.exact.packing import best_of
from solver.labeling.exact.search import LayerDone
from solver.labeling.presolve.directions import priced_directions
from solver.labeling.runtime.simd import LANES
from solver.model import add_up

_LABELS_A_PASS = 3_000_000
_RUNS_OF_CORNERS = 12  # each is taken as one, with the most room that any of them has


class StretchedSearch(BoundedSearch):
    def run(self) -> Iterator[LayerDone]:
        decisions = self.decisions
        whole_curve = len(decisions.scales) == 2 and not self.knapsack.floors
        self.only_begins = whole_curve and bool(decisions.rows) and not self._use_is_a_criterion
        for step in super().run():
            yield step
            large = max(len(self.found), len(decisions)) >= self.tuning.worth_stretching
            if self.only_begins and step.ends_pass and len(self.found) > 1 and large:
                chosen = self.knapsack.in_order(self.found)
                if len(ends := _ends(chosen, self.tuning.stretch)) > self.tuning.least_stretches:
                    break
        else:
            return
        points = add_up(chosen, self.knapsack.gains)
        layers, labels, widths = len(decisions), 0, np.zeros(len(decisions), np.int64)
        for at, (first, last) in enumerate(pairwise(ends)):
            floors = [points[last, 0] if last < ends[-1] else None, points[first, 1] if first else None]
            search = self._stretch(floors, points, first, last)
            for step in search.run():
                labels, self.max_labels = labels + step.labels, max(self.max_labels, step.labels)
                yield LayerDone(int(layers * (at + step.layer / step.layers) / (len(ends) - 1)), layers, step.labels)
            self.found = best_of(self.knapsack, np.concatenate([self.found, search.found]), self.pool)
            widths[layers - len(search.labels_by_layer) :] += np.array(search.labels_by_layer, np.int64)
            self.labels_by_layer[:] = np.maximum(widths, 1).tolist()
            if labels > _LABELS_A_PASS and last < ends[-1]:
                labels = 0
                yield LayerDone(layers, layers, len(self.found), ends_pass=True)

    def _stretch(self, floors: list[int | None], points: np.ndarray, first: int, last: int) -> BoundedSearch:
        """The search above some floors, without the options that reach nothing there that is still wanted."""
        decisions = replace(self.decisions, knapsack=self.knapsack.at_least(floors))
        totals = add_up(self.found, self.knapsack.gains)
        inside = np.flatnonzero((totals >= decisions.lowest).all(axis=1))
        inside = inside[np.argsort(-totals[inside, 0])]
        known, totals = self.found[inside], totals[inside]
        weights = _fan(points, first, last, decisions.scales, LANES)
        directions = priced_directions(decisions, weights, self.pool.control)
        # One corner lies between each two neighbours, and one past each end.
        corners = np.column_stack(
            [np.append(totals[:, 0], decisions.lowest[0]), np.append(decisions.lowest[1], totals[:, 1])]
        )
        bounds, regrets = directions.bounds(decisions)
        wanted = np.zeros(len(regrets), np.bool_)
        rooms = bounds - corners @ directions.weights
        for room in np.maximum.reduceat(rooms, np.arange(0, len(rooms), 1 + len(rooms) // _RUNS_OF_CORNERS)):
            wanted |= (regrets <= room).all(axis=1)
        core = decisions.settled(wanted)
        return BoundedSearch(core, self.pool, known, priced_directions(core, weights, self.pool.control))


def _ends(chosen: np.ndarray, most: int) -> list[int]:
    """Where to cut a front's portfolios, so that the ends of a stretch differ in about `most` items."""
    ends = [0]
    for at in range(1, len(chosen) - 1):
        if np.count_nonzero(chosen[at] != chosen[ends[-1]]) > most:
            ends.append(at)
    return [*ends, len(chosen) - 1]


def _fan(points: np.ndarray, first: int, last: int, scales: np.ndarray, count: int) -> np.ndarray:
    """(2, count) weights: half of them face the stretch, and the rest open out to either criterion alone."""
    shares = np.linspace(0, 1, 513)
    best = (points / scales @ np.array([1 - shares, shares])).argmax(axis=0)
    low, high = shares[best < first].max(initial=0), shares[best > last].min(initial=1)
    inner = np.linspace(low, high, count // 2)
    step, steps = max(inner[1] - inner[0], 1e-4), np.arange(1, count // 4 + 1) / (count // 4)
    below, above = (step * (1 + room / step) ** steps - step for room in (low, 1 - high))
    shares = np.clip(np.concatenate([inner, low - below, high + above]), 0, 1)
    return np.array([1 - shares, shares]) / scales[:, None]
