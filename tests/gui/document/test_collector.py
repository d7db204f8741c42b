"""Garbage is collected on the window's thread, whichever thread makes it."""

import threading
import weakref

from mokp_gui.document.background import Thread


class Cycle:
    def __init__(self):
        self.itself = self


def test_garbage_is_never_collected_by_a_worker(qtbot):
    collectors = []

    def litter():
        weakref.finalize(Cycle(), lambda: collectors.append(threading.current_thread()))
        return [[] for _ in range(100_000)]

    thread = Thread(litter)
    thread.start()
    thread.wait()
    qtbot.waitUntil(lambda: bool(collectors))
    assert collectors == [threading.main_thread()]
