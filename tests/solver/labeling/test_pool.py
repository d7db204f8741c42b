"""Sharing kernels between threads."""

import threading
import time

import numpy as np
import pytest

from solver.labeling.runtime.control import Control, Stopped
from solver.labeling.runtime.jit import Kernel
from solver.labeling.runtime.pool import Pool


def count_visits(first, last, visits, step, workspace):
    for at in range(first, last, step):
        workspace[0] = at
        for _ in range(50):
            workspace[workspace[0] % 7 + 1] += 1
        visits[at] += 1 + (workspace[0] != at)


VISIT = Kernel(count_visits, "void(i8, i8, i8[::1], i8, u4[::1])")


@pytest.mark.parametrize("threads", [1, 2, 5])
def test_every_position_is_visited_once_and_no_thread_is_left(threads):
    before = threading.active_count()
    random = np.random.default_rng(threads)
    with Pool(Control(), threads) as pool:
        for job in range(400):
            visits = np.zeros(random.integers(0, 3000) + 1, np.int64)
            pool.run(VISIT, len(visits) - 1, int(random.integers(1, 99)), visits, 1, workspace=8 + job)
            assert visits.tolist() == [1] * (len(visits) - 1) + [0]
            if job % 100 == 99:
                time.sleep(0.03)  # long enough for the helpers to fall asleep
    assert threading.active_count() == before


def test_idle_helpers_sleep():
    with Pool(Control(), 2) as pool:
        pool.run(VISIT, 999, 1, np.zeros(999, np.int64), 1, workspace=8)
        asleep, deadline = vars(pool)["_asleep"], time.monotonic() + 20
        while not asleep and time.monotonic() < deadline:
            time.sleep(0.01)
        assert len(asleep) == 1


def test_a_failure_is_raised_and_the_pool_goes_on():
    visits = np.zeros(999, np.int64)
    with Pool(Control(), 2) as pool:
        with pytest.raises(RuntimeError, match="failed"):
            pool.run(VISIT, 999, 1, visits, 0, workspace=8)
        pool.run(VISIT, 999, 1, visits, 1, workspace=8)
    assert (visits == 1).all()


@pytest.mark.parametrize("threads", [1, 2])
def test_stop_ends_a_long_job_after_one_round(threads):
    visits = np.zeros(99_999, np.int64)
    with Pool(Control(time_limit=0), threads) as pool, pytest.raises(Stopped):
        pool.run(VISIT, len(visits), 1, visits, 1, workspace=8)
    assert 0 < visits.sum() < 1000
