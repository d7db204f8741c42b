"""Why a project is funded or not, and what it would take to change that."""

from functools import partial

import numpy as np

from mokp_gui.decision.offer import Offer, Offers
from mokp_gui.decision.panel import QuestionPanel
from mokp_gui.document.document import Document
from mokp_gui.widgets.parts import STRETCH, column, frame, label, scrolling, show_text
from solver.choice.choice import Choice
from solver.questions import adjust_words, explain, explain_words
from solver.questions.explain import Explanation
from solver.session import shortlist
from solver.table.funding import Tick

_INVITATION = (
    "Click a project on the left to see why it is left out, and what it would take to fund it or to do without it."
)


class WhyPanel(QuestionPanel):
    seconds, doing = 2.7, "Looking for the nearest plans…"
    answer: Explanation | None

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.row: int | None = None  # the id of the project asked about
        self.headline, self.reason, self.aim = (
            label(look="headline", wrap=True),
            label(wrap=True),
            label(look="heading", wrap=True),
        )
        self.break_even = label(wrap=True)
        self._price = frame(column(self.break_even, margin=8), "note")
        self.offers = Offers()
        body = column(self.headline, self.reason, self.aim, self.offers, self._price, STRETCH, margin=2, spacing=8)
        self.setLayout(column((scrolling(frame(body)), 1), self.status, margin=12))

    @property
    def item(self) -> int | None:
        return None if self.choice is None or self.row is None else self.choice.result.item_at.get(self.row)

    def explain_row(self, row: int | None) -> None:
        if row != self.row:
            self.row = row
            self.start_over()

    def basis(self, choice: Choice) -> object:
        return super().basis(choice), choice.entry.ticks

    def begin(self, choice: Choice) -> None:
        if (item := self.item) is not None:
            question = partial(explain.explain, choice.result, choice.chosen, item, ticks=choice.entry.ticks)
            self.ask(lambda effort, report: question(effort, report, self.answer))

    def answer_is_open(self) -> bool:
        return self.answer is not None and not self.answer.proven

    def show_answer(self) -> None:
        answer, choice, item = self.answer, self.choice, self.item
        self.offers.clear()
        fate = (
            ""
            if choice is None or item is None
            else f"{choice.result.labels[item][:120]} is {'' if choice.chosen[item] else 'not '}funded."
        )
        show_text(self.headline, fate)
        said = [_INVITATION] * (item is None)
        if answer is not None:
            self._offer_both(answer)
            said.append(answer.reason)
            if not answer.begun and answer.alternative is None:
                said += [
                    explain_words.headline(answer),
                    *explain_words.consequences(answer),
                    explain_words.proof_sentence(answer),
                ]
            if answer.alternative is not None and not self._keeps_ticks(answer.alternative):
                said.append(
                    "The plan that loses least would undo a change that you made by hand, so it is not offered."
                )
        show_text(self.reason, "\n".join(filter(None, said)))
        show_text(
            self.aim,
            "" if answer is None or not self.offers.listed else "To do without it" if answer.funded else "To fund it",
        )
        self.break_even.setText("" if answer is None else self._break_even_words(answer))
        self._price.setVisible(bool(self.break_even.text()))

    def _break_even_words(self, answer: Explanation) -> str:
        """Empty where "with nothing lost" would mislead: the plan does not fit, or the user's own changes would go."""
        plan = None if answer.break_even is None else answer.break_even.chosen
        fits = self.choice is not None and self.choice.judgement.feasible
        return explain_words.break_even_sentence(answer) if fits and (plan is None or self._keeps_ticks(plan)) else ""

    def _keeps_ticks(self, plan: np.ndarray) -> bool:
        return self.choice is not None and self.choice.result.funding_of(plan).keeps(self._other_ticks)

    def _offer_both(self, answer: Explanation) -> None:
        """The plan with the fewest changes, and then the one that loses least, if that is another."""
        fewest = answer.fewest.proposals[0] if answer.fewest is not None and answer.fewest.proposals else None
        if fewest is not None:
            self._offer(answer, "Fewest changes", fewest.chosen, adjust_words.doubt(fewest))
        other = answer.alternative
        if (
            other is not None
            and self._keeps_ticks(other)
            and (fewest is None or answer.result.space.leads(other, fewest.chosen).any())
        ):
            self._offer(
                answer, "Least lost", other, explain_words.proof_sentence(answer) if answer.proof == "open" else ""
            )

    def _offer(self, answer: Explanation, title: str, plan: np.ndarray, doubt: str) -> None:
        assert self.choice is not None
        apply = partial(self._apply, answer, plan)
        self.offers.add(Offer(title, self.choice, answer.chosen, answer.chosen, plan, apply, doubt))

    @property
    def _other_ticks(self) -> list[Tick]:
        return [] if self.choice is None else [tick for tick in self.choice.entry.ticks if tick.row != self.row]

    def _apply(self, answer: Explanation, plan: np.ndarray) -> None:
        """The project's new fate is one of the user's own changes."""
        funding, row = answer.result.funding_of(plan), answer.result.rows[answer.item].id
        ticks = [*self._other_ticks, Tick(row, share=funding[row].share) if row in funding else Tick(row, funded=False)]
        self.document.edit_shortlist("the change", shortlist.adjusting(self.document.decision, funding, ticks))
