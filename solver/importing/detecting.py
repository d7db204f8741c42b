"""From a source and what is settled about it to the detected plan, and the table that it gives."""

from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property
from weakref import WeakKeyDictionary

from solver.errors import InputError
from solver.importing.columns.making import Draft, finish_columns
from solver.importing.formats.grid import Cells, Grid, letters
from solver.importing.formats.source import Source, too_many_columns, too_many_rows
from solver.importing.layout import headers, row_kinds
from solver.importing.layout.outline import Outline, Place
from solver.importing.layout.picking import pick_sheet, pick_table
from solver.importing.layout.row_kinds import Verdict
from solver.importing.notices import Notice
from solver.sizes import MAX_COLUMNS, MAX_ITEMS
from solver.table.origin import Fate, Plan, Ruling
from solver.table.table import Row, Table
from solver.text import names

HIDDEN = "hidden in the sheet"
OVERRULED = "as you said"
_SECTION = "Section"
_Judged = tuple[dict[int, Cells], set[int], dict[int, Verdict]]
# Kept while a source is open, so that reversing one verdict in the window is quick.
_JUDGED: WeakKeyDictionary[Outline, dict[Place, _Judged]] = WeakKeyDictionary()


@dataclass(frozen=True, eq=False)
class Detected:
    outline: Outline
    plan: Plan  # as it was given
    place: Place
    verdicts: dict[int, Verdict]  # for each row under the header
    sources: dict[int, int]  # the grid's column for each column id that has one
    table: Table  # whose columns have no roles yet
    notices: tuple[Notice, ...]

    @property
    def grid(self) -> Grid:
        return self.outline.grid

    @property
    def settled(self) -> Plan:
        """The plan, with the sheet and the header that were found."""
        return replace(self.plan, sheet=self.grid.name or None, header_row=min(self.place.header, default=0))

    @property
    def hidden_columns(self) -> set[int]:
        return {column for column, source in self.sources.items() if source in self.grid.hidden_columns}

    def label(self, row: int, name_column: int | None = None) -> str:
        """What a row is called: its name, or else its first words."""
        name = self.grid.cell(row, self.sources[name_column]) if name_column in self.sources else ""
        return name or self.grid.cell(row, min(self.outline.shapes[row].words, default=len(self.grid.rows[row])))

    @cached_property
    def _keys(self) -> dict[int, str]:
        return _row_keys(self.outline, self.place)

    def overruled(self, fates: dict[int, Fate]) -> Plan:
        """The plan with these rows' fates decided."""
        for row in fates.keys() - self.verdicts.keys():
            raise InputError(
                f"Row {row} is not in the table, whose rows are {self.place.rows[0]} to {self.place.rows[-1]}."
            )
        rulings = {each.label: each.fate for each in self.plan.rulings} | {self._keys[r]: f for r, f in fates.items()}
        return replace(self.plan, rulings=tuple(Ruling(*pair) for pair in rulings.items()))


def detect(source: Source, plan: Plan) -> Detected:
    notices: list[Notice] = []
    outline = pick_sheet(source, plan.sheet, notices)
    grid = outline.grid
    place = pick_table(outline, plan, notices)
    known = _JUDGED.setdefault(outline, {})
    if place not in known:
        known[place] = _judged(outline, place)
    body, side, judged = known[place]
    found = _with_rulings(outline, place, judged, plan)
    rows = {row: body[row] for row, verdict in found.items() if verdict.fate != "out"}
    if len(rows) > MAX_ITEMS:
        raise too_many_rows()
    titles = headers.titles_of(outline, place, joined=plan.header_rows is not None)
    headers.check_overflow(grid, titles, place, rows, side)
    if headers.lacks_first_title(outline, place):
        notices.append(Notice("The header is one cell short, so the first column is taken as the rows' names."))
    if side:
        where = names.listing([letters(column) for column in sorted(side)], most=5)
        notices.append(Notice(f"Left out the notes beside the table, in column{'s' * (len(side) > 1)} {where}."))

    drafts = _drafts(grid, titles, rows, side, found)
    sources = dict(enumerate(drafts))
    ordered = [*drafts.values(), *_sections(outline, found)]
    if len(ordered) > MAX_COLUMNS:
        raise too_many_columns()
    for draft, title in zip(ordered, names.distinct([draft.title for draft in ordered], "Column"), strict=True):
        draft.title = title
    columns, usual = finish_columns(ordered, plan, grid.delimiter, notices)
    cells = zip(*(draft.texts for draft in ordered), strict=True)
    block = (
        Row(at, texts, found[row].fate == "project", row)
        for at, (row, texts) in enumerate(zip(rows, cells, strict=False))
    )
    table = Table(tuple(columns), tuple(block), decimal=usual)
    return Detected(outline, plan, place, found, sources, table, tuple(notices))


def _judged(outline: Outline, place: Place) -> _Judged:
    """The rows, the columns of notes beside them, and the verdicts."""
    grid = outline.grid
    body = {row: grid.rows[row] for row in place.rows}
    # A cell that is merged downwards belongs to each of its rows.
    for top, left, bottom, _ in grid.merges:
        for row in range(top + 1, min(bottom, place.rows[-1]) + 1) if top in body else ():
            if row in body:
                cells = body[row] + ("",) * (left - len(body[row]))
                body[row] = (*cells[:left], grid.cell(top, left), *cells[left + 1 :])
    side = headers.side_columns(outline, place)
    return body, side, row_kinds.judge_rows(outline, place, body, side)


def _with_rulings(outline: Outline, place: Place, judged: dict[int, Verdict], plan: Plan) -> dict[int, Verdict]:
    found = dict(judged)
    for row in found.keys() & set(outline.grid.hidden_rows):
        if found[row].fate == "project":
            found[row] = Verdict("off" if plan.hidden == "skip" else "project", HIDDEN, doubtful=plan.hidden is None)
    if rulings := {ruling.label: ruling.fate for ruling in plan.rulings}:
        for row, key in _row_keys(outline, place).items():
            if key in rulings and Verdict(rulings[key]) != found[row]:
                found[row] = Verdict(rulings[key], OVERRULED)
    return found


def _row_keys(outline: Outline, place: Place) -> dict[int, str]:
    """What knows a row in a newer version of the file too: its first words, and which of their kind it is."""
    seen: Counter[str] = Counter()
    keys = {}
    for row in place.rows:
        shape = outline.shapes[row]
        text = names.fold(" ".join(outline.grid.cell(row, c)[:80] for c in sorted(shape.words or shape.filled)[:2]))
        seen[text] += 1
        keys[row] = f"{text} #{seen[text]}"
    return keys


def _drafts(
    grid: Grid, titles: dict[int, str], rows: dict[int, Cells], side: set[int], found: dict[int, Verdict]
) -> dict[int, Draft]:
    """By the grid's column, for those with a title or any content."""
    units = next((row for row, verdict in found.items() if verdict == row_kinds.UNITS), 0)
    texts = _by_column(list(rows.values()), grid.columns)
    formats = _by_column([grid.formats.get(row, ()) for row in rows], grid.columns) if grid.formats else {}
    for top, left, bottom, _ in grid.merges:
        if bottom > top and (code := grid.format(top, left)):
            formats[left] = tuple(
                code if top <= row <= bottom else own for row, own in zip(rows, formats[left], strict=True)
            )
    return {
        column: Draft(titles.get(column, ""), texts[column], formats.get(column, ()), grid.cell(units, column))
        for column in grid.columns
        if column not in side and (titles.get(column) or any(texts[column]))
    }


def _by_column(rows: list[Cells], columns: list[int]) -> dict[int, Cells]:
    if len(columns) <= columns[-1] - MAX_COLUMNS or not rows:  # a stray cell far to the right
        return {column: tuple(row[column] if column < len(row) else "" for row in rows) for column in columns}
    width = columns[-1] + 1
    return dict(enumerate(zip(*(row[:width] + ("",) * (width - len(row)) for row in rows), strict=True)))


def _sections(outline: Outline, found: dict[int, Verdict]) -> list[Draft]:
    """A column of the heading above each project, if there are headings."""
    heading, texts = "", []
    for row, verdict in found.items():
        if verdict in (row_kinds.HEADING, row_kinds.GROUP_TOTAL, row_kinds.LIKELY_GROUP_TOTAL):
            shape = outline.shapes[row]
            heading = outline.grid.cell(row, min(shape.words or shape.filled)).removesuffix(":")
        if verdict.fate != "out":
            texts.append(heading)
    return [Draft(_SECTION, texts)] if any(texts) else []
