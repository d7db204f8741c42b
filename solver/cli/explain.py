"""`mokp explain`."""

import argparse
from typing import Any

from solver.cli import questions, reading
from solver.questions.explain import explain, sentences
from solver.questions.words import items_of


def add_to(commands: Any) -> None:
    parser = questions.add_command(commands, "explain", "say why a project is funded or not", run)
    parser.add_argument("project", metavar="PROJECT", help="its name or id")


def run(options: argparse.Namespace) -> int:
    decision, problem = reading.read(options)
    item = decision.table.item_at[decision.table.find_row(options.project)]
    return questions.answer(options, decision, problem, lambda choice: _reply(choice, item))


def _reply(choice: questions.Choice, item: int) -> questions.Reply:
    result, chosen = choice.result, choice.chosen
    answer = explain(result, chosen, item, choice.effort)
    even, alternative = answer.break_even, answer.alternative
    document: dict[str, Any] = {
        "project": item,
        "funded": answer.funded,
        "alternative": choice.written(alternative),
        "alternative_proof": answer.proof,
        "alternative_within": questions.finite(answer.within),
        "shortfall": answer.shortfall,
        "tied": answer.tied,
    }
    if alternative is None:
        document["conflict"] = answer.conflict
    document["break_even_cost"] = None if even is None else even.cost
    if even is not None:
        document |= {"break_even_portfolio": choice.written(even.chosen), "break_even_proof": even.proof}
        if even.proof == "open":
            document["break_even_at_most"] = even.at_most
    table: list[list[Any]] = [["Change", "Cost", "Project"]]
    if alternative is not None:
        for change, moved in (("add", alternative & ~chosen), ("drop", chosen & ~alternative)):
            table += [[change, result.front.problem.costs[each], result.labels[each]] for each in items_of(moved)]
    return questions.Reply(document, table, sentences(answer), answer.proven)
