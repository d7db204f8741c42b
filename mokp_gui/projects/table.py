"""The editable table of projects, with a spreadsheet's keys."""

from functools import partial

from PySide6.QtCore import QModelIndex, QPoint, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QContextMenuEvent, QKeyEvent, QPainter, QPaintEvent, QShowEvent
from PySide6.QtWidgets import QApplication, QMenu

from mokp_gui.document.document import Document
from mokp_gui.editors.locks import add_lock_actions, add_pin_actions
from mokp_gui.projects.column_menu import ColumnMenu
from mokp_gui.projects.header import ProjectHeader
from mokp_gui.projects.model import FIRST, PLAN, USE, ProjectModel
from mokp_gui.projects.sheet import Sheet
from mokp_gui.widgets import theme
from mokp_gui.widgets.dialogs import telling
from solver.exporting.text_out import delimited
from solver.importing.formats.delimited import pasted_block
from solver.importing.reload.updates import has_headers
from solver.table import edits
from solver.text.numbers import is_number

_NARROWEST_NAMES = 190


class ProjectTable(Sheet):
    whole_table_pasted = Signal()

    def __init__(self, document: Document) -> None:
        cells = ProjectModel(document)
        super().__init__(cells, "Projects", FIRST, ProjectHeader)
        self.setProperty("look", "bare")
        self._document, self.cells = document, cells
        self._sorted: tuple[int, bool] | None = None
        self._place = (0, FIRST)
        header = self.horizontalHeader()
        header.sectionPressed.disconnect()
        header.sectionClicked.connect(self._sort)
        header.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        header.customContextMenuRequested.connect(self._header_menu)
        self.clicked.connect(self._click)
        self.cells.modelAboutToBeReset.connect(self._remember_place)
        self.cells.modelReset.connect(self._show_switches)
        self.cells.modelReset.connect(self._restore_place)
        self.cells.restructured.connect(self._fit)
        self._ticking_plan = self._unfitted = False
        document.table_changed.connect(self._show_switches)
        document.opened.connect(self._begin)

    def _show_switches(self) -> None:
        """The columns of ticks are on show only while they say something."""
        table = self._document.table
        hidden = {USE: all(row.enabled for row in table.rows), PLAN: not (table.current or self._ticking_plan)}
        for section, hide in hidden.items():
            if hide != self.isColumnHidden(section):
                self.setColumnHidden(section, hide)

    def tick_current_plan(self, wanted: bool = True) -> None:
        self._ticking_plan = wanted
        self._show_switches()

    def _begin(self) -> None:
        self.tick_current_plan(False)
        self._unfitted = not self.isVisible()
        self._fit()
        self.go_to(0, FIRST)
        self.horizontalScrollBar().setValue(0)

    def _fit(self) -> None:
        self.fit_columns(narrowest=56)
        for section in range(FIRST):
            self.setColumnWidth(section, self.horizontalHeader().sectionSizeFromContents(section).width())
        # The names give way, within reason, where that brings the last criterion into sight.
        excess = sum(map(self.columnWidth, self.cells.frozen()[0])) - self.viewport().width()
        if (names := self.cells.name_column) is not None and 0 < excess <= self.columnWidth(names) - _NARROWEST_NAMES:
            self.setColumnWidth(names, self.columnWidth(names) - excess)

    def showEvent(self, event: QShowEvent) -> None:
        """A table that was opened out of sight did not know its room."""
        if self._unfitted:
            self._unfitted = False
            QTimer.singleShot(0, self, self._fit)

    def _remember_place(self) -> None:
        self._place = (max(0, self.currentIndex().row()), max(0, self.currentIndex().column()))

    def _restore_place(self) -> None:
        self.go_to(*self._place)

    def paintEvent(self, event: QPaintEvent) -> None:
        """A stronger line sets each project's options apart."""
        super().paintEvent(event)
        if self.cells.options:
            first, last = (self.rowAt(edge) for edge in (0, self.viewport().height()))
            right = min(self.viewport().width(), self.horizontalHeader().length() - self.horizontalOffset())
            with QPainter(self.viewport()) as painter:
                for row in range(max(1, first), len(self.cells.rows) if last < 0 else last + 1):
                    if self.cells.starts_group(row):
                        painter.fillRect(0, self.rowViewportPosition(row) - 1, right, 1, QColor(theme.current().muted))

    def _block(self) -> tuple[list[int], list[int]]:
        """The selected rows that hold projects, and the selected sections."""
        ranges = self.selectionModel().selection()
        spans = [ranges.at(at) for at in range(ranges.count())]
        rows = {row for span in spans for row in range(span.top(), min(span.bottom() + 1, len(self.cells.rows)))}
        return sorted(rows), sorted({at for span in spans for at in range(span.left(), span.right() + 1)})

    def selected_ids(self) -> list[int]:
        return [self.cells.rows[row].id for row in self._block()[0]]

    def add_project(self) -> None:
        self.setFocus()
        self.go_to(len(self.cells.rows), FIRST)
        self.edit(self.currentIndex())

    def duplicate(self) -> None:
        with telling(self, "Cannot duplicate"):
            self._document.edit("duplicating", edits.duplicate_rows(self._document.table, set(self.selected_ids())))

    def delete(self) -> None:
        self._document.edit("deleting", edits.delete_rows(self._document.table, set(self.selected_ids())))

    def copy(self) -> None:
        rows, sections = self._block()
        sections = [at for at in sections if at >= FIRST]
        if len(sections) == len(self.cells.columns):  # whole rows, as they are pasted
            sections = [self.cells.section_of(column.id) for column in self.cells.table.columns]
        lines = [[self.cells.typed(row, at) for at in sections] for row in rows]
        if lines and lines[0]:
            QApplication.clipboard().setText(delimited(lines, "\t"))

    def cut(self) -> None:
        self.copy()
        self._fill("cutting", "")

    def _fill(self, action: str, text: str) -> None:
        model = self.cells
        cells = ((row, section) for row, section in self.selected_cells() if row < len(model.rows))
        texts = {(model.rows[row].id, model.columns[section - FIRST].id): text for row, section in cells}
        self._document.edit(action, edits.set_cells(model.table, texts))

    def wants_whole_table(self) -> bool:
        """A block with a header is a table to import if there are no projects yet, or an update under our headers."""
        table, text = self._document.table, QApplication.clipboard().text()
        if table.rows:
            return has_headers(table, text)
        lines = text[:10_000].splitlines()
        return len(lines) > 1 and not any(map(is_number, lines[0].split("\t")))

    def paste(self) -> None:
        if self.wants_whole_table():
            self.whole_table_pasted.emit()
            return
        with telling(self, "Cannot paste"):
            block = pasted_block(QApplication.clipboard().text())
            rows, sections = self._block()
            if len(block) == len(block[0]) == 1 and rows:
                self._fill("pasting", block[0][0])
            else:
                self.cells.put(
                    "pasting", min(rows, default=len(self.cells.rows)), max(FIRST, min(sections, default=0)), block
                )

    def _sort(self, section: int) -> None:
        if (column := self.cells.column_of(section)) is not None:
            self._sorted = (column.id, self._sorted == (column.id, False))
            self._document.edit("sorting", edits.sort_rows(self._document.table, *self._sorted))

    def _click(self, index: QModelIndex) -> None:
        plain = QApplication.keyboardModifiers() == Qt.KeyboardModifier.NoModifier
        if plain and index.column() < FIRST and index.row() < len(self.cells.rows):
            self.cells.toggle(index, [self.cells.rows[index.row()].id])

    def keyPressEvent(self, event: QKeyEvent) -> None:
        index, key = self.currentIndex(), event.key()
        if key in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            whole_rows = len({*self._block()[1], USE, PLAN}) == self.cells.columnCount()
            self.delete() if whole_rows else self._fill("clearing", "")
        elif key == Qt.Key.Key_Space and index.column() < FIRST and 0 <= index.row() < len(self.cells.rows):
            self.cells.toggle(index, self.selected_ids())
        else:
            super().keyPressEvent(event)

    def _header_menu(self, point: QPoint) -> None:
        if (column := self.cells.column_of(self.horizontalHeader().logicalIndexAt(point))) is not None:
            ColumnMenu(self, self._document, column.id).popup(self.horizontalHeader().mapToGlobal(point))

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu, ids = QMenu(self), self.selected_ids()
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for text, run in (("Cut", self.cut), ("Copy", self.copy), ("Paste", self.paste)):
            menu.addAction(text, run)
        if ids:
            table, edit = self._document.table, self._document.edit
            menu.addSeparator()
            menu.addAction("Duplicate", self.duplicate)
            menu.addAction("Delete", self.delete)
            for text, on in (("Switch off, without deleting", False), ("Switch on", True)):
                if any(table.rows[table.row_at[row]].enabled != on for row in ids):
                    menu.addAction(text, partial(edit, "switching projects", edits.enable_rows(table, set(ids), on)))
            menu.addSeparator()
            add_lock_actions(menu, self._document, ids)
            if len(ids) == 1:
                add_pin_actions(menu, self._document, ids[0])
        menu.popup(event.globalPos())
