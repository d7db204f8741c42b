"""Format version 2, beside the project's own keys. The fields of these records are the file's keys."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from solver.choice.findings import Finding
from solver.choice.result import Entry
from solver.front import Statistics, Status
from solver.session.intent import Arrangement, Preference, Wanted
from solver.storage.table_schema import are_numbers, require
from solver.text.decimals import plain


@dataclass(frozen=True)
class StoredFinding:
    key: str
    sentence: str
    settled: bool
    rows: tuple[int, ...] | None = None
    floors: tuple[str | None, ...] | None = None

    @classmethod
    def of(cls, finding: Finding) -> "StoredFinding":
        rows = None if finding.rows is None else tuple(sorted(finding.rows))
        floors = tuple(None if floor is None else plain(floor) for floor in finding.floors or ())
        return cls(finding.key, finding.sentence, finding.settled, rows, floors or None)

    def loaded(self, criteria: int) -> Finding:
        require(self.floors is None or (len(self.floors) == criteria and are_numbers(self.floors)), "findings")
        floors = tuple(None if floor is None else Decimal(floor) for floor in self.floors or ())
        rows = None if self.rows is None else frozenset(self.rows)
        return Finding(self.key, self.sentence, self.settled, rows, floors or None)


@dataclass(frozen=True, kw_only=True)
class StoredFront:
    """Beside these, `project` is the table that was solved, where it differs from today's."""

    status: Status
    stopped: str | None = None
    vast: bool = False  # whether the search judged the front too large to list
    gap: float | None = None
    margins: tuple[str, ...] | None = None  # in each criterion's own units
    conflict: tuple[str, ...] = ()
    statistics: Statistics  # a public class, whose names are fixed
    portfolios: tuple[str, ...]  # one bit an item, first item highest, in hexadecimal
    checksum: int  # CRC-32 of those bytes, so that a damaged front never passes as complete
    fingerprint: str
    findings: tuple[StoredFinding, ...] = ()


@dataclass(frozen=True)
class StoredEntry:
    name: str
    rows: tuple[int, ...]
    names: tuple[str, ...]
    note: str = ""
    chosen: bool = False

    @classmethod
    def of(cls, entry: Entry) -> "StoredEntry":
        return cls(entry.name, entry.rows, entry.names, entry.note, entry.chosen)

    def loaded(self) -> Entry:
        require(len(self.rows) == len(self.names), "shortlist")
        return Entry(self.name, self.rows, self.names, self.note, self.chosen)


@dataclass(frozen=True)
class _Range:
    column: int
    low: str | None = None
    high: str | None = None


@dataclass(frozen=True)
class _Holding:
    row: int
    held: bool


@dataclass(frozen=True)
class StoredFilters:
    ranges: tuple[_Range, ...] = ()
    holdings: tuple[_Holding, ...] = ()
    beats_current: bool = False
    importance: tuple[int, ...] = ()
    few: int | None = None

    @classmethod
    def of(cls, wanted: Wanted) -> "StoredFilters":
        ranges = tuple(_Range(column, *ends) for column, ends in wanted.bounds.items())
        holdings = tuple(_Holding(*pair) for pair in wanted.held.items())
        return cls(ranges, holdings, wanted.beats_current, wanted.importance, wanted.few)

    def loaded(self) -> Wanted:
        bounds = {each.column: (each.low, each.high) for each in self.ranges}
        require(all(any(ends) and are_numbers(ends) for ends in bounds.values()), "filters.ranges")
        require(self.few is None or self.few > 0, "filters.few")
        held = {each.row: each.held for each in self.holdings}
        return Wanted(bounds, held, self.beats_current, self.importance, self.few)


@dataclass(frozen=True)
class _Number:
    column: int
    value: float


@dataclass(frozen=True)
class StoredRanking:
    by: Literal["", "weights", "goals"] = ""
    weights: tuple[_Number, ...] = ()
    goals: tuple[_Number, ...] = ()

    @classmethod
    def of(cls, ranking: Preference) -> "StoredRanking":
        weights, goals = (
            tuple(_Number(column, float(value)) for column, value in numbers.items())
            for numbers in (ranking.weights, ranking.goals)
        )
        return cls(ranking.by, weights, goals)

    def loaded(self) -> Preference:
        require(all(each.value >= 0 for each in self.weights), "ranking.weights")
        weights, goals = ({each.column: each.value for each in numbers} for numbers in (self.weights, self.goals))
        return Preference(self.by, weights, goals)


@dataclass(frozen=True)
class StoredLayout:
    x: int | None = None
    y: int | None = None
    colour: int | None = None
    coloured: bool = True
    order: tuple[int, ...] = ()

    @classmethod
    def of(cls, layout: Arrangement) -> "StoredLayout":
        return cls(layout.x, layout.y, layout.colour, layout.coloured, layout.order)

    def loaded(self) -> Arrangement:
        return Arrangement(self.x, self.y, self.colour, self.coloured, self.order)


@dataclass(frozen=True)
class StoredSelection:
    rows: tuple[int, ...] | None = None
    cleared: bool = False
