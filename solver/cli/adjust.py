"""`mokp adjust`."""

import argparse
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from solver.choice.choice import Choice
from solver.choice.judgement import broken_rules
from solver.cli import common, deciding, questions
from solver.errors import InputError
from solver.exporting.json_out import changes_json, portfolio_json
from solver.importing.reader import naming
from solver.questions import adjust_words
from solver.questions.adjust import USUAL_CHANGES, Adjustment, Proposal, adjust, as_edited, with_any_changes
from solver.search.optimum import Effort
from solver.session import shortlist
from solver.table.funding import Tick
from solver.table.table import Table

_MOST_MOVES = 12  # that a line names


def add_to(commands: Any) -> None:
    purpose = "put projects in or out, and make the plan fit again"
    add = questions.add_command(commands, "adjust", purpose, run).add_argument
    add("--add", action="append", default=[], metavar="PROJECT", help="its name or id; repeatable")
    add("--drop", action="append", default=[], metavar="PROJECT", help="repeatable")
    add("--changes", type=common.whole, default=USUAL_CHANGES, metavar="N", help="the most other changes; default: 5")


def run(options: argparse.Namespace) -> int:
    decision = deciding.read(options)
    table = decision.table
    added, dropped = _rows(table, "--add", options.add), _rows(table, "--drop", options.drop)
    if both := [row for row in added if row in dropped]:
        raise InputError(f'"{table.label(both[0])}" is both added and dropped. Give it to one of --add and --drop.')
    if deciding.has_choice(decision) and not deciding.is_ranked(options) and decision.choice is not None:
        # The plan that the file showed is the one to adjust, even where a new budget would select another.
        decision = replace(decision, shortlist=shortlist.with_marked(decision))
    ticks = [*map(Tick, added), *(Tick(row, funded=False) for row in dropped)]
    ask = partial(_reply, ticks=ticks, most=options.changes, in_words=options.format == "table")
    return questions.answer(options, decision, ask, without_plan={"proposals": []})


def _rows(table: Table, flag: str, names: list[str]) -> list[int]:
    with naming(flag):
        return list(dict.fromkeys(map(table.find_row, names)))


def _reply(choice: Choice, effort: Effort, ticks: list[Tick], most: int, in_words: bool) -> questions.Reply:
    result, ticked = choice.result, as_edited(choice.result, choice.chosen, ticks)
    earlier = [tick for tick in choice.entry.ticks if all(tick.row != new.row for new in ticks)]
    *_, answer = adjust(result, choice.chosen, ticked, [*earlier, *ticks], most, effort)
    edited = _with_funds_moved(answer)
    broken = broken_rules(result, edited)
    document: dict[str, Any] = {
        "as_edited": (portfolio_json(result, edited) or {}) | {"feasible": not broken, "broken": broken},
        "proposals": list(proposals_json(answer)),
    }
    if answer.conflict is not None:
        document["conflict"] = answer.conflict
    said = _sentences(answer, bool(ticks), with_any_changes(answer, effort)) if in_words else []
    return questions.Reply(document, [], said, answer.proven)


def _with_funds_moved(answer: Adjustment) -> np.ndarray:
    """A move between funds is no change, so the edited plan fits if such moves are all that it needs."""
    result, edited = answer.result, answer.result.funding_of(answer.edited)
    same = (each.chosen for each in answer.proposals if not result.funding_of(each.chosen).changes_from(edited))
    return next(same, answer.edited)


def _sentences(answer: Adjustment, is_edited: bool, afresh: Proposal | None) -> list[str]:
    result, said = answer.result, []
    if is_edited:
        said.append(f"As edited: {adjust_words.effect_words(result, answer.goal, answer.edited)}.")
    if is_edited or not broken_rules(result, answer.edited):  # or else the choice's warning has said it
        said.append(adjust_words.state_sentence(answer))
    offered = [each for each in (*answer.proposals, afresh) if each and (each.chosen != answer.edited).any()]
    if offered:
        said.append("Proposals, each with what it loses and gains against the choice:")
    for each in offered:
        moves = adjust_words.moves_sentence(result, answer.edited, each.chosen, _MOST_MOVES)
        effect = adjust_words.effect_words(result, answer.goal, each.chosen)
        title = adjust_words.changes_words(each.changes) + ", planning afresh" * (each is afresh)
        said.append(f"  {title}: {moves}. {effect}. {adjust_words.doubt(each)}")
    return [*said, adjust_words.outcome_sentence(answer)]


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
