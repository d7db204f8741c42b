"""The dialogs for years and late starts, and for funding in part."""

from dataclasses import replace
from decimal import Decimal

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QLineEdit, QListWidget, QListWidgetItem, QWidget

from mokp_gui.document.document import Document
from mokp_gui.widgets.dialogs import FormDialog
from mokp_gui.widgets.fields import AmountField
from mokp_gui.widgets.parts import combo, fill, label
from solver.errors import InputError
from solver.table import edits
from solver.table.rules import Levels, Years
from solver.table.rules.financing import read_levels
from solver.table.suggestions import holds_numbers, holds_yes_and_no
from solver.table.table import Table
from solver.table.way_words import delay_words
from solver.text.amounts import read_field, write_field
from solver.text.decimals import plain, total
from solver.text.names import fold
from solver.text.units import Unit

_PERCENT = Unit(suffix="%")
_COLUMN = Qt.ItemDataRole.UserRole
_MOST_DELAY = 10


def sum_is_cost(table: Table, years: list[int]) -> bool:
    """Unless another column is the cost, and says something else."""
    if table.cost_column is None or table.cost_column in years:
        return True
    return list(map(total, zip(*map(table.values, years), strict=True))) == table.values(table.cost_column)


def _rate(text: str, table: Table) -> Decimal:
    share = read_field(text, _PERCENT, table.decimal) or Decimal(0)
    if not 0 <= share <= 1:
        raise InputError(f'A yearly rate must be from 0% to 100%, and "{text.strip()}" is not.')
    return share


def _without(table: Table, kind: type) -> Table:
    return replace(table, rules=tuple(rule for rule in table.rules if not isinstance(rule, kind)))


class YearsDialog(FormDialog):
    def __init__(self, parent: QWidget, document: Document, likely: list[int]) -> None:
        super().__init__(parent, "Years")
        self._document, table = document, document.table
        years = table.years or Years(tuple(likely))
        numeric = [each for each in table.columns if holds_numbers(table, each.id) and not each.kind.calculated]
        self.columns = QListWidget()
        self.columns.setAccessibleName("Columns of yearly costs")
        self.columns.setDragDropMode(QListWidget.DragDropMode.InternalMove)
        for identity in dict.fromkeys([*years.columns, *(each.id for each in numeric)]):
            item = QListWidgetItem(table.column(identity).name, self.columns)
            item.setData(_COLUMN, identity)
            item.setCheckState(Qt.CheckState.Checked if identity in years.columns else Qt.CheckState.Unchecked)
        self.as_cost = QCheckBox("Their &sum is the cost")
        self.as_cost.setChecked(not years.columns or sum_is_cost(table, list(years.columns)))
        self.delay = combo("A project may start", 24)
        delays = [
            (f"up to {delay_words(n)}" if n else "only on time", n) for n in range(max(_MOST_DELAY, years.delay) + 1)
        ]
        by_column = [each for each in table.columns if each in numeric or each.id == years.delay_column]
        self._delays = [(n, None) for _, n in delays] + [(0, each.id) for each in by_column]
        words = [text for text, _ in delays] + [f"as many years late as {each.name} says" for each in by_column]
        now = (years.delay, None) if years.delay_column is None else (0, years.delay_column)
        fill(self.delay, [(text, at) for at, text in enumerate(words)], self._delays.index(now))
        self.inflation, self.loss = AmountField(_PERCENT), AmountField(_PERCENT)
        for field, rate in ((self.inflation, years.inflation), (self.loss, years.loss)):
            field.setText(write_field(Decimal(rate) or None, _PERCENT, table.decimal))
            field.setPlaceholderText("0")
        self.form.addRow(
            label("Tick the columns of yearly costs, and drag them into order. Tick none for no years.", "muted", True)
        )
        self.form.addRow(self.columns)
        self.form.addRow(self.as_cost)
        self.form.addRow("A project may s&tart", self.delay)
        self.form.addRow("Each year late &costs more by", self.inflation)
        self.form.addRow("and &achieves less by", self.loss)
        self.setMinimumWidth(480)

    def apply(self) -> None:
        table, items = self._document.table, map(self.columns.item, range(self.columns.count()))
        columns = [item.data(_COLUMN) for item in items if item.checkState() == Qt.CheckState.Checked]
        if len(columns) == 1:
            raise InputError("Tick at least two years, or none.")
        capped = {year for fund in (table.funds.funds if table.funds else ()) for year, _ in fund.yearly}
        if lost := capped - set(columns):
            raise InputError(f'The funds have amounts for "{table.column(min(lost)).name}". Remove those first.')
        if columns:
            rates = (plain(_rate(field.text(), table)) for field in (self.inflation, self.loss))
            years = Years(tuple(columns), *self._delays[self.delay.currentData()], *rates)
            changed = edits.with_years(edits.replace_like(table, years), columns, self.as_cost.isChecked())
            table = table if (years, changed.cost_column) == (table.years, table.cost_column) else changed
        self._document.edit("the years", table if columns else _without(table, Years))


class LevelsDialog(FormDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent, "Funding in part")
        self._document, table = document, document.table
        levels = table.levels or Levels(("0.5",))
        self.shares = QLineEdit(
            "; ".join(write_field(Decimal(each), _PERCENT, table.decimal) for each in levels.shares)
        )
        self.shares.selectAll()
        self.which = combo("Which projects", 24)
        flags = [each for each in table.columns if holds_yes_and_no(table, each.id) or each.id == levels.column]
        fill(
            self.which,
            [("all", None), *((f"those with a yes in {each.name}", each.id) for each in flags)],
            levels.column,
        )
        about = "A project's cost and criteria shrink in proportion. List shares such as 50%; 75%, or none."
        self.form.addRow(label(about, "muted", wrap=True))
        self.form.addRow("May also be &funded at", self.shares)
        self.form.addRow("Which &projects", self.which)

    def apply(self) -> None:
        table = self._document.table
        text = self.shares.text().strip()
        shares = () if fold(text) in ("", "none") else read_levels(text, table.decimal)
        levels = Levels(shares, self.which.currentData())
        self._document.edit("funding in part", edits.replace_like(table, levels) if shares else _without(table, Levels))
