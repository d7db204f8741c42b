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
from solver.table.funding import AS_ASKED, Funding, Tick, Way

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
    """With exactly these changes. A project that comes in gets a fund with room, or the way it had in `origin`."""
    ways = result.table.ways
    taken = {int(ways.owner[item]): item for item in ways.taken(chosen).tolist()}
    loose = []
    for tick in ticks:
        old = taken.pop(result.item_at[tick.row], None)
        if tick.funded:
            way = (origin or Funding()).get(tick.row, AS_ASKED) if old is None else ways.way[old]
            delay = way.delay if tick.delay is None else tick.delay
            item = result.item_of(tick.row, Way(tick.fund or way.fund, delay, tick.share or AS_ASKED.share))
            if (tick.fund or way.fund) == ways.way[item].fund:
                taken[result.item_at[tick.row]] = item
            else:
                loose.append(item)
    return ways.chosen(result.placer.filled([*taken.values()], loose) if loose else [*taken.values()])


def adjust(
    result: Result, goal: np.ndarray, edited: np.ndarray, ticks: Sequence[Tick], most: int, effort: Effort
) -> Iterator[Adjustment]:
    """For 0 to `most` other changes, the plan that keeps the ticks and falls least short of the goal's totals.

    Each is given as it is found, and each search has the effort's whole time limit.
    """
    ticks = tuple(tick for tick in ticks if tick.row in result.item_at)
    answer = Adjustment(result, goal, edited, ticks)
    held, (changes, unfunded) = _holding(result, ticks), _changes(result, goal, edited, ticks)
    totals, scales = held.gains[goal].sum(axis=0).astype(float), result.space.scales

    fewest = Optimum(edited, 0) if held.allows(edited[None])[0] else _fewest(held, changes, effort)
    if fewest.chosen is None:
        conflict = None if fewest.within else rules_in_conflict(result.front.problem, held, effort)
        yield replace(answer, conflict=conflict, proven=conflict is not None, finished=True)
        return
    start, proven = fewest.chosen, fewest.within < 1
    enough = unfunded + int(changes[start].sum())
    first = max(0, math.ceil(enough - fewest.within - 1e-6)) if math.isfinite(fewest.within) else 0
    for count in range(first, min(most, len(result.rows)) + 1) if enough <= most else [enough]:
        optimum = closest(held.with_row(changes, count - unfunded), totals, scales, effort, start, tolerance=0)
        proven &= not optimum.within
        if optimum.chosen is not None:
            start = optimum.chosen
            proposal = Proposal(
                start,
                unfunded + int(changes[start].sum()),
                result.space.shortfall(start, goal),
                proof_of(optimum),
                optimum.within,
            )
            if (better := _if_better(answer, proposal)) is not None:
                tidy = result.funded_like(start, result.funding_of(edited), effort.at_most(_SECONDS_FOR_FUNDS))
                proposal = replace(better, chosen=tidy) if held.allows(tidy[None])[0] else better
                yield (answer := replace(answer, proposals=(*answer.proposals, proposal)))
        if stopped(effort):
            proven = False
            break
    yield replace(answer, proven=proven, finished=True)


def _if_better(answer: Adjustment, proposal: Proposal) -> Proposal | None:
    if not answer.proposals or proposal.shortfall < answer.proposals[-1].shortfall - TIE:
        return proposal
    gains, last = answer.result.space.model.knapsack.gains, answer.proposals[-1]
    lead = gains[proposal.chosen].sum(axis=0) - gains[last.chosen].sum(axis=0)
    return replace(proposal, falls_less_short=False) if lead.any() and (lead >= 0).all() else None


def _holding(result: Result, ticks: Sequence[Tick]) -> Knapsack:
    knapsack, ways = result.space.model.knapsack, result.table.ways
    for tick in ticks:
        project = result.item_at[tick.row]
        allowed = [item for item in ways.items(project) if tick.allows(ways.way[item])]
        if not tick.funded or len(allowed) in (0, len(ways.items(project))):
            knapsack = knapsack.fixing(project, tick.funded)
        else:
            knapsack = knapsack.with_row(
                -ways.differences(np.isin(np.arange(len(ways.way)), allowed).astype(np.int64)), -1
            )
    return knapsack


def _changes(result: Result, goal: np.ndarray, edited: np.ndarray, ticks: Sequence[Tick]) -> tuple[np.ndarray, int]:
    """What each item adds to the number of other changes, and that number if nothing is funded.

    When a project that the user has added starts is part of that one change.
    """
    ways, added = result.table.ways, [tick.row for tick in ticks if tick.funded and not goal[result.item_at[tick.row]]]
    by_way, unfunded = ways.changes(result.funding_of(edited).edited(dict.fromkeys(added)))
    by_way[ways.with_extras(result.item_at[row] for row in added)] = 0
    return ways.differences(by_way), unfunded


def _fewest(held: Knapsack, changes: np.ndarray, effort: Effort) -> Optimum:
    """Any plan that keeps the ticks with as few changes as can be."""
    return best_sum(Knapsack(-changes[:, None], np.zeros_like(changes), held.rows), np.ones(1), effort)
