"""The fronts that a session knows: one for each problem that was solved, the last seen first."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

import numpy as np

from solver.choice.findings import Finding, in_complete_part
from solver.choice.result import Result
from solver.choice.space import Space
from solver.search.solving import merged
from solver.table.table import Table

Fronts = tuple[Result, ...]
_MOST_FRONTS = 80
_MOST_BYTES = 300_000_000


def front_for(table: Table, fronts: Fronts) -> Result | None:
    """Under the project's names and order of rows."""
    return next(filter(None, (front.rebound(table) for front in fronts)), None)


def with_front(result: Result, fronts: Fronts) -> Fronts:
    if fronts and fronts[0] is result:
        return fronts
    kept = [result, *(front for front in fronts if not front.solves(result.table))][:_MOST_FRONTS]
    while len(kept) > 2 and sum(front.space.chosen.nbytes for front in kept) > _MOST_BYTES:
        kept.pop()
    return tuple(kept)


def succeeding(old: Result, new: Result, marked: Iterable[Collection[int]]) -> Result:
    """What a later search of the same table makes of a front.

    A partial list may be thinned, so the portfolios that are marked, or that a finding rests on, are put back.
    """
    if new.front.status != "partial":
        return new
    if old.front.status != "partial":
        return old
    findings = tuple(each for each in old.findings if each.funding is not None or each.floors is not None)
    new = _with_portfolios(new, old.space, _needed_by(findings, old, marked))
    return new if new.findings == findings else new.with_findings(findings)


def with_finds(known: Result, asked: Result, answered: Result) -> Result:
    """All three are of the same table. `known` is another than `asked` where a search has reported meanwhile."""
    if known is asked:
        return answered
    if known.front.status != "partial":
        return known
    finding, finds = answered.findings[0], ~_is_listed(asked.space, answered.space.steps)
    finds |= _needed_by((finding,), answered)
    return _with_portfolios(known, answered.space, finds).with_finding(finding)


def _needed_by(findings: Sequence[Finding], result: Result, marked: Iterable[Collection[int]] = ()) -> np.ndarray:
    needed = in_complete_part(result.space, findings, result.space.steps)
    for rows in [*marked, *(each.funding for each in findings if each.funding is not None)]:
        if (position := result.position_of(rows)) is not None:
            needed[position] = True
    return needed


def _with_portfolios(result: Result, source: Space, wanted: np.ndarray) -> Result:
    """Merging is slow, so it is left out where every wanted portfolio is listed or beaten already."""
    absent = np.flatnonzero(wanted)[~_is_listed(result.space, source.steps[wanted])]
    if all(result.space.at_least_as_good(source.steps[position]).any() for position in absent):
        return result
    return replace(result, front=merged(result.front, source.chosen[absent]))


def _is_listed(space: Space, steps: np.ndarray) -> np.ndarray:
    """For each row of totals."""
    listed = set(map(tuple, space.steps[np.isin(space.steps[:, 0], steps[:, 0])].tolist()))
    return np.array([tuple(totals) in listed for totals in steps.tolist()], np.bool_)
