"""Leaves out the parts of a file that do not fit, with a notice for each."""

from collections.abc import Iterator
from contextlib import contextmanager

from solver.storage.records import Mismatch


class Foreign(Exception):
    """A front was computed for other numbers than its table now gives."""


@contextmanager
def leaving_out(part: str, notices: list[str]) -> Iterator[None]:
    try:
        yield
    except Mismatch:
        notices.append(f"Left out, since it is damaged or does not fit the table: the saved {part}.")
    except Foreign:
        notices.append(
            f"The saved {part} is left out, since the table was changed outside this program, or some of its "
            "numbers are now read differently. Solve again."
        )
