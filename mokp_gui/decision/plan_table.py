"""Every project, to tick in or out, with its fund, its level, and the years in which it is paid for."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QKeyEvent, QMouseEvent, QResizeEvent
from PySide6.QtWidgets import QMenu, QTableView

from mokp_gui.widgets import theme
from mokp_gui.widgets.parts import CENTRE, LEFT, RIGHT, caption
from mokp_gui.widgets.tables import Cell, FlatModel, FlatTable, Role
from solver.choice.choice import Choice
from solver.table.funding import Funding, Tick, Way
from solver.table.way_words import way_cells
from solver.text.amounts import percent

TICK, NAME = 0, 1
_NAME_LETTERS = 22  # that the names keep at least


class PlanModel(FlatModel):
    """After the tick and the name come the `parts`: "Note", "Cost", "Fund", "Level", and each year's position."""

    name_column = NAME

    def __init__(self) -> None:
        super().__init__()
        self.choice: Choice | None = None
        self.items: list[int] = []  # the projects shown
        self.parts: list[str | int] = []
        self.notes: Mapping[int, str] = {}  # by project, for those that the user has not changed
        self.taken: dict[int, int] = {}  # the item of each funded project's way
        self.with_amounts = False  # in the years
        self._origin = Funding()
        self._ticked: set[int] = set()

    def frozen(self) -> list[range]:
        return [range(NAME + 1)]

    def show_choice(self, choice: Choice, items: list[int]) -> bool:
        """Whether the lines or the columns are others than before."""
        table, entry = choice.result.table, choice.entry
        years = range(len(table.years.columns)) if table.years else ()
        parts = [
            "",
            "Project",
            "Note",
            *["Cost"] * (table.cost_column is not None),
            *["Fund"] * bool(table.funds),
            *["Level"] * bool(table.levels),
            *years,
        ]
        if reshaped := (items, parts) != (self.items, self.parts):
            self.beginResetModel()
        self.choice, self.items, self.parts, self.shape = choice, items, parts, (len(items), len(parts))
        taken = table.ways.taken(choice.chosen)
        self.taken = dict(zip(table.ways.owner[taken].tolist(), taken.tolist(), strict=True))
        self._origin = choice.funding if entry.origin is None else entry.origin
        self._ticked = {tick.row for tick in entry.ticks}
        self.endResetModel() if reshaped else self.refresh_all()
        return reshaped

    def names(self) -> list[str]:
        return [] if self.choice is None else self.choice.result.labels

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation != Qt.Orientation.Horizontal or self.choice is None or section >= len(self.parts):
            return None
        part, table = self.parts[section], self.choice.result.table
        if role == Role.TextAlignmentRole:
            return CENTRE if isinstance(part, int) else RIGHT if part in ("Cost", "Level") else LEFT
        if role != Role.DisplayRole:
            return None
        return (
            table.years.names(table)[part] if isinstance(part, int) and table.years else "" if part == "Note" else part
        )

    def cell(self, row: int, column: int) -> Cell:
        assert self.choice is not None
        result, project, part = self.choice.result, self.items[row], self.parts[column]
        ways, colours, funded = result.table.ways, theme.current(), project in self.taken
        item, colour = self.taken.get(project, project), None if funded else colours.muted
        match part:
            case "":
                return Cell(ticked=funded)
            case "Project":
                return Cell(result.labels[project], colour=colour)
            case "Cost":
                return Cell(result.cost_unit.brief(ways.totals(result.table.cost_column)[item]), RIGHT, colour)
            case "Fund":
                return Cell(ways.way[item].fund if funded else "")
            case "Level":
                return Cell(percent(ways.way[item].share, digits=4) if funded else "", RIGHT)
            case int(year) if year in ways.span(item) and result.table.years is not None:
                amount = ways.totals(result.table.years.columns[year])[item]
                fill = colours.stripe if not funded else colours.warning if ways.way[item].delay else colours.tint
                return Cell(
                    result.cost_unit.brief(amount, 2) if self.with_amounts else "●" if funded else "·",
                    CENTRE,
                    colour,
                    fill,
                )
            case "Note":
                change = self._change(result.rows[project].id, ways.way[item] if funded else None)
                late = f"{ways.way[item].delay} yr late" if funded and ways.way[item].delay else ""
                own = result.rows[project].id in self._ticked
                return Cell(
                    change or self.notes.get(project) or late,
                    colour=colours.accent if change else colours.muted,
                    bold=own,
                )
        return Cell()

    def _change(self, row: int, way: Way | None) -> str:
        before = self._origin.get(row)
        if before is None or way is None:
            same = "kept out" if way is None and row in self._ticked else ""
            return same if before is way else "added" if before is None else "dropped"
        if before.delay != way.delay:
            return "later" if way.delay > before.delay else "earlier"
        if before.share != way.share:
            return "raised" if way.share > before.share else "lowered"
        return "moved" if before.fund not in ("", way.fund) else "kept" if row in self._ticked else ""

    def hint(self, row: int, column: int) -> str:
        if self.choice is None:
            return ""
        result, project = self.choice.result, self.items[row]
        cells = way_cells(result.table, self.taken[project]) if project in self.taken else {}
        how = ["Click to change its fund, start or level."] * (project in result.table.ways.extras and column > NAME)
        return "\n".join([*how, result.describe(project), *(f"{title}: {words}" for title, words in cells.items())])


class PlanTable(FlatTable):
    """A click on the tick, or Space, changes a project's fate. One on its fund, level or years offers the others."""

    ticked = Signal(object)  # a Tick
    picked = Signal(int)  # a project

    def __init__(self) -> None:
        self.cells = PlanModel()
        super().__init__(self.cells, "The projects of the plan")
        self._quiet = False
        self.setShowGrid(False)
        self.setProperty("look", "bare")
        self.verticalHeader().hide()
        self.horizontalHeader().setMinimumSectionSize(24)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.selectionModel().selectionChanged.connect(self._announce)

    @property
    def project(self) -> int | None:
        rows = self.selectionModel().selectedRows()
        return self.cells.items[rows[0].row()] if rows else None

    def show_choice(self, choice: Choice, items: list[int]) -> None:
        before, scrolled, project = self.cells.choice, self.verticalScrollBar().value(), self.project
        if self.cells.show_choice(choice, items) or before is None or before.result.table is not choice.result.table:
            self._fit_columns()
            self.select(project, reveal=False)
            self.verticalScrollBar().setValue(scrolled)

    def _fit_columns(self) -> None:
        """The names take what the others leave. The years show their amounts only where there is room."""
        if (choice := self.cells.choice) is None:
            return
        table, header, advance = choice.result.table, self.horizontalHeader(), self.fontMetrics().horizontalAdvance
        funds = [fund.name for fund in table.funds.funds] if table.funds else [""]
        money, room = advance(choice.result.cost_unit.show(88_888)), self.viewport().width()
        own: dict[str | int, int] = {"": 14, "Note": advance("reserve 00"), "Cost": money}
        own["Fund"] = min(max(map(advance, funds)), room // 7)
        for with_amounts in (True, False):
            self.cells.with_amounts, yearly = with_amounts, money * with_amounts
            wanted = (own.get(part, yearly * isinstance(part, int)) + 16 for part in self.cells.parts)
            widths = [max(width, header.sectionSizeHint(at) * bool(at)) for at, width in enumerate(wanted)]
            widths[NAME] += room - sum(widths)
            if widths[NAME] >= advance("n" * _NAME_LETTERS * 3) // 2:
                break
        widths[NAME] = max(widths[NAME], advance("n" * _NAME_LETTERS))
        for section, width in enumerate(widths):
            self.setColumnWidth(section, width)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_columns()

    def select(self, project: int | None, reveal: bool = True) -> None:
        """Without asking why."""
        if project is not None and project in self.cells.items:
            self._quiet, index = True, self.cells.index(self.cells.items.index(project), NAME)
            self.setCurrentIndex(index)
            self._quiet = False
            if reveal:
                self.scrollTo(index)

    def _announce(self) -> None:
        if not self._quiet and (project := self.project) is not None:
            self.picked.emit(project)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        index = self.indexAt(event.position().toPoint())
        if not index.isValid() or self.cells.choice is None:
            return
        project, part = self.cells.items[index.row()], self.cells.parts[index.column()]
        has_ways = project in self.cells.choice.result.table.ways.extras and project in self.cells.taken
        self.select(project, reveal=False)
        if event.button() != Qt.MouseButton.LeftButton:
            return
        if index.column() == TICK:
            self._toggle(project)
        elif has_ways and part not in ("Project", "Cost", "Note"):
            self._offer_ways(project, event.globalPosition().toPoint(), "Start" if isinstance(part, int) else part)
        else:
            self.picked.emit(project)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        """A drag selects nothing, so that a shaky tick asks no question."""

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space and (project := self.project) is not None:
            self._toggle(project)
        else:
            super().keyPressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if (project := self.project) is not None:
            self._offer_ways(project, event.globalPos())

    def _toggle(self, project: int) -> None:
        assert self.cells.choice is not None
        self.ticked.emit(Tick(self.cells.choice.result.rows[project].id, project not in self.cells.taken))

    def _offer_ways(self, project: int, where: QPoint, only: str = "") -> None:
        assert self.cells.choice is not None
        table, menu = self.cells.choice.result.table, QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        if not only:
            menu.addAction("Take out" if project in self.cells.taken else "Put in", partial(self._toggle, project))
            menu.addAction("Why?", partial(self.picked.emit, project))
        own = way_cells(table, self.cells.taken[project]) if project in self.cells.taken else {}
        for title, verb in (("Fund", "Pay from"), ("Start", "Start in"), ("Level", "Fund at")):
            ways = {way_cells(table, item).get(title): table.ways.way[item] for item in table.ways.items(project)}
            if only == title or (not only and len(ways) > 1):
                menu.addSeparator()
                for words, way in ways.items():
                    action = menu.addAction(caption(f"{verb} {words}"), partial(self._choose_way, project, title, way))
                    action.setCheckable(True)
                    action.setChecked(own.get(title) == words)
        menu.popup(where)

    def _choose_way(self, project: int, title: str, way: Way) -> None:
        """What the user settled about the project before stays settled, and so does its level."""
        assert self.cells.choice is not None
        result = self.cells.choice.result
        row, share = result.rows[project].id, result.table.ways.way[self.cells.taken.get(project, project)].share
        tick = next((each for each in self.cells.choice.entry.ticks if each.row == row and each.funded), Tick(row))
        fund, delay = way.fund if title == "Fund" else tick.fund, way.delay if title == "Start" else tick.delay
        self.ticked.emit(Tick(row, True, fund, delay, way.share if title == "Level" else share))
