"""Finds the columns and rows of a project again in a newer table."""

from collections import defaultdict
from collections.abc import Callable, Hashable
from dataclasses import dataclass

from solver.importing import words
from solver.importing.columns.profiles import Profile
from solver.table.table import Table
from solver.text.names import fold
from solver.text.numbers import any_reading, is_missing

Cells = dict[int, str]  # by the project's column id


@dataclass(frozen=True)
class Match:
    """The project's id for each id of the newer table. Some were imported once, and have since been deleted."""

    columns: dict[int, int]
    rows: dict[int, int]
    key: int | None  # the column that identified the rows


def match_columns(table: Table, fresh: Table) -> dict[int, int]:
    """By the header that a column was imported under, or else by its name here."""
    known = {fold(column.name): column.id for column in table.columns}
    if table.origin is not None:
        known |= zip(map(fold, table.origin.headers), table.origin.columns, strict=True)
    found: dict[int, int] = {}
    for column in fresh.columns:
        if (own := known.get(fold(column.name))) is not None and own not in found.values():
            found[column.id] = own
    return found


def match(table: Table, fresh: Table) -> Match:
    columns = match_columns(table, fresh)
    typed = {
        new: own for new, own in columns.items() if own in table.column_at and not table.column(own).kind.calculated
    }
    key = table.id_column if table.id_column in typed.values() else _likely_id(table, fresh, typed)
    name = table.name_column if table.name_column in typed.values() else None
    others = [column for column in typed.values() if column != name]
    new = {row.id: {own: row.cells[fresh.column_at[at]] for at, own in typed.items()} for row in fresh.rows}
    here = {row.id: dict(zip(table.column_at, row.cells, strict=True)) for row in table.rows}
    origin = table.origin
    imported = (
        {} if origin is None else {r: dict(zip(origin.columns, c, strict=True)) for r, c in origin.cells_of.items()}
    )

    def text(cells: Cells, column: int | None) -> str:
        return "" if column is None else fold(cells.get(column, ""))

    def content(cells: Cells) -> Hashable:
        values = [_value(cells.get(column, "")) for column in others[:40]]
        return tuple(values) if sum(map(bool, values)) > 1 else None

    keys: list[tuple[Callable[[Cells], Hashable], bool]] = [
        (lambda cells: text(cells, key) and (text(cells, key), text(cells, name), content(cells)), True),
        (lambda cells: text(cells, key) and (text(cells, key), text(cells, name)), True),
        (lambda cells: text(cells, key), False),
        (lambda cells: content(cells) and (text(cells, name), content(cells)), True),
        (lambda cells: text(cells, name), False),
        (content, False),  # a project that was only renamed
    ]
    rows: dict[int, int] = {}
    for key_of, in_order in keys:
        for old in (imported, here):
            for row, own in _pairs(new, old, rows, key_of, in_order):
                ids = text(new[row], key), text(old[own], key)
                if ids[0] == ids[1] or not all(ids):
                    rows[row] = own
    return Match(columns, rows, name if key is None else key)


def _pairs(
    new: dict[int, Cells],
    old: dict[int, Cells],
    taken: dict[int, int],
    key_of: Callable[[Cells], Hashable],
    in_order: bool,
) -> list[tuple[int, int]]:
    """Unmatched rows with equal keys. Several with one key are paired `in_order`, or else not at all."""
    sides: defaultdict[Hashable, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
    for side, (rows, done) in enumerate(((new, set(taken)), (old, set(taken.values())))):
        for row, cells in rows.items():
            if row not in done and (key := key_of(cells)):
                sides[key][side].append(row)
    sure = (pair for pair in sides.values() if in_order or len(pair[0]) == len(pair[1]) == 1)
    return [pair for left, right in sure for pair in zip(left, right, strict=False)]


def _likely_id(table: Table, fresh: Table, typed: dict[int, int]) -> int | None:
    """For a project that was given no id, a column that is plainly one in both tables."""
    for new, own in typed.items():
        if words.ID.search(words.words_of(table.column(own).name)):
            sides = Profile(table, table.column(own)), Profile(fresh, fresh.column(new))
            if all(side.is_key for side in sides):
                return own
    return None


def _value(text: str) -> Hashable:
    return any_reading(text) or ("" if is_missing(text) or text == "0" else fold(text))
