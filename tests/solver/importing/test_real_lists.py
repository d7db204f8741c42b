"""Faults of the kinds that real lists have. The files of fixtures/lists are made up."""

import io
import random
import zipfile

import pytest
import xlsxwriter

import solver
from solver.importing.amounts import without_totals
from solver.importing.detecting import detect
from solver.importing.formats.sources import pasted_source
from solver.table.origin import Plan
from solver.text.units import Unit
from tests.solver.importing.cases import COSTS, NAMES
from tests.support import FIXTURES

LISTS = FIXTURES / "lists"


def best(read):
    return max(portfolio.values[0] for portfolio in solver.solve(read.problem))


@pytest.mark.parametrize(
    ("name", "says"),
    [
        ("struck_rows.xlsx", "Warning: Kept rows 3 (Clinic) and 5 (Library): struck out"),
        ("ditto_quotes.csv", 'A ditto mark in "Area"'),
        ("stray_quotes.csv", ""),
        ("wider_total.csv", "Warning: Switched off row 8"),
        ("price_years.csv", "for an earlier year"),
        ("bare_years.csv", '--cost "Total"'),
        ("ratios.csv", '"ICER" is a ratio, which does not add up'),
        ("contractor_first.csv", ""),
    ],
)
def test_the_six_projects_and_their_jobs(command, name, says):
    read = command(LISTS / name)
    assert (read.problem.items, read.problem.costs) == (NAMES, COSTS)
    assert [criterion.name for criterion in read.problem.criteria] == ["Jobs"]
    assert says in read.said and "prices)=" not in read.said


@pytest.mark.parametrize(
    ("name", "flags", "count", "total", "says"),
    [
        ("scaled_format.xlsx", "", 6, "£16,170,000", "divided by 1,000"),
        ("superscript_note.xlsx", "", 6, "24,500", "footnote mark"),
        ("struck_rows.xlsx", "--hidden skip", 4, "4,970", ""),
        ("total_per_project.csv", "--cost Amount --max Amount", 19, "36,100,000", ""),
        ("padded_dash.csv", "", 6, "$15,610", ""),
        ("duplicate_row.csv", "", 7, "3,650", "Warning: Rows 3 and 6 (Flood wall) are repeats"),
        ("currency_column.csv", "", 6, "360,000", "another currency than USD in rows 4"),
        ("status_codes.csv", "", 6, "165", '"status" looks like a code'),
        ("two_districts.csv", "--limit-per District Cost<=450", 7, "1,480", "add --split District"),
    ],
)
def test_totals_and_warnings(command, name, flags, count, total, says):
    read = command(LISTS / name, *flags.split())
    assert len(read.problem.items) == count and says in read.said
    assert read.table.unit(read.table.cost_column).show(sum(read.problem.costs)) == total


def test_a_group_written_once(command):
    flags = (LISTS / "group_written_once.csv", "--budget", 1400, "--limit-per", "District", "Cost<=500")
    assert 'Warning: "District" seems to be written once' in command(*flags).said
    filled = command(*flags, "--fill-down", "District")
    assert best(filled) == 44 and "Warning" not in filled.said


def test_a_list_without_benefits(command):
    with pytest.raises(solver.InputError, match="--max projects"):
        command(LISTS / "no_criterion.csv")
    assert best(command(LISTS / "no_criterion.csv", "--max", "projects", "--budget", 20_000_000)) == 15


@pytest.mark.parametrize(
    ("notes", "read"),
    [
        (['"', '"', '"'], None),
        (['"phase one', "new", "old"], None),
        (['12" pipe', '"Big" one', 'a 6"'], ['12" pipe', "Big one", 'a 6"']),
        (['"two\nlines, 3, 4"', '"a ""b"""', '","'], ["two\nlines, 3, 4", 'a "b"', ","]),
    ],
)
def test_quotation_marks(command, notes, read):
    rows = (f"{name},{note},{cost},1" for name, note, cost in zip(NAMES, ["x", *notes, "y", "z"], COSTS, strict=True))
    table = command("\n".join(["Project,Note,Cost,Jobs", *rows])).table
    assert tuple(table.values(table.cost_column)) == COSTS
    assert read is None or table.texts(1)[1:4] == read


def test_two_ditto_marks_on_a_line(command):
    table = command('Project,Area,Ward,Cost,Jobs\na,N,1,5,2\nb,",",7,3\nc,S,",9,4\n').table
    assert [row.cells[1:4] for row in table.rows] == [("N", "1", "5"), ("N", "1", "7"), ("S", "1", "9")]


def fates(lines):
    source = pasted_source("\n".join("\t".join(map(str, line)) for line in lines))
    return [verdict.fate for verdict in detect(source, Plan()).verdicts.values()]


def round_amount(r):
    return (
        r.choice([1, 1, 2, 2, 3, 4, 5, 5, 6, 8, 10, 15, 20, 30]) * 500_000
        if r.random() < 0.9
        else r.randint(10**5, 10**7)
    )


def name(r):
    return "".join(r.choices("กขคงจฉชซญดตถทนบปผพฟ", k=8))


@pytest.mark.parametrize("seed", range(6))
def test_round_amounts_that_happen_to_add_up_stay_projects(seed):
    r, lines, right = random.Random(seed), [["Project", "Amount"]], []
    for ward in range(40):
        count = r.randint(2, 14)
        lines += [[f"WARD {ward}", ""], *([name(r), round_amount(r)] for _ in range(count))]
        right += ["out", *["project"] * count]
    assert fates(lines) == right


@pytest.mark.parametrize("above", [False, True])
@pytest.mark.parametrize("mark", ["รวม{}", "{}小計", "{}", None])
@pytest.mark.parametrize("seed", range(3))
def test_subtotals_of_round_amounts_in_any_language(seed, mark, above):
    r, lines, right, whole = random.Random(seed), [["ลำดับ", "โครงการ", "งบประมาณ"]], [], 0
    for _ in range(r.randint(6, 12)):
        group = [[f"A-{r.randrange(999)}", name(r), round_amount(r)] for _ in range(r.choice([1, 2, 3, 4, 5, 7]))]
        amount = sum(line[2] for line in group)
        total = [f"B-{r.randrange(999)}", mark.format(name(r)), amount] if mark else ["", name(r), amount]
        lines += [total, *group] if above else [*group, total]
        right += [False, *[True] * len(group)][:: 1 if above else -1]
        whole += amount
    assert [fate == "project" for fate in fates([*lines, ["Z-1", "ทั้งสิ้น", whole]])] == [*right, False]


def test_a_project_without_numbers_is_no_heading_where_headings_look_otherwise():
    lines = [
        ["Project", "Cost", "Jobs"],
        ["ROADS"],
        ["Bridge", 5, 2],
        ["Ferry"],
        ["Lane", 9, 7],
        ["PARKS"],
        ["Pond", 3, 1],
    ]
    assert fates(lines) == ["out", "project", "project", "project", "out", "project"]
    assert fates([lines[0], lines[2], ["HVAC"], lines[4], lines[6]]) == ["project"] * 4


def book(fill):
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer) as workbook:
        fill(workbook, workbook.add_worksheet())
    return buffer.getvalue()


@pytest.mark.parametrize("order", [("High", "Base", "Low"), ("Low", "High", "Most likely"), ("Max", "Estimate", "Min")])
def test_the_central_estimate_is_the_cost(command, order):
    def fill(_, sheet):
        sheet.merge_range("B1:D1", "Capital cost")
        sheet.write_row(1, 0, ["Project", *order, "CO2 benefit ($)"])
        share = {"High": 1.5, "Max": 1.5, "Low": 0.8, "Min": 0.8}
        for at, (project, cost) in enumerate(zip(NAMES, COSTS, strict=True)):
            sheet.write_row(at + 2, 0, [project, *(cost * share.get(each, 1) for each in order), at * at + 1])

    problem = command(book(fill), suffix=".xlsx").problem
    assert problem.costs == COSTS
    assert [(criterion.name, criterion.sense) for criterion in problem.criteria] == [("CO2 benefit ($)", "max")]


@pytest.mark.parametrize(
    ("header", "code", "unit"),
    [
        ("Cost (£m)", "0.0,,", Unit("£")),
        ("Cost", '#,##0,"k€"', Unit(suffix="€")),
        ("Cost ($000)", '"$"#,##0,_)', Unit("$")),
    ],
)
def test_a_scale_is_applied_once(command, header, code, unit):
    def fill(workbook, sheet):
        sheet.write_row(0, 0, ["Project", header, "Jobs"])
        for at, (project, cost) in enumerate(zip(NAMES, COSTS, strict=True), 1):
            sheet.write_row(at, 0, [project, None, at * at])
            sheet.write(at, 1, 1000 * cost, workbook.add_format({"num_format": code}))

    read = command(book(fill), suffix=".xlsx")
    assert (sum(read.problem.costs), read.table.unit(1)) == (16_170_000, unit)


def test_parts_of_a_cell_that_are_raised_or_struck_out(command):
    def fill(workbook, sheet):
        raised, struck = workbook.add_format({"font_script": 1}), workbook.add_format({"font_strikeout": True})
        for at, row in enumerate([["Project", "Cost"], ["a", 0, 1], ["b", 0, 5], ["c", 8, 2]]):
            sheet.write_row(at, 0, row)
        sheet.write_rich_string(0, 2, "Area m", raised, "2")
        sheet.write_rich_string(1, 1, "50", raised, "1,2")
        sheet.write_rich_string(2, 1, struck, "70", " 60")

    problem = command(book(fill), suffix=".xlsx").problem
    assert (problem.costs, problem.criteria[0].name) == ((50, 60, 8), "Area m2")


def test_the_same_in_an_open_document(command):
    def cell(text, more=""):
        return f"<t:table-cell {more}><x:p>{text}</x:p></t:table-cell>"

    def number(value, shown):
        return cell(shown, f'o:value-type="float" o:value="{value}"')

    rows = [
        cell("Project") + cell("Cost (£000)") + cell("Jobs"),
        cell("a", 't:style-name="gone"') + number(1200000, "1,200") + number(3, 3),
        cell("b") + number(560000, "560") + cell('5<x:span x:style-name="up">1</x:span>'),
    ]
    kinds = {"o": "office", "t": "table", "x": "text", "s": "style"}
    spaces = " ".join(f'xmlns:{key}="urn:oasis:names:tc:opendocument:xmlns:{kind}:1.0"' for key, kind in kinds.items())
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr(
            "content.xml",
            f'<o:document-content {spaces}><s:style s:name="up"><s:text-properties s:text-position="super 58%"/>'
            '</s:style><s:style s:name="gone"><s:text-properties s:text-line-through-style="solid"/></s:style>'
            f'<t:table t:name="Plan"><t:table-row>{"</t:table-row><t:table-row>".join(rows)}</t:table-row></t:table>'
            "</o:document-content>",
        )
    read = command(buffer.getvalue(), suffix=".ods")
    assert (read.problem.costs, read.problem.criteria[0].values) == ((1_200_000, 560_000), (3, 5))
    assert read.table.unit(1) == Unit("£") and "row 2 (a): struck out" in read.said


def test_ranks_ratios_and_weighted_scores_are_known_by_their_arithmetic(command):
    r = random.Random(1)
    rows = [[r.randint(50, 900), r.randint(1, 99), r.randint(1, 99)] for _ in range(30)]
    rows = [[*row, round(row[0] / row[1], 2), round(0.7 * row[1] + 0.3 * row[2], 2)] for row in rows]
    order = sorted(rows, key=lambda row: -row[4])
    lines = (",".join(map(str, [f"p{at}", *row, order.index(row) + 1])) for at, row in enumerate(rows))
    read = command("\n".join(["Hanke,Cost,Työ,Turva,Kerroin,Pisteet,Sija", *lines]))
    assert [criterion.name for criterion in read.problem.criteria] == ["Työ", "Turva"]


@pytest.mark.parametrize("total", [["Grand Total", "999"], ["ผลรวม", "1,500"], ["(all)", " 1500 "]])
def test_a_pivot_table_loses_its_title_and_total(total):
    lines = [["North", "1,000"], ["South", "500"], ["Eest", "7"]]
    block = [["Sum of Cap", ""], ["Row Labels", "2027"], *lines, total]
    assert without_totals(block, {"north", "south"}) == lines


@pytest.mark.parametrize(
    "lines",
    [
        "a,x,100|a,y,200|a,รวม,300|b,x,500|b,รวม,500|c,x,100|c,y,100|c,รวม,200",
        "a,x,100|a,y,200|,,300|b,x,500|,,500|c,x,100|c,y,100|,,200",
        "ก,x,100|ข,x,200|รวมเหนือ,x,300|ค,x,500|ง,x,100|จ,x,100|รวมใต้,x,700|รวมทั้งหมด,x,1000",
    ],
)
def test_a_few_round_totals_that_are_marked_alike(command, lines):
    read = command("Project,Source,Amount\n" + lines.replace("|", "\n"), "--max", "projects")
    assert read.problem.costs == (100, 200, 500, 100, 100)


def test_sums_are_taken_under_the_decimal_mark_that_a_column_proves():
    assert (
        fates([["Name", "Cost"], ["a", "1.125"], ["b", "0.5"], ["c", "12.25"], ["d", "3.333"], ["Kaikki", "17.208"]])[
            -1
        ]
        == "out"
    )


def test_projects_that_add_up_by_chance_in_one_column_are_no_totals(command):
    lines = "A,x,1,5|B,x,2,3|C,y,3,4|D,x,2,6|E,x,2,1|F,y,4,5"
    read = command("Project,Site,Cost,Jobs\n" + lines.replace("|", "\n"), "--cost", "Cost", "--max", "Jobs")
    assert read.problem.costs == (1, 2, 3, 2, 2, 4)
