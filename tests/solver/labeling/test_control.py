"""The default memory limit."""

from concurrent.futures import ThreadPoolExecutor

import highspy
import psutil
import pytest

from solver.labeling.runtime import control
from solver.labeling.runtime.control import Stopped
from solver.search.optimum import Effort

MACHINE = psutil.virtual_memory().total


@pytest.mark.parametrize(
    ("groups", "files", "expected"),
    [
        (None, {}, MACHINE),
        ("0::/", {"memory.max": "max\n"}, MACHINE),
        ("0::/", {"memory.max": "5000\n"}, 5000),
        ("0::/a/b:c", {"a/memory.max": "700", "a/b:c/memory.max": "900", "other/memory.max": "1"}, 700),
        ("4:memory:/docker/id\n0::/", {"memory/memory.limit_in_bytes": "800"}, 800),
        ("3:cpu:/b\n2:memory:/a", {"memory/a/memory.limit_in_bytes": str(2**63 - 4096)}, MACHINE),
    ],
)
def test_usable_memory_is_the_least_limit_around_the_process(tmp_path, groups, files, expected):
    texts = {f"sys/fs/cgroup/{name}": text for name, text in files.items()}
    for name, text in (texts | ({"proc/self/cgroup": groups} if groups else {})).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    assert control.usable_memory(tmp_path) == expected


def test_the_default_limit_is_half_of_it(monkeypatch):
    monkeypatch.setattr(control, "usable_memory", lambda: 2 * psutil.Process().memory_info().rss + 2**27)
    limited = control.Control()
    limited.reserve(2**25)
    with pytest.raises(control.Stopped, match="memory"):
        limited.reserve(2**27)


def test_highs_keeps_the_limits_and_works_beside_a_scheduler_of_the_caller():
    def small_program(highs):
        highs.addVar(0, 1)
        highs.changeColCost(0, -1)
        highs.run()
        return highs.getSolution().col_value

    def after_the_caller():
        theirs = highspy.Highs()
        theirs.silent()
        theirs.setOptionValue("threads", 3)
        return small_program(theirs), small_program(Effort().highs())

    options = Effort(time_limit=100).highs().getOptions()
    assert (options.threads, 90 < options.time_limit <= 100) == (1, True)
    with ThreadPoolExecutor(1) as thread:
        assert thread.submit(after_the_caller).result() == ([1], [1])
    with pytest.raises(Stopped, match="memory"):
        Effort(memory_limit=1).control().check_all()
