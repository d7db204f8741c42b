"""The Decision page, through clicks and keys."""

from dataclasses import replace

import pytest
from mokp_gui.plots.curve import BudgetAxis, paint_curve
from PySide6.QtCore import QPoint, QRectF
from PySide6.QtGui import QImage, QPainter

from mokp_gui.tradeoffs.shares_panel import WITH
from mokp_gui.widgets import theme
from solver.choice.ranking import Ranking
from solver.importing.reader import Options, read_table
from solver.session.decision import Decision
from solver.table import edits, rules
from tests.solver.questions.conftest import TOWN


@pytest.fixture
def page(user, tmp_path):
    """The page, with the library and the clinic selected for their jobs."""
    (tmp_path / "town.csv").write_text(TOWN.replace("Annex", "<b>Annex</b>"))
    options = Options(id="ID", name="Name", cost="Cost", criteria=[("Jobs", "max"), ("Homes", "max")])
    user.document.open(Decision(replace(read_table(tmp_path / "town.csv", options, []), budget="80")), "town")
    user.solve()
    user.document.set_ranking(Ranking("weights", (100, 0)))
    user.press("Ctrl+3")
    return user.window.decision


def texts(table):
    return [[cell.text for cell in line.cells] for line in table.cells.lines]


def answer(user, panel):
    user.qtbot.waitUntil(lambda: not panel.job.running, timeout=60_000)
    user.settle()
    return panel.answer


def open_tab(user, page, panel):
    user.click(page.tabs.tabBar(), page.tabs.tabBar().tabRect(page.tabs.indexOf(panel)).center())


def test_choosing_and_finding_projects(user, page):
    assert "not chosen yet" in page.title.text() and not page.report.isVisible()
    user.click(page.choose)
    assert page.title.text().startswith("Decision: ") and page.report.isVisible()
    assert page.summary.text() == "2 of 6 projects · $70 of $80 · Feasible and efficient · Jobs 12 · Homes 5"
    assert texts(page.spending) == [["Dept"], ["North", "$40", "1 project"], ["South", "$30", "1 project"]]
    user.press("Ctrl+F")
    user.type("clinic")
    assert texts(page.projects.table) == [["T3 Clinic", "$30", "✓ yes"], ["T4 Second clinic", "$30", "no"]]
    user.pick(page.projects.which, "Not funded")
    assert len(texts(page.projects.table)) == 1


def test_why_not_and_shortlisting_the_alternative(user, page):
    user.click(page.choose)
    user.click_cell(page.projects.table, 0, 0)
    user.press("Down")
    answer(user, page.why)
    assert page.why.headline.text() == "To fund T2, drop T1." and "$10 or less" in page.why.break_even.text()
    assert texts(page.why.moves) == [["In (1)"], ["T2 Bridge", "$50"], ["Out (1)"], ["T1 Library", "$40"]]
    user.click(page.why.keep)
    entry = user.document.decision.shortlist[-1]
    assert (entry.name, entry.names, entry.chosen) == ("With T2", ("Bridge", "Clinic"), False)
    assert not page.why.keep.isEnabled()
    user.press("Ctrl+Z")
    assert page.why.keep.isEnabled() and not page.why.longer.isVisible()


def test_with_on_a_project_that_is_never_chosen_leads_here(user, page):
    user.fill(page.projects.search, "library")
    user.press("Ctrl+2")
    shares = user.tradeoffs.shares
    user.look_at(shares)
    user.click_cell(shares.table, shares.shares.lines.index(4), WITH)
    answer(user, page.why)
    assert page.isVisible() and page.why.headline.text() == "T5 cannot be funded."
    assert "The budget is" in page.why.effects.text() and not page.why.keep.isVisible()
    assert page.projects.table.currentIndex().row() == 4


def test_pointing_at_a_budget(user, page):
    open_tab(user, page, page.budget)
    swept, curve = answer(user, page.budget), page.budget.curve
    assert page.budget.words.text().startswith("10% more ($88)") and "Jobs 100%" in page.budget.about.text()
    assert page.budget.strips.order[0] == 0 and not curve.grab().isNull()
    user.move(curve, QPoint(round(BudgetAxis(swept, 0, curve.width()).x_of(100)), 40))
    assert (
        page.budget.words.text()
        == "25% more ($100) spends $100.\nGains: Jobs +4 and Homes +4.\nAdds: T4 Second clinic."
    )
    curve.setFocus()
    user.press("Left")
    assert page.budget.words.text().startswith("20% more ($96)")


def test_typing_a_budget(user, page):
    open_tab(user, page, page.budget)
    answer(user, page.budget)
    user.fill(page.budget.amount, "plenty\n")
    assert "is not a budget" in page.budget.problem.text() and page.budget.curve.isVisible()
    user.fill(page.budget.amount, "$150\n")
    assert len(answer(user, page.budget).steps) == 22 and not page.budget.problem.isVisible()
    assert page.budget.words.text().startswith("87.5% more ($150) spends $150.")


def test_a_broken_limit_stands_out(user, page):
    user.click(page.choose)
    table = user.document.table
    user.document.edit("rule", edits.add_rules(table, [rules.TotalLimit(column=table.cost_column, at_most="60")]))
    user.solve()
    user.press("Ctrl+3")
    assert texts(page.spending)[-1] == ["Broken: Cost", "$70", "at most $60"]


def test_how_sure_outlives_undo_and_redo(user, page):
    user.click(page.choose)
    open_tab(user, page, page.sure)
    user.fill(page.sure.fields["runs"], "5")
    user.click(page.sure.start)
    answer(user, page.sure)
    said = page.sure.findings.text()
    user.document.undo()
    user.document.select(None)
    assert page.sure.answer is None
    user.document.redo()
    assert page.sure.answer is not None and page.sure.findings.text() == said
    assert page.projects.table.cells.titles[-1] == "In runs"


def test_the_curve_is_labelled_when_the_largest_budget_has_no_portfolio(user, page):
    open_tab(user, page, page.budget)
    swept, written = answer(user, page.budget), []
    last = replace(swept.steps[-1], chosen=None, value=None)

    class Recorder(QPainter):
        def drawText(self, area, flags, text):
            written.append(text)

    image = QImage(600, 260, QImage.Format.Format_RGB32)
    with Recorder(image) as painter:
        paint_curve(painter, QRectF(image.rect()), replace(swept, steps=(*swept.steps[:-1], last)), theme.LIGHT)
    assert {"Weighted value", "Jobs", "Homes", "$100"} <= set(written)


def test_how_sure_and_stopping(user, page):
    sure = page.sure
    open_tab(user, page, sure)
    for name, text in (("scores", "0"), ("costs", "0"), ("weights", "0"), ("runs", "5000")):
        user.fill(sure.fields[name], text)
    user.click(sure.start)
    answer(user, sure)
    assert [line[-1] for line in texts(page.projects.table)] == ["100%", "0%", "100%", "0%", "0%", "0%"]
    assert "This is a simulation" in sure.caveats.text() and user.document.decision.notes["stress"]["runs"] == 5000

    user.fill(sure.fields["costs"], "30")
    assert sure.answer is None and len(texts(page.projects.table)[0]) == 3
    with user.qtbot.waitSignal(sure.job.progressed, timeout=60_000):
        user.click(sure.start)
    user.press("Esc")
    assert 0 < answer(user, sure).tally.runs < 5000 and "after a stop" in sure.caveats.text()


def test_an_edit_marks_the_page_and_solving_renews_its_answers(user, page):
    user.click(page.choose)
    user.click_cell(page.projects.table, 1, 0)
    user.document.edit("budget", replace(user.document.table, budget="120"))
    assert page.banner.isVisible() and "has changed" in page.caveat.text()
    user.click(page.again)
    user.wait_for_front()
    user.press("Ctrl+3")
    answer(user, page.why)
    assert page.why.headline.text() == "To fund T2, nothing else need change." and "beaten" in page.caveat.text()

    user.document.open(Decision(user.document.table), "again")
    user.press("Ctrl+3")
    assert page.subject is None and page.why.answer is None
