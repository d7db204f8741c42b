"""Keeps the assumptions of a simulation, and its outcome, among a project's notes."""

import hashlib
import json
from collections.abc import Mapping, Sequence
from dataclasses import asdict, astuple
from typing import Any

import numpy as np

from solver.choice.result import Result
from solver.errors import InputError
from solver.problem import Problem, columns_of, rows_of_problem
from solver.questions.stress import Assumptions, Stress, Tally
from solver.questions.weighing import Weighing
from solver.text.decimals import plain

ASSUMPTIONS, OUTCOME = "stress", "stress outcome"  # keys in `Work.notes`
_USUAL = Assumptions(scores=0.2, costs=0.1, weights=0.25)


def assumptions_in(notes: Mapping[str, Any]) -> Assumptions:
    try:
        return Assumptions(**notes[ASSUMPTIONS])
    except (KeyError, TypeError, InputError):  # there is no such note, or a damaged one
        return _USUAL


def outcome_note(test: Stress) -> dict[str, Any]:
    weights = test.weighing.weights
    outcome = {"weights": list(weights), "funded_share": test.funded_share.tolist(), "tally": asdict(test.tally)}
    own = None if test.weighing.derived else weights
    return outcome | {"seal": _seal(outcome, test.result, test.chosen, own, test.assumptions, test.result.space.scales)}


def stress_in(
    notes: Mapping[str, Any], result: Result, chosen: np.ndarray, weights: Sequence[float] | None
) -> Stress | None:
    """The outcome that was kept, if it is about this problem, choice and weights, and the assumptions now noted."""
    note, assumptions = notes.get(OUTCOME), assumptions_in(notes).on(result)
    own = weights if weights and any(weights) else None
    if not isinstance(note, dict):
        return None
    outcome = {key: note.get(key) for key in ("weights", "funded_share", "tally")}
    # Files of format version 2 scaled a partial front by its listed range.
    scales = result.space.scales, np.abs(result.space.spans[: result.space.criteria])
    if all(note.get("seal") != _seal(outcome, result, chosen, own, assumptions, each) for each in scales):
        return None
    weighing = Weighing(result.space, tuple(note["weights"]), derived=own is None)
    return Stress(result, chosen, weighing, assumptions, np.array(note["funded_share"]), Tally(**note["tally"]))


def _seal(
    outcome: dict[str, Any],
    result: Result,
    chosen: np.ndarray,
    weights: Sequence[float] | None,
    assumptions: Assumptions,
    scales: np.ndarray,
) -> str:
    """A digest of the outcome and all that it rests on, so that a damaged note lapses as an outdated one does."""
    numbers = [*chosen, *scales, *(weights or ()), *astuple(assumptions)]
    basis = [_numbers_of(result.front.problem), [float(number) for number in numbers], outcome]
    return hashlib.sha256(json.dumps(basis, sort_keys=True).encode()).hexdigest()


def _numbers_of(problem: Problem) -> list[Any]:
    """As they were read, so that the seal outlasts any change to the solver's own arrays."""
    *criteria, costs = columns_of(problem)
    columns = [costs, *criteria]
    rows = (row for rule in rows_of_problem(problem) for row in rule)
    return [
        [list(map(plain, column)) for column in columns],
        [criterion.sense for criterion in problem.criteria],
        None if problem.budget is None else plain(problem.budget),
        sorted([plain(row.most), sorted((item, plain(n)) for item, n in row.amounts.items())] for row in rows),
    ]
