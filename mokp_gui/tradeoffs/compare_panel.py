"""The shortlist, side by side."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont
from PySide6.QtWidgets import QLineEdit, QPlainTextEdit, QTableWidget, QTableWidgetItem, QWidget

from mokp_gui.document.document import Document
from mokp_gui.widgets import theme
from mokp_gui.widgets.parts import (
    CENTRE,
    STRETCH,
    button,
    column,
    frame,
    label,
    leave_undo_to_window,
    row,
    shortened,
    tip,
)
from solver.project import shortlist
from solver.project.decision import Entry, Result


class ComparePanel(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._at = 0
        self._listed: object = None
        self.table = table = QTableWidget()
        table.setTabKeyNavigation(False)
        table.setAccessibleName("Shortlist")
        table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        table.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectColumns)
        table.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        for header in (table.horizontalHeader(), table.verticalHeader()):
            header.setHighlightSections(False)
        table.currentCellChanged.connect(lambda _, at: self._pick(at))
        self.name = QLineEdit(placeholderText="Name")
        self.note = QPlainTextEdit(placeholderText="Notes: why this one, or why not", tabChangesFocus=True)
        self.note.setFixedHeight(3 * self.fontMetrics().height() + 6)
        self.name.textEdited.connect(lambda text: self._change("name", name=text))
        self.note.textChanged.connect(lambda: self._change("note", note=self.note.toPlainText()))
        for field in (self.name, self.note):
            leave_undo_to_window(field)
        self.standing = label(look="muted", wrap=True)
        self.choose, self.remove = button("✓ Choose", self._choose, "primary"), button("Remove", self._remove)
        self._content = frame(column((table, 1), self.standing, row(self.name, self.remove, self.choose), self.note))
        hint = "Shortlist some portfolios (on the Portfolio tab, or with Ctrl+D) to compare them here."
        self._none = frame(column(label(hint, "muted", wrap=True), STRETCH))
        self.setLayout(column(self._content, self._none, margin=8))
        document.result_changed.connect(self._follow)
        document.shortlist_changed.connect(self._follow)
        document.selection_changed.connect(self._follow_selection)
        self._follow()

    def wanted_width(self) -> int:
        return self.table.verticalHeader().sizeHint().width() + self.table.horizontalHeader().length() + 42

    def _entries(self) -> tuple[Entry, ...]:
        return self._document.work.shortlist

    def _follow(self) -> None:
        entries, result = self._entries(), self._document.result
        self._content.setVisible(bool(entries))
        self._none.setVisible(not entries)
        if entries:
            entries += shortlist.current_plan(self._document.project)
        # The table can be long, and does not change while a note is typed.
        listed = (result, [replace(entry, note="") for entry in entries])
        if listed != self._listed:
            self._listed = listed
            self._fill(result, entries)
        self._follow_selection()

    def _fill(self, result: Result | None, entries: tuple[Entry, ...]) -> None:
        table = self.table
        lines = shortlist.comparison(result, entries)
        table.blockSignals(True)
        table.clear()
        table.setColumnCount(len(entries))
        table.setRowCount(len(lines))
        table.setHorizontalHeaderLabels([f"{'✓ ' * entry.chosen}{shortened(entry.name, 16)}" for entry in entries])
        bold = QFont(self.font())
        bold.setWeight(QFont.Weight.DemiBold)
        for at, line in enumerate(lines):
            title = QTableWidgetItem(self.fontMetrics().elidedText(line.title, Qt.TextElideMode.ElideRight, 125))
            item = None if result is None or line.row is None else result.item_at.get(line.row)
            title.setToolTip(tip(line.title if result is None or item is None else result.describe(item)))
            table.setVerticalHeaderItem(at, title)
            for place, text in enumerate(line.cells):
                cell = QTableWidgetItem(text)
                cell.setTextAlignment(CENTRE)
                if place in line.best:
                    cell.setFont(bold)
                if line.kind == "standing" and text not in shortlist.GOOD_STANDINGS:
                    cell.setForeground(QColor(theme.ALERT))
                table.setItem(at, place, cell)
        table.resizeColumnsToContents()
        table.blockSignals(False)

    def _follow_selection(self) -> None:
        at = shortlist.selected_entry(self._document.work)
        editing = self.name.hasFocus() or self.note.hasFocus()
        self._show(self._at if at is None or editing else at)

    def _show(self, at: int) -> None:
        entries, result = self._entries(), self._document.result
        self._at = max(0, min(at, len(entries) - 1))
        if not entries:
            return
        entry = entries[self._at]
        for widget in (self.table, self.note):
            widget.blockSignals(True)
        self.table.selectColumn(self._at)
        if self.name.text() != entry.name:
            self.name.setText(entry.name)
        if self.note.toPlainText() != entry.note:
            self.note.setPlainText(entry.note)
        for widget in (self.table, self.note):
            widget.blockSignals(False)
        self.choose.setEnabled(not entry.chosen)
        self.choose.setText("✓ Chosen" if entry.chosen else "✓ Choose")
        stale = " Solve again to check it against your changes." * self._document.out_of_date
        self.standing.setText(
            "Solve to see its totals." if result is None else f"{shortlist.entry_standing(result, entry)}.{stale}"
        )

    def _pick(self, at: int) -> None:
        result = self._document.result
        if 0 <= at < len(self._entries()) and result is not None:
            self._document.select(result.space.position_of(result.chosen(self._entries()[at].rows)))
        self._show(at if at < len(self._entries()) else self._at)

    def _change(self, what: str, **fields: Any) -> None:
        entries = tuple(replace(e, **fields) if at == self._at else e for at, e in enumerate(self._entries()))
        self._document.edit_shortlist(f"the {what}", entries, streak=f"{what} {self._at}")

    def _choose(self) -> None:
        self._document.edit_shortlist("choosing", shortlist.with_choice(self._entries(), self._at))

    def _remove(self) -> None:
        self._document.edit_shortlist("removing from the shortlist", shortlist.without(self._entries(), self._at))
