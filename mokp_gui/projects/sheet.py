"""A table that is typed in with a spreadsheet's keys."""

from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QAbstractItemDelegate, QLineEdit, QTableView, QWidget

from mokp_gui.widgets.frozen_header import FrozenHeader
from mokp_gui.widgets.tables import FlatModel, FlatTable

Move = QTableView.CursorAction
Hint = QAbstractItemDelegate.EndEditHint


class Sheet(FlatTable):
    """Enter moves down and Tab moves on. The sections before `first` are not typed in."""

    def __init__(self, cells: FlatModel, name: str, first: int, header: type[FrozenHeader] = FrozenHeader) -> None:
        super().__init__(cells, name, header)
        self._first = first
        self._tabbed_from: int | None = None
        self.setTabKeyNavigation(True)
        self.clicked.connect(self._end_tabbing)

    def _end_tabbing(self) -> None:
        self._tabbed_from = None

    def go_to(self, row: int, section: int) -> None:
        rows, sections = self._cells.shape
        self.setCurrentIndex(self._cells.index(min(row, rows - 1), min(section, sections - 1)))

    def finish_typing(self) -> None:
        editor = self.indexWidget(self.currentIndex())
        if isinstance(editor, QLineEdit):
            self.commitData(editor)
            self.closeEditor(editor, Hint.NoHint)

    def selected_cells(self) -> list[tuple[int, int]]:
        """The row and section of each that is typed in."""
        ranges = self.selectionModel().selection()
        return [
            (row, section)
            for span in map(ranges.at, range(ranges.count()))
            for row in range(span.top(), span.bottom() + 1)
            for section in range(max(self._first, span.left()), span.right() + 1)
        ]

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)
        elif self.state() != QTableView.State.EditingState:
            self._next_row()

    def closeEditor(self, editor: QWidget, hint: Hint) -> None:
        """Moves without opening the next cell."""
        super().closeEditor(editor, Hint.NoHint)
        if hint == Hint.SubmitModelCache:
            self._next_row()
        elif hint in (Hint.EditNextItem, Hint.EditPreviousItem):
            move = Move.MoveNext if hint == Hint.EditNextItem else Move.MovePrevious
            self.setCurrentIndex(self.moveCursor(move, Qt.KeyboardModifier.NoModifier))

    def _next_row(self) -> None:
        """Down, and back to where a run of Tabs began."""
        index = self.currentIndex()
        self.go_to(index.row() + 1, index.column() if self._tabbed_from is None else self._tabbed_from)
        self._end_tabbing()

    def moveCursor(self, action: QTableView.CursorAction, modifiers: Qt.KeyboardModifier) -> QModelIndex:
        index, (rows, sections) = self.currentIndex(), self._cells.shape
        if action == Move.MoveNext and index.column() == sections - 1:
            self._end_tabbing()
            return self._cells.index(min(index.row() + 1, rows - 1), self._first)
        began = index.column() if self._tabbed_from is None else self._tabbed_from
        self._tabbed_from = began if action == Move.MoveNext else None
        return super().moveCursor(action, modifiers)

    def focusNextPrevChild(self, forward: bool) -> bool:
        """Tab leaves the table from its very last cell."""
        index, (rows, sections) = self.currentIndex(), self._cells.shape
        if forward and (index.row(), index.column()) == (rows - 1, sections - 1) and self.indexWidget(index) is None:
            return QWidget.focusNextPrevChild(self, forward)
        return super().focusNextPrevChild(forward)
