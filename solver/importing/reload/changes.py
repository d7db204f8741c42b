"""What a reload changes, in words."""

from dataclasses import dataclass
from typing import Literal, get_args

from solver.table.table import Table
from solver.text.names import counted

Kind = Literal[
    "Rule dropped",
    "Rule changed",
    "Plan changed",
    "Edit overwritten",
    "Not updated",
    "Removed",
    "Added",
    "Changed",
    "Edit kept",
    "Kept",
]
KINDS: tuple[Kind, ...] = get_args(Kind)  # in the order shown
LOSSES = KINDS[:3]  # of what the user decided, and so always named
GRAVE = KINDS[:5]


@dataclass(frozen=True)
class Change:
    """Of a project, of one of its cells, or without a `subject` of a whole column."""

    kind: Kind
    subject: str
    column: str = ""
    before: str = ""
    after: str = ""

    def __str__(self) -> str:
        if not self.subject:
            return f'{self.kind}: the column "{self.column}"' + ", which the table lacks" * (self.kind != "Added")
        if not self.column:
            return f"{self.kind}: {self.subject}"
        before, after = (" ".join(text.split())[:120] or "blank" for text in (self.before, self.after))
        link = ", where the file has " if self.kind == "Edit kept" else " → "
        return f'{self.kind}: {self.subject}, "{self.column}": {before}{link}{after}'


@dataclass(frozen=True)
class Reloaded:
    table: Table
    changes: tuple[Change, ...]
    matched_by: str
    matched: int

    @property
    def summary(self) -> str:
        added, removed, changed = (
            len({change.subject for change in self.changes if change.kind in kinds and change.subject})
            for kinds in (["Added"], ["Removed"], ["Changed", "Edit overwritten"])
        )
        counts = f"{added:,} added, {removed:,} removed, {changed:,} changed"
        return f'Matched {counted(self.matched, "project")} by "{self.matched_by}": {counts}.'
