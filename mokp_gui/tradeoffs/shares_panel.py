"""For each project, the share of the shown portfolios that hold it."""

import numpy as np
from PySide6.QtCore import QModelIndex, QPoint, Qt, Signal
from PySide6.QtGui import QKeyEvent, QShowEvent
from PySide6.QtWidgets import QHeaderView, QMenu, QTableView, QWidget

from mokp_gui.document.document import Document
from mokp_gui.editors.locks import add_lock_actions
from mokp_gui.widgets import theme
from mokp_gui.widgets.parts import CENTRE, RIGHT, button, column, label, row
from mokp_gui.widgets.search import SearchField
from mokp_gui.widgets.tables import Cell, FlatModel, FlatTable
from solver.choice.explaining import holding_counts, share_groups
from solver.table import edits
from solver.text.amounts import whole_percent
from solver.text.names import counted

NAME, SHARE, WITH, WITHOUT = range(4)
_LOCKS = {"include": " (locked in)", "exclude": " (locked out)"}


class _Model(FlatModel):
    """A line is a group's title, or an item's position."""

    name_column = NAME

    def __init__(self, document: Document, search: SearchField) -> None:
        super().__init__()
        self._document, self._search = document, search
        self._names: list[str] = []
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
                if found := self._search.among(result, items):
                    self.lines += [f"{title} ({len(found):,})", *found]
            self._held = {holding.item: holding.held for holding in self._document.view.filters.holdings}
            locks = edits.locks_of(self._document.table)
            self._names = [
                name + _LOCKS.get(locks.get(each.id, ""), "")
                for name, each in zip(result.labels, result.rows, strict=True)
            ]
        self.shape = (len(self.lines), 4)
        self.endResetModel()

    def names(self) -> list[str]:
        return self._names

    def asks_why(self, item: int, section: int) -> bool:
        """Whether this filter would hide every portfolio, so that an explanation is of more use."""
        return item not in self._held and self.shares[item] == (0 if section == WITH else 1)

    def cell(self, row: int, section: int) -> Cell:
        line, colours = self.lines[row], theme.current()
        if isinstance(line, str):
            return Cell(line * (section == NAME), bold=True)
        if section == NAME:
            return Cell(self._names[line], fill=colours.tint, filled=self.shares[line])
        if section == SHARE:
            return Cell(whole_percent(self.shares[line]), RIGHT)
        if self.asks_why(line, section):
            return Cell("Why?", CENTRE, colours.muted)
        word = "With" if section == WITH else "Without"
        active = self._held.get(line) == (section == WITH)
        return Cell(word, CENTRE, colours.base, colours.data) if active else Cell(word, CENTRE, colours.data)

    def hint(self, row: int, section: int) -> str:
        line, result = self.lines[row], self._document.result
        if isinstance(line, str) or result is None:
            return ""
        if section < WITH:
            return result.describe(line)
        if self.asks_why(line, section):
            return f"See what it would take to {'fund' if section == WITH else 'drop'} it"
        return f"Show only plans {'with' if section == WITH else 'without'} it"


class SharesPanel(QWidget):
    why_not_wanted = Signal(object)  # a row id

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.search = SearchField()
        self.search.textChanged.connect(self._follow)
        self.shares = _Model(document, self.search)
        self.table = table = FlatTable(self.shares, "Shares of the projects")
        table.setShowGrid(False)
        table.setSelectionMode(QTableView.SelectionMode.NoSelection)
        table.setProperty("look", "bare")
        table.verticalHeader().hide()
        table.horizontalHeader().hide()
        table.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        table.customContextMenuRequested.connect(self._show_menu)
        table.clicked.connect(self._click)
        self.about = label(look="muted", wrap=True)
        self.make_rules = button(
            "Make the filters locks",
            self._lock_holdings,
            hint="A lock is a rule, so the search must run again",
        )
        self.setLayout(column(row((self.about, 3), self.make_rules, (self.search, 1), spacing=10), (table, 1)))
        for signal in (document.result_changed, document.shown_changed, document.table_changed):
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
        for section, text in ((SHARE, ">99%"), (WITH, "Why?"), (WITHOUT, "Without")):
            self.table.setColumnWidth(section, self.fontMetrics().horizontalAdvance(text) + 24)
        shown = counted(int(self._document.shown.sum()), "plan")
        self.about.setText(
            f"How often each project is funded. Always and Never describe only the {shown} shown, "
            "not all that are possible. Right-click to lock."
        )
        self.make_rules.setVisible(bool(self._document.view.filters.holdings))

    def _click(self, index: QModelIndex) -> None:
        item, filters = self.shares.lines[index.row()], self._document.view.filters
        if not isinstance(item, int) or index.column() < WITH:
            return
        if self.shares.asks_why(item, index.column()):
            self._ask_why(item)
        else:
            held = index.column() == WITH
            changed = filters.with_holding(item, held)
            again = set(changed.holdings) == set(filters.holdings)
            self._document.set_filters(filters.with_holding(item, None) if again else changed)

    def _ask_why(self, item: int) -> None:
        if self._document.result is not None:
            self.why_not_wanted.emit(self._document.result.rows[item].id)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if (
            event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
            and self.table.hasFocus()
            and self.table.currentIndex().isValid()
        ):
            self._click(self.table.currentIndex())
        else:
            event.ignore()

    def _row_ids(self, items: list[int]) -> list[int]:
        """Of those items that are still in the table."""
        result = self._document.result
        ids = [] if result is None else [result.rows[item].id for item in items]
        return [each for each in ids if each in self._document.table.row_at]

    def _show_menu(self, point: QPoint) -> None:
        index = self.table.indexAt(point)
        if index.isValid() and isinstance(item := self.shares.lines[index.row()], int):
            menu = QMenu(self)
            menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            menu.addAction("Why, or why not?", lambda: self._ask_why(item))
            menu.addSeparator()
            add_lock_actions(menu, self._document, self._row_ids([item]))
            menu.popup(self.table.viewport().mapToGlobal(point))

    def _lock_holdings(self) -> None:
        table = self._document.table
        for holding in self._document.view.filters.holdings:
            table = edits.set_lock(table, self._row_ids([holding.item]), "include" if holding.held else "exclude")
        self._document.edit("lock", table)
