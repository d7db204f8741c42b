"""The example that shows funds and years."""

from dataclasses import replace

from mokp_gui import places
from solver.importing import reader
from solver.importing.funds import read_funds
from solver.table import edits, rules
from solver.table.table import Table

_CAPS = {"Cost 2027": "1800000", "Cost 2028": "1900000", "Cost 2029": "1200000"}


def three_year_plan() -> Table:
    folder = places.RESOURCES / "examples"
    table = reader.read_table(folder / "three-year-plan.csv", reader.Options(name="Project"), [])
    column = table.find_column
    years = tuple(map(column, _CAPS))
    table = edits.with_years(replace(table, criteria=(), rules=(rules.Years(years, delay=1, inflation="0.03"),)), years)
    for name in ("Residents served", "Jobs", "CO2 saved (t)"):
        table = edits.set_role(table, column(name), "max")
    table = edits.with_funds(table, read_funds(folder / "three-year-funds.csv", table))
    caps = (rules.TotalLimit(column=column(year), at_most=cap) for year, cap in _CAPS.items())
    table = edits.add_rules(table, [*caps, rules.NeedsFrom(column("Depends on"))])
    return edits.delete_column(edits.current_from_column(table, column("In current plan")), column("In current plan"))
