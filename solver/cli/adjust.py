"""`mokp adjust`."""

import argparse
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from solver.choice.choice import Choice
from solver.choice.judgement import broken_rules
from solver.cli import common, deciding, questions
from solver.errors import InputError
from solver.exporting.json_out import changes_json, portfolio_json
from solver.questions import adjust_words
from solver.questions.adjust import USUAL_CHANGES, Adjustment, adjust, as_edited
from solver.search.optimum import Effort
from solver.session import shortlist
from solver.table.funding import Tick


def add_to(commands: Any) -> None:
    add = questions.add_command(
        commands, "adjust", "put projects in or out, and make the plan fit again", run
    ).add_argument
    add("--add", action="append", default=[], metavar="PROJECT", help="its name or id; repeatable")
    add("--drop", action="append", default=[], metavar="PROJECT", help="repeatable")
    add("--changes", type=common.whole, default=USUAL_CHANGES, metavar="N", help="the most other changes; default: 5")


def run(options: argparse.Namespace) -> int:
    decision = deciding.read(options)
    table = decision.table
    added, dropped = (list(dict.fromkeys(map(table.find_row, names))) for names in (options.add, options.drop))
    if both := [row for row in added if row in dropped]:
        raise InputError(f'"{table.label(both[0])}" is both added and dropped. Give it to one of --add and --drop.')
    if deciding.has_choice(decision) and not deciding.is_ranked(options) and decision.choice is not None:
        # The plan that the file showed is the one to adjust, even where a new budget would select another.
        decision = replace(decision, shortlist=shortlist.with_marked(decision))
    ticks = [*map(Tick, added), *(Tick(row, funded=False) for row in dropped)]
    return questions.answer(options, decision, lambda choice, effort: _reply(choice, ticks, options.changes, effort))


def _reply(choice: Choice, ticks: list[Tick], most: int, effort: Effort) -> questions.Reply:
    result, edited = choice.result, as_edited(choice.result, choice.chosen, ticks)
    *_, answer = adjust(result, choice.chosen, edited, ticks, most, effort)
    broken = broken_rules(result, edited)
    document: dict[str, Any] = {
        "as_edited": (portfolio_json(result, edited) or {}) | {"feasible": not broken, "broken": broken},
        "proposals": list(proposals_json(answer)),
    }
    if answer.conflict is not None:
        document["conflict"] = answer.conflict
    said = [f"As edited: {adjust_words.effect_words(result, choice.chosen, edited)}."] * bool(ticks)
    said += [adjust_words.state_sentence(answer)] * bool(ticks or not broken)
    for proposal in (each for each in answer.proposals if (each.chosen != edited).any()):
        moves = adjust_words.moves_sentence(result, edited, proposal.chosen, most=None)
        effect = adjust_words.effect_words(result, choice.chosen, proposal.chosen)
        said.append(
            f"{adjust_words.changes_words(proposal.changes)}: {moves}. {effect}. {adjust_words.doubt(proposal)}"
        )
    return questions.Reply(document, [], [*said, adjust_words.outcome_sentence(answer)], answer.proven)


def proposals_json(answer: Adjustment) -> Iterator[dict[str, Any]]:
    for proposal in (each for each in answer.proposals if each.falls_less_short):
        yield {
            "portfolio": portfolio_json(answer.result, proposal.chosen),
            **changes_json(answer.result, answer.edited, proposal.chosen),
            "changes": proposal.changes,
            "shortfall": proposal.shortfall,
            "proof": proposal.proof,
            "within": questions.finite(proposal.within),
        }
