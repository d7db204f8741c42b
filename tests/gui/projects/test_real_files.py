"""From Open to a front, with clicks and keys, on files as their authors keep them."""

import shlex
from decimal import Decimal

from tests.gui.projects.steps import add_rule, header_menu, paste_into, read_amounts
from tests.solver.table.public import LARGE, LOGOS_CAPS, first_stands
from tests.support import FIXTURES, needs_shared, points

PLAN_FLAGS = """
    --id ID --budget $9M --years 'Cost 2027' 'Cost 2028' 'Cost 2029'
    --rating 'Strategic fit:High=3,Medium=2,Low=1' --max 'Residents served' --max 'Strategic fit'
    --requires-from 'Depends on' --include-from Mandatory --limit-per Department 'Total cost>=15%'
    --limit 'Cost 2027<=6M' --limit 'Cost 2028<=3M' --limit 'Cost 2029<=2M' --format json
"""


def keep_criteria(user, *names):
    for name in names:
        if user.document.table.role(user.document.table.find_column(name)) != "max":
            header_menu(user, name, "More is better")
    table = user.document.table
    for name in (table.column(criterion.column).name for criterion in table.criteria):
        if name not in names:
            header_menu(user, name, "Information")
    user.activate(user.window)


def test_the_office_plan_gives_the_front_that_the_command_does(user, mokp):
    def accept_all(dialog):
        user.click(dialog.findings.use_all)
        user.importing("$9M")(dialog)

    def yearly_caps(dialog):
        user.click_cell(dialog.grid, 0, 2)
        user.type("6M\n3M\n2M\n")

    def share(dialog):
        user.fill(dialog.least, "15%\n")

    user.open(FIXTURES / "plan.xlsx", accept_all)
    add_rule(user, "several totals", yearly_caps)
    user.through(lambda: header_menu(user, "Department", "The same limit"), share)
    keep_criteria(user, "Residents served", "Strategic fit")
    user.solve()

    run = mokp("solve", FIXTURES / "plan.xlsx", *shlex.split(PLAN_FLAGS))
    said = sorted(rule.sentence(user.document.table) for rule in user.document.table.rules)
    assert (user.front.status, said) == ("complete", sorted(run.json["rules"]))
    assert [list(values) for values in points(user.front)] == [each["values"] for each in run.json["portfolios"]]
    table = user.document.table
    for portfolio in user.front:
        rows = [table.rows[item].cells for item in portfolio.items]
        ids = {cells[0] for cells in rows}
        assert {"CIP-103", "CIP-112", "CIP-131", "CIP-145"} <= ids
        assert all(need.strip() in ids for cells in rows for need in cells[10].split(",") if need)
        for department in set(table.texts(2)):
            assert sum(int(cost or 0) for cells in rows if cells[2] == department for cost in cells[3:6]) >= 1_350_000

    # The sum, the scale and the rules from columns all outlive saving and a reload.
    user.through(lambda: user.press("Ctrl+S"), user.folder / "plan.mokp")
    reloaded = mokp("solve", user.folder / "plan.mokp", "--data", FIXTURES / "plan-updated.xlsx", "--format", "json")
    afresh = mokp("solve", FIXTURES / "plan-updated.xlsx", *shlex.split(PLAN_FLAGS))
    totals = [[each["values"] for each in result.json["portfolios"]] for result in (reloaded, afresh, run)]
    assert totals[0] == totals[1] != totals[2]


@needs_shared
def test_warsaw(user):
    def budgets(dialog):
        read_amounts(user, dialog, LARGE / "warsaw-2023-budgets.csv")
        user.click(dialog.ok)

    user.open(LARGE / "warsaw-2023.csv", user.importing(""))
    user.through(lambda: header_menu(user, "District", "A budget for each"), budgets)
    keep_criteria(user, "Votes total")
    user.solve()
    assert (user.front.status, user.front.problem.budget, points(user.front)) == ("complete", 70_791_569, [(594_428,)])


@needs_shared
def test_the_forest(user, tmp_path):
    user.open(first_stands(30, tmp_path), user.importing("none"))
    header_menu(user, "Stand", "exactly one")
    keep_criteria(user, "Timber revenue", "Carbon")
    user.solve()
    assert (user.front.status, len(user.front)) == ("complete", 2083)


@needs_shared
def test_logos(user):
    block = "".join(f"{column}\t{cap}\n" for column, cap in LOGOS_CAPS.items())
    user.open(LARGE / "logos-nuclear.csv", user.importing("none"))
    header_menu(user, "Project", "exactly one")
    keep_criteria(user, "NPV")
    add_rule(user, "several totals", lambda dialog: paste_into(user, dialog.grid, block))
    user.solve()
    assert (user.front.status, points(user.front)) == ("complete", [(Decimal("253.53"),)])
