"""The controls that correct where the table is and how it is read."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QSpinBox, QWidget

from mokp_gui.importing.steps_bar import StepsBar
from mokp_gui.widgets.flow import Flow
from mokp_gui.widgets.parts import STRETCH, button, column, combo, empty, fill, frame, label, row
from solver.importing.detecting import Detected
from solver.importing.formats.source import Source
from solver.table.origin import Plan

_DECIMALS = [("From the file", None), ("Point: 1,234.5", "point"), ("Comma: 1.234,5", "comma")]
_HIDDEN = [("Keep them", "keep"), ("Leave them out", "skip")]


def _named(words: str, field: QWidget, *more: QWidget) -> QWidget:
    field.setAccessibleName(words)
    field.setMinimumWidth(70)  # all of them must fit a small screen
    return frame(row(label(words), field, *more))


class PlanBar(QWidget):
    changed = Signal(object)  # the plan
    table_picked = Signal()

    def __init__(self, source: Source) -> None:
        super().__init__()
        self._plan = Plan()
        self.sheet, self.decimal, self.hidden = combo("Sheet", 14), combo("Decimal mark", 11), combo("Hidden rows", 11)
        self.encoding, self.votes = combo("Encoding", 14), combo("Votes", 16)
        self.header_row, self.header_end = QSpinBox(minimum=0, maximum=2_000_000), QSpinBox()
        self.header_row.setSpecialValueText("None")
        self._other_tables = row()
        fill(self.sheet, [(grid.name, grid.name) for grid in source.grids])
        fill(self.decimal, _DECIMALS)
        fill(self.hidden, _HIDDEN)
        fill(self.encoding, [(f"{page}: {sample}", page) for page, sample in source.encodings])
        fill(self.votes, [("in total", None), *((f"by {field}", field) for field in source.groupings)])

        self.steps = StepsBar(source)
        self.more = button("How it is read", look="quiet", hint="The header, the decimal mark and the encoding")
        self.more.setCheckable(True)
        self._sheet = _named("Sheet", self.sheet)
        self._header = _named("Header rows", self.header_row, label("to"), self.header_end)
        usual = [
            (self._sheet, len(source.grids) > 1),
            (
                _named("Hidden or struck-out rows", self.hidden),
                any(g.hidden_rows or g.struck_rows for g in source.grids),
            ),
            (_named("Count votes", self.votes), source.groupings),
        ]
        rare = [
            (self._header, source.grids),
            (_named("Decimal mark", self.decimal), source.grids),
            (_named("Encoding", self.encoding), source.encodings),
        ]
        self._has_sheets = len(source.grids) > 1
        self._rare = frame(Flow(*(field for field, _ in rare), across=14))
        self._tables = frame(self._other_tables)
        self._first = row(STRETCH, self.steps.add, self.more, spacing=10)
        self._usual = Flow(*(field for field, _ in usual), self._tables, across=14)
        self.header_end.setAccessibleName("Last header row")
        self.setLayout(column(self._first, self._usual, self._rare, self.steps))
        for field, wanted in (*usual, *rare, (self.steps.add, source.grids), (self._rare, False)):
            field.setVisible(bool(wanted))

        self.more.toggled.connect(self._rare.setVisible)
        self.steps.changed.connect(self.changed)
        self.sheet.activated.connect(
            lambda: self._change(sheet=self.sheet.currentData(), header_row=None, header_rows=None)
        )
        self.decimal.activated.connect(lambda: self._change(decimal=self.decimal.currentData(), marks=()))
        self.hidden.activated.connect(lambda: self._change(hidden=self.hidden.currentData()))
        self.encoding.activated.connect(lambda: self._change(encoding=self.encoding.currentData()))
        self.votes.activated.connect(lambda: self._change(votes_by=self.votes.currentData()))
        self.header_row.valueChanged.connect(self._move_header)
        self.header_end.valueChanged.connect(self._end_header)
        for box in (self.header_row, self.header_end):
            box.setKeyboardTracking(False)
            box.setFixedWidth(self.fontMetrics().horizontalAdvance("None") + 36)

    def lead(self, widget: QWidget) -> None:
        self._first.insertWidget(0, widget)

    def _change(self, **settings: Any) -> None:
        self.changed.emit(replace(self._plan, **settings))

    def _move_header(self, row: int) -> None:
        self._change(header_row=row, header_rows=1 if row else None)

    def _end_header(self, row: int) -> None:
        self._change(header_row=self.header_row.value(), header_rows=row - self.header_row.value() + 1)

    def _pick_table(self, row: int) -> None:
        self._change(header_row=row, header_rows=None)
        self.table_picked.emit()

    def show_plan(self, plan: Plan, detected: Detected | None) -> None:
        self._plan = plan
        for box, value in ((self.decimal, plan.decimal), (self.hidden, plan.hidden), (self.votes, plan.votes_by)):
            box.setCurrentIndex(max(0, box.findData(value)))
        empty(self._other_tables)
        if detected is not None:
            self._plan = replace(plan, sheet=detected.settled.sheet)
        self.steps.show_plan(self._plan, None if detected is None else detected.shaped)
        self._sheet.setVisible(self._has_sheets and not plan.sheets)
        self._header.setEnabled(not plan.sheets)
        self._tables.hide()
        if detected is None or plan.sheets:
            return
        self.sheet.setCurrentIndex(self.sheet.findData(detected.grid.name))
        header = detected.place.header
        with QSignalBlocker(self.header_row), QSignalBlocker(self.header_end):
            self.header_row.setValue(min(header, default=0))
            self.header_end.setRange(min(header, default=0), min(header, default=0) + 4)
            self.header_end.setValue(max(header, default=0))
        self.header_end.setEnabled(bool(header))
        for other in [each for each in detected.outline.header_rows if each not in header][:2]:
            self._other_tables.addWidget(button(f"Table at row {other}", partial(self._pick_table, other)))
            self._tables.show()
