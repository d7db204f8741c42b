"""Why a project is funded or not."""

from mokp_gui.decision.lists import LineTable, ListLine, heading
from mokp_gui.decision.panel import QuestionPanel
from mokp_gui.decision.subject import Subject
from mokp_gui.document.document import Document
from mokp_gui.widgets.parts import RIGHT, STRETCH, Line, button, column, frame, label, row, scrolling, show_text
from mokp_gui.widgets.tables import Cell
from solver.questions import explain
from solver.questions.explain import Explanation
from solver.questions.words import brief_name, items_of
from solver.session import shortlist


class WhyPanel(QuestionPanel):
    seconds, doing = 2.7, "Looking for the nearest portfolio…"
    answer: Explanation | None

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.row: int | None = None  # the id of the project asked about
        self.name = Line(look="muted")
        self.headline, self.proof = label(look="heading", wrap=True), label(look="muted", wrap=True)
        self.effects, self.break_even = label(wrap=True), label(wrap=True)
        self._price = frame(column(self.break_even, margin=6), "note")
        self.moves = LineTable("Projects added and dropped")
        self.moves.horizontalHeader().hide()
        self.keep = button("", self._shortlist, hint="Keep it to compare with the choice, on the Trade-offs page")
        words = column(self.headline, self.effects, self._price, self.proof, (self.moves, 1), spacing=8)
        words.addStretch()
        body = scrolling(frame(words))
        self.setLayout(column(self.name, self.status, (body, 1), row(self.keep, self.longer, STRETCH), margin=8))
        document.shortlist_changed.connect(self._follow_shortlist)

    @property
    def item(self) -> int | None:
        return None if self.subject is None or self.row is None else self.subject.result.item_at.get(self.row)

    def set_subject(self, subject: Subject | None) -> None:
        super().set_subject(subject)
        self.explain_row(self.row)

    def explain_row(self, row: int | None) -> None:
        self.row = row
        subject, item = self.subject, self.item
        if subject is None or item is None:
            self.forget()
        else:
            result, chosen = subject.result, subject.chosen
            self.ask(lambda effort, advance: explain.explain(result, chosen, item, effort, advance, self.answer))

    def answer_is_open(self) -> bool:
        return self.answer is not None and not self.answer.proven

    def show_answer(self) -> None:
        answer, subject, item = self.answer, self.subject, self.item
        self.name.setText("" if subject is None or item is None else subject.result.labels[item])
        invitation = "Pick a project on the left to see what it would take to fund it, or to do without it."
        show_text(self.headline, explain.headline(answer) if answer else invitation if item is None else "")
        show_text(self.effects, "\n".join(explain.consequences(answer)) if answer else "")
        show_text(self.proof, explain.proof_sentence(answer) if answer else "")
        self.break_even.setText(explain.break_even_sentence(answer) if answer else "")
        self._price.setVisible(bool(self.break_even.text()))
        self.moves.setVisible(answer is not None and answer.alternative is not None)
        if answer is not None:
            self.moves.show_lines(["Project", "Cost"], _moves(answer), answer.result)
        self._follow_shortlist()

    def _rows(self) -> tuple[int, ...] | None:
        answer = self.answer
        return None if answer is None or answer.alternative is None else answer.result.funding_of(answer.alternative)

    def _follow_shortlist(self) -> None:
        rows, decision = self._rows(), self.document.decision
        at = None if rows is None else shortlist.entry_at(decision, rows)
        self.keep.setVisible(rows is not None)
        self.keep.setEnabled(at is None)
        self.keep.setText("☆ Shortlist this alternative" if at is None else "★ Shortlisted")

    def _shortlist(self) -> None:
        answer, rows = self.answer, self._rows()
        if answer is not None and rows is not None:
            name = f"{'Without' if answer.funded else 'With'} {brief_name(answer.result, answer.item)}"
            self.document.shortlist_rows(rows, name)


def _moves(answer: Explanation) -> list[ListLine]:
    result, chosen, alternative = answer.result, answer.chosen, answer.alternative
    if alternative is None:
        return []
    lines = []
    for title, moved in (("In", alternative & ~chosen), ("Out", chosen & ~alternative)):
        if moved.any():
            lines.append(heading(f"{title} ({moved.sum():,})"))
        for item in sorted(items_of(moved), key=lambda item: -result.front.problem.costs[item]):
            cost = "" if result.table.cost_column is None else result.money(result.front.problem.costs[item])
            lines.append(ListLine([Cell(result.labels[item]), Cell(cost, RIGHT)], item))
    return lines
