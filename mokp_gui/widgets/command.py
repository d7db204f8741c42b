"""An entry of the menus. Pages declare theirs in `commands`, and the shell places and enables them."""

from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtGui import QKeySequence

Key = QKeySequence.StandardKey


@dataclass(frozen=True)
class Command:
    """A page's commands are enabled only while that page is shown. A cell being typed is committed before `run`."""

    menu: str  # "File", "Edit", "Solve", "View" or "Help"; "File/Open e&xample" is a submenu
    text: str
    run: Callable[[], object]
    keys: tuple[Key | str, ...] = ()
    enabled: Callable[[], bool] = lambda: True
    checked: Callable[[], bool] | None = None
    starts_group: bool = False  # a line comes before it
