"""Adjusting the plan in a meeting, through clicks and keys."""

from PySide6.QtCore import QPointF
from PySide6.QtGui import QEnterEvent
from PySide6.QtWidgets import QApplication

from tests.gui.decision.steps import answer, ask_why, change_budget, change_way, funded, offers, plan_cells, tick
from tests.gui.decision.town import open_years


def tiles(page):
    every = (page.totals.cost, page.totals.projects, *page.totals.criteria)
    return [(tile.figure.text(), tile.note.text()) for tile in every]


def test_a_tick_shows_at_once_and_a_repair_keeps_it(user, page):
    assert tiles(page) == [("$70 of $80", "$10 left"), ("2 of 6", ""), ("12", ""), ("5", "")]
    tick(user, "Bridge")
    assert tiles(page) == [("$120 of $80", "$40 over · +$50"), ("3 of 6", "+1"), ("14", "+2"), ("14", "+9")]
    assert page.state.text() == "The chosen plan does not fit. Over budget by $40."
    assert offers(page.fit) == [("1 change", ["Drop T1 Library"], "Jobs −6, Homes +8")]

    offer = page.fit.offers.listed[0]
    QApplication.sendEvent(offer, QEnterEvent(QPointF(), QPointF(), QPointF(-7, -7)))
    assert tiles(page)[0] == ("$80 of $80", "full · +$10") and funded(user) == ["Bridge", "Clinic", "Library"]
    user.click(offer.apply)
    answer(user, page.fit)
    assert funded(user) == ["Bridge", "Clinic"] and page.fit.headline.text() == "The plan fits."
    assert [plan_cells(user, name)["Note"].text for name in ("Bridge", "Library", ("T3 Clinic"))] == [
        "added",
        "dropped",
        "",
    ]
    assert [entry.name for entry in user.document.decision.shortlist] == [
        "Best for the weights",
        ("Best for the weights, adjusted"),
    ]

    user.press("Ctrl+Z", "Ctrl+Z")
    assert funded(user) == ["Clinic", "Library"] and len(user.document.decision.shortlist) == 1


def test_ticking_back_leaves_no_trace_and_space_ticks_too(user, page):
    before = user.document.decision.shortlist
    tick(user, "Bridge")
    page.projects.table.setFocus()
    user.press("Space")
    assert user.document.decision.shortlist == before


def test_money_left_over_is_put_to_use_without_undoing_the_tick(user, page):
    tick(user, "Library")
    assert page.fit.headline.text() == "The plan fits, with $50 left."
    assert offers(page.fit)[0] == ("1 change", ["Add T4 Second clinic"], "Jobs +4, Homes +4")
    assert not any("Library" in move for _, moves, _ in offers(page.fit) for move in moves)
    assert "is beaten by" in page.state.text()
    user.click(page.better)
    assert "Library" not in funded(user) and len(funded(user)) == 2


def test_a_tick_that_no_plan_can_keep_names_the_rule(user, page):
    tick(user, "Stadium")
    assert offers(page.fit) == [] and "The budget is" in page.fit.outcome.text()


def test_a_cut_is_absorbed_on_the_page_and_all_of_it_survives_saving(user, page, launch, real_limits):
    tick(user, "Bridge")
    change_budget(user, "-25%")
    assert page.isVisible() and tiles(page)[0] == ("$120 of $60", "$60 over · +$50")
    assert offers(page.fit)[0][:2] == ("2 changes", ["Drop T1 Library", "Drop T3 Clinic"])
    user.click(page.fit.offers.listed[0].apply)

    def name_it(dialog):
        user.fill(dialog.name, "As agreed\n")

    user.through(lambda: user.menu_of(page.more, "Name and note"), name_it)
    user.press("Ctrl+S")
    other = launch()
    other.open(user.folder / "town.mokp")
    assert other.window.decision.isVisible()
    assert other.window.decision.title.text() == "As agreed" and funded(other) == ["Bridge"]
    assert other.document.decision.marked == user.document.decision.marked


def test_funds_and_years_are_shown_and_can_be_changed(user, mokp):
    page = open_years(user, mokp)
    assert [cap.name.text() for cap in page.totals.caps] == ["Bonds", "Road grant", "Y1", "Y2"]
    assert funded(user) == ["Pump", "Roof", "Wall"]
    assert plan_cells(user, "Pump")["Fund"].text == "Road grant"
    late = [name for name in funded(user) if plan_cells(user, name)["Note"].text == "1 yr late"]
    assert late == ["Pump"]

    ask_why(user, "Yard")
    assert "the fund Bonds" in page.why.reason.text()
    change_way(user, "Roof", 0, "Start in Y2")
    assert plan_cells(user, "Roof")["Note"].text == "later" and not plan_cells(user, "Roof")[0].text
    change_way(user, "Wall", "Fund", "Pay from Road grant")
    assert "Road grant" in page.fit.faults.text() and page.totals.caps[1].words.text().endswith("over")
    user.click(page.fit.offers.listed[0].apply)
    choice = user.document.decision.choice
    assert choice.judgement.feasible and len(choice.entry.ticks) == 2 and choice.funding.keeps(choice.entry.ticks)
