"""For each kind of rule: the fields that the dialog shows, and how they become the rule and back."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import TYPE_CHECKING

from solver.errors import InputError
from solver.names import fold, listing, spellings
from solver.project import rules
from solver.project.rules import ProjectRule
from solver.project.rules.bounds import Bound, doubt_about, read_range, write_bound
from solver.project.rules.from_columns import ColumnRule
from solver.project.rules.limits import EvenLimit

if TYPE_CHECKING:
    from mokp_gui.projects.rule_dialog import RuleDialog

_MOST_TRIED = 20


class Form:
    """`fields` names attributes of the dialog."""

    fields: tuple[str, ...] = ()

    def __init__(self, words: str) -> None:
        self.words = words

    def load(self, dialog: "RuleDialog", rule: ProjectRule) -> bool:
        """Fill in the fields, if the rule is of this kind."""
        return False

    def begin(self, dialog: "RuleDialog") -> None:
        """Prepare the fields when they are shown."""

    def read(self, dialog: "RuleDialog") -> list[ProjectRule]:
        raise NotImplementedError

    def remark(self, dialog: "RuleDialog") -> str:
        """What may not be meant."""
        return ""


def _chosen(value: int | None, what: str) -> int:
    if value is None:
        raise InputError(f"The table has no {what}.")
    return value


class LimitForm(Form):
    def __init__(self, words: str, kind: type[EvenLimit]) -> None:
        super().__init__(words)
        self._kind, self._counts = kind, kind is rules.CountLimit
        self.fields = ("least", "most", "group") if self._counts else ("column", "least", "most", "group")

    def load(self, dialog: "RuleDialog", rule: ProjectRule) -> bool:
        if not isinstance(rule, self._kind):
            return False
        dialog.choose(column=rule.column, group=rule.group)
        for field, bound in ((dialog.least, rule.at_least), (dialog.most, rule.at_most)):
            field.setText(write_bound(dialog.project, rule.column, bound))
        return True

    def read(self, dialog: "RuleDialog") -> list[ProjectRule]:
        column = None if self._counts else _chosen(dialog.column.currentData(), "column of numbers")
        least, most = read_range(dialog.project, column, dialog.least.text(), dialog.most.text())
        if least is None and most is None:
            raise InputError("Give a lower limit, an upper limit, or both.")
        if self._counts and not all(bound is None or bound.isdecimal() for bound in (least, most)):
            raise InputError("A number of projects must be a whole number, 0 or more.")
        return [self._kind(column=column, group=dialog.group.currentData(), at_least=least, at_most=most)]

    def remark(self, dialog: "RuleDialog") -> str:
        column = None if self._counts else dialog.column.currentData()
        return _first_doubt(dialog, [(column, dialog.least.text()), (column, dialog.most.text())])


def _first_doubt(dialog: "RuleDialog", typed: Iterable[tuple[int | None, str]]) -> str:
    doubts = (doubt_about(dialog.project, column, text, dialog.project.decimal) for column, text in typed if text)
    return next(filter(None, doubts), "")


@contextmanager
def _on_line(name: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def _line_bounds(dialog: "RuleDialog", column: int, line: list[str]) -> tuple[Bound, Bound]:
    with _on_line(line[0]):
        return read_range(dialog.project, column, line[1], line[2])


class SeveralLimitsForm(Form):
    fields = ("grid",)

    def begin(self, dialog: "RuleDialog") -> None:
        dialog.grid.show_lines([[column.name, "", ""] for column in dialog.numeric], "Total of")

    def read(self, dialog: "RuleDialog") -> list[ProjectRule]:
        limits: list[ProjectRule] = []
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

    def load(self, dialog: "RuleDialog", rule: ProjectRule) -> bool:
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
        project, column, group = dialog.project, dialog.column.currentData(), dialog.by.currentData()
        names = {} if group is None else spellings(project.texts(group))
        lines = {key: [name, "", ""] for key, name in names.items()}
        for amount in amounts:
            bounds = (write_bound(project, column, bound) for bound in (amount.at_least, amount.at_most))
            lines.setdefault(fold(amount.name), [amount.name])[1:] = bounds
        dialog.grid.show_lines(list(lines.values()), dialog.by.currentText())

    def read(self, dialog: "RuleDialog") -> list[ProjectRule]:
        column = _chosen(dialog.column.currentData(), "column of numbers")
        group = _chosen(dialog.by.currentData(), "column to group the projects by")
        known = spellings(dialog.project.texts(group))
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


class ColumnForm(Form):
    """`pattern` is the rule but for its column."""

    fields = ("source",)

    def __init__(self, words: str, pattern: ColumnRule) -> None:
        super().__init__(words)
        self._pattern = pattern

    def load(self, dialog: "RuleDialog", rule: ProjectRule) -> bool:
        if not isinstance(rule, ColumnRule) or replace(rule, column=0, enabled=True) != self._pattern:
            return False
        dialog.choose(source=rule.column)
        return True

    def begin(self, dialog: "RuleDialog") -> None:
        """A new rule starts on the first column that it makes sense of."""
        if dialog.rule is None:
            project = dialog.project
            spoken_for = {project.id_column, project.name_column, *(rule.column for rule in project.option_rules)}
            columns = map(dialog.source.itemData, range(min(dialog.source.count(), _MOST_TRIED)))
            tried = (replace(self._pattern, column=column) for column in columns if column not in spoken_for)
            fitting = (rule.column for rule in tried if not any(rule.faults(project)) and rule.build(project))
            dialog.choose(source=next(fitting, None))

    def read(self, dialog: "RuleDialog") -> list[ProjectRule]:
        return [replace(self._pattern, column=_chosen(dialog.source.currentData(), "other column"))]


class LockForm(Form):
    fields = ("first",)

    def __init__(self, words: str, inside: bool) -> None:
        super().__init__(words)
        self._inside = inside

    def load(self, dialog: "RuleDialog", rule: ProjectRule) -> bool:
        if not isinstance(rule, rules.Lock) or rule.inside != self._inside:
            return False
        dialog.first.pick([rule.row])
        return True

    def read(self, dialog: "RuleDialog") -> list[ProjectRule]:
        if not dialog.first.picked:
            raise InputError("Pick a project.")
        return [rules.Lock(dialog.first.picked[0], self._inside)]


class NeedsForm(Form):
    fields = ("first", "second")

    def load(self, dialog: "RuleDialog", rule: ProjectRule) -> bool:
        if not isinstance(rule, rules.Needs):
            return False
        dialog.first.pick([rule.row])
        dialog.second.pick([rule.other])
        return True

    def read(self, dialog: "RuleDialog") -> list[ProjectRule]:
        return [rules.Needs(*_two_or_more(dialog.first.picked + dialog.second.picked))]


class SetForm(Form):
    fields = ("members",)

    def __init__(self, words: str, kind: type[rules.AtMostOneOf | rules.AllOrNone]) -> None:
        super().__init__(words)
        self._kind = kind

    def load(self, dialog: "RuleDialog", rule: ProjectRule) -> bool:
        if not isinstance(rule, self._kind):
            return False
        dialog.members.pick(rule.used_rows)
        return True

    def read(self, dialog: "RuleDialog") -> list[ProjectRule]:
        return [self._kind(_two_or_more(dialog.members.picked))]


def _two_or_more(rows: tuple[int, ...]) -> tuple[int, ...]:
    if len(set(rows)) < 2:
        raise InputError("Pick at least two different projects.")
    return rows


GROUP_LIMITS = GroupLimitsForm("Give each group its own budget or limit")
# In sections, as the dialog lists them.
FORMS: tuple[tuple[Form, ...], ...] = (
    (
        LimitForm("Limit the total of a column", rules.TotalLimit),
        SeveralLimitsForm("Limit several totals, such as each year's cost"),
        GROUP_LIMITS,
        LimitForm("Limit the average of a column", rules.AverageLimit),
        LimitForm("Limit the number of projects", rules.CountLimit),
    ),
    (
        NeedsForm("One project requires another"),
        SetForm("At most one of some projects", rules.AtMostOneOf),
        SetForm("All or none of some projects", rules.AllOrNone),
        LockForm("Lock a project in", inside=True),
        LockForm("Lock a project out", inside=False),
    ),
    (
        ColumnForm("Options: at most one row for each value of a column", rules.Options(0, exactly=False)),
        ColumnForm("Options: exactly one row for each value of a column", rules.Options(0, exactly=True)),
        ColumnForm("Dependencies, from a column of ids or names", rules.NeedsFrom(0)),
        ColumnForm("Mandatory projects, from a yes/no column", rules.LocksFrom(0, inside=True)),
        ColumnForm("Excluded projects, from a yes/no column", rules.LocksFrom(0, inside=False)),
    ),
)
