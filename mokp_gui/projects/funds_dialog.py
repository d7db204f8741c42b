"""The funds, as a small table to type, paste or open."""

import re
from collections.abc import Mapping
from contextlib import suppress
from functools import partial
from typing import Any

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QApplication,
    QCompleter,
    QLineEdit,
    QMenu,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from mokp_gui.document.document import Document
from mokp_gui.projects.sheet import Sheet
from mokp_gui.widgets import theme
from mokp_gui.widgets.dialogs import TABLE_FILES, FormDialog, choose_file, telling
from mokp_gui.widgets.parts import LEFT, RIGHT, STRETCH, button, caption, label, menu_button, row, shortened
from mokp_gui.widgets.tables import Cell, FlatModel, Index, Role
from solver.errors import InputError
from solver.importing.formats.delimited import pasted_block
from solver.importing.funds import FUND, check_conditions, fund_lines, funds_in, read_funds
from solver.table import edits
from solver.table.rules import Fund, Funds
from solver.table.suggestions import source_columns
from solver.table.summaries import financing_warnings
from solver.table.table import Table
from solver.text.amounts import read_amount
from solver.text.names import counted, fold

_ABOUT = (
    "One fund pays for the whole of a project. To restrict a fund, add a column of your table and type the value "
    "that a project must have there. A|B means either, and a blank means any."
)
_FIXED = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_OWN = 2  # the name and the amount come before the project table's columns


class _Lines(FlatModel):
    """The last line is for a new fund, and the last section counts what each may pay for."""

    edited = Signal()

    def __init__(self, table: Table) -> None:
        super().__init__()
        self._table = table
        self.header: list[str] = []
        self.lines: list[list[str]] = []

    def show(self, header: list[str], lines: list[list[str]]) -> None:
        self.beginResetModel()
        self.header, self.lines = header, [line + [""] * (len(header) - len(line)) for line in lines]
        self.shape = (len(lines) + 1, len(header) + 1)
        self.endResetModel()
        self.edited.emit()

    def condition_at(self, section: int) -> int | None:
        """The project table's column, unless the section holds names or money."""
        if not _OWN <= section < len(self.header):
            return None
        column, years = self._table.find_column(self.header[section]), self._table.years
        return None if years and column in years.columns else column

    def values_for(self, section: int) -> list[str]:
        return [] if (column := self.condition_at(section)) is None else list(self._table.all_groups(column))

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if role != Role.DisplayRole:
            return None
        if orientation == Qt.Orientation.Vertical:
            return section + 1 if section < len(self.lines) else "+"
        return shortened([*self.header, "May pay for"][section], 30)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _FIXED | Qt.ItemFlag.ItemIsEditable if index.column() < len(self.header) else _FIXED

    def typed(self, row: int, section: int) -> str:
        return self.lines[row][section] if row < len(self.lines) and section < len(self.header) else ""

    def cell(self, row: int, section: int) -> Cell:
        colours, table, text = theme.current(), self._table, self.typed(row, section)
        if row == len(self.lines):
            return Cell("Add a fund…" * (not section), colour=colours.muted)
        if section == len(self.header):
            count = len(self._conditions_of(row).eligible(table))
            words = counted(count, "project") * any(self.lines[row])
            return Cell(words, LEFT, colours.muted if count else colours.error)
        if self.condition_at(section) is not None:
            return Cell(text or "any", LEFT, None if text else colours.muted)
        if not section or not text:
            return Cell(text)
        with suppress(InputError):
            unit = table.unit(table.cost_column)
            return Cell(unit.show(read_amount(text, unit, table.decimal)) if table.decimal == "point" else text, RIGHT)
        return Cell(text, RIGHT, fill=colours.error_tint)

    def _conditions_of(self, row: int) -> Fund:
        cells = ((self.condition_at(section), text) for section, text in enumerate(self.lines[row]) if text)
        return Fund("", conditions=tuple((column, text) for column, text in cells if column is not None))

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        return self.typed(index.row(), index.column()) if role == Role.EditRole else super().data(index, role)

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        self.put({(index.row(), index.column()): str(value)})
        return True

    def put(self, texts: Mapping[tuple[int, int], str]) -> None:
        texts = {place: text.strip() for place, text in texts.items() if place[1] < len(self.header)}
        wanted = max((row + 1 for (row, _), text in texts.items() if text), default=0)
        if wanted > len(self.lines):
            self.beginInsertRows(self.index(-1, -1), self.shape[0], wanted)
            self.lines += [[""] * len(self.header) for _ in range(wanted - len(self.lines))]
            self.shape = (wanted + 1, self.shape[1])
            self.endInsertRows()
        for (line, section), text in texts.items():
            if line < len(self.lines):
                self.lines[line][section] = text
        self.refresh_all()
        self.edited.emit()


class _Completing(QStyledItemDelegate):
    """Offers the values that the projects have in a column."""

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        editor, lines = super().createEditor(parent, option, index), index.model()
        if isinstance(editor, QLineEdit) and isinstance(lines, _Lines):
            completer = QCompleter(lines.values_for(index.column()), editor)
            completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
            editor.setCompleter(completer)
        return editor


class _Grid(Sheet):
    paste_wanted = Signal()

    def __init__(self, lines: _Lines) -> None:
        super().__init__(lines, "Funds", first=0)
        self._lines = lines
        self.setItemDelegate(_Completing(self))
        self.horizontalHeader().setStretchLastSection(True)
        self.horizontalHeader().setDefaultAlignment(LEFT)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Paste):
            self.paste_wanted.emit()
        elif event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self._lines.put(dict.fromkeys(self.selected_cells(), ""))
        else:
            super().keyPressEvent(event)


class FundsDialog(FormDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent, "Funds")
        self._document, self._table = document, document.table
        self.cells = _Lines(document.table)
        self.grid = _Grid(self.cells)
        self.summary = label(wrap=True)
        self.open_file, self.paste = button("Open a file…", self._open), button("Paste", self._paste)
        self.add_column = menu_button("Add a column", self._offer_columns)
        self.clear = button("Remove all", partial(self._show, []), "link")
        self.body.insertWidget(0, label(_ABOUT, "muted", wrap=True))
        self.body.insertLayout(1, row(self.open_file, self.paste, self.add_column, STRETCH, self.clear))
        self.body.insertWidget(2, self.grid, 100)
        self.body.insertWidget(3, self.summary)
        self.grid.paste_wanted.connect(self._paste)
        self.cells.edited.connect(self._summarise)
        self.resize(QSize(900, 500).boundedTo(self.screen().availableSize() - QSize(40, 80)))
        self._show(list(self._table.funds.funds) if self._table.funds else [])
        self.grid.setFocus()

    def _show(self, funds: list[Fund]) -> None:
        header, *lines = fund_lines(funds, self._table)
        self._lay_out(header, lines)

    def _lay_out(self, header: list[str], lines: list[list[str]], section: int = 0) -> None:
        self.cells.show(header, lines)
        self.grid.fit_columns(narrowest=self.fontMetrics().horizontalAdvance("0" * 11))
        for own in range(_OWN):
            self.grid.setColumnWidth(own, max(self.grid.columnWidth(own), 130))
        self.grid.go_to(0, section)

    def _offer_columns(self, menu: QMenu) -> None:
        table = self._table
        years = [table.column(year) for year in (table.years.columns if table.years else ())]
        others = [each for each in source_columns(table) if each not in years]
        for words, columns in (("Amount for {}", years), ("Only projects with a certain {}", others)):
            for each in columns:
                if each.name not in self.cells.header:
                    menu.addAction(words.format(caption(each.name)), partial(self._add_column, each.name))

    def _add_column(self, name: str) -> None:
        self.grid.finish_typing()
        self._lay_out([*self.cells.header, name], self.cells.lines, len(self.cells.header))
        self.grid.setFocus()

    def _open(self) -> None:
        if path := choose_file(self, "Open a table of funds", TABLE_FILES):
            with telling(self, "Cannot read the funds"):
                self._show(read_funds(path, self._table))

    def _paste(self) -> None:
        """A table with its header replaces the funds. Other cells go in from the current one."""
        with telling(self, "Cannot paste"):
            block, index = pasted_block(QApplication.clipboard().text()), self.grid.currentIndex()
            top, left = max(0, index.row()), max(0, index.column())
            if any(fold(FUND) in map(fold, line) for line in block):
                self._show(funds_in(block, self._table))
            elif left + max(map(len, block)) > len(self.cells.header):
                raise InputError(f'There is no room for those columns. Copy them with a header that has "{FUND}".')
            else:
                cells = ((down, at, text) for down, line in enumerate(block) for at, text in enumerate(line))
                self.cells.put({(top + down, left + at): text for down, at, text in cells})

    def _read(self) -> list[Fund]:
        if not any(map(any, self.cells.lines)):
            return []
        try:
            funds = funds_in([self.cells.header, *self.cells.lines], self._table, self._table.decimal)
        except InputError as error:  # whose rows count the header
            raise InputError(re.sub(r"^Row (\d+)", lambda said: f"Row {int(said[1]) - 1}", str(error))) from None
        check_conditions(funds, self._table)
        return funds

    def _summarise(self) -> None:
        self.problem.hide()
        self.summary.setText(" ")
        with suppress(InputError):
            if (funds := Funds(tuple(self._read()))).funds:
                size = self._table.unit(self._table.cost_column).show(funds.size)
                warnings = financing_warnings(edits.with_funds(self._table, funds.funds))
                self.summary.setText(" ".join([f"{size} in all.", *warnings]))

    def apply(self) -> None:
        self.grid.finish_typing()
        funds = self._read()
        if tuple(funds) != (self._table.funds.funds if self._table.funds else ()):
            self._document.edit("the funds", edits.with_funds(self._document.table, funds))
