"""Bounded labeling: dominance across nodes, upper bounds, and passes that narrow the search region.

Each pass advances the exact layer until it grows too wide. From there it follows only the most promising
labels to the end, which yields portfolios. They shrink the search region, and the next pass takes up the
exact layer where it stood. The pass that carries the exact layer to the end proves the front complete.
"""

import math
from collections.abc import Generator, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solver.labeling.bounds import Bounds
from solver.labeling.corners import list_corners
from solver.labeling.directions import choose_directions, scales_of
from solver.labeling.dominance import nondominated
from solver.labeling.gap import proven_gap
from solver.labeling.network import Network
from solver.labeling.ordering import order_items, restricted, settle
from solver.labeling.pool import Pool
from solver.labeling.region import Region
from solver.labeling.search import Search, Step
from solver.model import Knapsack

_MOST_CORNERS = 1_000_000
# Here slack runs out and dominance removes the most, so it is never put off.
_LAST_LAYERS = 12
_FLARE_LAYERS = 8
_LONG = 300  # layers


@dataclass(frozen=True)
class Tuning:
    """These change the speed, never the front."""

    first_cap: int = 64  # labels a layer that the first pass follows
    growth: int = 5  # of the cap, from one pass to the next
    headroom: float = 3  # how many caps wide the exact layer may grow
    headroom_without_region: float = 32
    table_steps: int = 4096
    directions: tuple[int, ...] = (16, 32, 48, 64, 32)  # for 1, 2, ... criteria; multiples of LANES
    flare: float = 4  # the last layers decide how many points a pass yields, so they get this many more caps
    # Dominance costs more than a few beaten labels do, so it waits until a layer has grown this much.
    regrowth: float = 1.25
    regrowth_labels: int = 128


class BoundedSearch(Search):
    tuning = Tuning()
    _optima: np.ndarray | None = None

    def run(self) -> Iterator[Step]:
        self._prepare()
        network, tuning = self._network, self.tuning
        found = network.labels_of(self.found)
        cap = max(tuning.first_cap, int(len(found) / (1 + tuning.flare)))
        region = self._region_beyond(found, cap) if len(found) else None
        layer, exact = 0, network.source
        while True:
            headroom = tuning.headroom_without_region if region is None and len(found) else tuning.headroom
            layer, exact = yield from self._advance(exact, layer, region, widest=cap * headroom)
            if layer == network.layers or not len(exact):
                self.found = network.chosen_in(exact)
                return

            _, finished = yield from self._advance(exact, layer, region, cap=cap)
            found = network.front_of(np.concatenate([found, finished]), self.pool)
            if not len(found) and self.knapsack.gains.any():
                found = network.labels_of(any_portfolio(self.knapsack, self.pool))
                if not len(found):
                    return
            self.found = network.chosen_in(found)
            yield Step(network.layers, network.layers, len(finished), ends_pass=True)

            region = self._region_beyond(found, cap) or region
            exact[:, -1] = 0  # the hints point into the old region
            cap *= tuning.growth
            self.passes += 1

    def gap(self, points: np.ndarray) -> float | None:
        if self._optima is None or not len(points):
            return None
        return proven_gap(points, scales_of(self.knapsack), self._directions.weights, self._optima)

    def _prepare(self) -> None:
        knapsack, free, taken = settle(self.knapsack)
        choice = restricted(knapsack, free, taken)
        # A long network lives or dies by its bounds, and repays finer ones.
        self._precision = 2 if len(choice.costs) > _LONG else 1
        count = self.tuning.directions[: knapsack.gains.shape[1]][-1] * self._precision
        self._directions = choose_directions(choice, count, self.pool.control)
        self._network = Network(knapsack, np.flatnonzero(free)[order_items(choice, self._directions)], taken)

    @cached_property
    def _bounds(self) -> Bounds:
        """Built at first use: a small problem ends without bounds, and without compiling their kernels."""
        bounds = Bounds(self._network, self._directions, self.tuning.table_steps * self._precision, self.pool)
        self._optima = bounds.optima
        return bounds

    def _advance(
        self,
        labels: np.ndarray,
        layer: int,
        region: Region | None,
        widest: float = np.inf,
        cap: int | None = None,
    ) -> Generator[Step, None, tuple[int, np.ndarray]]:
        """Cross layers until the last, or until one holds over `widest` labels. With a `cap`, keep about that many."""
        network, tuning = self._network, self.tuning
        clean = 0  # the number of labels that the last dominance test left
        while layer < network.layers and len(labels):
            flare = 1 + tuning.flare * math.exp((layer - network.layers) / _FLARE_LAYERS)
            if cap is not None:
                width = int(cap * flare)
                if len(labels) > width:
                    labels = self._bounds.most_promising(labels, layer, width, self.pool)
                    clean = min(clean, width)
            labels, alive = network.extend(labels, layer, self.pool)
            if region is not None:
                region.prune(labels, alive, layer + 1, self.pool)
            rows = alive.nonzero()[0]
            if len(rows) > tuning.regrowth * clean + tuning.regrowth_labels or network.layers - layer <= _LAST_LAYERS:
                labels = nondominated(labels, network.criteria, network.compared, self.pool, among=rows)
                clean = len(labels)
            else:
                labels = labels.take(rows, axis=0)
                clean = min(clean, len(labels))
            yield self._record(network, layer, labels)
            layer += 1
            # Near the end, finishing the exact layer is cheaper than one more capped pass.
            if len(labels) > widest * flare:
                break
        return layer, labels

    def _region_beyond(self, found: np.ndarray, cap: int) -> Region | None:
        """None where the corners are so many that asking them costs more than it saves."""
        network = self._network
        points = found[:, : network.criteria]
        # A pass that finds fewer points than its cap shows a small front, which bounds suit well.
        small_front = len(points) < cap
        most = int(len(points) * max(10, network.layers / 4)) + (20_000 if small_front else 16)
        corners = list_corners(points, min(most, _MOST_CORNERS), self.pool.control)
        if corners is None:
            return None
        lowest = (network.source[0] + network.arcs.min(axis=1).sum(axis=0))[: network.criteria]
        targets = np.concatenate([np.maximum(corners + 1, lowest), points])
        return Region(targets, points, self._directions.weights, self._bounds, self.pool)


def any_portfolio(knapsack: Knapsack, pool: Pool) -> np.ndarray:
    """One feasible portfolio, or none if there is none. Without criteria, few labels can be told apart."""
    blank = np.zeros((len(knapsack.costs), 1), np.int64)
    search = BoundedSearch(Knapsack(blank, knapsack.uses, knapsack.limits, knapsack.uses[:, 0]), pool)
    for _ in search.run():
        if len(search.found):
            break
    return search.found
