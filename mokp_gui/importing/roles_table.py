"""The role and the number format of each column, each changed with one click."""

from typing import Any

from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QHeaderView, QTableView

from mokp_gui.widgets import theme
from mokp_gui.widgets.parts import CENTRE, tip
from mokp_gui.widgets.role_words import ROLE_WORDS, role_line
from mokp_gui.widgets.tables import Cell, FlatModel, FlatTable, Role
from solver.importing.preview import Preview
from solver.table.columns import Numbers
from solver.table.table import ROLES, Table

NUMBERS, NOTE = 1 + len(ROLES), 2 + len(ROLES)
_TITLES = {"name": "Name", "cost": "Cost", "max": "▲ More", "min": "▼ Less", "info": "Info", "id": "Id"}
_MARKS = str.maketrans(",.", ".,")


class _Roles(FlatModel):
    name_column = 0
    table = Table((), ())
    remarks: dict[int, str]
    numeric: set[int]

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if role == Role.ToolTipRole and 0 < section < NUMBERS:
            return tip(ROLE_WORDS[ROLES[section - 1]])
        titles = ["Column", *(_TITLES[each] for each in ROLES), "Numbers", "Note"]
        return titles[section] if role == Role.DisplayRole and orientation == Qt.Orientation.Horizontal else None

    def has_mark(self, row: int) -> bool:
        column = self.table.columns[row]
        return (
            column.id in self.numeric and self.table.role(column.id) not in ("name", "id") and column.kind == Numbers()
        )

    def cell(self, row: int, section: int) -> Cell:
        colours, column = theme.current(), self.table.columns[row]
        if section in (0, NOTE):
            return Cell(self.hint(row, section), colour=colours.muted if section else None)
        if section == NUMBERS:
            if not self.has_mark(row):
                return Cell()
            if column.decimal is None:
                return Cell("which?", CENTRE, colours.error, colours.error_tint)
            unit = self.table.unit(column.id)
            sample = unit.show(0.125 if unit.percent else 1234.5)
            return Cell(sample.translate(_MARKS) if column.decimal == "comma" else sample, CENTRE, colours.data)
        role = ROLES[section - 1]
        if self.table.role(column.id) != role:
            return Cell("○", CENTRE, colours.muted)
        return Cell("●", CENTRE, colours.data, None if role == "info" else colours.tint)

    def hint(self, row: int, section: int) -> str:
        column = self.table.columns[row]
        if section == NUMBERS:
            return "How its numbers are read. Click to switch between a decimal point and a decimal comma."
        if section == NOTE and self.table.role(column.id) == "info":
            use = role_line(self.table, column.id)
            remark = use.strip("()") if use.startswith("(") else self.remarks.get(column.id, "")
            return remark[:1].upper() + remark[1:]
        return "" if section == NOTE else column.name


class RoleTable(FlatTable):
    role_picked = Signal(object, str)  # column id, role
    mark_switched = Signal(object)  # column id
    column_shown = Signal(object)

    def __init__(self) -> None:
        roles = _Roles()
        super().__init__(roles, "Roles of the columns")
        self._roles = roles
        self._hidden = range(0)
        self.verticalHeader().hide()
        self.horizontalHeader().setStretchLastSection(True)
        self.setSelectionMode(QTableView.SelectionMode.NoSelection)
        self.clicked.connect(self._pick)

    def show_preview(self, preview: Preview | None) -> None:
        roles, table = self._roles, Table((), ()) if preview is None else preview.table
        reshaped = [each.name for each in table.columns] != [each.name for each in roles.table.columns]
        place = self.verticalScrollBar().value()
        if reshaped:
            roles.beginResetModel()
        roles.table, roles.shape = table, (len(table.columns), NOTE + 1)
        if preview is not None:
            roles.remarks = {column: guess.remark for column, guess in preview.found.guesses.items()}
            has_plan = preview.found.detected is not None
            roles.numeric = {profile.id for profile in preview.found.profiles if profile.numeric and has_plan}
        if reshaped:
            roles.endResetModel()
            self.fit_columns(widest=150)
            self.setColumnWidth(0, min(self.columnWidth(0), 190))
            for section in range(1, NUMBERS):
                self.setColumnWidth(section, self.fontMetrics().horizontalAdvance(_TITLES[ROLES[section - 1]]) + 14)
            for section in self._hidden:
                self.hideColumn(section)
            self.horizontalHeader().setSectionResizeMode(NOTE, QHeaderView.ResizeMode.Stretch)
            self.verticalScrollBar().setValue(place)
        roles.refresh_all()

    def hide_roles(self) -> None:
        self._hidden = range(1, NUMBERS)

    def _pick(self, index: QModelIndex) -> None:
        if not index.isValid():
            return
        column = self._roles.table.columns[index.row()].id
        self.column_shown.emit(column)
        if 0 < index.column() < NUMBERS:
            self.role_picked.emit(column, ROLES[index.column() - 1])
        elif index.column() == NUMBERS and self._roles.has_mark(index.row()):
            self.mark_switched.emit(column)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space:
            self._pick(self.currentIndex())
        else:
            super().keyPressEvent(event)
