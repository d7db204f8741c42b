"""What the plan gains over funding down a ranking."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from PySide6.QtWidgets import QCheckBox

from mokp_gui.decision.panel import QuestionPanel
from mokp_gui.document.document import Document
from mokp_gui.widgets import theme
from mokp_gui.widgets.lines import LineTable, ListLine
from mokp_gui.widgets.parts import RIGHT, STRETCH, button, column, combo, fill, frame, label, row, scrolling
from mokp_gui.widgets.tables import Cell
from solver.choice.choice import Choice
from solver.choice.result import Result
from solver.questions.ranked_list import RankedList, ranked_list, ranked_sentences
from solver.questions.words import total_name
from solver.table.funding import Funding
from solver.table.suggestions import holds_numbers
from solver.table.table import RankedBy
from solver.text.amounts import percent

_INVITATION = (
    "Most offices fund down a ranking until the money runs out. "
    "Pick the score that yours would rank by, to see what there is to gain."
)


class RankingPanel(QuestionPanel):
    seconds, doing = 2.0, "Comparing with the ranking…"
    answer: RankedList | None

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.column = combo("Rank by", 22)
        self.per_cost, self.lowest = QCheckBox("÷ cost"), QCheckBox("Lowest first")
        self.table, self.words = LineTable("This plan against the ranking"), label(wrap=True)
        self.use = button(
            "Switch to the plan that beats the ranking", self._use, "link", "Your plan stays on the shortlist"
        )
        caption = label("&Rank by", "muted")
        caption.setBuddy(self.column)
        body = scrolling(frame(column(self.table, self.words, row(self.use, STRETCH), STRETCH, spacing=10)))
        controls = row(caption, self.column, self.per_cost, self.lowest, STRETCH, spacing=10)
        self.setLayout(column(controls, (body, 1), self.status, margin=12, spacing=12))
        for signal in (self.column.activated, self.per_cost.clicked, self.lowest.clicked):
            signal.connect(self._edit)

    def basis(self, choice: Choice) -> object:
        return super().basis(choice), self.document.table.ranked_by

    def _edit(self) -> None:
        column, table = self.column.currentData(), self.document.table
        by = None if column is None else RankedBy(column, self.lowest.isChecked(), self.per_cost.isChecked())
        self.document.edit("the ranking to compare with", replace(table, ranked_by=by))

    def begin(self, choice: Choice) -> None:
        table, by = choice.result.table, self.document.table.ranked_by
        scores = [(each.name, each.id) for each in table.columns if holds_numbers(table, each.id)]
        fill(self.column, [("No ranking", None), *scores], None if by is None else by.column)
        self.per_cost.setChecked(by is not None and by.per_cost)
        self.lowest.setChecked(by is not None and by.lowest_first)
        self.per_cost.setVisible(by is not None and table.cost_column is not None)
        self.lowest.setVisible(by is not None)
        if by is not None and by.column in table.column_at:
            self.ask(lambda effort, report: ranked_list(choice.result, by, effort))

    def answer_is_open(self) -> bool:
        return False

    def show_answer(self) -> None:
        ranked, choice = self.answer, self.choice
        said = [] if ranked is None else ranked_sentences(ranked)
        self.words.setText("\n".join(said) if self.document.table.ranked_by else _INVITATION)
        self.table.setVisible(ranked is not None)
        self.use.setVisible(self._better is not None)
        if ranked is not None and choice is not None:
            lines = list(_lines(choice.result, ranked.chosen, choice.chosen))
            self.table.show_lines(["", "The ranking", "This plan", "Difference", ""], lines)
            self.table.setFixedHeight((len(lines) + 2) * self.table.verticalHeader().defaultSectionSize())

    @property
    def _better(self) -> Funding | None:
        if (ranked := self.answer) is None or (plan := ranked.more_for_same) is None:
            return None
        gains = ranked.result.totals_of(plan) != ranked.result.totals_of(ranked.chosen)
        return ranked.result.funding_of(plan) if gains and self.choice and (plan != self.choice.chosen).any() else None

    def _use(self) -> None:
        if (funding := self._better) is not None:
            self.document.choose(funding, "More than the ranking")


def _lines(result: Result, ranked: np.ndarray, chosen: np.ndarray) -> Iterator[ListLine]:
    colours, old, new = theme.current(), result.totals_of(ranked), result.totals_of(chosen)
    figures = [
        (total_name(result, at), axis.unit, axis.sign, old[at], new[at])
        for at, axis in enumerate(result.space.axes[: result.space.criteria])
        if at != result.space.cost_axis
    ]
    if result.table.cost_column is not None:
        figures.append(("Cost", result.cost_unit, -1, result.cost_of(ranked), result.cost_of(chosen)))
    for name, unit, sign, before, after in figures:
        gain = after - before
        colour = None if not gain else colours.good if gain * sign > 0 else colours.error
        changes = (unit.change(gain) if gain else "none", percent(abs(gain / before)) if gain and before else "")
        totals = (Cell(unit.brief(each, 4), RIGHT) for each in (before, after))
        yield ListLine([Cell(name), *totals, *(Cell(words, RIGHT, colour) for words in changes)])
