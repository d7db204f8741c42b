"""The dialogs for a rating's scale, a combined column and a unit."""

from decimal import Decimal

from PySide6.QtCore import QModelIndex
from PySide6.QtWidgets import QLineEdit, QWidget

from mokp_gui.document.document import Document
from mokp_gui.projects.entry_grid import EntryGrid
from mokp_gui.widgets.dialogs import FormDialog
from mokp_gui.widgets.parts import combo, fill, label, shortened
from mokp_gui.widgets.role_words import ROLE_WORDS
from solver.errors import InputError
from solver.table import edits
from solver.table.columns import Combined, Rating, Terms
from solver.table.formulas import read_formula, write_formula, write_terms
from solver.table.ratings import proposed_scale, rating_words
from solver.table.suggestions import numeric_columns, with_numeric
from solver.text.decimals import plain
from solver.text.names import fold, spellings
from solver.text.numbers import Mark, any_reading, write_cell
from solver.text.units import Unit


def _typed_number(name: str, text: str, mark: Mark) -> str:
    number = any_reading(text, mark)
    if number is None:
        raise InputError(f'{name}: "{text}" is not a number.' if text else f'Give "{name}" a number.')
    return plain(number)


class RatingDialog(FormDialog):
    def __init__(self, parent: QWidget, document: Document, column: int) -> None:
        table = document.table
        super().__init__(parent, f"Ratings in {shortened(table.column(column).name, 40)}")
        self._document, self._column = document, column
        kind, texts = table.column(column).kind, table.texts(column)
        scale = kind.scale if isinstance(kind, Rating) else proposed_scale(texts) or ()
        lines = {fold(word): [word, write_cell(Decimal(number), table.decimal)] for word, number in scale}
        for word in rating_words(texts):
            lines.setdefault(fold(word), [word, "0" * (word == "0")])
        self.grid = EntryGrid("Ratings", ("Word", "Counts as"), "")
        self.grid.show_lines(list(lines.values()))
        self.form.addRow(self.grid)
        self.form.addRow(label("The numbers are added up: two projects rated 1 are worth one rated 2.", "muted", True))
        self.grid.setFocus()

    def apply(self) -> None:
        self.grid.finish_typing()
        table = self._document.table
        present = spellings(table.texts(self._column))
        lines = (line for line in self.grid.lines if line[1] or fold(line[0]) in present)
        scale = tuple((word, _typed_number(word, text, table.decimal)) for word, text in lines)
        if not scale:
            raise InputError("The column holds no words yet. Type the ratings in it first.")
        self._document.edit("the ratings", edits.set_kind(table, self._column, Rating(scale)))


class CombinedDialog(FormDialog):
    """Edits a combined column, or without one adds it."""

    def __init__(self, parent: QWidget, document: Document, column: int | None = None) -> None:
        super().__init__(parent, "Combined column", "Add" if column is None else "OK")
        self._document, self._column = document, column
        table = document.table
        kind = None if column is None else table.column(column).kind
        weights = dict(kind.terms) if isinstance(kind, Combined) else {}
        offered = {each.id for each in numeric_columns(table)} | weights.keys()
        self._parts = [c for c in table.columns if c.id in offered and column not in table.with_parts([c.id])]
        self.name = QLineEdit("" if column is None else table.column(column).name, placeholderText="Total cost")
        self.role = combo("Use as")
        fill(self.role, [(ROLE_WORDS[role], role) for role in ("info", "cost", "max", "min")])
        self.grid = EntryGrid("Weights", ("Column", "Weight"), "left out")
        typed = {part: write_cell(Decimal(weight), table.decimal) for part, weight in weights.items()}
        self.grid.show_lines([[part.name, typed.get(part.id, "")] for part in self._parts])
        self.formula = QLineEdit("" if kind is None else write_formula(table, kind))
        self.formula.setPlaceholderText("[Length] * [Price] * 1.2, or ([Jobs] + [Homes]) / 2")
        self.form.addRow("&Name", self.name)
        if column is None:
            self.form.addRow("&Use as", self.role)
        words = "Give each column to add a weight: 1 adds it as it is, and -1 takes it away. Or write a formula: a "
        self.form.addRow(label(f"{words}double click on a column's name puts it in.", "muted", True))
        self.form.addRow(self.grid)
        self.form.addRow("&Formula", self.formula)
        self.grid.edited.connect(self._write_weights)
        self.grid.doubleClicked.connect(self._insert)
        self._typed = False  # whether the formula was last changed itself, and not through the weights
        self.formula.textEdited.connect(self._note_typing)
        (self.name if column is None else self.grid if weights else self.formula).setFocus()

    def _terms(self) -> Terms:
        lines = zip(self._parts, self.grid.lines, strict=True)
        mark = self._document.table.decimal
        return tuple((part.id, _typed_number(name, text, mark)) for part, (name, text) in lines if text)

    def _write_weights(self) -> None:
        self.problem.hide()
        self._typed = False
        try:
            self.formula.setText(write_terms(self._document.table, self._terms()))
        except InputError:
            self.formula.clear()

    def _note_typing(self) -> None:
        self.problem.hide()
        self._typed = True

    def _insert(self, index: QModelIndex) -> None:
        if index.column() == 0:
            self.formula.insert(f"[{self._parts[index.row()].name}]")
            self.formula.setFocus()

    def apply(self) -> None:
        self.grid.finish_typing()
        table, terms = self._document.table, () if self._typed else self._terms()
        if not terms and not self.formula.text().strip():
            raise InputError("Type a weight beside at least one column, or a formula.")
        kind = Combined(terms) if terms else read_formula(table, self.formula.text())
        for part in kind.parts:
            table = with_numeric(table, part)
        if self._column is None:
            table = edits.add_calculated(table, self.name.text(), kind, self.role.currentData())
        else:
            table = edits.set_kind(edits.rename_column(table, self._column, self.name.text()), self._column, kind)
        self._document.edit("the combined column", table)


class UnitDialog(FormDialog):
    def __init__(self, parent: QWidget, document: Document, column: int) -> None:
        table = document.table
        super().__init__(parent, f"Unit of {shortened(table.column(column).name, 40)}")
        self._document, self._column = document, column
        unit = table.unit(column)
        self.before = QLineEdit(unit.prefix, placeholderText="such as $", maxLength=12)
        self.after = QLineEdit(unit.suffix, placeholderText="such as €, km or %", maxLength=24)
        self._sample = next((value for value in table.values(column) if value), Decimal(1250))
        self.preview = label(look="heading")
        self.form.addRow("&Before the number", self.before)
        self.form.addRow("&After it", self.after)
        self.form.addRow(self.preview)
        for field in (self.before, self.after):
            field.textChanged.connect(self._refresh)
        self._refresh()

    def _unit(self) -> Unit:
        return Unit(self.before.text().strip(), self.after.text().strip())

    def _refresh(self) -> None:
        self.preview.setText(f"{plain(self._sample)} is shown as {self._unit().show(self._sample)}")

    def apply(self) -> None:
        self._document.edit("the unit", edits.set_unit(self._document.table, self._column, self._unit()))
