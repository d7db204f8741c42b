"""Format version 3, beside the project's own keys. The fields of these records are the file's keys."""

import math
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from solver.choice.findings import Claim, ClaimKind, Finding
from solver.choice.result import Entry
from solver.front import Statistics, Status
from solver.session.intent import Arrangement, Preference, Wanted
from solver.storage.table_schema import StoredWay, are_numbers, are_shares, dump_ways, load_funding, require
from solver.table.funding import Tick
from solver.text.decimals import plain


@dataclass(frozen=True)
class StoredFinding:
    """Version 2 kept a `sentence` in place of the claim."""

    key: str
    settled: bool
    rows: tuple[int, ...] | None = None
    ways: tuple[StoredWay, ...] = ()
    floors: tuple[str | None, ...] | None = None
    claim: ClaimKind = "worded"
    within: float | None = None
    exact: bool = True
    axis: int = 0
    count: int = 0
    margins: tuple[int, ...] | None = None
    sentence: str = ""

    @classmethod
    def of(cls, finding: Finding) -> "StoredFinding":
        funding, claim = finding.funding, finding.claim
        rows, ways = (None, ()) if funding is None else (tuple(sorted(funding)), dump_ways(funding.special))
        floors = tuple(None if floor is None else plain(floor) for floor in finding.floors or ())
        within = float(claim.within) if math.isfinite(claim.within) else None
        margins = None if claim.margins is None else tuple(map(int, claim.margins))
        details = claim.kind, within, claim.exact, claim.axis, claim.count, margins, claim.words
        return cls(finding.key, bool(finding.settled), rows, ways, floors or None, *details)

    def loaded(self, criteria: int) -> Finding:
        require(self.floors is None or (len(self.floors) == criteria and are_numbers(self.floors)), "findings")
        require(0 <= self.axis < criteria, "findings")
        floors = tuple(None if floor is None else Decimal(floor) for floor in self.floors or ())
        within = math.inf if self.within is None else self.within
        claim = Claim(self.claim, within, self.exact, self.axis, self.count, self.margins, self.sentence)
        funding = None if self.rows is None else load_funding(self.rows, self.ways)
        return Finding(self.key, claim, self.settled, funding, floors or None)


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
class _Tick:
    row: int
    funded: bool = True
    fund: str | None = None
    delay: int | None = None
    share: str | None = None


@dataclass(frozen=True)
class _Origin:
    rows: tuple[int, ...]
    ways: tuple[StoredWay, ...] = ()


@dataclass(frozen=True)
class StoredEntry:
    name: str
    rows: tuple[int, ...]
    names: tuple[str, ...]
    note: str = ""
    chosen: bool = False
    ways: tuple[StoredWay, ...] = ()
    origin: _Origin | None = None
    ticks: tuple[_Tick, ...] = ()

    @classmethod
    def of(cls, entry: Entry) -> "StoredEntry":
        origin = None if entry.origin is None else _Origin(tuple(entry.origin), dump_ways(entry.origin.special))
        ticks = tuple(_Tick(*tick[:-1], None if tick.share is None else plain(tick.share)) for tick in entry.ticks)
        ways = dump_ways(entry.funding.special)
        return cls(entry.name, tuple(entry.funding), entry.names, entry.note, entry.chosen, ways, origin, ticks)

    def loaded(self) -> Entry:
        funding = load_funding(self.rows, self.ways)
        require(len(funding) == len(self.names) and are_shares(each.share or "1" for each in self.ticks), "shortlist")
        origin = None if self.origin is None else load_funding(self.origin.rows, self.origin.ways)
        ticks = tuple(Tick(t.row, t.funded, t.fund, t.delay, Decimal(t.share) if t.share else None) for t in self.ticks)
        return Entry(self.name, funding, self.names, self.note, self.chosen, origin, ticks)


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
    ways: tuple[StoredWay, ...] = ()
