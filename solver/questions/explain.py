"""Why a project is funded or not: the nearest portfolio with its fate reversed."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from solver.choice.result import Result
from solver.model import add_up
from solver.questions.adjust import Adjustment, adjust, as_edited
from solver.questions.break_even import BreakEven, break_even
from solver.questions.reasons import unfunded_reasons
from solver.questions.searching import Proof, proof_of, rules_in_conflict
from solver.questions.weighing import weighing_for
from solver.search.optimum import Effort, best_sum, closest
from solver.table.funding import Tick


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
        return self.result.space.leads(self.alternative, self.chosen)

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
