"""Reads a table of groups and their own amounts, such as each district's budget."""

import re
from pathlib import Path

from solver.decimals import plain
from solver.errors import InputError
from solver.importing import reader
from solver.names import fold, listing, spellings
from solver.project.cells import Mark, is_number
from solver.project.rules import GroupAmount
from solver.project.table import Project, Row

_FLOOR = re.compile(r"\b(min|minimum|floor|least|lower)\b")
_CAP = re.compile(r"\b(max|maximum|cap|ceiling|most|upper|budgets?|limit|amount|allocation)\b")


def read_amounts(
    path: Path, project: Project, column: int, group: int, decimal: Mark | None = None
) -> tuple[GroupAmount, ...]:
    """Bounds on a column for the values of `group`. They are caps, unless their header calls them floors."""
    groups = list(spellings(project.texts(group)).values())
    known = set(map(fold, groups))
    with reader.naming(path):
        table = reader.read_project(path, reader.Options(decimal=decimal), [])
        if any(fold(each.name) in known for each in table.columns):
            table = reader.read_project(path, reader.Options(header_row=0, decimal=decimal), [])
        names = max(table.column_at, key=lambda each: len(known & set(map(fold, table.texts(each)))))
        if not known & set(map(fold, table.texts(names))):
            raise InputError(f"No column holds the groups' names, such as {listing(groups[:3])}.")
        floors, caps = _amount_columns(table, names)
        both, shares = floors is not None and caps is not None, column == project.cost_column
        amounts: dict[str, GroupAmount] = {}
        for row, name in zip(table.rows, table.texts(names), strict=True):
            # A row that was taken for a total is a group after all if it has a group's name.
            if fold(name) in known or (row.enabled and name.strip()):
                if fold(name) in amounts:
                    raise InputError(f'Row {row.line}: "{name}" is listed twice. Keep one of them.')
                least, most = (_amount(table, row, each, may_be_blank=both, shares=shares) for each in (floors, caps))
                amounts[fold(name)] = GroupAmount(" ".join(name.split()), least, most)
    return tuple(amounts.values())


def _amount_columns(table: Project, names: int) -> tuple[int | None, int | None]:
    """The column of floors and the column of caps."""
    numeric = [c for c in table.columns if c.id != names and any(map(is_number, table.texts(c.id)))]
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


def _amount(table: Project, row: Row, column: int | None, may_be_blank: bool, shares: bool) -> str | None:
    """With `shares`, a percentage is a share of the budget."""
    if column is None or (may_be_blank and not row.cells[table.column_at[column]].strip()):
        return None
    value = table.readings(column)[table.row_at[row.id]]
    if isinstance(value, str):
        raise InputError(f'Row {row.line}, column "{table.column(column).name}": {value}. Correct the cell.')
    percent = table.column(column).unit.percent or "%" in row.cells[table.column_at[column]]
    return f"{plain(value.scaleb(2))}%" if shares and percent else plain(value)
