"""What every format is read into, before a table is picked and its columns get their roles."""

from dataclasses import dataclass
from functools import cached_property

from solver.errors import InputError
from solver.importing.formats.grid import Grid
from solver.importing.layout.outline import Outline
from solver.importing.notices import Notice
from solver.session.decision import Decision
from solver.sizes import MAX_COLUMNS, MAX_ITEMS


@dataclass(frozen=True)
class Source:
    """Either `grids` in which to find a table, or finished `work`."""

    grids: tuple[Grid, ...] = ()
    decision: Decision | None = None
    notices: tuple[Notice, ...] = ()
    is_project: bool = False  # a project file
    path: str = ""  # empty for a pasted table
    encodings: tuple[tuple[str, str], ...] = ()  # unless certain: each with a sample as it reads, the one used first
    groupings: tuple[str, ...] = ()  # what Pabulib votes can be split by

    @cached_property
    def outlines(self) -> list[Outline]:
        return [Outline(grid) for grid in self.grids]


def too_many_rows() -> InputError:
    return InputError(f"There are more than {MAX_ITEMS:,} projects, which is the limit. Leave some out.")


def too_many_columns() -> InputError:
    return InputError(f"There are more than {MAX_COLUMNS} columns, which is the limit. Delete some.")


def too_many(what: str) -> InputError:
    return too_many_rows() if what == "rows" else too_many_columns()
