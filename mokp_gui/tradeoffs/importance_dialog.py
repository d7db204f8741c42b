"""Filters by an order of importance, for those who cannot give weights."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QWidget

from mokp_gui.document.document import Document
from mokp_gui.widgets.dialogs import FormDialog
from mokp_gui.widgets.parts import STRETCH, button, label, row

_AXIS = Qt.ItemDataRole.UserRole
_ABOUT = "Put the most important first. A plan is hidden if another beats it under all weights in that order."


class ImportanceDialog(FormDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent, "Which criteria matter more?", "Filter")
        assert document.result is not None
        self._document, self._columns, space = document, document.result.criterion_columns, document.result.space
        self.list = QListWidget()
        self.list.setAccessibleName("Criteria, the most important first")
        self.list.setDragDropMode(QListWidget.DragDropMode.InternalMove)
        for axis in document.view.filters.importance or range(space.criteria):
            QListWidgetItem(space.axes[axis].name, self.list).setData(_AXIS, axis)
        self.list.setCurrentRow(0)
        self.up = button("▲ Matters more", lambda: self._move(-1))
        self.down = button("▼ Matters less", lambda: self._move(1))
        self.form.addRow(label(_ABOUT, "muted", wrap=True))
        self.form.addRow(self.list)
        self.form.addRow(row(self.up, self.down, STRETCH))

    def _move(self, step: int) -> None:
        at = self.list.currentRow()
        if at >= 0 and 0 <= at + step < self.list.count():
            self.list.insertItem(at + step, self.list.takeItem(at))
            self.list.setCurrentRow(at + step)

    def apply(self) -> None:
        document, order = self._document, tuple(self.list.item(at).data(_AXIS) for at in range(self.list.count()))
        # A solve that ended meanwhile may have brought other criteria.
        if document.result is not None and document.result.criterion_columns == self._columns:
            document.set_filters(replace(document.view.filters, importance=order))
