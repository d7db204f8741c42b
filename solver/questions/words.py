"""The words that the answers share."""

from collections.abc import Iterable
from decimal import ROUND_HALF_EVEN

import numpy as np

from solver.choice.result import Result
from solver.table.summaries import options_of
from solver.text.amounts import percent
from solver.text.names import isolated, listing
from solver.text.shortening import Shortener

_LABEL_LETTERS = 40
OF_THE_RANGE = "of the range from worst to best"
POINTS = "100 points is the whole range from the worst good plan to the best, on every criterion."


def items_of(chosen: np.ndarray) -> list[int]:
    return np.flatnonzero(chosen).tolist()


def brief_name(result: Result, item: int) -> str:
    """For use within a sentence. A long name gives way to the id, where that tells the project apart."""
    table, row = result.table, result.rows[item].id
    if len(result.labels[item]) <= _LABEL_LETTERS:
        return isolated(result.labels[item])
    return isolated(table.ids[row] if table.matches(table.ids[row]) == [row] else table.names[row])


def short_name(result: Result, item: int) -> str:
    """The id and as much of the name as a line of several has room for."""
    return isolated(Shortener(()).shorten(result.labels[item], _LABEL_LETTERS))


def brief_names(result: Result, items: Iterable[int], most: int = 6) -> str:
    return listing([brief_name(result, item) for item in items], most)


def short_labels(result: Result, items: list[int], most: int) -> str:
    """Ids with the beginnings of their names, for a reader who has no list at hand."""
    labels = [result.labels[item] for item in items[:most]]
    shortener = Shortener(labels)
    words = [isolated(shortener.shorten(label, _LABEL_LETTERS)) for label in labels]
    return "; ".join(words + [f"and {len(items) - most:,} more"] * (len(items) > most))


def points(share: float, rounding: str = ROUND_HALF_EVEN) -> str:
    """A share of the scale that `POINTS` explains."""
    number = percent(share, rounding).removesuffix("%")
    return f"{number} {'point' if number == '1' else 'points'}"


def total_name(result: Result, axis: int) -> str:
    """A sum of percentages or ratings is called one, so that it is not taken for their mean."""
    name = result.space.axes[axis].name
    return f"{name} (sum)" if result.table.wants_mean(result.axis_columns[axis]) else name


def candidate_noun(result: Result) -> str:
    """What to call the items. An option may be to do nothing, so options are not counted as projects."""
    options = len(options_of(result.table))
    return "projects" if not options else "options" if options == len(result.rows) else "projects and options"


def size_words(result: Result, chosen: np.ndarray) -> list[str]:
    """How many are chosen, and what they cost."""
    words = [f"{result.count(chosen):,} of {len(result.rows):,} {candidate_noun(result)}"]
    budget = result.front.problem.budget
    if result.table.cost_column is not None:
        spent = result.money(result.cost_of(chosen))
        words.append(spent if budget is None else f"{spent} of {result.money(budget)}")
    return words


def total_words(result: Result, chosen: np.ndarray) -> list[str]:
    """Each criterion but the cost."""
    space, words = result.space, []
    for at, steps in enumerate(space.steps_of(chosen)[: space.criteria].tolist()):
        if at != space.cost_axis:
            mean, total = result.mean_text(at, chosen), space.axes[at].amount(steps, digits=4)
            words.append(f"{isolated(space.axes[at].name)} {f'mean {mean} (sum {total})' if mean else total}")
    return words


def changes(result: Result, before: np.ndarray, after: np.ndarray) -> tuple[dict[int, str], dict[int, str]]:
    """By criterion, in words: those that get better, and those that get worse."""
    space = result.space
    gained: dict[int, str] = {}
    lost: dict[int, str] = {}
    for at, change in enumerate((space.steps_of(after) - space.steps_of(before))[: space.criteria].tolist()):
        if change:
            axis, means = space.axes[at], [result.mean_text(at, each) for each in (before, after)]
            amount = f"{'+' if change > 0 else '−'}{axis.unit.brief(axis.column.decimal(abs(change)))}"
            if any(means):
                amount = f"sum {amount}" + f" (mean from {means[0]} to {means[1]})" * all(means)
            (gained if change * axis.sign > 0 else lost)[at] = f"{isolated(axis.name)} {amount}"
    return gained, lost


def effects(result: Result, before: np.ndarray, after: np.ndarray) -> list[str]:
    """What each criterion gains and loses, a sentence for each side."""
    sides = zip(("Gains", "Gives up"), changes(result, before, after), strict=True)
    return [f"{title}: {listing(list(words.values()))}." for title, words in sides if words]
