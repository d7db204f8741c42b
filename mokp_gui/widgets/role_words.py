"""What a column's header says about it."""

from solver.table.columns import Rating
from solver.table.formulas import write_formula
from solver.table.table import Table
from solver.text.names import fold

ROLE_WORDS = {
    "name": "Name",
    "cost": "Cost",
    "max": "More is better",
    "min": "Less is better",
    "info": "Information",
    "id": "Id",
}


def role_line(table: Table, column: int) -> str:
    """The header's second line."""
    role, criterion = table.role(column), table.criterion(column)
    if role in ("max", "min") and criterion is not None:
        return ("▲ more" if role == "max" else "▼ less") if criterion.enabled else "switched off"
    if role == "info":
        if table.cost_column is not None and column in table.with_parts([table.cost_column]):
            return "(in the cost)"
        if any(column in rule.used_columns for rule in table.active_rules):
            return "(in a rule)"
        if any(column in other.kind.parts for other in table.columns):
            return "(in a formula)"
        return ""
    return "" if role in fold(table.column(column).name).split() else ROLE_WORDS[role].lower()


def description(table: Table, column: int) -> str:
    """Its name and role, how it is read, and the rules that use it, a line each."""
    found = table.column(column)
    lines = [f"{found.name}: {ROLE_WORDS[table.role(column)].lower()}"]
    if formula := write_formula(table, found.kind):
        lines.append(f"= {formula}")
    elif isinstance(found.kind, Rating):
        lines.append(", ".join(f"{word} = {number}" for word, number in found.kind.scale))
    return "\n".join([*lines, *(rule.sentence(table) for rule in table.active_rules if column in rule.used_columns)])
