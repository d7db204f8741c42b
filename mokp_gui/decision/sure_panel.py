"""How sure the choice is."""

from dataclasses import asdict, replace

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QGridLayout, QSpinBox

from mokp_gui.decision.panel import QuestionPanel
from mokp_gui.document.document import Document
from mokp_gui.widgets import theme
from mokp_gui.widgets.lines import LineTable, ListLine, heading
from mokp_gui.widgets.paragraph import Paragraph
from mokp_gui.widgets.parts import RIGHT, STRETCH, button, column, frame, label, row, scrolling, show_text
from mokp_gui.widgets.tables import Cell
from solver.choice.choice import Choice
from solver.questions import stress, stress_notes, stress_words
from solver.questions.stress import Assumptions, Stress
from solver.questions.weighing import weighing_for
from solver.text.amounts import whole_percent

_SPREADS = {"scores": "Sc&ores ±", "costs": "&Costs ±", "weights": "&Weights ±"}
_INVITATION = (
    "Say how far the numbers may be off. The plan is then worked out again many times, with each number moved at "
    "random, to show which projects keep their place. The outcome goes into the report."
)


class SurePanel(QuestionPanel):
    seconds, doing = 1.0, "Trying other numbers…"
    runs_unseen = True
    answer: Stress | None

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.fields = {name: QSpinBox(suffix="%", maximum=100, singleStep=5) for name in _SPREADS}
        self.fields["runs"] = QSpinBox(minimum=1, maximum=stress.MOST_RUNS, singleStep=100)
        self.start = button("Run", self._run, hint="Running again draws other random numbers")
        form = QGridLayout()
        form.setVerticalSpacing(2)
        form.setHorizontalSpacing(8)
        for place, (name, title) in enumerate((_SPREADS | {"runs": "&Runs"}).items()):
            caption = label(title, "muted")
            caption.setBuddy(self.fields[name])
            self.fields[name].valueChanged.connect(self._remember)
            form.addWidget(caption, 0, place)
            form.addWidget(self.fields[name], 1, place)
        form.addWidget(self.start, 1, len(self.fields))
        self.headline, self.findings, self.caveats = label(look="headline", wrap=True), label(wrap=True), Paragraph()
        self.caveats.setProperty("look", "muted")
        self.table = LineTable("Projects by how sure they are")
        self.table.setMinimumHeight(6 * self.fontMetrics().height())
        words = column(self.headline, self.findings, (self.table, 100), self.caveats, STRETCH)
        self.setLayout(column(row(form, STRETCH), (scrolling(frame(words)), 1), self.status, margin=12, spacing=10))
        document.opened.connect(self._recall)
        self.job.done.connect(self._keep)
        self._recall()

    def basis(self, choice: Choice) -> object:
        return super().basis(choice), choice.weights

    def start_over(self) -> None:
        super().start_over()
        if (choice := self.choice) is not None:
            priced = choice.result.table.cost_column is not None
            self.fields["costs"].setEnabled(priced)
            self.fields["costs"].setToolTip("" if priced else "There is no cost column, so no cost is moved")

    def begin(self, choice: Choice) -> None:
        """It runs only when asked to, but shows an outcome that was kept."""
        self.take(stress_notes.stress_in(self.document.decision.notes, choice.result, choice.chosen, choice.weights))

    def assumptions(self) -> Assumptions:
        scores, costs, weights, runs = (field.value() for field in self.fields.values())
        seed = stress_notes.assumptions_in(self.document.decision.notes).seed
        return Assumptions(scores / 100, costs / 100, weights / 100, runs, seed)

    def _recall(self) -> None:
        noted = asdict(stress_notes.assumptions_in(self.document.decision.notes))
        for name, field in self.fields.items():
            with QSignalBlocker(field):
                field.setValue(round(min(field.maximum(), noted[name] * (100 if name in _SPREADS else 1))))

    def _remember(self) -> None:
        """An answer under other assumptions than those shown would mislead."""
        self.document.set_note(stress_notes.ASSUMPTIONS, asdict(self.assumptions()))
        self.start_over()

    def _keep(self, test: Stress | None) -> None:
        if test is not None:
            self.document.set_note(
                stress_notes.ASSUMPTIONS, asdict(replace(self.assumptions(), seed=test.assumptions.seed))
            )
            self.document.set_note(stress_notes.OUTCOME, stress_notes.outcome_note(test))

    def _run(self) -> None:
        choice, assumptions = self.choice, self.assumptions()
        if choice is None:
            return
        assumptions = replace(assumptions, seed=assumptions.seed + (self.answer is not None))
        result, chosen = choice.result, choice.chosen
        self.take(None)
        self.ask(
            lambda effort, report: stress.stress(
                result,
                chosen,
                weighing_for(result, chosen, choice.weights, effort),
                assumptions,
                effort,
                lambda *counts: report(counts),
            )
        )

    def answer_is_open(self) -> bool:
        return self.answer is not None and self.answer.tally.proof == "open"

    def show_answer(self) -> None:
        test = self.answer
        titled = {} if test is None else stress_words.verdicts(test)
        said = [_INVITATION] if test is None else stress_words.findings(test)
        count = 0 if test is None else test.result.count(test.chosen)
        show_text(
            self.headline,
            f"{len(titled.get('Safe', ())):,} of the {count:,} funded projects are safe." if titled else "",
        )
        self.findings.setText("\n".join(said))
        show_text(self.caveats, "" if test is None else " ".join(stress_words.caveats(test)))
        self.table.setVisible(bool(titled))
        if test is not None:
            self.table.show_lines(["Project", "Funded", "In runs"], _lines(test, titled), test.result)


def _lines(test: Stress, titled: dict[str, list[int]]) -> list[ListLine]:
    lines, tint = [], theme.current().tint
    for title, items in titled.items():
        lines.append(heading(f"{title} ({len(items):,})"))
        for item in items:
            share = test.funded_share[item]
            figures = ("yes" if test.chosen[item] else "no", whole_percent(share))
            name = Cell(test.result.labels[item], fill=tint, filled=share)
            lines.append(ListLine([name, *(Cell(text, RIGHT) for text in figures)], item))
    return lines
