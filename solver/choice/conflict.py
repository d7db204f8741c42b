"""Which two criteria a chart should start on."""

from functools import lru_cache

import numpy as np

from solver.choice.space import Space


@lru_cache(maxsize=1)  # every new scene of a front asks
def most_conflicting(space: Space) -> tuple[int, int]:
    """The pair whose totals are least correlated over the front. One that never varies conflicts with none."""
    if space.criteria < 3:
        return 0, min(1, len(space.axes) - 1)
    merits = space.merits[:, : space.criteria]
    centred = merits - merits.mean(axis=0)
    sizes = np.linalg.norm(centred, axis=0)
    centred /= np.maximum(sizes, 1e-12)
    across, up = np.triu_indices(space.criteria, 1)
    least = np.where((sizes[across] > 0) & (sizes[up] > 0), (centred.T @ centred)[across, up], 2).argmin()
    return int(across[least]), int(up[least])
