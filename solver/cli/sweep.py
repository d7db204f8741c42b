"""`mokp sweep`."""

import argparse
from decimal import Decimal
from typing import Any

from solver.choice.choice import Choice
from solver.cli import deciding, modelling, progress, questions
from solver.errors import InputError
from solver.exporting.json_out import changes_json, portfolio_json
from solver.importing.reader import naming
from solver.questions import sweep_words
from solver.questions.easing import ease_each_cap
from solver.questions.steering import steering_for
from solver.questions.sweep import NO_BUDGET, BudgetStep, Sweep, amounts_around, sweep
from solver.search.optimum import Effort
from solver.table.budget import Cap, budget_cap, find_cap
from solver.table.table import Table
from solver.text.amounts import read_relative


def add_to(commands: Any) -> None:
    add = questions.add_command(commands, "sweep", "say what other budgets would buy", run).add_argument
    add("--budgets", metavar="A,B,...", help="amounts, or shares such as 80%%; default: 50%% to 150%% in steps of 5%%")
    add("--vary", metavar="NAME", help="a fund or a capped column, in place of the budget; says which cap binds most")
    add("--nested", action="store_true", help="a reserve list and a cut list: each step only adds, or only drops")


def run(options: argparse.Namespace) -> int:
    decision = deciding.read(options)
    table = decision.table
    cap = _cap(table, options.vary)
    amounts = [] if options.budgets is None else [_amount(text, table, cap) for text in options.budgets.split(",")]
    if cap.is_budget and table.cost_column is None:
        raise InputError("There is no cost column, so there is no budget to vary. Name one with --cost.")
    if not amounts and cap.amount is None:
        raise InputError(f"{NO_BUDGET} Or give amounts with --budgets.")
    return questions.answer(options, decision, lambda choice, effort: _reply(options, choice, amounts, effort))


def _cap(table: Table, name: str | None) -> Cap:
    with naming("--vary"):
        return budget_cap(table) if name is None else find_cap(table, name)


def _amount(text: str, table: Table, cap: Cap) -> Decimal:
    text = text.strip()
    with naming("--budgets"):
        if not text or (text.startswith("0") and text[1:2].isdigit()):
            raise InputError(f'"{text}" is not a budget. Write 80%,100%,1200000, with no commas inside a number.')
        return read_relative(text, cap.amount, cap.unit, modelling.mark_of(table))


def _reply(options: argparse.Namespace, choice: Choice, amounts: list[Decimal], effort: Effort) -> questions.Reply:
    steering, cap = steering_for(choice, effort), _cap(choice.result.table, options.vary)
    with progress.of_steps(" amounts") as advance:
        swept = sweep(steering, amounts or amounts_around(cap), effort, advance, cap=cap, nested=options.nested)
    document = questions.weights_written(steering.weighing) | {
        "steered_by": steering.by,
        "present": None if swept.present is None else _written(swept, swept.present),
        "steps": [_written(swept, step) for step in swept.steps],
        "funding_order": swept.funding_order(),
    }
    said = sweep_words.sweep_summary(swept)
    if options.nested:
        document |= {
            key: [item for _, moved in swept.listed(side) for item in moved]
            for key, side in (("reserve", 1), ("cuts", -1))
        }
        said = [*sweep_words.list_sentences(swept), *said]
    if options.vary is not None:
        easings = ease_each_cap(steering, effort)
        document["vary"] = cap.name
        document["caps"] = [
            {"name": e.cap.name, "amount": e.cap.amount, "eased_to": e.step.amount, "gain": e.gain} for e in easings
        ]
        said.append(sweep_words.easing_sentence(steering, easings))
    return questions.Reply(document, sweep_words.sweep_rows(swept), said, swept.proven)


def _written(swept: Sweep, step: BudgetStep) -> dict[str, Any]:
    return {
        "budget": step.budget,
        "amount": step.amount,
        "portfolio": portfolio_json(swept.result, step.chosen),
        **changes_json(swept.result, swept.chosen, step.chosen),
        "proof": step.proof,
        "within": questions.finite(step.within),
        "conflict" if step.chosen is None else "held_back_by": step.obstacles,
    }
