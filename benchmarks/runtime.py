"""What the kernel loader and the thread pool gain over Numba's own cache and a plain pool of threads."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
from common import THREADS, header, parser_with_data, row

import solver
from solver.labeling.runtime.cache import load_kernels
from solver.labeling.runtime.jit import Kernel
from solver.labeling.runtime.pool import Pool

_KERNEL = "def first(numbers):\n    return numbers[0]\n\nimport numpy\n"
LOADERS = {
    "Ours": _KERNEL + "from solver.labeling.runtime.jit import Kernel\nKernel(first, 'f8(f8[::1])')(numpy.ones(1))",
    "Numba's cache": _KERNEL + "import numba\nnumba.njit('f8(f8[::1])', cache=True)(first)(numpy.ones(1))",
}
NAMES = ("random-2D-200", "random-3D-50", "random-3D-100", "random-4D-60", "random-5D-50")


def loading() -> None:
    """A new process that calls one cached kernel."""
    header("Loader", "Seconds")
    with tempfile.TemporaryDirectory() as folder:
        for name, program in LOADERS.items():
            (path := Path(folder) / "program.py").write_text(program)
            times, environment = [], os.environ | {"NUMBA_CACHE_DIR": folder, "PYTHONDONTWRITEBYTECODE": ""}
            for _ in range(6):
                started = time.perf_counter()
                subprocess.run([sys.executable, path], env=environment, check=True)
                times.append(time.perf_counter() - started)
            row([name, statistics.median(times[1:])])


def plain_run(helpers: ThreadPoolExecutor) -> Any:
    """In place of `Pool.run`: an equal share for each thread, the calling one included."""

    def run(pool: Pool, kernel: Kernel, count: int, grain: int, *arguments: Any, workspace: int = 0) -> None:
        size = count if count < 2 * grain else max(grain, -(-count // THREADS))
        shares = [
            (first, min(first + size, count), *arguments, *([np.empty(workspace, np.uint32)] if workspace else []))
            for first in range(0, count, max(1, size))
        ]
        others = [helpers.submit(kernel, *share) for share in shares[1:]]
        for share in shares[:1]:
            kernel(*share)
        for other in others:
            other.result()

    return run


def pooling(data: Path) -> None:
    header("Instance", "Our pool, s", "Plain pool ÷ ours", "One thread ÷ ours")
    with ThreadPoolExecutor(THREADS - 1) as helpers:
        ways = ((Pool.run, THREADS), (plain_run(helpers), THREADS), (Pool.run, 1))
        for name in NAMES:
            problem, times = solver.read(data / "fronts" / f"{name}.in"), []
            for Pool.run, threads in ways * 5:
                times.append(solver.solve(problem, threads=threads).statistics.seconds)
            ours, plain, alone = np.median(np.reshape(times, (-1, len(ways))), axis=0).tolist()
            row([name, ours, plain / ours, alone / ours])


if __name__ == "__main__":
    options = parser_with_data(__doc__).parse_args()
    load_kernels()
    loading()
    pooling(options.data)
