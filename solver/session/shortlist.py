"""Changing the shortlist: adding a portfolio, choosing one, and adjusting the choice by hand."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import count

from solver.choice.highlights import highlights
from solver.choice.result import Entry
from solver.questions.adjust import as_edited
from solver.session.decision import Decision
from solver.table.funding import Funding, Tick

Entries = tuple[Entry, ...]


def entry_at(decision: Decision, funding: Funding) -> int | None:
    """Where this portfolio is in the shortlist."""
    return next((at for at, entry in enumerate(decision.shortlist) if entry.funding == funding), None)


def selected_entry(decision: Decision) -> int | None:
    return None if decision.selected is None else entry_at(decision, decision.selected)


def with_entry(decision: Decision, funding: Funding, name: str = "") -> Entries:
    """The shortlist with this portfolio on it, under a name that no other entry has."""
    if entry_at(decision, funding) is not None:
        return decision.shortlist
    return (*decision.shortlist, decision.entry_of(funding, _unused(decision.shortlist, name)))


def name_for(decision: Decision, funding: Funding, name: str) -> str:
    """What the shortlist calls this portfolio, or would if it were added under `name`."""
    if (at := entry_at(decision, funding)) is not None:
        return decision.shortlist[at].name or name
    return _unused(decision.shortlist, name)


def _unused(entries: Entries, name: str) -> str:
    taken = {entry.name for entry in entries}
    numbered = (f"{name or 'Plan'} {number}" for number in count(2 if name else 1))
    return name if name and name not in taken else next(each for each in numbered if each not in taken)


def suggested_name(decision: Decision) -> str:
    """For the selected portfolio: what puts it first, or what it favours."""
    result, view = decision.result, decision.view
    if result is None:
        return ""
    order = view.ranking.order(result.space)
    if order is not None and order[0] == view.selected:
        return "Best for the weights" if view.ranking.by == "weights" else "Closest to the goals"
    return next((each.name for each in highlights(result.space, view.shown) if each.position == view.selected), "")


def current_plan(decision: Decision) -> Entries:
    """As an entry to compare with, if there is one."""
    return (decision.entry_of(decision.table.current_funding, "Current plan"),) if decision.table.current else ()


def without(entries: Entries, position: int) -> Entries:
    return entries[:position] + entries[position + 1 :]


def with_choice(entries: Entries, position: int) -> Entries:
    return tuple(replace(entry, chosen=at == position) for at, entry in enumerate(entries))


def choosing(decision: Decision, funding: Funding, name: str = "") -> Entries:
    entries, at = with_entry(decision, funding, name), entry_at(decision, funding)
    return with_choice(entries, len(entries) - 1 if at is None else at)


def with_marked(decision: Decision, name: str | None = None, note: str | None = None) -> Entries:
    """With the choice marked, if it was only selected, and given another `name` or `note`."""
    assert decision.choice is not None
    entries = decision.shortlist
    if decision.marked is None:
        entries = choosing(decision, decision.choice.entry.funding, suggested_name(decision))
    return tuple(
        replace(each, name=each.name if name is None else name, note=each.note if note is None else note)
        if each.chosen
        else each
        for each in entries
    )


def ticking(decision: Decision, tick: Tick) -> Entries:
    """The choice with one of the user's own changes. One that only takes back an earlier one leaves no trace."""
    choice = decision.choice
    assert choice is not None
    result, entry = choice.result, choice.entry
    origin = choice.funding if entry.origin is None else entry.origin
    funding = result.funding_of(as_edited(result, choice.chosen, [tick], origin))
    others = [each for each in entry.ticks if each.row != tick.row]
    taken_back = len(others) < len(entry.ticks) and funding.get(tick.row) == origin.get(tick.row)
    return adjusting(decision, funding, others if taken_back else [*others, tick])


def adjusting(decision: Decision, funding: Funding, ticks: Iterable[Tick] | None = None) -> Entries:
    """The choice becomes this plan. The one that the adjusting began from stays on the shortlist."""
    entries = with_marked(decision)
    at, old = next((at, entry) for at, entry in enumerate(entries) if entry.chosen)
    origin = old.funding if old.origin is None else old.origin
    new = replace(
        decision.entry_of(funding, old.name), origin=origin, ticks=old.ticks if ticks is None else tuple(ticks)
    )
    if old.origin is None:
        return with_choice((*entries, replace(new, name=_unused(entries, f"{old.name}, adjusted"))), len(entries))
    first = entry_at(decision, origin)
    if funding == origin and not new.ticks and not old.note and first not in (None, at):
        return without(with_choice(entries, first or 0), at)
    return (*entries[:at], replace(new, note=old.note, chosen=True), *entries[at + 1 :])
