"""Adjusting a plan: the user's own changes, and the fewest others that make it fit or make it better."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from solver.choice.result import Result
from solver.model import Knapsack
from solver.questions.searching import Proof, proof_of, rules_in_conflict, stopped
from solver.questions.weighing import TIE
from solver.search.optimum import Effort, Optimum, best_sum, closest
from solver.table.funding import AS_ASKED, Funding, Tick

USUAL_CHANGES = 5
_SECONDS_FOR_FUNDS = 0.15


@dataclass(frozen=True, eq=False)
class Proposal:
    chosen: np.ndarray
    changes: int  # besides the user's own
    shortfall: float  # from the goal
    proof: Proof  # that none with so few changes falls less short
    within: float
    falls_less_short: bool = True  # than the one before. If not, it only adds to some criteria


@dataclass(frozen=True, eq=False)
class Adjustment:
    """What has been found so far."""

    result: Result
    goal: np.ndarray  # the plan whose totals are to be kept
    edited: np.ndarray
    ticks: tuple[Tick, ...]
    proposals: tuple[Proposal, ...] = ()
    conflict: tuple[str, ...] | None = None  # the rules that forbid the ticks
    proven: bool = False  # whether every search has ended with a proof
    finished: bool = False


def as_edited(result: Result, chosen: np.ndarray, ticks: Sequence[Tick], origin: Funding | None = None) -> np.ndarray:
    """With exactly these changes. A project that comes in gets the way it had in `origin`, or a fund with room."""
    ways, taken = result.table.ways, result.table.ways.taken(chosen)
    item_by_project = dict(zip(ways.owner[taken].tolist(), taken.tolist(), strict=True))
    without_fund = []
    for tick in ticks:
        project = result.item_at[tick.row]
        old = item_by_project.pop(project, None)
        if not tick.funded:
            continue
        way = tick.applied_to((origin or Funding()).get(tick.row, AS_ASKED) if old is None else ways.way[old])
        item = result.item_of(tick.row, way)
        if ways.way[item].fund == way.fund:
            item_by_project[project] = item
        else:
            without_fund.append(item)
    settled = list(item_by_project.values())
    return ways.chosen(result.placer.filled(settled, without_fund) if without_fund else settled)


def adjust(
    result: Result, goal: np.ndarray, edited: np.ndarray, ticks: Sequence[Tick], most: int, effort: Effort
) -> Iterator[Adjustment]:
    """For 0 to `most` other changes, the plan that keeps the ticks and falls least short of the goal's totals.

    Each is given as it is found, and each search has the effort's whole time limit.
    """
    answer = Adjustment(result, goal, edited, tuple(tick for tick in ticks if tick.row in result.item_at))
    repairs = _Repairs(answer)
    fewest = repairs.fewest(effort)
    if fewest.chosen is None:
        conflict = None if fewest.within else rules_in_conflict(result.front.problem, repairs.held, effort)
        yield replace(answer, conflict=conflict, proven=conflict is not None, finished=True)
        return

    start, proven, enough = fewest.chosen, fewest.within < 1, repairs.changes_of(fewest.chosen)
    least = math.ceil(max(0, enough - fewest.within - 1e-6))
    for count in range(least, min(most, len(result.rows)) + 1) if enough <= most else [enough]:
        optimum = repairs.nearest(count, start, effort)
        proven &= not optimum.within
        if optimum.chosen is not None:
            start = optimum.chosen
            if repairs.improves(start, answer.proposals):
                answer = replace(answer, proposals=_with_proposal(answer.proposals, repairs.proposal(optimum, effort)))
                yield answer
        if stopped(effort):
            proven = False
            break
    yield replace(answer, proven=proven, finished=True)


def with_any_changes(answer: Adjustment, effort: Effort) -> Proposal | None:
    """The plan that keeps the ticks and falls least short, if it falls less short than the last proposal."""
    if not answer.proposals:
        return None
    repairs, last = _Repairs(answer), answer.proposals[-1]
    optimum = repairs.nearest(None, last.chosen, effort)
    if optimum.chosen is None or answer.result.space.shortfall(optimum.chosen, answer.goal) >= last.shortfall - TIE:
        return None
    return repairs.proposal(optimum, effort)


def _with_proposal(proposals: tuple[Proposal, ...], better: Proposal) -> tuple[Proposal, ...]:
    """Where searches end early, it may need no more changes than some before it. It then takes their place."""
    kept = [each for each in proposals if each.changes < better.changes]
    return *kept, replace(better, falls_less_short=not kept or better.shortfall < kept[-1].shortfall - TIE)


class _Repairs:
    """The plans that keep the ticks. When a project that the user has added starts is part of that one change."""

    def __init__(self, answer: Adjustment) -> None:
        result, ways = answer.result, answer.result.table.ways
        self._result, self._goal, self._edited = result, answer.goal, answer.edited
        self.held = _holding(result, answer.ticks)
        added = [tick.row for tick in answer.ticks if tick.funded and not answer.goal[result.item_at[tick.row]]]
        by_way, self._changes_of_none = ways.changes(result.funding_of(answer.edited).edited(dict.fromkeys(added)))
        by_way[ways.with_extras(result.item_at[row] for row in added)] = 0
        self._changes = ways.differences(by_way)

    def changes_of(self, chosen: np.ndarray) -> int:
        return self._changes_of_none + int(self._changes[chosen].sum())

    def fewest(self, effort: Effort) -> Optimum:
        """Any with as few other changes as can be."""
        if self.held.allows(self._edited[None])[0]:
            return Optimum(self._edited, 0)
        counting = Knapsack(-self._changes[:, None], np.zeros_like(self._changes), self.held.rows)
        return best_sum(counting, np.ones(1), effort)

    def nearest(self, most: int | None, start: np.ndarray, effort: Effort) -> Optimum:
        totals, scales = self._totals(self._goal).astype(float), self._result.space.scales
        if most is None:
            return closest(self.held, totals, scales, effort, start)
        limited = self.held.with_row(self._changes, most - self._changes_of_none)
        return closest(limited, totals, scales, effort, start, tolerance=0)

    def improves(self, chosen: np.ndarray, proposals: Sequence[Proposal]) -> bool:
        """Whether it falls less short than the last of them, or beats that."""
        if not proposals or self._result.space.shortfall(chosen, self._goal) < proposals[-1].shortfall - TIE:
            return True
        lead = self._totals(chosen) - self._totals(proposals[-1].chosen)
        return bool(lead.any() and (lead >= 0).all())

    def proposal(self, optimum: Optimum, effort: Effort) -> Proposal:
        """With as few moves between funds as a short search finds."""
        result, found = self._result, optimum.chosen
        assert found is not None
        tidy = result.funded_like(found, result.funding_of(self._edited), effort.at_most(_SECONDS_FOR_FUNDS))
        chosen = tidy if self.held.allows(tidy[None])[0] else found
        shortfall = result.space.shortfall(chosen, self._goal)
        return Proposal(chosen, self.changes_of(chosen), shortfall, proof_of(optimum), optimum.within)

    def _totals(self, chosen: np.ndarray) -> np.ndarray:
        return self.held.gains[chosen].sum(axis=0)


def _holding(result: Result, ticks: Sequence[Tick]) -> Knapsack:
    knapsack, ways = result.space.model.knapsack, result.table.ways
    for tick in ticks:
        project = result.item_at[tick.row]
        allowed = [item for item in ways.items(project) if tick.allows(ways.way[item])]
        if not tick.funded or len(allowed) in (0, len(ways.items(project))):
            knapsack = knapsack.fixing(project, tick.funded)
        else:
            is_allowed = np.isin(np.arange(len(ways.way)), allowed).astype(np.int64)
            knapsack = knapsack.with_row(-ways.differences(is_allowed), -1)
    return knapsack
