"""Which fund pays for which project. A move between funds changes no total, so it is settled apart from the rest."""

from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from solver.model import WAYS, Knapsack, constraint
from solver.problem import Problem, model_of
from solver.search.optimum import Effort, best_sum
from solver.table.rules.financing import AboutFunds
from solver.table.ways import Ways


class Placer:
    """Portfolios are given here by `Ways.taken`: the item of each funded project's way."""

    def __init__(self, problem: Problem, ways: Ways) -> None:
        model = model_of(problem)
        owned = list(zip(model.knapsack.rows, model.owners.tolist(), strict=True))
        rows = [row for row, owner in owned if owner >= 0 and isinstance(problem.rules[owner], AboutFunds)]
        any_budget = constraint(model.knapsack.rows[0].items, model.knapsack.rows[0].amounts, None)
        self._ways, self._rows = ways, (any_budget, *rows, *(row for row, owner in owned if owner == WAYS))
        amounts = np.zeros((ways.size, len(rows)), np.int64)
        for at, row in enumerate(rows):
            amounts[row.items, at] = row.amounts
        self._uses, self._limits = ways.by_way(amounts), np.array([row.limit for row in rows], np.int64)
        self._costs = ways.by_way(model.cost.steps)
        self._reach = Counter(way.fund for way in ways.way)

    def alike(self, item: int) -> list[int]:
        """The ways that differ from this one at most in their fund, with the funds that fewest may draw on first."""
        ways = self._ways
        same = (each for each in ways.items(int(ways.owner[item])) if ways.way[each].terms == ways.way[item].terms)
        return sorted(same, key=lambda each: self._reach[ways.way[each].fund])

    def fits(self, taken: Sequence[int]) -> bool:
        return bool((self._uses[list(taken)].sum(axis=0) <= self._limits).all())

    def filled(self, settled: Sequence[int], loose: Sequence[int]) -> list[int]:
        """Gives each loose way a fund that has room, or else the one that it overruns least."""
        taken, left = list(settled), self._limits - self._uses[list(settled)].sum(axis=0)
        for choices in sorted(map(self.alike, loose), key=lambda each: (len(each), -self._costs[each[0]])):
            uses = self._uses[choices]
            overrun = np.clip(uses - left, 0, np.maximum(uses, 0)) / np.maximum(self._limits, 1)
            taken.append(choices[int(overrun.sum(axis=1).argmin())])
            left = left - self._uses[taken[-1]]
        return taken

    def nearest(self, taken: Sequence[int], funds: Mapping[int, str], effort: Effort) -> list[int]:
        """The same plan within the funds, if that can be, with as many projects as can be on the `funds` given."""
        ways = self._ways
        owners = ways.owner.tolist()
        wanted = np.array([funds.get(owner) == way.fund for owner, way in zip(owners, ways.way, strict=True)])
        kept = [each for item in taken for each in self.alike(item) if wanted[each]]
        placed = {owners[item] for item in kept}
        if self.fits(quick := self.filled(kept, [item for item in taken if owners[item] not in placed])):
            return quick
        same = np.ones(len(owners), np.int64)
        same[[each for item in taken for each in self.alike(item)]] = -1
        gains = ways.differences(wanted.astype(np.int64))[:, None]
        knapsack = Knapsack(gains, np.zeros(ways.size, np.int64), self._rows)
        found = best_sum(knapsack.with_row(ways.differences(same), -len(taken)), np.ones(1), effort, ways.chosen(taken))
        return list(taken) if found.chosen is None else ways.taken(found.chosen).tolist()
