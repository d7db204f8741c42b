"""The lists of projects, each with its reason."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

import numpy as np

from solver.choice.explaining import holding_counts
from solver.exporting.blocks import Block, Cell, TableBlock, Text, text_of
from solver.exporting.export import Export
from solver.exporting.rows import has_means, key_columns, option_columns, project_column, way_columns
from solver.exporting.sections.searches import Found
from solver.table.edits import locks_of
from solver.table.summaries import options_of
from solver.text.amounts import whole_percent
from solver.text.names import counted
from solver.text.shortening import Shortener

_LABEL_LETTERS = 80


def project_label(export: Export, project: int) -> str:
    """On about one line: its id and name, and what it is if the name is a mere code."""
    table, label = export.table, export.result.labels[project]
    if export.described_by is not None:
        label += (
            f" {table.rows[table.row_at[export.result.rows[project].id]].cells[table.column_at[export.described_by]]}"
        )
    return Shortener(()).shorten(" ".join(label.split()), _LABEL_LETTERS)


def paid_in(export: Export, chosen: np.ndarray) -> dict[int, Decimal]:
    """By project, its cost at the start and level that the plan gives it."""
    ways = export.table.ways
    costs = ways.totals(export.table.cost_column)
    return {int(ways.owner[item]): costs[item] for item in ways.taken(chosen).tolist()}


def funded(export: Export, found: Found, columns: Sequence[int]) -> Iterator[Block]:
    projects = export.result.projects_in(export.chosen)
    if not projects:
        yield Text("No project is funded.")
        return
    keys = key_columns(export, projects)
    cells = [*keys, *option_columns(export, projects), *way_columns(export, projects)]
    cells += (project_column(export, column, projects, as_funded=True) for column in columns)
    if places := _places(found, -1):
        cells.append(["Cut list", *(places.get(project, "") for project in projects), "", ""])
    header, *rows = zip(*cells, ["Why", *_why_funded(export, projects), "", ""], strict=True)
    totals = 2 if has_means(rows[-1]) else 1
    if len(export.space) > 1:
        about = (
            f"The more of the {len(export.space):,} plans compared fund a project, the less it depends on priorities."
        )
        yield Text(about, "small", leads_in=True)
    yield TableBlock(list(map(text_of, header)), rows[: len(projects) + totals], len(keys), totals, of_projects=True)


def _why_funded(export: Export, projects: list[int]) -> Iterator[str]:
    entry, count, locks = export.entry, len(export.space), locks_of(export.table)
    assert entry is not None
    holders = holding_counts(export.space, np.ones(count, np.bool_)).tolist()
    ticked = {tick.row for tick in entry.ticks if tick.funded}
    for project in projects:
        row = export.result.rows[project].id
        if locks.get(row) == "include":
            yield "Locked in"
        elif entry.origin is not None and row not in entry.origin:
            yield "Added by hand" if row in ticked else "Added in adjusting"
        elif row in ticked:
            yield "Set by hand"
        elif not holders[project]:
            yield "In no plan compared"
        elif count == 1:
            yield "In the best plan"
        else:
            yield (
                "In all plans"
                if holders[project] == count
                else f"In {whole_percent(holders[project] / count)} of plans"
            )


def unfunded(export: Export, found: Found, columns: Sequence[int]) -> Iterator[Block]:
    """Of the columns, it keeps the cost and what describes a project, to leave room for the reason."""
    table, result, entry = export.table, export.result, export.entry
    assert entry is not None
    if (reasons := found.reasons) is None:
        return
    options, chosen = options_of(table), result.funding_of(export.chosen)
    settled = {row for own in chosen.keys() & options.keys() for row in options[own].rows}
    if projects := [project for project in reasons if result.rows[project].id not in settled]:
        keys = key_columns(export, projects)
        kept = [column for column in columns if column == table.cost_column or column not in table.number_columns]
        cells = [column[:-2] for column in (*keys, *(project_column(export, column, projects) for column in kept))]
        if places := _places(found, 1):
            cells.append(["Reserve list", *(places.get(project, "") for project in projects)])
        dropped = {result.item_at.get(tick.row) for tick in entry.ticks if not tick.funded}
        why: list[Cell] = ["Why not", *("Dropped by hand. " * (each in dropped) + reasons[each] for each in projects)]
        header, *rows = zip(*cells, why, strict=True)
        yield TableBlock(list(map(text_of, header)), rows, len(keys), of_projects=True)
    if len(projects) < len(reasons):
        yield Text(f"Not listed: {counted(len(reasons) - len(projects), 'other option')} of the funded projects.")
    if off := [table.label(row.id) for row in table.rows if not row.enabled]:
        yield Text(f"Switched off, and so not considered: {'; '.join(off)}.")


def _places(found: Found, side: int) -> dict[int, int]:
    """By project, on the reserve list (side 1) or the cut list (-1)."""
    listed = () if found.lists is None else (each for _, moved in found.lists.listed(side) for each in moved)
    return {project: place for place, project in enumerate(listed, 1)}
