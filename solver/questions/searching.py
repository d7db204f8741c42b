"""What the questions share in searching: many searches side by side, and a record of what was proven."""

from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import Literal, TypeVar

from solver.search.optimum import Effort, Optimum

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
    return "proven" if proof == "exact" else "proven to floating-point tolerance"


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
