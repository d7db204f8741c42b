"""Each format, read back."""

import csv
import io
import json
import tempfile
from concurrent.futures import CancelledError
from dataclasses import replace
from decimal import Decimal
from itertools import count

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import solver
from solver.choice.result import Result
from solver.exporting.export import export_of
from solver.exporting.writer import FORMATS, file_content
from solver.generating import random_problem
from solver.session.decision import Decision
from solver.table.table import table_of
from tests.solver.exporting.plans import CELLS, HEADER, entry, plan, solved, stopped_early, weighted
from tests.support import simple


def text(decision, kind, scope="front"):
    return file_content(export_of(decision, scope), kind).decode("utf-8-sig")


def book(decision, scope="choice"):
    return openpyxl.load_workbook(io.BytesIO(file_content(export_of(decision, scope), "xlsx")))


def decision_of(problem):
    table = table_of(problem)
    return Decision(table, Result(table, solver.solve(problem)))


def test_the_workbook_holds_the_table_ready_to_paste_back():
    sheet = book(solved())["All projects"]
    header, *rows = sheet.values
    assert header == (*HEADER, "Cost", "Funded")
    assert rows[0] == ("P-1", "Town library", "Culture", None, 1000, 500, 10, 0.2, "High", 2027, "007", 1500, "yes")
    assert [(row[0], row[-1]) for row in rows] == [(row[0], "yes" if row[0] in "P-1 P-3" else "no") for row in CELLS]
    formats = [sheet[place].number_format for place in ("E2", "G2", "H2", "J2")]
    assert formats == ['"$"#,##0', "#,##0", "#,##0%", "General"]
    assert [(sheet[place].value, sheet[place].data_type) for place in ("K4", "K5")] == [("1.10", "s"), ("=1+1", "s")]


def test_the_workbook_of_the_choice_leaves_the_front_out():
    workbook = book(weighted(solved(note="Promised"), 75, 25))
    assert workbook.sheetnames == ["Summary", "Chosen projects", "All projects", "Not funded", "Shortlist"]
    summary = [[cell for cell in row if cell is not None] for row in workbook["Summary"].values]
    assert summary[0] == ["The choice: Both"]
    assert all(row in summary for row in (["Cost", 4000], ["Promised"], ["Sport", 1, 3, 4250, 2500, 0.588235, 9500]))
    header, _, pool, total, mean = workbook["Chosen projects"].values
    assert (header[-2:], pool[-2:]) == (("Cost", "Option"), (2500, "2 of 2 for Pool"))
    assert (total[1], total[7], total[-2], mean[1], mean[7]) == ("Total", 0.5, 4000, "Mean", 0.25)
    assert [row[0] for row in workbook["Not funded"].values] == ["ID", "P-4", "P-5"]
    assert list(workbook["Shortlist"].values)[1][-3:] == ("Promised", "Town library; Large pool", "P-1; P-3")
    front = book(solved(), "front")["Front"]
    assert (front.max_row, front["C2"].number_format) == (len(solved().result.front) + 1, '"$"#,##0')


@pytest.mark.parametrize(
    "long", ["x" * 70_000, "<r>" + "y" * 40_000 + "</r>", "\U0001f600" * 20_000], ids=["plain", "tags", "wide"]
)
def test_no_text_is_lost_from_a_cell(long):
    workbook = book(solved(plan([(*CELLS[0][:-1], long), *CELLS[1:]]), note=long))
    code, _, funded, title, *rest = list(workbook["All projects"].values)[1][len(HEADER) - 1 :]
    assert (funded, title, code + "".join(rest)) == ("yes", "Code, continued:", long)
    note, _, _, _, *rest = list(workbook["Shortlist"].values)[1][6:]
    assert note + "".join(rest) == long


def test_a_total_of_over_15_digits_is_a_number_whose_digits_are_kept():
    workbook = book(decision_of(simple([1, 1], 2, [("123456789.123456",), ("0.00000012",)], ["max"])), "front")
    assert workbook["Front"]["A2"].value == pytest.approx(123456789.12345612, rel=1e-15)
    assert ("Front", "A2", "123456789.12345612") in workbook["Exact figures"].values


def test_every_sheet_is_one_page_wide_with_room_for_its_cells():
    words = "A long account of the works, in many words. " * 12
    for sheet in book(solved(plan([("P-1", words, *CELLS[0][2:]), *CELLS[1:]])), "front"):
        assert (sheet.sheet_properties.pageSetUpPr.fitToPage, sheet.page_setup.fitToHeight) == (True, 0)
        assert (sheet.freeze_panes, sheet.print_title_rows) == ("A2", "$1:$1")
    sheet = book(solved(plan([("P-1", words, *CELLS[0][2:]), *CELLS[1:]])))["All projects"]
    assert sheet.column_dimensions["B"].width * (sheet.row_dimensions[2].height // 14) > 0.9 * len(words)
    assert sheet["B2"].alignment.wrap_text and sheet.column_dimensions["E"].width > len("$9,000")


def test_csv_numbers_stay_plain_and_ids_follow_the_names():
    header, first, *_ = csv.reader(text(solved(), "csv").splitlines())
    assert header == ["Jobs", "Risk", "Cost", "projects", "ids"]
    assert first == ["22", "0.5", "4000", "Town library; Large pool", "P-1; P-3"]
    assert text(solved(), "csv", "choice").splitlines()[2:] == [
        "P-3,Large pool,Sport,Pool,2000,500,12,0.3,High,2028,1.10,2500,2 of 2 for Pool",
        ",Total,,,3000,1000,22,0.5,,,,4000,",
    ]


def test_json_names_ids_options_and_margins():
    decision = stopped_early(solved())
    result = json.loads(text(decision, "json"))
    assert (result["ids"], result["information"]["ID"][0]) == (["P-1", "P-2", "P-3", "P-4", "P-5"], "P-1")
    assert result["options"] == [{"column": "Scheme", "group": "Pool", "items": [1, 2]}]
    assert (result["margins"], "best_within" in result) == ([3, 0.02], False)
    assert "by more than 3 Jobs and 2% Risk" in result["notices"][0]
    for within, written in ((0.0, 0), (0.25, 0.25), (float("inf"), None)):
        export = replace(export_of(decision, "front"), best_within=within)
        assert json.loads(file_content(export, "json"))["best_within"] == written


def test_no_budget_and_no_cost():
    decision = solved(replace(plan(), budget="none", cost_column=None, rules=(), current=(0,)))
    result = json.loads(text(decision, "json"))
    assert (result["budget"], result["portfolios"][0]["cost"], result["current"]["cost"]) == (None, 0, 0)
    assert "capacity none" in text(decision, "knp")
    assert "No overall budget" in text(decision, "table")
    assert next(book(decision, "front")["Front"].values) == ("Jobs", "Risk", "projects", "ids")


def test_a_plan_with_a_project_switched_off_is_infeasible_in_every_file():
    table = replace(plan(), current=(0, 5))
    decision = replace(solved(table), shortlist=(entry(table, "Mill", (0, 5), chosen=True),))
    verdict = "P-6 (Old mill), deleted or switched off"
    result = json.loads(text(decision, "json", "shortlist"))
    assert not result["current"]["feasible"] and verdict in result["portfolios"][0]["standing"]
    assert all(verdict in text(decision, kind) for kind in ("table", "csv", "knp"))
    assert verdict in book(decision)["Summary"]["A3"].value


numbers = st.builds(lambda whole, shift: Decimal(whole).scaleb(shift), st.integers(-999, 999), st.integers(-6, 6))


@settings(max_examples=40)
@given(st.lists(st.tuples(numbers.map(abs), numbers, numbers), min_size=1, max_size=6), numbers.map(abs))
def test_written_totals_are_the_sums_of_the_written_projects(rows, budget):
    decision = decision_of(simple([row[0] for row in rows], budget, [row[1:] for row in rows], ["max", "min"]))
    portfolios = json.loads(text(decision, "json"), parse_float=Decimal)["portfolios"]
    lines, knp = list(csv.reader(text(decision, "csv").splitlines()))[1:], text(decision, "knp").splitlines()
    assert len(portfolios) == len(lines) == len(decision.result.front)
    for portfolio, line, research in zip(portfolios, lines, knp, strict=False):
        cost, *values = (sum(rows[item][at] for item in portfolio["items"]) for at in range(3))
        assert [*portfolio["values"], portfolio["cost"]] == [*map(Decimal, line[:3])] == [*values, cost]
        assert line[3] == "; ".join(f"Item {item + 1}" for item in portfolio["items"])
        assert research.split() == [*line[:2], "".join(str(int(at in portfolio["items"])) for at in range(len(rows)))]


def test_the_table_counts_long_lists_and_spells_out_a_few():
    export = export_of(decision_of(random_problem(60, 2, 1)), "front")
    first, second = (set(export.result.front[at].items) for at in (0, 1))
    lines = file_content(export, "table").decode().splitlines()
    assert max(map(len, lines)) < 100
    assert lines[2].split()[-3:] == [str(len(second)), f"+{len(second - first)}", f"-{len(first - second)}"]
    assert {line.strip() for line in lines if line.startswith("  Item")} == {f"Item {item + 1}" for item in first}
    few = file_content(replace(export, order=export.order[:2]), "table").decode().splitlines()
    assert {line[4:] for line in few if line.startswith("  + ")} == {f"Item {item + 1}" for item in second - first}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("kind", FORMATS)
def test_an_export_can_be_cancelled_at_any_point_and_leaves_nothing(kind, tmp_path, monkeypatch):
    def cancelling(allowed):
        turns = count()

        def watch(share):
            if next(turns) >= allowed:
                raise CancelledError

        return watch

    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    export, calls = export_of(solved(), "front"), []
    file_content(replace(export, watch=calls.append), kind)
    for allowed in {0, len(calls) // 3, len(calls) * 2 // 3, len(calls) - 1}:
        with pytest.raises(CancelledError):
            file_content(replace(export, watch=cancelling(allowed)), kind)
    assert list(tmp_path.iterdir()) == []
