"""Runs serial kernels over ranges, on several threads, in rounds short enough for Stop to be prompt.

Most kernels finish sooner than a sleeping thread wakes. So helpers wait for a moment in machine code, without
the GIL, watching a board on which the solving thread posts each job, and sleep only when none comes.
"""

import ctypes
import os
import sys
from functools import cache
from queue import SimpleQueue
from threading import Thread
from typing import Any

import numpy as np

from solver.labeling.runtime.atomics import call, exchange, fetch_add, pause, peek
from solver.labeling.runtime.buffers import Buffers, aligned
from solver.labeling.runtime.control import Control
from solver.labeling.runtime.jit import Kernel, helper, kernel
from solver.labeling.runtime.machine import FAILED, Routine
from solver.labeling.runtime.simd import scratch

_PIECES_PER_THREAD = 8  # in a round
_LARGEST_PIECE = 32  # in grains
_LOOKS = 8192  # at the board before a waiting thread gives way to others, 0.2 ms or less
_PATIENCE = 8  # times that an idle helper gives way before it sleeps

# Places on the board. The counters that threads contend for lie a cache line apart.
_UNTAKEN, _UNFINISHED = 0, 16
_CLOSED, _FAILURES, _GIVE_WAY, _ENTRY, _PIECES, _SIZE, _ARGUMENTS, _WORDS = range(32, 40)  # the words come last
_BOARD = 80


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Pool:
    """For one solving thread. No result depends on the order of the pieces, and so none on the number of threads."""

    def __init__(self, control: Control, threads: int = 1) -> None:
        self.control = control
        self.threads = threads
        self.buffers = Buffers(control)  # for what is needed within one step only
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
            self._workspaces = [aligned((2 * size,), np.uint32) for _ in range(self.threads)]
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
