"""Further tables of each kind. Unless a test says otherwise, they hold the six projects of the cases."""

import random
from contextlib import suppress

import pytest

import solver
from solver.importing.detecting import detect
from solver.importing.formats.sources import pasted_source
from solver.importing.preview import Preview, find
from solver.importing.reload.reloading import reload
from solver.importing.reload.updates import read_update
from solver.session.decision import Decision
from solver.storage.project_file import dump_decision, load_decision
from solver.table.origin import Plan
from tests.solver.importing.cases import COSTS, JOBS, NAMES, SAFETY

HEAD = "Project,Cost,Jobs,Safety"
ROWS = [",".join(map(str, row)) for row in zip(NAMES, COSTS, JOBS, SAFETY, strict=True)]
NORTH, SOUTH, ALL = ",5160,16,16", ",11010,25,14", ",16170,41,30"


def priced(write):
    rows = (f"{name};{write(cost)};{jobs}" for name, cost, jobs in zip(NAMES, COSTS, JOBS, strict=True))
    return "\n".join(["Project;Cost;Jobs", *rows])


def assert_six(read):
    assert (read.problem.items, read.problem.costs) == (NAMES, COSTS)


@pytest.mark.parametrize(
    "form",
    ["{},- Kč", "{}:- kr", "€ {},=", "CHF {}.—", "Rs. {}/-", "{} dollars", "{} tenge", "KZT {}", "US$ {}", "₦{}"],
)
def test_money(command, form):
    assert_six(command(priced(form.format)))


@pytest.mark.parametrize("form", ["about {}", "{0}-{0}0", "dear"])
def test_an_unreadable_cost_is_named_and_no_other_column_takes_its_place(command, form):
    with pytest.raises(solver.InputError, match=r'Row 2 \(Bridge\), column "Cost"'):
        command(priced(form.format))


def test_another_column_does_not_turn_thousands_into_decimals(command):
    table = priced(lambda cost: f"{cost:,}".replace(",", ".")).replace(";5\n", ";5.5\n")
    with pytest.raises(solver.InputError, match=r"could be 1\.2 or 1200"):
        command(table)


@pytest.mark.parametrize(
    "lines",
    [
        [HEAD, *ROWS[:3], "Välisumma" + NORTH, *ROWS[3:], "Välisumma" + SOUTH, "Kaikki" + ALL],
        [HEAD, *ROWS[:3], NORTH, *ROWS[3:], SOUTH, ALL],
        [HEAD, "Kaupunki" + ALL, *ROWS[:3], "North" + NORTH, *ROWS[3:], "South" + SOUTH],
        [HEAD, "Pohjoinen" + NORTH, *ROWS[:3], "Etelä" + SOUTH, *ROWS[3:], "Kaikki" + ALL],
        [HEAD, "A,4600,14,10", *ROWS[:2], "B,560,2,6", ROWS[2], "C" + SOUTH, *ROWS[3:]],
        [HEAD, *ROWS[:2], "A total,4600,14,10", ROWS[2], "B total,560,2,6", *ROWS[3:], "C total" + SOUTH],
        [HEAD, *ROWS[:3], "North total,4600,14,10", *ROWS[3:], "South total,10000,25,14", "Total,14600,39,24"],
        [HEAD, *ROWS, "Kaikki,16170,,"],
        [HEAD, *ROWS, "Kaikki,15610,39,24"],
        [HEAD, "Total,15000,39,24", *ROWS],
        [HEAD, *ROWS, "Kaikki" + ALL, "Keskiarvo,2695,6.8,5"],
        [HEAD, *ROWS, "", "Total" + ALL, "Mean,2695,6.8,5", "Max,7800,14,9", "Count,6,6,6", "Std dev,2700,4.4,2.9"],
        [HEAD, *ROWS, "Summe" + ALL, "Verfügbar,9000,,", "Fehlbetrag,7170,,"],
        [HEAD, *ROWS, "Subtotal" + ALL, "Contingency,1617,,", "Total,17787,41,30"],
        [HEAD, "Budget,9000,,", *ROWS],
        [HEAD, *ROWS, "Presupuesto disponible,9000,,"],
        [HEAD, *ROWS, "Verfügbare Mittel,9000,,"],
        [HEAD, *ROWS, "Available funds,9000,0,0"],
        [HEAD, *ROWS[:3], "", "Project (cont.),Cost,Jobs,Safety", *ROWS[3:]],
        [HEAD, *ROWS[:3], "PROJECT,COST ($),JOBS,SAFETY", *ROWS[3:]],
        [HEAD, *ROWS[:3], "Projects – continued,Cost (USD),Jobs*,Safety", *ROWS[3:]],
        [HEAD, "1,2,3,4", *ROWS],
        [HEAD, "[1],[2],[3],[4]", ",$,FTE,score", *ROWS],
        [HEAD, "text,USD,count,points", *ROWS],
        [HEAD, ",£'000,No.,1-5", *ROWS],
        [HEAD, "Weight,,0.6,0.4", *ROWS],
        [HEAD, ",,60%,40%", *ROWS],
        [HEAD, "Roads,,,", *ROWS[:3], "Subtotal" + NORTH, ",,,", "Social", *ROWS[3:], "Subtotal" + SOUTH],
        ["Plan,printed today", HEAD, *ROWS[:3], "Page 1 of 2", "", "Plan,printed today", HEAD.upper(), *ROWS[3:]],
        ["Budget,9000", "Rate,0.04", HEAD, *ROWS],
        [HEAD + ",,Budget,9000", *ROWS],
        [",2025,2026,2027", *ROWS],
        ["Hanke,2025,2030,2035", *ROWS],
        ["Project,Cost,1,2", *ROWS],
        [",Cost,,", "Project,2025,2026,2027", *ROWS],
        ["Project,Cost,Score,Score", ",,Jobs,Safety", *ROWS],
        [HEAD, *ROWS, *[",0,0,#DIV/0!"] * 21_000],
    ],
)
def test_layouts(command, lines):
    assert_six(command("\n".join(lines)))


@pytest.mark.parametrize("row", ["Airport,awaiting quote,lots,high", "Airport,TBD,,", "Airport,#N/A,#N/A,#N/A"])
@pytest.mark.parametrize("place", [0, 3, 6])
def test_a_project_without_numbers_never_vanishes(command, row, place):
    with pytest.raises(solver.InputError, match=rf'Row {place + 2} \(Airport\), column "Cost"'):
        command("\n".join([HEAD, *ROWS[:place], row, *ROWS[place:]]))


def test_a_doubtful_row_is_switched_off_and_can_be_kept(command):
    table = "\n".join([HEAD, *ROWS[:2], "Bridge and clinic,4600,14,10", *ROWS[2:]])
    read = command(table)
    assert_six(read)
    assert [row.line for row in read.table.rows if not row.enabled] == [4]
    assert "Switched off row 4 (Bridge and clinic)" in read.said and "--keep-row 4" in read.said
    assert len(command(table, "--keep-row", 4).problem.items) == 7


@pytest.mark.parametrize("other", ["Project,Cost,Safety,Jobs", "Project,Cost ($000),Jobs,Safety"])
def test_a_header_that_means_something_else_starts_another_table(command, other):
    read = command("\n".join([HEAD, *ROWS[:3], other, *ROWS[3:]]))
    assert read.problem.items == NAMES[:3]
    assert "Warning: Another table has its header in row 5" in read.said


@pytest.mark.parametrize("title", ["Ref", "Kohta"])
def test_a_numbered_outline_with_a_group_of_one(command, title):
    rows = ["Roads" + NORTH, *ROWS[:3], "Culture,8710,17,10", *ROWS[3:5], "Schools,2300,8,4", ROWS[5]]
    numbers = ["1", "1.1", "1.2", "1.3", "2", "2.1", "2.2", "3", "3.1"]
    read = command("\n".join([f"{title},{HEAD}", *map(",".join, zip(numbers, rows, strict=True))]))
    assert_six(read)
    assert [criterion.name for criterion in read.problem.criteria] == ["Jobs", "Safety"]
    sections = read.table.groups(read.table.find_column("Section"))
    assert {name: len(items) for name, items in sections.items()} == {"Roads": 3, "Culture": 2, "Schools": 1}


def test_a_group_of_one_without_numbering_is_doubtful_but_heads_its_section(command):
    read = command(
        "\n".join([HEAD, "Roads" + NORTH, *ROWS[:3], "Culture,8710,17,10", *ROWS[3:5], "Schools,2300,8,4", ROWS[5]])
    )
    assert_six(read)
    assert "Switched off row 9 (Schools)" in read.said
    assert read.table.texts(read.table.find_column("Section"))[-1] == "Schools"


def test_warnings_about_values(command):
    assert "Warning" not in command("\n".join([HEAD, *ROWS])).said
    assert '"780000" is far above' in command("\n".join([HEAD, *ROWS]).replace("7800", "780000")).said
    assert '"1.2" is far below' in command("\n".join([HEAD, *ROWS]).replace("1200", "1.2")).said
    assert "The name is an error in row 4" in command("\n".join([HEAD, *ROWS]).replace("Depot", "#REF!")).said
    assert "covers every project" in command("\n".join([HEAD, *ROWS]), "--budget", 16170).said


def random_projects(r, count, columns):
    step = r.choice([1, 1, 10, 1000])
    return [[r.randint(20, 900) * step, *(r.randint(0, 40) for _ in range(columns))] for _ in range(count)]


def fates(rows):
    lines = [["n", "c", *(f"k{k}" for k in range(len(rows[0]) - 2))], *rows]
    source = pasted_source("\n".join("\t".join(map(str, line)) for line in lines))
    return [verdict.fate for verdict in detect(source, Plan()).verdicts.values()]


def test_random_projects_are_all_kept():
    r = random.Random(1)
    for _ in range(150):
        rows = [[f"p{at}", *row] for at, row in enumerate(random_projects(r, r.randint(2, 30), r.randint(1, 4)))]
        assert set(fates(rows)) == {"project"}, rows


def test_random_subtotals_are_found_without_their_words():
    r = random.Random(2)
    for _ in range(100):
        above, rows, right = r.random() < 0.5, [], []
        projects = random_projects(r, 30, r.randint(2, 4))
        groups = [[projects.pop() for _ in range(r.randint(2, 6))] for _ in range(r.randint(2, 5))]
        for group in groups:
            marked = [(row, True) for row in group]
            marked.insert(0 if above else len(group), (list(map(sum, zip(*group, strict=True))), False))
            rows += [[f"r{len(rows) + at}", *row] for at, (row, _) in enumerate(marked)]
            right += [is_project for _, is_project in marked]
        assert [fate == "project" for fate in fates(rows)] == right, rows


def test_random_outlines_keep_only_their_projects():
    r = random.Random(5)
    for _ in range(60):
        rows, right = [], []
        for number in range(1, r.randint(3, 5)):
            group = random_projects(r, r.randint(1, 3), 2)
            rows.append([number, f"g{number}", *map(sum, zip(*group, strict=True))])
            rows += [[f"{number}.{at}", f"p{number}{at}", *row] for at, row in enumerate(group, 1)]
            right += [False] + [True] * len(group)
        assert [fate == "project" for fate in fates(rows)] == right, rows


def test_random_subtotals_are_found_though_rounded_for_show():
    r = random.Random(4)
    for _ in range(100):
        rows, right = [], []
        for _ in range(r.randint(2, 3)):
            group = [[r.uniform(1, 9), r.randint(10, 60), r.randint(1, 60)] for _ in range(r.randint(2, 4))]
            rows += [*group, list(map(sum, zip(*group, strict=True)))]
            right += [True] * len(group) + [False]
        shown = [[f"r{at}", round(cost, 1), *others] for at, (cost, *others) in enumerate(rows)]
        assert [fate == "project" for fate in fates(shown)] == right, shown


@pytest.mark.parametrize(("most", "scale"), [(3, 1), (9, 1), (9, 10), (60, 1), (99, 10)])
def test_small_numbers_and_ties_make_no_totals(most, scale):
    r = random.Random(most)
    for _ in range(80):
        columns = r.randint(2, 4)
        rows = [[f"p{at}", *(r.randint(1, most) / scale for _ in range(columns))] for at in range(r.randint(4, 14))]
        assert set(fates(rows)) == {"project"}, rows


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Café Müller, Peña and Søren", "cp1252"),
        ("Új óvoda és erdőfürdő", "cp1250"),
        ("Çocuk bahçesi ışıkları", "cp1254"),
        ("Straße über die Brücke", "cp850"),
        ("Crèche et école", "mac_roman"),
    ],
)
def test_code_pages(command, name, encoding):
    assert command(f"name;cost;gain\n{name};1;2\nb;3;4\n".encode(encoding)).problem.items[0] == name


def test_a_close_guess_shows_the_other_reading(command):
    said = command("name;cost;gain\nčaj;1;2\nb;3;4\n".encode("cp1250")).said
    assert '"èaj"' in said and 'As cp1250 it would read "čaj"' in said


def test_any_jumble_of_cells_gives_a_table_or_a_message():
    r = random.Random(3)
    cells = ["", "", "", "1", "2", "3", "12", "2027", "2028", "1.200", "4,5", "5%", "$7", " - ", "9:30", "2 km", "#N/A"]
    cells += ["Total", "Average", "Project", "Cost", "Cost 2027", "Cost 2028", "ID", "Option", "Requires", "Mandatory"]
    cells += ["a", "b", "c", "ROADS", "yes", "High", "Low", "Budget", "=B2*2", "Note: x"]
    for _ in range(300):
        width = r.randint(1, 5)
        lines = ([r.choice(cells) for _ in range(width - (r.random() < 0.1))] for _ in range(r.randint(1, 7)))
        source = pasted_source("\n".join(map("\t".join, lines)))
        plan = r.choice([Plan(), Plan(), Plan(header_row=r.randint(0, 3), header_rows=r.choice([None, 1, 2]))])
        with suppress(solver.InputError):
            preview = Preview(find(source, plan))
            for proposal in preview.found.proposals:
                preview = preview.accepting(proposal, True)
            table = preview.finished("5", None)
            left_out = {row for row, each in preview.found.detected.verdicts.items() if each.fate != "project"}
            assert not left_out or any(notice.line for notice in preview.notices)
            assert {row.line for row in table.active_rows}.isdisjoint(left_out)
            assert load_decision(dump_decision(Decision(table)))[0].table == table
            reload(table, read_update(table, source, table.origin.plan))
