"""What an export holds, whatever its format."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Literal, TypeVar

import numpy as np

from solver.choice.choice import OUT_OF_DATE, Choice
from solver.choice.judgement import Judgement
from solver.choice.margins import margin_sentence
from solver.choice.ranking import Ranking
from solver.choice.result import Entry, Result
from solver.choice.space import Space
from solver.exporting.columns import description_column
from solver.front import Front, listing_of, relisted
from solver.questions.ranked_list import RankedList, ranked_list
from solver.search.optimum import Effort
from solver.session.decision import Decision
from solver.table.table import Table
from solver.text.decimals import EXACT, plain
from solver.text.names import counted

if TYPE_CHECKING:
    from solver.questions.stress import Stress

T = TypeVar("T")
Scope = Literal["choice", "shortlist", "shown", "front"]
_STOPS = {"stop": "was stopped", "time": "reached its time limit", "memory": "reached its memory limit"}
_BATCH = 500
_SECONDS = 3


def plain_total(steps: int, exponent: int) -> str:
    return str(steps * 10**exponent) if exponent >= 0 else plain(EXACT.scaleb(steps, exponent))


def ending(front: Front) -> str:
    """How the search for a partial front ended, to follow "The search"."""
    if front.stopped == "time" and listing_of(front).vast:
        return "ended with an overview of a list too long to complete"
    return _STOPS.get(front.stopped or "", "has not finished")


def partial_words(space: Space, noun: str) -> str:
    return f"Partial {noun}: the search {ending(space.front)}, so better plans may exist. {margin_sentence(space)}"


def caveats_of(space: Space, out_of_date: bool = False, noun: str = "front") -> list[str]:
    """Every way in which a front is less than the exact answer."""
    front = space.front
    said = [OUT_OF_DATE] if out_of_date else []
    if front.status == "partial":
        said.append(partial_words(space, noun))
    if front.status == "infeasible":
        doubt = " The search ended early, so some of them may play no part." if front.stopped else ""
        said.append(f"No portfolio meets the rules. These cannot all hold: {'; '.join(front.conflict)}.{doubt}")
    return [*said, *front.notices]


@dataclass(frozen=True, eq=False)
class Export:
    """A snapshot, which any thread may write. `watch` is told the share done, and may raise to cancel."""

    decision: Decision
    scope: Scope
    order: np.ndarray  # positions in the front, which the scopes "shown" and "front" list
    entry: Entry | None  # the choice
    best_within: float | None = None  # how far a feasible portfolio might still beat the first, from 0 to 1
    with_current: bool = False  # even where the current plan funds nothing
    watch: Callable[[float], None] = lambda share: None
    effort: Effort = field(default_factory=lambda: Effort(_SECONDS))  # for each search that it needs

    @property
    def result(self) -> Result:
        assert self.decision.result is not None
        return self.decision.result

    @property
    def table(self) -> Table:
        """The table as it was solved."""
        return self.result.table

    @property
    def space(self) -> Space:
        return self.result.space

    @property
    def ranking(self) -> Ranking:
        """Only one that the user set."""
        return self.decision.ranking_for(self.result)

    @cached_property
    def choice(self) -> Choice | None:
        return None if self.entry is None else self.decision.as_choice(self.entry)

    @cached_property
    def ranked(self) -> RankedList | None:
        """The ranked list, if the user has named a ranking. It takes two searches."""
        by = self.decision.table.ranked_by
        usable = by is not None and by.column in self.table.column_at and len(self.space)
        return ranked_list(self.result, by, self.effort) if by is not None and usable else None

    @cached_property
    def chosen(self) -> np.ndarray:
        """(items,) of bool. Without a choice, nothing is funded."""
        return self.result.chosen(() if self.entry is None else self.entry.funding)

    @cached_property
    def portfolios(self) -> np.ndarray:
        """(portfolios, items) of bool, in the order to write them."""
        if self.scope in ("shown", "front"):
            return self.space.chosen[self.order]
        entries = self.decision.shortlist if self.scope == "shortlist" else filter(None, [self.entry])
        chosen = [self.result.chosen(entry.funding) for entry in entries]
        return np.array(chosen, np.bool_).reshape(-1, self.table.ways.size)

    def listed(self, number: Callable[[int, int], T]) -> Iterator[tuple[tuple[T, ...], np.ndarray]]:
        """For each portfolio its totals, with the cost after the criteria, and its (items,) row.

        `number` makes a total from its steps and their exponent, as `EXACT.scaleb` and `plain_total` do.
        """
        model = self.space.model
        exponents = [column.exponent for column in (*model.criteria, model.cost)]
        for first in range(0, len(self.portfolios), _BATCH):
            self.watch(first / len(self.portfolios))
            batch = self.portfolios[first : first + _BATCH]
            columns = zip(listing_of(relisted(self.result.front, batch)).totals.T.tolist(), exponents, strict=True)
            totals = ([number(steps, exponent) for steps in column] for column, exponent in columns)
            yield from zip(zip(*totals, strict=True), batch, strict=True)

    def judgement(self, rows: Collection[int]) -> Judgement:
        judgement = self.decision.judge(rows)
        assert judgement is not None
        return judgement

    @cached_property
    def current(self) -> Judgement | None:
        plan = self.decision.table.current_funding
        return self.judgement(plan) if plan or self.with_current else None

    @cached_property
    def stress(self) -> "Stress | None":
        """The outcome of "How sure?", if one was kept for this very choice."""
        from solver.questions.stress_notes import stress_in  # slow to import

        return stress_in(self.decision.notes, self.result, self.chosen, self.ranking.weights)

    @cached_property
    def caveats(self) -> list[str]:
        """For the command and the files that programs read, which call the list of plans a front."""
        return self.caveats_on("front")

    def caveats_on(self, noun: str) -> list[str]:
        warning = [self.choice.warning] if self.choice is not None and self.choice.warning else []
        return [*warning, *caveats_of(self.space, self.decision.out_of_date, noun)]

    @cached_property
    def described_by(self) -> int | None:
        return description_column(self.table)

    @cached_property
    def has_ids(self) -> bool:
        """Whether the projects have ids that are not simply their names."""
        return any(self.table.ids[row.id] not in ("", self.table.names[row.id]) for row in self.result.rows)

    @property
    def rules(self) -> list[str]:
        return [rule.sentence(self.table) for rule in self.table.active_rules]

    @property
    def filters(self) -> list[str]:
        return [words for words, _ in self.decision.view.filters.described(self.space)]

    @property
    def budget_words(self) -> str:
        budget, unit = self.result.front.problem.budget, self.table.unit(self.table.cost_column)
        return "No overall budget" if budget is None else f"Budget {unit.show(budget)}"

    @property
    def choice_title(self) -> str:
        if self.entry is None:
            return "No plan"
        if self.entry.chosen:
            return f"The choice: {self.entry.name}" if self.entry.name else "Chosen plan"
        return f"{self.entry.name or 'This plan'} (selected; no choice is marked)"

    def summary(self) -> str:
        front = self.result.front
        if front.status == "complete":
            return f"Complete front of {counted(len(front), 'portfolio')}."
        return f"{counted(len(front), 'portfolio')} found."


def export_of(decision: Decision, scope: Scope, effort: Effort | None = None) -> Export:
    """What the window shows."""
    result, view, choice = decision.result, decision.view, decision.choice
    assert result is not None
    order = view.ranking.order(result.space)
    order = np.arange(len(result.space)) if order is None else order
    export = Export(
        decision,
        scope,
        order[view.shown[order]] if scope == "shown" else order,
        None if choice is None else choice.entry,
    )
    return export if effort is None else replace(export, effort=effort)
