"""Whether some weighting of the criteria makes a portfolio the best of its front."""

from dataclasses import dataclass, replace

import numpy as np

from solver.choice.space import Space
from solver.errors import InputError
from solver.search.optimum import Effort
from solver.text.names import isolated, listing

_TOLERANCE = 1e-9  # in shares of each criterion's range
_RIVALS_PER_ROUND = 20


@dataclass(frozen=True)
class Support:
    weights: tuple[float, ...]  # on range-normalised criteria, adding up to 1
    alone: bool  # False where it only ties for best


def supporting_weights(space: Space, position: int, effort: Effort) -> Support | None:
    """The weights under which its lead is widest, or None if every weighting prefers another listed portfolio."""
    merits = space.scores
    weights, lead = widest_lead(np.delete(merits[position] - merits, position, axis=0), effort)
    return None if lead < -_TOLERANCE else Support(tuple(weights.tolist()), alone=lead > _TOLERANCE)


def widest_lead(leads: np.ndarray, effort: Effort) -> tuple[np.ndarray, float]:
    """Weights that add up to 1 and maximise the least of `leads @ weights`, and that least lead, 1 at most.

    A small linear program maximises the lead over a few rivals, and those that spoil its answer are added.
    """
    count = leads.shape[1]
    program = replace(effort, time_limit=None, stop=None).highs()  # it takes a moment, and must not fail
    program.setOptionValue("primal_feasibility_tolerance", _TOLERANCE / 10)
    program.addVars(count + 1, np.r_[np.zeros(count), -np.inf], np.ones(count + 1))
    program.changeColCost(count, -1.0)
    program.addRow(1.0, 1.0, count, np.arange(count), np.ones(count))
    weights, promised = np.full(count, 1 / count), 1.0
    added = np.zeros(len(leads), np.bool_)
    while len(rivals := np.flatnonzero(((margins := leads @ weights) < promised - _TOLERANCE) & ~added)):
        for rival in rivals[np.argsort(margins[rivals])[:_RIVALS_PER_ROUND]]:
            program.addRow(0.0, np.inf, count + 1, np.arange(count + 1), np.r_[leads[rival], -1.0])
            added[rival] = True
        program.run()
        if program.getModelStatus().name != "kOptimal":
            raise InputError("The weights that favour this plan could not be worked out. Set them yourself.")
        solution = np.array(program.getSolution().col_value)
        weights, promised = np.maximum(solution[:count], 0), float(solution[count])
    return weights, float(margins.min(initial=1))


def describe_support(space: Space, support: Support | None) -> str:
    complete = space.front.status == "complete"
    if support is None and complete:
        return "A compromise: nothing beats it, though no weighting of the criteria puts it first."
    if support is None:
        return "A compromise: no weighting of the criteria puts it first."
    # As few decimals as still put it first, so that the weights can be tried as they are shown.
    merits, weights = space.scores, np.array(support.weights) * 100
    winner = (merits @ weights).argmax()
    places = next((n for n in range(6) if not support.alone or (merits @ weights.round(n)).argmax() == winner), 6)
    shares = [f"{isolated(axis.name)} {weight:.{places}f}%" for axis, weight in zip(space.axes, weights, strict=False)]
    among = "" if complete else " of those listed"
    place = "come first" if support.alone else "tie for first"
    return f"It would {place}{among} under some weights. One example, not set by you: {listing(shares)}."
