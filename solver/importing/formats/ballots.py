"""Counts the ballots of a Pabulib file."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from decimal import Decimal

from solver.errors import InputError
from solver.text import names
from solver.text.numbers import any_reading, is_missing

Record = dict[str, str]
_AGE_BANDS = ((18, "0-17"), (30, "18-29"), (45, "30-44"), (60, "45-59"), (10**6, "60+"))
_BALLOT_FIELDS = ("voter_id", "vote", "points")


def parts_of(text: str) -> list[str]:
    parts = (part.strip() for part in text.split(","))
    return list(dict.fromkeys(part for part in parts if not is_missing(part)))


class Tally:
    """`meta` and `projects`, each with its line, are filled as the file is read, ahead of the ballots."""

    def __init__(self, field: str | None, meta: Record, projects: dict[str, tuple[int, Record]]) -> None:
        self._field, self._meta, self._projects = field, meta, projects
        # By group, with None for the voters in none. The points are counted from the default score.
        self._points: defaultdict[str | None, defaultdict[str, Decimal]] = defaultdict(lambda: defaultdict(Decimal))
        self._voters: Counter[str | None] = Counter()
        self._spelling: dict[str, str] = {}
        self._unknown = 0
        self._ranked = False
        self.fields: list[str] = []

    def add(self, line: int, ballot: Record) -> None:
        if "vote" not in ballot:
            raise InputError(f"Line {line}: VOTES needs the column vote.")
        self.fields = self.fields or [field for field in ballot if field not in _BALLOT_FIELDS]
        group, default = self._group(ballot), self._default
        self._voters[group] += 1
        voted = [part.strip() for part in ballot["vote"].split(",") if part.strip() not in ("", "\\N")]
        for table, amount in zip(voted, self._given(line, ballot, len(voted)), strict=False):
            self._unknown += table not in self._projects
            self._points[group][table] += amount - default

    def _given(self, line: int, ballot: Record, count: int) -> list[Decimal]:
        if ballot.get("points", "") not in ("", "\\N"):
            points = [any_reading(part) for part in ballot["points"].split(",")]
            if len(points) != count or None in points:
                raise InputError(f"Line {line}: give one number of points for each project voted for.")
            return [amount or Decimal(0) for amount in points]
        if self._vote_type != "ordinal":
            return [Decimal(1)] * count
        self._ranked = True
        return [Decimal(max(self._first_place - place, 0)) for place in range(count)]

    @property
    def _vote_type(self) -> str:
        return self._meta.get("vote_type", "").lower()

    @property
    def _default(self) -> Decimal:
        """The points of a project that a ballot does not list."""
        stated = any_reading(self._meta.get("default_score", "")) if self._vote_type == "scoring" else None
        return stated or Decimal(0)

    @property
    def _first_place(self) -> int:
        """Borda's points for a first place: the length of the longest ballot allowed."""
        return min(int(any_reading(self._meta.get("max_length", "")) or len(self._projects)), len(self._projects))

    def _group(self, ballot: Record) -> str | None:
        if self._field not in ballot:
            return ""
        text = ballot[self._field]
        if self._field == "age" and (age := any_reading(text)) is not None:
            return next((band for until, band in _AGE_BANDS if 0 <= age < until), None)
        return None if is_missing(text) else self._spelling.setdefault(names.fold(text), text)

    def _score(self, group: str | None, table: str) -> Decimal:
        return self._points[group][table] + self._default * self._voters[group]

    def totals(self) -> list[Decimal]:
        """Each project's score from all voters."""
        if not self._voters:
            return [_stated_votes(line, record) for line, record in self._projects.values()]
        return [sum((self._score(group, key) for group in self._voters), Decimal(0)) for key in self._projects]

    def scores(self) -> dict[str, list[Decimal]]:
        """The criteria: for each name, one score a project."""
        if self._field in self.fields:
            groups = sorted(group for group in self._voters if group is not None)
            return {f"votes {self._field} {g}": [self._score(g, key) for key in self._projects] for g in groups}
        totals = self.totals()
        if self._field is None:
            return {"total votes": totals}
        members = [parts_of(record.get("category", "")) for _, record in self._projects.values()]
        return {
            f"votes {category}": [t if category in own else Decimal(0) for t, own in zip(totals, members, strict=True)]
            for category in sorted({category for own in members for category in own})
        }

    def remarks(self) -> Iterator[str]:
        voters = self._voters.total()
        if self._voters[None]:
            yield f"Left out {self._voters[None]:,} of {voters:,} voters, whose {self._field} is blank."
        if self._unknown:
            yield f"Left out {names.counted(self._unknown, 'vote')} for projects that are not listed."
        if voters and any_reading(self._meta.get("num_votes", "")) not in (None, voters):
            yield f"META promises {self._meta['num_votes']} voters, but the file lists {voters:,}."
        if self._ranked:
            yield f"The rankings are scored by Borda: {self._first_place} for a first place, and 1 less for each next."
            if (other := self._meta.get("scoring_fn", "")).lower() not in ("", "borda"):
                yield f'The file\'s scoring_fn, "{other}", is not applied.'


def _stated_votes(line: int, table: Record) -> Decimal:
    votes = any_reading(table.get("score") or table.get("votes", ""))
    if votes is None:
        raise InputError(f"Line {line}: there are no ballots, and this project has no votes. Add the section VOTES.")
    return votes
