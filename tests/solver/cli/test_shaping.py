"""Several groups in a cell, phases funded together, formulas, and the number of projects as a criterion."""

import random
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from itertools import product

import pytest

from solver.importing.reader import Options, read_table
from solver.storage.table_schema import dump_table, load_table
from solver.table import edits, rules
from solver.table.building import build_problem
from solver.table.columns import ProjectCount
from solver.table.formulas import read_formula, write_formula
from solver.table.summaries import limit_uses, spend_by

THIRDS = 'Name,Cost,Jobs,Ward,Scheme\nA,100,3,"N, S; E",x\nB,200,4,"s,n,e",x\nC,1,0,N,\nD,50,8,,\n'


@pytest.fixture
def listing(tmp_path):
    def write(text):
        (tmp_path / "list.csv").write_text(text)
        return tmp_path / "list.csv"

    return write


@pytest.mark.parametrize("seed", range(6))
def test_shared_groups_and_phases_against_brute_force(seed, listing, mokp):
    draw = random.Random(seed)
    rows = [
        (draw.randint(1, 9), draw.randint(1, 9), draw.sample("NSEW", draw.randint(0, 4)), draw.choice(["", "", *"xyz"]))
        for _ in range(9)
    ]
    lines = (f"P{at},{cost},{jobs},{';'.join(wards)},{scheme}\n" for at, (cost, jobs, wards, scheme) in enumerate(rows))
    allowed = set()
    for picks in product((0, 1), repeat=len(rows)):
        chosen = [row for row, pick in zip(rows, picks, strict=True) if pick]
        spent = [sum(Fraction(cost, len(wards)) for cost, _, wards, _ in chosen if ward in wards) for ward in "NSEW"]
        counts = [sum(ward in row[2] for row in chosen) for ward in "NSEW"]
        whole = all(len({pick for row, pick in zip(rows, picks, strict=True) if row[3] == s}) < 2 for s in "xyz")
        if whole and max(spent) <= 7 and max(counts) <= 3 and sum(row[0] for row in chosen) <= 25:
            allowed.add((sum(row[1] for row in chosen), len(chosen)))
    front = {a for a in allowed if not any(b != a and b[0] >= a[0] and b[1] >= a[1] for b in allowed)}
    flags = "--cost Cost --max Jobs --max projects --budget 25 --split Ward --together-per Scheme --format json"
    limits = "--limit-per Ward Cost<=7 --limit-per Ward projects<=3"
    run = mokp("solve", listing("Name,Cost,Jobs,Ward,Scheme\n" + "".join(lines)), *flags.split(), *limits.split())
    assert {tuple(each["values"]) for each in run.json["portfolios"]} == front


def test_thirds_meet_a_cap_exactly_and_spending_adds_up(listing):
    table = read_table(listing(THIRDS), Options(), [])
    cost, ward = table.find_column("Cost"), table.find_column("Ward")
    table = edits.add_rules(edits.set_split(table, ward), [rules.TotalLimit(column=cost, group=ward, at_most="100")])
    a, b, c, d = table.row_at
    assert [use.used for use in limit_uses(table, [a, b])] == [100, 100, 100]
    assert [str(use.used) for use in limit_uses(table, [a, c])] == ["34.33", "33.33", "33.33"]
    (spending,) = spend_by(table, [a, d])
    assert sorted(share.amount for share in spending.shares) == [*map(Decimal, ("33.33", "33.33", "33.34", "50"))]


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("[Cost]*[Jobs]", "300 800 0 400"),
        ("([Jobs] + 1) / 3", "1.333333 1.666667 0.333333 3"),
        ("-[Jobs]/[Cost]*1e6 - -2", "-29998 -19998 2 -159998"),
        ("10 - 2 - 50% * ([Jobs] - [Jobs])", "8 8 8 8"),
    ],
)
def test_formulas_are_calculated_written_and_stored(text, values, listing):
    table = read_table(listing(THIRDS), Options(), [])
    kind = read_formula(table, text)
    assert read_formula(table, write_formula(table, kind)) == kind
    table = edits.add_calculated(edits.add_calculated(table, "Count", ProjectCount()), "New", kind)
    table = edits.add_rules(edits.set_split(table, 3), [rules.TogetherPer(4)])
    new = table.columns[-1].id
    assert table.texts(new) == values.split() == edits.delete_column(table, table.find_column("Jobs")).texts(new)
    assert load_table(dump_table(table)) == table


def test_dividing_by_zero_names_the_row(listing, mokp):
    for use in (["--max", "Jobs"], ["--min", "Each"]):
        run = mokp(
            "solve", listing(THIRDS), "--budget", "99", "--cost", "Cost", "--combine", "Each=[Cost]/[Jobs]", *use
        )
        assert 'Row 4 (C), column "Each": it divides by 0' in run.err


def test_a_quotient_can_be_stressed(listing, mokp):
    flags = (
        "--budget 300 --cost Cost --combine Yield=[Jobs]/[Cost] --max Yield --max projects --weights 1,1 --format json"
    )
    assert mokp("stress", listing(THIRDS), *flags.split()).json


def test_a_phase_that_is_switched_off_keeps_the_others_out(listing):
    table = read_table(listing(THIRDS), Options(budget="none"), [])
    table = edits.enable_rows(edits.add_rules(table, [rules.TogetherPer(4)]), [table.rows[0].id], False)
    problem = build_problem(replace(table, budget="9"))
    assert list(map(str, problem.rules)) == ["B is out, since it needs A (switched off)"]
