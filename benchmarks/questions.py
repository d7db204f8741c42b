"""Times the questions on the Virginia case, for the portfolio that is best under equal weights."""

import statistics
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from threading import Event
from typing import Any

import numpy as np
from common import THREADS, header, parser_with_data, row
from programmes import options_of, virginia_flags

from solver.choice.choice import Choice
from solver.choice.result import Result
from solver.cli import deciding
from solver.labeling.runtime.cache import load_kernels
from solver.questions.adjust import USUAL_CHANGES, adjust, as_edited
from solver.questions.explain import explain, first_answer
from solver.questions.steering import steering_for
from solver.questions.stress import Assumptions, stress
from solver.questions.sweep import amounts_around, sweep
from solver.questions.weighing import weighing_for
from solver.search.optimum import Effort
from solver.session.session import Session
from solver.table.budget import budget_cap
from solver.table.funding import Tick

EFFORT = Effort(2.7, threads=THREADS)  # for an explanation, and for each search of the other questions


def virginia(data: Path, funds: bool) -> Choice:
    flags = ["--weights=1,1,1,1,1,1", "--time-limit=4", f"--threads={THREADS}"]
    options = options_of(*virginia_flags(data, 6, funds), *flags)
    return deciding.solved(options, Session.of(deciding.read(options)), Event()).decision.choice


def timed(step: Callable[[], Any]) -> tuple[Any, float]:
    started = time.perf_counter()
    return step(), time.perf_counter() - started


def adjusted(result: Result, chosen: np.ndarray, item: int) -> tuple[float, bool]:
    """The seconds until the first proposal, and whether all are proven."""
    ticks, started = [Tick(result.rows[item].id, not chosen[item])], time.perf_counter()
    answers = adjust(result, chosen, as_edited(result, chosen, ticks), ticks, USUAL_CHANGES, EFFORT)
    first, seconds = next(answers), time.perf_counter() - started
    return seconds, [first, *answers][-1].proven


def measure(choice: Choice, count: int) -> None:
    result, chosen, random = choice.result, choice.chosen, np.random.default_rng(1)
    funded = chosen[: len(result.rows)]
    items = [int(item) for among in (~funded, funded) for item in random.choice(np.flatnonzero(among), count, False)]

    def report(question: str, times: list[float], proven: list[bool]) -> None:
        row([question, statistics.median(times), max(times), f"{sum(proven)} of {len(proven)}" if proven else ""])

    def each(ask: Callable[..., Any], *more: object) -> tuple[Any, ...]:
        return tuple(zip(*(timed(partial(ask, result, chosen, item, *more)) for item in items), strict=True))

    answers, times = each(adjusted)
    report("Adjusting, first proposal", [first for first, _ in answers], [])
    report("Adjusting, all", times, [proven for _, proven in answers])
    report("Explanation, first answer", each(first_answer, EFFORT)[1], [])
    answers, times = each(explain, EFFORT)
    report("Explanation, whole", times, [answer.proof != "open" for answer in answers])
    steering, amounts = steering_for(choice, EFFORT), amounts_around(budget_cap(result.table))
    swept, seconds = timed(lambda: sweep(steering, amounts, EFFORT))
    report("A sweep of the budget", [seconds], [step.proven for step in swept.steps])
    if len(chosen) == len(funded):  # with funds, its 200 searches take minutes
        weighing = weighing_for(result, chosen, [1] * result.space.criteria, EFFORT)
        test, seconds = timed(lambda: stress(result, chosen, weighing, Assumptions(0.2, 0.1, 0.25), EFFORT))
        report("A stress test", [seconds], [run >= test.tally.unproven for run in range(test.tally.runs)])


def main() -> None:
    parser = parser_with_data(__doc__)
    parser.add_argument("--projects", type=int, default=5, help="how many funded ones to ask about, and unfunded")
    options = parser.parse_args()
    load_kernels()
    for funds in (False, True):
        choice = virginia(options.data, funds)
        header("With funds" if funds else "Without funds", "Median, s", "Longest, s", "Proven")
        measure(choice, options.projects)


if __name__ == "__main__":
    main()
