"""Bounded labeling: dominance across nodes, upper bounds, and passes that narrow the search region.

Each pass advances the exact layer until it grows too wide. From there it follows only the most promising
labels to the end, which yields portfolios, and their `neighbours` yield more. They shrink the search region, and the
next pass takes up the exact layer where it stood. The pass that carries it to the end proves the front complete.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solver.labeling.exact.bounds import Bounds
from solver.labeling.exact.corners import list_corners
from solver.labeling.exact.neighbours import Neighbours
from solver.labeling.exact.network import Network
from solver.labeling.exact.packing import best_of
from solver.labeling.exact.region import Region
from solver.labeling.exact.search import LayerDone, Search
from solver.labeling.exact.wave import Wave
from solver.labeling.presolve.decisions import Decisions
from solver.labeling.presolve.directions import Directions, choose_directions
from solver.labeling.presolve.ordering import order_decisions
from solver.labeling.runtime.pool import Pool
from solver.model import add_up

_MOST_CORNERS = 1_000_000
_FLARE_LAYERS = 8
_LONG = 300  # layers
_FEW_CRITERIA, _MANY_CRITERIA = 4, 6
_MOST_SPREAD = 40_000  # portfolios, in the first pass


@dataclass(frozen=True)
class Tuning:
    """These change the speed, never the front."""

    first_cap: int = 64  # labels a layer that the first pass follows
    growth: int = 5  # of the cap, from one pass to the next
    headroom: float = 3  # how many caps wide the exact layer may grow
    headroom_with_neighbours: float = 6
    headroom_without_region: float = 32
    options_for_neighbours: int = 110  # with fewer, passes find the front as soon
    stride: int = 512  # children that cost as much as the Python of one step
    table_steps: int = 2048
    directions: tuple[int, ...] = (16, 32, 48, 64, 32)  # for 1, 2, ... criteria; multiples of LANES
    flare: float = 12  # the last layers decide how many points a pass yields, so they get this many more caps
    # Where bounds seldom drop much, the exact layer may grow this many times wider before any pass.
    delay: int = 160
    # With two criteria: the fewest stretches worth making, and the fewest portfolios or decisions that repay them.
    least_stretches: int = 3
    worth_stretching: int = 500
    # The items in which the ends of a stretch differ, and its first cap.
    stretch: int = 25
    stretch_cap: int = 128


class BoundedSearch(Search):
    """Between passes, `found` may be replaced by any better feasible portfolios that do not beat each other."""

    tuning = Tuning()
    only_begins = False  # whether other searches take over if it is long

    def __init__(
        self, decisions: Decisions, pool: Pool, known: np.ndarray | None = None, directions: Directions | None = None
    ) -> None:
        """`directions` are given for a stretch of a front. The first half of them face it."""
        super().__init__(decisions.knapsack, pool, known)
        self.decisions, self._given = decisions, directions

    def run(self) -> Iterator[LayerDone]:
        if not self.decisions.possible:
            return
        tuning = self.tuning
        if len(self.found) > 1 and self._spreads and not self._given:
            yield from self._take_in(self.found, self.found[:0])
        network = self._network
        cap = self._cap_from(tuning.stretch_cap if self._given else tuning.first_cap)
        region = fresh = self._region_beyond(cap) if network.layers else None
        wait = tuning.delay * tuning.first_cap * tuning.headroom if self._bounds_are_weak else 0
        exact = Wave(network, network.source, 0, region, self.pool)
        while True:
            headroom = tuning.headroom_with_neighbours if self._spreads and len(self.found) else tuning.headroom
            headroom = tuning.headroom_without_region if len(self.found) and fresh is None else headroom
            # With no row, every label is a portfolio in the making, and a capped pass would do the work twice.
            widest = max(cap * headroom, wait) if self.decisions.rows or self.knapsack.floors else np.inf
            yield from self._advance(exact, widest=widest)
            if exact.layer == network.layers or not len(exact.labels):
                self.found = self._portfolios(exact.labels)
                return
            capped = Wave(network, exact.labels, exact.layer, region or self._everywhere, self.pool)
            yield from self._advance(capped, cap=cap)
            finished = self._portfolios(capped.labels)
            del capped
            yield from self._take_in(finished, self.found)
            fresh = self._region_beyond(cap)
            exact.aim_at(region := fresh or region)
            cap = self._cap_from(cap * tuning.growth)
            self.passes += 1

    def _cap_from(self, least: int) -> int:
        """A pass with a smaller cap would add little to what is found."""
        return max(least, int(len(self.found) / (1 if self._spreads else 1 + self.tuning.flare)))

    def _portfolios(self, finished: np.ndarray) -> np.ndarray:
        above = (finished[:, : self._network.criteria] >= self.decisions.lowest).all(axis=1)
        return self._network.chosen_in(finished[above])

    def _take_in(self, new: np.ndarray, known: np.ndarray) -> Iterator[LayerDone]:
        """End a pass that has found some portfolios."""
        layers = len(self.decisions)
        if len(new) > 1 and self._spreads:
            most = max(_MOST_SPREAD, self.tuning.growth * len(known))
            for found in self._neighbours.spread(known, new, most, self.pool):
                self.found = found
                yield LayerDone(layers, layers, len(found))
        else:
            self.found = best_of(self.knapsack, np.concatenate([known, new]), self.pool)
        yield LayerDone(layers, layers, len(new), ends_pass=True)

    @property
    def _spreads(self) -> bool:
        """With more criteria the corners of a whole front are too many, so it is of no use to know it early."""
        few = 1 < len(self.decisions.scales) <= _FEW_CRITERIA
        long = len(self.decisions.owners) >= self.tuning.options_for_neighbours
        return few and long and bool(self.decisions.rows) and not self._bounds_are_weak

    @property
    def _precision(self) -> int:
        """A long network lives or dies by its bounds, and repays finer ones, unless it has one criterion."""
        long = len(self.decisions) > _LONG and len(self.decisions.scales) > 1
        return 2 if long and not (self.only_begins or self._given) else 1

    @cached_property
    def _directions(self) -> Directions:
        count = self.tuning.directions[: len(self.decisions.scales)][-1] * self._precision
        return self._given or choose_directions(self.decisions, count, self.pool.control)

    @cached_property
    def _network(self) -> Network:
        ahead = slice(self._directions.weights.shape[1] // 2 if self._given else None)
        facing = Directions(self._directions.weights[:, ahead], self._directions.prices[:, ahead])
        return Network(self.decisions, order_decisions(self.decisions, facing))

    @property
    def _bounds_are_weak(self) -> bool:
        plain = len(self.decisions.rows) == 1 and not self.knapsack.floors
        return plain and (len(self.decisions.scales) >= _MANY_CRITERIA or self._use_is_a_criterion)

    @cached_property
    def _use_is_a_criterion(self) -> bool:
        """Whether the only row's use, such as cost, is to be least. Nearly every unbeaten label then lives on."""
        decisions = self.decisions
        if len(decisions.rows) != 1 or self.knapsack.floors:
            return False
        losses = decisions.most(decisions.gains)[decisions.owners] - decisions.gains
        return bool((losses == decisions.amounts(decisions.rows[0])[:, None]).all(axis=0).any())

    @cached_property
    def _bounds(self) -> Bounds:
        """Built at first use: a small problem ends without bounds, and without compiling their kernels."""
        return Bounds(self._network, self._directions, self.tuning.table_steps * self._precision**2, self.pool)

    @cached_property
    def _neighbours(self) -> Neighbours:
        return Neighbours(self.decisions, self._directions)

    def _advance(self, wave: Wave, widest: float = np.inf, cap: float = np.inf) -> Iterator[LayerDone]:
        """Cross layers until the last, or until one holds over `widest` labels. Keep about `cap` at most."""
        network = self._network
        while wave.layer < network.layers and len(wave.labels):
            first = wave.layer
            flare = 1 + self.tuning.flare * math.exp((first + 1 - network.layers) / _FLARE_LAYERS)
            wave.cross(cap * flare, self.tuning.stride)
            for layer in range(first, wave.layer):
                yield self._record(network, layer, wave.labels)
            # Near the end, finishing the exact layer is cheaper than one more capped pass.
            if len(wave.labels) > widest * flare:
                break

    def _region_beyond(self, cap: int) -> Region | None:
        """None where the corners are so many that asking them costs more than it saves, and there is no floor."""
        if self._use_is_a_criterion:
            return None
        points, lowest = add_up(self.found, self.knapsack.gains), self.decisions.lowest
        # A pass that finds fewer points than its cap shows a small front, which bounds suit well.
        small_front = len(points) < cap
        most = int(len(points) * max(10, self._network.layers / 4)) + (20_000 if small_front else 5_000)
        corners = list_corners(points, min(most, _MOST_CORNERS), self.pool.control) if len(points) else None
        if corners is None:
            return Region(lowest[None], points, self._bounds, self.pool) if self.knapsack.floors else None
        return Region(np.concatenate([np.maximum(corners + 1, lowest), points]), points, self._bounds, self.pool)

    @cached_property
    def _everywhere(self) -> Region:
        """It drops nothing, and serves a capped pass to tell the promising labels."""
        lowest = self.decisions.lowest[None]
        return Region(lowest, lowest, self._bounds, self.pool)
