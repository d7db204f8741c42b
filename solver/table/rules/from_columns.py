"""Rules that are read from a column whenever they are needed, so that they follow edits and reloads."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise
from typing import TYPE_CHECKING

from solver.rules import Linear, Row, Rule, bounded_rows
from solver.table.columns import YesNo, quoted
from solver.table.rules.base import CellFault, TableRule, locked, requirement, stranded
from solver.text.names import counted, fold, isolated, listing
from solver.text.numbers import is_missing, yes_or_no

if TYPE_CHECKING:
    from solver.table.table import Table

_ONE = Decimal(1)
_NOTHING = {"", "-", "–", "—", "n/a", "none"}
_SEPARATOR = re.compile(r"([,;\n])")
_MOST_PIECES = 8  # of one name that holds separators


@dataclass(frozen=True)
class ColumnRule(TableRule):
    column: int

    @property
    def used_columns(self) -> tuple[int, ...]:
        return (self.column,)

    def _heading(self, table: Table) -> str:
        return isolated(table.column(self.column).name)

    def _cells(self, table: Table) -> list[tuple[int, str]]:
        """The id and cell of each active row whose cell is not empty."""
        cells = zip(table.row_at, table.texts(self.column), strict=True)
        return [(row, text) for row, text in cells if text and row in table.item_at]


@dataclass(frozen=True)
class _GroupRule(ColumnRule):
    """About the rows that share a value. A blank joins no group."""

    def groups(self, table: Table) -> dict[str, Sequence[int]]:
        """The items that share each value."""
        return {name: items for name, items in table.groups(self.column).items() if fold(name) not in _NOTHING}

    def faults(self, table: Table) -> Iterator[CellFault]:
        for name, items in self.groups(table).items():
            if name.startswith("#") and is_missing(name):
                for item in items:
                    yield table.active_rows[item].id, self.column, f"{quoted(name)} is an error, not a group"


@dataclass(frozen=True)
class TogetherPer(_GroupRule):
    """Rows that share a value are funded all or none, as the phases of a project are."""

    def sentence(self, table: Table) -> str:
        return f"All or none of the rows that share a {self._heading(table)}"

    def build(self, table: Table) -> list[Rule]:
        built: list[Rule] = []
        # A row that came in switched off was taken for a total, and is no phase.
        no_phases = set(table.origin.off if table.origin else ())
        for name, positions in table.all_groups(self.column).items():
            if fold(name) in _NOTHING:
                continue
            rows = [table.rows[at].id for at in positions]
            items = [table.item_at[row] for row in rows if row in table.item_at]
            if off := [row for row in rows if row not in table.item_at and row not in no_phases]:
                built += (stranded(table, row, off) for row in rows if row in table.item_at)
            elif len(items) > 1:
                pairs = pairwise([*items, items[0]])
                circle = (Row({one: _ONE, other: -_ONE}, Decimal(0), "need") for one, other in pairs)
                built.append(Linear(f"All or none of {self._heading(table)} {name}", tuple(circle)))
        return built


@dataclass(frozen=True)
class Options(_GroupRule):
    """Rows that share a value are alternatives: at most one is chosen, or exactly one."""

    exactly: bool = False

    @property
    def _how_many(self) -> str:
        return "Exactly one" if self.exactly else "At most one"

    def sentence(self, table: Table) -> str:
        return f"{self._how_many} option for each {self._heading(table)}"

    def build(self, table: Table) -> list[Rule]:
        start = f"{self._how_many} option of {self._heading(table)}"
        least = _ONE if self.exactly else None
        return [
            Linear(f"{start} {name}", tuple(bounded_rows(dict.fromkeys(items, _ONE), least, _ONE)))
            for name, items in self.groups(table).items()
            if self.exactly or len(items) > 1
        ]


@dataclass(frozen=True)
class LocksFrom(ColumnRule):
    """The projects with a yes are locked in, or out."""

    inside: bool = True

    @property
    def _side(self) -> str:
        return "in" if self.inside else "out"

    def locks(self, table: Table) -> dict[int, bool]:
        return {row: self.inside for row, text in self._cells(table) if yes_or_no(text)}

    def overruled(self, table: Table) -> list[int]:
        cells = zip(table.rows, table.texts(self.column), strict=True)
        return [row.id for row, text in cells if self.inside and not row.enabled and yes_or_no(text)]

    def sentence(self, table: Table) -> str:
        count = counted(len(self.locks(table)), "project")
        if off := self.overruled(table):
            count += f", but not the {len(off):,} switched off"
        return f"A yes in {self._heading(table)} locks a project {self._side} ({count})"

    def build(self, table: Table) -> list[Rule]:
        words = f"is locked {self._side} by {self._heading(table)}"
        return [locked(table, f"{table.label(r)} {words}", r, self.inside) for r in self.locks(table)]

    def faults(self, table: Table) -> Iterator[CellFault]:
        for row, text in self._cells(table):
            if isinstance(reason := YesNo.reading(text), str):
                yield row, self.column, reason


@dataclass(frozen=True)
class NeedsFrom(ColumnRule):
    """Each cell lists the ids or names of the projects that its own requires.

    The value that some options share stands for any one of them.
    """

    def sentence(self, table: Table) -> str:
        count = counted(sum(not isinstance(need, str) for _, need in self._needs(table)), "dependency", "dependencies")
        return f"A project requires those listed in {self._heading(table)} ({count})"

    def build(self, table: Table) -> list[Rule]:
        built = []
        for row, need in self._needs(table):
            if isinstance(need, str):
                continue
            present = [other for other in need if other in table.item_at]
            if not present:
                built.append(stranded(table, row, need))
                continue
            others = "one of " * (len(present) > 1) + listing([table.label(other) for other in present], most=5)
            built.append(requirement(table, f"{table.label(row)} requires {others}", row, present))
        return built

    def faults(self, table: Table) -> Iterator[CellFault]:
        return ((row, self.column, need) for row, need in self._needs(table) if isinstance(need, str))

    def _needs(self, table: Table) -> Iterator[tuple[int, Sequence[int] | str]]:
        """For each entry of each cell: its row, and the rows of which that needs one, or what is wrong."""
        finder = _Finder(table)
        for row, text in self._cells(table):
            for entry in finder.entries(text):
                need = finder.need(entry)
                if isinstance(need, str) or row not in need:
                    yield row, need


class _Finder:
    """Finds the projects that a cell lists."""

    def __init__(self, table: Table) -> None:
        self._table = table
        self._options = {fold(name): items for rule in table.option_rules for name, items in rule.groups(table).items()}

    def _rows(self, entry: str) -> Sequence[int]:
        table = self._table
        return table.matches(entry) or [table.active_rows[item].id for item in self._options.get(fold(entry), ())]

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
        present = {self._table.item_at[row] for row in rows if row in self._table.item_at}
        if len(present) > 1 and not any(present.issubset(items) for items in self._options.values()):
            return f"{quoted(entry)} fits {len(present):,} projects"
        return rows or f"{quoted(entry)} is not the id or name of a project"
