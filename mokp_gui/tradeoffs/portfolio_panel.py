"""The selected portfolio: its totals, what it uses, why it might be best, and its projects."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QCheckBox, QWidget

from mokp_gui.document.asker import Asker
from mokp_gui.document.document import Document
from mokp_gui.document.jobs import Job
from mokp_gui.tradeoffs.gauges import Gauge
from mokp_gui.tradeoffs.judgement_notes import JudgementNotes
from mokp_gui.tradeoffs.project_list import ProjectList
from mokp_gui.widgets.dialogs import ask
from mokp_gui.widgets.parts import STRETCH, Line, button, column, empty, frame, label, row, scrolling, show_text, tip
from solver.choice.highlights import highlights
from solver.choice.result import Result
from solver.choice.space import Space
from solver.choice.support import describe_support, supporting_weights
from solver.session import shortlist
from solver.table import summaries
from solver.table.funding import Funding
from solver.text.names import counted

_FEW_LIMITS = 6


class PortfolioPanel(QWidget):
    def __init__(self, document: Document, asker: Asker) -> None:
        super().__init__()
        self._document, self._asker = document, asker
        self._space: Space | None = None
        self._rows: Funding | None = None
        self.title = Line(look="heading")
        self.gauges: list[Gauge] = []
        self._gauge_column = column(spacing=6)
        self.verdicts = JudgementNotes(document, asker)
        self.move_words = self.verdicts.move_note.words
        self.uses, self.limits, self.support = label(wrap=True), label(wrap=True), label(look="muted", wrap=True)
        self.support.setToolTip(tip("Weights apply to criteria scaled from the front's worst (0) to its best (1)."))
        self._projects_title, self.projects = label(look="heading"), ProjectList()
        self.star = button("", self.toggle_shortlisted, hint="Keep it to compare (Ctrl+D)")
        self.choose = button("✓ Choose", self._choose, "primary", "Mark it as the decision")
        self.all_limits = QCheckBox()
        self.all_limits.clicked.connect(self._show_uses)
        parts = (
            self.verdicts,
            self.support,
            self.uses,
            self.all_limits,
            self.limits,
            self._projects_title,
            self.projects,
        )
        self._body = frame(column(self._gauge_column, *parts, STRETCH, margin=4, spacing=8))
        self._area = scrolling(self._body)
        self.setLayout(column(row(4, self.title), (self._area, 1), row(self.star, self.choose), margin=8))
        self.verdicts.told.connect(self._area.ensureWidgetVisible)
        self._supporter = Job(document, needs_solver=False)
        self._supporter.done.connect(self._show_support)
        self._supporter.failed.connect(self._show_support)
        # Not for every portfolio that an arrow key passes.
        self._pause = QTimer(self, singleShot=True, interval=120)
        self._pause.timeout.connect(self._ask_support)
        document.result_changed.connect(self._follow_result)
        document.selection_changed.connect(self._follow)
        document.ranking_changed.connect(self._pause.start)
        document.opened.connect(self._show_top)
        document.shortlist_changed.connect(self._follow_shortlist)
        document.shown_changed.connect(self._follow_filters)

    def _show_top(self) -> None:
        self._area.verticalScrollBar().setValue(0)

    def _follow_result(self) -> None:
        result = self._document.result
        space = None if result is None else result.space
        if space is not self._space:
            self._space = space
            focused = [gauge.more.hasFocus() for gauge in self.gauges]
            empty(self._gauge_column)
            self.gauges = [] if space is None else [Gauge(space, axis) for axis in range(space.criteria)]
            for gauge in self.gauges:
                gauge.more_wanted.connect(self.verdicts.more_of)
                self._gauge_column.addWidget(gauge)
            for gauge, had_focus in zip(self.gauges, focused, strict=False):
                if had_focus:
                    gauge.more.setFocus()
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
        for axis, gauge in enumerate(self.gauges):
            gauge.show_totals(result.space.steps[position], plan, result.mean_text(axis, chosen))
        self._show_uses()
        items = result.projects_in(chosen)
        self._projects_title.setText(counted(len(items), "project"))
        self.projects.show_items(result, items)
        self.support.setEnabled(False)
        self._pause.start()
        self._follow_filters()

    def _show_uses(self) -> None:
        decision = self._document.decision
        if decision.result is None or decision.view.selected is None:
            return
        uses = [
            str(use)
            for use in summaries.limit_uses(decision.result.table, decision.result.space.chosen[decision.view.selected])
        ]
        few, many = ([], uses) if len(uses) > _FEW_LIMITS else (uses, [])
        show_text(self.uses, "\n".join([_budget_words(decision.result, decision.view.selected), *few]).strip())
        self.all_limits.setVisible(bool(many))
        self.all_limits.setText(f"Show the use of {counted(len(many), 'limit')}")
        show_text(self.limits, "\n".join(many) if self.all_limits.isChecked() else "")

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
        self.support.setText(str(outcome))
        self.support.setEnabled(True)

    def _follow_filters(self) -> None:
        space, position, shown = self._space, self._document.view.selected, self._document.shown
        if space is not None and position is not None and not self._document.dragging:
            for axis, gauge in enumerate(self.gauges):
                gauge.more.setEnabled(self._asker.possible or bool((space.better_on(axis, position) & shown).any()))
            self._follow_shortlist()

    def _follow_shortlist(self) -> None:
        decision, selected = self._document.decision, self._document.view.selected
        at = shortlist.selected_entry(decision)
        entry = None if at is None else decision.shortlist[at]
        self.star.setText("☆ Shortlist" if entry is None else "★ Shortlisted")
        self.choose.setText("✓ Chosen" if entry is not None and entry.chosen else "✓ Choose")
        self.choose.setEnabled(selected is not None and (entry is None or not entry.chosen))
        self.star.setEnabled(selected is not None)
        if selected is None:
            self.title.setText("Click a point, a line or a row")
        else:
            named = "" if entry is None else f" · {entry.name}"
            hidden = "" if self._document.shown[selected] else " (filtered out)"
            self.title.setText(f"Portfolio {selected + 1:,}{named}{hidden}")

    def _suggested_name(self) -> str:
        view = self._document.view
        named = () if self._space is None else highlights(self._space, view.shown)
        return next((each.name for each in named if each.position == view.selected), "")

    def toggle_shortlisted(self) -> None:
        decision = self._document.decision
        at = shortlist.selected_entry(decision)
        if at is None:
            if decision.selected is not None:
                self._document.shortlist_rows(decision.selected, self._suggested_name())
            return
        if decision.shortlist[at].chosen or decision.shortlist[at].note:
            text = (
                f'Remove "{decision.shortlist[at].name}" from the shortlist, with its note and any mark as the choice?'
            )
            if ask(self, "Shortlist", text, "Remove", "Cancel") == "Cancel":
                return
        self._document.edit_shortlist("removing from the shortlist", shortlist.without(decision.shortlist, at))

    def _choose(self) -> None:
        decision = self._document.decision
        if decision.selected is not None:
            at = shortlist.selected_entry(decision)
            entries = shortlist.with_entry(decision, decision.selected, self._suggested_name())
            at = len(entries) - 1 if at is None else at
            self._document.edit_shortlist("choosing", shortlist.with_choice(entries, at))
            self.verdicts.check_selected()


def _budget_words(result: Result, position: int) -> str:
    if result.table.cost_column is None:
        return ""
    cost, budget = result.front[position].cost, result.front.problem.budget
    show = result.table.unit(result.table.cost_column).show
    if budget is None:
        return f"Cost: {show(cost)}"
    share = f" ({cost / budget:.1%})" if budget > 0 and cost >= 0 else ""
    return f"Budget used: {show(cost)} of {show(budget)}{share}"
