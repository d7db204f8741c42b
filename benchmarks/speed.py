"""Times the exact solver on two threads, optionally beside a peer that takes PDDMODO's files and arguments.

Both sides run as whole commands in fresh processes, and every figure is a median. "Solving" is the time that
the program itself reports; "command" runs from the start of the process until its output has been read.
"""

import json
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
from common import THREADS, header, parser_with_data, row

import solver

NAMES = [
    *("random-2D-200", "random-3D-50", "random-3D-100", "random-4D-60"),
    *("random-5D-40", "random-5D-50", "random-6D-30", "made-10D-30"),
]
RUNS = 5
LONG = 2  # seconds of solving, past which either side runs only once


class Run(NamedTuple):
    solving: float
    command: float
    points: int


def output_of(command: list[object], patience: float | None = None, folder: Path | None = None) -> tuple[str, float]:
    started = time.perf_counter()
    output = subprocess.check_output(list(map(str, command)), text=True, cwd=folder, timeout=patience)
    return output, time.perf_counter() - started


def run_ours(path: Path) -> Run:
    output, seconds = output_of(
        [sys.executable, "-m", "solver.cli", "solve", path, "--format=json", "--threads", THREADS]
    )
    front = json.loads(output)
    return Run(front["statistics"]["seconds"], seconds, len(front["portfolios"]))


def run_peer(executable: Path, path: Path, patience: float | None = None) -> Run:
    # Knapsack, coupled method, state dominance on.
    command = [executable, path, 1, 3, 1, "--backend", "cpu", "--cpu-threads", THREADS]
    output, seconds = output_of(command, patience, path.parent)
    points, *_, building, enumerating = output.split()
    return Run(float(building) + float(enumerating), seconds, int(points))


def median_of(run: Callable[[], Run], first: Run) -> Run:
    runs = [first] if first.solving > LONG else [run() for _ in range(RUNS)]
    return Run(*map(statistics.median_low, zip(*runs, strict=True)))


def peer_files(problem: solver.Problem, folder: Path) -> list[Path]:
    """The problem in two orders of items: by worst value-to-cost rank, and heaviest first."""
    costs = np.array(problem.costs, int)
    values = np.array([criterion.values for criterion in problem.criteria], int)
    worst_rank = np.argsort(np.argsort(-values / costs, axis=1), axis=1).max(axis=0)
    paths = [folder / "by-rank.dat", folder / "heaviest-first.dat"]
    for path, keys in zip(paths, (worst_rank, -costs), strict=True):
        order = np.argsort(keys, kind="stable")
        lines = [[len(costs), 1, len(values)], *values[:, order], costs[order], [int(problem.budget)]]
        path.write_text("".join(" ".join(map(str, line)) + "\n" for line in lines))
    return paths


def time_peer(executable: Path, problem: solver.Problem) -> Run:
    """Under the better order. The second is given up once it cannot be the better one."""
    with tempfile.TemporaryDirectory() as folder:
        timed: list[Run] = []
        for path in peer_files(problem, Path(folder)):
            try:
                first = run_peer(executable, path, max(LONG, timed[0].command) if timed else None)
            except subprocess.TimeoutExpired:
                break
            timed.append(median_of(partial(run_peer, executable, path), first))
    return min(timed)


def main() -> None:
    parser = parser_with_data(__doc__)
    parser.add_argument("--peer", metavar="PATH", help="the executable; {criteria} stands for their number")
    parser.add_argument("names", nargs="*", default=NAMES)
    options = parser.parse_args()
    peer_titles = ["Peer solving, s", "Peer command, s", "Peer ÷ ours, solving", "Peer ÷ ours, command"]
    header("Instance", "Points", "Solving, s", "Command, s", *(peer_titles if options.peer else []))
    for name in options.names:
        path = options.data / "fronts" / f"{name}.in"
        ours = median_of(partial(run_ours, path), run_ours(path))  # the first run fills the caches
        cells = [name, ours.points, ours.solving, ours.command]
        if options.peer:
            problem = solver.read(path)
            peer = time_peer(Path(options.peer.format(criteria=len(problem.criteria))).absolute(), problem)
            if peer.points != ours.points:
                raise SystemExit(f"The peer found {peer.points} points, and we {ours.points}.")
            cells += [peer.solving, peer.command, peer.solving / ours.solving, peer.command / ours.command]
        row(cells)


if __name__ == "__main__":
    main()
