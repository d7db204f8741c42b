"""Everything that a project file holds beside the table: fronts, filters, the shortlist and the choice."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from solver.choice import ranking
from solver.choice.filters import Filters
from solver.choice.space import Space
from solver.decimals import readable
from solver.front import Front, relisted
from solver.names import isolated
from solver.project.building import build_problem
from solver.project.table import Project, Row


@dataclass(frozen=True, eq=False)
class Result:
    """A front, and the project as it stood when it was solved."""

    project: Project
    front: Front

    @cached_property
    def space(self) -> Space:
        assert self.project.cost_column is not None
        return Space(self.front, self.project.column(self.project.cost_column).name, self.cost_criterion)

    @property
    def cost_criterion(self) -> int | None:
        columns = [criterion.column for criterion in self.project.active_criteria]
        return columns.index(self.project.cost_column) if self.project.cost_column in columns else None

    @property
    def rows(self) -> tuple[Row, ...]:
        """The row behind each item."""
        return self.project.active_rows

    @cached_property
    def item_at(self) -> dict[int, int]:
        return {row.id: item for item, row in enumerate(self.rows)}

    @cached_property
    def axis_columns(self) -> list[int | None]:
        """The column behind each axis of the space."""
        columns = [*(c.column for c in self.project.active_criteria), self.project.cost_column]
        return columns[: len(self.space.axes)]

    def information(self, item: int) -> dict[str, str]:
        """The item's cells, on one line each, in the columns that are neither its name nor in the problem."""
        cells = self.rows[item].cells
        return {name: " ".join(cells[at].split()) for name, at in self.information_columns.items() if cells[at].strip()}

    @cached_property
    def information_columns(self) -> dict[str, int]:
        used = {self.project.name_column, *self.axis_columns}
        return {column.name: at for at, column in enumerate(self.project.columns) if column.id not in used}

    def describe(self, item: int) -> str:
        """The item's name, numbers and information, a line each."""
        facts = {axis.name: readable(axis.column.decimal(axis.column.steps[item])) for axis in self.space.axes}
        lines = (f"{isolated(name)}: {text[:200]}" for name, text in (facts | self.information(item)).items())
        return "\n".join([self.front.problem.items[item], *lines])

    def entry_for(self, position: int, name: str) -> "Entry":
        rows = self.rows_of(self.space.chosen[position])
        return Entry(name, rows, tuple(self.project.names[row] for row in rows))

    def chosen(self, rows: tuple[int, ...]) -> np.ndarray:
        """(items,) of bool for row ids. Rows that are not items are left out."""
        chosen = np.zeros(len(self.rows), np.bool_)
        chosen[[self.item_at[row] for row in rows if row in self.item_at]] = True
        return chosen

    def rows_of(self, chosen: np.ndarray) -> tuple[int, ...]:
        return tuple(self.rows[item].id for item in np.flatnonzero(chosen))

    def rebound(self, project: Project) -> "Result | None":
        """This front under the project's names and order of rows, or None if the problem differs."""
        if project == self.project:
            return self
        if project.essence != self.project.essence:
            return None
        items = [self.item_at[row.id] for row in project.active_rows]
        return Result(project, relisted(self.front, self.space.chosen[:, items], build_problem(project)))


@dataclass(frozen=True)
class Entry:
    """A shortlisted portfolio. It keeps its projects' names, in case they are deleted."""

    name: str
    rows: tuple[int, ...]
    names: tuple[str, ...]
    note: str = ""
    chosen: bool = False


@dataclass(frozen=True)
class Ranking:
    """`by` is "weights" or "goals", with one number for each criterion; "" leaves the front's order."""

    by: str = ""
    weights: tuple[float, ...] = ()
    goals: tuple[float | None, ...] = ()

    def order(self, space: Space) -> np.ndarray | None:
        """Positions, best first."""
        if self.by == "weights" and any(self.weights):
            return ranking.by_weights(space, self.weights)
        return ranking.by_goals(space, self.goals) if self.by == "goals" and self.goals else None


@dataclass(frozen=True)
class Layout:
    """The axes of the plots, by position in the space. None and () leave the choice to the window.

    A `colour` of -1 means no colouring.
    """

    x: int | None = None
    y: int | None = None
    colour: int | None = None
    order: tuple[int, ...] = ()


@dataclass(frozen=True)
class Work:
    """The content of a project file."""

    project: Project
    result: Result | None = None
    previous: Result | None = None
    filters: Filters = field(default_factory=Filters)
    ranking: Ranking = field(default_factory=Ranking)
    layout: Layout = field(default_factory=Layout)
    shortlist: tuple[Entry, ...] = ()
    selected: int | None = None

    def with_result(self, result: Result) -> "Work":
        """Carry the filters, the selection and the views over to another front, as far as they apply."""
        old = self.result
        if old is None:
            return replace(self, result=result, selected=None)
        same_axes = old.axis_columns == result.axis_columns
        axes = {a: result.axis_columns.index(c) for a, c in enumerate(old.axis_columns) if c in result.axis_columns}
        items = {item: result.item_at[row.id] for item, row in enumerate(old.rows) if row.id in result.item_at}
        rows = None if self.selected is None else old.rows_of(old.space.chosen[self.selected])
        return replace(
            self,
            result=result,
            filters=self.filters.renumbered(axes, items),
            ranking=self.ranking if same_axes else Ranking(),
            layout=self.layout if same_axes else Layout(),
            selected=None if rows is None else result.space.position_of(result.chosen(rows)),
        )
