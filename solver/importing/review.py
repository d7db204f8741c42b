"""Says what was left out of a table, and what in it looks wrong."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from functools import partial

import numpy as np

from solver.importing.columns import doubts
from solver.importing.detecting import HIDDEN, OVERRULED, STRUCK, Detected
from solver.importing.formats.books.sheet import UNCALCULATED, is_error
from solver.importing.layout import row_kinds
from solver.importing.notation import is_formula
from solver.importing.notices import Notice, rows_named
from solver.table.building import Fault, describe_fault
from solver.table.columns import Numbers, quoted
from solver.table.table import Table
from solver.text.decimals import total
from solver.text.names import listing
from solver.text.numbers import currency_of

_FAR = 20
_ONLY_DIGITS = re.compile(r"[-0-9., ]*")
_RECALCULATE = "The workbook must be recalculated and saved: open it in your spreadsheet, and save it."


def row_notices(detected: Detected, table: Table) -> Iterator[Notice]:
    groups: dict[row_kinds.Verdict, dict[int, str]] = {}
    for row, verdict in detected.verdicts.items():
        if verdict.reason and verdict.reason != OVERRULED:
            groups.setdefault(verdict, {})[detected.grid.line(row)] = detected.label(row, table.name_column)
    for verdict, labels in groups.items():
        rows, first = rows_named(labels, most=8 if verdict.doubtful or len(labels) < 20 else 3), next(iter(labels))
        notice = partial(Notice, line=first, warning=verdict.doubtful)
        keep, drop = f"If it is a project, add --keep-row {first:d}.", f"If it is no project, add --skip-row {first:d}."
        if verdict.reason in (HIDDEN, STRUCK) and verdict.fate == "project":
            cures = "Add --hidden skip to leave them out.", "Untick them to leave them out."
            if detected.plan.hidden is None:
                yield notice(f"Kept {rows_named(labels, most=20)}: {verdict.reason}.", *cures)
        elif verdict.fate == "project":
            yield notice(f"Kept {rows}: {verdict.reason}.", drop, "Untick what is no project.")
        elif verdict.fate == "off":
            yield notice(
                f"Switched off {rows}: {verdict.reason}.", *(keep, "Tick what is a project.") * verdict.doubtful
            )
        elif verdict in (row_kinds.HEADING, row_kinds.GROUP_TOTAL) and len(detected.shaped.own) > len(detected.sources):
            section = table.columns[len(detected.sources)].name
            yield notice(f'Left out {rows}: {verdict.reason}. The column "{section}" holds it.', keep)
        else:
            yield notice(f"Left out {rows}: {verdict.reason}.", keep * (verdict != row_kinds.EMPTY))
    yield from _sheet_notices(detected, table)


def _sheet_notices(detected: Detected, table: Table) -> Iterator[Notice]:
    grid = detected.grid
    used = {detected.sources[column]: column for column in table.number_columns if column in detected.sources}
    if hidden := [f'"{table.column(column).name}"' for at, column in used.items() if at in grid.hidden_columns]:
        yield Notice(f"The sheet hides {listing(hidden, most=5)}, which is in use here.", warning=True)
    raw = [each for each in table.columns if UNCALCULATED in table.texts(each.id)] if grid.formats else []
    if unused := [f'"{column.name}"' for column in raw if column.id not in used.values()]:
        yield Notice(f"The formulas in {listing(unused, most=5)} were never calculated. {_RECALCULATE}", warning=True)
    names = detected.sources.get(-1 if table.name_column is None else table.name_column)
    trimmed = ((row, at) for row, at in grid.trimmed if row in detected.verdicts and (at in used or at == names))
    if cells := {grid.line(row): grid.cell(row, at) for row, at in trimmed}:
        yield Notice(f"A raised footnote mark or struck-out part is not read in {rows_named(cells)}.", line=min(cells))
    merged = (merge for merge in grid.merges if merge[1] in used and merge[0] in detected.verdicts)
    if shared := [f"{top}–{bottom}" for top, _, bottom, _ in merged if bottom > top]:
        yield Notice(
            f"Rows {listing(shared, most=5)}: a merged number counts in full for each of its rows.", warning=True
        )


def value_warnings(table: Table) -> Iterator[Notice]:
    """For the columns in use."""
    if table.name_column is not None:
        names = zip(table.rows, table.texts(table.name_column), strict=True)
        if broken := {row.line: name for row, name in names if row.line and row.enabled and name and is_error(name)}:
            yield Notice(f"The name is an error in {rows_named(broken)}.", warning=True, line=min(broken))
    yield from _shared_ids(table)
    yield from (*doubts.repeated_rows(table), *doubts.mixed_currencies(table), *doubts.group_warnings(table))
    active = table.item_at
    for column in table.number_columns:
        if table.column(column).kind == Numbers():
            cells = zip(table.row_at, table.readings(column), strict=True)
            values = {row: value for row, value in cells if value and not isinstance(value, str) and row in active}
            if odd := _odd_unit(table, column, values) or _odd_size(table, column, values):
                rows, remark = odd
                row = table.rows[table.row_at[rows[0]]]
                place = f"Row {row.line} ({table.label(row.id)})" if row.line else table.label(row.id)
                text = quoted(row.cells[table.column_at[column]])
                more = f" Check {listing([table.label(r) for r in rows[1:]], most=3)} too." * (len(rows) > 1)
                yield Notice(
                    f'{place}, column "{table.column(column).name}": {text} {remark}.{more}',
                    warning=True,
                    line=row.line,
                )


def _shared_ids(table: Table) -> Iterator[Notice]:
    """The options or phases of one project may well share its id."""
    column = table.id_column
    if column is None or any(column in rule.used_columns for rule in table.active_rules):
        return
    if shared := [(text, items) for text, items in table.groups(column).items() if len(items) > 1]:
        text, items = shared[0]
        rows = [table.active_rows[item] for item in items]
        sharing = listing([table.names[row.id] for row in rows], most=3)
        more = f" Check {listing([quoted(other) for other, _ in shared[1:]], most=3)} too." * (len(shared) > 1)
        yield Notice(
            f'Column "{table.column(column).name}": {sharing} share the id {quoted(text)}, so a rule or a reload '
            f"cannot tell them apart by it. Give each its own.{more}",
            warning=True,
            line=rows[0].line,
        )


def budget_warnings(table: Table) -> Iterator[Notice]:
    budget, costs = table.budget_amount, table.values(table.cost_column)
    if (
        table.cost_column is None
        or budget is None
        or any(isinstance(r, str) for r in table.readings(table.cost_column))
    ):
        return
    if costs and budget >= (everything := total(cost for cost in costs if cost > 0)):
        show = table.unit(table.cost_column).show
        text = f"The budget, {show(budget)}, covers every project: together they cost {show(everything)}."
        yield Notice(f"{text} Check the cost column and its unit.", warning=True)


def _odd_unit(table: Table, column: int, values: dict[int, Decimal]) -> tuple[list[int], str] | None:
    if _ONLY_DIGITS.fullmatch("".join(table.texts(column))):
        return None
    texts = dict(zip(table.row_at, table.texts(column), strict=True))
    percent = [row for row in values if "%" in texts[row]]
    if 0 < len(percent) < len(values):
        bare = [row for row in values if "%" not in texts[row]]
        if len(bare) <= len(percent):
            return bare, f"has no percent sign, unlike the others, so it counts as {values[bare[0]] * 100:,f}%"
        return percent, f"has a percent sign, unlike the others, so it counts as {values[percent[0]]:f}"
    signs = {row: sign for row in values if not texts[row].isdigit() and (sign := doubts.currency_key(texts[row]))}
    if len(counts := Counter(signs.values())) > 1:
        usual = counts.most_common(1)[0][0]
        shown = next(currency_of(texts[row]) for row, sign in signs.items() if sign == usual)
        remark = f"is in another currency than {shown}, and its number is used without converting it"
        return [row for row, sign in signs.items() if sign != usual], remark
    return None


def _odd_size(table: Table, column: int, values: dict[int, Decimal]) -> tuple[list[int], str] | None:
    """A few values that a wide gap parts from all the others."""
    if len(values) < 4:
        return None
    rows, sizes = list(values), np.abs(np.fromiter(map(float, values.values()), float))
    order, is_cost = np.argsort(sizes, kind="stable"), column == table.cost_column
    gaps, most = sizes[order[1:]] / sizes[order[:-1]], len(sizes) // 10 + 1
    for few in np.flatnonzero(gaps[::-1][:most] > _FAR)[:1] + 1:
        return [rows[at] for at in order[-few:][::-1]], "is far above the rest of its column"
    for few in np.flatnonzero(is_cost & (gaps[:most] > 5 * _FAR))[:1] + 1:
        return [rows[at] for at in order[:few]], "is far below the rest of its column"
    negative = [row for row in values if values[row] < 0] if is_cost else []
    return (negative, "is a negative cost, which adds to the budget") if negative else None


def fault_notice(table: Table, fault: Fault) -> Notice:
    text = describe_fault(table, fault, by_line=True)
    if is_formula(fault.row.cells[table.column_at[fault.column]]):
        cause = describe_fault(table, replace(fault, reason="its formula was never calculated"), by_line=True)
        return Notice(f"{cause} {_RECALCULATE}")
    if fault.missing:
        return Notice(text, "Fill it in, or use --blank zero or --blank skip.")
    if fault.ambiguous:
        return Notice(text, "Say which with --decimal point or --decimal comma.", "Say which with Decimal mark, above.")
    return Notice(text, "Correct the cell.")
