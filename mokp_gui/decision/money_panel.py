"""More or less money: the reserve list, the cut list, and what planning afresh would give."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit

from mokp_gui.decision.curve import Curve
from mokp_gui.decision.panel import QuestionPanel
from mokp_gui.document.document import Document
from mokp_gui.widgets.lines import LineTable, ListLine, heading
from mokp_gui.widgets.parts import RIGHT, STRETCH, column, combo, fill, frame, label, row, scrolling, show_text
from mokp_gui.widgets.segments import Segments
from mokp_gui.widgets.tables import Cell
from solver.choice.choice import Choice
from solver.errors import InputError
from solver.questions import sweep_words
from solver.questions.easing import Easing, ease_each_cap
from solver.questions.steering import Steering, steering_for
from solver.questions.sweep import Sweep, amounts_around, sweep
from solver.search.optimum import Effort
from solver.table.budget import Cap, caps_of
from solver.text.amounts import read_relative

_LISTED, _COMPARED = range(75, 126, 5), (90, 110)  # percentages of the cap
_WORD_LINES = 6
_NO_CAP = "There is no budget or other cap to vary. Set one on the Projects page."


@dataclass(frozen=True)
class Money:
    """As far as it has been found."""

    steering: Steering
    lists: Sweep | None = None
    compared: Sweep | None = None  # planned afresh, at a few amounts
    curve: Sweep | None = None
    easings: list[Easing] | None = None


class MoneyPanel(QuestionPanel):
    seconds, doing = 2.0, "Trying other amounts…"
    answer: Money | None
    listed = Signal(object)  # words for each project on the reserve or the cut list

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._caps: list[Cap] = []
        self._typed: Decimal | None = None
        self.view = Segments("Reserve list", "Cut list", "Plan afresh")
        self.cap, self.amount = combo("What to vary", 12), QLineEdit(placeholderText="Try an amount, or +12%")
        self.amount.setAccessibleName("Another amount")
        self.table, self.curve = LineTable("Projects in order"), Curve()
        self.words, self.about = label(wrap=True), label(look="muted", wrap=True)
        # Of one height, so that the picture does not move under the mouse as the words change.
        self._note = frame(column(scrolling(frame(column(self.words, self.about, STRETCH))), margin=8), "note")
        self._note.setFixedHeight(_WORD_LINES * self.fontMetrics().lineSpacing() + 16)
        views = frame(column((self.table, 100), (self.curve, 100), STRETCH, self._note))
        controls = row(self.view, STRETCH), row((self.cap, 1), (self.amount, 1))
        self.setLayout(column(*controls, (scrolling(views), 1), self.status, margin=12))
        self.view.changed.connect(self._switch)
        self.cap.activated.connect(self._vary_another)
        self.amount.returnPressed.connect(self._try_amount)
        self.curve.pointed.connect(self._mark)

    def basis(self, choice: Choice) -> object:
        return super().basis(choice), choice.weights, choice.judgement.good

    def start_over(self) -> None:
        self._typed, self._caps = None, [] if self.choice is None else caps_of(self.choice.result.table)
        self.amount.clear()
        titles = [cap.title[0].upper() + cap.title[1:] for cap in self._caps]
        fill(self.cap, [(title, title) for title in titles], self.cap.currentData())
        self.cap.setVisible(len(titles) > 1)
        super().start_over()

    def _vary_another(self) -> None:
        self.start_over()

    def begin(self, choice: Choice) -> None:
        if self._caps:
            cap, typed = self._caps[self.cap.currentIndex()], () if self._typed is None else (self._typed,)
            self.ask(partial(self._find, choice, cap, typed, self.view.current == 2))

    def _find(
        self,
        choice: Choice,
        cap: Cap,
        typed: tuple[Decimal, ...],
        afresh: bool,
        effort: Effort,
        report: Callable[[object], None],
    ) -> Money:
        """Runs on the job's thread. What is proven already is not searched again."""
        found = self.answer or Money(steering_for(choice, effort))

        def swept(usual: tuple[Decimal, ...], earlier: Sweep | None, nested: bool = False) -> Sweep:
            amounts = sorted({*usual, *typed})
            if earlier is not None and earlier.proven and amounts == [step.amount for step in earlier.steps]:
                return earlier
            return sweep(
                found.steering, amounts, effort, lambda *counts: report(counts), cap=cap, nested=nested, earlier=earlier
            )

        if afresh:
            return replace(found, curve=swept(amounts_around(cap), found.curve or found.compared))
        report(found := replace(found, lists=swept(amounts_around(cap, _LISTED), found.lists, nested=True)))
        report(found := replace(found, compared=swept(amounts_around(cap, _COMPARED), found.curve or found.compared)))
        return found if found.easings is not None else replace(found, easings=ease_each_cap(found.steering, effort))

    def _switch(self) -> None:
        self.show_answer()
        if self.choice is not None and self._shown is None:
            self.begin(self.choice)

    def _try_amount(self) -> None:
        if self.choice is None or not self._caps:
            return
        cap, text = self._caps[self.cap.currentIndex()], self.amount.text().strip()
        try:
            self._typed = read_relative(text, cap.amount, cap.unit, self.choice.result.table.decimal) if text else None
        except InputError as error:
            show_text(self.problem, str(error))
            return
        self.problem.hide()
        if self._typed is not None and self.view.current < 2:
            self.view.set_current(int(self._typed < (cap.amount or 0)))
        self.begin(self.choice)

    @property
    def _shown(self) -> Sweep | None:
        return None if self.answer is None else self.answer.curve if self.view.current == 2 else self.answer.lists

    def answer_is_open(self) -> bool:
        return self._shown is None or not self._shown.proven

    def show_answer(self) -> None:
        found, swept = self.answer, self._shown
        self.table.setVisible(swept is not None and swept.nested)
        self.curve.setVisible(swept is not None and not swept.nested)
        self._note.setVisible(swept is not None or not self._caps)
        self.about.setText(" ".join(sweep_words.sweep_caveats(swept)) if swept else "" if self._caps else _NO_CAP)
        self.listed.emit({} if found is None or found.lists is None else _places(found.lists))
        self.words.clear()
        if found is not None and swept is not None and swept.nested:
            self._show_list(found, swept, -1 if self.view.current else 1)
        elif swept is not None:
            self.curve.swept = swept
            typed = next((step for step in swept.steps if step.amount == self._typed), None)
            self._mark(swept.steps.index(typed or swept.near(1) or swept.steps[-1]))

    def _show_list(self, found: Money, lists: Sweep, side: int) -> None:
        result, lines = lists.result, []
        for step, moved in lists.listed(side):
            lines.append(heading(sweep_words.amount_words(lists, step.amount)))
            for item in moved:
                cost = result.cost_unit.brief(result.front.problem.costs[item])
                lines.append(ListLine([Cell(result.labels[item]), Cell(cost, RIGHT)], item))
        self.table.show_lines(
            ["Comes in, in this order" if side > 0 else "Goes out, in this order", "Cost"], lines, result
        )
        beyond = self._typed is not None and (self._typed - lists.amount) * side > 0
        amount = self._typed if beyond else amounts_around(lists.cap, _COMPARED)[-(side > 0)]
        said = (
            []
            if lines
            else [f"Nothing {'more fits' if side > 0 else 'can go'} within a quarter {'more' if side > 0 else 'less'}."]
        )
        said.append(sweep_words.cuts_needed_sentence(lists))
        own = [step for step in lists.steps if step.amount == amount]
        said += [" ".join(sweep_words.step_sentences(lists, step)[:2]) for step in own]
        if own and found.compared is not None and any(step.amount == amount for step in found.compared.steps):
            said.append(sweep_words.replan_sentence(lists, found.compared, own[0].amount))
        said.append(sweep_words.easing_sentence(found.steering, found.easings or []) if side > 0 else "")
        self.words.setText("\n".join(filter(None, said)))

    def _mark(self, step: int) -> None:
        if (swept := self.curve.swept) is not None:
            self.words.setText("\n".join(sweep_words.step_sentences(swept, swept.steps[step])))
            self.curve.marked = step
            self.curve.update()


def _places(lists: Sweep) -> dict[int, str]:
    ordered = (
        (word, [item for _, moved in lists.listed(side) for item in moved])
        for word, side in (("reserve", 1), ("cut", -1))
    )
    return {item: f"{word} {place}" for word, items in ordered for place, item in enumerate(items, 1)}
