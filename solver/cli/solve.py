"""`mokp solve`."""

import argparse
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from solver.choice import ranking
from solver.cli import common, modelling, reading, writing
from solver.errors import InputError
from solver.exporting.export import percent
from solver.front import Progress
from solver.problem import Problem
from solver.project.decision import Result
from solver.solving import METHODS, solve

_EXIT = {"complete": 0, "partial": common.STOPPED, "infeasible": common.INFEASIBLE}


def add_to(commands: Any) -> None:
    parser = commands.add_parser("solve", help="compute the front of a file", allow_abbrev=False)
    parser.set_defaults(run=run)
    reading.add_to(parser)
    modelling.add_to(parser)
    solving = parser.add_argument_group("solving")
    solving.add_argument("--method", choices=METHODS, default="bounded")
    common.add_limits(solving)

    choosing = parser.add_argument_group("choosing")
    add = choosing.add_mutually_exclusive_group().add_argument
    add("--weights", metavar="A,B,...", help="best first, by weights on range-normalised criteria")
    add("--goals", metavar="A,B,...", help="best first, by closeness to these totals")
    choosing.add_argument("--top", type=common.positive_whole, metavar="N", help="write only the first N")
    writing.add_to(parser)


def run(options: argparse.Namespace) -> int:
    kind = writing.output_format(options)
    work, problem = reading.read(options)
    preference = _preference(options, problem)
    with common.stop_on_interrupt() as stop, _progress_bar() as progress:
        front = solve(problem, method=options.method, progress=progress, stop=stop, **common.limits_of(options))

    result = Result(work.project, front)
    order = np.arange(len(front))
    if preference and len(front):
        order = (ranking.by_goals if options.weights is None else ranking.by_weights)(result.space, preference)
    writing.write(result, order[: options.top], kind, options)
    return _EXIT[front.status]


def _preference(options: argparse.Namespace, problem: Problem) -> list[float]:
    kind = "goals" if options.weights is None else "weights"
    text = getattr(options, kind)
    if text is None:
        return []
    try:
        numbers = [float(part) for part in text.split(",")]
    except ValueError:
        raise InputError(f'--{kind}: write "{text}" as numbers between commas, such as 2,1,0.5.') from None
    ranking.check_numbers(kind, numbers, len(problem.criteria))
    return numbers


@contextmanager
def _progress_bar() -> Iterator[Callable[[Progress], None] | None]:
    if not sys.stderr.isatty():
        yield None
        return
    from tqdm import tqdm

    layout = "{desc} {bar} {elapsed}{postfix}"
    with tqdm(total=1, desc="Preparing (the first run compiles)", bar_format=layout, leave=False, miniters=0) as bar:

        def advance(progress: Progress) -> None:
            bar.total = progress.layers
            bar.set_description_str(f"Pass {progress.pass_number}, layer {progress.layer} of {progress.layers}", False)
            gap = "" if progress.gap is None else f", gap {percent(progress.gap)}"
            bar.set_postfix_str(f"{progress.labels:,} labels{gap}", False)
            bar.n = progress.layer
            bar.update(0)

        yield advance
