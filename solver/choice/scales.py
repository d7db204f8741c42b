"""The scale of each criterion on a partial front. It depends on the problem alone, not on what was listed."""

from collections import OrderedDict
from threading import Lock

import numpy as np

from solver.model import Model
from solver.search.optimum import relaxed_extremes

_DIGITS = 3  # so that neither the order of the rows nor the noise of a numerical solver shows
_MOST_KEPT = 64
_KEPT: OrderedDict[str, np.ndarray] = OrderedDict()
_LOCK = Lock()


def problem_scales(model: Model) -> np.ndarray:
    """In steps: each criterion's range among the portfolios that are best on one, if projects could be split.

    It is never less than a typical project's own amount, since whole projects make totals differ by that much.
    """
    with _LOCK:
        if (known := _KEPT.get(model.fingerprint)) is not None:
            return known
    gains = np.abs(model.knapsack.gains)
    typical = [np.median(column[column > 0]) if column.any() else 1 for column in gains.T]
    sizes = np.maximum(np.ptp(relaxed_extremes(model.knapsack), axis=0), typical)
    scales = np.array([np.ceil(float(f"{size:.{_DIGITS}g}")) for size in sizes])
    with _LOCK:
        _KEPT[model.fingerprint] = scales
        if len(_KEPT) > _MOST_KEPT:
            _KEPT.popitem(last=False)
    return scales
