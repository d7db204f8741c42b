"""The kinds of rule that a project can hold. Each knows its sentence, what it uses, and its rules for the solver."""

from solver.table.rules.base import TableRule
from solver.table.rules.financing import Fund, Funds, Levels, MaxChanges, Pin, Years
from solver.table.rules.from_columns import LocksFrom, NeedsFrom, Options, TogetherPer
from solver.table.rules.limits import AverageLimit, CountLimit, GroupAmount, GroupLimits, TotalLimit
from solver.table.rules.named import AllOrNone, AtMostOneOf, Lock, Needs

__all__ = [
    "AllOrNone",
    "AtMostOneOf",
    "AverageLimit",
    "CountLimit",
    "Fund",
    "Funds",
    "GroupAmount",
    "GroupLimits",
    "Levels",
    "Lock",
    "LocksFrom",
    "MaxChanges",
    "Needs",
    "NeedsFrom",
    "Options",
    "Pin",
    "TableRule",
    "TogetherPer",
    "TotalLimit",
    "Years",
]
