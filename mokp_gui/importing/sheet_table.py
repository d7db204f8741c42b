"""The sheet as it stands in the file, with what becomes of each row."""

from typing import Any

from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QTableView

from mokp_gui.widgets import theme
from mokp_gui.widgets.parts import LEFT, RIGHT
from mokp_gui.widgets.tables import Cell, FlatModel, FlatTable, Role
from solver.importing.formats.grid import Grid, letters
from solver.importing.layout.row_kinds import PROJECT, Verdict
from solver.importing.notation import unit_of_format
from solver.importing.preview import Preview
from solver.table.table import Table
from solver.text.numbers import any_reading, is_number

TICK, WHY, FIRST = 0, 1, 2
_ROLES = {"max": "▲ more", "min": "▼ less", "info": ""}
_FATES = {"project": "", "off": "Switched off: ", "out": "Left out: "}


class _Sheet(FlatModel):
    def __init__(self) -> None:
        super().__init__()
        self.grid, self.table = Grid("", {}), Table((), ())
        self.lines: list[int] = []
        self.header: tuple[int, ...] = ()
        self.verdicts: dict[int, Verdict] = {}
        self.sources: list[int] = []  # the grid's column for each section, or a negative one for those that are added
        self.column_of: dict[int, int] = {}  # the column id, by the grid's column
        self.position_of: dict[int | None, int] = {}  # among the project's rows, by line
        self.used: set[int] = set()

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if role != Role.DisplayRole:
            return None
        if orientation == Qt.Orientation.Vertical:
            return str(self.grid.line(self.lines[section])).partition(" ")[0]
        if section < FIRST:
            return ("Use", "Read as")[section]
        source = self.sources[section - FIRST]
        column = self.column_of.get(source)
        use = "left out" if column is None else self.table.role(column)
        words = _ROLES.get(use, use) or "used" * (column in self.used)
        return " · ".join(filter(None, ["added" if source < 0 else letters(source), words]))

    def why(self, line: int) -> str:
        verdict = self.verdicts.get(line)
        if verdict is None:
            return "Header" if line in self.header else "Outside the table"
        return (_FATES[verdict.fate] or "Project: ") + verdict.reason if verdict.reason else "Project"

    def shown(self, line: int, source: int) -> str:
        """Money that a workbook stores keeps its currency. What a step adds or fills in is shown in its place."""
        text, code = ("", "") if source < 0 else (self.grid.cell(line, source), self.grid.format(line, source))
        column, position = self.column_of.get(source), self.position_of.get(line)
        if column is not None and source < 0 and line in self.header[-1:]:
            return self.table.column(column).name
        if not text and column is not None and position is not None:
            return self.table.rows[position].cells[self.table.column_at[column]]
        unit, value = unit_of_format(code), any_reading(text) if code else None
        return unit.show(value) if unit and value is not None else text

    def cell(self, row: int, section: int) -> Cell:
        line, colours = self.lines[row], theme.current()
        verdict, is_header = self.verdicts.get(line), line in self.header
        is_project = verdict is not None and verdict.fate == "project"
        fill = colours.tint if is_header else None if is_project else colours.faded
        if section == TICK:
            return Cell(fill=fill, ticked=None if verdict is None else is_project)
        if section == WHY:
            doubtful = verdict is not None and verdict.doubtful
            return Cell(self.why(line), LEFT, colours.muted, colours.warning if doubtful else fill)
        source = self.sources[section - FIRST]
        text, column = self.shown(line, source), self.column_of.get(source)
        align = RIGHT if is_number(text) else LEFT
        if is_project and isinstance(self._reading(line, column), str):
            fill = colours.error_tint
        plain = is_header or (is_project and column is not None)
        return Cell(" ".join(text[:200].split()), align, None if plain else colours.muted, fill, bold=is_header)

    def _reading(self, line: int, column: int | None) -> Any:
        position = self.position_of.get(line)
        in_use = column is not None and column in self.used
        return self.table.readings(column)[position] if column is not None and in_use and position is not None else None

    def hint(self, row: int, section: int) -> str:
        line = self.lines[row]
        if section < FIRST:
            return self.why(line) + ". Click to reverse that." * (line in self.verdicts)
        source = self.sources[section - FIRST]
        column = self.column_of.get(source)
        reading = self._reading(line, column)
        if reading is None:
            return self.shown(line, source)
        return reading if isinstance(reading, str) else f"Read as {self.table.unit(column).show(reading)}"


class SheetTable(FlatTable):
    row_reversed = Signal(int)  # its number in the file

    def __init__(self) -> None:
        sheet = _Sheet()
        super().__init__(sheet, "The sheet")
        self._sheet = sheet
        self.setSelectionMode(QTableView.SelectionMode.NoSelection)
        self.clicked.connect(self._click)

    def show_preview(self, preview: Preview | None) -> None:
        sheet = self._sheet
        table = Table((), ()) if preview is None else preview.table
        detected = None if preview is None else preview.found.detected
        if detected is None:
            grid = _grid_of(Table((), ()) if preview is None else preview.found.table)
            header, sources = tuple(grid.rows)[:1], {column: column for column in grid.columns}
            verdicts = dict.fromkeys(list(grid.rows)[1:], PROJECT)
        else:
            grid, header, sources, verdicts = detected.grid, detected.place.header, detected.sources, detected.verdicts
        read = [] if preview is None else preview.found.table.columns
        sources = {each.id: sources.get(each.id, -1 - each.id) for each in read}
        sections = [*grid.columns, *(source for source in sources.values() if source < 0)]
        # Rows that a condition does not keep are not shown.
        body = {} if detected is None else detected.shaped.listing.body
        lines = [line for line in grid.rows if line in verdicts or line not in body]
        moved, reshaped = header != sheet.header, (lines, sections) != (sheet.lines, sheet.sources)
        reshaped |= detected is not None and grid is not sheet.grid
        if reshaped:
            sheet.beginResetModel()
        sheet.grid, sheet.table, sheet.header, sheet.verdicts = grid, table, header, verdicts
        sheet.lines, sheet.sources, sheet.used = lines, sections, set(table.number_columns)
        sheet.column_of = {source: column for column, source in sources.items()}
        sheet.position_of = {row.line: position for position, row in enumerate(table.rows)}
        sheet.shape = (len(lines), FIRST + len(sections) if grid.rows else 0)
        sheet.name_column = self._section_of(table.name_column)
        if reshaped:
            sheet.endResetModel()
        sheet.refresh_all()
        self.setColumnHidden(TICK, detected is None)
        self.setColumnHidden(WHY, not any(verdict.reason for verdict in verdicts.values()))
        if reshaped or moved:
            self._fit()

    def _fit(self) -> None:
        """To the table's own rows: a long title above it must not widen a column."""
        sheet, advance = self._sheet, self.fontMetrics().horizontalAdvance
        body = list(sheet.verdicts)
        sample = [*sheet.header, *body[:: 1 + len(body) // (40 if sheet.shape[1] < 40 else 5)]]
        for section, source in enumerate(sheet.sources, FIRST):
            content = max((advance(sheet.shown(line, source)[:60]) for line in sample), default=0) * 1.1 + 16
            widest = 260 if section == sheet.name_column else 190
            self.setColumnWidth(
                section,
                max(
                    self.horizontalHeader().sectionSizeHint(section),
                    advance("AA · ▲ more") + 12,
                    min(widest, int(content)),
                ),
            )
        reasons = {sheet.why(line) for line in sheet.lines}
        self.setColumnWidth(TICK, advance("Use") + 20)
        self.setColumnWidth(WHY, min(250, max(map(advance, {"Left out: as you said", *reasons})) + 16))
        if sheet.header and sheet.header[0] in sheet.lines:
            self.scrollTo(
                sheet.index(max(0, sheet.lines.index(sheet.header[0]) - 1), 0), QTableView.ScrollHint.PositionAtTop
            )

    def _section_of(self, column: int | None) -> int | None:
        sources = (source for source, own in self._sheet.column_of.items() if own == column)
        return next((FIRST + self._sheet.sources.index(source) for source in sources), None)

    def show_column(self, column: int | None) -> None:
        if (section := self._section_of(column)) is not None:
            self.scrollTo(self._sheet.index(max(0, self.rowAt(0)), section))

    def show_line(self, line: int) -> None:
        if line in self._sheet.lines:
            self.scrollTo(
                self._sheet.index(self._sheet.lines.index(line), TICK), QTableView.ScrollHint.PositionAtCenter
            )

    def _click(self, index: QModelIndex) -> None:
        if index.column() < FIRST:
            self._reverse(index)

    def _reverse(self, index: QModelIndex) -> None:
        if index.isValid() and (line := self._sheet.lines[index.row()]) in self._sheet.verdicts:
            self.row_reversed.emit(line)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space:
            self._reverse(self.currentIndex())
        else:
            super().keyPressEvent(event)


def _grid_of(table: Table) -> Grid:
    """For a file that is no sheet."""
    rows = {row.line or at + 2: row.cells for at, row in enumerate(table.rows)}
    return Grid("", {min(rows) - 1: tuple(column.name for column in table.columns), **rows} if rows else {})
