"""What the plots show: a frozen snapshot, so that the window and the exports draw the same picture."""

from dataclasses import dataclass

import numpy as np

from mokp_gui.document.document import Document
from mokp_gui.widgets import theme
from mokp_gui.widgets.theme import Colours
from solver.choice.conflict import most_conflicting
from solver.choice.filters import Filters
from solver.choice.highlights import LETTERS, highlights
from solver.choice.space import Space
from solver.choice.view import NO_COLOUR, Layout
from solver.text.names import isolated


@dataclass(frozen=True, eq=False)
class Scene:
    space: Space
    shown: np.ndarray  # (portfolios,) of bool
    filters: Filters
    colours: Colours
    x: int
    y: int
    colour: int
    order: tuple[int, ...]
    selected: np.ndarray | None = None  # totals in steps, here and below
    current: np.ndarray | None = None
    ranked: np.ndarray | None = None  # of funding down the ranking
    shortlist: tuple[np.ndarray, ...] = ()
    previous: Space | None = None
    previous_axes: tuple[int | None, ...] = ()  # for each axis, the same one in the previous space
    coarse: bool = False
    selected_words: str = "Selected"
    highlighted: tuple[int, ...] = ()  # positions; only the window marks them, since their key is not in the picture

    @property
    def layout(self) -> Layout:
        return Layout(self.x, self.y, self.colour, self.order)

    def previous_values(self, axes: tuple[int, ...]) -> np.ndarray | None:
        """(portfolios, axes) of the previous front, if it had all these axes."""
        before = [place for axis in axes if (place := self.previous_axes[axis]) is not None]
        return None if self.previous is None or len(before) < len(axes) else self.previous.values[:, before]

    def badges(self) -> list[tuple[str, np.ndarray, bool]]:
        """The letter and totals of each highlighted portfolio, and whether it is selected."""
        totals = self.space.steps[list(self.highlighted)]
        return [
            (letter, steps, self.selected is not None and np.array_equal(steps, self.selected))
            for letter, steps in zip(LETTERS, totals, strict=False)
        ]

    def describe(self, position: int) -> str:
        space = self.space
        totals = (
            f"{isolated(axis.name)}: {space.text(at, space.steps[position, at])}" for at, axis in enumerate(space.axes)
        )
        return "\n".join([f"Plan {position + 1:,}", *totals])


def scene_of(document: Document, ranked: np.ndarray | None = None) -> Scene | None:
    decision, result = document.decision, document.result
    if result is None or not len(result.front):
        return None
    space, layout, previous = result.space, document.view.layout, decision.previous
    count, (across, up) = len(space.axes), most_conflicting(space)
    before = [] if previous is None else previous.axis_columns
    return Scene(
        space=space,
        shown=document.shown,
        filters=document.view.filters,
        colours=theme.current(),
        x=across if layout.x is None else layout.x,
        y=up if layout.y is None else layout.y,
        colour=NO_COLOUR if layout.colour is None else layout.colour,
        order=layout.order or tuple(range(count)),
        selected=None if document.view.selected is None else space.steps[document.view.selected],
        current=None if document.current is None else document.current.steps,
        ranked=ranked,
        shortlist=tuple(space.steps_of(result.chosen(entry.funding)) for entry in decision.shortlist),
        previous=None if previous is None else previous.space,
        previous_axes=tuple(before.index(column) if column in before else None for column in result.axis_columns),
        coarse=document.dragging,
        highlighted=() if document.dragging else tuple(each.position for each in highlights(space, document.shown)),
    )
