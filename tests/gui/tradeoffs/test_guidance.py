"""From a first result to a decision, with long names."""

from dataclasses import replace
from itertools import product

import pyqtgraph as pg
import pytest

from mokp_gui.tradeoffs.shares_panel import WITH
from solver.generating import random_problem
from solver.session.decision import Decision
from solver.table.table import table_of

PLACES = ["Riverside", "Eastgate", "Harbour", "Hillside", "Meadow", "Station", "Orchard", "Market"]
NAMES = [
    f"Energy retrofit and accessibility upgrade of the {place} {kind} and adjacent public realm"
    for place, kind in product(PLACES, ("school", "library", "clinic", "depot"))
]


@pytest.fixture
def long_names(user):
    problem = random_problem(len(NAMES), 3)
    costs = [cost * 10_000 for cost in problem.costs]
    user.window.resize(1016, 604)
    user.document.open(Decision(table_of(replace(problem, items=NAMES, costs=costs, budget=sum(costs) / 2))), "Long")
    user.solve()
    return user


def test_the_strip_leads_from_the_first_result_to_the_decision(example):
    strip = example.tradeoffs.highlights
    names = [card.name for card in strip.cards]
    assert (names[0], names[2], strip.cards[0].isChecked()) == ("Balanced", "Favours Jobs", True)
    jobs = example.front[example.document.view.selected].values[1]
    example.click(strip.cards[2])
    assert example.front[example.document.view.selected].values[1] > jobs
    assert [card.isChecked() for card in strip.cards] == [False, False, True, False, False]

    assert example.tradeoffs.portfolio.title.text() == "Favours Jobs"

    example.menu_of(example.tradeoffs.portfolio.more, "lettered")
    assert [entry.name for entry in example.document.decision.shortlist] == names
    example.press("Ctrl+2")
    example.click(example.tradeoffs.portfolio.choose)
    assert (example.window.decision.isVisible(), example.document.decision.marked.name) == (True, "Favours Jobs")


def test_the_highlights_follow_the_filters(example):
    before = example.scatter.shows.highlighted
    example.drag(example.parallel, example.on_axis(1, 0.3), example.on_axis(1, -0.1))
    after = example.scatter.shows.highlighted
    assert not example.document.shown[list(before)].all()
    assert len(after) > 1 and example.document.shown[list(after)].all()


def test_a_portfolios_projects_keep_their_costs(long_names):
    listed, costs = long_names.tradeoffs.portfolio.projects, long_names.front.problem.costs
    texts = [listed.lines.texts(item) for item in listed.items]
    assert [cost for _, _, cost in texts] == [f"{int(costs[item]):,}" for item in listed.items]
    assert len({name for name, _, _ in texts}) == len(texts)
    long_names.fill(listed.search, "clinic")
    assert listed.lines.items == [item for item in listed.items if "clinic" in NAMES[item]]


def test_a_project_that_is_never_chosen_leads_to_why_not(long_names):
    user, panel = long_names, long_names.tradeoffs.shares
    user.look_at(panel)
    assert f"describe only the {len(user.front)} plans shown" in panel.about.text()
    last = len(panel.shares.lines) - 1
    item = panel.shares.lines[last]
    assert not any(item in portfolio.items for portfolio in user.front)
    assert panel.table.text_within("Why?", WITH, panel.table.columnWidth(WITH) - 11) == "Why?"
    user.click_cell(panel.table, last, WITH)
    assert (user.window.decision.isVisible(), user.window.decision.why.item) == (True, item)
    assert user.document.shown.all()


def test_a_far_current_plan_is_pointed_at_and_does_not_crush_the_front(long_names):
    user, scatter = long_names, long_names.scatter
    before, table = scatter.view.viewRect(), user.document.table
    user.document.edit("the plan", replace(table, current=(table.rows[0].id,)))
    (sign,) = (item for item in scatter.plotItem.items if isinstance(item, pg.TextItem))
    assert (scatter.view.viewRect(), sign.isVisible(), sign.toPlainText()) == (before, True, "↙ Current plan")
    user.document.edit("the plan", replace(table, current=tuple(user.document.decision.selected)))
    assert not sign.isVisible()
