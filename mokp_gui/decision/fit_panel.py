"""Make it fit: the best repairs with few other changes, or how best to use what is left."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Signal

from mokp_gui.decision.offer import Offer, Offers
from mokp_gui.decision.panel import QuestionPanel
from mokp_gui.document.document import Document
from mokp_gui.widgets.paragraph import Paragraph
from mokp_gui.widgets.parts import STRETCH, column, frame, label, scrolling, show_text
from solver.choice.choice import Choice
from solver.questions import adjust_words
from solver.questions.adjust import USUAL_CHANGES, Adjustment, Proposal, adjust, with_any_changes
from solver.questions.searching import stopped
from solver.search.optimum import Effort
from solver.session import shortlist

_INVITATION = (
    "Tick a project in or out on the left. If the plan then does not fit, the fewest changes that mend it appear here."
)


class FitPanel(QuestionPanel):
    seconds, doing = 2.0, "Looking for the fewest changes…"
    answer: Adjustment | None
    offered = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.headline, self.faults = label(look="headline", wrap=True), Paragraph()
        self.faults.setProperty("look", "error")
        self.lead, self.outcome = label(look="muted", wrap=True), label(wrap=True)
        self.offers = Offers()
        self._offered: list[Proposal] = []
        body = column(self.headline, self.faults, self.lead, self.offers, self.outcome, STRETCH, margin=2, spacing=8)
        self.setLayout(column((scrolling(frame(body)), 1), self.status, margin=12))

    def basis(self, choice: Choice) -> object:
        return super().basis(choice), choice.entry.origin, choice.entry.ticks

    def begin(self, choice: Choice) -> None:
        if choice.judgement.word != "efficient":  # which no change can better
            self.ask(partial(_repairs, choice))

    def answer_is_open(self) -> bool:
        return self.answer is not None and not self.answer.proven

    @property
    def beats_the_choice(self) -> bool:
        """Whether an offer is as good on every criterion, and better on one."""
        if (choice := self.choice) is None:
            return False
        leads = (choice.result.space.leads(each.chosen, choice.chosen) for each in self._offered)
        return any(lead.any() and (lead >= 0).all() for lead in leads)

    def show_answer(self) -> None:
        choice, answer = self.choice, self.answer
        proposals = (
            [] if answer is None else [each for each in answer.proposals if (each.chosen != answer.edited).any()]
        )
        if proposals[: len(self._offered)] != self._offered:
            self.offers.clear()
            self._offered = []
        for proposal in proposals[len(self._offered) :]:
            assert answer is not None
            self._offer(answer, proposal)
        if choice is not None:
            self._describe(choice)
        show_text(self.outcome, adjust_words.outcome_sentence(answer) if answer is not None and answer.finished else "")

    def _describe(self, choice: Choice) -> None:
        result, faults = choice.result, choice.judgement.faults
        budget = result.front.problem.budget
        left = None if budget is None else budget - result.cost_of(choice.chosen)
        fits = f"The plan fits, with {result.cost_unit.brief(left)} left." if left else "The plan fits."
        self.headline.setText("The plan does not fit." if faults else fits)
        show_text(self.faults, " ".join(f"{fault}." for fault in faults))
        since = "the plan before your changes" if faults and choice.entry.origin is not None else "the plan as it is"
        aim = "Each of these makes it fit" if faults else "These make more of the money"
        kept = ", and keeps your own changes" if faults and choice.entry.ticks else ""
        idle = "" if faults or choice.entry.origin is not None else _INVITATION
        show_text(self.lead, f"{aim}{kept}. Gains and losses are against {since}." if self.offers.listed else idle)

    def _offer(self, answer: Adjustment, proposal: Proposal) -> None:
        title, apply = adjust_words.changes_words(proposal.changes), partial(self._apply, answer, proposal)
        assert self.choice is not None
        plans = answer.edited, answer.edited if self.choice.judgement.feasible else answer.goal, proposal.chosen
        self.offers.add(Offer(title, self.choice, *plans, apply, adjust_words.doubt(proposal)))
        self._offered.append(proposal)
        self.offered.emit()

    def _apply(self, answer: Adjustment, proposal: Proposal) -> None:
        funding = answer.result.funding_of(proposal.chosen)
        self.document.edit_shortlist("the repair", shortlist.adjusting(self.document.decision, funding))


def _repairs(choice: Choice, effort: Effort, report: Callable[[object], None]) -> Adjustment:
    """They keep as near as they can to the totals from which the user began."""
    result, entry = choice.result, choice.entry
    goal = choice.chosen if entry.origin is None else result.chosen(entry.origin)
    for answer in adjust(result, goal, choice.chosen, entry.ticks, USUAL_CHANGES, effort):
        report(answer)
    free = None if stopped(effort) else with_any_changes(answer, effort)
    return answer if free is None else replace(answer, proposals=(*answer.proposals, free))
