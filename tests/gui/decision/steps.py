"""What a user does on the Decision page."""

from PySide6.QtWidgets import QApplication

from mokp_gui.decision.plan_table import NAME, TICK


def texts(table):
    return [[cell.text for cell in line.cells] for line in table.cells.lines]


def answer(user, panel):
    user.qtbot.waitUntil(lambda: not panel.job.running)
    user.settle()
    return panel.answer


def open_tab(user, panel):
    page = user.window.decision
    tabs = page.tabs if page.tabs.indexOf(panel) >= 0 else page.lists
    user.click(tabs.tabBar(), tabs.tabBar().tabRect(tabs.indexOf(panel)).center())
    return answer(user, panel) if hasattr(panel, "job") else None


def line_of(user, name):
    cells = user.window.decision.projects.table.cells
    return next(row for row in range(cells.shape[0]) if cells.cell(row, NAME).text.endswith(name))


def plan_cells(user, name):
    cells = user.window.decision.projects.table.cells
    return {part: cells.cell(line_of(user, name), at) for at, part in enumerate(cells.parts)}


def tick(user, name):
    user.click_cell(user.window.decision.projects.table, line_of(user, name), TICK)
    return answer(user, user.window.decision.fit)


def ask_why(user, name):
    user.click_cell(user.window.decision.projects.table, line_of(user, name), NAME)
    return answer(user, user.window.decision.why)


def change_way(user, name, part, words):
    table = user.window.decision.projects.table
    user.click_cell(table, line_of(user, name), table.cells.parts.index(part))
    user.qtbot.waitUntil(lambda: QApplication.activePopupWidget() is not None)
    user.pick_from_popup(words)
    user.activate(user.window)
    return answer(user, user.window.decision.fit)


def change_budget(user, text):
    def type_it(dialog):
        user.fill(dialog.amount, text)
        user.click(dialog.ok)

    user.through(lambda: user.click(user.window.decision.budget), type_it)
    user.wait_for_front()
    return answer(user, user.window.decision.fit)


def funded(user):
    return sorted(user.document.decision.choice.entry.names)


def offers(panel):
    return [(offer.title.text(), offer.moves, offer.effect.text()) for offer in panel.offers.listed]
