"""Times start-up, the first run's compilation, reading tables, and refusing files past a limit."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
import tracemalloc
from contextlib import suppress
from pathlib import Path

import xlsxwriter
from common import header, row

import solver
from solver.project.cells import read_cell, readings

EXAMPLES = Path(__file__).resolve().parents[1] / "resources" / "examples"


def wall(*arguments: object, cache: Path, runs: int = 1) -> float:
    times = []
    for _ in range(runs):
        started = time.perf_counter()
        environment = os.environ | {"NUMBA_CACHE_DIR": str(cache)}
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
        "compiling every kernel": wall("-m", "solver.labeling.cache", cache=folder / "three"),
    }
    header("Command", "Seconds", "× import numpy")
    for name, seconds in times.items():
        row([name, seconds, seconds / times["import numpy"]])


def write_table(path: Path, count: int) -> Path:
    rows = ([f"Project {i}", 1000.5 + i * 37 % 9973, i * 13 % 997, i * 7 % 89 / 4] for i in range(count))
    if path.suffix == ".csv":
        path.write_text("name,cost,jobs,risk\n" + "".join(",".join(map(str, cells)) + "\n" for cells in rows))
        return path
    with xlsxwriter.Workbook(path, {"constant_memory": True}) as workbook:
        sheet = workbook.add_worksheet()
        for line, cells in enumerate([["name", "cost", "jobs", "risk"], *rows]):
            sheet.write_row(line, 0, cells)
    return path


def read_seconds(path: Path) -> float:
    readings.cache_clear()
    read_cell.cache_clear()
    started = time.perf_counter()
    with suppress(solver.InputError):
        solver.read(path, budget=1, name="name", cost="cost", criteria={"jobs": "max", "risk": "min"})
    return time.perf_counter() - started


def reading(folder: Path) -> None:
    header("Format", "5,000 rows, s", "× 500 rows", "Rows past the limit", "Refused in, s", "Held, MB")
    for suffix, many in ((".csv", 2_500_000), (".xlsx", 300_000)):
        small, large, huge = (write_table(folder / f"{count}{suffix}", count) for count in (500, 5000, many))
        few, full = (statistics.median(read_seconds(path) for _ in range(5)) for path in (small, large))
        refusal = read_seconds(huge)
        tracemalloc.start()
        read_seconds(huge)
        held = tracemalloc.get_traced_memory()[1] / 2**20
        tracemalloc.stop()
        row([suffix, full, full / few, many, refusal, held])


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        start_up(Path(temporary))
        reading(Path(temporary))
