"""Reads a newer version of a project's table the way the first was read."""

from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path, PureWindowsPath

from solver.errors import InputError
from solver.importing import review
from solver.importing.detecting import Detected, detect
from solver.importing.formats.source import Source
from solver.importing.formats.sources import open_source
from solver.importing.layout.outline import outline_of
from solver.importing.notices import Notice
from solver.importing.reload.matching import match_columns
from solver.table.origin import Origin, Plan
from solver.table.table import Table
from solver.text.names import fold


@dataclass(frozen=True)
class Update:
    table: Table
    path: str
    plan: Plan
    notices: tuple[Notice, ...]


def plan_of(table: Table) -> Plan:
    return Plan() if table.origin is None else table.origin.plan


def source_path(table: Table, saved_as: Path | None) -> Path | None:
    """Where the table came from, or a file of that name beside the project, if the two were moved together."""
    if table.origin is None or not table.origin.path:
        return None
    paths = [Path(table.origin.path)]
    if saved_as is not None:
        paths.append(saved_as.parent / PureWindowsPath(table.origin.path).name)
    return next((path for path in paths if path.is_file()), None)


def has_headers(table: Table, text: str) -> bool:
    """Whether pasted text is a table under two or more of the project's headers."""
    known = {fold(column.name) for column in table.columns}
    known.update(map(fold, table.origin.headers if table.origin else ()))
    head = [line.split("\t") for line in text[:100_000].splitlines() if line.strip()][:6]
    rows = ({fold(cell.strip('"')) for cell in cells} for cells in head[:-1])
    return bool(table.rows) and any(len(known & cells) > 1 for cells in rows)


def open_newer(path: Path, plan: Plan) -> Source:
    """The encoding that was chosen once counts only if this file leaves it in doubt too."""
    source = open_source(path, None, plan.votes_by)
    return open_source(path, plan.encoding, plan.votes_by) if source.encodings and plan.encoding else source


def read_update(table: Table, source: Source, plan: Plan, insist: bool = False) -> Update:
    """The table that has most of the project's columns. It may have moved, unless we `insist` on the plan."""
    if source.decision is not None:
        return Update(source.decision.table, source.path, plan, source.notices)
    if not source.path and not insist:
        plan = _for_pasted(plan, source)
    found = detect(source, plan) if insist else _best_table(table, source, plan)
    named = {own: new for new, own in match_columns(table, found.table).items()}
    fresh = replace(found.table, name_column=None if table.name_column is None else named.get(table.name_column))
    notices = (*source.notices, *found.notices, *review.row_notices(found, fresh))
    return Update(fresh, source.path, found.settled, notices)


def _for_pasted(plan: Plan, source: Source) -> Plan:
    """A pasted table may be a part of the file's, or of the one here. It is shaped only by columns that it has."""
    titles = {fold(cell) for cells in islice(source.grids[0].rows.values(), 10) for cell in cells}
    where = tuple(text for text in plan.where if any(fold(text).startswith(title) for title in titles - {""}))
    fill_down = tuple(title for title in plan.fill_down if fold(title) in titles)
    return replace(plan, sheets=(), joins=(), where=where, fill_down=fill_down)


def _best_table(table: Table, source: Source, plan: Plan) -> Detected:
    anywhere = replace(plan, sheet=None, header_row=None, header_rows=None)
    plans = [plan, replace(anywhere, sheet=plan.sheet), anywhere]
    for outline in () if plan.sheets else map(outline_of, source.grids):
        plans += [replace(anywhere, sheet=outline.grid.name, header_row=row) for row in outline.header_rows[:5]]
    wanted = len(table.origin.columns if table.origin else table.columns)
    best, most = None, -1
    for each in dict.fromkeys(plans):
        with suppress(InputError):
            found = detect(source, each)
            if (count := len(match_columns(table, found.table))) > most:
                best, most = found, count
        if most >= wanted:
            break
    return best or detect(source, anywhere)


def with_origin(table: Table, fresh: Table, path: str, plan: Plan) -> Table:
    """`table` is the project as its file has it."""
    origin = Origin(
        path,
        plan,
        columns=tuple(fresh.column_at),
        headers=tuple(column.name for column in fresh.columns),
        rows=tuple(fresh.row_at),
        cells=tuple(row.cells for row in fresh.rows),
        off=tuple(row.id for row in fresh.rows if not row.enabled),
    )
    return replace(table, origin=origin)
