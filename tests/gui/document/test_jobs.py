"""Jobs off the window's thread."""

import sys
import threading

import pytest

from mokp_gui.document.document import Document
from mokp_gui.document.jobs import Job, close_jobs
from solver.session.decision import Decision
from solver.table import edits


@pytest.fixture
def job(qtbot):
    document = Document()
    job = Job(document)
    job.heard = []
    for signal in (job.done, job.failed, job.progressed):
        signal.connect(job.heard.append)
    yield job
    close_jobs(document)


def until_stopped(task):
    task.stop.wait(30)
    task.report("late")
    return "stopped"


def test_the_latest_request_wins(job, qtbot):
    started = []
    job.start(until_stopped)
    job.start(lambda _: started.append("second"))
    job.start(lambda task: task.report(2**40) or "third")
    qtbot.waitUntil(lambda: not job.running)
    assert (job.heard, started) == ([2**40, "third"], [])


def test_stop_is_acknowledged_at_once_and_keeps_the_outcome(job, qtbot):
    job.start(until_stopped)
    with qtbot.waitSignal(job.state_changed, timeout=0):
        job.stop()
    assert job.stopping
    qtbot.waitUntil(lambda: not job.running)
    assert (job.heard, job.stopping) == (["late", "stopped"], False)


def test_opening_another_project_abandons_it(job, qtbot):
    job.start(until_stopped)
    job.parent().open(Decision(edits.empty_table()), "Other")
    assert not job.running
    job.start(lambda _: 1 / 0)
    qtbot.waitUntil(lambda: not job.running)
    assert [type(each) for each in job.heard] == [ZeroDivisionError]


@pytest.mark.skipif(sys.platform != "linux", reason="asks glibc")
def test_a_step_has_a_large_stack(job, qtbot):
    import ctypes

    def stack_size(_):
        libc, attributes, size = ctypes.CDLL(None), ctypes.create_string_buffer(256), ctypes.c_size_t()
        libc.pthread_getattr_np(ctypes.c_ulong(threading.get_ident()), attributes)
        libc.pthread_attr_getstacksize(attributes, ctypes.byref(size))
        return size.value

    job.start(stack_size)
    qtbot.waitUntil(lambda: not job.running)
    assert job.heard[0] >= 32 << 20
