"""Rules that are read from a column whenever they are needed, so that they follow edits and reloads."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import TYPE_CHECKING

from solver.names import counted, fold, isolated, listing
from solver.project.cells import is_missing, yes_or_no
from solver.project.columns import YesNo, quoted
from solver.project.rules.base import CellFault, ProjectRule, locked, stranded
from solver.rules import Linear, Row, Rule, bounded_rows

if TYPE_CHECKING:
    from solver.project.table import Project

_ONE = Decimal(1)
_NOTHING = {"", "-", "–", "—", "n/a", "none"}
_SEPARATOR = re.compile(r"([,;\n])")
_MOST_PIECES = 8  # of one name that holds separators


@dataclass(frozen=True)
class ColumnRule(ProjectRule):
    column: int

    @property
    def used_columns(self) -> tuple[int, ...]:
        return (self.column,)

    def _heading(self, project: Project) -> str:
        return isolated(project.column(self.column).name)

    def _cells(self, project: Project) -> list[tuple[int, str]]:
        """The id and cell of each active row whose cell is not empty."""
        cells = zip(project.row_at, project.texts(self.column), strict=True)
        return [(row, text) for row, text in cells if text and row in project.item_at]


@dataclass(frozen=True)
class Options(ColumnRule):
    """Rows that share a value are alternatives: at most one is chosen, or exactly one. A blank joins no group."""

    exactly: bool = False

    @property
    def _how_many(self) -> str:
        return "Exactly one" if self.exactly else "At most one"

    def groups(self, project: Project) -> dict[str, Sequence[int]]:
        """The items that share each value."""
        return {name: items for name, items in project.groups(self.column).items() if fold(name) not in _NOTHING}

    def sentence(self, project: Project) -> str:
        return f"{self._how_many} option for each {self._heading(project)}"

    def build(self, project: Project) -> list[Rule]:
        start = f"{self._how_many} option of {self._heading(project)}"
        least = _ONE if self.exactly else None
        return [
            Linear(f"{start} {name}", tuple(bounded_rows(dict.fromkeys(items, _ONE), least, _ONE)))
            for name, items in self.groups(project).items()
            if self.exactly or len(items) > 1
        ]

    def faults(self, project: Project) -> Iterator[CellFault]:
        for name, items in self.groups(project).items():
            if name.startswith("#") and is_missing(name):
                for item in items:
                    yield project.active_rows[item].id, self.column, f"{quoted(name)} is an error, not a group"


@dataclass(frozen=True)
class LocksFrom(ColumnRule):
    """The projects with a yes are locked in, or out."""

    inside: bool = True

    @property
    def _side(self) -> str:
        return "in" if self.inside else "out"

    def locks(self, project: Project) -> dict[int, bool]:
        return {row: self.inside for row, text in self._cells(project) if yes_or_no(text)}

    def overruled(self, project: Project) -> list[int]:
        cells = zip(project.rows, project.texts(self.column), strict=True)
        return [row.id for row, text in cells if self.inside and not row.enabled and yes_or_no(text)]

    def sentence(self, project: Project) -> str:
        count = counted(len(self.locks(project)), "project")
        if off := self.overruled(project):
            count += f", but not the {len(off):,} switched off"
        return f"A yes in {self._heading(project)} locks a project {self._side} ({count})"

    def build(self, project: Project) -> list[Rule]:
        words = f"is locked {self._side} by {self._heading(project)}"
        return [locked(f"{project.label(r)} {words}", project.item_at[r], self.inside) for r in self.locks(project)]

    def faults(self, project: Project) -> Iterator[CellFault]:
        for row, text in self._cells(project):
            if isinstance(reason := YesNo.reading(text), str):
                yield row, self.column, reason


@dataclass(frozen=True)
class NeedsFrom(ColumnRule):
    """Each cell lists the ids or names of the projects that its own requires.

    The value that some options share stands for any one of them.
    """

    def sentence(self, project: Project) -> str:
        count = counted(
            sum(not isinstance(need, str) for _, need in self._needs(project)), "dependency", "dependencies"
        )
        return f"A project requires those listed in {self._heading(project)} ({count})"

    def build(self, project: Project) -> list[Rule]:
        built = []
        for row, need in self._needs(project):
            if isinstance(need, str):
                continue
            present = [other for other in need if other in project.item_at]
            if not present:
                built.append(stranded(project, row, need))
                continue
            amounts = {project.item_at[row]: _ONE} | {project.item_at[other]: -_ONE for other in present}
            others = "one of " * (len(present) > 1) + listing([project.label(other) for other in present], most=5)
            built.append(Linear(f"{project.label(row)} requires {others}", (Row(amounts, Decimal(0)),)))
        return built

    def faults(self, project: Project) -> Iterator[CellFault]:
        return ((row, self.column, need) for row, need in self._needs(project) if isinstance(need, str))

    def _needs(self, project: Project) -> Iterator[tuple[int, Sequence[int] | str]]:
        """For each entry of each cell: its row, and the rows of which that needs one, or what is wrong."""
        finder = _Finder(project)
        for row, text in self._cells(project):
            for entry in finder.entries(text):
                need = finder.need(entry)
                if isinstance(need, str) or row not in need:
                    yield row, need


class _Finder:
    """Finds the projects that a cell lists."""

    def __init__(self, project: Project) -> None:
        self._project = project
        self._options = {
            fold(name): items for rule in project.option_rules for name, items in rule.groups(project).items()
        }

    def _rows(self, entry: str) -> Sequence[int]:
        project = self._project
        return project.matches(entry) or [project.active_rows[item].id for item in self._options.get(fold(entry), ())]

    def entries(self, text: str) -> Iterator[str]:
        """The longest run of pieces that names a project is one entry, since a name may hold a comma."""
        parts, first = _SEPARATOR.split(text), 0
        while first < len(parts):
            ends = range(min(len(parts), first + 2 * _MOST_PIECES - 1), first, -2)
            end = next((end for end in ends if self._rows("".join(parts[first:end]))), first + 1)
            entry, first = "".join(parts[first:end]), end + 1
            if self._rows(entry) or fold(entry) not in _NOTHING:
                yield entry

    def need(self, entry: str) -> Sequence[int] | str:
        rows = self._rows(entry)
        present = {self._project.item_at[row] for row in rows if row in self._project.item_at}
        if len(present) > 1 and not any(present.issubset(items) for items in self._options.values()):
            return f"{quoted(entry)} fits {len(present):,} projects"
        return rows or f"{quoted(entry)} is not the id or name of a project"
