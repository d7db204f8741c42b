"""Compiling, keeping and calling kernels."""

import os
import subprocess
import sys
import time

import numpy as np
import psutil
import pytest

from solver.labeling.runtime import cache
from solver.labeling.runtime.jit import Kernel
from tests.support import EXAMPLES, ROOT


def weigh(table, factor, negated, out):
    for row in range(0, len(table), 1 if factor else 0):
        out[row] = table[row, table.shape[1] - 1, 1] * factor
    return -factor if negated else factor


def new_kernel():
    return Kernel(weigh, "f8(i2[:, :, ::1], f8, b1, f4[::1])")


def check(kernel):
    out = np.zeros(3, np.float32)
    assert kernel(np.arange(24, dtype=np.int16).reshape(3, 4, 2), 0.5, True, out) == -0.5
    assert out.tolist() == [3.5, 7.5, 11.5]


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "cache_folder", lambda: tmp_path / "cache" / f"kernels-{0:016}")
    return cache.cache_folder()


@pytest.mark.parametrize("damage", [lambda _: b"", lambda whole: whole[:-9], lambda whole: whole[:99] + whole[:98:-1]])
def test_a_damaged_cache_heals(folder, monkeypatch, damage):
    monkeypatch.setattr(cache, "all_kernels", lambda: [new_kernel()])
    check(new_kernel())
    (file,) = folder.iterdir()
    file.write_bytes(damage(file.read_bytes()))
    assert not cache.is_filled()
    check(new_kernel())
    assert cache.is_filled()
    monkeypatch.setattr("solver.labeling.runtime.compiler.machine_code", None)
    check(new_kernel())


def test_where_the_cache_cannot_be_written_nothing_is_kept_elsewhere(folder):
    folder.parent.touch()
    check(new_kernel())
    assert cache.read(new_kernel().name) is None
    assert not [*(ROOT / "tests").rglob("*.nb[ic]"), *(ROOT / "tests").rglob("*.weigh*")]


def test_the_folder_changes_with_the_processor(monkeypatch):
    before = cache.cache_folder.__wrapped__()
    monkeypatch.setattr("solver.labeling.runtime.machine.processor", lambda: ("other", ""))
    assert cache.cache_folder.__wrapped__() != before


@pytest.mark.parametrize("changed", ["exact.region", "exact.tree", "runtime.simd", "runtime.lowering", "anytime"])
def test_a_kernel_is_compiled_anew_when_a_source_that_it_depends_on_changes(monkeypatch, changed):
    digest = vars(cache)["_source_digest"].__wrapped__
    before = digest("exact.region")
    monkeypatch.setitem(vars(cache)["_SOURCES"], changed, vars(cache)["_SOURCES"][changed] + b"#")
    assert (digest("exact.region") == before) == (changed == "anytime")


def test_kernels_that_were_not_used_for_a_month_are_removed(folder):
    def aged(path, days):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.touch()
        os.utime(path, (time.time() - days * 86_400,) * 2)
        return path

    cache.write("solver.labeling.used", b"code")
    used = aged(next(folder.iterdir()), 40)
    cache.read("solver.labeling.used")
    old, recent = (aged(folder.parent / f"kernels-{days:016}" / "solver.labeling.x", days) for days in (40, 20))
    foreign = aged(folder / "notes.txt", 400)
    cache.write("solver.labeling.new", b"code")
    assert [path.exists() for path in (used, recent, foreign, old.parent)] == [True, True, True, False]


def test_wrong_arrays_and_failures_raise(folder):
    kernel, table, out = new_kernel(), np.zeros((3, 4, 2), np.int16), np.zeros(3, np.float32)
    for wrong in (table.astype(np.int32), table[0], table[:, ::2], table.tolist()):
        with pytest.raises(TypeError, match="Argument 0"):
            kernel(wrong, 1.0, False, out)
    with pytest.raises(RuntimeError, match="failed"):
        kernel(table, 0.0, False, out)


def test_the_process_that_compiles_ahead_ends_with_the_program(tmp_path):
    program = (
        "import psutil; from solver.labeling.runtime import cache, pool; pool.usable_cores = lambda: 2;"
        "cache.fill_ahead(); cache.fill_ahead(); print(*(child.pid for child in psutil.Process().children()))"
    )
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    (child,) = subprocess.check_output([sys.executable, "-c", program], cwd=ROOT, env=environment).split()
    assert not psutil.pid_exists(int(child))


def test_a_warm_start_imports_neither_numba_nor_what_only_other_outputs_need():
    command = [sys.executable, "-X", "importtime", "-m", "solver.cli", "solve", EXAMPLES / "worked-example.knp"]
    for _ in range(2):
        run = subprocess.run(command, cwd=ROOT, env=os.environ, capture_output=True, text=True)
    assert "Complete front of 4 portfolios" in run.stdout
    assert [name for name in ("numba", "storage.schema", "exporting.report", "stress") if name in run.stderr] == []
