"""A newer table is matched by header and by id or name, and everything else stays with its project."""

import random
from dataclasses import replace

import openpyxl
import pytest

import solver
from solver.importing.formats.sources import pasted_source
from solver.importing.preview import Preview, find
from solver.importing.reload.reloading import reload
from solver.importing.reload.updates import plan_of, read_update
from solver.session.decision import Decision
from solver.storage.project_file import dump_decision, load_decision
from solver.storage.saving import save_decision
from solver.table import edits, rules
from solver.table.origin import Plan
from tests.support import FIXTURES

TABLE = "ID,Name,Cost,Jobs\nA1,Oak,10,1\nA2,Pond,20,\nA3,Path,35,3\n"


def imported(text=TABLE, blanks="zero"):
    return Preview(find(pasted_source(text), Plan())).finished("40", blanks)


def reloaded(table, text, **choices):
    return reload(table, read_update(table, pasted_source(text), plan_of(table)), **choices)


def lines(result):
    return [str(change) for change in result.changes]


def saved_and_opened(table):
    return load_decision(dump_decision(Decision(table)))[0].table


def test_the_same_table_changes_nothing():
    table = imported()
    assert reloaded(table, TABLE).table == table == saved_and_opened(table)


def test_changes_are_listed_and_rules_follow_their_projects():
    table = edits.add_rules(imported(), [rules.Lock(2, True), rules.Needs(0, 1)])
    result = reloaded(
        table, "A new title\n\nJobs,Cost,Name,ID,Owner\n3,35,Footpath,A3,x\n,7,Pool,A4,y\n1,12,Oak,A1,z\n"
    )
    assert lines(result) == [
        "Rule dropped: A1 Oak requires A2 Pond",
        "Removed: A2 Pond",
        'Added: the column "Owner"',
        "Added: A4 Pool",
        'Changed: A3 Path, "Name": Path → Footpath',
        'Changed: A1 Oak, "Cost": 10 → 12',
    ]
    new = result.table
    assert [row.cells for row in new.rows] == [
        ("A3", "Footpath", "35", "3", "x"),
        ("A4", "Pool", "7", "0", "y"),
        ("A1", "Oak", "12", "1", "z"),
    ]
    assert [new.names[row] for row in edits.locks_of(new)] == ["Footpath"]
    assert result.summary == 'Matched 2 projects by "ID": 1 added, 1 removed, 2 changed.'


def test_edits_made_here_are_known_even_after_saving():
    table = edits.set_cells(imported(), {(0, 2): "11", (1, 3): "5"})
    table = edits.rename_column(edits.delete_rows(edits.add_rows(table, 1), [2]), 3, "Posts")
    table = saved_and_opened(edits.set_cells(table, {(table.rows[-1].id, 1): "Mine"}))
    result = reloaded(table, TABLE)
    assert lines(result) == [
        'Edit overwritten: A1 Oak, "Cost": 11 → 10',
        "Edit kept: A3 stays deleted",
        "Kept: Mine: it was added here",
    ]
    assert result.table.texts(3) == ["1", "5", ""]
    assert reloaded(table, TABLE, keep_edits=True).table.texts(2)[0] == "11"


def test_a_part_of_the_table_leaves_the_rest():
    result = reloaded(imported(), "Cost\tID\n99\tA2\n", keep_missing=True)
    assert {row.cells for row in result.table.rows} == {
        ("A1", "Oak", "10", "1"),
        ("A2", "Pond", "99", "0"),
        ("A3", "Path", "35", "3"),
    }
    assert [row.id for row in result.table.rows] == [0, 1, 2]
    # The rest is still known to have come from the file.
    assert "Removed: A1 Oak" in lines(reloaded(result.table, "ID,Name,Cost,Jobs\nA2,Pond,99,0\nA3,Path,35,3"))
    with pytest.raises(solver.InputError, match='no column "ID"'):
        reloaded(imported(), "Cost,Jobs\n1,2\n3,4\n")
    with pytest.raises(solver.InputError, match="None of the projects"):
        reloaded(imported(), "ID,Cost\nB1,2\nB2,4\n")


def test_another_way_to_write_the_numbers_is_no_change():
    table = imported("Name,Cost,Jobs\nOak,1200,1.5\nPond,560,2\n")
    assert lines(reloaded(table, "Name;Cost;Jobs\nOak;1.200,00 €;1,5\nPond;560,00 €;2\n")) == []
    assert reloaded(table, "Name\tCost\nOak\t1.200\nPond\t570\n").table.values(1) == [1200, 570]


def test_row_numbers_are_no_ids():
    table = edits.set_lock(imported("No,Name,Cost,Jobs\n1,Oak,10,1\n2,Pond,20,2\n3,Path,35,5\n"), [1], "include")
    new = reloaded(table, "No,Name,Cost,Jobs\n1,Pool,7,7\n2,Oak,10,1\n3,Pond,20,2\n4,Path,35,5\n").table
    assert [new.names[row] for row in edits.locks_of(new)] == ["Pond"]


@pytest.mark.parametrize("key", ["ID", "Name"])
def test_random_updates_keep_each_row_with_its_project(key):
    r = random.Random(key)
    for _ in range(25):
        old = {f"k{n}": [str(r.randint(100, 999)), str(r.randint(1, 99))] for n in r.sample(range(40), 12)}
        new = {k: [r.choice([cells[0], "5"]), cells[1]] for k, cells in old.items() if r.random() < 0.8}
        new = dict(r.sample([*new.items(), ("new", ["77", "100"])], len(new) + 1))
        tables = ("\n".join([f"{key},Cost,Jobs", *(",".join([k, *c]) for k, c in t.items())]) for t in (old, new))
        table = imported(next(tables))
        table = replace(table, origin=r.choice([table.origin, None]))
        result = reloaded(table, next(tables)).table
        assert {row.cells[0]: list(row.cells[1:]) for row in result.rows} == new
        assert all(table.names.get(row, "new") == name for row, name in result.names.items())


def test_a_version_1_project_takes_newer_data_from_the_command(command):
    before = command(FIXTURES / "unopenable.mokp").decision
    read = command(FIXTURES / "unopenable.mokp", "--data", FIXTURES / "plan-updated.xlsx", "--blank", "zero")
    assert "1 added, 1 removed, 2 changed" in read.said
    assert all(words in read.said for words in ("Removed: CIP-116", "Added: CIP-200", '"Cost 2027": 150000 → '))
    ids = [dict(zip(p.row_at, p.texts(p.find_column("ID")), strict=True)) for p in (before.table, read.table)]
    assert {text for row, text in ids[0].items() if ids[1].get(row) != text} == {"CIP-116"}
    assert (read.decision.shortlist, read.table.criteria) == (before.shortlist, before.table.criteria)
    with pytest.raises(solver.InputError, match=r"--data reloads .*\.mokp"):
        command(FIXTURES / "plan.xlsx", "--data", FIXTURES / "plan.xlsx")


@pytest.mark.parametrize("has_origin", [True, False])
def test_a_hidden_row_is_skipped_on_reloading(command, tmp_path, has_origin):
    table = imported() if has_origin else replace(imported(), origin=None)
    save_decision(tmp_path / "plan.mokp", Decision(table))
    book = openpyxl.Workbook()
    for line in TABLE.splitlines():
        book.active.append(line.split(","))
    book.active.row_dimensions[2].hidden = True
    book.save(tmp_path / "newer.xlsx")
    read = command(tmp_path / "plan.mokp", "--data", tmp_path / "newer.xlsx", "--hidden", "skip")
    assert read.problem.items == ("Pond", "Path")


def test_the_id_may_be_a_column_that_only_the_newer_table_has(command, tmp_path):
    save_decision(tmp_path / "plan.mokp", Decision(imported("Name,Cost,Jobs\nOak,10,1\nPond,20,2\nPath,35,5\n")))
    (tmp_path / "newer.csv").write_text(TABLE.replace("20,", "20,2"))
    flags = (tmp_path / "plan.mokp", "--data", tmp_path / "newer.csv", "--id")
    assert list(command(*flags, "ID").table.ids.values()) == ["A1", "A2", "A3"]
    with pytest.raises(solver.InputError, match="Ref"):
        command(*flags, "Ref")
