"""Small made-up programmes, solved by the command and opened in the window."""

from tests.solver.questions.conftest import TOWN

ROLES = ("--id", "ID", "--name", "Name", "--max", "Jobs", "--max", "Homes")
YEARS = """ID,Name,Dept,Y1,Y2,Y3,Jobs,Homes
A,Wall,Roads,60,,,9,1
B,Roof,Schools,40,,,6,2
C,Pump,Roads,50,20,,5,8
D,Yard,Schools,30,,,1,1
"""
FUNDS = "Fund,Amount,Dept\nBonds,110,\nRoad grant,80,Roads\n"


def open_saved(user, mokp, text, *flags):
    (user.folder / "town.csv").write_text(text)
    run = mokp("solve", user.folder / "town.csv", *ROLES, *flags, "--save", user.folder / "town.mokp")
    assert run.status == 0, run.err
    user.open(user.folder / "town.mokp")
    user.press("Ctrl+3")
    return user.window.decision


def open_town(user, mokp):
    text = TOWN.replace("Annex", "<b>Annex</b>")
    return open_saved(user, mokp, text, "--cost", "Cost", "--budget", "80", "--weights", "1,0")


def open_years(user, mokp):
    (user.folder / "funds.csv").write_text(FUNDS)
    years = (
        "--years",
        "Y1",
        "Y2",
        "Y3",
        "--delay",
        "1",
        "--inflation",
        "10%",
        "--limit",
        "Y1<=100",
        "--limit",
        "Y2<=60",
    )
    return open_saved(user, mokp, YEARS, *years, "--funds", user.folder / "funds.csv", "--weights", "1,0")
