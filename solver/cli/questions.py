"""What the questions about a choice share: their flags, finding the choice, and writing the answer."""

import argparse
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from solver.choice.choice import Choice
from solver.cli import common, deciding
from solver.errors import InputError
from solver.exporting.blocks import Amount, places_of
from solver.exporting.json_out import choice_keys, problem_keys
from solver.exporting.text_out import aligned, json_text
from solver.front import Front
from solver.questions.weighing import Weighing
from solver.questions.words import size_words, total_words
from solver.search.optimum import Effort
from solver.session import on_demand
from solver.session.decision import Decision
from solver.session.session import Session
from solver.text.names import listing
from solver.text.units import NO_UNIT


@dataclass(frozen=True)
class Reply:
    document: dict[str, Any]
    table: Sequence[Sequence[Any]]  # under its header
    sentences: list[str]
    proven: bool


def add_command(
    commands: Any, name: str, purpose: str, run: Callable[..., int], formats: bool = True
) -> argparse.ArgumentParser:
    epilog = (
        "The choice is the plan in --choice, the first under --weights or --goals, or the one saved in a .mokp file. "
        f"--time-limit holds for the front and then for each search, and is {deciding.USUAL_SECONDS} s if not given."
    )
    parser: argparse.ArgumentParser = commands.add_parser(name, help=purpose, epilog=epilog, allow_abbrev=False)
    parser.set_defaults(run=run)
    deciding.add_to(parser)
    if formats:
        parser.add_argument("--format", choices=("table", "json"), default="table")
    return parser


def with_choice(
    options: argparse.Namespace,
    decision: Decision,
    use: Callable[[Decision, Choice, Effort], int],
    without_plan: dict[str, Any] | None = None,
) -> int:
    """Solves if need be, and gives the exit status: that of `use`, unless no plan fits.

    The JSON then has the keys of `without_plan` too.
    """
    if not deciding.has_choice(decision):
        raise InputError(
            "There is no choice to ask about. Give --weights, --goals or --choice, or a .mokp file that holds one."
        )
    with common.stop_on_interrupt() as stop:
        decision = deciding.solved(options, Session.of(decision), stop).decision
        assert decision.result is not None
        if decision.choice is None or not len(decision.result.front):
            return _without_choice(options, decision.result.front, without_plan or {})
        return use(decision, decision.choice, deciding.effort_of(options, stop))


def answer(
    options: argparse.Namespace,
    decision: Decision,
    ask: Callable[[Choice, Effort], Reply],
    without_plan: dict[str, Any] | None = None,
) -> int:
    """Asks the question of the choice, and writes the reply."""

    def use(decision: Decision, choice: Choice, effort: Effort) -> int:
        reply, result = ask(choice, effort), choice.result
        within = on_demand.best_within(decision) if deciding.is_ranked(options) and options.choice is None else None
        notices = [*filter(None, [choice.warning]), *result.front.notices]
        notices += ["The choice is the best plan found, and is not proven the best of all."] * bool(within)
        proven = reply.proven and not within
        if options.format == "json":
            heading = {"notices": notices} if notices else {}
            ranked = {} if within is None else {"best_within": finite(within)}
            document = heading | {"proven": proven} | problem_keys(result) | choice_keys(choice) | ranked
            if result.table.id_column is not None:
                document["ids"] = [result.table.ids[row.id] for row in result.rows]
            common.show(json_text(document | reply.document))
            for notice in notices:
                common.say(notice)
        else:
            facts = size_words(result, choice.chosen) + total_words(result, choice.chosen)
            table = "\n" + aligned(_with_even_decimals(reply.table)) if len(reply.table) > 1 else ""
            subject = f'The choice, "{choice.entry.name}": {"; ".join(facts)}.'
            common.show(lines([*notices, subject, *reply.sentences]) + table)
        return 0 if proven else common.STOPPED

    return with_choice(options, decision, use, without_plan)


def _with_even_decimals(rows: Sequence[Sequence[Any]]) -> list[list[Any]]:
    columns = ([cell for cell in column if isinstance(cell, Decimal)] for column in zip(*rows, strict=True))
    places = [places_of(numbers, NO_UNIT) for numbers in columns]
    return [
        [
            Amount(cell, NO_UNIT, own) if isinstance(cell, Decimal) else cell
            for cell, own in zip(row, places, strict=True)
        ]
        for row in rows
    ]


def weights_written(weighing: Weighing) -> dict[str, Any]:
    return {
        "weights": weighing.weights,
        "weights_derived": weighing.derived,
        "unit_weights": weighing.per_unit.tolist(),
    }


def finite(within: float | None) -> float | None:
    """JSON has no infinity, so a bound that was not proven is null."""
    return within if within is not None and math.isfinite(within) else None


def _without_choice(options: argparse.Namespace, front: Front, more: dict[str, Any]) -> int:
    infeasible = front.status == "infeasible"
    if getattr(options, "format", None) == "json":
        document = {"status": front.status, "proven": infeasible, "choice": None, "conflict": front.conflict}
        common.show(json_text(document | more))
    if infeasible:
        common.say(f"No plan meets the rules. These cannot all hold: {listing(front.conflict)}.")
        return common.INFEASIBLE
    common.say("No plan was found in the time allowed, so there is no choice to ask about.")
    return common.STOPPED


def lines(sentences: Sequence[str]) -> str:
    """Control characters in names must not reach a terminal."""
    return "".join(aligned([[sentence]]) for sentence in sentences if sentence)
