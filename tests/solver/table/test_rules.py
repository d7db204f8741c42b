"""The kinds of rule: their words, how they follow edits, and how they are stored."""

import json
from dataclasses import replace
from decimal import Decimal

import pytest

import solver
from solver.problem import rows_of_problem
from solver.storage.records import Mismatch
from solver.storage.table_schema import dump_table, load_table
from solver.table import edits, rules
from solver.table.budget import changed_budget, with_budget
from solver.table.building import TableError, build_problem, cell_faults
from solver.table.columns import Combined, Rating
from solver.table.suggestions import with_role
from solver.table.summaries import limit_uses, options_of, spend_by
from solver.table.table import Row
from solver.text.units import Unit
from tests.solver.table import tables as t
from tests.solver.table.tables import BASE, CAPS, RULED, SENTENCES


def built(table, *added):
    return [str(rule) for rule in build_problem(edits.add_rules(table, added)).rules]


@pytest.mark.parametrize("rule", SENTENCES)
def test_each_rule_has_a_sentence_and_changes_the_problem_while_it_is_on(rule):
    assert rule.sentence(BASE) == SENTENCES[rule]
    assert edits.add_rules(BASE, [rule]).problem_key != BASE.problem_key
    assert edits.add_rules(BASE, [replace(rule, enabled=False)]).problem_key == BASE.problem_key


def test_words_and_order_leave_the_problem_the_same():
    table = edits.set_cells(RULED, {(t.POOL, t.NAME): "Baths", (t.ROAD, t.COST): "50.00", (t.POOL, t.Y2): "?"})
    table = edits.set_unit(edits.rename_column(table, t.RISK, "Doubt"), t.JOBS, Unit(suffix="FTE"))
    table = replace(edits.sort_rows(table, t.JOBS, descending=True), rules=table.rules[::-1], budget="$0.1k")
    assert table.problem_key == RULED.problem_key


@pytest.mark.parametrize(
    ("cell", "text"),
    [
        ((t.POOL, t.NEEDS), "B2"),
        ((t.PARK, t.MUST), "Yes"),
        ((t.PARK, t.SCHEME), "swim"),
        ((t.PARK, t.DISTRICT), "South"),
        ((t.PARK, t.RISK), "1%"),
        ((t.PARK, t.Y1), "none"),
        ((t.LIDO, t.NAME), "Baths"),
    ],
)
def test_a_cell_that_a_rule_reads_changes_the_problem(cell, text):
    assert edits.set_cells(RULED, {cell: text}).problem_key != RULED.problem_key


def test_a_scale_or_a_weight_changes_the_problem():
    table = edits.add_combined(with_role(BASE, t.FIT, "max"), "Sum", [(t.Y1, "1"), (t.Y2, "1")])
    table = edits.set_role(table, total := table.columns[-1].id, "min")
    scale = Rating((("High", "9"), ("Medium", "2"), ("Low", "1")))
    assert edits.set_kind(table, t.FIT, scale).problem_key != table.problem_key
    assert edits.set_kind(table, total, Combined(((t.Y1, "1"), (t.Y2, "2")))).problem_key != table.problem_key


def test_rules_follow_deletions():
    table = edits.delete_column(edits.delete_rows(RULED, {t.ROAD, t.POOL}), t.DISTRICT)
    assert [rule.sentence(table) for rule in table.rules][:4] == [
        "Total Y1 is at most $80",
        "Average Risk is from 5% to 20%",
        "At most one of A2 Lido and C1 Park",
        "Exactly one option for each Scheme",
    ]


@pytest.mark.parametrize("rule", [rules.Needs(t.ROAD, t.BRIDGE), rules.AllOrNone((2, 3)), rules.NeedsFrom(t.NEEDS)])
def test_a_project_that_needs_one_switched_off_is_never_chosen(rule):
    problem = build_problem(edits.add_rules(edits.enable_rows(replace(BASE, budget="999"), {t.BRIDGE}, False), [rule]))
    assert str(problem.rules[0]) == "B1 Road is out, since it needs B2 Bridge (switched off)"
    assert [portfolio.items for portfolio in solver.solve(problem)] == [(0, 1, 3)]


@pytest.mark.parametrize(
    ("text", "needs"),
    [
        ("a1; Bridge,Road, north end", ["A1 Pool", "B2 Bridge", "B1 Road, north end"]),
        ("swim", ["one of A1 Pool and A2 Lido"]),
        ("None", []),
        ("C1, -", []),
    ],
)
def test_lists_of_dependencies(text, needs):
    cells = {(t.ROAD, t.NAME): "Road, north end", (t.ROAD, t.NEEDS): "", (t.PARK, t.NEEDS): text}
    sentences = built(edits.set_cells(BASE, cells), rules.Options(t.SCHEME), rules.NeedsFrom(t.NEEDS))
    assert sentences == ["At most one option of Scheme swim", *(f"C1 Park requires {need}" for need in needs)]


@pytest.mark.parametrize(
    ("cell", "text", "reason"),
    [
        ((t.PARK, t.NEEDS), "A1, Z9", '"Z9" is not the id or name of a project'),
        ((t.PARK, t.NEEDS), "#REF!", '"#REF!" is not the id or name of a project'),
        ((t.PARK, t.MUST), "maybe", '"maybe" must be yes or no'),
        ((t.PARK, t.SCHEME), "#N/A", '"#N/A" is an error, not a group'),
        ((t.PARK, t.DISTRICT), "West", '"West" is not among the groups that have a limit of their own'),
    ],
)
def test_a_cell_that_a_rule_cannot_use_is_marked(cell, text, reason):
    faults = cell_faults(edits.set_cells(RULED, {cell: text}))
    assert [(fault.row.id, fault.column, fault.reason) for fault in faults] == [(*cell, reason)]


def test_a_share_follows_the_budget_and_needs_one():
    share = rules.TotalLimit(column=t.COST, at_least="12.5%")
    assert built(with_budget(BASE, Decimal(1000)), share) == ["Total Cost is at least $125"]
    with pytest.raises(TableError, match=r"12\.5% of the budget, and there is none"):
        built(with_budget(BASE, None), share)


def test_the_budget_is_the_sum_of_the_groups_and_they_change_with_it():
    table = edits.add_rules(replace(BASE, budget=""), [CAPS])
    doubled = with_budget(table, changed_budget("+100%", table.budget_amount, "point"))
    assert (table.budget_amount, doubled.budget_amount, doubled.budget) == (105, 210, "")
    assert built(doubled) == [
        "Total Cost (District: North) is from $10 to $90",
        "Total Cost (District: South) is at most $120",
    ]


def test_without_a_budget_no_cost_column_is_needed():
    problem = build_problem(replace(BASE, budget="None", cost_column=None))
    assert (problem.budget, set(problem.costs)) == (None, {0})


def test_rules_for_many_groups_hold_each_project_once():
    rows = tuple(
        Row(at, (f"P{at}", "", "1", "1", *[""] * 4, f"D{at % 500}", f"S{at // 4}", "", "")) for at in range(5000)
    )
    limits = [rules.TotalLimit(column=t.COST, group=t.DISTRICT, at_most="3"), rules.Options(t.SCHEME)]
    each_rule = rows_of_problem(build_problem(edits.add_rules(replace(BASE, rows=rows), limits)))
    assert (len(each_rule), sum(len(row.amounts) for rows in each_rule for row in rows)) == (1750, 10_000)


def test_what_a_portfolio_uses_and_spends():
    table = edits.add_combined(RULED, "Sum", [(t.Y1, "1"), (t.Y2, "1")])
    table, chosen = replace(table, cost_column=table.columns[-1].id), [t.LIDO, t.BRIDGE, t.PARK]
    uses = [str(use) for use in limit_uses(table, chosen)]
    assert uses[:2] == ["Y1: $7.50 (at most $80)", "Cost (District: North): $20 (at least $15)"]
    assert "Average Risk: 11.67% (from 5% to 20%)" in uses
    assert [{share.name: share.amount for share in split.shares} for split in spend_by(table, chosen)] == [
        {"North": 20, "South": 10, "(no District)": 30},
        {"Y1": Decimal("7.5"), "Y2": Decimal("52.5")},
    ]
    assert {row: str(option) for row, option in options_of(table).items()} == {
        t.POOL: "option 1 of 2 for swim",
        t.LIDO: "option 2 of 2 for swim",
    }


def test_spending_goes_by_the_likeliest_groups_unless_a_column_is_given():
    table = edits.set_cells(BASE, {(t.PARK, t.DISTRICT): "South"})
    assert [split.title for split in spend_by(table, [t.POOL])] == ["District"]
    assert [share.name for share in spend_by(table, [t.POOL], t.FIT)[0].shares] == ["High", "low", "Medium"]


def stored():
    table = edits.add_combined(with_role(with_role(RULED, t.FIT, "max"), t.MUST, "min"), "Sum", [(t.Y1, "0.5")])
    table = edits.add_rules(table, [rules.TogetherPer(t.FIT), rules.MaxChanges(2), rules.Levels(("0.5",), t.MUST)])
    fund = rules.Fund("Roads", "60", ((t.Y1, "20"),), ((t.DISTRICT, "North|South"),))
    years, pin = rules.Years((t.Y1, t.Y2), 1, None, "0.03", "0.05"), rules.Pin(t.POOL, "Roads", 1, "0.5")
    table = edits.add_rules(table, [rules.Funds((fund,)), years, pin])
    table = edits.add_rules(edits.set_unit(table, t.JOBS, Unit(suffix="FTE")), [replace(CAPS, enabled=False)])
    return table, json.loads(json.dumps(dump_table(table)))


def test_every_kind_of_rule_and_column_is_stored():
    table, content = stored()
    assert load_table(content) == table
    assert {type(rule).__name__ for rule in table.rules} == set(rules.__all__) - {"Fund", "GroupAmount", "TableRule"}


@pytest.mark.parametrize(
    "damage",
    [
        lambda content: content["rules"][0].update(kind="unheard of"),
        lambda content: content["rules"][0].update(column=99),
        lambda content: content["rules"][2].update(at_most="5%"),
        lambda content: content["rules"][4]["amounts"][0].update(at_most="much"),
        lambda content: content["columns"][-1]["terms"][0].update(column=content["columns"][-1]["id"]),
        lambda content: content["columns"][t.FIT]["scale"][0].update(number="NaN"),
    ],
)
def test_damage_is_noticed(damage):
    _, content = stored()
    damage(content)
    with pytest.raises(Mismatch):
        load_table(content)
