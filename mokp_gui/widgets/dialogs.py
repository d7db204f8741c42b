"""Messages, questions, file choosers, and the base of the form dialogs."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QAbstractSpinBox,
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QFormLayout,
    QLineEdit,
    QMessageBox,
    QWidget,
)

from mokp_gui import places
from mokp_gui.widgets.parts import button, column, label, show_text
from solver.errors import InputError

TABLE_FILES = "Tables (*.csv *.tsv *.txt *.xlsx *.xlsm *.xls *.ods);;All files (*)"
_ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)


def _box(parent: QWidget, title: str, text: str, icon: QMessageBox.Icon) -> QMessageBox:
    box = QMessageBox(icon, title, "", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    return box


def tell(parent: QWidget, title: str, text: str, details: str = "") -> None:
    box = _box(parent, title, text, QMessageBox.Icon.Warning)
    box.setDetailedText(details)
    box.exec()
    box.deleteLater()


def ask(parent: QWidget, title: str, text: str, *answers: str) -> str:
    """The answer clicked. The first is the default, and Esc gives the last."""
    box = _box(parent, title, text, QMessageBox.Icon.Question)
    buttons = [box.addButton(f"&{answer}", QMessageBox.ButtonRole.ActionRole) for answer in answers]
    box.setDefaultButton(buttons[0])
    box.setEscapeButton(buttons[-1])
    box.exec()
    box.deleteLater()
    return next((text for text, each in zip(answers, buttons, strict=True) if each is box.clickedButton()), answers[-1])


@contextmanager
def telling(parent: QWidget, title: str) -> Iterator[None]:
    """Show an InputError to the user, instead of raising it."""
    try:
        yield
    except InputError as error:
        tell(parent, title, str(error))


def choose_file(parent: QWidget, title: str, kinds: str, save_as: str | None = None) -> Path | None:
    """A file to open, or with a suggested name in `save_as`, one to write."""
    dialog = QFileDialog(parent, title, str(places.settings().value("folder", "")), kinds)
    if save_as is None:
        dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    else:
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix(Path(save_as).suffix)
        dialog.selectFile(save_as)
    accepted = dialog.exec()
    dialog.deleteLater()
    if not accepted:
        return None
    path = Path(dialog.selectedFiles()[0])
    places.settings().setValue("folder", str(path.parent))
    return path


class FormDialog(QDialog):
    """Stays open, with the reason and all that was typed, while `apply` raises InputError."""

    def __init__(self, parent: QWidget, title: str, verb: str = "OK") -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setMinimumWidth(420)
        self.form = QFormLayout()
        self.problem = label(look="error", wrap=True)
        self.problem.hide()
        buttons = QDialogButtonBox()
        self.ok = button(verb, look="primary")
        buttons.addButton(self.ok, QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.addButton("Cancel", QDialogButtonBox.ButtonRole.RejectRole).setAutoDefault(False)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.body = column((self.form, 1), self.problem, buttons, margin=14, spacing=10)
        self.setLayout(self.body)
        self.ok.setDefault(True)  # only once it is in the dialog, or it is default no more after it loses the focus

    def apply(self) -> None:
        """Check the fields and act on them."""

    def accept(self) -> None:
        try:
            self.apply()
        except InputError as error:
            show_text(self.problem, str(error))
        else:
            super().accept()

    def event(self, event: QEvent) -> bool:
        """It grows when wrapped words need another line, which Qt leaves clipped."""
        if event.type() == QEvent.Type.LayoutRequest and self.isVisible():
            needed = self.body.totalMinimumHeightForWidth(self.width())
            self.resize(self.width(), max(self.height(), needed))
        return super().event(event)

    def eventFilter(self, box: QObject, event: QEvent) -> bool:
        """A spin box would keep Enter to itself. It may, only to apply a value that has just been typed."""
        pressed = isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress and event.key() in _ENTER
        if pressed and isinstance(box, QAbstractSpinBox):
            before = box.property("value")
            box.interpretText()
            if box.property("value") == before:
                self.ok.click()
            return True
        return super().eventFilter(box, event)

    def run(self) -> bool:
        for box in self.findChildren(QAbstractSpinBox):
            box.installEventFilter(self)
        accepted = bool(self.exec())
        self.deleteLater()
        return accepted


def ask_text(parent: QWidget, title: str, prompt: str, text: str = "") -> str | None:
    dialog = FormDialog(parent, title)
    field = QLineEdit(text)
    field.selectAll()
    dialog.form.addRow(prompt, field)
    field.setFocus()
    return field.text() if dialog.run() else None
