"""A partial front's margin, in words."""

from collections.abc import Sequence
from decimal import ROUND_CEILING, Decimal

from solver.choice.space import Space
from solver.front import listing_of
from solver.text.decimals import EXACT
from solver.text.names import isolated, listing

_DIGITS = 3


def margin_sentence(space: Space) -> str:
    """Empty for a front that is not partial."""
    if space.front.status != "partial":
        return ""
    return beaten_by_at_most(space, listing_of(space.front).margins, "No plan")


def beaten_by_at_most(space: Space, margins: Sequence[int] | None, subject: str) -> str:
    if margins is None:
        return "No margin is proven yet."
    amounts = [
        f"{axis.unit.show(rounded_up(axis.column.decimal(steps)))} {isolated(axis.name)}"
        for axis, steps in zip(space.axes, margins, strict=False)
    ]
    return f"{subject} beats these by more than {listing(amounts)}."


def rounded_up(value: Decimal, digits: int = _DIGITS) -> Decimal:
    """To a few digits, so that what is shown stays true."""
    return value.quantize(Decimal(1).scaleb(value.adjusted() - digits + 1), ROUND_CEILING, EXACT).normalize(EXACT)
