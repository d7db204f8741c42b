"""Why a project is funded or not, in words."""

from decimal import ROUND_FLOOR

import numpy as np

from solver.questions.adjust_words import fewest_sentences
from solver.questions.explain import Explanation
from solver.questions.searching import proven_words
from solver.questions.words import OF_THE_RANGE, brief_name, brief_names, effects
from solver.text.amounts import percent
from solver.text.names import counted, isolated

_MOST_NAMED = 4


def headline(answer: Explanation) -> str:
    result, chosen, alternative = answer.result, answer.chosen, answer.alternative
    name = brief_name(result, answer.item)
    if alternative is None and answer.proof == "open":
        return f"No plan {'without' if answer.funded else 'with'} {name} was found in the time allowed."
    if alternative is None:
        return f"{name} cannot be {'left out' if answer.funded else 'funded'}."
    moves = []
    for verb, moved in (("drop", chosen & ~alternative), ("add", alternative & ~chosen)):
        if items := [item for item in result.projects_in(moved) if item != answer.item]:
            named = brief_names(result, items) if len(items) <= _MOST_NAMED else counted(len(items), "project")
            moves.append(f"{verb} {named}")
    old, new = result.funding_of(chosen), result.funding_of(alternative)
    if altered := [row for row in new.changes_from(old) if row in old and row in new]:
        moves.append(f"give {counted(len(altered), 'project')} another start or level")
    aim = f"To do without {name}" if answer.funded else f"To fund {name}"
    return f"{aim} with the least loss: {'; '.join(moves) or 'nothing else need change'}."


def consequences(answer: Explanation) -> list[str]:
    """What the other fate would mean, or what forbids it."""
    result, alternative = answer.result, answer.alternative
    if alternative is None:
        together = "These rules together forbid it:" if len(answer.conflict) > 1 else "This rule forbids it:"
        return [together, *(f"• {rule}" for rule in answer.conflict)] if answer.conflict else []
    return [*effects(result, answer.chosen, alternative), *_remarks(answer, alternative)]


def _remarks(answer: Explanation, alternative: np.ndarray) -> list[str]:
    result, said = answer.result, []
    if answer.tied:
        fate = "won" if answer.funded else "lost"
        said.append(f"It {fate} only a tie: this is equally good on every criterion.")
    elif (answer.changes >= 0).all():
        said.append("This beats the choice: nothing is given up.")
    if result.table.cost_column is not None:
        before, after = (result.cost_of(each) for each in (answer.chosen, alternative))
        difference = f"{result.money(abs(after - before))} {'more' if after > before else 'less'}"
        said.append(f"That plan costs {'the same' if after == before else difference}: {result.money(after)}.")
    return said


def break_even_sentence(answer: Explanation) -> str:
    result, even = answer.result, answer.break_even
    if even is None:
        return ""
    name = brief_name(result, answer.item)
    if even.chosen is None and even.proof == "open":
        return f"No cost was found in the time allowed at which {name} would fit with nothing lost."
    if even.chosen is None:
        return f"Even if it were free, {name} would not fit with nothing lost."
    if even.round_cost is None:
        return f"No cost is too high for {name} to fit with nothing lost."
    today = result.money(result.front.problem.costs[answer.item])
    ceiling = "" if even.at_most is None else f", but none above {result.money(even.at_most)}"
    higher = f" The search ended early, so a higher cost may fit too{ceiling}." if even.proof == "open" else ""
    cost = result.money(even.round_cost) + " or less" * even.or_less
    return f"{name} would fit with nothing lost at a cost of {cost}. It costs {today}.{higher}"


def proof_sentence(answer: Explanation) -> str:
    if answer.alternative is None:
        unnamed = "" if answer.conflict else " The rules in the way were not identified in the time allowed."
        return "One may still exist." if answer.proof == "open" else f"This is {proven_words(answer.proof)}.{unnamed}"
    loss = max(0.0, answer.shortfall or 0)
    space, at = answer.result.space, int((answer.changes / answer.result.space.scales).argmin())
    ranged = loss > 0 and space.varies[at]  # without a range, only the loss in units means anything
    size = f"It loses most on {isolated(space.axes[at].name)}: {percent(loss)} {OF_THE_RANGE}. " if ranged else ""
    if answer.proof != "open":
        return f"{size}No such plan stays nearer to the choice's totals ({proven_words(answer.proof)})."
    if answer.within >= loss or not ranged:
        return f"{size}It is the nearest found in the time allowed, and a nearer one may exist."
    least = percent(loss - answer.within, ROUND_FLOOR)
    return f"{size}It is the nearest found in the time allowed, and none can lose less than {least}."


def leading_sentences(answer: Explanation) -> list[str]:
    """Why it is left out, and the fewest changes that reverse its fate."""
    return [
        *filter(None, [answer.reason]),
        *([] if answer.fewest is None else fewest_sentences(answer.fewest, answer.item)),
    ]


def further_sentences(answer: Explanation) -> list[str]:
    """The plan that loses least, unless that is the one with the fewest changes, and the break-even cost."""
    if answer.begun:
        return []
    fewest = answer.with_fewest_changes
    if fewest is not None and answer.alternative is not None and (fewest == answer.alternative).all():
        alternative = _remarks(answer, fewest)
    else:
        alternative = [headline(answer), *consequences(answer)]
    return list(filter(None, [*alternative, proof_sentence(answer), break_even_sentence(answer)]))


def sentences(answer: Explanation) -> list[str]:
    return [*leading_sentences(answer), *further_sentences(answer)]
