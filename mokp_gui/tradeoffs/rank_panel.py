"""What matters most: weights or goals, which select a plan."""

import math
from collections.abc import Callable
from contextlib import suppress
from decimal import Decimal

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QMouseEvent, QResizeEvent
from PySide6.QtWidgets import QFrame, QGridLayout, QLineEdit, QSlider, QWidget

from mokp_gui.document.asker import Asker
from mokp_gui.document.document import Document
from mokp_gui.widgets.fields import AmountField
from mokp_gui.widgets.parts import Line, button, column, empty, frame, label, row, scrolling, set_look, show_text
from mokp_gui.widgets.segments import Segments
from solver.choice.ranking import USUAL_WEIGHT, Basis, Ranking
from solver.errors import InputError
from solver.session import on_demand
from solver.text.amounts import read_field, write_field

_HINTS = (
    "Slide to say how much each criterion matters. The best plan for these weights is selected.",
    "Type the totals that you hope for. The plan that falls least short is selected.",
)
_LETTERS = 19  # the least width of a criterion
_MOST_ROWS = 2
_HANDLE = 16  # pixels


def _slider_places(weights: tuple[float, ...]) -> list[int]:
    """Weights from the command may be of any size, such as 2 and 1. Only their proportions count."""
    own = all(weight == round(weight) for weight in weights) and (sum(weights) == 0 or 20 <= max(weights) <= 100)
    return [round(weight if own else 80 * weight / max(weights)) for weight in weights]


class _Slider(QSlider):
    def mousePressEvent(self, event: QMouseEvent) -> None:
        """The handle jumps to a click, and can be dragged on from there."""
        place = round(100 * (event.position().x() - _HANDLE / 2) / max(1, self.width() - _HANDLE))
        if event.button() == Qt.MouseButton.LeftButton and abs(place - self.value()) * self.width() > 50 * _HANDLE:
            self.setValue(place)
        super().mousePressEvent(event)


class _Line(QWidget):
    """One criterion: its name, and its weight or goal."""

    def __init__(self, changed: Callable[[], None]) -> None:
        super().__init__()
        self.name, self.share = Line(), label(look="muted")
        self.slider = _Slider(Qt.Orientation.Horizontal)
        self.slider.setRange(0, 100)
        self.slider.setSingleStep(5)
        self.slider.valueChanged.connect(lambda _: changed())
        self.goal = AmountField()
        self.goal.textEdited.connect(lambda _: changed())
        self.share.setFixedWidth(self.fontMetrics().horizontalAdvance("100%"))
        self.setLayout(column(self.name, row(self.slider, self.share, self.goal, spacing=4), spacing=1))
        self.setFixedHeight(self.name.sizeHint().height() + self.fontMetrics().height() + 13)


class RankPanel(QFrame):
    def __init__(self, document: Document, asker: Asker) -> None:
        super().__init__()
        self._document, self._asker = document, asker
        self.modes = Segments("Weights", "Goals", hints=_HINTS)
        self.modes.changed.connect(self._apply)
        self.words = Line(look="muted")
        self.search = button("", self._search, "link")
        self.clear = button("Reset", self._clear, "link", "State no preference")
        self._columns: list[int] = []
        self._places: list[int] = []  # of the sliders
        self._lines: list[_Line] = []
        self._grid = QGridLayout()
        self._grid.setHorizontalSpacing(16)
        self._grid.setVerticalSpacing(4)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._area = scrolling(frame(self._grid))
        self._area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        heading = row(label("What matters most?", "headline"), 6, (self.words, 1), self.search, self.clear, self.modes)
        self.setProperty("look", "card")
        self.setLayout(body := column(heading, self._area, spacing=2))
        body.setContentsMargins(14, 8, 10, 6)
        document.leaving.connect(self._columns.clear)
        for signal in (document.result_changed, document.ranking_changed):
            signal.connect(self._follow_ranking)
        for signal in (document.selection_changed, document.shown_changed, asker.state_changed):
            signal.connect(self._follow)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def _arrange(self) -> None:
        """In rows of equal length."""
        if not self._lines:
            return
        fitting = max(1, self.width() // (self.fontMetrics().horizontalAdvance("n" * _LETTERS) + 16))
        rows = math.ceil(len(self._lines) / fitting)
        across = math.ceil(len(self._lines) / rows)
        for at, line in enumerate(self._lines):
            self._grid.removeWidget(line)
            self._grid.addWidget(line, *divmod(at, across))
        for at in range(self._grid.columnCount()):
            self._grid.setColumnStretch(at, int(at < across))
        self._area.setFixedHeight(min(rows, _MOST_ROWS) * (self._lines[0].height() + 4) - 4)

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
        mode: Basis = "goals" if self.modes.current else "weights"
        weights, places = self._document.view.ranking.weights, [slider.value() for slider in self.sliders]
        if places != self._places:
            self._places, weights = places, tuple(map(float, places))
        self._document.set_ranking(Ranking(mode, weights, self._typed_goals()))
        self._follow()

    def _clear(self) -> None:
        count = len(self._lines)
        for field in self.goals:
            field.clear()
        self._document.set_ranking(Ranking("", (USUAL_WEIGHT,) * count, (None,) * count))

    def _search(self) -> None:
        self._asker.ask(on_demand.for_ranking(self._document.decision))

    def _follow_ranking(self) -> None:
        """The lines outlive a new front of the same criteria, since one may arrive while the user types or drags."""
        result, ranking = self._document.result, self._document.view.ranking
        columns = [] if result is None else result.criterion_columns
        if columns != self._columns or not columns:
            empty(self._grid)
            self._columns[:] = columns
            self._lines = [_Line(self._apply) for _ in columns]
            self._arrange()
        if list(ranking.weights) != self._places:
            self._places = _slider_places(ranking.weights)
        with QSignalBlocker(self.modes):
            self.modes.set_current(ranking.by == "goals")
        for axis, (line, typed) in enumerate(zip(self._lines, self._typed_goals(), strict=True)):
            assert result is not None
            space, about, goal = result.space, result.space.axes[axis], ranking.goals[axis]
            line.name.setText(about.name)
            line.slider.setAccessibleName(f"Weight of {about.name}")
            with QSignalBlocker(line.slider):
                if not line.slider.isSliderDown():
                    line.slider.setValue(self._places[axis])
            line.goal.setAccessibleName(f"Goal for {about.name}")
            line.goal.setPlaceholderText(f"best {space.text(axis, space.best[axis])}")
            line.goal.set_unit(about.unit)
            if typed != goal:
                value = None if goal is None else Decimal(str(goal))
                line.goal.setText(write_field(value, about.unit, self._document.table.decimal))
        self._follow()

    def _follow(self) -> None:
        result, view = self._document.result, self._document.view
        if result is None or self._document.dragging:
            return
        mode, total = view.ranking.by, sum(view.ranking.weights) or 1
        for line, weight in zip(self._lines, view.ranking.weights, strict=False):
            line.slider.setVisible(mode != "goals")
            line.goal.setVisible(mode == "goals")
            show_text(line.share, "" if mode == "goals" else f"{weight / total:.0%}" if mode else " ")
        words, offer = self._answer()
        problem = self._problem()
        self.words.setText(problem or words)
        set_look(self.words, "error" if problem else "muted")
        self.search.setText(offer)
        self.search.setVisible(bool(offer) and self._asker.question is None)
        self.clear.setVisible(bool(mode))

    def _problem(self) -> str:
        ranking = self._document.view.ranking
        if ranking.by == "weights" and not any(ranking.weights):
            return "Give at least one criterion some weight."
        texts = (field.text().strip() for field, goal in zip(self.goals, ranking.goals, strict=True) if goal is None)
        unread = next(filter(None, texts), "") if ranking.by == "goals" else ""
        return unread and f'"{unread}" is not a number, so it is left out.'

    def _answer(self) -> tuple[str, str]:
        """What is known of the best plan, and the text of a button that would find out more."""
        decision, view = self._document.decision, self._document.view
        question = on_demand.for_ranking(decision)
        if question is None:
            return ("Type the totals that you hope for" if view.ranking.by else "Slide, or click a plan below"), ""
        first = view.ranking.best(question.result.space, view.shown | True)
        best = "the best for these weights" if view.ranking.by == "weights" else "the closest to these goals"
        if not self._asker.possible:
            return ("The best is selected" if first == view.selected else f"Plan {first + 1:,} is {best}"), ""
        if (finding := on_demand.finding_for(question)) is None:
            return f"Plan {first + 1:,} is {best}, of those listed", "Search all"
        name = "" if first == view.selected else f"Plan {first + 1:,}{'' if view.shown[first] else ' (filtered out)'}: "
        return name + question.result.words(finding), "" if finding.settled else "Search longer"
