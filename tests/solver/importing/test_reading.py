"""Files as people save them."""

import io
import random
import warnings
import zipfile
from decimal import Decimal

import pytest
import xlsxwriter

import solver
from solver.importing import reader
from solver.importing.formats.sources import pasted_source
from solver.importing.preview import find
from solver.problem import model_of
from solver.table.origin import Plan
from solver.text.numbers import readings
from tests.support import EXAMPLES, FIXTURES

NAMES = ("Café Müller", "Total station", "Park, east")
CLEAN = 'name,cost,gain\nCafé Müller,1200.5,-3\nTotal station,800,0.25\n"Park, east",40,7\n'
ROLES = {"budget": 1000, "name": "name", "cost": "cost", "criteria": {"gain": "max"}}
PABULIB = """META
key;value
budget;100
PROJECTS
cost;project_id;name;category
60;1;"Park; east";green,sport
50;2;Pool;sport
40;3;Trees;None
VOTES
voter_id;vote;points;sex;age
1;1,2;3,2;F;17
2;2;5;M;44
3;3,1;1,4;f;45
4;3;2;;
"""


def read(tmp_path, content, suffix=".csv", **options):
    path = tmp_path / f"data{suffix}"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    with warnings.catch_warnings(record=True) as notices:
        warnings.simplefilter("always")
        return solver.read(path, **options), " ".join(str(notice.message) for notice in notices)


def workbook(sheets, merged=()):
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for at, row in enumerate(rows):
                sheet.write_row(at, 0, row)
        for cells, text in merged:
            sheet.merge_range(cells, text)
    return buffer.getvalue()


def assert_clean(problem):
    assert problem.items == NAMES
    assert problem.costs == (Decimal("1200.5"), 800, 40)
    assert problem.criteria[0].values == (-3, Decimal("0.25"), 7)


@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")),
        *(CLEAN.replace("\n", ending) for ending in ("\r\n", "\r", "\n\n", ",,\n")),
        "NAME ; Cost;Gain\nCafé Müller;1.200,50 €;(3)\nTotal station;800 €;25%\nPark, east;40 €;7\n",
        "sep=|\nname|cost|gain\nCafé Müller|$1,200.50|−3\nTotal station|USD 800|.25\nPark, east|4e1|+7\n",
        "name\tcost\tgain\nCafé Müller\t1 200,5\t3-\nTotal station\t800\t0,25\nPark, east\t40\t7\n",
        f"Plan for 2027, draft\n\nBudget,1000\n\n{CLEAN}\nSource: made up\n",
        *(f"{CLEAN}{label},2040.5,4.25\n" for label in ("Total", "GRAND TOTAL:", "", "Summe", "Total for the year")),
        f"{CLEAN}Total,2000,\nAverage,680,1.4\n",
        CLEAN.replace('"Park', 'Subtotal,2000.5,-2.75\n"Park'),
        CLEAN.replace("gain\n", "gain\nTotal,2040.5,4.25\n"),
        CLEAN.replace("gain\n", "gain\n,EUR,points\n"),
        CLEAN.replace('"Park', 'name,cost,gain\n"Park'),
        f"{CLEAN}\nname,price,gain\nOther,1,1\nMore,2,2\n",
        ',name,,cost,gain,note\n,"Café\nMüller",,1200.5,-3,#DIV/0!\n,Total station,,800,0.25,\n,"Park, east",,40,7,n/a',
        CLEAN.replace("gain", "gain,éééé").encode() + b"\n\xa9 made up\n",
    ],
)
def test_messy_text_gives_the_clean_result(tmp_path, content):
    assert_clean(read(tmp_path, content, **ROLES)[0])


def test_a_workbook_with_a_cover_sheet_a_title_merged_cells_and_a_total(tmp_path):
    rows = [
        [],
        [],
        ["area", "name", "cost", "gain"],
        ["", "Cafe\u0301 Mu\u0308ller", 1200.5, -3],
        ["", NAMES[1], "800", 0.25],
    ]
    rows += [["West", NAMES[2], 40, 7], ["", "Total", 2040.5, 4.25]]
    content = workbook({"Cover": [["Plan", 2027]], "Data": rows}, [("A1:D1", "Our plan"), ("A4:A5", "East")])
    problem, notices = read(tmp_path, content, ".XLSX", **ROLES)
    assert_clean(problem)
    assert 'the sheet "Data"' in notices
    assert "row 7 (Total): a total" in notices
    assert reader.read_table(tmp_path / "data.XLSX", reader.Options(), []).texts(0) == ["East", "East", "West"]


@pytest.mark.parametrize("suffix", [".xls", ".ods"])
def test_older_and_open_workbooks(tmp_path, suffix):
    assert_clean(read(tmp_path, (FIXTURES / f"projects{suffix}").read_bytes(), suffix, **ROLES)[0])


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Ścieżka rowerowa wzdłuż rzeki", "cp1250"),
        ("Новая школа и детский сад", "cp1251"),
        ("新しい図書館の建設", "cp932"),
    ],
)
def test_a_code_page_is_guessed_aloud_or_named(tmp_path, name, encoding):
    content = f"name,cost,gain\n{name},1,2\nb,3,4\n".encode(encoding)
    problem, notices = read(tmp_path, content, **ROLES)
    assert "--encoding" in notices
    assert problem.items[0] == read(tmp_path, content, encoding=encoding, **ROLES)[0].items[0] == name


@pytest.mark.parametrize(
    ("text", "point", "comma"),
    [
        ("1.234", "1.234", "1234"),
        ("0.123", "0.123", None),
        ("1234.567", "1234.567", None),
        ("1,5", None, "1.5"),
        ("12,34,567", "1234567", None),
        ("1'234.5", "1234.5", None),
        ("($1,000)", "-1000", "-1"),
        ("-€5", "-5", "-5"),
        ("12.5 %", "0.125", None),
        ("１２", "12", "12"),
        ("283965459.6999999", "283965459.7", None),
        *((text, None, None) for text in ("1,2,3", "2024-01-05", "5m", "1e999", "--5", "3 or 4", "m²", "$")),
    ],
)
def test_number_readings(text, point, comma):
    assert readings(text) == tuple(value and Decimal(value) for value in (point, comma))


def test_an_ambiguous_number_is_settled_by_the_file_or_asked_about(tmp_path):
    ambiguous = "name;cost;gain\na;1.234;1\nb;5;2\n"
    with pytest.raises(solver.InputError, match=r'Row 2 .*"cost".*could be 1.234 or 1234.*--decimal'):
        read(tmp_path, ambiguous, **ROLES)
    assert read(tmp_path, ambiguous, decimal="point", **ROLES)[0].costs[0] == Decimal("1.234")
    assert read(tmp_path, ambiguous.replace(";2\n", ";2,5\n"), **ROLES)[0].costs[0] == 1234
    problem, notices = read(tmp_path, ambiguous.replace(";", ","), **ROLES)
    assert problem.costs[0] == Decimal("1.234")
    assert "--decimal comma" in notices


@pytest.mark.parametrize("blank", ["", "n/a", "#DIV/0!"])
def test_a_missing_number_names_its_cell_and_offers_zero_or_skip(tmp_path, blank):
    content = CLEAN.replace("0.25", blank)
    with pytest.raises(solver.InputError, match=r'data.csv: Row 3 .*"gain".*--blank zero or --blank skip'):
        read(tmp_path, content, **ROLES)
    assert read(tmp_path, content, blank="zero", **ROLES)[0].criteria[0].values == (-3, 0, 7)
    assert read(tmp_path, content, blank="skip", **ROLES)[0].items == (NAMES[0], NAMES[2])


def test_repeated_and_missing_names_and_headers(tmp_path):
    problem, _ = read(tmp_path, ",cost,gain,gain\nA,1,2,3\na,4,5,7\n,7,9,9\n", budget=5)
    assert problem.items == ("A (1)", "a (2)", "Item 3")
    assert [criterion.name for criterion in problem.criteria] == ["gain (1)", "gain (2)"]
    assert read(tmp_path, "A,100,2\nB,400,5\n", budget=5)[0].items == ("A", "B")


@pytest.mark.parametrize("rows", ["a,1,1\nb,2,2\nc,3,3", "a,1,1\nTotal,5,9\nc,3,3", "a,1,1\nb,2,2\nSum of parts,7,1"])
def test_a_project_that_resembles_a_total_stays(tmp_path, rows):
    assert len(read(tmp_path, f"name,cost,gain\n{rows}\n", **ROLES)[0].items) == 3


def test_roles_are_guessed_with_reasons():
    header = "id\ttitle\tyear\tlat\tjobs\tprice\tsafety\tscore\trank\tCO2 emissions\n"
    r = random.Random(1)
    pairs = [(r.randint(1, 50), r.randint(1, 50)) for _ in range(8)]
    rows = (
        f"{i}\tP{i}\t2020\t47.{i}\t{a}\t{a * b}\t{b}\t{a + b}\t{8 - i}\t{i * i}\n" for i, (a, b) in enumerate(pairs)
    )
    guesses = [guess for _, guess in sorted(find(pasted_source(header + "".join(rows)), Plan()).guesses.items())]
    assert " ".join(guess.role for guess in guesses) == "info name info info max cost max info info min"
    assert guesses[7].remark == "is the sum of jobs and safety"


@pytest.mark.parametrize(
    ("suffix", "content"),
    [
        (".txt", "c a comment\nN 2\nL 2\nW 6\nI 2 3 4 # first\nI 3 4 1\n"),
        (".knp", "2\n2\n6\n2 3 4\n3 4 1\n"),
        (".txt", "2 2 6\n2 3 4\n3 4 1\n"),
        (".in", "2 2\n6\n2 3 4\n3 4 1\n1\n7 5\n"),
        (".dat", "# n\n2\n2\n1\n3 4\n4 1\n2 3\n6\n"),
    ],
)
def test_instance_formats(tmp_path, suffix, content):
    problem, _ = read(tmp_path, content, suffix)
    assert (problem.costs, problem.budget, [c.values for c in problem.criteria]) == ((2, 3), 6, [(3, 4), (4, 1)])


@pytest.mark.parametrize(
    ("by", "expected"),
    [
        (None, {"total votes": (7, 7, 3)}),
        ("Sex", {"votes sex F": (7, 2, 1), "votes sex M": (0, 5, 0)}),
        ("age", {"votes age 0-17": (3, 2, 0), "votes age 30-44": (0, 5, 0), "votes age 45-59": (4, 0, 1)}),
        ("category", {"votes green": (7, 0, 0), "votes sport": (7, 7, 0)}),
    ],
)
def test_pabulib(tmp_path, by, expected):
    problem, notices = read(tmp_path, PABULIB, ".pb", votes_by=by)
    assert {criterion.name: criterion.values for criterion in problem.criteria} == expected
    assert (problem.items[0], problem.budget) == ("Park; east", 100)
    assert ("1 of 4 voters" in notices) == (by in ("Sex", "age"))


def zip_of_zeros():
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", bytes(101 << 20))
    return buffer.getvalue()


def test_a_stray_cell_far_from_the_table_costs_nothing(tmp_path):
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer) as book:
        sheet = book.add_worksheet()
        for at, row in enumerate([["name", "cost", "gain"], ["a", 5, 2], ["b", 3, 4]]):
            sheet.write_row(at, 0, row)
        sheet.write("XFD1048576", 1)
    assert read(tmp_path, buffer.getvalue(), ".xlsx", **ROLES)[0].costs == (5, 3)


@pytest.mark.parametrize(
    ("suffix", "make", "message"),
    [
        (".csv", lambda: "name,cost,gain\n" + "a,1,2\n" * 5001, "5,000 projects"),
        (".csv", lambda: "name,cost,gain\n" + "a,1,2\n" * 500_000, "5,000 projects"),
        (".csv", lambda: ",".join("a" * 501), "500 columns"),
        (".csv", lambda: "name,cost,gain\nPark, east,1,2\n", "Row 2 has more cells"),
        (".csv", lambda: 'name,cost,gain\n"a,b,1,2\nb,1,2\n', "Line 2: a quotation mark"),
        (".csv", lambda: "name,cost,gain\na,lots,2\nb,1,2\n", '"lots" is not a number'),
        (".csv", lambda: "", "empty"),
        (".knp", lambda: "n 9999999\nl 2\nw 5\n", "limit of 5,000"),
        (".knp", lambda: "n 2\nl 2\nw 5\ni 1 2 3\n", "promises 2 items"),
        (".knp", lambda: "n 1\nl 2\nw 5\ni 1 2\n", "Line 4 has 2 numbers"),
        (".in", lambda: "1 2\n6\n2 3 4\n3 4 1\n", "more numbers"),
        (".xlsx", zip_of_zeros, "100 MB"),
        (".xlsx", lambda: workbook({"Big": [["a", 1]] * 20_001}), "5,000 projects"),
    ],
)
def test_bad_files_get_a_message(tmp_path, suffix, make, message):
    with pytest.raises(solver.InputError, match=message):
        read(tmp_path, make(), suffix, **ROLES)


def test_a_file_over_100_mb_is_refused_unread(tmp_path):
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(101 << 20)
    with pytest.raises(solver.InputError, match="100 MB"):
        solver.read(tmp_path / "big.csv")


def mutated(content, r):
    data = bytearray(content)
    for _ in range(r.randint(1, 4)):
        at = r.randrange(len(data) + 1)
        junk = r.choice([b"", b"", b"\n", b'"', b",", b";", b"-", b"9", b"1e99", b"null", b"\xff", r.randbytes(1)])
        data[at : at + r.choice([0, 1, 1, 1, 3, 30])] = junk
    return bytes(data)


@pytest.mark.parametrize(
    ("suffix", "make", "runs"),
    [
        (".csv", CLEAN.encode, 250),
        (".pb", PABULIB.encode, 300),
        (".knp", (EXAMPLES / "worked-example.knp").read_bytes, 200),
        (".in", lambda: b"2 2\n6\n2 3 4\n3 4 1\n1\n7 5\n", 100),
        (".dat", lambda: b"2\n2\n1\n3 4\n4 1\n2 3\n6\n", 100),
        (".mokp", (FIXTURES / "version-1.mokp").read_bytes, 200),
        (".xlsx", lambda: workbook({"Data": [["name", "cost", "gain"], ["a", 1, 2], ["b", 3, 4]]}), 4),
        (".xls", (FIXTURES / "projects.xls").read_bytes, 4),
        (".ods", (FIXTURES / "projects.ods").read_bytes, 4),
    ],
)
def test_mutated_files_give_a_problem_or_a_message(tmp_path, suffix, make, runs):
    r, content = random.Random(suffix), make()
    for _ in range(runs):
        try:
            problem, _ = read(tmp_path, mutated(content, r), suffix, budget=100)
        except solver.InputError as error:
            assert f"data{suffix}: " in str(error)
        else:
            assert len(model_of(problem).knapsack.costs) == len(problem.items) > 0
