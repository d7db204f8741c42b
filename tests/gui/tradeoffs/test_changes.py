"""What the page says once the problem or the filters have changed under a shortlist."""

from dataclasses import replace

import pytest
from PySide6.QtWidgets import QScrollArea

from mokp_gui.widgets.role_words import role_line
from solver.table import edits, rules
from solver.table.summaries import lock_warning
from solver.table.table import CriterionSpec


@pytest.fixture
def planner(user):
    """With the three-year plan's highlights on the shortlist, and the first of them chosen."""
    user.window.files.open_plan_example()
    user.wait_for_front()
    user.menu_of(user.tradeoffs.portfolio.more, "lettered")
    user.press("Ctrl+2")
    user.choose_and_return()
    user.look_at(user.tradeoffs.plots)
    return user


def switch_off(user, row):
    user.window.show_page(user.projects)
    table = user.document.table
    entry = "Switch off" if table.rows[table.row_at[row]].enabled else "Switch on"
    user.project_menu(user.projects.table.cells.position_of(row), entry)
    assert row not in user.document.table.item_at


def test_a_chosen_project_that_is_switched_off_is_named(planner):
    table, choice = planner.document.table, planner.document.decision.marked
    row = next(row for row in choice.funding if row not in edits.locks_of(table))
    switch_off(planner, row)
    planner.solve()
    said = planner.tradeoffs.portfolio.verdicts.choice.words.text()
    assert f"{table.names[row]}, deleted or switched off" in said


def test_a_choice_over_budget_is_not_sent_on_to_the_report(planner):
    assert planner.tradeoffs.portfolio.choose.text() == "Go to the decision"
    planner.document.edit("the budget", replace(planner.document.table, budget="3M"))
    planner.solve()
    assert planner.tradeoffs.portfolio.choose.text() == "Choose this plan"
    note = planner.tradeoffs.portfolio.verdicts.choice
    assert (note.property("look"), note.words.text()[:24]) == ("banner", "⚠ You chose another plan")


def test_the_rules_that_conflict_are_marked(planner):
    impossible = rules.CountLimit(at_least="99")
    planner.document.edit("the rule", edits.add_rules(planner.document.table, [impossible]))
    planner.solve()
    planner.click_button(planner.tradeoffs, "Go to the rules")
    assert [rule for rule in planner.rules() if "⚠" in rule] == [f"⚠ {impossible.sentence(planner.document.table)}"]
    assert planner.projects.rules.conflict.isVisible()
    planner.press("Ctrl+Z")
    assert not any("⚠" in rule for rule in planner.rules())


def test_the_first_by_the_users_own_weights_is_given_no_others(planner):
    panel = planner.tradeoffs.portfolio
    planner.tradeoffs.rank.sliders[0].setFocus()
    planner.press("Right")
    assert planner.popover(lambda: planner.menu_of(panel.more, "weights")) == "It comes first by your weights."


def test_another_portfolio_is_shown_from_its_totals_down(planner):
    planner.window.resize(1016, 540)
    planner.settle()
    bar = planner.tradeoffs.portfolio.findChild(QScrollArea).verticalScrollBar()
    bar.setValue(20)
    assert bar.value() == 20
    planner.click(planner.tradeoffs.highlights.cards[1])
    assert bar.value() == 0


def test_the_first_criterion_keeps_its_highlight_when_the_cost_joins(planner):
    table = planner.document.table
    criteria = (*table.criteria, CriterionSpec(table.cost_column, "min"))
    planner.document.edit("the cost", replace(table, criteria=criteria))
    planner.solve()
    first = planner.document.result.space.axes[0].name
    assert planner.tradeoffs.highlights.cards[1].name.startswith(f"Favours {first}")


def test_a_name_stands_for_one_portfolio(planner):
    planner.drag(planner.parallel, planner.on_axis(1, 0.6), planner.on_axis(1, 0.2))
    decision, cards = planner.document.decision, planner.tradeoffs.highlights.cards
    named = {entry.name: entry.funding for entry in decision.shortlist}
    assert any(card.name.endswith(" 2") for card in cards if card.isVisible())
    for card, position in zip(cards, planner.scatter.shows.highlighted, strict=False):
        rows = decision.result.funding_of(decision.result.space.chosen[position])
        assert named.get(card.name, rows) == rows


def test_switching_off_a_mandatory_project_is_warned_of(planner):
    row = planner.document.table.rows[0].id
    planner.document.edit("lock", table := edits.set_lock(planner.document.table, [row], "include"))
    switch_off(planner, row)
    warning = lock_warning(planner.document.table)
    assert table.label(row) in warning
    assert (planner.projects.message.text(), planner.projects.banner.isVisible()) == (warning, True)
    planner.solve()
    assert warning in planner.tradeoffs.banner.words.text()


def test_a_header_does_not_repeat_its_role(planner):
    table = planner.document.table
    assert role_line(table, table.name_column) == "name"
    assert role_line(edits.rename_column(table, table.name_column, "Project name"), table.name_column) == ""
