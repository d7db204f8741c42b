"""What an export holds, whatever its format."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import ROUND_CEILING, Decimal
from functools import cached_property

import numpy as np

from solver.choice.explaining import Standing, standing_of
from solver.choice.space import Space
from solver.decimals import readable, total
from solver.front import Front, listing_of, relisted
from solver.names import counted, distinct
from solver.project.building import sentence
from solver.project.cells import read_cell
from solver.project.decision import Entry, Result
from solver.project.shortlist import entry_standing, missing_projects, names_of

Cell = str | Decimal | int
_STOPS = {"stop": "was stopped", "time": "reached its time limit", "memory": "reached its memory limit"}


def percent(gap: float) -> str:
    """Rounded up, so that what is shown stays true."""
    share = Decimal(gap) * 100
    return f"{readable(share.quantize(Decimal('0.01' if share < 10 else '0.1'), ROUND_CEILING))}%"


def caveats(front: Front, out_of_date: bool = False) -> list[str]:
    """Every way in which a front is less than the exact answer."""
    said = (
        ["Out of date: the table, budget or rules were changed after this front was computed."] if out_of_date else []
    )
    if front.status == "partial":
        gap = "No gap is proven."
        if front.gap is not None:
            gap = (
                f"Proven gap: every other portfolio is matched to within {percent(front.gap)} of each "
                "criterion's scale (its column's sum, ignoring signs)."
            )
        ending = _STOPS.get(front.stopped or "", "has not finished")
        said.append(f"Partial front: the search {ending}, so better portfolios may exist. {gap}")
    if front.status == "infeasible":
        doubt = " The search ended early, so some of them may play no part." if front.stopped else ""
        said.append(f"No portfolio meets the rules. These cannot all hold: {'; '.join(front.conflict)}.{doubt}")
    return [*said, *front.notices]


@dataclass(frozen=True)
class Export:
    result: Result
    portfolios: np.ndarray  # (portfolios, items) of bool, in the order to write them
    choice: np.ndarray | None  # (items,) of bool
    scope: str = "front"  # or "shown", "shortlist", "choice"
    entry: Entry | None = None  # the choice as it was shortlisted
    shortlist: tuple[Entry, ...] = ()
    filters: tuple[str, ...] = ()
    out_of_date: bool = False
    with_current: bool = False
    best_within: float | None = None  # by how much a feasible portfolio might still beat the first, from 0 to 1

    @cached_property
    def front(self) -> Front:
        """The listed portfolios, under the status of the front that they come from."""
        return relisted(self.result.front, self.portfolios)

    @property
    def choice_name(self) -> str:
        return "" if self.entry is None else self.entry.name

    @property
    def choice_title(self) -> str:
        if self.entry is None:
            return "Chosen portfolio"
        return (
            f"The choice: {self.entry.name}"
            if self.entry.chosen
            else f"{self.entry.name} (selected; no choice is marked)"
        )

    @property
    def space(self) -> Space:
        return self.result.space

    @cached_property
    def caveats(self) -> list[str]:
        said = caveats(self.result.front, self.out_of_date)
        if self.entry is not None and missing_projects(self.result, self.entry):
            said.append(
                f"The chosen portfolio is listed without some projects. {entry_standing(self.result, self.entry)}."
            )
        elif self.choice is not None:
            standing = standing_of(self.space, self.choice)
            if not standing.feasible or standing.dominated_by:
                said.append(f"The chosen portfolio is not on this front. {standing}.")
        return said

    @cached_property
    def current(self) -> Standing | None:
        plan = self.result.project.current
        return standing_of(self.space, self.result.chosen(plan)) if plan or self.with_current else None

    @property
    def rules(self) -> list[str]:
        project = self.result.project
        return [sentence(project, rule) for rule in project.rules if rule.enabled]

    def summary(self) -> str:
        front = self.result.front
        if front.status == "complete":
            return f"Complete front of {counted(len(front), 'portfolio')}."
        return f"{counted(len(front), 'portfolio')} found."

    def portfolio_rows(self) -> Iterator[Sequence[Cell]]:
        """A header, then one row a portfolio."""
        if self.scope == "shortlist":
            yield from self.shortlist_rows()
            return
        yield distinct([*(axis.name for axis in self.space.axes), "projects"], "")
        names = np.array(self.front.problem.items, object)
        for steps, chosen in zip(listing_of(self.front).totals, self.portfolios, strict=True):
            yield [*self.space.decimals(steps[: len(self.space.axes)]), "; ".join(names[chosen])]

    def shortlist_rows(self) -> Iterator[Sequence[Cell]]:
        axes = (axis.name for axis in self.space.axes)
        yield distinct(["portfolio", *axes, "chosen", "standing", "note", "projects"], "")
        for entry in self.shortlist:
            totals = self.space.decimals(self.space.steps_of(self.result.chosen(entry.rows)))
            names = names_of(self.result, entry).values()
            standing = entry_standing(self.result, entry)
            yield [
                entry.name,
                *totals,
                "yes" if entry.chosen else "no",
                standing,
                entry.note,
                "; ".join(names),
            ]

    def total_rows(self) -> list[Sequence[Cell]]:
        """A header, then each total of the choice beside the front's range and the current plan."""
        assert self.choice is not None
        space = self.space
        columns = {"Total": space.steps_of(self.choice), "Worst on front": space.worst, "Best on front": space.best}
        if self.current is not None:
            columns["Current plan"] = self.current.steps
        totals = zip(*(space.decimals(steps) for steps in columns.values()), strict=True)
        rows = (
            [a.name, "more" if a.sign > 0 else "less", *numbers] for a, numbers in zip(space.axes, totals, strict=True)
        )
        return [["", "Better is", *columns], *rows]

    def project_rows(self, with_information: bool = True) -> list[Sequence[Cell]]:
        """A header, each project of the choice with all its columns, and their totals."""
        project = self.result.project
        used = project.number_columns
        items = [] if self.choice is None else np.flatnonzero(self.choice).tolist()
        columns: list[list[Cell]] = []
        if project.name_column is None:
            columns.append(["project", *(self.front.problem.items[item] for item in items), "Total"])
        for position, column in enumerate(project.columns):
            texts = [self.result.rows[item].cells[position] for item in items]
            if column.id in used:
                values = [Decimal(read_cell(text, column.decimal)) for text in texts]
                columns.append([column.name, *values, total(values)])
            elif column.id == project.name_column:
                columns.append([column.name, *(self.front.problem.items[item] for item in items), "Total"])
            elif with_information:
                columns.append([column.name, *map(_information, texts), ""])
        return list(zip(*columns, strict=True))


def _information(text: str) -> Cell:
    """A number only where writing it as one changes nothing: 007 and 1.10 stay text."""
    value = read_cell(text, "point")
    return value if isinstance(value, Decimal) and readable(value).replace(",", "") == text else text
