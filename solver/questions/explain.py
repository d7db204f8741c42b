"""Why a project is funded or not: the nearest portfolio with its fate reversed."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from decimal import ROUND_FLOOR

import numpy as np

from solver.choice.result import Result
from solver.model import add_up
from solver.questions.adjust import Adjustment, adjust, as_edited
from solver.questions.adjust_words import fewest_sentences
from solver.questions.break_even import BreakEven, break_even
from solver.questions.reasons import unfunded_reasons
from solver.questions.searching import Proof, proof_of, proven_words, rules_in_conflict
from solver.questions.weighing import weighing_for
from solver.questions.words import OF_THE_RANGE, brief_name, brief_names, effects
from solver.search.optimum import Effort, best_sum, closest
from solver.table.funding import Tick
from solver.text.amounts import percent
from solver.text.names import counted, isolated

_MOST_NAMED = 4


@dataclass(frozen=True)
class Explanation:
    """Shortfalls are shares of a criterion's range on the front."""

    result: Result
    chosen: np.ndarray
    item: int
    alternative: np.ndarray | None
    proof: Proof  # that no portfolio falls less short than the alternative, or that there is none
    within: float  # by how much one still might
    conflict: tuple[str, ...] = ()  # the rules that together forbid the other fate
    break_even: BreakEven | None = None  # for an unfunded project
    reason: str = ""  # why it is left out
    fewest: Adjustment | None = None
    begun: bool = False  # whether only those two are known yet

    @property
    def funded(self) -> bool:
        return bool(self.chosen[self.item])

    @property
    def with_fewest_changes(self) -> np.ndarray | None:
        return self.fewest.proposals[0].chosen if self.fewest is not None and self.fewest.proposals else None

    @property
    def changes(self) -> np.ndarray:
        """(criteria,) the alternative's gains over the choice, in steps."""
        assert self.alternative is not None
        gains = self.result.space.model.knapsack.gains
        return gains[self.alternative].sum(axis=0) - gains[self.chosen].sum(axis=0)

    @property
    def shortfall(self) -> float | None:
        return None if self.alternative is None else float((-self.changes / self.result.space.scales).max())

    @property
    def tied(self) -> bool:
        return self.alternative is not None and not self.changes.any()

    @property
    def proven(self) -> bool:
        return self.proof != "open" and (self.break_even is None or self.break_even.proof != "open")


def explain(
    result: Result,
    chosen: np.ndarray,
    item: int,
    effort: Effort,
    report: Callable[[Explanation], object] | None = None,
    earlier: Explanation | None = None,
    *,
    ticks: Sequence[Tick] = (),
) -> Explanation:
    """The alternative is the one whose largest shortfall from the choice's totals is least.

    An `earlier` answer to the same question is carried on from. `report` is given the quick part first, in
    which the user's `ticks` on other projects are held.
    """
    space, funded, remaining = result.space, bool(chosen[item]), effort.countdown()
    lead = first_answer(result, chosen, item, remaining(0.4), ticks)
    if report is not None and earlier is None:
        report(lead)
    knapsack = space.model.knapsack.fixing(item, not funded)
    goals, spans = knapsack.gains[chosen].sum(axis=0), space.scales

    even = None if earlier is None else earlier.break_even
    if not funded and result.table.cost_column is not None and (even is None or even.proof == "open"):
        even = break_even(result, chosen, item, remaining(0.5), None if even is None else even.chosen)
    near = [None if even is None else even.chosen, lead.with_fewest_changes]
    near.append(None if earlier is None else earlier.alternative)
    known = np.vstack([*(each for each in near if each is not None), space.chosen[space.chosen[:, item] != funded]])
    if len(known := known[knapsack.allows(known)]):
        start = known[((goals - add_up(known, knapsack.gains)) / spans).max(axis=1).argmin()]
    else:
        # A weighted sum is quick to solve, so there is an answer even if the search for the nearest is cut short.
        start = best_sum(knapsack, weighing_for(result, chosen, None, remaining(0.1)).per_step, remaining(0.2)).chosen

    optimum = closest(knapsack, goals.astype(float), spans, remaining(), start, tolerance=0)
    conflict = None
    if optimum.chosen is not None:
        optimum = replace(optimum, chosen=result.funded_like(optimum.chosen, result.funding_of(chosen), remaining(0.1)))
    elif optimum.within == 0:
        conflict = rules_in_conflict(result.front.problem, knapsack, effort)
        optimum = optimum if conflict is None else replace(optimum, exact=True)
    return replace(
        lead,
        alternative=optimum.chosen,
        proof=proof_of(optimum),
        within=optimum.within,
        conflict=conflict or (),
        break_even=even,
        begun=False,
    )


def first_answer(
    result: Result, chosen: np.ndarray, item: int, effort: Effort, ticks: Sequence[Tick] = ()
) -> Explanation:
    """The quick part alone: the reason that the report gives, and how to reverse it with the fewest changes."""
    reversal = Tick(result.rows[item].id, not chosen[item])
    held = [*(tick for tick in ticks if tick.row != reversal.row), reversal]
    fewest = next(adjust(result, chosen, as_edited(result, chosen, [reversal]), held, 0, effort))
    reason = unfunded_reasons(result, chosen, effort, item).get(item, "")
    return Explanation(result, chosen, item, None, "open", np.inf, reason=reason, fewest=fewest, begun=True)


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
