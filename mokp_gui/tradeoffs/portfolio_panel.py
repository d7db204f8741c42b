"""The selected plan: its cost, its totals and its projects."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QMenu

from mokp_gui.document.asker import Asker
from mokp_gui.document.document import Document
from mokp_gui.document.jobs import Job
from mokp_gui.tradeoffs.gauges import Gauge
from mokp_gui.tradeoffs.judgement_notes import JudgementNotes
from mokp_gui.tradeoffs.project_list import ProjectList
from mokp_gui.widgets.dialogs import ask
from mokp_gui.widgets.figures import CapBar
from mokp_gui.widgets.icons import IconButton
from mokp_gui.widgets.parts import (
    STRETCH,
    Line,
    attach_menu,
    button,
    column,
    divider,
    empty,
    frame,
    row,
    scrolling,
    set_look,
)
from mokp_gui.widgets.popover import Popover
from solver.choice.highlights import highlights
from solver.choice.result import Result
from solver.choice.space import Space
from solver.choice.support import describe_support, supporting_weights
from solver.session import shortlist
from solver.table import summaries
from solver.table.funding import Funding


class PortfolioPanel(QFrame):
    decision_wanted = Signal()
    compare_wanted = Signal()

    def __init__(self, document: Document, asker: Asker) -> None:
        super().__init__()
        self._document, self._asker = document, asker
        self._space: Space | None = None
        self._rows: Funding | None = None
        self._waiting = False  # to choose
        self.title, self.spent = Line(look="headline"), CapBar()
        self.more = IconButton("more", "More about this plan")
        attach_menu(self.more, self._offer)
        self.gauges: list[Gauge] = []
        self._gauge_column = column(spacing=3)
        self.verdicts = JudgementNotes(document, asker)
        self.move_words = self.verdicts.move_note.words
        self.projects = ProjectList()
        self.star = button("", self.toggle_shortlisted, hint="Keep it to compare (Ctrl+D)")
        self.choose = button("", self._choose, "primary")
        for each in (self.star, self.choose):
            each.setMinimumHeight(2 * self.fontMetrics().height() + 8)
        body = column(self.spent, self._gauge_column, self.verdicts, divider(), self.projects, STRETCH, spacing=9)
        body.setContentsMargins(13, 0, 13, 0)
        self._body = frame(body)
        self._area = scrolling(self._body)
        self._area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        heading, actions = row(4, (self.title, 1), self.more, margin=9), row(self.star, (self.choose, 1), margin=12)
        self.setProperty("look", "card")
        self.setLayout(column(heading, (self._area, 1), actions, margin=1, spacing=0))
        self.verdicts.moved.connect(self._follow)
        self.verdicts.told.connect(self._area.ensureWidgetVisible)
        self._supporter = Job(document, needs_solver=False)
        self._supporter.done.connect(self._show_support)
        self._supporter.failed.connect(self._show_support)
        asker.state_changed.connect(self._follow_search)
        for signal in (document.ranking_changed, document.table_changed):
            signal.connect(lambda: self._wait(False) if self._waiting else None)
        document.result_changed.connect(self._follow_result)
        document.selection_changed.connect(self._follow)
        document.opened.connect(self._show_top)
        document.shortlist_changed.connect(self._follow_shortlist)
        document.ranking_changed.connect(self._follow_shortlist)
        document.shown_changed.connect(self._follow_filters)

    def _offer(self, menu: QMenu) -> None:
        decision = self._document.decision
        if decision.result is None or decision.selected is None:
            return
        chosen = decision.result.chosen(decision.selected)
        if uses := [str(use) for use in summaries.limit_uses(decision.result.table, chosen)]:
            menu.addAction("How much of each limit does it use?", lambda: Popover(self.title, "\n".join(uses)))
        menu.addAction("Which weights would put it first?", self._ask_support)
        if self._asker.possible:
            menu.addAction("Can it be beaten?", partial(self._asker.beat, decision.selected))
        if highlights(decision.result.space, decision.view.shown):
            menu.addSeparator()
            menu.addAction("Compare the lettered plans", self.compare_wanted.emit)

    def _show_top(self) -> None:
        self._area.verticalScrollBar().setValue(0)

    def _follow_result(self) -> None:
        result = self._document.result
        space = None if result is None else result.space
        if space is not self._space:
            self._space = space
            focused = [gauge.hasFocus() for gauge in self.gauges]
            empty(self._gauge_column)
            self.gauges = [] if space is None else [Gauge(space, axis) for axis in range(space.criteria)]
            for axis, gauge in enumerate(self.gauges):
                gauge.clicked.connect(lambda _=False, axis=axis: self.verdicts.more_of(axis))
                self._gauge_column.addWidget(gauge)
            for gauge, had_focus in zip(self.gauges, focused, strict=False):
                if had_focus:
                    gauge.setFocus()
        self._follow()

    def _follow(self) -> None:
        result, position, current = self._document.result, self._document.view.selected, self._document.current
        self._supporter.abandon()
        if self._rows != self._document.decision.selected:
            self._rows = self._document.decision.selected
            self._show_top()
        self._body.setVisible(position is not None)
        self._follow_shortlist()
        if result is None or position is None:
            return
        chosen, plan = result.space.chosen[position], None if current is None else current.steps
        start = self.verdicts.came_from()
        change = result.space.steps[position] - result.space.steps_of(chosen if start is None else result.chosen(start))
        for axis, gauge in enumerate(self.gauges):
            gauge.change = int(change[axis])
            gauge.show_totals(result.space.steps[position], plan, result.mean_text(axis, chosen))
        self._show_cost(result, position)
        self.projects.show_items(result, chosen)
        self._follow_filters()

    def _show_cost(self, result: Result, position: int) -> None:
        cost, budget = result.front[position].cost, result.front.problem.budget
        show = result.table.unit(result.table.cost_column).show
        self.spent.setVisible(result.table.cost_column is not None)
        self.spent.name.setText("Cost")
        self.spent.bar.setVisible(budget is not None)
        self.spent.show_use(
            float(cost), float(budget or 0), show(cost) + ("" if budget is None else f" of {show(budget)}")
        )

    def _ask_support(self) -> None:
        space, position = self._space, self._document.view.selected
        self._supporter.abandon()
        if space is None or position is None:
            return
        order = self._document.view.ranking.order(space)
        if order is not None and order[0] == position:
            self._show_support(f"It comes first by your {self._document.view.ranking.by}.")
        else:
            self._supporter.start(
                lambda _: describe_support(space, supporting_weights(space, position, self._document.settings.effort()))
            )

    def _show_support(self, outcome: str | Exception) -> None:
        if self.isVisible():
            Popover(self.title, str(outcome))

    def _follow_filters(self) -> None:
        space, position, shown = self._space, self._document.view.selected, self._document.shown
        if space is not None and position is not None and not self._document.dragging:
            for axis, gauge in enumerate(self.gauges):
                gauge.setEnabled(self._asker.possible or bool((space.better_on(axis, position) & shown).any()))
            self._follow_shortlist()

    def _follow_shortlist(self) -> None:
        decision, selected = self._document.decision, self._document.view.selected
        at = shortlist.selected_entry(decision)
        entry = None if at is None else decision.shortlist[at]
        self.star.setText("☆ Shortlist" if entry is None else "★ Shortlisted")
        onward = "Go to the decision" if entry is not None and entry.chosen else "Choose this plan"
        self.choose.setText("Finding the best…" if self._waiting else onward)
        self.choose.setEnabled(selected is not None)
        set_look(self.choose, "" if self._document.out_of_date else "primary")
        self.star.setEnabled(selected is not None)
        if selected is None:
            self.title.setText("Click a plan")
        else:
            name = shortlist.suggested_name(decision) if entry is None else entry.name
            if name and entry is None and decision.selected is not None:
                name = shortlist.name_for(decision, decision.selected, name)
            hidden = "" if self._document.shown[selected] else " (filtered out)"
            self.title.setText((name or f"Plan {selected + 1:,}") + hidden)

    def toggle_shortlisted(self) -> None:
        decision = self._document.decision
        at = shortlist.selected_entry(decision)
        if at is None:
            if decision.selected is not None:
                self._document.shortlist_rows(decision.selected, shortlist.suggested_name(decision))
            return
        if decision.shortlist[at].chosen or decision.shortlist[at].note:
            text = (
                f'Remove "{decision.shortlist[at].name}" from the shortlist, with its note and any mark as the choice?'
            )
            if ask(self, "Shortlist", text, "Remove", "Cancel") == "Cancel":
                return
        self._document.edit_shortlist("removing from the shortlist", shortlist.without(decision.shortlist, at))

    def _choose(self) -> None:
        """The ranking's first is chosen once the search for a better has ended, or at a second click."""
        decision = self._document.decision
        self._wait(not self._waiting and decision.intent.picked is None and self._asker.awaits_ranking)
        if decision.selected is not None and not self._waiting:
            self._document.choose(decision.selected, shortlist.suggested_name(decision))
            self._asker.check_choice()
            self.decision_wanted.emit()

    def _wait(self, waiting: bool) -> None:
        self._waiting = waiting
        self._follow_shortlist()

    def _follow_search(self) -> None:
        if self._waiting and not self._asker.awaits_ranking:
            self._choose() if self.isVisible() and self._document.decision.intent.picked is None else self._wait(False)
