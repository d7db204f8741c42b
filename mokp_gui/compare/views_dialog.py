"""Points of view: a row of weights for each person or group."""

from PySide6.QtCore import QEvent, QObject
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QHeaderView, QTableWidget, QTableWidgetItem, QWidget

from mokp_gui.document.document import Document
from mokp_gui.widgets.dialogs import FormDialog, telling
from mokp_gui.widgets.parts import STRETCH, button, label, row
from solver.errors import InputError
from solver.importing.formats.delimited import pasted_block
from solver.session.scenarios import with_points_of_view
from solver.session.session import POINTS_OF_VIEW
from solver.text.names import find
from solver.text.numbers import is_number

_SPARE_ROWS = 8
_ABOUT = (
    "Give each person or group a row, with a weight for each criterion: only their ratios count. Type them, or paste "
    "them from a spreadsheet. Each row becomes a scenario, and Compare then finds the compromise."
)


class ViewsDialog(FormDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent, "Points of view", "Compare them")
        self._document, table = document, document.table
        self._header = ["Who", *(table.column(each.column).name for each in table.active_criteria)]
        self.grid = QTableWidget(_SPARE_ROWS, len(self._header))
        self.grid.setAccessibleName("Weights")
        self.grid.setHorizontalHeaderLabels(self._header)
        self.grid.verticalHeader().hide()
        self.grid.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.grid.horizontalHeader().setMinimumSectionSize(self.fontMetrics().horizontalAdvance("n" * 12))
        self.grid.installEventFilter(self)
        self.grid.setCurrentCell(0, 0)
        self.paste = button("Paste", self._paste)
        self.form.addRow(label(_ABOUT, "muted", True))
        self.form.addRow(self.grid)
        self.form.addRow(row(self.paste, STRETCH))
        self.resize(min(parent.window().width() - 40, max(560, self.grid.horizontalHeader().length() + 60)), 430)
        self.grid.setFocus()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if (
            isinstance(event, QKeyEvent)
            and event.type() == QEvent.Type.KeyPress
            and event.matches(QKeySequence.StandardKey.Paste)
        ):
            self._paste()
            return True
        return super().eventFilter(watched, event)

    def _paste(self) -> None:
        """Under a header, columns go by their names. Without one, they start at the current cell."""
        with telling(self, "Cannot paste"):
            lines = [line for line in pasted_block(QApplication.clipboard().text()) if "".join(line).strip()]
            top, left = max(0, self.grid.currentRow()), max(0, self.grid.currentColumn())
            places = list(range(left, left + max(map(len, lines), default=0)))
            if lines and lines[0][1:] and not any(map(is_number, lines[0])):
                places = [0, *(1 + find(title, self._header[1:], "criterion") for title in lines.pop(0)[1:])]
            if max(places, default=0) >= len(self._header) or any(len(line) > len(places) for line in lines):
                raise InputError(
                    f"That has more columns than a name and {len(self._header) - 1} weights. Copy only those."
                )
            self.grid.setRowCount(max(self.grid.rowCount(), top + len(lines) + 1))
            for down, line in enumerate(lines, top):
                for place, text in zip(places, line, strict=False):
                    self.grid.setItem(down, place, QTableWidgetItem(text.strip()))

    def apply(self) -> None:
        self.ok.setFocus()  # which ends the typing in a cell
        cells = ([self.grid.item(down, at) for at in range(len(self._header))] for down in range(self.grid.rowCount()))
        lines = [["" if item is None else item.text() for item in line] for line in cells]
        self._document.edit_scenarios(
            POINTS_OF_VIEW, with_points_of_view(self._document.decision, [self._header, *lines])
        )
