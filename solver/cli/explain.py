"""`mokp explain`."""

import argparse
from typing import Any

import numpy as np

from solver.choice.choice import Choice
from solver.choice.result import Result
from solver.cli import deciding, questions
from solver.cli.adjust import proposals_json
from solver.exporting.json_out import portfolio_json
from solver.questions.explain import explain
from solver.questions.explain_words import sentences
from solver.search.optimum import Effort
from solver.table.way_words import way_label


def add_to(commands: Any) -> None:
    parser = questions.add_command(commands, "explain", "say why a project is funded or not", run)
    parser.add_argument("project", metavar="PROJECT", help="its name or id")


def run(options: argparse.Namespace) -> int:
    decision = deciding.read(options)
    item = decision.table.item_at[decision.table.find_row(options.project)]
    return questions.answer(options, decision, lambda choice, effort: _reply(choice, item, effort))


def _reply(choice: Choice, item: int, effort: Effort) -> questions.Reply:
    result, chosen = choice.result, choice.chosen
    answer = explain(result, chosen, item, effort, ticks=choice.entry.ticks)
    even, alternative = answer.break_even, answer.alternative
    document: dict[str, Any] = {
        "project": item,
        "funded": answer.funded,
        "alternative": portfolio_json(result, alternative),
        "alternative_proof": answer.proof,
        "alternative_within": questions.finite(answer.within),
        "shortfall": answer.shortfall,
        "tied": answer.tied,
        "reason": answer.reason or None,
        "fewest_changes": next(proposals_json(answer.fewest), None) if answer.fewest else None,
    }
    if alternative is None:
        document["conflict"] = answer.conflict
    document["break_even_cost"] = None if even is None else even.cost
    if even is not None:
        document |= {"break_even_portfolio": portfolio_json(result, even.chosen), "break_even_proof": even.proof}
        if even.proof == "open":
            document["break_even_at_most"] = even.at_most
    table = [] if alternative is None else _moves(result, chosen, alternative)
    return questions.Reply(document, table, sentences(answer), answer.proven)


def _moves(result: Result, before: np.ndarray, after: np.ndarray) -> list[list[Any]]:
    old, new = result.funding_of(before), result.funding_of(after)
    rows: list[list[Any]] = []
    for row in new.changes_from(old):
        item = result.item_of(row, new.get(row) or old[row])
        change = "add" if row not in old else "drop" if row not in new else "change"
        cost = result.table.ways.totals(result.table.cost_column)[item]
        rows.append([change, cost, way_label(result.table, item)])
    return [["Change", "Cost", "Project"], *sorted(rows, key=lambda cells: cells[0])]
