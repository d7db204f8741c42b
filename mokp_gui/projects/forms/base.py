"""What the form for every kind of rule answers."""

from typing import TYPE_CHECKING

from solver.errors import InputError
from solver.table.rules import TableRule

if TYPE_CHECKING:
    from mokp_gui.projects.rule_dialog import RuleDialog


class Form:
    """`fields` names attributes of the dialog."""

    fields: tuple[str, ...] = ()

    def __init__(self, words: str) -> None:
        self.words = words

    def load(self, dialog: "RuleDialog", rule: TableRule) -> bool:
        """Fill in the fields, if the rule is of this kind."""
        return False

    def begin(self, dialog: "RuleDialog") -> None:
        """Prepare the fields when they are shown."""

    def read(self, dialog: "RuleDialog") -> list[TableRule]:
        raise NotImplementedError

    def remark(self, dialog: "RuleDialog") -> str:
        """What may not be meant."""
        return ""


def chosen(value: int | None, what: str) -> int:
    """The column that a box is set to, unless the box is empty."""
    if value is None:
        raise InputError(f"The table has no {what}.")
    return value
