"""The list of rules, each as a sentence."""

from collections.abc import Collection
from dataclasses import replace

from PySide6.QtCore import QRect, QSize, Qt, QTimer
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from mokp_gui.document.document import Document
from mokp_gui.projects.rule_dialog import RuleDialog
from mokp_gui.projects.timing_dialogs import LevelsDialog
from mokp_gui.widgets.parts import STRETCH, button, column, label, row
from mokp_gui.widgets.tables import Index
from solver.table.rules import Funds, Levels, Lock, Pin, TableRule, Years
from solver.table.table import Table

_TICK_ROOM = 34
_MOST_LOCKS = 4


class _Wrapping(QStyledItemDelegate):
    """Qt measures a wrapped line for more room than it paints it in, and then cuts its last words off."""

    def __init__(self, view: QListWidget) -> None:
        super().__init__(view)
        self._view = view

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        width = self._view.viewport().width() - 2 * self._view.spacing()
        room = QRect(0, 0, max(1, width - _TICK_ROOM), 0)
        text = self._view.fontMetrics().boundingRect(room, Qt.TextFlag.TextWordWrap, index.data() or "")
        return QSize(width, text.height() + 8)


class _List(QListWidget):
    """As tall as its lines, so that only the panel around it scrolls."""

    def __init__(self) -> None:
        super().__init__()
        self.setProperty("look", "bare")
        self.setAccessibleName("Rules")
        self.setWordWrap(True)
        self.setItemDelegate(_Wrapping(self))
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.setResizeMode(QListWidget.ResizeMode.Adjust)

    def fit(self) -> None:
        self.setFixedHeight(sum(map(self.sizeHintForRow, range(self.count()))) + 2)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.fit()


def _lines(table: Table, conflicting: Collection[TableRule]) -> list[tuple[str, list[int]]]:
    """Each line's words, and the positions of its rules. Many locks of one kind share a line.

    The funds, the years and their caps have sections of their own, and are listed only when they are in a conflict.
    """
    elsewhere = [table.funds, table.years, *map(table.cap_on, table.years.columns if table.years else ())]
    elsewhere = [rule for rule in elsewhere if rule not in conflicting and getattr(rule, "at_least", None) is None]
    groups: dict[tuple[bool, bool] | int, list[int]] = {}
    for position, rule in enumerate(table.rules):
        key = (rule.inside, rule.enabled) if isinstance(rule, Lock) and rule not in conflicting else position
        if not any(rule is other for other in elsewhere):
            groups.setdefault(key, []).append(position)
    lines = []
    for key, positions in groups.items():
        if isinstance(key, tuple) and len(positions) > _MOST_LOCKS:
            lines.append((f"{len(positions):,} projects are locked {'in' if key[0] else 'out'}", positions))
        else:
            lines += [
                ("⚠ " * (table.rules[at] in conflicting) + table.rules[at].sentence(table), [at]) for at in positions
            ]
    return sorted(lines, key=lambda line: line[1][0])


class Rules(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._lines: list[tuple[str, list[int]]] = []
        self.list = _List()
        self.list.itemChanged.connect(self._switch)
        self.list.itemActivated.connect(lambda: QTimer.singleShot(0, self, self.change))
        self.list.currentRowChanged.connect(self._offer)
        self._none = label("A rule can cap a total, share out the budget, or tie projects together.", "muted", True)
        self.conflict = label("No plan fits the rules marked ⚠. Loosen one, or check the budget.", "error", True)
        self.add_button = button("Add…", self.add, "link", "Add a rule (Ctrl+R)")
        self.change_button = button("Edit…", self.change, "link")
        self.remove_button = button("Remove", self.remove, "link")
        tools = self.change_button, self.remove_button, self.add_button
        heading = row(label("Rules", "headline"), STRETCH, *tools, spacing=0)
        self.setLayout(column(heading, self._none, self.conflict, self.list, spacing=4))
        document.table_changed.connect(self._follow)
        document.result_changed.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        table, result = self._document.table, self._document.result
        conflicting = result.conflicting_rules if result is not None and not len(result.front) else []
        conflicting = [] if conflicting and self._document.out_of_date else conflicting
        self._lines = _lines(table, conflicting)
        self.list.blockSignals(True)
        while self.list.count() > len(self._lines):
            self.list.takeItem(self.list.count() - 1)
        for at, (words, positions) in enumerate(self._lines):
            item = self.list.item(at) or QListWidgetItem(self.list)
            item.setText(words)
            item.setCheckState(Qt.CheckState.Checked if table.rules[positions[0]].enabled else Qt.CheckState.Unchecked)
        self.list.blockSignals(False)
        self.list.fit()
        self.conflict.setVisible(any(rule in table.rules for rule in conflicting))
        self._none.setVisible(not self._lines)
        self.list.setVisible(bool(self._lines))
        self._offer()

    def _picked(self) -> list[int]:
        at = self.list.currentRow()
        return self._lines[at][1] if 0 <= at < len(self._lines) else []

    def _editable(self) -> TableRule | None:
        """A pin is changed in its project's menu."""
        rule = self._document.table.rules[self._picked()[0]] if len(self._picked()) == 1 else None
        return (
            None if isinstance(rule, Funds | Years | Pin) or (isinstance(rule, Levels) and not rule.enabled) else rule
        )

    def _offer(self) -> None:
        self.change_button.setVisible(self._editable() is not None)
        self.remove_button.setVisible(bool(self._picked()))

    def _switch(self, item: QListWidgetItem) -> None:
        table, positions = self._document.table, set(self._lines[self.list.row(item)][1])
        on = item.checkState() == Qt.CheckState.Checked
        rules = (replace(rule, enabled=on) if at in positions else rule for at, rule in enumerate(table.rules))
        self._document.edit("switching the rule", replace(table, rules=tuple(rules)))

    def add(self) -> None:
        RuleDialog(self, self._document, None).run()

    def change(self) -> None:
        if isinstance(rule := self._editable(), Levels):
            LevelsDialog(self, self._document).run()
        elif rule is not None:
            RuleDialog(self, self._document, self._picked()[0]).run()

    def remove(self) -> None:
        table, positions = self._document.table, set(self._picked())
        kept = tuple(rule for at, rule in enumerate(table.rules) if at not in positions)
        self._document.edit("removing the rule", replace(table, rules=kept))
