"""What another budget buys: the best portfolio at each of several budgets, under one weighing."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import ROUND_CEILING, Decimal
from functools import cached_property
from itertools import pairwise

import numpy as np

from solver.decimals import EXACT, plain, readable
from solver.errors import InputError
from solver.model import add_up
from solver.names import counted
from solver.optimum import Effort, best_sum
from solver.problem import model_of
from solver.project.budget import with_budget
from solver.project.building import build_problem
from solver.project.result import Result
from solver.questions.searching import Advance, Proof, proof_of, proven_words, search_each, weakest
from solver.questions.weighing import TIE, Weighing
from solver.questions.words import brief_names, cost_of, effects, items_of, money, percent, totals_of

NO_BUDGET = "There is no overall budget to vary. Set one first."
_USUAL_PERCENTAGES = range(50, 151, 5)


@dataclass(frozen=True, eq=False)
class Step:
    budget: Decimal
    chosen: np.ndarray | None  # None where no portfolio was found
    value: float | None  # the weighted total, with the choice's at 100
    proof: Proof  # that it is the best, or that there is none
    within: float  # by how much another might still beat it, on the scale from 0 to 1

    @property
    def proven(self) -> bool:
        return self.proof != "open"


@dataclass(frozen=True, eq=False)
class Sweep:
    result: Result
    chosen: np.ndarray
    weighing: Weighing
    steps: tuple[Step, ...]  # in the order asked for

    @property
    def budget(self) -> Decimal:
        """The problem's own."""
        return self.result.front.problem.budget or Decimal(0)

    @cached_property
    def funded(self) -> np.ndarray:
        """(steps, items) of bool."""
        nothing = np.zeros_like(self.chosen)
        rows = [nothing if step.chosen is None else step.chosen for step in self.steps]
        return np.array(rows).reshape(len(rows), len(nothing))

    def funding_order(self) -> list[int]:
        """The items that are funded at the most budgets first, and among those the ones funded at lower budgets."""
        budgets = np.array([float(step.budget) for step in self.steps])
        return np.lexsort((budgets @ self.funded, -self.funded.sum(axis=0))).tolist()


def budgets_around(result: Result) -> tuple[Decimal, ...]:
    """From half of the budget to one and a half times it."""
    budget = result.front.problem.budget
    return () if budget is None else tuple(sorted({share_of(budget, Decimal(n)) for n in _USUAL_PERCENTAGES}))


def share_of(budget: Decimal, percentage: Decimal) -> Decimal:
    return Decimal(plain(EXACT.multiply(budget, percentage).scaleb(-2, EXACT)))


def sweep(
    result: Result,
    chosen: np.ndarray,
    weighing: Weighing,
    budgets: Sequence[Decimal],
    effort: Effort,
    progress: Advance | None = None,
) -> Sweep:
    """Each budget has the effort's whole time limit. Where the choice ties for best, it is the one given."""
    if result.project.cost_column is None:
        raise InputError(NO_BUDGET)
    own = weighing.value(chosen)

    def search(budget: Decimal, effort: Effort) -> Step:
        knapsack = model_of(build_problem(with_budget(result.project, budget))).knapsack
        optimum = best_sum(knapsack, weighing.per_step, effort, chosen)
        best = optimum.chosen
        if knapsack.allows(chosen[None])[0] and (best is None or weighing.lead(best, chosen) <= TIE):
            best = chosen
        value = None if best is None else index_of(weighing.lead(best, chosen), own)
        return Step(budget, best, value, proof_of(optimum), optimum.within)

    steps = search_each(search, budgets, effort, progress)
    steps += [Step(budget, None, None, "open", np.inf) for budget in budgets[len(steps) :]]
    return Sweep(result, chosen, weighing, tuple(steps))


def index_of(gain: float, own: float) -> float:
    """A gain on the choice's own total, with that total at 100 whatever its sign."""
    return 100 + 100 * gain / (abs(own) or 1)


def criterion_indices(swept: Sweep) -> np.ndarray:
    """(criteria, steps) each total with the choice's at 100, or NaN where there is no portfolio."""
    columns = np.column_stack([column.steps for column in swept.result.space.model.criteria])
    own = columns[swept.chosen].sum(axis=0)
    changes = (add_up(swept.funded, columns) - own).astype(float)
    changes[[step.chosen is None for step in swept.steps]] = np.nan
    return np.array([index_of(*pair) for pair in zip(changes.T, own, strict=True)])


def step_near(swept: Sweep, side: int) -> Step | None:
    """The step nearest to a tenth more (side 1) or less (side -1) than the budget."""
    target = swept.budget + side * abs(swept.budget) / 10
    beyond = [step for step in swept.steps if (step.budget - swept.budget) * side > 0]
    return min(beyond, key=lambda step: abs(step.budget - target), default=None)


def budget_words(swept: Sweep, budget: Decimal) -> str:
    """Such as "10% more ($9,900,000)"."""
    amount, own = money(swept.result, budget), swept.budget
    if budget == own:
        return f"The present budget ({amount})"
    if own <= 0:
        return f"A budget of {amount}"
    return f"{readable(abs(budget - own) / own * 100, 3)}% {'more' if budget > own else 'less'} ({amount})"


def step_sentences(swept: Sweep, step: Step, most: int = 4) -> list[str]:
    """The step compared with the choice. No more than `most` projects are named for each side."""
    result, subject = swept.result, budget_words(swept, step.budget)
    if step.chosen is None:
        return [f"{subject}: no portfolio {'meets the rules' if step.proven else 'was found in the time allowed'}."]
    sides = (("adds", step.chosen & ~swept.chosen), ("drops", swept.chosen & ~step.chosen))
    moves = [f"{verb} {brief_names(result, items_of(moved), most)}" for verb, moved in sides if moved.any()]
    unspent = money(result, EXACT.subtract(step.budget, cost_of(result, step.chosen)))
    outcome = "; ".join(moves) or f"funds the choice as it is, and leaves {unspent} unspent"
    said = [f"{subject} {outcome}.", *effects(result, swept.chosen, step.chosen)]
    return said if step.proven else [*said, "It is not proven best."]


def _proof_sentence(swept: Sweep) -> str:
    unproven = [step for step in swept.steps if not step.proven]
    if not unproven:
        return f"Each portfolio is the best for its budget ({proven_words(weakest(s.proof for s in swept.steps))})."
    said = f"The search ended early at {len(unproven):,} of {counted(len(swept.steps), 'budget')}"
    within = max(step.within for step in unproven)
    if within == np.inf:
        return f"{said}, where better portfolios may exist."
    return f"{said}, where another portfolio may be better by at most {percent(within, ROUND_CEILING)} of the range."


def sweep_summary(swept: Sweep) -> list[str]:
    """What about a tenth less and a tenth more would do, whose weights these are, and what is proven."""
    said = [" ".join(step_sentences(swept, step)) for side in (-1, 1) if (step := step_near(swept, side))]
    return [*said, *sweep_caveats(swept)]


def sweep_caveats(swept: Sweep) -> list[str]:
    proven = sorted((step for step in swept.steps if step.proven), key=lambda step: step.budget)
    values = [-np.inf if step.value is None else step.value for step in proven]
    falls = any(later < earlier - 1e-6 for earlier, later in pairwise(values))
    why = "Here more money can buy less, since floors that are shares of the budget rise with it."
    return [_proof_sentence(swept), *[why] * falls, str(swept.weighing)]


def sweep_rows(swept: Sweep) -> list[list[str | Decimal]]:
    """A header, and a row for each budget."""
    result = swept.result
    names = [criterion.name for criterion in result.front.problem.criteria]
    rows: list[list[str | Decimal]] = [["Budget", "Spent", "Projects", "Value (choice = 100)", *names, "Proven"]]
    for step in swept.steps:
        if step.chosen is None or step.value is None:
            rows.append([step.budget, *[""] * (len(names) + 3), "none fits" if step.proven else "none found"])
        else:
            figures = [cost_of(result, step.chosen), Decimal(int(step.chosen.sum())), Decimal(f"{step.value:.1f}")]
            rows.append([step.budget, *figures, *totals_of(result, step.chosen), "yes" if step.proven else "no"])
    return rows
