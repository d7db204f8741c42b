"""The selected portfolio: its totals, what it uses, why it might be best, and its projects."""

from concurrent.futures import Future

import numpy as np
from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QWidget

from mokp_gui.document.background import Latest
from mokp_gui.document.document import Document
from mokp_gui.tradeoffs.gauges import Gauge
from mokp_gui.tradeoffs.project_list import ProjectList
from mokp_gui.widgets.dialogs import ask
from mokp_gui.widgets.parts import STRETCH, Line, button, column, empty, frame, label, row, scrolling, show_text, tip
from solver.choice import explaining, ranking
from solver.choice.space import Space
from solver.choice.support import describe_support, supporting_weights
from solver.names import counted
from solver.project import shortlist


class PortfolioPanel(QWidget):
    export_wanted = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._space: Space | None = None
        self.title = Line(look="heading")
        self.gauges: list[Gauge] = []
        self._gauge_column = column(spacing=6)
        self.move_words, self.uses, self.plan, self.support = (label(wrap=True) for _ in range(4))
        self.support.setProperty("look", "muted")
        self.support.setToolTip(tip("Weights apply to criteria scaled from the front's worst (0) to its best (1)."))
        self._move = frame(column(self.move_words, margin=6), "note")
        self._projects_title, self.projects = label(look="heading"), ProjectList()
        self.star = button("", self.toggle_shortlisted, hint="Keep it to compare (Ctrl+D)")
        self.choose = button("✓ Choose", self._choose, "primary", "Mark it as the decision")
        self.export = button("Export…", self.export_wanted.emit)
        parts = (self._move, self.support, self.uses, self.plan, self._projects_title, self.projects)
        self._body = frame(column(self._gauge_column, *parts, STRETCH, margin=4, spacing=8))
        self.setLayout(
            column(row(4, self.title), (scrolling(self._body), 1), row(self.star, self.choose, self.export), margin=8)
        )
        self._supporter = Latest(self)
        # Not for every portfolio that an arrow key passes.
        self._pause = QTimer(self, singleShot=True, interval=120)
        self._pause.timeout.connect(self._ask_support)
        self._supporter.done.connect(self._show_support)
        document.result_changed.connect(self._follow_result)
        document.selection_changed.connect(self._follow)
        document.shortlist_changed.connect(self._follow_shortlist)
        document.shown_changed.connect(self._follow_filters)

    def _follow_result(self) -> None:
        result = self._document.result
        space = None if result is None else result.space
        if space is not self._space:
            self._space = space
            empty(self._gauge_column)
            self.gauges = [] if space is None else [Gauge(space, axis) for axis in range(space.criteria)]
            for gauge in self.gauges:
                gauge.more_wanted.connect(self._more_of)
                self._gauge_column.addWidget(gauge)
        self._follow()

    def _follow(self) -> None:
        space, position, current = self._space, self._document.view.selected, self._document.current
        self._supporter.forget()
        self._move.hide()
        self._body.setVisible(position is not None)
        self._follow_shortlist()
        result = self._document.result
        if result is None or space is None or position is None:
            return
        problem, chosen = space.front.problem, space.chosen[position]
        for gauge in self.gauges:
            gauge.show_totals(space.steps[position], None if current is None else current.steps)
        budget = explaining.budget_use(problem, space.front[position].cost)
        self.uses.setText("\n".join([f"Budget used: {budget}", *explaining.limit_uses(problem, chosen)]))
        show_text(self.plan, "" if current is None else f"◇ Current plan: {current.in_sentence}.")
        items = np.flatnonzero(chosen).tolist()
        self._projects_title.setText(counted(len(items), "project"))
        self.projects.show_items(result, items)
        self.support.setEnabled(False)
        self._pause.start()
        self._follow_filters()

    def _ask_support(self) -> None:
        space, position = self._space, self._document.view.selected
        if space is not None and position is not None:
            self._supporter.ask(lambda: describe_support(space, supporting_weights(space, position)))

    def _show_support(self, outcome: Future[str]) -> None:
        self.support.setText(outcome.result())
        self.support.setEnabled(True)

    def _follow_filters(self) -> None:
        space, position, shown = self._space, self._document.view.selected, self._document.shown
        if space is not None and position is not None and not self._document.dragging:
            for axis, gauge in enumerate(self.gauges):
                gauge.more.setEnabled(bool((space.better_on(axis, position) & shown).any()))
            self._follow_shortlist()

    def _follow_shortlist(self) -> None:
        work = self._document.work
        at = shortlist.selected_entry(work)
        entry = None if at is None else work.shortlist[at]
        self.star.setText("☆ Shortlist" if entry is None else "★ Shortlisted")
        self.choose.setText("✓ Chosen" if entry is not None and entry.chosen else "✓ Choose")
        self.choose.setEnabled(work.view.selected is not None and (entry is None or not entry.chosen))
        self.star.setEnabled(work.view.selected is not None)
        self.export.setEnabled(self._space is not None and len(self._space) > 0)
        if work.view.selected is None:
            self.title.setText("Click a point, a line or a row")
        else:
            named = "" if entry is None else f" · {entry.name}"
            hidden = "" if self._document.shown[work.view.selected] else " (filtered out)"
            self.title.setText(f"Portfolio {work.view.selected + 1:,}{named}{hidden}")

    def _more_of(self, axis: int) -> None:
        space, old = self._space, self._document.view.selected
        if space is not None and old is not None:
            new = ranking.more_of(space, old, axis, self._document.shown)
            if new is not None:
                self._document.select(new)
                lines = [
                    f"{title}: {words}"
                    for title, words in explaining.describe_step(
                        space, space.chosen[old], space.chosen[new], space.front.problem.items
                    )
                ]
                self.move_words.setText("\n".join([f"Compared with portfolio {old + 1:,}", *lines]))
                self._move.show()

    def toggle_shortlisted(self) -> None:
        work = self._document.work
        at = shortlist.selected_entry(work)
        if at is not None and (work.shortlist[at].chosen or work.shortlist[at].note):
            text = f'Remove "{work.shortlist[at].name}" from the shortlist, with its note and any mark as the choice?'
            if ask(self, "Shortlist", text, "Remove", "Cancel") == "Cancel":
                return
        if at is not None:
            self._document.edit_shortlist("removing from the shortlist", shortlist.without(work.shortlist, at))
        elif work.selected_rows is not None:
            self._document.shortlist_rows(work.selected_rows)

    def _choose(self) -> None:
        work = self._document.work
        at = shortlist.selected_entry(work)
        entries = shortlist.with_rows(work, work.selected_rows or ())
        self._document.edit_shortlist(
            "choosing", shortlist.with_choice(entries, len(entries) - 1 if at is None else at)
        )
