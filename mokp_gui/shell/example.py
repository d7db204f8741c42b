"""The example that shows combined columns, ratings, options and rules from columns."""

from dataclasses import replace

from mokp_gui import places
from solver.importing import reader
from solver.table import edits, rules
from solver.table.suggestions import with_role
from solver.table.table import Table

_YEARS = ("Cost 2027", "Cost 2028", "Cost 2029")


def three_year_plan() -> Table:
    path = places.RESOURCES / "examples" / "three-year-plan.csv"
    table = reader.read_table(path, reader.Options(name="Project"), [])
    column = table.find_column
    table = replace(table, id_column=column("ID"), criteria=(), budget="$7,500,000")
    table = edits.add_combined(table, "Total cost", [(column(year), "1") for year in _YEARS])
    cost = table.columns[-1].id
    table = edits.set_role(table, cost, "cost")
    for name in ("Residents served", "Jobs", "Strategic fit"):
        table = with_role(table, column(name), "max")
    return edits.add_rules(
        table,
        [
            rules.Options(column("Scheme")),
            rules.NeedsFrom(column("Depends on")),
            rules.LocksFrom(column("Mandatory")),
            *(rules.TotalLimit(column=column(year), at_most="3000000") for year in _YEARS),
            rules.TotalLimit(column=cost, group=column("Department"), at_least="15%"),
            rules.AverageLimit(column=column("Delivery risk"), at_most="0.2"),
        ],
    )
