"""The two tables of the import dialog: the role of each column, and a preview of the rows."""

from typing import Any

from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QHeaderView, QTableView

from mokp_gui.projects.model import ROLE_WORDS, role_line
from mokp_gui.widgets import theme
from mokp_gui.widgets.parts import CENTRE, LEFT, RIGHT, shortened
from mokp_gui.widgets.tables import Cell, FlatModel, FlatTable, Role
from solver.project.cells import is_number, read_cell
from solver.project.table import ROLES, Project

_NOTE = 1 + len(ROLES)


class _Model(FlatModel):
    project = Project((), ())

    def show(self, project: Project, shape: tuple[int, int]) -> bool:
        """Whether the table itself changed, and not just its roles."""
        fresh = project.rows is not self.project.rows
        if fresh:
            self.beginResetModel()
        self.project, self.shape = project, shape
        if fresh:
            self.endResetModel()
        else:
            self.refresh_all()
        return fresh


class _Roles(_Model):
    remarks: dict[int, str]

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        titles = ["Column", *(ROLE_WORDS[each] for each in ROLES), "Note"]
        return titles[section] if role == Role.DisplayRole and orientation == Qt.Orientation.Horizontal else None

    def cell(self, row: int, section: int) -> Cell:
        colours = theme.current()
        if section in (0, _NOTE):
            return Cell(self.hint(row, section))
        if self.project.role(self.project.columns[row].id) != ROLES[section - 1]:
            return Cell("○", CENTRE, colours.muted)
        return Cell("●", CENTRE, colours.data, colours.tint if section < len(ROLES) else None)

    def hint(self, row: int, section: int) -> str:
        column = self.project.columns[row]
        return self.remarks.get(column.id, "") if section == _NOTE else column.name


class RoleTable(FlatTable):
    role_picked = Signal(object, str)  # column id, role

    def __init__(self) -> None:
        roles = _Roles()
        super().__init__(roles, "Roles of the columns")
        self._roles = roles
        self.verticalHeader().hide()
        self.horizontalHeader().setStretchLastSection(True)
        self.setSelectionMode(QTableView.SelectionMode.NoSelection)
        self.clicked.connect(self._pick)

    def show_project(self, project: Project, remarks: dict[int, str]) -> None:
        self._roles.remarks = remarks
        if self._roles.show(project, (len(project.columns), _NOTE + 1)):
            self.fit_columns()
            self.horizontalHeader().setSectionResizeMode(_NOTE, QHeaderView.ResizeMode.Stretch)

    def _pick(self, index: QModelIndex) -> None:
        if 0 < index.column() < _NOTE:
            self.role_picked.emit(self._roles.project.columns[index.row()].id, ROLES[index.column() - 1])

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space:
            self._pick(self.currentIndex())
        else:
            super().keyPressEvent(event)


class _Preview(_Model):
    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if role != Role.DisplayRole:
            return None
        if orientation == Qt.Orientation.Vertical:
            return self.project.rows[section].line
        column = self.project.columns[section]
        return f"{shortened(column.name, 26)}\n{role_line(self.project, column.id)}"

    def cell(self, row: int, section: int) -> Cell:
        text, column, colours = self.project.rows[row].cells[section], self.project.columns[section], theme.current()
        role = self.project.role(column.id)
        faulty = role not in ("info", "name") and isinstance(read_cell(text, column.decimal), str)
        shown, align = " ".join(text[:200].split()), RIGHT if is_number(text) else LEFT
        return Cell(shown, align, colours.muted if role == "info" else None, colours.error_tint if faulty else None)


class PreviewTable(FlatTable):
    def __init__(self) -> None:
        preview = _Preview()
        super().__init__(preview, "Preview")
        self._preview = preview
        self.setSelectionMode(QTableView.SelectionMode.NoSelection)

    def show_project(self, project: Project) -> None:
        if self._preview.show(project, (len(project.rows), len(project.columns))):
            self.fit_columns(90, 220)
