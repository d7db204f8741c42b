"""Fronts that cannot be listed: the overview's miss, margin and memory, and single answers, beside HiGHS alone."""

import multiprocessing
import re
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from statistics import median

import numpy as np
import programmes
from common import THREADS, header, parser_with_data, row
from highs_alone import Program

import solver
from solver.choice import answers
from solver.choice.space import Space
from solver.labeling.runtime.cache import load_kernels
from solver.model import Knapsack
from solver.search.optimum import Effort, best_sum

GOALS, QUESTIONS, ANSWER_SECONDS = 40, 3, 5


def ideal_and_ranges(knapsack: Knapsack) -> tuple[np.ndarray, np.ndarray]:
    """Among the single-criterion optima."""
    optima = [best_sum(knapsack, weights, Effort(1)).chosen for weights in np.eye(knapsack.gains.shape[1])]
    totals = np.array(optima) @ knapsack.gains
    return totals.max(axis=0), np.ptp(totals, axis=0)


def draw_goals(ideal: np.ndarray, ranges: np.ndarray) -> np.ndarray:
    return ideal - np.random.default_rng(1).uniform(0, 0.5, (GOALS, len(ideal))) * ranges


def misses(knapsack: Knapsack, points: np.ndarray, goals: np.ndarray, ranges: np.ndarray) -> np.ndarray:
    """In percent, for each goal: the least shortfall in the list, less that of the linear relaxation."""
    relaxation = Program(knapsack, ranges, whole=False)
    return 100 * np.array(
        [((goal - points) / ranges).max(axis=1).min() - relaxation.least_shortfall(goal) for goal in goals]
    )


def highs_overview(knapsack: Knapsack, ranges: np.ndarray, seconds: float) -> np.ndarray:
    """The best portfolio for as many random weightings as the time allows, with a second at most for each."""
    random, points, started = np.random.default_rng(2), [], time.perf_counter()
    while (left := seconds - (time.perf_counter() - started)) > 0:
        chosen, _ = Program(knapsack, ranges, True, min(left, 1)).best_sum(random.dirichlet(np.full(len(ranges), 2)))
        points += [chosen @ knapsack.gains] * bool(knapsack.allows(chosen[None])[0])
    return np.array(points)


def timed(questions: list[Callable[[], float]]) -> tuple[float, float]:
    """The median seconds, and the most that any answer left unproven, in percent of the range."""
    seconds, doubts = [], []
    for question in questions:
        started = time.perf_counter()
        doubts.append(question())
        seconds.append(time.perf_counter() - started)
    return median(seconds), round(100 * max(doubts), 3)


def answer_rows(name: str, space: Space, goals: np.ndarray) -> list[list[object]]:
    knapsack, count = space.model.knapsack, space.criteria
    random, effort, spans = (
        np.random.default_rng(3),
        Effort(ANSWER_SECONDS, threads=THREADS),
        space.scales,
    )
    weights = random.dirichlet(np.full(count, 2), QUESTIONS)
    listed = space.chosen[random.choice(len(space), QUESTIONS)]

    def alone() -> Program:
        return Program(knapsack, spans, True, ANSWER_SECONDS)

    kinds = {
        "weights": (weights, lambda w: answers.best_for_weights(space, w, effort), lambda w: alone().best_sum(w)),
        "goals": (
            goals[:QUESTIONS],
            lambda goal: answers.closest_to_goals(space, goal * space.units[:count], effort),
            lambda goal: alone().closest(goal),
        ),
        "can it be beaten": (
            listed,
            lambda chosen: answers.beat(space, chosen, effort),
            lambda chosen: alone().best_sum(np.full(count, 1 / count), chosen @ knapsack.gains),
        ),
    }
    rows = []
    for kind, (inputs, ours, theirs) in kinds.items():
        own = timed([lambda each=each, ask=ours: ask(each).claim.within for each in inputs])
        other = timed([lambda each=each, ask=theirs: ask(each)[1] for each in inputs])
        rows.append([name, kind, *own, *other, other[0] / own[0]])
    more = timed([lambda chosen=chosen: answers.more_of(space, chosen, 0, effort).claim.within for chosen in listed])
    return [*rows, [name, "more", *more, "", "", ""]]


def measure(
    name: str, make: Callable[[], solver.Problem], seconds: float, with_answers: bool, with_highs: bool
) -> tuple[list[object], list[list[object]]]:
    load_kernels()
    problem, plots = make(), []
    front = solver.solve(
        problem, time_limit=seconds, threads=THREADS, progress=lambda step: step.front and plots.append(step.seconds)
    )
    space = Space(front)
    knapsack, points = space.model.knapsack, space.steps[:, : space.criteria]
    ideal, ranges = ideal_and_ranges(knapsack)
    goals = draw_goals(ideal, ranges)
    ours = misses(knapsack, points, goals, ranges)
    margin = 100 * (np.array(front.margins or 0, float) / space.units[: space.criteria] / np.ptp(points, axis=0)).max()
    figures = [len(front), plots[0], f"{ours.mean():.2f} / {ours.max():.2f}", margin, front.statistics.peak_memory_mb]
    cells = [name, *figures, "", ""]
    if with_highs:
        theirs = misses(knapsack, highs_overview(knapsack, ranges, seconds), goals, ranges)
        cells[-2:] = f"{theirs.mean():.1f} / {theirs.max():.1f}", theirs.mean() / ours.mean()
    return cells, answer_rows(name, space, goals) if with_answers else []


def main() -> None:
    parser = parser_with_data(__doc__)
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--only", default="", metavar="PATTERN", help="the cases whose name holds this")
    parser.add_argument("--no-answers", action="store_true", help="leave out the single answers")
    parser.add_argument("--ours", action="store_true", help="leave out HiGHS's overview")
    options = parser.parse_args()
    cases = {
        "Virginia, 404 × 6": partial(programmes.virginia, options.data),
        "Virginia, 404 × 3": partial(programmes.virginia, options.data, 3),
        "Virginia with funds, × 6": partial(programmes.virginia, options.data, 6, funds=True),
        "Virginia with funds, × 3": partial(programmes.virginia, options.data, 3, funds=True),
        "Five years, 60 × 3": partial(programmes.five_years, 60, 3),
        "Five years, 300 × 4": partial(programmes.five_years, 300, 4),
        "Five years, 1,000 × 4": partial(programmes.five_years, 1000, 4),
        "Made, 2,000 × 4": partial(programmes.made, 2000, 4),
        "Made, 400 × 5, with rules": partial(programmes.made, 400, 5, years=3, dependencies=40),
        "Made, 5,000 × 4": partial(programmes.made, 5000, 4),
        "Forest, 500 stands × 4": partial(programmes.forest, options.data, 500, 4),
    }
    header("Case", "Listed", "First plot, s", "Miss, %", "Margin, %", "MB", "HiGHS's miss, %", "HiGHS ÷ ours")
    questions = []
    for name, make in cases.items():
        if re.search(options.only, name):
            asked = "Forest" not in name and not options.no_answers
            with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
                cells, rows = process.submit(measure, name, make, options.seconds, asked, not options.ours).result()
            row(cells)
            questions += rows
    header("Case", "Question", "Seconds", "Unproven, %", "HiGHS, s", "Unproven, %", "HiGHS ÷ ours")
    for cells in questions:
        row(cells)


if __name__ == "__main__":
    main()
