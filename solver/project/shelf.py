"""The fronts that a session knows: one for each problem that was solved, the last seen first."""

from collections.abc import Collection, Iterable
from dataclasses import replace

import numpy as np

from solver.project.findings import Finding, in_complete_part
from solver.project.result import Result
from solver.project.table import Project
from solver.solving import merged

Fronts = tuple[Result, ...]
_MOST_FRONTS = 50
_MOST_BYTES = 300_000_000
_MOST_FINDINGS = 200


def front_for(project: Project, fronts: Fronts) -> Result | None:
    """Under the project's names and order of rows."""
    return next(filter(None, (front.rebound(project) for front in fronts)), None)


def shelved(result: Result, fronts: Fronts) -> Fronts:
    if fronts and fronts[0] is result:
        return fronts
    kept = [result, *(front for front in fronts if not front.solves(result.project))][:_MOST_FRONTS]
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
    findings = tuple(each for each in old.findings if each.rows is not None or each.floors is not None)
    kept = in_complete_part(old.space, findings, old.space.steps)
    for rows in [*marked, *(each.rows for each in findings if each.rows is not None)]:
        if (position := old.position_of(rows)) is not None:
            kept[position] = True
    return replace(_with_portfolios(new, old.space.chosen[kept]), findings=findings)


def with_finding(known: Result, asked: Result, answered: Result, finding: Finding) -> Result:
    """All three are of the same table. `known` is another than `asked` where a search has reported meanwhile."""
    if known.front.status != "partial":
        return known
    result = answered if known is asked else _with_portfolios(known, answered.space.chosen)
    # One that has a proof stays for the sake of that, behind the new one that is shown.
    others = (each for each in known.findings if each != finding and (each.key != finding.key or each.floors))
    return replace(result, findings=(finding, *others)[:_MOST_FINDINGS])


def _with_portfolios(result: Result, chosen: np.ndarray) -> Result:
    return replace(result, front=merged(result.front, chosen)) if len(chosen) else result
