"""Runs serial kernels over ranges, on several threads, in pieces small enough for Stop to be prompt."""

import os
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Any

from solver.labeling.control import Control
from solver.labeling.jit import Kernel

_PIECES_PER_THREAD = 8
_LARGEST_PIECE = 16  # in grains


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Pool:
    """Pieces write to separate places, so the result is the same for any number of threads."""

    def __init__(self, control: Control, threads: int = 1) -> None:
        self.control = control
        self.threads = threads
        self._helpers = ThreadPoolExecutor(max(1, threads - 1), "mokp-kernel")

    def __enter__(self) -> "Pool":
        return self

    def __exit__(self, *exception: object) -> None:
        self._helpers.shutdown()

    def run(self, kernel: Kernel, count: int, grain: int, *arguments: Any) -> None:
        """Call `kernel(first, last, *arguments)` over range(count). Less than a grain is not worth sharing."""
        call = kernel.compiled()
        if count < 2 * grain:
            call(0, count, *arguments)
            return
        size = min(max(grain, count // (_PIECES_PER_THREAD * self.threads)), _LARGEST_PIECE * grain)
        starts = iter(range(0, count, size))

        def assist() -> None:
            for first in starts:
                call(first, min(first + size, count), *arguments)

        helpers = [self._helpers.submit(assist) for _ in range(min(self.threads, count // size) - 1)]
        try:
            for first in starts:
                call(first, min(first + size, count), *arguments)
                self.control.check()
        finally:
            for _ in starts:
                pass
            wait(helpers := [helper for helper in helpers if not helper.cancel()])
        for helper in helpers:
            helper.result()
