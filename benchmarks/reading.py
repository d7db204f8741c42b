"""Times reading tables at the limits, and refusing those past them. Each read is a new process, on Linux or macOS."""

import argparse
import os
import random
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import xlsxwriter
from common import header, row

CHECKOUT = Path(__file__).resolve().parents[1]
TABLES = (
    (5_000, 10, ".csv"),
    (5_000, 500, ".csv"),
    (19_000, 500, ".csv"),
    (500_000, 4, ".csv"),
    (5_000, 10, ".xlsx"),
    (5_000, 500, ".xlsx"),
    (19_000, 100, ".xlsx"),
)
READ = """
import sys, warnings, solver
warnings.simplefilter("ignore")
try:
    print(f"{len(solver.read(sys.argv[1], budget=1000).items):,} projects")
except solver.InputError:
    print("refused")
"""


def made_up(rows: int, columns: int) -> Iterator[list[object]]:
    r = random.Random(1)
    yield ["Project", "Cost", *(f"Measure {k}" for k in range(1, columns - 1))]
    for at in range(rows):
        yield [f"Project {at}", *(r.randrange(100, 100_000) / 100 for _ in range(columns - 1))]


def write(path: Path, rows: int, columns: int) -> None:
    if path.suffix == ".csv":
        with path.open("w") as file:
            file.writelines(",".join(map(str, cells)) + "\n" for cells in made_up(rows, columns))
        return
    with xlsxwriter.Workbook(path, {"constant_memory": True}) as workbook:
        sheet = workbook.add_worksheet()
        for at, cells in enumerate(made_up(rows, columns)):
            sheet.write_row(at, 0, cells)


def measure(path: Path, checkout: Path) -> tuple[str, float, float, float]:
    """The outcome, the seconds by the clock and on the processor, and the largest process's peak in MB."""
    started = time.perf_counter()
    environment = os.environ | {"PYTHONPATH": str(checkout)}
    with subprocess.Popen([sys.executable, "-P", "-c", READ, path], env=environment, stdout=subprocess.PIPE) as child:
        assert child.stdout is not None
        outcome = child.stdout.read().decode().strip() or "failed"
        usage = os.wait4(child.pid, 0)[2]
    megabytes = usage.ru_maxrss / (1024**2 if sys.platform == "darwin" else 1024)
    return outcome, time.perf_counter() - started, usage.ru_utime + usage.ru_stime, megabytes


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--against", type=Path, metavar="CHECKOUT", help="another version, to read the same files")
    parser.add_argument("--only", choices=(".csv", ".xlsx"))
    options = parser.parse_args()
    compared = ("Other: time ×", "Other: memory ×") if options.against else ()
    header("Table", "File MB", "Outcome", "Seconds", "Processor seconds", "Peak MB", *compared)
    with tempfile.TemporaryDirectory() as folder:
        for rows, columns, suffix in (table for table in TABLES if options.only in (None, table[2])):
            path = Path(folder) / f"table{suffix}"
            write(path, rows, columns)
            outcome, seconds, busy, peak = measure(path, CHECKOUT)
            cells = [f"{rows:,} × {columns} {suffix}", path.stat().st_size / 1e6, outcome, seconds, busy, peak]
            if options.against:
                _, _, other_busy, other_peak = measure(path, options.against)
                cells += [other_busy / busy, other_peak / peak]
            row(cells)


if __name__ == "__main__":
    main()
