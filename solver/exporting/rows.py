"""The rows of the CSV files and of the workbook's lists. Each starts with its header."""

from collections.abc import Iterator, Sequence
from itertools import compress

import numpy as np

from solver.decimals import EXACT, total
from solver.exporting.blocks import Cell
from solver.exporting.columns import amounts_in, cells_of, description_column, mean_in
from solver.exporting.export import Export
from solver.names import distinct, fold
from solver.project.summaries import options_of

Rows = Iterator[Sequence[Cell]]


def portfolio_rows(export: Export) -> Rows:
    """One row a portfolio."""
    if export.scope == "shortlist":
        yield from shortlist_rows(export)
        return
    yield distinct([*(axis.name for axis in export.space.axes), *_list_titles(export)], "")
    shown = [amounts_in(export.project, column) for column in export.result.axis_columns]
    lists = [export.result.front.problem.items]
    if export.has_ids:
        lists.append(tuple(export.project.ids[row.id] for row in export.result.rows))
    for totals, chosen in export.listed(EXACT.scaleb):
        amounts = (show(value) for show, value in zip(shown, totals, strict=False))
        yield [*amounts, *("; ".join(compress(words, chosen)) for words in lists)]


def shortlist_rows(export: Export) -> Rows:
    axes, project = (axis.name for axis in export.space.axes), export.project
    yield distinct(["portfolio", *axes, "chosen", "standing", "note", *_list_titles(export)], "")
    shown = [amounts_in(project, column) for column in export.result.axis_columns]
    for entry in export.work.shortlist:
        standing = export.standing(entry.rows)
        amounts = (show(value) for show, value in zip(shown, export.space.decimals(standing.steps), strict=True))
        lists = ["; ".join(map(export.work.name_of, entry.rows))]
        if export.has_ids:
            lists.append("; ".join(project.ids.get(row, "") for row in entry.rows))
        yield [entry.name, *amounts, "yes" if entry.chosen else "no", str(standing), entry.note, *lists]


def _list_titles(export: Export) -> list[str]:
    return ["projects", "ids"] if export.has_ids else ["projects"]


def chosen_rows(export: Export, with_means: bool = False) -> Rows:
    """Each project of the choice with all its columns, and then their totals."""
    project = export.project
    items = np.flatnonzero(export.choice).tolist()
    columns = [project_column(export, column.id, items) for column in project.columns]
    if project.name_column is None:
        columns.insert(0, name_column(export, items))
    columns += option_columns(export, items)
    rows = list(zip(*columns, strict=True))
    yield from rows if with_means and has_means(rows[-1]) else rows[:-1]


def name_column(export: Export, items: list[int]) -> list[Cell]:
    """As `project_column`."""
    project, names = export.project, export.result.front.problem.items
    title = "project" if project.name_column is None else project.column(project.name_column).name
    return [title, *(names[item] for item in items), "Total", "Mean"]


def project_column(export: Export, column: int, items: list[int]) -> list[Cell]:
    """The title, the items' cells, their total and their mean. Only a column in the problem has the last two."""
    export.watch(0)
    project = export.project
    if column == project.name_column:
        return name_column(export, items)
    every = cells_of(project, column)
    cells = [project.column(column).name, *(every[project.row_at[export.result.rows[item].id]] for item in items)]
    if column not in project.number_columns:
        return [*cells, "", ""]
    values = project.values(column)
    amount = total(values[item] for item in items)
    return [*cells, amounts_in(project, column)(amount), mean_in(project, column, amount, len(items))]


def key_columns(export: Export, items: list[int]) -> list[list[Cell]]:
    """As `project_column`: those that say which project a row is about."""
    project, columns = export.project, [name_column(export, items)]
    if project.id_column is not None and export.has_ids:
        ids = (project.ids[export.result.rows[item].id] for item in items)
        columns.insert(0, [project.column(project.id_column).name, *ids, "", ""])
    if (described := description_column(project)) is not None:
        columns.append(project_column(export, described, items))
    return columns


def option_columns(export: Export, items: list[int]) -> list[list[Cell]]:
    """As `project_column`: which option each item is, if the table has options."""
    options = options_of(export.project)

    def words(row: int) -> str:
        if (option := options.get(row)) is None:
            return ""
        place = f"{option.number} of {len(option.rows)}"
        return place if export.project.names[row].startswith(option.group) else f"{place} for {option.group}"

    cells = (words(export.result.rows[item].id) for item in items)
    return [[_free_title(export, "Option"), *cells, "", ""]] if options else []


def has_means(row: Sequence[Cell]) -> bool:
    return not all(isinstance(cell, str) for cell in row)


def table_rows(export: Export) -> Rows:
    """Every row and typed column in the table's order, then the combined columns, and whether the choice funds it."""
    project, funded = export.project, set(export.result.rows_of(export.choice))
    columns: list[list[Cell]] = []
    for column in sorted(project.columns, key=lambda column: bool(column.kind.parts)):
        export.watch(0)
        columns.append([column.name, *cells_of(project, column.id)])
    columns.append([_free_title(export, "Funded"), *("yes" if row.id in funded else "no" for row in project.rows)])
    yield from zip(*columns, strict=True)


def _free_title(export: Export, title: str) -> str:
    taken = {fold(column.name) for column in export.project.columns}
    while fold(title) in taken:
        title += " (chosen)"
    return title
