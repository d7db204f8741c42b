"""What every format is read into, before a table is picked and its columns get their roles."""

from dataclasses import dataclass, field

from solver.errors import InputError
from solver.limits import MAX_COLUMNS, MAX_ITEMS
from solver.project.decision import Work

# A sheet may hold titles and several tables, so its reading stops only well past the limit on items.
MAX_SHEET_ROWS = 4 * MAX_ITEMS


class StoredNumber(str):
    """A cell that a workbook holds as a number. Its text has a decimal point, beyond doubt."""


@dataclass(frozen=True)
class Sheet:
    name: str
    rows: dict[int, list[str]]  # the rows that are not empty, by their number in the file
    delimiter: str | None = None
    hidden: bool = False
    refusal: str | None = None  # why it could not be read


@dataclass(frozen=True)
class Source:
    """Either `sheets` in which to find a table, or finished `work`."""

    sheets: tuple[Sheet, ...] = ()
    work: Work | None = None
    notices: tuple[str, ...] = ()
    encoding: str | None = None  # set where it had to be guessed or was given
    groupings: tuple[str, ...] = field(default=())  # what Pabulib votes can be split by


def too_many_rows() -> InputError:
    return InputError(f"There are more than {MAX_ITEMS:,} projects, which is the limit. Leave some out.")


def too_many_columns() -> InputError:
    return InputError(f"There are more than {MAX_COLUMNS} columns, which is the limit. Delete some.")
