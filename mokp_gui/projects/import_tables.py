"""The two tables of the import dialog: the role of each column, and a preview of the rows."""

from typing import Any

from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent
from PySide6.QtWidgets import QHeaderView, QTableView

from mokp_gui import theme
from mokp_gui.projects.model import ROLE_WORDS, role_line
from mokp_gui.widgets import CENTRE, LEFT, RIGHT, FlatModel, Index, Role, fit_columns, prepare_table, shortened, tip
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
        elif project.columns:
            self.dataChanged.emit(self.index(0, 0), self.index(shape[0] - 1, shape[1] - 1))
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, shape[1] - 1)
        return fresh


class _Roles(_Model):
    remarks: dict[int, str]

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        titles = ["Column", *(ROLE_WORDS[each] for each in ROLES), "Note"]
        return titles[section] if role == Role.DisplayRole and orientation == Qt.Orientation.Horizontal else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        column, colours = self.project.columns[index.row()], theme.current()
        if index.column() in (0, _NOTE):
            text = self.remarks.get(column.id, "") if index.column() else column.name
            return {Role.DisplayRole: text, Role.ToolTipRole: tip(text)}.get(Role(role))
        picked = self.project.role(column.id) == ROLES[index.column() - 1]
        return {
            Role.DisplayRole: "●" if picked else "○",
            Role.AccessibleTextRole: "chosen" if picked else "not chosen",
            Role.TextAlignmentRole: CENTRE,
            Role.ForegroundRole: QColor(colours.data if picked else colours.muted),
            Role.BackgroundRole: QColor(colours.tint) if picked and index.column() < len(ROLES) else None,
        }.get(Role(role))


class RoleTable(QTableView):
    role_picked = Signal(object, str)  # column id, role

    def __init__(self) -> None:
        super().__init__()
        self._roles = _Roles(self)
        prepare_table(self, self._roles, "Roles of the columns")
        self.verticalHeader().hide()
        self.horizontalHeader().setStretchLastSection(True)
        self.setSelectionMode(QTableView.SelectionMode.NoSelection)
        self.setTabKeyNavigation(False)
        self.clicked.connect(self._pick)

    def show_project(self, project: Project, remarks: dict[int, str]) -> None:
        self._roles.remarks = remarks
        if self._roles.show(project, (len(project.columns), _NOTE + 1)):
            fit_columns(self, 260)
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

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        text, column = self.project.rows[index.row()].cells[index.column()], self.project.columns[index.column()]
        if role == Role.DisplayRole:
            return " ".join(text[:200].split())
        if role == Role.TextAlignmentRole:
            return RIGHT if is_number(text) else LEFT
        if role == Role.ForegroundRole and self.project.role(column.id) == "info":
            return QColor(theme.current().muted)
        if role == Role.BackgroundRole and self.project.role(column.id) not in ("info", "name"):
            return QColor(theme.current().error_tint) if isinstance(read_cell(text, column.decimal), str) else None
        return None


class PreviewTable(QTableView):
    def __init__(self) -> None:
        super().__init__()
        self._preview = _Preview(self)
        prepare_table(self, self._preview, "Preview")
        self.setSelectionMode(QTableView.SelectionMode.NoSelection)
        self.setTabKeyNavigation(False)

    def show_project(self, project: Project) -> None:
        if self._preview.show(project, (len(project.rows), len(project.columns))):
            fit_columns(self, 220)
            for section in range(len(project.columns)):
                self.setColumnWidth(section, max(84, self.columnWidth(section)))
