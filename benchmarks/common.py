"""What the benchmarks share."""

import argparse
import multiprocessing
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import solver

THREADS = 2
DATA = Path(__file__).resolve().parents[2] / "shared" / "data"


def parser_with_data(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--data", type=Path, default=DATA, help="the folder that holds fronts/ and voptlib/")
    return parser


def typical(problem: solver.Problem, runs: int = 3, **options: Any) -> solver.Front:
    """The solve of median time among a few. One that takes over five seconds is not repeated."""
    fronts = [solver.solve(problem, threads=THREADS, **options)]
    while len(fronts) < runs and fronts[0].statistics.seconds < 5:
        fronts.append(solver.solve(problem, threads=THREADS, **options))
    return sorted(fronts, key=lambda front: front.statistics.seconds)[len(fronts) // 2]


def typical_alone(problem: solver.Problem, runs: int = 3, **options: Any) -> solver.Front:
    """As `typical`, in a new process, so that the peak memory is this problem's own."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        return process.submit(typical, problem, runs, **options).result()


def header(*titles: str) -> None:
    print()
    row(titles)
    row(["---"] * len(titles))


def row(cells: Sequence[object]) -> None:
    """A line of a Markdown table."""
    print("| " + " | ".join(map(_text, cells)) + " |", flush=True)


def _text(cell: object) -> str:
    if isinstance(cell, float):
        return f"{cell:,.0f}" if cell >= 100 else f"{cell:.3g}"
    return f"{cell:,}" if isinstance(cell, int) else str(cell)
