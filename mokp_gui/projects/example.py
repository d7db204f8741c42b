"""The example that shows combined columns, ratings, options and rules from columns."""

from dataclasses import replace

from mokp_gui import places
from solver.importing import reader
from solver.project import edits, rules
from solver.project.suggestions import with_role
from solver.project.table import Project

_YEARS = ("Cost 2027", "Cost 2028", "Cost 2029")


def three_year_plan() -> Project:
    path = places.RESOURCES / "examples" / "three-year-plan.csv"
    project = reader.read_project(path, reader.Options(name="Project"), [])
    column = project.find_column
    project = replace(project, id_column=column("ID"), criteria=(), budget="$7,500,000")
    project = edits.add_combined(project, "Total cost", [(column(year), "1") for year in _YEARS])
    cost = project.columns[-1].id
    project = edits.set_role(project, cost, "cost")
    for name in ("Residents served", "Jobs", "Strategic fit"):
        project = with_role(project, column(name), "max")
    return edits.add_rules(
        project,
        [
            rules.Options(column("Scheme")),
            rules.NeedsFrom(column("Depends on")),
            rules.LocksFrom(column("Mandatory")),
            *(rules.TotalLimit(column=column(year), at_most="3000000") for year in _YEARS),
            rules.TotalLimit(column=cost, group=column("Department"), at_least="15%"),
            rules.AverageLimit(column=column("Delivery risk"), at_most="0.2"),
        ],
    )
