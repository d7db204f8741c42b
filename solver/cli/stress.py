"""`mokp stress`."""

import argparse
from typing import Any

from solver.choice.choice import Choice
from solver.cli import common, deciding, progress, questions
from solver.errors import InputError
from solver.questions.stress import Assumptions, stress
from solver.questions.stress_words import NOTHING_VARIED, caveats, findings, verdicts
from solver.questions.weighing import weighing_for
from solver.search.optimum import Effort
from solver.text.amounts import read_share, whole_percent


def add_to(commands: Any) -> None:
    parser = questions.add_command(commands, "stress", "say how sure the choice is when numbers may be off", run)
    add = parser.add_argument_group("how far each number may be off, either way (default: 0%)").add_argument
    for flag in ("--scores", "--costs", "--weight-spread"):
        add(flag, type=_spread, default=0.0, metavar="N%")
    parser.add_argument(
        "--runs", type=common.positive_whole, default=Assumptions.runs, metavar="N", help="default: 200"
    )
    parser.add_argument("--seed", type=common.whole, default=Assumptions.seed, metavar="N", help="default: 1")


def run(options: argparse.Namespace) -> int:
    assumptions = Assumptions(options.scores, options.costs, options.weight_spread, options.runs, options.seed)
    return questions.answer(options, deciding.read(options), lambda choice, effort: _reply(choice, assumptions, effort))


def _spread(text: str) -> float:
    try:
        return float(read_share(text))
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error).removesuffix(".")) from None


def _reply(choice: Choice, assumptions: Assumptions, effort: Effort) -> questions.Reply:
    weighing = weighing_for(choice.result, choice.chosen, choice.weights, effort)
    with progress.of_steps(" runs") as advance:
        test = stress(choice.result, choice.chosen, weighing, assumptions, effort, advance)
    if test is None:
        raise KeyboardInterrupt
    tally, assumptions = test.tally, test.assumptions
    document = questions.weights_written(weighing) | {
        "spreads": {"scores": assumptions.scores, "costs": assumptions.costs, "weights": assumptions.weights},
        "varied": assumptions.vary,
        "seed": assumptions.seed,
        "runs": tally.runs,
        "unproven_runs": tally.unproven,
        "runs_without_portfolio": tally.without_portfolio,
        "proof": tally.proof,
        "funded_share": test.funded_share.tolist(),
        **test.groups(),
        "over_budget_share": tally.over_budget_share,
        "highest_cost": tally.highest_cost,
        "infeasible_share": tally.infeasible_share,
        "regret": {"median": tally.median_regret, "worst": tally.worst_regret, "as_given": tally.given_regret},
    }
    table = [["Verdict", "Runs that fund it", "In the choice", "Project"]]
    for name, items in verdicts(test).items():
        for item in items:
            funded = "yes" if choice.chosen[item] else "no"
            table.append([name, whole_percent(test.funded_share[item]), funded, choice.result.labels[item]])
    if not assumptions.vary:
        document["message"] = NOTHING_VARIED
        common.say("Give --scores, --costs or --weight-spread, such as --costs 10%. Without one, nothing was varied.")
    proven = tally.proof != "open" and tally.runs == assumptions.runs
    return questions.Reply(document, table, [*findings(test), *caveats(test)], proven)
