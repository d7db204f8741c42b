"""Picks the sheet, and the table in it."""

from solver.errors import InputError
from solver.importing.formats.source import LONG, Source, too_many
from solver.importing.layout.outline import MOST_JUDGED, Outline, Place, outline_of
from solver.importing.notices import CurableError, Notice, rows_named
from solver.sizes import MAX_ROWS
from solver.table.origin import Plan
from solver.text import names


def pick_sheet(source: Source, name: str | None, notices: list[Notice]) -> Outline:
    grids = source.grids
    if name is not None and grids[0].name:
        outlines = [outline_of(grids[names.find(name, [grid.name for grid in grids], "sheet")])]
    else:
        outlines = list(map(outline_of, grids))
    best = max(outlines, key=_promise) if len(outlines) > 1 else outlines[0]
    grid = best.grid
    cures = ("Name another sheet with --sheet.", "Choose another Sheet above.") if len(grids) > 1 else ()
    if grid.refusal:
        raise CurableError(f'Sheet "{grid.name}": {too_many(grid.refusal, source.limits)}', *cures)
    if not grid.rows:
        raise CurableError(f"The {'sheet' if grid.name else 'file'} is empty. Put one project on each row.", *cures)
    if len(outlines) > 1:
        others = [
            f'"{other.name}"' + " (too large to read)" * bool(other.refusal) for other in grids if other is not grid
        ]
        notices.append(Notice(f'Read the sheet "{grid.name}", not {names.listing(others, most=8)}.'))
    return best


def _promise(outline: Outline) -> tuple[bool, bool, int]:
    """A sheet that is too large is passed over unless it is plainly the one meant."""
    usable, named, costed, varied = outline.promise()
    if outline.grid.refusal or len(outline.grid.rows) > MOST_JUDGED:
        return usable, named, 10**9 if costed else 0
    return usable, named, varied * (3 if costed else 1)


def pick_table(outline: Outline, plan: Plan, notices: list[Notice]) -> Place:
    place = outline.likely_place()
    likely = min(place.header, default=0)
    if plan.header_row and plan.header_row not in outline.shapes:
        raise InputError(f"Row {plan.header_row} is empty, so it cannot be the header. Try row {likely}.")
    if plan.header_row is not None or plan.header_rows is not None:
        place = outline.place(likely if plan.header_row is None else plan.header_row, plan.header_rows)
    if not place.rows:
        raise InputError("There are no projects. Put one on each row, with its cost and scores, under a header.")
    if len(place.rows) > MAX_ROWS:
        raise too_many("rows", LONG)
    if passed := outline.grid.passed_over:
        notices.append(
            Notice(f"Passed over {names.counted(passed, 'row')} with no more than a label or idle formulas.")
        )
    if not place.header:
        notices.append(Notice("There is no header row, so the columns are numbered."))
    if others := [row for row in outline.header_rows if row not in place.header and row not in place.rows]:
        where = rows_named(dict.fromkeys(others, ""))
        alike = plan.header_row is None and any(outline.shares_titles(row, place.header) for row in others)
        doubt = " If it continues this one, give both the same header." * alike
        text = f"Another table has its header in {where}. It is not read.{doubt}"
        notices.append(Notice(text, "--header-row picks it.", warning=alike))
    return place
