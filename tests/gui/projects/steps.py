"""What a user does on the Projects page."""

from PySide6.QtCore import QPoint, Qt

from mokp_gui.projects.model import FIRST


def choose(user, box, text):
    """Step a combo box to an entry, past any separators."""
    box.setFocus()
    user.press("Home")
    for _ in range(box.count()):
        if text in box.currentText():
            return
        user.press("Down")
    raise AssertionError(f"no entry {text}")


def section_of(user, name):
    project = user.document.project
    return FIRST + project.column_at[project.find_column(name)]


def header_menu(user, name, *entries):
    """Right-click a column's header, and pick from its menu."""
    table, section = user.projects.table, section_of(user, name)
    table.scrollTo(table.model().index(0, section))
    header = table.horizontalHeader()
    header.customContextMenuRequested.emit(QPoint(header.sectionViewportPosition(section) + 20, 8))
    user.settle()
    for entry in entries:
        user.pick_from_popup(entry)


def tint(user, row, name):
    return user.projects.table.cells.cell(row, section_of(user, name)).fill


def shown(user, row, name):
    model = user.projects.table.model()
    return model.index(row, section_of(user, name)).data(Qt.ItemDataRole.DisplayRole)
