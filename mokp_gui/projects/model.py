"""The project table as a Qt model. After the last project comes an empty row to type a new one in."""

from decimal import Decimal
from typing import Any

from PySide6.QtCore import QModelIndex, Qt, Signal

from mokp_gui.document.document import Document
from mokp_gui.widgets import theme
from mokp_gui.widgets.parts import CENTRE, LEFT, RIGHT, shortened, tip
from mokp_gui.widgets.tables import Cell, FlatModel, Index, Role
from solver.decimals import readable
from solver.limits import MAX_ITEMS
from solver.names import fold
from solver.project import edits
from solver.project.cells import is_number, read_cell
from solver.project.table import Column, Project, Row

USE, LOCK, PLAN, FIRST = range(4)
ROLE_WORDS = {
    "name": "Name",
    "cost": "Cost",
    "max": "More is better",
    "min": "Less is better",
    "info": "Information",
    "id": "Id",
}
_FIXED = (
    ("Use", "Untick to leave a project out without deleting it"),
    ("Lock", "Click to lock a project in every portfolio, again to lock it out, and again to free it"),
    ("Current\nplan", "Tick the projects of today's plan, to compare it with the front"),
)
_HEADER_HINT = "Click to sort. Right-click for more."
_LOCK_WORDS = {"include": "In", "exclude": "Out"}
_FIXED_FLAGS = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_CELL_FLAGS = _FIXED_FLAGS | Qt.ItemFlag.ItemIsEditable


def role_line(project: Project, column: int) -> str:
    role, criterion = project.role(column), project.criterion(column)
    if role in ("max", "min") and criterion is not None:
        return (
            f"{'▲' if role == 'max' else '▼'} {ROLE_WORDS[role].split()[0].lower()}"
            if criterion.enabled
            else "switched off"
        )
    return "" if fold(project.column(column).name) == role else ROLE_WORDS[role].lower()


class ProjectModel(FlatModel):
    restructured = Signal()  # the columns changed

    def __init__(self, document: Document) -> None:
        super().__init__()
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
            self.refresh_all()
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
        return _CELL_FLAGS if index.column() >= FIRST else _FIXED_FLAGS

    def cell(self, row: int, section: int) -> Cell:
        colours = theme.current()
        if row >= len(self.rows):
            return Cell("Add a project…" * (section == FIRST), colour=colours.muted)
        line = self.rows[row]
        if section == LOCK:
            word = _LOCK_WORDS.get(self._locks.get(line.id, ""))
            return Cell("–", CENTRE, colours.muted) if word is None else Cell(word, CENTRE, bold=True)
        if section < FIRST:
            return Cell(ticked=line.enabled if section == USE else line.id in self._plan)
        text, value = line.cells[section - FIRST], self._value(line, section)
        colour = None if line.enabled else colours.muted
        if isinstance(value, Decimal) and self.project.columns[section - FIRST].decimal != "comma" and "%" not in text:
            return Cell(readable(value), RIGHT, colour)
        align = RIGHT if value is not None or is_number(text) else LEFT
        return Cell(" ".join(text[:300].split()), align, colour, colours.error_tint if isinstance(value, str) else None)

    def _value(self, row: Row, section: int) -> Decimal | str | None:
        """Where the problem needs a number: that, or the reason why there is none."""
        column = self.project.columns[section - FIRST]
        if column.id not in self._numeric:
            return None
        value = read_cell(row.cells[section - FIRST], column.decimal)
        return value if isinstance(value, Decimal) or (row.enabled and "".join(row.cells).strip()) else None

    def hint(self, row: int, section: int) -> str:
        if row >= len(self.rows) or section < FIRST:
            return ""
        text, value = self.rows[row].cells[section - FIRST], self._value(self.rows[row], section)
        return f"{value[0].upper()}{value[1:]}." if isinstance(value, str) else text * (len(text) > 25)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role != Role.EditRole:
            return super().data(index, role)
        typed = index.row() < len(self.rows) and index.column() >= FIRST
        return self.rows[index.row()].cells[index.column() - FIRST] if typed else ""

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
