"""Runs serial kernels over ranges, on several threads, in rounds short enough for Stop to be prompt.

Most kernels finish sooner than a sleeping thread wakes. So helpers wait for a moment in machine code, without
the GIL, watching a board on which the solving thread posts each job, and sleep only when none comes.
"""

import ctypes
import math
import os
import sys
from functools import cache
from queue import SimpleQueue
from threading import Thread
from typing import Any

import numpy as np

from solver.labeling.atomics import call, exchange, fetch_add, pause, peek
from solver.labeling.control import Control
from solver.labeling.jit import Kernel, helper, kernel
from solver.labeling.machine import FAILED, Routine
from solver.labeling.simd import scratch

_PIECES_PER_THREAD = 8  # in a round
_LARGEST_PIECE = 32  # in grains
_HUGE_PAGE = 2**21
_SMALL = 2**19  # bytes
_LOOKS = 8192  # at the board before a waiting thread gives way to others, 0.2 ms or less
_PATIENCE = 16  # times that an idle helper gives way before it sleeps

# Places on the board. The counters that threads contend for lie a cache line apart.
_UNTAKEN, _UNFINISHED = 0, 16
_CLOSED, _FAILURES, _GIVE_WAY, _ENTRY, _PIECES, _SIZE, _ARGUMENTS, _WORDS = range(32, 40)
_BOARD = 80


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def aligned(shape: tuple[int, ...], dtype: type) -> np.ndarray:
    """Uninitialised, and starting on a cache line; unless small, on a huge page, which is far quicker to touch."""
    size = math.prod(shape) * np.dtype(dtype).itemsize
    step = _HUGE_PAGE if size > _SMALL else 64
    spare = np.empty(-(-size // step) * step + step, np.uint8)  # NumPy asks for huge pages from two of them on
    return np.ndarray(shape, dtype, spare, -spare.ctypes.data % step)


class Pool:
    """For one solving thread. No result depends on the order of the pieces, and so none on the number of threads."""

    def __init__(self, control: Control, threads: int = 1) -> None:
        self.control = control
        self.threads = threads
        self._buffers: dict[str, np.ndarray] = {}
        self._workspaces = [np.empty(0, np.uint32)] * threads
        self._board = np.zeros(_BOARD + threads, np.int64)  # at its end, the address of each thread's workspace
        self._helpers: list[Thread] = []
        self._asleep: list[SimpleQueue[None]] = []

    def __enter__(self) -> "Pool":
        return self

    def __exit__(self, *exception: object) -> None:
        self._board[_CLOSED] = True
        for thread in self._helpers:
            while thread.is_alive():
                self._wake(self.threads)
                thread.join(0.001)

    def buffer(self, name: str, shape: tuple[int, ...], dtype: type) -> np.ndarray:
        """Uninitialised, on a cache line, and good until the name is asked for again.

        Fresh memory costs more to touch than most kernels take to fill it.
        """
        size = math.prod(shape) * np.dtype(dtype).itemsize
        if name not in self._buffers or len(self._buffers[name]) < size:
            self._buffers[name] = aligned((max(2 * size, _HUGE_PAGE * (size > _SMALL)),), np.uint8)
        return np.ndarray(shape, dtype, self._buffers[name])

    def run(self, kernel: Kernel, count: int, grain: int, *arguments: Any, workspace: int = 0) -> None:
        """Call `kernel(first, last, *arguments)` over range(count). Less than a grain is not worth sharing.

        With a `workspace`, the last argument is a uint32 array at least that long, which is the thread's own.
        """
        routine = kernel.compiled()
        if workspace:
            self._provide(workspace)
            arguments = (*arguments, self._workspaces[0])
        if count < 2 * grain:
            routine(0, count, *arguments)
            return
        pieces = _PIECES_PER_THREAD * self.threads
        size = min(max(grain, -(-count // pieces)), _LARGEST_PIECE * grain)
        for first in range(0, count, size * pieces):
            last = min(first + size * pieces, count)
            if self.threads > 1 and isinstance(routine, Routine):
                words = np.frombuffer(routine.words((first, last, *arguments)), np.int64)
                self._wake((last - first - 1) // size)
                if _lead(self._board, routine.address, words, len(words) - bool(workspace), size):
                    raise RuntimeError(FAILED)
            else:
                routine(first, last, *arguments)
            self.control.check()

    def _provide(self, size: int) -> None:
        if len(self._workspaces[0]) < size:
            self._workspaces = [self.buffer(f"thread {at}", (2 * size,), np.uint32) for at in range(self.threads)]
            self._board[_BOARD:] = [id(workspace) for workspace in self._workspaces]

    def _wake(self, wanted: int) -> None:
        """Have that many helpers watch the board, if there may be so many."""
        for _ in range(min(wanted, self.threads - 1) - len(self._helpers) + len(self._asleep)):
            if self._asleep:
                self._asleep.pop().put(None)
            elif not self._board[_CLOSED]:
                self._board[_GIVE_WAY] = _give_way()
                arguments = (_assist.compiled(), len(self._helpers) + 1)
                self._helpers.append(Thread(target=self._serve, args=arguments, name="mokp-kernel", daemon=True))
                self._helpers[-1].start()

    def _serve(self, assist: Routine, thread: int) -> None:
        bell: SimpleQueue[None] = SimpleQueue()
        while not assist(self._board, thread):
            self._asleep.append(bell)
            bell.get()


@cache
def _give_way() -> int:
    """The address of the system's function that lets another thread have this core."""
    if sys.platform == "win32":
        function = ctypes.windll.kernel32.SwitchToThread
    else:
        function = ctypes.CDLL(None).sched_yield
    return ctypes.cast(function, ctypes.c_void_p).value or 0


@kernel("b1(i8[::1], i8, i8[::1], i8, i8)")
def _lead(board: np.ndarray, entry: int, words: np.ndarray, shared: int, size: int) -> bool:
    """Post a job, work on it, and wait for its last piece. Returns whether any piece failed."""
    board[_ENTRY], board[_SIZE], board[_ARGUMENTS] = entry, size, shared
    for at in range(shared):
        board[_WORDS + at] = words[at]
    pieces = (words[2] - words[1] + size - 1) // size
    board[_PIECES] = pieces
    exchange(board, _UNFINISHED, pieces)
    exchange(board, _UNTAKEN, pieces)
    _work(board, 0)
    looks = 0
    while peek(board, _UNFINISHED) > 0:
        looks += 1
        pause()
        if looks % _LOOKS == 0:
            call(board[_GIVE_WAY], board)
    return exchange(board, _FAILURES, 0) > 0


@kernel("b1(i8[::1], i8)")
def _assist(board: np.ndarray, thread: int) -> bool:
    """Work on jobs until none has come for a while. Returns whether the pool is closed."""
    looks = 0
    while looks < _LOOKS * _PATIENCE and not peek(board, _CLOSED):
        looks += 1
        pause()
        if peek(board, _UNTAKEN) > 0:
            _work(board, thread)
            looks = 0
        elif looks % _LOOKS == 0:
            call(board[_GIVE_WAY], board)
    return peek(board, _CLOSED) != 0


@helper
def _work(board: np.ndarray, thread: int) -> None:
    """The job is read only after a piece of it is taken: it cannot change until that piece is finished."""
    words = scratch(board)
    while True:
        left = fetch_add(board, _UNTAKEN, -1)
        if left <= 0:
            return
        for at in range(board[_ARGUMENTS]):
            words[at] = board[_WORDS + at]
        words[board[_ARGUMENTS]] = board[_BOARD + thread]
        words[1] += (board[_PIECES] - left) * board[_SIZE]
        if words[1] + board[_SIZE] < words[2]:
            words[2] = words[1] + board[_SIZE]
        if call(board[_ENTRY], words):
            fetch_add(board, _FAILURES, 1)
        fetch_add(board, _UNFINISHED, -1)
