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
# Rows, columns, format, and whether it is an export, of which one row in a hundred is kept.
TABLES = (
    (5_000, 10, ".csv", False),
    (5_000, 10, ".xlsx", False),
    (5_000, 500, ".csv", False),
    (5_000, 500, ".xlsx", False),
    (19_000, 500, ".csv", False),
    (19_000, 100, ".xlsx", False),
    (50_000, 10, ".csv", True),
    (100_000, 10, ".csv", True),
    (200_000, 10, ".csv", True),
    (200_000, 10, ".xlsx", True),
    (500_000, 10, ".csv", True),
)
READ = """
import sys, warnings, solver
warnings.simplefilter("ignore")
try:
    print(f"{len(solver.read(sys.argv[1], budget=1000).items):,} projects")
except solver.InputError:
    print("refused")
"""
# As the command reads it: the public function takes no conditions.
READ_SOME = """
import sys, pathlib, solver
from solver.importing import reader
try:
    with reader.uncollected():
        options = reader.Options(where=["Ward=Ward 7"], budget="none")
        table = reader.read_table(pathlib.Path(sys.argv[1]), options, [])
    print(f"{len(table.rows):,} projects")
except solver.InputError:
    print("refused")
"""


def made_up(rows: int, columns: int, export: bool) -> Iterator[list[object]]:
    r, labels = random.Random(1), ["Project", "Ward"][: 1 + export]
    yield [*labels, "Cost", *(f"Measure {k}" for k in range(1, columns - len(labels)))]
    for at in range(rows):
        words = [f"Project {at}", f"Ward {at % 100}"][: len(labels)]
        yield [*words, *(r.randrange(100, 100_000) / 100 for _ in range(columns - len(labels)))]


def write(path: Path, rows: int, columns: int, export: bool) -> None:
    if path.suffix == ".csv":
        with path.open("w") as file:
            file.writelines(",".join(map(str, cells)) + "\n" for cells in made_up(rows, columns, export))
        return
    with xlsxwriter.Workbook(path, {"constant_memory": True}) as workbook:
        sheet = workbook.add_worksheet()
        for at, cells in enumerate(made_up(rows, columns, export)):
            sheet.write_row(at, 0, cells)


def measure(path: Path, checkout: Path, program: str) -> tuple[str, float, float, float]:
    """The outcome, the seconds by the clock and on the processor, and the largest process's peak in MB."""
    started = time.perf_counter()
    # Either side runs from compiled modules, as an installed program does.
    environment = os.environ | {"PYTHONPATH": str(checkout), "PYTHONPYCACHEPREFIX": str(path.parent / "compiled")}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    with subprocess.Popen(
        [sys.executable, "-P", "-c", program, path], env=environment, stdout=subprocess.PIPE
    ) as child:
        assert child.stdout is not None
        outcome = child.stdout.read().decode().strip() or "failed"
        usage = os.wait4(child.pid, 0)[2]
    megabytes = usage.ru_maxrss / (1024**2 if sys.platform == "darwin" else 1024)
    return outcome, time.perf_counter() - started, usage.ru_utime + usage.ru_stime, megabytes


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--against", type=Path, metavar="CHECKOUT", help="another version, to read the same files")
    parser.add_argument(
        "--only", default="", metavar="TEXT", help="the tables whose names hold this, such as '0 × 10 '"
    )
    parser.add_argument("--runs", type=int, default=3, help="of each side in turn, of which the quickest counts")
    options = parser.parse_args()
    compared = ("Other: time ×", "Other: memory ×") if options.against else ()
    header("Table", "File MB", "Outcome", "Seconds", "Processor seconds", "Peak MB", *compared)
    with tempfile.TemporaryDirectory() as folder:
        for rows, columns, suffix, export in TABLES:
            name, path = f"{rows:,} × {columns} {suffix}" + ", 1% kept" * export, Path(folder) / f"table{suffix}"
            if options.only not in name:
                continue
            write(path, rows, columns, export)
            sides = [CHECKOUT, options.against] if options.against and not export else [CHECKOUT]
            runs = [[measure(path, side, READ_SOME if export else READ) for side in sides] for _ in range(options.runs)]
            (outcome, seconds, busy, peak), *others = (
                min(side, key=lambda run: run[2]) for side in zip(*runs, strict=True)
            )
            ratios = [
                ratio for _, _, other_busy, other_peak in others for ratio in (other_busy / busy, other_peak / peak)
            ]
            row([name, path.stat().st_size / 1e6, outcome, seconds, busy, peak, *(ratios or [""] * len(compared))])


if __name__ == "__main__":
    main()
