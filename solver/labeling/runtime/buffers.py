"""Memory for kernels. Fresh memory costs more to touch than most of them take to fill it."""

import math

import numpy as np

from solver.labeling.runtime.control import MEGABYTE, Control

_HUGE_PAGE = 2**21
_SMALL = 2**19  # bytes


def aligned(shape: tuple[int, ...], dtype: type) -> np.ndarray:
    """Uninitialised, and starting on a cache line; unless small, on a huge page, which is far quicker to touch."""
    size = math.prod(shape) * np.dtype(dtype).itemsize
    step = _HUGE_PAGE if size > _SMALL else 64
    spare = np.empty(-(-size // step) * step + step, np.uint8)  # NumPy asks for huge pages from two of them on
    return np.ndarray(shape, dtype, spare, -spare.ctypes.data % step)


class Buffers:
    """Named pieces of memory that are used again and again, and grow within the memory limit."""

    def __init__(self, control: Control) -> None:
        self._control = control
        self._held: dict[str, np.ndarray] = {}
        self._reserved: dict[str, int] = {}

    def get(self, name: str, shape: tuple[int, ...], dtype: type) -> np.ndarray:
        """Uninitialised, and good until the name is asked for again."""
        size = math.prod(shape) * np.dtype(dtype).itemsize
        if name not in self._held or len(self._held[name]) < size:
            self._held[name] = aligned((max(2 * size, _HUGE_PAGE * (2 * size > _SMALL)),), np.uint8)
            self._reserved[name] = 0
        if size > self._reserved[name] + MEGABYTE:
            self._control.reserve(size - self._reserved[name])
            self._reserved[name] = size
        return np.ndarray(shape, dtype, self._held[name])
