"""The rows of the CSV files and of the workbook's lists. Each starts with its header."""

from collections.abc import Iterator, Sequence
from itertools import compress

import numpy as np

from solver.exporting.blocks import Cell
from solver.exporting.columns import amounts_in, cells_of, description_column, mean_in
from solver.exporting.export import Export
from solver.table.summaries import options_of
from solver.text.decimals import EXACT, total
from solver.text.names import distinct, fold

Rows = Iterator[Sequence[Cell]]


def portfolio_rows(export: Export) -> Rows:
    """One row a portfolio."""
    if export.scope == "shortlist":
        yield from shortlist_rows(export)
        return
    yield distinct([*(axis.name for axis in export.space.axes), *_list_titles(export)], "")
    shown = [amounts_in(export.table, column) for column in export.result.axis_columns]
    lists = [export.result.front.problem.items]
    if export.has_ids:
        lists.append(tuple(export.table.ids[row.id] for row in export.result.rows))
    for totals, chosen in export.listed(EXACT.scaleb):
        amounts = (show(value) for show, value in zip(shown, totals, strict=False))
        yield [*amounts, *("; ".join(compress(words, chosen)) for words in lists)]


def shortlist_rows(export: Export) -> Rows:
    axes, table = (axis.name for axis in export.space.axes), export.table
    yield distinct(["portfolio", *axes, "chosen", "standing", "note", *_list_titles(export)], "")
    shown = [amounts_in(table, column) for column in export.result.axis_columns]
    for entry in export.decision.shortlist:
        judgement = export.judgement(entry.rows)
        amounts = (show(value) for show, value in zip(shown, export.space.decimals(judgement.steps), strict=True))
        lists = ["; ".join(map(export.decision.name_of, entry.rows))]
        if export.has_ids:
            lists.append("; ".join(table.ids.get(row, "") for row in entry.rows))
        yield [entry.name, *amounts, "yes" if entry.chosen else "no", str(judgement), entry.note, *lists]


def _list_titles(export: Export) -> list[str]:
    return ["projects", "ids"] if export.has_ids else ["projects"]


def chosen_rows(export: Export, with_means: bool = False) -> Rows:
    """Each project of the choice with all its columns, and then their totals."""
    table = export.table
    items = np.flatnonzero(export.choice).tolist()
    columns = [project_column(export, column.id, items) for column in table.columns]
    if table.name_column is None:
        columns.insert(0, name_column(export, items))
    columns += option_columns(export, items)
    rows = list(zip(*columns, strict=True))
    yield from rows if with_means and has_means(rows[-1]) else rows[:-1]


def name_column(export: Export, items: list[int]) -> list[Cell]:
    """As `project_column`."""
    table, names = export.table, export.result.front.problem.items
    title = "project" if table.name_column is None else table.column(table.name_column).name
    return [title, *(names[item] for item in items), "Total", "Mean"]


def project_column(export: Export, column: int, items: list[int]) -> list[Cell]:
    """The title, the items' cells, their total and their mean. Only a column in the problem has the last two."""
    export.watch(0)
    table = export.table
    if column == table.name_column:
        return name_column(export, items)
    every = cells_of(table, column)
    cells = [table.column(column).name, *(every[table.row_at[export.result.rows[item].id]] for item in items)]
    if column not in table.number_columns:
        return [*cells, "", ""]
    values = table.values(column)
    amount = total(values[item] for item in items)
    return [*cells, amounts_in(table, column)(amount), mean_in(table, column, amount, len(items))]


def key_columns(export: Export, items: list[int]) -> list[list[Cell]]:
    """As `project_column`: those that say which project a row is about."""
    table, columns = export.table, [name_column(export, items)]
    if table.id_column is not None and export.has_ids:
        ids = (table.ids[export.result.rows[item].id] for item in items)
        columns.insert(0, [table.column(table.id_column).name, *ids, "", ""])
    if (described := description_column(table)) is not None:
        columns.append(project_column(export, described, items))
    return columns


def option_columns(export: Export, items: list[int]) -> list[list[Cell]]:
    """As `project_column`: which option each item is, if the table has options."""
    options = options_of(export.table)

    def words(row: int) -> str:
        if (option := options.get(row)) is None:
            return ""
        place = f"{option.number} of {len(option.rows)}"
        return place if export.table.names[row].startswith(option.group) else f"{place} for {option.group}"

    cells = (words(export.result.rows[item].id) for item in items)
    return [[_free_title(export, "Option"), *cells, "", ""]] if options else []


def has_means(row: Sequence[Cell]) -> bool:
    return not all(isinstance(cell, str) for cell in row)


def table_rows(export: Export) -> Rows:
    """Every row and typed column in the table's order, then the combined columns, and whether the choice funds it."""
    table, funded = export.table, set(export.result.rows_of(export.choice))
    columns: list[list[Cell]] = []
    for column in sorted(table.columns, key=lambda column: bool(column.kind.parts)):
        export.watch(0)
        columns.append([column.name, *cells_of(table, column.id)])
    columns.append([_free_title(export, "Funded"), *("yes" if row.id in funded else "no" for row in table.rows)])
    yield from zip(*columns, strict=True)


def _free_title(export: Export, title: str) -> str:
    taken = {fold(column.name) for column in export.table.columns}
    while fold(title) in taken:
        title += " (chosen)"
    return title
