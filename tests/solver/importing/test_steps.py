"""Keeping rows, stacking sheets, joining a table, and reloading through all of those."""

import io
import shutil
from dataclasses import replace

import pytest
import xlsxwriter

import solver
from solver.choice.result import Entry
from solver.importing.formats.sources import open_source
from solver.importing.preview import find
from solver.storage.saving import save_decision
from solver.table import edits, rules
from solver.table.funding import Funding
from solver.table.origin import Plan
from tests.solver.importing.exports import write_export

LIST = """Id,Project,Ward,Due,Cost ($000),Jobs
01,a,North,2027-01-31,"1,500",4
02,b,south ,2027-06-30,200,9
03,c,A|B,,900,2
04,d,,2028-01-01,40,7
,Total,,,"2,640",22
"""


@pytest.mark.parametrize(
    ("conditions", "kept"),
    [
        (["ward=NORTH|South"], "ab"),
        (["Ward!=North", "Jobs >= 7"], "bd"),
        (["Ward="], "d"),
        ([r"Ward=A\|B"], "c"),
        (["Id=3"], "c"),
        (["Cost ($000)>$0.5M"], "ac"),
        (["Due<2028-01-01"], "ab"),
    ],
)
def test_conditions(command, conditions, kept):
    read = command(LIST, *(word for text in conditions for word in ("--where", text)))
    assert "".join(read.problem.items) == kept
    assert ("Warning: Left out row 4 (blank)" in read.said) == conditions[0].startswith("Due")


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--where", "Ward=Nort"], 'No row is left where Ward is Nort.*holds "North"'),
        (["--where", "Wad=North"], 'Did you mean "Ward"'),
        (["--where", "Ward"], "Write the condition"),
        (["--where", "Jobs>many"], "is not an amount"),
        (["--sheets", "A", "B"], "Only a workbook"),
        (["--join", "none.csv", "Id"], "none.csv, to be joined: There is no such file"),
    ],
)
def test_bad_steps(command, flags, message):
    with pytest.raises(solver.InputError, match=message):
        command(LIST, *flags)


def test_a_join_reads_its_own_numbers_and_names_what_it_lacks(command, tmp_path):
    scores = tmp_path / "scores.csv"
    scores.write_text("Homes;id;Jobs\n1,5;2;1\n2.000,25;1;1\n7;4;1\n")
    read = command(LIST, "--join", scores, "Id", "--max", "Homes", "--blank", "zero", "--where", "Id!=04")
    assert list(map(str, read.problem.criteria[0].values)) == ["2000.25", "1.5", "0"]
    assert 'no row for the "id" "03"' in read.said and read.table.columns[-1].name == "Jobs (scores)"
    assert command(LIST, "--join", scores, "Id", "--where", "Homes<10").problem.items == ("b", "d")
    scores.write_text("Id,Homes\n01,5\n02,6\n01,7\n")
    with pytest.raises(solver.InputError, match=r'Rows 2 and 4 both have "01"'):
        command(LIST, "--join", scores, "Id")


def test_sheets_are_stacked_by_header_and_faults_name_their_sheet(command, tmp_path):
    buffer = io.BytesIO()
    sheets = {
        "North": [["Project", "Cost", "Jobs"], ["a", 50, 1], ["b", 70, 5], ["Total", 120, 6]],
        "Notes": [["Ask", "the clerk"]],
        "South": [["Requests"], [], ["JOBS", "Project", "Cost:", "Homes"], [3, "c", 20, 1], [9, "d", "n/a", 2]],
    }
    with xlsxwriter.Workbook(buffer) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for at, row in enumerate(rows):
                sheet.write_row(at, 0, row)
    flags = (buffer.getvalue(), "--sheets", "North", "south", "--max", "Jobs")
    with pytest.raises(solver.InputError, match=r'Row 5 of "South" \(d\), column "Cost"'):
        command(*flags, suffix=".xlsx")
    read = command(*flags, "--blank", "zero", suffix=".xlsx")
    assert (read.problem.costs, read.problem.criteria[0].values) == ((50, 70, 20, 0), (1, 5, 3, 9))
    assert read.table.texts(read.table.find_column("Sheet")) == ["North", "North", "South", "South"]
    assert 'Sheet "North" has no "Homes"' in read.said
    assert find(open_source(tmp_path / "table.xlsx"), Plan()).proposals[0].flags == ("--sheets", "North", "South")


@pytest.mark.parametrize("projects", [300, 3400])
def test_a_total_is_known_though_its_parts_are_not_kept(command, tmp_path, projects):
    path, _, facts = write_export(tmp_path, projects, total="รวม", years=10)
    read = command(path, "--where", "Amount>=850000", "--where", "Request year=2030", "--max", "projects")
    right = [amount for year, amounts, _ in facts.values() for amount in amounts if amount >= 850_000 and year == 2030]
    assert list(read.problem.costs) == right


def test_steps_are_saved_and_taken_again_after_the_files_move(command, tmp_path):
    (old := tmp_path / "old").mkdir()
    path, scores, _ = write_export(old, 60, years=4)
    first = command(path, "--where", "Request year=2030", "--join-once", scores, "Project no")
    save_decision(tmp_path / "plan.mokp", first.decision)
    shutil.rmtree(old)
    path, _, facts = write_export(tmp_path, 70, raised=1, years=4)
    problem = command(tmp_path / "plan.mokp", "--data", path).problem
    assert sum(problem.criteria[0].values) == sum(jobs for year, _, jobs in facts.values() if year == 2030)
    with pytest.raises(solver.InputError, match="Add --data"):
        command(tmp_path / "plan.mokp", "--where", "Phase=Build")


def test_a_join_that_counts_scores_once_brings_its_rule_into_a_saved_project(command, tmp_path):
    path, scores, _ = write_export(tmp_path, 20)
    save_decision(tmp_path / "plan.mokp", command(path, "--max", "projects").decision)
    table = command(tmp_path / "plan.mokp", "--data", path, "--join-once", scores, "Project no").table
    assert table.rules == (rules.TogetherPer(table.find_column("Project no")),)


@pytest.fixture
def reloaded(command, tmp_path):
    def run(old, new, change):
        decision = command(old).decision
        save_decision(tmp_path / "plan.mokp", change(decision))
        (tmp_path / "new.csv").write_text(new)
        return command(tmp_path / "plan.mokp", "--data", tmp_path / "new.csv")

    return run


@pytest.mark.parametrize(
    ("old", "new", "cost"),
    [
        ("Id,Name,Cost,Jobs\n007,a,5,1\n012,b,7,2", "Id,Name,Cost,Jobs\n12,b2,8,3\n7,a2,6,2", 8),
        ("Name,Ward,Cost,Jobs\nWell,N,5,1\nWell,S,7,2", "Name,Ward,Cost,Jobs\nWell,E,7,2\nWell,S,9,4\nWell,N,6,3", 9),
        ("Name,Cost,Jobs\nWell,10,1\nWell,700,20", "Name,Cost,Jobs\nWell,750,21\nWell,12,2", 750),
    ],
)
def test_locks_stay_with_their_projects(reloaded, old, new, cost):
    table = reloaded(old, new, lambda each: replace(each, table=edits.set_lock(each.table, [1], "include"))).table
    assert [table.readings(table.cost_column)[table.row_at[row]] for row in edits.locks_of(table)] == [cost]


def test_every_loss_is_named(reloaded):
    def decide(decision):
        held = [rules.Lock(0, True), rules.AtMostOneOf((0, 1, 2)), rules.LocksFrom(3, False)]
        table = edits.set_current(edits.add_rules(decision.table, held), [0, 1], True)
        return replace(decision, table=table, shortlist=(Entry("Mayor's", Funding((0, 2)), ("a", "c")),))

    said = reloaded("Name,Cost,Jobs,Out\na,5,1,\nb,7,2,yes\nc,3,9,", "Name,Cost,Jobs,Out\nb,7,2,\nc,3,9,", decide).said
    for loss in (
        "dropped: a is locked in",
        'a, b and c" loses a',
        "b (no longer locked)",
        "plan loses a",
        "r's\" loses a",
    ):
        assert loss in said
