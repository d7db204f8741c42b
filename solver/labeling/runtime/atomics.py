"""What kernels need to hand work between threads. `lowering` compiles these; with the JIT off, one thread works."""

import numpy as np


def peek(array: np.ndarray, at: int) -> int:
    """A value that another thread may be changing."""
    raise NotImplementedError


def fetch_add(array: np.ndarray, at: int, value: int) -> int:
    """Add in one step, and return the value from before."""
    raise NotImplementedError


def exchange(array: np.ndarray, at: int, value: int) -> int:
    """Replace in one step, and return the value from before."""
    raise NotImplementedError


def pause() -> None:
    """Tell the processor that this thread is only waiting, so that another on the same core runs freely."""
    raise NotImplementedError


def call(address: int, words: np.ndarray) -> int:
    """Call the C function at an address with a pointer to the words."""
    raise NotImplementedError
