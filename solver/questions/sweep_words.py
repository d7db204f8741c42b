"""A sweep of budgets, in words."""

from collections.abc import Sequence
from decimal import Decimal
from itertools import pairwise

import numpy as np

from solver.questions.adjust_words import capital, effect_words
from solver.questions.easing import Easing
from solver.questions.searching import proven_words, weakest
from solver.questions.steering import Steering
from solver.questions.sweep import BudgetStep, Sweep
from solver.questions.weighing import TIE
from solver.questions.words import OF_THE_RANGE, effects, short_labels, total_name
from solver.text.amounts import percent, percent_at_most
from solver.text.decimals import EXACT
from solver.text.names import counted, listing

_MOST_PROJECTS, _MOST_RULES = 4, 3  # that a sentence names


def amount_words(swept: Sweep, amount: Decimal) -> str:
    """Such as "10% more ($9,900,000)"."""
    shown, own, cap = swept.cap.unit.show(amount), swept.amount, swept.cap
    if amount == own:
        return f"The present {'budget' if cap.is_budget else 'amount'} ({shown})"
    if own <= 0:
        return f"A budget of {shown}" if cap.is_budget else f"{capital(cap.title)} at {shown}"
    where = "" if cap.is_budget else f" for {cap.title}"
    return f"{percent(abs(amount - own) / own, digits=3)} {'more' if amount > own else 'less'}{where} ({shown})"


def step_sentences(swept: Sweep, step: BudgetStep) -> list[str]:
    """The step compared with the choice."""
    result, subject = swept.result, amount_words(swept, step.amount)
    if step.chosen is None and not step.proven:
        return [f"{subject}: no plan was found in the time allowed."]
    if step.chosen is None:
        conflict = f" These cannot all hold: {'; '.join(step.obstacles)}." if step.obstacles else ""
        return [f"{subject}: no plan {'that only adds or only drops ' * swept.nested}meets the rules.{conflict}"]
    spent, details = result.cost_of(step.chosen), _differences(swept, step.chosen)
    said = [f"{subject} spends {result.money(spent)}{'' if details else ' on the same plan'}."]
    if step.obstacles and step.budget is not None and not swept.nested:
        rules = listing([f'"{rule}"' for rule in step.obstacles], 1 if result.table.funds else _MOST_RULES)
        unspent = result.money(EXACT.subtract(step.budget, spent))
        said.append(f"What the other {unspent} could add is barred by {rules}.")
    return [" ".join(said + ["It is not proven best."] * (not step.proven)), *details]


def _differences(swept: Sweep, after: np.ndarray) -> list[str]:
    result, before = swept.result, swept.chosen
    old, new = result.funding_of(before), result.funding_of(after)
    altered = [result.item_at[row] for row in new.changes_from(old) if row in old and row in new]
    sides = {
        "Adds": result.projects_in(after & ~before),
        "Drops": result.projects_in(before & ~after),
        "Another start or level": altered,
    }
    said = effects(result, before, after)
    said += [f"{verb}: {short_labels(result, items, _MOST_PROJECTS)}" for verb, items in sides.items() if items]
    return [line if line.endswith((".", "…")) else f"{line}." for line in said]


def steering_sentence(steering: Steering) -> str:
    if steering.by == "weights":
        return str(steering.weighing)
    return "Each plan keeps the balance of the chosen one: it gains most, or loses least, on its weakest criterion."


def _proof_sentence(swept: Sweep) -> str:
    unproven = [step for step in swept.steps if not step.proven]
    if not unproven:
        among = " that only adds to the step before, or only drops from it" * swept.nested
        proof = proven_words(weakest(step.proof for step in swept.steps))
        return f"For each amount, this is the best plan{among} ({proof})."
    said = f"The search ended early at {len(unproven):,} of {counted(len(swept.steps), 'amount')}"
    within = max(step.within for step in unproven)
    if within == np.inf:
        return f"{said}, where better plans may exist."
    return f"{said}, where another plan may be better by up to {percent_at_most(within)} {OF_THE_RANGE}."


def sweep_summary(swept: Sweep) -> list[str]:
    """What about a tenth less and a tenth more would do, after the present amount if that changes the choice."""
    present = swept.present if swept.present is not None and swept.present.chosen is not swept.chosen else None
    steps = filter(None, [present, swept.near(-1), swept.near(1)])
    return [*(" ".join(step_sentences(swept, step)) for step in steps), " ".join(sweep_caveats(swept))]


def sweep_caveats(swept: Sweep) -> list[str]:
    proven = sorted((step for step in swept.steps if step.proven), key=lambda step: step.amount)
    values = [-np.inf if step.chosen is None else swept.steering.lead(step.chosen, swept.chosen) for step in proven]
    falls = not swept.nested and any(later < earlier - 1e-8 for earlier, later in pairwise(values))
    why = "Here more money can buy less, since floors that are shares of the budget rise with it."
    return [steering_sentence(swept.steering), _proof_sentence(swept), *[why] * falls]


def cuts_needed_sentence(swept: Sweep) -> str:
    """Empty if the plan of a nested sweep fits as it is."""
    needed = any(step.amount == swept.amount for step, _ in swept.listed(-1))
    return "The plan does not fit, so the first cuts are needed now. The reserve list starts after those." * needed


def list_sentences(swept: Sweep) -> list[str]:
    """The reserve list and the cut list of a nested sweep."""
    said = []
    for title, side in (("Reserve list", 1), ("Cut list", -1)):
        items = [item for _, moved in swept.listed(side) for item in moved]
        said.append(f"{title}, in order: {short_labels(swept.result, items, 2 * _MOST_PROJECTS) or 'empty'}.")
    return said


def replan_sentence(nested: Sweep, full: Sweep, amount: Decimal) -> str:
    """What planning afresh gains over the reserve or cut list, at an amount that both have."""
    own, best = (next(step for step in each.steps if step.amount == amount) for each in (nested, full))
    result, opening = nested.result, f"With {amount_words(nested, amount)}, planning afresh"
    if best.chosen is None:
        return ""
    if own.chosen is None:
        return f"{opening} finds a plan that fits, which the list does not."
    if nested.steering.lead(best.chosen, own.chosen) <= TIE:
        return f"{opening} {'gains' if best.proven else 'found'} nothing over the list."
    changes = len(result.funding_of(best.chosen).changes_from(result.funding_of(own.chosen)))
    effect = effect_words(result, own.chosen, best.chosen)
    doubt = "" if best.proven and own.proven else " The search ended early, so better plans may exist."
    return f"{opening} differs from the list in {counted(changes, 'project')}, for {effect}.{doubt}"


def easing_sentence(steering: Steering, easings: Sequence[Easing]) -> str:
    """Which cap holds the plan back most."""
    if not easings:
        return ""
    first, proven = easings[0], all(each.step.proven for each in easings)
    if first.step.chosen is None or first.gain <= TIE:
        if proven:
            return "No one cap holds the plan back: a little more of any one alone gains nothing."
        return "The searches ended before they showed which cap holds the plan back most."
    more = first.cap.unit.show(first.step.amount - (first.cap.amount or 0))
    doubt = "" if proven else " Some of these searches ended early."
    gain = effect_words(steering.choice.result, steering.choice.chosen, first.step.chosen)
    return f"{capital(first.cap.title)} holds the plan back most: {more} more there gives {gain}.{doubt}"


def sweep_rows(swept: Sweep) -> list[list[str | Decimal]]:
    """A header, and a row for each amount."""
    result, own = swept.result, swept.steering.choice.funding
    names = [total_name(result, at) for at in range(result.space.criteria)]
    rows: list[list[str | Decimal]] = [[swept.cap.name, "Spent", "Projects", "Changes", *names, "Proven"]]
    for step in swept.steps:
        if step.chosen is None:
            rows.append([step.amount, *[""] * (len(names) + 3), "none fits" if step.proven else "none found"])
        else:
            counts = result.count(step.chosen), len(result.funding_of(step.chosen).changes_from(own))
            figures = [result.cost_of(step.chosen), *map(Decimal, counts), *result.totals_of(step.chosen)]
            rows.append([step.amount, *figures, "yes" if step.proven else "no"])
    return rows
