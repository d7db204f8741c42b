"""The project table as a Qt model. After the last project comes an empty row to type a new one in."""

from collections.abc import Callable
from itertools import chain
from typing import Any, NamedTuple

from PySide6.QtCore import QModelIndex, Qt, Signal

from mokp_gui.document.document import Document
from mokp_gui.projects.cell_texts import CellTexts
from mokp_gui.widgets import theme
from mokp_gui.widgets.parts import CENTRE, LEFT, RIGHT, tip
from mokp_gui.widgets.role_words import description, role_line
from mokp_gui.widgets.tables import Cell, FlatModel, Index, Role
from solver.sizes import MAX_ITEMS
from solver.table import edits
from solver.table.building import cell_faults
from solver.table.columns import Column, Rating
from solver.table.rules import LocksFrom, Pin
from solver.table.suggestions import holds_numbers
from solver.table.summaries import options_of
from solver.table.table import Row, Table
from solver.text.numbers import is_number

USE, LOCK, PLAN, FIRST = range(4)
_FIXED = (
    ("Use", "Untick to leave a project out without deleting it"),
    ("Lock", "Click to lock a project into every plan, again to lock it out, and again to free it"),
    ("Current plan", "Tick the projects of today's plan, to compare it with the best plans"),
)
_HEADER_HINT = "Click to sort. Right-click for more."
_LOCK_WORDS = {"include": "In", "exclude": "Out"}
_FIXED_FLAGS = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_CELL_FLAGS = _FIXED_FLAGS | Qt.ItemFlag.ItemIsEditable


class Heading(NamedTuple):
    name: str
    role: str
    counts: bool  # it is the name, the cost or a criterion
    side: Qt.AlignmentFlag


def leading_columns(table: Table) -> list[list[int]]:
    """The id and name, the cost, and the criteria."""
    naming = [column for column in (table.id_column, table.name_column) if column is not None]
    cost = [] if table.cost_column is None else [table.cost_column]
    return [naming, cost, [spec.column for spec in table.active_criteria if spec.column not in cost]]


def shown_columns(table: Table) -> list[Column]:
    """The leading ones, criteria that are switched off, what the cost or a rule uses, and the rest."""
    used = {*table.number_columns, *(column for rule in table.rules for column in rule.used_columns)}
    others = sorted(table.column_at, key=lambda column: (table.criterion(column) is None, column not in used))
    return [table.column(column) for column in dict.fromkeys(chain(*leading_columns(table), others))]


class ProjectModel(FlatModel):
    restructured = Signal()  # the columns changed

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._matches: Callable[..., bool] | None = None
        self._reasons: dict[tuple[int, int], str] = {}
        self._looks: object = None
        self.table = document.table
        self.rows: list[Row] = []
        self.columns: list[Column] = []
        document.table_changed.connect(self._follow)
        self._follow()

    def search(self, matches: Callable[..., bool] | None) -> None:
        """Show only the rows whose cells pass a test."""
        self._matches = matches
        self._follow(keep=False)

    def _follow(self, keep: bool = True) -> None:
        table, old_rows, old_reasons, old_looks = self._document.table, self.rows, self._reasons, self._looks
        options = options_of(table)
        # A project's options are shown together, where its first one is.
        rows = list(table.rows)
        if options:
            rows.sort(key=lambda r: table.row_at[options[r.id].rows[0] if r.id in options else r.id])
        if self._matches is not None:
            # A row stays in view while it is edited out of the search.
            stay = {row.id for row in self.rows} if keep else set()
            worded = [at for at, column in enumerate(table.columns) if not holds_numbers(table, column.id)]
            rows = [
                row
                for row in rows
                if row.id in stay or self._matches(table.names[row.id], *(row.cells[at] for at in worded))
            ]
        spare = self._matches is None and len(rows) < MAX_ITEMS
        shape = (len(rows) + spare, FIRST + len(table.columns))
        columns = shown_columns(table)
        same_columns = [column.id for column in columns] == [column.id for column in self.columns]
        extended = [row.id for row in rows[: len(self.rows)]] == [row.id for row in self.rows] and shape >= self.shape
        # Short of a reset, the view keeps its place and any open editor.
        gentle, grows = same_columns and extended, shape[0] > self.shape[0]
        if not gentle:
            self.beginResetModel()
        elif grows:
            self.beginInsertRows(QModelIndex(), self.shape[0], shape[0] - 1)
        self.table, self.rows, self.shape, self.options = table, rows, shape, options
        self.columns = columns
        self._read_table()
        if not gentle:
            self.endResetModel()
        else:
            if grows:
                self.endInsertRows()
            if grows or self._looks != old_looks:
                self.refresh_all()
            else:
                self._refresh_rows(old_rows, {row for (row, _), _ in self._reasons.items() ^ old_reasons.items()})
        if not same_columns:
            self.restructured.emit()

    def _read_table(self) -> None:
        table = self.table
        naming = table.id_column if table.name_column is None else table.name_column
        self.name_column = None if naming is None else self.section_of(naming)
        self.faults = list(cell_faults(table))
        self._reasons = {(fault.row.id, fault.column): fault.reason for fault in self.faults}
        self._locks, self._plan = edits.locks_of(table), set(table.current)
        from_columns = (rule for rule in table.active_rules if isinstance(rule, LocksFrom))
        self._locked_by = {row: rule.column for rule in from_columns for row in rule.locks(table)}
        self._pins = {rule.row: rule for rule in table.active_rules if isinstance(rule, Pin)}
        self._texts = CellTexts(table)
        self._leading = [len(part) for part in leading_columns(table)]
        self._headings: dict[int, Heading] = {}
        units = [table.unit(column.id) for column in table.columns]
        # All that bears on how the cells of an untouched row look.
        roles = table.id_column, table.name_column, table.cost_column, table.criteria, table.rules
        self._looks = (table.columns, units, roles, table.current, self._locks, self.options)

    def _refresh_rows(self, old: list[Row], faulty: set[int]) -> None:
        changed = [at for at, row in enumerate(self.rows) if row is not old[at] or row.id in faulty]
        if changed:
            self.dataChanged.emit(self.index(changed[0], 0), self.index(changed[-1], self.shape[1] - 1))

    def frozen(self) -> list[range]:
        naming, cost, criteria = self._leading
        choices = [range(FIRST + count) for count in (naming + cost + criteria, naming + cost, naming)]
        return choices + super().frozen()

    def names(self) -> list[str]:
        return [self.table.names[row.id] for row in self.rows]

    def heading(self, section: int) -> Heading:
        column, sides = self.column_of(section), Qt.AlignmentFlag
        if column is None:
            return Heading(_FIXED[section][0], "", False, sides.AlignHCenter)
        if section not in self._headings:
            table = self.table
            counts = table.role(column.id) != "info" and getattr(table.criterion(column.id), "enabled", True)
            numbers = holds_numbers(table, column.id) and not isinstance(column.kind, Rating)
            side = sides.AlignRight if numbers else sides.AlignLeft
            self._headings[section] = Heading(column.name[:200], role_line(table, column.id), counts, side)
        return self._headings[section]

    def starts_group(self, row: int) -> bool:
        """Whether the options of a project begin with this row, or end before it."""
        options = (self.options.get(each.id) for each in self.rows[row - 1 : row + 1])
        return len({option and option.rows[0] for option in options}) > 1

    def position_of(self, row: int) -> int:
        return next(at for at, each in enumerate(self.rows) if each.id == row)

    def section_of(self, column: int) -> int:
        return FIRST + [each.id for each in self.columns].index(column)

    def column_of(self, section: int) -> Column | None:
        return self.columns[section - FIRST] if section >= FIRST else None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical:
            if role != Role.DisplayRole:
                return None
            return self.table.row_at[self.rows[section].id] + 1 if section < len(self.rows) else "+"
        column = self.column_of(section)
        if role == Role.DisplayRole:
            return " ".join(self.heading(section)[:2]).strip()
        if role == Role.ToolTipRole:
            return tip(
                _FIXED[section][1] if column is None else f"{description(self.table, column.id)}\n{_HEADER_HINT}"
            )
        return None

    def flags(self, index: Index) -> Qt.ItemFlag:
        column = self.column_of(index.column())
        return _FIXED_FLAGS if column is None or column.kind.calculated else _CELL_FLAGS

    def cell(self, row: int, section: int) -> Cell:
        colours = theme.current()
        if row >= len(self.rows):
            return Cell("Add a project…" * (section == (self.name_column or FIRST)), colour=colours.muted)
        line = self.rows[row]
        if section == LOCK:
            word = _LOCK_WORDS.get(self._locks.get(line.id, ""))
            muted = word is None or line.id in self._locked_by
            pin = line.id in self._pins
            return Cell(
                f"{word}*" if word and pin else word or ("Pin" if pin else "–"),
                CENTRE,
                colours.muted if muted else None,
                bold=word is not None,
            )
        if section < FIRST:
            return Cell(ticked=line.enabled if section == USE else line.id in self._plan)
        column, colour = self.columns[section - FIRST], None if line.enabled else colours.muted
        fill = colours.error_tint if (line.id, column.id) in self._reasons else None
        text, number = (
            " ".join(line.cells[self.table.column_at[column.id]][:300].split()),
            self._texts.number(line, column),
        )
        if number is None:
            return Cell(text, RIGHT if section >= FIRST + self._leading[0] and is_number(text) else LEFT, colour, fill)
        if isinstance(column.kind, Rating) and text != number:
            return Cell(f"{text} ({number})", LEFT, colour, fill)
        return Cell(number, RIGHT, colour, fill)

    def hint(self, row: int, section: int) -> str:
        if row >= len(self.rows):
            return ""
        line, column = self.rows[row], self.column_of(section)
        if column is None:
            source = self._locked_by.get(line.id) if section == LOCK else None
            if source is None and section == LOCK and line.id in self._pins:
                return self._pins[line.id].sentence(self.table)
            return "" if source is None else f'Set by the column "{self.table.column(source).name}". Change it there.'
        if reason := self._reasons.get((line.id, column.id)):
            return f"{reason[0].upper()}{reason[1:]}."
        text = line.cells[self.table.column_at[column.id]]
        option = self.options.get(line.id) if section == self.name_column else None
        return text * (len(text) > 25) if option is None else f"{text}: {option}"

    def typed(self, row: int, section: int) -> str:
        """A cell's text, to edit or copy."""
        column = self.column_of(section)
        return "" if column is None or row >= len(self.rows) else self._texts.to_edit(self.rows[row], column)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        return self.typed(index.row(), index.column()) if role == Role.EditRole else super().data(index, role)

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        column = self.column_of(index.column())
        if role == Role.EditRole and column is not None and str(value) != self.data(index, role):
            self.put("typing", index.row(), index.column(), [[self._texts.entered(str(value), column)]])
        return True

    def put(self, action: str, top: int, left: int, block: list[list[str]]) -> None:
        """Write a block of cells, adding projects and information columns where it runs past the table.

        Whole rows are in the order of the file's columns, so that they can be pasted from it.
        """
        table = self.table
        missing = max(0, top + len(block) - len(self.rows))
        table = edits.add_rows(table, missing)
        while left - FIRST + max(map(len, block)) > len(table.columns):
            table = edits.add_column(table, edits.unused_column_name(table), "info")
        rows = [*self.rows, *table.rows[len(table.rows) - missing :]][top:]
        columns = [*self.columns, *table.columns[len(self.columns) :]][left - FIRST :]
        if len(block[0]) >= len(self.columns) and left == FIRST:
            columns = list(table.columns)
        texts = {
            (row.id, column.id): text
            for row, line in zip(rows, block, strict=False)
            for column, text in zip(columns, line, strict=False)
        }
        self._document.edit(action, edits.set_cells(table, texts))

    def toggle(self, index: Index, ids: list[int]) -> None:
        """Step the switch in this cell on, for all these rows alike."""
        row, edit = self.rows[index.row()], self._document.edit
        if index.column() == USE:
            edit("switching projects", edits.enable_rows(self.table, set(ids), not row.enabled))
        elif index.column() == PLAN:
            edit("the current plan", edits.set_current(self.table, ids, row.id not in self._plan))
        elif row.id not in self._locked_by:
            lock = self._locks.get(row.id)
            edit(
                "lock",
                edits.set_lock(self.table, ids, None if lock == "exclude" else "exclude" if lock else "include"),
            )
