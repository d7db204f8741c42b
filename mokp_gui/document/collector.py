"""Keeps Python's garbage collector on the window's thread.

Left to itself it runs on whichever thread allocates, and a widget that is destroyed there can crash Qt.
"""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count

from PySide6.QtCore import QTimer

_INTERVAL = 250  # milliseconds
_YOUNG_PER_OLDER = 12  # collections of one generation, for each of the next


@contextmanager
def collecting_here() -> Iterator[None]:
    rounds = count(1)

    def collect() -> None:
        if gc.get_count()[0] > gc.get_threshold()[0]:
            done = next(rounds)
            gc.collect((done % _YOUNG_PER_OLDER == 0) + (done % _YOUNG_PER_OLDER**2 == 0))

    timer = QTimer(interval=_INTERVAL)
    timer.timeout.connect(collect)
    timer.start()
    gc.disable()
    try:
        yield
    finally:
        timer.stop()
        gc.enable()
