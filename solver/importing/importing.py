"""From the sheets of a file to a project whose columns have no roles yet."""

from collections import Counter
from dataclasses import dataclass
from decimal import Decimal

from solver import names
from solver.errors import InputError
from solver.importing.layout import Outline, Table
from solver.importing.source import Sheet, Source, StoredNumber
from solver.project.cells import Mark, evidence, is_ambiguous, is_number, write_cell
from solver.project.table import Column, Project, Row


@dataclass(frozen=True)
class Imported:
    project: Project
    sheet: str
    header_row: int
    header_rows: tuple[int, ...]  # of all tables found in the sheet
    notices: tuple[str, ...]


def import_table(
    source: Source, sheet: str | None = None, header_row: int | None = None, decimal: Mark | None = None
) -> Imported:
    """What is not given is guessed."""
    outline = _outline(source.sheets, sheet)
    found = outline.sheet
    if not found.rows:
        raise InputError(f"The {'sheet' if found.name else 'file'} is empty. Put one project on each row.")
    row = outline.likely_header_row() if header_row is None else header_row
    table = outline.table(row)
    notices = list(table.notices)
    if sheet is None and len(source.sheets) > 1:
        others = names.listing([f'"{other.name}"' for other in source.sheets if other is not found], most=8)
        notices.insert(0, f'Read the sheet "{found.name}", not {others}.')
    marks, usual = _decide_marks(table, found, decimal, notices)
    project = Project(
        columns=tuple(Column(at, name, mark) for at, (name, mark) in enumerate(zip(table.headers, marks, strict=True))),
        rows=tuple(
            Row(position, tuple(map(_as_typed, cells, marks)), line=line)
            for position, (line, cells) in enumerate(table.rows.items())
        ),
        decimal=usual,
    )
    return Imported(project, found.name, row, tuple(outline.header_rows), tuple(notices))


def _outline(sheets: tuple[Sheet, ...], name: str | None) -> Outline:
    if not sheets:
        raise InputError("The workbook has no sheet with cells. Choose another file.")
    if name is not None and sheets[0].name:
        sheets = (sheets[names.find(name, [sheet.name for sheet in sheets], "sheet")],)
    outlines = [Outline(sheet) for sheet in sheets]
    best = max(outlines, key=Outline.promise) if len(outlines) > 1 else outlines[0]
    for sheet in sheets:
        # The sheet that is too large may well be the one meant, so no other is read in its place unasked.
        if sheet.refusal:
            other = " Or name another sheet (--sheet)." if len(sheets) > 1 else ""
            raise InputError(f'Sheet "{sheet.name}": {sheet.refusal}{other}')
    return best


def _decide_marks(table: Table, sheet: Sheet, given: Mark | None, notices: list[str]) -> tuple[list[Mark | None], Mark]:
    """Each column's decimal mark, from its own numbers or else the file's, and the file's usual mark."""
    if given is not None:
        return [given] * len(table.headers), given
    columns = [
        [cell for cell in cells if cell and not isinstance(cell, StoredNumber)]
        for cells in zip(*table.rows.values(), strict=True)
    ]
    votes = [evidence(cells) if sum(map(is_number, cells)) > len(cells) / 2 else Counter() for cells in columns]
    own = [next((mark for mark, _ in vote.most_common(1)), None) for vote in votes]
    shown = {mark for mark in own if mark is not None}
    usual: Mark = "comma" if shown == {"comma"} else "point"
    marks: list[Mark | None] = []
    for header, cells, mark in zip(table.headers, columns, own, strict=True):
        doubtful = next(filter(is_ambiguous, cells), None)
        if mark is not None or doubtful is None or len(shown) == 1:
            marks.append(mark or usual)
        elif sheet.delimiter == "," and not shown:
            marks.append("point")
            notices.append(
                f'Column "{header}": read "{doubtful}" with a decimal point, as is usual between commas. '
                "If that is wrong, set the decimal mark (--decimal comma)."
            )
        else:
            marks.append(None)
    return marks, usual


def _as_typed(cell: str, mark: Mark | None) -> str:
    if not isinstance(cell, StoredNumber):
        return cell
    text = write_cell(Decimal(cell), mark)
    # A further zero keeps a stored 1.234 beyond doubt in a column whose typed numbers are not.
    return f"{text}0" if mark is None and is_ambiguous(text) else text
