"""The roles of all columns at once."""

from typing import Any

from PySide6.QtCore import QModelIndex, QSize, Qt
from PySide6.QtWidgets import QApplication, QHeaderView, QTableView, QWidget

from mokp_gui.document.document import Document
from mokp_gui.widgets import theme
from mokp_gui.widgets.dialogs import FormDialog
from mokp_gui.widgets.parts import button, label, row
from mokp_gui.widgets.role_words import ROLE_WORDS
from mokp_gui.widgets.tables import Cell, FlatModel, TickTable
from solver.table import edits
from solver.table.suggestions import with_role
from solver.table.table import Role, Table

_TITLES = ("Column", "Holds")
ROLES: tuple[Role, ...] = ("max", "min", "cost", "name", "id")
_SEVERAL = ("max", "min")


class _Roles(FlatModel):
    name_column = 0

    def __init__(self, table: Table) -> None:
        super().__init__()
        self.table, self.shape = table, (len(table.columns), len(_TITLES) + len(ROLES))
        samples = (dict.fromkeys(filter(None, table.texts(column.id)[:20])) for column in table.columns)
        self._samples = [" · ".join(" ".join(text[:60].split()) for text in list(each)[:3]) for each in samples]

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if (orientation, role) != (Qt.Orientation.Horizontal, Qt.ItemDataRole.DisplayRole):
            return None
        return [*_TITLES, *(ROLE_WORDS[each].replace(" is ", " is\n") for each in ROLES)][section]

    def cell(self, row: int, section: int) -> Cell:
        column = self.table.columns[row]
        role = self.table.role(column.id)
        if section >= len(_TITLES):
            return Cell(ticked=role == ROLES[section - len(_TITLES)])
        return Cell(self._samples[row], colour=theme.current().muted) if section else Cell(column.name)

    def hint(self, row: int, section: int) -> str:
        return self.cell(row, section).text

    def give(self, rows: list[int], role: Role) -> None:
        for at in rows:
            if self.table.role(column := self.table.columns[at].id) != role:
                self.table = with_role(self.table, column, role)
        self.refresh_all()


class RolesDialog(FormDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent, "What each column is for")
        self._document, self._roles, self._last = document, _Roles(document.table), 0
        self.grid = grid = TickTable(self._roles, "Roles of the columns")
        grid.verticalHeader().hide()
        grid.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        grid.fit_columns(narrowest=60)
        grid.horizontalHeader().setSectionResizeMode(1, QHeaderView.ResizeMode.Stretch)
        grid.clicked.connect(self._toggle)
        self.clear = button("Untick all criteria", self._clear, "link")
        advice = label("Tick what plans are judged by. Shift+click ticks a run of columns.", "muted", True)
        self.body.insertLayout(0, row((advice, 1), self.clear))
        self.body.insertWidget(1, grid, 100)
        height = (len(document.table.columns) + 8) * grid.verticalHeader().defaultSectionSize()
        self.resize(QSize(780, height).boundedTo(self.screen().availableSize() - QSize(40, 80)))

    def _toggle(self, index: QModelIndex) -> None:
        if index.column() < len(_TITLES):
            return
        role, at = ROLES[index.column() - len(_TITLES)], index.row()
        run = role in _SEVERAL and QApplication.keyboardModifiers() & Qt.KeyboardModifier.ShiftModifier
        first, last = sorted((at, self._last if run else at))
        self._roles.give(list(range(first, last + 1)), "info" if self._roles.cell(at, index.column()).ticked else role)
        self._last = at

    def _clear(self) -> None:
        for spec in self._roles.table.criteria:
            self._roles.table = edits.set_criterion(self._roles.table, spec.column, None)
        self._roles.refresh_all()

    def apply(self) -> None:
        self._document.edit("the columns' roles", self._roles.table)
