"""Kernels: functions that Numba compiles at their first use, and that later runs load from the cache."""

import os
import threading
import time
from collections.abc import Callable
from typing import Any

from solver.labeling.runtime import cache

_lock = threading.Lock()
_waited = threading.local()


class Kernel:
    """A function compiled for one signature, of numbers and contiguous arrays. It releases the GIL."""

    def __init__(self, function: Callable[..., Any], signature: str) -> None:
        self.function = function
        self.signature = signature
        self.name = f"{function.__module__}.{function.__name__}"
        self._compiled = function if os.environ.get("NUMBA_DISABLE_JIT", "0") not in ("", "0") else None

    def __call__(self, *arguments: Any) -> Any:
        return self.compiled()(*arguments)

    def compiled(self, fill_ahead: bool = True) -> Callable[..., Any]:
        if self._compiled is None:
            started = time.perf_counter()
            with _lock:
                self._compiled = self._compiled or self._load(fill_ahead)
            _waited.seconds = compile_seconds() + time.perf_counter() - started
        return self._compiled

    def _load(self, fill_ahead: bool) -> Callable[..., Any]:
        from solver.labeling.runtime.machine import Routine

        code = cache.read(self.name)
        if code is None:
            if fill_ahead and self in KERNELS:
                cache.fill_ahead()
            from solver.labeling.runtime.compiler import machine_code

            code = machine_code(self.function, self.signature, HELPERS)
            cache.write(self.name, code)
        return Routine(code, self.signature)


KERNELS: list[Kernel] = []
HELPERS: list[Callable[..., Any]] = []


def kernel(signature: str) -> Callable[[Callable[..., Any]], Kernel]:
    def register(function: Callable[..., Any]) -> Kernel:
        KERNELS.append(Kernel(function, signature))
        return KERNELS[-1]

    return register


def helper(function: Callable[..., Any]) -> Callable[..., Any]:
    """A function that kernels call. It is compiled into each of them."""
    HELPERS.append(function)
    return function


def compile_seconds() -> float:
    """How long this thread has waited for kernels to compile or load."""
    return getattr(_waited, "seconds", 0.0)
