"""Finds the columns and rows of a project again in a newer table."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from itertools import product

from solver.importing import words
from solver.importing.columns.profiles import Profile
from solver.importing.shaping.joining import bare_key
from solver.table.table import Table
from solver.text.names import fold
from solver.text.numbers import any_reading, is_missing

Cells = dict[int, str]  # by the project's column id
_MOST_PAIRS = 2500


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

    def identity(cells: Cells) -> str:
        return bare_key(text(cells, key))

    # Each with whether several rows that share it may be told apart by their other cells.
    keys: list[tuple[Callable[[Cells], Hashable], bool]] = [
        (lambda cells: text(cells, key) and (text(cells, key), text(cells, name), content(cells)), True),
        (lambda cells: text(cells, key) and (text(cells, key), text(cells, name)), True),
        (lambda cells: text(cells, key), True),
        (lambda cells: identity(cells) and (identity(cells), text(cells, name)), True),
        (identity, False),
        (lambda cells: content(cells) and (text(cells, name), content(cells)), True),
        (lambda cells: text(cells, name), True),
        (lambda cells: bare_key(text(cells, name)), False),
        (content, False),  # a project that was only renamed
    ]
    rows: dict[int, int] = {}
    for key_of, may_repeat in keys:
        for old in (imported, here):
            for row, own in _pairs(new, old, rows, key_of, may_repeat):
                ids = identity(new[row]), identity(old[own])
                if ids[0] == ids[1] or not all(ids):
                    rows[row] = own
    return Match(columns, rows, name if key is None else key)


def _pairs(
    new: dict[int, Cells],
    old: dict[int, Cells],
    taken: dict[int, int],
    key_of: Callable[[Cells], Hashable],
    may_repeat: bool,
) -> Iterator[tuple[int, int]]:
    """Unmatched rows with equal keys."""
    sides: defaultdict[Hashable, tuple[list[int], list[int]]] = defaultdict(lambda: ([], []))
    for side, (rows, done) in enumerate(((new, set(taken)), (old, set(taken.values())))):
        for row, cells in rows.items():
            if row not in done and (key := key_of(cells)):
                sides[key][side].append(row)
    for left, right in sides.values():
        if len(left) == len(right) == 1:
            yield left[0], right[0]
        elif may_repeat and left and right:
            yield from _most_alike({row: new[row] for row in left}, {row: old[row] for row in right})


def _most_alike(new: dict[int, Cells], old: dict[int, Cells]) -> Iterator[tuple[int, int]]:
    """Pairs rows that share a name: those that agree in most words first, then by their numbers, then in order."""
    if len(new) * len(old) > _MOST_PAIRS:
        yield from zip(new, old, strict=False)
        return

    def distance(pair: tuple[int, int]) -> tuple[int, float]:
        words, numbers = 0, 0.0
        for column, text in new[pair[0]].items():
            one, other = _value(text), _value(old[pair[1]].get(column, ""))
            if isinstance(one, Decimal) and isinstance(other, Decimal):
                numbers += float(abs(one - other) / (abs(one) + abs(other))) + 0.1 * (one != other)
            else:
                words += one != other
        return words, numbers

    left, right = set(new), set(old)
    for row, own in sorted(product(new, old), key=distance):
        if row in left and own in right:
            left.remove(row)
            right.remove(own)
            yield row, own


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
