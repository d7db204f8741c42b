"""Plain labeling (Captivo et al., 2003), for any number of criteria.

Layer j has a node for each total cost that the first j items can reach within the budget, and each
node keeps the nondominated labels among those that its skip and take arcs bring.
"""

from collections.abc import Iterator

import numpy as np

from solver.labeling.exact.dominance import nondominated
from solver.labeling.exact.network import Network
from solver.labeling.exact.search import LayerDone, Search
from solver.labeling.presolve.structure import item_by_item
from solver.labeling.runtime.control import Stopped

_KEPT_ON_STOP = 5_000


class PlainSearch(Search):
    def run(self) -> Iterator[LayerDone]:
        items = len(self.knapsack.costs)
        self.network = network = Network(item_by_item(self.knapsack), np.arange(items))
        self.labels = network.source
        self.nodes, self.arcs = 2, 0  # the source and the sink
        slack = network.criteria
        nodes = self.labels[:, slack]  # a node is known by its slack
        try:
            for layer in range(items):
                self.pool.control.reserve(8 * self.labels.nbytes)
                heads = (nodes[:, None] + network.arcs_of(layer)[:, slack]).ravel()
                nodes = np.unique(heads[heads >= 0])
                self.nodes += len(nodes)
                self.arcs += int(np.count_nonzero(heads >= 0))

                brought = np.concatenate([self.labels + arc for arc in network.arcs_of(layer)])
                brought = brought[brought[:, slack] >= 0]
                # The column after the slack holds minus the cost. While it holds the cost, each of the
                # two falls as the other rises, so only labels of the same node can beat each other.
                brought[:, slack + 1] *= -1
                self.labels = nondominated(brought, network.criteria, slack + 2, self.pool)
                self.labels[:, slack + 1] *= -1
                yield self._record(network, layer, self.labels)
            self.arcs += len(nodes)
            self.found = network.chosen_in(nondominated(self.labels, network.criteria, network.criteria, self.pool))
        except Stopped:
            sample = network.chosen_in(self.labels[:: 1 + len(self.labels) // _KEPT_ON_STOP])
            self.found = np.concatenate([self.found, sample[self.knapsack.allows(sample)]])
            raise
