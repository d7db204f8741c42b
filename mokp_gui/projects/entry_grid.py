"""A small grid in a dialog: a name on each line, and numbers to type or paste beside it."""

from collections.abc import Mapping, Sequence
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QHeaderView

from mokp_gui.projects.sheet import Sheet
from mokp_gui.widgets import theme
from mokp_gui.widgets.dialogs import telling
from mokp_gui.widgets.parts import RIGHT
from mokp_gui.widgets.tables import Cell, FlatModel, Index, Role
from solver.errors import InputError
from solver.importing.amounts import without_totals
from solver.importing.formats.delimited import pasted_block
from solver.text.names import fold, listing
from solver.text.numbers import is_number

_FIXED = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable


class _Entries(FlatModel):
    name_column = 0
    edited = Signal()

    def __init__(self, headers: Sequence[str], empty: str) -> None:
        super().__init__()
        self.headers, self._empty = list(headers), empty
        self.lines: list[list[str]] = []

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        return self.headers[section] if (orientation, role) == (Qt.Orientation.Horizontal, Role.DisplayRole) else None

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _FIXED | Qt.ItemFlag.ItemIsEditable if index.column() else _FIXED

    def cell(self, row: int, column: int) -> Cell:
        text, colours = self.lines[row][column], theme.current()
        if column == 0:
            return Cell(text)
        if not text.strip():
            return Cell(self._empty, RIGHT, colours.muted)
        return Cell(text, RIGHT, fill=None if is_number(text) else colours.error_tint)

    def hint(self, row: int, column: int) -> str:
        return "" if column else self.lines[row][0]

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        return self.lines[index.row()][index.column()] if role == Role.EditRole else super().data(index, role)

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        self.put({(index.row(), index.column()): str(value)})
        return True

    def put(self, texts: Mapping[tuple[int, int], str]) -> None:
        for (row, column), text in texts.items():
            self.lines[row][column] = text.strip()
        self.refresh_all()
        self.edited.emit()


class EntryGrid(Sheet):
    """`empty` is shown in the cells that nothing is typed in."""

    def __init__(self, name: str, headers: Sequence[str], empty: str) -> None:
        entries = _Entries(headers, empty)
        super().__init__(entries, name, first=1)
        self._entries, self.edited = entries, entries.edited
        self.verticalHeader().hide()
        self.setMinimumHeight(7 * self.verticalHeader().defaultSectionSize())

    def show_lines(self, lines: Sequence[Sequence[str]], heading: str | None = None) -> None:
        """Each line is a name and its texts. `heading` replaces the header of the names."""
        entries = self._entries
        entries.beginResetModel()
        entries.lines, entries.shape = [list(line) for line in lines], (len(lines), len(entries.headers))
        entries.headers[0] = entries.headers[0] if heading is None else heading
        entries.endResetModel()
        self.horizontalHeader().setDefaultSectionSize(self.fontMetrics().horizontalAdvance("0" * 16))
        self.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.go_to(0, len(entries.headers) - 1)
        self.edited.emit()

    @property
    def lines(self) -> list[list[str]]:
        return self._entries.lines

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Paste):
            self.paste()
        elif event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self._entries.put(dict.fromkeys(self.selected_cells(), ""))
        else:
            super().keyPressEvent(event)

    def paste(self) -> None:
        """Lines that begin with a name go to that name. Bare numbers go down from the current cell."""
        with telling(self, "Cannot paste"):
            block = [line for line in pasted_block(QApplication.clipboard().text()) if line]
            rows = {fold(line[0]): row for row, line in enumerate(self.lines)}
            if any(len(line) > 1 and fold(line[0]) in rows for line in block):
                self._entries.put(self._by_name(block, rows))
            elif len(block) == len(block[0]) == 1:
                self._entries.put(dict.fromkeys(self.selected_cells(), block[0][0]))
            else:
                self._entries.put(self._by_place(block))

    def _by_name(self, block: list[list[str]], rows: dict[str, int]) -> dict[tuple[int, int], str]:
        block = without_totals(block, rows)
        if unknown := [f'"{line[0]}"' for line in block if fold(line[0]) not in rows and "".join(line).strip()]:
            raise InputError(f"There is no line here for {listing(unknown, most=5)}. Leave out or correct those.")
        left = self._left_of(max(map(len, block)) - 1)
        named = (line for line in block if fold(line[0]) in rows)
        return {(rows[fold(line[0])], left + at): text for line in named for at, text in enumerate(line[1:])}

    def _by_place(self, block: list[list[str]]) -> dict[tuple[int, int], str]:
        top, left = max(0, self.currentIndex().row()), self._left_of(max(map(len, block)))
        if top + len(block) > len(self.lines):
            raise InputError(f"There is room for {len(self.lines) - top:,} lines, not for {len(block):,}.")
        return {(top + down, left + at): text for down, line in enumerate(block) for at, text in enumerate(line)}

    def _left_of(self, width: int) -> int:
        """Where a block of this width starts: at the current cell, or as near as it fits."""
        sections = len(self._entries.headers)
        if width >= sections:
            raise InputError(f"That is {width} columns. Copy the names and their numbers alone.")
        return max(1, min(self.currentIndex().column(), sections - width))
