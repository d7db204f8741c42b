"""How the selected portfolio, the choice and the current plan stand, and the steps from one portfolio to another."""

from typing import NamedTuple

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QWidget

from mokp_gui.document.asker import Asker
from mokp_gui.document.document import Document
from mokp_gui.tradeoffs.answer_note import AnswerNote
from mokp_gui.widgets.parts import column
from mokp_gui.widgets.popover import Popover
from solver.choice import explaining, ranking
from solver.choice.findings import Finding
from solver.session import on_demand, shortlist
from solver.session.on_demand import Question, Reply
from solver.table.funding import Funding


class _Move(NamedTuple):
    start: Funding
    end: Funding
    words: str
    details: str


class JudgementNotes(QWidget):
    told = Signal(QWidget)  # a note that has news
    moved = Signal()

    def __init__(self, document: Document, asker: Asker) -> None:
        super().__init__()
        self._document, self._asker = document, asker
        self._move: _Move | None = None
        self.move_note = AnswerNote(asker, self._show_move, lambda question: question.kind == "more")
        self.selected, self.choice, self.plan = map(self._note_on, range(3))
        self.setLayout(column(self.selected, self.move_note, self.choice, self.plan))
        asker.replied.connect(self._tell)
        asker.state_changed.connect(self._point_at_search)
        for signal in (document.result_changed, document.selection_changed, document.shortlist_changed):
            signal.connect(self._follow)

    def _subjects(self) -> list[Funding | None]:
        """The rows of the selected portfolio, the choice and the current plan. The choice is not repeated."""
        decision = self._document.decision
        subjects = (
            decision.selected,
            None if decision.marked is None else decision.marked.funding,
            decision.table.current_funding or None,
        )
        selected, choice, plan = subjects
        return [selected, None if choice == selected else choice, plan]

    def _note_on(self, subject: int) -> AnswerNote:
        def owns(question: Question) -> bool:
            return question.kind == "beat" and question.funding == self._subjects()[subject]

        return AnswerNote(self._asker, lambda: self._asker.beat(self._subjects()[subject] or Funding()), owns)

    def _last_move(self) -> _Move | None:
        return self._move if self._move and self._move.end == self._document.decision.selected else None

    def came_from(self) -> Funding | None:
        """The plan that a step to the selected one began at."""
        return None if (move := self._last_move()) is None else move.start

    def _show_move(self) -> None:
        if move := self._last_move():
            Popover(self.move_note, move.details)

    def _follow(self) -> None:
        decision, (selected, choice, plan) = self._document.decision, self._subjects()
        move = self._last_move()
        self.move_note.show_answer("" if move is None else move.words, "Details" if move and move.details else "")
        doubtful = decision.result is not None and decision.result.front.status == "partial"
        asked = doubtful and selected is not None and on_demand.finding_on(decision, selected) is not None
        self._show(self.selected, "", selected if asked else None)
        title = "" if decision.marked is None else f'You chose another plan, "{decision.marked.name}"'
        self._show(self.choice, title, choice)
        self._show(self.plan, "◇ Current plan", plan)

    def _show(self, note: AnswerNote, title: str, rows: Funding | None) -> None:
        decision = self._document.decision
        judgement = None if rows is None else decision.judge(rows)
        if rows is None or judgement is None:
            note.show_answer("")
            return
        finding = on_demand.finding_on(decision, rows) if judgement.good else None
        text = f"{title}: {judgement.in_sentence}." if title else f"{judgement}."
        offer = "Show one" if judgement.dominated_by else "Check"
        if (
            not self._asker.possible
            or judgement.missing
            or judgement.unknown
            or (judgement.good and judgement.complete)
        ):
            offer = ""
        elif finding is not None:
            text, offer = f"{title}\n{self._words(finding)}".strip(), "" if finding.settled else "Search longer"
        warning = note is self.choice and not judgement.good
        note.show_answer("⚠ " * warning + text, offer, warning)

    def _words(self, finding: Finding) -> str:
        return "" if self._document.result is None else self._document.result.words(finding)

    def more_of(self, axis: int) -> None:
        """Filters narrow the step to the shown portfolios. Otherwise a partial front's whole problem is searched."""
        decision = self._document.decision
        result, view, rows = decision.result, decision.view, decision.selected
        if result is None or view.selected is None or rows is None:
            return
        listed = ranking.more_of(result.space, view.selected, axis, view.shown)
        if self._asker.possible and (listed is None or view.shown.all()):
            self._asker.ask(on_demand.for_more(decision, axis))
        elif listed is not None:
            self._document.select(listed)
            self._describe(rows, "")

    def _tell(self, reply: Reply) -> None:
        start, found, selected = reply.question.funding, reply.finding.funding, self._subjects()[0]
        if start is not None and found != start and selected == (start if found is None else found):
            self._describe(start, reply.result.words(reply.finding))

    def _describe(self, start: Funding, sentence: str) -> None:
        """The step from `start` to the selected portfolio."""
        decision, selected = self._document.decision, self._subjects()[0]
        result = decision.result
        assert result is not None and selected is not None
        step = explaining.describe_step(result.space, result.chosen(start), result.chosen(selected), result.labels)
        counts = f"{len(selected.keys() - start.keys()):,} in, {len(start.keys() - selected.keys()):,} out"
        lead = f"Compared with {self._name_of(start)}: {counts}." * bool(step)
        details = "\n\n".join(f"{title}: {words}" for title, words in step)
        self._move = _Move(start, selected, f"{lead} {sentence}".strip(), details)
        self.moved.emit()
        self._follow()
        self._point_at(self.move_note)

    def _name_of(self, rows: Funding) -> str:
        decision = self._document.decision
        if (at := shortlist.entry_at(decision, rows)) is not None:
            return f'"{decision.shortlist[at].name}"'
        if set(rows) == set(decision.table.current):
            return "the current plan"
        position = None if decision.result is None else decision.result.position_of(rows)
        return "the one selected before" if position is None else f"plan {position + 1:,}"

    def _point_at_search(self) -> None:
        for note in (self.selected, self.move_note, self.choice, self.plan):
            if note.searching:
                self._point_at(note)
                break

    def _point_at(self, note: QWidget) -> None:
        QTimer.singleShot(0, self, lambda: self.told.emit(note))  # once it has been laid out
