"""Limits on a run: time, memory and the Stop signal."""

import math
import sys
import time
from contextlib import suppress
from functools import cache
from pathlib import Path, PurePosixPath
from threading import Event

import psutil

from solver.labeling.runtime.jit import compile_seconds

MEGABYTE = 1024 * 1024


@cache
def usable_memory(root: Path = Path("/")) -> int:
    """In bytes: the machine's, or the least limit of the control groups (a container, say) around this process."""
    limits = [psutil.virtual_memory().total]
    for path in _limit_files(root):
        with suppress(OSError, ValueError):  # a group without a limit has no file, or one that says "max"
            limits.append(int(path.read_text()))
    return min(limits)


def _limit_files(root: Path) -> list[Path]:
    """Those of this process's group and of each above it. Inside a container, its own group is the top one."""
    try:
        lines = (root / "proc/self/cgroup").read_text(errors="replace").splitlines()
    except OSError:
        return []
    files = []
    for line in lines:
        _, controllers, name = line.split(":", 2)
        group = PurePosixPath(name.lstrip("/"))
        for folder in (group, *group.parents):
            if not controllers:  # version 2
                files.append(root / "sys/fs/cgroup" / folder / "memory.max")
            elif "memory" in controllers.split(","):
                files.append(root / "sys/fs/cgroup/memory" / folder / "memory.limit_in_bytes")
    return files


class Stopped(Exception):
    """Unwinds a search. Its argument is the reason: "stop", "time" or "memory"."""


class Control:
    """Checked by the solving thread between pieces of work."""

    def __init__(
        self, stop: Event | None = None, time_limit: float | None = None, memory_limit: float | None = None
    ) -> None:
        self._stop = stop
        self._time_limit = time_limit
        self._process = psutil.Process()
        self._memory_limit = usable_memory() / 2 if memory_limit is None else memory_limit * MEGABYTE
        self._earlier_high_water = self._high_water()
        self._peak = 0
        self._next_look = 0.0
        self._started = time.perf_counter() - compile_seconds()

    @property
    def seconds(self) -> float:
        """Time spent solving. Compilation does not count."""
        return time.perf_counter() - compile_seconds() - self._started

    @property
    def seconds_left(self) -> float:
        """Infinite without a time limit."""
        return math.inf if self._time_limit is None else max(0.0, self._time_limit - self.seconds)

    @property
    def peak_memory_mb(self) -> float:
        """The most memory that the process was seen to hold during this run."""
        self.free_bytes()
        high_water = self._high_water()
        return max(self._peak, high_water if high_water > self._earlier_high_water else 0) / MEGABYTE

    def check(self) -> None:
        if self._stop is not None and self._stop.is_set():
            raise Stopped("stop")
        if self._time_limit is not None and self.seconds >= self._time_limit:
            raise Stopped("time")

    def check_all(self) -> None:
        """For work that takes memory without asking. The memory is looked at a few times a second."""
        self.check()
        if self.seconds >= self._next_look:
            if self.free_bytes() < 0:
                raise Stopped("memory")
            self._next_look = self.seconds + 0.05

    def reserve(self, size: int) -> None:
        """Stop unless `size` more bytes fit. Small amounts pass, since asking costs more than they do."""
        self.check()
        if size > MEGABYTE and size > self.free_bytes():
            raise Stopped("memory")

    def free_bytes(self) -> float:
        held = self._process.memory_info().rss
        self._peak = max(self._peak, held)
        return self._memory_limit - held

    def _high_water(self) -> int:
        if sys.platform == "win32":
            return self._process.memory_info().peak_wset
        import resource

        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
