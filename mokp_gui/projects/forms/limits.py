"""The forms for limits."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from mokp_gui.projects.forms.base import Form, chosen
from solver.errors import InputError
from solver.importing.reader import naming
from solver.table import rules
from solver.table.rules import TableRule
from solver.table.rules.bounds import Bound, doubt_about, read_range, write_bound
from solver.table.rules.limits import EvenLimit
from solver.text.names import fold, listing

if TYPE_CHECKING:
    from mokp_gui.projects.rule_dialog import RuleDialog


class LimitForm(Form):
    def __init__(self, words: str, kind: type[EvenLimit]) -> None:
        super().__init__(words)
        self._kind, self._counts = kind, kind is rules.CountLimit
        self.fields = ("least", "most", "group") if self._counts else ("column", "least", "most", "group")

    def load(self, dialog: "RuleDialog", rule: TableRule) -> bool:
        if not isinstance(rule, self._kind):
            return False
        dialog.choose(column=rule.column, group=rule.group)
        for field, bound in ((dialog.least, rule.at_least), (dialog.most, rule.at_most)):
            field.setText(write_bound(dialog.table, rule.column, bound))
        return True

    def read(self, dialog: "RuleDialog") -> list[TableRule]:
        column = None if self._counts else chosen(dialog.column.currentData(), "column of numbers")
        least, most = read_range(dialog.table, column, dialog.least.text(), dialog.most.text())
        if least is None and most is None:
            raise InputError("Give a lower limit, an upper limit, or both.")
        if self._counts and not all(bound is None or bound.isdecimal() for bound in (least, most)):
            raise InputError("A number of projects must be a whole number, 0 or more.")
        return [self._kind(column=column, group=dialog.group.currentData(), at_least=least, at_most=most)]

    def remark(self, dialog: "RuleDialog") -> str:
        column = None if self._counts else dialog.column.currentData()
        return _first_doubt(dialog, [(column, dialog.least.text()), (column, dialog.most.text())])


def _first_doubt(dialog: "RuleDialog", typed: Iterable[tuple[int | None, str]]) -> str:
    doubts = (doubt_about(dialog.table, column, text, dialog.table.decimal) for column, text in typed if text)
    return next(filter(None, doubts), "")


def _line_bounds(dialog: "RuleDialog", column: int, line: list[str]) -> tuple[Bound, Bound]:
    with naming(line[0]):
        return read_range(dialog.table, column, line[1], line[2])


class SeveralLimitsForm(Form):
    fields = ("grid",)

    def begin(self, dialog: "RuleDialog") -> None:
        dialog.grid.show_lines([[column.name, "", ""] for column in dialog.numeric], "Total of")

    def read(self, dialog: "RuleDialog") -> list[TableRule]:
        limits: list[TableRule] = []
        for column, line in zip(dialog.numeric, dialog.grid.lines, strict=True):
            least, most = _line_bounds(dialog, column.id, line)
            if least is not None or most is not None:
                limits.append(rules.TotalLimit(column=column.id, at_least=least, at_most=most))
        if not limits:
            raise InputError("Type a limit beside each column that has one.")
        return limits

    def remark(self, dialog: "RuleDialog") -> str:
        lines = zip(dialog.numeric, dialog.grid.lines, strict=True)
        return _first_doubt(dialog, ((column.id, text) for column, line in lines for text in line[1:]))


class GroupLimitsForm(Form):
    fields = ("column", "by", "grid", "grid_tools")

    def load(self, dialog: "RuleDialog", rule: TableRule) -> bool:
        if not isinstance(rule, rules.GroupLimits):
            return False
        dialog.choose(column=rule.column, by=rule.group)
        return True

    def begin(self, dialog: "RuleDialog") -> None:
        rule = dialog.rule
        same = isinstance(rule, rules.GroupLimits) and rule.group == dialog.by.currentData()
        self.show(dialog, rule.amounts if same and isinstance(rule, rules.GroupLimits) else ())

    def show(self, dialog: "RuleDialog", amounts: tuple[rules.GroupAmount, ...]) -> None:
        """A line for each group of the table, and then for each other group that has an amount."""
        table, column, group = dialog.table, dialog.column.currentData(), dialog.by.currentData()
        lines = {fold(name): [name, "", ""] for name in (() if group is None else table.all_groups(group))}
        for amount in amounts:
            bounds = (write_bound(table, column, bound) for bound in (amount.at_least, amount.at_most))
            lines.setdefault(fold(amount.name), [amount.name])[1:] = bounds
        dialog.grid.show_lines(list(lines.values()), dialog.by.currentText())

    def read(self, dialog: "RuleDialog") -> list[TableRule]:
        column = chosen(dialog.column.currentData(), "column of numbers")
        group = chosen(dialog.by.currentData(), "column to group the projects by")
        known = set(map(fold, dialog.table.all_groups(group)))
        lines = [line for line in dialog.grid.lines if line[1] or line[2] or fold(line[0]) in known]
        amounts = tuple(rules.GroupAmount(line[0], *_line_bounds(dialog, column, line)) for line in lines)
        if not any(line[1] or line[2] for line in lines):
            raise InputError("Type or paste each group's amount, or read them from a file.")
        return [rules.GroupLimits(column=column, group=group, amounts=amounts)]

    def remark(self, dialog: "RuleDialog") -> str:
        names = [line[0] for line in dialog.grid.lines if not (line[1] or line[2])]
        if 0 < len(names) < len(dialog.grid.lines):
            return f"No limit is given for {listing(names, most=4)}."
        column = dialog.column.currentData()
        return _first_doubt(dialog, ((column, text) for line in dialog.grid.lines for text in line[1:]))


class ChangesForm(Form):
    fields = ("most",)

    def load(self, dialog: "RuleDialog", rule: TableRule) -> bool:
        if isinstance(rule, rules.MaxChanges):
            dialog.most.setText(str(rule.most))
        return isinstance(rule, rules.MaxChanges)

    def read(self, dialog: "RuleDialog") -> list[TableRule]:
        if not dialog.table.current:
            raise InputError('There is no current plan to count changes from. Set one beside "Compare with".')
        if not (text := dialog.most.text().strip()).isdecimal() or len(text) > 9:
            raise InputError("A number of changes must be a whole number, 0 or more.")
        return [rules.MaxChanges(int(text))]

    def remark(self, dialog: "RuleDialog") -> str:
        return "A change is one project added, dropped, or given another start or level."
