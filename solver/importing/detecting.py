"""From a source and what is settled about it to the detected plan, and the table that it gives."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import compress, repeat

from solver.errors import InputError
from solver.importing.columns.making import Draft, finish_columns
from solver.importing.formats.grid import Grid
from solver.importing.formats.source import Source, too_many_columns, too_many_to_keep
from solver.importing.layout import row_kinds
from solver.importing.layout.listing import MOST_AT_ONCE, Listing, listing_of
from solver.importing.layout.outline import Outline, Place
from solver.importing.layout.picking import pick_sheet
from solver.importing.layout.row_kinds import Verdict
from solver.importing.notices import Notice
from solver.importing.shaping.stacking import stack_of
from solver.importing.shaping.steps import Shaped
from solver.sizes import MAX_COLUMNS, MAX_ITEMS
from solver.table.origin import Fate, Plan, Ruling
from solver.table.rules import TogetherPer
from solver.table.table import Row, Table
from solver.text import names

HIDDEN = "hidden or filtered out in the sheet"
STRUCK = "struck out in the sheet"
OVERRULED = "as you said"
_SECTION = "Section"
_HEADINGS = (row_kinds.HEADING, row_kinds.GROUP_TOTAL, row_kinds.LIKELY_GROUP_TOTAL)
_SAMPLE = 200  # rows to show of a table that has too many


@dataclass(frozen=True, eq=False)
class Detected:
    shaped: Shaped
    verdicts: dict[int, Verdict]  # for each row under the header that meets the conditions
    sources: dict[int, int]  # the grid's column for each column id that has one
    table: Table  # whose columns have no roles yet
    notices: tuple[Notice, ...]
    excess: int = 0  # how many rows there are, if they are too many and the table holds only the first

    @property
    def plan(self) -> Plan:
        """As it was given."""
        return self.shaped.plan

    @property
    def outline(self) -> Outline:
        return self.shaped.listing.outline

    @property
    def place(self) -> Place:
        return self.shaped.listing.place

    @property
    def grid(self) -> Grid:
        return self.outline.grid

    @property
    def settled(self) -> Plan:
        """The plan, with the sheet and the header that were found."""
        if self.plan.sheets:
            return self.plan
        return replace(self.plan, sheet=self.grid.name or None, header_row=min(self.place.header, default=0))

    @property
    def hidden_columns(self) -> set[int]:
        return {column for column, source in self.sources.items() if source in self.grid.hidden_columns}

    def label(self, row: int, name_column: int | None = None) -> str:
        """What a row is called: its name, or else its first words."""
        name = self.grid.cell(row, self.sources[name_column]) if name_column in self.sources else ""
        return name or self.grid.cell(row, min(self.outline.shape(row).words, default=len(self.grid.rows[row])))

    @cached_property
    def _keys(self) -> dict[int, str]:
        return _row_keys(self.shaped.listing, self.verdicts)

    def overruled(self, fates: dict[int, Fate]) -> Plan:
        """The plan with these rows' fates decided."""
        for row in fates.keys() - self.verdicts.keys():
            if row in self.shaped.listing.body:
                raise InputError(f"Row {row} is not among those where {self.shaped.words}.")
            raise InputError(
                f"Row {row} is not in the table, whose rows are {self.place.rows[0]} to {self.place.rows[-1]}."
            )
        rulings = {each.label: each.fate for each in self.plan.rulings} | {self._keys[r]: f for r, f in fates.items()}
        return replace(self.plan, rulings=tuple(Ruling(*pair) for pair in rulings.items()))


def detect(source: Source, plan: Plan, sample: bool = False) -> Detected:
    """A table with too many rows is refused, unless a `sample` of them will do."""
    notices: list[Notice] = []
    if plan.sheets:
        listing = stack_of(source, plan, notices)
    else:
        listing = listing_of(pick_sheet(source, plan.sheet, notices), plan, notices)
    grid, order = listing.grid, listing.place.rows
    judged = {} if listing.is_long else _with_rulings(listing, listing.judge(order), plan)
    shaped, sources = _shaped(listing, judged, plan, source.path)
    kept = shaped.kept({at for at, row in enumerate(order) if judged[row].fate != "out"} if judged else None)
    excess = len(kept) if len(kept) > MOST_AT_ONCE else 0
    if listing.is_long and (sample or not excess):
        kept = kept[:_SAMPLE] if excess else kept
        judged = _with_rulings(listing, listing.judge([order[at] for at in kept]), plan)
    projects = [] if excess and not sample else [at for at in kept if judged[order[at]].fate != "out"]
    excess = excess or len(projects) * (len(projects) > MAX_ITEMS)
    if excess and not sample:
        raise too_many_to_keep(excess)
    if excess:
        projects = projects[:_SAMPLE]
        kept = [at for at in kept if at <= max(projects, default=at)]
    rows = [order[at] for at in projects]
    listing.check_overflow({row for row, verdict in judged.items() if verdict.fate == "out"})
    notices += shaped.notices
    if shaped.conditions and not excess:
        notices.append(Notice(f"Kept the {names.counted(len(kept), 'row')} of {len(order):,} where {shaped.words}."))

    units = next((row for row, verdict in judged.items() if verdict == row_kinds.UNITS), 0)
    drafts = [
        Draft(title, texts if len(projects) == len(order) else [texts[at] for at in projects])
        for title, texts in shaped.own.items()
    ]
    for at, column in sources.items():
        drafts[at].formats, drafts[at].unit_words = listing.formats(column, rows), grid.cell(units, column)
    columns, usual = finish_columns(drafts, plan, grid.delimiter, notices)
    texts = [draft.texts for draft in drafts]
    off = {at for at in projects if judged[order[at]].fate == "off"}
    for join in shaped.joins:
        for added, cells in join.finished(projects, off, plan, notices):
            columns.append(replace(added, id=len(columns)))
            texts.append(cells)
    if len(columns) > MAX_COLUMNS:
        raise too_many_columns()
    block = (
        Row(at, cells, judged[row].fate == "project", grid.line(row))
        for at, (row, cells) in enumerate(zip(rows, zip(*texts, strict=True), strict=False))
    )
    table = Table(tuple(columns), tuple(block), decimal=usual)
    table = replace(table, rules=tuple(TogetherPer(table.find_column(join.key)) for join in plan.joins if join.once))
    return Detected(shaped, {order[at]: judged[order[at]] for at in kept}, sources, table, tuple(notices), excess)


def _shaped(listing: Listing, judged: dict[int, Verdict], plan: Plan, path: str) -> tuple[Shaped, dict[int, int]]:
    """The steps over the columns that have a title or any content, and the grid's column for each of those."""
    shown = [verdict.fate != "out" for verdict in judged.values()] or repeat(True)
    used = [c for c, texts in listing.columns.items() if listing.titles.get(c) or any(compress(texts, shown))]
    titles, columns = [listing.titles.get(c, "") for c in used], [listing.columns[c] for c in used]
    if any(compress(sections := _sections(listing, judged), shown)):
        titles.append(_SECTION)
        columns.append(tuple(sections))
    if len(columns) > MAX_COLUMNS:
        raise too_many_columns()
    summaries = {at for at, each in enumerate(judged.values()) if each.fate == "out" and each not in _HEADINGS}
    by_title: dict[str, Sequence[str]] = dict(zip(names.distinct(titles, "Column"), columns, strict=True))
    return Shaped(listing, by_title, plan, path, summaries), dict(enumerate(used))


def _with_rulings(listing: Listing, judged: dict[int, Verdict], plan: Plan) -> dict[int, Verdict]:
    found = dict(judged)
    for reason, rows in ((HIDDEN, listing.grid.hidden_rows), (STRUCK, listing.grid.struck_rows)):
        for row in found.keys() & set(rows):
            if found[row].fate == "project":
                found[row] = Verdict("off" if plan.hidden == "skip" else "project", reason, plan.hidden is None)
    if rulings := {ruling.label: ruling.fate for ruling in plan.rulings}:
        for row, key in _row_keys(listing, found).items():
            if key in rulings and Verdict(rulings[key]) != found[row]:
                found[row] = Verdict(rulings[key], OVERRULED)
    return found


def _row_keys(listing: Listing, judged: Iterable[int]) -> dict[int, str]:
    """What knows a row in a newer version of the file too: its first words, and which of their kind it is.

    In a long table, where the rows that are judged depend on the conditions, it is all that the row holds.
    """
    if listing.is_long:
        return {row: names.fold(" ".join(cell[:80] for cell in listing.body[row])) for row in judged}
    seen: Counter[str] = Counter()
    keys = {}
    for row in listing.place.rows:
        shape = listing.outline.shape(row)
        text = names.fold(" ".join(listing.grid.cell(row, c)[:80] for c in sorted(shape.words or shape.filled)[:2]))
        seen[text] += 1
        keys[row] = f"{text} #{seen[text]}"
    return keys


def _sections(listing: Listing, judged: dict[int, Verdict]) -> list[str]:
    """The heading above each row."""
    heading, texts, starts = "", [], [start for start, _ in listing.grid.starts]
    for row, verdict in judged.items():
        while starts and row > starts[0]:
            heading, starts = "", starts[1:]
        if verdict.reason and verdict in _HEADINGS:
            shape = listing.outline.shape(row)
            own = shape.filled - {len(listing.grid.rows[row]) - 1} if listing.grid.starts else shape.filled
            heading = listing.grid.cell(row, min(shape.words & own or own)).removesuffix(":")
        texts.append(heading)
    return texts
