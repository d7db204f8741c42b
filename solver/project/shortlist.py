"""The shortlist: changing it, and comparing its entries under any front."""

from collections import Counter
from dataclasses import dataclass, replace
from itertools import count

from solver.choice.explaining import standing_of
from solver.names import listing
from solver.project.decision import Entry, Result, Work
from solver.project.table import Project

Entries = tuple[Entry, ...]
GOOD_STANDINGS = ("efficient", "unbeaten")


def selected_entry(work: Work) -> int | None:
    """Where the selected portfolio is in the shortlist."""
    if work.result is None or work.selected is None:
        return None
    rows = set(work.result.rows_of(work.result.space.chosen[work.selected]))
    return next((at for at, entry in enumerate(work.shortlist) if set(entry.rows) == rows), None)


def with_selected(work: Work) -> Entries:
    if work.result is None or work.selected is None:
        return work.shortlist
    taken = {entry.name for entry in work.shortlist}
    name = next(name for number in count(1) if (name := f"Option {number}") not in taken)
    return (*work.shortlist, work.result.entry_for(work.selected, name))


def without(entries: Entries, position: int) -> Entries:
    return entries[:position] + entries[position + 1 :]


def with_choice(entries: Entries, position: int) -> Entries:
    return tuple(replace(entry, chosen=at == position) for at, entry in enumerate(entries))


def names_of(result: Result | None, entry: Entry) -> dict[int, str]:
    """Today's name of each of the entry's rows, or the last known one."""
    today = {} if result is None else result.project.names
    return {row: today.get(row, name) for row, name in zip(entry.rows, entry.names, strict=True)}


def missing_projects(result: Result, entry: Entry) -> list[str]:
    return [name for row, name in names_of(result, entry).items() if row not in result.item_at]


def entry_standing(result: Result, entry: Entry) -> str:
    if gone := missing_projects(result, entry):
        return f"Not feasible: {listing(gone, most=3)} deleted or switched off"
    return str(standing_of(result.space, result.chosen(entry.rows)))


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


def comparison(result: Result | None, entries: Entries) -> list[Line]:
    """Standing and totals, and then each project that some entries hold and others do not."""
    lines = [] if result is None or not entries else _totals(result, entries)
    names = {row: name for entry in entries for row, name in names_of(result, entry).items()}
    members = [set(entry.rows) for entry in entries]
    holders = Counter(row for entry in entries for row in entry.rows)
    common = sum(held == len(entries) for held in holders.values())
    lines.append(Line("total", "Projects", [f"{len(rows):,}" for rows in members]))
    if len(entries) > 1:
        lines.append(Line("total", "In all of these", [f"{common:,}"] * len(entries)))
    differing = [row for row, held in holders.most_common() if held < len(entries)]
    return lines + [
        Line("project", names[row], ["●" if row in rows else "–" for rows in members], row=row) for row in differing
    ]


def _totals(result: Result, entries: Entries) -> list[Line]:
    space = result.space
    standings = [standing_of(space, result.chosen(entry.rows)) for entry in entries]
    words = [
        "infeasible"
        if missing_projects(result, entry) or not standing.feasible
        else "beaten"
        if standing.dominated_by
        else GOOD_STANDINGS[not standing.complete]
        for entry, standing in zip(entries, standings, strict=True)
    ]
    lines = [Line("standing", "Standing", words)]
    for at, axis in enumerate(space.axes):
        gains = [int(standing.steps[at]) * axis.sign for standing in standings]
        best = tuple(place for place, gain in enumerate(gains) if gain == max(gains) > min(gains))
        lines.append(Line("total", axis.name, [space.text(at, standing.steps[at]) for standing in standings], best))
    return lines
