"""One run of a labeling method under its limits, and the fronts that come of it."""

import math
from collections.abc import Callable
from operator import truediv
from typing import Any, Literal

import numpy as np

from solver.front import Front, Listing, Progress, Statistics, Status, make_front
from solver.labeling.anytime import AnytimeSearch
from solver.labeling.exact.plain import PlainSearch
from solver.labeling.exact.search import LayerDone, Search, finish
from solver.labeling.feasibility import minimal_conflict
from solver.labeling.overview.interim import Interim
from solver.labeling.runtime.control import Control, Stopped
from solver.labeling.runtime.pool import Pool
from solver.model import BUDGET, Knapsack
from solver.problem import Problem, model_of
from solver.text.decimals import readable

Watcher = Callable[[Progress], object]
# Progress carries the front after each pass, only once it is found too large to list, or never.
EarlyFronts = Literal["each", "vast", "none"]
_FORBEARANCE = 5  # times the patience, for a search that was expected to end


class Run:
    def __init__(
        self, problem: Problem, knapsack: Knapsack, method: str, pool: Pool, earlier: Listing | None, patience: float
    ) -> None:
        """The knapsack may be a part of the problem's. A front that is too large to list ends after `patience`."""
        self._problem, self._method, self._control, self._patience = problem, method, pool.control, patience
        known, margins = (None, None) if earlier is None else (earlier.chosen, earlier.margins)
        self._interim = Interim(knapsack, pool, known, margins)
        self._scales = np.maximum(np.abs(knapsack.gains).sum(axis=0), 1).tolist()
        self._outlasted = False
        self.search: Search = PlainSearch(knapsack, pool, known)
        if method == "bounded":
            self.search = AnytimeSearch(self._interim, min(patience, pool.control.seconds_left))

    def follow(self, progress: Watcher | None, fronts: EarlyFronts) -> str | None:
        """Search to the end, or give the reason for stopping."""
        try:
            for step in self.search.run():
                if self._control.seconds > self._patience * (1 if self._interim.vast else _FORBEARANCE):
                    self._outlasted = True
                    return "time"
                if progress is None:
                    continue
                if step.ends_pass and (fronts == "each" or (fronts == "vast" and self._interim.vast)):
                    self._control.check()  # or a stop would wait for two fronts
                    progress(self._progress(step, self.partial_front(None)))
                    fronts = "each" if fronts == "each" else "none"
                else:
                    progress(self._progress(step))
        except Stopped as stopped:
            return stopped.args[0]
        except MemoryError:
            return "memory"
        return None

    def _progress(self, step: LayerDone, front: Front | None = None) -> Progress:
        return Progress(
            pass_number=self.search.passes,
            layer=step.layer,
            layers=step.layers,
            labels=step.labels,
            seconds=self._control.seconds,
            gap=self._gap,
            front=front,
        )

    @property
    def _gap(self) -> float | None:
        """The largest margin as a share of its criterion's scale, rounded up."""
        margins = self._interim.margins
        share = None if margins is None else max(map(truediv, margins, self._scales))
        return share and min(1.0, math.nextafter(share, 2))

    def partial_front(self, reason: str | None) -> Front:
        interim = self._interim
        with Pool(Control(memory_limit=math.inf), self.search.pool.threads) as pool:
            interim.update(self.search.found, pool)
        details = {"margins": interim.margins, "vast": interim.vast or self._outlasted, "stopped": reason}
        return self.front("partial", interim.overview.chosen, gap=self._gap, **details)

    def infeasible_front(self, progress: Watcher | None) -> Front:
        model = model_of(self._problem)
        watch = None if progress is None else lambda step: progress(self._progress(step))
        owners, stopped = finish(minimal_conflict(model.knapsack, model.owners, self.search.pool), watch)
        budget = f"The budget is {readable(self._problem.budget or 0)}"
        conflict = tuple(budget if owner == BUDGET else str(self._problem.rules[owner]) for owner in owners)
        return self.front("infeasible", self.search.found, conflict=conflict, stopped=stopped)

    def front(self, status: Status, chosen: np.ndarray, **details: Any) -> Front:
        search = self.search
        chosen = search.knapsack.in_order(chosen)
        statistics = Statistics(
            method=self._method,
            seconds=self._control.seconds,
            peak_memory_mb=self._control.peak_memory_mb,
            max_labels=search.max_labels,
            nodes=search.nodes,
            arcs=search.arcs,
            passes=search.passes,
            labels_by_layer=tuple(search.labels_by_layer),
        )
        return make_front(self._problem, chosen, status=status, statistics=statistics, **details)
