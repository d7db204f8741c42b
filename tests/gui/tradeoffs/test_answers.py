"""Answers on demand, on a small front of which only a part is listed, so that the whole is known."""

import threading

import numpy as np
import pytest

import solver
from solver.choice import answers, ranking
from solver.choice.filters import Filters
from solver.choice.result import Result
from solver.choice.space import Space
from solver.front import make_front
from solver.generating import random_problem
from solver.session import solving
from solver.session.decision import Decision
from solver.table import edits
from solver.table.building import build_problem
from solver.table.table import table_of
from tests.support import points

PROJECT = table_of(random_problem(24, 3, seed=5))


@pytest.fixture(scope="module")
def whole():
    return Space(solver.solve(build_problem(PROJECT)))


@pytest.fixture
def partial(user, whole):
    """It lists the extremes, and one portfolio that can be beaten."""
    ends = np.unique(np.r_[whole.steps[:, :3].argmax(axis=0), whole.steps[:, :3].argmin(axis=0)])
    weak = whole.chosen[ranking.balanced(whole, np.arange(len(whole)))].copy()
    weak[min(np.flatnonzero(weak), key=lambda item: whole.model.knapsack.gains[item].sum())] = False
    listed = np.vstack([whole.chosen[ends], weak])
    details = {"status": "partial", "stopped": "time", "statistics": whole.front.statistics}
    front = make_front(whole.front.problem, listed, (140, 150, 160), True, **details)
    user.document.open(Decision(edits.set_current(PROJECT, [0, 1], True), Result(PROJECT, front)), "Partial")
    user.document.select(len(ends))
    user.settle()
    return user


def answered(user, act):
    with user.qtbot.waitSignal(user.window.worker.asker.replied, timeout=300_000):
        act()
    user.settle()


def selected(user):
    return user.front[user.document.view.selected].values


def proof(user, offer=None):
    return user.popover(lambda: user.click(user.tradeoffs.proof), offer)


def test_what_is_proven_is_one_phrase_with_the_figures_behind_a_click(partial):
    share = max(np.array([140, 150, 160]) / partial.document.result.space.scales)
    said = float(partial.tradeoffs.proof.text().removeprefix("within ").removesuffix("% of the best possible"))
    assert 100 * share <= said < 100 * share + 1
    words = proof(partial, "Keep searching")
    assert words.startswith("There are too many good plans to list")
    assert "by more than 140 value1, 150 value2 and 160 value3" in words
    partial.wait_for_front()
    assert (partial.front.status, partial.tradeoffs.proof.text()) == ("complete", "proven complete")


def test_weights_find_the_best_of_all_without_disturbing_the_sliders(partial, whole):
    rank = partial.tradeoffs.rank
    slider = rank.sliders[0]
    slider.setFocus()
    answered(partial, lambda: partial.press("Right", "Right"))
    assert selected(partial) == whole.front[ranking.by_weights(whole, [60, 50, 50])[0]].values
    assert "Proven the best for these weights" in rank.words.text()
    assert slider.hasFocus()
    partial.press("Right")
    assert rank.words.text().endswith("of those listed")


def test_choosing_during_the_search_waits_for_the_best(partial, whole):
    partial.tradeoffs.rank.sliders[0].setFocus()
    partial.press("Right", "Right")
    answered(partial, lambda: partial.click(partial.tradeoffs.portfolio.choose))
    choice, best = partial.document.decision.choice, ranking.by_weights(whole, [60, 50, 50])[0]
    assert choice.entry.chosen and (choice.chosen == whole.chosen[best]).all() and partial.window.decision.isVisible()


def test_goals_find_the_closest_of_all(partial, whole):
    rank, goals = partial.tradeoffs.rank, whole.front[len(whole) // 2].values
    partial.click(rank.modes.buttons[1])
    answered(partial, lambda: partial.fill(rank.goals[0], "\t".join(map(str, goals))))
    assert selected(partial) == goals


def test_a_choice_that_can_be_beaten_is_told_so_and_the_proof_is_saved(partial, launch, whole):
    panel, weak = partial.tradeoffs.portfolio, selected(partial)
    answered(partial, partial.choose_and_return)
    assert selected(partial) in points(whole.front)
    assert all(new >= old for new, old in zip(selected(partial), weak, strict=True))
    assert "It can be beaten" in panel.move_words.text() and min(gauge.change for gauge in panel.gauges) >= 0
    assert "beaten by 1 other plan" in panel.verdicts.choice.words.text()
    partial.click(panel.choose)
    partial.through(lambda: partial.press("Ctrl+S"), partial.folder / "proven.mokp")
    other = launch()
    other.open(partial.folder / "proven.mokp")
    assert other.document.decision.judge(other.document.decision.marked.funding).complete


def test_the_current_plan_can_be_checked(partial, whole):
    verdicts = partial.tradeoffs.portfolio.verdicts
    answered(partial, lambda: partial.click(verdicts.plan.button))
    assert selected(partial) in points(whole.front)
    assert "Compared with the current plan" in verdicts.move_note.words.text()


def test_more_reaches_beyond_the_list(partial, whole):
    before, listed = selected(partial), points(partial.front)
    answered(partial, lambda: partial.click(partial.tradeoffs.portfolio.gauges[1]))
    assert selected(partial)[1] > before[1] and selected(partial) not in listed
    assert partial.tradeoffs.portfolio.gauges[1].change == selected(partial)[1] - before[1]


def test_a_small_part_completes_and_leaves_the_problem_alone(partial, whole):
    table = partial.document.table
    filters = Filters().with_range(0, str(np.median(whole.steps[:, 0])), None)
    partial.document.set_filters(filters)
    answered(partial, lambda: partial.menu_of(partial.tradeoffs.filters.add, "inside"))
    shown = partial.document.result.space.steps[partial.document.shown]
    assert shown.tolist() == whole.steps[filters.shown(whole)].tolist()
    assert partial.tradeoffs.proof.text() == "complete inside these filters"
    assert proof(partial).startswith(f"Complete inside these filters: {len(shown)} p")
    assert (partial.document.table, partial.front.status) == (table, "partial")
    partial.click(partial.tradeoffs.filters.reset)
    assert proof(partial).startswith("There are too many")


@pytest.fixture
def held(monkeypatch):
    """Makes the searches wait until it is set."""
    release = threading.Event()
    for module, name in ((answers, "beat"), (solving, "solve_or_survey")):
        search = getattr(module, name)
        monkeypatch.setattr(module, name, lambda *a, search=search, **k: release.wait(30) and search(*a, **k))
    yield release
    release.set()


def test_stop_is_acknowledged_before_the_search_ends(partial, held):
    note, status = partial.tradeoffs.portfolio.verdicts.selected, partial.window.status.line
    partial.menu_of(partial.tradeoffs.portfolio.more, "beaten")
    proof(partial, "Keep searching")
    assert (note.words.text(), note.button.text()) == ("Searching for one that beats it, for up to 300 s…", "Stop")
    partial.press("Esc")
    assert note.words.text() == "Stopping…" and status.text().startswith("Stopping")
    held.set()
    partial.qtbot.waitUntil(lambda: not partial.window.worker.busy)
    assert "Stopping" not in note.words.text() + status.text()


def test_an_edit_abandons_the_question(partial, held):
    partial.menu_of(partial.tradeoffs.portfolio.more, "beaten")
    partial.press("Ctrl+1")
    partial.edit_cell(0, 1, "777")
    assert (partial.window.worker.busy, partial.document.result.findings) == (False, ())
    held.set()
