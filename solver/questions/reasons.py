"""Why each project is left out, as far as the rules and the portfolios already found prove it."""

from collections import defaultdict
from collections.abc import Sequence
from weakref import WeakKeyDictionary

import numpy as np

from solver.choice.judgement import money_cap_name
from solver.choice.result import Result
from solver.model import BUDGET, WAYS, Knapsack
from solver.problem import rows_of_problem
from solver.questions.words import brief_name, changes, items_of
from solver.search.optimum import Effort, best_sum
from solver.text.decimals import EXACT
from solver.text.names import counted, isolated, listing

_SECONDS = 3.0  # for all the searches that ask whether a project can be funded at all
_POSSIBLE: WeakKeyDictionary[Result, dict[int, bool]] = WeakKeyDictionary()  # a preview asks again at every key


def unfunded_reasons(result: Result, chosen: np.ndarray, effort: Effort, only: int | None = None) -> dict[int, str]:
    """A sentence or two for each project that the choice lacks, or for `only` that one."""
    wanted = [project for project in items_of(~chosen[: len(result.rows)]) if only in (None, project)]
    obstacles, nearest = _Obstacles(result, chosen, wanted), _nearest_holders(result, chosen, wanted)
    doubtful = [each for each in wanted if each not in nearest and not obstacles.forbidding(each)]
    impossible = _impossible(result, doubtful, effort)

    def reason(project: int) -> str:
        if rows := obstacles.forbidding(project):
            return _forbidden(result, rows)
        if project in impossible:
            return "No plan that funds it can keep to the budget and rules."
        if rows := obstacles.blocking(project):
            obstacle = _tied_to(result, chosen, project, rows) or obstacles.words(project, rows)
        else:
            obstacle = obstacles.room_for(project)
        if result.front.status != "complete":
            return obstacle  # the nearest listed plan with it may be far worse than the nearest of all
        if project in nearest:
            return f"{obstacle} {_price(result, chosen, nearest[project])}"
        return f"{obstacle} Every plan with it is beaten or matched by one without it." if rows else obstacle

    return {project: reason(project) for project in wanted}


class _Obstacles:
    """For each way of some unfunded projects, the rows of the knapsack that it would break."""

    def __init__(self, result: Result, chosen: np.ndarray, projects: list[int]) -> None:
        self._result, self._chosen, self._ways = result, chosen, result.table.ways
        model, ways = result.space.model, self._ways
        self._beside_the_choice: dict[int, list[int]] = defaultdict(list)
        self._in_any_plan: dict[int, int] = {}
        self._left: dict[int, str] = {}
        wanted = np.isin(ways.owner, projects)
        for at, (row, left) in enumerate(zip(model.knapsack.rows, model.knapsack.slack(chosen).tolist(), strict=True)):
            if model.owners[at] == WAYS:
                continue
            amounts = np.zeros(ways.size, np.int64)
            amounts[row.items] = row.amounts
            by_way, least = ways.by_way(amounts), np.zeros(ways.projects, np.int64)
            np.minimum.at(least, ways.owner[by_way < 0], by_way[by_way < 0])
            widest = row.limit - int(least.sum()) - int(amounts[len(by_way) :].sum())
            for item in items_of(wanted & (by_way > max(0, left))):
                self._beside_the_choice[item].append(at)
                if by_way[item] > widest:
                    self._in_any_plan.setdefault(item, at)

    def forbidding(self, project: int) -> list[int]:
        """The rows that keep it out of every plan, if there are such."""
        items = self._ways.items(project)
        if not all(item in self._in_any_plan for item in items):
            return []
        return list(dict.fromkeys(self._in_any_plan[item] for item in items))

    def blocking(self, project: int) -> list[int]:
        """The rows that keep it, in full and on time, out of the choice. Empty if some way of it fits."""
        items, ways = self._ways.items(project), self._ways
        if not all(item in self._beside_the_choice for item in items):
            return []
        usual = (item for item in items if ways.way[item].terms == ways.way[project].terms)
        return sorted({row for item in usual for row in self._beside_the_choice[item]})

    def words(self, project: int, rows: list[int]) -> str:
        result, ways = self._result, self._ways
        problem, owners = result.front.problem, dict.fromkeys(result.space.model.owners[rows].tolist())
        full, others = [], []
        for owner in owners:
            if name := "the budget" if owner == BUDGET else money_cap_name(result, problem.rules[owner]):
                full.append(f"{name} ({self._left_of(owner)} left)")
            else:
                others.append(f'"{problem.rules[owner]}"')
        said = [f"There is no room for it in {listing(full, last='or')}"] * bool(full)
        said += [f"Adding it would break {listing(others, most=2)}"] * bool(others)
        eased = {
            "a later start": any(ways.way[item].delay for item in ways.items(project)),
            "a lower level": not all(map(ways.is_whole, ways.items(project))),
        }
        nor = listing([words for words, allowed in eased.items() if allowed], last="or")
        return ". ".join(said) + f", even with {nor}" * bool(nor) + f"{_outdone(result, self._chosen, project, rows)}."

    def _left_of(self, owner: int) -> str:
        if owner not in self._left:
            result, problem = self._result, self._result.front.problem
            if owner == BUDGET:
                left = EXACT.subtract(problem.budget or 0, result.cost_of(self._chosen))
            else:
                left = -rows_of_problem(problem)[owner][0].excess(self._chosen.tolist())
            self._left[owner] = result.cost_unit.brief(left) if left > 0 else "nothing"
        return self._left[owner]

    def room_for(self, project: int) -> str:
        result, ways = self._result, self._ways
        item = next(item for item in ways.items(project) if item not in self._beside_the_choice)
        level = "" if ways.is_whole(item) else " at a lower level"
        start = " with a later start" if ways.way[item].delay else ""
        fits = f"It would fit{level}{start}"
        gains = result.space.model.knapsack.gains[project]
        if worse := [isolated(result.space.axes[axis].name) for axis in items_of(gains < 0)]:
            return f"{fits}, but would worsen {listing(worse)}."
        return f"{fits}, and would lose nothing." if gains.any() else f"{fits}, but adds to no criterion."


def _nearest_holders(result: Result, chosen: np.ndarray, projects: list[int]) -> dict[int, np.ndarray]:
    """For each project that a listed portfolio holds, the one whose largest shortfall from the choice is least."""
    space = result.space
    if not len(space):
        return {}
    losses = space.scores_of(space.steps_of(chosen)) - space.scores
    order = np.lexsort((losses.sum(axis=1), losses.max(axis=1)))
    first = order[space.funded[:, projects][order].argmax(axis=0)].tolist()
    return {project: space.chosen[at] for project, at in zip(projects, first, strict=True) if space.funded[at, project]}


def _price(result: Result, chosen: np.ndarray, other: np.ndarray) -> str:
    gained, lost = changes(result, chosen, other)
    if not lost:
        return f"A plan with it is {'better than' if gained else 'as good as'} this one."
    names = listing([isolated(result.space.axes[at].name) for at in gained])
    gain = f", for a gain on {names}" if names else ""
    return f"The nearest listed plan with it means {listing(list(lost.values()))}{gain}."


def _impossible(result: Result, projects: list[int], effort: Effort) -> set[int]:
    """Those that no feasible portfolio holds, as far as a short search proves it. The dearest are tried first."""
    possible, knapsack, ways = _POSSIBLE.setdefault(result, {}), result.space.model.knapsack, result.table.ways
    remaining, nothing = effort.at_most(_SECONDS).countdown(), np.zeros_like(knapsack.costs)
    aimless = Knapsack(nothing[:, None], nothing, knapsack.rows)
    for project in sorted(projects, key=lambda project: -knapsack.costs[project]):
        if project in possible:
            continue
        if remaining().time_limit == 0 or knapsack.allows(ways.chosen([project])[None])[0]:
            possible[project] = True
            continue
        optimum = best_sum(aimless.fixing(project, True), np.ones(1), remaining(0.25))
        possible[project] = bool(optimum.within)
        possible |= dict.fromkeys([] if optimum.chosen is None else result.projects_in(optimum.chosen), True)
    return {project for project in projects if not possible[project]}


def _forbidden(result: Result, rows: list[int]) -> str:
    owners = dict.fromkeys(result.space.model.owners[rows].tolist())
    if list(owners) == [BUDGET]:
        return "It costs more than the whole budget."
    rules = ["the budget" if owner == BUDGET else f'"{result.front.problem.rules[owner]}"' for owner in owners]
    return f"It is ruled out by {listing(rules)}."


def _tied_to(result: Result, chosen: np.ndarray, project: int, rows: Sequence[int]) -> str:
    """The other project on which its fate hangs, if there is one."""
    for row in (result.space.model.knapsack.rows[at] for at in rows if at):
        amounts = {
            item: n for item, n in zip(row.items.tolist(), row.amounts.tolist(), strict=True) if item < len(result.rows)
        }
        others = {other: amount for other, amount in amounts.items() if other != project}
        if row.limit == 0 and amounts.get(project) == 1 and list(others.values()) == [-1] and not chosen[min(others)]:
            return f"It needs {brief_name(result, *others)}, which is not funded."
        if (
            row.limit == 1
            and set(row.amounts.tolist()) == {1}
            and (rivals := [each for each in others if chosen[each]])
        ):
            return f"{brief_name(result, rivals[0])} is funded instead, and only one of them may be."
    return ""


def _outdone(result: Result, chosen: np.ndarray, project: int, rows: list[int]) -> str:
    """Only projects that draw on the same limits count, and none that draws more."""
    knapsack, costs = result.space.model.knapsack, result.space.model.cost.steps
    if result.table.ways.extras:
        return ""
    better = chosen & (costs <= costs[project]) & (knapsack.gains >= knapsack.gains[project]).all(axis=1)
    for row in map(knapsack.rows.__getitem__, rows):
        amounts = np.zeros_like(costs)
        amounts[row.items] = row.amounts
        better &= (amounts > 0) & (amounts <= amounts[project])
    if (count := int(better.sum())) == 1:
        return (
            f"; {brief_name(result, int(better.argmax()))} is funded, costs no more and is as good on every criterion"
        )
    return f"; {counted(count, 'funded project')} each cost no more and are as good on every criterion" if count else ""
