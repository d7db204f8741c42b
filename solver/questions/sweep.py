"""What another budget buys: the best portfolio at each of several budgets, under one weighing."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property

import numpy as np

from solver.choice.result import Result
from solver.errors import InputError
from solver.model import BUDGET, add_up
from solver.problem import Problem, model_of
from solver.questions.searching import Advance, Proof, proof_of, search_each
from solver.questions.weighing import TIE, Weighing
from solver.search.optimum import Effort, best_sum
from solver.search.solving import solve
from solver.table.budget import changed_budget, with_budget
from solver.table.building import build_problem
from solver.table.table import Table
from solver.text.amounts import read_amount
from solver.text.decimals import EXACT, plain
from solver.text.numbers import Mark

NO_BUDGET = "There is no overall budget to vary. Set one first."
_USUAL_PERCENTAGES = range(50, 151, 5)


@dataclass(frozen=True, eq=False)
class BudgetStep:
    budget: Decimal
    chosen: np.ndarray | None  # None where no portfolio was found
    value: float | None  # the weighted total, with the baseline's at 100
    proof: Proof  # that it is the best, or that there is none
    within: float  # by how much another might still beat it, on the scale from 0 to 1
    obstacles: tuple[str, ...] = ()  # the rules that keep money unspent or, with no portfolio, that conflict

    @property
    def proven(self) -> bool:
        return self.proof != "open"


@dataclass(frozen=True, eq=False)
class Sweep:
    result: Result
    chosen: np.ndarray
    weighing: Weighing
    steps: tuple[BudgetStep, ...]  # in the order asked for
    present: BudgetStep | None  # at the problem's own budget, if it has one

    @property
    def baseline(self) -> np.ndarray:
        """What the steps are compared with, so that money is credited only with what it buys."""
        return _baseline(self.present, self.chosen)

    @property
    def proven(self) -> bool:
        return all(step.proven for step in (*self.steps, self.present) if step is not None)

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


def read_budget(text: str, table: Table, mark: Mark | None) -> Decimal:
    """An amount, a share of the present budget such as 80%, or a change such as +10%."""
    own, unit = table.budget_amount, table.unit(table.cost_column)
    if text.startswith(("+", "-", "−")) and (changed := changed_budget(text, own, mark)) is not None:
        return changed
    if (number := read_amount(text, unit, mark)) is None:
        raise InputError(f'"{text}" is not a budget. Write an amount, or a share such as 80% or +10%.')
    if "%" not in text:
        return number
    if own is None:
        raise InputError(f'There is no overall budget for "{text}" to be a share of. Give amounts.')
    return share_of(own, number.scaleb(2, EXACT))


def sweep(
    result: Result,
    chosen: np.ndarray,
    weighing: Weighing,
    budgets: Sequence[Decimal],
    effort: Effort,
    progress: Advance | None = None,
    earlier: Sweep | None = None,
) -> Sweep:
    """Each search has the effort's whole time limit. Where the baseline ties for best, it is the one given.

    What an `earlier` sweep of the same choice has proven is not searched again.
    """
    if result.table.cost_column is None:
        raise InputError(NO_BUDGET)

    def search(budget: Decimal, effort: Effort, start: np.ndarray) -> BudgetStep:
        problem, remaining = build_problem(with_budget(result.table, budget)), effort.countdown()
        knapsack = model_of(problem).knapsack
        optimum = best_sum(knapsack, weighing.per_step, effort, start)
        best, obstacles = optimum.chosen, tuple[str, ...]()
        if knapsack.allows(start[None])[0] and (best is None or weighing.lead(best, start) <= TIE):
            best = start
        if best is not None:
            obstacles = _holding_back(problem, best)
        elif not optimum.within:
            obstacles = solve(problem, time_limit=remaining().time_limit, threads=1, stop=effort.stop).conflict
        return BudgetStep(budget, best, None, proof_of(optimum), optimum.within, obstacles)

    if earlier is not None and earlier.weighing != weighing:
        earlier = None
    known = {} if earlier is None else {step.budget: step for step in earlier.steps if step.proven}
    own = result.front.problem.budget
    if own is not None and own not in known:
        known[own] = search(own, effort, chosen if earlier is None else earlier.baseline)
    baseline = _baseline(None if own is None else known[own], chosen)
    wanted = [budget for budget in dict.fromkeys(budgets) if budget not in known]
    found = search_each(lambda budget, effort: search(budget, effort, baseline), wanted, effort, progress)
    known |= {step.budget: step for step in found}

    def valued(budget: Decimal) -> BudgetStep:
        step = known.get(budget, BudgetStep(budget, None, None, "open", np.inf))
        if step.chosen is None:
            return step
        return replace(step, value=index_of(weighing.lead(step.chosen, baseline), weighing.value(baseline)))

    return Sweep(result, chosen, weighing, tuple(map(valued, budgets)), None if own is None else valued(own))


def _baseline(present: BudgetStep | None, chosen: np.ndarray) -> np.ndarray:
    return chosen if present is None or present.chosen is None else present.chosen


def _holding_back(problem: Problem, chosen: np.ndarray) -> tuple[str, ...]:
    """The rules that bar useful projects which the money left would pay for, those that bar most first."""
    model = model_of(problem)
    wanted = ~chosen & (model.knapsack.gains > 0).any(axis=1)
    barred: dict[int, set[int]] = {}
    for row, owner in zip(model.knapsack.rows, model.owners.tolist(), strict=True):
        items = row.items[row.amounts > row.limit - int(row.amounts[chosen[row.items]].sum())]
        barred.setdefault(owner, set()).update(items[wanted[items]].tolist())
    too_dear = barred.pop(BUDGET)
    counts = Counter({str(problem.rules[owner]): len(items - too_dear) for owner, items in barred.items()})
    return tuple(rule for rule, count in counts.most_common() if count)


def index_of(gain: float, own: float) -> float:
    """A gain on a total, with that total at 100 whatever its sign."""
    return 100 + 100 * gain / (abs(own) or 1)


def criterion_indices(swept: Sweep) -> np.ndarray:
    """(criteria, steps) each total with the baseline's at 100 and better upwards. NaN where there is no portfolio."""
    columns = swept.result.space.model.knapsack.gains
    own = columns[swept.baseline].sum(axis=0)
    changes = (add_up(swept.funded, columns) - own).astype(float)
    changes[[step.chosen is None for step in swept.steps]] = np.nan
    return np.array([index_of(*pair) for pair in zip(changes.T, own, strict=True)])


def step_near(swept: Sweep, side: int) -> BudgetStep | None:
    """The step nearest to a tenth more (side 1) or less (side -1) than the budget."""
    target = swept.budget + side * abs(swept.budget) / 10
    beyond = [step for step in swept.steps if (step.budget - swept.budget) * side > 0]
    return min(beyond, key=lambda step: abs(step.budget - target), default=None)
