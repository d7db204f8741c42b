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

from solver.labeling.exact.bounds import Bounds
from solver.labeling.exact.corners import list_corners
from solver.labeling.exact.dominance import nondominated, unbeaten
from solver.labeling.exact.network import Network
from solver.labeling.exact.packing import best_of
from solver.labeling.exact.region import Region
from solver.labeling.exact.search import LayerDone, Search
from solver.labeling.presolve.decisions import Decisions
from solver.labeling.presolve.directions import Directions, choose_directions
from solver.labeling.presolve.ordering import order_decisions
from solver.labeling.runtime.buffers import Buffers
from solver.labeling.runtime.pool import Pool
from solver.model import add_up

_MOST_CORNERS = 1_000_000
# Here slack runs out and dominance removes the most, so it is never put off.
_LAST_LAYERS = 12
_FLARE_LAYERS = 8
_LONG = 300  # layers
_MANY_CRITERIA = 6


@dataclass(frozen=True)
class Tuning:
    """These change the speed, never the front."""

    first_cap: int = 64  # labels a layer that the first pass follows
    growth: int = 5  # of the cap, from one pass to the next
    headroom: float = 3  # how many caps wide the exact layer may grow
    headroom_without_region: float = 32
    table_steps: int = 2048
    directions: tuple[int, ...] = (16, 32, 48, 64, 32)  # for 1, 2, ... criteria; multiples of LANES
    flare: float = 4  # the last layers decide how many points a pass yields, so they get this many more caps
    # Dominance costs more than a few beaten labels do, so it waits until a layer has grown this much.
    regrowth: float = 1.25
    regrowth_labels: int = 128
    # Where bounds seldom drop much, the exact layer may grow this many times wider before any pass.
    delay: int = 160
    # With two criteria: when to go on in stretches, the items in which the ends of one differ, and its first cap.
    labels_before_stretches: int = 300_000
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
        self._buffers = Buffers(pool.control)

    def run(self) -> Iterator[LayerDone]:
        if not self.decisions.possible:
            return
        self._prepare()
        network, tuning = self._network, self.tuning
        cap = max(tuning.stretch_cap if self._given else tuning.first_cap, int(len(self.found) / (1 + tuning.flare)))
        region = fresh = self._region_beyond(cap) if network.layers else None
        wait = tuning.delay * tuning.first_cap * tuning.headroom if self._bounds_are_weak else 0
        layer, exact = 0, network.source
        while True:
            stale = len(self.found) and fresh is None
            headroom = tuning.headroom_without_region if stale else tuning.headroom
            # With no row, every label is a portfolio in the making, and a capped pass would do the work twice.
            widest = max(cap * headroom, wait) if self.decisions.rows or self.knapsack.floors else np.inf
            layer, exact = yield from self._advance(exact, layer, region, widest=widest)
            if layer == network.layers or not len(exact):
                self.found = self._portfolios(exact)
                return
            _, finished = yield from self._advance(exact, layer, region, cap=cap)
            self.found = best_of(self.knapsack, np.concatenate([self.found, self._portfolios(finished)]), self.pool)
            yield LayerDone(network.layers, network.layers, len(finished), ends_pass=True)
            fresh = self._region_beyond(cap)
            region = fresh or region
            exact[:, -1] = 0  # the hints point into the old region
            cap *= tuning.growth
            self.passes += 1

    def _portfolios(self, finished: np.ndarray) -> np.ndarray:
        above = (finished[:, : self._network.criteria] >= self.decisions.lowest).all(axis=1)
        return self._network.chosen_in(finished[above])

    def _prepare(self) -> None:
        decisions = self.decisions
        # A long network lives or dies by its bounds, and repays finer ones, unless it has one criterion.
        long = len(decisions) > _LONG and len(decisions.scales) > 1 and not (self.only_begins or self._given)
        self._precision = 2 if long else 1
        count = self.tuning.directions[: len(decisions.scales)][-1] * self._precision
        self._directions = self._given or choose_directions(decisions, count, self.pool.control)
        ahead = slice(self._directions.weights.shape[1] // 2 if self._given else None)
        facing = Directions(self._directions.weights[:, ahead], self._directions.prices[:, ahead])
        self._network = Network(decisions, order_decisions(decisions, facing))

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

    def _advance(
        self,
        labels: np.ndarray,
        layer: int,
        region: Region | None,
        widest: float = np.inf,
        cap: int | None = None,
    ) -> Generator[LayerDone, None, tuple[int, np.ndarray]]:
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
            children, rows = self._children(labels, layer, region)
            if len(rows) > tuning.regrowth * clean + tuning.regrowth_labels or network.layers - layer <= _LAST_LAYERS:
                rows = unbeaten(children, rows, network.criteria, network.compared, self.pool)
                clean = len(rows)
            clean = min(clean, len(rows))
            labels = self._buffers.get("exact" if cap is None else "capped", (len(rows), labels.shape[1]), np.int64)
            children.take(rows, axis=0, out=labels, mode="clip")  # in its usual mode, take would copy twice
            yield self._record(network, layer, labels)
            layer += 1
            # Near the end, finishing the exact layer is cheaper than one more capped pass.
            if len(labels) > widest * flare:
                break
        return layer, labels

    def _children(self, labels: np.ndarray, layer: int, region: Region | None) -> tuple[np.ndarray, np.ndarray]:
        """The labels across a layer, and the rows of those that are feasible and can reach the region."""
        network, kept = self._network, labels[:0]
        for children, alive in network.extend(labels, layer, self.pool):
            if region is not None:
                region.prune(children, alive, layer + 1, self.pool)
            if len(children) == len(labels) * len(network.arcs_of(layer)):
                return children, alive.nonzero()[0]
            # A layer of many arcs comes in batches, since all its children may not fit in memory.
            self.pool.control.reserve(2 * (kept.nbytes + children.nbytes))
            kept = nondominated(kept, network.criteria, network.compared, self.pool)
            kept = np.concatenate([kept, children[alive]])
        return kept, np.arange(len(kept))

    def _region_beyond(self, cap: int) -> Region | None:
        """None where the corners are so many that asking them costs more than it saves, and there is no floor."""
        if self._use_is_a_criterion:
            return None
        points, lowest = add_up(self.found, self.knapsack.gains), self.decisions.lowest
        # A pass that finds fewer points than its cap shows a small front, which bounds suit well.
        small_front = len(points) < cap
        most = int(len(points) * max(10, self._network.layers / 4)) + (20_000 if small_front else 5_000)
        corners = list_corners(points, min(most, _MOST_CORNERS), self.pool.control) if len(points) else None
        if corners is None and not self.knapsack.floors:
            return None
        targets = lowest[None] if corners is None else np.concatenate([np.maximum(corners + 1, lowest), points])
        return Region(targets, points, self._directions.weights, self._bounds, self.pool)
