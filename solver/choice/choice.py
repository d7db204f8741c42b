"""The choice: the one portfolio that every answer and export is about. `Decision.choice` gives it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solver.choice.judgement import Judgement
from solver.choice.ranking import Ranking
from solver.choice.result import Entry, Result
from solver.table.funding import Funding
from solver.text.names import counted

OUT_OF_DATE = "Out of date: the table, budget or rules were changed after these results were computed."


@dataclass(frozen=True, eq=False)
class Choice:
    """It need not be on the front, nor fit the rules. Until one is marked, it is the selected portfolio."""

    result: Result
    entry: Entry
    judgement: Judgement
    ranking: Ranking  # only one that the user set

    @cached_property
    def chosen(self) -> np.ndarray:
        """(items,) of bool."""
        return self.result.chosen(self.entry.funding)

    @cached_property
    def funding(self) -> Funding:
        """As the problem has it: without projects that are gone, and with every fund named."""
        return self.result.funding_of(self.chosen)

    @property
    def weights(self) -> tuple[float, ...] | None:
        return self.ranking.weights if self.ranking.by == "weights" else None

    @property
    def warning(self) -> str:
        """What every answer and export says first. Empty if the choice fits, and nothing known beats it."""
        judgement = self.judgement
        if not judgement.feasible:
            return f"The chosen plan does not fit. {'. '.join(judgement.faults)}."
        if count := judgement.dominated_by:
            others = f"{counted(count, 'other plan')} {'is' if count == 1 else 'are'}"
            said = f"The chosen plan can be beaten: {others} as good on every criterion, and better on at least one."
            return said + self._price_of_beating
        return ""

    @property
    def brief_warning(self) -> str:
        """For the top of a page, which has no room for a long list of broken rules."""
        judgement = self.judgement
        if not judgement.feasible:
            return f"The chosen plan does not fit. {judgement.first_faults}."
        return f"{judgement}.{self._price_of_beating}" * bool(judgement.dominated_by)

    @property
    def _price_of_beating(self) -> str:
        """Empty unless it is the user's own changes that let the plan be beaten."""
        origin, result = self.entry.origin, self.result
        began_beaten = origin is not None and result.space.beating(result.space.steps_of(result.chosen(origin))).any()
        if began_beaten or self.better is not None:
            return ""
        return f" {'It' if self.judgement.dominated_by == 1 else 'Each of them'} undoes a change made by hand."

    @cached_property
    def better(self) -> Funding | None:
        """Of the listed plans that beat it and keep the user's own changes, the one that differs least from it."""
        if self.judgement.word != "beaten":
            return None
        result, ticks = self.result, self.entry.ticks
        rivals = result.space.chosen[result.space.beating(self.judgement.steps)]
        for tick in ticks:
            if tick.row in result.item_at:
                rivals = rivals[rivals[:, result.item_at[tick.row]] == tick.funded]
        nearest = rivals[(rivals != self.chosen)[:, : len(result.rows)].sum(axis=1).argsort()]
        return next((each for each in map(result.funding_of, nearest) if each.keeps(ticks)), None)
