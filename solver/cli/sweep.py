"""`mokp sweep`."""

import argparse
from decimal import Decimal
from typing import Any

from solver.cli import questions, reading
from solver.errors import InputError
from solver.questions.sweep import NO_BUDGET, BudgetStep, budgets_around, read_budget, sweep
from solver.questions.sweep_words import sweep_rows, sweep_summary
from solver.table.table import Table


def add_to(commands: Any) -> None:
    parser = questions.add_command(commands, "sweep", "say what other budgets would buy", run)
    meaning = "amounts, or shares of the budget such as 80%%; default: 50%% to 150%% in steps of 5%%"
    parser.add_argument("--budgets", metavar="A,B,...", help=meaning)


def run(options: argparse.Namespace) -> int:
    decision, problem = reading.read(options)
    budgets = (
        [_budget(text, decision.table) for text in options.budgets.split(",")] if options.budgets is not None else []
    )
    if decision.table.cost_column is None:
        raise InputError("There is no cost column, so there is no budget to vary. Name one with --cost.")
    if not budgets and problem.budget is None:
        raise InputError(f"{NO_BUDGET} Or give amounts with --budgets.")
    return questions.answer(options, decision, problem, lambda choice: _reply(choice, budgets))


def _budget(text: str, table: Table) -> Decimal:
    text = text.strip()
    if text.startswith("0") and text[1:2].isdigit():
        raise InputError(
            f'--budgets: "{text}" is not a budget. Write 80%,100%,1200000, with no commas inside a number.'
        )
    try:
        return read_budget(text, table, "point")
    except InputError as error:
        raise InputError(f"--budgets: {error}") from None


def _reply(choice: questions.Choice, budgets: list[Decimal]) -> questions.Reply:
    weighing = choice.weighing()
    with questions.progress_bar(" budgets") as progress:
        asked = budgets or budgets_around(choice.result)
        swept = sweep(choice.result, choice.chosen, weighing, asked, choice.effort, progress)
    document = questions.weights_written(weighing) | {
        "present": None if swept.present is None else _written(choice, swept.present),
        "steps": [_written(choice, step) for step in swept.steps],
        "funding_order": swept.funding_order(),
    }
    return questions.Reply(document, sweep_rows(swept), sweep_summary(swept), swept.proven)


def _written(choice: questions.Choice, step: BudgetStep) -> dict[str, Any]:
    return {
        "budget": step.budget,
        "portfolio": choice.written(step.chosen),
        "proof": step.proof,
        "within": questions.finite(step.within),
        "conflict" if step.chosen is None else "held_back_by": step.obstacles,
    }
