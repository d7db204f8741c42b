"""What the reader has to say. The command and the window each offer their own cure."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from solver.errors import InputError
from solver.text.names import listing


@dataclass(frozen=True)
class Notice:
    text: str
    flags: str = ""  # the cure on the command line
    controls: str = ""  # the cure in the window
    warning: bool = False  # the answer is likely to be wrong unless someone looks
    line: int | None = None  # the first row that it speaks of

    def __str__(self) -> str:
        return f"{'Warning: ' * self.warning}{self.text} {self.flags}".strip()

    @property
    def in_window(self) -> str:
        return f"{self.text} {self.controls}".strip()


class CurableError(InputError):
    def __init__(self, text: str, flags: str = "", controls: str = "") -> None:
        self.notice = Notice(text, flags, controls)
        super().__init__(str(self.notice))


def in_window(error: InputError) -> str:
    return error.notice.in_window if isinstance(error, CurableError) else str(error)


def rows_named(labels: dict[int, str], most: int = 8) -> str:
    """As "rows 4 (Total) and 9"."""
    each = [f"{row} ({' '.join(label.split())[:60]})" if label else str(row) for row, label in labels.items()]
    return f"row{'s' * (len(each) > 1)} {listing(each, most=most)}"


@contextmanager
def naming(path: object) -> Iterator[None]:
    """Put the file's name before every message."""
    try:
        yield
    except CurableError as error:
        raise CurableError(f"{path}: {error.notice.text}", error.notice.flags, error.notice.controls) from None
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
