"""The questions about the plan, through clicks and keys."""

from dataclasses import replace

from PySide6.QtCore import QPoint, QRectF
from PySide6.QtGui import QImage, QPainter

from mokp_gui.decision.curve import BudgetAxis, paint_curve
from mokp_gui.tradeoffs.shares_panel import WITH
from mokp_gui.widgets import theme
from solver.session.decision import Decision
from solver.table import edits, rules
from tests.gui.decision.steps import answer, ask_why, funded, offers, open_tab, plan_cells, texts


def test_finding_projects(user, page):
    listed = page.projects.table.cells
    user.press("Ctrl+F")
    user.type("clinic")
    assert listed.items == [2, 3]
    user.click(page.projects.which.buttons[2])
    assert listed.items == [3]


def test_why_leads_with_the_fewest_changes_which_can_be_applied(user, page):
    ask_why(user, "Bridge")
    assert page.why.headline.text() == "T2 Bridge is not funded." and "$10 or less" in page.why.break_even.text()
    assert page.why.reason.text().startswith("There is no room for it in the budget ($10 left)")
    assert offers(page.why) == [("Fewest changes", ["Drop T1 Library", "Add T2 Bridge"], "Jobs −6, Homes +8")]
    user.click(page.why.offers.listed[0].apply)
    assert funded(user) == ["Bridge", "Clinic"] and page.why.headline.text() == "T2 Bridge is funded."


def test_with_on_a_project_that_is_never_chosen_leads_here(user, page):
    user.fill(page.projects.search, "library")
    user.press("Ctrl+2")
    shares = user.tradeoffs.shares
    user.look_at(shares)
    user.click_cell(shares.table, shares.shares.lines.index(4), WITH)
    answer(user, page.why)
    assert page.isVisible() and "T5 Stadium cannot be funded." in page.why.reason.text()
    assert "The budget is" in page.why.reason.text() and page.projects.table.project == 4


def test_the_reserve_and_cut_lists_come_first_and_say_what_planning_afresh_gains(user, page):
    money = page.money
    open_tab(user, money)
    assert texts(money.table) == [["25% more ($100)"], ["T4 Second clinic", "$30"]]
    assert plan_cells(user, "Second clinic")["Note"].text == "reserve 1"
    user.click(money.view.buttons[1])
    assert texts(money.table) == [["15% less ($68)"], ["T3 Clinic", "$30"]]
    user.fill(money.amount, "$35\n")
    answer(user, money)
    assert "planning afresh differs from the list in 1 project, for Jobs +4, Homes +4" in money.words.text()
    user.fill(money.amount, "plenty\n")
    assert "is not an amount" in money.problem.text() and money.table.isVisible()


def test_pointing_at_the_curve(user, page):
    money, written = page.money, []
    open_tab(user, money)
    user.click(money.view.buttons[2])
    swept, curve = answer(user, money).curve, money.curve
    assert money.words.text().startswith("10% more ($88)") and "Jobs 100%" in money.about.text()
    user.move(curve, QPoint(round(BudgetAxis(swept, 0, curve.width()).x_of(100)), 40))
    assert money.words.text() == "25% more ($100) spends $100.\nGains: Jobs +4 and Homes +4.\nAdds: T4 Second clinic."
    curve.setFocus()
    user.press("Left")
    assert money.words.text().startswith("20% more ($96)")

    class Recorder(QPainter):
        def drawText(self, area, flags, text):
            written.append(text)

    image, none_at_the_end = QImage(600, 260, QImage.Format.Format_RGB32), replace(swept.steps[-1], chosen=None)
    with Recorder(image) as painter:
        paint_curve(
            painter, QRectF(image.rect()), replace(swept, steps=(*swept.steps[:-1], none_at_the_end)), theme.LIGHT
        )
    assert {"Jobs", "Homes", "$100"} <= set(written)


def test_funded_against_requested_and_a_broken_limit(user, page):
    open_tab(user, page.spending)
    assert texts(page.spending.table) == [
        ["North", "", "$40", "57%", "$125", "32%", "1 of 3"],
        ["South", "", "$30", "43%", "$560", "5%", "1 of 3"],
    ]
    table = user.document.table
    user.document.edit("rule", edits.add_rules(table, [rules.TotalLimit(column=table.cost_column, at_most="60")]))
    assert "have changed" in page.state.text() and not page.tabs.isEnabled()
    user.click(page.again)
    user.wait_for_front()
    page.spending.by.setCurrentIndex(page.spending.by.count() - 2)
    user.pick(page.spending.by, "caps and limits")
    assert texts(page.spending.table) == [["Broken: Cost", "", "$70", "at most $60"]]
    assert page.isVisible() and "Total Cost is at most $60" in page.state.text()

    user.document.open(Decision(user.document.table), "again")
    user.press("Ctrl+3")
    assert page.choice is None and page.fit.answer is None


def test_the_ranked_list(user, page):
    open_tab(user, page.ranking)
    user.pick(page.ranking.column, "Homes")
    assert answer(user, page.ranking).result.projects_in(page.ranking.answer.chosen) == [1, 2]
    assert "The ranking is as good" in page.ranking.words.text() and not page.ranking.use.isVisible()
    user.click(page.ranking.lowest)
    assert answer(user, page.ranking).result.projects_in(page.ranking.answer.chosen) == [0, 5]
    assert "Jobs +3" in page.ranking.words.text() and user.document.table.ranked_by.lowest_first
    assert texts(page.ranking.table)[0] == ["Jobs", "9", "12", "+3", "33%"]


def test_how_sure_with_nothing_varied_stopping_and_undo(user, page):
    sure = page.sure
    open_tab(user, sure)
    for name, text in (("scores", "0"), ("costs", "0"), ("weights", "0"), ("runs", "5000")):
        user.fill(sure.fields[name], text)
    user.click(sure.start)
    answer(user, sure)
    assert sure.findings.text().startswith("Nothing was varied") and not sure.table.isVisible()

    user.fill(sure.fields["costs"], "30")
    assert sure.answer is None
    with user.qtbot.waitSignal(sure.job.progressed, timeout=60_000):
        user.click(sure.start)
    user.press("Esc")
    assert 0 < answer(user, sure).tally.runs < 5000 and "after a stop" in sure.caveats.text()

    said = sure.findings.text()
    user.document.choose(user.document.result.funding_at(1))
    assert sure.answer is None
    user.document.undo()
    assert sure.findings.text() == said
