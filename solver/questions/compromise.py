"""The compromise between scenarios: the portfolio, feasible in all, whose largest regret is least."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from solver.choice.choice import Choice
from solver.model import WAYS, Constraint, Knapsack, constraint
from solver.questions.searching import Proof, proof_of, rule_words, weakest
from solver.search.optimum import Effort, Optimum, best_sum, closest, conflict
from solver.table.building import item_keys
from solver.table.funding import Way

_STEPS = 2.0**44  # of a weighted value in its scale, so that rounding it to whole steps does not show
_MOST_GOALS = 12  # that one search starts with


@dataclass(frozen=True, eq=False)
class Compromise:
    choices: tuple[Choice, ...]
    chosen: tuple[np.ndarray, ...]  # as each scenario's problem has it; empty if there is none
    regrets: tuple[float, ...]
    proof: Proof
    within: float
    conflict: tuple[str, ...] = ()


@dataclass(frozen=True)
class _Aim:
    """A scenario's regret is its largest `(goal - total) / span`."""

    gains: np.ndarray  # (items, aims)
    goals: np.ndarray
    spans: np.ndarray
    proof: Proof = "exact"

    def regret(self, chosen: np.ndarray) -> float:
        return float(((self.goals - self.gains[chosen].sum(axis=0)) / self.spans).max())


def compromise(choices: Sequence[Choice], names: Sequence[str], effort: Effort) -> Compromise:
    """Regret is the weighted value lost against the best or, without weights, the shortfall from the choice."""
    aims, joint = [_aim_of(choice, effort) for choice in choices], _Joint(choices, names)
    gains = np.hstack([joint.spread(at, aim.gains) for at, aim in enumerate(aims)])
    goals, spans = (np.concatenate([getattr(aim, part) for aim in aims]) for part in ("goals", "spans"))
    optimum = _least_regret(joint.knapsack, _Aim(gains, goals, spans), joint.starts(), effort)
    proof = weakest([proof_of(optimum), *(aim.proof for aim in aims)])
    if optimum.chosen is None:
        owners = None if optimum.within else conflict(joint.knapsack, np.array(joint.owners), effort)
        rules = tuple(joint.rules[owner] for owner in owners or ())
        return Compromise(tuple(choices), (), (), proof, optimum.within, rules)
    chosen = tuple(optimum.chosen[part] for part in joint.parts)
    regrets = tuple(round(aim.regret(own), 10) + 0.0 for aim, own in zip(aims, chosen, strict=True))
    return Compromise(tuple(choices), chosen, regrets, proof, optimum.within)


def _aim_of(choice: Choice, effort: Effort) -> _Aim:
    space = choice.result.space
    knapsack = space.model.knapsack
    if choice.weights is None:
        return _Aim(knapsack.gains, knapsack.gains[choice.chosen].sum(axis=0).astype(float), space.scales)
    per_step = np.array(choice.weights) / sum(choice.weights) / space.scales
    best = Optimum(space.chosen[choice.ranking.best(space, np.ones(len(space), np.bool_))], 0)
    if space.front.status == "partial":
        best = best_sum(knapsack, per_step, effort, best.chosen)
    values = knapsack.gains @ per_step
    steps = min(_STEPS, 2.0**52 / max(1.0, float(np.abs(values).sum())))
    gains = np.rint(values * steps).astype(np.int64)[:, None]
    return _Aim(gains, gains[best.chosen].sum(axis=0).astype(float), np.array([steps]), proof_of(best))


def _least_regret(knapsack: Knapsack, aim: _Aim, starts: list[np.ndarray], effort: Effort) -> Optimum:
    """With many aims, those that turn out to matter are added to the search one at a time."""
    start = min((each for each in starts if knapsack.allows(each[None])[0]), key=aim.regret, default=None)
    used, remaining = list(range(min(len(aim.goals), _MOST_GOALS))), effort.countdown()
    while True:
        optimum = closest(
            knapsack.with_gains(aim.gains[:, used]), aim.goals[used], aim.spans[used], remaining(), start, tolerance=0
        )
        if optimum.chosen is None:
            return optimum
        regrets = (aim.goals - aim.gains[optimum.chosen].sum(axis=0)) / aim.spans
        if regrets.max() <= regrets[used].max():
            return optimum
        used, start = [*used, int(regrets.argmax())], optimum.chosen


class _Joint:
    """One knapsack with the rows of every scenario.

    Scenarios with the same ways of funding share their items. Others have their own, and rows that keep each
    project's start and level the same in all, and its fund wherever the funds have the same names.
    """

    def __init__(self, choices: Sequence[Choice], names: Sequence[str]) -> None:
        self._choices, self._size = choices, 0
        self.parts: list[slice] = []  # each scenario's items
        self.rules: list[str] = []
        self.owners: list[int] = []  # of each row: a position among the rules, or WAYS
        self._rows: dict[object, Constraint] = {}
        blocks: dict[object, slice] = {}
        first_by_funds: dict[frozenset[str], int] = {}
        for at, (choice, name) in enumerate(zip(choices, names, strict=True)):
            table = choice.result.table
            keys = tuple(item_keys(table))
            funds = frozenset(fund.name for fund in (table.funds.funds if table.funds else ()))
            is_new = keys not in blocks
            self.parts.append(blocks.setdefault(keys, slice(self._size, self._size + len(keys))))
            self._add_rules(at, name)
            alike = first_by_funds.setdefault(funds, at)
            if is_new:
                self._size += len(keys)
                if alike != at:
                    self._link(at, alike, lambda way: way)
                elif at:
                    self._link(at, 0, lambda way: way.terms)
        costs = self.spread(0, choices[0].result.space.model.knapsack.costs)
        self.knapsack = Knapsack(costs[:, None], costs, tuple(self._rows.values()))

    def spread(self, at: int, amounts: np.ndarray) -> np.ndarray:
        whole = np.zeros((self._size, *amounts.shape[1:]), amounts.dtype)
        whole[self.parts[at]] = amounts
        return whole

    def starts(self) -> list[np.ndarray]:
        return [self.spread(at, choice.chosen) for at, choice in enumerate(self._choices)]

    def _add(self, row: Constraint, owner: int) -> None:
        if (key := (row.items.tobytes(), row.amounts.tobytes(), row.limit)) not in self._rows:
            self._rows[key] = row
            self.owners.append(owner)

    def _add_rules(self, at: int, name: str) -> None:
        problem, model = self._choices[at].result.front.problem, self._choices[at].result.space.model
        numbers = {WAYS: WAYS}
        for row, owner in zip(model.knapsack.rows, model.owners.tolist(), strict=True):
            if owner not in numbers:
                numbers[owner] = len(self.rules)
                self.rules.append(f"{rule_words(problem, owner)} ({name})")
            self._add(row._replace(items=row.items + self.parts[at].start), numbers[owner])

    def _link(self, at: int, other: int, key: Callable[[Way], Hashable]) -> None:
        """Each project is funded in both scenarios or in neither, and in ways with the same key."""
        for project in range(len(self._choices[at].result.rows)):
            rows: dict[Hashable, dict[int, int]] = {}
            for scenario, sign in ((at, 1), (other, -1)):
                ways, shift = self._choices[scenario].result.table.ways, self.parts[scenario].start
                keys = {item: key(ways.way[item]) for item in ways.items(project)}
                for wanted in dict.fromkeys(keys.values()):
                    alike = {item for item in keys if keys[item] == wanted}
                    counts = ways.counting([project], alike.__contains__, sign)
                    rows.setdefault(wanted, {}).update({item + shift: int(n) for item, n in counts.items()})
            for amounts, sign in product(rows.values(), (1, -1)):
                self._add(constraint(np.array([*amounts]), sign * np.array([*amounts.values()]), 0), WAYS)
