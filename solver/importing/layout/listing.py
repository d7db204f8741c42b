"""One table as it stands in a sheet: its titles, its cells by column, and what each of its rows is."""

from collections.abc import Collection, Iterator, Sequence
from functools import cached_property
from itertools import accumulate, compress, zip_longest

import numpy as np

from solver.errors import InputError
from solver.importing.formats.grid import Cells, letters
from solver.importing.layout import headers, row_kinds
from solver.importing.layout.outline import Outline, Place
from solver.importing.layout.picking import pick_table
from solver.importing.layout.row_kinds import Verdict
from solver.importing.notation import amounts_of, is_label, is_numeric
from solver.importing.notices import Notice
from solver.sizes import MAX_COLUMNS, MAX_ITEMS
from solver.table.origin import Plan
from solver.text.names import listing

MOST_AT_ONCE = 2 * MAX_ITEMS  # rows to judge
_LEAD = 3  # rows under the header that may hold units
_MOST_PARTS = 50  # of a total in a long table


class Listing:
    def __init__(self, outline: Outline, place: Place, joined_titles: bool = False) -> None:
        self.outline, self.grid, self.place = outline, outline.grid, place
        self.titles = headers.titles_of(outline, place, joined_titles)
        self.side = headers.side_columns(outline, place)
        self._judged: tuple[Sequence[int], dict[int, Verdict]] = ((), {})

    @property
    def is_long(self) -> bool:
        """If so, its rows are judged only once those to keep are known."""
        return len(self.place.rows) > MOST_AT_ONCE

    @cached_property
    def body(self) -> dict[int, Cells]:
        grid, last = self.grid, self.place.rows[-1]
        body = {row: grid.rows[row] for row in self.place.rows}
        # A cell that is merged downwards belongs to each of its rows.
        for top, left, bottom, _ in grid.merges:
            for row in range(top + 1, min(bottom, last) + 1) if top in body else ():
                if row in body:
                    cells = body[row] + ("",) * (left - len(body[row]))
                    body[row] = (*cells[:left], grid.cell(top, left), *cells[left + 1 :])
        return body

    @cached_property
    def columns(self) -> dict[int, Cells]:
        """By the grid's column, a cell for each row."""
        rows, wanted = self.body.values(), [column for column in self.grid.columns if column not in self.side]
        if len(self.grid.columns) <= self.grid.columns[-1] - MAX_COLUMNS:  # a stray cell far to the right
            return {column: tuple(row[column] if column < len(row) else "" for row in rows) for column in wanted}
        every = list(zip_longest(*rows, fillvalue=""))
        return {column: every[column] if column < len(every) else ("",) * len(rows) for column in wanted}

    def formats(self, column: int, rows: Sequence[int]) -> Cells:
        grid = self.grid
        if not grid.formats:
            return ()
        merged = {
            row: code
            for top, left, bottom, _ in grid.merges
            if left == column and (code := grid.format(top, left))
            for row in range(top + 1, min(bottom, self.place.rows[-1]) + 1)
        }
        return tuple(merged.get(row) or grid.format(row, column) for row in rows)

    def notices(self) -> Iterator[Notice]:
        if headers.lacks_first_title(self.outline, self.place):
            yield Notice("The header is one cell short, so the first column is taken as the rows' names.")
        if self.side:
            where = listing([letters(column) for column in sorted(self.side)], most=5)
            yield Notice(f"Left out the notes beside the table, in column{'s' * (len(self.side) > 1)} {where}.")

    def check_overflow(self, left_out: Collection[int] = ()) -> None:
        """An unquoted separator in a cell shifts the rest of its row, which would be misread."""
        grid, header = self.grid, self.place.header
        if grid.delimiter is None or not header:
            return
        width = max(len(grid.rows.get(row, ())) for row in header)
        width = max(width, max((column + 1 for column, title in self.titles.items() if title), default=0))
        beyond = (texts for column, texts in self.columns.items() if column >= width)
        for row in sorted({row for texts in beyond for row in compress(self.body, texts) if row not in left_out}):
            raise InputError(
                f"Row {row} has more cells than the header's {width}. Name every column, and put "
                f'quotation marks round any cell that holds "{grid.delimiter}".'
            )

    def judge(self, rows: Sequence[int]) -> dict[int, Verdict]:
        """Verdicts on at least these rows."""
        wanted = self._with_context(rows) if self.is_long else self.place.rows
        if wanted != self._judged[0]:
            body = {row: self.body[row] for row in wanted}
            self._judged = wanted, row_kinds.judge_rows(self.outline, self.place, body, self.side)
        return self._judged[1]

    def _with_context(self, rows: Sequence[int]) -> list[int]:
        """With the neighbours that any of them adds up, so that a total is known even if its parts are not kept."""
        order, kept = self.place.rows, set(rows)
        positions = [at for at, row in enumerate(order) if row in kept]
        found = {*positions, *range(_LEAD)}
        for amounts, running in self._main_amounts:
            for at in positions:
                before, after = running[max(0, at - _MOST_PARTS) : at], running[at + 2 : at + 2 + _MOST_PARTS]
                if amounts[at] and (start := running[at] - amounts[at]) in before:
                    found.update(range(at - len(before) + before.index(start), at))
                elif amounts[at] and (end := running[at + 1] + amounts[at]) in after:
                    found.update(range(at + 1, at + 2 + after.index(end)))
        return [order[at] for at in sorted(found)]

    @cached_property
    def _main_amounts(self) -> list[tuple[list[int], list[int]]]:
        """The column with the largest numbers, if there is one: in hundredths, and its sum before each row."""
        samples = {column: texts[:: len(texts) // 200 + 1] for column, texts in self.columns.items()}
        sizes = {
            column: np.nan_to_num(np.abs(amounts_of(sample))).mean()
            for column, sample in samples.items()
            if is_numeric(sample) and not is_label(self.titles.get(column, ""), sample)
        }
        largest = (np.nan_to_num(amounts_of(self.columns[c])) for c in sorted(sizes, key=sizes.__getitem__)[-1:])
        cents = [list(map(round, (100 * amounts).tolist())) for amounts in largest]
        return [(amounts, list(accumulate(amounts, initial=0))) for amounts in cents]


def listing_of(outline: Outline, plan: Plan, notices: list[Notice]) -> Listing:
    """It is kept with its grid, so that reversing one verdict in the window is quick."""
    key, memo = (Listing, plan.header_row, plan.header_rows), outline.grid.memo
    if key not in memo:
        said: list[Notice] = []
        found = Listing(outline, pick_table(outline, plan, said), plan.header_rows is not None)
        memo[key] = found, [*said, *found.notices()]
    found, said = memo[key]
    notices += said
    return found
