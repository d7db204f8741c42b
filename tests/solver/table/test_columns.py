"""The kinds of column, and units."""

from dataclasses import replace
from decimal import Decimal
from fractions import Fraction

import pytest

from solver import InputError
from solver.table import edits
from solver.table.building import build_problem, cell_faults
from solver.table.columns import Combined, Numbers, Rating, typed_unit
from solver.table.formulas import read_formula, write_formula
from solver.table.ratings import proposed_scale
from solver.table.suggestions import with_role
from solver.text.units import Unit
from tests.solver.table.tables import BASE, FIT, JOBS, LIDO, MUST, POOL, RISK, Y1, Y2

SUMMED = edits.add_combined(BASE, "Sum", [(Y1, "1"), (Y2, "1")])
SUM = SUMMED.columns[-1].id
SUMMED = edits.set_role(SUMMED, SUM, "cost")


def test_a_combined_column_follows_its_parts_and_cannot_be_typed_in():
    table = edits.set_cells(SUMMED, {(POOL, Y1): "$31.25", (LIDO, SUM): "999"})
    assert table.values(SUM) == [Decimal("41.25"), 20, 50, 10, 30]
    assert (table.texts(SUM)[:2], table.unit(SUM)) == (["41.25", "20"], Unit("$"))
    assert [row.id for row in edits.sort_rows(table, SUM, descending=True).rows] == [2, 0, 4, 1, 3]


def test_a_combined_column_is_not_rounded():
    table = edits.set_cells(SUMMED, {(POOL, Y1): "123456.789012345"})
    table = edits.set_kind(table, SUM, Combined(((Y1, "0.333"), (Y2, "1"))))
    assert Fraction(build_problem(table).costs[0]) == Fraction("123456.789012345") * Fraction("0.333") + 10


def test_a_blank_part_is_marked_in_its_own_cell():
    table = edits.set_cells(SUMMED, {(LIDO, Y2): ""})
    assert [(fault.row.id, fault.column, fault.missing) for fault in cell_faults(table)] == [(LIDO, Y2, True)]
    assert build_problem(edits.settle_blanks(table, "zero")).costs[LIDO] == 5


def test_deleting_parts_and_summing_in_a_circle():
    table = edits.delete_column(SUMMED, Y1)
    assert table.values(SUM) == BASE.values(Y2)
    assert edits.delete_column(table, Y2).column(SUM).kind == Numbers()
    table = edits.add_combined(SUMMED, "Twice", [(SUM, "2")])
    with pytest.raises(InputError, match="from itself"):
        edits.set_kind(table, SUM, Combined(((table.columns[-1].id, "1"),)))


def test_only_the_columns_in_use_are_read():
    class Unreadable(Numbers):
        def read(self, table, column):
            raise AssertionError("read")

    assert build_problem(edits.set_kind(BASE, Y1, Unreadable())).costs == (40, 20, 50, 10, 30)


@pytest.mark.parametrize(
    ("text", "terms"),
    [
        ("0.5*[jobs]+[Y1]-[Y2]", ((JOBS, "0.5"), (Y1, "1"), (Y2, "-1"))),
        (" -[Y1] + -2 [Y2] + [Jobs]*25% ", ((Y1, "-1"), (Y2, "-2"), (JOBS, "0.25"))),
        ("[Y1]+[Y1]-1e-3*[Risk [a-b]]", ((Y1, "2"), (RISK, "-0.001"))),
    ],
)
def test_sums_are_read_and_written(text, terms):
    table = edits.rename_column(BASE, RISK, "Risk [a-b]")
    assert read_formula(table, text) == Combined(terms) == read_formula(table, write_formula(table, Combined(terms)))


@pytest.mark.parametrize(
    "text",
    [
        "",
        "[Y1]*",
        "([Y1]",
        "[Y1])",
        "[Y1]**2",
        "__import__(1)",
        "(" * 21 + "1" + ")" * 21,
        "[Y1] [Y2]",
        "Y1+Y2",
        "1,500*[Y1]",
        "[Y3]",
    ],
)
def test_anything_but_a_formula_is_refused(text):
    with pytest.raises(InputError):
        read_formula(BASE, text)


def test_words_get_numbers_when_they_become_a_criterion():
    table = with_role(with_role(BASE, FIT, "max"), MUST, "min")
    assert (table.values(FIT), table.values(MUST)) == ([3, 1, 2, 1, 3], [0, 0, 0, 1, 0])
    assert [table.wants_mean(column) for column in (FIT, RISK, JOBS)] == [True, True, False]


def test_a_word_off_the_scale_marks_its_cell():
    table = edits.set_kind(edits.set_role(BASE, FIT, "max"), FIT, Rating((("High", "3"), ("Low", "1"))))
    with pytest.raises(InputError, match='B1 Road, column "Fit": "Medium" is not on the rating scale'):
        build_problem(table)


@pytest.mark.parametrize(
    ("words", "scale"),
    [
        ("Low, high, , n/a, Medium, LOW", "high 3, Medium 2, Low 1"),
        ("Very-High, None, low", "Very-High 2, low 1, None 0"),
        ("Poor, Excellent, Fair", "Excellent 3, Fair 2, Poor 1"),
        ("5 - vital, 1 - optional", "5 - vital 5, 1 - optional 1"),
        ("North, South", None),
        ("High, Harbour", None),
        ("High, high", None),
    ],
)
def test_proposed_scales(words, scale):
    proposed = proposed_scale(words.split(", "))
    assert (proposed and ", ".join(map(" ".join, proposed))) == scale


@pytest.mark.parametrize(
    ("typed", "value", "shown", "number_format"),
    [
        ("$1,200", "-1250000", "-$1,250,000", '"$"#,##0'),
        ("($5)", "12.5", "$12.50", '"$"#,##0'),
        ("1.200,50 €", "1200", "1,200 €", '#,##0" €"'),
        ("CHF 80", "80", "CHF 80", '"CHF "#,##0'),
        ("32 %", "0.325", "32.5%", "#,##0%"),
        ("17", "1e7", "10,000,000", "#,##0"),
    ],
)
def test_units(typed, value, shown, number_format):
    unit = typed_unit(typed)
    assert (unit.show(Decimal(value)), unit.number_format()) == (shown, number_format)


def test_a_unit_is_only_taken_from_cells_that_agree():
    assert edits.set_cells(BASE, {(POOL, Y1): "€30"}).unit(Y1) == Unit()
    assert edits.set_cells(BASE, {(POOL, JOBS): "4%"}).unit(JOBS) == Unit()
    assert edits.set_unit(BASE, JOBS, Unit(suffix="FTE")).unit(JOBS).show(2.345, places=2) == "2.35 FTE"


def test_projects_are_found_by_id_or_name():
    assert [BASE.find_row(text) for text in ("a2", " LIDO ")] == [LIDO, LIDO]
    assert (BASE.label(LIDO), replace(BASE, name_column=None).label(LIDO)) == ("A2 Lido", "A2")
    with pytest.raises(InputError, match='"a1" fits 2 projects'):
        edits.set_cells(BASE, {(LIDO, 0): "A1"}).find_row("a1")
