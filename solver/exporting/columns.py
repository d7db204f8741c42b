"""The table's columns as cells: numbers with their units, and everything else as it was typed."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import partial

from solver.exporting.blocks import Amount, Cell, places_of, shown_places
from solver.table.columns import Rating, YesNo
from solver.table.table import Table
from solver.text.decimals import EXACT, plain

_LARGEST_YEAR = 9999
_SAMPLE, _DISTINCT = 100, 0.8  # rows looked at for a description, and the share that must differ


_NO_CENTS_FROM = 10_000  # the cents that inflation or partial funding adds to such amounts are not shown


def amounts_in(table: Table, column: int | None, *others: Decimal) -> Callable[[Decimal], Amount]:
    """Shows numbers of this column alike: in its unit, with the decimals that its cells and `others` need."""
    unit, cells = table.unit(column), table.values(column)
    large = (table.years or table.levels) and max(cells, default=0) >= _NO_CENTS_FROM
    return partial(Amount, unit=unit, places=places_of(cells if large else [*cells, *others], unit))


def totals_in(table: Table, column: int, totals: Sequence[Decimal]) -> Callable[[Decimal], Amount]:
    """Shows these totals alike, with few decimals. Money keeps all of its own."""
    if column == table.cost_column:
        return amounts_in(table, column, *totals)
    return partial(Amount, unit=table.unit(column), places=shown_places(totals, table.unit(column)))


def mean_in(table: Table, column: int, total: Decimal, count: int) -> Cell:
    """For a column whose total makes little sense alone, and otherwise blank."""
    if not count or not table.wants_mean(column):
        return ""
    unit = table.unit(column)
    return Amount(Decimal(f"{EXACT.divide(total, count):.12g}"), unit, 1 if unit.percent else 2)


def cells_of(table: Table, column: int) -> list[Cell]:
    """One for every row. Outside the problem, a cell is a number only if that changes nothing: 007 stays text."""
    texts, kind = table.texts(column), table.column(column).kind
    if column == table.name_column or isinstance(kind, Rating | YesNo):
        return list(texts)
    unit = table.unit(column)
    measure = bool(unit or kind.parts) or column in table.number_columns
    values = [
        value if isinstance(value, Decimal) and text.strip() and (measure or plain(value) == text) else text
        for value, text in zip(table.readings(column), texts, strict=True)
    ]
    numbers = [value for value in values if isinstance(value, Decimal)]
    grouped = measure or (column != table.id_column and max(numbers, default=0) > _LARGEST_YEAR)
    places = places_of(numbers, unit)
    return [value if isinstance(value, str) else Amount(value, unit, places, grouped) for value in values]


def description_column(table: Table) -> int | None:
    """Where the names are mere codes, the first column whose texts tell the projects apart in words."""
    if table.name_column is not None and any(" " in text.strip() for text in table.texts(table.name_column)):
        return None
    sample, taken = table.rows[:_SAMPLE], {table.id_column, *table.number_columns}
    for at, column in enumerate(table.columns):
        worded = {text for row in sample if " " in (text := row.cells[at].strip()) and text[0].isalpha()}
        if len(worded) > _DISTINCT * len(sample) and column.id not in taken:
            return column.id
    return None
