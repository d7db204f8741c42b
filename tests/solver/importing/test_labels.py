"""Numbers that are no amounts: ids, codes, dates, coordinates, and the columns that rules read. All are made up."""

import pytest

import solver
from solver.importing.amounts import read_amounts

TABLE = "Name,Cost,Benefit,Site\nBridge,30,4,1\nClinic,40,1,1\nDepot,20,2,2\nPark,50,6,2\nPool,10,3,7\n"


def table_of(columns, separator=";"):
    lines = zip(*([title, *cells.split()] for title, cells in columns.items()), strict=True)
    return "\n".join(map(separator.join, lines))


def criteria(read):
    return [criterion.name for criterion in read.problem.criteria]


@pytest.mark.parametrize("separator", [";", "\t"])
@pytest.mark.parametrize(
    ("title", "cells"),
    [
        ("Nr.", "1.1 1.2 2.1"),
        ("Kohta", "1.1 1.2 2.1"),
        ("Beginn", "03.2027 11.2027 05.2028"),
        ("Version", "1.1 2.3 1.5"),
        ("Requires", "1,2 2 1,3"),
    ],
)
def test_labels_do_not_decide_the_decimal_mark(command, title, cells, separator):
    columns = {title: cells, "Projekt": "Bridge Clinic Depot", "Kosten": "1.200 3.400 5.600", "Nutzen": "12 30 7"}
    table = table_of(columns, separator)
    with pytest.raises(solver.InputError, match=r"could be 1\.2 or 1200"):
        command(table, "--max", "Nutzen")
    assert command(table, "--max", "Nutzen", "--decimal", "comma").problem.costs == (1200, 3400, 5600)


@pytest.mark.parametrize(
    ("title", "cells"),
    [
        ("Centro de coste", "4703 4708 4705 4706"),
        ("Centre de coût", "4703 4708 4705 4706"),
        ("Centro di costo", "4703 4708 4705 4706"),
        ("Kostenplaats", "4703 4708 4705 4706"),
        ("Breite", "52,5084 48,1371 53,5511 50,9375"),
        ("Leveys", "60,1699 60,1841 60,2055 60,1587"),
        ("Beginn", "03.2027 11.2027 05.2028 01.2029"),
    ],
)
def test_labels_take_no_role(command, title, cells):
    columns = {"Proyecto": "a b c d", title: cells, "Importe": "1200 3400 560 7800", "Empleos": "12 30 7 41"}
    read = command(table_of(columns))
    assert (read.problem.costs, criteria(read)) == ((1200, 3400, 560, 7800), ["Empleos"])


def test_a_length_is_no_coordinate(command):
    columns = {"Projekt": "a b c d", "Kosten": "1200 3400 560 7800", "Länge": "1,25 13,4 0,8 7,1"}
    assert "coordinate" not in command(table_of(columns | {"Nutzen": "12 30 7 41"})).said


@pytest.mark.parametrize(
    ("flags", "guessed"),
    [
        (["--at-most-one-per", "Site"], ["Benefit"]),
        (["--exactly-one-per", "site"], ["Benefit"]),
        (["--limit-per", "Site", "Cost<=50"], ["Benefit"]),
        (["--limit", "Site<=5"], ["Benefit", "Site"]),
    ],
)
def test_a_column_of_groups_is_no_criterion(command, flags, guessed):
    assert criteria(command(TABLE, *flags)) == guessed


def test_a_column_of_prerequisites_is_no_criterion(command):
    table = 'ID,Name,Cost,Benefit,Requires\n1,Bridge,30,4,\n2,Clinic,40,1,1\n3,Depot,20,2,"1,2"\n4,Park,50,6,\n'
    assert criteria(command(table, "--id", "ID", "--requires-from", "Requires")) == ["Benefit"]


def test_a_word_without_a_rating_is_an_error_in_an_unused_column_too(command):
    table = "Name,Cost,A,R\nAlpha,30,4,High\nBeta,40,1,low\nGamma,20,2,\n"
    with pytest.raises(solver.InputError, match=r'Row 3 \(Beta\), column "R": "low"'):
        command(table, "--max", "A", "--rating", "R:High=3,Medium=2")
    assert criteria(command(table, "--max", "A", "--rating", "R:High=3,Low=1")) == ["A"]


def test_a_shared_id_is_named_unless_it_joins_options(command):
    assert 'Bridge and Clinic share the id "1"' in command(TABLE, "--id", "Site").said
    assert "share the id" not in command(TABLE, "--id", "Site", "--at-most-one-per", "Site").said


@pytest.mark.parametrize(
    ("cost", "budgets", "caps"),
    [
        ("Cost", "G,Budget\nNorth,50\nSouth,40\nAll districts,90", ["50", "40"]),
        ("Cost", "G,Budget\nCity,90\nNorth,50\nSouth,40", ["50", "40"]),
        ("Cost", "G,Budget\nNorth,50\nSouth,40\nEast,80", ["50", "40", "80"]),
        ("Cost ($000)", "G,Budget\nNorth,$2M\nSouth,400", ["2000", "400"]),
        ("Cost ($000)", "G,Budget ($M)\nNorth,2\nSouth,0.4", ["2000", "400"]),
    ],
)
def test_the_budgets_of_groups(command, tmp_path, cost, budgets, caps):
    table = command(f"Name,{cost},A,G\nAlpha,30,4,North\nBeta,40,1,South\n").table
    (tmp_path / "caps.csv").write_text(budgets)
    assert [amount.at_most for amount in read_amounts(tmp_path / "caps.csv", table, 1, 3)] == caps
