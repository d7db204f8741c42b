"""What can be done with one column."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QMenu, QWidget

from mokp_gui.document.document import Document
from mokp_gui.projects.model import ROLE_WORDS
from mokp_gui.widgets.dialogs import ask_text, telling
from solver.project import edits
from solver.project.cells import MARKS
from solver.project.table import ROLES, Project


def column_menu(parent: QWidget, document: Document, column: int) -> QMenu:
    menu, project = QMenu(parent), document.project
    menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)

    def add(text: str, action: str, change: Callable[[], Project], ticked: bool | None = None) -> None:
        def run() -> None:
            with telling(parent, "Cannot change the column"):
                document.edit(action, change())

        entry = menu.addAction(text, run)
        entry.setCheckable(ticked is not None)
        entry.setChecked(bool(ticked))

    def renamed() -> Project:
        name = ask_text(parent, "Rename column", "&Name", project.column(column).name)
        return project if name is None else edits.rename_column(project, column, name)

    for role in ROLES:
        add(
            ROLE_WORDS[role],
            "the column's role",
            partial(edits.set_role, project, column, role),
            project.role(column) == role,
        )
    menu.addSeparator()
    for mark, sample in zip(MARKS, ("1,234.5", "1.234,5"), strict=True):
        change = partial(edits.set_mark, project, column, mark)
        add(f"Decimal {mark} ({sample})", "the decimal mark", change, project.column(column).decimal == mark)
    menu.addSeparator()
    add("Use as the current plan (yes/no)", "the current plan", partial(edits.current_from_column, project, column))
    add("Rename…", "renaming", renamed)
    add("Delete column", "deleting the column", partial(edits.delete_column, project, column))
    return menu
