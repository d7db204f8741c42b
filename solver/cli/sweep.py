"""`mokp sweep`."""

import argparse
from decimal import Decimal
from typing import Any

from solver.cli import asking, reading
from solver.decimals import EXACT
from solver.errors import InputError
from solver.project.budget import changed_budget
from solver.project.cells import any_reading
from solver.project.table import Project
from solver.questions.sweep import NO_BUDGET, budgets_around, share_of, sweep, sweep_rows, sweep_summary


def add_to(commands: Any) -> None:
    parser = asking.add_command(commands, "sweep", "say what other budgets would buy", run)
    meaning = "amounts, or shares of the budget such as 80%%; default: 50%% to 150%% in steps of 5%%"
    parser.add_argument("--budgets", metavar="A,B,...", help=meaning)


def run(options: argparse.Namespace) -> int:
    work, problem = reading.read(options)
    budgets = (
        [_budget(text, work.project) for text in options.budgets.split(",")] if options.budgets is not None else []
    )
    if work.project.cost_column is None:
        raise InputError("There is no cost column, so there is no budget to vary. Name one with --cost.")
    if not budgets and problem.budget is None:
        raise InputError(f"{NO_BUDGET} Or give amounts with --budgets.")
    return asking.answer(options, work, problem, lambda choice: _reply(choice, budgets))


def _budget(text: str, project: Project) -> Decimal:
    text, own = text.strip(), project.budget_amount
    number = changed_budget(text, own, "point") if text.startswith(("+", "-")) else None
    if number is not None:
        return number
    number = any_reading(text)
    if number is None or (text.startswith("0") and text[1:2].isdigit()):
        raise InputError(
            f'--budgets: "{text}" is not a budget. Write 80%,100%,1200000, with no commas inside a number.'
        )
    if "%" not in text:
        return number
    if own is None:
        raise InputError(f'--budgets: there is no overall budget for "{text}" to be a share of. Give amounts.')
    return share_of(own, number.scaleb(2, EXACT))


def _reply(choice: asking.Choice, budgets: list[Decimal]) -> asking.Reply:
    weighing = choice.weighing()
    with asking.progress_bar(" budgets") as progress:
        asked = budgets or budgets_around(choice.result)
        swept = sweep(choice.result, choice.chosen, weighing, asked, choice.effort, progress)
    steps = [
        {"budget": s.budget, "portfolio": choice.written(s.chosen), "proof": s.proof, "within": asking.finite(s.within)}
        for s in swept.steps
    ]
    document = asking.weights_written(weighing) | {"steps": steps, "funding_order": swept.funding_order()}
    return asking.Reply(document, sweep_rows(swept), sweep_summary(swept), all(step.proven for step in swept.steps))
