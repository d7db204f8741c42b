"""A plan that is built one project at a time, as an office does by hand."""

import numpy as np

from solver.choice.result import Result
from solver.problem import rows_of_problem


class GrowingPlan:
    """A project is funded in full, as early as it fits, from the fund that fewest others may draw on.

    Caps and needs are heeded. Floors are not, since no project can be refused for missing one.
    """

    def __init__(self, result: Result, order: list[int]) -> None:
        self._result, self._ways = result, result.table.ways
        self._rank = {project: place for place, project in enumerate(order)}
        self._taken: dict[int, int] = {}  # the item of each funded project's way
        knapsack = result.space.model.knapsack
        self._slack = knapsack.slack(self.chosen).tolist()
        # Of the budget's row and the rules' rows, which come first.
        self._kinds = ["cap", *(row.kind for rows in rows_of_problem(result.front.problem) for row in rows)]
        self._amounts: list[dict[int, int]] = [{} for _ in range(self._ways.size)]  # of each item, by row
        self._needs: dict[int, list[list[int]]] = {}  # for each project, the sets of which it needs one
        for at, (kind, row) in enumerate(zip(self._kinds, knapsack.rows, strict=False)):
            if kind != "floor":
                for item, amount in zip(row.items.tolist(), row.amounts.tolist(), strict=True):
                    self._amounts[item][at] = amount
            if kind == "need":
                is_project = row.items < self._ways.projects
                needing, needed = (row.items[is_project & (row.amounts == sign)].tolist() for sign in (1, -1))
                if needing and needed:
                    self._needs.setdefault(needing[0], []).append(needed)

    @property
    def chosen(self) -> np.ndarray:
        return self._ways.chosen(list(self._taken.values()))

    def take(self, project: int, even_over_a_cap: bool = False) -> None:
        """With all that it requires, or not at all."""
        before, bundle = list(self._slack), self._with_needs(project)
        for each in bundle:
            self._place(each)
        fits = all(now >= min(0, then) for now, then in zip(self._slack, before, strict=True))
        if not (fits or even_over_a_cap):
            self._slack = before
            for each in bundle:
                del self._taken[each]

    def _with_needs(self, project: int) -> list[int]:
        """What is not funded yet of it and its needs, those that are needed first. Of alternatives, the best ranked."""
        bundle: list[int] = []
        waiting = [project]
        while waiting:
            if (each := waiting.pop()) in self._taken or each in bundle:
                continue
            bundle.append(each)
            for needed in self._needs.get(each, ()):
                if not any(other in self._taken or other in bundle for other in needed):
                    waiting.append(min(needed, key=self._rank.__getitem__))
        return bundle[::-1]

    def _place(self, project: int) -> None:
        ways, items = self._ways, [project]
        if project in ways.extras:
            whole = filter(ways.is_whole, ways.items(project))
            items = list(dict.fromkeys(each for item in whole for each in self._result.placer.alike(item)))
        self._taken[project] = item = min(items, key=self._breaches)
        for row, amount in self._uses(item).items():
            self._slack[row] -= amount

    def _breaches(self, item: int) -> tuple[int, int]:
        """Of caps, and of needs, which the rest of a bundle may yet meet."""
        kinds = [self._kinds[row] for row, amount in self._uses(item).items() if amount > max(0, self._slack[row])]
        return kinds.count("cap"), kinds.count("need")

    def _uses(self, item: int) -> dict[int, int]:
        first, own = self._amounts[self._ways.owner[item]], self._amounts[item]
        return own if first is own else {row: first.get(row, 0) + own.get(row, 0) for row in first | own}
