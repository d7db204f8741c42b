"""`mokp solve`, and the solving and ranking that the questions about a choice share."""

import argparse
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from threading import Event
from typing import Any

import numpy as np

from solver.choice import answers, ranking
from solver.choice.importance import unbeaten_in_order
from solver.cli import common, modelling, reading, writing
from solver.errors import InputError
from solver.text.amounts import percent_at_most
from solver.front import Progress, listing_of
from solver.problem import Problem
from solver.search.optimum import Effort
from solver.search.solving import METHODS, solve_or_survey
from solver.session.decision import Result
from solver.table.table import Table
from solver.text.names import find

_EXIT = {"complete": 0, "partial": common.STOPPED, "infeasible": common.INFEASIBLE}
# Of a time limit, the share that is kept for the search for the first portfolio, and the most seconds.
_KEPT = {"weights": (0.2, 2.0), "goals": (0.35, 5.0)}
_SECONDS_AFTER_A_STOP = 3.0
_HINT_AFTER_SECONDS = 3
_HINT = "Press Ctrl-C to stop and keep the best portfolios so far, or give --time-limit."


@dataclass(frozen=True)
class Ranked:
    result: Result
    order: np.ndarray  # positions, best first
    weights: list[float] | None = None
    goals: list[float] | None = None
    best_within: float | None = None  # with weights or goals; infinite where nothing is proven


def add_to(commands: Any) -> None:
    parser = commands.add_parser("solve", help="compute the front of a file", allow_abbrev=False)
    parser.set_defaults(run=run)
    choosing = add_shared(parser)
    choosing.add_argument(
        "--importance", nargs="+", metavar="COL", help="all criteria, most important first; lists only the unbeaten"
    )
    choosing.add_argument("--top", type=common.positive_whole, metavar="N", help="write only the first N")
    writing.add_to(parser)


def add_shared(parser: argparse.ArgumentParser) -> Any:
    """The flags for reading, modelling, solving and ranking. Returns the last group."""
    reading.add_to(parser)
    modelling.add_to(parser)
    solving = parser.add_argument_group("solving")
    solving.add_argument("--method", choices=METHODS, default="bounded")
    common.add_limits(solving)
    choosing = parser.add_argument_group("choosing")
    add = choosing.add_mutually_exclusive_group().add_argument
    add("--weights", metavar="A,B,...", help="best first, by weights on range-normalised criteria")
    add("--goals", metavar="A,B,...", help="best first, by closeness to these totals")
    return choosing


def run(options: argparse.Namespace) -> int:
    kind = writing.output_format(options)
    decision, problem = reading.read(options)
    importance = _importance(options, problem)
    with common.stop_on_interrupt() as stop:
        ranked = solve_and_rank(options, decision.table, problem, stop)
    order = ranked.order
    if importance and len(order):
        order = order[np.isin(order, unbeaten_in_order(ranked.result.space, importance))]
    within = ranked.best_within
    if within is not None and len(order) and order[0] != ranked.order[0]:
        within += ranking.lead(ranked.result.space, ranked.weights, ranked.goals, ranked.order[0], order[0])
    asked = ranking.Ranking("weights", weights=tuple(ranked.weights)) if ranked.weights else None
    asked = ranking.Ranking("goals", goals=tuple(ranked.goals)) if ranked.goals else asked
    writing.write(ranked.result, order[: options.top], kind, options, within, asked)
    return _EXIT[ranked.result.front.status]


def solve_and_rank(
    options: argparse.Namespace, table: Table, problem: Problem, stop: Event, patience: float | None = None
) -> Ranked:
    """With `patience`, a front that looks too large to list ends as an overview after that many seconds."""
    kind = "goals" if options.weights is None else "weights"
    numbers = _preference(kind, getattr(options, kind), problem)
    limits, kept = common.limits_of(options), _SECONDS_AFTER_A_STOP
    if numbers and options.time_limit is not None:
        kept = min(_KEPT[kind][0] * options.time_limit, _KEPT[kind][1])
        limits["time_limit"] -= kept
    with _reporting(hint=options.time_limit is None and patience is None) as progress:
        arguments = {"method": options.method, "progress": progress, "stop": stop, **limits}
        front = solve_or_survey(problem, patience, fronts="vast", **arguments)
    result = Result(table, front)
    if not numbers or not len(front):
        return Ranked(result, np.arange(len(front)))
    within = 0.0
    if front.status == "partial":
        stop.clear()  # the first Ctrl-C ends the listing, and a second one this search
        search = answers.best_for_weights if kind == "weights" else answers.closest_to_goals
        answer = search(result.space, numbers, Effort(kept, stop, options.threads))
        common.say(f"The first portfolio: {answer.sentence}")
        result, within = Result(table, answer.front), answer.within
    if kind == "weights":
        return Ranked(result, ranking.by_weights(result.space, numbers), weights=numbers, best_within=within)
    return Ranked(result, ranking.by_goals(result.space, numbers), goals=numbers, best_within=within)


def _preference(kind: str, text: str | None, problem: Problem) -> list[float]:
    if text is None:
        return []
    try:
        numbers = [float(part) for part in text.split(",")]
    except ValueError:
        raise InputError(f'--{kind}: write "{text}" as numbers between commas, such as 2,1,0.5.') from None
    ranking.check_numbers(kind, numbers, len(problem.criteria))
    return numbers


def _importance(options: argparse.Namespace, problem: Problem) -> list[int]:
    names = [criterion.name for criterion in problem.criteria]
    order = [find(name, names, "criterion") for name in options.importance or ()]
    if order and sorted(order) != list(range(len(names))):
        every = " ".join(f'"{name}"' for name in names)
        raise InputError(f"--importance: name each criterion once, the most important first. They are {every}.")
    return order


@contextmanager
def _reporting(hint: bool) -> Iterator[Callable[[Progress], None] | None]:
    """A progress bar on a terminal and, with `hint`, an early word on how to end a long search."""
    bar = None
    if sys.stderr.isatty():
        from tqdm import tqdm

        layout = "{desc} {bar} {elapsed}{postfix}"
        bar = tqdm(total=1, desc="Preparing (the first run compiles)", bar_format=layout, leave=False, miniters=0)

    def advance(progress: Progress) -> None:
        nonlocal hint
        vast = progress.front is not None and listing_of(progress.front).vast
        if hint and (vast or progress.seconds > _HINT_AFTER_SECONDS):
            words = f"This front looks too large to list in full. {_HINT}" if vast else _HINT
            common.say(words) if bar is None else bar.write(words, sys.stderr)
            hint = False
        if bar is not None:
            bar.total, bar.n = progress.layers, progress.layer
            bar.set_description_str(f"Pass {progress.pass_number}, layer {progress.layer} of {progress.layers}", False)
            gap = "" if progress.gap is None else f", gap {percent_at_most(progress.gap)}"
            bar.set_postfix_str(f"{progress.labels:,} labels{gap}", False)
            bar.update(0)

    try:
        yield advance if hint or bar is not None else None
    finally:
        if bar is not None:
            bar.close()
