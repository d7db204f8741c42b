"""What `explain`, `sweep` and `stress` share: their flags, finding the choice, and writing the answer."""

import argparse
import math
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from threading import Event
from typing import Any

import numpy as np

from solver.choice.result import Result
from solver.cli import common, solve
from solver.errors import InputError
from solver.exporting.text_out import aligned, json_text
from solver.front import Front
from solver.problem import Problem
from solver.questions.searching import Advance
from solver.questions.weighing import Weighing, weighing_for
from solver.questions.words import cost_of, items_of, size_words, total_words, totals_of
from solver.search.optimum import Effort
from solver.session.decision import Decision
from solver.session.judging import judge
from solver.text.names import listing

_USUAL_SECONDS = 10  # for an overview of a front that is too large to list, and for each search after it


@dataclass(frozen=True)
class Choice:
    result: Result
    chosen: np.ndarray
    weights: Sequence[float] | None
    best_within: float | None  # with --weights or --goals
    notices: list[str]
    effort: Effort

    def weighing(self) -> Weighing:
        return weighing_for(self.result, self.chosen, self.weights, self.effort)

    def written(self, chosen: np.ndarray | None) -> dict[str, Any] | None:
        """A portfolio as JSON."""
        if chosen is None:
            return None
        return {
            "values": totals_of(self.result, chosen),
            "cost": cost_of(self.result, chosen),
            "items": items_of(chosen),
        }


@dataclass(frozen=True)
class Reply:
    document: dict[str, Any]
    table: Sequence[Sequence[Any]]  # under its header
    sentences: list[str]
    proven: bool


def add_command(commands: Any, name: str, purpose: str, run: Callable[..., int]) -> argparse.ArgumentParser:
    epilog = (
        "The choice is the first portfolio under --weights or --goals, or else the one chosen in a .mokp file. "
        f"--time-limit holds for the front and then for each search, and is {_USUAL_SECONDS} s if not given."
    )
    parser: argparse.ArgumentParser = commands.add_parser(name, help=purpose, epilog=epilog, allow_abbrev=False)
    parser.set_defaults(run=run)
    solve.add_shared(parser)
    parser.add_argument("--format", choices=("table", "json"), default="table")
    return parser


def answer(options: argparse.Namespace, decision: Decision, problem: Problem, ask: Callable[[Choice], Reply]) -> int:
    """Finds the choice, asks the question of it, writes the reply, and gives the exit status."""
    with common.stop_on_interrupt() as stop:
        choice = _choice(options, decision, problem, stop)
        if isinstance(choice, Front):
            return _without_choice(options, choice)
        reply = ask(choice)
    proven = reply.proven and not choice.best_within
    if options.format == "json":
        common.show(json_text(_heading(choice, proven) | reply.document))
        for notice in choice.notices:
            common.say(notice)
    else:
        table = aligned(reply.table) + "\n" if len(reply.table) > 1 else ""
        facts = size_words(choice.result, choice.chosen) + total_words(choice.result, choice.chosen)
        subject = f"The choice: {'; '.join(facts)}."
        common.show(table + _lines([subject, *reply.sentences, *choice.notices]))
    return 0 if proven else common.STOPPED


def weights_written(weighing: Weighing) -> dict[str, Any]:
    return {
        "weights": weighing.weights,
        "weights_derived": weighing.derived,
        "unit_weights": weighing.per_unit.tolist(),
    }


def finite(within: float | None) -> float | None:
    """JSON has no infinity, so a bound that was not proven is null."""
    return within if within is not None and math.isfinite(within) else None


@contextmanager
def progress_bar(unit: str) -> Iterator[Advance | None]:
    if not sys.stderr.isatty():
        yield None
        return
    from tqdm import tqdm

    with tqdm(unit=unit, leave=False, desc="Ctrl-C keeps those done") as bar:

        def advance(done: int, count: int) -> None:
            bar.total = count
            bar.update(done - bar.n)

        yield advance


def _choice(options: argparse.Namespace, decision: Decision, problem: Problem, stop: Event) -> Choice | Front:
    """The front itself, if it holds no portfolio."""
    entry = decision.choice if options.weights is None and options.goals is None else None
    if entry is None and options.weights is None and options.goals is None:
        raise InputError("There is no choice to ask about. Give --weights or --goals, or a .mokp file that holds one.")
    result = None if entry is None or decision.result is None else decision.result.rebound(decision.table)
    if result is None or not len(result.front):
        patience = _USUAL_SECONDS if options.time_limit is None else None
        ranked = solve.solve_and_rank(options, decision.table, problem, stop, patience)
        result = ranked.result
    if not len(result.front):
        return result.front
    stop.clear()
    effort = Effort(_USUAL_SECONDS if options.time_limit is None else options.time_limit, stop, options.threads)
    notices = list(result.front.notices)
    if result.front.status == "partial":
        notices.append("The front is partial, so each criterion's range is that of the portfolios listed.")
    if entry is None:
        if ranked.best_within:
            notices.append("The choice is the best portfolio found, and is not proven the best of all.")
        return Choice(result, result.space.chosen[ranked.order[0]], ranked.weights, ranked.best_within, notices, effort)
    judgement = judge(Decision(decision.table, result, shortlist=decision.shortlist), entry.rows)
    notices.append(f'The choice is "{entry.name}" from the file. {judgement}.')
    ranking = decision.ranking_for(result)
    weights = ranking.weights if ranking.by == "weights" else None
    return Choice(result, result.chosen(entry.rows), weights, None, notices, effort)


def _without_choice(options: argparse.Namespace, front: Front) -> int:
    infeasible = front.status == "infeasible"
    if options.format == "json":
        common.show(
            json_text({"status": front.status, "proven": infeasible, "choice": None, "conflict": front.conflict})
        )
    if infeasible:
        common.say(f"No portfolio meets the rules. These cannot all hold: {listing(front.conflict)}.")
        return common.INFEASIBLE
    common.say("No portfolio was found in the time allowed, so there is no choice to ask about.")
    return common.STOPPED


def _heading(choice: Choice, proven: bool) -> dict[str, Any]:
    problem = choice.result.front.problem
    document: dict[str, Any] = {"proven": proven}
    if choice.notices:
        document["notices"] = choice.notices
    document |= {
        "criteria": [{"name": criterion.name, "sense": criterion.sense} for criterion in problem.criteria],
        "items": problem.items,
        "budget": problem.budget,
        "choice": choice.written(choice.chosen),
    }
    if choice.result.table.id_column is not None:
        document["ids"] = [choice.result.table.ids[row.id] for row in choice.result.rows]
    return document if choice.best_within is None else document | {"best_within": finite(choice.best_within)}


def _lines(sentences: list[str]) -> str:
    """Control characters in names must not reach a terminal."""
    return "".join(aligned([[sentence]]) for sentence in sentences)
