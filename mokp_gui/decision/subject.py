"""The portfolio that the page is about."""

from dataclasses import dataclass, field

import numpy as np

from solver.choice.result import Result
from solver.questions.searching import stopped
from solver.questions.weighing import Weighing, weighing_for
from solver.search.optimum import Effort
from solver.session.decision import Decision


@dataclass(frozen=True)
class Subject:
    """The choice or, until there is one, the selected portfolio. An answer holds as long as this stays equal."""

    result: Result
    rows: frozenset[int]
    weights: tuple[float, ...] | None
    _weighings: list[Weighing] = field(default_factory=list, compare=False)

    @property
    def chosen(self) -> np.ndarray:
        return self.result.chosen(self.rows)

    def weighing(self, effort: Effort) -> Weighing:
        """Kept, so that every question uses the same derived weights."""
        if not self._weighings:
            weighing = weighing_for(self.result, self.chosen, self.weights, effort)
            if stopped(effort):
                return weighing
            self._weighings.append(weighing)
        return self._weighings[0]


def subject_of(decision: Decision) -> Subject | None:
    rows = decision.selected if decision.marked is None else decision.marked.funding
    if rows is None or decision.result is None or not len(decision.result.front):
        return None
    ranking = decision.ranking_for(decision.result)
    return Subject(decision.result, frozenset(rows), ranking.weights if ranking.by == "weights" else None)
