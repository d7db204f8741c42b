"""How sure the choice is."""

from dataclasses import asdict

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QGridLayout, QSpinBox

from mokp_gui.decision.lists import LineTable, ListLine, heading
from mokp_gui.decision.panel import QuestionPanel
from mokp_gui.decision.subject import Subject
from mokp_gui.document.document import Document
from mokp_gui.widgets import theme
from mokp_gui.widgets.paragraph import Paragraph
from mokp_gui.widgets.parts import RIGHT, STRETCH, button, column, frame, label, row, scrolling, show_text
from mokp_gui.widgets.tables import Cell
from solver.questions import stress, stress_notes, stress_words
from solver.questions.stress import Assumptions, Stress
from solver.text.amounts import whole_percent

_SPREADS = {"scores": "Sc&ores ±", "costs": "&Costs ±", "weights": "&Weights ±"}
_INVITATION = (
    "Say how far the numbers may be off. The problem is then solved again many times, with each number moved at "
    "random, to show which projects keep their place. The outcome is saved with the project, and goes into the report."
)


class SurePanel(QuestionPanel):
    seconds, doing = 1.0, "Solving again with other numbers…"
    answer: Stress | None
    answered = Signal(object)  # each item's share of the runs, or None

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.fields = {name: QSpinBox(suffix="%", maximum=100, singleStep=5) for name in _SPREADS}
        self.fields["runs"] = QSpinBox(minimum=1, maximum=stress.MOST_RUNS, singleStep=100)
        self.fields["seed"] = QSpinBox(maximum=999_999)
        self.start = button("Run", self._run, "primary")
        form = QGridLayout()
        form.setVerticalSpacing(2)
        form.setHorizontalSpacing(12)
        for place, (name, title) in enumerate((_SPREADS | {"runs": "&Runs", "seed": "See&d"}).items()):
            caption = label(title)
            caption.setBuddy(self.fields[name])
            self.fields[name].valueChanged.connect(self._remember)
            form.addWidget(caption, 0, place)
            form.addWidget(self.fields[name], 1, place)
        form.addWidget(self.start, 1, len(self.fields))
        self.findings, self.caveats = label(wrap=True), Paragraph()
        self.caveats.setProperty("look", "muted")
        self.table = LineTable("Projects by how sure they are")
        words = column(self.findings, (self.table, 1), self.caveats, row(self.longer, STRETCH))
        words.addStretch()
        self.setLayout(column(row(form, STRETCH), self.status, (scrolling(frame(words)), 1), margin=8))
        document.opened.connect(self._recall)
        self.job.done.connect(self._keep)
        self._recall()

    def set_subject(self, subject: Subject | None) -> None:
        super().set_subject(subject)
        priced = subject is None or subject.result.table.cost_column is not None
        self.fields["costs"].setEnabled(priced)
        self.fields["costs"].setToolTip("" if priced else "There is no cost column, so no cost is moved")
        self._show_kept()

    def assumptions(self) -> Assumptions:
        scores, costs, weights, runs, seed = (field.value() for field in self.fields.values())
        return Assumptions(scores / 100, costs / 100, weights / 100, runs, seed)

    def _recall(self) -> None:
        for name, value in asdict(stress_notes.assumptions_in(self.document.decision.notes)).items():
            with QSignalBlocker(field := self.fields[name]):
                field.setValue(round(min(field.maximum(), value * (100 if name in _SPREADS else 1))))

    def _remember(self) -> None:
        """An answer under other assumptions than those shown would mislead."""
        self.document.set_note(stress_notes.ASSUMPTIONS, asdict(self.assumptions()))
        self.forget()
        self._show_kept()

    def _keep(self, test: Stress | None) -> None:
        if test is not None:
            self.document.set_note(stress_notes.ASSUMPTIONS, asdict(self.assumptions()))
            self.document.set_note(stress_notes.OUTCOME, stress_notes.outcome_note(test))

    def _show_kept(self) -> None:
        if (subject := self.subject) is not None:
            self._finish(
                stress_notes.stress_in(self.document.decision.notes, subject.result, subject.chosen, subject.weights)
            )

    def _run(self) -> None:
        subject, assumptions = self.subject, self.assumptions()
        if subject is not None:
            self.ask(
                lambda effort, advance: stress.stress(
                    subject.result, subject.chosen, subject.weighing(effort), assumptions, effort, advance
                )
            )

    def answer_is_open(self) -> bool:
        return self.answer is not None and self.answer.tally.proof == "open"

    def show_answer(self) -> None:
        test = self.answer
        self.findings.setText(_INVITATION if test is None else "\n".join(stress_words.findings(test)))
        show_text(self.caveats, "" if test is None else " ".join(stress_words.caveats(test)))
        self.table.setVisible(test is not None)
        if test is not None:
            self.table.show_lines(["Project", "Funded", "In runs"], _lines(test), test.result)
        self.answered.emit(None if test is None else test.funded_share)


def _lines(test: Stress) -> list[ListLine]:
    lines, tint = [], theme.current().tint
    for title, items in stress_words.verdicts(test).items():
        lines.append(heading(f"{title} ({len(items):,})"))
        for item in items:
            share = test.funded_share[item]
            label_cell = Cell(test.result.labels[item], fill=tint, filled=share)
            figures = ("✓ yes" if test.chosen[item] else "no", whole_percent(share))
            lines.append(ListLine([label_cell, *(Cell(text, RIGHT) for text in figures)], item))
    return lines
