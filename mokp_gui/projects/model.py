"""The project table as a Qt model. After the last project comes an empty row to type a new one in."""

from decimal import Decimal
from typing import Any

from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtGui import QColor

from mokp_gui import theme
from mokp_gui.document import Document
from mokp_gui.widgets import CENTRE, LEFT, RIGHT, FlatModel, Index, Role, shortened, tip
from solver.decimals import readable
from solver.limits import MAX_ITEMS
from solver.names import fold
from solver.project import edits
from solver.project.cells import is_number, read_cell
from solver.project.table import Column, Project, Row

USE, LOCK, PLAN, FIRST = range(4)
ROLE_WORDS = {"name": "Name", "cost": "Cost", "max": "More is better", "min": "Less is better", "info": "Information"}
_FIXED = (
    ("Use", "Untick to leave a project out without deleting it"),
    ("Lock", "Click to lock a project in every portfolio, again to lock it out, and again to free it"),
    ("Current\nplan", "Tick the projects of today's plan, to compare it with the front"),
)
_HEADER_HINT = "Click to sort. Right-click for more."
_LOCK_WORDS = {"include": "In", "exclude": "Out"}
_ANSWERED = {
    role.value
    for role in (
        *(Role.DisplayRole, Role.EditRole, Role.CheckStateRole, Role.TextAlignmentRole),
        *(Role.ForegroundRole, Role.BackgroundRole, Role.ToolTipRole),
    )
}


def role_line(project: Project, column: int) -> str:
    role, criterion = project.role(column), project.criterion(column)
    if role in ("max", "min") and criterion is not None:
        return (
            f"{'▲' if role == 'max' else '▼'} {ROLE_WORDS[role].split()[0].lower()}"
            if criterion.enabled
            else "switched off"
        )
    return ROLE_WORDS[role].lower()


class ProjectModel(FlatModel):
    restructured = Signal()  # the columns changed

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self._search = ""
        self.project = document.project
        self.rows: list[Row] = []
        document.project_changed.connect(self._follow)
        self._follow()

    def search(self, text: str) -> None:
        self._search = fold(text)
        self._follow(keep=False)

    def _follow(self, keep: bool = True) -> None:
        old, project = self.project, self._document.project
        rows = list(project.rows)
        if self._search:
            # A row stays in view while it is edited out of the search.
            stay = {row.id for row in self.rows} if keep else set()
            rows = [row for row in rows if row.id in stay or self._search in fold(" ".join(row.cells))]
        spare = not self._search and len(rows) < MAX_ITEMS
        shape = (len(rows) + spare, FIRST + len(project.columns))
        same_columns = list(old.column_at) == list(project.column_at) and shape[1] == self.shape[1]
        extended = [row.id for row in rows[: len(self.rows)]] == [row.id for row in self.rows] and shape >= self.shape
        # Short of a reset, the view keeps its place and any open editor.
        gentle, grows = same_columns and extended, shape[0] > self.shape[0]
        if not gentle:
            self.beginResetModel()
        elif grows:
            self.beginInsertRows(QModelIndex(), self.shape[0], shape[0] - 1)
        self.project, self.rows, self.shape = project, rows, shape
        self._locks, self._plan = edits.locks_of(project), set(project.current)
        self._numeric = set(project.number_columns)
        if not gentle:
            self.endResetModel()
        else:
            if grows:
                self.endInsertRows()
            self.dataChanged.emit(self.index(0, 0), self.index(shape[0] - 1, shape[1] - 1))
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, shape[1] - 1)
        if not same_columns:
            self.restructured.emit()

    def column_of(self, section: int) -> Column | None:
        return self.project.columns[section - FIRST] if section >= FIRST else None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical:
            if role != Role.DisplayRole:
                return None
            return self.project.row_at[self.rows[section].id] + 1 if section < len(self.rows) else "+"
        column = self.column_of(section)
        if role == Role.DisplayRole:
            return (
                _FIXED[section][0]
                if column is None
                else f"{shortened(column.name, 30)}\n{role_line(self.project, column.id)}"
            )
        if role == Role.ToolTipRole:
            return tip(
                _FIXED[section][1]
                if column is None
                else f"{column.name}: {ROLE_WORDS[self.project.role(column.id)].lower()}\n{_HEADER_HINT}"
            )
        return None

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        return flags | Qt.ItemFlag.ItemIsEditable if index.column() >= FIRST else flags

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role not in _ANSWERED:
            return None
        if index.row() >= len(self.rows):
            hint = "Type here to add a project" if index.column() == FIRST else None
            return {Role.DisplayRole: hint, Role.ForegroundRole: QColor(theme.current().muted)}.get(Role(role))
        row, column = self.rows[index.row()], self.column_of(index.column())
        if role == Role.ForegroundRole:
            return None if row.enabled else theme.translucent(theme.current().text, 0.4)
        return self._switch(row, index.column(), role) if column is None else self._cell(row, column, role)

    def _switch(self, row: Row, section: int, role: int) -> Any:
        if section == LOCK:
            word = _LOCK_WORDS.get(self._locks.get(row.id, ""), "–")
            return word if role == Role.DisplayRole else CENTRE if role == Role.TextAlignmentRole else None
        ticked = row.enabled if section == USE else row.id in self._plan
        return (Qt.CheckState.Checked if ticked else Qt.CheckState.Unchecked) if role == Role.CheckStateRole else None

    def _cell(self, row: Row, column: Column, role: int) -> Any:
        text = row.cells[self.project.column_at[column.id]]
        value = read_cell(text, column.decimal) if column.id in self._numeric else None
        if role == Role.DisplayRole:
            tidy = isinstance(value, Decimal) and column.decimal != "comma" and "%" not in text
            return readable(Decimal(value or 0)) if tidy else " ".join(text[:300].split())
        if role == Role.EditRole:
            return text
        if role == Role.TextAlignmentRole:
            return RIGHT if value is not None or is_number(text) else LEFT
        fault = value if isinstance(value, str) and row.enabled and "".join(row.cells).strip() else None
        if role == Role.BackgroundRole:
            return None if fault is None else QColor(theme.current().error_tint)
        if role == Role.ToolTipRole:
            return tip(f"{fault[0].upper()}{fault[1:]}." if fault else text if len(text) > 25 else "")
        return None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if role == Role.EditRole and (str(value) or index.row() < len(self.rows)):
            self.put("typing", index.row(), index.column(), [[str(value)]])
        return True

    def put(self, action: str, top: int, left: int, block: list[list[str]]) -> None:
        """Write a block of cells, adding projects and information columns where it runs past the table."""
        project = self.project
        missing = max(0, top + len(block) - len(self.rows))
        project = edits.add_rows(project, missing)
        while left - FIRST + max(map(len, block)) > len(project.columns):
            project = edits.add_column(project, edits.unused_column_name(project), "info")
        rows = [*self.rows, *project.rows[len(project.rows) - missing :]][top:]
        columns = project.columns[left - FIRST :]
        texts = {
            (row.id, column.id): text
            for row, line in zip(rows, block, strict=False)
            for column, text in zip(columns, line, strict=False)
        }
        self._document.edit(action, edits.set_cells(project, texts))

    def toggle(self, index: Index, ids: list[int]) -> None:
        """Step the switch in this cell on, for all these rows alike."""
        row, edit = self.rows[index.row()], self._document.edit
        if index.column() == USE:
            edit("switching projects", edits.enable_rows(self.project, set(ids), not row.enabled))
        elif index.column() == PLAN:
            edit("the current plan", edits.set_current(self.project, ids, row.id not in self._plan))
        else:
            lock = self._locks.get(row.id)
            edit(
                "lock",
                edits.set_lock(self.project, ids, None if lock == "exclude" else "exclude" if lock else "include"),
            )
