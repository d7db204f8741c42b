"""Adds the columns of a second table, by a key that both have."""

import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from itertools import islice, product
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


class Second:
    """The second table."""

    def __init__(self, source: Source, wanted: Sequence[str]) -> None:
        """From a sheet that has any of the `wanted` titles, if there is one."""
        if not source.grids:
            raise InputError("This is no sheet of rows and columns. Join a CSV file or a workbook.")
        self.name, self.notices = Path(source.path).name, list(source.notices)
        keys = set(map(names.fold, wanted))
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
        self._second, self._keys, column = second, keys, second.key_column(join.other_key or join.key)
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

    def has(self, key: str) -> bool:
        return key in self._at

    def texts(self, title: str, keys: Sequence[str] | None = None) -> list[str]:
        cells, at = self._second.listing.columns[self.titles[title]], self._at
        return [cells[at[key]] if key in at else "" for key in (self._keys if keys is None else keys)]

    def finished(
        self, positions: Sequence[int], off: Collection[int], plan: Plan, notices: list[Notice]
    ) -> list[tuple[Column, Sequence[str]]]:
        """Each column with its cells, for these rows of the first table, some of which are `off`."""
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
        firsts = {lines[at]: at for at in reversed(range(len(keys))) if positions[at] not in off}
        again = {at for at, line in enumerate(lines) if line and firsts.get(line, at) != at}
        amounts = [draft for draft in drafts if draft.numeric and not is_label(draft.title, draft.texts)]
        if again and amounts and self._once:
            text = (
                f'Rows that share a "{self._key}" are funded all or none, and the first holds the amounts from {name}.'
            )
            notices.append(Notice(text))
            for draft in amounts:
                draft.texts = ["0" if at in again else text for at, text in enumerate(draft.texts)]
        elif again and amounts:
            text = f'Rows that share a "{self._key}" each take the amounts from {name} in full, so totals repeat them.'
            cure = "If they are parts of one project, "
            notices.append(Notice(text, f"{cure}use --join-once.", f"{cure}click the step to say so.", warning=True))
        return [(column, draft.texts) for column, draft in zip(columns, drafts, strict=True)]


def likely_keys(second: Second, columns: Mapping[str, Sequence[str]]) -> tuple[str, str]:
    """The title in the first table and in the second under which most rows find one of their own."""
    theirs = {
        title: [bare_key(names.fold(t)) for t in second.listing.columns[at] if t]
        for at, title in islice(second.titles.items(), 30)
    }
    known = {title: set(keys) for title, keys in theirs.items()}
    ours = {
        title: {bare_key(names.fold(t)) for t in texts[:: len(texts) // 500 + 1] if t}
        for title, texts in columns.items()
    }

    def fit(pair: tuple[str, str]) -> tuple[float, int]:
        own, other = pair
        shared, unique = len(ours[own] & known[other]), len(known[other]) / max(1, len(theirs[other]))
        return round(unique * shared / max(1, len(ours[own])), 1) + (
            names.fold(own) == names.fold(other) and shared > 0
        ), shared

    return max(product(ours, theirs), key=fit)


def joined(join: Join, first: Listing, beside: str, keys: Sequence[str], taken: Sequence[str]) -> Joined:
    path, memo = located(join, beside), first.grid.memo
    try:
        if (known := (Second, path, join.other_key or join.key)) not in memo:
            memo[known] = Second(open_source(path), [join.other_key or join.key])
        return Joined(memo[known], join, keys, taken)
    except InputError as error:
        raise InputError(f"{path.name}, to be joined: {error}") from None
