"""What the plan gains over funding down a ranking."""

from dataclasses import replace

from PySide6.QtWidgets import QCheckBox

from mokp_gui.decision.panel import QuestionPanel
from mokp_gui.document.document import Document
from mokp_gui.widgets.parts import STRETCH, column, combo, fill, frame, label, row, scrolling, show_text
from solver.choice.choice import Choice
from solver.questions.ranked_list import RankedList, ranked_list, ranked_sentences
from solver.table.suggestions import holds_numbers
from solver.table.table import RankedBy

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
        self.headline, self.words = label(look="headline", wrap=True), label(wrap=True)
        caption = label("&Rank by", "muted")
        caption.setBuddy(self.column)
        body = scrolling(frame(column(self.headline, self.words, STRETCH, spacing=10)))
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
        said = [] if self.answer is None or self.choice is None else ranked_sentences(self.answer, self.choice.chosen)
        show_text(self.headline, said.pop(1 + (not self.answer.judgement.feasible)) if self.answer and said else "")
        self.words.setText("\n\n".join(said) if self.document.table.ranked_by else _INVITATION)
