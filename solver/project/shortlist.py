"""The shortlist: changing it, and comparing its entries under any front."""

from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass, replace
from itertools import count

from solver.project.decision import Work
from solver.project.judging import judge
from solver.project.result import Entry, Result
from solver.project.table import Project

Entries = tuple[Entry, ...]
GOOD_STANDINGS = ("efficient", "unbeaten")


def entry_at(work: Work, rows: Collection[int]) -> int | None:
    """Where the portfolio of these rows is in the shortlist."""
    wanted = set(rows)
    return next((at for at, entry in enumerate(work.shortlist) if set(entry.rows) == wanted), None)


def selected_entry(work: Work) -> int | None:
    return None if work.selected_rows is None else entry_at(work, work.selected_rows)


def with_rows(work: Work, rows: Collection[int], name: str = "") -> Entries:
    """The shortlist with this portfolio on it, under a name that no other entry has."""
    if entry_at(work, rows) is not None:
        return work.shortlist
    taken = {entry.name for entry in work.shortlist}
    numbered = (f"{name or 'Option'} {number}" for number in count(2 if name else 1))
    free = name if name and name not in taken else next(each for each in numbered if each not in taken)
    return (*work.shortlist, Entry(free, tuple(rows), tuple(map(work.name_of, rows))))


def without(entries: Entries, position: int) -> Entries:
    return entries[:position] + entries[position + 1 :]


def with_choice(entries: Entries, position: int) -> Entries:
    return tuple(replace(entry, chosen=at == position) for at, entry in enumerate(entries))


@dataclass(frozen=True)
class Line:
    """One row of a comparison. `best` are the entries that lead on it, where they differ."""

    kind: str  # "standing", "total" or "project"
    title: str
    cells: list[str]
    best: tuple[int, ...] = ()
    row: int | None = None  # of a project


def current_plan(project: Project) -> Entries:
    """As an entry to compare with, if there is one."""
    names = tuple(project.names[row] for row in project.current)
    return (Entry("Current plan", project.current, names),) if names else ()


def compared(work: Work, entries: Entries) -> list[Line]:
    """Standing and totals, and then each project that some entries hold and others do not."""
    lines = [] if work.result is None or not entries else _totals(work, work.result, entries)
    members = [set(entry.rows) for entry in entries]
    holders = Counter(row for entry in entries for row in entry.rows)
    common = sum(held == len(entries) for held in holders.values())
    lines.append(Line("total", "Projects", [f"{len(rows):,}" for rows in members]))
    if len(entries) > 1:
        lines.append(Line("total", "In all of these", [f"{common:,}"] * len(entries)))
    differing = [row for row, held in holders.most_common() if held < len(entries)]
    for row in differing:
        lines.append(Line("project", work.name_of(row), ["●" if row in rows else "–" for rows in members], row=row))
    return lines


def _totals(work: Work, result: Result, entries: Entries) -> list[Line]:
    space = result.space
    standings = [standing for entry in entries if (standing := judge(work, entry.rows)) is not None]
    lines = [Line("standing", "Standing", [standing.word for standing in standings])]
    for at, axis in enumerate(space.axes):
        gains = [int(standing.steps[at]) * axis.sign for standing in standings]
        best = tuple(place for place, gain in enumerate(gains) if gain == max(gains) > min(gains))
        lines.append(Line("total", axis.name, [space.text(at, standing.steps[at]) for standing in standings], best))
        if any(means := [result.mean_text(at, result.chosen(entry.rows)) for entry in entries]):
            lines.append(Line("total", f"{axis.name}, mean", means))
    return lines
