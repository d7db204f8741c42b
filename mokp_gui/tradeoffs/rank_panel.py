"""Ranks the portfolios by weights or by goals."""

from decimal import Decimal

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QButtonGroup, QLabel, QLineEdit, QRadioButton, QSlider, QWidget

from mokp_gui.document.document import Document
from mokp_gui.widgets.parts import RIGHT, STRETCH, Line, column, empty, frame, label, row, scrolling, show_text
from solver.choice.ranking import Basis, Ranking
from solver.choice.space import Space
from solver.project.cells import any_reading, write_cell

_MODES: dict[Basis, tuple[str, str]] = {
    "": ("No ranking", "Optional. A ranking orders the table, and selects its best portfolio."),
    "weights": (
        "By weights",
        "How much does each criterion matter? Each is scaled from the front's worst to its best.",
    ),
    "goals": ("By goals", "Type the totals that you hope for. The portfolio that falls least short comes first."),
}


class RankPanel(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._space: Space | None = None
        self.modes = {mode: QRadioButton(words) for mode, (words, _) in _MODES.items()}
        group = QButtonGroup(self)
        for radio in self.modes.values():
            group.addButton(radio)
        group.buttonClicked.connect(self._apply)
        self._hint, self.problem = label(look="muted", wrap=True), label(look="error", wrap=True)
        self.problem.hide()
        self.sliders: list[QSlider] = []
        self.goals: list[QLineEdit] = []
        self._shares: list[QLabel] = []
        self._reached: list[QLabel] = []
        self._lines = column(spacing=10)
        body = scrolling(frame(column(self._lines, STRETCH, margin=2)))
        self.setLayout(
            column(row(*self.modes.values(), STRETCH), self._hint, (body, 1), self.problem, margin=10, spacing=10)
        )
        document.result_changed.connect(self._follow_result)
        document.selection_changed.connect(self._show)

    def _follow_result(self) -> None:
        result, ranking = self._document.result, self._document.view.ranking
        self._space = space = None if result is None else result.space
        empty(self._lines)
        self.sliders, self.goals, self._shares, self._reached = [], [], [], []
        self.modes.get(ranking.by, self.modes[""]).setChecked(True)
        for axis in range(0 if space is None else space.criteria):
            assert space is not None
            self._add_line(space, axis, ranking)
        self._show()

    def _add_line(self, space: Space, axis: int, ranking: Ranking) -> None:
        name = space.axes[axis].name
        slider = QSlider(Qt.Orientation.Horizontal)
        slider.setRange(0, 100)
        slider.setSingleStep(5)
        slider.setValue(round(min(100, max(0, ranking.weights[axis]))) if ranking.weights else 50)
        slider.setAccessibleName(f"Weight of {name}")
        slider.valueChanged.connect(self._apply)
        goal = QLineEdit(placeholderText=f"no goal (best is {space.text(axis, space.best[axis])})")
        goal.setAccessibleName(f"Goal for {name}")
        if ranking.goals and ranking.goals[axis] is not None:
            goal.setText(write_cell(Decimal(str(ranking.goals[axis])), self._document.project.decimal))
        goal.textEdited.connect(self._apply)
        share, reached = label(look="muted"), label(look="heading")
        share.setAlignment(RIGHT)
        share.setFixedWidth(self.fontMetrics().horizontalAdvance("100% "))
        self._lines.addWidget(frame(column(row((Line(name), 1), reached), row(slider, share, goal), spacing=2)))
        self.sliders.append(slider)
        self.goals.append(goal)
        self._shares.append(share)
        self._reached.append(reached)

    def _mode(self) -> Basis:
        return next((mode for mode, radio in self.modes.items() if radio.isChecked()), "")

    def _apply(self) -> None:
        goals = [any_reading(field.text(), self._document.project.decimal) for field in self.goals]
        weights = tuple(float(slider.value()) for slider in self.sliders)
        unread = [
            field.text() for field, goal in zip(self.goals, goals, strict=True) if goal is None and field.text().strip()
        ]
        problem = ""
        if self._mode() == "goals" and unread:
            problem = f'"{unread[0]}" is not a number, so it is left out.'
        elif self._mode() == "weights" and not any(weights):
            problem = "Give at least one criterion some weight."
        show_text(self.problem, problem)
        self._document.set_ranking(
            Ranking(self._mode(), weights, tuple(None if g is None else float(g) for g in goals))
        )
        self._show()

    def _show(self) -> None:
        mode, space, selected = self._mode(), self._space, self._document.view.selected
        self._hint.setText(_MODES[mode][1])
        total = sum(slider.value() for slider in self.sliders) or 1
        for axis, slider in enumerate(self.sliders):
            slider.setVisible(mode == "weights")
            self.goals[axis].setVisible(mode == "goals")
            show_text(self._shares[axis], f"{slider.value() / total:.0%}" if mode == "weights" else "")
            self._reached[axis].setText(
                "" if space is None or selected is None else space.text(axis, space.steps[selected, axis])
            )
