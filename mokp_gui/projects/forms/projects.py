"""The forms for rules about projects, picked one by one or read from a column."""

from dataclasses import replace
from typing import TYPE_CHECKING

from mokp_gui.projects.forms.base import Form, chosen
from solver.errors import InputError
from solver.table import rules
from solver.table.rules import TableRule
from solver.table.rules.from_columns import ColumnRule

if TYPE_CHECKING:
    from mokp_gui.projects.rule_dialog import RuleDialog

_MOST_TRIED = 20


class ColumnForm(Form):
    """`pattern` is the rule but for its column."""

    fields = ("source",)

    def __init__(self, words: str, pattern: ColumnRule) -> None:
        super().__init__(words)
        self._pattern = pattern

    def load(self, dialog: "RuleDialog", rule: TableRule) -> bool:
        if not isinstance(rule, ColumnRule) or replace(rule, column=0, enabled=True) != self._pattern:
            return False
        dialog.choose(source=rule.column)
        return True

    def begin(self, dialog: "RuleDialog") -> None:
        """A new rule starts on the first column that it makes sense of."""
        if dialog.rule is None:
            table = dialog.table
            spoken_for = {table.id_column, table.name_column, *(rule.column for rule in table.option_rules)}
            columns = map(dialog.source.itemData, range(min(dialog.source.count(), _MOST_TRIED)))
            tried = (replace(self._pattern, column=column) for column in columns if column not in spoken_for)
            fitting = (rule.column for rule in tried if not any(rule.faults(table)) and rule.build(table))
            dialog.choose(source=next(fitting, None))

    def read(self, dialog: "RuleDialog") -> list[TableRule]:
        return [replace(self._pattern, column=chosen(dialog.source.currentData(), "other column"))]


class LockForm(Form):
    fields = ("first",)

    def __init__(self, words: str, inside: bool) -> None:
        super().__init__(words)
        self._inside = inside

    def load(self, dialog: "RuleDialog", rule: TableRule) -> bool:
        if not isinstance(rule, rules.Lock) or rule.inside != self._inside:
            return False
        dialog.first.pick([rule.row])
        return True

    def read(self, dialog: "RuleDialog") -> list[TableRule]:
        if not dialog.first.picked:
            raise InputError("Pick a project.")
        return [rules.Lock(dialog.first.picked[0], self._inside)]


class NeedsForm(Form):
    fields = ("first", "second")

    def load(self, dialog: "RuleDialog", rule: TableRule) -> bool:
        if not isinstance(rule, rules.Needs):
            return False
        dialog.first.pick([rule.row])
        dialog.second.pick([rule.other])
        return True

    def read(self, dialog: "RuleDialog") -> list[TableRule]:
        return [rules.Needs(*_two_or_more(dialog.first.picked + dialog.second.picked))]


class SetForm(Form):
    fields = ("members",)

    def __init__(self, words: str, kind: type[rules.AtMostOneOf | rules.AllOrNone]) -> None:
        super().__init__(words)
        self._kind = kind

    def load(self, dialog: "RuleDialog", rule: TableRule) -> bool:
        if not isinstance(rule, self._kind):
            return False
        dialog.members.pick(rule.used_rows)
        return True

    def read(self, dialog: "RuleDialog") -> list[TableRule]:
        return [self._kind(_two_or_more(dialog.members.picked))]


def _two_or_more(rows: tuple[int, ...]) -> tuple[int, ...]:
    if len(set(rows)) < 2:
        raise InputError("Pick at least two different projects.")
    return rows
