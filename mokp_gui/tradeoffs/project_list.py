"""The projects of one portfolio, each with its cost, and its information columns where there is room."""

from PySide6.QtCore import QRect
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from mokp_gui.widgets import theme
from mokp_gui.widgets.parts import LEFT, RIGHT, column, tip
from mokp_gui.widgets.search import SearchField
from solver.choice.result import Result
from solver.table.summaries import Option, options_of
from solver.text.names import isolated
from solver.text.shortening import Shortener

_WORTH_SEARCHING = 12
_GAP = 12


class _Lines(QWidget):
    """As tall as its lines. It paints only those in view, so it can hold thousands."""

    def __init__(self) -> None:
        super().__init__()
        self.setMouseTracking(True)
        self._result: Result | None = None
        self._shortener = Shortener(())
        self._options: dict[int, Option] = {}
        self.items: list[int] = []
        self._line = self.fontMetrics().height() + 4

    def show_items(self, result: Result, items: list[int]) -> None:
        if self._result is None or result.table is not self._result.table:
            self._shortener, self._options = Shortener(result.labels), options_of(result.table)
        self._result, self.items = result, items
        self.setFixedHeight(len(items) * self._line)
        self.setAccessibleName(", ".join(result.labels[item] for item in items[:100]))
        self.update()

    def texts(self, item: int) -> tuple[str, str, str]:
        """The name, information and cost as they are painted. The cost is never cut."""
        assert self._result is not None
        result, metrics = self._result, self.fontMetrics()
        axis = None if result.space.cost_axis is None else result.space.axes[result.space.cost_axis]
        cost = "" if axis is None else axis.amount(axis.column.steps[item], 6)
        room = self.width() - metrics.horizontalAdvance(cost) - _GAP
        name = self._shortener.shorten(result.labels[item], room, metrics.horizontalAdvance)
        room -= metrics.horizontalAdvance(name) + _GAP
        option = self._options.get(result.rows[item].id)
        facts = [] if option is None else [str(option)]
        facts += [f"{isolated(key)} {text[:60]}" for key, text in result.information(item).items()]
        while facts and metrics.horizontalAdvance(" · ".join(facts)) > room:
            facts.pop()
        return name, " · ".join(facts), cost

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, first = theme.current(), event.rect().top() // self._line
        with QPainter(self) as painter:
            for at, item in enumerate(self.items[first : event.rect().bottom() // self._line + 1], first):
                area = QRect(0, at * self._line, self.width(), self._line)
                name, facts, cost = self.texts(item)
                painter.setPen(QColor(colours.text))
                painter.drawText(area, LEFT, name)
                painter.drawText(area, RIGHT, cost)
                painter.setPen(QColor(colours.muted))
                painter.drawText(area.adjusted(self.fontMetrics().horizontalAdvance(name) + _GAP, 0, 0, 0), LEFT, facts)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        at = int(event.position().y()) // self._line
        if self._result is not None and 0 <= at < len(self.items):
            self.setToolTip(tip(self._result.describe(self.items[at])))


class ProjectList(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._result: Result | None = None
        self.items: list[int] = []
        self.search, self.lines = SearchField("Find in this portfolio"), _Lines()
        self.search.textChanged.connect(self._list)
        self.setLayout(column(self.search, self.lines))

    def show_items(self, result: Result, items: list[int]) -> None:
        self._result, self.items = result, items
        self.search.setVisible(len(items) > _WORTH_SEARCHING or bool(self.search.text()))
        self._list()

    def _list(self) -> None:
        if self._result is not None:
            self.lines.show_items(self._result, self.search.among(self._result, self.items))
