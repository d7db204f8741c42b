"""For each project, the share of the shown portfolios that hold it."""

import numpy as np
from PySide6.QtCore import QModelIndex, QPoint, Qt
from PySide6.QtGui import QKeyEvent, QShowEvent
from PySide6.QtWidgets import QHeaderView, QMenu, QTableView, QWidget

from mokp_gui.document.document import Document
from mokp_gui.projects.table import add_lock_actions
from mokp_gui.widgets import theme
from mokp_gui.widgets.parts import CENTRE, RIGHT, button, column, label, row
from mokp_gui.widgets.tables import Cell, FlatModel, FlatTable
from solver.choice.explaining import holding_counts, share_groups, share_text
from solver.project import edits

NAME, SHARE, WITH, WITHOUT = range(4)
_LOCKS = {"include": " (locked in)", "exclude": " (locked out)"}


class _Model(FlatModel):
    """A line is a group's title, or an item's position."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.lines: list[str | int] = []
        self.shares = np.zeros(0)

    def refresh(self) -> None:
        result, shown = self._document.result, self._document.shown
        self.beginResetModel()
        self.lines = []
        if result is not None:
            counts = holding_counts(result.space, shown)
            self.shares = counts / max(1, shown.sum())
            for title, items in share_groups(counts, int(shown.sum())).items():
                self.lines += [f"{title} ({len(items):,})", *items]
            self._held = {holding.item: holding.held for holding in self._document.view.filters.holdings}
            locks = edits.locks_of(self._document.project)
            self._names = [
                name + _LOCKS.get(locks.get(each.id, ""), "")
                for name, each in zip(result.front.problem.items, result.rows, strict=True)
            ]
        self.shape = (len(self.lines), 4)
        self.endResetModel()

    def cell(self, row: int, section: int) -> Cell:
        line, colours = self.lines[row], theme.current()
        if isinstance(line, str):
            return Cell(line * (section == NAME), bold=True)
        if section == NAME:
            return Cell(self._names[line], fill=colours.tint, filled=self.shares[line])
        if section == SHARE:
            return Cell(share_text(self.shares[line]), RIGHT)
        word = "With" if section == WITH else "Without"
        active = self._held.get(line) == (section == WITH)
        return Cell(word, CENTRE, colours.base, colours.data) if active else Cell(word, CENTRE, colours.data)

    def hint(self, row: int, section: int) -> str:
        line, result = self.lines[row], self._document.result
        if isinstance(line, str) or result is None:
            return ""
        action = f"Show only portfolios {'with' if section == WITH else 'without'} it"
        return result.describe(line) if section < WITH else action


class SharesPanel(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.shares = _Model(document)
        self.table = table = FlatTable(self.shares, "Shares of the projects")
        table.setShowGrid(False)
        table.setSelectionMode(QTableView.SelectionMode.NoSelection)
        table.setStyleSheet("QTableView { border: 0 }")
        table.verticalHeader().hide()
        table.horizontalHeader().hide()
        table.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        table.customContextMenuRequested.connect(self._show_menu)
        table.clicked.connect(self._click)
        hint = "The share of the shown portfolios that hold each project. Right-click one to lock it in or out."
        self.make_rules = button(
            "Turn With and Without into locks",
            self._lock_holdings,
            hint="A lock changes the problem, and needs a new solve",
        )
        self.setLayout(column(label(hint, "muted", wrap=True), (table, 1), row(self.make_rules), margin=8))
        for signal in (document.result_changed, document.shown_changed, document.project_changed):
            signal.connect(self._follow)

    def showEvent(self, event: QShowEvent) -> None:
        self._follow()

    def _follow(self) -> None:
        if not self.isVisible():
            return
        scrolled = self.table.verticalScrollBar().value()
        self.shares.refresh()
        self.table.verticalScrollBar().setValue(scrolled)
        self.table.horizontalHeader().setSectionResizeMode(NAME, QHeaderView.ResizeMode.Stretch)
        for section, text in ((SHARE, ">99%"), (WITH, "With"), (WITHOUT, "Without")):
            self.table.setColumnWidth(section, self.fontMetrics().horizontalAdvance(text) + 14)
        self.make_rules.setVisible(bool(self._document.view.filters.holdings))

    def _click(self, index: QModelIndex) -> None:
        item, filters = self.shares.lines[index.row()], self._document.view.filters
        if isinstance(item, int) and index.column() >= WITH:
            held = index.column() == WITH
            changed = filters.with_holding(item, held)
            again = set(changed.holdings) == set(filters.holdings)
            self._document.set_filters(filters.with_holding(item, None) if again else changed)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.table.currentIndex().isValid():
            self._click(self.table.currentIndex())
        else:
            event.ignore()

    def _row_ids(self, items: list[int]) -> list[int]:
        """Of those items that are still in the table."""
        result = self._document.result
        ids = [] if result is None else [result.rows[item].id for item in items]
        return [each for each in ids if each in self._document.project.row_at]

    def _show_menu(self, point: QPoint) -> None:
        index = self.table.indexAt(point)
        if index.isValid() and isinstance(item := self.shares.lines[index.row()], int):
            menu = QMenu(self)
            menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            add_lock_actions(menu, self._document, self._row_ids([item]))
            menu.popup(self.table.viewport().mapToGlobal(point))

    def _lock_holdings(self) -> None:
        project = self._document.project
        for holding in self._document.view.filters.holdings:
            project = edits.set_lock(project, self._row_ids([holding.item]), "include" if holding.held else "exclude")
        self._document.edit("lock", project)
