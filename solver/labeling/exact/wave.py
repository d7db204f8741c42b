"""The labels of one layer, and how they cross the next."""

import numpy as np

from solver.labeling.exact.dominance import unbeaten
from solver.labeling.exact.network import Network
from solver.labeling.exact.region import Region
from solver.labeling.runtime.buffers import Buffers
from solver.labeling.runtime.pool import Pool

# Dominance costs more than a few beaten labels do, so it waits until a layer has grown this much.
_REGROWTH, _REGROWTH_LABELS = 1.25, 128
_LAST_LAYERS = 12  # here slack runs out and dominance removes the most, so it does not wait for that
# Under several rows it may remove next to nothing. It then rests for ever more layers, unless the labels multiply.
_FRUITLESS, _FAIR_TRIAL, _LONGEST_REST, _MULTIPLIED = 0.98, 1000, 12, 6
_MOST_CHILDREN = 1 << 20  # from one batch of arcs, unless that is only two


class Wave:
    def __init__(self, network: Network, labels: np.ndarray, layer: int, region: Region | None, pool: Pool) -> None:
        self.labels, self.layer = labels, layer
        self._network, self._pool = network, pool
        self._buffers, self._own, self._spare = Buffers(pool.control), "odd", "even"
        self._clean = 0  # the number of labels that the last dominance test left
        self._rest = self._rests_until = 0
        self.aim_at(region)

    def aim_at(self, region: Region | None) -> None:
        self._region = region
        self._best: np.ndarray | None = None  # the highest bounds of the last layer
        self.labels[:, -1] = 0  # the hints point into another region

    def cross(self, width: float, stride: int) -> None:
        """Keep the feasible children that can reach the region. Of over `width`, keep the most promising there.

        Few labels cross several layers at once, as many as give them `stride` children.
        """
        arcs, self.layer = self._network.stride(self.layer, 0 if self._region is None else stride // len(self.labels))
        width = width if self.layer < self._network.layers else np.inf
        if len(arcs) > 2 and len(arcs) * len(self.labels) > _MOST_CHILDREN:
            children, shortfalls = self._in_batches(arcs)
            rows = np.arange(len(children))
        else:
            wanted, hints, shortfalls = self._judge(arcs)
            if not self._dominance_is_due(len(wanted)):
                children, rows = self._children(arcs, _most_promising(wanted, shortfalls, width), hints)
                self._settle(children, rows if len(rows) < len(children) else None)
                return
            children, rows = self._children(arcs, wanted, hints)
            shortfalls = shortfalls.take(wanted)
        self._settle(children, _most_promising(self._unbeaten(children, rows), shortfalls, width))

    def _in_batches(self, every: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Children and their shortfalls, where those of all arcs may not fit in memory."""
        kept, theirs, size = self.labels[:0], np.zeros(0, np.float32), max(2, _MOST_CHILDREN // len(self.labels))
        for arcs in np.split(every, range(size, len(every), size)):
            old = self._unbeaten(kept, np.arange(len(kept)))
            wanted, hints, shortfalls = self._judge(arcs)
            children, rows = self._children(arcs, wanted, hints)
            self._pool.control.reserve(2 * (kept.nbytes + children.nbytes))
            kept = np.concatenate([kept[old], children[rows]])
            theirs = np.concatenate([theirs[old], shortfalls[wanted[rows]]])
        return kept, theirs

    def _settle(self, children: np.ndarray, rows: np.ndarray | None) -> None:
        """Make these rows, or else all, the labels."""
        if rows is None:
            self._own, self._spare = self._spare, self._own
        else:  # in its usual mode, take would copy twice
            children = children.take(rows, axis=0, out=self._room(self._own, len(rows)), mode="clip")
        self.labels, self._clean = children, min(self._clean, len(children))

    def _room(self, name: str, labels: int) -> np.ndarray:
        return self._buffers.get(name, (labels, self.labels.shape[1]), np.int64)

    def _judge(self, arcs: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The numbers of the children that are worth making, and the hints and shortfalls of all."""
        count = len(self.labels) * len(arcs)
        self._pool.control.reserve(48 * count)  # for these and other lists of their rows
        if self._region is None:
            return np.arange(count), np.zeros(count, np.int32), np.zeros(count, np.float32)
        hints, shortfalls, self._best = self._region.judge(self.labels, arcs, self.layer, self._best, self._pool)
        return (hints >= 0).nonzero()[0], hints, shortfalls

    def _children(self, arcs: np.ndarray, wanted: np.ndarray, hints: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """And the rows of those that are feasible."""
        children = self._room(self._spare, len(wanted))
        return children, self._network.extend(self.labels, arcs, self.layer, wanted, hints, children, self._pool)

    def _dominance_is_due(self, labels: int) -> bool:
        left = self._network.layers - self.layer
        if self.layer < self._rests_until:
            return left == 0 or labels > _MULTIPLIED * self._clean
        return left < _LAST_LAYERS or labels > _REGROWTH * self._clean + _REGROWTH_LABELS

    def _unbeaten(self, children: np.ndarray, rows: np.ndarray) -> np.ndarray:
        kept = unbeaten(children, rows, self._network.criteria, self._network.compared, self._pool)
        fruitless = len(rows) > _FAIR_TRIAL and len(kept) > _FRUITLESS * len(rows)
        self._rest = min(2 * self._rest + 1, _LONGEST_REST) if fruitless else 0
        self._clean, self._rests_until = len(kept), self.layer + 1 + self._rest
        return kept


def _most_promising(rows: np.ndarray, shortfalls: np.ndarray, width: float) -> np.ndarray:
    if len(rows) <= width:
        return rows
    nearest = shortfalls.take(rows).argpartition(int(width))[: int(width)]
    nearest.sort()
    return rows.take(nearest)
