"""How sure the choice is."""

from contextlib import suppress
from dataclasses import asdict

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QGridLayout, QSpinBox

from mokp_gui.decision.lists import LineTable, ListLine, heading
from mokp_gui.decision.panel import QuestionPanel
from mokp_gui.document.document import Document
from mokp_gui.widgets import theme
from mokp_gui.widgets.paragraph import Paragraph
from mokp_gui.widgets.parts import RIGHT, STRETCH, button, column, frame, label, row, scrolling, show_text
from mokp_gui.widgets.tables import Cell
from solver.choice.explaining import share_text
from solver.errors import InputError
from solver.questions import stress
from solver.questions.stress import Assumptions, Stress

_NOTE = "stress"
_USUAL = Assumptions(scores=0.2, costs=0.1, weights=0.25)
_SPREADS = {"scores": "Sc&ores ±", "costs": "&Costs ±", "weights": "&Weights ±"}
_INVITATION = (
    "Say how far the numbers may be off. The problem is then solved again many times, with each number moved at "
    "random, to show which projects keep their place."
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
        self._recall()

    def assumptions(self) -> Assumptions:
        scores, costs, weights, runs, seed = (field.value() for field in self.fields.values())
        return Assumptions(scores / 100, costs / 100, weights / 100, runs, seed)

    def _recall(self) -> None:
        kept = _USUAL
        with suppress(KeyError, TypeError, InputError):  # the file has no such note, or a damaged one
            kept = Assumptions(**self.document.work.notes[_NOTE])
        for name, value in asdict(kept).items():
            with QSignalBlocker(field := self.fields[name]):
                field.setValue(round(min(field.maximum(), value * (100 if name in _SPREADS else 1))))

    def _remember(self) -> None:
        """An answer under other assumptions than those shown would mislead."""
        self.document.set_note(_NOTE, asdict(self.assumptions()))
        self.forget()

    def _run(self) -> None:
        subject, assumptions = self.subject, self.assumptions()
        if subject is not None:
            self.ask(
                lambda effort, advance: stress.stress(
                    subject.result, subject.chosen, subject.weighing(effort), assumptions, effort, advance
                )
            )

    def answer_is_open(self) -> bool:
        return self.answer is not None and self.answer.proof == "open"

    def show_answer(self) -> None:
        test = self.answer
        self.findings.setText(_INVITATION if test is None else "\n".join(stress.findings(test)))
        show_text(self.caveats, "" if test is None else " ".join(stress.caveats(test)))
        self.table.setVisible(test is not None)
        if test is not None:
            self.table.show_lines(["Project", "Funded", "In runs"], _lines(test), test.result)
        self.answered.emit(None if test is None else test.funded_share)


def _lines(test: Stress) -> list[ListLine]:
    """The borderline projects come first, since they are what there is to discuss."""
    groups, tint = test.groups(), theme.current().tint
    lines = []
    for name in ("borderline", "safe", "out"):
        if groups[name]:
            lines.append(heading(f"{name.capitalize()} ({len(groups[name]):,})"))
        for item in groups[name]:
            share = test.funded_share[item]
            label_cell = Cell(test.result.labels[item], fill=tint, filled=share)
            figures = ("✓ yes" if test.chosen[item] else "no", share_text(share))
            lines.append(ListLine([label_cell, *(Cell(text, RIGHT) for text in figures)], item))
    return lines
