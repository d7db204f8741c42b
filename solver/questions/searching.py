"""What the questions share in searching: many searches side by side, and a record of what was proven."""

from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import Literal, TypeVar

import numpy as np

from solver.model import BUDGET, WAYS, Knapsack
from solver.problem import Problem, model_of
from solver.search.optimum import Effort, Optimum, conflict
from solver.text.decimals import readable

T = TypeVar("T")
U = TypeVar("U")
Advance = Callable[[int, int], object]  # told how many searches are done, and of how many
# "exact" holds on the integers, and "tolerance" as far as the floating-point tolerances of HiGHS do.
Proof = Literal["exact", "tolerance", "open"]


def proof_of(optimum: Optimum) -> Proof:
    return "open" if optimum.within > 0 else "exact" if optimum.exact else "tolerance"


def weakest(proofs: Iterable[Proof]) -> Proof:
    order: list[Proof] = ["exact", "tolerance", "open"]
    return max(proofs, key=order.index, default="exact")


def proven_words(proof: Proof) -> str:
    return "proven" if proof == "exact" else "proven, but for the last digits"


def stopped(effort: Effort) -> bool:
    return effort.stop is not None and effort.stop.is_set()


def search_each(
    search: Callable[[T, Effort], U], cases: Sequence[T], effort: Effort, progress: Advance | None
) -> list[U]:
    """The outcomes in order, each with the whole time limit. A stop leaves out the cases not yet begun."""
    from solver.labeling.runtime.pool import usable_cores

    single = replace(effort, threads=1)
    outcomes: list[U] = []
    pool = ThreadPoolExecutor(effort.threads or usable_cores(), "mokp-question")
    try:
        for batch in pool.map(lambda case: [] if stopped(single) else [search(case, single)], cases):
            outcomes += batch
            if progress is not None:
                progress(len(outcomes), len(cases))
    finally:
        pool.shutdown(cancel_futures=True)
    return outcomes


def rules_in_conflict(problem: Problem, knapsack: Knapsack, effort: Effort) -> tuple[str, ...] | None:
    """The rules that cannot all hold beside the rows added to the problem's knapsack. None if that is not proven."""
    owners = model_of(problem).owners
    found = conflict(knapsack, np.r_[owners, [WAYS] * (len(knapsack.rows) - len(owners))].astype(int), effort)
    return None if found is None else tuple(rule_words(problem, owner) for owner in found)


def rule_words(problem: Problem, owner: int) -> str:
    return f"The budget is {readable(problem.budget or 0)}" if owner == BUDGET else str(problem.rules[owner])
