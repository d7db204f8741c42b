from dataclasses import replace
from decimal import Decimal

import pytest

from solver.errors import InputError
from solver.table import edits
from solver.table.budget import changed_budget
from solver.table.columns import Numbers
from solver.table.rules.bounds import read_range
from solver.text.amounts import magnitude_of, read_amount
from solver.text.units import Unit
from tests.solver.table.tables import BASE

THOUSANDS = Unit("$", "k")
COST = BASE.cost_column


@pytest.mark.parametrize(
    ("power", "units"),
    [
        (3, [("$", "k"), ("", "k€"), ("k€", ""), ("", "thousands"), ("£", "'000"), ("", "TEUR"), ("", "k tonnes")]),
        (6, [("$", "M"), ("£", "m"), ("", "millions"), ("", "MUSD"), ("", "Mio. €")]),
        (9, [("$", "bn")]),
        (0, [("", ""), ("$", ""), ("", "m"), ("", "km"), ("", "MWh"), ("", "%"), ("", "kr"), ("", "MTOE"), ("", "e3")]),
    ],
)
def test_the_magnitude_of_a_unit(power, units):
    assert [magnitude_of(Unit(*unit)) for unit in units] == [power] * len(units)


@pytest.mark.parametrize("text", ["$9M", "9M", "$9m", "$9,000 k", "9000k", "9 million USD", "9000", "9,000 USD", "9e3"])
def test_an_amount_is_read_in_its_columns_unit(text):
    assert read_amount(text, THOUSANDS, "point") == 9000


def test_other_units():
    assert read_amount("750k", Unit("$", "M"), "point") == Decimal("0.75")
    assert read_amount("$9M", Unit("$"), "point") == 9_000_000
    assert read_amount("12 km", Unit(suffix="km"), "point") == 12
    with pytest.raises(InputError, match="is not an amount"):
        read_amount("12 miles", Unit(suffix="km"), "point")


def test_the_budget_limits_and_cells_are_converted():
    table = edits.set_unit(edits.set_kind(BASE, COST, Numbers()), COST, THOUSANDS)
    assert replace(table, budget="$9M").budget_amount == 9000
    assert changed_budget("$9M -10%", None, "point", THOUSANDS) == 8100
    assert read_range(table, COST, "15%", "$4.5M") == ("15%", "4500")
    assert edits.set_cells(table, {(table.rows[0].id, COST): "$1.2M"}).values(COST)[0] == 1200


def test_the_command_converts_too(mokp, tmp_path):
    path = tmp_path / "thousands.csv"
    path.write_text("Project,Cost,Jobs\n,$000,FTE\nBridge,1200,5\nClinic,3400,9\nLibrary,7800,14\n")
    found = mokp("solve", path, "--max", "Jobs", "--budget", "$9M", "--limit", "Cost<=$4M", "--format", "json").json
    assert (found["budget"], [each["cost"] for each in found["portfolios"]]) == (9000, [3400])
