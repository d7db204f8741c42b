"""What follows a column or a row through changes, what undo brings back, and the one judgement."""

from dataclasses import replace

import numpy as np
import pytest

import solver
from solver.choice.explaining import gains_and_losses
from solver.choice.filters import Filters
from solver.choice.ranking import Ranking
from solver.choice.view import Layout
from solver.front import make_front
from solver.generating import random_problem
from solver.optimum import Effort
from solver.project import asking, edits, shortlist
from solver.project.building import build_problem
from solver.project.decision import Work
from solver.project.judging import current_standing, judge
from solver.project.result import Result
from solver.project.session import Session
from solver.project.table import project_of
from solver.units import Unit
from tests.support import points

BASE = project_of(random_problem(9, 3))
COST, FIRST, SECOND, THIRD = range(1, 5)


def solved(project):
    return Result(project, solver.solve(build_problem(project)))


def solving(session, project):
    return session.edited("editing", project).solved(solved(project))


@pytest.fixture
def session():
    return Session.of(Work(BASE, solved(BASE)))


def test_weights_filters_and_layout_rest_while_their_criterion_is_off(session):
    filters = Filters(importance=(1, 0, 2)).with_range(0, "100", None).with_range(2, "120", None)
    session = session.ranked(Ranking("weights", (70, 20, 10))).filtered(filters).laid_out(Layout(0, 2, 1, (2, 0, 3, 1)))
    before = session.work.view
    session = solving(session, edits.set_criterion(BASE, FIRST, "max", enabled=False))
    view = session.work.view
    assert (view.ranking.weights, view.layout) == ((20, 10), Layout(None, 1, 0, (1, 2, 0)))
    assert view.filters == Filters(importance=(0, 1)).with_range(1, "120", None)
    session = session.ranked(Ranking("weights", (25, 10))).filtered(view.filters.with_range(1, "130", None))
    view = solving(session, BASE).work.view
    assert (view.ranking.weights, view.layout) == ((70, 25, 10), before.layout)
    assert view.filters == filters.with_range(2, "130", None)


def test_a_new_criterion_gets_the_usual_weight_and_no_goal(session):
    session = session.ranked(Ranking("goals", (70, 20, 10), (300, None, 200)))
    work = solving(session, edits.set_criterion(BASE, COST, "min")).work
    assert work.view.ranking == Ranking("goals", (70, 20, 10, 50), (300, None, 200, None))
    assert work.ranking_for(work.result) == Ranking("goals", goals=(300, None, 200, None))


def test_numbers_that_rank_nothing_are_not_the_users_ranking(session):
    for ranking in (Ranking("", (70, 20, 10)), Ranking("weights", (0, 0, 0)), Ranking("goals", (), (None,) * 3)):
        work = session.ranked(ranking).work
        assert work.ranking_for(work.result) == Ranking()


def test_renaming_and_sorting_keep_the_front_the_filters_and_the_selection(session):
    session = session.filtered(Filters().with_holding(0, True)).selecting(1)
    before = session.work
    after = session.edited("sorting", edits.sort_rows(edits.set_cells(BASE, {(0, 0): "Pool"}), COST, True)).work
    assert (after.out_of_date, points(after.result.front)) == (False, points(before.result.front))
    assert [words for words, _ in after.view.filters.described(after.result.space)] == ["With Pool"]
    assert (after.view.shown.tolist(), after.view.selected) == (before.view.shown.tolist(), 1)


def test_other_edits_leave_the_front_out_of_date(session):
    for edited in (
        replace(BASE, budget="1"),
        edits.set_cells(BASE, {(0, FIRST): "101"}),
        edits.set_cells(BASE, {(0, FIRST): "many"}),
        edits.set_role(BASE, FIRST, "min"),
        edits.enable_rows(BASE, {0}, False),
    ):
        work = session.edited("editing", edited).work
        assert (work.out_of_date, work.result) == (True, session.work.result)


def test_undo_and_redo_bring_back_each_states_front_and_the_users_pick(session):
    session = session.selecting(2)
    states = [session]
    for budget in ("100", "150", "200"):
        states.append(session := solving(session, replace(BASE, budget=budget)))
    for state in states[-2::-1]:
        left, session = session.work.result, session.undo()
        assert (session.work.result, session.work.previous) == (state.work.result, left)
    assert (session.work.view.selected, session.redo().work.result) == (2, states[1].work.result)


def test_a_front_that_arrives_after_undo_waits_for_redo(session):
    late = solved(replace(BASE, budget="100"))
    after = session.edited("the budget", late.project).undo().solved(late)
    assert (after.work.result, after.redo().work.result) == (session.work.result, late)


def test_a_drag_is_one_step_and_holds_the_selection_still(session):
    space, selected = session.work.result.space, session.work.view.selected
    for _ in range(2):
        start = session.work.view.filters
        for low in (0, space.best[0] - len(session.done)):
            session = session.filtered(start.with_range(0, str(low), None), dragging=True)
            assert session.work.view.selected == selected
        session = session.filtered(session.work.view.filters)
        assert session.work.view.selected == (selected := 0)
    assert [step.text for step in session.done] == ["filtering"] * 2
    assert session.undo().undo().work.view.shown.all()


def test_a_change_that_fails_is_not_made(session):
    with pytest.raises(IndexError):
        session.filtered(Filters().with_range(9, "1", None))
    assert (session.done, session.work.view.filters) == ((), Filters())


def test_a_portfolio_is_judged_under_each_new_front(session):
    rows = session.selecting(0).work.selected_rows
    session = session.shortlisted("shortlisting", shortlist.with_rows(session.work, rows))
    projects = {
        "Feasible and efficient": BASE,
        "Over budget": replace(BASE, budget="10"),
        "Feasible, but beaten by 1 portfolio": replace(BASE, budget="9999"),
        f"Not feasible: {BASE.names[rows[0]]} deleted or switched off": edits.delete_rows(BASE, {rows[0]}),
    }
    assert [str(judge(solving(session, project).work, rows)) for project in projects.values()] == list(projects)
    stale = session.edited("the budget", replace(BASE, budget="10")).work
    assert str(judge(stale, rows)) == "Feasible and efficient (before the latest changes)"


def test_a_plan_with_a_project_switched_off_is_infeasible_everywhere():
    rest = solved(edits.enable_rows(BASE, {0}, False))
    project = replace(rest.project, current=(0, *rest.rows_of(rest.space.chosen[0])))
    work = Session.of(Work(project, rest)).work
    assert str(current_standing(work)) == "Not feasible: Item 1 deleted or switched off"
    assert shortlist.compared(work, shortlist.current_plan(project))[0].cells == ["infeasible"]
    back_on = Session.of(work).edited("using", edits.enable_rows(project, {0}, True)).work
    assert (current_standing(back_on).word, np.shape(current_standing(back_on).steps)) == ("not judged", (4,))


def test_a_comparison_gives_the_mean_of_a_percentage_beside_its_total():
    project = edits.set_unit(edits.set_cells(BASE, {(0, FIRST): "0.1", (1, FIRST): "0.25"}), FIRST, Unit(suffix="%"))
    work = Work(project, solved(project))
    lines = shortlist.compared(work, shortlist.with_rows(work, (0, 1)))
    assert [(line.title, *line.cells) for line in lines[1:3]] == [("value1", "35%"), ("value1, mean", "17.5%")]
    assert lines[3].title == "value2"


def listing_only(whole, positions):
    details = {"status": "partial", "statistics": whole.front.statistics}
    return Result(whole.project, make_front(whole.front.problem, whole.space.chosen[positions], **details))


def test_a_later_search_keeps_what_is_shortlisted_or_proven_and_an_answer_joins_it():
    whole = solved(project_of(random_problem(16, 3)))
    rows = [whole.rows_of(chosen) for chosen in whole.space.chosen]
    session = Session.of(Work(whole.project, listing_only(whole, [0, 1, 2, 3])))
    session = session.shortlisted("shortlisting", shortlist.with_rows(session.work, rows[1]))
    session = session.answered(asking.answered(asking.for_beating(session.work, rows[2]), Effort()))
    late = asking.answered(asking.for_beating(session.work, rows[5]), Effort())
    work = session.selecting(1).solved(listing_only(whole, [4])).answered(late).work
    assert [work.result.rows_of(chosen) for chosen in work.result.space.chosen] == [rows[at] for at in (1, 2, 4, 5)]
    assert [judge(work, rows[at]).word for at in (1, 2, 5)] == ["unbeaten", "efficient", "efficient"]


@pytest.mark.parametrize(
    ("filters", "word"),
    [
        (Filters().with_range(0, "0", None), "efficient"),
        (Filters().with_range(0, None, "200"), "unbeaten"),
        (Filters().with_range(3, None, "150"), "unbeaten"),
        (Filters().with_holding(0, True), "unbeaten"),
    ],
)
def test_a_complete_part_proves_its_portfolios_efficient_only_above_floors(filters, word):
    session = Session.of(Work(BASE, listing_only(solved(BASE), [0]))).filtered(filters)
    work = session.answered(asking.answered(asking.for_inside(session.work), Effort())).work
    assert asking.finding_for(asking.for_inside(work)).sentence.startswith("Complete inside")
    assert {judge(work, work.result.rows_of(each)).word for each in work.result.space.chosen} == {word}


def test_a_change_in_a_total_of_percentages_says_what_it_is():
    space = solved(edits.set_unit(BASE, FIRST, Unit(suffix="%"))).space
    gained, _ = gains_and_losses(space, np.array([1, 1, 0, 0]))
    assert gained == ["value1 +100% (a sum of percentages)", "value2 +1"]
