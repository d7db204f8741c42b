"""The Compare page: scenarios and shortlisted plans side by side, and the compromise between the scenarios."""

from dataclasses import dataclass, replace
from functools import partial

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QMenu, QSplitter, QWidget

from mokp_gui.compare.totals_grid import TotalsGrid
from mokp_gui.document.document import Document
from mokp_gui.document.jobs import Job, Task
from mokp_gui.document.worker import Worker
from mokp_gui.editors.plan_dialog import PlanDialog
from mokp_gui.widgets import theme
from mokp_gui.widgets.command import Command, Key
from mokp_gui.widgets.lines import LineTable, ListLine
from mokp_gui.widgets.parts import (
    CENTRE,
    GAP,
    Line,
    button,
    caption,
    card,
    column,
    frame,
    label,
    menu_button,
    row,
    scrolling,
    shortened,
    show_text,
)
from mokp_gui.widgets.search import SearchField
from mokp_gui.widgets.segments import Segments
from mokp_gui.widgets.tables import Cell
from solver.choice.result import Entry
from solver.questions.compromise import Compromise
from solver.questions.words import total_name
from solver.session import comparison, on_demand, shortlist
from solver.session.comparison import Column, Comparison
from solver.session.decision import Decision
from solver.session.on_demand import Reply
from solver.session.solving import Settings
from solver.text.amounts import whole_percent

_WEIGHTS = "Weights: "  # these stand beside the totals instead
_SECONDS = 5.0  # for each search
_GROUPS = {"contested": "In some", "funded_in_all": "In all", "funded_in_none": "In none"}


@dataclass(frozen=True)
class Compared:
    """All that the page shows, worked out off the window's thread."""

    columns: list[Column]  # the compromise last, once it is found
    differences: list[list[str]]
    totals: list[comparison.Line]
    projects: dict[str, list[comparison.Line]]
    summary: str
    compromise: Compromise | None = None


class ComparePage(QWidget):
    decision_wanted = Signal()
    solve_all_wanted = Signal()
    report_wanted = Signal()

    def __init__(self, document: Document, worker: Worker) -> None:
        super().__init__()
        self._document, self._worker = document, worker
        self._left_out: set[int] = set()  # ids of scenarios
        self._basis: object = None
        self.compared: Compared | None = None
        self.job = Job(document)
        self.headline, self.compromise = Line(look="headline"), label(wrap=True)
        self._note = frame(column(self.compromise, margin=8), "note")
        self.which = menu_button("Scenarios", self._offer_scenarios, hint="Which of them to compare")
        self.solve_all = button("Solve all", self.solve_all_wanted.emit, "primary")
        self.report = button("Report…", self.report_wanted.emit, "primary")
        self.grid, self.table = TotalsGrid(), LineTable("Projects by plan")
        self.search, self.group = SearchField(), Segments(*_GROUPS.values())
        heading = row((self.headline, 1), self.which, self.solve_all, self.report)
        self._splitter = splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False, handleWidth=GAP)
        self._area = scrolling(self.grid)
        splitter.addWidget(card(heading, (self._area, 1), self._note))
        splitter.addWidget(card(row(self.group, (self.search, 1), spacing=10), (self.table, 1), margin=12))
        self.setLayout(column(splitter, margin=GAP))
        self.setFocusProxy(self.table)
        self.commands = [Command("Edit", "&Find project", self.search.begin, (Key.Find,))]

        self._pause = QTimer(self, singleShot=True, interval=0)
        self._pause.timeout.connect(self._update)
        self.search.textChanged.connect(self._list)
        self.group.changed.connect(self._list)
        self.job.progressed.connect(self._take)
        self.job.done.connect(self._take)
        self.job.failed.connect(worker.failed)
        for signal in (document.changed, worker.state_changed):
            signal.connect(self._pause.start)
        document.leaving.connect(self._left_out.clear)

    def showEvent(self, event: QShowEvent) -> None:
        self._update()

    @property
    def busy(self) -> bool:
        return self._pause.isActive() or self.job.running

    def _update(self) -> None:
        if not self.isVisible():
            return
        decision, solving = self._document.decision, self._worker.solving
        if not comparison.has_comparison(decision):
            self.decision_wanted.emit()
            return
        scenarios = [(each, id(each.result)) for each in decision.scenarios]
        if (basis := (decision.table, decision.place, scenarios, set(self._left_out), solving)) != self._basis:
            self._basis = basis
            self.job.start(
                partial(_compare, decision, set(self._left_out), None if solving else self._document.settings)
            )

    def _take(self, found: Compared | Reply | None) -> None:
        if isinstance(found, Reply):
            self._document.take_reply(found)
        elif found is not None:
            self.compared = found
            self._show(found)

    def _show(self, found: Compared) -> None:
        columns, solving = found.columns, self._worker.solving
        unsolved = not all(each.solved for each in columns)
        stale = "Solving each scenario…" if solving else "Some of these are not solved for today's table."
        self.headline.setText(stale if unsolved else found.summary)
        self.which.setVisible(len(self._document.decision.others) > 1)
        self.solve_all.setVisible(unsolved and not solving)
        self.report.setVisible(not unsolved)
        self.grid.show_lines(
            [each.title for each in columns],
            [[words for words in each if not words.startswith(_WEIGHTS)] for each in found.differences],
            found.totals,
            list(map(_weights, columns)),
            list(map(self._actions, columns)),
        )
        said = [] if found.compromise is None else comparison.compromise_sentences(found.compromise, columns)
        said += ['Leave one out under "Scenarios" to see the compromise of the rest.'] * (
            bool(said) and self.which.isVisibleTo(self)
        )
        waiting = self.job.running and not unsolved and sum(each.kind == "scenario" for each in columns) > 1
        show_text(self.compromise, " ".join(said) or "Looking for the compromise…" * waiting)
        self._note.setVisible(bool(self.compromise.text()))
        for each, (key, title) in zip(self.group.buttons, _GROUPS.items(), strict=True):
            each.setText(f"{title} ({len(found.projects[key]):,})")
        self._list()
        QTimer.singleShot(0, self, self._share_height)

    def _share_height(self) -> None:
        """The totals get what they need, up to a limit."""
        whole, width, above = sum(self._splitter.sizes()), self._area.width(), self._area.y()
        note = self._note.heightForWidth(width) + GAP if self.compromise.text() else 0
        needed = above + self.grid.heightForWidth(width) + note + 2 * GAP
        top = min(needed, whole * 7 // 10)
        self._splitter.setSizes([top, whole - top])

    def _list(self) -> None:
        if self.compared is None:
            return
        colours, lines = theme.current(), []
        for line in self.compared.projects[list(_GROUPS)[self.group.current]]:
            if self.search.matches(line.title):
                marks = (
                    Cell(str(mark), CENTRE, colours.data if comparison.FUNDED in str(mark) else colours.muted)
                    for mark in line.cells
                )
                lines.append(ListLine([Cell(line.title), *marks]))
        self.table.show_lines(["Project", *(shortened(each.title, 22) for each in self.compared.columns)], lines)
        self.table.spread(self.fontMetrics().horizontalAdvance("n" * 50))

    def _actions(self, own: Column) -> QWidget:
        if own.kind == "scenario":
            return button("Open", partial(self._open, own.decision.id), "link", "See and adjust this scenario's plan")
        if own.choice is None:
            return QWidget()
        entry = own.choice.entry
        if own.kind == "compromise":
            return button(
                "Adopt",
                partial(self._adopt, own.decision.id, entry),
                hint=f'Make it the plan of "{own.decision.name}"',
            )
        choose = button("Chosen" if entry.chosen else "Choose", partial(self._adopt, own.decision.id, entry), "link")
        choose.setEnabled(not entry.chosen)
        if own.kind == "current":
            return choose
        return frame(row(choose, menu_button("More", partial(self._offer_entry, entry), "link"), spacing=0))

    def _offer_entry(self, entry: Entry, menu: QMenu) -> None:
        document = self._document
        rest = tuple(each for each in document.decision.shortlist if each != entry)
        menu.addAction("Name and note…", lambda: PlanDialog(self, document, entry).run())
        menu.addAction("Remove from the shortlist", partial(document.edit_shortlist, f"removing {entry.name}", rest))

    def _offer_scenarios(self, menu: QMenu) -> None:
        scenarios = self._document.decision.scenarios
        for each in scenarios:
            action = menu.addAction(caption(each.name), partial(self._switch, each.id))
            action.setCheckable(True)
            action.setChecked(each.id not in self._left_out)
            action.setEnabled(each.id in self._left_out or sum(own.id not in self._left_out for own in scenarios) > 2)

    def _switch(self, scenario: int) -> None:
        self._left_out ^= {scenario}
        self._update()

    def _open(self, scenario: int) -> None:
        ids = [each.id for each in self._document.decision.scenarios]
        if scenario in ids:
            self._document.show_scenario(ids.index(scenario))
            self.decision_wanted.emit()

    def _adopt(self, scenario: int, entry: Entry) -> None:
        self._open(scenario)
        self._document.edit_shortlist(
            "choosing", shortlist.choosing(self._document.decision, entry.funding, entry.name)
        )


def _weights(own: Column) -> dict[str, str]:
    weights = own.choice.weights if own.kind == "scenario" and own.choice is not None else None
    if weights is None or own.choice is None:
        return {}
    shares = enumerate(weight / sum(weights) for weight in weights)
    return {total_name(own.choice.result, at): f"weight {whole_percent(share)}" for at, share in shares}


def _compare(decision: Decision, left_out: set[int], settings: Settings | None, task: Task) -> Compared | Reply | None:
    """Without `settings` nothing is searched for. Each scenario's best is found before the compromise."""
    columns = comparison.columns_of(decision)
    columns = [each for each in columns if each.kind != "scenario" or each.decision.id not in left_out] or columns
    task.report(_compared(columns, None))
    scenarios = [each.decision for each in columns if each.kind == "scenario"]
    if settings is None or len(scenarios) < 2:
        return _compared(columns, None)
    effort = settings.effort(task.stop, _SECONDS)
    for own in scenarios:
        question = on_demand.for_ranking(own) if on_demand.can_ask(own) and own.marked is None else None
        if question is not None and on_demand.finding_for(question) is None:
            return on_demand.answered(question, effort)
    return _compared(columns, comparison.find_compromise(columns, effort))


def _compared(columns: list[Column], found: Compromise | None) -> Compared:
    plain, wider = Comparison(columns), Comparison(comparison.with_compromise(columns, found))
    totals = wider.totals()
    if found is not None and found.chosen:
        regrets = iter(map(comparison.regret_words, found.regrets))
        cells = [next(regrets) if each.kind == "scenario" else "" for each in wider.columns]
        totals.append(comparison.Line("Gives up in the compromise", cells))
    marks = {line.row: line.cells for key in _GROUPS for line in wider.projects(key)}
    projects = {key: [replace(line, cells=marks[line.row]) for line in plain.projects(key)] for key in _GROUPS}
    return Compared(list(wider.columns), wider.differences(), totals, projects, plain.summary(), found)
