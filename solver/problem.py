"""The problem: items with costs, a budget, criteria and rules. Frozen, and validated once."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Literal

from solver.errors import InputError
from solver.model import Extras, Model, build_model
from solver.rules import Row, Rule, rows_of
from solver.sizes import MAX_CRITERIA, MAX_ITEMS
from solver.text import names
from solver.text.decimals import Exact, Number, to_decimal

Sense = Literal["max", "min"]


def _decimals(values: Iterable[Number], what: str) -> tuple[Decimal, ...]:
    return tuple(v if type(v) is Exact else to_decimal(v, f"{what} {i}") for i, v in enumerate(values, 1))


@dataclass(frozen=True, init=False)
class Criterion:
    """One value for each item. A portfolio's total of them is maximised or minimised."""

    name: str
    values: tuple[Decimal, ...]
    sense: Sense

    def __init__(self, name: str, values: Iterable[Number], sense: Sense = "max") -> None:
        if sense not in ("max", "min"):
            raise InputError(f'Criterion "{name}": the sense must be "max" or "min", not {sense!r}.')
        numbers = _decimals(values, f'Criterion "{name}", item')
        vars(self).update(name=name, values=numbers, sense=sense)


@dataclass(frozen=True, init=False)
class Problem:
    """Choose items whose costs stay within the budget and that meet every rule.

    A budget of None leaves the rules alone to bind.
    `items` are their names. Missing ones are filled in, and repeated ones numbered.
    """

    costs: tuple[Decimal, ...]
    budget: Decimal | None
    criteria: tuple[Criterion, ...]
    items: tuple[str, ...]
    rules: tuple[Rule, ...]

    def __init__(
        self,
        costs: Iterable[Number],
        budget: Number | None,
        criteria: Iterable[Criterion],
        *,
        items: Iterable[str] | None = None,
        rules: Iterable[Rule] = (),
    ) -> None:
        numbers = _decimals(costs, "The cost of item")
        vars(self).update(
            costs=numbers,
            budget=None if budget is None else to_decimal(budget, "The budget"),
            criteria=tuple(criteria),
            items=names.distinct([""] * len(numbers) if items is None else list(map(str, items)), "Item"),
            rules=tuple(rules),
        )
        self._check_sizes()
        vars(self)["_rule_rows"] = tuple(rows_of(rule, self._locate, len(numbers)) for rule in self.rules)

    def _check_sizes(self) -> None:
        size = len(self.costs)
        if size > MAX_ITEMS:
            raise InputError(f"There are {size:,} items, and the limit is {MAX_ITEMS:,}. Leave some out.")
        if not 1 <= len(self.criteria) <= MAX_CRITERIA:
            raise InputError(f"There are {len(self.criteria)} criteria. Use from 1 to {MAX_CRITERIA}.")
        if len(self.items) != size:
            raise InputError(f"There are {len(self.items)} item names for {size} costs. Give one for each.")
        for criterion in self.criteria:
            if len(criterion.values) != size:
                raise InputError(f'Criterion "{criterion.name}" has {len(criterion.values)} values for {size} items.')

    def _locate(self, name: str) -> int:
        position = self._positions.get(name)
        return names.find(name, self.items, "project") if position is None else position

    @cached_property
    def _positions(self) -> dict[str, int]:
        return {name: position for position, name in enumerate(self.items)}


def rows_of_problem(problem: Problem) -> tuple[list[Row], ...]:
    """The rows of each rule. This is internal."""
    return vars(problem)["_rule_rows"]


def model_of(problem: Problem) -> Model:
    """The problem in integers, built at first use. This is internal."""
    state = vars(problem)
    if "_model" not in state:
        state["_model"] = build_model(problem, columns_of(problem), rows_of_problem(problem), extras_of(problem))
    return state["_model"]


def with_extras(problem: Problem, extras: Extras) -> Problem:
    """For a problem whose model is not built yet. Its rules may then speak of the extra items. This is internal."""
    vars(problem)["_extras"] = extras
    return problem


def extras_of(problem: Problem) -> Extras:
    return vars(problem).get("_extras") or Extras([], [[] for _ in problem.criteria], [], [])


def columns_of(problem: Problem) -> list[list[Decimal]]:
    """Each criterion and then the cost, over all items, the extra ones included. This is internal."""
    extras, own = extras_of(problem), (*(each.values for each in problem.criteria), problem.costs)
    return [[*first, *more] for first, more in zip(own, (*extras.values, extras.costs), strict=True)]
