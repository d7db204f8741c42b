"""How a front is looked at, by position in it. `project.intent` keeps the same by id."""

from dataclasses import dataclass, field

import numpy as np

from solver.choice.filters import Filters
from solver.choice.ranking import Ranking

NO_COLOUR = -1


@dataclass(frozen=True)
class Layout:
    """The axes of the plots. None and () leave the choice to the window."""

    x: int | None = None
    y: int | None = None
    colour: int | None = None  # or NO_COLOUR
    order: tuple[int, ...] = ()


@dataclass(frozen=True, eq=False)
class View:
    filters: Filters = field(default_factory=Filters)
    ranking: Ranking = field(default_factory=Ranking)
    layout: Layout = field(default_factory=Layout)
    shown: np.ndarray = field(default_factory=lambda: np.zeros(0, np.bool_))  # (portfolios,) of bool
    selected: int | None = None
