"""Adds the columns of a second table, by a key that both have."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice
from pathlib import Path, PureWindowsPath

from solver.errors import InputError
from solver.importing.columns.making import Draft, finish_columns
from solver.importing.formats.source import Source
from solver.importing.formats.sources import open_source
from solver.importing.layout.listing import Listing, listing_of
from solver.importing.layout.picking import pick_sheet
from solver.importing.layout.row_kinds import UNITS
from solver.importing.notation import is_label
from solver.importing.notices import Notice
from solver.table.columns import Column, quoted
from solver.table.origin import Join, Plan
from solver.text import names
from solver.text.shell import command_line


class Second:
    """The second table."""

    def __init__(self, source: Source, key: str | None, wanted: Sequence[str] = ()) -> None:
        """From the sheet that has the `key`, or without one any of the `wanted` titles."""
        if not source.grids:
            raise InputError("This is no sheet of rows and columns. Join a CSV file or a workbook.")
        self.name, self.notices = Path(source.path).name, list(source.notices)
        keys = set(map(names.fold, wanted if key is None else [key]))
        sheets = [
            grid.name
            for grid in source.grids
            if any(keys & set(map(names.fold, c)) for c in islice(grid.rows.values(), 50))
        ]
        source = replace(source, grids=tuple(grid for grid in source.grids if grid.name in sheets) or source.grids)
        self.listing = found = listing_of(pick_sheet(source, None, self.notices), Plan(), self.notices)
        found.check_overflow()
        used = [column for column, texts in found.columns.items() if found.titles.get(column) or any(texts)]
        self.titles = dict(
            zip(used, names.distinct([found.titles.get(column, "") for column in used], "Column"), strict=True)
        )
        self._positions: dict[int, dict[str, int]] = {}

    def key_column(self, key: str) -> int:
        return list(self.titles)[names.find(key, list(self.titles.values()), "column")]

    def positions(self, column: int) -> dict[str, int]:
        """Where each folded key stands among its rows."""
        if column not in self._positions:
            found: dict[str, int] = {}
            rows, title = self.listing.place.rows, self.titles[column]
            for at, text in enumerate(self.listing.columns[column]):
                if (key := names.fold(text)) and key != names.fold(title) and found.setdefault(key, at) != at:
                    first, again = rows[found[key]], rows[at]
                    # Subtotals may well share a word.
                    if self.listing.is_long or self.listing.judge(rows)[again].fate != "out":
                        raise InputError(
                            f'Rows {first} and {again} both have {quoted(text)} as their "{title}". Keep one.'
                        )
            self._positions[column] = found
        return self._positions[column]


def bare_key(key: str) -> str:
    """A spreadsheet turns 007 into 7, and some programs 7 into 7.0."""
    number = re.fullmatch(r"(\D*?)0*(\d+)(?:\.0)?", key)
    return number[1] + number[2] if number and "." not in number[1] else key


def located(join: Join, beside: str) -> Path:
    """The file, or one of its name beside the first table, if the two were moved together."""
    moved = Path(beside).parent / PureWindowsPath(join.path).name
    return moved if beside and not Path(join.path).is_file() and moved.is_file() else Path(join.path)


class Joined:
    """A second table's columns, for the rows of the first."""

    def __init__(self, second: Second, join: Join, keys: Sequence[str], taken: Sequence[str]) -> None:
        self._second, self._keys, column = second, keys, second.key_column(join.key)
        self._once = join.once
        self._key, exact = second.titles[column], second.positions(column)
        bare = Counter(map(bare_key, exact))
        loose = {bare_key(each): at for each, at in exact.items() if bare[bare_key(each)] == 1}
        own = {text: names.fold(text) for text in set(keys)}
        claimed = {exact[each] for each in own.values() if each in exact}
        self._at = {text: exact[each] for text, each in own.items() if each in exact}
        unsure = ((text, loose.get(bare_key(each))) for text, each in own.items() if each not in exact)
        self._at |= {text: at for text, at in unsure if at is not None and at not in claimed}
        known, stem = set(map(names.fold, taken)), Path(second.name).stem
        self.titles = {
            title + f" ({stem})" * (names.fold(title) in known): other
            for other, title in second.titles.items()
            if other != column
        }

    def texts(self, title: str, keys: Sequence[str] | None = None) -> list[str]:
        cells, at = self._second.listing.columns[self.titles[title]], self._at
        return [cells[at[key]] if key in at else "" for key in (self._keys if keys is None else keys)]

    def finished(
        self, positions: Sequence[int], plan: Plan, notices: list[Notice]
    ) -> list[tuple[Column, Sequence[str]]]:
        """Each column with its cells, for these rows of the first table. Its numbers are read as its own file's."""
        found, name, said = self._second.listing, self._second.name, list(self._second.notices)
        keys, rows = [self._keys[at] for at in positions], found.place.rows
        lines = [rows[self._at[key]] if key in self._at else 0 for key in keys]
        units = next((row for row, verdict in found.judge(rows[:3]).items() if verdict == UNITS), 0)
        drafts = [
            Draft(title, self.texts(title, keys), found.formats(column, lines), found.grid.cell(units, column))
            for title, column in self.titles.items()
        ]
        columns, _ = finish_columns(drafts, plan, found.grid.delimiter, said)
        added = names.listing([f'"{title}"' for title in self.titles], most=6) or "no column"
        notices.append(Notice(f'Joined {name} by "{self._key}", which adds {added}.'))
        notices += (replace(notice, text=f"{name}: {notice.text}") for notice in said)
        if lacking := [quoted(key) if key else "a blank" for key in dict.fromkeys(keys) if key not in self._at]:
            text = (
                f'{name} has no row for the "{self._key}" {names.listing(lacking, most=20)}, so those cells are blank.'
            )
            notices.append(Notice(text, warning=True))
        firsts = {key: at for at, key in reversed(list(enumerate(keys)))}
        again = {at for at, key in enumerate(keys) if key in self._at and firsts[key] != at}
        amounts = [draft for draft in drafts if draft.numeric and not is_label(draft.title, draft.texts)]
        if again and amounts and self._once:
            notices.append(Notice(f'Where rows share a "{self._key}", the first alone takes the amounts from {name}.'))
            for draft in amounts:
                draft.texts = ["0" if at in again else text for at, text in enumerate(draft.texts)]
        elif again and amounts:
            text = f'Rows that share a "{self._key}" each take the amounts from {name} in full, so totals repeat them.'
            cure = f"To count them once, use --join-once and --together-per {command_line([self._key])}."
            notices.append(Notice(text, cure, "To count them once, change the join.", warning=True))
        return [(column, draft.texts) for column, draft in zip(columns, drafts, strict=True)]


def joined(join: Join, first: Listing, beside: str, keys: Sequence[str], taken: Sequence[str]) -> Joined:
    path, memo = located(join, beside), first.grid.memo
    try:
        if (Second, path, join.key) not in memo:
            memo[Second, path, join.key] = Second(open_source(path), join.key)
        return Joined(memo[Second, path, join.key], join, keys, taken)
    except InputError as error:
        raise InputError(f"{path.name}, to be joined: {error}") from None
