"""Everything that a project file holds: the table, and each scenario's front, shortlist and views."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from solver.choice.choice import Choice
from solver.choice.findings import in_complete_part
from solver.choice.judgement import Judgement, judgement_of
from solver.choice.ranking import Ranking
from solver.choice.result import Entry, Result
from solver.choice.view import View
from solver.session.intent import Intent, resolve
from solver.session.scenario import BASE, Scenario, Setup
from solver.table.funding import Funding
from solver.table.table import Table
from solver.table.way_words import delay_words, share_words


@dataclass(frozen=True)
class Decision:
    """The first five fields are those of the scenario in view. `notes` are small settings of pages, as JSON values."""

    table: Table
    result: Result | None = None
    previous: Result | None = None
    shortlist: tuple[Entry, ...] = ()
    intent: Intent = field(default_factory=Intent)
    notes: Mapping[str, Any] = field(default_factory=dict)
    name: str = BASE  # of the scenario in view
    id: int = 0
    place: int = 0  # among all the scenarios; the base is the first
    others: tuple[Scenario, ...] = ()

    @cached_property
    def view(self) -> View:
        result, plan = self.result, self.table.current_funding
        if result is None:
            return View()
        return resolve(self.intent, result, result.space.steps_of(result.chosen(plan)) if plan else None)

    @cached_property
    def out_of_date(self) -> bool:
        return self.result is not None and not self.result.solves(self.table)

    @property
    def marked(self) -> Entry | None:
        """The entry of the shortlist that the user chose."""
        return next((entry for entry in self.shortlist if entry.chosen), None)

    @cached_property
    def selected(self) -> Funding | None:
        result, selected = self.result, self.view.selected
        return None if result is None or selected is None else result.funding_at(selected)

    @cached_property
    def choice(self) -> Choice | None:
        """The one place that says what the choice is: the marked entry or, until there is one, the selection."""
        entry, selected = self.marked, self.selected
        if entry is None and selected is not None:
            listed = (each for each in self.shortlist if each.funding == selected)
            entry = next(listed, None) or self.entry_of(selected, "")
        return None if entry is None else self.as_choice(entry)

    def prepared(self) -> "Decision":
        """With the slow part of what is in view worked out, so that the window's thread need not."""
        _ = self.result and self.result.prepared(), self.choice
        return self

    def as_choice(self, entry: Entry) -> Choice | None:
        """None before the first solve."""
        judgement = self.judge(entry.funding)
        if self.result is None or judgement is None:
            return None
        return Choice(self.result, entry, judgement, self.ranking_for(self.result))

    def entry_of(self, funding: Funding, name: str) -> Entry:
        return Entry(name, funding, tuple(map(self.name_of, funding)))

    def judge(self, rows: Collection[int]) -> Judgement | None:
        """The one judgement of a portfolio, which every panel and export repeats. None before the first solve."""
        result, active = self.result, self.table.item_at
        if result is None:
            return None
        judgement = judgement_of(result, result.chosen(rows))
        proven = in_complete_part(result.space, result.findings, judgement.steps[None])[0]
        return replace(
            judgement,
            broken=judgement.broken + self._lapsed(result, rows),
            complete=judgement.complete or bool(proven),
            missing=tuple(self._mention(row) for row in rows if row not in active),
            unknown=tuple(self._mention(row) for row in rows if row in active and row not in result.item_at),
            out_of_date=self.out_of_date,
        )

    @cached_property
    def current_judgement(self) -> Judgement | None:
        """Of today's current plan, if there is one."""
        return self.judge(self.table.current_funding) if self.table.current else None

    def _lapsed(self, result: Result, rows: Collection[int]) -> tuple[str, ...]:
        """The starts and levels that are no longer allowed."""
        special = rows.special if isinstance(rows, Funding) else ()
        return tuple(
            f"{self._mention(row)} can no longer be funded {share_words(way.share)} and {delay_words(way.delay)}"
            for row, way in special
            if row in result.item_at and result.table.ways.way[result.item_of(row, way)].terms != way.terms
        )

    def _mention(self, row: int) -> str:
        """After an id, the name is in brackets, which keep long ones apart within a sentence."""
        name, label = self.name_of(row), self.label_of(row)
        return label if label == name else f"{label.removesuffix(name)}({name})"

    def ranking_for(self, result: Result) -> Ranking:
        """The weights or the goals that the user ranks by, for that front's criteria. Empty if there are none."""
        return self.intent.ranking.on(result).in_use()

    def name_of(self, row: int) -> str:
        """Today's name of a row, or the last known one."""
        return self.table.names.get(row) or self._former_names.get(row, "A deleted project")

    def label_of(self, row: int) -> str:
        """The same with its id, where that is known."""
        tables = (self.table, *(each.table for each in (self.result, self.previous) if each is not None))
        return next((table.label(row) for table in tables if row in table.row_at), None) or self.name_of(row)

    @cached_property
    def _former_names(self) -> dict[int, str]:
        kept = {row: name for entry in self.shortlist for row, name in zip(entry.funding, entry.names, strict=True)}
        return kept if self.result is None else kept | self.result.table.names

    @property
    def scenarios(self) -> tuple[Scenario, ...]:
        own = Scenario(self.id, self.name, Setup.of(self.table), self.shortlist, self.intent, self.result)
        return (*self.others[: self.place], own, *self.others[self.place :])

    def showing(self, place: int, scenarios: tuple[Scenario, ...] | None = None) -> "Decision":
        """With another of the scenarios in view. `scenarios` take the place of today's."""
        if scenarios is None and place == self.place:
            return self
        scenarios = scenarios or self.scenarios
        own, others = scenarios[place], scenarios[:place] + scenarios[place + 1 :]
        table, previous = own.setup.on(self.table), self.previous if own.id == self.id else None
        if own.result is not None and own.result.table == table:
            table = own.result.table  # whose numbers are read already
        return Decision(
            table, own.result, previous, own.shortlist, own.intent, self.notes, own.name, own.id, place, others
        )

    def with_table(self, table: Table) -> "Decision":
        """Cells and columns change for all. The other scenarios follow the base wherever they do not differ from it."""
        old, new, others = Setup.of(self.table), Setup.of(table), self.others
        if others and self.place == 0 and old != new:
            others = tuple(replace(each, setup=each.setup.following(old, new)) for each in others)
        if others and (table.row_at.keys() != self.table.row_at.keys() or table.columns != self.table.columns):
            others = tuple(replace(each, setup=each.setup.within(table)) for each in others)
        return replace(self, table=table, others=others)

    def with_intent(self, intent: Intent) -> "Decision":
        """Scenarios with the weights or goals of the base follow those too."""
        old, others = self.intent.ranking, self.others
        if self.place == 0 and intent.ranking != old:
            others = tuple(each.ranked(intent.ranking) if each.intent.ranking == old else each for each in others)
        return replace(self, intent=intent, others=others)

    def sharing(self, result: Result) -> "Decision":
        """With this front given to each of the other scenarios that it was solved for."""
        setup = Setup.of(result.table)
        others = tuple(replace(each, result=result) if each.setup == setup else each for each in self.others)
        return replace(self, others=others) if others else self
