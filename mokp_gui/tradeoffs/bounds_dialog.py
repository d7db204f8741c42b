"""Filters typed as numbers."""

from PySide6.QtWidgets import QGridLayout, QLineEdit, QWidget

from mokp_gui.document.document import Document
from mokp_gui.widgets.dialogs import FormDialog
from mokp_gui.widgets.fields import AmountField
from mokp_gui.widgets.parts import frame, label, scrolling, shortened
from solver.errors import InputError
from solver.text.amounts import read_field, write_field
from solver.text.decimals import plain


class BoundsDialog(FormDialog):
    def __init__(self, parent: QWidget, document: Document, first: int = 0) -> None:
        super().__init__(parent, "Filter by totals", "Filter")
        assert document.result is not None
        self._document, self._space, self._mark = document, document.result.space, document.table.decimal
        self._columns = document.result.axis_columns
        space, grid = self._space, QGridLayout()
        for place, title in enumerate(("At least", "At most"), 1):
            grid.addWidget(label(title, "heading"), 0, place)
        self.fields: list[list[QLineEdit]] = []
        for at, axis in enumerate(space.axes):
            grid.addWidget(label(shortened(axis.name, 32)), at + 1, 0)
            ends = sorted((space.worst[at], space.best[at]))
            self.fields.append([AmountField(axis.unit) for _ in ends])
            for place, bound in enumerate(document.view.filters.range_of(at).bounds()):
                self.fields[at][place].setText(write_field(bound, axis.unit, self._mark))
                self.fields[at][place].setPlaceholderText(space.text(at, ends[place]))
                grid.addWidget(self.fields[at][place], at + 1, place + 1)
        grid.setRowStretch(len(space.axes) + 1, 1)
        self.form.addRow(label("Limits are inclusive. Grey numbers show what the plans reach.", "muted"))
        self.form.addRow(scrolling(frame(grid)))
        self.fields[first][space.axes[first].sign < 0].setFocus()
        self.resize(560, min(600, 150 + 36 * len(space.axes)))

    def apply(self) -> None:
        filters = self._document.view.filters
        for at, fields in enumerate(self.fields):
            try:
                least, most = (read_field(field.text(), self._space.axes[at].unit, self._mark) for field in fields)
                if least is not None and most is not None and least > most:
                    raise InputError(f"The lower limit, {fields[0].text().strip()}, is above the upper one. Swap them.")
                filters = filters.with_range(at, *(None if end is None else plain(end) for end in (least, most)))
            except InputError as error:
                raise InputError(f"{self._space.axes[at].name}: {error}") from None
        # A solve that ended meanwhile may have brought other criteria.
        if self._document.result is not None and self._document.result.axis_columns == self._columns:
            self._document.set_filters(filters)
