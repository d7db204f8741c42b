"""Vectors of LANES numbers for kernels. `lowering` compiles them to portable LLVM vector code.

Kernels state their vector work through these functions and `+ - * & | []`, so it does not depend on what an
auto-vectoriser makes of a short loop. The Python bodies define the functions, and run when the JIT is off.
"""

from typing import Any

import numpy as np

LANES = 16
LANE_BITS = LANES.bit_length() - 1
SCRATCH_SIZE = 256


def load(array: np.ndarray, start: int) -> np.ndarray:
    """LANES values of a contiguous array, from a flat position."""
    return array.reshape(-1)[start : start + LANES].copy()


def store(array: np.ndarray, start: int, vector: np.ndarray) -> None:
    """Write at a flat position. Floats are truncated to fit an integer array."""
    array.reshape(-1)[start : start + LANES] = vector


def minimum(vector: np.ndarray, other: Any) -> np.ndarray:
    return np.minimum(vector, other)


def maximum(vector: np.ndarray, other: Any) -> np.ndarray:
    return np.maximum(vector, other)


def smallest(vector: np.ndarray) -> Any:
    return vector.min()


def largest(vector: np.ndarray) -> Any:
    return vector.max()


def nonnegative_lanes(vector: np.ndarray) -> int:
    """A bit for each lane that is 0 or more."""
    return sum(1 << lane for lane in np.flatnonzero(vector >= 0).tolist())


def nonzero_lanes(vector: np.ndarray) -> int:
    """A bit for each lane that is not 0."""
    return sum(1 << lane for lane in np.flatnonzero(vector).tolist())


def lowest_bit(mask: int) -> int:
    return (int(mask) & -int(mask)).bit_length() - 1


def scratch(like: np.ndarray) -> np.ndarray:
    """SCRATCH_SIZE uninitialised values of the array's type, on the calling kernel's stack."""
    return np.empty(SCRATCH_SIZE, like.dtype)
