"""Funds, years, levels, pins and baselines, set up in the window."""

import shlex
from dataclasses import replace
from decimal import Decimal

import pytest

from mokp_gui.shell.example import three_year_plan
from solver.importing import reader
from solver.questions.ranked_list import fund_down
from solver.session.decision import Decision
from solver.table import edits, rules
from tests.gui.projects.steps import add_rule, choose, paste_into, read_amounts
from tests.solver.table import tables as t
from tests.solver.table.public import LARGE
from tests.support import EXAMPLES, needs_shared, points

FLAGS = """
    --name Project --years 'Cost 2027' 'Cost 2028' 'Cost 2029' --delay 1 --inflation 3% --requires-from 'Depends on'
    --limit 'Cost 2027<=1.8M' --limit 'Cost 2028<=1.9M' --limit 'Cost 2029<=1.2M'
    --max 'Residents served' --max Jobs --max 'CO2 saved (t)' --format json
"""


@pytest.fixture
def planner(user):
    user.document.open(Decision(t.BASE), "Plan")
    user.settle()
    return user


@pytest.fixture
def town(user):
    user.document.open(Decision(three_year_plan()), "Town")
    user.settle()
    return user


def funds(user, fill_in):
    def answer(dialog):
        fill_in(dialog)
        user.click(dialog.ok)

    page = user.projects
    user.through(lambda: user.click(page.funds.change if page.funds.isVisible() else page.offers.funds), answer)


def test_the_example_is_complete_and_the_commands_own(user, mokp):
    user.click(user.window.welcome.example)
    user.wait_for_front()
    funds_file = EXAMPLES / "three-year-funds.csv"
    run = mokp("solve", EXAMPLES / "three-year-plan.csv", "--funds", funds_file, *shlex.split(FLAGS))
    assert (user.front.status, user.document.current.word) == ("complete", "beaten")
    assert [list(values) for values in points(user.front)] == [each["values"] for each in run.json["portfolios"]]
    listed, table = user.tradeoffs.portfolio.projects, user.document.table
    costs = [Decimal(listed.lines.texts(item)[2].strip("$").replace(",", "")) for item in listed.items]
    assert (
        sum(costs)
        == user.front[user.document.view.selected].cost
        != sum(table.values(table.cost_column)[item] for item in listed.items)
    )


@pytest.mark.parametrize("way", ["typed", "pasted", "file"])
def test_funds_are_typed_pasted_or_opened(planner, tmp_path, way):
    text = "Fund\tAmount\tDistrict\nGeneral\t30\t\nSouth grant\t0.05k\tsouth\nGrand Total\t80\t\n"
    (tmp_path / "funds.tsv").write_text(text)
    south = len(t.BASE.groups(t.DISTRICT)["South"])

    def fill_in(dialog):
        if way == "typed":
            planner.type("General\t30\nSouth grant\t0.05k\n")
            planner.menu_of(dialog.add_column, "District")
            planner.activate(dialog)
            planner.click_cell(dialog.grid, 1, 2)
            planner.type("sout")
            dialog.grid.finish_typing()
            planner.click(dialog.ok)
            assert '"South grant" matches no project' in dialog.problem.text()
            paste_into(planner, dialog.grid, "south")
        elif way == "pasted":
            paste_into(planner, dialog.grid, text)
        else:
            read_amounts(planner, dialog, tmp_path / "funds.tsv", "Open a file")
        assert [dialog.cells.cell(row, 3).text for row in (0, 1)] == ["5 projects", f"{south} projects"]

    funds(planner, fill_in)
    assert planner.projects.funds.lines == [
        ("General", "5 projects", "$30"),
        ("South grant", f"{south} projects", "$50"),
    ]
    assert planner.rules() == []
    funds(planner, lambda dialog: planner.click(dialog.clear))
    assert (planner.document.table.funds, planner.projects.offers.funds.isVisible()) == (None, True)


def test_a_bad_amount_names_the_row_that_is_shown(planner):
    def answer(dialog):
        planner.type("General\t30\nGrant\tlots\n")
        planner.click(dialog.ok)
        assert dialog.problem.text().startswith("Row 2") and '"lots"' in dialog.problem.text()
        dialog.reject()

    planner.through(lambda: planner.click(planner.projects.offers.funds), answer)


def test_the_dialogs_change_nothing_that_is_not_touched(town):
    before = town.document.table
    for button in (town.projects.funds.change, town.projects.years.change):
        town.through(lambda button=button: town.click(button), "OK")
    assert (town.document.table, town.document.undo_text) == (before, None)


def test_years_are_offered_and_get_caps_delays_and_inflation(user):
    example = three_year_plan()
    plain = edits.delete_column(replace(example, rules=(), budget="4M"), example.cost_column)
    user.document.open(Decision(plain), "Town")
    page = user.projects
    assert page.offers.hunch.text() == "Cost 2027 to Cost 2029 look like yearly costs."
    user.click(page.offers.use_years)

    def late(dialog):
        choose(user, dialog.delay, "1 year")
        user.fill(dialog.inflation, "300\n")
        assert "from 0% to 100%" in dialog.problem.text()
        user.fill(dialog.inflation, "3\n")

    user.through(lambda: user.click(page.years.change), late)
    assert user.document.table.years == example.years
    first, _, last = page.years.caps.values()
    user.fill(first, "much\t")
    assert '"much" is not a number' in page.years.problem.text()
    user.fill(first, "1.8m\t1.9M\t1.2M")  # the last is still being typed
    user.solve()
    table = user.document.result.table
    assert [table.cap_on(year).at_most for year in table.years.columns] == ["1800000", "1900000", "1200000"]
    assert (last.text(), user.rules()) == ("$1,200,000", [])
    user.press("Ctrl+1", "Ctrl+Z")
    assert last.text() == ""


def test_levels_and_pins_bind_the_plans(town):
    table = town.document.table
    town.document.edit("less", edits.delete_rows(table, [row.id for row in table.rows[8:]]))
    town.through(lambda: town.click(town.projects.offers.levels), lambda dialog: town.type("50%\n"))
    for entries in (("Pay from", "Transport"), ("Start in", "2028"), ("Fund at", "50%")):
        town.project_menu(0, *entries)
    assert town.rules()[-1] == (
        "Station Road bridge can only be paid from Transport grant, started 1 year late and funded at 50%"
    )
    town.solve()
    plans = map(town.document.result.funding_at, range(len(town.front)))
    assert {plan.get(table.rows[0].id) for plan in plans} - {None} == {("Transport grant", 1, Decimal("0.5"))}
    town.press("Ctrl+1")
    for title in ("Pay from", "Start in", "Fund at"):
        town.project_menu(0, title, "Whichever")
    assert not any(isinstance(rule, rules.Pin) for rule in town.document.table.rules)


def test_changes_from_the_current_plan_are_limited_and_counted(town):
    add_rule(town, "number of changes", lambda dialog: town.fill(dialog.most, "2"))
    town.menu_of(town.projects.criteria.more, "changes")
    town.solve()
    result, current = town.document.result, town.document.table.current_funding
    counts = [len(result.funding_at(at).changes_from(current)) for at in range(len(town.front))]
    assert counts == [each.values[-1] for each in town.front] and (min(counts), max(counts)) == (0, 2)


def test_funding_down_a_ranking_is_marked_in_the_charts(town, qtbot):
    def by_jobs(dialog):
        choose(town, dialog.column, "Jobs")
        town.click(dialog.per_cost)
        town.click(dialog.ok)

    town.solve()
    town.press("Ctrl+1")
    town.through(lambda: town.menu_of(town.projects.current.set, "ranking"), by_jobs)
    town.press("Ctrl+2")
    qtbot.waitUntil(lambda: town.scatter.shows.ranked is not None)
    result, by = town.document.result, town.document.table.ranked_by
    assert (by.per_cost, town.document.out_of_date) == (True, False)
    assert town.scatter.shows.ranked.tolist() == result.space.steps_of(fund_down(result, by)).tolist()
    town.press("Ctrl+Z")
    assert town.scatter.shows.ranked is None


@needs_shared
def test_virginias_funds(user):
    options = reader.Options(name="App Id", cost="SMART SCALE Request")
    user.document.open(Decision(reader.read_table(LARGE / "smartscale-2018.csv", options, [])), "Virginia")
    funds(user, lambda dialog: read_amounts(user, dialog, LARGE / "smartscale-2018-funds.csv", "Open a file"))
    assert sum(int(count.split()[0]) for _, count, _ in user.projects.funds.lines) == 2 * 248 + 155
    assert user.document.table.budget_amount == 10**9
