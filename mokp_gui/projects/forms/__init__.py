"""For each kind of rule: the fields that the dialog shows, and how they become the rule and back."""

from mokp_gui.projects.forms.base import Form
from mokp_gui.projects.forms.limits import ChangesForm, GroupLimitsForm, LimitForm, SeveralLimitsForm
from mokp_gui.projects.forms.projects import ColumnForm, LockForm, NeedsForm, SetForm
from solver.table import rules

GROUP_LIMITS = GroupLimitsForm("Give each group its own budget or limit")
# In sections, as the dialog lists them.
FORMS: tuple[tuple[Form, ...], ...] = (
    (
        LimitForm("Limit the total of a column", rules.TotalLimit),
        SeveralLimitsForm("Limit several totals, such as each year's cost"),
        GROUP_LIMITS,
        LimitForm("Limit the average of a column", rules.AverageLimit),
        LimitForm("Limit the number of projects", rules.CountLimit),
        ChangesForm("Limit the number of changes from the current plan"),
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
        ColumnForm("Phases: all or none of the rows that share a value", rules.TogetherPer(0)),
        ColumnForm("Dependencies, from a column of ids or names", rules.NeedsFrom(0)),
        ColumnForm("Mandatory projects, from a yes/no column", rules.LocksFrom(0, inside=True)),
        ColumnForm("Excluded projects, from a yes/no column", rules.LocksFrom(0, inside=False)),
    ),
)
