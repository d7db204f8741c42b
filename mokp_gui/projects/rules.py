"""The list of rules, each as a sentence."""

from dataclasses import replace

from PySide6.QtCore import QRect, QSize, Qt, QTimer
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from mokp_gui.document.document import Document
from mokp_gui.projects.rule_dialog import RuleDialog
from mokp_gui.widgets.parts import STRETCH, button, column, label, row
from mokp_gui.widgets.tables import Index
from solver.table import edits

_TICK_ROOM = 40


class _Wrapping(QStyledItemDelegate):
    """Qt measures a wrapped line for more room than it paints it in, and then cuts its last words off."""

    def __init__(self, view: QListWidget) -> None:
        super().__init__(view)
        self._view = view

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        width = self._view.viewport().width() - 2 * self._view.spacing()
        room = QRect(0, 0, max(1, width - _TICK_ROOM), 0)
        text = self._view.fontMetrics().boundingRect(room, Qt.TextFlag.TextWordWrap, index.data() or "")
        return QSize(width, text.height() + 4)


class Rules(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.list = QListWidget()
        self.list.setWordWrap(True)
        self.list.setSpacing(2)
        self.list.setItemDelegate(_Wrapping(self.list))
        self.list.setAccessibleName("Rules")
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.list.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.list.itemChanged.connect(self._switch)
        self.list.itemActivated.connect(lambda: QTimer.singleShot(0, self, self.change))
        self.list.currentRowChanged.connect(self._enable)
        self._none = label(
            "None yet. A rule can cap a year, share out the budget, or tie projects together.", "muted", True
        )
        self.conflict = label("No portfolio meets the rules marked ⚠. Loosen one, or check the budget.", "error", True)
        self.add_button = button("Add rule…", self.add)
        self.change_button, self.remove_button = button("Edit…", self.change), button("Remove", self.remove)
        heading = row(label("Rules", "heading"), STRETCH, self.change_button, self.remove_button, self.add_button)
        self.setLayout(column(heading, self._none, self.conflict, (self.list, 100), STRETCH))
        document.table_changed.connect(self._follow)
        document.result_changed.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        table, result = self._document.table, self._document.result
        conflicting = [] if result is None or self._document.out_of_date else result.conflicting_rules
        conflicting = [rule for rule in table.rules if rule in conflicting]
        self.list.blockSignals(True)
        while self.list.count() > len(table.rules):
            self.list.takeItem(self.list.count() - 1)
        for position, rule in enumerate(table.rules):
            item = self.list.item(position) or QListWidgetItem(self.list)
            item.setText("⚠ " * (rule in conflicting) + rule.sentence(table))
            item.setCheckState(Qt.CheckState.Checked if rule.enabled else Qt.CheckState.Unchecked)
        self.list.blockSignals(False)
        if conflicting and not self.conflict.isVisibleTo(self):
            self.list.scrollToItem(self.list.item(table.rules.index(conflicting[0])))
        self.conflict.setVisible(bool(conflicting))
        self._none.setVisible(not table.rules)
        for widget in (self.list, self.change_button, self.remove_button):
            widget.setVisible(bool(table.rules))
        self._enable()

    def _enable(self) -> None:
        for widget in (self.change_button, self.remove_button):
            widget.setEnabled(self.list.currentRow() >= 0)

    def _switch(self, item: QListWidgetItem) -> None:
        table, position = self._document.table, self.list.row(item)
        rule = replace(table.rules[position], enabled=item.checkState() == Qt.CheckState.Checked)
        self._document.edit("switching the rule", edits.set_rule(table, position, rule))

    def add(self) -> None:
        RuleDialog(self, self._document, None).run()

    def change(self) -> None:
        RuleDialog(self, self._document, self.list.currentRow()).run()

    def remove(self) -> None:
        self._document.edit("removing the rule", edits.set_rule(self._document.table, self.list.currentRow(), None))
