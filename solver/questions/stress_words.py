"""How sure a choice is, in words."""

from decimal import ROUND_CEILING

from solver.questions.searching import proven_words
from solver.questions.stress import OUT, SAFE, Stress
from solver.questions.words import POINTS, brief_names, points
from solver.text.amounts import percent, whole_percent
from solver.text.names import counted

NOTHING_VARIED = (
    "Nothing was varied, so this says nothing about how sure the choice is. Say how far the numbers may be off."
)
_MISSED, _DOUBTFUL = "Safe, yet not funded", "Out, yet funded"


def verdicts(test: Stress) -> dict[str, list[int]]:
    """The items under each verdict that has any. What there is to discuss comes first."""
    if not test.assumptions.vary:
        return {}
    groups, chosen = test.groups(), test.chosen
    titled = {
        _MISSED: [item for item in groups["safe"] if not chosen[item]],
        _DOUBTFUL: [item for item in groups["out"] if chosen[item]],
        "Borderline": groups["borderline"],
        "Safe": [item for item in groups["safe"] if chosen[item]],
        "Out": [item for item in groups["out"] if not chosen[item]],
    }
    return {title: items for title, items in titled.items() if items}


def headline(test: Stress) -> str:
    """For a reader who sees nothing else of it."""
    if not test.assumptions.vary:
        return NOTHING_VARIED
    kept = f"{len(verdicts(test).get('Safe', ())):,} of the {counted(test.result.count(test.chosen), 'funded project')}"
    runs = f"In a simulation of {counted(test.tally.runs, 'run')}, each of which {test.assumptions}"
    return " ".join([f"{runs}, {kept} kept their place at least {SAFE:.0%} of the time.", *_doubts(test)])


def findings(test: Stress) -> list[str]:
    if not test.assumptions.vary:
        return [NOTHING_VARIED]
    counts, tally = {name: len(items) for name, items in test.groups().items()}, test.tally
    said = [
        f"Safe (funded in at least {SAFE:.0%} of runs): {counts['safe']:,}. Borderline: {counts['borderline']:,}. "
        f"Out ({OUT:.0%} or fewer): {counts['out']:,}.",
        *_doubts(test),
        _hindsight(test),
    ]
    if none := tally.without_portfolio:
        said.append(f"In {counted(none, 'run')} no plan was found that meets the rules, so nothing was funded.")
    return said


def _doubts(test: Stress) -> list[str]:
    result, tally, titled, said = test.result, test.tally, verdicts(test), []
    if _MISSED in titled:
        said.append(f"Nearly every run funds {brief_names(result, titled[_MISSED])}, which the choice leaves out.")
    if _DOUBTFUL in titled:
        said.append(f"Hardly any run funds {brief_names(result, titled[_DOUBTFUL])}, which the choice does.")
    if tally.over_budget_share or test.assumptions.costs:
        highest = result.table.unit(result.table.cost_column).show(tally.highest_cost, digits=4)
        share = whole_percent(tally.over_budget_share)
        said.append(f"The choice overruns the budget or another cap in {share} of runs, and costs {highest} at worst.")
    if tally.infeasible_share > tally.over_budget_share:
        said.append(f"The choice breaks one rule or another in {whole_percent(tally.infeasible_share)} of runs.")
    return said


def _hindsight(test: Stress) -> str:
    """A share of the value is easier to grasp than points, but means little where some criteria count against it."""
    tally, value = test.tally, test.weighing.value(test.chosen)
    if not tally.worst_regret:
        return "In no run was a plan found that does better than the choice."
    by_value = value > 0 and (test.result.space.model.signs > 0).all()

    def lead(regret: float) -> str:
        return f"{percent(regret / value) if by_value else points(regret)} higher" if regret else "no higher"

    said = (
        f"With hindsight, the best plan scores {lead(tally.median_regret)} than the choice in a typical run, "
        f"and {lead(tally.worst_regret)} at most."
    )
    if tally.given_regret:
        said += f" Even with no number moved it scores {lead(tally.given_regret)}, and that much is taken as accepted."
    return said if by_value else f"{said} {POINTS}"


def caveats(test: Stress) -> list[str]:
    """What the figures rest on."""
    if not test.assumptions.vary:
        return []
    tally, asked = test.tally, test.assumptions.runs
    runs = counted(asked, "run") if tally.runs == asked else f"{tally.runs:,} of {asked:,} runs, after a stop"
    basis = (
        f"This is a simulation, and only as good as its assumptions ({runs}; draw {test.assumptions.seed}): "
        f"a run {test.assumptions}."
    )
    if test.result.table.cost_column is None:
        basis += " There is no cost column, so no cost is moved."
    proof = f"Each run's best is {proven_words(tally.proof)}."
    if tally.unproven:
        by = "" if tally.within is None else f", by at most {points(tally.within, ROUND_CEILING)} in 100"
        proof = f"In {counted(tally.unproven, 'run')} the search ended early, and its best may be beaten{by}."
    return [basis, proof, str(test.weighing)]
