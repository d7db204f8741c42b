"""Which columns hold the name and the cost, and which of the others to judge plans by."""

from collections.abc import Collection
from typing import Any

from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QComboBox, QGridLayout, QHeaderView, QTableView, QWidget

from mokp_gui.widgets import theme
from mokp_gui.widgets.parts import CENTRE, STRETCH, button, column, combo, fill, frame, label, row
from mokp_gui.widgets.tables import Cell, FlatModel, FlatTable, Role
from solver.importing.preview import Offer, Preview
from solver.table.columns import Numbers
from solver.table.table import Role as ColumnRole
from solver.table.table import Table

TICK, NAME, SENSE, NUMBERS = range(4)
_SENSES = {"max": "▲ more is better", "min": "▼ less is better"}
_MARKS = str.maketrans(",.", ".,")
# What a remark comes to, by a phrase of it. The tooltip has it whole.
_BRIEF = {
    "does not add up": "does not add up",
    "other columns": "a derived total",
    "the sum of": "a derived total",
    "ranking by": "a rank",
    "may be a rank": "perhaps a rank",
    "amount of money": "another cost",
    "estimate of": "another cost",
    "earlier year": "an older cost",
    "part of": "part of a sum",
    "the same for": "never differs",
    "not numbers": "not all numbers",
}


def _briefly(remark: str) -> str:
    brief = (words for phrase, words in _BRIEF.items() if phrase in remark)
    return next(brief, remark.removeprefix("is ").removeprefix("looks like "))


class _Offers(FlatModel):
    table = Table((), ())
    offers: tuple[Offer, ...] = ()
    numeric: Collection[int] = ()

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        titles = ("Use", "Column", "Better", "Numbers")
        return titles[section] if role == Role.DisplayRole and orientation == Qt.Orientation.Horizontal else None

    def has_mark(self, row: int) -> bool:
        column = self.offers[row].column
        return column is not None and column in self.numeric and self.table.column(column).kind == Numbers()

    def cell(self, row: int, section: int) -> Cell:
        colours, offer = theme.current(), self.offers[row]
        if section == TICK:
            return Cell(ticked=offer.taken)
        if section == NAME:
            return Cell(offer.header, colour=colours.muted if offer.remark and not offer.taken else None)
        if section == SENSE:
            if offer.taken:
                return Cell(_SENSES[offer.sense], colour=colours.data)
            return Cell(_briefly(offer.remark), colour=colours.muted)
        if offer.column is None or not self.has_mark(row):
            return Cell()
        mark, unit = self.table.column(offer.column).decimal, self.table.unit(offer.column)
        if mark is None:
            return Cell("which?", CENTRE, colours.error, colours.error_tint)
        sample = unit.show(0.125 if unit.percent else 1234.5)
        return Cell(sample.translate(_MARKS) if mark == "comma" else sample, CENTRE, colours.data)

    def hint(self, row: int, section: int) -> str:
        offer = self.offers[row]
        if section == NUMBERS:
            return "How its numbers are read. Click to switch between a decimal point and a decimal comma."
        if section == SENSE and offer.taken:
            return "Click to reverse that. With Shift, for all since your last click."
        about = f'"{offer.header}" {offer.remark}.' if offer.remark else offer.header
        return f"{about}\nShift+click ticks all since your last click."


class CriteriaList(FlatTable):
    picked = Signal(object)  # a sense or None, by header
    mark_switched = Signal(object)  # column id
    column_shown = Signal(object)

    def __init__(self) -> None:
        offers = _Offers()
        super().__init__(offers, "Criteria")
        self._offers = offers
        self._last: int | None = None
        self.reading_only = False
        self.verticalHeader().hide()
        self.horizontalHeader().hide()
        self.setShowGrid(False)
        self.setSelectionMode(QTableView.SelectionMode.NoSelection)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)

    @property
    def offers(self) -> tuple[Offer, ...]:
        return self._offers.offers

    def show_offers(self, table: Table, offers: tuple[Offer, ...], numeric: Collection[int]) -> None:
        model, place = self._offers, self.verticalScrollBar().value()
        model.numeric = numeric
        reshaped = [offer.header for offer in offers] != [offer.header for offer in model.offers]
        if reshaped:
            model.beginResetModel()
        model.table, model.offers, model.shape = table, offers, (len(offers), NUMBERS + 1)
        if reshaped:
            model.endResetModel()
            self._last = None
            advance = self.fontMetrics().horizontalAdvance
            for section, width in (
                (TICK, 28),
                (SENSE, advance(_SENSES["max"]) + 20),
                (NUMBERS, advance("$1,234.50 k") + 12),
            ):
                self.setColumnWidth(section, width)
            self.horizontalHeader().setSectionResizeMode(NAME, QHeaderView.ResizeMode.Stretch)
            self.verticalScrollBar().setValue(place)
        for section in (TICK, SENSE):
            self.setColumnHidden(section, self.reading_only)
        model.refresh_all()

    def _pick(self, index: QModelIndex, extend: bool) -> None:
        if not index.isValid():
            return
        at, offer = index.row(), self.offers[index.row()]
        self.column_shown.emit(offer.column)
        if index.column() == NUMBERS:
            if self._offers.has_mark(at):
                self.mark_switched.emit(offer.column)
        elif not self.reading_only:
            first, last = sorted((at, self._last if extend and self._last is not None else at))
            span, self._last = self.offers[first : last + 1], at
            if index.column() == SENSE and offer.taken:
                self.picked.emit({each.header: "min" if offer.sense == "max" else "max" for each in span if each.taken})
            else:
                self.picked.emit({each.header: None if offer.taken else each.sense for each in span})

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        index = self.indexAt(event.position().toPoint())
        pressed_here = event.button() == Qt.MouseButton.LeftButton and index == self.currentIndex()
        super().mouseReleaseEvent(event)
        if pressed_here:
            self._pick(index, bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space:
            self._pick(self.currentIndex(), bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier))
        else:
            super().keyPressEvent(event)


class Roles(QWidget):
    role_picked = Signal(str, object)  # the role, and the header or None

    def __init__(self) -> None:
        super().__init__()
        self.name, self.cost, self.id = combo("Name"), combo("Cost"), combo("Id")
        self._boxes: dict[ColumnRole, QComboBox] = {"name": self.name, "id": self.id, "cost": self.cost}
        self.criteria = CriteriaList()
        self.question = label(look="heading")
        self.all = button("All", lambda: self._tick(True), "link", "Tick all the likely ones")
        self.none = button("None", lambda: self._tick(False), "link")
        self.add_scores = button("Add scores from another file…", look="link")
        fields = QGridLayout()
        fields.setContentsMargins(0, 0, 0, 6)
        fields.setSpacing(8)
        for (role, box), place in zip(self._boxes.items(), ((0, 0, 1), (0, 2, 1), (1, 0, 3)), strict=True):
            words = label(f"&{box.accessibleName()}", "heading")
            words.setBuddy(box)
            fields.addWidget(words, *place[:2])
            fields.addWidget(box, place[0], place[1] + 1, 1, place[2])
            box.activated.connect(lambda _, role=role, box=box: self.role_picked.emit(role, box.currentData()))
        fields.setColumnStretch(1, 3)
        fields.setColumnStretch(3, 2)
        self._top = frame(column(fields, row(self.question, STRETCH, self.all, self.none), spacing=2))
        self.setLayout(column(self._top, (self.criteria, 1), self.add_scores, spacing=2))

    def hide_roles(self) -> None:
        self._top.hide()
        self.criteria.reading_only = True

    def show_marks(self, shown: bool) -> None:
        self.criteria.setColumnHidden(NUMBERS, not shown)

    def _tick(self, wanted: bool) -> None:
        offers = (offer for offer in self.criteria.offers if offer.likely or not wanted)
        self.criteria.picked.emit({offer.header: offer.sense if wanted else None for offer in offers})

    def show_preview(self, preview: Preview | None) -> None:
        table = Table((), ()) if preview is None else preview.table
        worded = set() if preview is None else {each.id for each in preview.found.profiles if not each.numeric}
        self.criteria.show_offers(
            table, () if preview is None else tuple(preview.offers), table.column_at.keys() - worded
        )
        for role, box in self._boxes.items():
            columns = sorted(table.columns, key=lambda each: role == "cost" and each.id in worded)
            chosen = getattr(table, f"{role}_column")
            entries = [*((each.name, each.name) for each in columns), ("(none)", None)]
            fill(box, entries, None if chosen is None else table.column(chosen).name)
        scoreless = preview is not None and not any(offer.likely for offer in preview.offers)
        self.add_scores.setVisible(scoreless and not self.criteria.reading_only)
        count = len(table.criteria)
        self.question.setText(
            f"Judge plans by these {count}"
            if count > 1
            else "Judge plans by"
            if count
            else "Tick what to judge plans by"
        )
