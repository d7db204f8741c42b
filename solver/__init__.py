"""The exact solver for choosing projects under a budget. It never imports Qt.

The names listed here are the public API. Everything in the submodules, and every name that starts with
an underscore, is internal to this package and its window, and may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from solver.errors import InputError
    from solver.front import Front, Portfolio, Progress, Statistics
    from solver.importing.reader import read
    from solver.problem import Criterion, Problem
    from solver.rules import AtMostOne, Count, ExactlyOne, Exclude, Include, Limit, Requires, Together
    from solver.search.solving import solve

__all__ = [
    "AtMostOne",
    "Count",
    "Criterion",
    "ExactlyOne",
    "Exclude",
    "Front",
    "Include",
    "InputError",
    "Limit",
    "Portfolio",
    "Problem",
    "Progress",
    "Requires",
    "Statistics",
    "Together",
    "read",
    "solve",
]

_MODULES = ("errors", "rules", "problem", "front", "search.solving", "importing.reader")

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        """Each name is imported at its first use, so that the command loads only what it needs."""
        for module in _MODULES if name in __all__ else ():
            if name in (names := vars(import_module(f"solver.{module}"))):
                return globals().setdefault(name, names[name])
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
