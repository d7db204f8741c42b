"""The sortable table of the shown portfolios."""

import textwrap
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QTableView

from mokp_gui.document.document import Document
from mokp_gui.widgets.parts import LEFT, RIGHT, tip
from mokp_gui.widgets.tables import Cell, FlatModel, FlatTable, Index, Role
from solver.choice.result import Result
from solver.choice.space import Space
from solver.text.shortening import Shortener

_DISPLAY, _ALIGNMENT = Role.DisplayRole.value, Role.TextAlignmentRole.value
_MOST_NAMES = 16


def _namer(result: Result) -> Callable[[int], str]:
    """An item's id, or else its name in short."""
    names = result.front.problem.items
    shortener = Shortener(names)
    return cache(lambda item: result.table.ids[result.rows[item].id] or shortener.shorten(names[item], 32))


class _Model(FlatModel):
    """The columns are the portfolio's number, the axes, and its projects."""

    name_column = 0

    def __init__(self) -> None:
        super().__init__()
        self.space: Space | None = None
        self.item_name: Callable[[int], str] = str
        self.positions = np.zeros(0, np.intp)
        self.starred: set[int | None] = set()

    def show(self, space: Space | None, positions: np.ndarray) -> None:
        self.beginResetModel()
        self.space, self.positions = space, positions
        self.shape = (0, 0) if space is None else (len(positions), len(space.axes) + 2)
        self.endResetModel()

    def names(self) -> list[str]:
        return []

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if self.space is None or orientation != Qt.Orientation.Horizontal:
            return None
        if role == _ALIGNMENT:
            return LEFT if section == self.shape[1] - 1 else RIGHT
        if role not in (_DISPLAY, Role.ToolTipRole):
            return None
        title = ["Plan", *(axis.name for axis in self.space.axes), "Projects"][section]
        return (
            "\n".join(textwrap.wrap(title, min(22, max(10, len(title) * 3 // 4)), max_lines=2, placeholder="…"))
            if role == _DISPLAY
            else tip(title)
        )

    def cell(self, row: int, section: int) -> Cell:
        assert self.space is not None
        space, position, axis = self.space, int(self.positions[row]), section - 1
        if axis < 0:
            return Cell(f"{'★ ' * (position in self.starred)}{position + 1:,}", RIGHT)
        if axis < len(space.axes):
            return Cell(space.text(axis, space.steps[position, axis]), RIGHT)
        items = space.funded[position].nonzero()[0].tolist()
        names = ", ".join(self.item_name(item) for item in items[:_MOST_NAMES])
        return Cell(f"  ({len(items):,}) {names}{', …' * (len(items) > _MOST_NAMES)}")


class PortfolioTable(FlatTable):
    def __init__(self, document: Document) -> None:
        portfolios = _Model()
        super().__init__(portfolios, "Plans")
        self.setProperty("look", "bare")
        self._document, self.portfolios = document, portfolios
        self.verticalHeader().hide()
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setAlternatingRowColors(True)
        self.setShowGrid(False)
        self._order = np.zeros(0, np.intp)
        self._sorted: tuple[int, bool] | None = None
        self._following = False
        header = self.horizontalHeader()
        header.setStretchLastSection(True)
        header.sectionClicked.connect(self._sort)
        document.result_changed.connect(self._follow_result)
        document.ranking_changed.connect(self._follow_ranking)
        document.shown_changed.connect(self._list)
        document.selection_changed.connect(self._follow_selection)
        document.shortlist_changed.connect(self._follow_shortlist)

    def _follow_result(self) -> None:
        result, old = self._document.result, self.portfolios.space
        if result is None or old is None or len(old.axes) != len(result.space.axes):
            self._sorted = None
        if result is not None:
            self.portfolios.item_name = _namer(result)
        self._arrange()
        self._follow_shortlist()
        self.fit_columns()
        self.setColumnWidth(self.portfolios.shape[1] - 1, 100)  # it stretches from there

    def _follow_ranking(self) -> None:
        self._sorted = None
        self._arrange()

    def _sort(self, section: int) -> None:
        """The first click on a criterion puts the best first."""
        space = self.portfolios.space
        descending = space is not None and 0 < section <= len(space.axes) and space.axes[section - 1].sign > 0
        self._sorted = (section, descending != (self._sorted == (section, descending)))
        self._arrange()

    def _arrange(self) -> None:
        result, header = self._document.result, self.horizontalHeader()
        header.setSortIndicatorShown(self._sorted is not None)
        self._order = np.arange(len(self._document.shown))
        if result is not None and self._sorted is not None:
            (section, descending), space = self._sorted, result.space
            header.setSortIndicator(
                section, Qt.SortOrder.DescendingOrder if descending else Qt.SortOrder.AscendingOrder
            )
            if section > len(space.axes):
                keys = space.funded.sum(axis=1)
            else:
                keys = space.steps[:, section - 1] if section else self._order
            self._order = np.argsort(-keys if descending else keys, kind="stable")
        elif result is not None and (ranked := self._document.view.ranking.order(result.space)) is not None:
            self._order = ranked
        self._list()

    def _list(self) -> None:
        result = self._document.result
        self.portfolios.show(None if result is None else result.space, self._order[self._document.shown[self._order]])
        self.updateGeometries()  # so that it can scroll to the selection at once
        self._follow_selection()

    def _follow_shortlist(self) -> None:
        result, entries = self._document.result, self._document.decision.shortlist
        self.portfolios.starred = set() if result is None else {result.position_of(entry.funding) for entry in entries}
        self.viewport().update()

    def _row_of_selection(self) -> int | None:
        selected = self._document.view.selected
        rows = np.flatnonzero(self.portfolios.positions == (-1 if selected is None else selected))
        return int(rows[0]) if len(rows) else None

    def _follow_selection(self) -> None:
        row = self._row_of_selection()
        self._following = True
        if row is None or self._document.dragging:
            self.clearSelection()
        else:
            self.setCurrentIndex(self.portfolios.index(row, max(0, self.currentIndex().column())))
        self._following = False

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.scrollTo(self.currentIndex())

    def currentChanged(self, current: Index, previous: Index) -> None:
        super().currentChanged(current, previous)
        if current != QModelIndex() and not self._following:
            self._document.select(int(self.portfolios.positions[current.row()]))

    def step(self, rows: int) -> None:
        row, positions = self._row_of_selection(), self.portfolios.positions
        if len(positions):
            self._document.select(int(positions[0 if row is None else min(len(positions) - 1, max(0, row + rows))]))
