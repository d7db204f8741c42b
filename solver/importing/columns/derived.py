"""Finds columns that are worked out from others, by their arithmetic: ratios, ranks and weighted totals."""

import numpy as np

from solver.importing import words
from solver.importing.columns.profiles import Profile

_MOST_COLUMNS = 60


def derivation(profile: Profile, cost: Profile | None, amounts: list[Profile]) -> str:
    """How a column of amounts comes from the others, as a remark, or nothing."""
    others = [other for other in amounts if other is not profile]
    if len(profile.values) < 5 or len(amounts) > _MOST_COLUMNS:
        return ""
    if cost is not None and (ratio := _ratio(profile, cost, others)):
        return f"is {ratio}, which does not add up"
    if ranked := _ranked(profile, others):
        return f'is a ranking by "{ranked.name}"'
    scores = [other for other in others if other is not cost and other.id < profile.id]
    if profile.says(words.DERIVED):
        scores = [other for other in others if other is not cost and not other.says(words.DERIVED)]
    return "is worked out from other columns" if _is_weighted(profile, scores) else ""


def _ratio(profile: Profile, cost: Profile, others: list[Profile]) -> str:
    """Another column divided by the cost, or the cost by it, and scaled."""
    own = profile.values
    for other in (other for other in others if other is not cost):
        rows = (own != 0) & (cost.values != 0) & (other.values != 0)
        if rows.sum() < 5 or np.ptp(cost.values[rows]) <= 0.2 * cost.size:
            continue
        each = other.values[rows] / cost.values[rows]
        # Jobs are the cost divided by the cost of a job, too. The ratio is the one that comes later or has decimals.
        finer = len(set(own.round())) < len(set(own))
        if finer and _is_constant(own[rows] / each):
            return f'"{other.name}" divided by the cost'
        whole = (own * other.values == cost.values).all()  # as a quantity and its price are
        later = profile.id > other.id and not (other.says(words.NOT_ADDITIVE) or other.is_spending)
        if later and (finer or not whole) and _is_constant(own[rows] * each):
            return f'the cost divided by "{other.name}"'
    return ""


def _is_constant(values: np.ndarray) -> bool:
    middle = np.sort(values)[len(values) // 2]
    return bool((np.abs(values - middle) <= 0.02 * abs(middle)).mean() > 0.8)


def _ranked(profile: Profile, others: list[Profile]) -> Profile | None:
    """The column in whose order this one counts the projects."""
    own = profile.values
    counts = own.min() >= 1 and not (own % 1).any() and own.max() <= profile.row_count and profile.variety > 0.8
    if not counts or len(own) < 8:
        return None
    order = np.argsort(own, kind="stable")
    steps = ((other, np.diff(other.values[order])) for other in others if other.variety > 0.5)
    return next((other for other, each in steps if (each <= 0).all() or (each >= 0).all()), None)


def _is_weighted(profile: Profile, parts: list[Profile]) -> bool:
    """Whether it is a weighted sum of some of them. One that is called a total may have weights that vary by row."""
    own = profile.values
    if len(parts) < 2 or len(own) < 2 * len(parts) + 4 or not np.ptp(own):
        return False
    values = np.array([part.values for part in parts]).T
    weights = np.linalg.lstsq(values, own)[0]
    unexplained = ((own - values @ weights) ** 2).sum() / ((own - own.mean()) ** 2).sum()
    shares = np.abs(weights) * values.std(axis=0) / own.std()
    named = profile.says(words.DERIVED) and len(own) > 4 * len(parts)
    return bool(unexplained < (0.15 if named else 0.0005) and (shares > 0.05).sum() > 1)
