"""What a column's header says about it."""

from solver.names import fold
from solver.project.columns import Combined, Rating
from solver.project.sums import write_terms
from solver.project.table import Project

ROLE_WORDS = {
    "name": "Name",
    "cost": "Cost",
    "max": "More is better",
    "min": "Less is better",
    "info": "Information",
    "id": "Id",
}


def role_line(project: Project, column: int) -> str:
    """The header's second line."""
    role, criterion = project.role(column), project.criterion(column)
    if role in ("max", "min") and criterion is not None:
        return ("▲ more" if role == "max" else "▼ less") if criterion.enabled else "switched off"
    if role == "info":
        if project.cost_column is not None and column in project.with_parts([project.cost_column]):
            return "(in the cost)"
        if any(column in rule.used_columns for rule in project.active_rules):
            return "(in a rule)"
        if any(column in other.kind.parts for other in project.columns):
            return "(in a sum)"
    return "" if role in fold(project.column(column).name).split() else ROLE_WORDS[role].lower()


def description(project: Project, column: int) -> str:
    """Its name and role, how it is read, and the rules that use it, a line each."""
    found = project.column(column)
    lines = [f"{found.name}: {ROLE_WORDS[project.role(column)].lower()}"]
    if isinstance(found.kind, Combined):
        lines.append(f"= {write_terms(project, found.kind.terms)}")
    elif isinstance(found.kind, Rating):
        lines.append(", ".join(f"{word} = {number}" for word, number in found.kind.scale))
    return "\n".join(
        [*lines, *(rule.sentence(project) for rule in project.active_rules if column in rule.used_columns)]
    )
