"""What every kind of rule answers."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import TYPE_CHECKING

from solver.names import listing
from solver.rules import Linear, Row, Rule

if TYPE_CHECKING:
    from solver.project.table import Project

CellFault = tuple[int, int, str]  # the row id, the column id, and the reason


@dataclass(frozen=True)
class ProjectRule(ABC):
    """Refers to rows and columns by id. It goes when a column that it uses is deleted."""

    enabled: bool = field(default=True, kw_only=True)

    @abstractmethod
    def sentence(self, project: Project) -> str: ...

    @abstractmethod
    def build(self, project: Project) -> list[Rule]:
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

    def faults(self, project: Project) -> Iterator[CellFault]:
        """The cells of active rows that the rule cannot use, other than those that lack a number."""
        return iter(())

    def locks(self, project: Project) -> dict[int, bool]:
        """The rows that it locks in (True) or out."""
        return {}

    def overruled(self, project: Project) -> list[int]:
        """The rows that it would lock in, were they not switched off."""
        return []

    def is_like(self, other: ProjectRule) -> bool:
        """Whether they are of one kind, and about the same rows and columns."""
        return (type(self), self.used_rows, self.used_columns) == (type(other), other.used_rows, other.used_columns)

    def without_rows(self, rows: Collection[int]) -> ProjectRule | None:
        """What is left of the rule when these are deleted."""
        return None if any(row in rows for row in self.used_rows) else self


def locked(words: str, item: int, inside: bool) -> Rule:
    sign = Decimal(-1 if inside else 1)
    return Linear(words, (Row({item: sign}, min(sign, Decimal(0))),))


def stranded(project: Project, row: int, needed: Sequence[int]) -> Rule:
    """A project that is switched off is never chosen, and neither is one that needs it."""
    off = listing([project.label(other) for other in needed], most=5)
    return locked(f"{project.label(row)} is out, since it needs {off} (switched off)", project.item_at[row], False)
