"""A sweep of budgets, in words."""

from decimal import ROUND_CEILING, Decimal
from itertools import pairwise

import numpy as np

from solver.questions.searching import proven_words, weakest
from solver.questions.sweep import BudgetStep, Sweep, step_near
from solver.questions.words import cost_of, effects, items_of, money, points, short_labels, total_name, totals_of
from solver.text.decimals import EXACT, readable
from solver.text.names import counted, listing

_MOST_PROJECTS, _MOST_RULES = 4, 3  # that a sentence names


def budget_words(swept: Sweep, budget: Decimal) -> str:
    """Such as "10% more ($9,900,000)"."""
    amount, own = money(swept.result, budget), swept.budget
    if budget == own:
        return f"The present budget ({amount})"
    if own <= 0:
        return f"A budget of {amount}"
    return f"{readable(abs(budget - own) / own * 100, 3)}% {'more' if budget > own else 'less'} ({amount})"


def step_sentences(swept: Sweep, step: BudgetStep) -> list[str]:
    """The step compared with the best portfolio at the present budget."""
    result, subject, baseline = swept.result, budget_words(swept, step.budget), swept.baseline
    if step.chosen is None and not step.proven:
        return [f"{subject}: no portfolio was found in the time allowed."]
    if step.chosen is None:
        conflict = f" These cannot all hold: {'; '.join(step.obstacles)}." if step.obstacles else ""
        return [f"{subject}: no portfolio meets the rules.{conflict}"]
    spent, apart = cost_of(result, step.chosen), bool((baseline != swept.chosen).any())
    against = "the best at the present budget" if apart else "the choice"
    details = _differences(swept, baseline, step.chosen, f"Against {against}" * apart)
    outcome = "" if details else f" on {against}"
    if step.budget == swept.budget and apart:
        outcome = " on its best portfolio, which is not the choice"
        details = _differences(swept, swept.chosen, baseline, "Against the choice")
    said = [f"{subject} spends {money(result, spent)}{outcome}."]
    if step.obstacles:
        rules = listing([f'"{rule}"' for rule in step.obstacles], _MOST_RULES)
        said.append(
            f"What the other {money(result, EXACT.subtract(step.budget, spent))} could add is barred by {rules}."
        )
    return [" ".join(said + ["It is not proven best."] * (not step.proven)), *details]


def _differences(swept: Sweep, before: np.ndarray, after: np.ndarray, opening: str = "") -> list[str]:
    sides = (("Adds", items_of(after & ~before)), ("Drops", items_of(before & ~after)))
    said = effects(swept.result, before, after)
    said += [f"{verb}: {short_labels(swept.result, items, _MOST_PROJECTS)}" for verb, items in sides if items]
    said = [line if line.endswith((".", "…")) else f"{line}." for line in said]
    if said and opening:
        said[0] = f"{opening}, it {said[0][0].lower()}{said[0][1:]}"
    return said


def _baseline_sentence(swept: Sweep) -> str:
    fault = "was not made on these weights alone"
    if swept.result.space.model.broken(swept.chosen):
        fault = "breaks the budget or a rule"
    elif not swept.weighing.derived:
        fault = "is not the best on the weights set"
    return f"The choice {fault}, so each budget is compared with the best portfolio at the present one."


def _proof_sentence(swept: Sweep) -> str:
    unproven = [step for step in swept.steps if not step.proven]
    if not unproven:
        proven = proven_words(weakest(step.proof for step in swept.steps))
        return f"Each portfolio is the best for its budget on these weights ({proven})."
    said = f"The search ended early at {len(unproven):,} of {counted(len(swept.steps), 'budget')}"
    within = max(step.within for step in unproven)
    if within == np.inf:
        return f"{said}, where better portfolios may exist."
    return f"{said}, where another portfolio may be better by at most {points(within, ROUND_CEILING)} in 100."


def sweep_summary(swept: Sweep) -> list[str]:
    """What is compared, and then what the present budget, about a tenth less and a tenth more would do."""
    present = swept.present if (swept.baseline != swept.chosen).any() else None
    steps = filter(None, [present, step_near(swept, -1), step_near(swept, 1)])
    return [" ".join(sweep_caveats(swept)), *(" ".join(step_sentences(swept, step)) for step in steps)]


def sweep_caveats(swept: Sweep) -> list[str]:
    proven = sorted((step for step in swept.steps if step.proven), key=lambda step: step.budget)
    values = [-np.inf if step.value is None else step.value for step in proven]
    falls = any(later < earlier - 1e-6 for earlier, later in pairwise(values))
    why = "Here more money can buy less, since floors that are shares of the budget rise with it."
    apart = [_baseline_sentence(swept)] if (swept.baseline != swept.chosen).any() else []
    return [*apart, str(swept.weighing), _proof_sentence(swept), *[why] * falls]


def sweep_rows(swept: Sweep) -> list[list[str | Decimal]]:
    """A header, and a row for each budget."""
    result = swept.result
    names = [total_name(result, at) for at in range(result.space.criteria)]
    rows: list[list[str | Decimal]] = [["Budget", "Spent", "Projects", "Value (present = 100)", *names, "Proven"]]
    for step in swept.steps:
        if step.chosen is None or step.value is None:
            rows.append([step.budget, *[""] * (len(names) + 3), "none fits" if step.proven else "none found"])
        else:
            figures = [cost_of(result, step.chosen), Decimal(int(step.chosen.sum())), Decimal(f"{step.value:.1f}")]
            rows.append([step.budget, *figures, *totals_of(result, step.chosen), "yes" if step.proven else "no"])
    return rows
