"""Stacks the tables of several sheets by their headers."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from solver.errors import InputError
from solver.importing.formats.grid import Cells, Grid
from solver.importing.formats.source import LONG, Source, too_many
from solver.importing.layout.listing import Listing, listing_of
from solver.importing.layout.outline import Place, outline_of
from solver.importing.layout.picking import pick_sheet
from solver.importing.layout.row_kinds import UNITS, Verdict
from solver.importing.notices import Notice
from solver.importing.words import words_of
from solver.sizes import MAX_ROWS
from solver.table.origin import Plan
from solver.text.names import distinct, fold, listing
from solver.text.numbers import currency_of

SHEET = "Sheet"


def _titles(part: Listing) -> dict[str, tuple[int, str]]:
    """Each column and its title, by what sheets must share of that: not its letter case or punctuation."""
    columns = [column for column, texts in part.columns.items() if part.titles.get(column) or any(texts)]
    titles = distinct([part.titles.get(column, "") for column in columns], "Column")
    keys = [f"{words_of(fold(title))} {currency_of(title)}{'%' * ('%' in title)}" for title in titles]
    return dict(zip(distinct(keys, ""), zip(columns, titles, strict=True), strict=True))


class Stack(Listing):
    """Its rows follow a header of its own. Each is judged within its sheet."""

    def __init__(self, parts: list[Listing]) -> None:
        self._parts, self._titles = parts, [_titles(part) for part in parts]
        self._header = {key: title for titles in reversed(self._titles) for key, (_, title) in titles.items()}
        keys = list(dict.fromkeys(key for titles in self._titles for key in titles))
        self._starts = [1]
        rows: dict[int, Cells] = {1: (*map(self._header.__getitem__, keys), SHEET)}
        formats: dict[int, Cells] = {}
        hidden_columns, merges, trimmed = set(), [], []
        for part, titles in zip(parts, self._titles, strict=True):
            start, grid, count = self._starts[-1], part.grid, len(part.body)
            sources = [titles[key][0] if key in titles else None for key in keys]
            numbers, blank = [start + row for row in part.body], ("",) * count
            texts = (blank if source is None else part.columns[source] for source in sources)
            rows |= zip(numbers, zip(*texts, (grid.name,) * count, strict=True), strict=True)
            codes = (blank if source is None else part.formats(source, part.place.rows) or blank for source in sources)
            formats |= zip(numbers, zip(*codes, strict=True), strict=True)
            to = {source: at for at, source in enumerate(sources)}
            hidden_columns |= {to[column] for column in grid.hidden_columns if column in to}
            inside = (merge for merge in grid.merges if merge[0] in part.body and merge[1] in to)
            merges += [(start + top, to[left], start + bottom, to[left]) for top, left, bottom, _ in inside]
            trimmed += [(start + row, to[column]) for row, column in grid.trimmed if column in to]
            self._starts.append(max(rows))
        placed = list(zip(self._starts, (part.grid for part in parts), strict=False))
        grid = Grid(
            "",
            rows,
            formats,
            hidden_rows=self._moved([part.grid.hidden_rows for part in parts]),
            struck_rows=self._moved([part.grid.struck_rows for part in parts]),
            hidden_columns=hidden_columns,
            trimmed=trimmed,
            merges=merges,
            starts=tuple((start, each.name) for start, each in placed),
        )
        super().__init__(outline_of(grid), Place((1,), tuple(rows)[1:]))

    def _moved(self, rows: Sequence[Collection[int]]) -> set[int]:
        each = zip(self._starts, self._parts, rows, strict=False)
        return {start + row for start, part, own in each for row in own if row in part.body}

    def judge(self, rows: Sequence[int]) -> dict[int, Verdict]:
        found: dict[int, Verdict] = {}
        units = set()
        for start, part in zip(self._starts, self._parts, strict=False):
            if own := [row - start for row in rows if row - start in part.body]:
                verdicts = {start + row: verdict for row, verdict in part.judge(own).items()}
                units |= {self.body[row][:-1] for row, verdict in verdicts.items() if verdict == UNITS}
                found |= verdicts
        for title, *stated in zip(self.grid.rows[1], *units, strict=False):
            if len(different := sorted({unit for unit in stated if unit})) > 1:
                raise InputError(f'The sheets give "{title}" in {listing(different)}. Give it in one unit.')
        return found

    def notices(self) -> Iterator[Notice]:
        names = [f'"{part.grid.name}"' for part in self._parts]
        yield Notice(f'Stacked the sheets {listing(names, most=8)}. The column "{SHEET}" tells them apart.')
        for name, titles in zip(names, self._titles, strict=True):
            if lacking := [f'"{title}"' for key, title in self._header.items() if key not in titles]:
                yield Notice(
                    f"Sheet {name} has no {listing(lacking, most=5)}, so its rows are blank there.", warning=True
                )


def stack_of(source: Source, plan: Plan, notices: list[Notice]) -> Listing:
    if not source.grids[0].name:
        raise InputError("Only a workbook has sheets to stack.")
    parts = []
    for outline in dict.fromkeys(pick_sheet(source, name, []) for name in plan.sheets):
        said: list[Notice] = []
        try:
            parts.append(listing_of(outline, plan, said))
        except InputError as error:
            raise InputError(f'Sheet "{outline.grid.name}": {error}') from None
        notices += (replace(notice, text=f'Sheet "{outline.grid.name}": {notice.text}') for notice in said)
        if len(_titles(parts[0]).keys() & _titles(parts[-1]).keys()) < min(2, len(parts[0].columns)):
            raise InputError(
                f'Sheet "{outline.grid.name}" has other headers than "{parts[0].grid.name}". Leave it out.'
            )
    if sum(len(part.place.rows) for part in parts) > MAX_ROWS:
        raise too_many("rows", LONG)
    memo, key = parts[0].grid.memo, (Stack, *parts)
    if key not in memo:
        memo[key] = Stack(parts)
    stack: Stack = memo[key]
    notices += stack.notices()
    return stack


def sheets_like(source: Source, first: Listing) -> list[str]:
    """The visible sheets whose tables have most of this one's headers, in the workbook's order."""
    if len(source.grids) < 2 or not first.place.header:
        return []
    own, alike = _titles(first).keys(), []
    for grid in source.grids:
        if grid is first.grid or (grid.rows and not grid.hidden and not grid.refusal):
            with suppress(InputError):
                other = first if grid is first.grid else listing_of(outline_of(grid), Plan(), [])
                if len(own & _titles(other).keys()) >= max(2, 0.7 * len(own)):
                    alike.append(grid.name)
    return alike
