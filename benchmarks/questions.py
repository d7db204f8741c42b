"""Times the three questions on the Virginia case, for the portfolio that is best under equal weights."""

import argparse
import statistics
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from threading import Event
from typing import Any

import numpy as np
from common import THREADS, header, parser_with_data, row
from programmes import VIRGINIA

from solver.choice.result import Result
from solver.cli import reading, solve
from solver.questions.explain import explain
from solver.questions.reasons import unfunded_reasons
from solver.questions.stress import Assumptions, stress
from solver.questions.sweep import budgets_around, sweep
from solver.questions.weighing import weighing_for
from solver.search.optimum import Effort

EXPLANATION_SECONDS = 2.7  # as in the window


def virginia(data: Path) -> tuple[Result, np.ndarray]:
    """The front after 10 s, and the choice."""
    flags = [str(data / "large" / "smartscale-2018.csv"), "--name=App Id", "--cost=SMART SCALE Request"]
    flags += ["--budget=1000000000", "--blank=zero", "--weights=1,1,1,1,1,1", "--time-limit=10", f"--threads={THREADS}"]
    parser = argparse.ArgumentParser()
    solve.add_shared(parser)
    options = parser.parse_args([*flags, *(f"--max={name}" for name in VIRGINIA)])
    decision, problem = reading.read(options)
    ranked = solve.solve_and_rank(options, decision.table, problem, Event())
    return ranked.result, ranked.result.space.chosen[ranked.order[0]]


def timed(step: Callable[[], Any]) -> tuple[Any, float]:
    started = time.perf_counter()
    return step(), time.perf_counter() - started


def explanations(result: Result, chosen: np.ndarray, count: int) -> None:
    header("Explanations", "Median, s", "Longest, s", "Nearest proven", "Widest doubt, % of range", "Break-even proven")
    random, effort = np.random.default_rng(1), Effort(EXPLANATION_SECONDS, threads=THREADS)
    for kind, among in (("unfunded", ~chosen), ("funded", chosen)):
        items = random.choice(np.flatnonzero(among), count, replace=False).tolist()
        answers, times = zip(*(timed(partial(explain, result, chosen, item, effort)) for item in items), strict=True)
        nearest = sum(answer.proof != "open" for answer in answers)
        even = sum(answer.break_even.proof != "open" for answer in answers) if kind == "unfunded" else "–"
        doubt = 100.0 * max(answer.within for answer in answers)
        row([f"{count} {kind}, at random", statistics.median(times), max(times), nearest, doubt, even])


def main() -> None:
    parser = parser_with_data(__doc__)
    parser.add_argument("--projects", type=int, default=10, help="how many of each kind to explain")
    options = parser.parse_args()
    result, chosen = virginia(options.data)
    explanations(result, chosen, options.projects)

    effort = Effort(10, threads=THREADS)
    weighing = weighing_for(result, chosen, [1] * len(VIRGINIA), effort)
    header("Question", "Seconds", "Proven")
    swept, seconds = timed(lambda: sweep(result, chosen, weighing, budgets_around(result), effort))
    row([f"A sweep of {len(swept.steps)} budgets", seconds, sum(step.proven for step in swept.steps)])
    test, seconds = timed(lambda: stress(result, chosen, weighing, Assumptions(0.2, 0.1, 0.25), effort))
    row([f"{test.tally.runs} runs", seconds, test.tally.runs - test.tally.unproven])
    reasons, seconds = timed(lambda: unfunded_reasons(result, chosen))
    row([f"Reasons for {len(reasons)} unfunded projects", seconds, len(reasons)])
    _, seconds = timed(lambda: weighing_for(result, chosen, None, effort))
    row(["Deriving weights from the choice", seconds, "–"])


if __name__ == "__main__":
    main()
