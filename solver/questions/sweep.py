"""What another budget buys, or another amount of any cap: the best portfolio at each, starting from the choice."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property

import numpy as np

from solver.choice.result import Result
from solver.errors import InputError
from solver.model import BUDGET, WAYS, Knapsack, add_up
from solver.problem import Problem, model_of
from solver.questions.searching import Advance, Proof, proof_of, rules_in_conflict, search_each, stopped
from solver.questions.steering import Steering
from solver.search.optimum import Effort
from solver.table.budget import Cap, budget_cap
from solver.table.building import build_problem
from solver.text.decimals import EXACT, plain

NO_BUDGET = "There is no overall budget to vary. Set one first."
_USUAL_PERCENTAGES = range(50, 151, 5)
_SECONDS_FOR_FUNDS = 0.1


@dataclass(frozen=True, eq=False)
class BudgetStep:
    amount: Decimal  # of the cap that is varied
    budget: Decimal | None  # the overall one at that amount
    chosen: np.ndarray | None  # None where no portfolio was found
    proof: Proof  # that it is the best, or that there is none
    within: float  # by how much another might still beat it, on the scale from 0 to 1
    obstacles: tuple[str, ...] = ()  # the rules that keep money unspent or, with no portfolio, that conflict

    @property
    def proven(self) -> bool:
        return self.proof != "open"


@dataclass(frozen=True, eq=False)
class Sweep:
    steering: Steering
    cap: Cap
    steps: tuple[BudgetStep, ...]  # in the order asked for
    present: BudgetStep | None  # at the cap's own amount, if it has one
    nested: bool = False

    @property
    def result(self) -> Result:
        return self.steering.choice.result

    @property
    def chosen(self) -> np.ndarray:
        """The choice, which every step is compared with."""
        return self.steering.choice.chosen

    @property
    def proven(self) -> bool:
        return all(step.proven for step in (*self.steps, self.present) if step is not None)

    @property
    def amount(self) -> Decimal:
        """The cap's own."""
        return self.cap.amount or Decimal(0)

    def value(self, step: BudgetStep) -> float | None:
        """Its weighted total, with the choice's at 100."""
        if step.chosen is None:
            return None
        weighing = self.steering.weighing
        return index_of(weighing.lead(step.chosen, self.chosen), weighing.value(self.chosen))

    @cached_property
    def funded(self) -> np.ndarray:
        """(steps, projects) of bool."""
        return self._items[:, : len(self.result.rows)]

    @cached_property
    def _items(self) -> np.ndarray:
        nothing = np.zeros_like(self.chosen)
        rows = [nothing if step.chosen is None else step.chosen for step in self.steps]
        return np.array(rows).reshape(len(rows), len(nothing))

    def funding_order(self) -> list[int]:
        """The projects that are funded at the most steps first, and among those the ones funded at lower amounts."""
        amounts = np.array([float(step.amount) for step in self.steps])
        return np.lexsort((amounts @ self.funded, -self.funded.sum(axis=0))).tolist()

    def indices(self) -> np.ndarray:
        """(criteria, steps) each total with the choice's at 100 and better upwards. NaN where there is no portfolio."""
        columns = self.result.space.model.knapsack.gains
        own = columns[self.chosen].sum(axis=0)
        changes = (add_up(self._items, columns) - own).astype(float)
        changes[[step.chosen is None for step in self.steps]] = np.nan
        return np.array([index_of(*pair) for pair in zip(changes.T, own, strict=True)])

    def near(self, side: int) -> BudgetStep | None:
        """The step nearest to a tenth more (side 1) or less (side -1)."""
        target = self.amount + side * abs(self.amount) / 10
        beyond = [step for step in self.steps if (step.amount - self.amount) * side > 0]
        return min(beyond, key=lambda step: abs(step.amount - target), default=None)

    def listed(self, side: int) -> list[tuple[BudgetStep, list[int]]]:
        """Of a nested sweep, the reserve list (side 1) or the cut list (-1): each step, with what comes in or goes out.

        Within a step, those that give most for their cost come in first and go out last.
        """
        result, lists, before = self.result, [], self.chosen
        costs = np.maximum(result.space.model.cost.steps, 1)
        worth = (result.space.model.knapsack.gains @ self.steering.weighing.per_step / costs).tolist()
        steps = {step.amount: step for step in (*self.steps, *filter(None, [self.present]))}
        for amount in sorted(steps, reverse=side < 0):
            if (amount - self.amount) * side >= 0 and (after := steps[amount].chosen) is not None:
                moved = result.projects_in(after & ~before if side > 0 else before & ~after)
                lists.append((steps[amount], sorted(moved, key=lambda project: -side * worth[project])))
                before = after
        return [(step, moved) for step, moved in lists if moved]


def amounts_around(cap: Cap, percentages: Sequence[int] = _USUAL_PERCENTAGES) -> tuple[Decimal, ...]:
    """By default from half of it to one and a half times it."""
    shares = () if cap.amount is None else (EXACT.multiply(cap.amount, n).scaleb(-2, EXACT) for n in percentages)
    return tuple(sorted({Decimal(plain(share)) for share in shares}))


def sweep(
    steering: Steering,
    amounts: Sequence[Decimal],
    effort: Effort,
    progress: Advance | None = None,
    *,
    cap: Cap | None = None,
    nested: bool = False,
    earlier: Sweep | None = None,
) -> Sweep:
    """Each search has the effort's whole time limit. What an `earlier` sweep has proven is kept.

    In a `nested` sweep each step up keeps all of the step before, and each step down only drops.
    """
    choice = steering.choice
    cap = cap or budget_cap(choice.result.table)
    if cap.is_budget and choice.result.table.cost_column is None:
        raise InputError(NO_BUDGET)
    own = [] if cap.amount is None else [cap.amount]
    wanted = list(dict.fromkeys([*own, *amounts]))
    if nested:
        found = _nested(steering, cap, wanted, effort, progress)
    else:
        found = [step for step in (earlier.steps if earlier else ()) if step.proven]
        wanted = [amount for amount in wanted if all(amount != step.amount for step in found)]
        found += search_each(
            lambda amount, effort: step_at(steering, cap, amount, choice.chosen, effort), wanted, effort, progress
        )
        found = _never_worse(steering, cap, found)
    known = {step.amount: step for step in found}
    steps = [
        known.get(amount) or BudgetStep(amount, amount if cap.is_budget else None, None, "open", np.inf)
        for amount in (*own, *amounts)
    ]
    return Sweep(steering, cap, tuple(steps[len(own) :]), steps[0] if own else None, nested)


def _never_worse(steering: Steering, cap: Cap, steps: list[BudgetStep]) -> list[BudgetStep]:
    """A search that ended early takes the plan of the amount below, if that is better and fits."""
    steps = sorted(steps, key=lambda step: step.amount)
    for at in range(1, len(steps)):
        step, plan = steps[at], steps[at - 1].chosen
        if not step.proven and plan is not None and (step.chosen is None or steering.lead(plan, step.chosen) > 0):
            problem = build_problem(cap.moved_to(step.amount))
            if not model_of(problem).broken(plan):
                steps[at] = replace(step, chosen=plan, obstacles=_holding_back(problem, plan))
    return steps


def _nested(
    steering: Steering, cap: Cap, amounts: list[Decimal], effort: Effort, progress: Advance | None
) -> list[BudgetStep]:
    """It starts from the choice or, if that does not fit, from the best part of it that does."""
    result, chosen = steering.choice.result, steering.choice.chosen
    middle = result.cost_of(chosen) if cap.amount is None else cap.amount
    present = BudgetStep(middle, result.front.problem.budget, chosen, "exact", 0)
    if result.space.model.broken(chosen):
        present = step_at(steering, cap, middle, chosen, effort, _keeping(result, chosen, -1))
    steps = [present]

    def walk(side: int, effort: Effort) -> None:
        before = chosen if present.chosen is None else present.chosen
        for amount in sorted((each for each in amounts if (each - middle) * side > 0), reverse=side < 0):
            if not stopped(effort):
                step = step_at(steering, cap, amount, before, effort, _keeping(result, before, side))
                before = before if step.chosen is None else step.chosen
                steps.append(step)
                if progress is not None:
                    progress(len(steps), len(amounts))

    search_each(walk, (1, -1), effort, None)
    return steps


def _keeping(result: Result, before: np.ndarray, side: int) -> Callable[[Knapsack], Knapsack]:
    """Adds the row under which projects only come in (side 1), or only go out. Which fund pays stays free."""
    by_way, count = result.table.ways.changes(result.funding_of(before))
    kept = (by_way < 0).astype(np.int64)
    amounts, limit = (-kept, -count) if side > 0 else (1 - kept, 0)
    return lambda knapsack: knapsack.with_row(result.table.ways.differences(amounts), limit)


def step_at(
    steering: Steering,
    cap: Cap,
    amount: Decimal,
    start: np.ndarray,
    effort: Effort,
    narrowed: Callable[[Knapsack], Knapsack] = lambda same: same,
) -> BudgetStep:
    result, remaining = steering.choice.result, effort.countdown()
    problem = result.front.problem if amount == cap.amount else build_problem(cap.moved_to(amount))
    knapsack = narrowed(model_of(problem).knapsack)
    optimum = steering.best(knapsack, effort, start)
    best, obstacles = optimum.chosen, tuple[str, ...]()
    if best is not None:
        if best is not start and result.table.funds is not None:
            best = result.funded_like(best, result.funding_of(start), effort.at_most(_SECONDS_FOR_FUNDS), problem)
        obstacles = _holding_back(problem, best)
    elif not optimum.within:
        obstacles = rules_in_conflict(problem, knapsack, remaining()) or ()
    return BudgetStep(amount, problem.budget, best, proof_of(optimum), optimum.within, obstacles)


def _holding_back(problem: Problem, chosen: np.ndarray) -> tuple[str, ...]:
    """The rules that bar useful projects which the money left would pay for, those that bar most first."""
    model = model_of(problem)
    wanted = ~chosen & (model.knapsack.gains > 0).any(axis=1) & (np.arange(len(chosen)) < len(problem.items))
    barred: dict[int, set[int]] = {}
    for row, owner, left in zip(model.knapsack.rows, model.owners.tolist(), model.knapsack.slack(chosen), strict=True):
        if owner != WAYS:
            items = row.items[row.amounts > left]
            barred.setdefault(owner, set()).update(items[wanted[items]].tolist())
    too_dear = barred.pop(BUDGET)
    counts = Counter({str(problem.rules[owner]): len(items - too_dear) for owner, items in barred.items()})
    return tuple(rule for rule, count in counts.most_common() if count)


def index_of(gain: float, own: float) -> float:
    """A gain on a total, with that total at 100 whatever its sign."""
    return 100 + 100 * gain / (abs(own) or 1)
