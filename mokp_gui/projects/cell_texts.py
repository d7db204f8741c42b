"""How the table's cells are shown, edited and entered."""

import re
from decimal import Decimal

from solver.table.columns import Column, Numbers, Rating, typed_unit
from solver.table.table import Row, Table
from solver.text.amounts import in_unit
from solver.text.numbers import read_cell, write_cell
from solver.text.units import Unit

_SEPARATOR = re.compile(r"(?<=\d)[.,](?=\d)")


class CellTexts:
    def __init__(self, table: Table) -> None:
        self._table = table
        self._numeric = set(table.number_columns)
        self._units: dict[int, Unit] = {}

    def number(self, row: Row, column: Column) -> str | None:
        """The cell as a number with its unit, where the problem needs one or the column has a unit."""
        value = self._value(row, column)
        if value is None:
            return None
        text = self._unit(column).show(value)
        if column.decimal == "comma":
            return _SEPARATOR.sub(lambda separator: "," if separator[0] == "." else ".", text)
        return text

    def to_edit(self, row: Row, column: Column) -> str:
        """A stored fraction among percentages gets its sign, and a calculated cell is written out."""
        text, value = row.cells[self._table.column_at[column.id]], self._value(row, column)
        if value is None or isinstance(column.kind, Rating):
            return text
        if self._unit(column).percent and "%" not in text:
            return f"{write_cell(value.scaleb(2), column.decimal)}%"
        return write_cell(value, column.decimal) if column.kind.calculated else text

    def entered(self, text: str, column: Column) -> str:
        """Among percentages 35 is 35%, and so is 0.35."""
        number = read_cell(text, column.decimal)
        bare = isinstance(number, Decimal) and abs(number) >= 1 and not typed_unit(text)
        return f"{text}%" if bare and self._unit(column).percent else text

    def _value(self, row: Row, column: Column) -> Decimal | None:
        table = self._table
        reading: Decimal | str = ""
        if column.kind.calculated or isinstance(column.kind, Rating):
            reading = table.readings(column.id)[table.row_at[row.id]]
        elif column.kind == Numbers() and (column.unit or column.id in self._numeric):
            text = row.cells[table.column_at[column.id]]
            # A cell that is written in another unit than its column is shown as it is.
            if typed_unit(text) in (Unit(), self._unit(column)):
                reading = read_cell(text, column.decimal)
                reading = reading if isinstance(reading, str) else in_unit(reading, text, column.unit)
        return None if isinstance(reading, str) else reading

    def _unit(self, column: Column) -> Unit:
        if column.id not in self._units:
            self._units[column.id] = self._table.unit(column.id)
        return self._units[column.id]
