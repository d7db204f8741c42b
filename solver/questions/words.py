"""The words that the answers share."""

from collections.abc import Iterable
from decimal import ROUND_HALF_EVEN, Context, Decimal

import numpy as np

from solver.choice.explaining import gains_and_losses
from solver.decimals import readable
from solver.names import counted, isolated, listing
from solver.project.result import Result
from solver.project.summaries import options_of


def items_of(chosen: np.ndarray) -> list[int]:
    return np.flatnonzero(chosen).tolist()


def brief_name(result: Result, item: int) -> str:
    """For use within a sentence: the id where it tells the project apart, and otherwise the name."""
    project, row = result.project, result.rows[item].id
    return isolated(project.ids[row] if project.matches(project.ids[row]) == [row] else project.names[row])


def brief_names(result: Result, items: Iterable[int], most: int = 6) -> str:
    return listing([brief_name(result, item) for item in items], most)


def money(result: Result, amount: Decimal) -> str:
    return result.project.unit(result.project.cost_column).show(amount)


def percent(share: float, rounding: str = ROUND_HALF_EVEN) -> str:
    """To two digits. A bound is rounded to the side on which it still holds."""
    return f"{readable(Context(prec=2, rounding=rounding).create_decimal(f'{100 * share:.12g}'))}%"


def cost_of(result: Result, chosen: np.ndarray) -> Decimal:
    cost = result.space.model.cost
    return cost.decimal(cost.steps[chosen].sum())


def totals_of(result: Result, chosen: np.ndarray) -> list[Decimal]:
    return [column.decimal(column.steps[chosen].sum()) for column in result.space.model.criteria]


def size_words(result: Result, chosen: np.ndarray) -> list[str]:
    """How many projects, of which the options of one count once, and what they cost."""
    count = len(chosen) - sum(option.number > 1 for option in options_of(result.project).values())
    words, budget = [f"{chosen.sum():,} of {counted(count, 'project')}"], result.front.problem.budget
    if result.project.cost_column is not None:
        spent = money(result, cost_of(result, chosen))
        words.append(spent if budget is None else f"{spent} of {money(result, budget)}")
    return words


def total_words(result: Result, chosen: np.ndarray) -> list[str]:
    """Each criterion but the cost."""
    space, words = result.space, []
    for at, steps in enumerate(space.steps_of(chosen)[: space.criteria].tolist()):
        if at != space.cost_axis:
            mean = result.mean_text(at, chosen)
            words.append(f"{isolated(space.axes[at].name)} {space.text(at, steps)}{mean and f' (mean {mean})'}")
    return words


def effects(result: Result, before: np.ndarray, after: np.ndarray) -> list[str]:
    """What each criterion gains and loses, a sentence for each side."""
    space = result.space
    sides = zip(
        ("Gains", "Gives up"), gains_and_losses(space, space.steps_of(after) - space.steps_of(before)), strict=True
    )
    return [f"{title}: {listing(words)}." for title, words in sides if words]
