"""The rows of the CSV files and of the workbook's lists. Each starts with its header."""

from collections.abc import Iterator, Sequence

import numpy as np

from solver.exporting.blocks import Cell
from solver.exporting.columns import amounts_in, cells_of, mean_in
from solver.exporting.export import Export
from solver.table.columns import ChangeCount
from solver.table.funding import AS_ASKED
from solver.table.summaries import options_of
from solver.table.way_words import way_cells
from solver.text.decimals import EXACT, total
from solver.text.names import distinct, fold

Rows = Iterator[Sequence[Cell]]


def portfolio_rows(export: Export) -> Rows:
    """One row a portfolio."""
    if export.scope == "shortlist":
        yield from shortlist_rows(export)
        return
    lists = _lists(export)
    yield distinct([*(axis.name for axis in export.space.axes), *lists], "")
    shown = [amounts_in(export.table, column) for column in export.result.axis_columns]
    for totals, chosen in export.listed(EXACT.scaleb):
        amounts = (show(value) for show, value in zip(shown, totals, strict=False))
        taken = export.table.ways.taken(chosen)
        yield [*amounts, *("; ".join(words[taken]) for words in lists.values())]


def _lists(export: Export) -> dict[str, np.ndarray]:
    """By title, the lists that a portfolio's row holds: what each says of every way."""
    table, owner = export.table, export.table.ways.owner
    lists = {"projects": np.array(export.result.front.problem.items, object)[owner]}
    if export.has_ids:
        lists["ids"] = np.array([table.ids[row.id] for row in export.result.rows], object)[owner]
    cells = [way_cells(table, item) for item in range(len(owner))]
    return lists | {f"{title.lower()}s": np.array([each[title] for each in cells], object) for title in cells[0]}


def shortlist_rows(export: Export) -> Rows:
    axes, table = (axis.name for axis in export.space.axes), export.table
    by_way = _lists(export)
    yield distinct(["portfolio", *axes, "chosen", "standing", "note", *by_way], "")
    shown = [amounts_in(table, column) for column in export.result.axis_columns]
    for entry in export.decision.shortlist:
        judgement = export.judgement(entry.funding)
        amounts = (show(value) for show, value in zip(shown, export.space.decimals(judgement.steps), strict=True))
        lists = ["; ".join(map(export.decision.name_of, entry.funding))]
        if export.has_ids:
            lists.append("; ".join(table.ids.get(row, "") for row in entry.funding))
        taken = table.ways.taken(export.result.chosen(entry.funding))
        lists += ("; ".join(words[taken]) for words in list(by_way.values())[len(lists) :])
        yield [entry.name, *amounts, "yes" if entry.chosen else "no", str(judgement), entry.note, *lists]


def chosen_rows(export: Export, with_means: bool = False) -> Rows:
    """Each project of the choice with all its columns, and then their totals."""
    table = export.table
    items = export.result.projects_in(export.chosen)
    columns = [project_column(export, column.id, items, as_funded=True) for column in table.columns]
    if table.name_column is None:
        columns.insert(0, name_column(export, items))
    columns += (*option_columns(export, items), *way_columns(export, items))
    rows = list(zip(*columns, strict=True))
    yield from rows if with_means and has_means(rows[-1]) else rows[:-1]


def name_column(export: Export, items: list[int]) -> list[Cell]:
    """As `project_column`."""
    table, names = export.table, export.result.front.problem.items
    title = "project" if table.name_column is None else table.column(table.name_column).name
    return [title, *(names[item] for item in items), "Total", "Mean"]


def project_column(export: Export, column: int, items: list[int], as_funded: bool = False) -> list[Cell]:
    """The title, the items' cells, their total and their mean. Only a column in the problem has the last two.

    `as_funded` gives the numbers of the choice's projects at their start and level, in place of those asked for.
    """
    export.watch(0)
    table = export.table
    if column == table.name_column:
        return name_column(export, items)
    every = cells_of(table, column)
    cells = [table.column(column).name, *(every[table.row_at[export.result.rows[item].id]] for item in items)]
    if column not in table.number_columns:
        return [*cells, "", ""]
    values, ways = table.values(column), table.ways
    if as_funded and ways.extras:
        values, show = list(values), amounts_in(table, column, *set(ways.totals(column)))
        for at, item in enumerate(_taken(export, items), 1):
            if ways.way[item].terms != AS_ASKED.terms:
                values[items[at - 1]] = ways.totals(column)[item]
                cells[at] = show(ways.totals(column)[item])
    amount = total(values[item] for item in items)
    if as_funded and isinstance(table.column(column).kind, ChangeCount):
        amount = ways.total(column, export.chosen)
    return [*cells, amounts_in(table, column)(amount), mean_in(table, column, amount, len(items))]


def key_columns(export: Export, items: list[int]) -> list[list[Cell]]:
    """As `project_column`: those that say which project a row is about."""
    table, columns = export.table, [name_column(export, items)]
    if table.id_column is not None and export.has_ids:
        ids = (table.ids[export.result.rows[item].id] for item in items)
        columns.insert(0, [table.column(table.id_column).name, *ids, "", ""])
    if export.described_by is not None:
        columns.append(project_column(export, export.described_by, items))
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


def way_columns(export: Export, items: list[int]) -> list[list[Cell]]:
    """As `project_column`: the fund, start and level of each of the choice's projects, as far as the table has them."""
    cells = [way_cells(export.table, item) for item in _taken(export, items)]
    return [
        [_free_title(export, title), *(each[title] for each in cells), "", ""] for title in way_cells(export.table, 0)
    ]


def _taken(export: Export, items: list[int]) -> list[int]:
    ways = export.table.ways
    way_of = {int(ways.owner[item]): item for item in ways.taken(export.chosen).tolist()}
    return [way_of[project] for project in items]


def has_means(row: Sequence[Cell]) -> bool:
    return not all(isinstance(cell, str) for cell in row)


def table_rows(export: Export) -> Rows:
    """Every row and typed column in the table's order, then the combined columns, and whether the choice funds it."""
    table, funded = export.table, set(export.result.funding_of(export.chosen))
    columns: list[list[Cell]] = []
    for column in sorted(table.columns, key=lambda column: column.kind.calculated):
        export.watch(0)
        columns.append([column.name, *cells_of(table, column.id)])
    columns.append([_free_title(export, "Funded"), *("yes" if row.id in funded else "no" for row in table.rows)])
    items = export.result.projects_in(export.chosen)
    for title, *cells in way_columns(export, items):
        by_row = {export.result.rows[item].id: cell for item, cell in zip(items, cells, strict=False)}
        columns.append([title, *(by_row.get(row.id, "") for row in table.rows)])
    yield from zip(*columns, strict=True)


def _free_title(export: Export, title: str) -> str:
    taken = {fold(column.name) for column in export.table.columns}
    while fold(title) in taken:
        title += " (chosen)"
    return title
