"""Compiles each kernel at its first use, and caches it under a hash of all kernel sources."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import numba

from solver.labeling.cache import cache_folder

# Kernels allocate nothing, so they go without reference counts, which threads would contend for.
_OPTIONS = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True, "_nrt": False}
_lock = threading.Lock()
_waited = threading.local()


class Kernel:
    """A function compiled for one signature. It releases the GIL."""

    def __init__(self, function: Callable[..., Any], signature: str) -> None:
        self.function = function
        self._signature = signature
        self._compiled: Callable[..., Any] | None = None

    def __call__(self, *arguments: Any) -> Any:
        return self.compiled()(*arguments)

    def compiled(self) -> Callable[..., Any]:
        if self._compiled is None:
            started = time.perf_counter()
            with _lock:
                self._compiled = self._compiled or self._compile()
            _waited.seconds = compile_seconds() + time.perf_counter() - started
        return self._compiled

    def _compile(self) -> Callable[..., Any]:
        # Vector work is spelled out. Vectorising the other, short loops slows them and the compiler.
        with _configured(CACHE_DIR=str(cache_folder()), LOOP_VECTORIZE=False, OPT=type(numba.config.OPT)(2)):
            try:
                # Numba would otherwise fall back to a folder whose key lacks the hash.
                cache_folder().mkdir(parents=True, exist_ok=True)
                return numba.njit(self._signature, cache=True, **_OPTIONS)(self.function)
            except Exception:
                # No folder can be written, or the cache is damaged. A fault in the kernel is raised again.
                return numba.njit(self._signature, **_OPTIONS)(self.function)


@contextmanager
def _configured(**settings: Any) -> Iterator[None]:
    """Change Numba's settings for our kernels alone, not for the program that calls us."""
    usual = {name: getattr(numba.config, name) for name in settings}
    vars(numba.config).update(settings)
    try:
        yield
    finally:
        vars(numba.config).update(usual)


KERNELS: list[Kernel] = []


def kernel(signature: str) -> Callable[[Callable[..., Any]], Kernel]:
    def register(function: Callable[..., Any]) -> Kernel:
        KERNELS.append(Kernel(function, signature))
        return KERNELS[-1]

    return register


def helper(function: Callable[..., Any]) -> Callable[..., Any]:
    """A function that only kernels call."""
    return numba.njit(forceinline=True, no_cpython_wrapper=True, **_OPTIONS)(function)


def compile_seconds() -> float:
    """How long this thread has waited for kernels to compile or load."""
    return getattr(_waited, "seconds", 0.0)
