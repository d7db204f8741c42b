"""Reads a table of groups and their own amounts, such as each district's budget."""

import re
from collections.abc import Callable, Collection, Iterable
from decimal import Decimal
from itertools import takewhile, zip_longest
from pathlib import Path

import numpy as np

from solver.errors import InputError
from solver.importing import reader
from solver.importing.layout.totals import hint_of
from solver.importing.notation import amounts_of
from solver.table.rules import GroupAmount
from solver.table.table import Row, Table
from solver.text.amounts import in_unit, magnitude_of
from solver.text.decimals import EXACT, plain, total
from solver.text.names import fold, listing
from solver.text.numbers import Mark, is_number
from solver.text.units import Unit

_YEAR = re.compile(r"20\d\d")
_FLOOR = re.compile(r"\b(min|minimum|floor|least|lower)\b")
_CAP = re.compile(r"\b(max|maximum|cap|ceiling|most|upper|budgets?|limit|amount|allocation)\b")


def read_amounts(
    path: Path,
    table: Table,
    column: int,
    group: int,
    decimal: Mark | None = None,
    say: Callable[[str], None] = lambda _: None,
) -> tuple[GroupAmount, ...]:
    """Bounds on a column for the values of `group`. They are caps, unless their header calls them floors."""
    groups = list(table.all_groups(group))
    known = set(map(fold, groups))
    with reader.naming(path):
        listed = reader.read_table(path, reader.Options(decimal=decimal), [])
        if any(fold(each.name) in known for each in listed.columns):
            listed = reader.read_table(path, reader.Options(header_row=0, decimal=decimal), [])
        names = max(listed.column_at, key=lambda each: len(known & set(map(fold, listed.texts(each)))))
        if not known & set(map(fold, listed.texts(names))):
            raise InputError(f"No column holds the groups' names, such as {listing(groups[:3])}.")
        floors, caps = _amount_columns(listed, names)
        both, shares = floors is not None and caps is not None, column == table.cost_column
        unit = table.unit(column)
        amounts: dict[str, GroupAmount] = {}
        for row, name in zip(listed.rows, listed.texts(names), strict=True):
            # A row that was taken for a total is a group after all if it has a group's name.
            if fold(name) in known or (row.enabled and name.strip()):
                if fold(name) in amounts:
                    raise InputError(f'Row {row.line}: "{name}" is listed twice. Keep one of them.')
                least, most = (
                    _amount(listed, row, each, unit, may_be_blank=both, shares=shares) for each in (floors, caps)
                )
                amounts[fold(name)] = GroupAmount(" ".join(name.split()), least, most)
    for key in [key for key in amounts if key not in known]:
        others = [amount for other, amount in amounts.items() if other != key]
        if _adds_up(amounts[key], others):
            say(f'{path}: left out "{amounts.pop(key).name}", which is the sum of the other rows.')
    return tuple(amounts.values())


def _adds_up(whole: GroupAmount, parts: list[GroupAmount]) -> bool:
    """Whether each bound that it has is the sum of theirs."""

    def summed(bounds: Iterable[str | None]) -> Decimal:
        return total(Decimal(bound.removesuffix("%")) for bound in bounds if bound is not None)

    sides = (whole.at_least, [part.at_least for part in parts]), (whole.at_most, [part.at_most for part in parts])
    agreeing = [summed([own]) == summed(theirs) for own, theirs in sides if own is not None]
    return len(parts) > 1 and bool(agreeing) and all(agreeing)


def _amount_columns(listed: Table, names: int) -> tuple[int | None, int | None]:
    """The column of floors and the column of caps."""
    numeric = [c for c in listed.columns if c.id != names and any(map(is_number, listed.texts(c.id)))]
    words = {column.id: fold(column.name.replace("_", " ")) for column in numeric}
    floors = [column for column, header in words.items() if _FLOOR.search(header)]
    others = [column for column in words if column not in floors]
    caps = others if len(numeric) == 1 else [column for column in others if _CAP.search(words[column])]
    if not numeric:
        raise InputError("No column holds amounts. Put each group's name and amount on a row.")
    if len(floors) > 1 or len(caps) > 1 or (others and not caps):
        headers = listing([f'"{column.name}"' for column in numeric], most=6)
        raise InputError(f'The amounts could be {headers}. Keep one, or head them "At least" and "At most".')
    return next(iter(floors), None), next(iter(caps), None)


def _amount(listed: Table, row: Row, column: int | None, unit: Unit, may_be_blank: bool, shares: bool) -> str | None:
    """In `unit`. With `shares`, a percentage is a share of the budget."""
    if column is None or (may_be_blank and not row.cells[listed.column_at[column]].strip()):
        return None
    value = listed.readings(column)[listed.row_at[row.id]]
    if isinstance(value, str):
        raise InputError(f'Row {row.line}, column "{listed.column(column).name}": {value}. Correct the cell.')
    text, own_unit = row.cells[listed.column_at[column]], listed.column(column).unit
    if shares and (own_unit.percent or "%" in text):
        return f"{plain(value.scaleb(2))}%"
    if magnitude_of(own_unit):
        return plain(in_unit(value, text, own_unit).scaleb(magnitude_of(own_unit) - magnitude_of(unit), EXACT))
    return plain(in_unit(value, text, unit))


def without_totals(block: list[list[str]], known: Collection[str]) -> list[list[str]]:
    """Pasted lines of a name and its amounts, less the title and the totals that a pivot table adds.

    `known` are the folded names that are wanted. A total is any other line that adds up the lines beside it.
    """

    def amounts(line: list[str]) -> list[Decimal]:
        return [Decimal(f"{amount:.15g}") for amount in np.nan_to_num(amounts_of([text.strip() for text in line[1:]]))]

    def adds_up(line: list[str], parts: list[list[str]]) -> bool:
        sums = map(total, zip_longest(*map(amounts, parts), fillvalue=Decimal(0)))
        pairs = [(own, each) for own, each in zip(amounts(line), sums, strict=False) if own]
        slack = len(parts) / 2 * (min(pairs, default=(0,))[0] > 1000)  # for amounts that are rounded for show
        return len(parts) > 1 and bool(pairs) and all(abs(own - each) <= slack for own, each in pairs)

    def is_extra(at: int, line: list[str]) -> bool:
        if at < first and not any(is_number(text) and not _YEAR.fullmatch(text) for text in line[1:]):
            return True
        if hint_of(line[:1]) in ("only", "named"):
            return True
        runs = (list(takewhile(is_wanted, side)) for side in (reversed(block[:at]), block[at + 1 :]))
        return any(adds_up(line, parts) for parts in (wanted, *runs))

    def is_wanted(line: list[str]) -> bool:
        return fold(line[0]) in known

    wanted = list(filter(is_wanted, block))
    first = block.index(wanted[0]) if wanted else 0
    return [line for at, line in enumerate(block) if is_wanted(line) or not is_extra(at, line)]
