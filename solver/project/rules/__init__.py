"""The kinds of rule that a project can hold. Each knows its sentence, what it uses, and its rules for the solver."""

from solver.project.rules.base import ProjectRule
from solver.project.rules.from_columns import LocksFrom, NeedsFrom, Options
from solver.project.rules.limits import AverageLimit, CountLimit, GroupAmount, GroupLimits, TotalLimit
from solver.project.rules.named import AllOrNone, AtMostOneOf, Lock, Needs

__all__ = [
    "AllOrNone",
    "AtMostOneOf",
    "AverageLimit",
    "CountLimit",
    "GroupAmount",
    "GroupLimits",
    "Lock",
    "LocksFrom",
    "Needs",
    "NeedsFrom",
    "Options",
    "ProjectRule",
    "TotalLimit",
]
