"""A list of projects, with their ids, to search and to pick from."""

from collections.abc import Collection

from PySide6.QtCore import QModelIndex, QSize, Signal
from PySide6.QtWidgets import QTableView, QWidget

from mokp_gui.widgets import theme
from mokp_gui.widgets.parts import column
from mokp_gui.widgets.search import SearchField
from mokp_gui.widgets.tables import Cell, FlatModel, TickTable
from solver.table.table import Table


class _Projects(FlatModel):
    name_column = 1

    def __init__(self, table: Table) -> None:
        super().__init__()
        self.labels = {row: table.label(row) for row in table.row_at}
        self._active = table.item_at
        self.rows = list(self.labels)
        self.picked: set[int] = set()
        self.shape = (len(self.rows), 2)

    def cell(self, row: int, column: int) -> Cell:
        identity = self.rows[row]
        if column == 0:
            return Cell(ticked=identity in self.picked)
        return Cell(self.labels[identity], colour=None if identity in self._active else theme.current().muted)

    def hint(self, row: int, column: int) -> str:
        return self.labels[self.rows[row]]


class _List(TickTable):
    def sizeHint(self) -> QSize:
        return QSize(super().sizeHint().width(), 6 * self.verticalHeader().defaultSectionSize() + 4)


class ProjectPicker(QWidget):
    """Where one project is wanted, a search that leaves one picks it."""

    changed = Signal()

    def __init__(self, table: Table, name: str, several: bool = False) -> None:
        super().__init__()
        self._several, self._projects = several, _Projects(table)
        self.search, self.list = SearchField("Find by id or name"), _List(self._projects, name)
        self.list.horizontalHeader().hide()
        self.list.verticalHeader().hide()
        self.list.horizontalHeader().setStretchLastSection(True)
        self.list.setColumnWidth(0, 26)
        self.list.setShowGrid(False)
        self.list.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.list.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.list.setMinimumHeight(4 * self.list.verticalHeader().defaultSectionSize())
        self.list.clicked.connect(self._toggle)
        self.search.textChanged.connect(self._narrow)
        self.setLayout(column(self.search, self.list, spacing=4))
        self.setFocusProxy(self.search)

    @property
    def picked(self) -> tuple[int, ...]:
        """Row ids, in the table's order."""
        return tuple(row for row in self._projects.labels if row in self._projects.picked)

    def pick(self, rows: Collection[int]) -> None:
        projects = self._projects
        projects.picked = set(rows)
        projects.refresh_all()
        if not self.list.hasFocus() and (
            shown := [at for at, row in enumerate(projects.rows) if row in projects.picked]
        ):
            self.list.setCurrentIndex(projects.index(shown[0], 1))
        self.changed.emit()

    def _toggle(self, index: QModelIndex) -> None:
        row = self._projects.rows[index.row()]
        self.pick(self._projects.picked ^ {row} if self._several else {row})

    def _narrow(self) -> None:
        projects = self._projects
        projects.beginResetModel()
        projects.rows = [row for row, label in projects.labels.items() if self.search.matches(label)]
        projects.shape = (len(projects.rows), 2)
        projects.endResetModel()
        if len(projects.rows) == 1 and not self._several:
            self.pick(projects.rows)
