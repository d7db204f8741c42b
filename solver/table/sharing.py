"""Shares a project's amounts equally among its groups, exactly: a third is no decimal, so totals are multiplied up."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from decimal import ROUND_FLOOR, Decimal

from solver.text.decimals import EXACT, total


@dataclass(frozen=True)
class Sharing:
    """An item's share of a value, times `factor`, is the value times its weight."""

    weights: Mapping[int, Decimal]  # by item, for those in several groups
    factor: int = 1

    def scaled(self, item: int, value: Decimal) -> Decimal:
        return EXACT.multiply(value, self.weights.get(item, self.factor)) if self.weights else value

    def amount(self, scaled: Decimal, bounds: Iterable[Decimal | None] = ()) -> Decimal:
        """A scaled total as an amount. One whose decimals never end keeps enough to tell it from these bounds."""
        if self.factor == 1:
            return scaled
        step = self._step([scaled, *filter(None, bounds)])
        return EXACT.divide(scaled, self.factor).quantize(step, context=EXACT)

    def amounts(self, scaled: Sequence[Decimal]) -> list[Decimal]:
        """The parts of one whole, rounded so that they still add up to it."""
        if self.factor == 1:
            return list(scaled)
        step, exact = self._step(scaled), [EXACT.divide(each, self.factor) for each in scaled]
        amounts = [each.quantize(step, ROUND_FLOOR, EXACT) for each in exact]
        lacking = EXACT.subtract(EXACT.divide(total(scaled), self.factor), total(amounts))
        for at in sorted(range(len(exact)), key=lambda at: amounts[at] - exact[at])[: int(lacking / step)]:
            amounts[at] = EXACT.add(amounts[at], step)
        return amounts

    def _step(self, values: Iterable[Decimal]) -> Decimal:
        finest = min([0, *(int(value.normalize(EXACT).as_tuple().exponent) for value in values)])
        return Decimal(1).scaleb(finest - len(str(self.factor)) - 1)


WHOLE = Sharing({})


def sharing_among(groups: Mapping[str, Sequence[int]]) -> Sharing:
    counts = Counter(item for items in groups.values() for item in items)
    factor = math.lcm(*set(counts.values()))
    factor //= math.gcd(factor, 10**20)  # halves and fifths are decimals
    return Sharing({item: EXACT.divide(factor, count) for item, count in counts.items() if count > 1}, factor)
