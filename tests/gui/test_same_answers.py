"""Each question and export gives the same answer in the window and at the command, however the choice was made."""

import json
import re

import openpyxl
import pytest

from solver.exporting.json_out import portfolio_json
from solver.exporting.text_out import json_text
from tests.gui.decision.steps import answer, ask_why, open_tab, tick

TABLE = """ID,Name,Dept,Cost,Jobs,Homes,Picked
A,Bridge,North,40,20,1,yes
B,Clinic,North,30,3,14,yes
C,Depot,South,20,11,0,no
D,Library,South,30,2,12,no
E,Park,North,10,1,5,yes
F,School,South,30,16,2,no
G,Market,South,20,9,3,no
H,Hostel,North,40,1,19,no
"""
ROLES = ("--id", "ID", "--name", "Name", "--cost", "Cost", "--max", "Jobs", "--max", "Homes", "--budget", "100")
RULES = ("--limit-per", "Dept", "Cost<=80")


def set_weights(user, *values):
    for slider, value in zip(user.tradeoffs.rank.sliders, values, strict=True):
        slider.setFocus()
        user.press("Home", *["PgUp"] * (value // 10))


def choose(user):
    user.click(user.tradeoffs.portfolio.choose)


def by_weights(user):
    set_weights(user, 20, 80)
    choose(user)
    return (*ROLES, *RULES, "--weights", "20,80")


def by_goals(user):
    user.click_button(user.tradeoffs.rank, "Goals")
    for field, text in zip(user.tradeoffs.rank.goals, ("25", "25"), strict=True):
        user.fill(field, text)
    choose(user)
    return (*ROLES, *RULES, "--goals", "25,25")


def by_hand(user):
    """A plan that leaves money unspent, and so can be beaten."""
    choose(user)
    user.press("Ctrl+3")
    for name in {"Bridge", "Clinic", "Park"} ^ set(user.document.decision.marked.names):
        tick(user, name)
    decision = user.window.decision
    user.menu_of(decision.more, "Count further changes from here")
    return (*ROLES, *RULES, "--choice", "Picked")


def left_behind(user):
    by_weights(user)
    user.press("Ctrl+2")
    set_weights(user, 80, 20)
    return None  # no flags make this one, so the command has only the saved file


def as_json(result, chosen):
    return json.loads(json_text({"portfolio": portfolio_json(result, chosen)}))["portfolio"]


def sheets(path):
    return {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(path)}


def report_text(path):
    return re.sub(r"<(style|script)>.*?</\1>|<[^>]+>", " ", path.read_text(), flags=re.DOTALL).split()


@pytest.mark.parametrize("make_choice", [by_weights, by_goals, by_hand, left_behind])
def test_the_window_and_the_command_agree(user, mokp, tmp_path, make_choice):
    table, saved = tmp_path / "list.csv", tmp_path / "list.mokp"
    table.write_text(TABLE)
    assert mokp("solve", table, *ROLES, *RULES, "--save", saved).status == 0
    user.open(saved)
    flags = make_choice(user)
    user.press("Ctrl+3")
    page, choice = user.window.decision, user.document.decision.choice
    result = choice.result
    assert bool(choice.warning) == (make_choice is by_hand)

    why = ask_why(user, "Depot")
    lists = open_tab(user, page.money).lists
    user.click(page.money.view.buttons[2])
    curve = answer(user, page.money).curve
    assert curve.steering.by == "choice" or make_choice in (by_weights, by_goals)
    open_tab(user, page.sure)
    user.fill(page.sure.fields["runs"], "8")
    user.press("Ctrl+S")
    exports = {
        kind: user.export(kind, f"window.{kind}", "front" if kind != "html" else None)
        for kind in ("json", "xlsx", "html")
    }
    user.click(page.sure.start)
    test = answer(user, page.sure)
    repairs = tick(user, "School")
    edit = "--drop" if choice.chosen[5] else "--add"

    for source in [(saved,), *([(table, *flags)] if flags else [])]:

        def ask(command, *more, source=source):
            run = mokp(command, *source, *more, "--format", "json")
            assert run.status == 0 and run.json["choice"] == as_json(result, choice.chosen)
            assert run.json["scales"] == result.space.scale_amounts
            assert run.json.get("notices", [""])[0] == choice.warning
            return run.json

        assert ask("solve")["choice"] == json.loads(exports["json"].read_text())["choice"]
        explained = ask("explain", "Depot")
        assert (
            explained["alternative"] == as_json(result, why.alternative) and (explained["reason"] or "") == why.reason
        )
        assert explained["fewest_changes"]["portfolio"] == as_json(result, why.fewest.proposals[0].chosen)
        swept = ask("sweep")
        assert swept["steered_by"] == curve.steering.by
        assert [step["portfolio"] for step in swept["steps"]] == [as_json(result, step.chosen) for step in curve.steps]
        nested = ask("sweep", "--nested", "--budgets", ",".join(str(step.amount) for step in lists.steps))
        assert [nested["reserve"], nested["cuts"]] == [
            [i for _, moved in lists.listed(side) for i in moved] for side in (1, -1)
        ]
        stressed = ask("stress", "--scores", "20%", "--costs", "10%", "--weight-spread", "25%", "--runs", "8")
        assert stressed["funded_share"] == test.funded_share.tolist()
        proposals = [
            as_json(result, each.chosen) for each in repairs.proposals if each.falls_less_short and each.changes <= 5
        ]
        assert [each["portfolio"] for each in ask("adjust", edit, "School")["proposals"]] == proposals

        mokp("solve", *source, "-o", tmp_path / "command.xlsx")
        ours, theirs = sheets(exports["xlsx"]), sheets(tmp_path / "command.xlsx")
        assert all(ours[name] == theirs[name] for name in ("Chosen projects", "All projects", "Not funded"))
    assert mokp("report", saved, "-o", tmp_path / "command.html").status == 0
    assert report_text(tmp_path / "command.html") == report_text(exports["html"])
    assert choice.chosen[2] or why.reason in " ".join(report_text(exports["html"]))
