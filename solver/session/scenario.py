"""A scenario: its own budget, rules and criteria over the shared table, with its own front and choice."""

from dataclasses import dataclass, field, replace

from solver.choice.result import Entry, Result
from solver.session.intent import Intent, Preference
from solver.table.rules import TableRule
from solver.table.table import CriterionSpec, Table

BASE = "Base"


@dataclass(frozen=True)
class Setup:
    """The part of a table that each scenario has for itself."""

    budget: str
    rules: tuple[TableRule, ...]
    criteria: tuple[CriterionSpec, ...]
    cost_column: int | None

    @classmethod
    def of(cls, table: Table) -> "Setup":
        return cls(table.budget, table.rules, table.criteria, table.cost_column)

    def on(self, table: Table) -> Table:
        return table if self == Setup.of(table) else replace(table, **vars(self))

    def within(self, table: Table) -> "Setup":
        """Without what speaks of rows and columns that the table lacks."""
        columns = table.column_at
        gone = {row for rule in self.rules for row in rule.used_rows if row not in table.row_at}
        rules = (rule.without_rows(gone) for rule in self.rules if all(each in columns for each in rule.used_columns))
        criteria = tuple(each for each in self.criteria if each.column in columns)
        cost = self.cost_column if self.cost_column in columns else None
        return Setup(self.budget, tuple(filter(None, rules)), criteria, cost)

    def following(self, old: "Setup", new: "Setup") -> "Setup":
        """After the base has changed from `old` to `new`. Wherever this differed from the base, it stays as it is."""
        same = {name: value for name, value in vars(new).items() if getattr(self, name) == getattr(old, name)}
        if "rules" in same or old.rules == new.rules:
            return replace(self, **same)
        own, before, after = set(self.rules), set(old.rules), set(new.rules)
        # A new rule of the base is not taken over where this has its own like it, or did without the one it replaces.
        overriding = (own - before) | (before - own - after)
        added = [rule for rule in new.rules if rule not in before and not any(map(rule.is_like, overriding))]
        kept = [rule for rule in self.rules if rule in after or rule not in before]
        return replace(self, **same, rules=(*kept, *added))


@dataclass(frozen=True)
class Scenario:
    id: int
    name: str
    setup: Setup
    shortlist: tuple[Entry, ...] = ()
    intent: Intent = field(default_factory=Intent)
    result: Result | None = field(default=None, compare=False)

    def ranked(self, preference: Preference) -> "Scenario":
        return replace(self, intent=replace(self.intent.picking(None), ranking=preference))
