"""Pabulib .pb files: participatory budgets, whose votes become the criteria."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal

from solver import names
from solver.decimals import plain
from solver.errors import InputError
from solver.importing.delimited import records
from solver.importing.source import Source, too_many_columns, too_many_rows
from solver.limits import MAX_COLUMNS, MAX_CRITERIA, MAX_ITEMS
from solver.project.cells import any_reading, is_missing
from solver.project.decision import Work
from solver.project.table import Column, CriterionSpec, Project, Row

Record = dict[str, str]
_AGE_BANDS = ((18, "0-17"), (30, "18-29"), (45, "30-44"), (60, "45-59"), (10**6, "60+"))
_BALLOT_FIELDS = ("voter_id", "vote", "points")


def read_pabulib(lines: Callable[[], Iterable[str]], votes_by: str | None) -> Source:
    meta: Record = {}
    projects: dict[str, tuple[int, Record]] = {}
    tally = _Tally(None if votes_by is None else names.fold(votes_by))
    for section, line, record in _sections(lines):
        if section == "META":
            meta[names.fold(record.get("key", ""))] = record.get("value", "")
        elif section == "VOTES":
            tally.add(line, record, projects)
        elif "project_id" not in record or "cost" not in record:
            raise InputError(f"Line {line}: PROJECTS needs the columns project_id and cost.")
        elif projects.setdefault(record["project_id"], (line, record))[0] != line:
            raise InputError(f'Line {line}: project_id "{record["project_id"]}" is repeated. Make it unique.')
        if len(projects) > MAX_ITEMS:
            raise too_many_rows()
    if not projects:
        raise InputError("There are no projects. A Pabulib file has the sections META, PROJECTS and VOTES.")

    by_category = any(_categories(record) for _, record in projects.values())
    groupings = [*tally.fields, *(["category"] if by_category and "category" not in tally.fields else [])]
    if votes_by is not None and not groupings:
        raise InputError("This file has no voter details and no categories. Count the votes in total.")
    if votes_by is not None:
        names.find(votes_by, groupings, "voter field")
    scores = tally.scores(projects)
    if not 1 <= len(scores) <= MAX_CRITERIA:
        raise InputError(f'"{votes_by}" makes {len(scores)} groups. Choose a field with 1 to {MAX_CRITERIA}.')
    project = _project(projects, scores, meta.get("budget", ""))
    return Source(work=Work(project), notices=tuple(tally.notices(meta)), groupings=tuple(groupings))


def _sections(lines: Callable[[], Iterable[str]]) -> Iterator[tuple[str, int, Record]]:
    section = ""
    header: list[str] = []
    for line, raw in enumerate(records(lines, ";"), 1):
        cells = [cell.strip() for cell in raw]
        if not any(cells):
            continue
        if cells[0].upper() in ("META", "PROJECTS", "VOTES") and not any(cells[1:]):
            section, header = cells[0].upper(), []
        elif not section:
            raise InputError(f"Line {line}: a Pabulib file starts with the line META.")
        elif not header:
            header = [names.fold(cell) for cell in cells]
            if len(header) > MAX_COLUMNS - MAX_CRITERIA:
                raise too_many_columns()
        elif section != "META" and any(cells[len(header) :]):
            raise InputError(f"Line {line} has more cells than its header. Put text with a semicolon in quotes.")
        else:
            padded = cells + [""] * len(header)
            yield section, line, {key: cell for key, cell in zip(header, padded, strict=False) if key}


def _categories(project: Record) -> list[str]:
    parts = (part.strip() for part in project.get("category", "").split(","))
    return list(dict.fromkeys(part for part in parts if not is_missing(part)))


class _Tally:
    def __init__(self, field: str | None) -> None:
        self._field = field
        self._votes: defaultdict[str, defaultdict[str, Decimal]] = defaultdict(lambda: defaultdict(Decimal))
        self._spelling: dict[str, str] = {}
        self._counts: Counter[str] = Counter()
        self.fields: list[str] = []

    def add(self, line: int, ballot: Record, projects: dict[str, tuple[int, Record]]) -> None:
        if "vote" not in ballot:
            raise InputError(f"Line {line}: VOTES needs the column vote.")
        self.fields = self.fields or [field for field in ballot if field not in _BALLOT_FIELDS]
        self._counts["voters"] += 1
        group = self._group(ballot)
        if group is None:
            self._counts["blank"] += 1
            return
        voted = [part.strip() for part in ballot["vote"].split(",") if part.strip()]
        points = [any_reading(p) for p in ballot["points"].split(",")] if ballot.get("points") else None
        if points is not None and (len(points) != len(voted) or None in points):
            raise InputError(f"Line {line}: give one number of points for each project voted for.")
        for project, amount in zip(voted, points or [Decimal(1)] * len(voted), strict=True):
            self._counts["unknown"] += project not in projects
            self._votes[group][project] += amount or 0

    def _group(self, ballot: Record) -> str | None:
        if self._field not in ballot:
            return ""
        text = ballot[self._field]
        if self._field == "age" and (age := any_reading(text)) is not None:
            return next((band for until, band in _AGE_BANDS if 0 <= age < until), None)
        return None if is_missing(text) else self._spelling.setdefault(names.fold(text), text)

    def scores(self, projects: dict[str, tuple[int, Record]]) -> dict[str, list[Decimal]]:
        """The criteria: for each name, one score a project."""
        if self._field in self.fields:
            groups = sorted(self._votes)
            return {f"votes {self._field} {g}": [self._votes[g][key] for key in projects] for g in groups}
        totals = [
            self._votes[""][key] if self._counts["voters"] else _stated_votes(line, record)
            for key, (line, record) in projects.items()
        ]
        if self._field is None:
            return {"total votes": totals}
        members = [_categories(record) for _, record in projects.values()]
        return {
            f"votes {category}": [t if category in own else Decimal(0) for t, own in zip(totals, members, strict=True)]
            for category in sorted({category for own in members for category in own})
        }

    def notices(self, meta: Record) -> Iterator[str]:
        voters = self._counts["voters"]
        if self._counts["blank"]:
            yield f"Left out {self._counts['blank']:,} of {voters:,} voters, whose {self._field} is blank."
        if self._counts["unknown"]:
            yield f"Left out {names.counted(self._counts['unknown'], 'vote')} for projects that are not listed."
        if voters and any_reading(meta.get("num_votes", "")) not in (None, voters):
            yield f"META promises {meta['num_votes']} voters, but the file lists {voters:,}."
        if meta.get("vote_type") == "ordinal":
            yield "The ballots are rankings. Each project on a ballot counts as one vote, whatever its place."


def _stated_votes(line: int, project: Record) -> Decimal:
    votes = any_reading(project.get("score") or project.get("votes", ""))
    if votes is None:
        raise InputError(f"Line {line}: there are no ballots, and this project has no votes. Add the section VOTES.")
    return votes


def _project(projects: dict[str, tuple[int, Record]], scores: dict[str, list[Decimal]], budget: str) -> Project:
    others = [field for field in next(iter(projects.values()))[1] if field not in ("name", "cost")]
    headers = names.distinct(["name", "cost", *scores, *others], "Column")
    rows = []
    for position, (key, (line, record)) in enumerate(projects.items()):
        numbers = (plain(column[position]) for column in scores.values())
        cells = (
            record.get("name") or key,
            record["cost"],
            *numbers,
            *(record.get(field, "") for field in others),
        )
        rows.append(Row(position, cells, line=line))
    return Project(
        columns=tuple(Column(position, name) for position, name in enumerate(headers)),
        rows=tuple(rows),
        name_column=0,
        cost_column=1,
        criteria=tuple(CriterionSpec(2 + k, "max") for k in range(len(scores))),
        budget=budget,
    )
