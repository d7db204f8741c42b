"""Filters by an order of importance, for those who cannot give weights."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QListWidget, QListWidgetItem, QWidget

from mokp_gui.document.document import Document
from mokp_gui.widgets.parts import STRETCH, button, column, frame, label, row, tip

_AXIS = Qt.ItemDataRole.UserRole
_OFFER = "No weights in mind? Say only which criteria matter more."


class ImportanceBox(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.switch = QCheckBox("Filter by an order of importance")
        self.switch.clicked.connect(self._apply)
        self.words = label(look="muted", wrap=True)
        self.list = QListWidget()
        self.list.setAccessibleName("Criteria, the most important first")
        self.list.setDragDropMode(QListWidget.DragDropMode.InternalMove)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.model().rowsMoved.connect(self._apply, Qt.ConnectionType.QueuedConnection)
        self.up = button("▲ Matters more", lambda: self._move(-1))
        self.down = button("▼ Matters less", lambda: self._move(1))
        self._order = frame(column(self.list, row(self.up, self.down, STRETCH)))
        self.setLayout(column(self.switch, self._order, self.words))
        document.opened.connect(self._start_afresh)
        document.result_changed.connect(self._follow)
        document.shown_changed.connect(self._follow)

    def _start_afresh(self) -> None:
        self.list.clear()
        self._follow()

    def _listed(self) -> tuple[int, ...]:
        return tuple(self.list.item(at).data(_AXIS) for at in range(self.list.count()))

    def _set(self, order: tuple[int, ...]) -> None:
        self._document.set_filters(replace(self._document.view.filters, importance=order))

    def _apply(self) -> None:
        self._set(self._listed() if self.switch.isChecked() else ())

    def _move(self, step: int) -> None:
        order, at = list(self._listed()), self.list.currentRow()
        if at >= 0 and 0 <= at + step < len(order):
            order.insert(at + step, order.pop(at))
            self._set(tuple(order))
            self.list.setCurrentRow(at + step)

    def _follow(self) -> None:
        result, order = self._document.result, self._document.view.filters.importance
        self.setVisible(result is not None and result.space.criteria > 1)
        if result is None or self._document.dragging:
            return
        self.switch.setChecked(bool(order))
        self._order.setVisible(bool(order))
        among = "listed " * (result.front.status == "partial")
        kept = f"No other {among}portfolio beats these {int(self._document.shown.sum()):,} under every weighting"
        self.words.setText(f"{kept} in this order. The Projects tab shows what they fund." if order else _OFFER)
        if not order:  # it keeps its order while switched off
            count = result.space.criteria
            order = self._listed() if self.list.count() == count else tuple(range(count))
        current = max(0, self.list.currentRow())
        self.list.clear()
        for place, axis in enumerate(order, 1):
            item = QListWidgetItem(f"{place}. {result.space.axes[axis].name}", self.list)
            item.setData(_AXIS, axis)
            item.setToolTip(tip(result.space.axes[axis].name))
        self.list.setCurrentRow(min(current, len(order) - 1))
        self.list.setFixedHeight(len(order) * self.list.sizeHintForRow(0) + 2 * self.list.frameWidth() + 4)
