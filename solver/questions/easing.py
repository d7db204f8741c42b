"""Which cap holds the plan back most."""

from dataclasses import dataclass
from decimal import Decimal
from statistics import median_low

from solver.questions.searching import Advance, search_each
from solver.questions.steering import Steering
from solver.questions.sweep import BudgetStep, step_at
from solver.search.optimum import Effort
from solver.table.budget import Cap, caps_of


@dataclass(frozen=True, eq=False)
class Easing:
    """What a little more of one cap buys."""

    cap: Cap
    step: BudgetStep
    gain: float  # over the best at today's amounts, as a share of the scales


def ease_each_cap(steering: Steering, effort: Effort, progress: Advance | None = None) -> list[Easing]:
    """The caps that hold the plan back most come first. Empty if there is only one.

    Each cap on money gets the same amount more, a tenth of the middle one. Any other gets a tenth of itself.
    """
    choice, table = steering.choice, steering.choice.result.table
    caps = [cap for cap in caps_of(table) if cap.amount and not (cap.is_budget and not table.budget.strip())]
    today = steering.best(choice.result.space.model.knapsack, effort, choice.chosen).chosen if caps[1:] else None
    if today is None:
        return []
    money = median_low([abs(cap.amount or Decimal(0)) for cap in caps if cap.is_money] or [Decimal(0)])

    def ease(cap: Cap, effort: Effort) -> Easing:
        assert cap.amount is not None
        step = step_at(steering, cap, cap.amount + (money if cap.is_money else abs(cap.amount)) / 10, today, effort)
        return Easing(cap, step, 0.0 if step.chosen is None else steering.lead(step.chosen, today))

    return sorted(search_each(ease, caps, effort, progress), key=lambda easing: -easing.gain)
