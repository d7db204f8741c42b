"""What every kind of rule answers."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import TYPE_CHECKING

import numpy as np

from solver.rules import Linear, Row, Rule
from solver.table.rules.bounds import Use
from solver.text.names import listing

if TYPE_CHECKING:
    from solver.table.table import Table

CellFault = tuple[int, int, str]  # the row id, the column id, and the reason


@dataclass(frozen=True)
class TableRule(ABC):
    """Refers to rows and columns by id. It goes when a column that it uses is deleted."""

    enabled: bool = field(default=True, kw_only=True)

    @abstractmethod
    def sentence(self, table: Table) -> str: ...

    @abstractmethod
    def build(self, table: Table) -> list[Rule]:
        """The solver's rules over the active rows. Their number and order do not depend on the cells' numbers."""

    @property
    def used_rows(self) -> tuple[int, ...]:
        return ()

    @property
    def used_columns(self) -> tuple[int, ...]:
        return ()

    @property
    def number_columns(self) -> tuple[int, ...]:
        """The used columns that must hold numbers."""
        return ()

    def faults(self, table: Table) -> Iterator[CellFault]:
        """The cells of active rows that the rule cannot use, other than those that lack a number."""
        return iter(())

    def uses(self, table: Table, chosen: np.ndarray) -> list[Use]:
        """How much of its limits an (items,) portfolio uses."""
        return []

    def locks(self, table: Table) -> dict[int, bool]:
        """The rows that it locks in (True) or out."""
        return {}

    def overruled(self, table: Table) -> list[int]:
        """The rows that it would lock in, were they not switched off."""
        return []

    def is_like(self, other: TableRule) -> bool:
        """Whether they are of one kind, and about the same rows and columns."""
        return (type(self), self.used_rows, self.used_columns) == (type(other), other.used_rows, other.used_columns)

    def without_rows(self, rows: Collection[int]) -> TableRule | None:
        """What is left of the rule when these are deleted."""
        return None if any(row in rows for row in self.used_rows) else self


def locked(table: Table, words: str, row: int, inside: bool) -> Rule:
    """Only full funding meets a lock."""
    project, ways = table.item_at[row], table.ways
    if inside:
        return Linear(words, (Row(ways.counting([project], ways.is_whole, -1), Decimal(-1)),))
    return Linear(words, (Row({project: Decimal(1)}, Decimal(0)),))


def stranded(table: Table, row: int, needed: Sequence[int]) -> Rule:
    """A project that is switched off is never chosen, and neither is one that needs it."""
    off = listing([table.label(other) for other in needed], most=5)
    return locked(table, f"{table.label(row)} is out, since it needs {off} (switched off)", row, False)


def requirement(table: Table, words: str, row: int, others: Sequence[int]) -> Rule:
    """The row is funded only with one of the others in full, and a delay gives it no more of a lead on that one."""
    ways, project, needed = table.ways, table.item_at[row], [table.item_at[other] for other in others]
    whole = ways.counting(needed, ways.is_whole, -1)
    rows, own = [Row({project: Decimal(1)} | whole, Decimal(0), "need")], ways.span(project)

    def earliest(item: int) -> int:
        """The first year in which the project may start beside this way of another."""
        first = ways.span(int(ways.owner[item]))
        return min(first.start, own.start) + ways.way[item].delay if first else 0

    for year in sorted({ways.span(item).start for item in ways.items(project)}) if own else ():
        in_time = {item for item in ways.with_extras(needed) if ways.is_whole(item) and earliest(item) <= year}
        if (ready := ways.counting(needed, in_time.__contains__, -1)) != whole:
            started = {item for item in ways.items(project) if ways.span(item).start <= year}
            rows.append(Row(ways.counting([project], started.__contains__) | ready, Decimal(0), "need"))
    return Linear(words, tuple(rows))
