"""What a column's header and a sample of its values show."""

import re
from functools import cached_property

import numpy as np

from solver.importing import words
from solver.importing.notation import is_formula, is_months, is_outline, is_years
from solver.table.columns import Column, Numbers
from solver.table.table import Table
from solver.text.numbers import any_reading, has_currency, is_missing, yes_or_no

_SAMPLE = 150
_PERIOD = re.compile(r"\b(?:(?:fy ?)?20\d\d(?: (?:20)?\d\d\b)?|fy ?\d\d(?: \d\d\b)?|(?:y|yr|year|jahr|q) ?\d{1,2})\b")
_PRICE_YEAR = re.compile(r"\((?:20\d\d ?[$£€]|[$£€] ?20\d\d)\)")


class Profile:
    def __init__(self, table: Table, column: Column) -> None:
        self.id, self.name, self.words = column.id, column.name, words.words_of(column.name)
        self._table, self.column = table, column
        rows = table.active_rows or table.rows
        self.row_count = len(rows)
        self._rows = rows[:: len(rows) // _SAMPLE + 1]
        if column.kind == Numbers():
            at = table.column_at[column.id]
            self._cells = [row.cells[at] for row in self._rows]
            numbers = [any_reading(text, column.decimal) for text in self._cells]
        else:
            positions = [table.row_at[row.id] for row in self._rows]
            texts, readings = table.texts(column.id), table.readings(column.id)
            self._cells = [texts[at] for at in positions]
            numbers = [None if isinstance(value := readings[at], str) else value for at in positions]
        self.texts = [
            t for t, number in zip(self._cells, numbers, strict=True) if number is not None or not is_missing(t)
        ]
        self.values = np.array([float(number or 0) for number in numbers])
        self.present = np.array([float(number) for number in numbers if number is not None])
        self.uncalculated = sum(map(is_formula, self.texts)) > len(self.texts) / 2
        self.numeric = len(self.present) > len(self.texts) / 2 or column.kind != Numbers()
        self.variety = len(set(self.texts)) / max(len(self._rows), 1)
        self.size = float(np.abs(self.present).mean()) if len(self.present) else 0.0

    def says(self, pattern: re.Pattern[str]) -> bool:
        return pattern.search(self.words) is not None

    @property
    def blank_share(self) -> float:
        """Of cells that are empty or stand for nothing known. A dash or an error is not meant as one."""
        blanks = sum(is_missing(text) and text[:1] not in ("-", "–", "—", "#") for text in self._cells)
        return blanks / len(self._cells)

    @property
    def has_digits(self) -> bool:
        """Whether its cells seem meant as amounts, readable or not."""
        amounts = sum(len(text) < 30 and re.match(r"\D{0,8}\d", text) is not None for text in self.texts)
        return self.uncalculated or amounts > len(self.texts) / 2

    @property
    def unreadable(self) -> str:
        return next((text for text in self.texts if any_reading(text) is None), "")

    @property
    def is_dated(self) -> bool:
        return any(re.match(r"\d+[-/.]\d+[-/.]\d+\b", text) for text in self.texts[:5]) and not self.says(words.NAME)

    @property
    def is_broken(self) -> bool:
        return not self.texts and any(text.startswith("#") for text in self._cells)

    @cached_property
    def is_money(self) -> bool:
        return has_currency(self.column.unit.prefix + self.column.unit.suffix) or any(map(has_currency, self.texts[:5]))

    @cached_property
    def is_spending(self) -> bool:
        """Whether the header speaks of money spent, and not of a ratio, a class or a saving."""
        other = self.says(words.RATIO) or self.says(words.CLASS) or self.says(words.GAIN)
        return (self.says(words.COST) or self.says(words.MONEY)) and not other

    @cached_property
    def is_yes_or_no(self) -> bool:
        answers = {yes_or_no(text) for text in set(self._table.texts(self.id))}
        return None not in answers and True in answers

    @cached_property
    def is_key(self) -> bool:
        """Whether every project has a value of its own, which is no mere row number."""
        at = self._table.column_at[self.id]
        texts = [row.cells[at] for row in self._table.active_rows]
        counts_rows = (
            all(text == str(int(texts[0]) + n) for n, text in enumerate(texts))
            if texts[:1] in (["0"], ["1"])
            else False
        )
        return all(texts) and len(set(texts)) == len(texts) and not counts_rows

    @cached_property
    def series(self) -> str | None:
        """For "Cost 2027" or "Capital Y1", the header without its period."""
        stem, periods = _PERIOD.subn("", self.words)
        return " ".join(stem.split()) if periods == 1 else None

    @property
    def year(self) -> int:
        """Of a column in a series: the last two digits of its period's first number."""
        period = _PERIOD.search(self.words)
        return int(re.findall(r"\d+", period[0])[0]) % 100 if period else 0

    def is_about(self, other: "Profile") -> bool:
        """Whether another column is an amount of money of much the same size in every row."""
        both = (self.values > 0) & (other.values > 0)
        ratios = self.values[both] / other.values[both]
        alike = both.any() and ratios.min() > 0.25 and ratios.max() < 4 and (ratios.min() >= 1 or ratios.max() <= 1)
        return bool(alike) and (other.is_spending or other.says(words.CENTRAL))

    @cached_property
    def label(self) -> str:
        """What the numbers are, if they are not amounts."""
        if self.column.kind != Numbers():
            return ""
        for what, pattern in words.LABELS.items():
            if self.says(pattern):
                return what
        values = self.present
        if is_years(self.name, self.texts):
            return "a year or date"
        if not len(values) or self.is_spending:
            return ""
        if self._is_coordinate():
            return "a coordinate"
        if is_months(self.texts):
            return "a year or date"
        if self._table.column_at[self.id] == 0 and is_outline(self._table.texts(self.id)):
            return "an id"
        if not (values == np.round(values)).all():
            return ""
        if self.says(words.CODE) and len(set(values)) <= 12 and not self.says(words.SCORE):
            return "a code"
        if any(re.fullmatch(r"0\d{2,}", text) for text in self.texts):
            return "a code"
        first = self._table.column_at[self.id] == 0
        steps = np.diff(values)
        if (
            len(values) > 2
            and values[0] in (0, 1)
            and (steps == steps[0]).all()
            and steps[0] == len(self._table.rows) // _SAMPLE + 1
        ):
            return "an id" if first or len(values) > 9 else ""
        flags = (words.MANDATORY, words.EXCLUDED, words.FUNDED)
        if any(map(self.says, flags)) and self.is_yes_or_no:
            return "a yes or no"
        if self.says(words.PREREQUISITE) and self.blank_share > 0:
            return "a list of ids"
        in_era = values.min() >= 1900 and values.max() <= 2100
        return "a year or date" if in_era and (len(values) > 2 or "year" in self.words) else ""

    def _is_coordinate(self) -> bool:
        """Degrees have many decimals, and within one town they hardly differ."""
        spread = np.ptp(self.present)
        if self.words in ("x", "y") and spread < 0.1 * self.size:
            return True
        fine = sum(re.search(r"[.,]\d{4,}$", text) is not None for text in self.texts) > len(self.texts) / 2
        close = len(self.present) > 3 and self.size > 2 and 0 < spread < min(0.5, 0.02 * self.size)
        return fine and np.abs(self.present).max() <= 180 and (close or self.says(words.AXIS))


def profiles_of(table: Table) -> list[Profile]:
    return [Profile(table, column) for column in table.columns] if table.rows else []


def _series(profiles: list[Profile]) -> dict[str, list[Profile]]:
    series: dict[str, list[Profile]] = {}
    for profile in profiles:
        if profile.series is not None and (profile.numeric or not profile.texts) and not profile.column.kind.calculated:
            series.setdefault(profile.series, []).append(profile)

    def is_cost(stem: str, first: Profile) -> bool:
        dated = not stem and re.search(r"20\d\d|fy|year|jahr", first.words) is not None  # Q1 may be a question
        return dated or first.is_spending or (first.is_money and not first.says(words.GAIN))

    return {stem: parts for stem, parts in series.items() if len(parts) > 1 and is_cost(stem, parts[0])}


def _is_one_cost(parts: list[Profile]) -> bool:
    """Whether they are one cost at the prices of several years: they say so, or years apart differ by an index."""
    if len(parts) < 4 and all(part.says(words.PRICE_BASE) or _PRICE_YEAR.search(part.name) for part in parts):
        return True
    first, *_, last = sorted(parts, key=lambda part: part.year)
    spent = (first.values > 0) | (last.values > 0)
    earlier, later = first.values[spent], last.values[spent]
    return (
        last.year - first.year >= len(parts)
        and spent.sum() > 3
        and bool(((earlier < later) & (later < 2 * earlier)).all())
    )


def yearly_costs(profiles: list[Profile]) -> dict[str, list[Profile]]:
    """Columns of money that differ only in their period, by what is left of their header."""
    return {stem: parts for stem, parts in _series(profiles).items() if not _is_one_cost(parts)}


def other_estimates(profiles: list[Profile]) -> dict[int, str]:
    """Where one amount is given several times, why each but the latest or the central one is not to be used."""
    found: dict[int, str] = {}
    for parts in filter(_is_one_cost, _series(profiles).values()):
        *earlier, latest = sorted(parts, key=lambda part: part.year)
        found |= {part.id: f'is "{latest.name}" for an earlier year' for part in earlier}
    extremes = [p for p in profiles if p.numeric and p.is_spending and p.says(words.EXTREME)]
    for extreme in extremes:
        rivals = [p for p in profiles if p.numeric and p not in extremes and extreme.is_about(p)]
        if rivals := sorted(rivals, key=lambda rival: not rival.says(words.CENTRAL)):
            found[extreme.id] = f'is a low or high estimate of "{rivals[0].name}"'
    return found


def sums_among(amounts: list[Profile]) -> dict[int, list[Profile]]:
    """Columns that add up a run of other columns, with those."""
    found: dict[int, list[Profile]] = {}
    if not amounts:
        return found
    values = np.array([profile.values for profile in amounts])
    totals = values.sum(axis=1)
    free = np.array(values.any(axis=1))
    for at in sorted(range(len(amounts)), key=lambda at: (not amounts[at].says(words.TOTAL), totals[at])):
        named = amounts[at].says(words.TOTAL)
        if values.shape[1] < 5 and not named:
            continue
        parts = np.flatnonzero(free & (np.arange(len(amounts)) != at))
        # The columns' own totals pick out the few runs that are worth checking in full.
        running = np.concatenate([[0], np.cumsum(totals[parts])])
        slack = 0.02 if named else 1e-9
        ends = np.searchsorted(running, running + totals[at] * (1 - slack)) if (totals >= 0).all() else None
        runs = enumerate(ends) if ends is not None else np.argwhere(np.isclose(running - running[:, None], totals[at]))
        for first, last in runs:
            if not first + 1 < last < len(running):
                continue
            close = abs(running[last] - running[first] - totals[at]) <= slack * abs(totals[at])
            if close and np.allclose(values[parts[first:last]].sum(axis=0), values[at], rtol=5 * slack):
                found[amounts[at].id] = [amounts[part] for part in parts[first:last]]
                free[at] = False
                break
    return found
