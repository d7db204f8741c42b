"""`mokp experiment`."""

import argparse
import json
import sys
from collections.abc import Iterator
from decimal import Decimal
from itertools import product
from pathlib import Path
from statistics import fmean
from threading import Event
from typing import Any

from solver.cli import common
from solver.cli.generate import add_shape
from solver.errors import InputError
from solver.exporting.text_out import aligned, delimited
from solver.exporting.writer import format_of
from solver.generating import random_problem
from solver.search.solving import METHODS, solve
from solver.storage.atomic import write_atomically

Record = dict[str, Any]
_FORMATS = ("table", "csv", "json")
_SIZE = ("criteria", "items", "method")
_FIGURES = ("capacity", "nodes", "arcs", "max_labels", "seconds", "peak_memory_mb", "points")


def _sizes(text: str) -> list[int]:
    return list(dict.fromkeys(common.positive_whole(part) for part in text.split(",")))


def _methods(text: str) -> list[str]:
    methods = list(METHODS) if text == "both" else text.split(",")
    if not set(methods) <= set(METHODS):
        raise argparse.ArgumentTypeError(f'"{text}" must be bounded, plain or both')
    return methods


def add_to(commands: Any) -> None:
    parser = commands.add_parser("experiment", help="solve a grid of random problems", allow_abbrev=False)
    parser.set_defaults(run=run)
    parser.add_argument("--items", type=_sizes, required=True, metavar="5,10,15")
    parser.add_argument("--criteria", type=_sizes, required=True, metavar="2,3")
    parser.add_argument(
        "--instances", type=common.positive_whole, default=5, metavar="K", help="of each size; default: 5"
    )
    parser.add_argument("--method", type=_methods, action="extend", metavar="bounded|plain|both")
    add_shape(parser)
    common.add_limits(parser)
    parser.add_argument("--format", choices=_FORMATS)
    parser.add_argument("-o", "--output", type=Path, metavar="FILE")


def run(options: argparse.Namespace) -> int:
    common.check_output(options.output)
    kind = options.format or ("table" if options.output is None else format_of(options.output))
    if kind not in _FORMATS:
        raise InputError(f"{options.output}: end the name in .csv, .json or .txt, or give --format.")
    # The largest size meets every limit first, so a bad grid fails before any solving.
    random_problem(max(options.items), max(options.criteria), 0, options.correlation, options.budget_share)
    with common.stop_on_interrupt() as stop:
        instances = list(_solve_grid(options, stop))
    text = _render(instances, _means(instances), kind)
    if options.output is None:
        common.show(text)
    else:
        write_atomically(options.output, text.encode())
    return common.STOPPED if stop.is_set() or any(row["status"] == "partial" for row in instances) else 0


def _solve_grid(options: argparse.Namespace, stop: Event) -> Iterator[Record]:
    from tqdm import tqdm

    seeds = range(options.seed, options.seed + options.instances)
    grid = list(product(options.criteria, options.items, dict.fromkeys(options.method or ["bounded"]), seeds))
    for criteria, items, method, seed in tqdm(grid, unit="solve", leave=False, disable=not sys.stderr.isatty()):
        problem = random_problem(items, criteria, seed, options.correlation, options.budget_share)
        front = solve(problem, method=method, stop=stop, **common.limits_of(options))
        figures = vars(front.statistics) | {"capacity": int(problem.budget or 0), "points": len(front)}
        size = {"criteria": criteria, "items": items, "method": method, "seed": seed}
        yield size | {name: _rounded(name, figures[name]) for name in _FIGURES} | {"status": front.status}
        if stop.is_set():
            return


def _rounded(name: str, value: float | None) -> float | None:
    return None if value is None else round(value, 4 if name == "seconds" else 1)


def _means(instances: list[Record]) -> list[Record]:
    groups: dict[tuple[Any, ...], list[Record]] = {}
    for row in instances:
        groups.setdefault(tuple(row[name] for name in _SIZE), []).append(row)
    return [
        dict(zip(_SIZE, size, strict=True))
        | {"instances": len(rows)}
        | {n: None if rows[0][n] is None else _rounded(n, fmean(row[n] for row in rows)) for n in _FIGURES}
        | {"status": "complete" if all(row["status"] == "complete" for row in rows) else "partial"}
        for size, rows in groups.items()
    ]


def _render(instances: list[Record], means: list[Record], kind: str) -> str:
    if kind == "json":
        return json.dumps({"instances": instances, "means": means}, indent=2) + "\n"
    header = [*_SIZE, "seed", *_FIGURES, "status"]
    values = ([row.get(name, "mean") for name in header] for row in (*instances, *means))
    rows = [[Decimal(str(v)) if isinstance(v, float) else "" if v is None else v for v in row] for row in values]
    return (delimited if kind == "csv" else aligned)([header, *rows])
