"""Rules about projects that are picked one by one."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from solver import rules
from solver.rules import Rule
from solver.table.rules.base import TableRule, locked, requirement, stranded

if TYPE_CHECKING:
    from solver.table.table import Table


@dataclass(frozen=True)
class _Named(TableRule):
    def _rule(self, names: Sequence[str]) -> Rule:
        raise NotImplementedError

    def sentence(self, table: Table) -> str:
        return str(self._rule([table.label(row) for row in self.used_rows]))

    def _on(self, table: Table, rows: Sequence[int]) -> Rule:
        """The solver's rule for active rows, in words that show their ids."""
        items = {table.names[row]: table.item_at[row] for row in rows}
        rule, words = self._rule(list(items)), str(self._rule([table.label(row) for row in rows]))
        if str(rule) == words:
            return rule
        return rules.Linear(words, tuple(rules.rows_of(rule, items.__getitem__, len(table.item_at))))


@dataclass(frozen=True)
class Lock(_Named):
    """The project is in every portfolio, or in none."""

    row: int
    inside: bool

    @property
    def used_rows(self) -> tuple[int, ...]:
        return (self.row,)

    def _rule(self, names: Sequence[str]) -> Rule:
        return rules.Include(*names) if self.inside else rules.Exclude(*names)

    def build(self, table: Table) -> list[Rule]:
        if self.row not in table.item_at:
            return []
        return [
            locked(table, self.sentence(table), self.row, self.inside)
            if table.levels
            else self._on(table, self.used_rows)
        ]

    def locks(self, table: Table) -> dict[int, bool]:
        return {self.row: self.inside}

    def overruled(self, table: Table) -> list[int]:
        return [self.row] if self.inside and self.row not in table.item_at else []


@dataclass(frozen=True)
class Needs(_Named):
    """`row` is chosen only when `other` is."""

    row: int
    other: int

    @property
    def used_rows(self) -> tuple[int, ...]:
        return self.row, self.other

    def _rule(self, names: Sequence[str]) -> Rule:
        return rules.Requires(*names)

    def build(self, table: Table) -> list[Rule]:
        if self.row not in table.item_at:
            return []
        if self.other not in table.item_at:
            return [stranded(table, self.row, [self.other])]
        if table.ways.extras:
            return [requirement(table, self.sentence(table), self.row, [self.other])]
        return [self._on(table, self.used_rows)]


@dataclass(frozen=True)
class _Set(_Named):
    """It goes on without deleted members while two remain."""

    rows: tuple[int, ...]

    @property
    def used_rows(self) -> tuple[int, ...]:
        return self.rows

    def without_rows(self, rows: Collection[int]) -> TableRule | None:
        rest = tuple(row for row in self.rows if row not in rows)
        return replace(self, rows=rest) if len(rest) > 1 else None


class AtMostOneOf(_Set):
    def _rule(self, names: Sequence[str]) -> Rule:
        return rules.AtMostOne(*names)

    def build(self, table: Table) -> list[Rule]:
        present = [row for row in self.rows if row in table.item_at]
        return [self._on(table, present)] if len(present) > 1 else []


class AllOrNone(_Set):
    def _rule(self, names: Sequence[str]) -> Rule:
        return rules.Together(*names)

    def build(self, table: Table) -> list[Rule]:
        off = [row for row in self.rows if row not in table.item_at]
        if off:
            return [stranded(table, row, off) for row in self.rows if row in table.item_at]
        return [self._on(table, self.rows)]
