"""The whole network of plain labeling, for a problem small enough to draw."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from itertools import accumulate

import numpy as np

from solver.problem import Problem, model_of
from solver.text.decimals import EXACT

MOST_ITEMS = 8
_MOST_LABELS = 40  # in one layer
Totals = tuple[Decimal, ...]


@dataclass(frozen=True)
class Trace:
    problem: Problem
    layers: list[dict[Decimal, list[Totals]]]  # from the source on: the labels at each total cost
    front: list[Totals]
    nodes: int
    arcs: int

    def costs_along(self, items: tuple[int, ...]) -> list[Decimal]:
        """The node of each layer on a portfolio's path."""
        costs = (cost if item in items else Decimal(0) for item, cost in enumerate(self.problem.costs))
        return list(accumulate(costs, EXACT.add, initial=Decimal(0)))

    def steps(self) -> Iterator[tuple[int, Decimal, Decimal | None, bool]]:
        """Each arc as (layer, tail, head, whether it takes the item). The sink's head is None."""
        for layer, cost in enumerate(self.problem.costs):
            for tail in self.layers[layer]:
                for head, takes in ((tail, False), (EXACT.add(tail, cost), True)):
                    if head in self.layers[layer + 1]:
                        yield layer, tail, head, takes
        yield from ((len(self.layers) - 1, tail, None, False) for tail in self.layers[-1])


def trace_plain(problem: Problem) -> Trace | None:
    """None where the network is too large to read, or plain labeling does not apply."""
    model = model_of(problem)
    if len(problem.items) > MOST_ITEMS or problem.rules or model.notices:
        return None
    from solver.labeling.exact.plain import PlainSearch
    from solver.labeling.runtime.control import Control
    from solver.labeling.runtime.pool import Pool

    def totals_of(gains: np.ndarray) -> list[Totals]:
        rows = np.array(sorted(gains.tolist(), reverse=True)) * model.signs
        return [tuple(column.decimal(steps) for column, steps in zip(model.criteria, row, strict=True)) for row in rows]

    layers = [{Decimal(0): [(Decimal(0),) * len(model.criteria)]}]
    with Pool(Control()) as pool:
        search = PlainSearch(model.knapsack, pool)
        for step in search.run():
            if not 0 < step.labels <= _MOST_LABELS:
                return None
            gains, costs = search.labels[:, : search.network.criteria], -search.labels[:, search.network.compared]
            layers.append({model.cost.decimal(cost): totals_of(gains[costs == cost]) for cost in np.unique(costs)})
    return Trace(problem, layers, totals_of(search.found @ model.knapsack.gains), search.nodes or 0, search.arcs or 0)
