"""The shortlist: changing it, and comparing its entries under any front."""

from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass, replace
from itertools import count

from solver.choice.result import Entry, Result
from solver.session.decision import Decision
from solver.session.judging import judge
from solver.table.table import Table

Entries = tuple[Entry, ...]
GOOD_JUDGEMENTS = ("efficient", "unbeaten")
HELD, NOT_HELD = "●", "–"


def entry_at(decision: Decision, rows: Collection[int]) -> int | None:
    """Where the portfolio of these rows is in the shortlist."""
    wanted = set(rows)
    return next((at for at, entry in enumerate(decision.shortlist) if set(entry.rows) == wanted), None)


def selected_entry(decision: Decision) -> int | None:
    return None if decision.selected_rows is None else entry_at(decision, decision.selected_rows)


def with_rows(decision: Decision, rows: Collection[int], name: str = "") -> Entries:
    """The shortlist with this portfolio on it, under a name that no other entry has."""
    if entry_at(decision, rows) is not None:
        return decision.shortlist
    return (*decision.shortlist, Entry(name_for(decision, rows, name), tuple(rows), tuple(map(decision.name_of, rows))))


def name_for(decision: Decision, rows: Collection[int], name: str) -> str:
    """What the shortlist calls this portfolio, or would if it were added under `name`."""
    if (at := entry_at(decision, rows)) is not None:
        return decision.shortlist[at].name or name
    taken = {entry.name for entry in decision.shortlist}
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


def current_plan(table: Table) -> Entries:
    """As an entry to compare with, if there is one."""
    names = tuple(table.names[row] for row in table.current)
    return (Entry("Current plan", table.current, names),) if names else ()


def compared(decision: Decision, entries: Entries) -> list[Line]:
    """Standing and totals, and then each project that some entries hold and others do not.

    Projects that the totals leave out are not counted either, and come first.
    """
    lines = [] if decision.result is None or not entries else _totals(decision, decision.result, entries)
    members = [set(entry.rows) for entry in entries]
    holders = Counter(row for entry in entries for row in entry.rows)
    left_out = holders.keys() - (decision.result or decision.table).item_at.keys()
    common = sum(held == len(entries) for row, held in holders.items() if row not in left_out)
    lines.append(Line("total", "Projects", [f"{len(rows - left_out):,}" for rows in members]))
    if len(entries) > 1:
        lines.append(Line("total", "In all of these", [f"{common:,}"] * len(entries)))
    if left_out:
        lines.append(Line("total", "Held, but not in the totals", [f"{len(rows & left_out):,}" for rows in members]))
    marks = {row: _absence(decision.table, row) for row in holders if row in left_out}
    marks |= {row: HELD for row, held in holders.most_common() if held < len(entries) and row not in left_out}
    for row, mark in marks.items():
        cells = [mark if row in rows else NOT_HELD for rows in members]
        lines.append(Line("project", decision.label_of(row), cells, row=row))
    return lines


def _absence(table: Table, row: int) -> str:
    return "new" if row in table.item_at else "switched off" if row in table.row_at else "deleted"


def _totals(decision: Decision, result: Result, entries: Entries) -> list[Line]:
    space = result.space
    judgements = [judgement for entry in entries if (judgement := judge(decision, entry.rows)) is not None]
    lines = [Line("standing", "Standing", [judgement.word for judgement in judgements])]
    for at, axis in enumerate(space.axes):
        gains = [int(judgement.steps[at]) * axis.sign for judgement in judgements]
        top = max((gain for gain, judgement in zip(gains, judgements, strict=True) if judgement.feasible), default=None)
        best = tuple(place for place, gain in enumerate(gains) if gain == top and judgements[place].feasible)
        best = best if len(set(gains)) > 1 else ()
        lines.append(Line("total", axis.name, [space.text(at, judgement.steps[at]) for judgement in judgements], best))
        if any(means := [result.mean_text(at, result.chosen(entry.rows)) for entry in entries]):
            lines.append(Line("total", f"{axis.name}, mean", means))
    return lines
