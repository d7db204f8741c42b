"""What a user does on the Projects page."""

from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit


def choose(user, box, text):
    """Step a combo box to an entry, past any separators."""
    box.setFocus()
    user.press("Home")
    for _ in range(box.count()):
        if text in box.currentText():
            return
        user.press("Down")
    raise AssertionError(f"no entry {text}")


def add_rule(user, kind, fill_in):
    def answer(dialog):
        choose(user, dialog.kind, kind)
        fill_in(dialog)
        user.click(dialog.ok)

    user.through(lambda: user.click(user.projects.rules.add_button), answer)


def paste_into(user, grid, text):
    QApplication.clipboard().setText(text)
    grid.setFocus()
    user.press("Ctrl+V")


def read_amounts(user, dialog, path, button="Read a file"):
    """The file chooser opens over the rule's dialog, and blocks until it is answered."""

    def name_it():
        field = QApplication.activeModalWidget().findChild(QLineEdit, "fileNameEdit")
        field.setText(str(path))
        QTest.keyClick(field, Qt.Key.Key_Return)

    QTimer.singleShot(0, name_it)
    user.click_button(dialog, button)
    user.activate(dialog)


def section_of(user, name):
    return user.projects.table.cells.section_of(user.document.table.find_column(name))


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
