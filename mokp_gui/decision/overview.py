"""The left side of the page: every project, and where the money goes."""

from decimal import Decimal

import numpy as np
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from mokp_gui.decision.lists import LineTable, ListLine, heading
from mokp_gui.decision.subject import Subject
from mokp_gui.widgets import theme
from mokp_gui.widgets.parts import RIGHT, column, combo, row
from mokp_gui.widgets.search import SearchField
from mokp_gui.widgets.tables import Cell
from solver.table.summaries import limit_uses, spend_by
from solver.text.amounts import whole_percent
from solver.text.names import counted


class EveryProject(QWidget):
    picked = Signal(int)  # an item

    def __init__(self) -> None:
        super().__init__()
        self._subject: Subject | None = None
        self._shares: np.ndarray | None = None
        self._item: int | None = None
        self.search, self.which = SearchField(), combo("Which projects", 10)
        self.which.addItems(["All", "Funded", "Not funded"])
        self.table = LineTable("Every project", selectable=True)
        self.setLayout(column(row((self.search, 1), self.which), (self.table, 1), margin=8))
        self.search.textChanged.connect(self.refresh)
        self.which.currentIndexChanged.connect(self.refresh)
        self.table.picked.connect(self._pick)

    def show_subject(self, subject: Subject | None, item: int | None) -> None:
        self._subject, self._shares, self._item = subject, None, item
        self.refresh()

    def show_shares(self, shares: np.ndarray | None) -> None:
        self._shares = shares
        self.refresh()

    def reveal(self, item: int) -> None:
        self._item = item
        if all(line.item != item for line in self.table.cells.lines):
            self.search.clear()
            self.which.setCurrentIndex(0)
        self.table.select_item(item)

    def refresh(self) -> None:
        if self._subject is None:
            self.table.show_lines([], [])
            return
        result, chosen, colours = self._subject.result, self._subject.chosen, theme.current()
        priced, shares = result.table.cost_column is not None, self._shares
        wanted = (np.ones_like(chosen), chosen, ~chosen)[self.which.currentIndex()]
        lines = []
        for item in self.search.among(result, np.flatnonzero(wanted).tolist()):
            colour = None if chosen[item] else colours.muted
            cells = [Cell(result.labels[item], colour=colour)]
            if priced:
                cells.append(Cell(result.money(result.front.problem.costs[item]), RIGHT, colour))
            cells.append(Cell("✓ yes" if chosen[item] else "no", RIGHT, colour))
            if shares is not None:
                cells.append(Cell(whole_percent(shares[item]), RIGHT, fill=colours.tint, filled=shares[item]))
            lines.append(ListLine(cells, item))
        titles = ["Project", *["Cost"] * priced, "Funded", *["In runs"] * (shares is not None)]
        self.table.show_lines(titles, lines, result)
        self.table.select_item(self._item)

    def _pick(self, item: int) -> None:
        if item != self._item:
            self._item = item
            self.picked.emit(item)


def spending_lines(subject: Subject) -> list[ListLine]:
    """The spend by group and by year, and then how much of each limit is used."""
    table, colours = subject.result.table, theme.current()
    lines = []
    for split in spend_by(table, subject.chosen):
        lines.append(heading(split.title))
        largest = max((share.amount for share in split.shares), default=Decimal(0))
        for share in split.shares:
            name = Cell(
                share.name, fill=colours.tint, filled=max(0.0, float(share.amount / largest)) if largest > 0 else 0
            )
            figures = (split.unit.show(share.amount), counted(share.projects, "project"))
            lines.append(ListLine([name, *(Cell(text, RIGHT) for text in figures)]))
    if uses := limit_uses(table, subject.chosen):
        lines.append(heading("Limits used"))
    for use in uses:
        cells = [Cell(use.title), Cell(use.used_words, RIGHT), Cell(use.bounds_words, RIGHT)]
        if use.broken:
            cells[0] = Cell(f"Broken: {use.title}")
            cells = [cell._replace(colour=colours.error, fill=colours.error_tint) for cell in cells]
        lines.append(ListLine(cells))
    return lines
