"""What searches on demand have proven about a partial front. Sentences are made only when they are shown."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

import numpy as np

from solver.choice.margins import beaten_by_at_most
from solver.choice.space import Space
from solver.table.funding import Funding
from solver.text.amounts import percent_at_most
from solver.text.names import counted, isolated

Floors = tuple[Decimal | None, ...]  # for each criterion, a total to match or beat
ClaimKind = Literal["weights", "goals", "most", "more", "beaten", "matched", "unbeaten", "inside", "empty", "worded"]
NOT_EXACT = " The last digits of this rest on a numerical solver."


@dataclass(frozen=True)
class Claim:
    """`within` is how far another portfolio might still be better, as a share of the scales."""

    kind: ClaimKind
    within: float = math.inf
    exact: bool = True  # False where it rests on the tolerances of HiGHS
    axis: int = 0  # that more was asked of
    count: int = 0  # of the portfolios inside the filters
    margins: tuple[int, ...] | None = None  # there, in steps
    words: str = ""  # of a claim from a file of format version 2, which kept nothing else

    def sentence(self, space: Space) -> str:
        return self.words or self._sentence(space) + NOT_EXACT * (not self.exact)

    def _sentence(self, space: Space) -> str:
        name, bounded = isolated(space.axes[self.axis].name), math.isfinite(self.within)
        nearly = f" to within {percent_at_most(self.within)}" if self.within and bounded else ""
        match self.kind:
            case "weights" | "goals":
                title = "the best for these weights" if self.kind == "weights" else "the closest to these goals"
                if bounded:
                    return f"Proven {title}{nearly}, among all possible plans."
                return f"Of those found, this is {title}. The search ended before it proved more."
            case "most":
                return f"None better on {name} was found in time." if self.within else f"No plan does better on {name}."
            case "more":
                return f"No plan does this well on {name} and gives up less{nearly and f' ({nearly.strip()})'}."
            case "beaten":
                return "It can be beaten: this plan is as good on every criterion, and better on at least one."
            case "matched":
                return "It breaks the budget or a rule, but this plan keeps them and has the same totals."
            case "unbeaten" if not self.within:
                return "Proven: no plan beats it."
            case "unbeaten" if bounded:
                return (
                    "Nothing that beats it was found in time. "
                    f"Any that does gains at most {percent_at_most(self.within)}."
                )
            case "unbeaten":
                return "Nothing that beats it was found in time, and nothing is proven."
            case "empty":
                return "Proven: no plan lies inside these filters."
        shown = counted(self.count, "plan")
        if self.within:
            return f"{shown} inside these filters. {beaten_by_at_most(space, self.margins, 'No plan inside them')}"
        return f"Complete inside these filters: {shown}. Any other is matched or beaten."


@dataclass(frozen=True)
class Finding:
    """`key` stands for the question and all that the claim depends on, so it is shown only while it holds."""

    key: str
    claim: Claim
    settled: bool  # False where a longer search might prove more
    funding: Funding | None = None  # the portfolio that it is about
    floors: Floors | None = None  # the front is proven to list every efficient portfolio that reaches these


def in_complete_part(space: Space, findings: Sequence[Finding], steps: np.ndarray) -> np.ndarray:
    """Which of the (portfolios, axes) totals can be beaten only by a listed portfolio."""
    inside = np.zeros(len(steps), np.bool_)
    for floors in (finding.floors for finding in findings if finding.floors is not None):
        reached = np.ones(len(steps), np.bool_)
        for axis, floor, totals in zip(space.axes, floors, steps.T, strict=False):
            if floor is not None:
                reached &= totals >= axis.column.ceiling(floor) if axis.sign > 0 else totals <= axis.column.floor(floor)
        inside |= reached
    return inside
