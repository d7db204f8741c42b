"""Seeded random problems."""

import math
import random
from decimal import Decimal
from statistics import NormalDist

from solver.errors import InputError
from solver.problem import Criterion, Problem
from solver.sizes import MAX_CRITERIA, MAX_ITEMS

_NORMAL = NormalDist()


def random_problem(
    items: int, criteria: int, seed: int = 1, correlation: float = 0.0, budget_share: float = 0.5
) -> Problem:
    """Costs and values uniform on 1..100, with `correlation` between each pair of criteria."""
    if not 1 <= items <= MAX_ITEMS:
        raise InputError(f"The number of items must be from 1 to {MAX_ITEMS:,}, not {items:,}.")
    if not 1 <= criteria <= MAX_CRITERIA:
        raise InputError(f"The number of criteria must be from 1 to {MAX_CRITERIA}, not {criteria}.")
    if not 0 <= budget_share <= 1:
        raise InputError(f"The budget's share must be from 0 to 1, not {budget_share}.")
    lowest = -1 / max(1, criteria - 1)
    if not lowest <= correlation <= 1:
        raise InputError(f"With {criteria} criteria the correlation must be from {lowest:.3g} to 1.")
    # Python keeps the sequence of `random()` the same on every platform and in every version.
    source = random.Random(seed)
    costs, rows = [], []
    for _ in range(items):
        costs.append(_score(source.random()))
        shares = [source.random() for _ in range(criteria)]
        rows.append([_score(share) for share in (_correlated(shares, correlation) if correlation else shares)])
    columns = [Criterion(f"value{k}", values) for k, values in enumerate(zip(*rows, strict=True), 1)]
    return Problem(costs, int(sum(costs) * Decimal(str(budget_share))), columns)


def _score(share: float) -> int:
    return 1 + min(99, int(share * 100))


def _correlated(shares: list[float], correlation: float) -> list[float]:
    """A Gaussian copula: each share stays uniform."""
    normal = 2 * math.sin(math.pi * correlation / 6)
    draws = [_NORMAL.inv_cdf(max(share, 1e-300)) for share in shares]
    mean = math.fsum(draws) / len(draws)
    apart = math.sqrt(max(0.0, 1 - normal))
    common = math.sqrt(max(0.0, 1 + (len(draws) - 1) * normal))
    return [_NORMAL.cdf(apart * (draw - mean) + common * mean) for draw in draws]
