"""Reads a table of funds: each one's name, its amount or yearly amounts, and what it may pay for."""

from collections.abc import Sequence
from decimal import Decimal
from pathlib import Path

from solver.errors import InputError
from solver.importing import notation, reader, words
from solver.importing.formats.sources import open_source
from solver.table.rules import Fund
from solver.table.table import Table
from solver.text.amounts import magnitude_of, read_amount
from solver.text.decimals import EXACT, plain
from solver.text.names import fold, listing
from solver.text.numbers import Mark, evidence, write_cell

FUND, AMOUNT = "Fund", "Amount"
Lines = Sequence[Sequence[str]]


def read_funds(path: Path, table: Table, mark: Mark | None = None) -> list[Fund]:
    with reader.naming(path):
        grids = [grid for grid in open_source(path).grids if not grid.hidden]
        grid = next((each for each in grids if any(map(_is_header, each.rows.values()))), None)
        lines = [] if grid is None else [grid.rows.get(row, ()) for row in range(1, max(grid.rows) + 1)]
        return funds_in(lines, table, "point" if grid is not None and grid.formats else mark)


def funds_in(lines: Lines, table: Table, mark: Mark | None = None) -> list[Fund]:
    """From cells under a header. Without a `mark`, it is the one that the amounts show."""
    top = next((at for at, cells in enumerate(lines) if _is_header(cells)), None)
    if top is None:
        raise InputError(f'There is no column "{FUND}". Head the names "{FUND}" and the amounts "{AMOUNT}".')
    header = [title.strip() for title in lines[top]]
    rows = {
        number: dict(zip(header, map(str.strip, cells), strict=False))
        for number, cells in enumerate(lines[top + 1 :], top + 2)
        if "".join(cells).strip()
    }
    if repeated := [title for title in header if title and [*map(fold, header)].count(fold(title)) > 1]:
        raise InputError(f'The column "{repeated[0]}" is there twice. Keep one.')
    for number, cells in enumerate(lines[top + 1 :], top + 2):
        if stray := [text for at, text in enumerate(cells) if text.strip() and not "".join(header[at : at + 1])]:
            raise InputError(f'Row {number}: "{stray[0]}" has no header. Name its column, or delete it.')
    layout = _Layout(header, table)
    if mark is None:
        marks = evidence(cells.get(title, "") for cells in rows.values() for title in layout.money)
        mark = marks.most_common(1)[0][0] if marks else None if table.decimal == "comma" else "point"
    funds: dict[str, Fund] = {}
    for number, by_title in rows.items():
        with reader.naming(f"Row {number}"):
            fund = layout.fund(by_title, mark)
            if fold(fund.name) in funds:
                raise InputError(f'"{fund.name}" is listed twice. Keep one, or give them different names.')
        if not (funds and words.ONLY_TOTAL.fullmatch(fold(fund.name)) and not fund.conditions):
            funds[fold(fund.name)] = fund
    if not funds:
        raise InputError("There are no funds under the header. Put each one's name and amount on a row.")
    return list(funds.values())


def fund_lines(funds: Sequence[Fund], table: Table) -> list[list[str]]:
    """A header and a line for each fund, which `funds_in` reads back under the table's decimal mark."""
    columns = list(
        dict.fromkeys(
            column for part in ("yearly", "conditions") for fund in funds for column, _ in getattr(fund, part)
        )
    )
    lines = [[FUND, AMOUNT, *(table.column(column).name for column in columns)]]
    for fund in funds:
        cells = dict(fund.conditions) | {year: write_cell(Decimal(cap), table.decimal) for year, cap in fund.yearly}
        amount = "" if fund.amount is None else write_cell(Decimal(fund.amount), table.decimal)
        lines.append([fund.name, amount, *(cells.get(column, "") for column in columns)])
    return lines


def check_conditions(funds: Sequence[Fund], table: Table) -> None:
    """A condition that no row of the table meets is a slip of the pen."""
    for fund in funds:
        for column, text in fund.conditions:
            present = list(table.all_groups(column))
            if not {fold(text), *map(fold, text.split("|"))} & set(map(fold, present)):
                held = listing([f'"{each}"' for each in present], most=8) or "only blanks"
                raise InputError(
                    f'The fund "{fund.name}" matches no project: none has "{text}" '
                    f'under "{table.column(column).name}", '
                    f"which holds {held}. Correct the cell, or leave the fund out."
                )


def _is_header(cells: Sequence[str]) -> bool:
    return fold(FUND) in map(fold, cells)


def _column_of(table: Table, title: str) -> int:
    try:
        return table.find_column(title)
    except InputError as error:
        raise InputError(
            f'Beside "{FUND}" and "{AMOUNT}", each column must be one of the projects\' table. {error}'
        ) from None


class _Layout:
    """What each column of the funds' table is for."""

    def __init__(self, header: list[str], table: Table) -> None:
        self._unit = table.unit(table.cost_column)
        self._name = next(title for title in header if fold(title) == fold(FUND))
        self._amount = next((title for title in header if fold(title.partition("(")[0]) == fold(AMOUNT)), None)
        others = {title: _column_of(table, title) for title in header if title not in ("", self._name, self._amount)}
        years = table.years.columns if table.years else ()
        self._years = {title: column for title, column in others.items() if column in years}
        self._conditions = {title: column for title, column in others.items() if column not in years}
        self.money = [*filter(None, [self._amount]), *self._years]
        self._lacking = [table.column(year).name for year in years if year not in self._years.values()]
        if not self.money:
            raise InputError(f'There is no column "{AMOUNT}". Add one or, once years are set, a column for each year.')

    def fund(self, cells: dict[str, str], mark: Mark | None) -> Fund:
        if not (name := " ".join(cells.get(self._name, "").split())):
            raise InputError("The fund has no name. Give it one.")
        amounts = {title: self._read(title, cells[title], mark) for title in self.money if cells.get(title)}
        amount = amounts.get(self._amount or "")
        if not amounts:
            raise InputError(f'"{name}" has no amount. Give it one.')
        if amount is None and self._lacking:
            raise InputError(f'"{name}" has no "{AMOUNT}", and nothing for {listing(self._lacking)}. Add either.')
        # Beside an amount, a blank year has no cap of its own. Without one, it has no money.
        yearly = [
            (year, amounts.get(title, "0")) for title, year in self._years.items() if title in amounts or amount is None
        ]
        conditions = [(column, cells[title]) for title, column in self._conditions.items() if cells.get(title)]
        return Fund(name, amount, tuple(yearly), tuple(conditions))

    def _read(self, title: str, text: str, mark: Mark | None) -> str:
        own = notation.unit_of_header(title)
        unit = own if magnitude_of(own) else self._unit
        with reader.naming(f'"{title}"'):
            amount = Decimal(0) if text in "-–—" else read_amount(text, unit, mark)
            if amount < 0 or "%" in text:
                raise InputError(f'"{text}" must be an amount, 0 or more.')
        return plain(amount.scaleb(magnitude_of(unit) - magnitude_of(self._unit), EXACT))
