"""The projects of one portfolio, each with its cost, and its information columns where there is room."""

import numpy as np
from PySide6.QtCore import QRect
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from mokp_gui.widgets import theme
from mokp_gui.widgets.parts import LEFT, RIGHT, column, label, row, tip
from mokp_gui.widgets.search import SearchField
from solver.choice.result import Result
from solver.table.funding import WHOLE
from solver.table.summaries import Option, options_of
from solver.table.way_words import delay_words, share_words, way_cells
from solver.text.names import counted, isolated
from solver.text.numbers import is_number
from solver.text.shortening import Shortener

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
        self.ways: dict[int, int] = {}  # by project, the item of the way that it is funded in
        self._line = self.fontMetrics().height() + 7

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
        table, way = result.table, self.ways[item]
        amount = table.ways.totals(table.cost_column)[way]
        cost = "" if table.cost_column is None else table.unit(table.cost_column).show(amount, digits=6)
        room = self.width() - metrics.horizontalAdvance(cost) - _GAP
        name = self._shortener.shorten(result.labels[item], room, metrics.horizontalAdvance)
        room -= metrics.horizontalAdvance(name) + _GAP
        option = self._options.get(result.rows[item].id)
        facts = [] if option is None else [str(option)]
        fund, delay, share = table.ways.way[way]
        facts += [share_words(share)] * (share != WHOLE) + [delay_words(delay)] * bool(delay)
        if not (table.years or table.levels):  # so that those stand out where there are any
            texts = [fund] if fund else result.information(item).values()
            facts += [isolated(text[:60]) for text in texts if len(text) > 3 and not is_number(text)]
        while facts and (name != result.labels[item] or metrics.horizontalAdvance(" · ".join(facts)) > room):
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
            terms = way_cells(self._result.table, self.ways[self.items[at]]).items()
            lines = [self._result.describe(self.items[at]), *(f"{title}: {text}" for title, text in terms)]
            self.setToolTip(tip("\n".join(lines)))


class ProjectList(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._result: Result | None = None
        self.items: list[int] = []
        self.title, self.search, self.lines = label(look="heading"), SearchField("Find in this plan"), _Lines()
        self.search.textChanged.connect(self._list)
        self.setLayout(column(row(self.title, 8, (self.search, 1)), self.lines))

    def show_items(self, result: Result, chosen: np.ndarray) -> None:
        """`chosen` is an (items,) plan."""
        self._result, self.items = result, (items := result.projects_in(chosen))
        self.lines.ways = dict(zip(items, result.table.ways.taken(chosen).tolist(), strict=True))
        self.title.setText(counted(len(items), "project"))
        self._list()

    def _list(self) -> None:
        if self._result is not None:
            self.lines.show_items(self._result, self.search.among(self._result, self.items))
