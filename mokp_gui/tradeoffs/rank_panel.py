"""Ranks the portfolios by weights or by goals."""

from collections.abc import Callable
from contextlib import suppress
from decimal import Decimal

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QButtonGroup, QLineEdit, QRadioButton, QSlider, QWidget

from mokp_gui.document.asker import Asker
from mokp_gui.document.document import Document
from mokp_gui.tradeoffs.answer_note import AnswerNote
from mokp_gui.tradeoffs.importance_box import ImportanceBox
from mokp_gui.widgets.parts import RIGHT, STRETCH, Line, column, empty, frame, label, row, scrolling, show_text
from solver.choice.ranking import Basis, Ranking
from solver.errors import InputError
from solver.session import on_demand
from solver.text.amounts import read_field, write_field

_MODES: dict[Basis, tuple[str, str]] = {
    "": ("None", "Optional. A ranking orders the table, and selects its best portfolio."),
    "weights": ("By weights", "How much does each criterion matter? Each is scaled from its worst to its best."),
    "goals": ("By goals", "Type the totals that you hope for. The portfolio that falls least short comes first."),
}


class _Line(QWidget):
    """One criterion: its name, the selected portfolio's total, and its weight or goal."""

    def __init__(self, changed: Callable[[], None]) -> None:
        super().__init__()
        self.name, self.reached, self.share = Line(), label(look="heading"), label(look="muted")
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setRange(0, 100)
        self.slider.setSingleStep(5)
        self.slider.valueChanged.connect(lambda _: changed())
        self.goal = QLineEdit()
        self.goal.textEdited.connect(lambda _: changed())
        self.share.setAlignment(RIGHT)
        self.share.setFixedWidth(self.fontMetrics().horizontalAdvance("100% "))
        self.setLayout(column(row((self.name, 1), self.reached), row(self.slider, self.share, self.goal), spacing=2))


class RankPanel(QWidget):
    def __init__(self, document: Document, asker: Asker) -> None:
        super().__init__()
        self._document, self._asker = document, asker
        self.modes = {mode: QRadioButton(words) for mode, (words, _) in _MODES.items()}
        group = QButtonGroup(self)
        for radio in self.modes.values():
            group.addButton(radio)
        group.buttonClicked.connect(self._apply)
        self._hint, self.problem = label(look="muted", wrap=True), label(look="error", wrap=True)
        self.answer = AnswerNote(
            asker,
            lambda: asker.ask(on_demand.for_ranking(document.decision)),
            lambda question: question.kind == "ranking",
        )
        self.importance = ImportanceBox(document)
        self._columns: list[int] = []
        self._lines: list[_Line] = []
        self._line_column = column(spacing=8)
        body = scrolling(frame(column(self._hint, self._line_column, self.importance, STRETCH, margin=2, spacing=10)))
        self.setLayout(column(row(*self.modes.values(), STRETCH), (body, 1), self.problem, self.answer, margin=8))
        document.leaving.connect(self._columns.clear)
        for signal in (document.result_changed, document.ranking_changed):
            signal.connect(self._follow_ranking)
        for signal in (document.selection_changed, document.shown_changed):
            signal.connect(self._follow)

    @property
    def sliders(self) -> list[QSlider]:
        return [line.slider for line in self._lines]

    @property
    def goals(self) -> list[QLineEdit]:
        return [line.goal for line in self._lines]

    def _typed_goals(self) -> tuple[float | None, ...]:
        result, mark = self._document.result, self._document.table.decimal
        axes = [] if result is None else result.space.axes
        goals: list[float | None] = [None] * len(self.goals)
        for at, (field, axis) in enumerate(zip(self.goals, axes, strict=False)):
            with suppress(InputError):
                goal = read_field(field.text(), axis.unit, mark)
                goals[at] = None if goal is None else float(goal)
        return tuple(goals)

    def _apply(self) -> None:
        mode = next(mode for mode, radio in self.modes.items() if radio.isChecked())
        weights = tuple(float(slider.value()) for slider in self.sliders)
        self._document.set_ranking(Ranking(mode, weights, self._typed_goals()))
        self._follow()

    def _follow_ranking(self) -> None:
        """The lines outlive a new front of the same criteria, since one may arrive while the user types or drags."""
        result, ranking = self._document.result, self._document.view.ranking
        columns = [] if result is None else result.criterion_columns
        if columns != self._columns or not columns:
            empty(self._line_column)
            self._columns[:] = columns
            self._lines = [_Line(self._apply) for _ in columns]
            for line in self._lines:
                self._line_column.addWidget(line)
        self.modes[ranking.by].setChecked(True)
        for axis, (line, typed) in enumerate(zip(self._lines, self._typed_goals(), strict=True)):
            assert result is not None
            space, about, goal = result.space, result.space.axes[axis], ranking.goals[axis]
            line.name.setText(about.name)
            line.slider.setAccessibleName(f"Weight of {about.name}")
            with QSignalBlocker(line.slider):
                line.slider.setValue(round(min(100, ranking.weights[axis])))
            line.goal.setAccessibleName(f"Goal for {about.name}")
            line.goal.setPlaceholderText(f"no goal (best is {space.text(axis, space.best[axis])})")
            if typed != goal:
                value = None if goal is None else Decimal(str(goal))
                line.goal.setText(write_field(value, about.unit, self._document.table.decimal))
        self._follow()

    def _follow(self) -> None:
        result, view = self._document.result, self._document.view
        if result is None or self._document.dragging:
            return
        space, mode, total = result.space, view.ranking.by, sum(view.ranking.weights) or 1
        self._hint.setText(_MODES[mode][1])
        for axis, line in enumerate(self._lines):
            line.setVisible(bool(mode))
            line.slider.setVisible(mode == "weights")
            line.goal.setVisible(mode == "goals")
            show_text(line.share, f"{view.ranking.weights[axis] / total:.0%}" if mode == "weights" else "")
            line.reached.setText("" if view.selected is None else space.text(axis, space.steps[view.selected, axis]))
        show_text(self.problem, self._problem())
        self._show_answer()

    def _problem(self) -> str:
        ranking = self._document.view.ranking
        if ranking.by == "weights" and not any(ranking.weights):
            return "Give at least one criterion some weight."
        texts = (field.text().strip() for field, goal in zip(self.goals, ranking.goals, strict=True) if goal is None)
        unread = next(filter(None, texts), "") if ranking.by == "goals" else ""
        return unread and f'"{unread}" is not a number, so it is left out.'

    def _show_answer(self) -> None:
        decision = self._document.decision
        question = on_demand.for_ranking(decision) if self._asker.possible else None
        finding = on_demand.finding_for(question)
        if question is None:
            self.answer.show_answer("")
        elif finding is None:
            self.answer.show_answer("This ranks only the listed portfolios.", "Find the best of all")
        else:
            first = decision.view.ranking.best(question.result.space, decision.view.shown | True)
            name = f"Portfolio {first + 1:,}{'' if decision.view.shown[first] else ' (filtered out)'}"
            self.answer.show_answer(
                (f"{name}. {question.result.words(finding)}"), "" if finding.settled else "Search longer"
            )
