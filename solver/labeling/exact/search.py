"""What the labeling methods share: the portfolios found so far, and the record of the work."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Generator, Iterator
from typing import NamedTuple, TypeVar

import numpy as np

from solver.labeling.exact.network import Network
from solver.labeling.runtime.pool import Pool
from solver.model import Knapsack

T = TypeVar("T")


class LayerDone(NamedTuple):
    """A layer has been crossed. After one that `ends_pass`, the search has better portfolios."""

    layer: int
    layers: int
    labels: int
    ends_pass: bool = False


def finish(steps: Generator[LayerDone, None, T], watch: Callable[[LayerDone], object] | None = None) -> T:
    """Run steps to their end, and give their result."""
    while True:
        try:
            step = next(steps)
        except StopIteration as end:
            return end.value
        if watch is not None:
            watch(step)


class Search(ABC):
    """Iterate over `run`. When it ends, `found` is the complete front; if it raises Stopped, a part."""

    nodes: int | None = None
    arcs: int | None = None

    def __init__(self, knapsack: Knapsack, pool: Pool, known: np.ndarray | None = None) -> None:
        self.knapsack = knapsack
        self.pool = pool
        self.passes = 1
        self.max_labels = 0
        self.labels_by_layer: list[int] = []
        self.found = np.zeros((0, len(knapsack.costs)), np.bool_) if known is None else known

    @abstractmethod
    def run(self) -> Iterator[LayerDone]: ...

    def _record(self, network: Network, layer: int, labels: np.ndarray) -> LayerDone:
        self.max_labels = max(self.max_labels, len(labels))
        self.labels_by_layer[layer:] = [len(labels)]
        return LayerDone(layer + 1, network.layers, len(labels))
