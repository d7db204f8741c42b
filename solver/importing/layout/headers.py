"""Names the columns of a table."""

import re
from collections import Counter

from solver.importing import words
from solver.importing.formats.grid import Grid
from solver.importing.layout.outline import Outline, Place
from solver.text.names import fold
from solver.text.numbers import is_number


def titles_of(outline: Outline, place: Place, joined: bool) -> dict[int, str]:
    """By column. With `joined`, every row of the header goes into every title."""
    grid = outline.grid
    if not place.header:
        return {}
    *uppers, last = place.header
    titles = {column: grid.cell(last, column) for column in grid.columns}
    if lacks_first_title(outline, place):
        return {column + 1: title for column, title in enumerate(grid.rows[last])}
    # Where the last row names the first columns too, the rows above only group them.
    whole = joined or any(grid.cell(row, c) and not titles[c] for row in uppers for c in grid.columns[:2])
    for upper in reversed(uppers):
        counts = Counter(map(fold, titles.values()))
        for column, group in _spread(grid, upper, titles).items():
            title = titles[column]
            vague = not title or counts[fold(title)] > 1 or re.fullmatch(r"(fy|y)? ?[\d/-]+", fold(title))
            vague = vague or words.ESTIMATE.fullmatch(words.words_of(title))
            if (whole or vague) and fold(group) != fold(title):
                titles[column] = f"{group} {title}".strip()
    return titles


def _spread(grid: Grid, row: int, below: dict[int, str]) -> dict[int, str]:
    """The title above each column. It reaches as far as its merge, or without merges to the next title."""
    merged = grid.merged_across(row)
    spread, last = {}, ""
    for column in grid.columns:
        if column in merged:
            last = grid.cell(row, merged[column])
        elif grid.cell(row, column) or merged or not below[column] or not below.get(column - 1):
            last = grid.cell(row, column)
        spread[column] = last
    return spread


def lacks_first_title(outline: Outline, place: Place) -> bool:
    """R writes no title above its row names, so its header is one cell short."""
    grid = outline.grid
    if len(place.header) != 1:
        return False
    header = grid.rows.get(place.header[0], ())
    if grid.delimiter is None or not all(header) or any(len(grid.rows[row]) != len(header) + 1 for row in place.rows):
        return False
    rows = [grid.rows[row] for row in place.rows]
    if len(rows) < 2:
        return False
    first = words.words_of(header[0])
    names_first = (words.SUBJECT.search(first) or words.NAME.search(first)) and is_number(rows[0][1])
    return not names_first and any(row[-1] for row in rows) and len({row[0] for row in rows}) == len(rows)


def side_columns(outline: Outline, place: Place) -> set[int]:
    """Columns beside the table, past an empty one, that hold a few settings or notes."""
    grid = outline.grid
    rows = [*place.header[-1:], *place.rows[:200]]
    counts = {column: sum(bool(grid.cell(row, column)) for row in rows) for column in grid.columns}
    blocks: list[list[int]] = []
    for column in (column for column in grid.columns if counts[column]):
        if blocks and blocks[-1][-1] == column - 1:
            blocks[-1].append(column)
        else:
            blocks.append([column])
    fullest = max(counts.values(), default=0)
    side: set[int] = set()
    for block in blocks:
        titles = [grid.cell(row, column) for row in place.header[-1:] for column in block]
        titled = all(title and (not is_number(title) or re.fullmatch(r"20\d\d", title)) for title in titles)
        if not titled and max(counts[column] for column in block) <= 0.6 * fullest:
            side.update(block)
    return side
