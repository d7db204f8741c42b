"""Where a project's table came from, so that a newer version can be read the same way and compared."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from solver.text.numbers import Mark

# What becomes of a row: a project, a project that is switched off, or nothing.
Fate = Literal["project", "off", "out"]


@dataclass(frozen=True)
class ColumnMark:
    header: str
    mark: Mark


@dataclass(frozen=True)
class Ruling:
    """The user's verdict on a row, which is known by its words so that it may move."""

    label: str
    fate: Fate


@dataclass(frozen=True)
class Join:
    """A second table, whose columns are added by the column that both have."""

    path: str
    key: str
    other_key: str = ""  # its title in the second table, if that differs
    once: bool = False  # rows that share a key are one project: funded together, and the first alone takes its amounts


@dataclass(frozen=True, kw_only=True)
class Plan:
    """What is settled about reading a file. What is None or empty is detected."""

    sheet: str | None = None
    header_row: int | None = None  # the header's first row; 0 for none
    header_rows: int | None = None  # how many rows it takes
    decimal: Mark | None = None
    marks: tuple[ColumnMark, ...] = ()
    encoding: str | None = None
    votes_by: str | None = None
    hidden: Literal["keep", "skip"] | None = None
    rulings: tuple[Ruling, ...] = ()
    # The steps that shape the table, in the order in which they are taken.
    sheets: tuple[str, ...] = ()  # to stack, in place of `sheet`
    fill_down: tuple[str, ...] = ()
    joins: tuple[Join, ...] = ()
    where: tuple[str, ...] = ()  # conditions, such as Year=2027|2028

    @property
    def has_steps(self) -> bool:
        return bool(self.sheets or self.fill_down or self.joins or self.where)


@dataclass(frozen=True)
class Origin:
    """`path` is empty for a pasted table. The rest is the table as imported, by which later edits are known."""

    path: str
    plan: Plan
    columns: tuple[int, ...] = ()
    headers: tuple[str, ...] = ()
    rows: tuple[int, ...] = ()
    cells: tuple[tuple[str, ...], ...] = ()
    off: tuple[int, ...] = ()  # the rows that came in switched off

    @cached_property
    def cells_of(self) -> dict[int, tuple[str, ...]]:
        return dict(zip(self.rows, self.cells, strict=True))
