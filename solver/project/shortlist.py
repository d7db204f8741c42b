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
HELD, NOT_HELD = "●", "–"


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
    return (*work.shortlist, Entry(name_for(work, rows, name), tuple(rows), tuple(map(work.name_of, rows))))


def name_for(work: Work, rows: Collection[int], name: str) -> str:
    """What the shortlist calls this portfolio, or would if it were added under `name`."""
    if (at := entry_at(work, rows)) is not None:
        return work.shortlist[at].name or name
    taken = {entry.name for entry in work.shortlist}
    numbered = (f"{name or 'Option'} {number}" for number in count(2 if name else 1))
    return name if name and name not in taken else next(each for each in numbered if each not in taken)


def without(entries: Entries, position: int) -> Entries:
    return entries[:position] + entries[position + 1 :]


def with_choice(entries: Entries, position: int) -> Entries:
    return tuple(replace(entry, chosen=at == position) for at, entry in enumerate(entries))


@dataclass(frozen=True)
class Line:
    """One row of a comparison. `best` are the feasible entries that lead on it, where they differ."""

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
    """Standing and totals, and then each project that some entries hold and others do not.

    Projects that the totals leave out are not counted either, and come first.
    """
    lines = [] if work.result is None or not entries else _totals(work, work.result, entries)
    members = [set(entry.rows) for entry in entries]
    holders = Counter(row for entry in entries for row in entry.rows)
    left_out = holders.keys() - (work.result or work.project).item_at.keys()
    common = sum(held == len(entries) for row, held in holders.items() if row not in left_out)
    lines.append(Line("total", "Projects", [f"{len(rows - left_out):,}" for rows in members]))
    if len(entries) > 1:
        lines.append(Line("total", "In all of these", [f"{common:,}"] * len(entries)))
    if left_out:
        lines.append(Line("total", "Held, but not in the totals", [f"{len(rows & left_out):,}" for rows in members]))
    marks = {row: _absence(work.project, row) for row in holders if row in left_out}
    marks |= {row: HELD for row, held in holders.most_common() if held < len(entries) and row not in left_out}
    for row, mark in marks.items():
        cells = [mark if row in rows else NOT_HELD for rows in members]
        lines.append(Line("project", work.label_of(row), cells, row=row))
    return lines


def _absence(project: Project, row: int) -> str:
    return "new" if row in project.item_at else "switched off" if row in project.row_at else "deleted"


def _totals(work: Work, result: Result, entries: Entries) -> list[Line]:
    space = result.space
    standings = [standing for entry in entries if (standing := judge(work, entry.rows)) is not None]
    lines = [Line("standing", "Standing", [standing.word for standing in standings])]
    for at, axis in enumerate(space.axes):
        gains = [int(standing.steps[at]) * axis.sign for standing in standings]
        top = max((gain for gain, standing in zip(gains, standings, strict=True) if standing.feasible), default=None)
        best = tuple(place for place, gain in enumerate(gains) if gain == top and standings[place].feasible)
        best = best if len(set(gains)) > 1 else ()
        lines.append(Line("total", axis.name, [space.text(at, standing.steps[at]) for standing in standings], best))
        if any(means := [result.mean_text(at, result.chosen(entry.rows)) for entry in entries]):
            lines.append(Line("total", f"{axis.name}, mean", means))
    return lines
