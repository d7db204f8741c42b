"""What the user set outlives changes of the problem, undo, and the file."""

from solver.choice.importance import unbeaten_in_order
from solver.choice.ranking import Ranking
from solver.generating import random_problem
from solver.session.decision import Decision
from solver.table import edits, rules
from solver.table.table import table_of
from solver.text.units import Unit
from tests.support import FIXTURES


def solve_small(user, change=lambda table: table):
    user.document.open(Decision(change(table_of(random_problem(14, 3)))), "Small")
    user.solve()
    return user.tradeoffs.rank


def toggle_the_cost_criterion(user):
    user.press("Ctrl+1")
    user.menu_of(user.projects.criteria.more, "Cost")
    user.press("Ctrl+2")


def test_weights_survive_a_new_criterion_and_the_file(launch):
    user = launch()
    rank = solve_small(user)
    rank.sliders[1].setFocus()
    user.press("End")
    path = user.folder / "plan.mokp"
    user.through(lambda: user.press("Ctrl+S"), path)
    first_save = path.read_bytes()
    toggle_the_cost_criterion(user)
    user.solve()
    assert [slider.value() for slider in rank.sliders] == [50, 100, 50, 50]
    assert user.document.view.selected == user.tradeoffs.table.portfolios.positions[0]
    user.press("Ctrl+S")
    assert path.with_name("plan.mokp.bak").read_bytes() == first_save

    other = launch()
    other.open(path)
    assert other.document.decision.ranking_for(other.document.result) == Ranking("weights", (50, 100, 50, 50))
    assert (other.tradeoffs.rank.sliders[1].value(), other.document.unsaved) == (100, False)
    assert (list(other.front), other.document.view.selected) == (list(user.front), user.document.view.selected)


def test_a_goal_rests_while_its_criterion_is_off_and_undo_brings_back_the_front(user):
    rank = solve_small(user)
    three = user.front
    toggle_the_cost_criterion(user)
    user.solve()
    user.click(rank.modes.buttons[1])
    user.fill(rank.goals[0], "300\t\t\t120")
    four = user.front
    user.press("Ctrl+1", "Ctrl+Z", "Ctrl+2")
    assert (user.front, user.tradeoffs.banner.isVisible()) == (three, False)
    assert [field.text() for field in rank.goals] == ["300", "", ""]
    toggle_the_cost_criterion(user)
    assert (user.front, [field.text() for field in rank.goals]) == (four, ["300", "", "", "120"])


def test_filters_can_be_undone(user):
    solve_small(user)
    user.drag(user.parallel, user.on_axis(0, 0.6), user.on_axis(0, -0.05))
    after_drag = user.document.shown.tolist()
    user.click(user.tradeoffs.filters.reset)
    user.press("Ctrl+Z")
    assert (user.document.shown.tolist(), user.tradeoffs.filters.chips[0].isVisible()) == (after_drag, True)
    user.press("Ctrl+Z")
    assert (user.document.shown.all(), user.document.undo_text, all(after_drag)) == (True, None, False)


def test_an_order_of_importance_filters_and_can_be_rearranged(user):
    def demote_the_first(dialog):
        user.click(dialog.down)
        user.click(dialog.down)
        assert [dialog.list.item(at).text() for at in range(3)] == ["value2", "value3", "value1"]
        user.click(dialog.ok)

    solve_small(user)
    for answer, order in (("Filter", [0, 1, 2]), (demote_the_first, [1, 2, 0])):
        user.through(lambda: user.menu_of(user.tradeoffs.filters.add, "matter more"), answer)
        assert (
            user.document.shown.nonzero()[0].tolist() == unbeaten_in_order(user.document.result.space, order).tolist()
        )
    user.click(user.tradeoffs.filters.chips[0])
    assert user.document.shown.all()


def test_totals_are_shown_and_typed_in_their_units(user):
    def with_units(table):
        return edits.set_unit(edits.set_unit(table, 1, Unit("$")), 2, Unit(suffix="%"))

    def answer(dialog):
        user.fill(dialog.fields[0][0], "20000")
        user.fill(dialog.fields[3][1], "$340\n")

    solve_small(user, with_units)
    user.through(lambda: user.menu_of(user.tradeoffs.filters.add, "totals"), answer)
    chips = [chip.text().removesuffix("  ✕") for chip in user.tradeoffs.filters.chips]
    assert chips == ["value1 at least 20,000%", "cost at most $340"]
    assert user.tradeoffs.portfolio.spent.words.text().startswith("$")


def test_a_file_whose_ranking_does_not_fit_opens_with_a_notice(user):
    (said,) = user.open(FIXTURES / "unopenable.mokp", "OK")
    assert "the saved ranking" in said
    assert (len(user.rules()), len(user.document.decision.shortlist), len(user.front)) == (8, 2, 1962)


def test_the_limits_that_a_plan_uses_are_one_click_away(user):
    limits = [rules.CountLimit(at_most=str(most)) for most in range(5, 13)]
    solve_small(user, lambda table: edits.add_rules(table, limits))
    words = user.popover(lambda: user.menu_of(user.tradeoffs.portfolio.more, "limit"))
    assert words.splitlines() == [f"Projects: 5 (at most {most})" for most in range(5, 13)]


def test_a_filter_and_a_goal_in_millions_on_a_column_of_thousands(user):
    solve_small(user, lambda table: edits.set_unit(table, 1, Unit("$", "k")))
    user.through(
        lambda: user.menu_of(user.tradeoffs.filters.add, "totals"), lambda d: user.fill(d.fields[3][1], "$0.34M\n")
    )
    assert [chip.text() for chip in user.tradeoffs.filters.chips] == ["cost at most $340 k  ✕"]
    user.document.edit("the unit", edits.set_unit(user.document.table, 2, Unit("$", "k")))
    user.click(user.tradeoffs.rank.modes.buttons[1])
    user.fill(user.tradeoffs.rank.goals[0], "$0.2M")
    assert user.document.view.ranking.goals[0] == 200
