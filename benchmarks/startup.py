"""Times start-up, and the first run's compilation."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from common import header, row

EXAMPLES = Path(__file__).resolve().parents[1] / "resources" / "examples"


def wall(*arguments: object, cache: Path, runs: int = 1) -> float:
    times = []
    for _ in range(runs):
        started = time.perf_counter()
        environment = os.environ | {"NUMBA_CACHE_DIR": str(cache), "PYTHONDONTWRITEBYTECODE": ""}
        subprocess.run([sys.executable, *map(str, arguments)], env=environment, check=True, capture_output=True)
        times.append(time.perf_counter() - started)
    return statistics.median(times)


def start_up(folder: Path) -> None:
    solve = ("-m", "solver.cli", "solve")
    small, large = EXAMPLES / "worked-example.knp", folder / "large.knp"
    wall("-m", "solver.cli", "generate", "--items", 50, "--criteria", 3, "-o", large, cache=folder)
    times = {
        "import numpy": wall("-c", "import numpy", cache=folder, runs=5),
        "mokp --help": wall("-m", "solver.cli", "--help", cache=folder, runs=5),
        "worked example, first run": wall(*solve, small, cache=folder / "one"),
        "worked example, warm cache": wall(*solve, small, cache=folder / "one", runs=5),
        "3 × 50, first run": wall(*solve, large, cache=folder / "two"),
        "compiling every kernel, on one core": wall("-m", "solver.labeling.runtime.cache", cache=folder / "three"),
    }
    header("Command", "Seconds", "× import numpy")
    for name, seconds in times.items():
        row([name, seconds, seconds / times["import numpy"]])


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        start_up(Path(temporary))
