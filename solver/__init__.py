"""The exact solver for choosing projects under a budget. It never imports Qt.

The names listed here are the public API. Everything in the submodules, and every name that starts with
an underscore, is internal to this package and its window, and may change.
"""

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
