"""How any portfolio stands: whether it fits, and whether it can be beaten. `Decision.judge` gives it."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from solver.choice.result import Result
from solver.model import BUDGET, WAYS
from solver.problem import rows_of_problem
from solver.rules import Limit, Linear, Rule
from solver.table.rules.financing import AboutFunds
from solver.text.decimals import EXACT
from solver.text.names import counted, listing
from solver.text.units import NO_UNIT

Word = Literal["efficient", "unbeaten", "beaten", "infeasible", "not judged"]
_MOST_FAULTS = 3
_TITLES: dict[Word, str] = {
    "efficient": "yes",
    "unbeaten": "yes",
    "beaten": "yes, but beaten",
    "infeasible": "no",
    "not judged": "not known",
}


@dataclass(frozen=True, eq=False)
class Judgement:
    steps: np.ndarray  # (axes,)
    broken: tuple[str, ...]  # a sentence for the budget and for each rule, without its full stop
    dominated_by: int
    complete: bool  # whether it is proven that none but the listed portfolios can beat it
    missing: tuple[str, ...] = ()  # its projects that are deleted or switched off
    unknown: tuple[str, ...] = ()  # its projects that came into the problem after the solve
    out_of_date: bool = False

    @property
    def feasible(self) -> bool:
        return not (self.broken or self.missing or self.unknown)

    @property
    def good(self) -> bool:
        return self.feasible and not self.dominated_by

    @property
    def word(self) -> Word:
        """A key. `title` is for people."""
        if not self.feasible:
            return "infeasible" if self.broken or self.missing else "not judged"
        return "beaten" if self.dominated_by else "efficient" if self.complete else "unbeaten"

    @property
    def title(self) -> str:
        """The answer to "Fits the budget and rules?"."""
        return _TITLES[self.word]

    @property
    def faults(self) -> list[str]:
        """Every reason why it does not fit."""
        said = []
        if self.missing:
            said.append(f"Holds {listing(self.missing)}, deleted or switched off")
        if self.unknown:
            said.append(f"Not judged: {listing(self.unknown, most=3)} came in after the last solve")
        return [*said, *self.broken]

    @property
    def first_faults(self) -> str:
        """As sentences, without the last full stop."""
        faults = self.faults
        if len(faults) > _MOST_FAULTS + 1:
            faults[_MOST_FAULTS:] = [f"It breaks {len(faults) - _MOST_FAULTS:,} more limits or rules"]
        return ". ".join(faults)

    @property
    def in_sentence(self) -> str:
        return str(self)[0].lower() + str(self)[1:]

    def __str__(self) -> str:
        if not self.feasible:
            said = self.first_faults
        elif self.dominated_by:
            said = f"Fits the budget and rules, but is beaten by {counted(self.dominated_by, 'other plan')}"
        else:
            said = f"Fits the budget and rules, and no plan {'' if self.complete else 'found so far '}beats it"
        return said + " (before the latest changes)" * self.out_of_date


def judgement_of(result: Result, chosen: np.ndarray) -> Judgement:
    space = result.space
    steps = space.steps_of(chosen)
    beaten = space.beating(steps)
    return Judgement(steps, broken_rules(result, chosen), int(beaten.sum()), space.front.status != "partial")


def broken_rules(result: Result, chosen: np.ndarray) -> tuple[str, ...]:
    """Each with the amount by which it is broken, where that is one."""
    return tuple(_breach(result, chosen, owner) for owner in result.space.model.broken(chosen) if owner != WAYS)


def _breach(result: Result, chosen: np.ndarray, owner: int) -> str:
    problem = result.front.problem
    if owner == BUDGET:
        return f"Over budget by {result.money(EXACT.subtract(result.cost_of(chosen), problem.budget or 0))}"
    rule, rows = problem.rules[owner], rows_of_problem(problem)[owner]
    unit = getattr(rule, "unit", NO_UNIT) if isinstance(rule, Limit | Linear) else None
    if unit is None:
        return f'Breaks the rule "{rule}"'
    taken = chosen.tolist()
    excess, row = max(((row.excess(taken), row) for row in rows), key=lambda pair: pair[0])
    if row.kind == "cap" and (name := money_cap_name(result, rule)):
        subject = f"T{name[1:]}" if isinstance(rule, AboutFunds) else f"Spending in {name}"
        return f"{subject} is {unit.show(excess)} over its {unit.show(row.most)}"
    return f'Breaks the rule "{rule}" by {unit.show(excess)}'


def money_cap_name(result: Result, rule: Rule) -> str:
    """What a fund's cap or a year's is called within a sentence. Empty for any other rule."""
    if isinstance(rule, AboutFunds):
        return rule.name
    table, years = result.table, result.table.years
    if years is None or not isinstance(rule, Limit):
        return ""
    headers = (table.column(year).name for year in years.columns)
    return dict(zip(headers, years.names(table), strict=True)).get(rule.name, "")
