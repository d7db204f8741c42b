"""Questions to the whole problem, for a front that lists only some of its portfolios.

A question is made from the decision, answered on any thread, and its reply then given to the session.
"""

import hashlib
import math
from collections.abc import Callable
from dataclasses import astuple, dataclass, replace
from decimal import Decimal
from functools import partial
from typing import Literal

import numpy as np

from solver.choice import answers
from solver.choice.answers import Answer
from solver.choice.filters import Filters
from solver.choice.findings import Finding, Floors
from solver.choice.ranking import Ranking
from solver.choice.result import Result
from solver.search.optimum import Effort
from solver.session.decision import Decision
from solver.table.funding import Funding
from solver.text.names import isolated

Kind = Literal["ranking", "more", "beat", "inside"]
_CLOSE_ENOUGH = 0.002  # of the range, which is as far as the search for goals goes


@dataclass(frozen=True, eq=False)
class Question:
    kind: Kind
    words: str  # what is searched for
    result: Result
    search: Callable[[Effort], Answer]
    key_for: Callable[[Result], str]  # of its finding, in the front that holds the answer
    funding: Funding | None = None  # the portfolio that it starts from
    floors: Floors | None = None  # of the part that it searches, if nothing else bounds that


@dataclass(frozen=True, eq=False)
class Reply:
    question: Question
    result: Result  # with the finds, and the finding as its newest
    finding: Finding


def can_ask(decision: Decision) -> bool:
    result = decision.result
    return (
        result is not None and result.front.status == "partial" and len(result.front) > 0 and not decision.out_of_date
    )


def for_ranking(decision: Decision) -> Question | None:
    ranking, result = decision.view.ranking.in_use(), decision.result
    if result is None or not ranking.by:
        return None
    if ranking.by == "weights":
        words, search = "the best for these weights", partial(answers.best_for_weights, result.space, ranking.weights)
    else:
        words, search = "the closest to these goals", partial(answers.closest_to_goals, result.space, ranking.goals)
    return Question("ranking", words, result, search, partial(_ranking_key, ranking))


def for_more(decision: Decision, axis: int) -> Question | None:
    """From the selected portfolio."""
    result, rows = decision.result, decision.selected
    if result is None or rows is None:
        return None
    about = result.space.axes[axis]
    words = f"{'more' if about.sign > 0 else 'less'} {isolated(about.name)}"
    search = partial(answers.more_of, result.space, result.chosen(rows), axis)
    return Question("more", words, result, search, lambda _: _key("more", *_parts(rows), axis), rows)


def for_beating(decision: Decision, rows: Funding) -> Question | None:
    result = decision.result
    if result is None or not all(row in result.item_at for row in rows):
        return None
    search = partial(answers.beat, result.space, result.chosen(rows))
    return Question("beat", "one that beats it", result, search, lambda _: _beating_key(rows), rows)


def for_inside(decision: Decision) -> Question | None:
    """Of the filters that bound a part of the problem. The others only pick among what is found."""
    result, filters = decision.result, replace(decision.view.filters, few=None, importance=())
    if result is None or filters == Filters():
        return None
    plan = result.space.steps_of(result.chosen(decision.table.current_funding)) if filters.beats_current else None
    search = partial(answers.search_inside, result.space, filters, plan)
    key_for, floors = partial(_inside_key, filters, plan), _floors_of(result, filters, plan)
    return Question("inside", "plans inside the filters", result, search, key_for, floors=floors)


def answered(question: Question, effort: Effort) -> Reply:
    answer = question.search(effort)
    result = replace(question.result, front=answer.front).prepared(effort)
    rows, floors = None, question.floors if answer.claim.exact and not answer.claim.within else None
    if answer.chosen is not None:
        rows = result.funding_of(answer.chosen)
        if question.funding is not None and np.array_equal(answer.chosen, result.chosen(question.funding)):
            rows = question.funding
        if answer.efficient:
            floors = tuple(result.space.decimals(result.space.steps_of(answer.chosen))[: result.space.criteria])
    settled = answer.claim.within <= (0 if question.kind == "beat" else _CLOSE_ENOUGH)
    finding = Finding(question.key_for(result), answer.claim, settled, rows, floors)
    return Reply(question, result.with_finding(finding), finding)


def finding_for(question: Question | None) -> Finding | None:
    """The answer that the front already holds."""
    if question is None or not question.result.findings:
        return None
    key = question.key_for(question.result)
    return next((finding for finding in question.result.findings if finding.key == key), None)


def ranking_finding(decision: Decision) -> Finding | None:
    return finding_for(for_ranking(decision))


def finding_on(decision: Decision, rows: Funding) -> Finding | None:
    """What a search for a better portfolio proved, if it found none."""
    finding = finding_for(for_beating(decision, rows))
    return finding if finding is not None and finding.funding == rows else None


def for_checking(decision: Decision) -> Question | None:
    """Whether the choice can be beaten, if that is open and has not been asked."""
    choice = decision.choice
    if choice is None or not can_ask(decision) or choice.judgement.word != "unbeaten":
        return None
    question = for_beating(decision, choice.entry.funding)
    return question if finding_for(question) is None else None


def best_within(decision: Decision) -> float | None:
    """By how much a portfolio might still beat the first under the weights or goals. None without any."""
    if decision.result is None or not decision.ranking_for(decision.result).by:
        return None
    if decision.result.front.status == "complete":
        return 0.0
    finding = ranking_finding(decision)
    return math.inf if finding is None else finding.claim.within


def _floors_of(result: Result, filters: Filters, plan: np.ndarray | None) -> Floors | None:
    """Whatever beats a portfolio above some floors is above them too. No other kind of filter promises that."""
    space = result.space
    floors: list[Decimal | None] = [None] * space.criteria
    if plan is not None:
        floors = [*space.decimals(plan)[: space.criteria]]
    for bounds in filters.ranges:
        sign = space.axes[bounds.axis].sign
        floor, ceiling = bounds.bounds()[::sign]
        if ceiling is not None or bounds.axis >= space.criteria:
            return None
        floors[bounds.axis] = (max if sign > 0 else min)(f for f in (floor, floors[bounds.axis]) if f is not None)
    return None if filters.holdings else tuple(floors)


def _ranking_key(ranking: Ranking, result: Result) -> str:
    numbers = [None if number is None else float(number) for number in ranking.weights + ranking.goals]
    return _key(ranking.by, numbers, result.space.scales.tolist())


def _beating_key(rows: Funding) -> str:
    return _key("beat", *_parts(rows))


def _parts(funding: Funding) -> list[object]:
    return [sorted(funding), *((row, way.fund, way.delay, float(way.share)) for row, way in funding.special)]


def _inside_key(filters: Filters, plan: np.ndarray | None, result: Result) -> str:
    """The sentence counts the portfolios, and names the criteria."""
    ranges = sorted(map(astuple, filters.ranges))
    holdings = sorted((result.rows[each.item].id, each.held) for each in filters.holdings)
    names = [(axis.name, axis.unit.prefix, axis.unit.suffix) for axis in result.space.axes]
    count = int(filters.shown(result.space, plan).sum())
    return _key("inside", ranges, holdings, None if plan is None else plan.tolist(), names, count)


def _key(kind: str, *parts: object) -> str:
    return f"{kind} {hashlib.sha256(ascii(parts).encode()).hexdigest()[:16]}"
